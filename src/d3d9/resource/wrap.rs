//! The application's own wgpu textures, as Direct3D resources.

use std::sync::Arc;

use super::{BaseTexture, CubeTexture, Description, Images, Kind, Surface, Texture, VolumeTexture};
use crate::Result;
use crate::d3d9::error::{from_engine, refusal, require};
use crate::d3d9::format::Abilities;
use crate::d3d9::{DeviceHandle, Format, MultiSample, Pool, Usage};
use crate::gpu::Shape;

impl DeviceHandle {
    /// The application's own 2D texture, in the default pool, for the uses that wgpu allows it: one that can be
    /// attached is a render-target or depth texture. It must come from this device's wgpu device.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless it has one layer and one sample, and `D3DERR_NOTAVAILABLE` for another dimension or
    /// a format that Direct3D 9 lacks.
    pub fn wrap_wgpu_texture(&self, texture: &wgpu::Texture) -> Result<Texture> {
        self.wrap(Kind::Texture, texture).map(BaseTexture).map(Texture)
    }

    /// Like [`wrap_wgpu_texture`](Self::wrap_wgpu_texture), for a texture of six square layers.
    pub fn wrap_wgpu_cube_texture(&self, texture: &wgpu::Texture) -> Result<CubeTexture> {
        self.wrap(Kind::Cube, texture).map(BaseTexture).map(CubeTexture)
    }

    /// Like [`wrap_wgpu_texture`](Self::wrap_wgpu_texture), for a 3D texture.
    pub fn wrap_wgpu_volume_texture(&self, texture: &wgpu::Texture) -> Result<VolumeTexture> {
        self.wrap(Kind::Volume, texture).map(BaseTexture).map(VolumeTexture)
    }

    /// Like [`wrap_wgpu_texture`](Self::wrap_wgpu_texture), as a render target or depth buffer: for a texture of one
    /// level that can be attached, such as a window's. It may be multisampled.
    pub fn wrap_wgpu_surface(&self, texture: &wgpu::Texture) -> Result<Surface> {
        Ok(Surface { images: self.wrap(Kind::Attachment, texture)?, index: 0 })
    }

    fn wrap(&self, kind: Kind, texture: &wgpu::Texture) -> Result<Arc<Images>> {
        let (shape, layers) = match kind {
            Kind::Cube => (Shape::Cube, 6),
            Kind::Volume => (Shape::Volume, texture.depth_or_array_layers()),
            _ => (Shape::Flat, 1),
        };
        let wrapped = self.gpu().wrap_texture(texture, shape).map_err(from_engine)?;
        let it = *wrapped.desc();
        let format = Format::stored_like(it.format);
        let format = format.ok_or_else(|| refusal!(D3DERR_NOTAVAILABLE, "no format is like {:?}", texture.format()))?;
        require!(it.size[2] == layers, "the texture has {} layers, and must have {layers}", it.size[2]);
        if kind == Kind::Attachment {
            require!(it.renderable && it.levels == 1, "a surface needs RENDER_ATTACHMENT and a single level");
        } else {
            require!(it.samples == 1, "the texture has {} samples, and only a surface can have several", it.samples);
        }
        let usage = match format.can(Abilities::DEPTH) {
            _ if !it.renderable || kind == Kind::Volume => Usage::empty(),
            true => Usage::DEPTHSTENCIL,
            false => Usage::RENDERTARGET,
        };
        let size = [it.size[0], it.size[1], if kind == Kind::Volume { layers } else { 1 }];
        let multi_sample = if it.samples > 1 { MultiSample(it.samples) } else { MultiSample::None };
        let desc =
            Description { multi_sample, ..Description::new(kind, size, it.levels, usage, format, Pool::Default) };
        Images::new(self, desc, Some(wrapped))
    }
}
