//! Shader models 1 to 3: the token stream of Direct3D 8 and 9.

mod assemble;
mod decode;
mod disassemble;
mod flow;
mod instruction;
mod interface;
mod limits;
mod lower;
mod opcode;
mod preshaded;
mod reflect;
mod register;
mod version;

pub use self::assemble::Assembler;
use self::flow::Routines;
use self::instruction::Instruction;
use self::interface::Interface;
use self::preshaded::Preshaded;
use self::version::Version;
use crate::Error;
use crate::constant_table::{Constant, ConstantTable};

/// A decoded and checked shader.
#[derive(Debug)]
pub(crate) struct Program {
    version: Version,
    instructions: Vec<Instruction>,
    routines: Routines,
    interface: Interface,
    names: Vec<Constant>,
    preshaded: Option<Preshaded>,
    byte_len: usize,
}

impl Program {
    /// Decodes and checks bytecode. Bytes after its end token are ignored.
    pub fn parse(bytecode: &[u8]) -> Result<Self, Error> {
        let decode::Decoded { version, instructions, byte_len } = decode::decode(bytecode)?;
        let routines = Routines::find(&instructions)?;
        let interface = Interface::gather(version, &instructions)?;
        // Direct3D itself never reads the table, so a damaged one is no error.
        let names = ConstantTable::find(bytecode).ok().flatten().map(|table| table.constants).unwrap_or_default();
        Ok(Self { version, instructions, routines, interface, names, preshaded: None, byte_len })
    }

    /// The size of the bytecode, up to and including its end token.
    pub fn byte_len(&self) -> usize {
        self.byte_len
    }

    /// The program as assembly.
    pub fn disassemble(&self) -> String {
        self.to_string()
    }
}

fn malformed(offset: usize, cause: impl Into<String>) -> Error {
    Error::Malformed { offset, cause: cause.into() }
}
