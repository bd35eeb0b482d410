//! `IDirect3DVertexBuffer9` and `IDirect3DIndexBuffer9`.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};

use super::INVALID_CALL;
use super::child::{RESOURCE, Resource, resource, resources};
use crate::com::*;

/// Declares the classes of buffers, on the types and the `RESOURCE` of the Direct3D version that is in scope.
macro_rules! buffers {
    ($($class:ident: $handle:ident, $desc:ident, $id:literal;)*) => {$(
        #[derive(Default)]
        pub(crate) struct $class;

        resources!($class: $handle);

        impl Class for $class {
            type Handle = $handle;
            const VTABLE: Vtable = vtable![resource::<Self>(); Self::lock, Self::unlock, Self::get_desc];
            const INTERFACES: &[Guid] = &[Guid::new($id), RESOURCE];
            const NULL_ERROR: HResult = INVALID_CALL;
        }

        impl $class {
            fn lock(this: &Object<Self>, offset: u32, size: u32, data: Out<*mut u8>, flags: LockFlags) -> Result<()> {
                data.required()?.set(this.handle().lock_raw(offset, size, flags)?)
            }

            fn unlock(this: &Object<Self>) -> Result<()> {
                this.handle().unlock()
            }

            fn get_desc(this: &Object<Self>, desc: Out<$desc>) -> Result<()> {
                desc.set(this.handle().get_desc())
            }
        }
    )*};
}
pub(crate) use buffers;

buffers! {
    VertexBuffer9: VertexBuffer, VertexBufferDesc, 0xb64bb1b5_fd70_4df6_bf91_19d0a12455e3;
    IndexBuffer9: IndexBuffer, IndexBufferDesc, 0x7c9dd65e_d3f7_4529_acee_785830acde35;
}
