//! Binding objects and shader constants.

use std::borrow::Cow;
use std::convert::identity;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;

use super::This;
use crate::com::*;
use crate::d3d9::buffer::{IndexBuffer9, VertexBuffer9};
use crate::d3d9::child::wrap;
use crate::d3d9::invalid;
use crate::d3d9::shader::{PixelShader9, VertexDeclaration9, VertexShader9};
use crate::d3d9::surface::{Surface9, wrap_surface};
use crate::d3d9::texture::{base_texture, wrap_texture};

macro_rules! bindings {
    ($($set:ident, $get:ident: $class:ty;)*) => {$(
        pub(super) fn $set(this: &This, object: Ptr<$class>) -> Result<()> {
            object.optional_handle().map(|handle| this.lock().$set(handle))
        }

        pub(super) fn $get(this: &This, out: Interface) -> Result<()> {
            out.give(this.lock().$get().map(|handle| wrap::<$class>(this, &handle)))
        }
    )*};
}

bindings! {
    set_vertex_shader, get_vertex_shader: VertexShader9;
    set_pixel_shader, get_pixel_shader: PixelShader9;
    set_vertex_declaration, get_vertex_declaration: VertexDeclaration9;
    set_indices, get_indices: IndexBuffer9;
}

pub(super) fn set_render_target(this: &This, index: u32, target: Ptr<Surface9>) -> Result<()> {
    this.lock().set_render_target(index, target.optional_handle()?)
}

pub(super) fn get_render_target(this: &This, index: u32, out: Interface) -> Result<()> {
    out.cleared()?.give(wrap_surface(this, &this.lock().get_render_target(index)?))
}

pub(super) fn set_depth_stencil_surface(this: &This, depth: Ptr<Surface9>) -> Result<()> {
    this.lock().set_depth_stencil_surface(depth.optional_handle()?)
}

pub(super) fn get_depth_stencil_surface(this: &This, out: Interface) -> Result<()> {
    out.cleared()?.give(wrap_surface(this, &this.lock().get_depth_stencil_surface()?))
}

pub(super) fn set_texture(this: &This, sampler: u32, texture: Ptr) -> Result<()> {
    this.lock().set_texture(sampler, base_texture(texture)?)
}

pub(super) fn get_texture(this: &This, sampler: u32, out: Interface) -> Result<()> {
    out.give(this.lock().get_texture(sampler).and_then(|texture| wrap_texture(this, &texture)))
}

pub(super) fn set_fvf(this: &This, fvf: Fvf) -> Result<()> {
    this.lock().set_fvf(fvf)
}

pub(super) fn get_fvf(this: &This, fvf: Out<Fvf>) -> Result<()> {
    fvf.set(this.lock().get_fvf())
}

pub(super) fn set_stream_source(
    this: &This,
    stream: u32,
    buffer: Ptr<VertexBuffer9>,
    offset: u32,
    stride: u32,
) -> Result<()> {
    this.lock().set_stream_source(stream, buffer.optional_handle()?, offset, stride)
}

pub(super) fn get_stream_source(
    this: &This,
    stream: u32,
    out: Interface,
    offset: Out<u32>,
    stride: Out<u32>,
) -> Result<()> {
    let (out, source) = (out.cleared()?, this.lock().get_stream_source(stream)?);
    offset.set_optional(source.offset);
    stride.set_optional(source.stride);
    out.give(source.buffer.map(|buffer| wrap::<VertexBuffer9>(this, &buffer)))
}

pub(super) fn set_stream_source_freq(this: &This, stream: u32, setting: u32) -> Result<()> {
    this.lock().set_stream_source_freq(stream, setting)
}

pub(super) fn get_stream_source_freq(this: &This, stream: u32, setting: Out<u32>) -> Result<()> {
    setting.set(this.lock().get_stream_source_freq(stream)?)
}

/// A count of registers that is worth making an array of. The device knows each bank's real size.
#[inline]
pub(crate) fn registers(count: u32) -> Result<usize> {
    const LARGEST_BANK: u32 = 8192;
    if count <= LARGEST_BANK { Ok(count as usize) } else { Err(invalid(format!("no bank has {count} registers"))) }
}

macro_rules! constants {
    ($($set:ident, $get:ident: $register:ty, $to_rust:expr, $to_c:expr;)*) => {$(
        pub(super) fn $set(this: &This, start: u32, values: In<$register>, count: u32) -> Result<()> {
            // SAFETY: the application gives the number of registers.
            let values = unsafe { values.slice(registers(count)?) }?;
            this.lock().$set(start, &$to_rust(values))
        }

        pub(super) fn $get(this: &This, start: u32, out: Out<$register>, count: u32) -> Result<()> {
            let mut values = vec![Default::default(); registers(count)?];
            this.lock().$get(start, &mut values)?;
            // SAFETY: the application gives the number of registers.
            unsafe { out.set_slice(&$to_c(values)) }
        }
    )*};
}

fn to_bools(values: Cow<'_, [Bool]>) -> smallvec::SmallVec<bool, 16> {
    values.iter().map(|value| value.get()).collect()
}

fn from_bools(values: Vec<bool>) -> Vec<Bool> {
    values.into_iter().map(Bool::from).collect()
}

constants! {
    set_vertex_shader_constant_f, get_vertex_shader_constant_f: [f32; 4], identity, identity;
    set_vertex_shader_constant_i, get_vertex_shader_constant_i: [i32; 4], identity, identity;
    set_vertex_shader_constant_b, get_vertex_shader_constant_b: Bool, to_bools, from_bools;
    set_pixel_shader_constant_f, get_pixel_shader_constant_f: [f32; 4], identity, identity;
    set_pixel_shader_constant_i, get_pixel_shader_constant_i: [i32; 4], identity, identity;
    set_pixel_shader_constant_b, get_pixel_shader_constant_b: Bool, to_bools, from_bools;
}
