//! What a pipeline's key asks of its two shaders.

use d3d_shader_translate::reflection::{Scalar, SystemValue};
use d3d_shader_translate::variant::{ConstantLayout, DualSource, Output, TextureVariant};
use d3d_shader_translate::{Linkage, Variant};
use wgpu::Features;

use super::coverage::Coverage;
use super::key::{PipelineKey, Sampling, TargetFormat};
use super::{Factory, Program};
use crate::format::{Format, Number};
use crate::gpu::worker::bound::{PIXEL, VERTEX};
use crate::gpu::{Compare, Fog, MAX_TARGETS};

impl Factory {
    /// The part of a variant that every stage has.
    pub fn base_variant(&self, sampling: &Sampling, per_instance: bool) -> Variant {
        let mut variant = Variant::default();
        variant.constants = if per_instance { ConstantLayout::PerInstance } else { ConstantLayout::Packed };
        variant.ieee_multiply = self.adapter.options().ieee_multiply;
        variant.fast_math = self.adapter.capabilities().quirks.fast_math;
        variant.textures.clone_from(&sampling.textures);
        variant.samplers.clone_from(&sampling.samplers);
        variant
    }

    /// A pixel shader's variants for plain textures and targets. A vertex shader's depend on its partner.
    pub(super) fn translate_likely_variants(&self, pixel: &Program) {
        let mut key = PipelineKey::default();
        let format = Format::Rgba8Unorm;
        key.targets.colors = [Some(TargetFormat { format, storage: format, srgb: false }); MAX_TARGETS];
        key.targets.depth = Some(Format::D24S8);
        let mut plain = TextureVariant::default();
        plain.normalized = true;
        let legacy_slots = pixel.reflection().textures.iter().filter(|_| pixel.reflection().model.0 < 4);
        key.sampling[PIXEL].textures = legacy_slots.map(|declared| (declared.slot, plain)).collect();
        for per_instance in [true, false] {
            key.shape.per_instance = per_instance;
            // The draw that needs a variant reports why it fails.
            let _ = self.module(pixel, self.pixel_variant(&key, [pixel, pixel], DualSource::Off));
        }
    }

    pub(super) fn vertex_variant(&self, key: &PipelineKey, linkage: &Linkage) -> Variant {
        let mut variant = self.base_variant(&key.sampling[VERTEX], key.shape.per_instance);
        variant.vertex.inputs = key.inputs.registers.iter().map(|input| (input.register, input.fetch)).collect();
        variant.vertex.linkage = Some(linkage.clone());
        variant.vertex.half_pixel = key.legacy.half_pixel;
        variant.vertex.depth_bias = key.raster.biases_vertices;
        variant.vertex.clip_planes = key.legacy.clip_planes;
        variant.vertex.assembly = key.shape.assembly;
        variant.vertex.block_attribute = key.shape.tag;
        variant
    }

    pub(super) fn pixel_variant(
        &self,
        key: &PipelineKey,
        [vertex, pixel]: [&Program; 2],
        dual_source: DualSource,
    ) -> Variant {
        let capabilities = self.adapter.capabilities();
        let mut variant = self.base_variant(&key.sampling[PIXEL], key.shape.per_instance);
        let (state, model) = (&mut variant.pixel, pixel.reflection().model);
        state.targets =
            std::array::from_fn(|slot| match key.targets.colors[slot].filter(|_| pixel.colors & 1 << slot != 0) {
                None => Output::Unused,
                Some(target) => match (target.format.number(), target.storage.number()) {
                    (Number::Unorm, Number::Float) => Output::Unorm,
                    (Number::Snorm, Number::Float) => Output::Snorm,
                    _ if model.0 < 4 && target.format.scalar() == Scalar::Float => Output::Declared,
                    _ => Output::As(target.format.scalar()),
                },
            });
        state.dual_source = dual_source;
        state.alpha_test = key.legacy.alpha_test.filter(|test| *test != Compare::Always);
        if state.alpha_test.is_some() {
            // Hardware compares at least eight bits, also where the target keeps fewer.
            let first = key.targets.colors[0].and_then(|target| target.format.field(0));
            state.alpha_bits = first.map_or(8, |field| if field.kind == Number::Unorm { field.bits.max(8) } else { 0 });
        }
        state.fog = if model.0 < 3 { key.legacy.fog } else { Fog::Off };
        state.flat_colors = key.legacy.flat_colors;
        state.projected = if model < (1, 4) { key.legacy.projected } else { 0 };
        if !capabilities.has(Features::CLIP_DISTANCES) {
            state.clip_distances =
                key.legacy.clip_planes.count_ones() as u8 + vertex.output_components(SystemValue::ClipDistance);
        }
        state.cull_distances = vertex.output_components(SystemValue::CullDistance);
        state.clamp_depth = key.raster.unclipped_depth && !capabilities.has(Features::DEPTH_CLIP_CONTROL);
        state.depth_bias = key.raster.biases_pixels;
        state.drop_depth = key.targets.depth.is_none()
            && (state.clamp_depth || state.depth_bias || pixel.output_components(SystemValue::Depth) > 0);
        state.first_level_samplers = capabilities.quirks.compares_at_any_level;
        state.counter = key.targets.counter;
        state.masked_samples = self.masked_samples(key);
        if self.coverage(key, pixel) == Coverage::Shader {
            state.coverage_samples = key.targets.samples.max(1) as u8;
        }
        state.primitive_index =
            pixel.reads_primitive_id && capabilities.has(Features::PRIMITIVE_INDEX) && !vertex.is_relay;
        variant
    }
}
