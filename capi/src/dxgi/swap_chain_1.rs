//! What `IDXGISwapChain1` adds: the same description in two parts, and features that a swap chain here does not have.

use d3d_wgpu::d3d10::SampleDesc;

use super::swap_chain::{describe, give_desc, present};
use super::*;
use crate::com::Bool;
use crate::platform::Hwnd;

type This = Object<SwapChain>;

/// `DXGI_SCALING_STRETCH`, `DXGI_ALPHA_MODE_IGNORE` and `DXGI_MODE_ROTATION_IDENTITY`.
const STRETCH: u32 = 0;
const IGNORE_ALPHA: u32 = 3;
const UNROTATED: u32 = 1;

/// `DXGI_SWAP_CHAIN_DESC1`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Desc1 {
    width: u32,
    height: u32,
    format: u32,
    stereo: Bool,
    sample_desc: SampleDesc,
    usage: u32,
    count: u32,
    scaling: u32,
    swap_effect: u32,
    alpha_mode: u32,
    flags: u32,
}

/// `DXGI_SWAP_CHAIN_FULLSCREEN_DESC`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct FullScreenDesc {
    refresh_rate: [u32; 2],
    scanline_ordering: u32,
    scaling: u32,
    windowed: Bool,
}

impl Desc1 {
    /// Frames are stretched to the window whatever the scaling says.
    pub fn join(self, window: Hwnd, full_screen: Option<FullScreenDesc>) -> Result<SwapChainDesc> {
        let Self { width, height, format, sample_desc, usage, count, swap_effect, flags, .. } = self;
        if self.stereo.get() || !matches!(self.alpha_mode, 0 | IGNORE_ALPHA) {
            return Err(invalid_call("a window's swap chain cannot be stereo, nor blend with the desktop"));
        }
        let FullScreenDesc { refresh_rate: [numerator, denominator], scanline_ordering, scaling, windowed } =
            full_screen.unwrap_or(FullScreenDesc { windowed: true.into(), ..Default::default() });
        let mode = [width, height, numerator, denominator, format, scanline_ordering, scaling];
        Ok(SwapChainDesc { mode, sample_desc, usage, count, window, windowed, swap_effect, flags })
    }
}

pub(super) fn get_desc1(this: &This, out: Out<Desc1>) -> HResult {
    let SwapChainDesc {
        mode: [width, height, _, _, format, ..], sample_desc, usage, count, swap_effect, flags, ..
    } = describe(this);
    let (stereo, scaling, alpha_mode) = (false.into(), STRETCH, IGNORE_ALPHA);
    let desc =
        Desc1 { width, height, format, stereo, sample_desc, usage, count, scaling, swap_effect, alpha_mode, flags };
    give_desc(out, desc)
}

pub(super) fn get_fullscreen_desc(this: &This, out: Out<FullScreenDesc>) -> HResult {
    let SwapChainDesc { mode: [_, _, numerator, denominator, _, scanline_ordering, scaling], windowed, .. } =
        describe(this);
    give_desc(out, FullScreenDesc { refresh_rate: [numerator, denominator], scanline_ordering, scaling, windowed })
}

pub(super) fn get_hwnd(this: &This, out: Out<Hwnd>) -> Result<()> {
    out.set(this.window)
}

pub(super) fn get_core_window(_: &This, _interface: In<Guid>, out: Interface) -> Result<()> {
    out.cleared()?;
    Err(invalid_call("the swap chain has an HWND"))
}

/// The dirty rectangles only let DXGI do less.
pub(super) fn present1(this: &This, interval: u32, flags: u32, _parameters: usize) -> Result<HResult> {
    present(this, interval, flags)
}

pub(super) fn is_temporary_mono_supported(_: &This) -> bool {
    false
}

pub(super) fn get_restrict_to_output(_: &This, out: Interface) -> Result<()> {
    out.set(None)
}

pub(super) fn set_background_color(this: &This, color: In<[f32; 4]>) -> Result<()> {
    *this.background.lock() = color.get()?;
    Ok(())
}

pub(super) fn get_background_color(this: &This, out: Out<[f32; 4]>) -> Result<()> {
    out.set(*this.background.lock())
}

pub(super) fn set_rotation(_: &This, rotation: u32) -> Result<()> {
    (rotation == UNROTATED).then_some(()).ok_or_else(|| invalid_call("frames cannot be rotated"))
}

pub(super) fn get_rotation(_: &This, out: Out<u32>) -> Result<()> {
    out.set(UNROTATED)
}
