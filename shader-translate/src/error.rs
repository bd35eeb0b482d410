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
