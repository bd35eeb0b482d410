//! The Direct3D 9 and 9Ex interfaces. An object has one vtable for both, and admits to the Ex interface only if it
//! came from `Direct3DCreate9Ex`.

pub(crate) mod buffer;
pub(crate) mod child;
pub(crate) mod device;
pub(crate) mod direct3d;
mod exports;
pub(crate) mod host;
mod query;
pub(crate) mod shader;
mod sharing;
pub(crate) mod surface;
mod swap_chain;
pub(crate) mod texture;
mod validator;

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult};

use crate::com::Argument;

/// What Direct3D 8 and 9 return for a null pointer, and for most other mistakes.
pub(crate) const INVALID_CALL: HResult = HResult::D3DERR_INVALIDCALL;

#[cold]
pub(crate) fn invalid(message: impl Into<std::borrow::Cow<'static, str>>) -> Error {
    Error::new(INVALID_CALL, message)
}

macro_rules! numbers {
    ($($type:ty),* $(,)?) => {$(
        const _: fn(u32) -> $type = bytemuck::cast;
        const _: () = assert!(size_of::<$type>() == size_of::<u32>());
        // SAFETY: a transparent wrapper of a `u32`, as checked above.
        unsafe impl Argument for $type {}
    )*};
}

numbers!(
    ClearFlags,
    CreateFlags,
    CubeFace,
    DeviceType,
    Format,
    Fvf,
    GetDataFlags,
    IssueFlags,
    LockFlags,
    MultiSample,
    Pool,
    PrimitiveType,
    ProcessVerticesFlags,
    QueryType,
    ResourceType,
    StateBlockType,
    TextureFilter,
    Transform,
    Usage,
);

crate::com::handles!(
    CubeTexture,
    IndexBuffer,
    PixelShader,
    Query,
    StateBlock,
    Surface,
    SwapChain,
    Texture,
    VertexBuffer,
    VertexDeclaration,
    VertexShader,
    Volume,
    VolumeTexture,
);
