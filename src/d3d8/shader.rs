//! What a shader's handle stands for.

use d3d_shader_translate::Reflection;
use d3d_shader_translate::legacy::USAGE_NAMES;
use d3d_shader_translate::reflection::Stage;

use super::declaration::Declaration;
use super::{Caps, DeclType, vsd};
use crate::Result;
use crate::d3d9::error::{invalid, require};
use crate::d3d9::{self, DeclUsage, VertexElement};

pub(super) const VERTEX_MODEL: (u8, u8) = (1, 1);
pub(super) const PIXEL_MODEL: (u8, u8) = (1, 4);
pub(super) const VERTEX_CONSTANTS: u32 = 256;
pub(super) const PIXEL_CONSTANTS: u32 = 8;

/// Registers that setting a shader loads. Unlike Direct3D 9's `def`, they can then be read and overwritten.
pub(super) struct Constants {
    pub start: u32,
    pub values: Box<[[f32; 4]]>,
}

pub(super) struct VertexProgram {
    pub tokens: Vec<u32>,
    pub declaration: d3d9::VertexDeclaration,
    /// `None` is fixed function.
    pub shader: Option<d3d9::VertexShader>,
    pub constants: Vec<Constants>,
}

pub(super) struct PixelProgram {
    /// As the application gave it.
    pub function: Vec<u8>,
    pub shader: d3d9::PixelShader,
    pub constants: Vec<Constants>,
}

/// Checks a vertex shader with no device: against `caps`, or else against what Direct3D 8 allows.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for bad tokens, and for a shader of another stage or a later model.
#[doc(alias = "ValidateVertexShader")]
pub fn validate_vertex_shader(function: &[u8], declaration: Option<&[u32]>, caps: Option<&Caps>) -> Result<()> {
    declaration.map(Declaration::parse).transpose()?;
    validate(function, Stage::Vertex, VERTEX_MODEL, caps.map(|caps| caps.vertex_shader_version))
}

/// Checks a pixel shader with no device: against `caps`, or else against what Direct3D 8 allows.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for bad tokens, and for a shader of another stage or a later model.
#[doc(alias = "ValidatePixelShader")]
pub fn validate_pixel_shader(function: &[u8], caps: Option<&Caps>) -> Result<()> {
    validate(function, Stage::Pixel, PIXEL_MODEL, caps.map(|caps| caps.pixel_shader_version))
}

fn validate(function: &[u8], stage: Stage, latest: (u8, u8), version_in_caps: Option<u32>) -> Result<()> {
    let code = crate::bytecode::parse(function).map_err(|cause| invalid!("{cause}"))?;
    let (actual, model) = (code.reflection().stage, code.reflection().model);
    require!(actual == stage, "the bytecode is a {actual:?} shader, not a {stage:?} shader");
    let latest = version_in_caps.map_or(latest, |version| latest.min(((version >> 8) as u8, version as u8)));
    require!(model <= latest, "the shader's model is {model:?}, and the latest is {latest:?}");
    Ok(())
}

impl VertexProgram {
    pub fn new(device: &d3d9::DeviceHandle, declaration: &[u32], function: Option<&[u8]>) -> Result<Self> {
        let Declaration { tokens, inputs, constants } = Declaration::parse(declaration)?;
        let shader = function.map(|function| device.create_vertex_shader(function)).transpose()?;
        let elements = match &shader {
            Some(shader) => shader_elements(&inputs, shader.0.reflection())?,
            None => fixed_elements(&inputs)?,
        };
        Ok(Self { tokens, declaration: device.create_vertex_declaration(&elements)?, shader, constants })
    }
}

fn fixed_elements(inputs: &[(u32, VertexElement)]) -> Result<Vec<VertexElement>> {
    if let Some((_, VertexElement { decl_type, .. })) = inputs.iter().find(|(register, _)| *register == vsd::NORMAL) {
        require!(*decl_type == DeclType::Float3, "fixed function needs a normal of three floats, not {decl_type:?}");
    }
    Ok(inputs.iter().map(|(_, element)| *element).collect())
}

/// Direct3D 8 links by register and Direct3D 9 by semantic, so each element takes the semantic of its register.
fn shader_elements(inputs: &[(u32, VertexElement)], shader: &Reflection) -> Result<Vec<VertexElement>> {
    require!(shader.model <= VERTEX_MODEL, "vertex shader model {:?} needs Direct3D 9", shader.model);
    let registers = shader.float_registers;
    require!(registers <= VERTEX_CONSTANTS, "the shader has {registers} constants, and the most is {VERTEX_CONSTANTS}");
    let linked = inputs.iter().filter_map(|(register, element)| {
        let input = shader.inputs.iter().find(|input| input.register == *register)?;
        let usage = USAGE_NAMES.iter().position(|name| *name == input.semantic)?;
        Some(VertexElement { usage: DeclUsage(usage as u8), usage_index: input.semantic_index as u8, ..*element })
    });
    Ok(linked.collect())
}

impl PixelProgram {
    pub fn new(device: &d3d9::DeviceHandle, function: &[u8]) -> Result<Self> {
        let (stripped, constants) = strip_definitions(function);
        let shader = device.create_pixel_shader(&stripped)?;
        require!(shader.0.model <= PIXEL_MODEL, "pixel shader model {:?} needs Direct3D 9", shader.0.model);
        let length = shader.get_function().len() + function.len() - stripped.len();
        Ok(Self { function: function[..length].into(), shader, constants })
    }
}

/// Takes the `def` instructions out of bytecode, as the runtime does. What is malformed stays, for the decoder to find.
fn strip_definitions(function: &[u8]) -> (Vec<u8>, Vec<Constants>) {
    const DEF: u32 = 81;
    const COMMENT: u32 = 0xFFFE;
    const END: u32 = 0xFFFF;
    /// A destination token of `c0`, but for its mask and modifiers.
    const FIRST_CONSTANT: u32 = 0xA000_0000;

    let (words, _) = function.as_chunks::<4>();
    let token = |at: usize| words.get(at).map(|word| u32::from_le_bytes(*word));
    let (mut stripped, mut constants) = (Vec::new(), Vec::new());
    let (mut at, mut copied) = (1, 0);
    while let Some(instruction) = token(at).filter(|token| *token != END) {
        let register = token(at + 1).map(|operand| (operand & 0xF000_FFFF).wrapping_sub(FIRST_CONSTANT));
        match (instruction & 0x8000_FFFF, register, words.get(at + 2..at + 6)) {
            (DEF, Some(start @ ..PIXEL_CONSTANTS), Some(value)) => {
                constants
                    .push(Constants { start, values: [bytemuck::pod_read_unaligned(value.as_flattened())].into() });
                stripped.extend(&function[copied * 4..at * 4]);
                at += 6;
                copied = at;
            }
            (COMMENT, ..) => at += 1 + (instruction >> 16) as usize,
            _ => at += 1,
        }
    }
    stripped.extend(&function[copied * 4..]);
    (stripped, constants)
}
