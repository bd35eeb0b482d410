//! Results that come back from the GPU.

use std::sync::Arc;
use std::task::{Poll, Waker};

use parking_lot::Mutex;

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
    result: Option<Result<Arc<Vec<u8>>, Error>>,
    wakers: Vec<Waker>,
}

impl Readback {
    /// The result, if it is there. It may never come unless something flushes.
    pub fn peek(&self) -> Option<Result<Arc<Vec<u8>>, Error>> {
        self.gpu.record().queue.poll(false);
        self.slot.lock().result.clone()
    }

    /// The result, if it is there. Makes sure that it comes.
    pub fn poll(&self) -> Option<Result<Arc<Vec<u8>>, Error>> {
        self.flush();
        self.peek()
    }

    /// Blocks until the result is there. In a browser, fails with [`Error::WouldBlock`] unless it already is.
    pub fn wait(&self) -> Result<Arc<Vec<u8>>, Error> {
        if cfg!(target_family = "wasm") {
            self.poll().unwrap_or(Err(Error::WouldBlock))
        } else {
            pollster::block_on(self.ready())
        }
    }

    pub async fn ready(&self) -> Result<Arc<Vec<u8>>, Error> {
        self.flush();
        std::future::poll_fn(|context| {
            if self.slot.lock().result.is_none() {
                // Without a worker thread, nothing else would run wgpu's callbacks.
                self.gpu.record().queue.poll(true);
            }
            let mut slot = self.slot.lock();
            if let Some(result) = &slot.result {
                return Poll::Ready(result.clone());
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

    pub fn result(&self) -> Option<Result<Arc<Vec<u8>>, Error>> {
        self.0.lock().result.clone()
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
        self.settle(Ok(bytes));
    }

    pub fn fail(self, error: Error) {
        self.settle(Err(error));
    }

    fn settle(&self, result: Result<Arc<Vec<u8>>, Error>) {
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
