//! What is the same on every system but Windows.

#[cfg(unix)]
use d3d_wgpu::wgpu::Backends;

use super::Bitmap;

/// A `WCHAR`, which is the system's `wchar_t`.
pub(crate) type WideChar = u32;

/// A library with thread-local destructors is never unloaded here anyway.
pub(crate) fn keep_library_loaded() {}

#[cfg(unix)]
pub(crate) fn unusable_backends(_allowed: Backends) -> Backends {
    Backends::empty()
}

/// There is no GDI, so there is no such value.
pub(crate) enum DeviceContext {}

impl DeviceContext {
    /// # Safety
    /// It has no condition here.
    pub unsafe fn new(Bitmap { width, height, pitch, format, bits }: Bitmap) -> Option<Self> {
        log::warn!("only Windows has device contexts: {width}x{height}, format {format}, pitch {pitch}, at {bits:?}");
        None
    }

    pub fn handle(&self) -> usize {
        match *self {}
    }
}
