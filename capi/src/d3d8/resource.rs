//! Textures, surfaces, volumes and buffers.

use d3d_wgpu::d3d8::*;
use d3d_wgpu::{HResult, Result};

use crate::com::*;
use crate::d3d9::buffer::buffers;
use crate::d3d9::child::{Resource, resource, resources, with_private_data, wrap};
use crate::d3d9::surface::levels;
use crate::d3d9::texture::texture_classes;
use crate::d3d9::{INVALID_CALL, invalid};

const RESOURCE: Guid = Guid::new(0x1b36bb7b_09b7_410a_b445_7d1430d7b33f);
const BASE_TEXTURE: Guid = Guid::new(0xb4211cfa_51b9_4a9f_ab78_db99b2bb678e);

buffers! {
    VertexBuffer8: VertexBuffer, VertexBufferDesc, 0x8aeeeac7_05f9_44d4_b591_000b0df1cb95;
    IndexBuffer8: IndexBuffer, IndexBufferDesc, 0x0e689c9a_053d_44a0_9d92_db0e3d750f86;
}

texture_classes!(Texture8, CubeTexture8, VolumeTexture8; levels: Surface8, Volume8);
levels!(Surface8 of Texture8, CubeTexture8; Volume8: 0xbd7349f5_14f1_42e4_9c79_972380db40c0);

macro_rules! textures {
    ($($class:ty: $handle:ty, $id:literal, [$($method:ident),*];)*) => {$(
        impl Class for $class {
            type Handle = $handle;
            const VTABLE: Vtable = vtable![
                resource::<Self>();
                |this: &Object<Self>, lod: u32| this.handle().set_lod(lod),
                |this: &Object<Self>| this.handle().get_lod(),
                |this: &Object<Self>| this.handle().get_level_count(),
                Self::get_level_desc, $(Self::$method),*
            ];
            const INTERFACES: &[Guid] = &[Guid::new($id), BASE_TEXTURE, RESOURCE];
            const NULL_ERROR: HResult = INVALID_CALL;
        }
    )*};
}

textures! {
    Texture8: Texture, 0xe4cdd575_2866_4f01_b12e_7eece1ec9358,
        [get_surface_level, lock_rect, unlock_rect, add_dirty_rect];
    CubeTexture8: CubeTexture, 0x3ee5b968_2aca_4c34_8bb5_7e0c3d19b750,
        [get_cube_map_surface, lock_rect, unlock_rect, add_dirty_rect];
    VolumeTexture8: VolumeTexture, 0x4b8aaafa_140f_42ba_9131_597eafaa2ead,
        [get_volume_level, lock_box, unlock_box, add_dirty_box];
}

/// Unlike Direct3D 9's, it is no resource.
#[derive(Default)]
pub(crate) struct Surface8;

impl Class for Surface8 {
    type Handle = Surface;
    const VTABLE: Vtable =
        vtable![with_private_data::<Self>(); Self::get_container, Self::get_desc, Self::lock_rect, Self::unlock_rect];
    const INTERFACES: &[Guid] = &[Guid::new(0xb96eebca_b326_4ea5_882f_2ff5bae021dd)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Surface8 {
    fn get_container(this: &Object<Self>, interface: In<Guid>, out: Interface) -> Result<()> {
        out.cleared()?.give(this.parent().query(interface.get()?)?)
    }

    fn get_desc(this: &Object<Self>, desc: Out<SurfaceDesc>) -> Result<()> {
        desc.set(this.handle().get_desc())
    }

    fn lock_rect(this: &Object<Self>, locked: Out<LockedRect>, rect: In<Rect>, flags: LockFlags) -> Result<()> {
        Self::lock(this.handle(), locked, rect, flags)
    }

    /// A refused lock leaves a null pointer, but for a level of a 2D texture.
    fn lock(surface: &Surface, locked: Out<LockedRect>, rect: In<Rect>, flags: LockFlags) -> Result<()> {
        locked.required()?.set(surface.lock_rect_raw(rect.optional(), flags).inspect_err(|_| {
            if !matches!(surface.get_container(), Container::Texture(_)) {
                locked.set_optional(LockedRect { pitch: 0, bits: std::ptr::null_mut() });
            }
        })?)
    }

    fn unlock_rect(this: &Object<Self>) -> Result<()> {
        this.handle().unlock_rect()
    }
}
