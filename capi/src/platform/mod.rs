//! The window system: Win32 on Windows, the page in a browser, and elsewhere the application's SDL or GLFW.
//!
//! All provide the same items: [`Monitor`], [`Screen`], [`Cursor`] and [`DeviceContext`].

mod exit;
mod fpu;
#[cfg(unix)]
mod glfw;
#[cfg(unix)]
mod loaded;
#[cfg(not(windows))]
mod no_gdi;
#[cfg(target_family = "wasm")]
pub(crate) mod page;
#[cfg(not(windows))]
mod plain_cover;
#[cfg(unix)]
mod sdl;
#[cfg(unix)]
mod toolkit;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod waiting;
#[cfg(windows)]
mod windows;

use d3d_wgpu::wgpu::rwh;
use d3d_wgpu::{HResult, Window};
pub(crate) use exit::other_threads_are_dead;
pub(crate) use fpu::{Masked, call_application, set_up_fpu};
#[cfg(target_family = "wasm")]
use page as system;
#[cfg(target_family = "wasm")]
pub(crate) use page::waiting;
use parking_lot::Mutex;
#[cfg(not(windows))]
pub(crate) use plain_cover::{Cover, Watch};
#[cfg(not(target_family = "wasm"))]
pub(crate) use system::unusable_backends;
pub(crate) use system::{Cursor, DeviceContext, Monitor, Screen, WideChar, keep_library_loaded};
#[cfg(unix)]
use toolkit as system;
#[cfg(windows)]
use windows as system;
#[cfg(windows)]
pub(crate) use windows::{Cover, Watch};

use crate::com::Argument;

/// An `HWND`, which outside Windows is an `SDL_Window *` or a `GLFWwindow *`.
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

    /// The window that a swap chain presents to. A page has its canvas even for null.
    pub fn or_only_window(self) -> Self {
        if cfg!(target_family = "wasm") { self.or(Self(1)) } else { self }
    }

    #[cfg(not(windows))]
    pub fn client_size(self) -> (u32, u32) {
        system::client_size(self)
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

    #[cfg(not(target_family = "wasm"))]
    fn pointer(self) -> *mut std::ffi::c_void {
        self.0 as _
    }
}

/// A canvas that nobody has given a size takes the back buffer's. Other windows have their own.
pub(crate) fn offer_size(width: u32, height: u32) {
    cfg_select! {
        target_family = "wasm" => page::offer_size(width, height),
        _ => _ = (width, height),
    }
}

/// Passes on the result of a lock or a map of `object`, which the application may be trying in a loop.
#[inline]
pub(crate) fn tried<T, U>(object: &T, result: d3d_wgpu::Result<U>) -> d3d_wgpu::Result<U> {
    result.inspect_err(|error| {
        if matches!(error.code(), HResult::D3DERR_WASSTILLDRAWING | HResult::DXGI_ERROR_WAS_STILL_DRAWING) {
            waiting::not_ready(object);
        }
    })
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
        let (first, wanted) = (known.first().map(|entry| entry.0), hwnd);
        known.retain(|(hwnd, identity, window)| {
            if ![first, Some(wanted)].contains(&Some(*hwnd)) && !is_checked(*identity) {
                return true;
            }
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
        for (index, (hwnd, identity, window)) in self.0.lock().iter().enumerate() {
            if index == 0 || is_checked(*identity) {
                system::client_position(*hwnd).inspect(|(x, y)| window.set_position(*x, *y));
            }
        }
    }
}

/// Whether it is safe to ask about a window that may have been destroyed. If not, only a device's first window and one
/// that the application names are known to be alive.
fn is_checked(_identity: usize) -> bool {
    cfg_select! {
        unix => _identity != toolkit::GLFW_WINDOW,
        _ => true,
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
