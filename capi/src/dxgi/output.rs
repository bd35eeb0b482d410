//! `IDXGIOutput`.

use std::time::{Duration, SystemTime};

use d3d_wgpu::d3d10::{self, Format, ModeDesc, Rational, Rect};

use super::*;
use crate::com::{Bool, Ref, Void, Vtable, vtable};
use crate::d3d10::{Device, decode, encode, words};
use crate::platform::{Mode, Monitor};

/// `DXGI_MODE_DESC`.
pub(super) type RawMode = [u32; 7];

const GAMMA_POINTS: usize = 256;

words! {
    Rational { numerator, denominator }
    ModeDesc { width, height, refresh_rate, format, scanline_ordering, scaling }
}

pub(super) struct Output {
    adapter: Ref<Adapter>,
    pub output: d3d10::Output,
    /// `None` without a display.
    pub monitor: Option<Monitor>,
}

impl Class for Output {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        object::<Self>();
        get_desc, get_display_mode_list, find_closest_matching_mode, wait_for_vblank, take_ownership, Void(release_ownership),
        get_gamma_control_capabilities, set_gamma_control, get_gamma_control, use_display_surface, use_display_surface,
        get_frame_statistics,
    ];
    const INTERFACES: &[Guid] = &[OBJECT, Guid::new(0xae02eedb_c735_4690_8d52_5a8dc20213aa)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl DxgiObject for Output {
    fn dxgi_parent(this: &Object<Self>) -> Option<Unknown> {
        Some(this.adapter.as_unknown())
    }
}

impl Output {
    pub fn create(adapter: &Object<Adapter>, index: u32) -> Result<Ref<Self>> {
        let (output, monitor) = (adapter.adapter.enum_outputs(index)?, Monitor::of_adapter(adapter.index));
        let describe = |Mode { width, height, refresh_rate }| {
            let refresh_rate = Rational { numerator: refresh_rate, denominator: 1 };
            ModeDesc { width, height, refresh_rate, ..Default::default() }
        };
        if let Some((monitor, current)) = monitor.and_then(|monitor| Some((monitor, monitor.current_mode()?))) {
            output.set_display_modes(describe(current), &monitor.modes().into_iter().map(describe).collect::<Vec<_>>());
        }
        Ok(Object::create(Self { adapter: adapter.new_ref(), output, monitor }))
    }
}

/// `DXGI_OUTPUT_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Desc {
    name: [WideChar; 32],
    desktop_coordinates: Rect,
    attached: Bool,
    rotation: u32,
    monitor: usize,
}

fn get_desc(this: &Object<Output>, out: Out<Desc>) -> Result<()> {
    const IDENTITY: u32 = 1;
    let desc = this.output.get_desc();
    let (name, desktop_coordinates, monitor) = match this.monitor {
        Some(monitor) => (monitor.name(), bytemuck::cast(monitor.area()), monitor.handle()),
        None => (desc.device_name, desc.desktop_coordinates, 0),
    };
    out.set(Desc { name: wide(&name), desktop_coordinates, attached: true.into(), rotation: IDENTITY, monitor })
}

fn get_display_mode_list(
    this: &Object<Output>,
    format: u32,
    _flags: u32,
    count: InOut<u32>,
    out: Out<RawMode>,
) -> Result<HResult> {
    let modes = this.output.get_display_mode_list(format.try_into().unwrap_or(Format::Unknown));
    let modes: Vec<RawMode> = modes.into_iter().map(encode).collect();
    if !out.is_null() {
        let room = count.get()? as usize;
        // SAFETY: the application gives the room.
        unsafe { out.set_slice(&modes[..room.min(modes.len())]) }?;
        if room < modes.len() {
            return Ok(HResult::DXGI_ERROR_MORE_DATA);
        }
    }
    count.set(modes.len() as u32).map(|()| HResult::S_OK)
}

fn find_closest_matching_mode(
    this: &Object<Output>,
    wanted: In<RawMode>,
    out: Out<RawMode>,
    device: Ptr,
) -> Result<()> {
    let wanted: ModeDesc = decode(wanted.get()?)?;
    if wanted.format == Format::Unknown && device.as_unknown().is_none() {
        return Err(invalid_call("with no format, a device must be given"));
    }
    out.set(encode(this.output.find_closest_matching_mode(&wanted)?))
}

/// wgpu does not tell when the monitor blanks, so this keeps its rate by the clock.
fn wait_for_vblank(this: &Object<Output>) {
    let rate = this.monitor.and_then(|monitor| monitor.current_mode()).map_or(60, |mode| mode.refresh_rate);
    let period = Duration::from_secs(1) / rate;
    crate::platform::waiting::wait_for_blank(|| {
        let phase = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() % period.as_nanos();
        period - Duration::from_nanos(phase as u64)
    });
}

/// As in Windows 10 since 1909, this succeeds and takes nothing from other applications.
fn take_ownership(_: &Object<Output>, device: Ptr, _exclusive: Bool) -> Result<()> {
    Device::behind(device).map(drop)
}

fn release_ownership(_: &Object<Output>) {}

/// wgpu cannot reach the monitor's own surface.
fn use_display_surface(_: &Object<Output>, _surface: Ptr) -> HResult {
    INVALID_CALL
}

fn get_frame_statistics(_: &Object<Output>, _statistics: usize) -> HResult {
    NO_FRAME_STATISTICS
}

/// `DXGI_GAMMA_CONTROL_CAPABILITIES`.
#[derive(Clone, Copy)]
#[repr(C)]
struct GammaCapabilities {
    scale_and_offset: Bool,
    most_and_least: [f32; 2],
    points: u32,
    positions: [f32; 1025],
}

/// `DXGI_GAMMA_CONTROL`. The scale and offset are not supported, and so ignored.
#[derive(Clone, Copy)]
#[repr(C)]
struct GammaControl {
    scale_and_offset: [[f32; 3]; 2],
    curve: [[f32; 3]; 1025],
}

fn get_gamma_control_capabilities(_: &Object<Output>, out: Out<GammaCapabilities>) -> Result<()> {
    out.set(GammaCapabilities {
        scale_and_offset: false.into(),
        most_and_least: [1.0, 0.0],
        points: GAMMA_POINTS as u32,
        positions: std::array::from_fn(|point| (point as f32 / (GAMMA_POINTS - 1) as f32).min(1.0)),
    })
}

fn set_gamma_control(this: &Object<Output>, control: In<GammaControl>) -> Result<()> {
    let control = control.get()?;
    this.output.set_gamma_control(&std::array::from_fn(|point| control.curve[point]));
    Ok(())
}

fn get_gamma_control(this: &Object<Output>, out: Out<GammaControl>) -> Result<()> {
    let curve = this.output.get_gamma_control();
    let curve = std::array::from_fn(|point| curve[point.min(GAMMA_POINTS - 1)]);
    out.set(GammaControl { scale_and_offset: [[1.0; 3], [0.0; 3]], curve })
}
