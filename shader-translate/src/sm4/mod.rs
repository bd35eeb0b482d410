//! The sm4 decoder.

use crate::build::Builder;
use crate::{Error, Reflection};

#[derive(Debug)]
pub(crate) struct Program;

impl Program {
    pub fn parse(_bytecode: &[u8]) -> Result<Self, Error> {
        Err(Error::Unsupported("no decoder is built in".into()))
    }

    pub fn byte_len(&self) -> usize {
        0
    }

    pub fn reflection(&self) -> Reflection {
        Reflection::new(crate::reflection::Stage::Vertex, (0, 0))
    }

    pub fn disassemble(&self) -> String {
        String::new()
    }

    pub fn lower(&self, _b: &Builder) -> Result<(), Error> {
        Ok(())
    }
}
