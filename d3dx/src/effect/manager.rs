//! What an effect sets its states on.

use d3d_shader_translate::constant_table::RegisterSet;
use d3d_shader_translate::reflection::Stage;
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{BaseTexture, Device, Fvf, Light, Material, Matrix, PixelShader, Transform, VertexShader};

/// Takes the states of a pass: the device itself, or an engine's own cache in front of it.
#[doc(alias = "ID3DXEffectStateManager")]
pub trait StateManager {
    /// As [`Device::set_transform`].
    fn set_transform(&mut self, transform: Transform, matrix: &Matrix) -> Result<()>;
    /// As [`Device::set_material`].
    fn set_material(&mut self, material: &Material) -> Result<()>;
    /// As [`Device::set_light`].
    fn set_light(&mut self, index: u32, light: &Light) -> Result<()>;
    /// As [`Device::light_enable`].
    fn light_enable(&mut self, index: u32, enable: bool) -> Result<()>;
    /// As [`Device::set_render_state_raw`].
    fn set_render_state_raw(&mut self, state: u32, value: u32) -> Result<()>;
    /// As [`Device::set_texture`].
    fn set_texture(&mut self, sampler: u32, texture: Option<&BaseTexture>) -> Result<()>;
    /// As [`Device::set_texture_stage_state_raw`].
    fn set_texture_stage_state_raw(&mut self, stage: u32, state: u32, value: u32) -> Result<()>;
    /// As [`Device::set_sampler_state_raw`].
    fn set_sampler_state_raw(&mut self, sampler: u32, state: u32, value: u32) -> Result<()>;
    /// As [`Device::set_n_patch_mode`].
    fn set_n_patch_mode(&mut self, segments: f32) -> Result<()>;
    /// As [`Device::set_fvf`].
    fn set_fvf(&mut self, fvf: Fvf) -> Result<()>;
    /// As [`Device::set_vertex_shader`].
    fn set_vertex_shader(&mut self, shader: Option<&VertexShader>) -> Result<()>;
    /// As [`Device::set_vertex_shader_constant_f`].
    fn set_vertex_shader_constant_f(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()>;
    /// As [`Device::set_vertex_shader_constant_i`].
    fn set_vertex_shader_constant_i(&mut self, start: u32, values: &[[i32; 4]]) -> Result<()>;
    /// As [`Device::set_vertex_shader_constant_b`].
    fn set_vertex_shader_constant_b(&mut self, start: u32, values: &[bool]) -> Result<()>;
    /// As [`Device::set_pixel_shader`].
    fn set_pixel_shader(&mut self, shader: Option<&PixelShader>) -> Result<()>;
    /// As [`Device::set_pixel_shader_constant_f`].
    fn set_pixel_shader_constant_f(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()>;
    /// As [`Device::set_pixel_shader_constant_i`].
    fn set_pixel_shader_constant_i(&mut self, start: u32, values: &[[i32; 4]]) -> Result<()>;
    /// As [`Device::set_pixel_shader_constant_b`].
    fn set_pixel_shader_constant_b(&mut self, start: u32, values: &[bool]) -> Result<()>;
}

impl StateManager for Device {
    #[inline]
    fn set_transform(&mut self, transform: Transform, matrix: &Matrix) -> Result<()> {
        Device::set_transform(self, transform, matrix);
        Ok(())
    }

    #[inline]
    fn set_material(&mut self, material: &Material) -> Result<()> {
        Device::set_material(self, material);
        Ok(())
    }

    #[inline]
    fn set_light(&mut self, index: u32, light: &Light) -> Result<()> {
        Device::set_light(self, index, light)
    }

    #[inline]
    fn light_enable(&mut self, index: u32, enable: bool) -> Result<()> {
        Device::light_enable(self, index, enable);
        Ok(())
    }

    #[inline]
    fn set_render_state_raw(&mut self, state: u32, value: u32) -> Result<()> {
        Device::set_render_state_raw(self, state, value);
        Ok(())
    }

    #[inline]
    fn set_texture(&mut self, sampler: u32, texture: Option<&BaseTexture>) -> Result<()> {
        Device::set_texture(self, sampler, texture)
    }

    #[inline]
    fn set_texture_stage_state_raw(&mut self, stage: u32, state: u32, value: u32) -> Result<()> {
        Device::set_texture_stage_state_raw(self, stage, state, value);
        Ok(())
    }

    #[inline]
    fn set_sampler_state_raw(&mut self, sampler: u32, state: u32, value: u32) -> Result<()> {
        Device::set_sampler_state_raw(self, sampler, state, value);
        Ok(())
    }

    #[inline]
    fn set_n_patch_mode(&mut self, segments: f32) -> Result<()> {
        Device::set_n_patch_mode(self, segments);
        Ok(())
    }

    #[inline]
    fn set_fvf(&mut self, fvf: Fvf) -> Result<()> {
        Device::set_fvf(self, fvf)
    }

    #[inline]
    fn set_vertex_shader(&mut self, shader: Option<&VertexShader>) -> Result<()> {
        Device::set_vertex_shader(self, shader);
        Ok(())
    }

    #[inline]
    fn set_vertex_shader_constant_f(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()> {
        Device::set_vertex_shader_constant_f(self, start, values)
    }

    #[inline]
    fn set_vertex_shader_constant_i(&mut self, start: u32, values: &[[i32; 4]]) -> Result<()> {
        Device::set_vertex_shader_constant_i(self, start, values)
    }

    #[inline]
    fn set_vertex_shader_constant_b(&mut self, start: u32, values: &[bool]) -> Result<()> {
        Device::set_vertex_shader_constant_b(self, start, values)
    }

    #[inline]
    fn set_pixel_shader(&mut self, shader: Option<&PixelShader>) -> Result<()> {
        Device::set_pixel_shader(self, shader);
        Ok(())
    }

    #[inline]
    fn set_pixel_shader_constant_f(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()> {
        Device::set_pixel_shader_constant_f(self, start, values)
    }

    #[inline]
    fn set_pixel_shader_constant_i(&mut self, start: u32, values: &[[i32; 4]]) -> Result<()> {
        Device::set_pixel_shader_constant_i(self, start, values)
    }

    #[inline]
    fn set_pixel_shader_constant_b(&mut self, start: u32, values: &[bool]) -> Result<()> {
        Device::set_pixel_shader_constant_b(self, start, values)
    }
}

/// Sets registers of any file. A boolean is the first word of its register.
#[inline]
pub(crate) fn set_registers(
    device: &mut impl StateManager,
    stage: Stage,
    set: RegisterSet,
    start: u32,
    registers: &[[u32; 4]],
) -> Result<()> {
    let booleans = || registers.iter().map(|register| register[0] != 0).collect::<smallvec::SmallVec<_, 16>>();
    match (stage == Stage::Vertex, set) {
        _ if registers.is_empty() => Ok(()),
        (true, RegisterSet::Float) => device.set_vertex_shader_constant_f(start, bytemuck::cast_slice(registers)),
        (true, RegisterSet::Int) => device.set_vertex_shader_constant_i(start, bytemuck::cast_slice(registers)),
        (true, RegisterSet::Bool) => device.set_vertex_shader_constant_b(start, &booleans()),
        (false, RegisterSet::Float) => device.set_pixel_shader_constant_f(start, bytemuck::cast_slice(registers)),
        (false, RegisterSet::Int) => device.set_pixel_shader_constant_i(start, bytemuck::cast_slice(registers)),
        (false, RegisterSet::Bool) => device.set_pixel_shader_constant_b(start, &booleans()),
        (_, RegisterSet::Sampler) => Ok(()),
    }
}
