//! The window system: Win32 on Windows, and elsewhere the SDL 2 or 3 that the application has loaded.
//!
//! Both provide the same items: [`Monitor`], [`Screen`], [`Cursor`] and [`DeviceContext`].

mod exit;
mod fpu;
#[cfg(not(windows))]
mod plain_cover;
#[cfg(not(windows))]
mod sdl;
#[cfg(windows)]
mod windows;

use d3d_wgpu::Window;
use d3d_wgpu::wgpu::rwh;
pub(crate) use exit::other_threads_are_dead;
pub(crate) use fpu::{Masked, set_up_fpu};
use parking_lot::Mutex;
#[cfg(not(windows))]
pub(crate) use plain_cover::{Cover, Watch};
#[cfg(not(windows))]
use sdl as system;
pub(crate) use system::{Cursor, DeviceContext, Monitor, Screen, WideChar, keep_library_loaded, unusable_backends};
#[cfg(windows)]
use windows as system;
#[cfg(windows)]
pub(crate) use windows::{Cover, Watch};

use crate::com::Argument;

/// An `HWND`, which outside Windows is an `SDL_Window *`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Hwnd(usize);

// SAFETY: a transparent wrapper of a pointer-sized integer.
unsafe impl Argument for Hwnd {}

impl Hwnd {
    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    /// This window, or `other` if it is null.
    pub fn or(self, other: Self) -> Self {
        if self.is_null() { other } else { self }
    }

    pub fn exists(self) -> bool {
        system::identity(self).is_some()
    }

    /// Gives the client area this size.
    pub fn resize(self, width: u32, height: u32) {
        if let (Ok(width), Ok(height)) = (i16::try_from(width), i16::try_from(height)) {
            system::resize(self, width.into(), height.into());
        }
    }

    fn pointer(self) -> *mut std::ffi::c_void {
        self.0 as _
    }
}

/// A display mode of 32 bits a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mode {
    pub width: u32,
    pub height: u32,
    /// In hertz; 0 asks for the default.
    pub refresh_rate: u32,
}

impl Mode {
    /// Drivers that do not know their rate give 0 or 1, and games divide by it.
    fn reported(width: u32, height: u32, refresh_rate: u32) -> Self {
        Self { width, height, refresh_rate: if refresh_rate > 1 { refresh_rate } else { 60 } }
    }
}

impl Monitor {
    /// The monitor of an adapter: the one with its index, or else the primary. `None` without a display.
    pub fn of_adapter(index: u32) -> Option<Self> {
        let mut all = Self::all();
        let index = if (index as usize) < all.len() { index as usize } else { 0 };
        (!all.is_empty()).then(|| all.swap_remove(index))
    }

    /// The modes that full screen can use, smallest first.
    pub fn modes(&self) -> Vec<Mode> {
        let mut modes = self.listed_modes();
        modes.extend(self.current_mode());
        modes.sort_unstable();
        modes.dedup();
        modes
    }
}

/// What has become of a full-screen application's focus.
#[derive(Clone, Copy)]
pub(crate) struct Focus {
    /// It went to another application since the last look.
    pub was_lost: bool,
    pub is_held: bool,
    /// Somebody else has set a display mode since the device set its own.
    pub mode_was_changed: bool,
}

/// How a Direct3D 8 or 9 device treats its windows in full screen.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(windows), expect(dead_code, reason = "only on Windows does a device lose the focus"))]
pub(crate) struct ScreenRules {
    pub focus_window: Hwnd,
    pub moves_windows: bool,
    /// So it is in Direct3D 9Ex. The others keep the desktop's mode until they are reset.
    pub mode_returns_with_focus: bool,
}

/// What the user does to a window that DXGI answers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(windows), expect(dead_code, reason = "only on Windows are a window's messages watched"))]
pub(crate) enum WindowEvent {
    AltEnter,
    /// Another application has come to the front.
    Deactivated,
}

/// The native handles of a window.
#[derive(Clone, Copy, PartialEq)]
struct RawWindow(rwh::RawDisplayHandle, rwh::RawWindowHandle);

// SAFETY: the handles are only passed to graphics drivers, which take them on any thread.
unsafe impl Send for RawWindow {}
// SAFETY: as above.
unsafe impl Sync for RawWindow {}

impl rwh::HasDisplayHandle for RawWindow {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        // SAFETY: the application keeps its display open while it has a device.
        Ok(unsafe { rwh::DisplayHandle::borrow_raw(self.0) })
    }
}

impl rwh::HasWindowHandle for RawWindow {
    fn window_handle(&self) -> Result<rwh::WindowHandle<'_>, rwh::HandleError> {
        // SAFETY: a window that has been destroyed has no size, and nothing is presented to it.
        Ok(unsafe { rwh::WindowHandle::borrow_raw(self.1) })
    }
}

/// The windows that one device presents to, so that an `HWND` is always the same [`Window`].
#[derive(Default)]
pub(crate) struct Windows(Mutex<Vec<(Hwnd, usize, Window)>>);

impl Windows {
    /// The window, with its present size. `None` if `hwnd` is null or no window.
    pub fn get(&self, hwnd: Hwnd) -> Option<Window> {
        let mut known = self.0.lock();
        known.retain(|(hwnd, identity, window)| {
            let exists = system::still_exists(*hwnd, *identity);
            let (width, height) = if exists { system::client_size(*hwnd) } else { (0, 0) };
            window.set_size(width, height);
            exists
        });
        if let Some((.., window)) = known.iter().find(|entry| entry.0 == hwnd) {
            return Some(window.clone());
        }
        let identity = system::identity(hwnd)?;
        let (width, height) = system::client_size(hwnd);
        let window = Window::new(system::raw_window(hwnd)?, width, height);
        known.push((hwnd, identity, window.clone()));
        Some(window)
    }

    /// Brings the size of every window up to date; a swap chain needs that before it presents.
    pub fn refresh(&self) {
        self.get(Hwnd::default());
    }

    /// Also brings their positions up to date, for a copy of the front buffer.
    pub fn locate(&self) {
        self.refresh();
        for (hwnd, _, window) in self.0.lock().iter() {
            system::client_position(*hwnd).inspect(|(x, y)| window.set_position(*x, *y));
        }
    }
}

/// The rows of a locked surface.
#[derive(Clone, Copy)]
pub(crate) struct Bitmap {
    pub bits: *mut u8,
    pub width: u32,
    pub height: u32,
    pub pitch: u32,
    /// A `D3DFORMAT`.
    pub format: u32,
}
