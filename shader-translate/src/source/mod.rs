//! Source text, and the C preprocessor that assembly and HLSL share.
//!
//! Text may be UTF-8, UTF-16 or a code page, with any line ends.

mod expression;
mod files;
mod lex;
mod macros;
mod preprocess;

pub use files::FileInclude;

pub(crate) use self::expression::evaluate;
pub(crate) use self::lex::{Dialect, Kind, Token, integer};
pub(crate) use self::preprocess::preprocess;
use crate::Error;

/// Supplies the files that `#include` names.
#[doc(alias = "ID3DXInclude", alias = "ID3DInclude")]
pub trait Include {
    /// The text of a file, or why there is none. `system` tells `<name>` from `"name"`.
    fn open(&mut self, name: &str, system: bool) -> Result<Vec<u8>, String>;

    /// Says that the innermost open file has been read, with all that it includes.
    fn close(&mut self) {}
}

/// A text to assemble or compile.
#[non_exhaustive]
pub struct Source<'a> {
    /// The text.
    pub text: &'a [u8],
    /// What errors call it.
    pub name: String,
    /// The macros that are defined before its first line: names and values.
    pub macros: Vec<(String, String)>,
    /// Without one, `#include` is an error.
    pub include: Option<&'a mut dyn Include>,
}

impl<'a> Source<'a> {
    /// A text with no macros and no includes.
    pub fn new(text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { text: text.as_ref(), name: "memory".into(), macros: Vec::new(), include: None }
    }

    /// Sets what errors call the text.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Defines a macro.
    #[doc(alias = "D3DXMACRO")]
    pub fn define(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.macros.push((name.into(), value.into()));
        self
    }

    /// Sets where includes come from.
    pub fn include(self, include: &'a mut dyn Include) -> Self {
        Self { include: Some(include), ..self }
    }

    /// The text as HLSL with its macros and includes resolved. `#line` directives keep each line's origin.
    ///
    /// # Errors
    /// [`Error::Text`] with the file, the line and the cause, or [`Error::Limit`].
    #[doc(alias = "D3DXPreprocessShader", alias = "D3DPreprocess")]
    pub fn preprocess(self) -> Result<Vec<u8>, Error> {
        Ok(print(&preprocess(self, Dialect::Hlsl)?))
    }
}

/// The tokens as text.
pub(crate) fn print(tokens: &[Token]) -> Vec<u8> {
    /// Past this many empty lines, a directive is shorter.
    const LONGEST_GAP: u32 = 16;
    let mut text = String::new();
    let mut last: Option<&Token> = None;
    for token in tokens {
        let previous = last.filter(|last| last.file == token.file);
        let gap = previous.and_then(|last| token.line.checked_sub(last.line)).filter(|gap| *gap <= LONGEST_GAP);
        let is_pragma = token.kind == Kind::Pragma || last.is_some_and(|last| last.kind == Kind::Pragma);
        match gap {
            Some(0) if !is_pragma => text.extend(token.spaced.then_some(' ')),
            Some(gap @ 1..) => text.extend((0..gap).map(|_| '\n')),
            _ => {
                text.extend(last.map(|_| '\n'));
                text += &format!("#line {} {}\n", token.line, lex::quoted(&token.file));
            }
        }
        text += &token.text;
        last = Some(token);
    }
    text.push('\n');
    lex::to_bytes(&text)
}
