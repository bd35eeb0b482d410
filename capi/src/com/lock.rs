//! The lock that a device takes only if the application asked for it.

use std::cell::UnsafeCell;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::{ReentrantMutex, ReentrantMutexGuard};

/// A device, and the promise under which it is shared: either the application keeps calls apart, or this does.
pub(crate) struct DeviceLock<T> {
    device: UnsafeCell<T>,
    multithreaded: AtomicBool,
    mutex: ReentrantMutex<()>,
}

/// Access to a device for one call. A method must not hold two at once, nor one while it sends window messages.
pub(crate) struct DeviceGuard<'a, T> {
    device: &'a UnsafeCell<T>,
    _held: Option<ReentrantMutexGuard<'a, ()>>,
}

impl<T> DeviceLock<T> {
    pub fn new(device: T, multithreaded: bool) -> Self {
        Self { device: device.into(), multithreaded: multithreaded.into(), mutex: ReentrantMutex::new(()) }
    }

    #[inline]
    pub fn lock(&self) -> DeviceGuard<'_, T> {
        DeviceGuard { device: &self.device, _held: self.is_multithreaded().then(|| self.mutex.lock()) }
    }

    #[inline]
    pub fn is_multithreaded(&self) -> bool {
        self.multithreaded.load(Ordering::Relaxed)
    }

    /// Returns the previous setting.
    pub fn set_multithreaded(&self, multithreaded: bool) -> bool {
        self.multithreaded.swap(multithreaded, Ordering::Relaxed)
    }

    /// Keeps other threads out until [`leave`](Self::leave).
    pub fn enter(&self) {
        std::mem::forget(self.mutex.lock());
    }

    /// Ends an [`enter`](Self::enter) of this thread, if there was one.
    pub fn leave(&self) {
        if self.mutex.is_owned_by_current_thread() {
            // SAFETY: guards last for one call, so between calls the thread owns the mutex only through `enter`.
            unsafe { self.mutex.force_unlock() }
        }
    }
}

impl<T> Deref for DeviceGuard<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the mutex or the application keeps other threads out, and a method holds one guard.
        unsafe { &*self.device.get() }
    }
}

impl<T> DerefMut for DeviceGuard<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as for `deref`.
        unsafe { &mut *self.device.get() }
    }
}
