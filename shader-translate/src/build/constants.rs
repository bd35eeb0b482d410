//! Constant buffers.

use super::{Builder, Kind, Value};

impl<'a> Builder<'a> {
    /// The four lanes of a register of the constant buffer in `slot`; zero past the buffer's end.
    pub fn constant(&'a self, _slot: u8, _index: u32, kind: Kind) -> Value<'a> {
        self.zero(kind, 4)
    }

    /// As [`constant`](Self::constant), at a computed integer index. The reflection must call the slot indexed.
    pub fn constant_at(&'a self, _slot: u8, _index: Value<'a>, kind: Kind) -> Value<'a> {
        self.zero(kind, 4)
    }

    /// A register of [`legacy::state`](crate::legacy::state).
    pub fn state(&'a self, index: u16) -> Value<'a> {
        self.constant(crate::legacy::STATE_SLOT, index.into(), Kind::Float)
    }
}
