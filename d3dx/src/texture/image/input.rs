//! Reads a file from front to back.

use std::str::FromStr;

use d3d_wgpu::Result;

use crate::error::bad_data;

/// The bytes that are yet to be read.
#[derive(Clone, Copy)]
pub(super) struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    pub fn take(&mut self, count: u64) -> Result<&'a [u8]> {
        let left = self.0.len() as u64;
        let taken = usize::try_from(count).ok().and_then(|count| self.0.split_off(..count));
        taken.ok_or_else(|| bad_data!("ends {} bytes too soon", count - left))
    }

    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take(N as u64).map(|bytes| std::array::from_fn(|at| bytes[at]))
    }

    pub fn u16(&mut self) -> Result<u32> {
        Ok(u16::from_le_bytes(self.bytes()?).into())
    }

    pub fn u32s<const N: usize>(&mut self) -> Result<[u32; N]> {
        self.take(4 * N as u64).map(|bytes| std::array::from_fn(|at| u32::from_le_bytes(bytes.as_chunks().0[at])))
    }

    /// The bytes before the first that `is_end` accepts, which is read too.
    pub fn until(&mut self, is_end: impl Fn(&u8) -> bool) -> Result<&'a [u8]> {
        let text =
            self.take(self.0.iter().position(is_end).unwrap_or(self.0.len()).max(self.0.is_empty().into()) as u64)?;
        self.0.split_off_first();
        Ok(text)
    }

    /// Reads the next word, past any comments, and one space or end of line after it.
    pub fn number<T: FromStr>(&mut self) -> Result<T> {
        self.0 = self.0.trim_ascii_start();
        while self.0.starts_with(b"#") {
            self.until(|byte| *byte == b'\n')?;
            self.0 = self.0.trim_ascii_start();
        }
        let before = self.0;
        let word = self.until(u8::is_ascii_whitespace)?;
        if before[word.len()..].starts_with(b"\r\n") {
            self.0.split_off_first();
        }
        let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        number.ok_or_else(|| bad_data!("has `{}` in place of a number", word[..word.len().min(16)].escape_ascii()))
    }
}

/// Spreads indices of up to 8 bits, the first in the highest bits, over a byte each.
pub(super) fn unpack_indices(packed: &[u8], bits: usize, indices: &mut [u8]) {
    for (at, index) in indices.iter_mut().enumerate() {
        *index = packed[at * bits / 8] << (at * bits % 8) >> (8 - bits);
    }
}
