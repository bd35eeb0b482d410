//! Results that come back from the GPU, as the application waits for them.

use std::sync::Arc;
use std::task::{Poll, Wake, Waker};
use std::time::Duration;

use web_time::Instant;

use super::promise::{Bytes, Signal};
use super::{Error, Gpu};

/// A result that has been asked for this long is flushed unasked, as drivers do: games poll without the flag.
const MOST_UNFLUSHED: Duration = Duration::from_millis(4);
/// An application that polls this often, and again within this time, is doing nothing else.
const SPINNING: (u32, Duration) = (16, Duration::from_micros(20));
/// How long such a poll gives the core to the worker.
const NAP: Duration = Duration::from_millis(1);

/// Bytes that the GPU has yet to deliver, or has delivered. Clones share the result.
#[derive(Clone)]
pub(crate) struct Readback {
    gpu: Gpu,
    signal: Signal,
    /// How many flushes came before its command.
    flushes: u64,
}

struct Unparker(std::thread::Thread);

impl Wake for Unparker {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

impl Readback {
    pub(super) fn new(gpu: &Gpu, signal: Signal, flushes: u64) -> Self {
        Self { gpu: gpu.clone(), signal, flushes }
    }

    /// For a command that has been flushed.
    pub(super) fn flushed(gpu: &Gpu, signal: Signal) -> Self {
        Self::new(gpu, signal, u64::MAX)
    }

    /// The result, if it is there. It comes in the end, but this does not hurry it.
    pub fn peek(&self) -> Option<Result<Bytes, Error>> {
        if let Some(result) = self.take_in() {
            return Some(result);
        }
        let now = Instant::now();
        let earlier = self.signal.note_poll(now)?;
        if now - earlier.first >= MOST_UNFLUSHED {
            self.flush();
        }
        if earlier.count >= SPINNING.0 && now - earlier.last < SPINNING.1 && self.gpu.has_worker_thread() {
            self.wait_at_most(NAP);
        }
        self.signal.result()
    }

    /// The result, if it is there. Makes sure that it comes soon.
    pub fn poll(&self) -> Option<Result<Bytes, Error>> {
        self.flush();
        self.peek()
    }

    /// Blocks until the result is there. In a browser, fails with [`Error::WouldBlock`] unless it already is.
    pub fn wait(&self) -> Result<Bytes, Error> {
        if cfg!(target_family = "wasm") {
            self.poll().or_else(|| crate::wait::block_on(self.ready())).unwrap_or(Err(Error::WouldBlock))
        } else {
            pollster::block_on(self.ready())
        }
    }

    pub async fn ready(&self) -> Result<Bytes, Error> {
        self.flush();
        let mut subscription = None;
        std::future::poll_fn(|context| {
            if !self.signal.is_settled() {
                // Without a worker thread, nothing else would run wgpu's callbacks.
                self.gpu.record().queue.poll(true);
                subscription.replace(self.gpu.arrivals().subscribe(context.waker()));
            }
            self.gpu.arrivals().deliver();
            self.signal.result_or_wake(context.waker()).map_or(Poll::Pending, Poll::Ready)
        })
        .await
    }

    /// Blocks until the result is there or the time is up. It needs the worker's thread.
    pub(super) fn wait_at_most(&self, time: Duration) {
        thread_local!(static WAKER: Waker = Arc::new(Unparker(std::thread::current())).into());
        let end = Instant::now() + time;
        // A thread that is ending has no locals, and then does not wait.
        let _ = WAKER.try_with(|waker| {
            while let Some(left) = end.checked_duration_since(Instant::now()) {
                let _subscription = self.gpu.arrivals().subscribe(waker);
                self.gpu.arrivals().deliver();
                if self.signal.result_or_wake(waker).is_some() {
                    break;
                }
                std::thread::park_timeout(left);
            }
        });
    }

    pub(super) fn into_signal(self) -> Signal {
        self.signal
    }

    fn take_in(&self) -> Option<Result<Bytes, Error>> {
        if !self.signal.is_settled() {
            self.gpu.record().queue.poll(false);
            self.gpu.arrivals().deliver();
        }
        self.signal.result()
    }

    fn flush(&self) {
        if self.gpu.flushes() == self.flushes {
            self.gpu.record().flush();
        }
    }
}
