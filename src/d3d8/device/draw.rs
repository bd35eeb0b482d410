//! Targets, streams and indices, and the calls that draw.
//!
//! A draw that lacks a vertex shader, indices or a stride succeeds and draws nothing, where Direct3D 9 refuses it.

use bytemuck::NoUninit;

use crate::d3d8::states::slot;
use crate::d3d8::*;
use crate::d3d9::error::{block_on, require};
use crate::{Mistake, Result};

/// What a stream reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StreamSource {
    /// The buffer.
    pub buffer: Option<VertexBuffer>,
    /// The bytes from one vertex to the next.
    pub stride: u32,
}

impl Device {
    forward! {
        later: Device;
        "BeginScene" fn begin_scene(&mut self) -> Result<()>;
        "EndScene" fn end_scene(&mut self) -> Result<()>;
        "Clear" fn clear(&mut self, rects: &[Rect], flags: ClearFlags, color: u32, z: f32, stencil: u32) -> Result<()>;
        "DrawRectPatch" fn draw_patch(&mut self, handle: u32) -> Result<()>;
        "DeletePatch" fn delete_patch(&mut self, handle: u32) -> Result<()>;
    }

    /// Sets the target, unless that is `None`, and the depth buffer, even if that is. Setting a target makes the
    /// viewport cover it. The depth buffer must be at least as large as the target, and have the same samples.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a surface of the wrong kind or of another device, and for a depth buffer that does not
    /// fit the target.
    #[doc(alias = "SetRenderTarget")]
    pub fn set_render_target(&mut self, target: Option<&Surface>, depth: Option<&Surface>) -> Result<()> {
        if let Some(depth) = depth.map(Surface::get_desc) {
            let color = target.map_or_else(|| self.get_render_target(), |target| Ok(target.clone()))?.get_desc();
            let [color, depth] = [color, depth].map(|desc| (desc.width, desc.height, desc.multi_sample_type));
            require!(
                depth.0 >= color.0 && depth.1 >= color.1 && depth.2 == color.2,
                "a target of {color:?} cannot have a depth buffer of {depth:?}"
            );
        }
        let former = self.later.get_depth_stencil_surface().ok();
        self.later.set_depth_stencil_surface(depth.map(|depth| &depth.0))?;
        let Some(target) = target else { return Ok(()) };
        self.later
            .set_render_target(0, Some(&target.0))
            .or_else(|refused| self.later.set_depth_stencil_surface(former.as_ref()).and(Err(refused)))
    }

    /// The target.
    ///
    /// # Errors
    /// None at present: there is always a target.
    #[doc(alias = "GetRenderTarget")]
    pub fn get_render_target(&self) -> Result<Surface> {
        self.later.get_render_target(0).map(Surface)
    }

    /// The depth buffer. Having none is `D3DERR_NOTFOUND`.
    ///
    /// # Errors
    /// `D3DERR_NOTFOUND` if there is none.
    #[doc(alias = "GetDepthStencilSurface")]
    pub fn get_depth_stencil_surface(&self) -> Result<Surface> {
        self.later.get_depth_stencil_surface().map(Surface)
    }

    /// Sets the buffer of a stream. With `None`, the stride stays as it is.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a stream past 15, and for a buffer of another device.
    #[doc(alias = "SetStreamSource")]
    #[inline]
    pub fn set_stream_source(&mut self, stream: u32, buffer: Option<&VertexBuffer>, stride: u32) -> Result<()> {
        self.later.set_stream_source(stream, buffer.map(|buffer| &buffer.0), 0, stride)
    }

    /// What a stream reads.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a stream past 15, and on a pure device.
    #[doc(alias = "GetStreamSource")]
    pub fn get_stream_source(&self, stream: u32) -> Result<StreamSource> {
        let source = self.readable("streams")?.later.get_stream_source(stream)?;
        Ok(StreamSource { buffer: source.buffer.map(VertexBuffer), stride: source.stride })
    }

    /// Sets the index buffer, and the number that draws add to each of its indices.
    #[doc(alias = "SetIndices")]
    #[inline]
    pub fn set_indices(&mut self, indices: Option<&IndexBuffer>, base_vertex_index: u32) {
        self.later.set_indices(indices.map(|indices| &indices.0));
        self.later.set_render_slot(slot::BASE_VERTEX, base_vertex_index);
    }

    /// The index buffer and the base vertex.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetIndices")]
    pub fn get_indices(&self) -> Result<(Option<IndexBuffer>, u32)> {
        Ok((self.readable("indices")?.later.get_indices().map(IndexBuffer), self.slot(slot::BASE_VERTEX)))
    }

    /// Whether a draw has what it needs. `stride` is that of vertices in memory.
    #[inline]
    fn can_draw(&self, call: &'static str, needs_indices: bool, stride: Option<u32>) -> bool {
        let (mistake, cause) = match &*self.later.state {
            state if state.declaration.is_none() => (Mistake::NoVertexShader, "there is no vertex shader or FVF"),
            state if needs_indices && state.indices.is_none() => (Mistake::NoIndexBuffer, "there is no index buffer"),
            _ if stride == Some(0) => (Mistake::StrideTooSmall, "the stride is 0"),
            _ => return true,
        };
        self.later.debug().check(call, |call| call.report(mistake, format_args!("{cause}")));
        false
    }

    /// Draws from the streams.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an unknown type, and with an object of another device.
    #[doc(alias = "DrawPrimitive")]
    #[inline]
    pub fn draw_primitive(
        &mut self,
        primitive_type: PrimitiveType,
        start_vertex: u32,
        primitive_count: u32,
    ) -> Result<()> {
        if !self.can_draw("DrawPrimitive", false, None) {
            return Ok(());
        }
        self.later.draw_primitive(primitive_type, start_vertex, primitive_count)
    }

    /// Draws from the streams through the index buffer. The least index and the number of vertices are only hints.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an unknown type, and with an object of another device.
    #[doc(alias = "DrawIndexedPrimitive")]
    #[inline]
    pub fn draw_indexed_primitive(
        &mut self,
        primitive_type: PrimitiveType,
        min_index: u32,
        num_vertices: u32,
        start_index: u32,
        primitive_count: u32,
    ) -> Result<()> {
        if !self.can_draw("DrawIndexedPrimitive", true, None) {
            return Ok(());
        }
        let base = self.slot(slot::BASE_VERTEX).cast_signed();
        self.later.draw_indexed_primitive(primitive_type, base, min_index, num_vertices, start_index, primitive_count)
    }

    /// Draws vertices from memory, as stream 0, which is empty afterwards.
    ///
    /// # Errors
    /// Those of [`draw_primitive`](Self::draw_primitive), and `D3DERR_INVALIDCALL` for a slice that is too short.
    #[doc(alias = "DrawPrimitiveUP")]
    #[inline]
    pub fn draw_primitive_up<V: NoUninit>(
        &mut self,
        primitive_type: PrimitiveType,
        primitive_count: u32,
        vertices: &[V],
        stride: u32,
    ) -> Result<()> {
        if !self.can_draw("DrawPrimitiveUP", false, Some(stride)) {
            return Ok(());
        }
        self.later.draw_primitive_up(primitive_type, primitive_count, vertices, stride)
    }

    /// As [in Direct3D 9](crate::d3d9::Device::draw_indexed_primitive_up). The base vertex does not count, and is 0
    /// afterwards.
    ///
    /// # Errors
    /// Those of [`draw_primitive`](Self::draw_primitive), and `D3DERR_INVALIDCALL` for a slice that is too short.
    #[doc(alias = "DrawIndexedPrimitiveUP")]
    #[allow(clippy::too_many_arguments, reason = "Direct3D's signature")]
    pub fn draw_indexed_primitive_up<I: NoUninit, V: NoUninit>(
        &mut self,
        primitive_type: PrimitiveType,
        min_index: u32,
        num_vertices: u32,
        primitive_count: u32,
        indices: &[I],
        index_format: Format,
        vertices: &[V],
        stride: u32,
    ) -> Result<()> {
        if !self.can_draw("DrawIndexedPrimitiveUP", false, Some(stride)) {
            return Ok(());
        }
        let (kind, count) = (primitive_type, primitive_count);
        self.later.draw_indexed_primitive_up(
            kind,
            min_index,
            num_vertices,
            count,
            indices,
            index_format,
            vertices,
            stride,
        )?;
        if self.later.state.indices.is_none() {
            self.later.store_render_state(slot::BASE_VERTEX as u8, 0);
        }
        Ok(())
    }

    /// As [in Direct3D 9](crate::d3d9::Device::process_vertices), into the layout of the destination's FVF.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the source is pretransformed, if the destination has no layout in stream 0 or too little
    /// room, and where a draw would fail.
    #[doc(alias = "ProcessVertices")]
    pub fn process_vertices(
        &mut self,
        source_start: u32,
        destination_index: u32,
        count: u32,
        destination: &VertexBuffer,
        flags: ProcessVerticesFlags,
    ) -> Result<()> {
        block_on(
            "process_vertices",
            self.process_vertices_async(source_start, destination_index, count, destination, flags),
        )
    }

    /// [`process_vertices`](Self::process_vertices), without blocking.
    ///
    /// # Errors
    /// Those of `process_vertices`.
    pub async fn process_vertices_async(
        &mut self,
        source_start: u32,
        destination_index: u32,
        count: u32,
        destination: &VertexBuffer,
        flags: ProcessVerticesFlags,
    ) -> Result<()> {
        self.later.process_vertices_async(source_start, destination_index, count, &destination.0, None, flags).await
    }
}
