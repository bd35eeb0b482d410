//! Textures, surfaces, volumes and buffers.

mod buffer;
mod contents;
mod create;
mod images;
mod layout;
mod lock;
#[allow(dead_code)]
mod names;
mod planar;
mod surface;
mod texture;
mod wrap;

use std::sync::atomic::{AtomicU32, Ordering};

pub use buffer::{BufferLock, IndexBuffer, VertexBuffer};
pub(crate) use images::{Description, Images, Kind};
pub(crate) use layout::is_on_blocks;
pub use lock::{ImageLock, LockedBox, LockedRect};
pub(crate) use names::DefaultPool;
pub use surface::{Container, Surface, Volume};
pub use texture::{BaseTexture, CubeTexture, Texture, VolumeTexture};

use super::{DeviceHandle, Pool};

/// A resource's place in its pool. Those in the default pool are counted, since they stand in the way of a reset.
pub(crate) struct Residence {
    device: DeviceHandle,
    pool: Pool,
    priority: AtomicU32,
}

impl Residence {
    fn new(device: &DeviceHandle, pool: Pool) -> Self {
        if pool == Pool::Default {
            device.0.default_resources.fetch_add(1, Ordering::Relaxed);
        }
        Self { device: device.clone(), pool, priority: AtomicU32::new(0) }
    }

    fn priority(&self) -> u32 {
        self.priority.load(Ordering::Relaxed)
    }

    /// Only what can be evicted has a priority: the managed pool, or in Direct3D 9Ex the default pool.
    fn set_priority(&self, priority: u32) -> u32 {
        let evictable = if self.device.is_ex() { Pool::Default } else { Pool::Managed };
        if self.pool == evictable { self.priority.swap(priority, Ordering::Relaxed) } else { 0 }
    }
}

impl Drop for Residence {
    fn drop(&mut self) {
        if self.pool == Pool::Default {
            self.device.0.default_resources.fetch_sub(1, Ordering::Relaxed);
        }
    }
}
