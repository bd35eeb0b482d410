//! Draws.

use std::ops::Range;

use super::debug::Arguments;
use super::state::{State, bits};
use crate::d3d10::*;
use crate::gpu::{Draw, Fill, Gpu, Recorder, Topology};

/// Stands for all of a buffer.
const ANY_ELEMENT: Range<u64> = 0..u32::MAX as u64;

/// A draw needs a vertex shader and a topology. Vertices and indices past a buffer's end read zeros.
impl Device {
    /// Draws vertices in order.
    #[doc(alias = "Draw")]
    #[inline]
    pub fn draw(&mut self, vertex_count: u32, start_vertex: u32) {
        self.draw_instanced(vertex_count, 1, start_vertex, 0);
    }

    /// Draws the vertices that the index buffer names, each plus `base_vertex`.
    #[doc(alias = "DrawIndexed")]
    #[inline]
    pub fn draw_indexed(&mut self, index_count: u32, start_index: u32, base_vertex: i32) {
        self.draw_indexed_instanced(index_count, 1, start_index, base_vertex, 0);
    }

    /// [`draw`](Self::draw), for each instance.
    #[doc(alias = "DrawInstanced")]
    #[inline]
    pub fn draw_instanced(&mut self, vertex_count: u32, instance_count: u32, start_vertex: u32, start_instance: u32) {
        self.debug_draw(Some(Arguments::new(vertex_count, instance_count, start_vertex, None, start_instance)));
        if let Some(topology) = self.drawable() {
            let draw = Draw::vertices(topology, start_vertex, vertex_count);
            self.submit(topology, Some(Draw { instances: instance_count, first_instance: start_instance, ..draw }));
        }
    }

    /// [`draw_indexed`](Self::draw_indexed), for each instance.
    #[doc(alias = "DrawIndexedInstanced")]
    #[inline]
    pub fn draw_indexed_instanced(
        &mut self,
        index_count: u32,
        instance_count: u32,
        start_index: u32,
        base_vertex: i32,
        start_instance: u32,
    ) {
        let base = Some(base_vertex);
        self.debug_draw(Some(Arguments::new(index_count, instance_count, start_index, base, start_instance)));
        if let Some(topology) = self.drawable() {
            let draw = Draw::indexed(topology, start_index, index_count, base_vertex);
            self.submit(topology, Some(Draw { instances: instance_count, first_instance: start_instance, ..draw }));
        }
    }

    /// Draws the vertices that stream output wrote to the buffer in vertex slot 0.
    #[doc(alias = "DrawAuto")]
    pub fn draw_auto(&mut self) {
        self.debug_draw(None);
        let buffer = self.state.vertex_buffers[0].buffer.as_ref();
        if !buffer.is_some_and(|buffer| buffer.layout().bind.contains(BindFlags::STREAM_OUTPUT)) {
            log::warn!("DrawAuto is dropped: vertex slot 0 has no buffer with STREAM_OUTPUT");
        } else if let Some(topology) = self.drawable() {
            self.submit(topology, None);
        }
    }

    #[inline]
    fn drawable(&self) -> Option<Topology> {
        let topology = self.state.topology.engine().filter(|_| self.state.vertex_shader.is_some());
        if topology.is_none() {
            log::warn!("a draw is dropped: it needs a vertex shader and a topology");
        }
        topology.filter(|_| !self.is_predicated_off())
    }

    /// `None` is `DrawAuto`.
    fn submit(&mut self, topology: Topology, draw: Option<Draw>) {
        if draw.is_some_and(|draw| draw.count == 0 || draw.instances == 0) {
            return;
        }
        let (state, gpu) = (&mut *self.state, self.handle.gpu());
        if self.handle.0.tally.is_wanted() {
            self.handle.0.tally.add(state.statistics(draw));
        }
        let mut recorder = gpu.record();
        state.send(&mut self.dirty, gpu, &mut recorder);
        state.send_dynamic_bytes(draw.as_ref(), gpu, &mut recorder);
        if state.buffer_targets {
            state.output_views().for_each(|view| view.load_stand_in(gpu, &mut recorder));
        }
        match draw {
            Some(draw) => {
                state.attach_indices(&draw, gpu, &mut recorder);
                recorder.draw(draw);
            }
            None => recorder.draw_auto(topology),
        }
        if state.buffer_targets {
            state.output_views().for_each(|view| view.store_stand_in(gpu, &mut recorder));
        }
    }
}

impl State {
    /// Sends the bytes of mapped buffers that this draw reads.
    #[inline]
    fn send_dynamic_bytes(&self, draw: Option<&Draw>, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        let unsent = |buffer: &&Buffer| buffer.has_unsent() && buffer.buffer_on(gpu).is_some();
        if let (Some(draw @ Draw { indexed: true, .. }), Some(buffer)) =
            (draw, self.index_buffer.buffer.as_ref().filter(unsent))
        {
            buffer.send(recorder, self.index_bytes(draw));
        }
        let Some(layout) = &self.input_layout else { return };
        let mut vertices = None;
        for slot in bits(self.dynamic_streams) {
            let (binding, usage) = (&self.vertex_buffers[slot], &layout.0.slots[slot]);
            let (Some(buffer), Some(class)) = (binding.buffer.as_ref().filter(unsent), usage.class) else { continue };
            let elements = match (draw, class) {
                (None, _) => ANY_ELEMENT,
                (Some(draw), InputClassification::PerInstanceData) => span(draw.first_instance, draw.instances),
                (Some(draw), _) => vertices.get_or_insert_with(|| self.vertices(draw).unwrap_or(ANY_ELEMENT)).clone(),
            };
            let start_of = |element: u64| u64::from(binding.offset) + element * u64::from(binding.stride);
            buffer.send(recorder, start_of(elements.start)..start_of(elements.end - 1) + u64::from(usage.extent));
        }
    }

    /// Gives the engine the draw's indices, where it needs them to rewrite them or to stream vertices.
    #[inline]
    fn attach_indices(&self, draw: &Draw, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        let binding = &self.index_buffer;
        let is_needed = self.dynamic_streams != 0
            || !draw.topology.is_native()
            || self.rasterizer.as_ref().is_some_and(|state| state.0.engine.fill != Fill::Solid)
            || !binding.offset.is_multiple_of(binding.index_format().size());
        if draw.indexed
            && is_needed
            && let Some(buffer) = binding.buffer.as_ref().filter(|buffer| buffer.buffer_on(gpu).is_some())
        {
            buffer.attach_indices(recorder, self.index_bytes(draw));
        }
    }

    fn index_bytes(&self, draw: &Draw) -> Range<u64> {
        let (indices, size) = (span(draw.first, draw.count), u64::from(self.index_buffer.index_format().size()));
        let offset = u64::from(self.index_buffer.offset);
        offset + indices.start * size..offset + indices.end * size
    }

    /// A range that holds every vertex of a draw, if the CPU can tell.
    fn vertices(&self, draw: &Draw) -> Option<Range<u64>> {
        if !draw.indexed {
            return Some(span(draw.first, draw.count));
        }
        let (buffer, format) = (self.index_buffer.buffer.as_ref()?, self.index_buffer.index_format());
        let bounds = buffer.index_bounds(self.index_bytes(draw), format, self.topology.is_strip())?;
        let [low, high] = bounds.map(|index| index.checked_add_signed(draw.base_vertex).map(u64::from));
        Some(low?..high? + 1)
    }

    /// What the engine does not count.
    fn statistics(&self, draw: Option<Draw>) -> PipelineStatistics {
        let (count, instances) = draw.map_or((0, 0), |draw| (draw.count, u64::from(draw.instances)));
        let (vertices, primitives) =
            (u64::from(count) * instances, u64::from(self.topology.primitives(count)) * instances);
        let geometry = self.geometry_shader.as_ref().is_some_and(|shader| shader.0.code.is_some());
        PipelineStatistics {
            ia_vertices: vertices,
            ia_primitives: primitives,
            c_invocations: if geometry { 0 } else { primitives },
            ps_invocations: self.pixel_shader.is_some().into(),
            ..Default::default()
        }
    }
}

fn span(first: u32, count: u32) -> Range<u64> {
    first.into()..u64::from(first) + u64::from(count)
}
