//! Presenting, resetting, the display and the cursor.

use d3d_wgpu::Result;
use d3d_wgpu::d3d8::*;

use super::This;
use super::states::getters;
use crate::com::*;
use crate::d3d8::resource::{Surface8, wrap_surface};
use crate::d3d8::swap_chain::{Parameters, SwapChain8};
use crate::d3d9::child::wrap;
use crate::platform::Hwnd;
use crate::platform::waiting::presenting;

pub(super) fn test_cooperative_level(this: &This) -> Result<()> {
    this.lock_with_focus().test_cooperative_level()
}

pub(super) fn reset(this: &This, parameters: InOut<Parameters>) -> Result<()> {
    this.direct3d.refreshed();
    Parameters::correct(parameters, &this.host.windows, |present| this.lock_with_focus().reset(present))?;
    this.show(parameters.get()?.window)
}

pub(super) fn present(this: &This, from: In<Rect>, to: In<Rect>, window: Hwnd, _dirty_region: usize) -> Result<()> {
    let window = this.host.windows.get(window);
    presenting(|| this.lock_with_focus().present(from.optional(), to.optional(), window.as_ref()))
}

pub(super) fn create_additional_swap_chain(this: &This, parameters: InOut<Parameters>, out: Interface) -> Result<()> {
    let create = |present: &mut _| this.lock().create_additional_swap_chain(present);
    out.cleared()?.give(wrap::<SwapChain8>(this, &Parameters::correct(parameters, &this.host.windows, create)?))
}

pub(super) fn get_back_buffer(this: &This, index: u32, _stereo: u32, surface: Interface) -> Result<()> {
    surface.cleared()?.give(wrap_surface(this, &this.lock().get_back_buffer(index)?))
}

pub(super) fn get_front_buffer(this: &This, destination: Ptr<Surface8>) -> Result<()> {
    this.host.locate_windows(this.direct3d.inner.as_ref());
    this.lock_with_focus().get_front_buffer(destination.handle()?)
}

pub(super) fn get_display_mode(this: &This, mode: Out<DisplayMode>) -> Result<()> {
    this.direct3d.refreshed();
    mode.set(this.lock().get_display_mode()?)
}

getters! {
    get_raster_status() -> RasterStatus;
    get_gamma_ramp() -> GammaRamp;
}

pub(super) fn set_gamma_ramp(this: &This, _flags: u32, ramp: In<GammaRamp>) -> Result<()> {
    this.lock().set_gamma_ramp(&ramp.get()?)
}

pub(super) fn set_cursor_properties(this: &This, x: u32, y: u32, bitmap: Ptr<Surface8>) -> Result<()> {
    let mut device = this.lock();
    device.set_cursor_properties(x, y, bitmap.handle()?).map(|()| this.host.load_cursor(device.as_ref()))
}

pub(super) fn set_cursor_position(this: &This, x: i32, y: i32, _flags: u32) {
    this.lock().set_cursor_position(x, y);
    this.host.move_cursor(x, y);
}

pub(super) fn show_cursor(this: &This, show: Bool) -> bool {
    this.host.show_cursor(show.get());
    this.lock().show_cursor(show.get())
}
