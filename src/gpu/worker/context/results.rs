//! Brings bytes and query results back from the GPU, without waiting for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use parking_lot::Mutex;

use super::Context;
use crate::Statistics;
use crate::gpu::Error;
use crate::gpu::download::{Arrivals, Delivery, Download, IdleBuffers, MOST_IDLE_BYTES};
use crate::gpu::promise::Promise;
use crate::gpu::status::Status;

enum Receiver {
    Delivery(Delivery),
    /// The buffer holds the result as it is.
    Promise(Promise),
    /// There is no buffer, and the function gives the result.
    Fence(Promise, Box<dyn FnOnce() -> Vec<u8> + Send>),
}

impl Receiver {
    fn fail(self) {
        match self {
            Self::Delivery(delivery) => delivery(None),
            Self::Promise(promise) | Self::Fence(promise, _) => promise.fail(Error::Lost),
        }
    }
}

/// Empty once it is served. A lost device may never run its callbacks, so the worker can reach it too.
type Awaited = Arc<Mutex<Option<Receiver>>>;

pub(crate) struct Results {
    status: Arc<Status>,
    pub arrivals: Arc<Arrivals>,
    idle: IdleBuffers,
    /// What waits for the submission being built.
    downloads: Vec<(wgpu::Buffer, u64, Receiver)>,
    fences: Vec<Receiver>,
    /// What wgpu's callbacks have yet to serve.
    outstanding: Vec<Awaited>,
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

impl Results {
    pub(in crate::gpu) fn new(status: Arc<Status>, arrivals: Arc<Arrivals>) -> Self {
        Self {
            status,
            arrivals,
            idle: Arc::default(),
            downloads: Vec::new(),
            fences: Vec::new(),
            outstanding: Vec::new(),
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

    pub fn any_outstanding(&mut self) -> bool {
        self.outstanding.retain(|awaited| awaited.lock().is_some());
        !self.outstanding.is_empty()
    }

    /// Keeps `promise` with `result` once the GPU has finished the submission being built.
    pub fn fence(&mut self, promise: Promise, result: impl FnOnce() -> Vec<u8> + Send + 'static) {
        self.fences.push(Receiver::Fence(promise, Box::new(result)));
    }

    /// Reports the loss of the device to all who wait.
    pub fn abandon(&mut self) {
        let served = self.outstanding.drain(..).filter_map(|awaited| awaited.lock().take());
        let unsubmitted = self.downloads.drain(..).map(|(.., receiver)| receiver).chain(self.fences.drain(..));
        served.chain(unsubmitted).for_each(Receiver::fail);
    }

    fn track(&mut self, receiver: Receiver) -> Awaited {
        let awaited = Arc::new(Mutex::new(Some(receiver)));
        self.outstanding.push(Arc::clone(&awaited));
        awaited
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
        self.any_outstanding();
        while let Some((buffer, size, receiver)) = self.downloads.pop() {
            let (home, awaited) = (Arc::clone(&self.idle), self.track(receiver));
            let (status, arrivals) = (Arc::clone(&self.status), Arc::clone(&self.arrivals));
            buffer.clone().map_async(wgpu::MapMode::Read, ..size, move |result| {
                // The handlers of a lent device are not ours, so this is how its loss shows.
                status.lost.fetch_or(result.is_err(), Ordering::Relaxed);
                let Some(receiver) = awaited.lock().take() else { return };
                match (result.map(|()| Download { buffer, size, home }), receiver) {
                    (Ok(download), Receiver::Delivery(delivery)) => arrivals.push(download, delivery),
                    (Ok(download), Receiver::Promise(promise)) => promise.keep_mapped(download),
                    (_, receiver) => receiver.fail(),
                }
            });
        }
        if !self.fences.is_empty() {
            let fences: Vec<_> = std::mem::take(&mut self.fences).into_iter().map(|fence| self.track(fence)).collect();
            queue.on_submitted_work_done(move || {
                for receiver in fences.iter().filter_map(|awaited| awaited.lock().take()) {
                    if let Receiver::Fence(promise, result) = receiver {
                        promise.keep(result());
                    }
                }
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
