//! 2D, cube and volume textures.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::images::{Images, Kind};
use super::{ImageLock, LockedBox, LockedRect, Surface, Volume};
use crate::Result;
use crate::d3d9::error::require;
use crate::d3d9::types::objects;
use crate::d3d9::{Box3d, CubeFace, LockFlags, Pool, Rect, ResourceType, SurfaceDesc, TextureFilter, VolumeDesc};

/// What the three kinds of texture share, and dereference to.
#[derive(Clone)]
#[doc(alias = "IDirect3DBaseTexture9")]
pub struct BaseTexture(pub(crate) Arc<Images>);

objects!(BaseTexture);

macro_rules! textures {
    ($($(#[$doc:meta])* $name:ident: $kind:ident, $downcast:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) BaseTexture);

        impl Deref for $name {
            type Target = BaseTexture;

            fn deref(&self) -> &BaseTexture {
                &self.0
            }
        }

        impl From<$name> for BaseTexture {
            fn from(texture: $name) -> Self {
                texture.0
            }
        }

        impl BaseTexture {
            #[doc = concat!("The same texture, if it is a [`", stringify!($name), "`].")]
            pub fn $downcast(&self) -> Option<$name> {
                (self.0.desc.kind == Kind::$kind).then(|| $name(self.clone()))
            }
        }
    )*};
}

textures! {
    /// A 2D texture.
    #[doc(alias = "IDirect3DTexture9")]
    Texture: Texture, to_texture;
    /// A cube map.
    #[doc(alias = "IDirect3DCubeTexture9")]
    CubeTexture: Cube, to_cube_texture;
    /// A 3D texture.
    #[doc(alias = "IDirect3DVolumeTexture9")]
    VolumeTexture: Volume, to_volume_texture;
}

impl BaseTexture {
    /// Which of the three kinds it is.
    #[doc(alias = "GetType")]
    pub fn get_type(&self) -> ResourceType {
        match self.0.desc.kind {
            Kind::Cube => ResourceType::CubeTexture,
            Kind::Volume => ResourceType::VolumeTexture,
            _ => ResourceType::Texture,
        }
    }

    /// The number of levels; 1 where they are made automatically.
    #[doc(alias = "GetLevelCount")]
    pub fn get_level_count(&self) -> u32 {
        self.0.desc.levels
    }

    /// Sets the largest level that is sampled, and returns the former one. Only managed textures have that.
    #[doc(alias = "SetLOD")]
    pub fn set_lod(&self, lod: u32) -> u32 {
        let lod = if self.0.desc.pool == Pool::Managed { lod.min(self.0.desc.levels - 1) } else { 0 };
        self.0.lod.swap(lod, Ordering::Relaxed)
    }

    /// The largest level that is sampled.
    #[doc(alias = "GetLOD")]
    #[inline]
    pub fn get_lod(&self) -> u32 {
        self.0.lod.load(Ordering::Relaxed)
    }

    /// Sets the filter that makes automatic mips. All but `Point` are linear.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for the filter `None`.
    #[doc(alias = "SetAutoGenFilterType")]
    pub fn set_auto_gen_filter_type(&self, filter: TextureFilter) -> Result<()> {
        require!(filter != TextureFilter::None, "mips cannot be made with no filter");
        if self.0.mip_filter.swap(filter.0, Ordering::Relaxed) != filter.0 {
            self.0.note_change();
        }
        Ok(())
    }

    /// The filter that makes automatic mips.
    #[doc(alias = "GetAutoGenFilterType")]
    pub fn get_auto_gen_filter_type(&self) -> TextureFilter {
        TextureFilter(self.0.mip_filter.load(Ordering::Relaxed))
    }

    /// Makes the automatic mips now, and not at the next draw that samples them.
    #[doc(alias = "GenerateMipSubLevels")]
    pub fn generate_mip_sub_levels(&self) {
        self.pre_load();
    }

    /// Sends a managed texture to the GPU now, and not at the next draw that samples it.
    #[doc(alias = "PreLoad")]
    pub fn pre_load(&self) {
        if matches!(self.0.desc.pool, Pool::Default | Pool::Managed) && !self.0.residence.lacks_room() {
            self.0.sync();
        }
    }

    /// Sets the priority of a managed texture, and returns the former one. The lowest is evicted first, where
    /// [`Options::managed_memory`](crate::Options::managed_memory) sets a limit.
    #[doc(alias = "SetPriority")]
    pub fn set_priority(&self, priority: u32) -> u32 {
        self.0.residence.set_priority(priority)
    }

    /// Its priority.
    #[doc(alias = "GetPriority")]
    pub fn get_priority(&self) -> u32 {
        self.0.residence.priority()
    }

    /// The wgpu texture that holds it, after submitting every call so far. A format that wgpu lacks is held in a wider
    /// one.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside the default and managed pools, and for the NULL format. `D3DERR_DEVICELOST` while
    /// the device is lost.
    pub fn wgpu_texture(&self) -> Result<wgpu::Texture> {
        self.0.share()
    }

    pub(crate) fn surface(&self, face: u32, level: u32) -> Result<Surface> {
        Ok(Surface { index: self.0.index(face, level)?, images: Arc::clone(&self.0) })
    }
}

impl Texture {
    /// One level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetSurfaceLevel")]
    pub fn get_surface_level(&self, level: u32) -> Result<Surface> {
        self.surface(0, level)
    }

    /// A level's size, format and usage.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetLevelDesc")]
    pub fn get_level_desc(&self, level: u32) -> Result<SurfaceDesc> {
        Ok(self.surface(0, level)?.get_desc())
    }

    /// [`Surface::lock_rect`] of a level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, and those of locking that.
    #[doc(alias = "LockRect")]
    pub fn lock_rect(&self, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock> {
        self.surface(0, level)?.lock_rect(rect, flags)
    }

    /// [`Surface::lock_rect_async`] of a level.
    ///
    /// # Errors
    /// Those of `lock_rect`.
    pub async fn lock_rect_async(&self, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock> {
        self.surface(0, level)?.lock_rect_async(rect, flags).await
    }

    /// [`Surface::lock_rect_raw`] of a level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, and those of locking that.
    pub fn lock_rect_raw(&self, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<LockedRect> {
        self.surface(0, level)?.lock_rect_raw(rect, flags)
    }

    /// Ends a raw lock, if there is one.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, if it cannot be locked, and while a guard has it.
    #[doc(alias = "UnlockRect")]
    pub fn unlock_rect(&self, level: u32) -> Result<()> {
        self.surface(0, level)?.unlock_rect()
    }

    /// Marks a rectangle of the first level, or all of it, as changed in every level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a part that is not inside the texture.
    #[doc(alias = "AddDirtyRect")]
    pub fn add_dirty_rect(&self, rect: Option<Rect>) -> Result<()> {
        self.0.0.add_dirty_box(0, rect.map(Rect::to_box))
    }
}

impl CubeTexture {
    /// One level of one face.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such face or level.
    #[doc(alias = "GetCubeMapSurface")]
    pub fn get_cube_map_surface(&self, face: CubeFace, level: u32) -> Result<Surface> {
        self.surface(face.0, level)
    }

    /// A level's size, format and usage.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetLevelDesc")]
    pub fn get_level_desc(&self, level: u32) -> Result<SurfaceDesc> {
        Ok(self.surface(0, level)?.get_desc())
    }

    /// [`Surface::lock_rect`] of a level of a face.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, and those of locking that.
    #[doc(alias = "LockRect")]
    pub fn lock_rect(&self, face: CubeFace, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock> {
        self.surface(face.0, level)?.lock_rect(rect, flags)
    }

    /// [`Surface::lock_rect_async`] of a level of a face.
    ///
    /// # Errors
    /// Those of `lock_rect`.
    pub async fn lock_rect_async(
        &self,
        face: CubeFace,
        level: u32,
        rect: Option<Rect>,
        flags: LockFlags,
    ) -> Result<ImageLock> {
        self.surface(face.0, level)?.lock_rect_async(rect, flags).await
    }

    /// [`Surface::lock_rect_raw`] of a level of a face.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, and those of locking that.
    pub fn lock_rect_raw(
        &self,
        face: CubeFace,
        level: u32,
        rect: Option<Rect>,
        flags: LockFlags,
    ) -> Result<LockedRect> {
        self.surface(face.0, level)?.lock_rect_raw(rect, flags)
    }

    /// Ends a raw lock, if there is one.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, if it cannot be locked, and while a guard has it.
    #[doc(alias = "UnlockRect")]
    pub fn unlock_rect(&self, face: CubeFace, level: u32) -> Result<()> {
        self.0.0.unlock(self.0.0.index(face.0, level)?, true)
    }

    /// Marks a rectangle of a face's first level, or all of it, as changed in every level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a part that is not inside the texture.
    #[doc(alias = "AddDirtyRect")]
    pub fn add_dirty_rect(&self, face: CubeFace, rect: Option<Rect>) -> Result<()> {
        self.0.0.add_dirty_box(face.0, rect.map(Rect::to_box))
    }
}

impl VolumeTexture {
    /// One level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetVolumeLevel")]
    pub fn get_volume_level(&self, level: u32) -> Result<Volume> {
        Ok(Volume { index: self.0.0.index(0, level)?, images: Arc::clone(&self.0.0) })
    }

    /// A level's size, format and usage.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetLevelDesc")]
    pub fn get_level_desc(&self, level: u32) -> Result<VolumeDesc> {
        Ok(self.get_volume_level(level)?.get_desc())
    }

    /// [`Volume::lock_box`] of a level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, and those of locking that.
    #[doc(alias = "LockBox")]
    pub fn lock_box(&self, level: u32, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock> {
        self.get_volume_level(level)?.lock_box(area, flags)
    }

    /// [`Volume::lock_box_async`] of a level.
    ///
    /// # Errors
    /// Those of `lock_box`.
    pub async fn lock_box_async(&self, level: u32, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock> {
        self.get_volume_level(level)?.lock_box_async(area, flags).await
    }

    /// [`Volume::lock_box_raw`] of a level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, and those of locking that.
    pub fn lock_box_raw(&self, level: u32, area: Option<Box3d>, flags: LockFlags) -> Result<LockedBox> {
        self.get_volume_level(level)?.lock_box_raw(area, flags)
    }

    /// Ends a raw lock.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level, or it has no raw lock.
    #[doc(alias = "UnlockBox")]
    pub fn unlock_box(&self, level: u32) -> Result<()> {
        self.get_volume_level(level)?.unlock_box()
    }

    /// Marks a box of the first level, or all of it, as changed in every level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a part that is not inside the texture.
    #[doc(alias = "AddDirtyBox")]
    pub fn add_dirty_box(&self, area: Option<Box3d>) -> Result<()> {
        self.0.0.add_dirty_box(0, area)
    }
}
