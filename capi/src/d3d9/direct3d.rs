//! `IDirect3D9` and `IDirect3D9Ex`.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};

use super::INVALID_CALL;
use super::device::Device9;
use super::host::Display;
use super::swap_chain::{DisplayModeEx, Parameters};
use crate::com::*;
use crate::platform::Hwnd;

pub(super) struct Direct3D9 {
    pub inner: Direct3D,
    pub display: Display,
}

type This = Object<Direct3D9>;

impl Class for Direct3D9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        register_software_device, get_adapter_count, get_adapter_identifier, get_adapter_mode_count, enum_adapter_modes,
        get_adapter_display_mode, check_device_type, check_device_format, check_device_multi_sample_type,
        check_depth_stencil_match, check_device_format_conversion, get_device_caps, get_adapter_monitor, create_device,
        get_adapter_mode_count_ex, enum_adapter_modes_ex, get_adapter_display_mode_ex, create_device_ex,
        get_adapter_luid,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x81bdcbca_64d4_426d_ae8d_ad0147f4275c)];
    const NULL_ERROR: HResult = INVALID_CALL;

    fn query(this: &This, interface: Guid) -> Option<Ref> {
        const EX: Guid = Guid::new(0x02177241_69fc_400c_8ff1_93a44df6861d);
        this.query_listed(if interface == EX && this.inner.is_ex() { Guid::UNKNOWN } else { interface })
    }
}

impl Direct3D9 {
    pub fn create(ex: bool) -> Result<Ref<Self>> {
        let inner =
            Direct3D::with_options(&crate::runtime::options("d3d9")).inspect_err(|error| log::error!("{error}"))?;
        let inner = if ex { inner.into_ex() } else { inner };
        Ok(Object::create(Self { display: Display::new(&inner), inner }))
    }

    fn current_mode(&self, adapter: u32) -> Result<DisplayMode> {
        self.display.refresh(&self.inner);
        self.inner.get_adapter_display_mode(adapter)
    }
}

/// `D3DADAPTER_IDENTIFIER9`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Identifier {
    driver: [u8; 512],
    description: [u8; 512],
    device_name: [u8; 32],
    hardware: Hardware,
}

/// The part of an adapter's identifier that Direct3D 8 shares.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Hardware {
    driver_version: [u32; 2],
    vendor_id: u32,
    device_id: u32,
    subsystem_id: u32,
    revision: u32,
    device_identifier: Guid,
    whql_level: u32,
}

impl From<&AdapterIdentifier> for Hardware {
    fn from(adapter: &AdapterIdentifier) -> Self {
        Self {
            // Games refuse drivers that they think too old, and ours has no number on their scale.
            driver_version: [0x7FFF_7FFF; 2],
            vendor_id: adapter.vendor_id,
            device_id: adapter.device_id,
            subsystem_id: 0,
            revision: 0,
            device_identifier: Guid::new(adapter.device_identifier),
            whql_level: 1,
        }
    }
}

/// As much of `text` as fits before a zero.
pub(crate) fn c_string<const N: usize>(text: &str) -> [u8; N] {
    let mut bytes = [0; N];
    bytes[..N - 1].iter_mut().zip(text.bytes()).for_each(|(to, byte)| *to = byte);
    bytes
}

/// `D3DDISPLAYMODEFILTER`.
#[derive(Clone, Copy)]
#[repr(C)]
struct ModeFilter {
    size: u32,
    format: Format,
    scan_line_ordering: u32,
}

impl ModeFilter {
    /// No mode is interlaced, and no mode has an unknown format.
    fn format(self) -> Format {
        const INTERLACED: u32 = 2;
        if self.scan_line_ordering == INTERLACED { Format::Unknown } else { self.format }
    }
}

fn register_software_device(_: &This, _initialize: usize) -> Result<()> {
    Err(Error::new(HResult::D3DERR_NOTAVAILABLE, "software devices cannot be plugged in"))
}

fn get_adapter_count(this: &This) -> u32 {
    this.inner.get_adapter_count()
}

fn get_adapter_identifier(this: &This, adapter: u32, _flags: u32, identifier: Out<Identifier>) -> Result<()> {
    let adapter = this.inner.get_adapter_identifier(adapter)?;
    identifier.set(Identifier {
        driver: c_string(&adapter.driver),
        description: c_string(&adapter.description),
        device_name: c_string(&this.display.name()),
        hardware: (&adapter).into(),
    })
}

fn get_adapter_mode_count(this: &This, adapter: u32, format: Format) -> u32 {
    this.inner.get_adapter_mode_count(adapter, format)
}

fn enum_adapter_modes(this: &This, adapter: u32, format: Format, index: u32, mode: Out<DisplayMode>) -> Result<()> {
    mode.set(this.inner.enum_adapter_modes(adapter, format, index)?)
}

fn get_adapter_display_mode(this: &This, adapter: u32, mode: Out<DisplayMode>) -> Result<()> {
    mode.set(this.current_mode(adapter)?)
}

fn check_device_type(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    display: Format,
    back_buffer: Format,
    windowed: Bool,
) -> Result<()> {
    this.inner.check_device_type(adapter, kind, display, back_buffer, windowed.get())
}

fn check_device_format(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    display: Format,
    usage: Usage,
    resource: ResourceType,
    format: Format,
) -> Result<HResult> {
    let support = this.inner.check_device_format(adapter, kind, display, usage, resource, format)?;
    Ok(if support == FormatSupport::NoAutoGen { HResult::D3DOK_NOAUTOGEN } else { HResult::S_OK })
}

fn check_device_multi_sample_type(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    format: Format,
    windowed: Bool,
    multi_sample: MultiSample,
    quality_levels: Out<u32>,
) -> Result<()> {
    let levels = this.inner.check_device_multi_sample_type(adapter, kind, format, windowed.get(), multi_sample);
    // Windows reports one level even of a type that it refuses.
    quality_levels.set_optional(*levels.as_ref().unwrap_or(&1));
    levels.map(drop)
}

fn check_depth_stencil_match(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    display: Format,
    target: Format,
    depth: Format,
) -> Result<()> {
    this.inner.check_depth_stencil_match(adapter, kind, display, target, depth)
}

fn check_device_format_conversion(this: &This, adapter: u32, kind: DeviceType, from: Format, to: Format) -> Result<()> {
    this.inner.check_device_format_conversion(adapter, kind, from, to)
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
    device.cleared()?.give(Device9::create(this, adapter, kind, focus_window, flags, parameters)?)
}

fn get_adapter_mode_count_ex(this: &This, adapter: u32, filter: In<ModeFilter>) -> u32 {
    filter.optional().map_or(0, |filter| this.inner.get_adapter_mode_count(adapter, filter.format()))
}

fn enum_adapter_modes_ex(
    this: &This,
    adapter: u32,
    filter: In<ModeFilter>,
    index: u32,
    mode: Out<DisplayModeEx>,
) -> Result<()> {
    mode.set(this.inner.enum_adapter_modes(adapter, filter.get()?.format(), index)?.into())
}

fn get_adapter_display_mode_ex(
    this: &This,
    adapter: u32,
    mode: InOut<DisplayModeEx>,
    rotation: Out<u32>,
) -> Result<()> {
    DisplayModeEx::give(this.current_mode(adapter)?, mode, rotation)
}

fn create_device_ex(
    this: &This,
    adapter: u32,
    kind: DeviceType,
    focus_window: Hwnd,
    flags: CreateFlags,
    parameters: InOut<Parameters>,
    _mode: In<DisplayModeEx>,
    device: Interface,
) -> Result<()> {
    create_device(this, adapter, kind, focus_window, flags, parameters, device)
}

fn get_adapter_luid(this: &This, adapter: u32, luid: Out<u64>) -> Result<()> {
    luid.set(this.inner.get_adapter_identifier(adapter)?.device_identifier as u64)
}
