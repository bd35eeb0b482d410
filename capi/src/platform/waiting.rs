//! Where a program on a page must return to the browser. A process has nothing to do at these points.

use std::time::Duration;

/// Runs a `Present`, during which the caller holds no lock.
#[inline]
pub(crate) fn presenting<T>(present: impl FnOnce() -> T) -> T {
    present()
}

/// Notes that a call which does not wait found the GPU busy with `object`.
#[inline]
pub(crate) fn not_ready<T>(_object: &T) {}

/// Waits for the monitor's next blank, which is `remaining` away.
pub(crate) fn wait_for_blank(remaining: impl FnOnce() -> Duration) {
    std::thread::sleep(remaining());
}
