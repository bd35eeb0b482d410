//! Draws the list that a chunk has left.

use std::sync::Arc;

use d3d_shader_translate::geometry::Primitive;
use d3d_shader_translate::reflection::SystemValue;

use super::chunk::Job;
use super::kernels::{Scratch, state};
use crate::gpu::worker::bound::PIXEL;
use crate::gpu::worker::draw::Call;
use crate::gpu::worker::pipeline::Program;
use crate::gpu::worker::{Dirty, Skip, Worker};
use crate::gpu::{Draw, MAX_VIEWPORTS, Topology};

/// Stands in for the vertex shader and its inputs.
pub(in crate::gpu::worker) struct Relay {
    pub program: Arc<Program>,
    /// The list and the vertices.
    pub buffers: [wgpu::Buffer; 2],
    /// How many layers the primitives can choose from.
    pub layers: u16,
    /// If the list is an index buffer, the registers of a vertex, each of which is an attribute.
    pub attributes: Option<u8>,
}

/// The list of `primitive`, which has no adjacency.
pub(super) fn list_of(primitive: Primitive) -> Topology {
    match primitive {
        Primitive::Point => Topology::Points,
        Primitive::Line => Topology::Lines,
        _ => Topology::Triangles,
    }
}

impl Worker {
    /// Whether a vertex needs to know nothing of its primitive, so that primitives can share it.
    pub(super) fn can_draw_indexed(&self, last: &Program) -> bool {
        let routes = [SystemValue::RenderTargetArrayIndex, SystemValue::ViewportArrayIndex];
        routes.into_iter().all(|value| last.output_components(value) == 0)
            && !self.program(PIXEL).is_some_and(|pixel| pixel.reads_primitive_id)
            && last.vertex_registers <= self.context.capabilities().limits.max_vertex_attributes
    }

    pub(super) fn draw_list(&mut self, job: &Job<'_>, primitive: Primitive, scratch: &Scratch) -> Result<(), Skip> {
        let (last, bound) = (job.geometry.as_ref().unwrap_or(&job.vertex), &self.bound);
        let has = |value| last.output_components(value) > 0;
        // This is how Direct3D 10 turns the rasteriser off.
        let tests = bound.depth_stencil.depth_test.is_some() || bound.depth_stencil.stencil.is_some();
        if !has(SystemValue::Position) || bound.stages[PIXEL].shader.is_none() && !tests {
            return Ok(());
        }
        let views = bound.targets.colors.iter().chain([&bound.targets.depth]).flatten();
        let layers =
            views.map(|view| view.layers).min().filter(|_| has(SystemValue::RenderTargetArrayIndex)).unwrap_or(1);
        let viewports = if has(SystemValue::ViewportArrayIndex) { MAX_VIEWPORTS } else { 1 };
        let attributes = job.draws_indexed.then_some(last.vertex_registers as u8);
        let list = if attributes.is_some() { &scratch.drawn } else { &scratch.list };
        let buffers = [list.clone(), job.results(scratch).clone()];
        self.bound.relay = Some(Relay { program: self.relay_program(last, primitive)?, buffers, layers, attributes });

        let draw = Draw::vertices(list_of(primitive), 0, 0);
        let call = Call { draw, inline: None, indirect: Some((&scratch.state, state::DRAW)) };
        let mut routes = (0..layers).flat_map(|layer| (0..viewports).map(move |viewport| (layer, viewport)));
        let result = routes.try_for_each(|(layer, viewport)| {
            if self.bound.viewports[viewport].is_none() {
                return Ok(());
            }
            (self.bound.layer, self.bound.viewport) = (layer, viewport);
            self.bound.dirty |= Dirty::TARGETS | Dirty::DYNAMIC | Dirty::CONSTANTS;
            self.rasterize(&call).or_else(|skip| if let Skip::Invisible = skip { Ok(()) } else { Err(skip) })
        });
        (self.bound.relay, self.bound.layer, self.bound.viewport, self.bound.dirty) = (None, 0, 0, Dirty::all());
        result
    }

    fn relay_program(&mut self, source: &Program, primitive: Primitive) -> Result<Arc<Program>, Skip> {
        let hash = xxhash_rust::xxh3::xxh3_128_with_seed(&source.hash.to_le_bytes(), primitive.vertices().into());
        if let Some(program) = self.geometry.relays.get(&hash) {
            return Ok(program);
        }
        let code = source.code.relay(primitive).map_err(|error| Skip::dropped(error.to_string()))?;
        let program = Program { is_relay: true, ..Program::new(Arc::new(code), None, hash) };
        Ok(self.geometry.relays.insert(hash, Arc::new(program)))
    }
}
