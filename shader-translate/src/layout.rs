//! Where a translated shader binds its constants and resources.
//!
//! | Group | Holds |
//! |---|---|
//! | 0 | Constants, as [`ConstantLayout`](crate::variant::ConstantLayout) says |
//! | 1 | The textures, typed buffers and samplers of a vertex or geometry shader |
//! | 2 | Those of a pixel shader |
//! | 3 | The buffers of a [geometry shader](crate::geometry), and those that the engine pulls vertices from |
//!
//! With direct constants, each constant buffer is an array of 16-byte registers at [`direct_binding`]: its slot for
//! a vertex shader, 16 more for a pixel shader, 32 more for a geometry shader. [`Layout::uniforms`] gives the sizes.
//! A variant that needs numbers of the engine's, such as the viewport's size, has its block at slot 15.
//!
//! | [Binding](resource_binding) in group 1 or 2 | Holds |
//! |---|---|
//! | slot | A texture; or a typed buffer, by default of four 32-bit numbers an element |
//! | 128 + slot | A depth texture, for comparisons |
//! | 256 + slot | A sampler |
//! | 272 + slot | A nearest sampler |
//! | 288 + slot | A comparison sampler |
//! | 304 + slot | A comparison sampler that keeps to its least level of detail |
//!
//! A vertex input or a colour output is at the location of its register. With direct constants, varyings have
//! default locations, so that shaders that were translated separately fit together:
//!
//! | Location | Up to shader model 3 |
//! |---|---|
//! | 0 to 7 | `TEXCOORD0` to `TEXCOORD7` |
//! | 8, 9 | `COLOR0`, `COLOR1` |
//! | 10, 11, 12, 13 | `FOG`, `NORMAL`, `TANGENT`, `BINORMAL` |
//! | 14, 15 | `TEXCOORD8`, `TEXCOORD9` |
//! | The lowest free ones | Other semantics, in alphabetical order |
//!
//! In shader model 4 the location is the register. Translate the vertex shader for the pixel shader's
//! [`Linkage`](crate::Linkage) where that is not enough: for other semantics, for a varying that is read but not
//! written, for floats that are not interpolated plainly, and for packed constants, which pack the varyings too.

use crate::reflection::{Dimension, Scalar, Stage};

/// The bind group of the constants.
pub const CONSTANT_GROUP: u32 = 0;
/// The bind group of a vertex or geometry shader's resources.
pub const VERTEX_GROUP: u32 = 1;
/// The bind group of a pixel shader's resources.
pub const PIXEL_GROUP: u32 = 2;
/// The bind group of pulled vertex buffers.
pub const PULL_GROUP: u32 = 3;

/// With packed constants, the binding of the vertex or geometry stage's uniform block.
pub const VERTEX_BLOCK_BINDING: u32 = 0;
/// With packed constants, the binding of the pixel stage's uniform block.
pub const PIXEL_BLOCK_BINDING: u32 = 1;
/// With packed constants, the binding of the heap: `array<vec4<u32>>` in read-only storage.
pub const HEAP_BINDING: u32 = 2;
/// With direct constants, the slot of the stage's block.
pub const DIRECT_BLOCK_SLOT: u32 = 15;
/// With direct constants, the binding of the heap, which only an assembly needs.
#[doc(hidden)]
pub const DIRECT_HEAP_BINDING: u32 = 48;

/// With direct constants, the binding of a stage's constant buffer.
pub const fn direct_binding(stage: Stage, slot: u32) -> u32 {
    slot.saturating_add(match stage {
        Stage::Vertex => 0,
        Stage::Pixel => 16,
        Stage::Geometry => 32,
    })
}

/// The binding of a texture, typed buffer or sampler in its stage's group.
pub const fn resource_binding(slot: u8, kind: ResourceKind) -> u32 {
    slot as u32
        + match kind {
            ResourceKind::Texture(..) | ResourceKind::Buffer => 0,
            ResourceKind::DepthTexture(_) => 128,
            ResourceKind::Sampler => 256,
            ResourceKind::NearestSampler => 272,
            ResourceKind::ComparisonSampler => 288,
            ResourceKind::FirstLevelSampler => 304,
        }
}

/// What one translation binds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Layout {
    /// The registers of the stage's block, in rising order, 16 bytes each.
    pub block: Vec<Constant>,
    /// With direct constants, the constant buffers, by rising slot.
    pub uniforms: Vec<Uniform>,
    /// Whether the shader reads the heap.
    pub heap: bool,
    /// Whether a pixel shader takes its block from the vertex shader and not from a uniform buffer.
    #[doc(hidden)]
    #[cfg_attr(feature = "serde", serde(skip))]
    pub forwarded: bool,
    /// The textures, typed buffers and samplers in the stage's group, by rising binding.
    pub resources: Vec<Resource>,
}

/// A constant buffer that has a binding of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Uniform {
    /// The `@binding`.
    pub binding: u32,
    /// The buffer's slot.
    pub slot: u8,
    /// How many registers, from register 0, must be bound.
    pub registers: u32,
}

/// One register of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Constant {
    /// A register of a constant buffer; zero past the buffer's end.
    Register {
        /// The buffer's slot.
        slot: u8,
        /// The register.
        index: u16,
    },
    /// For an indexed constant buffer, as `u32`: its first register in the heap, and its number of registers.
    Extent(u8),
    /// Floats: 1 / viewport width, 1 / viewport height, the constant depth bias in clip-space units, 0.
    Viewport,
    /// Floats: the viewport's least and greatest depth, and the constant depth bias.
    DepthRange,
    /// As `u32`: what to subtract from `vertex_index` for `SV_VertexID`, the heap register where the
    /// engine's assembly list starts, and the targets' sample count.
    Draw,
    /// For a [relay](crate::Shader::relay), as `u32`: the layer that is drawn, the targets' number of layers, and the
    /// viewport that is drawn.
    Route,
    /// For the pulled input in this register, as `u32`: the byte offset of element 0, the stride, the buffer's size
    /// in bytes, and the instances per element (0: one element a vertex). Offsets wrap; an element that ends past
    /// the size reads as if its bytes were zero.
    Input(u8),
    /// Floats, for the sampler in this slot: LOD bias, least LOD, greatest LOD.
    Lod(u8),
    /// Floats: the border colour of the sampler in this slot.
    Border(u8),
    /// For the resource in this slot, as `u32`: a typed buffer's first element and number of elements; a texture's
    /// 0 and number of layers.
    View(u8),
    /// As `u32`: the layers of the layered textures in this slot, which is a multiple of 4, and the next three.
    #[doc(hidden)]
    Layers(u8),
    /// Floats: the scale and then the offset that take x and y from normalised coordinates to pixels.
    #[doc(hidden)]
    ViewportTransform,
    /// Floats, for a [placing relay](crate::Shader::placing_relay): the scale and then the offset that take x and y from
    /// this viewport to the one that is drawn with.
    #[doc(hidden)]
    ViewportPlacement(u8),
    /// Floats, there too: the least x and y that this viewport shows after that, and then the greatest.
    #[doc(hidden)]
    ViewportBounds(u8),
}

/// One binding of a stage's resource group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Resource {
    /// The `@binding`.
    pub binding: u32,
    /// Direct3D's texture or sampler slot.
    pub slot: u8,
    /// What is bound.
    pub kind: ResourceKind,
}

/// The type of a binding. One slot can appear with several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum ResourceKind {
    /// A texture of this shape and sample type.
    Texture(Dimension, Scalar),
    /// A depth texture, for comparisons.
    DepthTexture(Dimension),
    /// A typed buffer.
    Buffer,
    /// A sampler with Direct3D's filters.
    Sampler,
    /// A sampler with every filter set to nearest, for textures that the adapter cannot filter.
    NearestSampler,
    /// A comparison sampler.
    ComparisonSampler,
    /// A comparison sampler whose greatest level of detail is its least. Only
    /// [`first_level_samplers`](crate::variant::PixelVariant::first_level_samplers) asks for one.
    FirstLevelSampler,
}
