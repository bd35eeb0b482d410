//! The short way for a tiny draw that differs from the last only in its vertices and constants.
//!
//! It adds to the streamed list just what the long way would, and leaves every doubtful case to that.

use std::ops::Range;

use super::Call;
use super::primitives::{Route, SMALL_DRAW, expand, is_worth_copying};
use crate::gpu::worker::bound::PIXEL;
use crate::gpu::worker::context::Primitives;
use crate::gpu::worker::{Dirty, Worker};
use crate::gpu::{IndexFormat, Topology};

/// What the last draw had, and the next must have too.
#[derive(Clone, Copy)]
pub(super) struct Run {
    serial: u64,
    topology: Topology,
    indexed: bool,
    inline_stride: Option<u32>,
    listed: bool,
    stream: u8,
    stride: u32,
    /// Where the last attribute of a vertex ends.
    extent: u32,
    /// The changes of state that end it.
    ended_by: Dirty,
}

impl Worker {
    /// For a draw that has just been emitted, and that a list could continue.
    #[inline]
    pub(super) fn start_run(&self, call: &Call<'_>, route: &Route) -> Option<Run> {
        let pipeline = self.derived.pipeline.as_ref().filter(|_| route.shape.tag.is_some() && !route.rotated)?;
        let (stream, stride) = self.derived.inputs.only_stream()?;
        let mut ended_by = Dirty::all() - Dirty::CONSTANTS - Dirty::GEOMETRY_RESOURCES;
        ended_by.set(Dirty::PIXEL_CONSTANTS, pipeline.uniform[PIXEL]);
        // A strip could be cut at one of the neighbours that its list leaves out.
        let has_neighbours =
            matches!(call.draw.topology, Topology::LineStripAdjacent | Topology::TriangleStripAdjacent);
        (!has_neighbours && pipeline.modules.iter().all(|module| !module.follows_draws)).then_some(Run {
            serial: self.context.serial,
            topology: call.draw.topology,
            indexed: call.draw.indexed,
            inline_stride: call.inline.map(|inline| inline.stride),
            listed: route.listed,
            stream,
            stride,
            extent: self.derived.inputs.extent(),
            ended_by,
        })
    }

    /// `None` if the draw has to go the long way. Nothing has changed then.
    #[inline]
    pub(super) fn continue_run(&mut self, call: &Call<'_>) -> Option<()> {
        let (run, draw) = (self.derived.run?, call.draw);
        let is_alike = (run.serial, run.topology, run.indexed) == (self.context.serial, draw.topology, draw.indexed)
            && run.inline_stride == call.inline.map(|inline| inline.stride)
            && (draw.instances, draw.first_instance) == (1, 0)
            && draw.count <= SMALL_DRAW
            && !self.bound.dirty.intersects(run.ended_by);
        if !is_alike || self.context.pass.is_none() {
            return None;
        }
        let count = draw.topology.trim(draw.count);
        let span = self.list_vertices(call, run, count)?;
        let first = i64::from(span.start) + if draw.indexed { draw.base_vertex.into() } else { i64::from(draw.first) };
        let (first, stride) = (u64::try_from(first).ok()?, run.stride as usize);

        let inline = call.inline.filter(|_| run.stream == 0).map(|inline| inline.vertices);
        let stream = self.bound.streams[usize::from(run.stream)];
        let (length, offset) = match inline {
            Some(vertices) => (vertices.len(), 0),
            None => {
                let buffer = self.store.buffer(stream?.buffer)?;
                is_worth_copying(buffer, count, || span.len() as u64 * u64::from(run.stride)).then_some(())?;
                (buffer.bytes()?.len(), stream?.offset)
            }
        };
        let start = usize::try_from(u64::from(offset) + first * u64::from(run.stride)).ok()?;
        let is_inside = (span.len() - 1) * stride + run.extent as usize <= length.checked_sub(start)?;
        let (vertex_bytes, list_bytes) = ((span.len() + 1) * (stride + 4), 4 * self.derived.list.len() + 16);
        if !is_inside || !self.context.has_room(self.constant_bytes(), vertex_bytes, list_bytes) {
            return None;
        }

        let tag = self.place_constants()??;
        let bytes = inline.or_else(|| self.store.buffer(stream?.buffer)?.bytes())?;
        let bytes = &bytes[start..length.min(start + span.len() * stride)];
        let placed = self.context.vertices.push_tagged(stride, bytes, tag) as u32;
        let (elements, base_vertex) = if run.listed {
            (self.context.indices.push_list(&self.derived.list, placed.wrapping_sub(span.start)), Some(0))
        } else {
            (placed..placed + count, None)
        };
        let merged =
            self.context.pass.as_mut()?.draw(Primitives { elements, base_vertex, instances: 0..1 }, Some(true));
        self.context.note_draw(merged);
        Some(())
    }

    /// Fills the list, if the run has one, and gives the vertices that the draw reads, if they are few.
    #[inline]
    fn list_vertices(&mut self, call: &Call<'_>, run: Run, count: u32) -> Option<Range<u32>> {
        let (draw, list) = (call.draw, &mut self.derived.list);
        list.clear();
        if !run.listed {
            return (count > 0).then_some(0..count);
        }
        let indices = match call.inline {
            _ if !draw.indexed => None,
            Some(inline) => inline.indices,
            None => {
                let bound = self.bound.indices?;
                let start = u64::from(bound.offset) + u64::from(draw.first) * u64::from(bound.format.size());
                Some((self.store.buffer(bound.buffer)?.bytes()?.get(usize::try_from(start).ok()?..)?, bound.format))
            }
        };
        match indices {
            None => expand(draw.topology, count, |position| position, list),
            Some((bytes, IndexFormat::U16)) => {
                let indices = bytes.as_chunks().0.get(..count as usize)?;
                expand(draw.topology, count, |at| u16::from_le_bytes(indices[at as usize]).into(), list);
            }
            Some((bytes, IndexFormat::U32)) => {
                let indices = bytes.as_chunks().0.get(..count as usize)?;
                expand(draw.topology, count, |at| u32::from_le_bytes(indices[at as usize]), list);
            }
        }
        let widen = |(least, greatest): (u32, u32), vertex: &u32| (least.min(*vertex), greatest.max(*vertex));
        let (least, greatest) = list.iter().fold((u32::MAX, 0), widen);
        // A higher index may cut a strip.
        (greatest < 0xFFFF && greatest.checked_sub(least)? < SMALL_DRAW).then(|| least..greatest + 1)
    }
}
