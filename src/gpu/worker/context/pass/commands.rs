//! The commands of a pass. Redundant ones are dropped, and a draw joins the one before it where it can.

use std::ops::Range;
use std::sync::Arc;

use super::{Pass, RenderPipelines};
use crate::gpu::{Rect, Viewport};

const MOST_VERTEX_BUFFERS: usize = 16;

/// The arguments of a wgpu draw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Primitives {
    /// Vertices, or indices if there is a base vertex.
    pub elements: Range<u32>,
    pub base_vertex: Option<i32>,
    pub instances: u32,
}

pub(super) enum Command {
    Pipelines(Arc<RenderPipelines>),
    /// The index, and the first so many of the offsets.
    Group(u8, wgpu::BindGroup, u8, [u32; 2]),
    /// New offsets for the group that this earlier command has set.
    Offsets(u32, [u32; 2]),
    VertexBuffer(u8, wgpu::Buffer, u32),
    IndexBuffer(wgpu::Buffer, wgpu::IndexFormat),
    Viewport(Viewport),
    Scissor(Rect),
    BlendConstant([f32; 4]),
    StencilReference(u8),
    Draw(Primitives),
    /// The arguments, their offset, and whether the draw is indexed.
    DrawIndirect(wgpu::Buffer, u32, bool),
    BeginQuery(u32),
    EndQuery,
    PushDebugGroup(Arc<str>),
    PopDebugGroup,
}

/// What the commands so far have set. An object is known by the position of its command, which spares counting a
/// second reference to it.
#[derive(Default)]
pub(super) struct SetState {
    pipelines: Option<usize>,
    groups: [Option<(usize, [u32; 2])>; 4],
    vertex_buffers: [Option<usize>; MOST_VERTEX_BUFFERS],
    index_buffer: Option<usize>,
    viewport: Option<Viewport>,
    scissor: Option<Rect>,
    blend_constant: Option<[f32; 4]>,
    stencil_reference: u8,
    in_query: bool,
}

impl Primitives {
    /// Takes in `next` if one draw of both gives the same primitives in the same order. Both are lists.
    fn absorb(&mut self, next: &Self) -> bool {
        let continues = self.base_vertex == next.base_vertex
            && (self.instances, next.instances) == (1, 1)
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
        if !matches!(self.at(self.set.pipelines), Some(Command::Pipelines(set)) if Arc::ptr_eq(set, pipelines)) {
            self.set.pipelines = Some(self.push(Command::Pipelines(Arc::clone(pipelines))));
        }
    }

    /// There are at most two offsets.
    #[inline]
    pub fn set_group(&mut self, index: u32, group: &wgpu::BindGroup, offsets: &[u32]) {
        let padded = [0, 1].map(|index| offsets.get(index).copied().unwrap_or(0));
        let set = self.set.groups[index as usize];
        let same = set.filter(|(at, _)| matches!(&self.commands[*at], Command::Group(_, set, ..) if set == group));
        let at = match same {
            Some((_, set)) if set == padded => return,
            Some((at, _)) => {
                self.push(Command::Offsets(at as u32, padded));
                at
            }
            None => self.push(Command::Group(index as u8, group.clone(), offsets.len() as u8, padded)),
        };
        self.set.groups[index as usize] = Some((at, padded));
    }

    #[inline]
    pub fn set_vertex_buffer(&mut self, slot: usize, buffer: &wgpu::Buffer, offset: u32) {
        let set = self.at(self.set.vertex_buffers[slot]);
        if !matches!(set, Some(Command::VertexBuffer(_, set, start)) if set == buffer && *start == offset) {
            self.set.vertex_buffers[slot] = Some(self.push(Command::VertexBuffer(slot as u8, buffer.clone(), offset)));
        }
    }

    #[inline]
    pub fn set_index_buffer(&mut self, buffer: &wgpu::Buffer, format: wgpu::IndexFormat) {
        let set = self.at(self.set.index_buffer);
        if !matches!(set, Some(Command::IndexBuffer(set, kind)) if set == buffer && *kind == format) {
            self.set.index_buffer = Some(self.push(Command::IndexBuffer(buffer.clone(), format)));
        }
    }

    /// Both are already within WebGPU's limits.
    pub fn set_viewport(&mut self, viewport: Viewport, scissor: Rect) {
        if self.set.viewport.replace(viewport) != Some(viewport) {
            self.push(Command::Viewport(viewport));
        }
        if self.set.scissor.replace(scissor) != Some(scissor) {
            self.push(Command::Scissor(scissor));
        }
    }

    pub fn set_blend_constant(&mut self, color: [f32; 4]) {
        if self.set.blend_constant.replace(color) != Some(color) {
            self.push(Command::BlendConstant(color));
        }
    }

    pub fn set_stencil_reference(&mut self, reference: u8) {
        if std::mem::replace(&mut self.set.stencil_reference, reference) != reference {
            self.push(Command::StencilReference(reference));
        }
    }

    /// Returns whether the draw joined the last one, which a list `may_join`.
    #[inline]
    pub fn draw(&mut self, primitives: Primitives, may_join: bool) -> bool {
        let joins = match self.commands.last_mut() {
            Some(Command::Draw(last)) if may_join => last.absorb(&primitives),
            _ => false,
        };
        if !joins {
            self.push(Command::Draw(primitives));
        }
        joins
    }

    pub fn draw_indirect(&mut self, arguments: &wgpu::Buffer, offset: u32, indexed: bool) {
        self.push(Command::DrawIndirect(arguments.clone(), offset, indexed));
    }

    pub(in crate::gpu::worker::context) fn begin_query(&mut self, query: u32) {
        self.set.in_query = true;
        self.has_queries = true;
        self.push(Command::BeginQuery(query));
    }

    pub(in crate::gpu::worker::context) fn end_query(&mut self) {
        if std::mem::take(&mut self.set.in_query) {
            self.push(Command::EndQuery);
        }
    }

    #[inline]
    fn at(&self, position: Option<usize>) -> Option<&Command> {
        self.commands.get(position?)
    }

    #[inline]
    fn push(&mut self, command: Command) -> usize {
        self.commands.push(command);
        self.commands.len() - 1
    }
}

#[cfg(test)]
mod tests {
    use super::Primitives;

    fn draw(elements: std::ops::Range<u32>, instances: u32) -> Primitives {
        Primitives { elements, base_vertex: None, instances }
    }

    #[test]
    fn neighbours_join_only_where_the_order_stays() {
        let mut held = draw(0..6, 1);
        assert!(!held.absorb(&draw(9..12, 1)));
        assert!(held.absorb(&draw(6..12, 1)));
        assert_eq!(held, draw(0..12, 1));
        assert!(!draw(0..6, 2).absorb(&draw(6..12, 2)), "the second instance would come after the second draw's first");
    }
}
