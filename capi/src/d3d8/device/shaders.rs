//! Shader handles and constants.

use d3d_wgpu::Result;
use d3d_wgpu::d3d8::*;

use super::This;
use super::states::{calls, getters};
use crate::com::*;
use crate::d3d9::device::bindings::registers;
use crate::d3d9::shader::{give_bytes, read_function};

/// Copies a declaration, which comes without a length, up to its end token.
pub(crate) fn read_declaration(declaration: In<u32>) -> Result<Vec<u32>> {
    let mut data = 0;
    let goes_on = |token: &u32| {
        let is_end = data == 0 && *token == vsd::END;
        data = if data == 0 { vsd::data_len(*token) } else { data - 1 };
        !is_end
    };
    // SAFETY: the iteration stops at the end token.
    Ok(unsafe { declaration.elements() }?.take_while(goes_on).collect())
}

pub(super) fn create_vertex_shader(
    this: &This,
    declaration: In<u32>,
    function: In<u32>,
    handle: Out<VertexShader>,
    usage: Usage,
) -> Result<()> {
    handle.set(VertexShader::None)?;
    let function = (!function.is_null()).then(|| read_function(function)).transpose()?;
    handle.set(this.lock().create_vertex_shader(&read_declaration(declaration)?, function.as_deref(), usage)?)
}

pub(super) fn create_pixel_shader(this: &This, function: In<u32>, handle: Out<PixelShader>) -> Result<()> {
    handle.set(PixelShader::None)?;
    handle.set(this.lock().create_pixel_shader(&read_function(function)?)?)
}

pub(super) fn set_vertex_shader(this: &This, handle: u32) -> Result<()> {
    this.lock().set_vertex_shader(handle)
}

calls! {
    delete_vertex_shader(handle: u32) -> Result<()>;
    set_pixel_shader(handle: u32) -> Result<()>;
    delete_pixel_shader(handle: u32) -> Result<()>;
}

getters! {
    get_vertex_shader() -> VertexShader;
    get_pixel_shader() -> PixelShader;
}

macro_rules! tokens {
    ($($name:ident),*) => {$(
        pub(super) fn $name(this: &This, handle: u32, data: Out<u8>, size: InOut<u32>) -> Result<()> {
            give_bytes(bytemuck::cast_slice(this.lock().$name(handle.into())?), data, size)
        }
    )*};
}

tokens!(get_vertex_shader_declaration, get_vertex_shader_function, get_pixel_shader_function);

macro_rules! constants {
    ($($set:ident, $get:ident;)*) => {$(
        pub(super) fn $set(this: &This, start: u32, values: In<[f32; 4]>, count: u32) -> Result<()> {
            // SAFETY: the application gives the number of registers.
            this.lock().$set(start, &unsafe { values.slice(registers(count)?) }?)
        }

        pub(super) fn $get(this: &This, start: u32, out: Out<[f32; 4]>, count: u32) -> Result<()> {
            let (out, mut values) = (out.required()?, vec![[0.0; 4]; registers(count)?]);
            this.lock().$get(start, &mut values)?;
            // SAFETY: the application gives the number of registers.
            unsafe { out.set_slice(&values) }
        }
    )*};
}

constants! {
    set_vertex_shader_constant, get_vertex_shader_constant;
    set_pixel_shader_constant, get_pixel_shader_constant;
}
