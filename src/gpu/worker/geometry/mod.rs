//! Geometry shaders and stream output, neither of which WebGPU has.
//!
//! Such a draw is cut into [chunks](plan) that fit the scratch memory. For each, one compute pass assembles the
//! primitives, runs the vertex and geometry shaders, lists what they made in its order by a prefix sum, and streams
//! it out. An indirect draw then takes the list through a [relay]; where primitives choose their layer or viewport,
//! the list is sorted by that first, and each has a draw of its own part. Every count stays on the GPU, so nothing
//! waits for it.

mod chunk;
mod kernels;
mod overlap;
mod plan;
mod relay;
mod stages;
mod stream_output;
mod vertex_output;

use std::sync::Arc;

use chunk::{Job, Sequel};
use kernels::{Kernels, Parameters, Scratch};
use plan::Walk;
pub(super) use stream_output::rewind;

use super::bound::{Dirty, GEOMETRY, PIXEL, VERTEX};
use super::context::{Cache, Tally};
use super::draw::{Call, Renderer, assembly};
use super::pipeline::Program;
use super::skip::Skip;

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

/// The geometry stages, at work with a renderer.
pub(super) struct GeometryDraw<'a> {
    geometry: &'a mut Geometry,
    renderer: &'a mut Renderer,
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

impl Geometry {
    /// Whether the next draw needs its vertex stage run as compute.
    #[inline]
    pub fn is_needed(&mut self, renderer: &Renderer) -> bool {
        let bound = &renderer.bound;
        if bound.dirty.contains(Dirty::SHADERS) {
            self.numbers_primitives = renderer.program(PIXEL).is_some_and(|pixel| pixel.reads_primitive_id)
                && !renderer.context.capabilities().has(wgpu::Features::PRIMITIVE_INDEX);
        }
        bound.stages[GEOMETRY].shader.is_some()
            | bound.stream_output.is_some()
            | self.numbers_primitives
            | self.auto.is_some()
    }

    pub fn on<'a>(&'a mut self, renderer: &'a mut Renderer) -> GeometryDraw<'a> {
        GeometryDraw { geometry: self, renderer }
    }
}

impl GeometryDraw<'_> {
    #[inline(never)]
    pub fn draw(&mut self, call: &Call<'_>) -> Result<(), Skip> {
        let draw = call.draw;
        let walk = Walk::of(draw.topology).ok_or_else(|| Skip::dropped("a geometry stage takes no triangle fans"))?;
        if u64::from(draw.count) * u64::from(draw.instances) > MOST_VERTICES {
            return Err(Skip::dropped(format!("it takes more than {MOST_VERTICES} vertices through a geometry stage")));
        }
        let mut job = Job { geometry: self.renderer.program(GEOMETRY).cloned(), ..self.vertex_job(call, walk)? };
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
        // Direct3D 10 assembles only wireframes, as three lines.
        let (assembly, _) = assembly(&self.renderer.bound, relay::list_of(primitive));
        let is_assembled = self.renderer.context.capabilities().assembles_in_shader(assembly);
        parameters.drawn_corners = if is_assembled { 6 } else { primitive.vertices() };
        job.sequel = self.choose_sequel(job.geometry.as_ref().unwrap_or(&job.vertex), is_assembled);

        for chunk in walk.chunks(draw.count, draw.instances, 16 * parameters.input_registers, slot_bytes) {
            job.parameters.chunk = chunk;
            let scratch = self.compute_chunk(&job)?;
            self.draw_list(&job, primitive, &scratch)?;
            self.renderer.context.submit_if_heavy();
        }
        Ok(())
    }

    /// The job of a draw without a geometry shader.
    fn vertex_job<'a>(&self, call: &'a Call<'a>, walk: Walk) -> Result<Job<'a>, Skip> {
        let vertex = self.renderer.program(VERTEX).ok_or_else(|| Skip::dropped("there is no vertex shader"))?;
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
        if let Some(indices) = self.renderer.bound.indices.filter(|_| draw.indexed)
            && let Some(buffer) = self.renderer.store.buffer(indices.buffer)
        {
            let size = indices.format.size();
            parameters.first = draw.first.saturating_add(indices.offset / size);
            (parameters.index_size, parameters.index_count) = (size, buffer.desc.size / size);
            parameters.has_cuts = (walk.is_strip && indices.strip_cuts).into();
        }
        if let Some(stream) = self.renderer.bound.streams[0].filter(|_| self.geometry.auto.is_some()) {
            (parameters.auto_offset, parameters.auto_stride) = (stream.offset, stream.stride);
        }
        Ok(Job { call, vertex: Arc::clone(vertex), geometry: None, parameters, sequel: Sequel::List })
    }
}
