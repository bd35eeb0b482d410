//! The threads that build pipelines: at most one a core. Without threads, each job runs at once.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::Arc;

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::gpu::worker::context::RenderPipelines;

#[derive(Clone, Copy)]
pub(super) enum Priority {
    /// A frame may be waiting for it.
    Urgent,
    Background,
}

pub(super) struct Compiler {
    pool: Arc<Pool>,
    most_threads: usize,
}

#[derive(Default)]
struct Pool {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// By priority.
    queues: [VecDeque<Box<dyn FnOnce() + Send>>; 2],
    threads: usize,
    running: usize,
    stopped: bool,
}

impl Compiler {
    pub fn new(threaded: bool) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        Self { pool: Arc::default(), most_threads: if threaded { cores() } else { 0 } }
    }

    pub fn compile(&mut self, _: &wgpu::Device, pipelines: &Arc<RenderPipelines>) {
        let pipelines = Arc::clone(pipelines);
        self.start(Priority::Urgent, move || pipelines.compile());
    }

    pub fn start(&mut self, priority: Priority, job: impl FnOnce() + Send + 'static) {
        let mut state = self.pool.state.lock();
        let jobs = state.running + state.queues.iter().map(VecDeque::len).sum::<usize>();
        if state.threads <= jobs && state.threads < self.most_threads {
            let pool = Arc::clone(&self.pool);
            let builder = std::thread::Builder::new().name("d3d-wgpu pipelines".into());
            state.threads +=
                usize::from(builder.stack_size(crate::gpu::STACK_SIZE).spawn(move || pool.serve()).is_ok());
        }
        if state.threads == 0 {
            drop(state);
            return job();
        }
        state.queues[priority as usize].push_back(Box::new(job));
        self.pool.changed.notify_one();
    }

    pub fn collect_refusals(&mut self) {}

    /// Drops the jobs that have not begun, and waits for the others. The threads are not joined: on Windows none can
    /// end while a DLL unloads.
    pub fn stop(&mut self) {
        let mut state = self.pool.state.lock();
        state.stopped = true;
        let abandoned = std::mem::take(&mut state.queues);
        self.pool.changed.notify_all();
        self.pool.changed.wait_while(&mut state, |state| state.running > 0);
        drop(state);
        drop(abandoned);
    }
}

impl Pool {
    fn serve(&self) {
        let mut state = self.state.lock();
        while !state.stopped {
            let Some(job) = state.queues.iter_mut().find_map(VecDeque::pop_front) else {
                self.changed.wait(&mut state);
                continue;
            };
            state.running += 1;
            // The panic has been logged, and the draws that need the job's result are dropped.
            MutexGuard::unlocked(&mut state, || drop(std::panic::catch_unwind(std::panic::AssertUnwindSafe(job))));
            state.running -= 1;
        }
        self.changed.notify_all();
    }
}
