//! The commands of a pass. Redundant ones are dropped, and a draw is held back in case the next one extends it.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::Pass;
use crate::gpu::{Rect, Viewport};

const MOST_VERTEX_BUFFERS: usize = 16;

/// What draws one Direct3D draw.
#[derive(Debug)]
pub(crate) struct RenderPipelines {
    /// One for each part of the pass.
    pub parts: SmallVec<wgpu::RenderPipeline, 1>,
    /// Draws first, where blending takes two draws.
    pub prelude: Option<wgpu::RenderPipeline>,
}

/// The arguments of a wgpu draw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Primitives {
    /// Vertices, or indices if there is a base vertex.
    pub elements: Range<u32>,
    pub base_vertex: Option<i32>,
    pub instances: Range<u32>,
}

#[derive(Default)]
pub(super) struct SetState {
    pipelines: Option<Arc<RenderPipelines>>,
    groups: [Option<(wgpu::BindGroup, [u32; 2])>; 4],
    vertex_buffers: [Option<(wgpu::Buffer, u64)>; MOST_VERTEX_BUFFERS],
    index_buffer: Option<(wgpu::Buffer, wgpu::IndexFormat)>,
    viewport: Option<(Viewport, Rect)>,
    references: Option<([f32; 4], u8)>,
    held: Option<Primitives>,
}

impl Primitives {
    /// Takes in `next` if one draw of both gives the same primitives in the same order.
    fn absorb(&mut self, next: &Self, is_list: bool) -> bool {
        if self.base_vertex != next.base_vertex {
            return false;
        }
        if self.elements == next.elements && self.instances.end == next.instances.start {
            self.instances.end = next.instances.end;
            return true;
        }
        let continues = is_list
            && self.instances == next.instances
            && self.instances.len() == 1
            && self.elements.end == next.elements.start;
        if continues {
            self.elements.end = next.elements.end;
        }
        continues
    }
}

impl Pass {
    #[inline]
    pub fn set_pipelines(&mut self, pipelines: &Arc<RenderPipelines>) {
        if !self.set.pipelines.as_ref().is_some_and(|set| Arc::ptr_eq(set, pipelines)) {
            self.flush();
            self.parts.iter_mut().zip(&pipelines.parts).for_each(|(part, pipeline)| part.set_pipeline(pipeline));
            self.set.pipelines = Some(Arc::clone(pipelines));
        }
    }

    /// There are at most two offsets.
    #[inline]
    pub fn set_group(&mut self, index: u32, group: &wgpu::BindGroup, offsets: &[u32]) {
        let padded = [0, 1].map(|index| offsets.get(index).copied().unwrap_or(0));
        let same_group = self.set.groups[index as usize].as_ref().filter(|(set, _)| set == group);
        if same_group.is_some_and(|(_, set)| *set == padded) {
            return;
        }
        self.each(|part| part.set_bind_group(index, group, offsets));
        match &mut self.set.groups[index as usize] {
            Some((set, offsets)) if set == group => *offsets = padded,
            other => *other = Some((group.clone(), padded)),
        }
    }

    #[inline]
    pub fn set_vertex_buffer(&mut self, slot: usize, buffer: &wgpu::Buffer, offset: u64) {
        if !self.set.vertex_buffers[slot].as_ref().is_some_and(|set| set.0 == *buffer && set.1 == offset) {
            self.each(|part| part.set_vertex_buffer(slot as u32, buffer.slice(offset..)));
            self.set.vertex_buffers[slot] = Some((buffer.clone(), offset));
        }
    }

    #[inline]
    pub fn set_index_buffer(&mut self, buffer: &wgpu::Buffer, format: wgpu::IndexFormat) {
        if !self.set.index_buffer.as_ref().is_some_and(|set| set.0 == *buffer && set.1 == format) {
            self.each(|part| part.set_index_buffer(buffer.slice(..), format));
            self.set.index_buffer = Some((buffer.clone(), format));
        }
    }

    /// Both are already within WebGPU's limits.
    pub fn set_viewport(&mut self, viewport: Viewport, scissor: Rect) {
        let set = self.set.viewport;
        if set.map(|set| set.0) != Some(viewport) {
            let Viewport { x, y, width, height, min_depth, max_depth } = viewport;
            self.each(|part| part.set_viewport(x, y, width, height, min_depth, max_depth));
        }
        if set.map(|set| set.1) != Some(scissor) {
            self.each(|part| {
                part.set_scissor_rect(scissor.left as u32, scissor.top as u32, scissor.width(), scissor.height())
            });
        }
        self.set.viewport = Some((viewport, scissor));
    }

    pub fn set_references(&mut self, blend: [f32; 4], stencil: u8) {
        let set = self.set.references;
        if set.map(|set| set.0) != Some(blend) {
            let [r, g, b, a] = blend.map(f64::from);
            self.each(|part| part.set_blend_constant(wgpu::Color { r, g, b, a }));
        }
        if set.map_or(0, |set| set.1) != stencil {
            self.each(|part| part.set_stencil_reference(stencil.into()));
        }
        self.set.references = Some((blend, stencil));
    }

    /// `merge` tells whether the draw may join the last one, and then whether its primitives are a list. Returns
    /// whether it did join.
    #[inline]
    pub fn draw(&mut self, primitives: Primitives, merge: Option<bool>) -> bool {
        if let (Some(held), Some(is_list)) = (&mut self.set.held, merge)
            && held.absorb(&primitives, is_list)
        {
            return true;
        }
        self.flush();
        self.set.held = Some(primitives);
        false
    }

    pub fn draw_indirect(&mut self, arguments: &wgpu::Buffer, offset: u64, indexed: bool) {
        self.flush();
        self.emit(|part| {
            if indexed { part.draw_indexed_indirect(arguments, offset) } else { part.draw_indirect(arguments, offset) }
        });
    }

    #[inline]
    pub(super) fn flush(&mut self) {
        if let Some(Primitives { elements, base_vertex, instances }) = self.set.held.take() {
            self.emit(|part| match base_vertex {
                Some(base_vertex) => part.draw_indexed(elements.clone(), base_vertex, instances.clone()),
                None => part.draw(elements.clone(), instances.clone()),
            });
        }
    }

    #[inline]
    fn emit(&mut self, draw: impl Fn(&mut wgpu::RenderPass<'static>)) {
        if let Some(RenderPipelines { parts, prelude: Some(prelude) }) = self.set.pipelines.as_deref() {
            self.parts[0].set_pipeline(prelude);
            draw(&mut self.parts[0]);
            self.parts[0].set_pipeline(&parts[0]);
        }
        self.parts.iter_mut().for_each(draw);
    }

    #[inline]
    fn each(&mut self, command: impl FnMut(&mut wgpu::RenderPass<'static>)) {
        self.flush();
        self.parts.iter_mut().for_each(command);
    }
}

#[cfg(test)]
mod tests {
    use super::Primitives;

    fn draw(elements: std::ops::Range<u32>, instances: std::ops::Range<u32>) -> Primitives {
        Primitives { elements, base_vertex: None, instances }
    }

    #[test]
    fn neighbours_join_only_where_the_order_stays() {
        let mut held = draw(0..6, 4..5);
        assert!(!held.absorb(&draw(6..12, 4..5), false), "strips would be bridged");
        assert!(held.absorb(&draw(6..12, 4..5), true));
        assert!(held.absorb(&draw(0..12, 5..6), true));
        assert_eq!(held, draw(0..12, 4..6));
        assert!(
            !held.absorb(&draw(12..18, 4..6), true),
            "instance 5's first part would come after instance 4's second"
        );
    }
}
