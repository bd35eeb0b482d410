//! Decides how a draw reaches wgpu: as it is, with rewritten indices, streamed, or assembled by its vertex shader.

use std::ops::Range;

use d3d_shader_translate::variant::Assembly;

use super::Call;
use crate::gpu::worker::bound::VERTEX;
use crate::gpu::worker::buffer::Buffer;
use crate::gpu::worker::context::Arena;
use crate::gpu::worker::pipeline::DrawShape;
use crate::gpu::worker::{Skip, Worker};
use crate::gpu::{BufferRole, Cull, Fill, IndexFormat, Points, Topology};

/// Up to this many vertices, what a draw costs in calls outweighs what it costs to shade, so it is made mergeable.
pub(super) const SMALL_DRAW: u32 = 256;
/// The most that a small draw copies out of a dynamic buffer.
const MOST_STREAMED_BYTES: u64 = 16 << 10;
/// Up to these many indices and bytes, copying a static mesh costs less than binding its buffers and drawing it alone.
const TINY_DRAW: u32 = 64;
const TINY_MESH_BYTES: u64 = 1 << 10;

/// Direct3D 10's limit for one draw. Past it, Windows would reset the GPU before the draw ended.
const MOST_VERTICES: u64 = 1 << 32;

pub(super) struct Route {
    pub shape: DrawShape,
    /// The vertices or indices that the draw really has.
    pub count: u32,
    /// Added to each index; without indices, the first vertex.
    pub base: i64,
    /// Whether `Derived::list` replaces the draw's own indices.
    pub listed: bool,
    /// Whether each primitive of the list starts with its second vertex.
    pub rotated: bool,
    pub pulled: bool,
    /// The vertices, before the base is added, that are copied to the arena.
    pub streamed: Option<Range<u32>>,
}

impl Topology {
    /// The list that has the same primitives.
    fn as_list(self) -> Self {
        match self {
            Self::Points => Self::Points,
            Self::Lines | Self::LineStrip | Self::LinesAdjacent | Self::LineStripAdjacent => Self::Lines,
            _ => Self::Triangles,
        }
    }

    fn is_strip(self) -> bool {
        matches!(self, Self::LineStrip | Self::TriangleStrip | Self::LineStripAdjacent | Self::TriangleStripAdjacent)
    }

    /// Without the vertices of a last, incomplete primitive.
    pub(super) fn trim(self, count: u32) -> u32 {
        match self {
            Self::Lines => count / 2 * 2,
            Self::Triangles => count / 3 * 3,
            _ => count,
        }
    }
}

/// Appends the primitives of one uncut run as a list. Each keeps its winding, and the vertex that gives flat
/// colours comes first.
#[inline]
pub(super) fn expand(topology: Topology, count: u32, vertex: impl Fn(u32) -> u32, list: &mut Vec<u32>) {
    let strip = |first: u32, step: u32, odd: bool| {
        if odd { [first, first + 2 * step, first + step] } else { [first, first + step, first + 2 * step] }
    };
    match topology {
        Topology::Points | Topology::Lines | Topology::Triangles => list.extend((0..topology.trim(count)).map(vertex)),
        Topology::LineStrip => (1..count).for_each(|end| list.extend([end - 1, end].map(&vertex))),
        Topology::TriangleStrip => (2..count).for_each(|end| list.extend(strip(end - 2, 1, end % 2 == 1).map(&vertex))),
        Topology::TriangleFan => (2..count).for_each(|end| list.extend([end - 1, end, 0].map(&vertex))),
        Topology::LinesAdjacent => {
            (0..count / 4).for_each(|line| list.extend([4 * line + 1, 4 * line + 2].map(&vertex)))
        }
        Topology::LineStripAdjacent => (3..count).for_each(|end| list.extend([end - 2, end - 1].map(&vertex))),
        Topology::TrianglesAdjacent => (0..count / 6).for_each(|it| list.extend(strip(6 * it, 2, false).map(&vertex))),
        Topology::TriangleStripAdjacent => {
            (2..count / 2).for_each(|it| list.extend(strip(2 * it - 4, 2, it % 2 == 1).map(&vertex)))
        }
    }
}

fn expand_indices<const SIZE: usize>(topology: Topology, bytes: &[u8], cuts: bool, list: &mut Vec<u32>) {
    let indices = bytes.as_chunks::<SIZE>().0;
    let value = |index: [u8; SIZE]| index.iter().rev().fold(0, |value, byte| value << 8 | u32::from(*byte));
    for run in indices.split(|index| cuts && *index == [0xFF; SIZE]) {
        expand(topology, run.len() as u32, |position| value(run[position as usize]), list);
    }
}

/// How many vertices lie from the least index to the greatest.
fn vertices_between((bytes, format): (&[u8], IndexFormat), cuts: bool) -> u64 {
    let cut = cuts.then_some(if format == IndexFormat::U16 { 0xFFFF } else { u32::MAX });
    let widen = |(least, greatest): (u32, u32), index: u32| {
        if Some(index) == cut { (least, greatest) } else { (least.min(index), greatest.max(index)) }
    };
    let (least, greatest) = match format {
        IndexFormat::U16 => {
            bytes.as_chunks().0.iter().map(|it| u16::from_le_bytes(*it).into()).fold((u32::MAX, 0), widen)
        }
        IndexFormat::U32 => bytes.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)).fold((u32::MAX, 0), widen),
    };
    u64::from(greatest.saturating_sub(least)) + 1
}

/// Whether a small draw of `count` indices, whose vertices span `bytes`, copies them out of this buffer.
#[inline]
pub(super) fn is_worth_copying(buffer: &Buffer, count: u32, bytes: impl Fn() -> u64) -> bool {
    let is_dynamic = buffer.desc.role == BufferRole::Dynamic;
    let most = if is_dynamic { MOST_STREAMED_BYTES } else { TINY_MESH_BYTES };
    buffer.bytes().is_some() && (is_dynamic || count <= TINY_DRAW) && bytes() <= most
}

impl Worker {
    #[inline]
    pub(super) fn route(&mut self, call: &Call<'_>) -> Result<Route, Skip> {
        let (draw, plan) = (call.draw, &self.derived.inputs);
        let base = if draw.indexed { draw.base_vertex.into() } else { draw.first.into() };
        let (assembly, polygon_lines, list_topology) = self.assembly(draw.topology.as_list());
        let strip_indices =
            self.bound.indices.filter(|_| draw.indexed && draw.topology.is_strip()).map(|indices| indices.format);
        let mut shape = DrawShape {
            topology: draw.topology,
            strip_indices,
            assembly: Assembly::Native,
            polygon_lines,
            per_instance: false,
            tag: None,
        };
        self.derived.list.clear();
        if call.indirect.is_some() {
            (shape.topology, shape.assembly) = (list_topology, assembly);
            return Ok(Route {
                shape,
                count: 0,
                base,
                listed: false,
                rotated: false,
                pulled: !plan.native,
                streamed: None,
            });
        }

        // The indices as bytes, where the CPU has them.
        let (mut count, mut indices, mut cuts, mut misaligned) = (draw.count, None, false, false);
        if let Some(inline) = call.inline {
            indices = inline.indices;
        } else if draw.indexed {
            let bound = self.bound.indices.ok_or(Skip::Invisible)?;
            let (buffer, size) =
                (self.store.buffer(bound.buffer).ok_or(Skip::Invisible)?, u64::from(bound.format.size()));
            let start = u64::from(bound.offset) + u64::from(draw.first) * size;
            count = u64::from(count).min(u64::from(buffer.desc.size).saturating_sub(start) / size) as u32;
            let bytes =
                buffer.bytes().and_then(|bytes| bytes.get(start as usize..)?.get(..count as usize * size as usize));
            (indices, cuts, misaligned) =
                (bytes.map(|bytes| (bytes, bound.format)), bound.strip_cuts, !start.is_multiple_of(size));
        }
        let reach = self.reach(call);
        if !draw.indexed && !self.derived.programs.as_ref().is_some_and(|programs| programs[VERTEX].reads_vertex_id) {
            // Vertices past the end of every stream are all alike, and make nothing visible but a point.
            count = u64::from(count).min(reach.most_vertices.saturating_sub(base as u64).saturating_add(6)) as u32;
        }
        count = draw.topology.trim(count);
        if count == 0 || draw.instances == 0 {
            return Err(Skip::Invisible);
        }

        if u64::from(count) * u64::from(draw.instances) > MOST_VERTICES {
            return Err(Skip::dropped(format!("its instances have more than {MOST_VERTICES} vertices together")));
        }

        let small = count <= SMALL_DRAW;
        let has_list = !draw.indexed || indices.is_some();
        shape.per_instance = small && draw.instances == 1 && !plan.instanced;
        let tag = plan.tag_location.filter(|_| shape.per_instance && self.context.adapter.options().merge_draws);
        let worth_copying = |stream: u8, stride: u32| {
            let buffer = self.bound.streams[usize::from(stream)].and_then(|stream| self.store.buffer(stream.buffer));
            // Static vertices gain nothing from a copy without a tag.
            buffer.filter(|buffer| tag.is_some() || buffer.desc.role == BufferRole::Dynamic).is_some_and(|buffer| {
                let vertices = || indices.map_or(count.into(), |indices| vertices_between(indices, cuts));
                is_worth_copying(buffer, count, || vertices() * u64::from(stride))
            })
        };
        let streams = plan.only_stream().filter(|&(stream, stride)| {
            has_list
                && assembly == Assembly::Native
                && if call.inline.is_some() && stream == 0 { true } else { small && worth_copying(stream, stride) }
        });
        let is_native =
            matches!(draw.topology, Topology::LineStrip | Topology::TriangleStrip) || draw.topology == list_topology;
        let unwanted_cut = |(bytes, format): (&[u8], IndexFormat)| {
            format == IndexFormat::U16 && bytes.as_chunks::<2>().0.contains(&[0xFF; 2])
        };
        // OpenGL takes flat colours from a primitive's last vertex.
        let rotates = self.bound.legacy.flat_colors && self.context.is_gl() && list_topology != Topology::Points;
        let listed = !is_native
            || assembly != Assembly::Native
            || list_topology != draw.topology.as_list()
            || (rotates || misaligned || call.inline.is_some() && draw.indexed)
            || streams.is_some() && (draw.indexed || small && draw.topology != list_topology)
            || draw.topology.is_strip() && !cuts && indices.is_some_and(unwanted_cut);

        let mut span = 0..count;
        if listed {
            if !has_list || count as usize > Arena::LIMIT / 16 {
                return Err(Skip::dropped("its indices need rewriting, and the GPU wrote them or they are too many"));
            }
            let (list, cuts) = (&mut self.derived.list, cuts && draw.topology.is_strip());
            match indices {
                Some((bytes, IndexFormat::U16)) => expand_indices::<2>(draw.topology, bytes, cuts, list),
                Some((bytes, IndexFormat::U32)) => expand_indices::<4>(draw.topology, bytes, cuts, list),
                None => expand(draw.topology, count, |position| position, list),
            }
            if rotates && assembly == Assembly::Native {
                list.chunks_exact_mut(if list_topology == Topology::Lines { 2 } else { 3 })
                    .for_each(|primitive| primitive.rotate_left(1));
            }
            let (least, greatest) = list
                .iter()
                .fold((u32::MAX, 0), |(least, greatest), vertex| (least.min(*vertex), greatest.max(*vertex)));
            span = least..greatest.saturating_add(1);
            if list.is_empty() {
                return Err(Skip::Invisible);
            }
            (shape.topology, shape.strip_indices, shape.assembly) = (list_topology, None, assembly);
        }

        // wgpu checks the range only without indices; with them, robust access stands in.
        let known = listed || !draw.indexed;
        let inside = base + i64::from(span.start) >= 0 && (base + i64::from(span.end)) as u64 <= reach.fewest_vertices;
        let pulled = !plan.native || assembly != Assembly::Native || !reach.bindable || known && !inside;
        let fits = |(_, stride): (u8, u32)| {
            call.inline.is_some() || span.len() as u64 * u64::from(stride) <= MOST_STREAMED_BYTES
        };
        let streamed = (!pulled && streams.is_some_and(fits)).then_some(span);
        // Indices in memory can reach far more vertices than they number.
        shape.tag = tag.filter(|_| streamed.as_ref().is_some_and(|span| span.len() <= SMALL_DRAW as usize));
        Ok(Route { shape, count, base, listed, rotated: rotates, pulled, streamed })
    }

    /// For primitives like those of `list`: what the vertex shader builds, whether the pipeline draws only edges, and
    /// what wgpu gets.
    #[inline]
    pub(in crate::gpu::worker) fn assembly(&self, list: Topology) -> (Assembly, bool, Topology) {
        let raster = &self.bound.raster;
        match (list, raster.fill, self.bound.legacy.points) {
            (Topology::Triangles, Fill::Wireframe, _)
                if self.context.capabilities().has(wgpu::Features::POLYGON_MODE_LINE) =>
            {
                (Assembly::Native, true, list)
            }
            (Topology::Triangles, Fill::Wireframe, _) => (Assembly::Wireframe(raster.cull), false, Topology::Lines),
            (Topology::Triangles, Fill::Solid, _) | (Topology::Lines, ..) => (Assembly::Native, false, list),
            (Topology::Triangles, _, points) if raster.cull != Cull::None => {
                let corners = if points == Points::Sprites { Assembly::SpriteCorners } else { Assembly::PointCorners };
                (corners(raster.cull), false, list)
            }
            (_, _, Points::OnePixel) => (Assembly::Native, false, Topology::Points),
            (_, _, Points::Sized) => (Assembly::Points, false, Topology::Triangles),
            (_, _, Points::Sprites) => (Assembly::Sprites, false, Topology::Triangles),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Topology, expand, expand_indices};

    fn list(topology: Topology, count: u32) -> Vec<u32> {
        let mut list = Vec::new();
        expand(topology, count, |vertex| vertex, &mut list);
        list
    }

    #[test]
    fn lists_keep_winding_and_the_leading_vertex() {
        assert_eq!(list(Topology::TriangleFan, 5), [1, 2, 0, 2, 3, 0, 3, 4, 0]);
        assert_eq!(list(Topology::TriangleStrip, 5), [0, 1, 2, 1, 3, 2, 2, 3, 4]);
        assert_eq!(list(Topology::TriangleStripAdjacent, 9), [0, 2, 4, 2, 6, 4]);
        assert_eq!(list(Topology::LineStripAdjacent, 5), [1, 2, 2, 3]);
    }

    #[test]
    fn all_ones_cuts_a_strip_only_where_asked() {
        let bytes: &[u8] = bytemuck::cast_slice(&[0_u16, 1, 0xFFFF, 2, 3]);
        for (cuts, expected) in [(true, &[0, 1, 2, 3][..]), (false, &[0, 1, 1, 0xFFFF, 0xFFFF, 2, 2, 3])] {
            let mut list = Vec::new();
            expand_indices::<2>(Topology::LineStrip, bytes, cuts, &mut list);
            assert_eq!(list, expected);
        }
    }
}
