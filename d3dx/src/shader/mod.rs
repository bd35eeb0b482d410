//! Shaders: assembling, compiling, constants by name, and what bytecode says of itself.

mod constant_table;
pub(crate) mod path;

use d3d_shader_translate::constant_table::ConstantTable as Table;
use d3d_shader_translate::legacy::USAGE_NAMES;
use d3d_shader_translate::reflection::{Element, Reflection, Stage, SystemValue};
use d3d_shader_translate::{Assembler, Error as Refusal, Shader};
use d3d_wgpu::{Error, HResult, Result};

pub use self::constant_table::{Constant, ConstantDesc, ConstantTable};
pub use self::path::Key;
use crate::error::bad_data;
pub use d3d_shader_translate::constant_table::RegisterSet;
pub use d3d_shader_translate::hlsl::{Compiled, Library};
pub use d3d_shader_translate::reflection::{Base, Class};
pub use d3d_shader_translate::source::{FileInclude, Include, Source};

const TEXCOORD: u32 = 5;

/// A `D3DDECLUSAGE` and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "D3DXSEMANTIC")]
#[repr(C)]
pub struct Semantic {
    /// The `D3DDECLUSAGE`.
    pub usage: u32,
    /// Its number.
    pub usage_index: u32,
}

pub(crate) fn invalid_data(refusal: Refusal) -> Error {
    bad_data!("{refusal}")
}

/// Assembles a shader of model 1 to 3.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` with the file, the line and the cause.
#[doc(alias = "D3DXAssembleShader")]
pub fn assemble_shader(source: Source) -> Result<Vec<u8>> {
    Assembler::new().assemble(source).map_err(invalid_data)
}

/// The bytecode of an HLSL function, from the library's stored results or from its compiler.
///
/// # Errors
/// `E_FAIL` with the compiler's messages, or with what to do where there is neither a result nor a compiler.
#[doc(alias = "D3DXCompileShader")]
pub fn compile_shader(library: &Library, source: Source, entry: &str, profile: &str, flags: u32) -> Result<Compiled> {
    let compiled = library.compile(source, entry, profile, flags);
    let compiled = compiled.map_err(|refusal| Error::new(HResult::E_FAIL, refusal.to_string()))?;
    if let Some(cause) = &compiled.not_stored {
        log::warn!("a compiled shader is not kept: {cause}");
    }
    Ok(compiled)
}

/// A shader as assembly text.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` if the bytecode is damaged.
#[doc(alias = "D3DXDisassembleShader")]
pub fn disassemble_shader(function: &[u8]) -> Result<String> {
    Ok(Shader::parse(function).map_err(invalid_data)?.disassemble())
}

/// The semantics of a shader's inputs.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` if the bytecode is damaged.
#[doc(alias = "D3DXGetShaderInputSemantics")]
pub fn get_shader_input_semantics(function: &[u8]) -> Result<Vec<Semantic>> {
    let shader = Shader::parse(function).map_err(invalid_data)?;
    let Reflection { stage, model, inputs, textures, implicit_inputs, .. } = shader.reflection();
    let varyings = inputs.iter().filter(|input| !implicit_inputs && input.system_value.is_none());
    let mut semantics: Vec<_> = varyings.map(semantic).collect();
    match (stage, model) {
        // Each stage that samples counts, whether or not it reads its own coordinates.
        (Stage::Pixel, (1, minor)) => {
            let stages = textures.iter().filter(|_| *minor < 4);
            semantics.extend(stages.map(|stage| Semantic { usage: TEXCOORD, usage_index: stage.slot.into() }));
            semantics.sort_by_key(|semantic| (semantic.usage, semantic.usage_index));
            semantics.dedup();
        }
        // D3DX gives both colours of ps_2_x the number 0.
        (Stage::Pixel, (2, _)) => semantics.iter_mut().filter(|s| s.usage != TEXCOORD).for_each(|s| s.usage_index = 0),
        _ => {}
    }
    Ok(semantics)
}

/// The semantics of a shader's outputs.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` if the bytecode is damaged.
#[doc(alias = "D3DXGetShaderOutputSemantics")]
pub fn get_shader_output_semantics(function: &[u8]) -> Result<Vec<Semantic>> {
    let shader = Shader::parse(function).map_err(invalid_data)?;
    let reflection = shader.reflection();
    let is_listed = |output: &&Element| reflection.model.0 > 1 || output.system_value != Some(SystemValue::Depth);
    let mut outputs: Vec<_> = reflection.outputs.iter().filter(is_listed).collect();
    // Only vs_3_0 declares its outputs, and so gives them an order.
    if reflection.model.0 < 3 || reflection.stage == Stage::Pixel {
        outputs.sort_by_key(|output| (output.system_value == Some(SystemValue::Depth), output.register));
    }
    Ok(outputs.into_iter().map(semantic).collect())
}

fn semantic(element: &Element) -> Semantic {
    let usage = USAGE_NAMES.iter().position(|name| *name == element.semantic).unwrap_or_default();
    Semantic { usage: usage as u32, usage_index: element.semantic_index }
}

/// The names of a pixel shader's samplers. As in D3DX, a vertex shader has none.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` if the bytecode is damaged.
#[doc(alias = "D3DXGetShaderSamplers")]
pub fn get_shader_samplers(function: &[u8]) -> Result<Vec<String>> {
    let table = Table::find(function).map_err(invalid_data)?.filter(|table| table.version >> 16 == 0xffff);
    let constants = table.into_iter().flat_map(|table| table.constants);
    Ok(constants.filter(|constant| constant.set == RegisterSet::Sampler).map(|constant| constant.name).collect())
}
