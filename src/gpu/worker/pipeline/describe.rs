//! A pipeline as wgpu gets it. State that cannot matter is left out, so that it makes no second pipeline.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use d3d_shader_translate::reflection::Scalar;
use d3d_shader_translate::variant::{Assembly, DualSource};
use wgpu::Features;

use super::coverage::{Coverage, coverage, masked_samples};
use super::{Module, Program, bias, blend, fixed_state};
use crate::format::Format;
use crate::gpu::key::{BiasSize, Counting, PipelineKey, Sampling};
use crate::gpu::worker::context::{COUNTER_FORMAT, Compiled, split_targets};
use crate::gpu::worker::skip::Skip;
use crate::gpu::{BlendEquation, Capabilities, Cull, Fog, MAX_TARGETS, Topology};

type Equations = [BlendEquation; 2];
type ColorTargets = Vec<Option<wgpu::ColorTargetState>>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Description {
    modules: [Shared; 2],
    groups: [Option<wgpu::BindGroupLayout>; 4],
    buffers: Vec<(u64, wgpu::VertexStepMode, Vec<wgpu::VertexAttribute>)>,
    primitive: wgpu::PrimitiveState,
    depth_stencil: Option<wgpu::DepthStencilState>,
    multisample: wgpu::MultisampleState,
    /// For each part of the pass.
    targets: Vec<ColorTargets>,
    /// The pixel shader, target and tests of the first of two draws.
    prelude: Option<(Shared, ColorTargets, Option<wgpu::DepthStencilState>)>,
}

/// A module, told from others by its address.
#[derive(Clone)]
pub(super) struct Shared(pub Arc<Module>);

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Shared {}

impl Hash for Shared {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

/// What wgpu is asked to draw.
pub(super) fn drawn_topology(key: &PipelineKey, capabilities: &Capabilities) -> Topology {
    match key.shape.assembly {
        Assembly::Wireframe(_) if !capabilities.has(Features::POLYGON_MODE_LINE) => Topology::Lines,
        _ => key.shape.topology,
    }
}

/// The key as this adapter draws it. Its depth format becomes the storage, and a wireframe that stays one is native.
pub(super) fn normalize(key: &PipelineKey, pixel: &Program, capabilities: &Capabilities) -> Result<PipelineKey, Skip> {
    let mut key = PipelineKey { raster: bias::effective_key(key, capabilities), ..key.clone() };
    let mut formats = key.targets.colors.iter().flatten().map(|(format, _)| *format).chain(key.targets.depth);
    // A saved key may come from an adapter that can do more.
    if let Some(format) = formats.find(|it| capabilities.support(*it).max_samples < key.targets.samples) {
        return Err(Skip::dropped(format!(
            "the adapter cannot draw to {format:?} with {} samples",
            key.targets.samples
        )));
    }
    key.targets.depth = key.targets.depth.map(|format| storage(format, capabilities));
    key.shape.topology = drawn_topology(&key, capabilities);
    key.inputs.pulled |= key.shape.assembly != Assembly::Native && !is_native_wireframe(&key);
    if !matches!(key.shape.topology, Topology::Triangles | Topology::TriangleStrip) {
        key.raster.cull = Cull::None;
    }

    let legacy = &mut key.legacy;
    if key.targets.colors[0].is_none() || key.blend.targets[0].write_mask == 0 || pixel.reflection().model.0 >= 3 {
        legacy.fog = Fog::Off;
    }
    legacy.flat_colors &= pixel.reads_colors || legacy.fog == Fog::Vertex;
    // Without a depth buffer, only a shader that reads its own depth sees the bias.
    if key.targets.depth.is_none() && pixel.is_legacy() && !matches!(legacy.fog, Fog::TableZ(_)) {
        key.raster.bias = BiasSize::Zero;
    }
    // With one sample, a draw that masks it is skipped.
    key.blend.sample_mask |=
        if key.targets.samples > 1 { u32::MAX.unbounded_shl(key.targets.samples) } else { u32::MAX };
    if key.targets.counting == Counting::Shader {
        key.sampling[1] = Sampling::default();
        key.blend = Default::default();
    }
    Ok(key)
}

/// For a normalised key.
pub(super) fn is_native_wireframe(key: &PipelineKey) -> bool {
    matches!(key.shape.assembly, Assembly::Wireframe(_)) && key.shape.topology != Topology::Lines
}

/// What holds a target of this format.
pub(super) fn storage(format: Format, capabilities: &Capabilities) -> Format {
    capabilities.pick(format, true, true).unwrap_or(format)
}

/// The formats of a pass with these targets.
pub(super) fn color_formats(
    key: &PipelineKey,
    capabilities: &Capabilities,
) -> [Option<wgpu::TextureFormat>; MAX_TARGETS] {
    std::array::from_fn(|slot| match key.targets.colors[slot] {
        _ if key.targets.counting == Counting::Target(slot as u8) => COUNTER_FORMAT.info().native,
        color => {
            let (format, srgb) = color?;
            storage(format, capabilities)
                .info()
                .native
                .map(|native| if srgb { native.add_srgb_suffix() } else { native })
        }
    })
}

/// How the first target blends.
pub(super) struct Blending {
    pub dual_source: DualSource,
    equations: Option<Equations>,
    /// The first of two draws, where the adapter cannot blend from two sources.
    pub prelude: Option<(DualSource, Equations)>,
}

impl Blending {
    pub fn new(key: &PipelineKey, capabilities: &Capabilities) -> Self {
        let equations = key.blend.targets[0].equations;
        let blends = key.targets.colors[0].is_some_and(|(format, _)| is_blendable(format, capabilities));
        match equations.filter(|_| blend::uses_second_source(equations) && blends) {
            None => Self { dual_source: DualSource::Off, equations, prelude: None },
            Some(_) if capabilities.has(Features::DUAL_SOURCE_BLENDING) => {
                Self { dual_source: DualSource::Native, equations, prelude: None }
            }
            Some(equations) => {
                let (prelude, (dual_source, equations)) = blend::in_two_draws(equations);
                Self { dual_source, equations: Some(equations), prelude }
            }
        }
    }
}

fn is_blendable(format: Format, capabilities: &Capabilities) -> bool {
    capabilities.flags(storage(format, capabilities)).contains(wgpu::TextureFormatFeatureFlags::BLENDABLE)
}

/// `first` replaces the first target's equations.
fn color_targets(
    key: &PipelineKey,
    pixel: &Program,
    capabilities: &Capabilities,
    first: Option<Equations>,
) -> ColorTargets {
    let target = |(slot, native): (usize, Option<wgpu::TextureFormat>)| {
        let Some((format, _)) = key.targets.colors[slot] else {
            let add = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..wgpu::BlendComponent::REPLACE };
            return Some(wgpu::ColorTargetState {
                blend: Some(wgpu::BlendState { color: add, alpha: add }),
                ..native?.into()
            });
        };
        let state = key.blend.targets[slot];
        let write_mask = if pixel.colors & 1 << slot == 0 { 0 } else { state.write_mask };
        let equations =
            if slot == 0 { first } else { state.equations.filter(|_| !blend::uses_second_source(state.equations)) };
        let blend = equations.filter(|_| write_mask != 0).map(|equations| blend::state(equations, format.has_alpha()));
        let blend = blend.filter(|blend| *blend != wgpu::BlendState::REPLACE).filter(|_| {
            let blendable = is_blendable(format, capabilities);
            if !blendable && format.scalar() == Scalar::Float {
                log::warn!("this adapter cannot blend {format:?}, so draws replace what it holds");
            }
            blendable
        });
        Some(wgpu::ColorTargetState {
            format: native?,
            blend,
            write_mask: wgpu::ColorWrites::from_bits_truncate(write_mask.into()),
        })
    };
    color_formats(key, capabilities).into_iter().enumerate().map(target).collect()
}

fn vertex_buffers(key: &PipelineKey) -> Vec<(u64, wgpu::VertexStepMode, Vec<wgpu::VertexAttribute>)> {
    let buffer = |(feed, &(stride, by_instance)): (usize, &(u32, bool))| {
        let attributes = key.inputs.registers.iter().filter_map(|&(register, element)| {
            let element = element.filter(|element| usize::from(element.feed) == feed)?;
            let format = fixed_state::vertex_format(element.format)?;
            Some(wgpu::VertexAttribute { format, offset: element.offset.into(), shader_location: register.into() })
        });
        let step = if by_instance { wgpu::VertexStepMode::Instance } else { wgpu::VertexStepMode::Vertex };
        (stride.into(), step, attributes.collect())
    };
    key.inputs.feeds.iter().enumerate().filter(|_| !key.inputs.pulled).map(buffer).collect()
}

impl Description {
    /// `key` is normalised. The modules are those of the two stages, and the prelude's.
    pub fn new(
        key: &PipelineKey,
        pixel: &Program,
        capabilities: &Capabilities,
        (modules, prelude): ([Shared; 2], Option<Shared>),
        groups: [Option<wgpu::BindGroupLayout>; 4],
        blending: &Blending,
    ) -> Self {
        let all = color_targets(key, pixel, capabilities, blending.equations);
        let parts = split_targets(&color_formats(key, capabilities), &capabilities.limits).into_iter();
        let targets =
            parts.map(|slots| (0..slots.end).map(|slot| all[slot].clone().filter(|_| slot >= slots.start)).collect());
        let can_clamp = capabilities.downlevel.contains(wgpu::DownlevelFlags::DEPTH_BIAS_CLAMP);
        let prelude = prelude.zip(blending.prelude).map(|(module, (_, equations))| {
            let target = color_targets(key, pixel, capabilities, Some(equations))[..1].to_vec();
            (module, target, fixed_state::depth_stencil(key, false, can_clamp))
        });
        Self {
            modules,
            groups,
            buffers: vertex_buffers(key),
            primitive: fixed_state::primitive(key, capabilities.has(Features::DEPTH_CLIP_CONTROL)),
            depth_stencil: fixed_state::depth_stencil(key, true, can_clamp),
            multisample: wgpu::MultisampleState {
                count: key.targets.samples,
                mask: (key.blend.sample_mask | u32::from(masked_samples(key, capabilities))).into(),
                alpha_to_coverage_enabled: coverage(key, pixel, capabilities) == Coverage::Native,
            },
            targets: targets.collect(),
            prelude,
        }
    }

    /// `None` if the backend refuses it. An invalid pipeline in a pass would spoil the whole submission.
    pub fn compile(&self, device: &wgpu::Device, cache: Option<&wgpu::PipelineCache>, label: &str) -> Option<Compiled> {
        // A browser answers later, so its compiler has the scopes.
        if cfg!(target_family = "wasm") {
            return Some(self.create(device, cache, label));
        }
        let outer = device.push_error_scope(wgpu::ErrorFilter::Validation);
        let inner = device.push_error_scope(wgpu::ErrorFilter::Internal);
        let compiled = self.create(device, cache, label);
        let Some(error) = pollster::block_on(inner.pop()).or(pollster::block_on(outer.pop())) else {
            return Some(compiled);
        };
        log::warn!("the backend refused the pipeline {label}, so its draws are dropped: {error}");
        None
    }

    fn create(&self, device: &wgpu::Device, cache: Option<&wgpu::PipelineCache>, label: &str) -> Compiled {
        let used = self.groups.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let bind_group_layouts = &self.groups.each_ref().map(Option::as_ref)[..used];
        let layout = wgpu::PipelineLayoutDescriptor { label: None, bind_group_layouts, immediate_size: 0 };
        let layout = device.create_pipeline_layout(&layout);
        let buffers = self.buffers.iter().map(|(stride, step, attributes)| {
            Some(wgpu::VertexBufferLayout { array_stride: *stride, step_mode: *step, attributes })
        });
        let buffers: Vec<_> = buffers.collect();
        let create = |pixel: &Shared, targets: &ColorTargets, depth_stencil: &Option<wgpu::DepthStencilState>| {
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(label),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: self.modules[0].0.wgpu(device),
                    entry_point: Some("main"),
                    compilation_options: Default::default(),
                    buffers: &buffers,
                },
                primitive: self.primitive,
                depth_stencil: depth_stencil.clone(),
                multisample: self.multisample,
                fragment: Some(wgpu::FragmentState {
                    module: pixel.0.wgpu(device),
                    entry_point: Some("main"),
                    compilation_options: Default::default(),
                    targets,
                }),
                multiview_mask: None,
                cache,
            })
        };
        Compiled {
            parts: self.targets.iter().map(|targets| create(&self.modules[1], targets, &self.depth_stencil)).collect(),
            prelude: self.prelude.as_ref().map(|(pixel, targets, tests)| create(pixel, targets, tests)),
        }
    }
}
