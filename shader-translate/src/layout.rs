//! Where a translated shader binds its constants and resources.
//!
//! | Group | Holds |
//! |---|---|
//! | 0 | Constants, as [`ConstantLayout`](crate::variant::ConstantLayout) says |
//! | 1 | The textures, typed buffers and samplers of a vertex or geometry shader |
//! | 2 | Those of a pixel shader |
//! | 3 | The vertex buffers that a shader [pulls](crate::variant::Fetch::Pulled) from, as `array<u32>` |

use crate::reflection::{Dimension, Scalar};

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

/// What one translation binds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Layout {
    /// The registers of the stage's block, in order, 16 bytes each.
    pub block: Vec<Constant>,
    /// Whether a pixel shader takes its block from the vertex shader and not from a uniform buffer.
    pub forwarded: bool,
    /// The textures, typed buffers and samplers in the stage's group, by rising binding.
    pub resources: Vec<Resource>,
}

/// One register of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Floats: the viewport's least and greatest depth.
    DepthRange,
    /// As `u32`: what to subtract from `vertex_index` for `SV_VertexID`, the heap register where the
    /// [assembly](crate::variant::Assembly) list starts, and the targets' sample count.
    Draw,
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
}
