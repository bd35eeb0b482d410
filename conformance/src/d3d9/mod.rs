//! The Direct3D 9 device.

pub(crate) mod fixture;

mod adapters;
mod buffers;
mod clear;
mod copies;
mod creation;
mod depth_stencil;
mod formats;
mod games;
mod interop;
mod limits;
mod lines;
mod locks;
mod multiple_targets;
mod output;
mod presenting;
mod queries;
mod rasterising;
mod readback;
mod reset;
mod samplers;
mod state;
mod state_blocks;
mod streams;
mod targets;
mod textures;
mod typed;
mod video;

/// What nearly every test here needs.
mod prelude {
    pub use d3d_wgpu::HResult;
    pub use d3d_wgpu::d3d9::*;

    pub use super::fixture::*;
    pub use crate::prelude::*;

    pub const HARDWARE: CreateFlags = CreateFlags::HARDWARE_VERTEXPROCESSING;
    pub const WRITE: LockFlags = LockFlags::empty();
    pub const STATIC: Usage = Usage::empty();

    #[track_caller]
    pub fn assert_invalid<T>(result: d3d_wgpu::Result<T>) {
        assert_refused(result, HResult::D3DERR_INVALIDCALL);
    }
}
