//! The descriptions of display modes and swap chains.

use crate::Window;
use crate::d3d10::macros::{flags, numbered};
use crate::d3d10::{Format, SampleDesc};

/// A fraction. 0/0 leaves the value open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "DXGI_RATIONAL")]
#[repr(C)]
pub struct Rational {
    /// Above the line.
    pub numerator: u32,
    /// Below it.
    pub denominator: u32,
}

/// A display mode, or the size and format of back buffers. The default leaves the size open and is `R8G8B8A8Unorm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "DXGI_MODE_DESC")]
pub struct ModeDesc {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// In hertz.
    pub refresh_rate: Rational,
    /// One with [`FormatSupport::DISPLAY`](crate::d3d10::FormatSupport::DISPLAY).
    pub format: Format,
    /// Kept, with no effect. An output's modes are progressive.
    pub scanline_ordering: ScanlineOrder,
    /// Kept, with no effect.
    pub scaling: ModeScaling,
}

impl Default for ModeDesc {
    fn default() -> Self {
        Self {
            width: 0,
            height: 0,
            refresh_rate: Rational::default(),
            format: Format::R8G8B8A8Unorm,
            scanline_ordering: ScanlineOrder::Unspecified,
            scaling: ModeScaling::Unspecified,
        }
    }
}

numbered! {
    /// The order in which a monitor draws its lines.
    #[derive(Default)]
    enum ScanlineOrder as "DXGI_MODE_SCANLINE_ORDER" {
        /// Any.
        #[default]
        #[doc(alias = "DXGI_MODE_SCANLINE_ORDER_UNSPECIFIED")]
        Unspecified = 0,
        /// From first to last.
        #[doc(alias = "DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE")]
        Progressive = 1,
        /// Interlaced, from the upper field.
        #[doc(alias = "DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST")]
        UpperFieldFirst = 2,
        /// Interlaced, from the lower field.
        #[doc(alias = "DXGI_MODE_SCANLINE_ORDER_LOWER_FIELD_FIRST")]
        LowerFieldFirst = 3,
    }

    /// How a picture is fitted to a monitor.
    #[derive(Default)]
    enum ModeScaling as "DXGI_MODE_SCALING" {
        /// In any way.
        #[default]
        #[doc(alias = "DXGI_MODE_SCALING_UNSPECIFIED")]
        Unspecified = 0,
        /// In the middle, at its own size.
        #[doc(alias = "DXGI_MODE_SCALING_CENTERED")]
        Centered = 1,
        /// Over the whole screen.
        #[doc(alias = "DXGI_MODE_SCALING_STRETCHED")]
        Stretched = 2,
    }

    /// What presenting does to the back buffers.
    #[non_exhaustive]
    enum SwapEffect as "DXGI_SWAP_EFFECT" {
        /// Only buffer 0 can be had, and its contents are then undefined.
        #[doc(alias = "DXGI_SWAP_EFFECT_DISCARD")]
        Discard = 0,
        /// Each buffer takes the contents of the next, and the last takes those that were shown.
        #[doc(alias = "DXGI_SWAP_EFFECT_SEQUENTIAL")]
        Sequential = 1,
        /// As `Sequential`, with at least two buffers, one sample and no sRGB format.
        #[doc(alias = "DXGI_SWAP_EFFECT_FLIP_SEQUENTIAL")]
        FlipSequential = 3,
        /// As `Discard`, with the same limits.
        #[doc(alias = "DXGI_SWAP_EFFECT_FLIP_DISCARD")]
        FlipDiscard = 4,
    }
}

flags! {
    /// The views that back buffers can have.
    struct BufferUsage as "DXGI_USAGE" {
        /// Shader-resource views.
        #[doc(alias = "DXGI_USAGE_SHADER_INPUT")]
        const SHADER_INPUT = 0x10;
        /// Render-target views, of buffer 0.
        #[doc(alias = "DXGI_USAGE_RENDER_TARGET_OUTPUT")]
        const RENDER_TARGET_OUTPUT = 0x20;
    }

    /// The options of a swap chain.
    struct SwapChainFlags as "DXGI_SWAP_CHAIN_FLAG" {
        /// The application rotates its picture for the monitor. It has no effect.
        #[doc(alias = "DXGI_SWAP_CHAIN_FLAG_NONPREROTATED")]
        const NONPREROTATED = 1;
        /// Full screen can change the display mode, which in Rust is up to the application.
        #[doc(alias = "DXGI_SWAP_CHAIN_FLAG_ALLOW_MODE_SWITCH")]
        const ALLOW_MODE_SWITCH = 2;
        /// GDI can draw to the buffers.
        #[doc(alias = "DXGI_SWAP_CHAIN_FLAG_GDI_COMPATIBLE")]
        const GDI_COMPATIBLE = 4;
    }

    /// The options of presenting.
    struct PresentFlags as "DXGI_PRESENT" {
        /// Only checks that presenting would work.
        #[doc(alias = "DXGI_PRESENT_TEST")]
        const TEST = 1;
        /// Leaves the buffers' contents where they are.
        #[doc(alias = "DXGI_PRESENT_DO_NOT_SEQUENCE")]
        const DO_NOT_SEQUENCE = 2;
        /// Has no effect.
        #[doc(alias = "DXGI_PRESENT_RESTART")]
        const RESTART = 4;
    }
}

/// Describes a swap chain. The default has one render target of the window's size, and no window.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "DXGI_SWAP_CHAIN_DESC")]
pub struct SwapChainDesc {
    /// The back buffers' size and format. A side of 0 is the window's.
    pub buffer_desc: ModeDesc,
    /// Multisampling, which the flip effects do not allow.
    pub sample_desc: SampleDesc,
    /// The views that the buffers can have.
    pub buffer_usage: BufferUsage,
    /// 1 to 16.
    pub buffer_count: u32,
    /// Without one, presenting only ends the frame.
    pub output_window: Option<Window>,
    /// Kept for the application, which is the one to make its window fill the screen.
    pub windowed: bool,
    /// What presenting does to the buffers.
    pub swap_effect: SwapEffect,
    /// Options.
    pub flags: SwapChainFlags,
}

impl Default for SwapChainDesc {
    fn default() -> Self {
        Self {
            buffer_desc: ModeDesc::default(),
            sample_desc: SampleDesc::default(),
            buffer_usage: BufferUsage::RENDER_TARGET_OUTPUT,
            buffer_count: 1,
            output_window: None,
            windowed: true,
            swap_effect: SwapEffect::Discard,
            flags: SwapChainFlags::empty(),
        }
    }
}
