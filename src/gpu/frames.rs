//! The application's side of presenting: the surfaces of windows, and the frames that are on their way.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::command::Surface;
use super::promise::Signal;
use crate::Window;

/// As on Windows.
const DEFAULT_LATENCY: u32 = 3;
/// The windows that keep their surfaces.
const MOST_SURFACES: usize = 8;

pub(super) struct Frames {
    /// The frames that the application can be ahead of the GPU.
    pub latency: u32,
    queued: VecDeque<Signal>,
    /// Kept when the worker has replayed the last frame.
    pub replayed: Option<Signal>,
    /// The most recently used last.
    surfaces: Vec<(Window, Option<Arc<Surface>>)>,
}

impl Default for Frames {
    fn default() -> Self {
        Self { latency: DEFAULT_LATENCY, queued: VecDeque::new(), replayed: None, surfaces: Vec::new() }
    }
}

impl Frames {
    pub fn set_latency(&mut self, frames: u32) {
        self.latency = if frames == 0 { DEFAULT_LATENCY } else { frames };
    }

    /// Adds a frame, and gives the one that has to be finished before the application goes on.
    pub fn queue(&mut self, frame: Signal) -> Option<Signal> {
        self.queued.push_back(frame);
        let excess = self.queued.len().saturating_sub(self.latency as usize);
        self.queued.drain(..excess).next_back()
    }

    /// Surfaces are made here, since macOS allows that only on the application's main thread. Direct3D presents to a
    /// closed or unusable window without complaint.
    pub fn surface(&mut self, window: &Window, instance: impl FnOnce() -> wgpu::Instance) -> Option<Arc<Surface>> {
        let (width, height) = window.size();
        if width == 0 || height == 0 {
            return None;
        }
        let known = self.surfaces.iter().position(|(known, _)| known == window).map(|at| self.surfaces.remove(at).1);
        let known = known.filter(|surface| !surface.as_ref().is_some_and(|it| it.lost.load(Ordering::Relaxed)));
        let surface = known.unwrap_or_else(|| {
            let made = instance().create_surface(window.surface_target());
            let made = made.inspect_err(|error| log::warn!("nothing can be shown in this window: {error}"));
            made.ok().map(|wgpu| Arc::new(Surface { wgpu, lost: false.into() }))
        });
        if self.surfaces.len() == MOST_SURFACES {
            self.surfaces.remove(0);
        }
        self.surfaces.push((window.clone(), surface.clone()));
        surface
    }

    pub fn forget_device(&mut self) {
        self.surfaces.clear();
        self.queued.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::Frames;
    use crate::gpu::promise::Promise;

    #[test]
    fn the_application_waits_for_the_frame_that_is_its_latency_behind() {
        let mut frames = Frames::default();
        let mut present = |number: u8, latency| {
            let (promise, signal) = Promise::new();
            promise.keep(vec![number]);
            frames.set_latency(latency);
            frames.queue(signal).map(|due| due.result().unwrap().unwrap()[0])
        };
        assert_eq!([1, 2, 3, 4].map(|number| present(number, 0)), [None, None, None, Some(1)]);
        assert_eq!([5, 6].map(|number| present(number, 1)), [Some(4), Some(5)]);
    }
}
