//! Vertex, geometry and pixel shaders.

use std::sync::Arc;

use d3d_shader_translate::{Reflection, Shader as Code};

use super::macros::{handle, invalid, require};
use super::{DeviceHandle, FeatureLevel};
use crate::gpu::{self, Gpu, Stage};
use crate::user_data::labelled;
use crate::{Result, UserData};

pub(super) struct Shader {
    /// `None` for a geometry shader that only streams out what the vertex shader wrote.
    pub code: Option<gpu::Shader>,
    pub stream_output: Option<gpu::StreamOutput>,
    pub user_data: UserData,
}

labelled!(VertexShader, GeometryShader, PixelShader);

impl Shader {
    pub fn reflection(&self) -> Option<&Reflection> {
        self.code.as_ref().map(|shader| shader.desc().code.reflection())
    }

    #[inline]
    pub fn id_on(&self, gpu: &Gpu) -> Option<gpu::ShaderId> {
        self.code.as_ref().filter(|code| code.gpu().is(gpu)).map(gpu::Shader::id)
    }
}

handle! {
    /// A vs_4_0 or vs_4_1.
    VertexShader(Shader) as "ID3D10VertexShader"
}

handle! {
    /// A gs_4_0 or gs_4_1, a declaration of stream output, or both.
    GeometryShader(Shader) as "ID3D10GeometryShader"
}

handle! {
    /// A ps_4_0 or ps_4_1.
    PixelShader(Shader) as "ID3D10PixelShader"
}

/// Shader model 4.1 needs feature level 10.1.
impl DeviceHandle {
    /// Creates a vertex shader from a DXBC container.
    ///
    /// # Errors
    /// `E_INVALIDARG` for bad bytecode, and for that of another stage or model. `DXGI_ERROR_DEVICE_REMOVED` if the
    /// device is lost.
    #[doc(alias = "CreateVertexShader")]
    pub fn create_vertex_shader(&self, bytecode: &[u8]) -> Result<VertexShader> {
        self.create_shader(Stage::Vertex, bytecode).map(VertexShader)
    }

    /// Creates a geometry shader from a DXBC container.
    ///
    /// # Errors
    /// `E_INVALIDARG` for bad bytecode, and for that of another stage or model. `DXGI_ERROR_DEVICE_REMOVED` if the
    /// device is lost.
    #[doc(alias = "CreateGeometryShader")]
    pub fn create_geometry_shader(&self, bytecode: &[u8]) -> Result<GeometryShader> {
        self.create_shader(Stage::Geometry, bytecode).map(GeometryShader)
    }

    /// Creates a pixel shader from a DXBC container.
    ///
    /// # Errors
    /// `E_INVALIDARG` for bad bytecode, and for that of another stage or model. `DXGI_ERROR_DEVICE_REMOVED` if the
    /// device is lost.
    #[doc(alias = "CreatePixelShader")]
    pub fn create_pixel_shader(&self, bytecode: &[u8]) -> Result<PixelShader> {
        self.create_shader(Stage::Pixel, bytecode).map(PixelShader)
    }

    fn create_shader(&self, stage: Stage, bytecode: &[u8]) -> Result<Arc<Shader>> {
        let code = Code::parse(bytecode).map_err(bad_bytecode(bytecode))?;
        let code = Some(self.load_shader(stage, code, bytecode)?);
        Ok(Arc::new(Shader { code, stream_output: None, user_data: UserData::default() }))
    }

    pub(super) fn load_shader(&self, stage: Stage, code: Code, bytecode: &[u8]) -> Result<gpu::Shader> {
        let (actual, (major, minor)) = (code.reflection().stage, code.reflection().model);
        require!(major == 4, "Direct3D 10 takes shader model 4, not {major}.{minor}");
        require!(actual == stage, "the bytecode is a {actual:?} shader, not a {stage:?} shader");
        require!(
            minor == 0 || self.get_feature_level() >= FeatureLevel::Level10_1,
            "shader model 4.{minor} needs feature level 10.1"
        );
        self.get_device_removed_reason()?;
        let bytecode = bytecode.get(..code.byte_len()).unwrap_or(bytecode);
        Ok(self.gpu().create_shader(code, crate::gpu::ShaderSource::Bytecode(bytecode.to_vec())))
    }
}

pub(super) fn bad_bytecode(bytecode: &[u8]) -> impl Fn(d3d_shader_translate::Error) -> crate::Error {
    |error| invalid!("{}", crate::bytecode::explain(bytecode, &error))
}
