//! Turns tokens into instructions, checking each on its own.

use super::instruction::{Destination, Detail, Instruction, Modifier, Semantic, Source};
use super::limits;
use super::malformed;
use super::opcode::{Op, Opcode, Role};
use super::register::{Kind, Register, Relative};
use super::version::Version;
use super::version::profiles::*;
use crate::Error;
use crate::legacy::USAGE_NAMES;
use crate::reflection::Dimension;
use crate::variant::Compare;

const COMMENT: u16 = 0xfffe;
pub(super) const END: u16 = 0xffff;
pub(super) const PREDICATED: u32 = 1 << 28;
pub(super) const CO_ISSUED: u32 = 1 << 30;
pub(super) const PARAMETER: u32 = 1 << 31;
pub(super) const RELATIVE: u32 = 1 << 13;

/// A shader's tokens, decoded.
pub(super) struct Decoded {
    pub version: Version,
    pub instructions: Vec<Instruction>,
    /// The bytes up to and including the end token.
    pub byte_len: usize,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, Error> {
    let token = bytes.first_chunk().ok_or_else(|| malformed(0, "the bytecode ends before its version token"))?;
    let token = u32::from_le_bytes(*token);
    let version = Version::decode(token)
        .ok_or_else(|| malformed(0, format!("{token:#010x} is not the version token of a shader of model 1 to 3")))?;

    let mut decoder = Decoder { bytes, offset: 4, version };
    let mut instructions = Vec::new();
    loop {
        limits::BYTES.check(decoder.offset)?;
        let offset = decoder.offset;
        let token = decoder.token("before its end token")?;
        match token as u16 {
            _ if token & PARAMETER != 0 => {
                return Err(malformed(offset, format!("expected an instruction, found the operand {token:#010x}")));
            }
            END => {
                check_pads(&instructions)?;
                return Ok(Decoded { version, instructions, byte_len: decoder.offset });
            }
            COMMENT => decoder.skip_comment(token)?,
            _ => {
                instructions.push(decoder.instruction(token, offset)?);
                limits::INSTRUCTIONS.check(instructions.len())?;
            }
        }
    }
}

/// The last row of a `texm3x2` or `texm3x3` product needs the earlier rows in the stages before its own.
fn check_pads(instructions: &[Instruction]) -> Result<(), Error> {
    let mut padded = [false; 4];
    for instruction in instructions {
        let stage = usize::from(instruction.destination.register.index);
        let pads = usize::from(instruction.op().pads());
        if instruction.op() == Op::TexPad {
            padded[stage] = true;
        } else if pads > 0 && (stage < pads || padded[stage - pads..stage].contains(&false)) {
            let cause =
                format!("`{}` needs a pad instruction in the {pads} stages before t{stage}", instruction.opcode.name);
            return Err(malformed(instruction.offset, cause));
        }
    }
    Ok(())
}

/// What a `D3DSHADER_PARAM_SRCMOD_TYPE` does besides negating, and the profiles that have it.
pub(super) fn source_modifier(code: u32, is_condition: bool) -> (Modifier, u16) {
    match code {
        0 => (Modifier::None, ALL),
        13 if is_condition => (Modifier::Not, ALL),
        _ if is_condition => (Modifier::None, 0),
        1 => (Modifier::None, ALL),
        2 | 3 => (Modifier::Bias, PS_1),
        4 | 5 => (Modifier::SignedScale, PS_1),
        6 => (Modifier::Complement, PS_1),
        7 | 8 => (Modifier::Double, PS_1),
        9 => (Modifier::DivideByZ, PS_1_4),
        10 => (Modifier::DivideByW, PS_1_4),
        11 | 12 => (Modifier::Abs, VS_2_UP | PS_2_UP),
        _ => (Modifier::None, 0),
    }
}

struct Decoder<'a> {
    bytes: &'a [u8],
    offset: usize,
    version: Version,
}

impl Decoder<'_> {
    fn token(&mut self, place: &str) -> Result<u32, Error> {
        let token = self.bytes.get(self.offset..).and_then(<[u8]>::first_chunk);
        let token = token.ok_or_else(|| malformed(self.offset, format!("the bytecode ends {place}")))?;
        self.offset += 4;
        Ok(u32::from_le_bytes(*token))
    }

    /// An error in the token that was read last.
    fn error(&self, cause: impl Into<String>) -> Error {
        malformed(self.offset - 4, cause)
    }

    fn skip_comment(&mut self, token: u32) -> Result<(), Error> {
        let size = (token >> 16) as usize * 4;
        let comment = self.bytes.get(self.offset..self.offset + size);
        comment.ok_or_else(|| self.error(format!("the bytecode ends inside a comment of {size} bytes")))?;
        self.offset += size;
        Ok(())
    }

    fn parameter(&mut self) -> Result<u32, Error> {
        match self.token("inside an instruction")? {
            token if token & PARAMETER == 0 => Err(self.error(format!("expected an operand, found {token:#010x}"))),
            token => Ok(token),
        }
    }

    fn instruction(&mut self, token: u32, offset: usize) -> Result<Instruction, Error> {
        let opcode = Opcode::find(token as u16, self.version).map_err(|cause| self.error(cause))?;
        let control = (token >> 16) as u8;
        let mut instruction = Instruction {
            opcode,
            offset,
            detail: match (opcode.op, control & 3) {
                (Op::TexLd, 1) => Detail::Project,
                (Op::TexLd, 2) => Detail::Bias,
                _ => Detail::None,
            },
            co_issued: token & CO_ISSUED != 0 && self.version.is(PS_1),
            predicate: None,
            destination: Destination::default(),
            source_slots: [Source::default(); 4],
            source_count: 0,
        };
        let mut usage = 0;
        for &role in opcode.roles {
            match role {
                Role::Comparison => instruction.detail = Detail::Comparison(self.comparison(control)?),
                Role::Usage => usage = self.parameter()?,
                Role::Declared => {
                    instruction.destination = self.destination(opcode, role)?;
                    instruction.detail = self.declaration(usage, instruction.destination.register)?;
                }
                Role::Defined(kind) => {
                    instruction.destination = self.destination(opcode, role)?;
                    let mut value = [0; 4];
                    for word in &mut value[..if kind == Kind::Boolean { 1 } else { 4 }] {
                        *word = self.token("inside a constant's definition")?;
                    }
                    instruction.detail = Detail::Value(value);
                }
                Role::Result | Role::Stage | Role::Tested => {
                    instruction.destination = self.destination(opcode, role)?;
                    if token & PREDICATED != 0 {
                        instruction.predicate = Some(self.source(opcode, Role::Condition)?);
                    }
                }
                _ => {
                    instruction.source_slots[usize::from(instruction.source_count)] = self.source(opcode, role)?;
                    instruction.source_count += 1;
                }
            }
        }
        self.check_whole(&instruction, token).map_err(|cause| malformed(offset, cause))?;
        Ok(instruction)
    }

    /// The rules that concern more than one token of an instruction.
    fn check_whole(&self, instruction: &Instruction, token: u32) -> Result<(), String> {
        let name = instruction.opcode.name;
        // Shader model 1 has no length field, and hand-made bytecode of later models leaves it at zero.
        let (stated, actual) = ((token >> 24 & 0xf) as usize, (self.offset - instruction.offset) / 4 - 1);
        if self.version.major > 1 && stated != 0 && stated != actual {
            return Err(format!("`{name}` states a length of {stated} tokens, but its operands take {actual}"));
        }
        if token & PREDICATED != 0 && instruction.predicate.is_none_or(|p| p.register.kind != Kind::Predicate) {
            return Err(format!("`{name}` is predicated, but has no operand p0 for that"));
        }
        if let Op::Matrix(_, rows) = instruction.op() {
            instruction.source_slots[1].register.offset(rows - 1).checked(self.version)?;
        }
        Ok(())
    }

    fn comparison(&self, control: u8) -> Result<Compare, Error> {
        Ok(match control & 7 {
            1 => Compare::Greater,
            2 => Compare::Equal,
            3 => Compare::GreaterEqual,
            4 => Compare::Less,
            5 => Compare::NotEqual,
            6 => Compare::LessEqual,
            other => return Err(self.error(format!("unknown comparison {other}"))),
        })
    }

    fn declaration(&self, usage: u32, register: Register) -> Result<Detail, Error> {
        let error = |cause| malformed(self.offset - 8, cause);
        match register.kind {
            Kind::Sampler => match usage >> 27 & 0xf {
                0..=2 => Ok(Detail::Sampler(Dimension::D2)),
                3 => Ok(Detail::Sampler(Dimension::Cube)),
                4 => Ok(Detail::Sampler(Dimension::D3)),
                other => Err(error(format!("unknown sampler type {other}"))),
            },
            Kind::Input | Kind::Output if self.version.is(VS | PS_3) => match (usage & 0x1f) as u8 {
                other if usize::from(other) >= USAGE_NAMES.len() => Err(error(format!("unknown usage {other}"))),
                known => Ok(Detail::Semantic(Semantic { usage: known, index: (usage >> 16 & 0xf) as u8 })),
            },
            _ => Ok(Detail::None),
        }
    }

    /// Decodes the register of the token just read, then the token of its relative address, if it has one.
    fn register(&mut self, token: u32, opcode: &Opcode, role: Role) -> Result<Register, Error> {
        let mut register = Register::decode(token, self.version).map_err(|cause| self.error(cause))?;
        if !self.allows(opcode.op, role, register.kind) {
            let verb = if matches!(role, Role::Result | Role::Stage) { "write" } else { "take" };
            return Err(self.error(format!("`{}` cannot {verb} {register} here", opcode.name)));
        }
        if token & RELATIVE != 0 {
            if !self.version.is(register.kind.indexable_in()) || !matches!(role, Role::Result | Role::Value) {
                return Err(self.error(format!("{} cannot address {register} relatively here", self.version)));
            }
            register.relative = Some(self.relative()?);
        }
        Ok(register)
    }

    fn relative(&mut self) -> Result<Relative, Error> {
        if self.version.is(VS_1) {
            return Ok(Relative::Address(0));
        }
        let token = self.parameter()?;
        let register = Register::decode(token, self.version).map_err(|cause| self.error(cause))?;
        match register.kind {
            Kind::Address => Ok(Relative::Address((token >> 16 & 3) as u8)),
            Kind::Counter => Ok(Relative::Counter),
            _ => Err(self.error(format!("a relative address must be a0 or aL, not {register}"))),
        }
    }

    fn allows(&self, op: Op, role: Role, kind: Kind) -> bool {
        let is = |profiles| self.version.is(profiles);
        match role {
            Role::Result => match (op, kind) {
                (Op::SetP, _) => kind == Kind::Predicate,
                (Op::Mova, _) => kind == Kind::Address,
                (_, Kind::Address) => op == Op::Mov,
                (_, Kind::Texture) => is(PS_1_1_TO_3),
                _ => kind == Kind::Temp || kind.is_output(),
            },
            Role::Stage => kind == if is(PS_1_4) { Kind::Temp } else { Kind::Texture },
            Role::Tested => kind == Kind::Texture || kind.is_readable() && !is(PS_1_1_TO_3),
            Role::Declared => {
                use Kind::*;
                matches!(kind, Input | Output | Texture | Sampler | PixelPosition | Face)
            }
            Role::Defined(defined) => kind == defined,
            Role::Value => kind.is_readable(),
            Role::Sampler => kind == Kind::Sampler,
            Role::Label => kind == Kind::Label,
            Role::Condition => matches!(kind, Kind::Boolean | Kind::Predicate),
            Role::Counter => kind == Kind::Counter,
            Role::Integer => kind == Kind::Integer,
            Role::Usage | Role::Comparison => false,
        }
    }

    fn destination(&mut self, opcode: &Opcode, role: Role) -> Result<Destination, Error> {
        let token = self.parameter()?;
        let shift = ((token >> 20) as i8) >> 4;
        if shift != 0 && (!self.version.is(PS_1) || shift.abs() > 3) {
            return Err(self.error(format!("{} cannot scale a result by 2^{shift}", self.version)));
        }
        Ok(Destination {
            register: self.register(token, opcode, role)?,
            mask: (token >> 16 & 0xf) as u8,
            shift,
            saturate: token & 1 << 20 != 0,
            partial_precision: token & 1 << 21 != 0,
            centroid: token & 1 << 22 != 0,
        })
    }

    fn source(&mut self, opcode: &Opcode, role: Role) -> Result<Source, Error> {
        let token = self.parameter()?;
        let code = token >> 24 & 0xf;
        let (modifier, profiles) = source_modifier(code, role == Role::Condition);
        if !self.version.is(profiles) {
            return Err(self.error(format!("{} has no source modifier {code} for this operand", self.version)));
        }
        Ok(Source {
            register: self.register(token, opcode, role)?,
            swizzle: [16, 18, 20, 22].map(|bit| (token >> bit & 3) as u8),
            modifier,
            negate: matches!(code, 1 | 3 | 5 | 8 | 12),
        })
    }
}
