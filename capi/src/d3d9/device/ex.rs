//! What `IDirect3DDevice9Ex` adds.

use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};

use super::*;
use crate::d3d9::invalid;
use crate::d3d9::sharing::Sharing;
use crate::d3d9::swap_chain::{self, DisplayModeEx, OCCLUDED, presentation_status};
use crate::platform::Focus;

/// Hints to Windows' scheduler. wgpu takes none, so they are only kept for their getters.
#[derive(Default)]
pub(super) struct Hints {
    thread_priority: AtomicI32,
}

pub(super) fn set_convolution_mono_kernel(
    _: &This,
    _width: u32,
    _height: u32,
    _rows: usize,
    _columns: usize,
) -> Result<()> {
    Err(invalid("there are no one-bit surfaces to filter"))
}

pub(super) fn compose_rects(
    _: &This,
    _source: Ptr,
    _destination: Ptr,
    _source_rects: Ptr,
    _count: u32,
    _destination_rects: Ptr,
    _operation: u32,
    _x: i32,
    _y: i32,
) -> Result<()> {
    Err(invalid("there are no one-bit surfaces to compose"))
}

pub(super) fn present_ex(
    this: &This,
    from: In<Rect>,
    to: In<Rect>,
    window: Hwnd,
    dirty: usize,
    flags: u32,
) -> Result<HResult> {
    swap_chain::present(&*implicit_chain(this, 0)?, from, to, window, dirty, flags)
}

pub(super) fn get_gpu_thread_priority(this: &This, priority: Out<i32>) -> Result<()> {
    priority.set(this.hints.thread_priority.load(Ordering::Relaxed))
}

pub(super) fn set_gpu_thread_priority(this: &This, priority: i32) -> Result<()> {
    if !(-7..=7).contains(&priority) {
        return Err(invalid(format!("the priority is {priority}, and must be -7 to 7")));
    }
    this.hints.thread_priority.store(priority, Ordering::Relaxed);
    Ok(())
}

pub(super) fn set_maximum_frame_latency(this: &This, frames: u32) -> Result<()> {
    if frames > 30 {
        return Err(invalid(format!("the latency is {frames} frames, and can be at most 30")));
    }
    this.shared.engine().set_maximum_frame_latency(frames);
    Ok(())
}

pub(super) fn get_maximum_frame_latency(this: &This, out: Out<u32>) -> Result<()> {
    out.set(this.shared.engine().maximum_frame_latency())
}

/// Waits for the beam of `GetRasterStatus` to reach the bottom.
pub(super) fn wait_for_v_blank(this: &This, index: u32) -> Result<()> {
    let chain = this.lock().get_swap_chain(index)?;
    let (mode, beam) = (chain.get_display_mode(), chain.get_raster_status());
    let frame = Duration::from_secs(1) / mode.refresh_rate.max(1);
    crate::platform::waiting::wait_for_blank(|| {
        frame * mode.height.saturating_sub(beam.scan_line) / mode.height.max(1)
    });
    Ok(())
}

/// wgpu never pages a resource out.
pub(super) fn check_resource_residency(_: &This, _resources: usize, _count: u32) {}

/// A full-screen device hides every other window, and is hidden itself once it has lost the focus.
pub(super) fn check_device_state(this: &This, window: Hwnd) -> Result<HResult> {
    let mut device = this.lock();
    let focus = this.host.follow_focus(|focused| device.set_focus(focused));
    device.test_cooperative_level()?;
    let is_hidden = this.host.is_full_screen() && focus.is_held != (window == this.host.device_window());
    Ok(if is_hidden { OCCLUDED } else { presentation_status(Focus { is_held: true, ..focus }) })
}

/// The Ex surfaces' usage can only ask for content protection.
fn check_usage(usage: Usage) -> Result<()> {
    const PROTECTION: u32 = 0x800 | 0x1000 | 0x2000;
    match usage.0 {
        0 => Ok(()),
        bits if bits & !PROTECTION == 0 => Err(Error::new(HResult::D3DERR_NOTAVAILABLE, "content cannot be protected")),
        _ => Err(invalid(format!("a surface cannot be asked for with {usage:?}"))),
    }
}

pub(super) fn create_render_target_ex(
    this: &This,
    width: u32,
    height: u32,
    format: Format,
    multi_sample: MultiSample,
    quality: u32,
    lockable: Bool,
    out: Interface,
    sharing: Sharing,
    usage: Usage,
) -> Result<()> {
    check_usage(usage)?;
    create_render_target(this, width, height, format, multi_sample, quality, lockable, out, sharing)
}

pub(super) fn create_offscreen_plain_surface_ex(
    this: &This,
    width: u32,
    height: u32,
    format: Format,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
    usage: Usage,
) -> Result<()> {
    out.set_optional(None);
    check_usage(usage)?;
    create_offscreen_plain_surface(this, width, height, format, pool, out, sharing)
}

pub(super) fn create_depth_stencil_surface_ex(
    this: &This,
    width: u32,
    height: u32,
    format: Format,
    multi_sample: MultiSample,
    quality: u32,
    discard: Bool,
    out: Interface,
    sharing: Sharing,
    usage: Usage,
) -> Result<()> {
    check_usage(usage)?;
    create_depth_stencil_surface(this, width, height, format, multi_sample, quality, discard, out, sharing)
}

pub(super) fn reset_ex(this: &This, parameters: InOut<Parameters>, mode: In<DisplayModeEx>) -> Result<()> {
    parameters.get()?.check_mode(mode.optional())?;
    reset(this, parameters)
}

pub(super) fn get_display_mode_ex(
    this: &This,
    index: u32,
    mode: InOut<DisplayModeEx>,
    rotation: Out<u32>,
) -> Result<()> {
    DisplayModeEx::give(swap_chain::current_mode(&*implicit_chain(this, index)?), mode, rotation)
}
