//! Binding resources, drawing, clearing and copying.

use d3d_wgpu::Result;
use d3d_wgpu::d3d8::*;

use super::This;
use super::states::calls;
use crate::com::*;
use crate::d3d8::resource::*;
use crate::d3d9::child::wrap;
use crate::d3d9::device::draw::{clear_rects, elements};
use crate::d3d9::invalid;

pub(super) fn set_render_target(this: &This, target: Ptr<Surface8>, depth: Ptr<Surface8>) -> Result<()> {
    this.lock().set_render_target(target.optional_handle()?, depth.optional_handle()?)
}

pub(super) fn get_render_target(this: &This, out: Interface) -> Result<()> {
    out.cleared()?.give(wrap_surface(this, &this.lock().get_render_target()?))
}

pub(super) fn get_depth_stencil_surface(this: &This, out: Interface) -> Result<()> {
    out.cleared()?.give(wrap_surface(this, &this.lock().get_depth_stencil_surface()?))
}

pub(super) fn set_texture(this: &This, stage: u32, texture: Ptr) -> Result<()> {
    this.lock().set_texture(stage, base_texture(texture)?)
}

pub(super) fn get_texture(this: &This, stage: u32, out: Interface) -> Result<()> {
    out.cleared()?.give(this.lock().get_texture(stage)?.and_then(|texture| wrap_texture(this, &texture)))
}

pub(super) fn set_stream_source(this: &This, stream: u32, buffer: Ptr<VertexBuffer8>, stride: u32) -> Result<()> {
    this.lock().set_stream_source(stream, buffer.optional_handle()?, stride)
}

pub(super) fn get_stream_source(this: &This, stream: u32, out: Interface, stride: Out<u32>) -> Result<()> {
    let (out, source) = (out.cleared()?, this.lock().get_stream_source(stream)?);
    stride.set_optional(source.stride);
    out.give(source.buffer.map(|buffer| wrap::<VertexBuffer8>(this, &buffer)))
}

pub(super) fn set_indices(this: &This, buffer: Ptr<IndexBuffer8>, base_vertex: u32) -> Result<()> {
    buffer.optional_handle().map(|buffer| this.lock().set_indices(buffer, base_vertex))
}

pub(super) fn get_indices(this: &This, out: Interface, base_vertex: Out<u32>) -> Result<()> {
    let (out, (buffer, base)) = (out.cleared()?, this.lock().get_indices()?);
    base_vertex.set_optional(base);
    out.give(buffer.map(|buffer| wrap::<IndexBuffer8>(this, &buffer)))
}

calls! {
    begin_scene() -> Result<()>;
    end_scene() -> Result<()>;
    delete_patch(handle: u32) -> Result<()>;
    draw_primitive(kind: PrimitiveType, start_vertex: u32, primitives: u32) -> Result<()>;
    draw_indexed_primitive(kind: PrimitiveType, least: u32, vertices: u32, start: u32, primitives: u32) -> Result<()>;
}

pub(super) fn clear(
    this: &This,
    count: u32,
    rects: In<Rect>,
    flags: ClearFlags,
    color: u32,
    z: f32,
    stencil: u32,
) -> Result<()> {
    this.lock().clear(&clear_rects(count, rects)?, flags, color, z, stencil)
}

pub(super) fn draw_primitive_up(this: &This, kind: PrimitiveType, count: u32, data: In<u8>, stride: u32) -> Result<()> {
    this.lock().draw_primitive_up(kind, count, &elements(data, kind.vertex_count(count), stride)?, stride)
}

pub(super) fn draw_indexed_primitive_up(
    this: &This,
    kind: PrimitiveType,
    least: u32,
    span: u32,
    count: u32,
    indices: In<u8>,
    format: Format,
    vertices: In<u8>,
    stride: u32,
) -> Result<()> {
    let indices = elements(indices, kind.vertex_count(count), if format == Format::Index32 { 4 } else { 2 })?;
    let vertices = elements(vertices, least.checked_add(span), stride)?;
    this.lock().draw_indexed_primitive_up(kind, least, span, count, &indices, format, &vertices, stride)
}

pub(super) fn process_vertices(
    this: &This,
    from: u32,
    to: u32,
    count: u32,
    destination: Ptr<VertexBuffer8>,
    flags: ProcessVerticesFlags,
) -> Result<()> {
    this.lock().process_vertices(from, to, count, destination.handle()?, flags)
}

pub(super) fn draw_patch(this: &This, handle: u32, _segments: usize, _info: usize) -> Result<()> {
    this.lock().draw_patch(handle)
}

/// Null rectangles are the whole source whatever the count, but an empty array is nothing.
pub(super) fn copy_rects(
    this: &This,
    source: Ptr<Surface8>,
    rects: In<Rect>,
    count: u32,
    destination: Ptr<Surface8>,
    points: In<[i32; 2]>,
) -> Result<()> {
    let (source, destination) = (source.handle()?, destination.handle()?);
    let count = match count {
        _ if rects.is_null() => 1,
        0 => return Ok(()),
        _ => count as usize,
    };
    let length = |is_null| if is_null { 0 } else { count };
    // SAFETY: the application gives the number of rectangles, and has a point for each.
    let (rects, points) = unsafe { (rects.slice(length(rects.is_null()))?, points.slice(length(points.is_null()))?) };
    let points: Vec<_> = points.iter().map(|&[x, y]| (x, y)).collect();
    this.shared.copy_rects(source, &rects, destination, &points)
}

pub(super) fn update_texture(this: &This, source: Ptr, destination: Ptr) -> Result<()> {
    match (base_texture(source)?, base_texture(destination)?) {
        (Some(source), Some(destination)) => this.shared.update_texture(source, destination),
        _ => Err(invalid("a texture is null")),
    }
}
