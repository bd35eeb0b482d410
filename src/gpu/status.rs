//! What the worker and wgpu's callbacks tell the application.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use parking_lot::Mutex;

use super::saved::Journal;
use crate::Statistics;

#[derive(Default)]
pub(super) struct Status {
    pub lost: AtomicBool,
    pub errors: AtomicU64,
    pub first_error: Mutex<Option<String>>,
    pub total: Mutex<Statistics>,
    pub last_frame: Mutex<Statistics>,
    pub journal: Mutex<Journal>,
    /// The hashes of the pipelines that were being built at a loss, once for each loss.
    suspects: Mutex<Vec<u64>>,
}

impl Status {
    #[inline]
    pub fn is_lost(&self) -> bool {
        self.lost.load(Ordering::Relaxed)
    }

    /// Runs `work`. wgpu panics where the driver reports a loss during a wait, so a panic counts as a loss.
    pub fn guard(&self, work: impl FnOnce()) -> bool {
        let finished = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).is_ok();
        if !finished {
            self.lost.store(true, Ordering::Relaxed);
        }
        finished
    }

    /// Builds a pipeline. On Vulkan, wgpu takes one that the driver refuses for a lost device.
    pub fn watch_build<T>(&self, pipeline: u64, build: impl FnOnce() -> T) -> T {
        let (was_lost, built) = (self.is_lost(), build());
        if !was_lost && self.is_lost() {
            self.suspects.lock().push(pipeline);
        }
        built
    }

    /// Whether to build it would lose every device that a reset opens. Once can be chance.
    pub fn loses_devices(&self, pipeline: u64) -> bool {
        self.suspects.lock().iter().filter(|suspect| **suspect == pipeline).count() >= 2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pipeline_is_given_up_when_it_has_lost_two_devices() {
        let status = Status::default();
        for is_given_up in [false, true] {
            status.lost.store(false, Ordering::Relaxed);
            status.watch_build(1, || ());
            status.watch_build(2, || status.lost.store(true, Ordering::Relaxed));
            status.watch_build(3, || ());
            assert_eq!([1, 2, 3].map(|pipeline| status.loses_devices(pipeline)), [false, is_given_up, false]);
        }
    }
}
