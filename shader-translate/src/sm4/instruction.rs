//! From tokens to instructions.

use super::opcode::{Opcode, Role};
use super::operand::Operand;
use super::{CONSTANT_REGISTERS, MAX_INSTRUCTIONS, malformed};
use crate::Error;
use crate::reader::Reader;

/// The class of custom data that is an immediate constant buffer. The others are comments and debug data.
const IMMEDIATE_CONSTANTS: u32 = 3;

/// An operation or a declaration, with one operand for each of its opcode's roles.
#[derive(Debug)]
pub(super) struct Instruction {
    /// Where it starts in the input.
    pub at: usize,
    pub opcode: Opcode,
    /// Bits 11 to 23 of its token, whose meaning depends on the opcode.
    pub controls: u16,
    /// Texels to add to a texture coordinate.
    pub offset: Option<[i8; 3]>,
    pub operands: Vec<Operand>,
    /// The registers of an immediate constant buffer.
    pub rows: Vec<[u32; 4]>,
}

impl Instruction {
    /// Whether results are clamped to 0..=1.
    pub fn saturates(&self) -> bool {
        self.controls & 1 << 2 != 0 && matches!(self.opcode.roles().first(), Some(Role::Out(_)))
    }

    /// Whether a test passes on any set bit, and not on zero.
    pub fn tests_nonzero(&self) -> bool {
        self.controls & 1 << 7 != 0
    }

    /// The number that is operand `index`.
    pub fn word(&self, index: usize) -> u32 {
        self.operands[index].literal[0]
    }

    /// An error at this instruction.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        malformed(self.at, format!("{}: {cause}", self.opcode.name()))
    }
}

/// Decodes what follows the version token.
pub(super) fn decode(mut chunk: Reader) -> Result<Vec<Instruction>, Error> {
    let mut code = counted(&mut chunk, "the code")?;
    let mut instructions = Vec::with_capacity((code.remaining() / 20).min(MAX_INSTRUCTIONS));
    while code.remaining() > 0 {
        if instructions.len() == MAX_INSTRUCTIONS {
            return Err(Error::Limit { what: "instructions", limit: MAX_INSTRUCTIONS });
        }
        instructions.extend(decode_one(&mut code)?);
    }
    Ok(instructions)
}

/// Reads a length in words that includes itself and the word before it, and splits off the rest.
fn counted<'a>(tokens: &mut Reader<'a>, what: &'static str) -> Result<Reader<'a>, Error> {
    let (at, length) = (tokens.offset(), tokens.word()?);
    match length.checked_sub(2) {
        Some(words) => tokens.take((words as usize).saturating_mul(4), what),
        None => Err(malformed(at, format!("{what} has a length of {length} words"))),
    }
}

fn decode_one(code: &mut Reader) -> Result<Option<Instruction>, Error> {
    let (at, token) = (code.offset(), code.word()?);
    let Some(opcode) = Opcode::from_number(token & 0x7ff) else {
        return Err(malformed(at, format!("shader model 4 has no opcode {}", token & 0x7ff)));
    };
    let controls = (token >> 11 & 0x1fff) as u16;
    let mut instruction = Instruction { at, opcode, controls, offset: None, operands: Vec::new(), rows: Vec::new() };

    if opcode == Opcode::DclImmediateConstantBuffer {
        let mut data = counted(code, "custom data")?;
        if token >> 11 != IMMEDIATE_CONSTANTS {
            return Ok(None);
        }
        if data.remaining() > 16 * CONSTANT_REGISTERS as usize {
            return Err(Error::Limit { what: "immediate constant registers", limit: CONSTANT_REGISTERS as usize });
        }
        while data.remaining() > 0 {
            instruction.rows.push(data.words()?);
        }
        return Ok(Some(instruction));
    }

    let Some(words) = (token as usize >> 24 & 0x7f).checked_sub(1) else {
        return Err(instruction.error("its length is 0"));
    };
    // Words after the last operand are skipped: some compilers leave one after `samplepos`.
    let mut tokens = code.take(4 * words, "the instruction")?;
    let mut extension = token;
    while extension >> 31 != 0 {
        extension = tokens.word()?;
        if extension & 0x3f == 1 {
            instruction.offset = Some([9, 13, 17].map(|shift| ((extension >> shift) as i8) << 4 >> 4));
        }
    }
    instruction.operands.reserve_exact(opcode.roles().len());
    for role in opcode.roles() {
        instruction.operands.push(match role {
            Role::Word => Operand::word(tokens.word()?),
            _ => Operand::decode(&mut tokens)?,
        });
    }
    Ok(Some(instruction))
}
