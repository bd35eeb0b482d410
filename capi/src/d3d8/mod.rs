//! The Direct3D 8 interfaces. Whatever they have in common with Direct3D 9's comes from [`d3d9`](crate::d3d9).

pub(crate) mod device;
mod direct3d;
mod exports;
pub(crate) mod resource;
mod swap_chain;

use d3d_wgpu::d3d8::*;

crate::com::handles!(CubeTexture, IndexBuffer, Surface, SwapChain, Texture, VertexBuffer, Volume, VolumeTexture);
