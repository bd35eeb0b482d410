//! The two ends of a result that the worker owes the application.

use std::sync::Arc;
use std::task::Waker;

use parking_lot::Mutex;
use web_time::Instant;

use super::Error;
use super::download::Download;

/// The worker's end. Dropping it unkept reports a lost device, so that nobody waits for ever.
pub(crate) struct Promise(Arc<Mutex<Slot>>);

/// The application's end. Clones share the result.
#[derive(Clone)]
pub(crate) struct Signal(Arc<Mutex<Slot>>);

#[derive(Default)]
struct Slot {
    result: Option<Result<Kept, Error>>,
    wakers: Vec<Waker>,
    polls: Option<Polls>,
}

#[derive(Clone)]
enum Kept {
    InMemory(Arc<Vec<u8>>),
    #[cfg(not(target_family = "wasm"))]
    Mapped(Arc<Download>),
}

/// A result that is being read. Hold it no longer than one call of the application's.
pub(crate) enum Bytes {
    InMemory(Arc<Vec<u8>>),
    #[cfg(not(target_family = "wasm"))]
    Mapped {
        view: wgpu::BufferView,
        _mapped: Arc<Download>,
    },
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::InMemory(bytes) => bytes,
            #[cfg(not(target_family = "wasm"))]
            Self::Mapped { view, .. } => view,
        }
    }
}

impl Slot {
    fn read(&self) -> Option<Result<Bytes, Error>> {
        Some(match self.result.clone()? {
            Ok(Kept::InMemory(bytes)) => Ok(Bytes::InMemory(bytes)),
            #[cfg(not(target_family = "wasm"))]
            Ok(Kept::Mapped(mapped)) => {
                mapped.view().map(|view| Bytes::Mapped { view, _mapped: mapped }).ok_or(Error::Lost)
            }
            Err(error) => Err(error),
        })
    }
}

/// How the application has asked for a result in vain.
#[derive(Clone, Copy)]
pub(super) struct Polls {
    pub first: Instant,
    pub last: Instant,
    pub count: u32,
}

impl Signal {
    pub fn result(&self) -> Option<Result<Bytes, Error>> {
        self.0.lock().read()
    }

    pub(super) fn is_settled(&self) -> bool {
        self.0.lock().result.is_some()
    }

    /// The result, or else has `waker` woken when it comes.
    pub(super) fn result_or_wake(&self, waker: &Waker) -> Option<Result<Bytes, Error>> {
        let mut slot = self.0.lock();
        if slot.result.is_none() && !slot.wakers.iter().any(|known| known.will_wake(waker)) {
            slot.wakers.push(waker.clone());
        }
        slot.read()
    }

    /// Counts one more poll, and gives those before it.
    pub(super) fn note_poll(&self, now: Instant) -> Option<Polls> {
        let polls = &mut self.0.lock().polls;
        let earlier = polls.unwrap_or(Polls { first: now, last: now, count: 0 });
        polls.replace(Polls { last: now, count: earlier.count.saturating_add(1), ..earlier })
    }
}

impl Promise {
    pub fn new() -> (Self, Signal) {
        let slot = Arc::<Mutex<Slot>>::default();
        (Self(Arc::clone(&slot)), Signal(slot))
    }

    pub fn keep(self, bytes: Vec<u8>) {
        self.keep_shared(Arc::new(bytes));
    }

    pub fn keep_shared(self, bytes: Arc<Vec<u8>>) {
        self.settle(Ok(Kept::InMemory(bytes)));
    }

    #[cfg(not(target_family = "wasm"))]
    pub fn keep_mapped(self, download: Download) {
        self.settle(Ok(Kept::Mapped(Arc::new(download))));
    }

    /// A browser copies mapped memory each time that it is read, and its buffers would stop a promise being `Send`.
    #[cfg(target_family = "wasm")]
    pub fn keep_mapped(self, download: Download) {
        let bytes = download.view().ok_or(Error::Lost);
        self.settle(bytes.map(|bytes| Kept::InMemory(Arc::new(bytes.to_vec()))));
    }

    pub fn fail(self, error: Error) {
        self.settle(Err(error));
    }

    fn settle(&self, result: Result<Kept, Error>) {
        let mut slot = self.0.lock();
        slot.result.get_or_insert(result);
        let wakers = std::mem::take(&mut slot.wakers);
        drop(slot);
        wakers.into_iter().for_each(Waker::wake);
    }
}

impl Drop for Promise {
    fn drop(&mut self) {
        self.settle(Err(Error::Lost));
    }
}
