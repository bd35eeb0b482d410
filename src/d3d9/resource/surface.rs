//! Surfaces and volumes: one level of a texture, or a surface on its own.

use std::fmt;
use std::sync::Arc;

use super::images::{Images, Kind};
use super::lock::Request;
use super::{BaseTexture, CubeTexture, ImageLock, LockedBox, LockedRect, Texture, VolumeTexture};
use crate::d3d9::error::{from_engine, invalid};
use crate::d3d9::{Box3d, DeviceHandle, LockFlags, Pool, Rect, ResourceType, SurfaceDesc, SwapChain, VolumeDesc};
use crate::gpu::TextureView;
use crate::{Result, UserData};

/// A 2D image: a target, a depth buffer, a plain surface, or a level of a texture, which it keeps alive.
#[derive(Clone)]
#[doc(alias = "IDirect3DSurface9")]
pub struct Surface {
    pub(crate) images: Arc<Images>,
    pub(crate) index: u32,
}

/// A level of a volume texture, which it keeps alive.
#[derive(Clone)]
#[doc(alias = "IDirect3DVolume9")]
pub struct Volume {
    pub(crate) images: Arc<Images>,
    pub(crate) index: u32,
}

/// What a surface is part of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Container {
    /// It stands alone.
    Device,
    /// It is a level of this texture.
    Texture(Texture),
    /// It is a level of a face of this texture.
    CubeTexture(CubeTexture),
    /// It is a back buffer of this swap chain.
    SwapChain(SwapChain),
}

macro_rules! levels {
    ($($name:ident),*) => {$(
        impl $name {
            /// The device that made it.
            #[doc(alias = "GetDevice")]
            pub fn get_device(&self) -> &DeviceHandle {
                &self.images.device
            }

            /// The application's own value, which is dropped with the object. One that is to be replaced or freed
            /// sooner goes in a `Mutex`.
            #[doc(alias = "SetPrivateData", alias = "GetPrivateData", alias = "FreePrivateData")]
            pub fn user_data(&self) -> &UserData {
                &self.images.image_data[self.index as usize]
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                Arc::ptr_eq(&self.images, &other.images) && self.index == other.index
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                (Arc::as_ptr(&self.images), self.index).hash(state);
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_tuple(stringify!($name)).field(&self.get_desc()).finish()
            }
        }
    )*};
}

levels!(Surface, Volume);

impl Surface {
    /// Its size, format and usage.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> SurfaceDesc {
        let (desc, [width, height, _]) = (&self.images.desc, self.size());
        SurfaceDesc {
            format: desc.format,
            resource_type: ResourceType::Surface,
            usage: desc.usage,
            pool: desc.pool,
            multi_sample_type: desc.multi_sample,
            multi_sample_quality: desc.quality,
            width,
            height,
        }
    }

    /// Always [`ResourceType::Surface`].
    #[doc(alias = "GetType")]
    pub fn get_type(&self) -> ResourceType {
        ResourceType::Surface
    }

    /// Changes nothing, and returns 0: as on Windows, only whole textures and buffers have a priority.
    #[doc(alias = "SetPriority")]
    pub fn set_priority(&self, _priority: u32) -> u32 {
        0
    }

    /// Always 0.
    #[doc(alias = "GetPriority")]
    pub fn get_priority(&self) -> u32 {
        0
    }

    /// [`BaseTexture::pre_load`] of the texture that it is part of.
    #[doc(alias = "PreLoad")]
    pub fn pre_load(&self) {
        BaseTexture(Arc::clone(&self.images)).pre_load();
    }

    /// What it is part of.
    #[doc(alias = "GetContainer")]
    pub fn get_container(&self) -> Container {
        let texture = || BaseTexture(Arc::clone(&self.images));
        match self.images.desc.kind {
            Kind::Texture => Container::Texture(Texture(texture())),
            Kind::Cube => Container::CubeTexture(CubeTexture(texture())),
            _ => match self.images.swap_chain.get().and_then(std::sync::Weak::upgrade).map(SwapChain) {
                // In Direct3D 9Ex a back buffer can outlive a reset.
                Some(chain) if chain.back_buffers().contains(self) => Container::SwapChain(chain),
                _ => Container::Device,
            },
        }
    }

    /// Locks a rectangle, or all of it. This waits if the GPU has changed the surface, unless the flags have `DISCARD`
    /// or `DONOTWAIT`.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it cannot be locked or is locked, and for a rectangle that leaves it or cuts through
    /// blocks. `D3DERR_WASSTILLDRAWING` in place of a wait that `flags` forbid.
    #[doc(alias = "LockRect")]
    pub fn lock_rect(&self, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock> {
        self.images.lock(self.request(rect, flags))
    }

    /// [`lock_rect`](Self::lock_rect), without blocking.
    ///
    /// # Errors
    /// Those of `lock_rect`.
    pub async fn lock_rect_async(&self, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock> {
        self.images.lock_async(self.request(rect, flags)).await
    }

    /// Locks as C does, until [`unlock_rect`](Self::unlock_rect). Outside the default pool the rectangle is not
    /// checked. ATI1 and ATI2 get the pitch of one byte a texel, though their blocks lie closely.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it cannot be locked or is locked, and for a rectangle that leaves it or cuts through
    /// blocks. `D3DERR_WASSTILLDRAWING` in place of a wait that `flags` forbid.
    pub fn lock_rect_raw(&self, rect: Option<Rect>, flags: LockFlags) -> Result<LockedRect> {
        self.images.lock_raw(self.request(rect, flags)).map(LockedBox::first_slice)
    }

    /// Ends a raw lock.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it has no raw lock, unless it is a level of a 2D texture that can be locked.
    #[doc(alias = "UnlockRect")]
    pub fn unlock_rect(&self) -> Result<()> {
        self.images.unlock(self.index, self.images.desc.kind == Kind::Texture)
    }

    /// Locks the surface for GDI to draw on, until [`release_dc`](Self::release_dc). The caller makes the context.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a format that GDI lacks, and if the resource cannot be locked or is locked.
    #[doc(alias = "GetDC")]
    pub fn get_dc_raw(&self) -> Result<LockedRect> {
        self.images.lock_for_gdi(self.index).map(LockedBox::first_slice)
    }

    /// Takes the surface back from GDI.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless GDI has the surface.
    #[doc(alias = "ReleaseDC")]
    pub fn release_dc(&self) -> Result<()> {
        self.images.unlock_for_gdi(self.index)
    }

    /// The wgpu texture that holds this surface, with its other levels and faces, after submitting every call so far.
    /// A format that wgpu lacks is held in a wider one.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside the default and managed pools, and for the NULL format. `D3DERR_DEVICELOST` while
    /// the device is lost.
    pub fn wgpu_texture(&self) -> Result<wgpu::Texture> {
        self.images.share()
    }

    pub(crate) fn size(&self) -> [u32; 3] {
        self.images.size(self.index)
    }

    pub(crate) fn view(&self) -> Option<TextureView> {
        Some(self.images.engine()?.view().image(self.images.level(self.index), self.images.face(self.index)))
    }

    pub(crate) fn note_gpu_write(&self) {
        self.images.note_gpu_write(self.index);
    }

    fn request(&self, rect: Option<Rect>, flags: LockFlags) -> Request {
        Request { index: self.index, area: rect.map(Rect::to_box), flags }
    }
}

impl Volume {
    /// Its size, format and usage.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> VolumeDesc {
        let (desc, [width, height, depth]) = (&self.images.desc, self.images.size(self.index));
        let (format, usage, pool) = (desc.format, desc.usage, desc.pool);
        VolumeDesc { format, resource_type: ResourceType::Volume, usage, pool, width, height, depth }
    }

    /// Its texture.
    #[doc(alias = "GetContainer")]
    pub fn get_container(&self) -> VolumeTexture {
        VolumeTexture(BaseTexture(Arc::clone(&self.images)))
    }

    /// Locks a box, or all of it.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it cannot be locked or is locked, and for a box that leaves it or cuts through blocks.
    #[doc(alias = "LockBox")]
    pub fn lock_box(&self, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock> {
        self.images.lock(Request { index: self.index, area, flags })
    }

    /// [`lock_box`](Self::lock_box), without blocking.
    ///
    /// # Errors
    /// Those of `lock_box`.
    pub async fn lock_box_async(&self, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock> {
        self.images.lock_async(Request { index: self.index, area, flags }).await
    }

    /// Locks as C does, until [`unlock_box`](Self::unlock_box).
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it cannot be locked or is locked, and for a box that leaves it or cuts through blocks.
    pub fn lock_box_raw(&self, area: Option<Box3d>, flags: LockFlags) -> Result<LockedBox> {
        self.images.lock_raw(Request { index: self.index, area, flags })
    }

    /// Ends a raw lock.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it has no raw lock.
    #[doc(alias = "UnlockBox")]
    pub fn unlock_box(&self) -> Result<()> {
        self.images.unlock(self.index, false)
    }
}

impl Images {
    pub(super) fn share(&self) -> Result<wgpu::Texture> {
        let texture = self.engine().filter(|_| matches!(self.desc.pool, Pool::Default | Pool::Managed));
        let texture = texture.ok_or_else(|| invalid!("{:?} is not on the GPU", self.desc))?;
        self.sync();
        self.device.gpu().share_texture(texture.id()).map_err(from_engine)
    }
}
