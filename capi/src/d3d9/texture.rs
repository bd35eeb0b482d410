//! `IDirect3DTexture9`, `IDirect3DCubeTexture9` and `IDirect3DVolumeTexture9`.

use std::ops::Deref;

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};

use super::child::{RESOURCE, Resource, resource, resources, wrap};
use super::surface::{Surface9, Volume9, wrap_surface};
use super::{INVALID_CALL, invalid};
use crate::com::*;

const BASE_TEXTURE: Guid = Guid::new(0x580ca87e_1d3c_4d54_991d_b7d3e3c298ce);

/// Declares the classes of textures with the methods that Direct3D 8 and 9 share, on the types of the version that is
/// in scope.
macro_rules! texture_classes {
    ($texture:ident, $cube:ident, $volume_texture:ident; levels: $surface:ident, $volume:ident) => {
        #[derive(Default)]
        pub(crate) struct $texture;

        #[derive(Default)]
        pub(crate) struct $cube;

        #[derive(Default)]
        pub(crate) struct $volume_texture;

        resources!($texture: Texture, $cube: CubeTexture, $volume_texture: VolumeTexture);

        /// The texture behind an `IDirect3DBaseTexture8 *` or `IDirect3DBaseTexture9 *`.
        #[inline]
        pub(crate) fn base_texture<'call>(pointer: Ptr) -> Result<Option<&'call BaseTexture>> {
            let found = (pointer.downcast::<$texture>().map(|texture| &**texture.handle()))
                .or_else(|| pointer.downcast::<$cube>().map(|texture| &**texture.handle()))
                .or_else(|| pointer.downcast::<$volume_texture>().map(|texture| &**texture.handle()));
            if found.is_some() || pointer.is_nothing() { Ok(found) } else { Err(invalid("the pointer is not to a texture")) }
        }

        pub(crate) fn wrap_texture(relative: &Object<impl Class>, texture: &BaseTexture) -> Option<Ref> {
            (texture.to_texture().map(|texture| wrap::<$texture>(relative, &texture).erase()))
                .or_else(|| texture.to_cube_texture().map(|texture| wrap::<$cube>(relative, &texture).erase()))
                .or_else(|| texture.to_volume_texture().map(|texture| wrap::<$volume_texture>(relative, &texture).erase()))
        }

        impl $texture {
            fn get_level_desc(this: &Object<Self>, level: u32, desc: Out<SurfaceDesc>) -> Result<()> {
                desc.set(this.handle().get_level_desc(level)?)
            }

            fn get_surface_level(this: &Object<Self>, level: u32, surface: Interface) -> Result<()> {
                surface.cleared()?.give(wrap_surface(this, &this.handle().get_surface_level(level)?))
            }

            fn lock_rect(
                this: &Object<Self>,
                level: u32,
                locked: Out<LockedRect>,
                rect: In<Rect>,
                flags: LockFlags,
            ) -> Result<()> {
                $surface::lock(&this.handle().get_surface_level(level)?, locked, rect, flags)
            }

            fn unlock_rect(this: &Object<Self>, level: u32) -> Result<()> {
                this.handle().unlock_rect(level)
            }

            fn add_dirty_rect(this: &Object<Self>, rect: In<Rect>) -> Result<()> {
                this.handle().add_dirty_rect(rect.optional())
            }
        }

        impl $cube {
            fn get_level_desc(this: &Object<Self>, level: u32, desc: Out<SurfaceDesc>) -> Result<()> {
                desc.set(this.handle().get_level_desc(level)?)
            }

            fn get_cube_map_surface(this: &Object<Self>, face: CubeFace, level: u32, surface: Interface) -> Result<()> {
                surface.cleared()?.give(wrap_surface(this, &this.handle().get_cube_map_surface(face, level)?))
            }

            fn lock_rect(
                this: &Object<Self>,
                face: CubeFace,
                level: u32,
                locked: Out<LockedRect>,
                rect: In<Rect>,
                flags: LockFlags,
            ) -> Result<()> {
                $surface::lock(&this.handle().get_cube_map_surface(face, level)?, locked, rect, flags)
            }

            fn unlock_rect(this: &Object<Self>, face: CubeFace, level: u32) -> Result<()> {
                this.handle().unlock_rect(face, level)
            }

            fn add_dirty_rect(this: &Object<Self>, face: CubeFace, rect: In<Rect>) -> Result<()> {
                this.handle().add_dirty_rect(face, rect.optional())
            }
        }

        impl $volume_texture {
            fn get_level_desc(this: &Object<Self>, level: u32, desc: Out<VolumeDesc>) -> Result<()> {
                desc.set(this.handle().get_level_desc(level)?)
            }

            fn get_volume_level(this: &Object<Self>, level: u32, volume: Interface) -> Result<()> {
                let first = || (Owner::Container(this.as_unknown()), $volume);
                volume.cleared()?.give(Object::wrap(&this.handle().get_volume_level(level)?, first))
            }

            fn lock_box(
                this: &Object<Self>,
                level: u32,
                locked: Out<LockedBox>,
                area: In<Box3d>,
                flags: LockFlags,
            ) -> Result<()> {
                $volume::lock(&this.handle().get_volume_level(level)?, locked, area, flags)
            }

            fn unlock_box(this: &Object<Self>, level: u32) -> Result<()> {
                this.handle().unlock_box(level)
            }

            fn add_dirty_box(this: &Object<Self>, area: In<Box3d>) -> Result<()> {
                this.handle().add_dirty_box(area.optional())
            }
        }
    };
}
pub(crate) use texture_classes;

texture_classes!(Texture9, CubeTexture9, VolumeTexture9; levels: Surface9, Volume9);

/// A class that extends `IDirect3DBaseTexture9`.
trait Base: Resource<Handle: Deref<Target = BaseTexture>> {
    fn set_lod(this: &Object<Self>, lod: u32) -> u32 {
        this.handle().set_lod(lod)
    }

    fn get_lod(this: &Object<Self>) -> u32 {
        this.handle().get_lod()
    }

    fn get_level_count(this: &Object<Self>) -> u32 {
        this.handle().get_level_count()
    }

    fn set_auto_gen_filter_type(this: &Object<Self>, filter: TextureFilter) -> Result<()> {
        this.handle().set_auto_gen_filter_type(filter)
    }

    fn get_auto_gen_filter_type(this: &Object<Self>) -> u32 {
        this.handle().get_auto_gen_filter_type().0
    }

    fn generate_mip_sub_levels(this: &Object<Self>) {
        this.handle().generate_mip_sub_levels();
    }
}

macro_rules! textures {
    ($($class:ty: $handle:ty, $id:literal, [$($method:ident),*];)*) => {$(
        impl Base for $class {}

        impl Class for $class {
            type Handle = $handle;
            const VTABLE: Vtable = vtable![
                resource::<Self>();
                Self::set_lod, Self::get_lod, Self::get_level_count, Self::set_auto_gen_filter_type,
                Self::get_auto_gen_filter_type, Void(Self::generate_mip_sub_levels), $(Self::$method),*
            ];
            const INTERFACES: &[Guid] = &[Guid::new($id), BASE_TEXTURE, RESOURCE];
            const NULL_ERROR: HResult = INVALID_CALL;
        }
    )*};
}

textures! {
    Texture9: Texture, 0x85c31227_3de5_4f00_9b3a_f11ac38c18b5,
        [get_level_desc, get_surface_level, lock_rect, unlock_rect, add_dirty_rect];
    CubeTexture9: CubeTexture, 0xfff32f81_d953_473a_9223_93d652aba93f,
        [get_level_desc, get_cube_map_surface, lock_rect, unlock_rect, add_dirty_rect];
    VolumeTexture9: VolumeTexture, 0x2518526c_e789_4111_a7b9_47ef328d13e6,
        [get_level_desc, get_volume_level, lock_box, unlock_box, add_dirty_box];
}
