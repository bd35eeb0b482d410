//! The engine's own small shaders, for clears, blits, conversions and counts.
//!
//! Each is put together from the files in `wgsl/`, after a few constants. Binding 0 is its parameters in the heap,
//! 1 its source texture, 2 the buffer that it writes and 3 the buffer that it reads.

use std::sync::Arc;

use d3d_shader_translate::reflection::Scalar;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    Attachment, Binding, Compiled, Context, RenderPipelines, View, buffer_entry, split_targets, texture_entry,
};
use crate::gpu::worker::dump;
use crate::gpu::{Adapter, MAX_TARGETS, Rect};

/// The entry point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Job {
    /// Of the target in this slot.
    ClearColor(u8),
    ClearDepthStencil {
        depth: bool,
        stencil: bool,
    },
    ExactColor,
    ExactDepth,
    ExactStencil(u8),
    StretchColor {
        linear: bool,
        swizzle: bool,
        gamma: bool,
    },
    StretchFirstSample,
    StretchDepth,
    ImportDepth,
    ImportStencil(u8),
    Export {
        stencil: bool,
    },
    Repack,
    /// Each value of the source is the average of this many samples.
    Count {
        averaged: u32,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct SourceKind {
    scalar: Scalar,
    volume: bool,
    samples: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    job: Job,
    source: SourceKind,
    target: Option<(wgpu::TextureFormat, u32)>,
}

/// A clear that is drawn in a pass with these attachments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClearKey {
    pub colors: [Option<wgpu::TextureFormat>; MAX_TARGETS],
    pub depth: Option<wgpu::TextureFormat>,
    pub samples: u32,
    /// What it clears: a colour target, or these of depth and stencil.
    pub slot: Option<(u8, Scalar)>,
    pub aspects: [bool; 2],
}

/// A block in a chunk of the heap.
#[derive(Clone)]
pub(super) struct Parameters {
    chunk: wgpu::Buffer,
    offset: usize,
    size: usize,
}

/// What a utility binds.
#[derive(Default)]
pub(super) struct Arguments<'a> {
    pub parameters: Option<Parameters>,
    pub source: Option<View>,
    pub scalar: Scalar,
    pub written: Option<&'a wgpu::Buffer>,
    pub read: Option<&'a wgpu::Buffer>,
}

#[derive(Clone)]
enum Pipeline {
    Render(wgpu::RenderPipeline),
    Compute(wgpu::ComputePipeline),
}

/// There are only so many keys, so nothing is ever dropped.
#[derive(Default)]
pub(super) struct Utilities {
    alone: FxHashMap<Key, (Pipeline, wgpu::BindGroupLayout)>,
    clears: FxHashMap<ClearKey, (Arc<RenderPipelines>, wgpu::BindGroupLayout)>,
}

/// A utility with its bindings, ready for a pass.
pub(super) struct Prepared {
    pipeline: Pipeline,
    group: wgpu::BindGroup,
    offset: Option<u32>,
}

/// One covering quad.
#[derive(Clone, Copy, Default)]
pub(super) struct Cover {
    pub argument: u32,
    pub depth: f32,
    pub stencil: u8,
}

/// Enough for any alignment of a uniform buffer.
pub(super) const PARAMETER_ALIGNMENT: usize = 256;

impl Context {
    /// Puts a utility's parameters in the heap. `size` is what the shader declares.
    pub(super) fn parameters(&mut self, bytes: &[u8], size: usize) -> Option<Parameters> {
        self.heap.reserve(PARAMETER_ALIGNMENT + size);
        let offset = self.heap.push(PARAMETER_ALIGNMENT, bytes);
        Some(Parameters { chunk: self.heap.buffer().clone(), offset, size })
    }

    /// The pipelines, bind group and offset of a clear to the colour with these bits.
    pub(super) fn prepare_clear(
        &mut self,
        key: ClearKey,
        bits: [u32; 4],
    ) -> (Arc<RenderPipelines>, wgpu::BindGroup, u32) {
        let arguments = Arguments { parameters: self.parameters(bytemuck::bytes_of(&bits), 16), ..Default::default() };
        let (device, adapter) = (&self.wgpu.device, &self.adapter);
        let known = self.utilities.clears.entry(key).or_insert_with(|| build_clear(device, adapter, key, &arguments));
        let (pipelines, layout) = known.clone();
        let mut bindings: SmallVec<Binding, 2> = SmallVec::from([Binding::Layout(layout)]);
        bindings.extend(arguments.parameters.as_ref().map(Parameters::binding));
        (pipelines, self.bindings.group(&bindings), arguments.parameters.map_or(0, |it| it.offset as u32))
    }

    pub(super) fn prepare(&mut self, job: Job, arguments: &Arguments<'_>, target: Option<&Attachment>) -> Prepared {
        let texture = arguments.source.as_ref().map(|view| &view.texture);
        let source = SourceKind {
            scalar: arguments.scalar,
            volume: texture.is_some_and(|texture| texture.dimension() == wgpu::TextureDimension::D3),
            samples: texture.map_or(1, wgpu::Texture::sample_count),
        };
        let key = Key { job, source, target: target.map(|target| (target.format(), target.samples())) };
        let device = &self.wgpu.device;
        let (pipeline, layout) =
            self.utilities.alone.entry(key).or_insert_with(|| build(device, &self.adapter, key, arguments)).clone();

        let mut bindings: SmallVec<Binding, 4> = SmallVec::from([Binding::Layout(layout)]);
        let whole = |number, buffer| Binding::storage(number, buffer, self.capabilities());
        bindings.extend(arguments.parameters.as_ref().map(Parameters::binding));
        bindings.extend(arguments.source.clone().map(|view| Binding::View(1, view)));
        bindings.extend(arguments.written.map(|buffer| whole(2, buffer)));
        bindings.extend(arguments.read.map(|buffer| whole(3, buffer)));
        let offset = arguments.parameters.as_ref().map(|parameters| parameters.offset as u32);
        Prepared { pipeline, group: self.bindings.group(&bindings), offset }
    }

    /// Runs `draws` on `rect` of one target, in a pass of their own.
    pub(super) fn cover(&mut self, target: &Attachment, rect: Rect, draws: &[(Prepared, Cover)]) {
        let [width, height] = target.size();
        let Some(rect) = rect.intersect(Rect::of_size(width, height)) else { return };
        // Stretched depth leaves the stencil as it is.
        let replaces = rect == Rect::of_size(width, height) && (!target.image.storage.has_stencil() || draws.len() > 1);
        let mut pass = self.begin_utility_pass(target, replaces);
        for (prepared, cover) in draws {
            prepared.draw(&mut pass, rect, *cover);
        }
    }

    pub(super) fn dispatch(&mut self, prepared: &Prepared, [x, y]: [u32; 2]) {
        let Pipeline::Compute(pipeline) = &prepared.pipeline else { return };
        self.note_pass();
        let mut pass = self.encoder().begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &prepared.group, prepared.offset.as_slice());
        pass.dispatch_workgroups(x, y, 1);
    }
}

impl Parameters {
    fn binding(&self) -> Binding {
        Binding::Buffer(0, self.chunk.clone(), wgpu::BufferSize::new(self.size as u64))
    }
}

impl Prepared {
    pub(super) fn draw(&self, pass: &mut wgpu::RenderPass<'_>, rect: Rect, cover: Cover) {
        let Pipeline::Render(pipeline) = &self.pipeline else { return };
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &self.group, self.offset.as_slice());
        pass.set_viewport(
            rect.left as f32,
            rect.top as f32,
            rect.width() as f32,
            rect.height() as f32,
            cover.depth,
            1.0,
        );
        pass.set_stencil_reference(cover.stencil.into());
        pass.draw(0..4, cover.argument..cover.argument + 1);
    }
}

impl Job {
    /// Its file and entry point.
    fn code(self) -> (&'static str, &'static str) {
        const EXACT: &str = include_str!("wgsl/exact.wgsl");
        const STRETCH: &str = include_str!("wgsl/stretch.wgsl");
        const DEPTH: &str = include_str!("wgsl/depth.wgsl");
        match self {
            Self::ClearColor(_) => (include_str!("wgsl/clear.wgsl"), "clear"),
            Self::ClearDepthStencil { .. } => ("", "nothing"),
            Self::ExactColor => (EXACT, "exact_color"),
            Self::ExactDepth => (EXACT, "exact_depth"),
            Self::ExactStencil(_) => (EXACT, "exact_stencil"),
            Self::StretchColor { .. } => (STRETCH, "stretch_color"),
            Self::StretchFirstSample => (STRETCH, "stretch_first_sample"),
            Self::StretchDepth => (STRETCH, "stretch_depth"),
            Self::ImportDepth => (DEPTH, "import_depth"),
            Self::ImportStencil(_) => (DEPTH, "import_stencil"),
            Self::Export { .. } => (DEPTH, "export_aspect"),
            Self::Repack => (include_str!("wgsl/repack.wgsl"), "repack_word"),
            Self::Count { .. } => (include_str!("wgsl/count.wgsl"), "count"),
        }
    }

    fn writes_depth(self) -> bool {
        matches!(
            self,
            Self::ClearDepthStencil { depth: true, .. } | Self::ExactDepth | Self::StretchDepth | Self::ImportDepth
        )
    }

    fn stencil_mask(self) -> u8 {
        match self {
            Self::ClearDepthStencil { stencil: true, .. } | Self::Export { stencil: true } => 0xFF,
            Self::ExactStencil(bit) | Self::ImportStencil(bit) => 1 << bit,
            _ => 0,
        }
    }
}

fn source_text(Key { job, source, .. }: Key) -> String {
    let (linear, swizzle, gamma) = match job {
        Job::StretchColor { linear, swizzle, gamma } => (linear, swizzle, gamma),
        _ => (false, false, false),
    };
    let slot = if let Job::ClearColor(slot) = job { slot } else { 0 };
    let averaged = if let Job::Count { averaged } = job { averaged } else { 1 };
    let SourceKind { scalar, volume, samples } = source;
    let scalar = match scalar {
        Scalar::Uint => "u32",
        Scalar::Sint => "i32",
        _ => "f32",
    };
    let fetch = match (volume, samples) {
        (true, _) => include_str!("wgsl/volume.wgsl"),
        (false, 1) => include_str!("wgsl/flat.wgsl"),
        (false, _) => include_str!("wgsl/multisampled.wgsl"),
    };
    let (quad, code, stencil) = (include_str!("wgsl/quad.wgsl"), job.code().0, job.stencil_mask());
    format!(
        "alias Scalar = {scalar}; const SAMPLES = {samples}u; const VOLUME = {volume}; const STENCIL_BIT = {stencil}u;
        const LINEAR = {linear}; const SWIZZLE = {swizzle}; const GAMMA = {gamma};
        const AVERAGED = {averaged}.0; const SLOT = {slot}u;\n{quad}{fetch}{code}"
    )
}

/// A utility's module and layouts.
struct Program {
    job: Job,
    module: wgpu::ShaderModule,
    layout: wgpu::PipelineLayout,
    group: wgpu::BindGroupLayout,
}

fn build(
    device: &wgpu::Device,
    adapter: &Adapter,
    key: Key,
    arguments: &Arguments<'_>,
) -> (Pipeline, wgpu::BindGroupLayout) {
    let Some((format, samples)) = key.target else {
        let program = create_program(device, adapter, key, wgpu::ShaderStages::COMPUTE, arguments);
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(key.job.code().1),
            layout: Some(&program.layout),
            module: &program.module,
            entry_point: Some(key.job.code().1),
            compilation_options: Default::default(),
            cache: None,
        });
        return (Pipeline::Compute(pipeline), program.group);
    };
    let program = create_program(device, adapter, key, wgpu::ShaderStages::FRAGMENT, arguments);
    let color = (!format.has_depth_aspect()).then(|| Some(format.into()));
    let pipeline =
        create_quad(device, &program, color.as_slice(), format.has_depth_aspect().then_some(format), samples);
    (Pipeline::Render(pipeline), program.group)
}

fn build_clear(
    device: &wgpu::Device,
    adapter: &Adapter,
    ClearKey { colors, depth, samples, slot, aspects }: ClearKey,
    arguments: &Arguments<'_>,
) -> (Arc<RenderPipelines>, wgpu::BindGroupLayout) {
    let job =
        slot.map_or(Job::ClearDepthStencil { depth: aspects[0], stencil: aspects[1] }, |it| Job::ClearColor(it.0));
    let source = SourceKind { scalar: slot.map_or(Scalar::Float, |(_, scalar)| scalar), volume: false, samples: 1 };
    let program =
        create_program(device, adapter, Key { job, source, target: None }, wgpu::ShaderStages::FRAGMENT, arguments);
    let parts = split_targets(&colors, &adapter.capabilities().limits).into_iter().map(|slots| {
        let target = |index: usize| {
            let is_cleared = slot.is_some_and(|(slot, _)| usize::from(slot) == index);
            let write_mask = if is_cleared { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
            colors[index]
                .filter(|_| index >= slots.start)
                .map(|format| wgpu::ColorTargetState { write_mask, ..format.into() })
        };
        create_quad(device, &program, &(0..slots.end).map(target).collect::<Vec<_>>(), depth, samples)
    });
    (Arc::new(RenderPipelines::ready(Compiled { parts: parts.collect(), prelude: None })), program.group)
}

fn create_program(
    device: &wgpu::Device,
    adapter: &Adapter,
    key: Key,
    stage: wgpu::ShaderStages,
    arguments: &Arguments<'_>,
) -> Program {
    let name = format!("{:?}", key.job);
    let label = Some(name.as_str());
    let sample_type = match key.source.scalar {
        Scalar::Uint => wgpu::TextureSampleType::Uint,
        Scalar::Sint => wgpu::TextureSampleType::Sint,
        _ => wgpu::TextureSampleType::Float { filterable: false },
    };
    let storage = |number, read_only| buffer_entry(number, stage, wgpu::BufferBindingType::Storage { read_only });
    let entries = [
        arguments.parameters.as_ref().map(|_| buffer_entry(0, stage, wgpu::BufferBindingType::Uniform)),
        arguments
            .source
            .as_ref()
            .map(|view| texture_entry(1, stage, sample_type, view.dimension, key.source.samples > 1)),
        arguments.written.map(|_| storage(2, false)),
        arguments.read.map(|_| storage(3, true)),
    ];
    let entries: Vec<_> = entries.into_iter().flatten().collect();
    let group = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
    let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[Some(&group)], immediate_size: 0 };
    let layout = device.create_pipeline_layout(&layout);
    let source = dump::engine_source(adapter, source_text(key));
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    Program { job: key.job, module, layout, group }
}

fn create_quad(
    device: &wgpu::Device,
    Program { job, module, layout, .. }: &Program,
    targets: &[Option<wgpu::ColorTargetState>],
    depth: Option<wgpu::TextureFormat>,
    count: u32,
) -> wgpu::RenderPipeline {
    let entry_point = Some(job.code().1);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: entry_point,
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("quad"),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
        depth_stencil: depth.map(|format| depth_stencil(*job, format)),
        multisample: wgpu::MultisampleState { count, ..Default::default() },
        fragment: Some(wgpu::FragmentState { module, entry_point, compilation_options: Default::default(), targets }),
        multiview_mask: None,
        cache: None,
    })
}

fn depth_stencil(job: Job, format: wgpu::TextureFormat) -> wgpu::DepthStencilState {
    let face = wgpu::StencilFaceState { pass_op: wgpu::StencilOperation::Replace, ..Default::default() };
    let stencil = match job.stencil_mask() {
        0 => wgpu::StencilState::default(),
        mask => wgpu::StencilState { front: face, back: face, read_mask: 0xFF, write_mask: mask.into() },
    };
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(job.writes_depth()),
        depth_compare: Some(wgpu::CompareFunction::Always),
        stencil,
        bias: wgpu::DepthBiasState::default(),
    }
}
