//! Making a device's objects.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};

use super::This;
use crate::com::*;
use crate::d3d9::buffer::{IndexBuffer9, VertexBuffer9};
use crate::d3d9::child::wrap;
use crate::d3d9::invalid;
use crate::d3d9::query::{Query9, StateBlock9};
use crate::d3d9::shader::{PixelShader9, VertexDeclaration9, VertexShader9, read_elements, read_function};
use crate::d3d9::sharing::Sharing;
use crate::d3d9::surface::Surface9;
use crate::d3d9::texture::{CubeTexture9, Texture9, VolumeTexture9};

fn create<C: Class<Handle: Handle> + Default>(
    this: &This,
    out: Interface,
    make: impl FnOnce(&DeviceHandle) -> Result<C::Handle>,
) -> Result<()> {
    out.cleared()?.give(wrap::<C>(this, &make(&this.shared)?))
}

fn create_resource<C: Class<Handle: Handle> + Default>(
    this: &This,
    out: Interface,
    (sharing, pool): (Sharing, Pool),
    make: impl FnOnce(&DeviceHandle) -> Result<C::Handle>,
) -> Result<()> {
    create::<C>(this, out, |device| sharing.share(this.is_ex(), pool, || make(device)))
}

/// Buffers refuse a handle with another code than images do.
fn create_buffer<C: Class<Handle: Handle> + Default>(
    this: &This,
    out: Interface,
    (sharing, pool): (Sharing, Pool),
    make: impl FnOnce(&DeviceHandle) -> Result<C::Handle>,
) -> Result<()> {
    if this.is_ex() && sharing.is_asked_for() && pool != Pool::Default {
        out.set_optional(None);
        return Err(Error::new(HResult::D3DERR_NOTAVAILABLE, format!("a buffer in {pool:?} cannot be shared")));
    }
    create_resource::<C>(this, out, (sharing, pool), make)
}

pub(super) fn create_texture(
    this: &This,
    width: u32,
    height: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    if let Some(address) = sharing.own_memory(this.is_ex(), pool) {
        return create::<Texture9>(this, out, |device| match levels {
            1 => device.create_texture_on_memory(width, height, usage, format, address.image(width, height, format)?),
            _ => Err(invalid(format!("a texture on the application's memory has 1 level, not {levels}"))),
        });
    }
    create_resource::<Texture9>(this, out, (sharing, pool), |device| {
        device.create_texture(width, height, levels, usage, format, pool)
    })
}

pub(super) fn create_volume_texture(
    this: &This,
    width: u32,
    height: u32,
    depth: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    create_resource::<VolumeTexture9>(this, out, (sharing, pool), |device| {
        device.create_volume_texture(width, height, depth, levels, usage, format, pool)
    })
}

pub(super) fn create_cube_texture(
    this: &This,
    edge: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    create_resource::<CubeTexture9>(this, out, (sharing, pool), |device| {
        device.create_cube_texture(edge, levels, usage, format, pool)
    })
}

pub(super) fn create_vertex_buffer(
    this: &This,
    length: u32,
    usage: Usage,
    fvf: Fvf,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    create_buffer::<VertexBuffer9>(this, out, (sharing, pool), |device| {
        device.create_vertex_buffer(length, usage, fvf, pool)
    })
}

pub(super) fn create_index_buffer(
    this: &This,
    length: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    create_buffer::<IndexBuffer9>(this, out, (sharing, pool), |device| {
        device.create_index_buffer(length, usage, format, pool)
    })
}

pub(super) fn create_render_target(
    this: &This,
    width: u32,
    height: u32,
    format: Format,
    multi_sample: MultiSample,
    quality: u32,
    lockable: Bool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    create_resource::<Surface9>(this, out, (sharing, Pool::Default), |device| {
        device.create_render_target(width, height, format, multi_sample, quality, lockable.get())
    })
}

pub(super) fn create_depth_stencil_surface(
    this: &This,
    width: u32,
    height: u32,
    format: Format,
    multi_sample: MultiSample,
    quality: u32,
    discard: Bool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    create_resource::<Surface9>(this, out, (sharing, Pool::Default), |device| {
        device.create_depth_stencil_surface(width, height, format, multi_sample, quality, discard.get())
    })
}

pub(super) fn create_offscreen_plain_surface(
    this: &This,
    width: u32,
    height: u32,
    format: Format,
    pool: Pool,
    out: Interface,
    sharing: Sharing,
) -> Result<()> {
    if let Some(address) = sharing.own_memory(this.is_ex(), pool) {
        return create::<Surface9>(this, out, |device| {
            device.create_offscreen_plain_surface_on_memory(
                width,
                height,
                format,
                address.image(width, height, format)?,
            )
        });
    }
    create_resource::<Surface9>(this, out, (sharing, pool), |device| {
        device.create_offscreen_plain_surface(width, height, format, pool)
    })
}

pub(super) fn create_vertex_declaration(this: &This, elements: In<VertexElement>, out: Interface) -> Result<()> {
    create::<VertexDeclaration9>(this, out, |device| device.create_vertex_declaration(&read_elements(elements)?))
}

/// A refusal leaves the result as it is: The Witcher 2 passes a pixel shader's code, and the slot that holds it.
pub(super) fn create_vertex_shader(this: &This, function: In<u32>, out: Interface) -> Result<()> {
    out.required()?.give(wrap::<VertexShader9>(this, &this.shared.create_vertex_shader(&read_function(function)?)?))
}

pub(super) fn create_pixel_shader(this: &This, function: In<u32>, out: Interface) -> Result<()> {
    create::<PixelShader9>(this, out, |device| device.create_pixel_shader(&read_function(function)?))
}

/// With null, it only tells whether the type exists.
pub(super) fn create_query(this: &This, kind: QueryType, out: Interface) -> Result<()> {
    let query = this.shared.create_query(kind)?;
    if out.is_null() { Ok(()) } else { out.give(wrap::<Query9>(this, &query)) }
}

pub(super) fn create_state_block(this: &This, kind: StateBlockType, out: Interface) -> Result<()> {
    out.give(wrap::<StateBlock9>(this, &this.lock().create_state_block(kind)?))
}

pub(super) fn begin_state_block(this: &This) -> Result<()> {
    this.lock().begin_state_block()
}

pub(super) fn end_state_block(this: &This, out: Interface) -> Result<()> {
    out.required()?.give(wrap::<StateBlock9>(this, &this.lock().end_state_block()?))
}
