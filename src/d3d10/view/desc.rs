//! The descriptions of views.

use super::Selection;
use crate::d3d10::Format;

macro_rules! dimensions {
    ($(
        $(#[$doc:meta])*
        $desc:ident as $alias:literal, $(#[$enum_doc:meta])* $name:ident {$(
            $(#[$variant_doc:meta])*
            $variant:ident { $($field:ident: $role:ident),* }
        )*}
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[doc(alias = $alias)]
        pub struct $desc {
            /// A typed member of the resource's family, or `Unknown` for the resource's own format.
            pub format: Format,
            /// What part of the resource it covers.
            pub dimension: $name,
        }

        $(#[$enum_doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {$(
            $(#[$variant_doc])*
            $variant { $(#[doc = dimensions!(@doc $role)] $field: u32),* },
        )*}

        impl Dimension for $name {
            fn selection(self) -> Selection {
                match self {$(
                    Self::$variant { $($field),* } => Selection { $($role: $field,)* ..Selection::first(Shape::$variant) },
                )*}
            }

            fn from_selection(selection: Selection) -> Option<Self> {
                $(if selection.shape == Shape::$variant {
                    return Some(Self::$variant { $($field: selection.$role),* });
                })*
                None
            }
        }
    )*};
    (@doc first_level) => { "The first mip level." };
    (@doc levels) => { "How many levels; `u32::MAX` takes all that remain." };
    (@doc first) => { "The first element, layer or slice." };
    (@doc count) => { "How many; for a texture, `u32::MAX` takes all that remain." };
}

/// The three kinds of view name the same things differently.
pub(super) trait Dimension: Sized {
    fn selection(self) -> Selection;
    fn from_selection(selection: Selection) -> Option<Self>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Buffer,
    Texture1D,
    Texture1DArray,
    Texture2D,
    Texture2DArray,
    Texture2DMs,
    Texture2DMsArray,
    Texture3D,
    TextureCube,
    TextureCubeArray,
}

dimensions! {
    /// Describes a render-target view.
    RenderTargetViewDesc as "D3D10_RENDER_TARGET_VIEW_DESC",
    /// The part of a resource that a render-target view covers.
    RtvDimension {
        /// Elements of a buffer, as one row of pixels.
        Buffer { element_offset: first, element_width: count }
        /// A level of a 1D texture.
        Texture1D { mip_slice: first_level }
        /// A level in layers of a 1D texture.
        Texture1DArray { mip_slice: first_level, first_array_slice: first, array_size: count }
        /// A level of a 2D texture.
        Texture2D { mip_slice: first_level }
        /// A level in layers of a 2D texture, or in faces of a cube map.
        Texture2DArray { mip_slice: first_level, first_array_slice: first, array_size: count }
        /// A multisampled texture.
        Texture2DMs {}
        /// Layers of a multisampled texture.
        Texture2DMsArray { first_array_slice: first, array_size: count }
        /// Slices in a level of a 3D texture.
        Texture3D { mip_slice: first_level, first_w_slice: first, w_size: count }
    }

    /// Describes a depth-stencil view.
    DepthStencilViewDesc as "D3D10_DEPTH_STENCIL_VIEW_DESC",
    /// The part of a texture that a depth-stencil view covers.
    DsvDimension {
        /// A level of a 1D texture.
        Texture1D { mip_slice: first_level }
        /// A level in layers of a 1D texture.
        Texture1DArray { mip_slice: first_level, first_array_slice: first, array_size: count }
        /// A level of a 2D texture.
        Texture2D { mip_slice: first_level }
        /// A level in layers of a 2D texture, or in faces of a cube map.
        Texture2DArray { mip_slice: first_level, first_array_slice: first, array_size: count }
        /// A multisampled texture.
        Texture2DMs {}
        /// Layers of a multisampled texture.
        Texture2DMsArray { first_array_slice: first, array_size: count }
    }

    /// Describes a shader-resource view.
    ShaderResourceViewDesc as "D3D10_SHADER_RESOURCE_VIEW_DESC1",
    /// The part of a resource that a shader-resource view covers.
    SrvDimension {
        /// Elements of a buffer.
        Buffer { element_offset: first, element_width: count }
        /// Levels of a 1D texture.
        Texture1D { most_detailed_mip: first_level, mip_levels: levels }
        /// Levels in layers of a 1D texture.
        Texture1DArray { most_detailed_mip: first_level, mip_levels: levels, first_array_slice: first, array_size: count }
        /// Levels of a 2D texture.
        Texture2D { most_detailed_mip: first_level, mip_levels: levels }
        /// Levels in layers of a 2D texture.
        Texture2DArray { most_detailed_mip: first_level, mip_levels: levels, first_array_slice: first, array_size: count }
        /// A multisampled texture.
        Texture2DMs {}
        /// Layers of a multisampled texture.
        Texture2DMsArray { first_array_slice: first, array_size: count }
        /// Levels of a 3D texture.
        Texture3D { most_detailed_mip: first_level, mip_levels: levels }
        /// Levels of a cube map.
        TextureCube { most_detailed_mip: first_level, mip_levels: levels }
        /// Levels of several cube maps, at feature level 10.1.
        TextureCubeArray { most_detailed_mip: first_level, mip_levels: levels, first_2d_array_face: first, num_cubes: count }
    }
}
