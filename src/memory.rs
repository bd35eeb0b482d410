//! Memory that locks and maps hand to the application.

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
