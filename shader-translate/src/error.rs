//! Why a shader was refused.

/// Why bytecode could not be decoded or translated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytecode is truncated or breaks a rule of its shader model.
    #[error("at byte {offset}: {cause}")]
    Malformed {
        /// Where, in bytes from the start of the input.
        offset: usize,
        /// Which rule.
        cause: String,
    },
    /// Source text breaks a rule of its language.
    #[error("{file}({line}): {cause}")]
    Text {
        /// The text's name, or that of the file that it includes.
        file: String,
        /// The line, from 1.
        line: u32,
        /// Which rule.
        cause: String,
    },
    /// An HLSL compiler refused the source, with these messages.
    #[error("{0}")]
    Compiler(String),
    /// The input is valid, but of a kind that this crate does not translate, such as shader model 5.
    #[error("{0}")]
    Unsupported(String),
    /// The shader exceeds one of the translator's limits.
    #[error("the shader exceeds the limit of {limit} {what}")]
    Limit {
        /// What is counted.
        what: &'static str,
        /// The most that is accepted.
        limit: usize,
    },
    /// naga refused the translated module, which is a fault of the translator.
    #[error("the translated module is invalid: {0}")]
    Internal(String),
}
