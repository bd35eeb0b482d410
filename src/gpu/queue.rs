//! Carries batches to the worker, on its thread or inline.

use std::collections::VecDeque;
use std::num::NonZeroU32;
use std::sync::Arc;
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
const MOST_BYTES: usize = 32 << 20;

/// Waking the worker costs as much as hundreds of draws, so a burst of batches gathers for this long first.
const MOST_GATHERING: Duration = Duration::from_millis(1);

/// Everything behind the device's lock.
pub(super) struct Queue {
    pub batch: Batch,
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
    Thread(Arc<Channel>),
}

#[derive(Default)]
struct Channel {
    /// The thread only borrows it, so that whoever drops the device can end it without the thread's help.
    worker: Mutex<Option<Worker>>,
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
    pub fn new(worker: Worker, staging: Arc<Staging>, threaded: bool) -> std::io::Result<Self> {
        let link =
            if threaded && !cfg!(target_family = "wasm") { spawn(worker)? } else { Link::Inline(Box::new(worker)) };
        Ok(Self { batch: Batch::new(), counts: 0, staging, staged_bytes: 0, free_ids: Vec::new(), id_count: 0, link })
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
            Link::Thread(channel) => {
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
        // The thread is not joined: on Windows none can end while a DLL unloads, and programs release devices there.
        if let Link::Thread(channel) = &self.link {
            channel.close();
            drop(channel.worker.lock().take());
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
    *channel.worker.lock() = Some(worker);
    let mut state = channel.state.lock();
    state.full.reserve(MOST_BATCHES);
    state.empty.resize_with(MOST_BATCHES, Batch::new);
    drop(state);
    let served = Arc::clone(&channel);
    let builder = std::thread::Builder::new().name("d3d-wgpu worker".into()).stack_size(super::STACK_SIZE);
    builder.spawn(move || served.serve())?;
    Ok(Link::Thread(channel))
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
    fn serve(&self) {
        use parking_lot::MutexGuard;
        // Runs a step, and tells whether results are still to come.
        let work = |step: &mut dyn FnMut(&mut Worker)| {
            self.worker.lock().as_mut().is_some_and(|worker| {
                step(worker);
                worker.awaits_results()
            })
        };
        let (mut state, mut awaits_results) = (self.state.lock(), false);
        while !state.closed {
            if let Some(mut batch) = state.full.pop_front() {
                let bytes = batch.bytes.len();
                state.gathering_since = None;
                awaits_results = MutexGuard::unlocked(&mut state, || {
                    work(&mut |worker| {
                        worker.replay(&mut batch);
                        worker.poll(Some(Duration::ZERO));
                    })
                });
                state.full_bytes -= bytes;
                state.empty.push(batch);
                self.emptied.notify_one();
            } else if awaits_results {
                let briefly = Some(Duration::from_millis(1));
                awaits_results = MutexGuard::unlocked(&mut state, || work(&mut |worker| worker.poll(briefly)));
            } else {
                self.filled.wait(&mut state);
            }
        }
    }
}
