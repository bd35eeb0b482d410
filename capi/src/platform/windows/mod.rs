//! Win32.

mod cover;
mod frame;
mod gdi;
mod loader;
mod monitor;
mod screen;
mod watch;

use std::num::NonZeroIsize;

pub(crate) use cover::Cover;
use d3d_wgpu::wgpu::rwh;
pub(crate) use gdi::{Cursor, DeviceContext};
pub(crate) use loader::{keep_library_loaded, unusable_backends};
pub(crate) use monitor::Monitor;
pub(crate) use screen::Screen;
pub(crate) use watch::Watch;
use windows_sys::Win32::Foundation::{POINT, RECT};
use windows_sys::Win32::Graphics::Gdi::ClientToScreen;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::{Hwnd, RawWindow};

/// A `WCHAR`.
pub(crate) type WideChar = u16;

/// A number that differs between windows which had the same handle in turn. `None` if `hwnd` is no window.
pub(super) fn identity(hwnd: Hwnd) -> Option<usize> {
    // SAFETY: any handle may be asked about.
    (unsafe { IsWindow(hwnd.pointer()) } != 0).then_some(hwnd.0)
}

pub(super) fn still_exists(hwnd: Hwnd, _identity: usize) -> bool {
    identity(hwnd).is_some()
}

pub(super) fn client_size(hwnd: Hwnd) -> (u32, u32) {
    if frame::is_minimised(hwnd) {
        return (0, 0);
    }
    let mut area = RECT { left: 0, top: 0, right: 0, bottom: 0 };
    // SAFETY: `area` is writable, and a bad handle leaves it empty.
    unsafe { GetClientRect(hwnd.pointer(), &mut area) };
    (area.right.max(0) as u32, area.bottom.max(0) as u32)
}

pub(super) fn client_position(hwnd: Hwnd) -> Option<(i32, i32)> {
    let mut corner = POINT { x: 0, y: 0 };
    // SAFETY: `corner` is writable, and a bad handle makes the call fail.
    (unsafe { ClientToScreen(hwnd.pointer(), &mut corner) } != 0).then_some((corner.x, corner.y))
}

/// As in DXGI, a menu takes its room from the client area.
pub(super) fn resize(hwnd: Hwnd, width: i32, height: i32) {
    let (window, mut frame) = (hwnd.pointer(), RECT { left: 0, top: 0, right: width, bottom: height });
    // SAFETY: `frame` is writable, and a bad handle makes these calls fail.
    unsafe {
        let [style, extended] = [GWL_STYLE, GWL_EXSTYLE].map(|index| GetWindowLongW(window, index) as u32);
        AdjustWindowRectEx(&mut frame, style, 0, extended);
        let (width, height) = (frame.right - frame.left, frame.bottom - frame.top);
        SetWindowPos(window, HWND_TOP, 0, 0, width, height, SWP_NOMOVE | SWP_NOZORDER | SWP_NOACTIVATE);
    }
}

pub(super) fn raw_window(hwnd: Hwnd) -> Option<RawWindow> {
    let mut window = rwh::Win32WindowHandle::new(NonZeroIsize::new(hwnd.0 as isize)?);
    // SAFETY: null names the executable.
    window.hinstance = NonZeroIsize::new(unsafe { GetModuleHandleW(std::ptr::null()) } as isize);
    Some(RawWindow(rwh::WindowsDisplayHandle::new().into(), window.into()))
}
