//! A window's frame, which has to go in full screen because we present to the client area.

use windows_sys::Win32::Foundation::RECT;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use crate::platform::Hwnd;

/// Bits of a window's style and of its extended style.
pub(super) type Styles = [u32; 2];

const INDICES: [WINDOW_LONG_PTR_INDEX; 2] = [GWL_STYLE, GWL_EXSTYLE];

/// The frame that a window had.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    window: Hwnd,
    styles: Styles,
    /// The bits that make up a frame.
    mask: Styles,
}

impl Frame {
    pub fn of(window: Hwnd, mask: Styles) -> Self {
        Self { window, styles: styles(window), mask }
    }

    pub fn is_removed(&self) -> bool {
        styles(self.window)[0] & self.mask[0] == 0
    }

    /// It shows at the next [`place`].
    pub fn remove(&self) {
        let now = styles(self.window);
        set_styles(self.window, [0, 1].map(|index| now[index] & !self.mask[index]));
    }

    /// Gives the window its frame and its place in the order back, and `area` if there is one.
    pub fn restore(&self, area: Option<[i32; 4]>) {
        let now = styles(self.window);
        // An application that has given the window a frame since then keeps that one.
        if self.is_removed() {
            set_styles(self.window, [0, 1].map(|index| now[index] | self.styles[index] & self.mask[index]));
        }
        let order = if self.styles[1] & WS_EX_TOPMOST == 0 { HWND_NOTOPMOST } else { HWND_TOPMOST };
        set_position(self.window, order, area);
    }
}

/// Puts the window above all others, with this left, top, right and bottom.
pub(super) fn place(window: Hwnd, area: [i32; 4]) {
    set_position(window, HWND_TOPMOST, Some(area));
}

/// The window's left, top, right and bottom, with its frame.
pub(super) fn area(window: Hwnd) -> [i32; 4] {
    let mut area = RECT { left: 0, top: 0, right: 0, bottom: 0 };
    // SAFETY: `area` is writable, and a bad handle leaves it empty.
    unsafe { GetWindowRect(window.pointer(), &mut area) };
    [area.left, area.top, area.right, area.bottom]
}

pub(super) fn foreground() -> Hwnd {
    // SAFETY: the call has no condition.
    Hwnd(unsafe { GetForegroundWindow() } as usize)
}

pub(super) fn is_visible(window: Hwnd) -> bool {
    styles(window)[0] & WS_VISIBLE != 0
}

pub(super) fn is_minimised(window: Hwnd) -> bool {
    styles(window)[0] & WS_MINIMIZE != 0
}

pub(super) fn show(window: Hwnd, command: SHOW_WINDOW_CMD) {
    // SAFETY: a bad handle makes the call fail.
    unsafe { ShowWindow(window.pointer(), command) };
}

fn styles(window: Hwnd) -> Styles {
    // SAFETY: a bad handle gives 0.
    INDICES.map(|index| unsafe { GetWindowLongW(window.pointer(), index) } as u32)
}

fn set_styles(window: Hwnd, styles: Styles) {
    for (index, style) in INDICES.into_iter().zip(styles) {
        // SAFETY: a bad handle makes the call fail.
        unsafe { SetWindowLongW(window.pointer(), index, style as i32) };
    }
}

fn set_position(window: Hwnd, order: windows_sys::Win32::Foundation::HWND, area: Option<[i32; 4]>) {
    let [left, top, right, bottom] = area.unwrap_or_default();
    let flags = SWP_FRAMECHANGED | SWP_NOACTIVATE | if area.is_some() { 0 } else { SWP_NOMOVE | SWP_NOSIZE };
    // SAFETY: a bad handle makes the call fail.
    unsafe { SetWindowPos(window.pointer(), order, left, top, right - left, bottom - top, flags) };
}
