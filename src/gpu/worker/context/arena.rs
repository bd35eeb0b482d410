//! Memory that is filled during a submission and uploaded in one piece before it.

use std::collections::VecDeque;
use std::ops::Range;

use crate::WgpuDevice;
use crate::memory::{ByteLog, copy_short};

const FIRST_CAPACITY: usize = 256 << 10;
/// An arena that overflows doubles its chunks up to this size; only a single large request takes one further.
const STEADY_CAPACITY: usize = 4 << 20;
/// A chunk rests for a submission, so that its upload does not wait for the shaders of the last one.
const REST: u64 = 2;
/// A chunk that so many submissions have not needed is freed.
const MOST_IDLE: u64 = 16;

/// A row of buffers, its chunks. One that is full is uploaded, and the next takes over, so no pass ends for it.
pub(crate) struct Arena {
    wgpu: WgpuDevice,
    label: &'static str,
    bytes: ByteLog,
    chunk: wgpu::Buffer,
    /// The size of `chunk`, and the least size of the next.
    capacity: usize,
    usual_capacity: usize,
    /// Each with the last submission that used it, the oldest first.
    spent: VecDeque<(u64, wgpu::Buffer)>,
    submission: u64,
    generation: u64,
    created: u64,
    uploaded: u64,
}

impl Arena {
    /// The most that one request may ask for: WebGPU's default limit on a storage binding.
    pub const LIMIT: usize = 128 << 20;

    pub(super) fn new(wgpu: &WgpuDevice, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        Self {
            chunk: create(&wgpu.device, label, FIRST_CAPACITY, usage | wgpu::BufferUsages::COPY_DST),
            wgpu: wgpu.clone(),
            label,
            bytes: ByteLog::with_capacity(FIRST_CAPACITY),
            capacity: FIRST_CAPACITY,
            usual_capacity: FIRST_CAPACITY,
            spent: VecDeque::new(),
            submission: 0,
            generation: 1,
            created: 0,
            uploaded: 0,
        }
    }

    /// The chunk that offsets refer to, until the next [`reserve`](Self::reserve).
    #[inline]
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.chunk
    }

    /// Changes whenever [`buffer`](Self::buffer) does.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Makes sure that the next `bytes`, padding included, go to one chunk.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) {
        if self.bytes.len() + bytes > self.capacity {
            self.usual_capacity = (2 * self.usual_capacity).min(STEADY_CAPACITY);
            self.next_chunk(bytes);
        }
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

    /// Appends 32-bit indices with `base` added to each, and returns their positions.
    #[inline]
    pub fn push_list(&mut self, list: &[u32], base: u32) -> Range<u32> {
        let (offset, room) = self.allocate(4, 4 * list.len());
        let places = room.as_chunks_mut().0.iter_mut();
        places.zip(list).for_each(|(place, index)| *place = index.wrapping_add(base).to_le_bytes());
        (offset / 4) as u32..(offset / 4 + list.len()) as u32
    }

    /// The bytes that this submission has taken.
    #[inline]
    pub(super) fn used(&self) -> u64 {
        self.uploaded + self.bytes.len() as u64
    }

    /// Uploads the rest, and moves idle chunks to `retired`. Gives the bytes uploaded and the buffers created.
    pub(super) fn finish(&mut self, retired: &mut Vec<wgpu::Buffer>) -> (u64, u64) {
        if !self.bytes.is_empty() {
            self.next_chunk(0);
        }
        self.bytes.shrink_to(self.capacity.max(STEADY_CAPACITY));
        self.submission += 1;
        self.spent.retain(|(last, chunk)| {
            let is_wanted = chunk.size() >= self.usual_capacity as u64 && self.submission - last <= MOST_IDLE;
            retired.extend((!is_wanted).then(|| chunk.clone()));
            is_wanted
        });
        (std::mem::take(&mut self.uploaded), std::mem::take(&mut self.created))
    }

    #[cold]
    fn next_chunk(&mut self, need: usize) {
        let length = self.allocate(wgpu::COPY_BUFFER_ALIGNMENT as usize, 0).0;
        if length > 0 {
            self.wgpu.queue.write_buffer(&self.chunk, 0, &self.bytes);
            self.bytes.clear();
        }
        self.capacity = self.usual_capacity.max(need.next_power_of_two());
        // With nothing asked for, the chunk is for the next submission.
        let submission = self.submission + u64::from(need == 0);
        let is_free =
            |(last, chunk): &(u64, wgpu::Buffer)| last + REST <= submission && chunk.size() == self.capacity as u64;
        let free = self.spent.iter().rposition(is_free).and_then(|index| self.spent.remove(index));
        let next = free.map(|(_, chunk)| chunk).unwrap_or_else(|| {
            self.created += 1;
            create(&self.wgpu.device, self.label, self.capacity, self.chunk.usage())
        });
        self.spent.push_back((self.submission, std::mem::replace(&mut self.chunk, next)));
        self.uploaded += length as u64;
        self.generation += 1;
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
