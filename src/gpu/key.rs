//! What a draw asks of its pipeline, in Direct3D's terms.
//!
//! A key names no object and nothing that depends on the adapter, so it means the same in any run on any machine. It
//! is what [saved lists](super::saved) store: a change to these types, or to those in them, needs a new format there.

use std::hash::{Hash, Hasher};

use d3d_shader_translate::ElementFormat;
use d3d_shader_translate::reflection::{Dimension, Scalar};
use d3d_shader_translate::variant::Assembly;
use serde::{Deserialize, Serialize};

use super::{Aspect, Blend, Compare, Cull, DepthStencil, IndexFormat, Legacy, MAX_TARGETS, Raster, Topology};
use crate::format::{Format, Number};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct PipelineKey {
    /// The hashes of the vertex and the pixel shader's sources.
    pub shaders: [u128; 2],
    pub sampling: [Sampling; 2],
    /// Whether each stage reads a `c#` that is NaN or huge.
    pub unbounded_constants: [bool; 2],
    pub inputs: Inputs,
    pub shape: DrawShape,
    pub targets: TargetFormats,
    pub blend: Blend,
    pub depth_stencil: DepthStencil,
    pub raster: RasterKey,
    pub legacy: Legacy,
}

impl PipelineKey {
    /// A hash of all of it.
    pub fn fingerprint(&self) -> u64 {
        xxhash_rust::xxh3::xxh3_64(&postcard::to_vec(self).unwrap_or_default())
    }
}

/// Every change of shader looks a key up, so this takes only what tells most keys apart.
impl Hash for PipelineKey {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.shaders, &self.blend.targets[0], self.depth_stencil, self.targets.colors[0]).hash(state);
        (self.raster.cull, self.legacy.alpha_test, self.shape.topology).hash(state);
    }
}

/// The slots of one stage that hold anything but a [plain](ImageKind::plain) texture or sampler.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Sampling {
    pub textures: Vec<(u8, TextureKind)>,
    pub samplers: Vec<(u8, SamplerKind)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum TextureKind {
    Unbound,
    Buffer(ElementFormat),
    Image(ImageKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct ImageKind {
    /// The view's.
    pub format: Format,
    pub dimension: Dimension,
    pub aspect: Aspect,
    pub srgb: bool,
    /// Whether the texture holds depth, and whether it can be drawn to. Both decide how it is stored.
    pub depth: bool,
    pub renderable: bool,
    /// Whether it reads as zeros.
    pub blank: bool,
}

impl ImageKind {
    /// Stands for every colour texture that all adapters filter and decode from sRGB.
    pub fn plain(dimension: Dimension) -> Self {
        let (format, aspect) = (Format::Rgba8Unorm, Aspect::Main);
        Self { format, dimension, aspect, srgb: false, depth: false, renderable: false, blank: false }
    }

    /// Without what no adapter tells apart.
    pub fn simplified(self) -> Self {
        let is_plain = self.format.has_srgb() && self.format.info().swizzle == crate::format::RGBA && !self.depth;
        if is_plain { Self { blank: self.blank, ..Self::plain(self.dimension) } } else { self }
    }

    pub fn is_always_filterable(self) -> bool {
        let filters = |format: &Format| match format.field(0) {
            _ if format.scalar() != Scalar::Float => false,
            Some(field) => field.bits < 16 || (field.bits, field.kind) == (16, Number::Float),
            None => true,
        };
        !self.depth && filters(&self.format) && self.format.info().fallbacks.iter().all(filters)
    }
}

/// The part of a sampler that can change a shader's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct SamplerKind {
    /// The axes with these modes; bit 0 is u.
    pub border: u8,
    pub mirror_once: u8,
    pub border_color: BorderColor,
    pub bias: bool,
    pub fetch4: bool,
    /// Whether magnification, minification and the choice of level are linear.
    pub linear: [bool; 3],
    pub compare: Option<Compare>,
}

/// Native backends have three border colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum BorderColor {
    #[default]
    Other,
    TransparentBlack,
    OpaqueBlack,
    White,
}

impl From<[f32; 4]> for BorderColor {
    fn from(color: [f32; 4]) -> Self {
        match color {
            [0.0, 0.0, 0.0, 0.0] => Self::TransparentBlack,
            [0.0, 0.0, 0.0, 1.0] => Self::OpaqueBlack,
            [1.0, 1.0, 1.0, 1.0] => Self::White,
            _ => Self::Other,
        }
    }
}

/// With more feeds than this, a pulling shader finds them all in one buffer: a stage has only eight.
pub(super) const MOST_PULLED_BUFFERS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Inputs {
    /// Each register, with its element unless it has none.
    pub registers: Vec<(u8, Option<InputElement>)>,
    /// For each feed, which is the elements of one stream that step together: its stride, and whether it steps by
    /// instance.
    pub feeds: Vec<(u32, bool)>,
    /// Whether the shader has to read the buffers itself, since attributes cannot.
    pub pulled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct InputElement {
    pub feed: u8,
    pub offset: u32,
    pub format: ElementFormat,
}

/// The primitives of a draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct DrawShape {
    /// One that WebGPU has. Wireframes are triangles here, however the adapter draws them.
    pub topology: Topology,
    /// Of a strip.
    pub index_format: IndexFormat,
    pub assembly: Assembly,
}

impl Default for DrawShape {
    fn default() -> Self {
        Self { topology: Topology::Triangles, index_format: IndexFormat::U16, assembly: Assembly::Native }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct TargetFormats {
    /// Each with whether it encodes sRGB.
    pub colors: [Option<(Format, bool)>; MAX_TARGETS],
    pub depth: Option<Format>,
    pub samples: u32,
    pub counting: Counting,
}

/// How a pass counts samples where the backend's queries do not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Counting {
    #[default]
    Off,
    /// By blending into one more target, in this slot.
    Target(u8),
    /// By a pixel shader that tests depth itself and adds with atomics, for draws that write nothing.
    Shader,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct RasterKey {
    pub cull: Cull,
    pub front_counter_clockwise: bool,
    pub unclipped_depth: bool,
    pub bias: BiasSize,
    pub bias_steps: i32,
    /// The bits of the slope factor and the clamp.
    pub bias_slope: [u32; 2],
}

/// The size of a bias in depth units, which decides the stage that adds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum BiasSize {
    #[default]
    Zero,
    /// A vertex's bias stops at the near and far planes, which tilts its triangle by up to the bias. That is too little
    /// to see for the usual ones, which must keep the early depth test.
    Small,
    Large,
}

impl From<&Raster> for RasterKey {
    fn from(raster: &Raster) -> Self {
        Self {
            cull: raster.cull,
            front_counter_clockwise: raster.front_counter_clockwise,
            unclipped_depth: raster.unclipped_depth,
            bias: match raster.bias_depth.abs() {
                0.0 => BiasSize::Zero,
                ..=0.015_625 => BiasSize::Small,
                _ => BiasSize::Large,
            },
            bias_steps: raster.bias_steps,
            bias_slope: [raster.bias_slope, raster.bias_clamp]
                .map(|value| if value.is_finite() { value.to_bits() } else { 0 }),
        }
    }
}
