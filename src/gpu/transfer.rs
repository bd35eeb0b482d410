//! The arguments of the commands that are not draws.

use std::sync::Arc;

use super::{BufferId, Rect, TextureView, Viewport};
use crate::format::Format;

/// A box in one level. The third coordinate counts layers or slices. It must lie inside the level, and start on a
/// block; it may end inside a block only at the level's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    pub(super) fn piece(self, offset: [u32; 3], size: [u32; 3]) -> Self {
        Self { level: self.level, origin: std::array::from_fn(|axis| self.origin[axis] + offset[axis]), size }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ClearValue {
    /// Linear, if the view is sRGB. Integer targets take the number, rounded towards zero.
    Color([f32; 4]),
    DepthStencil(Option<f32>, Option<u8>),
}

/// A copy that converts and stretches, between the first images of two views. A multisampled source is resolved,
/// and a multisampled destination gets all its samples written. Depth goes only to depth, unfiltered, from sample 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blit {
    pub source: TextureView,
    pub source_rect: Rect,
    pub destination: TextureView,
    pub destination_rect: Rect,
    pub linear: bool,
}

/// For each 8-bit value, the red, green and blue that are shown, 0 to 65535.
pub(crate) type GammaRamp = [[u16; 256]; 3];

/// One frame for a window.
#[derive(Clone)]
pub(crate) struct Frame {
    pub window: crate::Window,
    /// Shown as it is stored, whatever `srgb` says. It may be multisampled.
    pub source: TextureView,
    /// `None` is all of the source.
    pub source_rect: Option<Rect>,
    /// `None` is all of the window. The rest keeps what it showed.
    pub destination_rect: Option<Rect>,
    /// The vertical blanks to show it for; 0 does not wait.
    pub interval: u32,
    pub gamma: Option<Arc<GammaRamp>>,
}

/// How `write_vertices` stores a vertex shader's outputs in a buffer.
#[derive(Clone, Debug)]
pub(crate) struct VertexOutput {
    pub buffer: BufferId,
    /// Of the first vertex, and from one to the next. Both are multiples of 4.
    pub offset: u32,
    pub stride: u32,
    pub elements: Vec<OutputElement>,
    /// For elements that go to screen space.
    pub viewport: Viewport,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OutputElement {
    /// A multiple of 4, from the start of the vertex.
    pub offset: u32,
    /// Its bytes are the first `size` of such a texel.
    pub format: Format,
    pub size: u32,
    /// The output register, and the lanes of it that become x, y, z and w in turn.
    pub register: u32,
    pub mask: u8,
    /// Whether it is a position that is divided by w and put in the viewport.
    pub to_screen: bool,
    /// The register whose x replaces w.
    pub w_from: Option<u32>,
}

/// Something that is counted over a stretch of commands. Stretches may overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counter {
    /// One `u64`: the samples that passed every test.
    Samples,
    /// One `u64`, which is zero exactly when no sample passed. It costs less than the count.
    AnySamples,
    /// Six `u64`: the primitives that stream output wrote, and those that it would have written given room; the geometry
    /// shader's invocations and primitives; the vertices and primitives of `draw_auto`.
    StreamOutput,
}

/// A count that has begun. End it exactly once, even if the result is not wanted.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Count(pub(super) u64);
