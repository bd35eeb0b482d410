//! `IDirect3DSwapChain8`, and the structure that describes it.

use d3d_wgpu::d3d8::*;
use d3d_wgpu::{HResult, Result};

use super::device::Device8;
use super::resource::wrap_surface;
use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::platform::waiting::presenting;
use crate::platform::{Hwnd, Windows};

/// `D3DPRESENT_PARAMETERS`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Parameters {
    size: [u32; 2],
    format: Format,
    count: u32,
    multi_sample_type: MultiSample,
    swap_effect: SwapEffect,
    pub window: Hwnd,
    windowed: Bool,
    depth: Bool,
    depth_format: Format,
    flags: PresentFlags,
    rate: u32,
    interval: PresentInterval,
}

impl Parameters {
    /// Runs a call that corrects the count of back buffers, as it may even when it fails.
    pub fn correct<T>(
        parameters: InOut<Self>,
        windows: &Windows,
        call: impl FnOnce(&mut PresentParameters) -> Result<T>,
    ) -> Result<T> {
        let given = parameters.get()?;
        crate::platform::offer_size(given.size[0], given.size[1]);
        let mut present = PresentParameters {
            back_buffer_width: given.size[0],
            back_buffer_height: given.size[1],
            back_buffer_format: given.format,
            back_buffer_count: given.count,
            multi_sample_type: given.multi_sample_type,
            swap_effect: given.swap_effect,
            device_window: windows.get(given.window),
            windowed: given.windowed.get(),
            enable_auto_depth_stencil: given.depth.get(),
            auto_depth_stencil_format: given.depth_format,
            flags: given.flags,
            full_screen_refresh_rate_in_hz: given.rate,
            full_screen_presentation_interval: given.interval,
        };
        let result = call(&mut present);
        // Applications pass constants, which cannot be written to.
        if present.back_buffer_count != given.count {
            parameters.set(Self { count: present.back_buffer_count, ..given })?;
        }
        result
    }
}

#[derive(Default)]
pub(super) struct SwapChain8;

type This = Object<SwapChain8>;

impl Class for SwapChain8 {
    type Handle = SwapChain;
    const VTABLE: Vtable = vtable![unknown::<Self>(); present, get_back_buffer];
    const INTERFACES: &[Guid] = &[Guid::new(0x928c088b_76b9_4c6b_a536_a590853876cd)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

fn present(this: &This, source: In<Rect>, destination: In<Rect>, window: Hwnd, _dirty_region: usize) -> Result<()> {
    let device = this.device::<Device8>();
    let window = device.host.windows.get(window);
    drop(device.lock_with_focus());
    presenting(|| this.handle().present(source.optional(), destination.optional(), window.as_ref()))
}

/// Unlike the device's, it leaves `surface` as it is when it fails.
fn get_back_buffer(this: &This, index: u32, _stereo: u32, surface: Interface) -> Result<()> {
    surface.give(wrap_surface(this, &this.handle().get_back_buffer(index)?))
}
