//! Carries batches to the worker, on its thread or inline.

use std::collections::VecDeque;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use web_time::Instant;

use super::Id;
use super::command::Batch;
use super::staging::Staging;
use super::worker::Worker;

/// The application waits when it is this many batches ahead of the worker,
const MOST_BATCHES: usize = 32;
/// or this many bytes.
const MOST_BYTES: usize = 64 << 20;

/// Waking the worker costs as much as hundreds of draws, so a burst of batches gathers for this long first.
const MOST_GATHERING: Duration = Duration::from_millis(1);

/// For the threads on which naga and drivers compile shaders, since both recurse deeply.
#[cfg(not(target_family = "wasm"))]
pub(super) const STACK_SIZE: usize = 16 << 20;

/// Everything behind the device's lock.
pub(super) struct Queue {
    pub batch: Batch,
    pub flushes: u64,
    pub counts: u64,
    pub staging: Arc<Staging>,
    /// What has been staged since the last urgent batch.
    pub staged_bytes: u64,
    /// The ids to give out again, already with their next generation.
    free_ids: Vec<Id<()>>,
    id_count: u32,
    link: Link,
}

enum Link {
    Inline(Box<Worker>),
    #[cfg_attr(target_family = "wasm", expect(dead_code, reason = "a browser has no worker thread"))]
    Thread(Arc<Channel>, Option<JoinHandle<()>>),
}

#[derive(Default)]
struct Channel {
    state: Mutex<ChannelState>,
    filled: Condvar,
    emptied: Condvar,
}

#[derive(Default)]
struct ChannelState {
    full: VecDeque<Batch>,
    full_bytes: usize,
    /// When the first of the full batches came.
    gathering_since: Option<Instant>,
    /// A stack, so that the batches in use stay in the processor's cache.
    empty: Vec<Batch>,
    closed: bool,
}

impl Queue {
    pub fn new(worker: Worker, threaded: bool) -> std::io::Result<Self> {
        let staging = Arc::clone(&worker.staging);
        let link =
            if threaded && !cfg!(target_family = "wasm") { spawn(worker)? } else { Link::Inline(Box::new(worker)) };
        Ok(Self {
            batch: Batch::new(),
            flushes: 0,
            counts: 0,
            staging,
            staged_bytes: 0,
            free_ids: Vec::new(),
            id_count: 0,
            link,
        })
    }

    pub fn new_id<Desc>(&mut self) -> Id<Desc> {
        let id = self.free_ids.pop().unwrap_or_else(|| {
            self.id_count += 1;
            Id::new(self.id_count - 1, NonZeroU32::MIN)
        });
        Id::new(id.index, id.generation)
    }

    pub fn free_id(&mut self, id: Id<()>) {
        self.free_ids.extend(id.generation.checked_add(1).map(|generation| Id::new(id.index, generation)));
    }

    /// Unless it is `urgent`, a sleeping worker may get to the batch only with later ones.
    pub fn hand_over(&mut self, urgent: bool) {
        if urgent {
            self.staged_bytes = 0;
        }
        match &mut self.link {
            Link::Inline(worker) => worker.replay(&mut self.batch),
            Link::Thread(channel, _) => {
                let mut state = channel.state.lock();
                while !state.closed && (state.empty.is_empty() || state.full_bytes > MOST_BYTES) {
                    channel.filled.notify_one();
                    channel.emptied.wait(&mut state);
                }
                if state.closed {
                    return self.batch.clear();
                }
                let full = std::mem::replace(&mut self.batch, state.empty.pop().unwrap_or_default());
                state.full_bytes += full.bytes.len();
                state.full.push_back(full);
                let now = Instant::now();
                let waited = now - *state.gathering_since.get_or_insert(now);
                let wakes = urgent || waited >= MOST_GATHERING || state.full.len() >= MOST_BATCHES / 2;
                drop(state);
                if wakes {
                    channel.filled.notify_one();
                }
            }
        }
    }

    /// Lets an inline worker deliver results, after waiting for the GPU if `wait` is set.
    pub fn poll(&mut self, wait: bool) {
        if let Link::Inline(worker) = &mut self.link {
            worker.poll(if wait { None } else { Some(Duration::ZERO) });
        }
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        if let Link::Thread(channel, thread) = &mut self.link {
            channel.close();
            if thread.take().is_some_and(|thread| thread.join().is_err()) {
                log::error!("the worker thread panicked");
            }
        }
    }
}

#[cfg(target_family = "wasm")]
fn spawn(worker: Worker) -> std::io::Result<Link> {
    Ok(Link::Inline(Box::new(worker)))
}

#[cfg(not(target_family = "wasm"))]
fn spawn(worker: Worker) -> std::io::Result<Link> {
    let channel = Arc::new(Channel::default());
    let mut state = channel.state.lock();
    state.full.reserve(MOST_BATCHES);
    state.empty.resize_with(MOST_BATCHES, Batch::new);
    drop(state);
    let served = Arc::clone(&channel);
    let builder = std::thread::Builder::new().name("d3d-wgpu worker".into()).stack_size(STACK_SIZE);
    Ok(Link::Thread(channel, Some(builder.spawn(move || served.serve(worker))?)))
}

impl Channel {
    fn close(&self) {
        let mut state = self.state.lock();
        state.closed = true;
        let abandoned = std::mem::take(&mut state.full);
        drop(state);
        drop(abandoned);
        self.filled.notify_all();
        self.emptied.notify_all();
    }

    #[cfg(not(target_family = "wasm"))]
    fn serve(&self, mut worker: Worker) {
        /// Should wgpu panic, the application sees a lost device and does not wait for ever.
        struct CloseOnExit<'a>(&'a Channel);
        impl Drop for CloseOnExit<'_> {
            fn drop(&mut self) {
                self.0.close();
            }
        }
        let _close = CloseOnExit(self);

        let mut state = self.state.lock();
        while !state.closed {
            if let Some(mut batch) = state.full.pop_front() {
                let bytes = batch.bytes.len();
                state.gathering_since = None;
                parking_lot::MutexGuard::unlocked(&mut state, || worker.replay(&mut batch));
                state.full_bytes -= bytes;
                state.empty.push(batch);
                self.emptied.notify_one();
            } else if worker.awaits_results() {
                let briefly = Some(Duration::from_millis(1));
                parking_lot::MutexGuard::unlocked(&mut state, || worker.poll(briefly));
            } else {
                self.filled.wait(&mut state);
            }
        }
    }
}
