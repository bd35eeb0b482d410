//! Making a device's resources.

use d3d_wgpu::Result;
use d3d_wgpu::d3d8::*;

use super::This;
use crate::com::*;
use crate::d3d8::resource::*;
use crate::d3d9::child::wrap;

/// Declares methods that make an object of a class. Where a format follows `unless_unknown`, that format's refusal
/// comes before the result is cleared, as on Windows.
macro_rules! creators {
    ($($name:ident($($argument:ident: $type:ty),*) -> $class:ty $(, unless_unknown $format:ident)?;)*) => {$(
        pub(super) fn $name(this: &This, $($argument: $type,)* out: Interface) -> Result<()> {
            out.required()?;
            if ![$($format)?].contains(&Format::Unknown) {
                out.cleared()?;
            }
            out.give(wrap::<$class>(this, &this.shared.$name($($argument.into()),*)?))
        }
    )*};
}

creators! {
    create_texture(width: u32, height: u32, levels: u32, usage: Usage, format: Format, pool: Pool)
        -> Texture8, unless_unknown format;
    create_volume_texture(width: u32, height: u32, depth: u32, levels: u32, usage: Usage, format: Format, pool: Pool)
        -> VolumeTexture8, unless_unknown format;
    create_cube_texture(edge: u32, levels: u32, usage: Usage, format: Format, pool: Pool)
        -> CubeTexture8, unless_unknown format;
    create_render_target(width: u32, height: u32, format: Format, samples: MultiSample, lockable: Bool)
        -> Surface8, unless_unknown format;
    create_depth_stencil_surface(width: u32, height: u32, format: Format, samples: MultiSample)
        -> Surface8, unless_unknown format;
    create_image_surface(width: u32, height: u32, format: Format) -> Surface8;
    create_vertex_buffer(length: u32, usage: Usage, fvf: Fvf, pool: Pool) -> VertexBuffer8;
    create_index_buffer(length: u32, usage: Usage, format: Format, pool: Pool) -> IndexBuffer8;
}
