//! `IDirect3DSurface9` and `IDirect3DVolume9`.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};
use parking_lot::Mutex;

use super::child::{RESOURCE, Resource, resource, with_private_data, wrap};
use super::swap_chain::SwapChain9;
use super::texture::{CubeTexture9, Texture9};
use super::{INVALID_CALL, invalid};
use crate::com::*;
use crate::platform::{Bitmap, DeviceContext};

#[derive(Default)]
pub(crate) struct Surface9 {
    context: Mutex<Option<DeviceContext>>,
}

impl Class for Surface9 {
    type Handle = Surface;
    const VTABLE: Vtable = vtable![
        resource::<Self>();
        Self::get_container, Self::get_desc, Self::lock_rect, Self::unlock_rect, Self::get_dc, Self::release_dc,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x0cfbaf3a_9ff6_429a_99b3_a2796af8b89b), RESOURCE];
    const NULL_ERROR: HResult = INVALID_CALL;
}

/// Only whole managed textures and buffers have a priority or can be loaded ahead.
impl Resource for Surface9 {
    const TYPE: ResourceType = ResourceType::Surface;

    fn set_priority(_: &Object<Self>, _: u32) -> u32 {
        0
    }

    fn get_priority(_: &Object<Self>) -> u32 {
        0
    }

    fn pre_load(_: &Object<Self>) {}
}

impl Surface9 {
    fn get_container(this: &Object<Self>, interface: In<Guid>, out: Interface) -> Result<()> {
        let out = out.cleared()?;
        let container = match this.handle().get_container() {
            Container::SwapChain(chain) => wrap::<SwapChain9>(this, &chain).erase(),
            _ => this.parent().new_ref(),
        };
        out.give(container.as_unknown().query(interface.get()?)?)
    }

    fn get_desc(this: &Object<Self>, desc: Out<SurfaceDesc>) -> Result<()> {
        desc.set(this.handle().get_desc())
    }

    fn lock_rect(this: &Object<Self>, locked: Out<LockedRect>, rect: In<Rect>, flags: LockFlags) -> Result<()> {
        Self::lock(this.handle(), locked, rect, flags)
    }

    pub fn lock(surface: &Surface, locked: Out<LockedRect>, rect: In<Rect>, flags: LockFlags) -> Result<()> {
        locked.required()?.set(crate::platform::tried(surface, surface.lock_rect_raw(rect.optional(), flags))?)
    }

    fn unlock_rect(this: &Object<Self>) -> Result<()> {
        this.handle().unlock_rect()
    }

    fn get_dc(this: &Object<Self>, out: Out<usize>) -> Result<()> {
        let (out, surface) = (out.required()?, this.handle());
        let (LockedRect { pitch, bits }, SurfaceDesc { width, height, format, .. }) =
            (surface.get_dc_raw()?, surface.get_desc());
        // SAFETY: the memory lasts as long as the surface, which holds this object.
        let context =
            unsafe { DeviceContext::new(Bitmap { bits, width, height, pitch: pitch as u32, format: format.0 }) };
        let Some(context) = context else {
            surface.release_dc()?;
            return Err(invalid(format!("GDI has no context for {format:?}")));
        };
        out.set(this.context.lock().insert(context).handle())
    }

    fn release_dc(this: &Object<Self>, handle: usize) -> Result<()> {
        let context = this.context.lock().take_if(|context| context.handle() == handle);
        context.ok_or_else(|| invalid(format!("{handle:#x} is not this surface's context")))?;
        this.handle().release_dc()
    }
}

/// Declares `wrap_surface` and the class of volumes, on the types of the Direct3D version that is in scope.
macro_rules! levels {
    ($surface:ident of $texture:ident, $cube:ident; $volume:ident: $volume_id:literal) => {
        /// A level shares its texture's count. A back buffer has its own.
        pub(crate) fn wrap_surface(relative: &Object<impl Class>, surface: &Surface) -> Ref<$surface> {
            // The texture's reference lasts until the level has taken its own.
            let mut texture = None;
            Object::wrap(surface, || {
                texture = wrap_texture_of(relative, &surface.get_container());
                let owner =
                    texture.as_ref().map_or(Owner::Device(relative.root()), |found| Owner::Container(found.as_unknown()));
                (owner, $surface::default())
            })
        }

        fn wrap_texture_of(relative: &Object<impl Class>, container: &Container) -> Option<Ref> {
            match container {
                Container::Texture(texture) => Some(wrap::<$texture>(relative, texture).erase()),
                Container::CubeTexture(texture) => Some(wrap::<$cube>(relative, texture).erase()),
                _ => None,
            }
        }

        pub(crate) struct $volume;

        impl Class for $volume {
            type Handle = Volume;
            const VTABLE: Vtable =
                vtable![with_private_data::<Self>(); Self::get_container, Self::get_desc, Self::lock_box, Self::unlock_box];
            const INTERFACES: &[Guid] = &[Guid::new($volume_id)];
            const NULL_ERROR: HResult = INVALID_CALL;
        }

        impl $volume {
            fn get_container(this: &Object<Self>, interface: In<Guid>, out: Interface) -> Result<()> {
                out.cleared()?.give(this.parent().query(interface.get()?)?)
            }

            fn get_desc(this: &Object<Self>, desc: Out<VolumeDesc>) -> Result<()> {
                desc.set(this.handle().get_desc())
            }

            fn lock_box(this: &Object<Self>, locked: Out<LockedBox>, area: In<Box3d>, flags: LockFlags) -> Result<()> {
                Self::lock(this.handle(), locked, area, flags)
            }

            /// Unlike a surface's, a volume's refused lock leaves a null pointer.
            pub fn lock(volume: &Volume, locked: Out<LockedBox>, area: In<Box3d>, flags: LockFlags) -> Result<()> {
                locked.set(LockedBox { row_pitch: 0, slice_pitch: 0, bits: std::ptr::null_mut() })?;
                locked.set($crate::platform::tried(volume, volume.lock_box_raw(area.optional(), flags))?)
            }

            fn unlock_box(this: &Object<Self>) -> Result<()> {
                this.handle().unlock_box()
            }
        }
    };
}
pub(crate) use levels;

levels!(Surface9 of Texture9, CubeTexture9; Volume9: 0x24f416e6_1f67_4aa7_b88e_d33f6f3128a1);
