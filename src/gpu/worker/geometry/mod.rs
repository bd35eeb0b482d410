//! Geometry shaders and stream output, neither of which WebGPU has.
//!
//! Such a draw is cut into [chunks](plan) that fit the scratch memory. For each, one compute pass assembles the
//! primitives, runs the vertex and geometry shaders, lists what they made in its order by a prefix sum, and streams
//! it out. An indirect draw then takes the list through a [`Relay`], once for each layer and viewport. Every count
//! stays on the GPU, so nothing waits for it.

mod chunk;
mod kernels;
mod plan;
mod read_back;
mod relay;
mod stages;
mod stream_output;

use std::sync::Arc;

use chunk::Job;
use d3d_shader_translate::variant::Assembly;
use kernels::{Kernels, Parameters, Scratch};
use plan::Walk;
pub(super) use relay::Relay;
pub(super) use stream_output::Filled;

use super::bound::{GEOMETRY, PIXEL, VERTEX};
use super::context::{Cache, Tally};
use super::draw::Call;
use super::pipeline::Program;
use super::{Dirty, Skip, Worker};

/// A draw with more vertices, over all its instances, would hold the GPU for minutes.
const MOST_VERTICES: u64 = 1 << 28;

pub(super) struct Geometry {
    kernels: Kernels,
    stages: stages::Stages,
    relays: Cache<u128, Arc<Program>>,
    scratch: Option<Scratch>,
    /// During a DrawAuto, the counter of its buffer's filled size.
    auto: Option<wgpu::Buffer>,
    /// Whether the pixel shader reads `SV_PrimitiveID`, and the adapter cannot supply it.
    numbers_primitives: bool,
    /// The open counts, by serial.
    counts: Vec<(u64, Arc<Tally>)>,
}

impl Default for Geometry {
    fn default() -> Self {
        Self {
            kernels: Kernels::default(),
            stages: stages::Stages::default(),
            relays: Cache::new(1024),
            scratch: None,
            auto: None,
            numbers_primitives: false,
            counts: Vec::new(),
        }
    }
}

impl Worker {
    /// Whether this draw needs its vertex stage run as compute.
    #[inline]
    pub(super) fn needs_geometry(&mut self) -> bool {
        if self.bound.dirty.contains(Dirty::SHADERS) {
            self.geometry.numbers_primitives = self.program(PIXEL).is_some_and(|pixel| pixel.reads_primitive_id)
                && !self.context.capabilities().has(wgpu::Features::PRIMITIVE_INDEX);
        }
        self.bound.stages[GEOMETRY].shader.is_some()
            | self.bound.stream_output.is_some()
            | self.geometry.numbers_primitives
            | self.geometry.auto.is_some()
    }

    pub(super) fn draw_geometry(&mut self, call: &Call<'_>) -> Result<(), Skip> {
        let draw = call.draw;
        let walk = Walk::of(draw.topology).ok_or_else(|| Skip::dropped("a geometry stage takes no triangle fans"))?;
        if u64::from(draw.count) * u64::from(draw.instances) > MOST_VERTICES {
            return Err(Skip::dropped(format!("it takes more than {MOST_VERTICES} vertices through a geometry stage")));
        }
        let mut job = Job { geometry: self.program(GEOMETRY).cloned(), lists: true, ..self.vertex_job(call, walk)? };
        let parameters = &mut job.parameters;
        let mut primitive = walk.primitive.without_adjacency();
        let mut slot_bytes = 32;
        if let Some(program) = &job.geometry
            && let Some(shape) = program.reflection().geometry
        {
            if shape.input != walk.primitive {
                let topology = draw.topology;
                return Err(Skip::dropped(format!(
                    "its topology is {topology:?}, and the geometry shader takes a {:?}",
                    shape.input
                )));
            }
            primitive = shape.output;
            (parameters.output_registers, parameters.emitted_stride) =
                (program.vertex_registers, shape.max_vertices + 1);
            slot_bytes = slot_bytes.max(16 * program.vertex_registers * shape.max_vertices);
        }
        parameters.output_corners = primitive.vertices();
        let (assembly, ..) = self.assembly(relay::list_of(primitive));
        parameters.drawn_corners = if let Assembly::Wireframe(_) = assembly { 6 } else { primitive.vertices() };
        let last = job.geometry.as_ref().unwrap_or(&job.vertex);
        job.draws_indexed = assembly == Assembly::Native && self.can_draw_indexed(last);

        for chunk in walk.chunks(draw.count, draw.instances, 16 * parameters.input_registers, slot_bytes) {
            job.parameters.chunk = chunk;
            let scratch = self.compute_chunk(&job)?;
            self.draw_list(&job, primitive, &scratch)?;
            self.context.submit_if_heavy();
        }
        Ok(())
    }

    fn program(&self, stage: usize) -> Option<&Arc<Program>> {
        self.store.shader(self.bound.stages[stage].shader?)
    }

    /// The job that stops after the vertex shader.
    fn vertex_job<'a>(&self, call: &'a Call<'a>, walk: Walk) -> Result<Job<'a>, Skip> {
        let vertex = self.program(VERTEX).ok_or_else(|| Skip::dropped("there is no vertex shader"))?;
        let draw = call.draw;
        let mut parameters = Parameters {
            step: walk.step(),
            corners: walk.primitive.vertices(),
            is_strip: walk.is_strip.into(),
            count: draw.count,
            first: draw.first,
            base_vertex: draw.base_vertex.cast_unsigned(),
            input_registers: vertex.vertex_registers,
            output_registers: vertex.vertex_registers,
            // With no index buffer, every index is past its end.
            index_size: if draw.indexed { 4 } else { 0 },
            ..Default::default()
        };
        if let Some(indices) = self.bound.indices.filter(|_| draw.indexed)
            && let Some(buffer) = self.store.buffer(indices.buffer)
        {
            let size = indices.format.size();
            parameters.first = draw.first.saturating_add(indices.offset / size);
            (parameters.index_size, parameters.index_count) = (size, buffer.desc.size / size);
            parameters.has_cuts = (walk.is_strip && indices.strip_cuts).into();
        }
        if let Some(stream) = self.bound.streams[0].filter(|_| self.geometry.auto.is_some()) {
            (parameters.auto_offset, parameters.auto_stride) = (stream.offset, stream.stride);
        }
        Ok(Job { call, vertex: Arc::clone(vertex), geometry: None, parameters, lists: false, draws_indexed: false })
    }
}
