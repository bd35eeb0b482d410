//! Decides how a draw reaches wgpu: as it is, with rewritten indices, or assembled by its vertex shader.

use std::ops::Range;

use d3d_shader_translate::variant::Assembly;

use super::Call;
use super::inputs::{Feed, InputPlan, Reach};
use super::lists::{expand, expand_indices};
use crate::gpu::key::DrawShape;
use crate::gpu::worker::bound::Bound;
use crate::gpu::worker::context::{Arena, Context};
use crate::gpu::worker::skip::Skip;
use crate::gpu::worker::store::Store;
use crate::gpu::{Cull, Fill, IndexFormat, Points, SMALL_DRAW, Topology, index_bounds};

/// The most vertex bytes of a draw that is made joinable.
const SMALL_BYTES: u64 = 16 << 10;
/// Direct3D 10's limit for one draw. Past it, Windows would reset the GPU before the draw ended.
const MOST_VERTICES: u64 = 1 << 32;
/// The most vertices that are rewritten.
const MOST_LISTED: u32 = (Arena::LIMIT / 16) as u32;

pub(crate) struct Route {
    pub(super) shape: DrawShape,
    pub(super) elements: Elements,
    /// The vertices or indices that the draw really has.
    pub(super) count: u32,
    /// Added to each index; without indices, the first vertex.
    pub(super) base: i64,
    /// Where a stream is streamed: the vertex that all are bound from, and how many the draw reads if that is known.
    pub(super) origin: u32,
    pub(super) vertices: Option<u32>,
    /// Whether attributes cannot read its inputs, and whether for that or any reason the shader pulls them.
    pub(super) cannot_fetch: bool,
    pub(super) is_pulled: bool,
    /// Whether its vertices are appended to those of the draw before.
    pub(super) may_join: bool,
}

/// What names the vertices of the wgpu draw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Elements {
    Sequence,
    IndexBuffer,
    /// The rewritten list, as an index buffer,
    List,
    /// or in the heap, for the vertex shader to assemble.
    Assembled,
}

/// The draw's vertices or indices, as far as its index buffer has them.
struct Run<'a> {
    count: u32,
    /// The indices, where the CPU has them.
    bytes: Option<(&'a [u8], IndexFormat)>,
    format: IndexFormat,
    /// Whether an index of all ones cuts the strip.
    cuts: bool,
    /// Whether wgpu can read the indices where they are.
    bindable: bool,
}

impl<'a> Run<'a> {
    #[inline]
    fn find(call: &Call<'a>, bound: &Bound, store: &'a Store) -> Result<Self, Skip> {
        let draw = call.draw;
        if !draw.indexed || call.vertices.is_some() {
            return Ok(Self {
                count: draw.count,
                bytes: call.indices,
                format: IndexFormat::U16,
                cuts: false,
                bindable: !draw.indexed,
            });
        }
        let indices = bound.indices.ok_or(Skip::NoIndexBuffer)?;
        let (buffer, shift) = (store.buffer(indices.buffer).ok_or(Skip::NoIndexBuffer)?, indices.format.size().ilog2());
        let start = u64::from(indices.offset) + (u64::from(draw.first) << shift);
        let count = u64::from(draw.count).min(u64::from(buffer.desc.size).saturating_sub(start) >> shift) as u32;
        let bytes =
            call.indices.map(|(bytes, _)| bytes).or_else(|| buffer.bytes()?.get(usize::try_from(start).ok()?..));
        let bytes = bytes.and_then(|bytes| bytes.get(..(count as usize) << shift)).map(|bytes| (bytes, indices.format));
        let cuts = indices.strip_cuts && draw.topology.is_strip();
        // WebGPU cuts every strip at this index, which to Direct3D 9 is a vertex.
        let has_false_cut = draw.topology.is_strip()
            && !cuts
            && bytes
                .is_some_and(|(bytes, format)| format == IndexFormat::U16 && bytes.as_chunks().0.contains(&[0xFF; 2]));
        let bindable = indices.offset.is_multiple_of(indices.format.size()) && !has_false_cut;
        Ok(Self { count, bytes, format: indices.format, cuts, bindable })
    }

    /// Fills `list`, and gives the range of its vertices.
    fn rewrite(&self, topology: Topology, list: &mut Vec<u32>) -> Option<Range<u32>> {
        match self.bytes {
            Some(indices) => expand_indices(topology, indices, self.cuts, list),
            None => expand(topology, self.count, |position| position, list),
        }
        index_bounds(bytemuck::cast_slice(list), IndexFormat::U32, false).map(span)
    }
}

fn span([least, greatest]: [u32; 2]) -> Range<u32> {
    least..greatest.saturating_add(1)
}

impl Route {
    /// Leaves the rewritten vertices, if there are any, in `list`.
    #[inline]
    pub(super) fn choose(
        call: &Call<'_>,
        (bound, store, context): (&Bound, &Store, &Context),
        inputs: &InputPlan,
        list: &mut Vec<u32>,
    ) -> Result<Self, Skip> {
        let draw = call.draw;
        let (assembly, list_topology) = assembly(bound, draw.topology.as_list());
        let is_assembled = context.capabilities().assembles_in_shader(assembly);
        let mut route = Self {
            shape: DrawShape { topology: list_topology, index_format: IndexFormat::U16, assembly },
            elements: Elements::Sequence,
            count: 0,
            base: if draw.indexed { draw.base_vertex.into() } else { draw.first.into() },
            origin: 0,
            vertices: None,
            cannot_fetch: !inputs.can_fetch,
            is_pulled: !inputs.can_fetch || is_assembled,
            may_join: false,
        };
        if call.indirect.is_some() {
            return Ok(route);
        }
        let reach = inputs.reach(call, bound, store, context.serial);
        let mut run = Run::find(call, bound, store)?;
        run.count = visible_count(call, &run, &reach, inputs)?;
        route.count = run.count;

        let can_list = (!draw.indexed || run.bytes.is_some()) && run.count <= MOST_LISTED;
        let is_small = reach.streamed && run.count <= SMALL_DRAW;
        // OpenGL takes flat colours from a primitive's last vertex.
        let rotates = bound.legacy.flat_colors && context.is_gl() && list_topology != Topology::Points && !is_assembled;
        let is_native =
            draw.topology.is_native() && draw.topology.as_list() == list_topology || draw.topology == list_topology;
        let needs_list = !is_native || is_assembled || rotates || !run.bindable;
        // Dynamic strips are always lists, so that those that join and those that do not have one pipeline.
        let prefers_list = can_list && (is_small && draw.indexed || reach.dynamic && draw.topology.is_strip());

        list.clear();
        let span = if needs_list || prefers_list {
            if !can_list {
                return Err(Skip::dropped("its indices need rewriting, and the GPU wrote them or they are too many"));
            }
            route.elements = if is_assembled { Elements::Assembled } else { Elements::List };
            let span = run.rewrite(draw.topology, list).ok_or(Skip::NoPrimitives)?;
            if rotates {
                let corners = if list_topology == Topology::Lines { 2 } else { 3 };
                list.chunks_exact_mut(corners).for_each(|primitive| primitive.rotate_left(1));
            }
            Some(span)
        } else if draw.indexed {
            (route.elements, route.shape.topology) = (Elements::IndexBuffer, draw.topology);
            route.shape.index_format = if draw.topology.is_strip() { run.format } else { IndexFormat::U16 };
            // Otherwise robust access stands in for a check of the range.
            let scan = || run.bytes.and_then(|(bytes, format)| index_bounds(bytes, format, run.cuts));
            reach.streamed.then(|| call.index_bounds.or_else(scan)).flatten().map(span)
        } else {
            route.shape.topology = draw.topology;
            Some(0..run.count)
        };
        route.fit(span, &reach, &inputs.feeds, is_small);
        Ok(route)
    }

    /// Decides where the vertices come from. `span` has those that the draw reads, before the base is added.
    #[inline]
    fn fit(&mut self, span: Option<Range<u32>>, reach: &Reach, feeds: &[Feed], is_small: bool) {
        let read = span.map(|span| self.base + i64::from(span.start)..self.base + i64::from(span.end));
        let is_outside = read.as_ref().is_some_and(|read| read.start < 0 || read.end as u64 > reach.fewest_vertices);
        self.cannot_fetch |= !reach.bindable || is_outside;
        self.is_pulled |= self.cannot_fetch;
        if let Some(read) = read.filter(|_| reach.streamed)
            && let (Ok(first), Ok(count)) = (u32::try_from(read.start), u32::try_from(read.end - read.start))
        {
            (self.origin, self.vertices) = (first, Some(count));
            let suits = |feed: &Feed| {
                feed.instances == 0 && (1..=SMALL_BYTES).contains(&(u64::from(count) * u64::from(feed.stride)))
            };
            self.may_join = is_small && !self.is_pulled && matches!(feeds, [feed] if suits(feed));
        }
    }
}

/// How many of the run's vertices or indices can make a difference.
#[inline]
fn visible_count(call: &Call<'_>, run: &Run<'_>, reach: &Reach, inputs: &InputPlan) -> Result<u32, Skip> {
    let (draw, mut count) = (call.draw, u64::from(run.count));
    if !draw.indexed && !inputs.reads_vertex_id {
        // Vertices past the end of every stream are all alike, and make nothing visible but a point.
        count = count.min(reach.most_vertices.saturating_sub(draw.first.into()).saturating_add(6));
    }
    let count = draw.topology.trim(count as u32);
    match u64::from(count) * u64::from(draw.instances) {
        0 => Err(Skip::NoPrimitives),
        1..=MOST_VERTICES => Ok(count),
        _ => Err(Skip::dropped(format!("its instances have more than {MOST_VERTICES} vertices together"))),
    }
}

/// For primitives like those of `list`: what is built of them, and the list that this makes.
#[inline]
pub(crate) fn assembly(bound: &Bound, list: Topology) -> (Assembly, Topology) {
    let raster = &bound.raster;
    match (list, raster.fill, bound.legacy.points) {
        (Topology::Triangles, Fill::Solid, _) | (Topology::Lines, ..) => (Assembly::Native, list),
        (Topology::Triangles, Fill::Wireframe, _) => (Assembly::Wireframe(raster.cull), list),
        (Topology::Triangles, _, points) if raster.cull != Cull::None => {
            let corners = if points == Points::Sprites { Assembly::SpriteCorners } else { Assembly::PointCorners };
            (corners(raster.cull), list)
        }
        (_, _, Points::OnePixel) => (Assembly::Native, Topology::Points),
        (_, _, Points::Sized) => (Assembly::Points, Topology::Triangles),
        (_, _, Points::Sprites) => (Assembly::Sprites, Topology::Triangles),
    }
}
