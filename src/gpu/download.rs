//! Buffers that the GPU has filled, on their way to the application.
//!
//! `wgpu::Device::destroy` panics if another thread is reading a mapped buffer. So the worker only passes buffers on,
//! and they are read on the thread that asks for a result.

use std::sync::{Arc, Weak};
use std::task::Waker;

use parking_lot::Mutex;

/// The memory of idle buffers that is kept.
pub(super) const MOST_IDLE_BYTES: u64 = 64 << 20;
/// The worker reads the arrivals itself if the application leaves this many unasked for,
const MOST_ARRIVALS: usize = 256;
/// or this many bytes.
const MOST_ARRIVED_BYTES: u64 = 64 << 20;

/// Takes a buffer's bytes, or `None` if the device was lost. It keeps its promise by being dropped, after the view of
/// the buffer is, since whoever wakes may destroy the device.
pub(super) type Delivery = Box<dyn Fn(Option<&[u8]>) + Send>;

/// Still mapped, the oldest first. Only the worker unmaps or frees one: OpenGL does both under a lock that times out.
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
        self.home.lock().push(self.buffer.clone());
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
    bytes: u64,
    wakers: Vec<Weak<Waker>>,
}

impl Arrivals {
    pub(super) fn push(&self, download: Download, delivery: Delivery) {
        let mut waiting = self.waiting.lock();
        waiting.bytes += download.size;
        waiting.downloads.push((download, delivery));
        let is_full = waiting.downloads.len() >= MOST_ARRIVALS || waiting.bytes > MOST_ARRIVED_BYTES;
        let wakers = std::mem::take(&mut waiting.wakers);
        drop(waiting);
        if is_full {
            self.deliver();
        }
        wakers.iter().filter_map(Weak::upgrade).for_each(|waker| waker.wake_by_ref());
    }

    /// Has the next arrival wake `waker`, if the result is still held by then.
    pub(super) fn subscribe(&self, waker: &Waker) -> Arc<Waker> {
        let (subscription, wakers) = (Arc::new(waker.clone()), &mut self.waiting.lock().wakers);
        wakers.retain(|known| known.strong_count() > 0);
        wakers.push(Arc::downgrade(&subscription));
        subscription
    }

    pub(super) fn deliver(&self) {
        let _reading = self.reading.lock();
        let mut waiting = self.waiting.lock();
        waiting.bytes = 0;
        let downloads = std::mem::take(&mut waiting.downloads);
        drop(waiting);
        for (download, delivery) in downloads {
            delivery(download.view().as_deref());
            drop(download);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_wait_leaves_no_waker() {
        let arrivals = Arrivals::default();
        let _waiting = arrivals.subscribe(Waker::noop());
        for _ in 0..100 {
            drop(arrivals.subscribe(Waker::noop()));
        }
        assert!(arrivals.waiting.lock().wakers.len() <= 2);
    }
}
