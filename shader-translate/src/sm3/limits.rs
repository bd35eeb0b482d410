//! The limits that keep translation quick whatever the input.

use crate::Error;

/// The most that is accepted of something.
pub(super) struct Limit {
    what: &'static str,
    limit: usize,
}

pub(super) const BYTES: Limit = Limit { what: "bytes", limit: 16 << 20 };
/// Shader model 3 allows 32,768.
pub(super) const INSTRUCTIONS: Limit = Limit { what: "instructions", limit: 65_536 };
pub(super) const EXPANDED_INSTRUCTIONS: Limit =
    Limit { what: "instructions with subroutines expanded", limit: 131_072 };
/// Shader model 3 allows 24 branches, 4 loops and 4 calls.
pub(super) const NESTING: Limit = Limit { what: "nested blocks and calls", limit: 60 };

impl Limit {
    pub fn check(&self, count: usize) -> Result<(), Error> {
        if count > self.limit { Err(Error::Limit { what: self.what, limit: self.limit }) } else { Ok(()) }
    }
}
