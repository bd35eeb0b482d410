//! The rules for making textures and surfaces.

use std::sync::Arc;

use super::{BaseTexture, CubeTexture, Description, Images, Kind, Surface, Texture, VolumeTexture};
use crate::Result;
use crate::d3d9::checks::{quality_levels, supports};
use crate::d3d9::error::{invalid, require};
use crate::d3d9::format::Abilities;
use crate::d3d9::{DeviceHandle, Format, MultiSample, Pool, ResourceType, Usage};

const DRAWN_TO: Usage = Usage::RENDERTARGET.union(Usage::DEPTHSTENCIL);

impl Description {
    /// A single-sampled resource that is lockable as its pool and usage say. 0 levels are all.
    pub(super) fn new(kind: Kind, size: [u32; 3], levels: u32, usage: Usage, format: Format, pool: Pool) -> Self {
        let lockable = pool != Pool::Default
            || kind == Kind::Plain
            || usage.contains(Usage::DYNAMIC)
            || format.can(Abilities::ALWAYS_LOCKABLE);
        let all = if usage.contains(Usage::AUTOGENMIPMAP) { 1 } else { Self::full_levels(size) };
        let levels = if levels == 0 { all } else { levels };
        Self {
            kind,
            size,
            levels,
            format,
            usage,
            pool,
            multi_sample: MultiSample::None,
            quality: 0,
            lockable,
            discards: false,
        }
    }

    fn attachment(width: u32, height: u32, usage: Usage, format: Format) -> Self {
        Self::new(Kind::Attachment, [width, height, 1], 1, usage, format, Pool::Default)
    }
}

impl DeviceHandle {
    /// Makes a 2D texture. 0 levels are all, down to 1x1.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the size, levels, usage, format and pool do not go together. `D3DERR_OUTOFVIDEOMEMORY`
    /// or `E_OUTOFMEMORY` if it does not fit.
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
        let desc = Description::new(Kind::Texture, [width, height, 1], levels, usage, format, pool);
        self.create_images(desc).map(BaseTexture).map(Texture)
    }

    /// Makes a cube map. 0 levels are all.
    ///
    /// # Errors
    /// As for [`create_texture`](Self::create_texture).
    #[doc(alias = "CreateCubeTexture")]
    pub fn create_cube_texture(
        &self,
        edge_length: u32,
        levels: u32,
        usage: Usage,
        format: Format,
        pool: Pool,
    ) -> Result<CubeTexture> {
        let desc = Description::new(Kind::Cube, [edge_length, edge_length, 1], levels, usage, format, pool);
        self.create_images(desc).map(BaseTexture).map(CubeTexture)
    }

    /// Makes a 3D texture. 0 levels are all.
    ///
    /// # Errors
    /// As for [`create_texture`](Self::create_texture). It cannot be drawn to, or make its own levels.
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
        require!(!usage.intersects(DRAWN_TO | Usage::AUTOGENMIPMAP), "a volume cannot have {usage:?}");
        let desc = Description::new(Kind::Volume, [width, height, depth], levels, usage, format, pool);
        self.create_images(desc).map(BaseTexture).map(VolumeTexture)
    }

    /// Makes a render target in the default pool. A multisampled one cannot be lockable.
    ///
    /// # Errors
    /// As for [`create_texture`](Self::create_texture), and for samples that the format cannot have.
    #[doc(alias = "CreateRenderTarget", alias = "CreateRenderTargetEx")]
    pub fn create_render_target(
        &self,
        width: u32,
        height: u32,
        format: Format,
        multi_sample: MultiSample,
        quality: u32,
        lockable: bool,
    ) -> Result<Surface> {
        let plain = Description::attachment(width, height, Usage::RENDERTARGET, format);
        self.create_surface(Description { multi_sample, quality, lockable, ..plain })
    }

    /// Makes a depth buffer in the default pool. With `discard`, its contents are undefined after the device has
    /// presented with it set, which spares storing them.
    ///
    /// # Errors
    /// As for [`create_render_target`](Self::create_render_target).
    #[doc(alias = "CreateDepthStencilSurface", alias = "CreateDepthStencilSurfaceEx")]
    pub fn create_depth_stencil_surface(
        &self,
        width: u32,
        height: u32,
        format: Format,
        multi_sample: MultiSample,
        quality: u32,
        discard: bool,
    ) -> Result<Surface> {
        // Windows ignores the quality of a single-sampled depth buffer.
        let quality = if multi_sample == MultiSample::None { 0 } else { quality };
        let plain = Description::attachment(width, height, Usage::DEPTHSTENCIL, format);
        self.create_surface(Description { multi_sample, quality, discards: discard, ..plain })
    }

    /// Makes a surface that can always be locked, in any pool but the managed one.
    ///
    /// # Errors
    /// As for [`create_texture`](Self::create_texture).
    #[doc(alias = "CreateOffscreenPlainSurface", alias = "CreateOffscreenPlainSurfaceEx")]
    pub fn create_offscreen_plain_surface(
        &self,
        width: u32,
        height: u32,
        format: Format,
        pool: Pool,
    ) -> Result<Surface> {
        require!(pool != Pool::Managed, "a plain surface cannot be managed");
        self.create_surface(Description::new(Kind::Plain, [width, height, 1], 1, Usage::empty(), format, pool))
    }

    /// Makes a texture of one level in the system pool, on the application's own memory: rows with no padding.
    /// Direct3D 9Ex takes that memory's address in place of a share handle.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the memory is too small, and as for [`create_texture`](Self::create_texture).
    pub fn create_texture_on_memory(
        &self,
        width: u32,
        height: u32,
        usage: Usage,
        format: Format,
        memory: impl AsRef<[u8]> + AsMut<[u8]> + Send + Sync + 'static,
    ) -> Result<Texture> {
        let desc = Description::new(Kind::Texture, [width, height, 1], 1, usage, format, Pool::SystemMem);
        self.check_images(&desc)?;
        Images::lent(self, desc, Box::new(memory)).map(BaseTexture).map(Texture)
    }

    /// Makes a plain surface in the system pool, on the application's own memory: rows with no padding.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the memory is too small, or for a size or format that no plain surface can have.
    pub fn create_offscreen_plain_surface_on_memory(
        &self,
        width: u32,
        height: u32,
        format: Format,
        memory: impl AsRef<[u8]> + AsMut<[u8]> + Send + Sync + 'static,
    ) -> Result<Surface> {
        let desc = Description::new(Kind::Plain, [width, height, 1], 1, Usage::empty(), format, Pool::SystemMem);
        self.check_images(&desc)?;
        Ok(Surface { images: Images::lent(self, desc, Box::new(memory))?, index: 0 })
    }

    fn create_surface(&self, desc: Description) -> Result<Surface> {
        Ok(Surface { images: self.create_images(desc)?, index: 0 })
    }

    fn create_images(&self, desc: Description) -> Result<Arc<Images>> {
        self.check_images(&desc)?;
        Images::new(self, desc, None)
    }

    fn check_images(&self, desc: &Description) -> Result<()> {
        let Description { size, levels, usage, pool, .. } = *desc;
        require!(!size.contains(&0), "the size is {size:?}");
        require!(levels <= Description::full_levels(size), "{size:?} cannot have {levels} levels");
        self.check_pool(usage, pool)?;
        require!(!usage.contains(Usage::WRITEONLY), "only buffers can be write-only");
        require!(
            !usage.intersects(DRAWN_TO) || pool == Pool::Default && !usage.contains(Usage::DYNAMIC),
            "what is drawn to must be in the default pool and not dynamic, but it is {pool:?} with {usage:?}"
        );
        require!(
            !usage.contains(Usage::AUTOGENMIPMAP) || levels == 1 && matches!(pool, Pool::Default | Pool::Managed),
            "automatic mips need one level in the default or managed pool, not {levels} in {pool:?}"
        );
        self.check_format(desc)?;
        self.check_samples(desc)
    }

    pub(super) fn check_pool(&self, usage: Usage, pool: Pool) -> Result<()> {
        require!(pool.0 <= Pool::Scratch.0, "{pool:?} is not a pool");
        require!(pool != Pool::Managed || !self.is_ex(), "Direct3D 9Ex has no managed pool");
        require!(
            !usage.contains(Usage::DYNAMIC) || matches!(pool, Pool::Default | Pool::SystemMem),
            "a dynamic resource cannot be in the {pool:?} pool"
        );
        Ok(())
    }

    fn check_format(&self, &Description { kind, size, format, usage, pool, .. }: &Description) -> Result<()> {
        require!(
            format.can(Abilities::DEPTH) || !usage.contains(Usage::DEPTHSTENCIL),
            "a depth buffer cannot have the format {format:?}; D24S8, D24X8 and D16 always work"
        );
        let traits = format.traits().ok_or_else(|| invalid!("no texture or surface can have the format {format:?}"))?;
        let resource_type = match kind {
            Kind::Texture => ResourceType::Texture,
            Kind::Cube => ResourceType::CubeTexture,
            Kind::Volume => ResourceType::VolumeTexture,
            Kind::Plain | Kind::Attachment => ResourceType::Surface,
        };
        require!(
            pool == Pool::Scratch || supports(self.gpu().capabilities(), usage & DRAWN_TO, resource_type, traits),
            "a {resource_type:?} with {usage:?} cannot have the format {format:?}"
        );
        require!(pool == Pool::Default || !traits.can(Abilities::DEPTH), "{format:?} is only for the default pool");
        require!(kind == Kind::Plain || !traits.can(Abilities::PLANAR), "only a plain surface can be {format:?}");
        let needs_whole_blocks = traits.texels.is_compressed() && !traits.can(Abilities::OPAQUE);
        require!(
            !needs_whole_blocks || size[0].is_multiple_of(4) && size[1].is_multiple_of(4),
            "{format:?} needs a size in whole blocks, not {size:?}"
        );
        Ok(())
    }

    fn check_samples(&self, &Description { format, multi_sample, quality, lockable, .. }: &Description) -> Result<()> {
        let levels = quality_levels(self.gpu().capabilities(), format, multi_sample);
        require!(levels > 0, "{format:?} cannot have {multi_sample:?}");
        require!(quality < levels, "the quality is {quality}, and {multi_sample:?} has {levels} levels");
        require!(!lockable || multi_sample == MultiSample::None, "a multisampled surface cannot be lockable");
        Ok(())
    }
}
