//! Builds the wgpu pipelines for a key.

use std::sync::{Arc, OnceLock};

use d3d_shader_translate::layout::{HEAP_BINDING, PIXEL_BLOCK_BINDING, Resource, ResourceKind, VERTEX_BLOCK_BINDING};
use d3d_shader_translate::variant::{DualSource, Fetch};
use wgpu::{BufferBindingType, ShaderStages};

use super::coverage::Coverage;
use super::key::{PipelineKey, TargetFormat};
use super::{Factory, Module, Pipeline, Program, blend, fixed_state};
use crate::gpu::worker::Skip;
use crate::gpu::worker::bound::{PIXEL, VERTEX};
use crate::gpu::worker::context::{COUNTER_FORMAT, RenderPipelines, buffer_entry, split_targets};
use crate::gpu::{BlendEquation, MAX_TARGETS};

const STORAGE: BufferBindingType = BufferBindingType::Storage { read_only: true };

/// wgpu's OpenGL backend has this many for both stages together, though it reports them for each.
const GL_TEXTURE_SLOTS: usize = 16;

type ColorTargets = [Option<wgpu::ColorTargetState>; MAX_TARGETS];

impl Factory {
    pub(super) fn build(&self, key: &PipelineKey, programs: [&Program; 2]) -> Result<Pipeline, Skip> {
        let capabilities = self.adapter.capabilities();
        let first = key.blend.targets[0].equations;
        let blendable = key.targets.colors[0].is_some_and(|target| {
            capabilities.flags(target.storage).contains(wgpu::TextureFormatFeatureFlags::BLENDABLE)
        });
        let (prelude, (dual_source, first)) = match first.filter(|_| blend::uses_second_source(first) && blendable) {
            None => (None, (DualSource::Off, first)),
            Some(equations) if capabilities.has(wgpu::Features::DUAL_SOURCE_BLENDING) => {
                (None, (DualSource::Native, Some(equations)))
            }
            Some(equations) => {
                let (prelude, (output, equations)) = blend::in_two_draws(equations);
                (prelude, (output, Some(equations)))
            }
        };
        let pixel = self.module(programs[PIXEL], self.pixel_variant(key, programs, dual_source))?;
        let vertex = self.module(programs[VERTEX], self.vertex_variant(key, &pixel.linkage))?;

        let is_texture = |it: &&Resource| matches!(it.kind, ResourceKind::Texture(..) | ResourceKind::DepthTexture(_));
        let textures = vertex.layout.resources.iter().chain(&pixel.layout.resources).filter(is_texture).count();
        if capabilities.backend == wgpu::Backend::Gl && textures > GL_TEXTURE_SLOTS {
            return Err(Skip::dropped(format!(
                "its shaders read {textures} textures, and OpenGL has {GL_TEXTURE_SLOTS}"
            )));
        }

        let uniform = [
            !key.shape.per_instance && !vertex.layout.block.is_empty(),
            !pixel.layout.forwarded && !pixel.layout.block.is_empty(),
        ];
        let mut heap = ShaderStages::NONE;
        heap.set(ShaderStages::VERTEX, vertex.layout.heap);
        heap.set(ShaderStages::FRAGMENT, pixel.layout.heap);
        let constants = [
            uniform[VERTEX]
                .then(|| buffer_entry(VERTEX_BLOCK_BINDING, ShaderStages::VERTEX, BufferBindingType::Uniform)),
            uniform[PIXEL]
                .then(|| buffer_entry(PIXEL_BLOCK_BINDING, ShaderStages::FRAGMENT, BufferBindingType::Uniform)),
            (heap != ShaderStages::NONE).then(|| buffer_entry(HEAP_BINDING, heap, STORAGE)),
        ];
        let pulled = u32::from(key.inputs.pulled);
        let groups = [
            self.group_layout(constants.into_iter().flatten().collect()),
            self.resource_layout(
                &vertex,
                &key.sampling[VERTEX],
                ShaderStages::VERTEX,
                pulled + u32::from(vertex.layout.heap),
            )?,
            self.resource_layout(&pixel, &key.sampling[PIXEL], ShaderStages::FRAGMENT, pixel.layout.heap.into())?,
            self.group_layout(
                (0..pulled).map(|binding| buffer_entry(binding, ShaderStages::VERTEX, STORAGE)).collect(),
            ),
        ];
        let used = groups.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let bind_group_layouts = &groups.each_ref().map(Option::as_ref)[..used];
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: None,
            bind_group_layouts,
            immediate_size: 0,
        });

        let label = format!("{} + {}", programs[VERTEX].name(), programs[PIXEL].name());
        let coverage = self.coverage(key, programs[PIXEL]) == Coverage::Native;
        let create = |pixel: &Module, targets: &[Option<wgpu::ColorTargetState>], writes_depth| {
            self.create(&label, key, &layout, [&vertex, pixel], targets, (writes_depth, coverage))
        };
        let targets = self.color_targets(key, programs[PIXEL], first);
        let parts = split_targets(
            &targets.each_ref().map(|target| target.as_ref().map(|target| target.format)),
            &capabilities.limits,
        );
        let parts = parts.into_iter().map(|slots| {
            let in_part: Vec<_> =
                (0..slots.end).map(|slot| targets[slot].clone().filter(|_| slot >= slots.start)).collect();
            create(&pixel, &in_part, true)
        });
        let prelude = prelude.map(|(output, equations)| {
            let pixel = self.module(programs[PIXEL], self.pixel_variant(key, programs, output))?;
            Ok(create(&pixel, &self.color_targets(key, programs[PIXEL], Some(equations))[..1], false))
        });
        let render = Arc::new(RenderPipelines { parts: parts.collect(), prelude: prelude.transpose()? });
        // OpenGL cannot view a flat texture as an array.
        let may_get_twin = key.shape.tag.is_some()
            && capabilities.backend != wgpu::Backend::Gl
            && (!uniform[PIXEL] && pixel.layered.is_empty() && textures > 0)
            && (render.prelude.is_none() && !programs[PIXEL].reads_primitive_id);
        Ok(Pipeline {
            render,
            uniform,
            uses_heap: heap != ShaderStages::NONE,
            modules: [vertex, pixel],
            groups,
            twin: if may_get_twin { OnceLock::new() } else { OnceLock::from(None) },
            changes: Default::default(),
        })
    }

    /// `first` replaces the first target's equations.
    fn color_targets(&self, key: &PipelineKey, pixel: &Program, first: Option<[BlendEquation; 2]>) -> ColorTargets {
        std::array::from_fn(|slot| {
            if key.targets.counter == Some(slot as u8) {
                let add = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..wgpu::BlendComponent::REPLACE };
                let blend = Some(wgpu::BlendState { color: add, alpha: add });
                return Some(wgpu::ColorTargetState {
                    format: COUNTER_FORMAT.info().native?,
                    blend,
                    write_mask: wgpu::ColorWrites::ALL,
                });
            }
            let TargetFormat { format, storage, srgb } = key.targets.colors[slot]?;
            let (native, state) = (storage.info().native?, key.blend.targets[slot]);
            let write_mask = if pixel.colors & 1 << slot == 0 { 0 } else { state.write_mask };
            let equations =
                if slot == 0 { first } else { state.equations.filter(|_| !blend::uses_second_source(state.equations)) };
            let equations = equations.filter(|_| write_mask != 0).filter(|_| {
                let blendable =
                    self.adapter.capabilities().flags(storage).contains(wgpu::TextureFormatFeatureFlags::BLENDABLE);
                if !blendable && format.scalar() == d3d_shader_translate::reflection::Scalar::Float {
                    log::warn!("this adapter cannot blend {format:?}, so draws replace what it holds");
                }
                blendable
            });
            Some(wgpu::ColorTargetState {
                format: if srgb { native.add_srgb_suffix() } else { native },
                blend: equations.map(|equations| blend::state(equations, format.has_alpha())),
                write_mask: wgpu::ColorWrites::from_bits_truncate(write_mask.into()),
            })
        })
    }

    fn create(
        &self,
        label: &str,
        key: &PipelineKey,
        layout: &wgpu::PipelineLayout,
        [vertex, pixel]: [&Module; 2],
        targets: &[Option<wgpu::ColorTargetState>],
        (writes_depth, alpha_to_coverage_enabled): (bool, bool),
    ) -> wgpu::RenderPipeline {
        let capabilities = self.adapter.capabilities();
        let attributes: Vec<Vec<_>> = (0..key.inputs.buffers.len())
            .map(|buffer| {
                let inputs = key.inputs.registers.iter().filter(|input| usize::from(input.buffer) == buffer);
                let attribute = |input: &super::key::Input| {
                    let Fetch::Attribute(format) = input.fetch else { return None };
                    let format = fixed_state::vertex_format(format)?;
                    Some(wgpu::VertexAttribute {
                        format,
                        offset: input.offset.into(),
                        shader_location: input.register.into(),
                    })
                };
                let tag = key.shape.tag.map(|location| wgpu::VertexAttribute {
                    format: wgpu::VertexFormat::Uint32,
                    offset: key.inputs.buffers[buffer].0.into(),
                    shader_location: location.into(),
                });
                inputs.filter_map(attribute).chain(tag).collect()
            })
            .collect();
        let buffers: Vec<_> = (key.inputs.buffers.iter().zip(&attributes))
            .map(|(&(stride, by_instance), attributes)| {
                let step_mode = if by_instance { wgpu::VertexStepMode::Instance } else { wgpu::VertexStepMode::Vertex };
                let array_stride = u64::from(stride) + if key.shape.tag.is_some() { 4 } else { 0 };
                Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
            })
            .collect();
        let count = key.targets.samples;
        let entry_point = Some("main");
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(label),
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module: &vertex.module,
                entry_point,
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            primitive: fixed_state::primitive(key, capabilities.has(wgpu::Features::DEPTH_CLIP_CONTROL)),
            depth_stencil: fixed_state::depth_stencil(
                key,
                writes_depth,
                capabilities.downlevel.contains(wgpu::DownlevelFlags::DEPTH_BIAS_CLAMP),
            ),
            multisample: wgpu::MultisampleState {
                count,
                mask: (key.blend.sample_mask | u32::from(self.masked_samples(key))).into(),
                alpha_to_coverage_enabled,
            },
            fragment: Some(wgpu::FragmentState {
                module: &pixel.module,
                entry_point,
                compilation_options: Default::default(),
                targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
