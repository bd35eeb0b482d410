//! `IDirect3D8`.

use d3d_wgpu::d3d8::*;
use d3d_wgpu::{HResult, Result};

use super::device::Device8;
use super::swap_chain::Parameters;
use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::d3d9::direct3d::{Hardware, c_string};
use crate::d3d9::host::Display;
use crate::platform::Hwnd;

pub(super) struct Direct3D8 {
    pub inner: Direct3D,
    pub display: Display,
}

type This = Object<Direct3D8>;

impl Class for Direct3D8 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        register_software_device, get_adapter_count, get_adapter_identifier, get_adapter_mode_count, enum_adapter_modes,
        get_adapter_display_mode, check_device_type, check_device_format, check_device_multi_sample_type,
        check_depth_stencil_match, get_device_caps, get_adapter_monitor, create_device,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x1dd9e8da_1c77_4d40_b0cf_98fefdff9512)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Direct3D8 {
    pub fn create() -> Result<Ref<Self>> {
        let inner =
            Direct3D::with_options(&crate::runtime::options("d3d8")).inspect_err(|error| log::error!("{error}"))?;
        Ok(Object::create(Self { display: Display::new(inner.as_ref()), inner }))
    }

    /// The adapters, with the mode that the monitor is in now.
    pub fn refreshed(&self) -> &Direct3D {
        self.display.refresh(self.inner.as_ref());
        &self.inner
    }
}

/// `D3DADAPTER_IDENTIFIER8`: the driver, the description and the numbers.
#[derive(Clone, Copy)]
#[repr(C)]
struct Identifier([u8; 512], [u8; 512], Hardware);

fn register_software_device(this: &This, _initialize: usize) -> Result<()> {
    this.inner.register_software_device()
}

fn get_adapter_count(this: &This) -> u32 {
    this.inner.get_adapter_count()
}

fn get_adapter_identifier(this: &This, adapter: u32, _flags: u32, identifier: Out<Identifier>) -> Result<()> {
    let adapter = this.inner.get_adapter_identifier(adapter)?;
    identifier.set(Identifier(c_string(&adapter.driver), c_string(&adapter.description), (&adapter).into()))
}

fn get_adapter_mode_count(this: &This, adapter: u32) -> u32 {
    this.inner.get_adapter_mode_count(adapter)
}

fn enum_adapter_modes(this: &This, adapter: u32, index: u32, mode: Out<DisplayMode>) -> Result<()> {
    mode.set(this.inner.enum_adapter_modes(adapter, index)?)
}

fn get_adapter_display_mode(this: &This, adapter: u32, mode: Out<DisplayMode>) -> Result<()> {
    mode.set(this.refreshed().get_adapter_display_mode(adapter)?)
}

fn check_device_type(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    screen: Format,
    format: Format,
    windowed: Bool,
) -> Result<()> {
    this.inner.check_device_type(adapter, kind, screen, format, windowed.get())
}

fn check_device_format(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    screen: Format,
    usage: Usage,
    resource: ResourceType,
    format: Format,
) -> Result<()> {
    this.inner.check_device_format(adapter, kind, screen, usage, resource, format)
}

fn check_device_multi_sample_type(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    format: Format,
    windowed: Bool,
    samples: MultiSample,
) -> Result<()> {
    this.inner.check_device_multi_sample_type(adapter, kind, format, windowed.get(), samples)
}

fn check_depth_stencil_match(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    screen: Format,
    target: Format,
    depth: Format,
) -> Result<()> {
    this.inner.check_depth_stencil_match(adapter, kind, screen, target, depth)
}

fn get_device_caps(this: &This, adapter: u32, kind: DeviceType, caps: Out<Caps>) -> Result<()> {
    caps.set(this.inner.get_device_caps(adapter, kind)?)
}

fn get_adapter_monitor(this: &This, adapter: u32) -> usize {
    if adapter < this.inner.get_adapter_count() { this.display.handle() } else { 0 }
}

fn create_device(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    focus_window: Hwnd,
    flags: CreateFlags,
    parameters: InOut<Parameters>,
    device: Interface,
) -> Result<()> {
    device.cleared()?.give(Device8::create(this, adapter, kind, focus_window, flags, parameters)?)
}
