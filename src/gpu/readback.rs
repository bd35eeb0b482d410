//! Results that come back from the GPU.

use std::sync::Arc;
use std::task::{Poll, Waker};

use parking_lot::Mutex;

use super::download::Download;
use super::{Error, Gpu};

/// Bytes that the GPU has yet to deliver, or has delivered. Clones share the result.
#[derive(Clone)]
pub(crate) struct Readback {
    gpu: Gpu,
    slot: Arc<Mutex<Slot>>,
    /// How many flushes came before its command.
    flushes: u64,
}

/// The worker's end of a [`Readback`]. Dropping it unkept reports a lost device, so that nobody waits for ever.
pub(crate) struct Promise(Arc<Mutex<Slot>>);

/// A [`Readback`] that does not keep its device alive.
#[derive(Clone)]
pub(crate) struct Signal(Arc<Mutex<Slot>>);

#[derive(Default)]
struct Slot {
    result: Option<Result<Kept, Error>>,
    wakers: Vec<Waker>,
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

impl Readback {
    /// The result, if it is there. It may never come unless something flushes.
    pub fn peek(&self) -> Option<Result<Bytes, Error>> {
        self.gpu.record().queue.poll(false);
        self.gpu.arrivals().deliver();
        self.slot.lock().read()
    }

    /// The result, if it is there. Makes sure that it comes.
    pub fn poll(&self) -> Option<Result<Bytes, Error>> {
        self.flush();
        self.peek()
    }

    /// Blocks until the result is there. In a browser, fails with [`Error::WouldBlock`] unless it already is.
    pub fn wait(&self) -> Result<Bytes, Error> {
        if cfg!(target_family = "wasm") {
            self.poll().unwrap_or(Err(Error::WouldBlock))
        } else {
            pollster::block_on(self.ready())
        }
    }

    pub async fn ready(&self) -> Result<Bytes, Error> {
        self.flush();
        let mut subscription = None;
        std::future::poll_fn(|context| {
            if self.slot.lock().result.is_none() {
                // Without a worker thread, nothing else would run wgpu's callbacks.
                self.gpu.record().queue.poll(true);
                subscription.replace(self.gpu.arrivals().subscribe(context.waker()));
            }
            self.gpu.arrivals().deliver();
            let mut slot = self.slot.lock();
            if let Some(result) = slot.read() {
                return Poll::Ready(result);
            }
            if !slot.wakers.iter().any(|waker| waker.will_wake(context.waker())) {
                slot.wakers.push(context.waker().clone());
            }
            Poll::Pending
        })
        .await
    }

    pub(super) fn into_signal(self) -> Signal {
        Signal(self.slot)
    }

    fn flush(&self) {
        let mut recorder = self.gpu.record();
        if recorder.queue.flushes == self.flushes {
            recorder.flush();
        }
    }
}

impl Signal {
    /// `flushes` is how many came before its command.
    pub fn on(self, gpu: &Gpu, flushes: u64) -> Readback {
        Readback { gpu: gpu.clone(), slot: self.0, flushes }
    }

    pub fn result(&self) -> Option<Result<Bytes, Error>> {
        self.0.lock().read()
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
