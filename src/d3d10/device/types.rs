//! The plain values that a device's methods take.

use crate::d3d10::macros::{flags, numbered};
use crate::d3d10::{Buffer, Format};
use crate::gpu::Topology;

numbered! {
    /// Which version of Direct3D 10 a device follows. Every adapter has both.
    #[derive(PartialOrd, Ord)]
    #[non_exhaustive]
    enum FeatureLevel as "D3D10_FEATURE_LEVEL1" {
        /// Direct3D 10.
        #[doc(alias = "D3D10_FEATURE_LEVEL_10_0")]
        Level10_0 = 0xA000,
        /// Direct3D 10.1: shader model 4.1, cube arrays, independent blending and 32 vertex buffers.
        #[doc(alias = "D3D10_FEATURE_LEVEL_10_1")]
        Level10_1 = 0xA100,
    }

    /// How vertices make primitives.
    #[derive(Default)]
    enum PrimitiveTopology as "D3D10_PRIMITIVE_TOPOLOGY" {
        /// Nothing can be drawn.
        #[default]
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_UNDEFINED")]
        Undefined = 0,
        /// One vertex each.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_POINTLIST")]
        PointList = 1,
        /// Two vertices each.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_LINELIST")]
        LineList = 2,
        /// Each vertex after the first makes a line.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_LINESTRIP")]
        LineStrip = 3,
        /// Three vertices each.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_TRIANGLELIST")]
        TriangleList = 4,
        /// Each vertex after the second makes a triangle.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP")]
        TriangleStrip = 5,
        /// Four vertices each, of which the outer two are neighbours.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_LINELIST_ADJ")]
        LineListAdj = 10,
        /// A line strip with a neighbour at each end.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_LINESTRIP_ADJ")]
        LineStripAdj = 11,
        /// Six vertices each, of which every second is a neighbour.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_TRIANGLELIST_ADJ")]
        TriangleListAdj = 12,
        /// A triangle strip in which every second vertex is a neighbour.
        #[doc(alias = "D3D10_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP_ADJ")]
        TriangleStripAdj = 13,
    }
}

impl FeatureLevel {
    pub(in crate::d3d10) fn vertex_slots(self) -> usize {
        if self >= Self::Level10_1 { 32 } else { 16 }
    }
}

impl PrimitiveTopology {
    #[inline]
    pub(super) fn engine(self) -> Option<Topology> {
        Some(match self {
            Self::Undefined => return None,
            Self::PointList => Topology::Points,
            Self::LineList => Topology::Lines,
            Self::LineStrip => Topology::LineStrip,
            Self::TriangleList => Topology::Triangles,
            Self::TriangleStrip => Topology::TriangleStrip,
            Self::LineListAdj => Topology::LinesAdjacent,
            Self::LineStripAdj => Topology::LineStripAdjacent,
            Self::TriangleListAdj => Topology::TrianglesAdjacent,
            Self::TriangleStripAdj => Topology::TriangleStripAdjacent,
        })
    }

    pub(super) fn is_strip(self) -> bool {
        matches!(self, Self::LineStrip | Self::TriangleStrip | Self::LineStripAdj | Self::TriangleStripAdj)
    }

    pub(super) fn primitives(self, vertices: u32) -> u32 {
        let (shared, step) = match self {
            Self::Undefined | Self::PointList => (0, 1),
            Self::LineList => (0, 2),
            Self::LineStrip => (1, 1),
            Self::TriangleList => (0, 3),
            Self::TriangleStrip => (2, 1),
            Self::LineListAdj => (0, 4),
            Self::LineStripAdj => (3, 1),
            Self::TriangleListAdj => (0, 6),
            Self::TriangleStripAdj => (4, 2),
        };
        vertices.saturating_sub(shared) / step
    }
}

flags! {
    /// What a clear of a depth-stencil view reaches.
    struct ClearFlags as "D3D10_CLEAR_FLAG" {
        /// Depth.
        #[doc(alias = "D3D10_CLEAR_DEPTH")]
        const DEPTH = 1;
        /// Stencil.
        #[doc(alias = "D3D10_CLEAR_STENCIL")]
        const STENCIL = 2;
    }
}

/// The pixels and depths that clip space maps to.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "D3D10_VIEWPORT")]
#[repr(C)]
pub struct Viewport {
    /// The left edge.
    pub top_left_x: i32,
    /// The top edge.
    pub top_left_y: i32,
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// The depth of the near plane, 0 to 1.
    pub min_depth: f32,
    /// The depth of the far plane, 0 to 1.
    pub max_depth: f32,
}

impl Viewport {
    /// All of a target of this size, with depths from 0 to 1.
    pub const fn of_size(width: u32, height: u32) -> Self {
        Self { top_left_x: 0, top_left_y: 0, width, height, min_depth: 0.0, max_depth: 1.0 }
    }
}

/// A rectangle of pixels. Right and bottom are outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "D3D10_RECT")]
#[repr(C)]
pub struct Rect {
    /// The first column.
    pub left: i32,
    /// The first row.
    pub top: i32,
    /// Past the last column.
    pub right: i32,
    /// Past the last row.
    pub bottom: i32,
}

impl Rect {
    /// The rectangle with these edges.
    pub const fn new(left: i32, top: i32, right: i32, bottom: i32) -> Self {
        Self { left, top, right, bottom }
    }
}

/// What a vertex-buffer slot holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VertexBufferBinding {
    /// The buffer, if there is one.
    pub buffer: Option<Buffer>,
    /// The bytes from one vertex to the next.
    pub stride: u32,
    /// Where the first vertex starts.
    pub offset: u32,
}

/// What the index-buffer slot holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexBufferBinding {
    /// The buffer, if there is one.
    pub buffer: Option<Buffer>,
    /// `R16Uint` or `R32Uint`.
    pub format: Format,
    /// Where the first index starts.
    pub offset: u32,
}

impl Default for IndexBufferBinding {
    fn default() -> Self {
        Self { buffer: None, format: Format::Unknown, offset: 0 }
    }
}
