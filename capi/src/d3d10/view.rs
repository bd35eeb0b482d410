//! Views.

use d3d_wgpu::{HResult, Result, d3d10};

use super::child::{child, children, create};
use super::resource::resource_of;
use super::{Device, decode, encode, wrap_resource};
use crate::com::{In, Interface, Object, Out, Ptr};

macro_rules! views {
    ($(
        $module:ident $class:ident: [$($interface:expr),*], $words:literal, [$($get_desc:ident),*], $create:ident, $validate:ident;
    )*) => {$(
        children! {
            $class: [0xc902b03f_60a7_49ba_9936_2a3ab37a7e33, $($interface),*], child; [$module::get_resource, $($module::$get_desc),*]
        }

        mod $module {
            use super::*;

            pub fn get_resource(this: &Object<$class>, resource: Interface) -> Result<()> {
                resource.give(wrap_resource(this.root(), this.handle().get_resource()))
            }

            pub fn get_desc(this: &Object<$class>, desc: Out<[u32; $words]>) {
                desc.set_optional(encode(this.handle().get_desc()));
            }
        }

        pub(super) fn $create(this: &Object<Device>, resource: Ptr, desc: In<[u32; $words]>, out: Interface) -> Result<HResult> {
            out.set_optional(None);
            let (resource, desc) = (resource_of(resource)?, desc.optional().map(decode).transpose()?);
            if out.is_null() {
                return this.shared.$validate(resource, desc.as_ref()).map(|()| HResult::S_FALSE);
            }
            create::<$class>(this, out, |device| device.$create(resource, desc.as_ref()))
        }
    )*};
}

views! {
    render_target RenderTargetView: [0x9b7e4c08_342c_4106_a19f_4f2704f689f0], 5, [get_desc],
    create_render_target_view, validate_render_target_view;

    depth_stencil DepthStencilView: [0x9b7e4c09_342c_4106_a19f_4f2704f689f0], 5, [get_desc],
    create_depth_stencil_view, validate_depth_stencil_view;

    // 10.1's description has the same layout, and one more dimension.
    shader_resource ShaderResourceView:
    [0x9b7e4c07_342c_4106_a19f_4f2704f689f0, 0x9b7e4c87_342c_4106_a19f_4f2704f689f0], 6, [get_desc, get_desc],
    create_shader_resource_view, validate_shader_resource_view;
}
