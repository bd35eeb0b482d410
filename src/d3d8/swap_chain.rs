//! Swap chains, and the parameters that describe them.

use super::vocabulary::{known_format, known_samples};
use super::{DeviceHandle, Format, MultiSample, PresentFlags, PresentInterval, Rect, Surface};
use crate::d3d9::error::{invalid, require};
use crate::d3d9::types::open_enums;
use crate::{Result, UserData, Window, d3d9};

/// `D3DPRESENT_RATE_UNLIMITED`.
const FASTEST_RATE: u32 = 0x7FFF_FFFF;

open_enums! {
    /// `D3DSWAPEFFECT`. In a window, only `CopyVsync` waits for the vertical blank.
    #[doc(alias = "D3DSWAPEFFECT")]
    SwapEffect(u32) {
        Discard = 1, "D3DSWAPEFFECT_DISCARD", "The back buffer is undefined after presenting.";
        Flip = 2, "D3DSWAPEFFECT_FLIP", "The back buffers and the front buffer pass their contents round.";
        Copy = 3, "D3DSWAPEFFECT_COPY", "The one back buffer keeps its contents.";
        CopyVsync = 4, "D3DSWAPEFFECT_COPY_VSYNC", "`Copy`, at the vertical blank.";
    }
}

/// `D3DPRESENT_PARAMETERS`. The default is windowed and discards, with everything else zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PresentParameters {
    /// In a window, 0 is the window's width.
    pub back_buffer_width: u32,
    /// In a window, 0 is the window's height.
    pub back_buffer_height: u32,
    /// In a window, `Unknown` is the screen's format.
    pub back_buffer_format: Format,
    /// 1 to 3, or only 1 for the two effects that copy; 0 is 1.
    pub back_buffer_count: u32,
    /// Multisampled back buffers must be discarded, and cannot be locked.
    pub multi_sample_type: MultiSample,
    /// What becomes of a back buffer that has been shown.
    pub swap_effect: SwapEffect,
    /// `None` shows frames in the device's focus window.
    pub device_window: Option<Window>,
    /// `false` is full screen.
    pub windowed: bool,
    /// Whether the device makes and binds a depth buffer.
    pub enable_auto_depth_stencil: bool,
    /// The format of that depth buffer.
    pub auto_depth_stencil_format: Format,
    /// [`PresentFlags::LOCKABLE_BACKBUFFER`], or none.
    pub flags: PresentFlags,
    /// 0 is the default rate.
    pub full_screen_refresh_rate_in_hz: u32,
    /// In a window, it must be the default.
    pub full_screen_presentation_interval: PresentInterval,
}

impl Default for PresentParameters {
    fn default() -> Self {
        Self {
            swap_effect: SwapEffect::Discard,
            windowed: true,
            device_window: None,
            back_buffer_format: Format::Unknown,
            back_buffer_count: 0,
            back_buffer_height: 0,
            back_buffer_width: 0,
            flags: PresentFlags::empty(),
            multi_sample_type: MultiSample::None,
            auto_depth_stencil_format: Format::Unknown,
            enable_auto_depth_stencil: false,
            full_screen_presentation_interval: PresentInterval::Default,
            full_screen_refresh_rate_in_hz: 0,
        }
    }
}

impl PresentParameters {
    /// The same request to Direct3D 9, which checks the rest.
    pub(super) fn to_later(&self) -> Result<d3d9::PresentParameters> {
        let (effect, interval) = (self.swap_effect, self.full_screen_presentation_interval);
        require!(
            !self.windowed || interval == PresentInterval::Default,
            "a window cannot have the interval {interval:?}"
        );
        if self.enable_auto_depth_stencil {
            known_format(self.auto_depth_stencil_format)?;
        }
        Ok(d3d9::PresentParameters {
            back_buffer_width: self.back_buffer_width,
            back_buffer_height: self.back_buffer_height,
            back_buffer_format: known_format(self.back_buffer_format)?,
            back_buffer_count: self.back_buffer_count,
            multi_sample_type: known_samples(self.multi_sample_type)?,
            multi_sample_quality: 0,
            swap_effect: match effect {
                SwapEffect::Discard => d3d9::SwapEffect::Discard,
                SwapEffect::Flip => d3d9::SwapEffect::Flip,
                SwapEffect::Copy | SwapEffect::CopyVsync => d3d9::SwapEffect::Copy,
                _ => return Err(invalid!("{effect:?} is not a swap effect")),
            },
            device_window: self.device_window.clone(),
            windowed: self.windowed,
            enable_auto_depth_stencil: self.enable_auto_depth_stencil,
            auto_depth_stencil_format: self.auto_depth_stencil_format,
            flags: self.flags & PresentFlags::LOCKABLE_BACKBUFFER,
            full_screen_refresh_rate_in_hz: match self.full_screen_refresh_rate_in_hz {
                FASTEST_RATE => 0,
                rate => rate,
            },
            presentation_interval: match (effect, interval) {
                (SwapEffect::CopyVsync, PresentInterval::Immediate) => PresentInterval::One,
                (SwapEffect::CopyVsync, _) => interval,
                _ if self.windowed => PresentInterval::Immediate,
                _ => interval,
            },
        })
    }
}

/// Back buffers for a further window.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "IDirect3DSwapChain8")]
pub struct SwapChain(pub(super) d3d9::SwapChain);

impl SwapChain {
    forward! {
        0: SwapChain;
        "Present" fn present(
            &self, source_rect: Option<Rect>, destination_rect: Option<Rect>, window_override: Option<&Window>
        ) -> Result<()>;
        fn user_data(&self) -> &UserData;
    }

    /// A back buffer.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such buffer.
    #[doc(alias = "GetBackBuffer")]
    pub fn get_back_buffer(&self, index: u32) -> Result<Surface> {
        self.0.get_back_buffer(index).map(Surface)
    }

    /// The device that made it.
    pub fn get_device(&self) -> DeviceHandle {
        DeviceHandle(self.0.get_device().clone())
    }
}
