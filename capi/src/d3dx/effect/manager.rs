//! Calls the application's `ID3DXEffectStateManager`.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};
use d3dx::effect::StateManager;

use crate::com::*;
use crate::d3d9::child::wrap;
use crate::d3d9::device::Device9;
use crate::d3d9::shader::{PixelShader9, VertexShader9};
use crate::d3d9::texture::wrap_texture;

/// The device is not locked meanwhile, since the manager calls it.
pub(super) struct Manager<'a> {
    pub object: &'a Ref,
    pub device: &'a Object<Device9>,
}

#[repr(C)]
struct Methods {
    unknown: [usize; 3],
    transform: unsafe extern "system" fn(Unknown, u32, &Matrix) -> u32,
    material: unsafe extern "system" fn(Unknown, &Material) -> u32,
    light: unsafe extern "system" fn(Unknown, u32, &Light) -> u32,
    light_enable: unsafe extern "system" fn(Unknown, u32, Bool) -> u32,
    render_state: unsafe extern "system" fn(Unknown, u32, u32) -> u32,
    texture: unsafe extern "system" fn(Unknown, u32, Option<Unknown>) -> u32,
    texture_stage_state: unsafe extern "system" fn(Unknown, u32, u32, u32) -> u32,
    sampler_state: unsafe extern "system" fn(Unknown, u32, u32, u32) -> u32,
    n_patch_mode: unsafe extern "system" fn(Unknown, f32) -> u32,
    fvf: unsafe extern "system" fn(Unknown, u32) -> u32,
    vertex: ShaderMethods,
    pixel: ShaderMethods,
}

#[repr(C)]
struct ShaderMethods {
    shader: unsafe extern "system" fn(Unknown, Option<Unknown>) -> u32,
    floats: unsafe extern "system" fn(Unknown, u32, *const [f32; 4], u32) -> u32,
    integers: unsafe extern "system" fn(Unknown, u32, *const [i32; 4], u32) -> u32,
    booleans: unsafe extern "system" fn(Unknown, u32, *const Bool, u32) -> u32,
}

macro_rules! call {
    ($self:ident $(.$method:ident)+ ($($argument:expr),*)) => {{
        let object = $self.object.as_unknown();
        // SAFETY: the object is a state manager that the effect keeps alive, and begins with a pointer to its methods.
        let method = unsafe { (**std::mem::transmute::<Unknown, *const *const Methods>(object))$(.$method)+ };
        // SAFETY: each argument is valid for the call.
        checked(unsafe { method(object, $($argument),*) })
    }};
}

#[inline]
fn checked(code: u32) -> Result<()> {
    if code.cast_signed() < 0 { Err(Error::new(HResult(code), "the state manager refused a state")) } else { Ok(()) }
}

fn widened(values: &[bool]) -> smallvec::SmallVec<Bool, 16> {
    values.iter().copied().map(Bool::from).collect()
}

impl StateManager for Manager<'_> {
    fn set_transform(&mut self, transform: Transform, matrix: &Matrix) -> Result<()> {
        call!(self.transform(transform.0, matrix))
    }

    fn set_material(&mut self, material: &Material) -> Result<()> {
        call!(self.material(material))
    }

    fn set_light(&mut self, index: u32, light: &Light) -> Result<()> {
        call!(self.light(index, light))
    }

    fn light_enable(&mut self, index: u32, enable: bool) -> Result<()> {
        call!(self.light_enable(index, enable.into()))
    }

    fn set_render_state_raw(&mut self, state: u32, value: u32) -> Result<()> {
        call!(self.render_state(state, value))
    }

    fn set_texture(&mut self, sampler: u32, texture: Option<&BaseTexture>) -> Result<()> {
        let texture = texture.and_then(|texture| wrap_texture(self.device, texture));
        call!(self.texture(sampler, texture.as_ref().map(Ref::as_unknown)))
    }

    fn set_texture_stage_state_raw(&mut self, stage: u32, state: u32, value: u32) -> Result<()> {
        call!(self.texture_stage_state(stage, state, value))
    }

    fn set_sampler_state_raw(&mut self, sampler: u32, state: u32, value: u32) -> Result<()> {
        call!(self.sampler_state(sampler, state, value))
    }

    fn set_n_patch_mode(&mut self, segments: f32) -> Result<()> {
        call!(self.n_patch_mode(segments))
    }

    fn set_fvf(&mut self, fvf: Fvf) -> Result<()> {
        call!(self.fvf(bytemuck::cast(fvf)))
    }

    fn set_vertex_shader(&mut self, shader: Option<&VertexShader>) -> Result<()> {
        let shader = shader.map(|shader| wrap::<VertexShader9>(self.device, shader));
        call!(self.vertex.shader(shader.as_ref().map(Ref::as_unknown)))
    }

    fn set_vertex_shader_constant_f(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()> {
        call!(self.vertex.floats(start, values.as_ptr(), values.len() as u32))
    }

    fn set_vertex_shader_constant_i(&mut self, start: u32, values: &[[i32; 4]]) -> Result<()> {
        call!(self.vertex.integers(start, values.as_ptr(), values.len() as u32))
    }

    fn set_vertex_shader_constant_b(&mut self, start: u32, values: &[bool]) -> Result<()> {
        call!(self.vertex.booleans(start, widened(values).as_ptr(), values.len() as u32))
    }

    fn set_pixel_shader(&mut self, shader: Option<&PixelShader>) -> Result<()> {
        let shader = shader.map(|shader| wrap::<PixelShader9>(self.device, shader));
        call!(self.pixel.shader(shader.as_ref().map(Ref::as_unknown)))
    }

    fn set_pixel_shader_constant_f(&mut self, start: u32, values: &[[f32; 4]]) -> Result<()> {
        call!(self.pixel.floats(start, values.as_ptr(), values.len() as u32))
    }

    fn set_pixel_shader_constant_i(&mut self, start: u32, values: &[[i32; 4]]) -> Result<()> {
        call!(self.pixel.integers(start, values.as_ptr(), values.len() as u32))
    }

    fn set_pixel_shader_constant_b(&mut self, start: u32, values: &[bool]) -> Result<()> {
        call!(self.pixel.booleans(start, widened(values).as_ptr(), values.len() as u32))
    }
}
