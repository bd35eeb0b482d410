//! Memory that locks and maps hand to the application, and short copies of it.

use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(16))]
struct Chunk([u8; 16]);

/// Zeroed bytes that start at a multiple of 16, as Direct3D promises of locked memory.
#[derive(Clone, Default)]
pub(crate) struct AlignedBytes {
    chunks: Box<[Chunk]>,
    len: usize,
}

impl AlignedBytes {
    /// `None` when the memory cannot be had.
    pub fn zeroed(len: usize) -> Option<Self> {
        let chunks = bytemuck::allocation::try_zeroed_slice_box(len.div_ceil(size_of::<Chunk>())).ok()?;
        Some(Self { chunks, len })
    }
}

impl Deref for AlignedBytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.chunks)[..self.len]
    }
}

impl DerefMut for AlignedBytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.chunks)[..self.len]
    }
}

/// Copies `from` to the start of `to`. A draw moves a few dozen bytes, which takes less than a call to the C library.
#[inline(always)]
pub(crate) fn copy_short(to: &mut [u8], from: &[u8]) {
    /// Copies the first `N` bytes and the last, which may overlap.
    #[inline(always)]
    fn both_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..][..N].copy_from_slice(&from[last..][..N]);
    }
    let to = &mut to[..from.len()];
    match from.len() {
        16..=32 => both_ends::<16>(to, from),
        33..=64 => both_ends::<32>(to, from),
        65..=128 => both_ends::<64>(to, from),
        8..16 => both_ends::<8>(to, from),
        _ => to.copy_from_slice(from),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_copy_of_any_length_writes_its_bytes_and_no_others() {
        let from: Vec<u8> = (1..=200).collect();
        for length in 0..200 {
            let mut to = [0; 200];
            super::copy_short(&mut to, &from[..length]);
            assert!(to[..length] == from[..length] && to[length..].iter().all(|byte| *byte == 0), "{length}");
        }
    }
}
