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
#![allow(dead_code, unused_imports)]

mod code;
mod constants;
mod flow;
mod math;
mod operators;
mod register;
mod texture;
mod value;

use std::cell::RefCell;

pub(crate) use code::Kind;
pub(crate) use flow::Function;
pub(crate) use register::{Array, Register};
pub(crate) use texture::{Level, Sample};
pub(crate) use value::{Operand, Value};

use crate::{Error, Reflection, Translation, Variant};

/// Builds one module.
pub(crate) struct Builder<'a> {
    /// The interface of the program that is being lowered.
    pub reflection: &'a Reflection,
    /// The state that it is lowered for.
    pub variant: &'a Variant,
    code: RefCell<code::Code>,
    registers: RefCell<register::Registers>,
}

impl<'a> Builder<'a> {
    /// An empty module, with its entry point open.
    pub fn new(reflection: &'a Reflection, variant: &'a Variant) -> Self {
        Self { reflection, variant, code: RefCell::new(code::Code::new()), registers: RefCell::default() }
    }

    /// Whether the program is fixed function or of shader model 1 to 3.
    pub fn is_legacy(&self) -> bool {
        self.reflection.model.0 < 4
    }

    /// Ends the translation with `error`, unless an earlier one has.
    pub fn fail(&self, error: Error) {
        self.code.borrow_mut().error.get_or_insert(error);
    }

    fn misuse(&self, what: &str) {
        self.fail(Error::Internal(what.into()));
    }
}

/// Builds and validates the module whose program `body` lowers.
pub(crate) fn translate(
    reflection: &Reflection,
    variant: &Variant,
    body: &dyn Fn(&Builder) -> Result<(), Error>,
) -> Result<Translation, Error> {
    body(&Builder::new(reflection, variant))?;
    Err(Error::Unsupported("no entry point is built in".into()))
}
