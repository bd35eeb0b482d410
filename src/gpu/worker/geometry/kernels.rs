//! The engine's own compute shaders around a draw's vertex and geometry shaders, and the memory that they share.

use bytemuck::{Pod, Zeroable};
use d3d_shader_translate::geometry::WORKGROUP_SIZE;
use smallvec::SmallVec;
use wgpu::BufferUsages as Usage;

use super::plan::Chunk;
use crate::gpu::MAX_STREAM_OUTPUTS;
use crate::gpu::worker::context::{Binding, Context, buffer_entry};
use crate::gpu::worker::draw::Renderer;
use crate::gpu::worker::dump;

/// The slots that one invocation counts and lists: `BLOCK` in assemble.wgsl.
pub(super) const BLOCK: u32 = 16;
/// What a uniform's place in the heap is a multiple of, on any adapter. [`Parameters`] fit in it.
pub(super) const UNIFORM_ALIGNMENT: usize = 256;
/// The window of the heap that holds a file's own uniform.
pub(super) const EXTRA_BYTES: usize = 2304;
/// From the arguments of one route's draw to the next.
pub(super) const ROUTE_BYTES: u32 = 32;

/// Offsets in the `State` of chunk.wgsl.
pub(super) mod state {
    pub const DRAW: u32 = 0;
    pub const FILLED: u64 = 32;
    pub const AUTO_FILLED: u64 = 64;
    pub const TOTALS: u64 = 80;
    pub const END: u64 = 128;
}

/// What the kernels know of a draw.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Parameters {
    /// Of each stream-output buffer, in bytes. A stride of 0 leaves the buffer out.
    pub strides: [u32; MAX_STREAM_OUTPUTS],
    pub sizes: [u32; MAX_STREAM_OUTPUTS],
    /// All ones where only the GPU knows.
    pub offsets: [u32; MAX_STREAM_OUTPUTS],
    /// The positions from slot to slot, and in one primitive.
    pub step: u32,
    pub corners: u32,
    pub is_strip: u32,
    /// The positions of one instance; for DrawAuto, the most that there can be.
    pub count: u32,
    /// The vertex or index at position 0.
    pub first: u32,
    pub base_vertex: u32,
    /// 0 without indices.
    pub index_size: u32,
    /// How many indices the buffer holds.
    pub index_count: u32,
    pub has_cuts: u32,
    /// Where DrawAuto's vertices start, and their size; 0 in other draws.
    pub auto_offset: u32,
    pub auto_stride: u32,
    /// In a vertex of the vertex shader, and in one of the geometry shader.
    pub input_registers: u32,
    pub output_registers: u32,
    /// The numbers that each invocation of the geometry shader has for its primitives; 0 without one.
    pub emitted_stride: u32,
    /// The vertices of a listed primitive, and how many the rasteriser takes for it.
    pub output_corners: u32,
    pub drawn_corners: u32,
    pub chunk: Chunk,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kernel {
    FindStrips,
    Assemble,
    CountBlocks,
    PlaceBlocks,
    ListBlocks,
    IndexBlocks,
    Stream,
    SortRoutes,
    Pack,
}

/// A bind group with its index and its dynamic offsets.
type Group = (u32, wgpu::BindGroup, SmallVec<u32, 2>);

/// One dispatch, with everything that it binds.
pub(super) struct Dispatch {
    pub pipeline: wgpu::ComputePipeline,
    pub groups: SmallVec<Group, 3>,
    pub invocations: u32,
}

impl Dispatch {
    pub fn encode(&self, pass: &mut wgpu::ComputePass<'_>) {
        pass.set_pipeline(&self.pipeline);
        for (index, group, offsets) in &self.groups {
            pass.set_bind_group(*index, group, offsets);
        }
        pass.dispatch_workgroups(self.invocations.div_ceil(WORKGROUP_SIZE), 1, 1);
    }
}

/// The scratch buffers of one chunk. Commands run in order, so the next chunk can have the same.
#[derive(Clone)]
pub(super) struct Scratch {
    pub state: wgpu::Buffer,
    pub list: wgpu::Buffer,
    pub vertices: wgpu::Buffer,
    pub primitives: wgpu::Buffer,
    pub emitted: wgpu::Buffer,
    pub outputs: wgpu::Buffer,
    pub drawn: wgpu::Buffer,
    pub notes: wgpu::Buffer,
    pub routes: wgpu::Buffer,
}

impl Scratch {
    pub fn new(context: &mut Context) -> Self {
        let state = Usage::STORAGE | Usage::INDIRECT | Usage::COPY_SRC | Usage::COPY_DST;
        let state = context.create_buffer("geometry state", state::END, state);
        let [list, vertices, primitives, emitted, outputs, drawn, notes, routes] =
            [0; 8].map(|size| create_scratch(context, size));
        Self { state, list, vertices, primitives, emitted, outputs, drawn, notes, routes }
    }

    /// Grows the buffers for `parameters` and so many routes. What they hold is lost, but for the state.
    pub fn fit(&mut self, context: &mut Context, parameters: &Parameters, routes: u32) {
        let Parameters { chunk, input_registers, output_registers, emitted_stride, .. } = *parameters;
        let (slots, emits) = (chunk.slots * chunk.instances, emitted_stride.saturating_sub(1));
        let whole_groups = |invocations: u32| invocations.next_multiple_of(WORKGROUP_SIZE);
        for (buffer, size) in [
            (&mut self.vertices, whole_groups(chunk.positions * chunk.instances) * 16 * input_registers),
            (&mut self.primitives, whole_groups(slots) * 32),
            (&mut self.notes, slots * 8),
            (&mut self.emitted, slots * 4 * emitted_stride),
            (&mut self.outputs, slots * 16 * emits * output_registers),
            (&mut self.drawn, slots * 4 * parameters.drawn_corners.max(3) * emits.max(1)),
            (&mut self.routes, routes * ROUTE_BYTES),
            (&mut self.list, slots * 16 * emits.max(1)),
        ] {
            if buffer.size() < size.into() {
                let small = std::mem::replace(buffer, create_scratch(context, size));
                context.retire_buffer(small);
            }
        }
    }
}

fn create_scratch(context: &mut Context, size: u32) -> wgpu::Buffer {
    let size = size.next_power_of_two().min(size.next_multiple_of(4 << 20)).max(16 << 10);
    context.create_buffer(
        "geometry scratch",
        size.into(),
        Usage::STORAGE | Usage::COPY_SRC | Usage::VERTEX | Usage::INDEX | Usage::INDIRECT,
    )
}

impl Kernel {
    /// Its file's number and text, and its entry point.
    fn code(self) -> (usize, &'static str, &'static str) {
        let assembly = |entry| (0, include_str!("wgsl/assemble.wgsl"), entry);
        match self {
            Self::FindStrips => assembly("find_strips"),
            Self::Assemble => assembly("assemble"),
            Self::CountBlocks => assembly("count_blocks"),
            Self::PlaceBlocks => assembly("place_blocks"),
            Self::ListBlocks => assembly("list_blocks"),
            Self::IndexBlocks => assembly("index_blocks"),
            Self::Stream => (1, include_str!("wgsl/stream.wgsl"), "stream"),
            Self::SortRoutes => (2, include_str!("wgsl/route.wgsl"), "sort_routes"),
            Self::Pack => (3, include_str!("wgsl/pack.wgsl"), "pack"),
        }
    }
}

/// Each kernel is built when a draw first needs it.
#[derive(Default)]
pub(super) struct Kernels {
    modules: [Option<(wgpu::ShaderModule, wgpu::BindGroupLayout)>; 4],
    pipelines: [Option<wgpu::ComputePipeline>; 9],
}

impl Kernels {
    /// Every file binds the parameters, the state and the list; then `buffers`, of which it only reads the first; then
    /// its own uniform, if it has one. `uniforms` are their places in the heap.
    pub fn dispatch(
        &mut self,
        Renderer { context, .. }: &mut Renderer,
        (kernel, invocations): (Kernel, u32),
        uniforms: SmallVec<u32, 2>,
        scratch: &Scratch,
        buffers: &[&wgpu::Buffer],
    ) -> Dispatch {
        let (file, text, entry_point) = kernel.code();
        let (device, last, has_extra) = (&context.wgpu.device, 3 + buffers.len() as u32, uniforms.len() > 1);
        let (module, layout) = self.modules[file].get_or_insert_with(|| {
            let entry = |binding| {
                let ty = match binding {
                    _ if binding == 0 || binding == last => wgpu::BufferBindingType::Uniform,
                    _ => wgpu::BufferBindingType::Storage { read_only: binding == 3 },
                };
                buffer_entry(binding, wgpu::ShaderStages::COMPUTE, ty)
            };
            let (label, entries) = (Some("geometry"), Vec::from_iter((0..last + u32::from(has_extra)).map(entry)));
            let source = dump::engine_source(&context.adapter, [include_str!("wgsl/chunk.wgsl"), text].concat());
            let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
            (device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }), layout)
        });
        let pipeline = self.pipelines[kernel as usize]
            .get_or_insert_with(|| create_pipeline(device, entry_point, (module, entry_point), &[Some(layout)]));

        let window =
            |binding, size| Binding::Buffer(binding, context.heap.buffer().clone(), wgpu::BufferSize::new(size as u64));
        let mut key: SmallVec<Binding, 9> =
            SmallVec::from([Binding::Layout(layout.clone()), window(0, UNIFORM_ALIGNMENT)]);
        let buffers = [&scratch.state, &scratch.list].into_iter().chain(buffers.iter().copied());
        key.extend(
            (1..).zip(buffers).map(|(binding, buffer)| Binding::storage(binding, buffer, context.capabilities())),
        );
        key.extend(has_extra.then(|| window(last, EXTRA_BYTES)));
        let groups = SmallVec::from([(0, context.bindings.group(&key), uniforms)]);
        Dispatch { pipeline: pipeline.clone(), groups, invocations }
    }
}

pub(super) fn create_pipeline(
    device: &wgpu::Device,
    label: &str,
    (module, entry_point): (&wgpu::ShaderModule, &str),
    bind_group_layouts: &[Option<&wgpu::BindGroupLayout>],
) -> wgpu::ComputePipeline {
    let layout = wgpu::PipelineLayoutDescriptor { label: None, bind_group_layouts, immediate_size: 0 };
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some(label),
        layout: Some(&device.create_pipeline_layout(&layout)),
        module,
        entry_point: Some(entry_point),
        compilation_options: Default::default(),
        cache: None,
    })
}
