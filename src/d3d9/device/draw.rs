//! The four draws.

use std::cell::LazyCell;
use std::ops::Range;

use bytemuck::NoUninit;

use super::debug::Source;
use super::{Device, convert};
use crate::Result;
use crate::d3d9::error::{invalid, require};
use crate::d3d9::state::{Dirty, FIRST_VERTEX_UNIT};
use crate::d3d9::types::set_bits;
use crate::d3d9::{FillMode, Format, PrimitiveType, RenderState, ShadeMode, StreamSource};
use crate::gpu::{self, Draw, IndexFormat, Recorder, Topology};

/// The groups that a draw must look at before it takes the recorder.
const RESOLVED: Dirty = Dirty::SHADERS
    .union(Dirty::DECLARATION)
    .union(Dirty::TARGETS)
    .union(Dirty::DEPTH_STENCIL)
    .union(Dirty::INERT)
    .union(Dirty::FIXED);

#[inline]
fn assemble(primitive_type: PrimitiveType, primitives: u32) -> Result<(Topology, u32)> {
    use Topology::{LineStrip, Lines, Points, TriangleFan, TriangleStrip, Triangles};
    let count = primitive_type.vertex_count(primitives);
    let count = count.ok_or_else(|| invalid!("{primitives} primitives of {primitive_type:?} cannot be drawn"))?;
    Ok(([Points, Lines, LineStrip, Triangles, TriangleStrip, TriangleFan][primitive_type.0 as usize - 1], count))
}

/// The bytes from the start of the first element to `extent` past the start of the last.
#[inline]
fn span(offset: u32, stride: u32, elements: Range<i64>, extent: u32) -> Range<u32> {
    let start = |element: i64| (element.clamp(0, u32::MAX.into()) as u32).saturating_mul(stride).saturating_add(offset);
    start(elements.start)..start(elements.end - 1).saturating_add(extent.max(stride))
}

/// What the vertex buffers of a draw are to the engine.
#[derive(Default)]
pub(crate) struct StreamKinds {
    dynamic: bool,
    streamed: bool,
}

impl Device {
    /// Draws from the streams.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an unknown type, with no declaration, with an object of another device, and with
    /// targets that do not go together.
    #[doc(alias = "DrawPrimitive")]
    #[inline]
    pub fn draw_primitive(
        &mut self,
        primitive_type: PrimitiveType,
        start_vertex: u32,
        primitive_count: u32,
    ) -> Result<()> {
        let (topology, count) = assemble(primitive_type, primitive_count)?;
        let streams = self.prepare()?;
        self.debug_draw(primitive_type, primitive_count, Source::Streams { start_vertex });
        if count > 0 {
            let vertices = i64::from(start_vertex)..i64::from(start_vertex) + i64::from(count);
            self.supply_streams(streams, || vertices.clone());
            self.recorder(streams).draw(Draw::vertices(topology, start_vertex, count));
        }
        Ok(())
    }

    /// Draws from the streams through the index buffer. The least index and the number of vertices are only hints.
    /// With no index buffer it draws nothing, as on Windows.
    ///
    /// # Errors
    /// As for [`draw_primitive`](Self::draw_primitive).
    #[doc(alias = "DrawIndexedPrimitive")]
    #[inline]
    pub fn draw_indexed_primitive(
        &mut self,
        primitive_type: PrimitiveType,
        base_vertex_index: i32,
        min_vertex_index: u32,
        num_vertices: u32,
        start_index: u32,
        primitive_count: u32,
    ) -> Result<()> {
        let (topology, count) = assemble(primitive_type, primitive_count)?;
        let streams = self.prepare()?;
        self.debug_draw(primitive_type, primitive_count, Source::Indices { base_vertex_index, start_index });
        let Some(indices) = &self.state.indices else {
            self.inert.warn("an indexed draw with no index buffer");
            return Ok(());
        };
        self.require_own(&indices.0.device, "the index buffer")?;
        if count == 0 {
            return Ok(());
        }
        let (buffer, format) = (indices.0.engine.id(), indices.format());
        let read = span(0, format.size(), start_index.into()..i64::from(start_index) + i64::from(count), 0);
        indices.0.restore();
        if !indices.0.is_complete() {
            indices.0.supply(read.clone());
        }
        indices.0.note_draw(self.gpu().flushes());
        // Games give wrong hints, so they count only where the indices cannot be read.
        let based = |index: u32| i64::from(base_vertex_index) + i64::from(index);
        let hinted = || based(min_vertex_index)..based(min_vertex_index) + i64::from(num_vertices);
        let bounds = LazyCell::new(|| indices.bounds(read.clone()));
        let vertices = || bounds.map_or_else(hinted, |[min, max]| based(min)..based(max) + 1);
        let kinds = self.supply_streams(streams, vertices);
        let is_rewritten = !topology.is_native()
            || topology.is_strip() && (kinds.dynamic || indices.has_all_ones())
            || self.state.render(RenderState::FillMode) != FillMode::Solid
            || self.state.render(RenderState::ShadeMode) == ShadeMode::Flat;
        let (bounds, may_join) =
            (kinds.streamed.then(|| *bounds).flatten(), kinds.streamed && count <= gpu::SMALL_DRAW);
        let attached = (!indices.0.is_dynamic() && (is_rewritten || may_join)).then(|| indices.clone());
        let attached = attached.as_ref().map(|indices| indices.0.contents());

        let instances = match self.state.instanced_streams & streams {
            0 => 1,
            _ => convert::frequency_number(self.state.frequencies[0]).max(1),
        };
        let new_indices = std::mem::take(&mut self.link.dirty_indices);
        let mut recorder = self.recorder(streams);
        if new_indices {
            recorder.set_indices(Some(gpu::Indices { buffer, offset: 0, format, strip_cuts: false }));
        }
        if let Some(bytes) = attached.as_ref().and_then(|contents| contents.read(read)) {
            recorder.attach_indices(bytes);
        }
        bounds.into_iter().for_each(|bounds| recorder.attach_index_bounds(bounds));
        recorder.draw(Draw { instances, ..Draw::indexed(topology, start_index, count, base_vertex_index) });
        Ok(())
    }

    /// Draws vertices from memory, as stream 0, which is empty afterwards.
    ///
    /// ```
    /// use d3d_wgpu::d3d9::*;
    ///
    /// # fn main() -> d3d_wgpu::Result<()> {
    /// # let mut present = PresentParameters { back_buffer_width: 8, back_buffer_height: 8, ..Default::default() };
    /// # let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
    /// # let mut device = Direct3D::new()?.create_device(0, DeviceType::Hal, None, flags, &mut present)?;
    /// let occlusion = device.create_query(QueryType::Occlusion)?;
    /// let corners = [[1.0_f32, 1.0, 0.0, 1.0], [5.0, 1.0, 0.0, 1.0], [1.0, 4.0, 0.0, 1.0], [5.0, 4.0, 0.0, 1.0]];
    /// device.set_fvf(Fvf::XYZRHW)?;
    ///
    /// occlusion.issue(IssueFlags::BEGIN)?;
    /// device.draw_primitive_up(PrimitiveType::TriangleStrip, 2, &corners, 16)?;
    /// occlusion.issue(IssueFlags::END)?;
    /// assert_eq!(pollster::block_on(occlusion.get_data_async())?, QueryData::Occlusion(4 * 3));
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// As for [`draw_primitive`](Self::draw_primitive), and if the stride is 0 or there are too few vertices.
    #[doc(alias = "DrawPrimitiveUP")]
    #[inline]
    pub fn draw_primitive_up<V: NoUninit>(
        &mut self,
        primitive_type: PrimitiveType,
        primitive_count: u32,
        vertices: &[V],
        stride: u32,
    ) -> Result<()> {
        let (topology, count) = assemble(primitive_type, primitive_count)?;
        let vertices = bytemuck::cast_slice(vertices);
        self.debug_draw(primitive_type, primitive_count, Source::Memory(vertices, stride));
        self.draw_from_memory(topology, count, (vertices, stride), 0, count, None)
    }

    /// Draws indices and vertices from memory. `vertices` starts at vertex 0, and only the `num_vertices` from
    /// `min_vertex_index` on are read. Stream 0 and the index buffer are empty afterwards.
    ///
    /// # Errors
    /// As for [`draw_primitive_up`](Self::draw_primitive_up), and for too few indices or a format that is none of
    /// theirs.
    #[doc(alias = "DrawIndexedPrimitiveUP")]
    #[allow(clippy::too_many_arguments, reason = "Direct3D's signature")]
    pub fn draw_indexed_primitive_up<I: NoUninit, V: NoUninit>(
        &mut self,
        primitive_type: PrimitiveType,
        min_vertex_index: u32,
        num_vertices: u32,
        primitive_count: u32,
        indices: &[I],
        index_format: Format,
        vertices: &[V],
        stride: u32,
    ) -> Result<()> {
        let (topology, count) = assemble(primitive_type, primitive_count)?;
        let format = match index_format {
            Format::Index16 => IndexFormat::U16,
            Format::Index32 => IndexFormat::U32,
            _ => return Err(invalid!("{index_format:?} is not a format of indices")),
        };
        let bytes: &[u8] = bytemuck::cast_slice(indices);
        let indices = bytes.get(..(count as usize).saturating_mul(format.size() as usize));
        let indices = indices.ok_or_else(|| invalid!("{count} indices do not fit in {} bytes", bytes.len()))?;
        let vertices = (bytemuck::cast_slice(vertices), stride);
        self.debug_draw(primitive_type, primitive_count, Source::IndexedMemory { stride });
        self.draw_from_memory(topology, count, vertices, min_vertex_index, num_vertices, Some((indices, format)))
    }

    /// Refused, as by every driver without the patch caps.
    #[doc(alias = "DrawRectPatch", alias = "DrawTriPatch")]
    pub fn draw_patch(&mut self, handle: u32) -> Result<()> {
        Err(invalid!("patch {handle} cannot be drawn: the device has no tessellator"))
    }

    /// Refused, since no patch can have been drawn.
    #[doc(alias = "DeletePatch")]
    pub fn delete_patch(&mut self, handle: u32) -> Result<()> {
        Err(invalid!("there is no patch {handle}"))
    }

    fn draw_from_memory(
        &mut self,
        topology: Topology,
        count: u32,
        (bytes, stride): (&[u8], u32),
        first_vertex: u32,
        vertex_count: u32,
        indices: Option<(&[u8], IndexFormat)>,
    ) -> Result<()> {
        require!(stride > 0, "the stride is 0");
        if self.state.declaration.is_none() {
            // Windows has unbound the buffers by the time it refuses.
            self.store_stream(0, None, 0, 0);
            self.link.dirty_indices |= self.state.indices.take_if(|_| indices.is_some()).is_some();
        }
        let streams = self.prepare()? & !1;
        if count > 0 && vertex_count > 0 {
            // The last vertex needs no padding.
            let extent = self.state.declaration.as_ref().map_or(0, |declaration| declaration.0.extents[0]);
            let start = u64::from(first_vertex) * u64::from(stride);
            let last = start.saturating_add(u64::from(vertex_count - 1) * u64::from(stride));
            let length = (bytes.len() as u64).min(i32::MAX as u64);
            require!(
                last.saturating_add(extent.min(stride).into()) <= length,
                "{vertex_count} vertices of {stride} bytes from vertex {first_vertex} on do not fit in {length} bytes"
            );
            let vertices = &bytes[start as usize..(last + u64::from(stride.max(extent))).min(length) as usize];
            self.supply_streams(streams, || 0..i64::from(vertex_count));
            let base_vertex = -first_vertex.cast_signed();
            self.recorder(streams).draw_inline(topology, count, (vertices, stride), indices, base_vertex);
        }
        if self.state.streams[0] != StreamSource::default() {
            self.state.streams[0] = StreamSource::default();
            self.link.dirty_streams |= 1;
        }
        self.link.dirty_indices |= self.state.indices.take_if(|_| indices.is_some()).is_some();
        Ok(())
    }

    /// Checks the state, and does what cannot be done with the recorder in hand. Returns the streams that are read.
    #[inline]
    pub(crate) fn prepare(&mut self) -> Result<u32> {
        if self.link.dirty.intersects(RESOLVED & self.link.relevant) {
            self.resolve()?;
        }
        if self.handle.0.pools.is_over_limit() {
            self.handle.0.pools.evict();
        }
        let epoch = self.epoch();
        for unit in set_bits(self.link.units) {
            let Some(texture) = &self.state.textures[unit] else { continue };
            if !texture.0.is_synced(epoch) {
                texture.0.sync();
            }
            let lod = texture.get_lod();
            self.link.dirty_views |= u32::from(std::mem::replace(&mut self.link.lods[unit], lod) != lod) << unit;
        }
        if self.targets.watched {
            self.targets.note_gpu_write();
        }
        Ok(self.state.declaration.as_ref().map_or(0, |declaration| declaration.0.streams))
    }

    fn resolve(&mut self) -> Result<()> {
        let (state, link) = (&*self.state, &mut self.link);
        let declaration = state.declaration.as_ref().ok_or_else(|| invalid!("there is no vertex declaration"))?;
        self.handle.require_own(&declaration.0.device, "the vertex declaration")?;
        let vertex = state.active_vertex_shader().map(|shader| &*shader.0);
        let pixel = state.pixel_shader.as_ref().map(|shader| &*shader.0);
        for shader in [vertex, pixel].into_iter().flatten() {
            self.handle.require_own(&shader.device, "a shader")?;
            require!(self.software || !shader.needs_software, "the vertex shader needs software vertex processing");
        }
        if link.dirty.intersects(Dirty::TARGETS | Dirty::DEPTH_STENCIL)
            && let Some(conflict) = self.targets.conflict(state)
        {
            return Err(invalid!("{conflict}"));
        }
        if link.dirty.contains(Dirty::INERT) {
            self.inert.review(state, self.handle.gpu().capabilities());
        }
        link.relevant = if vertex.is_none() || pixel.is_none() { Dirty::all() } else { Dirty::all() - Dirty::FIXED };
        if link.dirty.intersects(link.relevant & Dirty::FIXED) {
            link.generated = self.fixed.prepare(self.handle.gpu(), state, link.dirty);
        }
        link.shaders = [
            vertex.map_or(link.generated.vertex, |shader| Some(shader.engine.id())),
            pixel.map_or(link.generated.pixel, |shader| Some(shader.engine.id())),
        ];
        link.declare_samplers([vertex, pixel]);
        link.units = vertex.map_or(0, |shader| shader.samplers << FIRST_VERTEX_UNIT)
            | pixel.map_or(link.generated.textures, |shader| shader.samplers);
        Ok(())
    }

    /// Sends what the engine lacks of the `vertices` that a draw reads.
    #[inline]
    pub(crate) fn supply_streams(&self, streams: u32, vertices: impl Fn() -> Range<i64>) -> StreamKinds {
        let (mut kinds, mut read) = (StreamKinds::default(), None);
        for slot in set_bits(streams) {
            let StreamSource { buffer: Some(buffer), offset, stride } = &self.state.streams[slot] else { continue };
            if !buffer.0.is_complete() {
                let elements = match self.state.instanced_streams & 1 << slot {
                    0 => read.get_or_insert_with(&vertices).clone(),
                    _ => 0..convert::frequency_number(self.state.frequencies[0]).max(1).into(),
                };
                let extent = self.state.declaration.as_ref().map_or(0, |declaration| declaration.0.extents[slot]);
                buffer.0.supply(span(*offset, *stride, elements, extent));
            }
            let flushes = self.gpu().flushes();
            buffer.0.note_draw(flushes);
            kinds.dynamic |= buffer.0.is_dynamic();
            kinds.streamed |= buffer.0.is_streamed(flushes);
        }
        kinds
    }

    /// The recorder, with the state sent. Call [`prepare`](Self::prepare) first.
    #[inline]
    pub(crate) fn recorder(&mut self, streams: u32) -> Recorder<'_> {
        let mut recorder = self.handle.gpu().record();
        if self.link.dirty.intersects(self.link.relevant & Dirty::FIXED) {
            self.fixed.record(&mut recorder);
        }
        self.link.send(&mut recorder, &mut self.state, &self.targets, streams);
        recorder
    }
}
