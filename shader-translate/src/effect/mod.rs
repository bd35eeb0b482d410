//! Compiled effects (fx_2_0): parameters, annotations, techniques, passes and their states.
//!
//! This is the file's content. d3d-wgpu's D3DX runs it on a device.

mod decode;
mod states;

pub use self::states::{State, Target};
use crate::Error;
use crate::preshader::Preshader;
use crate::reflection::Type;

const TAG: [u8; 4] = 0xfeff_0901_u32.to_le_bytes();
/// XNA puts a block of its own in front of the effect.
const XNA_TAG: [u8; 4] = 0xbcf0_0bcf_u32.to_le_bytes();

/// A compiled effect.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Effect {
    /// The global variables, in the source's order.
    pub parameters: Vec<Parameter>,
    /// The techniques, in the source's order.
    pub techniques: Vec<Technique>,
}

/// A global variable, or an annotation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// What follows the colon.
    pub semantic: Option<String>,
    /// Its type. A matrix is always [`RowMajor`](crate::reflection::Class::RowMajor) here, as its value is.
    pub ty: Type,
    /// Whether the effects of a pool share it.
    pub shared: bool,
    /// Whether the compiler has built its value into the shaders.
    pub literal: bool,
    /// Its initial value.
    pub value: Value,
    /// What is between the angle brackets.
    pub annotations: Vec<Parameter>,
}

/// A value. Each list of objects has an entry for each element of an array.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The bits of every number, with no gaps, matrices row by row.
    Numbers(Vec<u32>),
    /// Strings, in the source's encoding.
    Strings(Vec<Vec<u8>>),
    /// A texture, which only the application can give.
    Texture,
    /// The states of samplers.
    Samplers(Vec<Vec<Assignment>>),
    /// The bytecode of shaders; `None` for `NULL`.
    Shaders(Vec<Option<Vec<u8>>>),
}

/// One way to draw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Technique {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// What is between the angle brackets.
    pub annotations: Vec<Parameter>,
    /// The passes, in their order.
    pub passes: Vec<Pass>,
}

/// The states for one round of drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// What is between the angle brackets.
    pub annotations: Vec<Parameter>,
    /// The states, in their order.
    pub assignments: Vec<Assignment>,
}

/// `State[index] = operand;`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// What is set.
    pub state: &'static State,
    /// The stage, sampler, light, matrix or register. In a sampler's own states it means nothing.
    pub index: u32,
    /// The operand's type.
    pub ty: Type,
    /// What it is set to.
    pub operand: Operand,
}

/// The right side of an assignment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operand {
    /// A value that never changes.
    Value(Value),
    /// A parameter, by a path such as `shaders[1]`.
    Parameter(String),
    /// Numbers that depend on parameters. Each float output register holds a vector, or a column of a matrix.
    Expression(Preshader),
    /// An element of an array of shaders.
    Selection {
        /// The array's name.
        array: String,
        /// Its first output is the element's number.
        index: Preshader,
    },
}

impl Effect {
    /// Whether `bytes` begin as a compiled effect does.
    pub fn is_compiled(bytes: &[u8]) -> bool {
        bytes.starts_with(&TAG) || bytes.starts_with(&XNA_TAG)
    }

    /// Decodes an effect, also one with XNA's header. Its shaders are not checked yet.
    ///
    /// # Errors
    /// [`Error::Malformed`] with the place and the rule, [`Error::Limit`], or [`Error::Unsupported`] for a struct that
    /// holds an object.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        decode::decode(bytes)
    }

    /// The parameter that a path such as `shaders` or `shaders[1]` starts with, and the element's number or 0.
    pub fn resolve(&self, path: &str) -> Option<(usize, usize)> {
        let (name, element) = match path.strip_suffix(']').and_then(|path| path.split_once('[')) {
            Some((name, element)) => (name, element.parse().ok()?),
            None => (path, 0),
        };
        let position = self.parameters.iter().position(|parameter| parameter.name == name)?;
        (element < self.parameters[position].ty.count() as usize).then_some((position, element))
    }
}
