//! What a normalised key asks of its two shaders.

use d3d_shader_translate::reflection::{Scalar, SystemValue};
use d3d_shader_translate::variant::{Assembly, ConstantLayout, DualSource, Fetch, Output};
use d3d_shader_translate::{Linkage, Variant};
use wgpu::Features;

use super::coverage::{Coverage, coverage, masked_samples};
use super::describe::{is_native_wireframe, storage};
use super::{Program, StageSampling};
use crate::format::Number;
use crate::gpu::key::{BiasSize, Counting, InputElement, Inputs, MOST_PULLED_BUFFERS, PipelineKey};
use crate::gpu::worker::bound::{PIXEL, VERTEX};
use crate::gpu::{Adapter, Compare, Topology};

impl StageSampling {
    /// The part of a variant that every stage has.
    pub fn variant(&self, adapter: &Adapter, unbounded_constants: bool) -> Variant {
        let mut variant = Variant::default();
        variant.constants = ConstantLayout::Packed;
        variant.ieee_multiply = adapter.options().ieee_multiply;
        variant.bounded_constants = !unbounded_constants;
        variant.fast_math = adapter.capabilities().quirks.fast_math;
        variant.textures.clone_from(&self.textures);
        variant.samplers.clone_from(&self.samplers);
        variant
    }
}

/// How many buffers the vertex shader pulls from.
pub(super) fn pulled_buffers(inputs: &Inputs) -> u32 {
    match inputs.feeds.len() {
        _ if !inputs.pulled => 0,
        count @ ..=MOST_PULLED_BUFFERS => count as u32,
        _ => 1,
    }
}

/// How each input register is fed, and how many buffers are pulled from.
pub(crate) fn fetches(inputs: &Inputs) -> (Vec<(u8, Fetch)>, u32) {
    let fetch = |element: Option<InputElement>| match element {
        None => Fetch::Missing,
        Some(element) if !inputs.pulled => Fetch::Attribute(element.format),
        Some(element) if inputs.feeds.len() > MOST_PULLED_BUFFERS => Fetch::Pulled(element.format, 0),
        Some(element) => Fetch::Pulled(element.format, element.feed),
    };
    (inputs.registers.iter().map(|(register, element)| (*register, fetch(*element))).collect(), pulled_buffers(inputs))
}

pub(super) fn vertex(adapter: &Adapter, key: &PipelineKey, sampling: &StageSampling, linkage: &Linkage) -> Variant {
    let mut variant = sampling.variant(adapter, key.unbounded_constants[VERTEX]);
    variant.vertex.inputs = fetches(&key.inputs).0;
    variant.vertex.linkage = Some(linkage.clone());
    variant.vertex.half_pixel = key.legacy.half_pixel;
    variant.vertex.depth_bias = key.raster.bias == BiasSize::Small;
    variant.vertex.clip_planes = key.legacy.clip_planes;
    variant.vertex.assembly = if is_native_wireframe(key) { Assembly::Native } else { key.shape.assembly };
    variant
}

pub(super) fn pixel(
    adapter: &Adapter,
    key: &PipelineKey,
    [vertex, pixel]: [&Program; 2],
    sampling: &StageSampling,
    dual_source: DualSource,
) -> Variant {
    let capabilities = adapter.capabilities();
    let mut variant = sampling.variant(adapter, key.unbounded_constants[PIXEL]);
    let (state, model) = (&mut variant.pixel, pixel.reflection().model);
    state.targets =
        std::array::from_fn(|slot| match key.targets.colors[slot].filter(|_| pixel.colors & 1 << slot != 0) {
            None => Output::Unused,
            Some((format, _)) => match (format.number(), storage(format, capabilities).number()) {
                (Number::Unorm, Number::Float) => Output::Unorm,
                (Number::Snorm, Number::Float) => Output::Snorm,
                _ if model.0 < 4 && format.scalar() == Scalar::Float => Output::Declared,
                _ => Output::As(format.scalar()),
            },
        });
    state.dual_source = dual_source;
    state.alpha_test = key.legacy.alpha_test.filter(|test| *test != Compare::Always);
    if state.alpha_test.is_some() {
        // Hardware compares at least eight bits, also where the target keeps fewer.
        let first = key.targets.colors[0].and_then(|(format, _)| format.field(0));
        state.alpha_bits = first.map_or(8, |field| if field.kind == Number::Unorm { field.bits.max(8) } else { 0 });
    }
    state.fog = key.legacy.fog;
    state.flat_colors = key.legacy.flat_colors;
    state.projected = if model < (1, 4) { key.legacy.projected } else { 0 };
    if !capabilities.has(Features::CLIP_DISTANCES) {
        state.clip_distances =
            key.legacy.clip_planes.count_ones() as u8 + vertex.output_components(SystemValue::ClipDistance);
    }
    state.cull_distances = vertex.output_components(SystemValue::CullDistance);
    state.clamp_depth = key.raster.unclipped_depth && !capabilities.has(Features::DEPTH_CLIP_CONTROL);
    state.depth_bias = key.raster.bias == BiasSize::Large;
    state.drop_depth = key.targets.depth.is_none()
        && (state.clamp_depth || state.depth_bias || pixel.output_components(SystemValue::Depth) > 0);
    state.first_level_samplers = capabilities.quirks.compares_at_any_level;
    if let Counting::Target(slot) = key.targets.counting {
        (state.counter, state.counter_channel) = (Some(slot), true);
    }
    let draws_lines = matches!(key.shape.topology, Topology::Lines | Topology::LineStrip) || is_native_wireframe(key);
    state.thin_lines = draws_lines && key.targets.samples <= 1 && capabilities.quirks.rectangular_lines;
    state.masked_samples = masked_samples(key, capabilities);
    if coverage(key, pixel, capabilities) == Coverage::Shader {
        state.coverage_samples = key.targets.samples.max(1) as u8;
    }
    state.primitive_index = pixel.reads_primitive_id && capabilities.has(Features::PRIMITIVE_INDEX) && !vertex.is_relay;
    variant
}
