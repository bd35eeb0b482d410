//! The Direct3D 8 device.

pub(crate) mod fixture;

mod adapters;
mod copy_rects;
mod creation;
mod draws;
mod shaders;
mod state_blocks;
mod states;
mod surfaces;

/// What nearly every test here needs.
mod prelude {
    pub use d3d_wgpu::HResult;
    pub use d3d_wgpu::d3d8::*;

    pub use super::fixture::*;
    pub use crate::d3d9::fixture::{BLACK, BLUE, GREEN, RED, SIZE, WHITE, store};
    pub use crate::prelude::*;

    /// Asserts that each call is refused with `D3DERR_INVALIDCALL`.
    macro_rules! assert_invalid {
        ($($call:expr),+ $(,)?) => {
            $(assert_refused($call, HResult::D3DERR_INVALIDCALL);)+
        };
    }
    pub(super) use assert_invalid;
}
