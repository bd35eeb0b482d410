//! The Direct3D 9 device.

pub(crate) mod fixture;

mod clear;

/// What nearly every test here needs.
mod prelude {
    pub use d3d_wgpu::HResult;
    pub use d3d_wgpu::d3d9::*;

    pub use super::fixture::*;
    pub use crate::prelude::*;

    #[track_caller]
    pub fn assert_invalid<T>(result: d3d_wgpu::Result<T>) {
        assert_refused(result, HResult::D3DERR_INVALIDCALL);
    }
}
