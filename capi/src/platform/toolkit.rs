//! Linux and macOS, where windows and monitors are those of the SDL or the GLFW that the application has loaded.

use std::ffi::{c_ulong, c_void};
use std::ptr::NonNull;

use d3d_wgpu::wgpu::rwh;
use parking_lot::Mutex;

pub(crate) use super::no_gdi::*;
pub(crate) use super::sdl::Cursor;
use super::{Focus, Hwnd, Mode, RawWindow, ScreenRules, glfw, sdl};

/// The identity of every window of GLFW's, which has no identifiers.
pub(super) const GLFW_WINDOW: usize = usize::MAX;

/// SDL can tell its own windows, and GLFW cannot.
fn is_glfw(hwnd: Hwnd) -> bool {
    !hwnd.is_null() && glfw::is_loaded() && sdl::Monitor::all().is_empty()
}

/// A number that differs between windows which had the same address in turn. `None` if `hwnd` is no window.
pub(super) fn identity(hwnd: Hwnd) -> Option<usize> {
    if is_glfw(hwnd) { Some(GLFW_WINDOW) } else { sdl::identity(hwnd) }
}

pub(super) fn still_exists(hwnd: Hwnd, identity: usize) -> bool {
    identity == GLFW_WINDOW || sdl::still_exists(hwnd, identity)
}

pub(super) fn client_size(hwnd: Hwnd) -> (u32, u32) {
    if is_glfw(hwnd) { glfw::client_size(hwnd) } else { sdl::client_size(hwnd) }
}

pub(super) fn client_position(hwnd: Hwnd) -> Option<(i32, i32)> {
    if is_glfw(hwnd) { glfw::client_position(hwnd) } else { sdl::client_position(hwnd) }
}

pub(super) fn resize(hwnd: Hwnd, width: i32, height: i32) {
    if is_glfw(hwnd) { glfw::resize(hwnd, width, height) } else { sdl::resize(hwnd, width, height) }
}

pub(super) fn raw_window(hwnd: Hwnd) -> Option<RawWindow> {
    let found = if is_glfw(hwnd) { glfw::raw_window(hwnd) } else { sdl::raw_window(hwnd) };
    if found.is_none() {
        log::warn!("nothing can be presented: the window is not on X11, Wayland or Cocoa");
    }
    found
}

pub(super) fn x11(display: *mut c_void, window: c_ulong) -> Option<RawWindow> {
    let display = rwh::XlibDisplayHandle::new(Some(NonNull::new(display)?), 0);
    Some(RawWindow(display.into(), rwh::XlibWindowHandle::new(window).into()))
}

pub(super) fn wayland(display: *mut c_void, surface: *mut c_void) -> Option<RawWindow> {
    let display = rwh::WaylandDisplayHandle::new(NonNull::new(display)?);
    Some(RawWindow(display.into(), rwh::WaylandWindowHandle::new(NonNull::new(surface)?).into()))
}

pub(super) fn appkit(view: *mut c_void) -> Option<RawWindow> {
    Some(RawWindow(rwh::AppKitDisplayHandle::new().into(), rwh::AppKitWindowHandle::new(NonNull::new(view)?).into()))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Monitor {
    Sdl(sdl::Monitor),
    Glfw(glfw::Monitor),
}

impl Monitor {
    /// The primary comes first. There is none before the application has started SDL's video or GLFW.
    pub fn all() -> Vec<Self> {
        let of_sdl: Vec<_> = sdl::Monitor::all().into_iter().map(Self::Sdl).collect();
        if of_sdl.is_empty() { glfw::Monitor::all().into_iter().map(Self::Glfw).collect() } else { of_sdl }
    }

    /// The `HMONITOR`: the monitor's index plus 1.
    pub fn handle(&self) -> usize {
        match self {
            Self::Sdl(monitor) => monitor.index as usize + 1,
            Self::Glfw(monitor) => monitor.0 + 1,
        }
    }

    /// The name that Windows would give it.
    pub fn name(&self) -> String {
        format!(r"\\.\DISPLAY{}", self.handle())
    }

    /// Its left, top, right and bottom on the desktop.
    pub fn area(&self) -> [i32; 4] {
        match self {
            Self::Sdl(monitor) => monitor.area(),
            Self::Glfw(monitor) => monitor.area().unwrap_or_default(),
        }
    }

    pub fn current_mode(&self) -> Option<Mode> {
        match self {
            Self::Sdl(monitor) => monitor.current_mode(),
            Self::Glfw(monitor) => monitor.current_mode(),
        }
    }

    pub(super) fn listed_modes(&self) -> Vec<Mode> {
        match self {
            Self::Sdl(monitor) => monitor.listed_modes(),
            Self::Glfw(monitor) => monitor.listed_modes(),
        }
    }
}

/// One device's hold on a monitor. The desktop keeps its mode and frames are scaled to it, so the device is never lost.
pub(crate) struct Screen {
    moves_windows: bool,
    /// The window that covers the monitor, and what gives it back when it is dropped.
    held: Mutex<Option<(Hwnd, Box<dyn Send>)>>,
}

impl Screen {
    pub fn new(rules: ScreenRules) -> Self {
        Self { moves_windows: rules.moves_windows, held: Mutex::default() }
    }

    pub fn enter(&self, window: Hwnd, monitor: Monitor, _: Mode) {
        if self.moves_windows && !window.is_null() && self.held.lock().as_ref().is_none_or(|held| held.0 != window) {
            self.leave();
            let full_screen: Box<dyn Send> = match monitor {
                Monitor::Sdl(_) => Box::new(sdl::FullScreen::enter(window)),
                Monitor::Glfw(monitor) => Box::new(glfw::FullScreen::enter(window, monitor)),
            };
            *self.held.lock() = Some((window, full_screen));
        }
    }

    pub fn leave(&self) {
        // The application's callbacks may call us, so the lock is let go first.
        let _left = self.held.lock().take();
    }

    pub fn take_focus(&self) -> Focus {
        Focus { was_lost: false, is_held: true, mode_was_changed: false }
    }
}
