//! A mutex for the locks that every draw takes and that are almost never contended.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use spin::mutex::SpinMutex;
pub(crate) use spin::mutex::SpinMutexGuard as BriefGuard;

/// Unlocking is a plain store, where a mutex that wakes its waiters needs a second atomic exchange. Those exchanges are
/// most of what a draw costs the application. In return the first waiter polls, and the others queue behind it.
#[derive(Default)]
pub(crate) struct BriefMutex<T> {
    value: SpinMutex<T>,
    waiters: AtomicU32,
    queue: parking_lot::FairMutex<()>,
}

impl<T> BriefMutex<T> {
    pub fn new(value: T) -> Self {
        Self { value: SpinMutex::new(value), waiters: AtomicU32::new(0), queue: parking_lot::FairMutex::new(()) }
    }

    #[inline]
    pub fn lock(&self) -> BriefGuard<'_, T> {
        // A thread that locks again and again must not starve a waiter.
        if self.waiters.load(Ordering::Relaxed) == 0
            && let Some(guard) = self.value.try_lock()
        {
            return guard;
        }
        self.wait_in_turn()
    }

    #[cold]
    fn wait_in_turn(&self) -> BriefGuard<'_, T> {
        self.waiters.fetch_add(1, Ordering::Relaxed);
        let _first = self.queue.lock();
        let mut attempts = 0_u32;
        loop {
            if let Some(guard) = self.value.try_lock() {
                self.waiters.fetch_sub(1, Ordering::Relaxed);
                return guard;
            }
            attempts = attempts.saturating_add(1);
            match attempts {
                0..64 => std::hint::spin_loop(),
                64..512 => std::thread::yield_now(),
                _ => std::thread::sleep(Duration::from_micros(100)),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::BriefMutex;

    #[test]
    fn a_waiter_gets_its_turn_from_a_thread_that_hardly_lets_go() {
        let turns = BriefMutex::new(0);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while let guard = turns.lock()
                    && *guard < 30
                {
                    std::thread::sleep(std::time::Duration::from_millis(1));
                }
            });
            for _ in 0..3 {
                scope.spawn(|| (0..10).for_each(|_| *turns.lock() += 1));
            }
        });
        assert_eq!(*turns.lock(), 30);
    }
}
