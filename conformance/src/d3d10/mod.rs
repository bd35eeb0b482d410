//! The Direct3D 10 device.

mod blending;
mod copies;
mod depth;
mod device;
pub(crate) mod fixture;
mod formats;
pub mod input;
mod maps;
mod queries;
mod rasterizer;
mod resources;
mod shader_resources;
mod state;
mod swap_chain;
mod targets;
mod typed;
mod views;

/// What every test here needs.
mod prelude {
    pub use d3d_wgpu::HResult;
    pub use d3d_wgpu::d3d10::*;

    pub use super::fixture::*;
    pub use crate::prelude::*;

    pub const SHADER: BindFlags = BindFlags::SHADER_RESOURCE;
    pub const TARGET: BindFlags = BindFlags::RENDER_TARGET;
    pub const DEPTH: BindFlags = BindFlags::DEPTH_STENCIL;
    pub const RGBA8: Format = Format::R8G8B8A8Unorm;
    pub const RGBA32: Format = Format::R32G32B32A32Float;
    pub const FOUR_SAMPLES: SampleDesc = SampleDesc { count: 4, quality: 0 };

    #[track_caller]
    pub fn assert_invalid<T>(result: d3d_wgpu::Result<T>) {
        assert_refused(result, HResult::E_INVALIDARG);
    }

    /// A flat box.
    pub fn bounds(columns: std::ops::Range<u32>, rows: std::ops::Range<u32>) -> Box3d {
        Box3d { left: columns.start, top: rows.start, front: 0, right: columns.end, bottom: rows.end, back: 1 }
    }
}
