//! Making, setting and deleting shaders, and their constants.

use crate::d3d8::shader::{PIXEL_CONSTANTS, PixelProgram, VERTEX_CONSTANTS, VertexProgram};
use crate::d3d8::states::slot;
use crate::d3d8::{Device, Fvf, PixelShader, Usage, VertexShader};
use crate::d3d9::error::{invalid, require};
use crate::d3d9::typed::as_registers;
use crate::{Error, Result};

#[cold]
fn unknown(handle: impl std::fmt::Debug) -> Error {
    invalid!("{handle:?} was never made, or has been deleted")
}

#[inline]
fn check_range(start: u32, count: usize, registers: u32) -> Result<()> {
    let fits = registers.checked_sub(start).is_some_and(|room| count <= room as usize);
    require!(fits, "{count} constants from register {start} on do not fit in {registers} registers");
    Ok(())
}

impl Device {
    /// Makes a vertex shader of model 1.0 or 1.1, whose inputs the [declaration](crate::d3d8::vsd) gives. With no
    /// function, it is a declaration for fixed function. Any usage runs in hardware and in software.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a bad declaration, bad bytecode, and that of another stage or a later model.
    #[doc(alias = "CreateVertexShader")]
    pub fn create_vertex_shader(
        &mut self,
        declaration: &[u32],
        function: Option<&[u8]>,
        _usage: Usage,
    ) -> Result<VertexShader> {
        let program = VertexProgram::new(&self.later, declaration, function)?;
        Ok(VertexShader::of_key(self.vertex_shaders.insert(program)))
    }

    /// Sets a shader and loads the constants of its declaration, or sets fixed function with an [`Fvf`].
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "SetVertexShader")]
    #[inline]
    pub fn set_vertex_shader(&mut self, shader: impl Into<VertexShader>) -> Result<()> {
        let shader = shader.into();
        self.bind_vertex_shader(shader)?;
        let mut constants = self.vertex_shaders.get(shader.key()).into_iter().flat_map(|program| &program.constants);
        constants.try_for_each(|it| self.later.set_vertex_shader_constant_f(it.start, &it.values))
    }

    #[inline]
    pub(super) fn bind_vertex_shader(&mut self, shader: VertexShader) -> Result<()> {
        let program = self.vertex_shaders.get(shader.key());
        match program {
            Some(program) => self.later.set_vertex_declaration(Some(&program.declaration)),
            None if shader == VertexShader::None => self.later.set_vertex_declaration(None),
            None if shader.is_fvf() => self.later.set_fvf(Fvf(shader.0))?,
            None => return Err(unknown(shader)),
        }
        self.later.set_vertex_shader(program.and_then(|program| program.shader.as_ref()));
        self.later.set_render_slot(slot::VERTEX_SHADER, shader.0);
        Ok(())
    }

    /// The shader or flexible vertex format that is set.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetVertexShader")]
    pub fn get_vertex_shader(&self) -> Result<VertexShader> {
        Ok(VertexShader(self.readable("shaders")?.slot(slot::VERTEX_SHADER)))
    }

    /// Deletes a shader. If it was set, none is.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "DeleteVertexShader")]
    pub fn delete_vertex_shader(&mut self, shader: VertexShader) -> Result<()> {
        self.vertex_shaders.remove(shader.key()).ok_or_else(|| unknown(shader))?;
        if self.slot(slot::VERTEX_SHADER) == shader.0 {
            self.unrecorded(|device| device.bind_vertex_shader(VertexShader::None))?;
        }
        Ok(())
    }

    /// The tokens of a shader's declaration, with [`vsd::END`](crate::d3d8::vsd::END).
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "GetVertexShaderDeclaration")]
    pub fn get_vertex_shader_declaration(&self, shader: VertexShader) -> Result<&[u32]> {
        Ok(&self.vertex_shaders.get(shader.key()).ok_or_else(|| unknown(shader))?.tokens)
    }

    /// A shader's bytecode, up to its end token; empty for fixed function.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "GetVertexShaderFunction")]
    pub fn get_vertex_shader_function(&self, shader: VertexShader) -> Result<&[u8]> {
        let program = self.vertex_shaders.get(shader.key()).ok_or_else(|| unknown(shader))?;
        Ok(program.shader.as_ref().map_or(&[], |shader| shader.get_function()))
    }

    /// Sets some of the vertex shader's 256 constants.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register.
    #[doc(alias = "SetVertexShaderConstant")]
    #[inline]
    pub fn set_vertex_shader_constant(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()> {
        check_range(start, values.len(), VERTEX_CONSTANTS)?;
        self.later.set_vertex_shader_constant_f(start, values)
    }

    /// [`set_vertex_shader_constant`](Self::set_vertex_shader_constant) from flat floats, such as a `[f32; 16]`. Zeros
    /// fill up the last register.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register.
    #[inline]
    pub fn set_vertex_shader_floats(&mut self, start: u32, floats: &[f32]) -> Result<()> {
        as_registers(floats, |registers| self.set_vertex_shader_constant(start, registers))
    }

    /// Reads some of the vertex shader's constants.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register, and on a pure device.
    #[doc(alias = "GetVertexShaderConstant")]
    pub fn get_vertex_shader_constant(&self, start: u32, values: &mut [[f32; 4]]) -> Result<()> {
        check_range(start, values.len(), VERTEX_CONSTANTS)?;
        self.later.get_vertex_shader_constant_f(start, values)
    }

    /// Makes a pixel shader of model 1.0 to 1.4.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for bad bytecode, and for that of another stage or a later model.
    #[doc(alias = "CreatePixelShader")]
    pub fn create_pixel_shader(&mut self, function: &[u8]) -> Result<PixelShader> {
        Ok(PixelShader(self.pixel_shaders.insert(PixelProgram::new(&self.later, function)?)))
    }

    /// Sets a shader and loads the constants that it defines, or sets fixed function with [`PixelShader::None`].
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "SetPixelShader")]
    #[inline]
    pub fn set_pixel_shader(&mut self, shader: PixelShader) -> Result<()> {
        self.bind_pixel_shader(shader)?;
        let mut constants = self.pixel_shaders.get(shader.0).into_iter().flat_map(|program| &program.constants);
        constants.try_for_each(|it| self.later.set_pixel_shader_constant_f(it.start, &it.values))
    }

    #[inline]
    pub(super) fn bind_pixel_shader(&mut self, shader: PixelShader) -> Result<()> {
        let program = self.pixel_shaders.get(shader.0);
        if program.is_none() && shader != PixelShader::None {
            return Err(unknown(shader));
        }
        self.later.set_pixel_shader(program.map(|program| &program.shader));
        self.later.set_render_slot(slot::PIXEL_SHADER, shader.0);
        Ok(())
    }

    /// The shader that is set.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetPixelShader")]
    pub fn get_pixel_shader(&self) -> Result<PixelShader> {
        Ok(PixelShader(self.readable("shaders")?.slot(slot::PIXEL_SHADER)))
    }

    /// Deletes a shader. If it was set, fixed function is.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "DeletePixelShader")]
    pub fn delete_pixel_shader(&mut self, shader: PixelShader) -> Result<()> {
        self.pixel_shaders.remove(shader.0).ok_or_else(|| unknown(shader))?;
        if self.slot(slot::PIXEL_SHADER) == shader.0 {
            self.unrecorded(|device| device.bind_pixel_shader(PixelShader::None))?;
        }
        Ok(())
    }

    /// A shader's bytecode, up to its end token.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a handle that was never made, or has been deleted.
    #[doc(alias = "GetPixelShaderFunction")]
    pub fn get_pixel_shader_function(&self, shader: PixelShader) -> Result<&[u8]> {
        Ok(&self.pixel_shaders.get(shader.0).ok_or_else(|| unknown(shader))?.function)
    }

    /// Sets some of the pixel shader's 8 constants.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register.
    #[doc(alias = "SetPixelShaderConstant")]
    #[inline]
    pub fn set_pixel_shader_constant(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()> {
        check_range(start, values.len(), PIXEL_CONSTANTS)?;
        self.later.set_pixel_shader_constant_f(start, values)
    }

    /// [`set_vertex_shader_floats`](Self::set_vertex_shader_floats) for the pixel shader.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register.
    #[inline]
    pub fn set_pixel_shader_floats(&mut self, start: u32, floats: &[f32]) -> Result<()> {
        as_registers(floats, |registers| self.set_pixel_shader_constant(start, registers))
    }

    /// Reads some of the pixel shader's constants.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register, and on a pure device.
    #[doc(alias = "GetPixelShaderConstant")]
    pub fn get_pixel_shader_constant(&self, start: u32, values: &mut [[f32; 4]]) -> Result<()> {
        check_range(start, values.len(), PIXEL_CONSTANTS)?;
        self.later.get_pixel_shader_constant_f(start, values)
    }
}
