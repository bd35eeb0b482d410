//! Direct3D 8's declarations.

use d3d_wgpu::Result;
use d3d_wgpu::d3d8::vsd;
use d3d_wgpu::d3d9::{DeclType, DeclUsage, Fvf, VertexElement};

use super::{declarator_from_fvf, element, fvf_from_declarator};
use crate::error::require;

/// What fixed function reads from a register.
fn meaning(register: u32, decl_type: DeclType) -> (DeclUsage, u8) {
    match register {
        vsd::POSITION if decl_type == DeclType::Float4 => (DeclUsage::PositionT, 0),
        vsd::POSITION => (DeclUsage::Position, 0),
        vsd::BLENDWEIGHT => (DeclUsage::BlendWeight, 0),
        vsd::BLENDINDICES => (DeclUsage::BlendIndices, 0),
        vsd::NORMAL => (DeclUsage::Normal, 0),
        vsd::PSIZE => (DeclUsage::PSize, 0),
        vsd::DIFFUSE | vsd::SPECULAR => (DeclUsage::Color, (register - vsd::DIFFUSE) as u8),
        _ => (DeclUsage::TexCoord, (register - vsd::TEXCOORD0) as u8),
    }
}

/// [`declarator_from_fvf`] for Direct3D 8, with the end token.
///
/// # Errors
/// Those of `declarator_from_fvf`.
pub fn tokens_from_fvf(fvf: Fvf) -> Result<Vec<u32>> {
    let token = |VertexElement { decl_type, usage, usage_index, .. }| {
        let register = (0..=vsd::TEXCOORD7).find(|register| meaning(*register, decl_type) == (usage, usage_index));
        register.map(|register| vsd::reg(register, decl_type))
    };
    let registers = declarator_from_fvf(fvf)?.into_iter().filter_map(token);
    Ok([vsd::stream(0)].into_iter().chain(registers).chain([vsd::END]).collect())
}

/// [`fvf_from_declarator`] for Direct3D 8.
///
/// # Errors
/// Those of `fvf_from_declarator`.
pub fn fvf_from_tokens(declaration: &[u32]) -> Result<Fvf> {
    let (mut elements, mut offset) = (Vec::new(), 0_u16);
    let tokens = declaration.iter().copied().take_while(|token| *token != vsd::END);
    for token in tokens.filter(|token| ![vsd::NOP, vsd::stream(0)].contains(token)) {
        let (register, decl_type) = (token & 0x1F, DeclType((token >> 16 & 0xF) as u8));
        require!(token == vsd::reg(register, decl_type), "{token:#x} is not a register of stream 0");
        let (usage, index) = meaning(register, decl_type);
        elements.push(VertexElement::new(0, offset, decl_type, usage, index));
        offset = offset.saturating_add(element::size(decl_type) as u16);
    }
    fvf_from_declarator(&elements)
}
