//! Vertex and pixel shaders.

use std::sync::Arc;

use d3d_shader_translate::Reflection;
use d3d_shader_translate::reflection::{Dimension, SystemValue};

use super::DeviceHandle;
use super::error::{invalid, require};
use super::state::Bank;
use super::types::objects;
use crate::gpu::{self, Stage};
use crate::{Result, UserData};

/// The minor version of `vs_2_sw` and its kin.
const SOFTWARE_MINOR: u8 = 0xFF;

/// A vertex shader of model 1.1 to 3.0.
#[derive(Clone)]
#[doc(alias = "IDirect3DVertexShader9")]
pub struct VertexShader(pub(crate) Arc<Program>);

/// A pixel shader of model 1.1 to 3.0.
#[derive(Clone)]
#[doc(alias = "IDirect3DPixelShader9")]
pub struct PixelShader(pub(crate) Arc<Program>);

pub(crate) struct Program {
    pub engine: gpu::Shader,
    pub model: (u8, u8),
    /// The samplers that it reads, one bit each.
    pub samplers: u32,
    /// Those that it declares as cube maps.
    pub cube_samplers: u32,
    pub writes_point_size: bool,
    /// Whether it runs only with software vertex processing.
    pub needs_software: bool,
    bytecode: Arc<[u8]>,
    pub device: DeviceHandle,
    pub user_data: UserData,
}

impl Program {
    pub fn reflection(&self) -> &Reflection {
        self.engine.desc().code.reflection()
    }
}

objects!(VertexShader, PixelShader);

impl VertexShader {
    /// The bytecode, up to its end token.
    #[doc(alias = "GetFunction")]
    pub fn get_function(&self) -> &[u8] {
        &self.0.bytecode
    }
}

impl PixelShader {
    /// The bytecode, up to its end token.
    #[doc(alias = "GetFunction")]
    pub fn get_function(&self) -> &[u8] {
        &self.0.bytecode
    }
}

impl DeviceHandle {
    /// Makes a vertex shader from its bytecode.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for bad bytecode, for that of another stage or of model 4, and for a shader that needs
    /// software vertex processing on a device without it.
    #[doc(alias = "CreateVertexShader")]
    pub fn create_vertex_shader(&self, function: &[u8]) -> Result<VertexShader> {
        self.create_program(function, Stage::Vertex).map(VertexShader)
    }

    /// Makes a pixel shader from its bytecode.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for bad bytecode, for that of another stage or of model 4, and for a shader that needs
    /// software vertex processing on a device without it.
    #[doc(alias = "CreatePixelShader")]
    pub fn create_pixel_shader(&self, function: &[u8]) -> Result<PixelShader> {
        self.create_program(function, Stage::Pixel).map(PixelShader)
    }

    fn create_program(&self, function: &[u8], stage: Stage) -> Result<Arc<Program>> {
        let code = crate::bytecode::parse(function).map_err(|cause| invalid!("{cause}"))?;
        let reflection = code.reflection();
        let (model, registers) = (reflection.model, reflection.float_registers);
        require!(reflection.stage == stage, "the bytecode is a {:?} shader, not a {stage:?} shader", reflection.stage);
        require!(model.0 <= 3, "shader model {} needs Direct3D 10", model.0);
        let needs_software = model.1 == SOFTWARE_MINOR || registers > Bank::VertexFloat.len(false);
        require!(
            !needs_software || stage == Stage::Vertex && self.has_software_processing(),
            "a shader of a software model, or with {registers} float constants, needs software vertex processing"
        );
        let bytecode: Arc<[u8]> = function[..code.byte_len()].into();
        let cubes = reflection.textures.iter().filter(|texture| texture.dimension == Dimension::Cube);
        Ok(Arc::new(Program {
            model,
            samplers: reflection.textures.iter().fold(0, |samplers, texture| samplers | 1 << texture.slot),
            cube_samplers: cubes.fold(0, |samplers, texture| samplers | 1 << texture.slot),
            writes_point_size: reflection
                .outputs
                .iter()
                .any(|output| output.system_value == Some(SystemValue::PointSize)),
            needs_software,
            engine: self.gpu().create_shader(code, crate::gpu::ShaderSource::Bytecode(bytecode.to_vec())),
            bytecode,
            device: self.clone(),
            user_data: UserData::default(),
        }))
    }
}
