//! `IDXGIFactory1`, and the entry points of `dxgi.dll`.

use d3d_wgpu::{HResult, Result, d3d10};
use parking_lot::Mutex;

use super::*;
use crate::com::{Ref, Vtable, guard, vtable};
use crate::d3d10::Device;
use crate::platform::Hwnd;

const FACTORY_1: Guid = Guid::new(0x770aae78_f26f_4dba_a829_253c83d1b387);

pub(crate) struct Factory {
    pub(super) factory: d3d10::Factory,
    /// Whether `CreateDXGIFactory1` made it.
    is_version_1: bool,
    window: Mutex<Hwnd>,
}

impl Class for Factory {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        object::<Self>();
        enum_adapters, make_window_association, get_window_association, create_swap_chain, create_software_adapter,
        enum_adapters, is_current,
    ];
    const INTERFACES: &[Guid] = &[OBJECT, Guid::new(0x7b7166ec_21c7_44ae_b21a_c9ae321ae369), FACTORY_1];
    const NULL_ERROR: HResult = INVALID_CALL;

    fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
        (interface != FACTORY_1 || this.is_version_1).then(|| this.query_listed(interface))?
    }
}

impl DxgiObject for Factory {
    fn dxgi_parent(_: &Object<Self>) -> Option<Unknown> {
        None
    }
}

impl Factory {
    pub fn create(is_version_1: bool) -> Result<Ref<Self>> {
        let factory = d3d10::Factory::with_options(&crate::runtime::options("d3d10"))?;
        Ok(Object::create(Self { factory, is_version_1, window: Mutex::default() }))
    }
}

fn create_factory(is_version_1: bool, interface: In<Guid>, out: Interface) -> u32 {
    guard("CreateDXGIFactory", INVALID_CALL, || {
        let out = out.cleared()?;
        give_as(Some(Factory::create(is_version_1)?.as_unknown()), interface, out)
    })
}

#[unsafe(no_mangle)]
extern "system" fn CreateDXGIFactory(interface: In<Guid>, out: Interface) -> u32 {
    create_factory(false, interface, out)
}

#[unsafe(no_mangle)]
extern "system" fn CreateDXGIFactory1(interface: In<Guid>, out: Interface) -> u32 {
    create_factory(true, interface, out)
}

#[unsafe(no_mangle)]
extern "system" fn CreateDXGIFactory2(_flags: u32, interface: In<Guid>, out: Interface) -> u32 {
    create_factory(true, interface, out)
}

fn enum_adapters(this: &Object<Factory>, index: u32, out: Interface) -> Result<()> {
    out.cleared()?.give(Adapter::create(this, index)?)
}

/// Only kept: Alt+Enter is left to the application.
fn make_window_association(this: &Object<Factory>, window: Hwnd, _flags: u32) {
    *this.window.lock() = window;
}

fn get_window_association(this: &Object<Factory>, window: Out<Hwnd>) -> Result<()> {
    window.set(*this.window.lock())
}

fn create_swap_chain(this: &Object<Factory>, device: Ptr, desc: In<SwapChainDesc>, out: Interface) -> Result<()> {
    out.cleared()?.give(SwapChain::create(this, &*Device::behind(device)?, desc.get()?)?)
}

/// The module's rasteriser cannot run under wgpu, so this is an adapter that runs on the CPU, or else the best one.
fn create_software_adapter(this: &Object<Factory>, _module: usize, out: Interface) -> Result<()> {
    let mut adapters = (0..).map_while(|index| this.factory.enum_adapters(index).ok());
    enum_adapters(this, adapters.position(|adapter| adapter.get_desc().software).unwrap_or(0) as u32, out)
}

/// wgpu does not tell of adapters that come and go.
fn is_current(_: &Object<Factory>) -> bool {
    true
}
