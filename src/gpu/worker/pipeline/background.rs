//! Translates shaders and builds pipelines before a draw needs them: on a thread natively, at once in a browser.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use rustc_hash::FxHashMap;

use super::saved::List;
use super::{Factory, Program};
use crate::gpu::readback::Promise;

pub(super) enum Job {
    /// A new pixel shader.
    Translate(Arc<Program>),
    /// The promise is kept when all are built.
    Build(List, Promise),
}

#[derive(Default)]
pub(super) struct Background {
    thread: Option<(mpsc::SyncSender<Job>, std::thread::JoinHandle<()>)>,
    cancelled: Arc<AtomicBool>,
}

/// Shaders that are created faster than they translate are left for their first draw.
#[cfg(not(target_family = "wasm"))]
const MOST_JOBS: usize = 4096;

impl Background {
    pub fn start(&mut self, factory: &Arc<Factory>, job: Job) {
        if cfg!(target_family = "wasm") || !factory.adapter.options().worker_thread {
            // With no thread to spare, a guess at a shader's variant would only cost time.
            if matches!(job, Job::Build(..)) {
                factory.run(job, &self.cancelled);
            }
            return;
        }
        #[cfg(not(target_family = "wasm"))]
        if self.thread.is_none() {
            let (sender, receiver) = mpsc::sync_channel(MOST_JOBS);
            let (factory, cancelled) = (Arc::clone(factory), Arc::clone(&self.cancelled));
            let serve = move || receiver.into_iter().for_each(|job| factory.run(job, &cancelled));
            let builder =
                std::thread::Builder::new().name("d3d-wgpu pipelines".into()).stack_size(crate::gpu::queue::STACK_SIZE);
            self.thread = builder.spawn(serve).ok().map(|thread| (sender, thread));
        }
        if let Some((sender, _)) = &self.thread {
            // A job that does not fit is done by the draw that needs it.
            let _ = if matches!(job, Job::Build(..)) { sender.send(job).is_ok() } else { sender.try_send(job).is_ok() };
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
        if let Some((sender, thread)) = self.thread.take() {
            drop(sender);
            if thread.join().is_err() {
                log::error!("the pipeline thread panicked");
            }
        }
    }
}

impl Factory {
    fn run(&self, job: Job, cancelled: &AtomicBool) {
        let wanted = || !cancelled.load(Ordering::Relaxed);
        match job {
            // The shader is gone if this is its last holder.
            Job::Translate(program) if wanted() && Arc::strong_count(&program) > 1 => {
                self.translate_likely_variants(&program)
            }
            Job::Translate(_) => {}
            Job::Build(list, promise) => {
                let mut programs = FxHashMap::default();
                for key in list.keys.iter().take_while(|_| wanted()) {
                    let [vertex, pixel] = key.shaders.map(|hash| {
                        let parse = || {
                            let source = list.shaders.get(&hash)?;
                            Some(Arc::new(Program::from_source(Arc::new(source.parse().ok()?), source.clone())))
                        };
                        programs.entry(hash).or_insert_with(parse).clone()
                    });
                    if let (Some(vertex), Some(pixel)) = (vertex, pixel) {
                        let built = self.build(key, [&vertex, &pixel]).map(Arc::new);
                        self.prebuilt.lock().insert(key.clone(), built);
                    }
                }
                promise.keep(Vec::new());
            }
        }
    }
}
