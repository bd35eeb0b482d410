//! Memory that locks and maps hand to the application, and short copies out of it.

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

    /// The bytes, and the zeros that fill their last 16.
    #[inline]
    pub fn padded(&self) -> &[u8] {
        bytemuck::cast_slice(&self.chunks)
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

/// Bytes that are appended a few at a time. Its spare room stays initialised, so appending is one short copy.
#[derive(Default)]
pub(crate) struct ByteLog {
    room: Vec<u8>,
    len: usize,
}

impl ByteLog {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { room: vec![0; capacity], len: 0 }
    }

    /// Appends `length` bytes for the caller to fill. They hold what was there before the last `clear`.
    #[inline]
    pub fn lengthen(&mut self, length: usize) -> &mut [u8] {
        self.reserve(length);
        self.len += length;
        &mut self.room[self.len - length..self.len]
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        copy_short(self.lengthen(bytes.len()), bytes);
    }

    #[inline]
    pub fn reserve(&mut self, length: usize) {
        if self.len + length > self.room.len() {
            self.grow(length);
        }
    }

    /// Fresh zeroed memory costs nothing until it is touched, unlike `Vec::resize`.
    #[cold]
    fn grow(&mut self, length: usize) {
        let mut room = vec![0; (self.len + length).max(2 * self.room.len())];
        room[..self.len].copy_from_slice(self);
        self.room = room;
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Gives up the room past `capacity`.
    pub fn shrink_to(&mut self, capacity: usize) {
        if self.room.len() > capacity {
            self.room.truncate(capacity.max(self.len));
            self.room.shrink_to_fit();
        }
    }
}

impl Deref for ByteLog {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.room[..self.len]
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
