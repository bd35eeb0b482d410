//! The naga IR builder that shader models 1 to 4 and fixed function share.
//!
//! A program reads [`Builder::input`] registers and writes [`Builder::output`] registers, numbered as its
//! [`Reflection`] says. The entry point around it (fetching, linking, epilogues) is built here.
//!
//! - A [`Value`] is one to four lanes, each a literal or a component of an expression. Swizzling, composing and
//!   bit casts only rearrange lanes: they cost nothing until an operation needs the value.
//! - A [`Register`] remembers the lanes last written to it, so straight code needs no variables.
//! - Literals fold, repeated operations are shared, and no constant expression can fail in a WGSL compiler.
//! - A value lives until the block that made it ends, and only in its function. Registers carry data further.
//! - Nothing panics: the first misuse is kept, and ends the translation with an error.

mod code;
mod constants;
mod entry;
mod fetch;
mod filter;
mod flow;
mod line;
mod link;
mod math;
mod operators;
mod pixel;
pub(crate) mod product;
mod range;
mod register;
mod sample;
#[cfg(test)]
mod tests;
mod texture;
mod value;
mod vertex;

use std::cell::RefCell;

pub(crate) use code::Kind;
pub(crate) use constants::Storage;
pub(crate) use flow::Function;
pub(crate) use register::{Array, Register};
pub(crate) use sample::{Level, Sample};
pub(crate) use value::{Operand, Value};
pub(crate) use vertex::{NOWHERE, is_culled};

use crate::reflection::Stage;
use crate::{Error, Reflection, Translation, Variant};

/// The most operations in a module. One instruction can make hundreds, so a limit on instructions is not enough.
const MAX_OPERATIONS: usize = 1 << 21;

/// Builds one module.
pub(crate) struct Builder<'a> {
    /// The interface of the program that is being lowered.
    pub reflection: &'a Reflection,
    /// The state that it is lowered for.
    pub variant: &'a Variant,
    code: RefCell<code::Code>,
    registers: RefCell<register::Registers>,
    constants: RefCell<constants::Constants>,
    resources: RefCell<texture::Resources>,
    pulled: RefCell<fetch::PulledBuffers>,
}

/// Lowers a program, from its input registers to its output registers.
pub(crate) type Body<'f> = &'f dyn Fn(&Builder) -> Result<(), Error>;

impl<'a> Builder<'a> {
    /// An empty module, with its entry point open.
    pub fn new(reflection: &'a Reflection, variant: &'a Variant) -> Self {
        Self {
            reflection,
            variant,
            code: RefCell::new(code::Code::new()),
            registers: RefCell::default(),
            constants: RefCell::default(),
            resources: RefCell::default(),
            pulled: RefCell::default(),
        }
    }

    /// Whether the program is fixed function or of shader model 1 to 3.
    pub fn is_legacy(&self) -> bool {
        self.reflection.model.0 < 4
    }

    /// Ends the translation with `error`, unless an earlier one has.
    pub fn fail(&self, error: Error) {
        self.code.borrow_mut().error.get_or_insert(error);
    }

    /// Fails once the module has grown past its limit.
    pub fn check_size(&self) -> Result<(), Error> {
        if self.code.borrow().operations > MAX_OPERATIONS {
            return Err(Error::Limit { what: "operations once translated", limit: MAX_OPERATIONS });
        }
        Ok(())
    }

    fn misuse(&self, what: &str) {
        self.fail(Error::Internal(what.into()));
    }
}

/// Builds and validates the module whose program `body` lowers.
pub(crate) fn translate(reflection: &Reflection, variant: &Variant, body: Body) -> Result<Translation, Error> {
    let b = Builder::new(reflection, variant);
    match reflection.stage {
        Stage::Vertex => b.vertex_shader(body),
        Stage::Pixel => b.pixel_shader(body),
        Stage::Geometry => Err(Error::Unsupported("a geometry shader has no entry point of its own".into())),
    }
}
