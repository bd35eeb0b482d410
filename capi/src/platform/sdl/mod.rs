//! SDL 2 and SDL 3, where an `HWND` is an `SDL_Window *`.

mod cursor;
mod library;
mod monitor;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{NonNull, null_mut};

pub(crate) use cursor::Cursor;
use library::{call, is_version_3};
pub(super) use monitor::{FullScreen, Monitor};

use super::toolkit::{appkit, wayland, x11};
use super::{Hwnd, RawWindow};

type Pointer = *mut c_void;

/// A number that differs between windows which had the same address in turn. `None` if `hwnd` is no window.
pub(super) fn identity(hwnd: Hwnd) -> Option<usize> {
    let window = NonNull::new(hwnd.pointer())?;
    // SAFETY: the signature is that of both versions, which check the pointer.
    let id = unsafe { call!(SDL_GetWindowID(window.as_ptr() => Pointer) -> u32) }?;
    (id != 0).then_some(id as usize)
}

/// Asks by identifier, since the memory of a window that has been destroyed is gone.
pub(super) fn still_exists(hwnd: Hwnd, identity: usize) -> bool {
    // SAFETY: the signature is that of both versions.
    let window = unsafe { call!(SDL_GetWindowFromID(identity as u32 => u32) -> Pointer) };
    window == Some(hwnd.pointer())
}

pub(super) fn client_size(hwnd: Hwnd) -> (u32, u32) {
    const MINIMIZED: u32 = 0x40;
    let (window, mut width, mut height) = (hwnd.pointer(), 0, 0);
    let (to_width, to_height) = (&raw mut width, &raw mut height);
    // SAFETY: the signatures are those of both versions, but for results of which we read none or the low half.
    unsafe {
        if call!(SDL_GetWindowFlags(window => Pointer) -> u32).is_some_and(|flags| flags & MINIMIZED == 0) {
            call!(SDL_GetWindowSizeInPixels(window => Pointer, to_width => *mut u32, to_height => *mut u32) -> ())
                .or_else(
                    || call!(SDL_GetWindowSize(window => Pointer, to_width => *mut u32, to_height => *mut u32) -> ()),
                );
        }
    }
    (width, height)
}

pub(super) fn client_position(hwnd: Hwnd) -> Option<(i32, i32)> {
    let (mut x, mut y) = (0, 0);
    // SAFETY: the signature is that of both versions, but for a result that we do not read.
    unsafe {
        call!(SDL_GetWindowPosition(hwnd.pointer() => Pointer, &raw mut x => *mut i32, &raw mut y => *mut i32) -> ())
    }?;
    Some((x, y))
}

pub(super) fn resize(hwnd: Hwnd, width: i32, height: i32) {
    // SAFETY: the signature is that of both versions, but for a result that we do not read.
    unsafe { call!(SDL_SetWindowSize(hwnd.pointer() => Pointer, width => i32, height => i32) -> ()) };
}

pub(super) fn raw_window(hwnd: Hwnd) -> Option<RawWindow> {
    let window = hwnd.pointer();
    if cfg!(target_os = "macos") {
        // SAFETY: the signature is that of both versions. The view is an `NSView`, which goes with its window.
        appkit(unsafe { call!(SDL_Metal_CreateView(window => Pointer) -> Pointer) }?)
    } else if is_version_3() {
        from_properties(window)
    } else {
        from_manager_info(window)
    }
}

fn from_manager_info(window: Pointer) -> Option<RawWindow> {
    /// `SDL_SysWMinfo`.
    #[repr(C)]
    struct Info {
        version: [u8; 3],
        system: c_int,
        handles: [Pointer; 16],
    }
    const X11: c_int = 2;
    const WAYLAND: c_int = 6;
    let mut info = Info { version: [2, 0, 6], system: 0, handles: [null_mut(); 16] };
    // SAFETY: the signature and the structure are SDL 2's.
    unsafe { call!(SDL_GetWindowWMInfo(window => Pointer, &raw mut info => *mut Info) -> c_int) };
    match info.system {
        X11 => x11(info.handles[0], info.handles[1] as _),
        WAYLAND => wayland(info.handles[0], info.handles[1]),
        _ => None,
    }
}

fn from_properties(window: Pointer) -> Option<RawWindow> {
    // SAFETY: the signatures are SDL 3's.
    unsafe {
        let set = call!(SDL_GetWindowProperties(window => Pointer) -> u32)?;
        let pointer = |name: &CStr| call!(SDL_GetPointerProperty(set => u32, name.as_ptr() => *const c_char, null_mut() => Pointer) -> Pointer);
        let name = c"SDL.window.x11.window".as_ptr();
        let x11_window = call!(SDL_GetNumberProperty(set => u32, name => *const c_char, 0 => i64) -> i64)?;
        x11(pointer(c"SDL.window.x11.display")?, x11_window as _)
            .or_else(|| wayland(pointer(c"SDL.window.wayland.display")?, pointer(c"SDL.window.wayland.surface")?))
    }
}
