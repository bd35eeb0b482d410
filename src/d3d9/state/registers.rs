//! Shader constants.

use std::ops::Range;

use crate::Result;
use crate::d3d9::error::invalid;

/// One of the six files of constant registers. The order is that of [`Bank::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bank {
    VertexFloat,
    VertexInt,
    VertexBool,
    PixelFloat,
    PixelInt,
    PixelBool,
}

impl Bank {
    pub const ALL: [Self; 6] =
        [Self::VertexFloat, Self::VertexInt, Self::VertexBool, Self::PixelFloat, Self::PixelInt, Self::PixelBool];

    pub fn is_vertex(self) -> bool {
        matches!(self, Self::VertexFloat | Self::VertexInt | Self::VertexBool)
    }

    /// The number of registers, on a device that can or cannot process vertices in software.
    pub fn len(self, software: bool) -> u32 {
        match self {
            Self::VertexFloat if software => 8192,
            Self::VertexInt | Self::VertexBool if software => 2048,
            Self::VertexFloat => 256,
            Self::PixelFloat => 224,
            _ => 16,
        }
    }
}

/// The bits of one register. A boolean is in the first word.
pub(crate) type Register = [u32; 4];

pub(crate) struct Registers {
    pub values: Box<[Register]>,
    /// Two ranges around the registers that the engine has not seen, since games set a matrix at one end and bones at
    /// the other. One that has none is empty.
    changed: [Range<usize>; 2],
    /// Whether the engine may still have the values from before a reset.
    is_new: bool,
}

impl Registers {
    pub fn new(count: u32) -> Self {
        Self { values: vec![[0; 4]; count as usize].into(), changed: [0..0, 0..0], is_new: true }
    }

    #[inline]
    pub fn range(&self, start: u32, count: usize) -> Result<Range<usize>> {
        let (start, len) = (start as usize, self.values.len());
        match start.checked_add(count) {
            Some(end) if end <= len => Ok(start..end),
            _ => Err(invalid!("{count} constants from register {start} on do not fit in {len} registers")),
        }
    }

    /// Whether anything changed.
    #[inline]
    pub fn store(&mut self, start: usize, values: &[Register]) -> bool {
        let stored = &mut self.values[start..start + values.len()];
        let differs = |(stored, value): (&Register, &Register)| stored != value;
        let Some(first) = stored.iter().zip(values).position(differs) else { return false };
        // A state block sets every register, and only those up to the last that is in use should be uploaded.
        let end = stored.iter().zip(values).rposition(differs).unwrap_or(first) + 1;
        crate::memory::copy_short(
            bytemuck::cast_slice_mut(&mut stored[first..]),
            bytemuck::cast_slice(&values[first..end]),
        );
        let new = start + first..start + end;
        let is_near =
            |range: &Range<usize>| range.is_empty() || new.start <= range.end + 4 && range.start <= new.end + 4;
        let range = &mut self.changed[usize::from(!is_near(&self.changed[0]))];
        *range = if Range::is_empty(range) { new } else { range.start.min(new.start)..range.end.max(new.end) };
        true
    }

    /// Whether this is the first call.
    #[inline]
    pub fn take_new(&mut self) -> bool {
        std::mem::take(&mut self.is_new)
    }

    /// Hands `send` the byte offset and the bytes of what changed since the last call.
    #[inline]
    pub fn take_changed(&mut self, mut send: impl FnMut(u32, &[u8])) {
        for range in std::mem::take(&mut self.changed).into_iter().filter(|range| !range.is_empty()) {
            send((range.start * size_of::<Register>()) as u32, bytemuck::cast_slice(&self.values[range]));
        }
    }
}
