//! Presenting, resetting, the display and the cursor.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};

use super::This;
use crate::com::*;
use crate::d3d9::child::wrap;
use crate::d3d9::surface::{Surface9, wrap_surface};
use crate::d3d9::swap_chain::{self, Parameters, SwapChain9};
use crate::platform::Hwnd;

pub(super) fn implicit_chain(this: &This, index: u32) -> Result<Ref<SwapChain9>> {
    let chain = this.lock().get_swap_chain(index)?;
    Ok(wrap(this, &chain))
}

pub(super) fn test_cooperative_level(this: &This) -> Result<()> {
    let mut device = this.lock();
    this.host.follow_focus(|focused| device.set_focus(focused));
    device.test_cooperative_level()
}

pub(super) fn reset(this: &This, parameters: InOut<Parameters>) -> Result<()> {
    let ((), present, window) = Parameters::correct(parameters, &this.host.windows, |present| {
        let mut device = this.lock();
        this.host.follow_focus(|focused| device.set_focus(focused));
        device.reset(present)
    })?;
    this.host.show(&this.direct3d.inner, window, &present);
    Ok(())
}

pub(super) fn present(
    this: &This,
    source: In<Rect>,
    destination: In<Rect>,
    window: Hwnd,
    dirty: usize,
) -> Result<HResult> {
    swap_chain::present(&*implicit_chain(this, 0)?, source, destination, window, dirty, 0)
}

pub(super) fn create_additional_swap_chain(this: &This, parameters: InOut<Parameters>, out: Interface) -> Result<()> {
    let out = out.cleared()?;
    let (chain, _, window) = Parameters::correct(parameters, &this.host.windows, |present| {
        this.lock().create_additional_swap_chain(present)
    })?;
    let state = SwapChain9::additional(window.or(this.host.focus_window));
    out.give(Object::wrap(&chain, || (Owner::Device(this.as_unknown()), state)))
}

pub(super) fn get_swap_chain(this: &This, index: u32, chain: Interface) -> Result<()> {
    chain.cleared()?.give(implicit_chain(this, index)?)
}

pub(super) fn get_number_of_swap_chains(this: &This) -> u32 {
    this.lock().get_number_of_swap_chains()
}

pub(super) fn get_back_buffer(this: &This, chain: u32, index: u32, _stereo: u32, surface: Interface) -> Result<()> {
    surface.cleared()?.give(wrap_surface(this, &this.lock().get_back_buffer(chain, index)?))
}

pub(super) fn get_front_buffer_data(this: &This, chain: u32, destination: Ptr<Surface9>) -> Result<()> {
    swap_chain::get_front_buffer_data(&*implicit_chain(this, chain)?, destination)
}

pub(super) fn get_display_mode(this: &This, chain: u32, mode: Out<DisplayMode>) -> Result<()> {
    mode.set(swap_chain::current_mode(&*implicit_chain(this, chain)?))
}

pub(super) fn get_raster_status(this: &This, chain: u32, status: Out<RasterStatus>) -> Result<()> {
    status.set(this.lock().get_raster_status(chain)?)
}

pub(super) fn set_dialog_box_mode(this: &This, enable: Bool) -> Result<()> {
    this.lock().set_dialog_box_mode(enable.get())
}

pub(super) fn set_gamma_ramp(this: &This, chain: u32, _flags: u32, ramp: In<GammaRamp>) -> Result<()> {
    this.lock().set_gamma_ramp(chain, &ramp.get()?)
}

pub(super) fn get_gamma_ramp(this: &This, chain: u32, ramp: Out<GammaRamp>) -> Result<()> {
    ramp.set(this.lock().get_gamma_ramp(chain)?)
}

pub(super) fn set_cursor_properties(this: &This, x: u32, y: u32, bitmap: Ptr<Surface9>) -> Result<()> {
    let mut device = this.lock();
    device.set_cursor_properties(x, y, bitmap.handle()?)?;
    this.host.load_cursor(&device);
    Ok(())
}

pub(super) fn set_cursor_position(this: &This, x: i32, y: i32, _flags: u32) {
    this.lock().set_cursor_position(x, y);
    this.host.move_cursor(x, y);
}

pub(super) fn show_cursor(this: &This, show: Bool) -> bool {
    this.host.show_cursor(show.get());
    this.lock().show_cursor(show.get())
}
