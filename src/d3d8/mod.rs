//! Direct3D 8, as an adapter over [Direct3D 9](crate::d3d9), whose conventions it follows.
//!
//! ```
//! use d3d_wgpu::d3d8::*;
//!
//! # fn main() -> d3d_wgpu::Result<()> {
//! let direct3d = Direct3D::new()?;
//! let mut present = PresentParameters { back_buffer_width: 64, back_buffer_height: 64, ..Default::default() };
//! let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
//! let mut device = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut present)?;
//!
//! device.set_vertex_shader(Fvf::XYZRHW)?;
//! let triangle = [[-1.0_f32, -1.0, 0.0, 1.0], [200.0, -1.0, 0.0, 1.0], [-1.0, 200.0, 0.0, 1.0]];
//! device.draw_primitive_up(PrimitiveType::TriangleList, 1, &triangle, 16)?;
//!
//! let copy = device.create_image_surface(64, 64, Format::X8R8G8B8)?;
//! device.copy_rects(&device.get_render_target()?, &[], &copy, &[])?;
//! assert_eq!(copy.lock_rect(None, LockFlags::READONLY)?[..3], [0xFF; 3]);
//! # Ok(())
//! # }
//! ```
//!
//! - Numbers and structures that are the same in both versions are the same types. A number that only Direct3D 9 has,
//!   such as [`Format::R32F`], is refused.
//! - Shaders and state blocks are numbers, as in C, and live until they are deleted.
//! - `as_ref` gives the Direct3D 9 object under [`Direct3D`] or a [`Device`], for queries and the like.

/// Declares methods that are those of the Direct3D 9 object in a field. A name in front is the method's in C.
macro_rules! forward {
    ($field:tt: $owner:ident;) => {};
    ($field:tt: $owner:ident; $($alias:literal)? fn $name:ident(&mut self $(, $argument:ident: $kind:ty)*)
        $(-> $result:ty)?; $($rest:tt)*) => {
        #[doc = forward!(@doc $owner $name)]
        $(#[doc(alias = $alias)])?
        #[inline]
        pub fn $name(&mut self $(, $argument: $kind)*) $(-> $result)? {
            self.$field.$name($($argument),*)
        }
        forward!($field: $owner; $($rest)*);
    };
    ($field:tt: $owner:ident; $($alias:literal)? fn $name:ident(&self $(, $argument:ident: $kind:ty)*)
        $(-> $result:ty)?; $($rest:tt)*) => {
        #[doc = forward!(@doc $owner $name)]
        $(#[doc(alias = $alias)])?
        #[inline]
        pub fn $name(&self $(, $argument: $kind)*) $(-> $result)? {
            self.$field.$name($($argument),*)
        }
        forward!($field: $owner; $($rest)*);
    };
    ($field:tt: $owner:ident; async fn $name:ident(&self $(, $argument:ident: $kind:ty)*) -> $result:ty;
        $($rest:tt)*) => {
        #[doc = forward!(@doc $owner $name)]
        pub async fn $name(&self $(, $argument: $kind)*) -> $result {
            self.$field.$name($($argument),*).await
        }
        forward!($field: $owner; $($rest)*);
    };
    (@doc $owner:ident $name:ident) => {
        concat!("As [in Direct3D 9](crate::d3d9::", stringify!($owner), "::", stringify!($name), ").")
    };
}

mod caps;
mod declaration;
mod device;
mod direct3d;
mod handles;
mod later;
mod resource;
mod shader;
mod states;
mod swap_chain;
mod vocabulary;
pub mod vsd;

pub use caps::{Caps, Caps2, RasterCaps};
pub use device::{Device, DeviceHandle, StreamSource};
pub use direct3d::Direct3D;
pub use handles::{PixelShader, StateBlock, VertexShader};
pub use resource::{
    BaseTexture, Container, CubeTexture, IndexBuffer, Surface, SurfaceDesc, Texture, VertexBuffer, Volume, VolumeDesc,
    VolumeTexture,
};
pub use shader::{validate_pixel_shader, validate_vertex_shader};
pub use states::{RenderState, StageState};
pub use swap_chain::{PresentParameters, SwapChain, SwapEffect};

#[doc(no_inline)]
pub use crate::d3d9::{
    AdapterIdentifier, AddressCaps, Blend, BlendOp, Box3d, BufferLock, Caps3, ClearFlags, ClipStatus, CmpFunc,
    ColorWrite, CreateFlags, CreationParameters, CubeFace, Cull, Cursor, DeclType, DevCaps, DeviceType, DisplayMode,
    FillMode, FilterCaps, FogMode, Format, Fvf, GammaRamp, ImageLock, IndexBufferDesc, Light, LightType, LineCaps,
    LockFlags, LockedBox, LockedRect, Material, MaterialSource, Matrix, MultiSample, Palette, Pool, PresentFlags,
    PresentInterval, PrimitiveMiscCaps, PrimitiveType, ProcessVerticesFlags, RasterStatus, Rect, ResourceType,
    ShadeCaps, ShadeMode, StateBlockType, StateValue, StencilOp, TexCoordIndex, TextureAddress, TextureArg,
    TextureCaps, TextureFilter, TextureOp, TextureTransform, Transform, Usage, VertexBlend, VertexBufferDesc,
    VertexProcessingCaps, Viewport, ZBuffer,
};
