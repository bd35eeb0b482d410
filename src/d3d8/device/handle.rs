//! The part of a device that other threads share, which makes resources.

use crate::d3d8::vocabulary::{known_format, known_samples, known_usage};
use crate::d3d8::*;
use crate::d3d9::error::refusal;
use crate::d3d9::format::Abilities;
use crate::{Engine, Result, d3d9};

/// Makes and fills the resources of a [`Device`], on any thread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeviceHandle(pub(in crate::d3d8) d3d9::DeviceHandle);

impl DeviceHandle {
    forward! {
        0: DeviceHandle;
        fn engine(&self) -> Engine;
        "GetCreationParameters" fn get_creation_parameters(&self) -> &CreationParameters;
        "GetAvailableTextureMem" fn get_available_texture_mem(&self) -> u32;
        "TestCooperativeLevel" fn test_cooperative_level(&self) -> Result<()>;
    }

    /// What made this device.
    #[doc(alias = "GetDirect3D")]
    pub fn get_direct3d(&self) -> Direct3D {
        Direct3D(self.0.get_direct3d().clone())
    }

    /// What it can do.
    #[doc(alias = "GetDeviceCaps")]
    pub fn get_device_caps(&self) -> Caps {
        Caps::new(&self.0.get_device_caps())
    }

    /// Has every managed texture sent again before its next use, however few bytes are asked for.
    #[doc(alias = "ResourceManagerDiscardBytes")]
    pub fn resource_manager_discard_bytes(&self, _bytes: u32) {
        self.0.evict_managed_resources();
    }

    /// Asks the driver for information, and returns whether it has any: `false` is `S_FALSE`, which is the answer to
    /// every question. Those below 4 are from before Direct3D 8, and fail.
    ///
    /// # Errors
    /// `E_FAIL` for an identifier below 4.
    #[doc(alias = "GetInfo")]
    pub fn get_info(&self, id: u32, data: &mut [u8]) -> Result<bool> {
        const VERTEX_CACHE: u32 = 4;
        match id {
            ..VERTEX_CACHE => return Err(refusal!(E_FAIL, "there is no device information {id}")),
            // D3DX reads the answer even after `S_FALSE`.
            VERTEX_CACHE => data.fill(0),
            _ => {}
        }
        Ok(false)
    }

    /// Makes a 2D texture. 0 levels are all, down to 1x1.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a side of 0, too many levels, and a usage, format and pool that do not go together.
    /// `D3DERR_OUTOFVIDEOMEMORY` or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateTexture")]
    pub fn create_texture(
        &self,
        width: u32,
        height: u32,
        levels: u32,
        usage: Usage,
        format: Format,
        pool: Pool,
    ) -> Result<Texture> {
        self.0.create_texture(width, height, levels, known_usage(usage), known_format(format)?, pool).map(Texture::new)
    }

    /// Makes a cube map. 0 levels are all.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a side of 0, too many levels, and a usage, format and pool that do not go together.
    /// `D3DERR_OUTOFVIDEOMEMORY` or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateCubeTexture")]
    pub fn create_cube_texture(
        &self,
        edge_length: u32,
        levels: u32,
        usage: Usage,
        format: Format,
        pool: Pool,
    ) -> Result<CubeTexture> {
        let (usage, format) = (known_usage(usage), known_format(format)?);
        self.0.create_cube_texture(edge_length, levels, usage, format, pool).map(CubeTexture::new)
    }

    /// Makes a 3D texture. 0 levels are all.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a side of 0, too many levels, and a usage, format and pool that do not go together.
    /// `D3DERR_OUTOFVIDEOMEMORY` or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateVolumeTexture")]
    #[allow(clippy::too_many_arguments, reason = "Direct3D's signature")]
    pub fn create_volume_texture(
        &self,
        width: u32,
        height: u32,
        depth: u32,
        levels: u32,
        usage: Usage,
        format: Format,
        pool: Pool,
    ) -> Result<VolumeTexture> {
        let (usage, format) = (known_usage(usage), known_format(format)?);
        self.0.create_volume_texture(width, height, depth, levels, usage, format, pool).map(VolumeTexture::new)
    }

    /// Makes a vertex buffer of `length` bytes. `fvf` matters only to `process_vertices`, and may be empty.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a length of 0, and for a usage, format or pool that it cannot have.
    /// `D3DERR_OUTOFVIDEOMEMORY` or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateVertexBuffer")]
    pub fn create_vertex_buffer(&self, length: u32, usage: Usage, fvf: Fvf, pool: Pool) -> Result<VertexBuffer> {
        self.0.create_vertex_buffer(length, known_usage(usage), fvf, pool).map(VertexBuffer)
    }

    /// Makes an index buffer of `length` bytes.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a length of 0, and for a usage, format or pool that it cannot have.
    /// `D3DERR_OUTOFVIDEOMEMORY` or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateIndexBuffer")]
    pub fn create_index_buffer(&self, length: u32, usage: Usage, format: Format, pool: Pool) -> Result<IndexBuffer> {
        self.0.create_index_buffer(length, known_usage(usage), format, pool).map(IndexBuffer)
    }

    /// Makes a render target in the default pool. A multisampled one cannot be lockable.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a side of 0, and for a format or samples that it cannot have. `D3DERR_OUTOFVIDEOMEMORY`
    /// or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateRenderTarget")]
    pub fn create_render_target(
        &self,
        width: u32,
        height: u32,
        format: Format,
        multi_sample: MultiSample,
        lockable: bool,
    ) -> Result<Surface> {
        let (format, multi_sample) = (known_format(format)?, known_samples(multi_sample)?);
        self.0.create_render_target(width, height, format, multi_sample, 0, lockable).map(Surface)
    }

    /// Makes a depth buffer in the default pool.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a side of 0, and for a format or samples that it cannot have. `D3DERR_OUTOFVIDEOMEMORY`
    /// or `E_OUTOFMEMORY` if it is too large.
    #[doc(alias = "CreateDepthStencilSurface")]
    pub fn create_depth_stencil_surface(
        &self,
        width: u32,
        height: u32,
        format: Format,
        multi_sample: MultiSample,
    ) -> Result<Surface> {
        let (format, multi_sample) = (known_format(format)?, known_samples(multi_sample)?);
        self.0.create_depth_stencil_surface(width, height, format, multi_sample, 0, false).map(Surface)
    }

    /// Makes a surface in system memory, even of a colour format that the device cannot use.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a side of 0, and for a format that it cannot have.
    #[doc(alias = "CreateImageSurface")]
    pub fn create_image_surface(&self, width: u32, height: u32, format: Format) -> Result<Surface> {
        let pool = if known_format(format)?.can(Abilities::PLAIN) { Pool::SystemMem } else { Pool::Scratch };
        self.0.create_offscreen_plain_surface(width, height, format, pool).map(Surface)
    }

    /// As [in Direct3D 9](d3d9::DeviceHandle::wrap_wgpu_texture), where it can have any of that version's formats.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` for a dimension or a format that Direct3D lacks. `D3DERR_INVALIDCALL` for several layers
    /// or samples.
    pub fn wrap_wgpu_texture(&self, texture: &wgpu::Texture) -> Result<Texture> {
        self.0.wrap_wgpu_texture(texture).map(Texture::new)
    }

    /// As [in Direct3D 9](d3d9::DeviceHandle::update_texture).
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for other pools, different kinds, and formats that cannot be copied to each other.
    #[doc(alias = "UpdateTexture")]
    pub fn update_texture(&self, source: &BaseTexture, destination: &BaseTexture) -> Result<()> {
        self.0.update_texture(&source.0, &destination.0)
    }
}
