//! The output formats.

use std::error::Error;

use d3d_shader_translate::layout::Layout;
use d3d_shader_translate::{Reflection, Shader, Variant};

use crate::writers;

/// What a shader is written as.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// WebGPU's shading language
    Wgsl,
    /// Direct3D assembly
    #[value(aliases = ["asm", "dis"])]
    Disassembly,
    /// Inputs, outputs, constants and bindings, as JSON
    #[value(aliases = ["json", "reflect"])]
    Reflection,
    /// Metal's shading language
    #[value(alias = "metal")]
    Msl,
    /// HLSL for shader model 5.1
    Hlsl,
    /// Binary SPIR-V
    #[value(aliases = ["spv", "spir-v"])]
    Spirv,
}

#[derive(serde::Serialize)]
struct Description<'a> {
    #[serde(flatten)]
    reflection: &'a Reflection,
    layout: Layout,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Wgsl => "wgsl",
            Self::Disassembly => "asm",
            Self::Reflection => "json",
            Self::Msl => "metal",
            Self::Hlsl => "hlsl",
            Self::Spirv => "spv",
        }
    }

    pub fn emit(self, bytecode: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
        let shader = Shader::parse(bytecode)?;
        let translate = || shader.translate(&Variant::default());
        Ok(match self {
            Self::Wgsl => translate()?.wgsl()?.into(),
            Self::Disassembly => shader.disassemble().into(),
            Self::Reflection => {
                let description = Description { reflection: shader.reflection(), layout: translate()?.layout };
                (serde_json::to_string_pretty(&description)? + "\n").into()
            }
            Self::Msl => writers::msl(&translate()?)?.into(),
            Self::Hlsl => writers::hlsl(&translate()?)?.into(),
            Self::Spirv => writers::spirv(&translate()?)?,
        })
    }
}
