//! Pipeline state, in terms that suit every API. Enums carry the numbers that Direct3D 9 and 10 share.

pub(crate) use d3d_shader_translate::reflection::Stage;
pub(crate) use d3d_shader_translate::variant::{Compare, Cull, Fog};
use num_enum::TryFromPrimitive;
use serde::{Deserialize, Serialize};

use super::{BufferId, TextureView};

pub(crate) const MAX_TARGETS: usize = 8;
pub(crate) const MAX_STREAMS: usize = 32;
pub(crate) const MAX_CONSTANT_BUFFERS: usize = 14;
pub(crate) const MAX_RESOURCES: usize = 128;
pub(crate) const MAX_SAMPLERS: usize = 16;
pub(crate) const MAX_VIEWPORTS: usize = 16;
pub(crate) const MAX_STREAM_OUTPUTS: usize = 4;

/// The comparison with this `D3DCMPFUNC` or `D3D10_COMPARISON_FUNC`.
pub(crate) fn compare_from_number(number: u32) -> Option<Compare> {
    use Compare::{Always, Equal, Greater, GreaterEqual, Less, LessEqual, Never, NotEqual};
    [Never, Less, Equal, LessEqual, Greater, NotEqual, GreaterEqual, Always]
        .get(number.wrapping_sub(1) as usize)
        .copied()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, TryFromPrimitive, Serialize, Deserialize)]
#[repr(u8)]
pub(crate) enum BlendFactor {
    Zero = 1,
    One = 2,
    SourceColor = 3,
    InverseSourceColor = 4,
    SourceAlpha = 5,
    InverseSourceAlpha = 6,
    DestinationAlpha = 7,
    InverseDestinationAlpha = 8,
    DestinationColor = 9,
    InverseDestinationColor = 10,
    SourceAlphaSaturated = 11,
    Constant = 14,
    InverseConstant = 15,
    SecondColor = 16,
    InverseSecondColor = 17,
    SecondAlpha = 18,
    InverseSecondAlpha = 19,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, TryFromPrimitive, Serialize, Deserialize)]
#[repr(u8)]
pub(crate) enum BlendOperation {
    Add = 1,
    Subtract = 2,
    ReverseSubtract = 3,
    Min = 4,
    Max = 5,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct BlendEquation {
    pub source: BlendFactor,
    pub destination: BlendFactor,
    pub operation: BlendOperation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct TargetBlend {
    /// The colour and alpha equations, if blending is on.
    pub equations: Option<[BlendEquation; 2]>,
    /// Bit 0 is red.
    pub write_mask: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Blend {
    pub targets: [TargetBlend; MAX_TARGETS],
    pub alpha_to_coverage: bool,
    pub sample_mask: u32,
}

impl Default for Blend {
    fn default() -> Self {
        let targets = [TargetBlend { equations: None, write_mask: 0xF }; MAX_TARGETS];
        Self { targets, alpha_to_coverage: false, sample_mask: u32::MAX }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, TryFromPrimitive, Serialize, Deserialize)]
#[repr(u8)]
pub(crate) enum StencilOperation {
    Keep = 1,
    Zero = 2,
    Replace = 3,
    IncrementClamp = 4,
    DecrementClamp = 5,
    Invert = 6,
    IncrementWrap = 7,
    DecrementWrap = 8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct StencilFace {
    pub compare: Compare,
    pub fail: StencilOperation,
    pub depth_fail: StencilOperation,
    pub pass: StencilOperation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Stencil {
    pub front: StencilFace,
    pub back: StencilFace,
    pub read_mask: u8,
    pub write_mask: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct DepthStencil {
    /// `None` turns off both the test and the writes.
    pub depth_test: Option<Compare>,
    pub depth_write: bool,
    pub stencil: Option<Stencil>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Fill {
    #[default]
    Solid,
    Wireframe,
    Points,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Raster {
    pub fill: Fill,
    pub cull: Cull,
    /// Which winding `SV_IsFrontFace` and the front stencil state belong to.
    pub front_counter_clockwise: bool,
    /// Clamps depth to the viewport's range in place of clipping.
    pub unclipped_depth: bool,
    /// A bias in steps of the depth format.
    pub bias_steps: i32,
    /// A bias in depth units. The vertex shader adds it.
    pub bias_depth: f32,
    pub bias_slope: f32,
    pub bias_clamp: f32,
}

/// The stages that WebGPU lacks and shaders take over. Their numbers are in the `STATE_SLOT` constant buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Legacy {
    /// Pixel centres are at whole coordinates.
    pub half_pixel: bool,
    pub alpha_test: Option<Compare>,
    pub fog: Fog,
    pub flat_colors: bool,
    /// One bit for each ps_1_1 to ps_1_3 stage that projects its coordinates.
    pub projected: u8,
    /// One bit for each enabled plane.
    pub clip_planes: u8,
    pub points: Points,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Points {
    #[default]
    OnePixel,
    Sized,
    Sprites,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Viewport {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
    pub min_depth: f32,
    pub max_depth: f32,
}

/// Any rectangle; the worker cuts it to the target. Right and bottom are outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub const EVERYTHING: Self = Self { left: 0, top: 0, right: i32::MAX, bottom: i32::MAX };

    pub fn of_size(width: u32, height: u32) -> Self {
        let side = |length| i32::try_from(length).unwrap_or(i32::MAX);
        Self { left: 0, top: 0, right: side(width), bottom: side(height) }
    }

    /// `None` when nothing is in both.
    pub fn intersect(self, other: Self) -> Option<Self> {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right.min(other.right), self.bottom.min(other.bottom));
        (left < right && top < bottom).then_some(Self { left, top, right, bottom })
    }

    pub fn width(self) -> u32 {
        self.right.abs_diff(self.left)
    }

    pub fn height(self) -> u32 {
        self.bottom.abs_diff(self.top)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, TryFromPrimitive)]
#[repr(u8)]
pub(crate) enum Address {
    Wrap = 1,
    Mirror = 2,
    #[default]
    Clamp = 3,
    Border = 4,
    MirrorOnce = 5,
}

/// To sample without mips, bind a view of one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sampler {
    pub address: [Address; 3],
    pub linear_mag: bool,
    pub linear_min: bool,
    pub linear_mip: bool,
    /// 1 for none.
    pub anisotropy: u8,
    /// For comparison instructions. Shadow maps without one compare with less-or-equal.
    pub compare: Option<Compare>,
    pub fetch4: bool,
    pub lod_bias: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub border: [f32; 4],
}

impl Default for Sampler {
    fn default() -> Self {
        Self {
            address: [Address::Clamp; 3],
            linear_mag: true,
            linear_min: true,
            linear_mip: true,
            anisotropy: 1,
            compare: None,
            fetch4: false,
            lod_bias: 0.0,
            min_lod: 0.0,
            max_lod: f32::MAX,
            border: [0.0; 4],
        }
    }
}

/// What draws render to: the first level of each view. Sizes may differ; all share their top-left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Targets {
    pub colors: [Option<TextureView>; MAX_TARGETS],
    pub depth: Option<TextureView>,
}

/// Any offset and stride are fine. Elements past the buffer's end read zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stream {
    pub buffer: BufferId,
    pub offset: u32,
    pub stride: u32,
    /// If not `Step::Vertex`, replaces the step of the stream's elements.
    pub step: Step,
}

/// When a vertex input moves on to its next element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    #[default]
    Vertex,
    /// After this many instances; never, for 0.
    Instances(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum IndexFormat {
    U16,
    U32,
}

impl IndexFormat {
    pub fn size(self) -> u32 {
        match self {
            Self::U16 => 2,
            Self::U32 => 4,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Indices {
    pub buffer: BufferId,
    pub offset: u32,
    pub format: IndexFormat,
    /// Whether an index of all ones cuts a strip. Otherwise it is a vertex.
    pub strip_cuts: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Topology {
    Points,
    Lines,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    LinesAdjacent,
    LineStripAdjacent,
    TrianglesAdjacent,
    TriangleStripAdjacent,
}

impl Topology {
    /// Whether wgpu draws it as it is. Points may need a size.
    pub fn is_native(self) -> bool {
        matches!(self, Self::Lines | Self::LineStrip | Self::Triangles | Self::TriangleStrip)
    }

    pub fn is_strip(self) -> bool {
        matches!(self, Self::LineStrip | Self::TriangleStrip | Self::LineStripAdjacent | Self::TriangleStripAdjacent)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Draw {
    pub topology: Topology,
    pub indexed: bool,
    /// The first vertex or index.
    pub first: u32,
    /// The number of vertices or indices.
    pub count: u32,
    /// Added to each index.
    pub base_vertex: i32,
    /// Added to the element number of inputs that step by instance. `SV_InstanceID` starts at 0 regardless.
    pub first_instance: u32,
    pub instances: u32,
}

impl Draw {
    pub fn vertices(topology: Topology, first: u32, count: u32) -> Self {
        Self { topology, indexed: false, first, count, base_vertex: 0, first_instance: 0, instances: 1 }
    }

    pub fn indexed(topology: Topology, first: u32, count: u32, base_vertex: i32) -> Self {
        Self { indexed: true, base_vertex, ..Self::vertices(topology, first, count) }
    }
}

/// A buffer that stream output writes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StreamTarget {
    pub buffer: BufferId,
    /// Where to write next, in bytes; `None` goes on where the buffer's last stream output ended.
    pub offset: Option<u32>,
}
