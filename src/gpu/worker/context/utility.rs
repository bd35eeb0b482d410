//! The engine's own small shaders, for clears, blits, conversions and counts.
//!
//! Each is put together from the files in `wgsl/`, after a few constants. Binding 0 is its parameters in the heap,
//! 1 its source texture, 2 the buffer that it writes and 3 the buffer that it reads.

use d3d_shader_translate::reflection::Scalar;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Attachment, Binding, Context, View, buffer_entry, texture_entry};
use crate::gpu::Rect;

/// The entry point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Job {
    ClearColor,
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

/// What a utility binds.
#[derive(Default)]
pub(super) struct Arguments<'a> {
    /// The offset and size of a block in the heap.
    pub parameters: Option<(usize, usize)>,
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
pub(super) struct Utilities(FxHashMap<Key, (Pipeline, wgpu::BindGroupLayout)>);

/// A utility with its bindings, ready for a pass.
pub(super) struct Prepared {
    pipeline: Pipeline,
    group: Option<wgpu::BindGroup>,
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
    /// Puts a utility's parameters in the heap, which may submit. `size` is what the shader declares.
    pub(super) fn parameters(&mut self, bytes: &[u8], size: usize) -> Option<(usize, usize)> {
        self.make_room(PARAMETER_ALIGNMENT + size, 0, 0);
        Some((self.heap.push(PARAMETER_ALIGNMENT, bytes), size))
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
        let (pipeline, layout) = self.utilities.0.entry(key).or_insert_with(|| build(device, key, arguments)).clone();

        let mut bindings: SmallVec<Binding, 4> = SmallVec::from([Binding::Layout(layout)]);
        let window = |(_, size)| Binding::Buffer(0, self.heap.buffer().clone(), wgpu::BufferSize::new(size as u64));
        let whole = |number, buffer| Binding::storage(number, buffer, self.capabilities());
        bindings.extend(arguments.parameters.map(window));
        bindings.extend(arguments.source.clone().map(|view| Binding::View(1, view)));
        bindings.extend(arguments.written.map(|buffer| whole(2, buffer)));
        bindings.extend(arguments.read.map(|buffer| whole(3, buffer)));
        let offset = arguments.parameters.map(|(offset, _)| offset as u32);
        Prepared { pipeline, group: self.bindings.group(&bindings), offset }
    }

    /// Runs `draws` on `rect` of one target, in a pass of their own. The caller has ended any other.
    pub(super) fn cover(&mut self, target: &Attachment, rect: Rect, draws: &[(Prepared, Cover)]) {
        let [width, height] = target.size();
        let Some(rect) = rect.intersect(Rect::of_size(width, height)) else { return };
        let mut pass = self.begin_single(target, None, None);
        for (prepared, cover) in draws {
            prepared.draw(&mut pass, rect, *cover);
        }
    }

    /// The caller has ended any pass.
    pub(super) fn dispatch(&mut self, prepared: &Prepared, [x, y]: [u32; 2]) {
        let Pipeline::Compute(pipeline) = &prepared.pipeline else { return };
        self.note_pass();
        let mut pass = self.raw_encoder().begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, prepared.group.as_ref(), prepared.offset.as_slice());
        pass.dispatch_workgroups(x, y, 1);
    }
}

impl Prepared {
    pub(super) fn draw(&self, pass: &mut wgpu::RenderPass<'_>, rect: Rect, cover: Cover) {
        let Pipeline::Render(pipeline) = &self.pipeline else { return };
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, self.group.as_ref(), self.offset.as_slice());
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
            Self::ClearColor => (include_str!("wgsl/clear.wgsl"), "clear"),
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
        const AVERAGED = {averaged}.0;\n{quad}{fetch}{code}"
    )
}

fn build(device: &wgpu::Device, key: Key, arguments: &Arguments<'_>) -> (Pipeline, wgpu::BindGroupLayout) {
    let name = format!("{:?}", key.job);
    let label = Some(name.as_str());
    let stage = if key.target.is_some() { wgpu::ShaderStages::FRAGMENT } else { wgpu::ShaderStages::COMPUTE };
    let sample_type = match key.source.scalar {
        Scalar::Uint => wgpu::TextureSampleType::Uint,
        Scalar::Sint => wgpu::TextureSampleType::Sint,
        _ => wgpu::TextureSampleType::Float { filterable: false },
    };
    let storage = |number, read_only| buffer_entry(number, stage, wgpu::BufferBindingType::Storage { read_only });
    let entries = [
        arguments.parameters.map(|_| buffer_entry(0, stage, wgpu::BufferBindingType::Uniform)),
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
    let source = wgpu::ShaderSource::Wgsl(source_text(key).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let (layout, entry_point) = (Some(&layout), Some(key.job.code().1));

    let Some((format, count)) = key.target else {
        let compilation_options = Default::default();
        let descriptor =
            wgpu::ComputePipelineDescriptor { label, layout, module, entry_point, compilation_options, cache: None };
        return (Pipeline::Compute(device.create_compute_pipeline(&descriptor)), group);
    };
    let color = (!format.has_depth_aspect()).then(|| Some(format.into()));
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("quad"),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
        depth_stencil: format.has_depth_aspect().then(|| depth_stencil(key.job, format)),
        multisample: wgpu::MultisampleState { count, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point,
            compilation_options: Default::default(),
            targets: color.as_slice(),
        }),
        multiview_mask: None,
        cache: None,
    });
    (Pipeline::Render(pipeline), group)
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
