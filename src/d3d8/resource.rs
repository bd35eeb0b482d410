//! Textures, surfaces, volumes and buffers: Direct3D 9's, with Direct3D 8's descriptions and rules for locks.

use std::ops::Deref;

use bytemuck::Pod;

use super::*;
use crate::d3d9::error::require;
use crate::d3d9::resource::Kind;
use crate::d3d9::types::plain_structs;
use crate::{Result, UserData, d3d9};

plain_structs! {
    /// `D3DSURFACE_DESC`: describes a surface.
    #[derive(Eq)]
    pub struct SurfaceDesc {
        /// Its format.
        pub format: Format,
        /// [`ResourceType::Surface`].
        pub resource_type: ResourceType,
        /// Its usage.
        pub usage: Usage,
        /// Its pool.
        pub pool: Pool,
        /// The bytes that a lock of all of it spans.
        pub size: u32,
        /// Its samples.
        pub multi_sample_type: MultiSample,
        /// In pixels.
        pub width: u32,
        /// In pixels.
        pub height: u32,
    }

    /// `D3DVOLUME_DESC`: describes a level of a 3D texture.
    #[derive(Eq)]
    pub struct VolumeDesc {
        /// Its format.
        pub format: Format,
        /// [`ResourceType::Volume`].
        pub resource_type: ResourceType,
        /// Its usage.
        pub usage: Usage,
        /// Its pool.
        pub pool: Pool,
        /// The bytes that a lock of all of it spans.
        pub size: u32,
        /// In texels.
        pub width: u32,
        /// In texels.
        pub height: u32,
        /// In slices.
        pub depth: u32,
    }
}

/// Rows start at multiples of 4 bytes.
fn byte_size(format: Format, [width, height, depth]: [u32; 3]) -> u32 {
    let pitch = format.row_bytes(width).unwrap_or(0).next_multiple_of(4);
    let rows = u64::from(format.rows(height).unwrap_or(0)) * u64::from(depth);
    pitch.saturating_mul(rows).try_into().unwrap_or(u32::MAX)
}

macro_rules! objects {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(super) d3d9::$name);

        impl $name {
            forward! {
                0: $name;
                "SetPrivateData" fn user_data(&self) -> &UserData;
                fn set_label(&self, label: &str);
                fn label(&self) -> Option<String>;
            }

            /// The device that made it.
            #[doc(alias = "GetDevice")]
            pub fn get_device(&self) -> DeviceHandle {
                DeviceHandle(self.0.get_device().clone())
            }
        }
    )*};
}

objects! {
    /// A 2D image: a target, a depth buffer, an image surface, or a level of a texture, which it keeps alive.
    #[doc(alias = "IDirect3DSurface8")]
    Surface;
    /// A level of a volume texture, which it keeps alive.
    #[doc(alias = "IDirect3DVolume8")]
    Volume;
    /// What the three kinds of texture share, and dereference to.
    #[doc(alias = "IDirect3DBaseTexture8")]
    BaseTexture;
    /// Vertices.
    #[doc(alias = "IDirect3DVertexBuffer8")]
    VertexBuffer;
    /// Indices of 16 or 32 bits.
    #[doc(alias = "IDirect3DIndexBuffer8")]
    IndexBuffer;
}

/// What a surface is part of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Container {
    /// It stands alone, or is a back buffer.
    Device,
    /// It is a level of this texture.
    Texture(Texture),
    /// It is a level of a face of this texture.
    CubeTexture(CubeTexture),
}

impl Surface {
    forward! {
        0: Surface;
        "LockRect" fn lock_rect(&self, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock>;
        async fn lock_rect_async(&self, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock>;
        "UnlockRect" fn unlock_rect(&self) -> Result<()>;
        fn wgpu_texture(&self) -> Result<wgpu::Texture>;
    }

    /// As [in Direct3D 9](d3d9::Surface::read_to_vec).
    ///
    /// # Errors
    /// Those that it has there.
    pub fn read_to_vec<T: Pod>(&self) -> Result<Vec<T>> {
        self.0.read_to_vec()
    }

    /// [`read_to_vec`](Self::read_to_vec), without blocking.
    ///
    /// # Errors
    /// Those of `read_to_vec`.
    pub async fn read_to_vec_async<T: Pod>(&self) -> Result<Vec<T>> {
        self.0.read_to_vec_async().await
    }

    /// Locks as C does, until [`unlock_rect`](Self::unlock_rect). Only for a level of a 2D texture outside the default
    /// pool is the rectangle not checked.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it cannot be locked or is locked, and for a rectangle that leaves it or cuts through
    /// blocks. `D3DERR_WASSTILLDRAWING` in place of a wait that `flags` forbid.
    pub fn lock_rect_raw(&self, rect: Option<Rect>, flags: LockFlags) -> Result<LockedRect> {
        let is_texture = self.0.images.desc.kind == Kind::Texture;
        require!(is_texture || self.0.area(rect).is_ok(), "{rect:?} is not inside {:?}", self.get_desc());
        self.0.lock_rect_raw(rect, flags)
    }

    /// Its size, format and usage.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> SurfaceDesc {
        let d3d9::SurfaceDesc { format, resource_type, usage, pool, multi_sample_type, width, height, .. } =
            self.0.get_desc();
        // An image surface of a format that no device can use is a scratch surface underneath.
        let pool = if self.0.images.desc.kind == Kind::Plain { Pool::SystemMem } else { pool };
        let size = byte_size(format, [width, height, 1]);
        SurfaceDesc { format, resource_type, usage, pool, size, multi_sample_type, width, height }
    }

    /// What it is part of.
    #[doc(alias = "GetContainer")]
    pub fn get_container(&self) -> Container {
        match self.0.get_container() {
            d3d9::Container::Texture(texture) => Container::Texture(Texture::new(texture)),
            d3d9::Container::CubeTexture(texture) => Container::CubeTexture(CubeTexture::new(texture)),
            _ => Container::Device,
        }
    }
}

impl Volume {
    forward! {
        0: Volume;
        "LockBox" fn lock_box(&self, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock>;
        async fn lock_box_async(&self, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock>;
        fn lock_box_raw(&self, area: Option<Box3d>, flags: LockFlags) -> Result<LockedBox>;
        "UnlockBox" fn unlock_box(&self) -> Result<()>;
    }

    /// Its size, format and usage.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> VolumeDesc {
        let d3d9::VolumeDesc { format, resource_type, usage, pool, width, height, depth } = self.0.get_desc();
        let size = byte_size(format, [width, height, depth]);
        VolumeDesc { format, resource_type, usage, pool, size, width, height, depth }
    }

    /// Its texture.
    #[doc(alias = "GetContainer")]
    pub fn get_container(&self) -> VolumeTexture {
        VolumeTexture::new(self.0.get_container())
    }
}

macro_rules! resources {
    ($($name:ident),*) => {$(
        impl $name {
            forward! {
                0: $name;
                "GetType" fn get_type(&self) -> ResourceType;
                "PreLoad" fn pre_load(&self);
                "SetPriority" fn set_priority(&self, priority: u32) -> u32;
                "GetPriority" fn get_priority(&self) -> u32;
            }
        }
    )*};
}

resources!(BaseTexture, VertexBuffer, IndexBuffer);

macro_rules! buffers {
    ($($name:ident: $desc:ident),*) => {$(
        impl $name {
            forward! {
                0: $name;
                "Lock" fn lock(&self, offset: u32, size: u32, flags: LockFlags) -> Result<BufferLock>;
                fn lock_raw(&self, offset: u32, size: u32, flags: LockFlags) -> Result<*mut u8>;
                "Unlock" fn unlock(&self) -> Result<()>;
                "GetDesc" fn get_desc(&self) -> $desc;
            }
        }
    )*};
}

buffers!(VertexBuffer: VertexBufferDesc, IndexBuffer: IndexBufferDesc);

impl BaseTexture {
    forward! {
        0: BaseTexture;
        "GetLevelCount" fn get_level_count(&self) -> u32;
        "SetLOD" fn set_lod(&self, lod: u32) -> u32;
        "GetLOD" fn get_lod(&self) -> u32;
        fn wgpu_texture(&self) -> Result<wgpu::Texture>;
    }
}

macro_rules! textures {
    ($($(#[$doc:meta])* $name:ident, $downcast:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name {
            later: d3d9::$name,
            base: BaseTexture,
        }

        impl $name {
            pub(super) fn new(later: d3d9::$name) -> Self {
                Self { base: BaseTexture(later.clone().into()), later }
            }
        }

        impl Deref for $name {
            type Target = BaseTexture;

            fn deref(&self) -> &BaseTexture {
                &self.base
            }
        }

        impl From<$name> for BaseTexture {
            fn from(texture: $name) -> Self {
                texture.base
            }
        }

        impl BaseTexture {
            #[doc = forward!(@doc BaseTexture $downcast)]
            pub fn $downcast(&self) -> Option<$name> {
                self.0.$downcast().map($name::new)
            }
        }
    )*};
}

textures! {
    /// A 2D texture.
    #[doc(alias = "IDirect3DTexture8")]
    Texture, to_texture;
    /// A cube map.
    #[doc(alias = "IDirect3DCubeTexture8")]
    CubeTexture, to_cube_texture;
    /// A 3D texture.
    #[doc(alias = "IDirect3DVolumeTexture8")]
    VolumeTexture, to_volume_texture;
}

impl Texture {
    forward! {
        later: Texture;
        "LockRect" fn lock_rect(&self, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock>;
        async fn lock_rect_async(&self, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<ImageLock>;
        fn lock_rect_raw(&self, level: u32, rect: Option<Rect>, flags: LockFlags) -> Result<LockedRect>;
        "UnlockRect" fn unlock_rect(&self, level: u32) -> Result<()>;
        "AddDirtyRect" fn add_dirty_rect(&self, rect: Option<Rect>) -> Result<()>;
    }

    /// One level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetSurfaceLevel")]
    pub fn get_surface_level(&self, level: u32) -> Result<Surface> {
        self.later.get_surface_level(level).map(Surface)
    }

    /// [`Surface::get_desc`] of a level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetLevelDesc")]
    pub fn get_level_desc(&self, level: u32) -> Result<SurfaceDesc> {
        Ok(self.get_surface_level(level)?.get_desc())
    }
}

impl CubeTexture {
    forward! {
        later: CubeTexture;
        "LockRect" fn lock_rect(
            &self, face: CubeFace, level: u32, rect: Option<Rect>, flags: LockFlags
        ) -> Result<ImageLock>;
        async fn lock_rect_async(
            &self, face: CubeFace, level: u32, rect: Option<Rect>, flags: LockFlags
        ) -> Result<ImageLock>;
        "UnlockRect" fn unlock_rect(&self, face: CubeFace, level: u32) -> Result<()>;
        "AddDirtyRect" fn add_dirty_rect(&self, face: CubeFace, rect: Option<Rect>) -> Result<()>;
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
        self.get_cube_map_surface(face, level)?.lock_rect_raw(rect, flags)
    }

    /// One level of one face.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such face or level.
    #[doc(alias = "GetCubeMapSurface")]
    pub fn get_cube_map_surface(&self, face: CubeFace, level: u32) -> Result<Surface> {
        self.later.get_cube_map_surface(face, level).map(Surface)
    }

    /// [`Surface::get_desc`] of a level of any face.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetLevelDesc")]
    pub fn get_level_desc(&self, level: u32) -> Result<SurfaceDesc> {
        Ok(self.get_cube_map_surface(CubeFace::PositiveX, level)?.get_desc())
    }
}

impl VolumeTexture {
    forward! {
        later: VolumeTexture;
        "LockBox" fn lock_box(&self, level: u32, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock>;
        async fn lock_box_async(&self, level: u32, area: Option<Box3d>, flags: LockFlags) -> Result<ImageLock>;
        fn lock_box_raw(&self, level: u32, area: Option<Box3d>, flags: LockFlags) -> Result<LockedBox>;
        "UnlockBox" fn unlock_box(&self, level: u32) -> Result<()>;
        "AddDirtyBox" fn add_dirty_box(&self, area: Option<Box3d>) -> Result<()>;
    }

    /// One level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetVolumeLevel")]
    pub fn get_volume_level(&self, level: u32) -> Result<Volume> {
        self.later.get_volume_level(level).map(Volume)
    }

    /// [`Volume::get_desc`] of a level.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such level.
    #[doc(alias = "GetLevelDesc")]
    pub fn get_level_desc(&self, level: u32) -> Result<VolumeDesc> {
        Ok(self.get_volume_level(level)?.get_desc())
    }
}
