//! `IDXGIFactory5`, and the entry points of `dxgi.dll`.

use d3d_wgpu::{HResult, Result, d3d10};
use parking_lot::Mutex;

use super::adapter::Luid;
use super::output::Output;
use super::swap_chain_1::{Desc1, FullScreenDesc};
use super::*;
use crate::com::{Bool, Ref, Void, Vtable, guard, vtable};
use crate::d3d10::Device;
use crate::platform::{Hwnd, WindowEvent};

const FACTORY_1: Guid = Guid::new(0x770aae78_f26f_4dba_a829_253c83d1b387);
const FACTORY_2: Guid = Guid::new(0x50c83a1c_e072_4c48_87b0_3630fa36a6d0);
const FACTORY_3: Guid = Guid::new(0x25483823_cd46_4c7d_86ca_47aa95b837bd);
const FACTORY_4: Guid = Guid::new(0x1bc6ea02_ef36_464f_bf0c_21ca39e5168a);
const FACTORY_5: Guid = Guid::new(0x7632e1f5_ee65_4dca_87fd_84cd75f8838d);

/// `DXGI_MWA_NO_WINDOW_CHANGES`, `DXGI_MWA_NO_ALT_ENTER` and `DXGI_MWA_VALID`.
const NO_WINDOW_CHANGES: u32 = 1;
const NO_ALT_ENTER: u32 = 2;
const ASSOCIATION_FLAGS: u32 = 7;

pub(crate) struct Factory {
    pub(super) factory: d3d10::Factory,
    /// Whether `CreateDXGIFactory1` made it.
    is_version_1: bool,
    creation_flags: u32,
    /// The windows that `MakeWindowAssociation` has named, and their flags.
    associations: Mutex<Vec<(Hwnd, u32)>>,
}

impl Class for Factory {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        object::<Self>();
        enum_adapters, make_window_association, get_window_association, create_swap_chain, create_software_adapter,
        enum_adapters, is_current,
        // IDXGIFactory2 to 5
        is_windowed_stereo_enabled, create_swap_chain_for_hwnd, create_swap_chain_for_core_window,
        get_shared_resource_adapter_luid, register_window, register_event, Void(unregister), register_window,
        register_event, Void(unregister), create_swap_chain_for_composition, get_creation_flags,
        enum_adapter_by_luid, enum_warp_adapter, check_feature_support,
    ];
    const INTERFACES: &[Guid] = &[
        OBJECT,
        Guid::new(0x7b7166ec_21c7_44ae_b21a_c9ae321ae369),
        FACTORY_1,
        FACTORY_2,
        FACTORY_3,
        FACTORY_4,
        FACTORY_5,
    ];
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
    pub fn create(is_version_1: bool, creation_flags: u32) -> Result<Ref<Self>> {
        let factory = d3d10::Factory::with_options(&crate::runtime::options("d3d10"))?;
        Ok(Object::create(Self { factory, is_version_1, creation_flags, associations: Mutex::default() }))
    }

    /// The index of an adapter that runs on the CPU, or else of the best one.
    fn software_adapter(&self) -> u32 {
        let mut adapters = (0..).map_while(|index| self.factory.enum_adapters(index).ok());
        adapters.position(|adapter| adapter.get_desc().software).unwrap_or(0) as u32
    }

    /// Whether the application lets DXGI answer this event.
    pub(super) fn answers(&self, window: Hwnd, event: WindowEvent) -> bool {
        let forbidding = NO_WINDOW_CHANGES | if event == WindowEvent::AltEnter { NO_ALT_ENTER } else { 0 };
        !self.associations.lock().iter().any(|(named, flags)| *named == window && flags & forbidding != 0)
    }
}

fn create_factory(is_version_1: bool, flags: u32, interface: In<Guid>, out: Interface) -> u32 {
    guard("CreateDXGIFactory", INVALID_CALL, || {
        let out = out.cleared()?;
        give_as(Some(Factory::create(is_version_1, flags)?.as_unknown()), interface, out)
    })
}

#[unsafe(no_mangle)]
extern "system" fn CreateDXGIFactory(interface: In<Guid>, out: Interface) -> u32 {
    create_factory(false, 0, interface, out)
}

#[unsafe(no_mangle)]
extern "system" fn CreateDXGIFactory1(interface: In<Guid>, out: Interface) -> u32 {
    create_factory(true, 0, interface, out)
}

#[unsafe(no_mangle)]
extern "system" fn CreateDXGIFactory2(flags: u32, interface: In<Guid>, out: Interface) -> u32 {
    create_factory(true, flags, interface, out)
}

fn enum_adapters(this: &Object<Factory>, index: u32, out: Interface) -> Result<()> {
    out.cleared()?.give(Adapter::create(this, index)?)
}

/// Each window keeps its own flags. A null one puts them all back to the default.
fn make_window_association(this: &Object<Factory>, window: Hwnd, flags: u32) -> Result<()> {
    if flags & !ASSOCIATION_FLAGS != 0 {
        return Err(invalid_call(format!("{flags:#x} are not flags of a window association")));
    }
    let mut associations = this.associations.lock();
    associations.retain(|(named, _)| !window.is_null() && *named != window);
    associations.push((window, flags));
    Ok(())
}

/// Windows gives null whatever was associated, though its reference says otherwise.
fn get_window_association(_: &Object<Factory>, window: Out<Hwnd>) -> Result<()> {
    window.set(Hwnd::default())
}

fn create_swap_chain(this: &Object<Factory>, device: Ptr, desc: In<SwapChainDesc>, out: Interface) -> Result<()> {
    out.cleared()?.give(SwapChain::create(this, &*Device::behind(device)?, desc.get()?)?)
}

/// The module's rasteriser cannot run under wgpu.
fn create_software_adapter(this: &Object<Factory>, _module: usize, out: Interface) -> Result<()> {
    enum_adapters(this, this.software_adapter(), out)
}

/// wgpu does not tell of adapters that come and go.
fn is_current(_: &Object<Factory>) -> bool {
    true
}

fn is_windowed_stereo_enabled(_: &Object<Factory>) -> bool {
    false
}

fn create_swap_chain_for_hwnd(
    this: &Object<Factory>,
    device: Ptr,
    window: Hwnd,
    desc: In<Desc1>,
    full_screen: In<FullScreenDesc>,
    only_output: Ptr<Output>,
    out: Interface,
) -> Result<()> {
    let out = out.cleared()?;
    if only_output.optional()?.is_some() {
        return Err(unsupported("a swap chain cannot be kept to one output"));
    }
    out.give(SwapChain::create(this, &*Device::behind(device)?, desc.get()?.join(window, full_screen.optional())?)?)
}

fn create_swap_chain_for_core_window(
    this: &Object<Factory>,
    device: Ptr,
    _window: Ptr,
    desc: usize,
    only_output: Ptr,
    out: Interface,
) -> Result<()> {
    create_swap_chain_for_composition(this, device, desc, only_output, out)
}

fn create_swap_chain_for_composition(
    _: &Object<Factory>,
    _device: Ptr,
    _desc: usize,
    _only_output: Ptr,
    out: Interface,
) -> Result<()> {
    out.cleared()?;
    Err(unsupported("a swap chain needs an HWND"))
}

fn get_shared_resource_adapter_luid(_: &Object<Factory>, handle: usize, _luid: usize) -> Result<()> {
    Err(invalid_call(format!("{handle:#x} is not a shared resource")))
}

fn register_window(this: &Object<Factory>, window: usize, _message: u32, cookie: usize) -> Result<()> {
    register_event(this, window, cookie)
}

fn register_event(_: &Object<Factory>, _event: usize, _cookie: usize) -> Result<()> {
    Err(unsupported("changes of stereo and of occlusion are not announced; Present tells of occlusion"))
}

fn unregister(_: &Object<Factory>, _cookie: u32) {}

fn get_creation_flags(this: &Object<Factory>) -> u32 {
    this.creation_flags
}

fn enum_adapter_by_luid(this: &Object<Factory>, luid: Luid, interface: In<Guid>, out: Interface) -> Result<()> {
    give_adapter(this, luid.adapter_index(), interface, out)
}

fn enum_warp_adapter(this: &Object<Factory>, interface: In<Guid>, out: Interface) -> Result<()> {
    give_adapter(this, this.software_adapter(), interface, out)
}

fn give_adapter(this: &Object<Factory>, index: u32, interface: In<Guid>, out: Interface) -> Result<()> {
    let out = out.cleared()?;
    give_as(Some(Adapter::create(this, index)?.as_unknown()), interface, out)
}

/// Nothing here can promise that a frame tears.
fn check_feature_support(_: &Object<Factory>, feature: u32, supported: Out<Bool>, size: u32) -> Result<()> {
    const PRESENT_ALLOW_TEARING: u32 = 0;
    if feature != PRESENT_ALLOW_TEARING || size as usize != size_of::<Bool>() {
        return Err(invalid_call(format!("there is no feature {feature} with {size} bytes of data")));
    }
    supported.set(false.into())
}
