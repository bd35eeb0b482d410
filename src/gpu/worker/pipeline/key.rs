//! Everything that tells one pipeline from another. It names no object, so it means the same in another run.

use d3d_shader_translate::reflection::Dimension;
use d3d_shader_translate::variant::{Assembly, Fetch, SamplerVariant, TextureVariant};
use serde::{Deserialize, Serialize};

use crate::format::Format;
use crate::gpu::{Blend, Cull, DepthStencil, IndexFormat, Legacy, MAX_TARGETS, Raster, Topology};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct PipelineKey {
    /// The [`Program::hash`](super::Program::hash) of the vertex and the pixel shader.
    pub shaders: [u128; 2],
    pub sampling: [Sampling; 2],
    pub inputs: Inputs,
    pub shape: DrawShape,
    pub targets: TargetFormats,
    pub blend: Blend,
    pub depth_stencil: DepthStencil,
    pub raster: RasterKey,
    pub legacy: Legacy,
}

/// The slots of one stage that need more than the translator's default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Sampling {
    pub textures: Vec<(u8, TextureVariant)>,
    pub samplers: Vec<(u8, SamplerVariant)>,
}

impl Sampling {
    pub fn texture(&self, slot: u8) -> TextureVariant {
        self.textures
            .iter()
            .find(|(known, _)| *known == slot)
            .map_or_else(TextureVariant::default, |(_, variant)| *variant)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Inputs {
    pub registers: Vec<Input>,
    /// For each vertex buffer, its stride and whether it steps by instance.
    pub buffers: Vec<(u32, bool)>,
    /// How many buffers the shader pulls from.
    pub pulled: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Input {
    pub register: u8,
    pub fetch: Fetch,
    /// For an attribute, its vertex buffer and its offset.
    pub buffer: u8,
    pub offset: u32,
}

/// What wgpu is asked to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct DrawShape {
    /// One that WebGPU has.
    pub topology: Topology,
    pub strip_indices: Option<IndexFormat>,
    pub assembly: Assembly,
    pub polygon_lines: bool,
    /// Whether the draw has no instances of its own, and finds its constants by `first_instance`.
    pub per_instance: bool,
    /// Where the vertices are copied anyway, each ends with that number, as an attribute at this location.
    pub tag: Option<u8>,
}

impl Default for DrawShape {
    fn default() -> Self {
        Self {
            topology: Topology::Triangles,
            strip_indices: None,
            assembly: Assembly::Native,
            polygon_lines: false,
            per_instance: false,
            tag: None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct TargetFormats {
    pub colors: [Option<TargetFormat>; MAX_TARGETS],
    /// Its storage.
    pub depth: Option<Format>,
    pub counter: Option<u8>,
    pub samples: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct TargetFormat {
    pub format: Format,
    pub storage: Format,
    pub srgb: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct RasterKey {
    pub cull: Cull,
    pub front_counter_clockwise: bool,
    pub unclipped_depth: bool,
    pub biases_vertices: bool,
    pub biases_pixels: bool,
    pub bias_steps: i32,
    /// The bits of the slope factor and the clamp.
    pub bias_slope: [u32; 2],
}

impl From<&Raster> for RasterKey {
    fn from(raster: &Raster) -> Self {
        // A vertex's bias stops at the near and far planes, which tilts its triangle by up to the bias. That is too
        // little to see for the usual ones, which must keep the early depth test.
        let is_large = raster.bias_depth.abs() > 1.0 / 64.0;
        Self {
            cull: raster.cull,
            front_counter_clockwise: raster.front_counter_clockwise,
            unclipped_depth: raster.unclipped_depth,
            biases_vertices: raster.bias_depth != 0.0 && !is_large,
            biases_pixels: is_large,
            bias_steps: raster.bias_steps,
            bias_slope: [raster.bias_slope, raster.bias_clamp]
                .map(|value| if value.is_finite() { value.to_bits() } else { 0 }),
        }
    }
}

pub(crate) fn view_dimension(dimension: Dimension) -> wgpu::TextureViewDimension {
    match dimension {
        Dimension::D1Array | Dimension::D2Array => wgpu::TextureViewDimension::D2Array,
        Dimension::D3 => wgpu::TextureViewDimension::D3,
        Dimension::Cube => wgpu::TextureViewDimension::Cube,
        Dimension::CubeArray => wgpu::TextureViewDimension::CubeArray,
        _ => wgpu::TextureViewDimension::D2,
    }
}
