//! A browser compiles pipelines in a process of its own, and tells only later whether it took them.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use crate::gpu::worker::context::RenderPipelines;

#[derive(Clone, Copy)]
pub(super) enum Priority {
    Urgent,
    Background,
}

type Verdict = Pin<Box<dyn Future<Output = Option<wgpu::Error>>>>;

pub(super) struct Compiler(Vec<(Arc<RenderPipelines>, Verdict)>);

impl Compiler {
    pub fn new(_threaded: bool) -> Self {
        Self(Vec::new())
    }

    pub fn compile(&mut self, device: &wgpu::Device, pipelines: &Arc<RenderPipelines>) {
        let outer = device.push_error_scope(wgpu::ErrorFilter::Validation);
        let inner = device.push_error_scope(wgpu::ErrorFilter::Internal);
        pipelines.compile();
        for scope in [inner, outer] {
            self.0.push((Arc::clone(pipelines), Box::pin(scope.pop())));
        }
    }

    pub fn start(&mut self, _: Priority, job: impl FnOnce()) {
        job();
    }

    /// A refused pipeline spoils the submissions that use it until this has run.
    pub fn collect_refusals(&mut self) {
        self.0.retain_mut(|(pipelines, verdict)| {
            let verdict = verdict.as_mut().poll(&mut Context::from_waker(Waker::noop()));
            if let Poll::Ready(Some(error)) = &verdict {
                log::warn!("the browser refused a pipeline, so its draws are dropped: {error}");
                pipelines.refuse();
            }
            verdict.is_pending()
        });
    }

    pub fn stop(&mut self) {}
}
