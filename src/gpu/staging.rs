//! Mapped buffers that the application's thread copies streamed texels into, which saves a copy through the batch.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;

use super::{Capabilities, Region, TextureDesc};
use crate::format::Image;

/// A smaller upload costs less in the batch, and a larger one is rarely repeated.
const SIZES: std::ops::RangeInclusive<u64> = 32 << 10..=16 << 20;
const MOST_BYTES: u64 = 64 << 20;
/// This much goes to the GPU ahead of its submission, so that copying overlaps with the rest of the frame.
pub(super) const EARLY_BYTES: u64 = 2 << 20;

/// The buffers of one wgpu device.
pub(super) struct Staging {
    device: wgpu::Device,
    /// Mapped, the most recently used last.
    idle: Mutex<Vec<wgpu::Buffer>>,
    bytes: AtomicU64,
    pub created: AtomicU64,
}

/// One image in a buffer that is no longer mapped.
pub(super) struct Staged {
    pub buffer: wgpu::Buffer,
    pub row_pitch: u32,
    home: Arc<Staging>,
}

impl Staging {
    pub fn new(device: &wgpu::Device) -> Arc<Self> {
        Arc::new(Self { device: device.clone(), idle: Mutex::default(), bytes: 0.into(), created: 0.into() })
    }

    /// Copies the region's texels, unless they are better sent in the batch or there is no room.
    pub fn stage(
        self: &Arc<Self>,
        capabilities: &Capabilities,
        desc: &TextureDesc,
        region: Region,
        image: &Image<&[u8]>,
    ) -> Option<Staged> {
        let format = desc.format;
        let (length, rows) = (format.row_bytes(region.size[0]) as usize, format.rows(region.size[1]) as usize);
        let pitch = length.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let size = pitch as u64 * rows as u64;
        // A browser copies mapped memory again, and OpenGL maps under a lock. Textures with mips are loaded once.
        let suits = !matches!(capabilities.backend, wgpu::Backend::BrowserWebGpu | wgpu::Backend::Gl)
            && SIZES.contains(&size)
            && (desc.levels, desc.samples.max(1), region.size[2]) == (1, 1, 1)
            && !format.has_depth()
            && capabilities.storage(format, desc)?.info().encoding == format.info().encoding;
        if !suits {
            return None;
        }
        let buffer = self.take(size.next_power_of_two())?;
        let mut mapped = buffer.get_mapped_range_mut(..size).ok()?;
        if (image.row_pitch, length) == (pitch, pitch) {
            mapped.copy_from_slice(&image.bytes[..pitch * rows]);
        } else {
            for row in 0..rows {
                let texels = &image.bytes[row * image.row_pitch..][..length];
                mapped.slice(row * pitch..row * pitch + length).copy_from_slice(texels);
            }
        }
        drop(mapped);
        buffer.unmap();
        Some(Staged { buffer, row_pitch: pitch as u32, home: Arc::clone(self) })
    }

    fn take(&self, size: u64) -> Option<wgpu::Buffer> {
        let mut idle = self.idle.lock();
        if let Some(index) = idle.iter().rposition(|buffer| buffer.size() == size) {
            return Some(idle.remove(index));
        }
        while self.bytes.load(Ordering::Relaxed) + size > MOST_BYTES {
            let oldest = (!idle.is_empty()).then(|| idle.remove(0))?;
            self.bytes.fetch_sub(oldest.size(), Ordering::Relaxed);
        }
        drop(idle);
        self.bytes.fetch_add(size, Ordering::Relaxed);
        self.created.fetch_add(1, Ordering::Relaxed);
        Some(self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("streamed texels"),
            size,
            usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
            mapped_at_creation: true,
        }))
    }
}

impl Staged {
    /// Makes the buffer idle again once the GPU has run what is submitted so far.
    pub fn recycle(self) {
        let (buffer, home) = (self.buffer.clone(), Arc::downgrade(&self.home));
        self.buffer.map_async(wgpu::MapMode::Write, .., move |result| {
            if let (Ok(()), Some(home)) = (result, home.upgrade()) {
                home.idle.lock().push(buffer);
            }
        });
    }
}
