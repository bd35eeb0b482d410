//! Buffers that the GPU has filled, on their way to the application.
//!
//! `wgpu::Device::destroy` panics if another thread is reading a mapped buffer. So the worker only passes buffers on,
//! and they are read on the thread that asks for a result.

use std::sync::Arc;
use std::task::Waker;

use parking_lot::Mutex;

/// The memory of idle buffers that is kept.
pub(super) const MOST_IDLE_BYTES: u64 = 64 << 20;
/// The worker reads the arrivals itself if the application leaves this many unasked for.
const MOST_ARRIVALS: usize = 256;

/// Takes a buffer's bytes, or `None` if the device was lost. It keeps its promise by being dropped, after the buffer is
/// unmapped, since whoever wakes may destroy the device.
pub(super) type Delivery = Box<dyn Fn(Option<&[u8]>) + Send>;

pub(super) type IdleBuffers = Arc<Mutex<Vec<wgpu::Buffer>>>;

/// A mapped buffer, which becomes idle when this is dropped.
pub(crate) struct Download {
    pub(super) buffer: wgpu::Buffer,
    pub(super) size: u64,
    pub(super) home: IdleBuffers,
}

impl Download {
    /// `None` once the device is lost.
    pub(super) fn view(&self) -> Option<wgpu::BufferView> {
        self.buffer.get_mapped_range(..self.size).ok()
    }
}

impl Drop for Download {
    fn drop(&mut self) {
        self.buffer.unmap();
        let mut idle = self.home.lock();
        if idle.iter().map(wgpu::Buffer::size).sum::<u64>() < MOST_IDLE_BYTES {
            idle.push(self.buffer.clone());
        }
    }
}

/// Downloads that nobody has read yet.
#[derive(Default)]
pub(crate) struct Arrivals {
    waiting: Mutex<Waiting>,
    /// Held while they are read, so that [`deliver`](Self::deliver) returns only when all before it are.
    reading: Mutex<()>,
}

#[derive(Default)]
struct Waiting {
    downloads: Vec<(Download, Delivery)>,
    wakers: Vec<Waker>,
}

impl Arrivals {
    pub(super) fn push(&self, download: Download, delivery: Delivery) {
        let mut waiting = self.waiting.lock();
        waiting.downloads.push((download, delivery));
        let (count, wakers) = (waiting.downloads.len(), std::mem::take(&mut waiting.wakers));
        drop(waiting);
        if count >= MOST_ARRIVALS {
            self.deliver();
        }
        wakers.into_iter().for_each(Waker::wake);
    }

    /// Has the next arrival wake `waker`.
    pub(super) fn subscribe(&self, waker: &Waker) {
        let wakers = &mut self.waiting.lock().wakers;
        if !wakers.iter().any(|known| known.will_wake(waker)) {
            wakers.push(waker.clone());
        }
    }

    pub(super) fn deliver(&self) {
        let _reading = self.reading.lock();
        let downloads = std::mem::take(&mut self.waiting.lock().downloads);
        for (download, delivery) in downloads {
            delivery(download.view().as_deref());
            drop(download);
        }
    }
}
