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
    /// From the first to past the last register that the engine has not seen; inverted when there is none.
    changed: Range<usize>,
}

impl Registers {
    const UNCHANGED: Range<usize> = Range { start: usize::MAX, end: 0 };

    pub fn new(count: u32) -> Self {
        Self { values: vec![[0; 4]; count as usize].into(), changed: 0..count as usize }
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
        let end = start + values.len();
        let mut differs = false;
        // One pass, where a comparison and a copy would each be a call into the C library.
        for (stored, value) in self.values[start..end].iter_mut().zip(values) {
            differs |= std::mem::replace(stored, *value) != *value;
        }
        if differs {
            self.changed = self.changed.start.min(start)..self.changed.end.max(end);
        }
        differs
    }

    /// The byte offset and the bytes of what changed since the last call.
    #[inline]
    pub fn take_changed(&mut self) -> Option<(u32, &[u8])> {
        let changed = std::mem::replace(&mut self.changed, Self::UNCHANGED);
        let start = changed.start;
        self.values.get(changed).map(|values| ((start * size_of::<Register>()) as u32, bytemuck::cast_slice(values)))
    }
}
