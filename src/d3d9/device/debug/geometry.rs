//! Checks of what a draw reads: the declaration, streams and indices.

use std::ops::Range;

use d3d_shader_translate::legacy::USAGE_NAMES;
use d3d_shader_translate::reflection::Element;

use crate::Mistake;
use crate::d3d9::device::convert::frequency_number;
use crate::d3d9::types::set_bits;
use crate::d3d9::*;
use crate::debug::{Call, Elements, report};

/// Where a draw's vertices come from.
#[derive(Clone, Copy)]
pub(in crate::d3d9::device) enum Source<'a> {
    Streams {
        start_vertex: u32,
    },
    Indices {
        base_vertex_index: i32,
        start_index: u32,
    },
    /// The vertices, and their stride.
    Memory(&'a [u8], u32),
    IndexedMemory {
        stride: u32,
    },
}

impl Source<'_> {
    #[inline]
    pub(super) fn call(self) -> &'static str {
        match self {
            Self::Streams { .. } => "DrawPrimitive",
            Self::Indices { .. } => "DrawIndexedPrimitive",
            Self::Memory(..) => "DrawPrimitiveUP",
            Self::IndexedMemory { .. } => "DrawIndexedPrimitiveUP",
        }
    }
}

fn feeds(element: &VertexElement, input: &Element) -> bool {
    u32::from(element.usage_index) == input.semantic_index
        && USAGE_NAMES.get(usize::from(element.usage.0)) == Some(&input.semantic.as_str())
}

fn semantic(element: &VertexElement) -> String {
    format!("{}{}", USAGE_NAMES.get(usize::from(element.usage.0)).unwrap_or(&""), element.usage_index)
}

impl Device {
    pub(super) fn check_inputs(&self, call: Call<'_>, declaration: &VertexDeclaration) {
        let elements = declaration.elements();
        let lacks = |reader: &dyn std::fmt::Display, input: &str, index: u32| {
            let offered: Vec<_> = elements.iter().map(semantic).collect();
            let (name, offered) = (declaration.user_data().name("declaration"), offered.join(", "));
            report!(call, MissingInput, "{reader} reads {input}{index}, and {name} has only [{offered}]");
        };
        let Some(shader) = self.state.active_vertex_shader() else {
            if !elements.iter().any(is_position) {
                lacks(&"fixed function", "POSITION", 0);
            }
            return;
        };
        for input in &shader.0.reflection().inputs {
            if !elements.iter().any(|element| feeds(element, input)) {
                lacks(&shader.user_data().name("vertex shader"), &input.semantic, input.semantic_index);
            }
        }
    }

    /// The elements that the vertex stage reads.
    fn read_elements<'a>(&'a self, declaration: &'a VertexDeclaration) -> impl Iterator<Item = &'a VertexElement> {
        let inputs = self.state.active_vertex_shader().map(|shader| &shader.0.reflection().inputs);
        let is_read = move |it: &&VertexElement| inputs.is_none_or(|all| all.iter().any(|input| feeds(it, input)));
        declaration.elements().iter().filter(is_read)
    }

    pub(super) fn check_geometry(&self, call: Call<'_>, declaration: &VertexDeclaration, count: u32, source: Source) {
        let (vertices, stride_in_memory) = match source {
            Source::Streams { start_vertex } => (span(start_vertex, count), None),
            Source::Indices { base_vertex_index, start_index } => {
                (self.check_indices(call, base_vertex_index, start_index, count).unwrap_or_default(), None)
            }
            Source::Memory(_, stride) | Source::IndexedMemory { stride } => (0..0, Some(stride)),
        };
        let instances = frequency_number(self.state.frequencies[0]).max(1);
        let instanced = self.state.instanced_streams & declaration.0.streams;
        if instances > 1 && instanced != 0 && !matches!(source, Source::Indices { .. }) {
            report!(call, IgnoredCall, "stream 0 asks for {instances} instances, and only indexed draws have any");
        }
        for stream in set_bits(declaration.0.streams) {
            let read = self.read_elements(declaration).filter(|element| usize::from(element.stream) == stream);
            let Some(last) = read.max_by_key(|element| end_of(element)) else { continue };
            let (binding, extent) = (&self.state.streams[stream], end_of(last));
            let in_memory = stride_in_memory.filter(|_| stream == 0);
            let stride = in_memory.unwrap_or(binding.stride);
            if in_memory.is_none() && binding.buffer.is_none() {
                report!(call, NoVertexBuffer, "stream {stream} has no buffer, and {} is read from it", semantic(last));
                continue;
            }
            // A stride of 0 gives every vertex the same value, which is of no use for positions.
            let has_position = || self.read_elements(declaration).any(|it| it.stream == last.stream && is_position(it));
            if stride < extent && (stride > 0 || in_memory.is_none() && count > 1 && has_position()) {
                let last = semantic(last);
                report!(
                    call,
                    StrideTooSmall,
                    "stream {stream} has the stride {stride}, and {last} ends at byte {extent}"
                );
            }
            let Some(buffer) = binding.buffer.as_ref().filter(|_| in_memory.is_none()) else { continue };
            let name = buffer.user_data().name("vertex buffer");
            let (what, read) = match source {
                _ if instanced & 1 << stream == 0 => ("vertices", vertices.clone()),
                Source::Indices { .. } => {
                    let divisor = frequency_number(self.state.frequencies[stream]);
                    ("instances", span(0, (instances - 1).checked_div(divisor).unwrap_or(0) + 1))
                }
                _ => ("instances", 0..1),
            };
            let elements = Elements { offset: binding.offset, stride, extent, buffer_size: buffer.get_desc().size };
            elements.check(call, Mistake::VertexBufferTooSmall, what, read, format_args!("{name} of stream {stream}"));
        }
    }

    /// The vertices that the indices name, the first time that they are drawn.
    fn check_indices(&self, call: Call<'_>, base_vertex: i32, start: u32, count: u32) -> Option<Range<i64>> {
        let Some(buffer) = &self.state.indices else {
            report!(call, NoIndexBuffer, "there is no index buffer");
            return None;
        };
        let (name, size) = (buffer.user_data().name("index buffer"), buffer.format().size());
        let elements = Elements { offset: 0, stride: size, extent: size, buffer_size: buffer.get_desc().size };
        let draw = (buffer, &self.state.streams[0].buffer, base_vertex, start, count);
        if !elements.check(call, Mistake::IndexBufferTooSmall, "indices", span(start, count), name)
            || !call.layer.is_unscanned(draw)
        {
            return None;
        }
        let [least, greatest] = buffer.bounds(start * size..(start + count) * size)?;
        if greatest == 0 && count > 1 {
            report!(call, EmptyDraw, "all {count} indices from {start} on in {name} are 0");
        }
        Some(i64::from(base_vertex) + i64::from(least)..i64::from(base_vertex) + i64::from(greatest) + 1)
    }

    /// Only pretransformed vertices from memory show their winding before the GPU has run.
    pub(super) fn check_winding(
        &self,
        call: Call<'_>,
        declaration: &VertexDeclaration,
        primitive_type: PrimitiveType,
        count: u32,
        source: Source<'_>,
    ) {
        let Source::Memory(vertices, stride) = source else { return };
        let position = declaration.elements().iter().find(|element| element.usage == DeclUsage::PositionT);
        let position = position.filter(|element| element.stream == 0 && element.decl_type == DeclType::Float4);
        let cull = self.state.render(RenderState::CullMode);
        let (Some(position), Cull::Cw | Cull::Ccw) = (position, cull) else { return };
        let (triangles, corners): (u32, fn(u32) -> [u32; 3]) = match primitive_type {
            PrimitiveType::TriangleList => (count / 3, |n| [3 * n, 3 * n + 1, 3 * n + 2]),
            PrimitiveType::TriangleStrip => (count - 2, |n| [n, n + 1 + n % 2, n + 2 - n % 2]),
            PrimitiveType::TriangleFan => (count - 2, |n| [0, n + 1, n + 2]),
            _ => return,
        };
        let point = |vertex: u32| {
            let start = (vertex as usize).checked_mul(stride as usize)?;
            let bytes = vertices.get(start..)?.get(position.offset.into()..)?.get(..8)?;
            Some(glam::Vec2::from_array(bytemuck::pod_read_unaligned(bytes)))
        };
        let is_culled = |triangle| {
            let [Some(a), Some(b), Some(c)] = corners(triangle).map(point) else { return false };
            // y grows downwards, so a positive area is clockwise.
            let area = (b - a).perp_dot(c - a);
            if cull == Cull::Cw { area > 0.0 } else { area < 0.0 }
        };
        if (0..triangles).all(is_culled) {
            report!(call, NoPixels, "CullMode is {cull:?}, which culls every triangle of this draw ({triangles})");
        }
    }
}

fn span(first: u32, count: u32) -> Range<i64> {
    first.into()..i64::from(first) + i64::from(count)
}

fn end_of(element: &VertexElement) -> u32 {
    u32::from(element.offset) + element.decl_type.size()
}

fn is_position(element: &VertexElement) -> bool {
    matches!(element.usage, DeclUsage::Position | DeclUsage::PositionT) && element.usage_index == 0
}
