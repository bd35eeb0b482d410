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
}
