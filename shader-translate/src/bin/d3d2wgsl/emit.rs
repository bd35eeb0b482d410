//! The output formats.

use std::error::Error;

use d3d_shader_translate::layout::Layout;
use d3d_shader_translate::preshader::Preshader;
use d3d_shader_translate::{Reflection, Shader};

use crate::contents::{Blob, has_version_token};
use crate::settings::Settings;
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
    layout: &'a Layout,
    entry: String,
    constant_group: u32,
    texture_group: u32,
}

/// A shader in one of the formats.
pub struct Emitted {
    pub bytes: Vec<u8>,
    /// What an effect's document says of it.
    pub description: serde_json::Value,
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

    pub fn emit(self, blob: &Blob, settings: &Settings) -> Result<Emitted, Box<dyn Error>> {
        let is_plain = settings.skip_preshaders || matches!(self, Self::Disassembly);
        let shader =
            if is_plain { Shader::parse(&blob.bytecode) } else { Shader::parse_with_preshader(&blob.bytecode) }?;
        let stage = shader.reflection().stage;
        if let Self::Disassembly = self {
            let bytes = (preshader_listing(&blob.bytecode) + &shader.disassemble()).into();
            return Ok(Emitted { bytes, description: serde_json::json!({ "stage": stage }) });
        }
        let mut variant = settings.variant();
        if let Some(partner) = &blob.partner {
            // A pixel shader that cannot be translated is reported by itself.
            let pixel = Shader::parse(partner).and_then(|pixel| pixel.translate(&variant));
            variant.vertex.linkage = pixel.ok().map(|pixel| pixel.linkage);
        }
        let mut translation = shader.translate(&variant)?;
        settings.arrange(&mut translation, stage)?;
        let [constant_group, texture_group] = settings.groups(stage);
        let (reflection, layout, entry) = (shader.reflection(), &translation.layout, settings.entry(stage));
        let description = Description { reflection, layout, entry, constant_group, texture_group };
        let bytes = match self {
            Self::Reflection => (serde_json::to_string_pretty(&description)? + "\n").into(),
            Self::Msl => writers::msl(&translation)?.into(),
            Self::Hlsl => writers::hlsl(&translation)?.into(),
            Self::Spirv => writers::spirv(&translation)?,
            Self::Wgsl | Self::Disassembly => translation.wgsl()?.into(),
        };
        Ok(Emitted { bytes, description: serde_json::to_value(description)? })
    }
}

fn preshader_listing(bytecode: &[u8]) -> String {
    let listing = match Preshader::find(bytecode) {
        Ok(Some(preshader)) => format!("preshader\n{preshader}"),
        Err(error) if has_version_token(bytecode) => format!("the preshader cannot be read: {error}"),
        _ => String::new(),
    };
    listing.lines().map(|line| format!("// {line}\n")).collect()
}
