//! Brings bytes and query results back from the GPU, without waiting for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};

use parking_lot::Mutex;

use super::Context;
use crate::Statistics;
use crate::gpu::Error;
use crate::gpu::device::Status;
use crate::gpu::download::{Arrivals, Delivery, Download, IdleBuffers, MOST_IDLE_BYTES};
use crate::gpu::readback::Promise;

enum Receiver {
    Delivery(Delivery),
    /// The buffer holds the result as it is.
    Promise(Promise),
}

pub(crate) struct Results {
    status: Arc<Status>,
    pub arrivals: Arc<Arrivals>,
    idle: IdleBuffers,
    /// What waits for the submission being built.
    downloads: Vec<(wgpu::Buffer, u64, Receiver)>,
    fences: Vec<Box<dyn FnOnce() + Send>>,
    outstanding: Arc<AtomicUsize>,
    last_gathered: LastGathered,
}

/// Kept so that the next readback of its size can have its memory, since fresh pages cost more than the copy.
type LastGathered = Arc<Mutex<Arc<Vec<u8>>>>;

/// The pieces of a readback. Its promise is kept when the last piece lets go of it.
pub(crate) struct Gathered {
    pub bytes: Vec<u8>,
    pub promise: Option<Promise>,
    last: LastGathered,
}

impl Drop for Gathered {
    fn drop(&mut self) {
        if let Some(promise) = self.promise.take() {
            let bytes = Arc::new(std::mem::take(&mut self.bytes));
            if bytes.len() as u64 <= MOST_IDLE_BYTES {
                *self.last.lock() = Arc::clone(&bytes);
            }
            promise.keep_shared(bytes);
        }
    }
}

/// Sums that several results add to. Its promise is kept when the last holder lets go.
pub(crate) struct Tally {
    sums: Vec<AtomicU64>,
    failed: AtomicBool,
    promise: Mutex<Option<Promise>>,
}

impl Tally {
    pub fn new(sums: usize) -> Arc<Self> {
        Arc::new(Self {
            sums: (0..sums).map(|_| AtomicU64::new(0)).collect(),
            failed: AtomicBool::new(false),
            promise: Mutex::new(None),
        })
    }

    /// `None` is a result that was lost with the device.
    pub fn add(&self, index: usize, amount: Option<u64>) {
        match (self.sums.get(index), amount) {
            (Some(sum), Some(amount)) => drop(sum.fetch_add(amount, Ordering::Relaxed)),
            _ => self.failed.store(true, Ordering::Relaxed),
        }
    }

    pub fn sum(&self, index: usize) -> u64 {
        self.sums[index].load(Ordering::Relaxed)
    }

    pub fn promise(&self, promise: Promise) {
        *self.promise.lock() = Some(promise);
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        match self.promise.get_mut().take() {
            Some(promise) if *self.failed.get_mut() => promise.fail(Error::Lost),
            Some(promise) => promise.keep(self.sums.iter_mut().flat_map(|sum| sum.get_mut().to_le_bytes()).collect()),
            None => {}
        }
    }
}

/// Counts a callback as outstanding until wgpu runs or drops it.
struct Outstanding(Arc<AtomicUsize>);

impl Drop for Outstanding {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Results {
    pub(in crate::gpu) fn new(status: Arc<Status>, arrivals: Arc<Arrivals>) -> Self {
        Self {
            status,
            arrivals,
            idle: Arc::default(),
            downloads: Vec::new(),
            fences: Vec::new(),
            outstanding: Arc::default(),
            last_gathered: Arc::default(),
        }
    }

    /// Room for `length` bytes, all of which the caller must write.
    pub fn gather(&self, length: usize, promise: Promise) -> Gathered {
        let spare =
            Arc::get_mut(&mut self.last_gathered.lock()).filter(|spare| spare.len() == length).map(std::mem::take);
        let bytes = spare.unwrap_or_else(|| vec![0; length]);
        Gathered { bytes, promise: Some(promise), last: Arc::clone(&self.last_gathered) }
    }

    pub fn any_outstanding(&self) -> bool {
        self.outstanding.load(Ordering::Relaxed) > 0
    }

    /// Runs `then` once the GPU has finished the submission being built.
    pub fn after_submission(&mut self, then: impl FnOnce() + Send + 'static) {
        self.fences.push(Box::new(then));
    }

    fn track(&self) -> Outstanding {
        self.outstanding.fetch_add(1, Ordering::Relaxed);
        Outstanding(Arc::clone(&self.outstanding))
    }

    /// Frees the oldest idle buffers. The newest stays, whatever its size.
    fn trim(&self) {
        let mut idle = self.idle.lock();
        let mut bytes: u64 = idle.iter().map(wgpu::Buffer::size).sum();
        while bytes > MOST_IDLE_BYTES && idle.len() > 1 {
            bytes -= idle.remove(0).size();
        }
    }

    pub(super) fn submitted(&mut self, queue: &wgpu::Queue, statistics: Statistics) {
        // First, so that whoever gets a result also sees the counts of what made it.
        *self.status.total.lock() = statistics;
        self.trim();
        while let Some((buffer, size, receiver)) = self.downloads.pop() {
            let (home, outstanding) = (Arc::clone(&self.idle), self.track());
            let (status, arrivals) = (Arc::clone(&self.status), Arc::clone(&self.arrivals));
            buffer.clone().map_async(wgpu::MapMode::Read, ..size, move |result| {
                let _outstanding = outstanding;
                // The handlers of a lent device are not ours, so this is how its loss shows.
                status.lost.fetch_or(result.is_err(), Ordering::Relaxed);
                match (result.map(|()| Download { buffer, size, home }), receiver) {
                    (Ok(download), Receiver::Delivery(delivery)) => arrivals.push(download, delivery),
                    (Ok(download), Receiver::Promise(promise)) => promise.keep_mapped(download),
                    (Err(_), Receiver::Delivery(delivery)) => delivery(None),
                    (Err(_), Receiver::Promise(promise)) => promise.fail(Error::Lost),
                }
            });
        }
        if !self.fences.is_empty() {
            let (fences, outstanding) = (std::mem::take(&mut self.fences), self.track());
            queue.on_submitted_work_done(move || {
                let _outstanding = outstanding;
                fences.into_iter().for_each(|then| then());
            });
        }
    }
}

impl Context {
    /// A buffer of at least `size` bytes for the caller to copy into. `deliver` gets them after the submission.
    pub fn download(&mut self, size: u64, deliver: impl Fn(Option<&[u8]>) + Send + 'static) -> wgpu::Buffer {
        self.download_to(size, Receiver::Delivery(Box::new(deliver)))
    }

    /// As [`download`](Self::download), where the `size` bytes are the result. `size` is a multiple of 4.
    pub fn download_mapped(&mut self, size: u64, promise: Promise) -> wgpu::Buffer {
        self.download_to(size, Receiver::Promise(promise))
    }

    fn download_to(&mut self, size: u64, receiver: Receiver) -> wgpu::Buffer {
        let size = size.max(4).next_multiple_of(wgpu::COPY_BUFFER_ALIGNMENT);
        let class = size.next_power_of_two().min(size.next_multiple_of(1 << 20)).max(4096);
        let mut idle = self.results.idle.lock();
        let reused = idle.iter().rposition(|buffer| buffer.size() == class).map(|index| idle.remove(index));
        drop(idle);
        let reused = reused.inspect(wgpu::Buffer::unmap);
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let buffer = reused.unwrap_or_else(|| self.create_buffer("readback", class, usage));
        self.results.downloads.push((buffer.clone(), size, receiver));
        self.held_bytes += class.max(super::LEAST_HELD_BYTES);
        buffer
    }

    /// Delivers `size` bytes of `source` from `offset` on. Both are multiples of 4.
    pub fn download_buffer(
        &mut self,
        source: &wgpu::Buffer,
        offset: u64,
        size: u64,
        deliver: impl Fn(Option<&[u8]>) + Send + 'static,
    ) {
        let buffer = self.download(size, deliver);
        self.encoder().copy_buffer_to_buffer(source, offset, &buffer, 0, size);
    }
}
