//! Memory that is filled during a submission and uploaded in one piece before it.

use std::ops::Range;

use crate::memory::{ByteLog, copy_short};

const FIRST_CAPACITY: usize = 256 << 10;
/// An arena that overflows doubles up to this size; only a single large request takes it further.
const STEADY_CAPACITY: usize = 4 << 20;

/// Queue writes are ordered between submissions, so every submission can use the same buffer.
pub(crate) struct Arena {
    bytes: ByteLog,
    buffer: wgpu::Buffer,
    capacity: usize,
    label: &'static str,
}

impl Arena {
    /// The most that one request may ask for: WebGPU's default limit on a storage binding.
    pub const LIMIT: usize = 128 << 20;

    pub(super) fn new(device: &wgpu::Device, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        let buffer = create(device, label, FIRST_CAPACITY, usage | wgpu::BufferUsages::COPY_DST);
        Self { bytes: ByteLog::with_capacity(FIRST_CAPACITY), buffer, capacity: FIRST_CAPACITY, label }
    }

    #[inline]
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    #[inline]
    pub(super) fn fits(&self, bytes: usize) -> bool {
        self.bytes.len() + bytes <= self.capacity
    }

    /// Appends `length` bytes for the caller to fill, at a multiple of `alignment`, which need not be a power of two.
    #[inline]
    pub fn allocate(&mut self, alignment: usize, length: usize) -> (usize, &mut [u8]) {
        let (end, offset) = (self.bytes.len(), self.bytes.len().next_multiple_of(alignment));
        (offset, &mut self.bytes.lengthen(offset - end + length)[offset - end..])
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.bytes.push(bytes);
    }

    #[inline]
    pub fn push(&mut self, alignment: usize, bytes: &[u8]) -> usize {
        let (offset, room) = self.allocate(alignment, bytes.len());
        copy_short(room, bytes);
        offset
    }

    /// Appends vertices, each followed by `tag`, and returns the number of the first. The last may lack its padding.
    #[inline]
    pub fn push_tagged(&mut self, stride: usize, mut vertices: &[u8], tag: u32) -> usize {
        let (offset, mut room) = self.allocate(stride + 4, vertices.len().div_ceil(stride) * (stride + 4));
        while let Some(to) = room.split_off_mut(..stride + 4) {
            copy_short(to, vertices.split_off(..stride).unwrap_or(vertices));
            to[stride..].copy_from_slice(&tag.to_le_bytes());
        }
        offset / (stride + 4)
    }

    /// Appends 32-bit indices with `base` added to each, and returns their positions.
    #[inline]
    pub fn push_list(&mut self, list: &[u32], base: u32) -> Range<u32> {
        let (offset, room) = self.allocate(4, 4 * list.len());
        let places = room.as_chunks_mut().0.iter_mut();
        places.zip(list).for_each(|(place, index)| *place = index.wrapping_add(base).to_le_bytes());
        (offset / 4) as u32..(offset / 4 + list.len()) as u32
    }

    /// Only while empty. Returns whether it made a new buffer.
    pub(super) fn grow(&mut self, device: &wgpu::Device, need: usize) -> bool {
        let capacity = (self.capacity * 2).min(STEADY_CAPACITY).max(need.next_power_of_two());
        let grows = capacity > self.capacity;
        if grows {
            self.buffer = create(device, self.label, capacity, self.buffer.usage());
            self.capacity = capacity;
        }
        grows
    }

    pub(super) fn upload(&mut self, queue: &wgpu::Queue) -> u64 {
        let length = self.allocate(wgpu::COPY_BUFFER_ALIGNMENT as usize, 0).0;
        if length > 0 {
            queue.write_buffer(&self.buffer, 0, &self.bytes);
            self.bytes.clear();
        }
        length as u64
    }
}

fn create(device: &wgpu::Device, label: &str, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: size as u64,
        usage,
        mapped_at_creation: false,
    })
}
