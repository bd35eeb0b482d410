//! Shader model 4: DXBC containers with vs, gs and ps code of version 4.0 and 4.1.
//!
//! [`Program::parse`] checks everything that lowering relies on: registers are declared and in range, blocks nest,
//! and calls neither recurse nor expand past a limit. Its time is linear in the size of the bytecode.

mod container;
mod declarations;
mod disassemble;
mod instruction;
mod lower;
mod names;
mod opcode;
mod operand;
mod reflect;
mod signature;
mod structure;
mod usage;

pub(crate) use lower::GeometryPorts;
pub use signature::Signatures;

use container::Container;
use declarations::Declarations;
use instruction::Instruction;
use structure::Structure;

use crate::reader::Reader;
use crate::reflection::Stage;
use crate::{Error, Reflection};

/// The most instructions, also once every call is replaced by its subroutine. Real shaders have some thousands.
const MAX_INSTRUCTIONS: usize = 1 << 17;
/// How deep blocks nest, through calls too. It is Direct3D's own limit for one subroutine.
const MAX_NESTING: usize = 64;
/// How many temporary registers there can be, the indexable ones included, as in Direct3D.
const MAX_TEMPS: u32 = 4096;
/// The registers of one constant buffer.
const CONSTANT_REGISTERS: u32 = 4096;
/// The input or output registers of one stage.
pub(crate) const STAGE_REGISTERS: u32 = 32;

/// A decoded and checked shader.
#[derive(Debug)]
pub(crate) struct Program {
    byte_len: usize,
    /// The declarations and the code, in their order.
    instructions: Vec<Instruction>,
    declarations: Declarations,
    structure: Structure,
    reflection: Reflection,
}

impl Program {
    /// Decodes the container at the start of `bytecode`.
    pub fn parse(bytecode: &[u8]) -> Result<Self, Error> {
        let container = Container::parse(bytecode)?;
        let mut code = container.code()?;
        let (stage, model) = version(&mut code)?;
        let instructions = instruction::decode(code)?;
        let declarations = Declarations::collect(stage, &instructions)?;
        let usage = usage::check(stage, &declarations, &instructions)?;
        let structure = Structure::check(&instructions)?;
        let mut reflection = reflect::reflect(stage, model, &container, &declarations, &usage)?;
        names::apply(&container, &mut reflection);
        Ok(Self { byte_len: container.byte_len(), instructions, declarations, structure, reflection })
    }

    /// The size of the container.
    pub fn byte_len(&self) -> usize {
        self.byte_len
    }

    /// What the shader reads and writes.
    pub fn reflection(&self) -> Reflection {
        self.reflection.clone()
    }
}

fn version(code: &mut Reader) -> Result<(Stage, (u8, u8)), Error> {
    let (at, token) = (code.offset(), code.word()?);
    let (major, minor) = ((token >> 4 & 15) as u8, (token & 15) as u8);
    let Some(prefix) = ["ps", "vs", "gs", "hs", "ds", "cs"].get(token as usize >> 16) else {
        return Err(malformed(at, format!("{token:#010x} is not the version of a shader")));
    };
    let stage = [Stage::Pixel, Stage::Vertex, Stage::Geometry].get(token as usize >> 16);
    match (stage, major, minor) {
        (Some(&stage), 4, 0 | 1) => Ok((stage, (major, minor))),
        (_, 4 | 5, 0 | 1) => Err(Error::Unsupported(format!(
            "this is a {prefix}_{major}_{minor} shader, for Direct3D 11{}: only vertex, geometry and pixel shaders up \
             to shader model 4.1 can be translated",
            if major == 5 { " or 12 (shader model 5)" } else { "" }
        ))),
        _ => Err(malformed(at, format!("there is no shader model {major}.{minor} in a DXBC container"))),
    }
}

fn malformed(offset: usize, cause: impl Into<String>) -> Error {
    Error::Malformed { offset, cause: cause.into() }
}
