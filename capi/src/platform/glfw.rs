//! GLFW 3, where an `HWND` is a `GLFWwindow *`. GLFW checks no pointer, so a window must outlive its device.

use std::ffi::{c_int, c_ulong, c_void};
use std::ptr::{NonNull, null_mut};
use std::sync::OnceLock;

use libloading::os::unix::Library;

use super::loaded::{call_in, candidates, has};
use super::toolkit::{appkit, wayland, x11};
use super::{Hwnd, Mode, RawWindow};

const NAMES: [&str; 2] = ["libglfw.so.3", "libglfw.3.dylib"];
const DONT_CARE: c_int = -1;

type Pointer = *mut c_void;

fn glfw() -> Option<&'static Library> {
    static GLFW: OnceLock<Library> = OnceLock::new();
    GLFW.get().or_else(|| {
        let found = candidates(&NAMES).find(|library| has(library, "glfwSetWindowMonitor"))?;
        Some(GLFW.get_or_init(|| found))
    })
}

macro_rules! call {
    ($($call:tt)*) => { call_in!(glfw(), $($call)*) };
}

pub(super) fn is_loaded() -> bool {
    glfw().is_some()
}

pub(super) fn client_size(window: Hwnd) -> (u32, u32) {
    const ICONIFIED: c_int = 0x0002_0002;
    let (window, mut width, mut height) = (window.pointer(), 0, 0);
    // SAFETY: the signatures are GLFW's, and the application's window is alive.
    unsafe {
        if call!(glfwGetWindowAttrib(window => Pointer, ICONIFIED => c_int) -> c_int) == Some(0) {
            call!(glfwGetFramebufferSize(window => Pointer, &raw mut width => *mut u32, &raw mut height => *mut u32) -> ());
        }
    }
    (width, height)
}

pub(super) fn client_position(window: Hwnd) -> Option<(i32, i32)> {
    let (window, mut x, mut y) = (window.pointer(), 0, 0);
    // SAFETY: as above.
    unsafe { call!(glfwGetWindowPos(window => Pointer, &raw mut x => *mut i32, &raw mut y => *mut i32) -> ()) }?;
    Some((x, y))
}

pub(super) fn resize(window: Hwnd, width: i32, height: i32) {
    // SAFETY: as above.
    unsafe { call!(glfwSetWindowSize(window.pointer() => Pointer, width => i32, height => i32) -> ()) };
}

pub(super) fn raw_window(window: Hwnd) -> Option<RawWindow> {
    const WAYLAND: c_int = 0x0006_0003;
    let window = window.pointer();
    // SAFETY: as above. Before 3.4, a build of GLFW has the functions of only one window system.
    unsafe {
        if cfg!(target_os = "macos") {
            appkit(call!(glfwGetCocoaView(window => Pointer) -> Pointer)?)
        } else if call!(glfwGetPlatform() -> c_int) == Some(WAYLAND) || !has(glfw()?, "glfwGetX11Display") {
            wayland(
                call!(glfwGetWaylandDisplay() -> Pointer)?,
                call!(glfwGetWaylandWindow(window => Pointer) -> Pointer)?,
            )
        } else {
            x11(call!(glfwGetX11Display() -> Pointer)?, call!(glfwGetX11Window(window => Pointer) -> c_ulong)?)
        }
    }
}

/// `GLFWvidmode`.
#[repr(C)]
struct VideoMode {
    width: u32,
    height: u32,
    channel_bits: [u32; 3],
    refresh_rate: u32,
}

impl VideoMode {
    fn mode(&self) -> Mode {
        Mode::reported(self.width, self.height, self.refresh_rate)
    }
}

/// An array that GLFW owns, and returns with its length.
///
/// # Safety
/// `list` must return null or such an array, and the result must be used at once.
unsafe fn array<'a, T>(list: impl FnOnce(*mut c_int) -> Option<*mut T>) -> &'a [T] {
    let mut count = 0;
    let first = list(&raw mut count).and_then(NonNull::new);
    // SAFETY: the caller vouches for the array.
    first.map_or(&[], |first| unsafe { std::slice::from_raw_parts(first.as_ptr(), count as usize) })
}

/// A monitor, by its place in GLFW's list, since a pointer to it dies when it is unplugged.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Monitor(pub(super) usize);

impl Monitor {
    fn pointers() -> Vec<Pointer> {
        // SAFETY: the signature is GLFW's.
        unsafe { array(|count| call!(glfwGetMonitors(count => *mut c_int) -> *mut Pointer)) }.to_vec()
    }

    pub(super) fn all() -> Vec<Self> {
        (0..Self::pointers().len()).map(Self).collect()
    }

    fn pointer(self) -> Option<Pointer> {
        Self::pointers().get(self.0).copied()
    }

    pub(super) fn area(self) -> Option<[i32; 4]> {
        let (monitor, mode, mut left, mut top) = (self.pointer()?, self.current_mode()?, 0, 0);
        // SAFETY: the signature is GLFW's, and the monitor is connected.
        unsafe {
            call!(glfwGetMonitorPos(monitor => Pointer, &raw mut left => *mut i32, &raw mut top => *mut i32) -> ())
        };
        Some([left, top, left + mode.width as i32, top + mode.height as i32])
    }

    pub(super) fn current_mode(self) -> Option<Mode> {
        let monitor = self.pointer()?;
        // SAFETY: as above.
        unsafe { call!(glfwGetVideoMode(monitor => Pointer) -> *const VideoMode)?.as_ref() }.map(VideoMode::mode)
    }

    pub(super) fn listed_modes(self) -> Vec<Mode> {
        let Some(monitor) = self.pointer() else { return Vec::new() };
        // SAFETY: as above.
        let modes = unsafe {
            array(|count| call!(glfwGetVideoModes(monitor => Pointer, count => *mut c_int) -> *mut VideoMode))
        };
        modes.iter().map(VideoMode::mode).collect()
    }
}

/// A window that covers a monitor in the desktop's mode, until this is dropped.
pub(super) struct FullScreen {
    window: Hwnd,
    former_place: [i32; 4],
}

impl FullScreen {
    pub fn enter(window: Hwnd, monitor: Monitor) -> Option<Self> {
        let (mode, (x, y), mut width, mut height) = (monitor.current_mode()?, client_position(window)?, 0, 0);
        // SAFETY: the signature is GLFW's, and the application's window is alive.
        unsafe {
            call!(glfwGetWindowSize(window.pointer() => Pointer, &raw mut width => *mut i32, &raw mut height => *mut i32) -> ())
        };
        place(window, monitor.pointer()?, [0, 0, mode.width as i32, mode.height as i32]);
        Some(Self { window, former_place: [x, y, width, height] })
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        place(self.window, null_mut(), self.former_place);
    }
}

fn place(window: Hwnd, monitor: Pointer, [x, y, width, height]: [i32; 4]) {
    // SAFETY: the signature is GLFW's, the application's window is alive, and the monitor is null or connected.
    unsafe {
        call!(glfwSetWindowMonitor(
            window.pointer() => Pointer, monitor => Pointer, x => i32, y => i32, width => i32, height => i32,
            DONT_CARE => c_int
        ) -> ())
    };
}
