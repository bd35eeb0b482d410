//! Turns assembly text into tokens.
//!
//! As in Microsoft's assembler, line ends mean nothing: each instruction's operands say where it ends.

mod mnemonic;
mod operand;

use self::mnemonic::Mnemonic;
use self::operand::Parser;
use super::Program;
use super::decode::{CO_ISSUED, END, PARAMETER, PREDICATED};
use super::instruction::{FULL_MASK, XYZW};
use super::opcode::{Op, Role};
use super::register::Kind;
use super::version::Version;
use super::version::profiles::*;
use crate::Error;
use crate::source::{self, Dialect, Source, Token};

const ADD: u32 = 2;
/// `D3DVSD_CONST` for one register, less the register's number.
const DECLARED_CONSTANT: u32 = 4 << 29 | 1 << 25;

/// Assembles shaders of models 1 to 3.
///
/// ```
/// use d3d_shader_translate::{Assembler, source::Source};
///
/// let text = Source::new("ps.1.1 \n mov r0, COLOR ; a comment").define("COLOR", "c3");
/// let tokens = [0xffff_0101_u32, 1, 0x800f_0000, 0xa0e4_0003, 0xffff];
/// assert_eq!(Assembler::new().assemble(text)?, tokens.map(u32::to_le_bytes).concat());
/// # Ok::<(), d3d_shader_translate::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Assembler {
    skips_validation: bool,
}

impl Assembler {
    /// An assembler that refuses whatever [`Shader::parse`](crate::Shader::parse) would.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks only that the profile has each instruction, register and modifier.
    #[doc(alias = "D3DXSHADER_SKIPVALIDATION")]
    pub fn skip_validation(self, skip: bool) -> Self {
        Self { skips_validation: skip }
    }

    /// The bytecode.
    ///
    /// # Errors
    /// [`Error::Text`] with the file, the line and the cause.
    #[doc(alias = "D3DXAssembleShader")]
    pub fn assemble(self, source: Source) -> Result<Vec<u8>, Error> {
        self.run(source, false).map(|(bytecode, _)| bytecode)
    }

    /// As Direct3D 8 assembles: a vertex shader's `def` is not in the bytecode, but in the second result, as
    /// `D3DVSD_CONST` tokens for the shader's declaration.
    ///
    /// # Errors
    /// As for [`assemble`](Self::assemble).
    pub fn assemble_for_direct3d8(self, source: Source) -> Result<(Vec<u8>, Vec<u32>), Error> {
        self.run(source, true)
    }

    fn run(self, source: Source, separates_definitions: bool) -> Result<(Vec<u8>, Vec<u32>), Error> {
        let name = source.name.clone();
        let mut tokens = source::preprocess(source, Dialect::Assembly)?;
        tokens.retain(|token| token.kind != source::Kind::Pragma);
        let Some(first) = tokens.first() else {
            return Err(Error::Text { file: name, line: 1, cause: "the text has no instructions".into() });
        };
        let (version_token, version, rest) = version(&tokens).ok_or_else(|| {
            first.error(format!("expected a version from vs_1_1 or ps_1_1 to 3_0, found `{}`", first.text))
        })?;

        let mut parser = Parser { version, rest, last: first };
        let (mut words, mut definitions) = (vec![version_token], Vec::new());
        let mut origins = vec![(0, first)];
        while let Some(start) = parser.rest.first() {
            let (op, instruction) = instruction(&mut parser).map_err(|cause| parser.last.error(cause))?;
            if op == Op::Def && separates_definitions && version.is(VS_1) {
                let register = instruction[1] & 0x7ff;
                if register > 0x7f {
                    return Err(start.error(format!("a declaration of Direct3D 8 cannot define c{register}")));
                }
                definitions.push(DECLARED_CONSTANT | register);
                definitions.extend(&instruction[2..]);
            } else {
                origins.push((4 * words.len(), start));
                words.extend(instruction);
            }
        }
        words.push(END.into());

        let bytecode: Vec<_> = words.into_iter().flat_map(u32::to_le_bytes).collect();
        match (!self.skips_validation).then(|| Program::parse(&bytecode)) {
            Some(Err(Error::Malformed { offset, cause })) => {
                Err(origins[origins.partition_point(|(start, _)| *start <= offset) - 1].1.error(cause))
            }
            Some(Err(error)) => Err(error),
            _ => Ok((bytecode, definitions)),
        }
    }
}

/// Reads `vs_1_1` or `vs.1.1`, which is several tokens.
fn version(tokens: &[Token]) -> Option<(u32, Version, &[Token])> {
    let length = 1 + tokens[1..].iter().take_while(|token| !token.spaced).count();
    let text = tokens[..length].iter().map(|token| token.text.to_ascii_lowercase()).collect::<String>();
    let [stage, major, minor] = text.split(['.', '_']).collect::<Vec<_>>()[..] else { return None };
    let stage = 0xfffe + ["vs", "ps"].iter().position(|known| *known == stage)? as u32;
    let minor = match (major, minor) {
        ("1", "0") | ("2", "x" | "a" | "b") => 1,
        (_, "sw") => 0xff,
        _ => minor.parse().ok().filter(|minor: &u8| *minor < 5)?,
    };
    let token = stage << 16 | u32::from(major.parse::<u8>().ok()?) << 8 | u32::from(minor);
    Some((token, Version::decode(token)?, &tokens[length..]))
}

fn instruction(parser: &mut Parser) -> Result<(Op, Vec<u32>), String> {
    let version = parser.version;
    let co_issued = parser.take("+");
    if co_issued && !version.is(PS_1) {
        return Err(format!("{version} cannot pair instructions with `+`"));
    }
    let mut predicate = Vec::new();
    if parser.take("(") {
        parser.source()?.encode(version, &mut predicate);
        parser.require(")")?;
    }
    let Mnemonic { opcode, control, usage, result_modifiers } =
        Mnemonic::parse(&parser.word("an instruction")?, version)?;
    let mut code = u32::from(opcode.code);
    // Only ps_1_x has a real `sub`.
    let negates_last = opcode.op == Op::Sub && !version.is(PS_1);

    let mut words = vec![0];
    words.extend(opcode.roles.contains(&Role::Usage).then_some(PARAMETER | usage.unwrap_or(0)));
    let is_predicated = !predicate.is_empty();
    let operands: Vec<_> = opcode.roles.iter().filter(|role| !matches!(role, Role::Usage | Role::Comparison)).collect();
    for (position, &&role) in operands.iter().enumerate() {
        if position > 0 && !parser.take(",") {
            return Err(format!("`{}` takes {} operands, with commas between them", opcode.name, operands.len()));
        }
        if role.is_destination() {
            let mut destination = parser.destination()?;
            if let Op::Matrix(_, rows) = opcode.op
                && version.is(VS_1)
                && destination.mask == FULL_MASK
            {
                destination.mask = (1 << rows) - 1;
            }
            destination.encode(result_modifiers, version, &mut words);
            words.append(&mut predicate);
        } else {
            let mut source = parser.source()?;
            let is_scalar = matches!(opcode.op, Op::Rcp | Op::Rsq | Op::Exp | Op::Log | Op::ExpParts);
            if is_scalar && version.is(VS_1) && source.swizzle == XYZW {
                source.swizzle = [3; 4];
            }
            if negates_last && position == 2 {
                source.negate();
                code = ADD;
            }
            source.encode(version, &mut words);
        }
        if let Role::Defined(kind) = role {
            for _ in 0..if kind == Kind::Boolean { 1 } else { 4 } {
                parser.require(",")?;
                words.push(parser.literal(kind)?);
            }
        }
    }
    if !predicate.is_empty() {
        return Err(format!("`{}` cannot be predicated", opcode.name));
    }
    if parser.take(",") {
        return Err(format!("`{}` has too many operands", opcode.name));
    }
    let length = if version.major > 1 { words.len() as u32 - 1 } else { 0 };
    let flags = if co_issued { CO_ISSUED } else { 0 } | if is_predicated { PREDICATED } else { 0 };
    words[0] = code | control << 16 | length << 24 | flags;
    Ok((opcode.op, words))
}
