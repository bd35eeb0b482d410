//! Direct3D 10 and 10.1, and the DXGI that they need.
//!
//! ```
//! use d3d_wgpu::d3d10::*;
//!
//! # fn main() -> d3d_wgpu::Result<()> {
//! let device = Device::new(&Factory::new()?.enum_adapters(0)?, FeatureLevel::Level10_1)?;
//! let desc = Texture2DDesc { width: 64, height: 64, format: Format::R8G8B8A8Unorm, ..Default::default() };
//! let target = device.create_texture_2d(&Texture2DDesc { bind_flags: BindFlags::RENDER_TARGET, ..desc }, None)?;
//! let staging = Texture2DDesc { usage: Usage::Staging, cpu_access_flags: CpuAccessFlags::READ, ..desc };
//! let staging = device.create_texture_2d(&staging, None)?;
//!
//! device.clear_render_target_view(&device.create_render_target_view(&target, None)?, [1.0, 0.0, 0.0, 1.0]);
//! device.copy_resource(&staging, &target);
//! assert_eq!(staging.map(0, Map::Read, MapFlags::empty())?[..4], [255, 0, 0, 255]);
//! # Ok(())
//! # }
//! ```
//!
//! Objects are handles: a clone is the same object, `==` and `Hash` go by identity, and a bound object stays alive.
//! A call that returns nothing in Direct3D returns nothing here; an invalid one changes nothing and logs a warning.

mod device;
mod dxgi;
mod format;
mod input_layout;
mod macros;
mod query;
mod resource;
mod shader;
mod state;
mod stream_output;
mod support;
mod typed;
mod view;

pub use device::{
    ClearFlags, Device, DeviceHandle, FeatureLevel, IndexBufferBinding, PrimitiveTopology, Rect, VertexBufferBinding,
    Viewport,
};
pub use dxgi::{
    Adapter, AdapterDesc, BufferUsage, Factory, ModeDesc, ModeScaling, Output, OutputDesc, PresentFlags, Rational,
    ScanlineOrder, SwapChain, SwapChainDesc, SwapChainFlags, SwapEffect,
};
pub use format::Format;
pub use input_layout::{APPEND_ALIGNED_ELEMENT, InputClassification, InputElementDesc, InputLayout};
pub use query::{GetDataFlags, PipelineStatistics, Query, QueryData, QueryDesc, QueryMiscFlags, QueryType};
pub use resource::{
    BindFlags, Box3d, Buffer, BufferDesc, CpuAccessFlags, GdiPixels, Map, MapFlags, Mapped, Resource,
    ResourceDimension, ResourceMiscFlags, SampleDesc, SubresourceData, Texture1D, Texture1DDesc, Texture2D,
    Texture2DDesc, Texture3D, Texture3DDesc, Usage, calc_subresource,
};
pub use shader::{GeometryShader, PixelShader, VertexShader};
pub use state::{
    Blend, BlendDesc, BlendDesc1, BlendOp, BlendState, ColorWriteEnable, ComparisonFunc, CullMode, DepthStencilDesc,
    DepthStencilOpDesc, DepthStencilState, DepthWriteMask, FillMode, Filter, RasterizerDesc, RasterizerState,
    RenderTargetBlendDesc1, SamplerDesc, SamplerState, StencilOp, TextureAddressMode,
};
pub use stream_output::SoDeclarationEntry;
pub use support::FormatSupport;
pub use view::{
    DepthStencilView, DepthStencilViewDesc, DsvDimension, RenderTargetView, RenderTargetViewDesc, RtvDimension,
    ShaderResourceView, ShaderResourceViewDesc, SrvDimension,
};

use crate::{Error, HResult, Result, gpu};

/// The Direct3D 10 form of an engine's error.
fn engine_error(error: gpu::Error) -> Error {
    let code = match error {
        gpu::Error::Unsupported(_) => HResult::E_INVALIDARG,
        gpu::Error::OutOfMemory(_) => HResult::E_OUTOFMEMORY,
        gpu::Error::Lost => HResult::DXGI_ERROR_DEVICE_REMOVED,
        gpu::Error::WouldBlock => HResult::DXGI_ERROR_INVALID_CALL,
    };
    Error::new(code, error.to_string())
}

fn would_block(async_form: &str) -> Error {
    Error::new(HResult::DXGI_ERROR_INVALID_CALL, format!("a browser cannot wait for the GPU: use `{async_form}`"))
}

/// Waits for `future`, which a browser cannot do.
fn block_on<T>(async_form: &str, future: impl Future<Output = Result<T>>) -> Result<T> {
    crate::wait::block_on(future).unwrap_or_else(|| Err(would_block(async_form)))
}

/// Runs the body of a call that has no way to return an error, for `Device::drop_on_error`.
#[inline]
fn attempt(body: impl FnOnce() -> Result<()>) -> Result<()> {
    body()
}
