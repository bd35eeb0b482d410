//! Runs the compute half of one chunk.

use std::sync::Arc;

use smallvec::SmallVec;

use super::kernels::{BLOCK, COPIES_BYTES, Dispatch, Kernel, Parameters, Scratch, UNIFORM_ALIGNMENT};
use super::stages::ComputeStage;
use super::stream_output::Targets;
use crate::gpu::worker::bound::{GEOMETRY, VERTEX};
use crate::gpu::worker::draw::Call;
use crate::gpu::worker::pipeline::Program;
use crate::gpu::worker::{Dirty, Skip, Worker};

/// The most invocations that stream to one buffer. Each takes as many vertices as it must.
const MOST_STREAMERS: u32 = 1 << 16;

/// What a draw runs as compute.
pub(super) struct Job<'a> {
    pub call: &'a Call<'a>,
    pub vertex: Arc<Program>,
    pub geometry: Option<Arc<Program>>,
    pub parameters: Parameters,
    /// Whether anything follows the vertex shader.
    pub lists: bool,
    /// Whether the list is drawn as an index buffer, with the vertices as attributes.
    pub draws_indexed: bool,
}

/// What has been brought up to date for one chunk.
struct Ready {
    parameters: Parameters,
    vertex: Arc<ComputeStage>,
    geometry: Option<Arc<ComputeStage>>,
    indices: Option<wgpu::Buffer>,
    targets: Targets,
}

impl Job<'_> {
    /// The buffer with the vertices of the last shader.
    pub fn results<'s>(&self, scratch: &'s Scratch) -> &'s wgpu::Buffer {
        if self.geometry.is_some() { &scratch.outputs } else { &scratch.vertices }
    }
}

impl Worker {
    /// Leaves the results of the job's current chunk in the scratch buffers.
    pub(super) fn compute_chunk(&mut self, job: &Job<'_>) -> Result<Scratch, Skip> {
        let ready = loop {
            let serial = self.context.serial;
            let ready = self.prepare_chunk(job);
            // An ordinary draw cannot build on anything that was derived here.
            self.bound.dirty = Dirty::all();
            if serial == self.context.serial {
                break ready?;
            }
        };
        let scratch = self.geometry.scratch.get_or_insert_with(|| Scratch::new(&mut self.context));
        scratch.fit(&mut self.context, &ready.parameters);
        let scratch = scratch.clone();
        let dispatches = self.bind_chunk(job, &ready, &scratch).ok_or(Skip::Invisible)?;

        self.load_filled(&ready.parameters, &ready.targets, &scratch.state);
        let descriptor =
            wgpu::ComputePassDescriptor { label: Some("vertex and geometry stages"), timestamp_writes: None };
        self.context.note_pass();
        let mut pass = self.context.encoder().begin_compute_pass(&descriptor);
        dispatches.iter().for_each(|dispatch| dispatch.encode(&mut pass));
        drop(pass);
        self.store_filled(&ready.targets, &scratch.state);
        dispatches.iter().for_each(|_| self.context.note_draw(false));
        Ok(scratch)
    }

    /// Everything that may submit.
    fn prepare_chunk(&mut self, job: &Job<'_>) -> Result<Ready, Skip> {
        self.plan_inputs(job.call);
        let vertex = self.compute_stage(VERTEX, &job.vertex)?;
        let geometry = job.geometry.as_ref().map(|program| self.compute_stage(GEOMETRY, program)).transpose()?;
        let indices =
            self.bound.indices.filter(|_| job.call.draw.indexed).and_then(|it| self.store.buffer_mut(it.buffer));
        let indices = indices.map(|buffer| buffer.for_reading(&mut self.context).clone());
        let mut parameters = job.parameters;
        let targets = if job.lists { self.stream_targets(&mut parameters) } else { Targets::new() };
        // This comes last, since it may gather the streams in a buffer that bringing a texture up to date also uses.
        self.prepare_pulling(job.call)?;

        let constants: usize = geometry.iter().chain([&vertex]).map(|stage| self.stage_bytes(stage)).sum();
        self.context.make_room(
            constants + 2 * UNIFORM_ALIGNMENT + targets.len() * (UNIFORM_ALIGNMENT + COPIES_BYTES),
            0,
            0,
        );
        Ok(Ready { parameters, vertex, geometry, indices, targets })
    }

    /// The chunk's dispatches, in order.
    fn bind_chunk(&mut self, job: &Job<'_>, ready: &Ready, scratch: &Scratch) -> Option<SmallVec<Dispatch, 12>> {
        let parameters = &ready.parameters;
        let (slots, positions) = (parameters.chunk.slots, parameters.chunk.positions);
        let (slots, positions) = (slots * parameters.chunk.instances, positions * parameters.chunk.instances);
        let place = self.context.heap.push(UNIFORM_ALIGNMENT, bytemuck::bytes_of(parameters)) as u32;
        let indices = ready.indices.as_ref().unwrap_or(self.context.heap.buffer()).clone();
        let kernel = |worker: &mut Self, kernel, invocations| {
            let tools = (&mut worker.context, &*worker.pipelines.factory);
            worker.geometry.kernels.assembly(tools, (kernel, invocations), place, (scratch, &indices))
        };
        let draw = job.call.draw;
        self.derived.constants.vertex_id_base =
            if draw.indexed { draw.base_vertex.cast_unsigned() } else { draw.first };

        let mut dispatches = SmallVec::new();
        if parameters.has_cuts != 0 {
            dispatches.push(kernel(self, Kernel::FindStrips, 1)?);
        }
        dispatches.push(kernel(self, Kernel::Assemble, positions)?);
        dispatches.push(self.bind_stage(&ready.vertex, scratch, positions)?);
        if let Some(geometry) = &ready.geometry {
            dispatches.push(self.bind_stage(geometry, scratch, slots)?);
        }
        if job.lists {
            dispatches.push(kernel(self, Kernel::CountBlocks, slots.div_ceil(BLOCK))?);
            dispatches.push(kernel(self, Kernel::PlaceBlocks, 1)?);
            if job.draws_indexed {
                dispatches.push(kernel(self, Kernel::IndexBlocks, slots.div_ceil(BLOCK))?);
            }
            if !job.draws_indexed || !ready.targets.is_empty() {
                dispatches.push(kernel(self, Kernel::ListBlocks, slots.div_ceil(BLOCK))?);
            }
        }
        let most_vertices = slots * parameters.emitted_stride.saturating_sub(1).max(parameters.output_corners);
        for target in &ready.targets {
            let uniforms = [place, self.place_copies(target.slot, parameters.output_registers)?];
            let tools = (&mut self.context, &*self.pipelines.factory);
            let buffers = (scratch, job.results(scratch), &target.buffer);
            dispatches.push(self.geometry.kernels.stream(
                tools,
                most_vertices.min(MOST_STREAMERS),
                uniforms,
                buffers,
            )?);
        }
        Some(dispatches)
    }
}
