//! Tells the engine what has changed. An object of another device counts as unbound.

use std::mem::take;

use super::state::{Dirty, Groups, STAGES, State, bits};
use crate::d3d10::*;
use crate::gpu::{self, Gpu, IndexFormat, Recorder, Stage};

impl IndexBufferBinding {
    pub(super) fn index_format(&self) -> IndexFormat {
        if self.format == Format::R16Uint { IndexFormat::U16 } else { IndexFormat::U32 }
    }
}

impl State {
    #[inline]
    pub fn send(&mut self, dirty: &mut Dirty, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        let groups = take(&mut dirty.groups);
        if groups.contains(Groups::SLOTS) {
            self.send_slots(dirty, gpu, recorder);
        }
        if groups.intersects(Groups::SLOTS.complement()) {
            self.send_programs(groups, gpu, recorder);
            self.send_fixed_state(groups, gpu, recorder);
        }
    }

    fn send_programs(&self, groups: Groups, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        if groups.contains(Groups::INPUT_LAYOUT) {
            let layout = self.input_layout.as_ref().map(|layout| &layout.0.engine);
            recorder.set_vertex_layout(layout.filter(|layout| layout.gpu().is(gpu)).map(gpu::VertexLayout::id));
        }
        if groups.contains(Groups::INDICES) {
            let binding = &self.index_buffer;
            let buffer = binding.buffer.as_ref().and_then(|buffer| buffer.buffer_on(gpu));
            let (offset, format) = (binding.offset, binding.index_format());
            recorder.set_indices(buffer.map(|buffer| gpu::Indices { buffer, offset, format, strip_cuts: true }));
        }
        if groups.contains(Groups::VERTEX_SHADER) {
            recorder.set_shader(Stage::Vertex, self.vertex_shader.as_ref().and_then(|shader| shader.0.id_on(gpu)));
        }
        if groups.contains(Groups::GEOMETRY_SHADER) {
            let shader = self.geometry_shader.as_ref();
            recorder.set_shader(Stage::Geometry, shader.and_then(|shader| shader.0.id_on(gpu)));
            let output = shader.and_then(|shader| shader.0.stream_output.as_ref());
            recorder.set_stream_output(output.filter(|output| output.gpu().is(gpu)).map(gpu::StreamOutput::id));
        }
        if groups.contains(Groups::PIXEL_SHADER) {
            recorder.set_shader(Stage::Pixel, self.pixel_shader.as_ref().and_then(|shader| shader.0.id_on(gpu)));
        }
    }

    fn send_fixed_state(&self, groups: Groups, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        if groups.contains(Groups::RASTERIZER) {
            let raster = self.rasterizer.as_ref().map(|state| state.0.engine);
            recorder.set_raster(raster.unwrap_or_else(|| RasterizerDesc::default().engine()));
        }
        if groups.contains(Groups::TARGETS) {
            recorder.set_targets(gpu::Targets {
                colors: self.targets.each_ref().map(|view| view.as_ref()?.0.common.texture_on(gpu)),
                depth: self.depth_target.as_ref().and_then(|view| view.0.common.texture_on(gpu)),
            });
        }
        if groups.contains(Groups::BLEND) {
            let blend = self.blend.state.as_ref().map(|state| state.0.engine).unwrap_or_default();
            recorder.set_blend(gpu::Blend { sample_mask: self.blend.sample_mask, ..blend });
        }
        if groups.contains(Groups::BLEND_FACTOR) {
            recorder.set_blend_constant(self.blend.factor);
        }
        if groups.contains(Groups::DEPTH_STENCIL) {
            let tests = self.depth_stencil.as_ref().map(|state| state.0.engine);
            recorder.set_depth_stencil(tests.unwrap_or_else(|| DepthStencilDesc::default().engine()));
        }
        if groups.contains(Groups::STENCIL_REF) {
            recorder.set_stencil_reference(self.stencil_ref as u8);
        }
    }

    fn send_slots(&mut self, dirty: &mut Dirty, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        for slot in bits(take(&mut dirty.streams)) {
            let VertexBufferBinding { ref buffer, stride, offset } = self.vertex_buffers[slot];
            let buffer = buffer.as_ref().and_then(|buffer| buffer.buffer_on(gpu));
            let step = gpu::Step::Vertex;
            recorder.set_stream(slot as u8, buffer.map(|buffer| gpu::Stream { buffer, offset, stride, step }));
        }
        for ((stage, bound), dirty) in STAGES.into_iter().zip(&self.stages).zip(&mut dirty.stages) {
            for slot in bits(take(&mut dirty.constant_buffers)) {
                let buffer = bound.constant_buffers[slot].as_ref().and_then(|buffer| buffer.buffer_on(gpu));
                recorder.set_constant_buffer(stage, slot as u8, buffer);
            }
            for slot in bits(take(&mut dirty.resources)) {
                let resource = bound.resources[slot].as_ref().and_then(|view| view.0.common.binding_on(gpu));
                recorder.set_resource(stage, slot as u8, resource);
            }
            for slot in bits(take(&mut dirty.samplers)) {
                let sampler = bound.samplers[slot].as_ref().map(|sampler| sampler.0.engine);
                recorder.set_sampler(stage, slot as u8, sampler.unwrap_or_default());
            }
        }
        for index in bits(take(&mut dirty.viewports)) {
            let viewport = self.viewports.get(index).map(|viewport| gpu::Viewport {
                x: viewport.top_left_x as f32,
                y: viewport.top_left_y as f32,
                width: viewport.width as f32,
                height: viewport.height as f32,
                min_depth: viewport.min_depth,
                max_depth: viewport.max_depth,
            });
            recorder.set_viewport(index as u8, viewport);
        }
        for index in bits(take(&mut dirty.scissors)) {
            let Rect { left, top, right, bottom } = self.scissors.get(index).copied().unwrap_or_default();
            let rect =
                if self.scissor_enabled() { gpu::Rect { left, top, right, bottom } } else { gpu::Rect::EVERYTHING };
            recorder.set_scissor(index as u8, rect);
        }
        self.send_stream_targets(dirty, gpu, recorder);
    }

    #[inline]
    pub fn send_stream_targets(&mut self, dirty: &mut Dirty, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        for slot in bits(take(&mut dirty.stream_targets)) {
            let buffer = self.stream_targets[slot].as_ref().and_then(|buffer| buffer.buffer_on(gpu));
            let offset = self.stream_offsets[slot].take();
            recorder.set_stream_target(slot as u8, buffer.map(|buffer| gpu::StreamTarget { buffer, offset }));
        }
    }
}
