//! The numbers that stand for shaders and state blocks, and the tables behind them.

use std::collections::BTreeSet;

use super::Fvf;
use crate::d3d9::types::open_enums;

open_enums! {
    /// A flexible vertex format, which is even, or the odd handle of a vertex shader.
    VertexShader(u32) { None = 0, "NULL", "No shader and no format: nothing is drawn."; }
    /// The handle of a pixel shader.
    PixelShader(u32) { None = 0, "NULL", "Fixed function."; }
    /// The token of a state block.
    StateBlock(u32) { None = 0, "NULL", "No block. Applying it does nothing."; }
}

impl From<Fvf> for VertexShader {
    fn from(fvf: Fvf) -> Self {
        Self(fvf.0)
    }
}

impl VertexShader {
    pub(super) fn of_key(key: u32) -> Self {
        Self(key << 1 | 1)
    }

    /// Its key in the table; for a flexible vertex format 0, which is no key.
    #[inline]
    pub(super) fn key(self) -> u32 {
        if self.is_fvf() { 0 } else { self.0 >> 1 }
    }

    #[inline]
    pub(super) fn is_fvf(self) -> bool {
        self.0 & 1 == 0
    }
}

/// Values under keys from 1 on. The lowest free key is used again.
pub(super) struct Table<T> {
    slots: Vec<Option<T>>,
    free: BTreeSet<u32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { slots: Vec::from([None]), free: BTreeSet::new() }
    }
}

impl<T> Table<T> {
    pub fn insert(&mut self, value: T) -> u32 {
        let key = self.free.pop_first().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[key as usize] = Some(value);
        key
    }

    #[inline]
    pub fn get(&self, key: u32) -> Option<&T> {
        self.slots.get(key as usize)?.as_ref()
    }

    pub fn remove(&mut self, key: u32) -> Option<T> {
        let value = self.slots.get_mut(key as usize)?.take()?;
        self.free.insert(key);
        Some(value)
    }
}
