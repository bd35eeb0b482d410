//! Drawing, clearing and copying.

use std::borrow::Cow;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;

use super::This;
use crate::com::*;
use crate::d3d9::buffer::VertexBuffer9;
use crate::d3d9::invalid;
use crate::d3d9::shader::VertexDeclaration9;
use crate::d3d9::surface::Surface9;
use crate::d3d9::texture::base_texture;

pub(super) fn begin_scene(this: &This) -> Result<()> {
    this.lock().begin_scene()
}

pub(super) fn end_scene(this: &This) -> Result<()> {
    this.lock().end_scene()
}

/// The rectangles of a `Clear`. Null is the whole viewport whatever the count, but an empty array is nothing.
pub(crate) fn clear_rects<'call>(count: u32, rects: In<Rect>) -> Result<Cow<'call, [Rect]>> {
    const NOTHING: &[Rect] = &[Rect::new(0, 0, 0, 0)];
    match count {
        _ if rects.is_null() => Ok(Cow::Borrowed(&[])),
        0 => Ok(Cow::Borrowed(NOTHING)),
        // SAFETY: the application gives the number of rectangles.
        _ => unsafe { rects.slice(count as usize) },
    }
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

pub(super) fn draw_primitive(this: &This, kind: PrimitiveType, start_vertex: u32, primitives: u32) -> Result<()> {
    this.lock().draw_primitive(kind, start_vertex, primitives)
}

pub(super) fn draw_indexed_primitive(
    this: &This,
    kind: PrimitiveType,
    base_vertex: i32,
    min_vertex: u32,
    vertices: u32,
    start_index: u32,
    primitives: u32,
) -> Result<()> {
    this.lock().draw_indexed_primitive(kind, base_vertex, min_vertex, vertices, start_index, primitives)
}

/// The vertices or indices of a draw from memory. With no count, the draw is one that the device refuses.
#[inline]
pub(crate) fn elements<'call>(data: In<u8>, count: Option<u32>, stride: u32) -> Result<Cow<'call, [u8]>> {
    // SAFETY: the application must have every element that the draw names.
    unsafe { data.slice((count.unwrap_or(0) as usize).saturating_mul(stride as usize)) }
}

pub(super) fn draw_primitive_up(
    this: &This,
    kind: PrimitiveType,
    primitives: u32,
    data: In<u8>,
    stride: u32,
) -> Result<()> {
    this.lock().draw_primitive_up(kind, primitives, &elements(data, kind.vertex_count(primitives), stride)?, stride)
}

pub(super) fn draw_indexed_primitive_up(
    this: &This,
    kind: PrimitiveType,
    min_vertex: u32,
    vertex_count: u32,
    primitives: u32,
    indices: In<u8>,
    format: Format,
    vertices: In<u8>,
    stride: u32,
) -> Result<()> {
    let indices = elements(indices, kind.vertex_count(primitives), if format == Format::Index32 { 4 } else { 2 })?;
    let vertices = elements(vertices, min_vertex.checked_add(vertex_count), stride)?;
    this.lock().draw_indexed_primitive_up(
        kind,
        min_vertex,
        vertex_count,
        primitives,
        &indices,
        format,
        &vertices,
        stride,
    )
}

pub(super) fn process_vertices(
    this: &This,
    source_start: u32,
    destination_start: u32,
    count: u32,
    destination: Ptr<VertexBuffer9>,
    declaration: Ptr<VertexDeclaration9>,
    flags: ProcessVerticesFlags,
) -> Result<()> {
    let (destination, declaration) = (destination.handle()?, declaration.optional_handle()?);
    this.lock().process_vertices(source_start, destination_start, count, destination, declaration, flags)
}

pub(super) fn draw_patch(this: &This, handle: u32, _segments: usize, _info: usize) -> Result<()> {
    this.lock().draw_patch(handle)
}

pub(super) fn delete_patch(this: &This, handle: u32) -> Result<()> {
    this.lock().delete_patch(handle)
}

pub(super) fn update_surface(
    this: &This,
    source: Ptr<Surface9>,
    rect: In<Rect>,
    destination: Ptr<Surface9>,
    point: In<[i32; 2]>,
) -> Result<()> {
    this.shared.update_surface(
        source.handle()?,
        rect.optional(),
        destination.handle()?,
        point.optional().map(Into::into),
    )
}

pub(super) fn update_texture(this: &This, source: Ptr, destination: Ptr) -> Result<()> {
    let textures = base_texture(source)?.zip(base_texture(destination)?);
    let (source, destination) = textures.ok_or_else(|| invalid("a texture is null"))?;
    this.shared.update_texture(source, destination)
}

pub(super) fn get_render_target_data(this: &This, target: Ptr<Surface9>, destination: Ptr<Surface9>) -> Result<()> {
    this.shared.get_render_target_data(target.handle()?, destination.handle()?)
}

pub(super) fn stretch_rect(
    this: &This,
    source: Ptr<Surface9>,
    from: In<Rect>,
    destination: Ptr<Surface9>,
    to: In<Rect>,
    filter: TextureFilter,
) -> Result<()> {
    this.lock().stretch_rect(source.handle()?, from.optional(), destination.handle()?, to.optional(), filter)
}

pub(super) fn color_fill(this: &This, surface: Ptr<Surface9>, rect: In<Rect>, color: u32) -> Result<()> {
    this.shared.color_fill(surface.handle()?, rect.optional(), color)
}
