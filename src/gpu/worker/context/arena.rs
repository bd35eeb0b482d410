//! Memory that is filled during a submission and uploaded in one piece before it.

const FIRST_CAPACITY: usize = 256 << 10;
/// An arena that overflows doubles up to this size; only a single large request takes it further.
const STEADY_CAPACITY: usize = 4 << 20;

/// Queue writes are ordered between submissions, so every submission can use the same buffer.
pub(crate) struct Arena {
    bytes: Vec<u8>,
    buffer: wgpu::Buffer,
    capacity: usize,
    label: &'static str,
}

impl Arena {
    /// The most that one request may ask for: WebGPU's default limit on a storage binding.
    pub const LIMIT: usize = 128 << 20;

    pub(super) fn new(device: &wgpu::Device, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        let buffer = create(device, label, FIRST_CAPACITY, usage | wgpu::BufferUsages::COPY_DST);
        Self { bytes: Vec::with_capacity(FIRST_CAPACITY), buffer, capacity: FIRST_CAPACITY, label }
    }

    #[inline]
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    #[inline]
    pub(super) fn fits(&self, bytes: usize) -> bool {
        self.bytes.len() + bytes <= self.capacity
    }

    /// Pads to a multiple of `alignment`, which need not be a power of two, and returns the new end.
    #[inline]
    pub fn align(&mut self, alignment: usize) -> usize {
        let end = self.bytes.len().next_multiple_of(alignment);
        self.bytes.resize(end, 0);
        end
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    #[inline]
    pub fn push(&mut self, alignment: usize, bytes: &[u8]) -> usize {
        let offset = self.align(alignment);
        self.extend(bytes);
        offset
    }

    /// Appends vertices, each followed by `tag`, and returns the number of the first. The last may lack its padding.
    #[inline]
    pub fn push_tagged(&mut self, stride: usize, vertices: &[u8], tag: u32) -> usize {
        let (offset, room) = self.allocate(stride + 4, vertices.len().div_ceil(stride) * (stride + 4));
        for (to, from) in room.chunks_exact_mut(stride + 4).zip(vertices.chunks(stride)) {
            to[..from.len()].copy_from_slice(from);
            to[stride..].copy_from_slice(&tag.to_le_bytes());
        }
        offset / (stride + 4)
    }

    /// Appends `length` zeros for the caller to fill.
    pub fn allocate(&mut self, alignment: usize, length: usize) -> (usize, &mut [u8]) {
        let offset = self.align(alignment);
        self.bytes.resize(offset + length, 0);
        (offset, &mut self.bytes[offset..])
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
        let length = self.align(wgpu::COPY_BUFFER_ALIGNMENT as usize);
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
