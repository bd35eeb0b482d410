//! The wgpu pipelines of a draw, which may still be compiling while its pass is recorded.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use smallvec::SmallVec;

/// Windows starts no thread while a DLL loads or unloads, so a draw waits only this long for one.
const MOST_WAIT_FOR_THREAD: Duration = Duration::from_secs(2);

pub(crate) struct Compiled {
    /// One for each part of the pass.
    pub parts: SmallVec<wgpu::RenderPipeline, 1>,
    /// Draws first, where blending takes two draws.
    pub prelude: Option<wgpu::RenderPipeline>,
}

#[cfg(not(target_family = "wasm"))]
type Compile = Box<dyn FnOnce() -> Option<Compiled> + Send>;
#[cfg(target_family = "wasm")]
type Compile = Box<dyn FnOnce() -> Option<Compiled>>;

#[derive(Default)]
pub(crate) struct RenderPipelines {
    /// `None` if the backend refused them.
    compiled: OnceLock<Option<Compiled>>,
    /// Until a thread takes it.
    compile: Mutex<Option<Compile>>,
    finished: Condvar,
    /// A browser tells only later that it has refused them.
    refused: AtomicBool,
    demanded: AtomicBool,
}

impl RenderPipelines {
    pub fn new(compile: Compile) -> Self {
        Self { compile: Mutex::new(Some(compile)), ..Self::default() }
    }

    pub fn ready(compiled: Compiled) -> Self {
        Self { compiled: Some(compiled).into(), ..Self::default() }
    }

    #[inline]
    pub fn is_finished(&self) -> bool {
        self.compiled.get().is_some()
    }

    /// Whether they are unfinished, and no draw has found them so before.
    pub fn is_first_demand(&self) -> bool {
        !self.is_finished() && !self.demanded.swap(true, Ordering::Relaxed)
    }

    /// Compiles them, unless another thread has begun to.
    pub fn compile(&self) {
        let Some(compile) = self.compile.lock().take() else { return };
        // A panic must not leave the worker waiting.
        let compiled = std::panic::catch_unwind(std::panic::AssertUnwindSafe(compile)).unwrap_or(None);
        self.compiled.get_or_init(|| compiled);
        let _waiters_sleep = self.compile.lock();
        self.finished.notify_all();
    }

    #[cfg(target_family = "wasm")]
    pub fn refuse(&self) {
        self.refused.store(true, Ordering::Relaxed);
    }

    /// `None` if they were refused.
    #[inline]
    pub(super) fn wait(&self) -> Option<&Compiled> {
        while !self.is_finished() {
            let mut compile = self.compile.lock();
            if !self.is_finished() && self.finished.wait_for(&mut compile, MOST_WAIT_FOR_THREAD).timed_out() {
                drop(compile);
                self.compile();
            }
        }
        self.compiled.get()?.as_ref().filter(|_| !self.refused.load(Ordering::Relaxed))
    }
}
