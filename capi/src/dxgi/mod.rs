//! DXGI 1.0 and 1.1 for Direct3D 10, with the later factories and their swap chain for a window.

mod adapter;
mod factory;
mod full_screen;
mod output;
mod parts;
mod swap_chain;
mod swap_chain_1;

pub(crate) use adapter::Adapter;
use d3d_wgpu::{Error, HResult, Result};
pub(crate) use factory::Factory;
pub(crate) use parts::{DevicePart, ResourcePart, SurfacePart};
pub(crate) use swap_chain::{SwapChain, SwapChainDesc};

use crate::com::{Class, Extends, Guid, In, InOut, Interface, Object, Out, Ptr, Unknown, entries, unknown};
use crate::platform::WideChar;

const OBJECT: Guid = Guid::new(0xaec22fb8_76f3_4639_9be0_28eb43a67a2e);
const DEVICE_SUB_OBJECT: Guid = Guid::new(0x3d3e0379_f9de_4d58_bb6c_18d62992f1a6);
const INVALID_CALL: HResult = HResult::DXGI_ERROR_INVALID_CALL;
/// `DXGI_ERROR_FRAME_STATISTICS_DISJOINT`: wgpu does not tell when frames were shown.
const NO_FRAME_STATISTICS: HResult = HResult(0x887A_000B);

fn invalid_call(cause: impl Into<std::borrow::Cow<'static, str>>) -> Error {
    Error::new(INVALID_CALL, cause)
}

fn unsupported(cause: &'static str) -> Error {
    Error::new(HResult::DXGI_ERROR_UNSUPPORTED, cause)
}

/// An `IDXGIObject`.
trait DxgiObject: Class {
    fn dxgi_parent(this: &Object<Self>) -> Option<Unknown>;
}

type ObjectEntries = Extends<Extends<(), 3>, 4>;

const fn object<C: DxgiObject>() -> ObjectEntries {
    entries![unknown::<C>(); set_private_data, set_private_data_interface, get_private_data, get_parent]
}

/// `IDXGIDeviceSubObject`.
const fn sub_object<C: DxgiObject>() -> Extends<ObjectEntries, 1> {
    entries![object::<C>(); get_device]
}

fn get_parent<C: DxgiObject>(this: &Object<C>, interface: In<Guid>, out: Interface) -> Result<()> {
    give_as(C::dxgi_parent(this), interface, out)
}

fn get_device<C: Class>(this: &Object<C>, interface: In<Guid>, out: Interface) -> Result<()> {
    give_as(Some(this.root()), interface, out)
}

/// Hands out the interface that the application asks for.
fn give_as(object: Option<Unknown>, interface: In<Guid>, out: Interface) -> Result<()> {
    let out = out.cleared()?;
    let object = object.ok_or_else(|| Error::new(HResult::E_NOINTERFACE, "there is no such object"))?;
    out.give(object.query(interface.get()?)?)
}

/// Null data removes the entry.
pub(crate) fn set_private_data<C: Class>(this: &Object<C>, key: In<Guid>, size: u32, data: In<u8>) -> Result<HResult> {
    let (entries, key) = (this.identity_private_data(), key.get()?);
    if data.is_null() {
        return Ok(if entries.remove(key) { HResult::S_OK } else { HResult::S_FALSE });
    }
    // SAFETY: the application gives the size.
    let data = unsafe { data.slice(size as usize) }?;
    entries.set_bytes(key, &data);
    crate::annotations::note_private_data(this, key, &data);
    Ok(HResult::S_OK)
}

/// A null object is stored like any other.
pub(crate) fn set_private_data_interface<C: Class>(this: &Object<C>, key: In<Guid>, object: Ptr) -> Result<()> {
    match object.as_unknown() {
        Some(object) => this.identity_private_data().set_interface(key.get()?, object),
        None => this.identity_private_data().set_bytes(key.get()?, &0_usize.to_ne_bytes()),
    }
    Ok(())
}

pub(crate) fn get_private_data<C: Class>(
    this: &Object<C>,
    key: In<Guid>,
    size: InOut<u32>,
    data: Out<u8>,
) -> Result<HResult> {
    if this.identity_private_data().get(key.get()?, data, size.required()?, HResult::DXGI_ERROR_MORE_DATA)? {
        return Ok(HResult::S_OK);
    }
    size.set(0).map(|()| HResult::DXGI_ERROR_NOT_FOUND)
}

/// As much of `text` as fits before a terminating 0.
fn wide<const N: usize>(text: &str) -> [WideChar; N] {
    let mut characters = [0; N];
    characters[..N - 1].iter_mut().zip(text.encode_utf16()).for_each(|(slot, unit)| *slot = WideChar::from(unit));
    characters
}
