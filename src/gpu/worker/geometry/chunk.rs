//! Runs the compute half of one chunk.

use std::sync::Arc;

use d3d_shader_translate::geometry::WORKGROUP_SIZE;
use smallvec::SmallVec;

use super::GeometryDraw;
use super::kernels::{BLOCK, Dispatch, EXTRA_BYTES, Kernel, Parameters, Scratch, UNIFORM_ALIGNMENT};
use super::relay::Routes;
use super::stages::ComputeStage;
use super::stream_output::Targets;
use super::vertex_output::Packing;
use crate::gpu::BufferId;
use crate::gpu::worker::bound::Dirty;
use crate::gpu::worker::bound::{GEOMETRY, VERTEX};
use crate::gpu::worker::draw::{Call, Renderer};
use crate::gpu::worker::pipeline::Program;
use crate::gpu::worker::skip::Skip;

/// The most invocations that stream to one buffer. Each takes as many vertices as it must.
const MOST_STREAMERS: u32 = 1 << 16;

/// What a draw runs as compute.
pub(super) struct Job<'a> {
    pub call: &'a Call<'a>,
    pub vertex: Arc<Program>,
    pub geometry: Option<Arc<Program>>,
    pub parameters: Parameters,
    pub sequel: Sequel,
}

/// What becomes of the last shader's vertices.
pub(super) enum Sequel {
    /// A list of primitives, which the relay reads.
    List,
    /// An index buffer, with the vertices as attributes.
    Indices,
    /// The list, and an index buffer that has it sorted by route.
    Routes(Routes),
    /// The elements of a vertex buffer.
    Pack(BufferId, Box<Packing>),
}

/// What has been brought up to date for one chunk.
struct Ready {
    parameters: Parameters,
    vertex: Arc<ComputeStage>,
    geometry: Option<Arc<ComputeStage>>,
    indices: Option<wgpu::Buffer>,
    targets: Targets,
    /// The destination of [`Sequel::Pack`].
    packed: Option<wgpu::Buffer>,
}

impl Job<'_> {
    /// The buffer with the vertices of the last shader.
    pub fn results<'s>(&self, scratch: &'s Scratch) -> &'s wgpu::Buffer {
        if self.geometry.is_some() { &scratch.outputs } else { &scratch.vertices }
    }
}

impl GeometryDraw<'_> {
    /// Leaves the results of the job's current chunk in the scratch buffers.
    pub(super) fn compute_chunk(&mut self, job: &Job<'_>) -> Result<Scratch, Skip> {
        let ready = self.prepare_chunk(job);
        // An ordinary draw cannot build on anything that was derived here.
        self.renderer.bound.dirty = Dirty::all();
        let ready = ready?;
        let scratch = self.geometry.scratch.get_or_insert_with(|| Scratch::new(&mut self.renderer.context));
        let routes = if let Sequel::Routes(routes) = &job.sequel { routes.count() } else { 0 };
        scratch.fit(&mut self.renderer.context, &ready.parameters, routes);
        let scratch = scratch.clone();
        let dispatches = self.bind_chunk(job, &ready, &scratch);

        self.load_filled(&ready.parameters, &ready.targets, &scratch.state);
        let descriptor =
            wgpu::ComputePassDescriptor { label: Some("vertex and geometry stages"), timestamp_writes: None };
        self.renderer.context.note_pass();
        let mut pass = self.renderer.context.encoder().begin_compute_pass(&descriptor);
        dispatches.iter().for_each(|dispatch| dispatch.encode(&mut pass));
        drop(pass);
        self.store_filled(&ready.targets, &scratch.state);
        Ok(scratch)
    }

    /// Everything that may take commands of its own.
    fn prepare_chunk(&mut self, job: &Job<'_>) -> Result<Ready, Skip> {
        let (renderer, stages) = (&mut *self.renderer, &mut self.geometry.stages);
        renderer.inputs.update(job.call, &mut renderer.bound, &renderer.store);
        let vertex = stages.find(renderer, VERTEX, &job.vertex)?;
        let geometry = job.geometry.as_ref().map(|program| stages.find(renderer, GEOMETRY, program)).transpose()?;
        let indices = renderer
            .bound
            .indices
            .filter(|_| job.call.draw.indexed)
            .and_then(|it| renderer.store.buffer_mut(it.buffer));
        let indices = indices.map(|buffer| buffer.for_reading(&mut renderer.context).clone());
        let mut parameters = job.parameters;
        let (targets, packed) = match job.sequel {
            Sequel::Pack(id, _) => {
                let buffer = renderer.store.buffer_mut(id).ok_or_else(|| Skip::dropped("its destination is gone"))?;
                (Targets::new(), Some(buffer.for_writing(&mut renderer.context)))
            }
            _ => (self.stream_targets(&mut parameters), None),
        };
        // This comes last, since it may gather the streams in a buffer that bringing a texture up to date also uses.
        let Renderer { sources, inputs, bound, store, context, .. } = &mut *self.renderer;
        sources.find(job.call, None, inputs, bound, store, context)?;

        // Ending a pass can take from the heap too.
        self.renderer.context.end_pass();
        let constants: usize = geometry.iter().chain([&vertex]).map(|stage| stage.heap_bytes(self.renderer)).sum();
        self.renderer.context.heap.reserve(constants + (3 + targets.len()) * (UNIFORM_ALIGNMENT + EXTRA_BYTES));
        Ok(Ready { parameters, vertex, geometry, indices, targets, packed })
    }

    /// The chunk's dispatches, in order.
    fn bind_chunk(&mut self, job: &Job<'_>, ready: &Ready, scratch: &Scratch) -> SmallVec<Dispatch, 12> {
        let (parameters, draw) = (&ready.parameters, job.call.draw);
        let (slots, positions) = (parameters.chunk.slots, parameters.chunk.positions);
        let (slots, positions) = (slots * parameters.chunk.instances, positions * parameters.chunk.instances);
        let vertex_id_base = if draw.indexed { draw.base_vertex.cast_unsigned() } else { draw.first };
        let place = self.place(bytemuck::bytes_of(parameters));
        let indices = ready.indices.as_ref().unwrap_or(self.renderer.context.heap.buffer()).clone();
        let assembly =
            [&indices, &scratch.vertices, &scratch.primitives, &scratch.emitted, &scratch.notes, &scratch.drawn];
        let kernel = |this: &mut Self, kernel, invocations, extra: Option<u32>, buffers: &[&wgpu::Buffer]| {
            let uniforms: SmallVec<u32, 2> = [place].into_iter().chain(extra).collect();
            this.geometry.kernels.dispatch(this.renderer, (kernel, invocations), uniforms, scratch, buffers)
        };

        let mut dispatches = SmallVec::new();
        if parameters.has_cuts != 0 {
            dispatches.push(kernel(self, Kernel::FindStrips, 1, None, &assembly));
        }
        dispatches.push(kernel(self, Kernel::Assemble, positions, None, &assembly));
        dispatches.push(ready.vertex.bind(self.renderer, scratch, vertex_id_base, positions));
        if let Some(geometry) = &ready.geometry {
            dispatches.push(geometry.bind(self.renderer, scratch, vertex_id_base, slots));
        }
        if let (Sequel::Pack(_, packing), Some(packed)) = (&job.sequel, &ready.packed) {
            let packing = self.place(bytemuck::bytes_of(&**packing));
            dispatches.push(kernel(self, Kernel::Pack, slots, Some(packing), &[&scratch.vertices, packed]));
            return dispatches;
        }
        let blocks = slots.div_ceil(BLOCK);
        dispatches.push(kernel(self, Kernel::CountBlocks, blocks, None, &assembly));
        dispatches.push(kernel(self, Kernel::PlaceBlocks, 1, None, &assembly));
        if matches!(job.sequel, Sequel::Indices) {
            dispatches.push(kernel(self, Kernel::IndexBlocks, blocks, None, &assembly));
        }
        if !matches!(job.sequel, Sequel::Indices) || !ready.targets.is_empty() {
            dispatches.push(kernel(self, Kernel::ListBlocks, blocks, None, &assembly));
        }
        if let Sequel::Routes(routes) = &job.sequel {
            let (invocations, routes) = (routes.count() * WORKGROUP_SIZE, self.place(bytemuck::bytes_of(routes)));
            let buffers = [job.results(scratch), &scratch.drawn, &scratch.routes];
            dispatches.push(kernel(self, Kernel::SortRoutes, invocations, Some(routes), &buffers));
        }
        let most_vertices = slots * parameters.emitted_stride.saturating_sub(1).max(parameters.output_corners);
        for target in &ready.targets {
            let copies = self.place(bytemuck::bytes_of(&self.copies(target.slot, parameters.output_registers)));
            let buffers = [job.results(scratch), &target.buffer];
            dispatches.push(kernel(self, Kernel::Stream, most_vertices.min(MOST_STREAMERS), Some(copies), &buffers));
        }
        dispatches
    }

    /// Puts a uniform in the heap.
    fn place(&mut self, bytes: &[u8]) -> u32 {
        self.renderer.context.heap.push(UNIFORM_ALIGNMENT, bytes) as u32
    }
}
