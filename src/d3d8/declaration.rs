//! Decodes the declaration of a vertex shader.

use super::shader::Constants;
use super::{DeclType, vsd};
use crate::Result;
use crate::d3d9::error::{invalid, require};
use crate::d3d9::{DeclUsage, VertexElement};

#[derive(Default)]
pub(super) struct Declaration {
    /// With the end token.
    pub tokens: Vec<u32>,
    /// Each register's element, with the semantic that the register has in fixed function.
    pub inputs: Vec<(u32, VertexElement)>,
    pub constants: Vec<Constants>,
}

fn semantic(register: u32) -> Option<(DeclUsage, u8)> {
    let number = register as u8;
    Some(match register {
        vsd::POSITION..=vsd::PSIZE => (DeclUsage(number), 0),
        vsd::DIFFUSE | vsd::SPECULAR => (DeclUsage::Color, number - vsd::DIFFUSE as u8),
        vsd::TEXCOORD0..=vsd::TEXCOORD7 => (DeclUsage::TexCoord, number - vsd::TEXCOORD0 as u8),
        vsd::POSITION2 => (DeclUsage::Position, 1),
        vsd::NORMAL2 => (DeclUsage::Normal, 1),
        _ => return None,
    })
}

impl Declaration {
    /// The tessellator's tokens and drivers' extensions are passed over.
    pub fn parse(tokens: &[u32]) -> Result<Self> {
        let (mut declaration, mut rest) = (Self::default(), tokens);
        let (mut stream, mut offset) = (0, 0_u16);
        while let Some((&token, after)) = rest.split_first().filter(|(token, _)| **token != vsd::END) {
            let parts = after.split_at_checked(vsd::data_len(token));
            let (data, after) = parts.ok_or_else(|| invalid!("the declaration ends inside the data of {token:#X}"))?;
            let (is_variant, field) = (token & vsd::VARIANT != 0, token >> 16 & 0xF);
            let mut advance = |bytes: u32| {
                let next = offset.checked_add(bytes as u16).ok_or_else(|| invalid!("a vertex reaches past 64 KB"));
                next.map(|next| std::mem::replace(&mut offset, next))
            };
            match token >> vsd::KIND_SHIFT {
                vsd::STREAM if !is_variant => (stream, offset) = (token as u16 & 0xF, 0),
                vsd::STREAM_DATA if is_variant => drop(advance(field * 4)?),
                vsd::STREAM_DATA => {
                    let decl_type = DeclType(field as u8);
                    declaration.add_input(token & 0x1F, stream, advance(decl_type.size())?, decl_type)?;
                }
                vsd::CONSTANTS => {
                    declaration
                        .constants
                        .push(Constants { start: token & 0x7F, values: bytemuck::cast_slice(data).into() });
                }
                vsd::NOP | vsd::STREAM | vsd::TESSELLATOR | vsd::EXTENSION => {}
                _ => return Err(invalid!("{token:#X} is not a token of a declaration")),
            }
            rest = after;
        }
        declaration.tokens = [&tokens[..tokens.len() - rest.len()], &[vsd::END]].concat();
        Ok(declaration)
    }

    fn add_input(&mut self, register: u32, stream: u16, offset: u16, decl_type: DeclType) -> Result<()> {
        let (usage, index) = semantic(register).ok_or_else(|| invalid!("there is no input register v{register}"))?;
        require!(decl_type.0 <= DeclType::Short4.0, "Direct3D 8 has no element type {decl_type:?}");
        self.inputs.retain(|(earlier, _)| *earlier != register);
        self.inputs.push((register, VertexElement::new(stream, offset, decl_type, usage, index)));
        Ok(())
    }
}
