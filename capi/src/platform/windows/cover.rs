//! Full screen in DXGI. Unlike Direct3D 9, it lets the application have every message, and puts the window back.
//!
//! Moving a window runs the application's window procedure, which may call DXGI, so no lock is held meanwhile.

use parking_lot::Mutex;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::Monitor;
use super::frame::{self, Frame, Styles};
use crate::platform::{Hwnd, Mode};

const FRAME: Styles = [
    WS_OVERLAPPEDWINDOW | WS_POPUP,
    WS_EX_OVERLAPPEDWINDOW | WS_EX_DLGMODALFRAME | WS_EX_TOOLWINDOW | WS_EX_CONTEXTHELP,
];

/// A swap chain's hold on a monitor. Dropping it gives the monitor back.
pub(crate) struct Cover {
    window: Hwnd,
    covering: Mutex<Option<Covering>>,
}

#[derive(Clone, Copy)]
struct Covering {
    monitor: Monitor,
    frame: Frame,
    former_area: [i32; 4],
    /// Where we put the window.
    area: [i32; 4],
    /// The window that was in front at the last look. It is another if we were refused the focus.
    foreground: Hwnd,
    visibility: Visibility,
}

#[derive(Clone, Copy, PartialEq)]
enum Visibility {
    Visible,
    Hidden,
    /// Hidden by the application, and shown by us.
    Revealed,
}

impl Cover {
    pub fn new(window: Hwnd) -> Self {
        Self { window, covering: Mutex::default() }
    }

    /// Puts `monitor` in `mode` and covers it with the window.
    pub fn enter(&self, monitor: Monitor, mode: Mode) {
        let (window, before) = (self.window, *self.covering.lock());
        let area = frame::area(window);
        // Where the application has moved the window meanwhile, Windows takes that for the place to go back to.
        let unmoved = before.filter(|before| before.area == area);
        let (frame, former_area) = unmoved.map_or((Frame::of(window, FRAME), area), |it| (it.frame, it.former_area));
        let first_visibility = if frame::is_visible(window) { Visibility::Visible } else { Visibility::Hidden };
        let visibility = before.map_or(first_visibility, |before| before.visibility);

        before.filter(|before| before.monitor != monitor).inspect(|before| before.monitor.restore_mode());
        monitor.set_mode(mode);
        frame.remove();
        frame::place(window, monitor.area());
        if frame::is_visible(window) && !frame::is_minimised(window) {
            // SAFETY: a bad handle makes the call fail.
            unsafe { SetForegroundWindow(window.pointer()) };
        }
        let (area, foreground) = (frame::area(window), frame::foreground());
        *self.covering.lock() = Some(Covering { monitor, frame, former_area, area, foreground, visibility });
    }

    pub fn leave(&self) {
        let Some(left) = self.covering.lock().take() else { return };
        left.monitor.restore_mode();
        left.frame.restore(Some(left.former_area));
        if left.visibility == Visibility::Revealed {
            frame::show(self.window, SW_HIDE);
        }
    }

    /// Call it before a frame. Windows shows frames even if the window is hidden; we need the window for that.
    pub fn reveal(&self) {
        let mut covering = self.covering.lock();
        let Some(hidden) = covering.as_mut().filter(|it| it.visibility == Visibility::Hidden) else { return };
        let is_shown = frame::is_visible(self.window);
        hidden.visibility = if is_shown { Visibility::Visible } else { Visibility::Revealed };
        drop(covering);
        if !is_shown {
            frame::show(self.window, SW_SHOW);
        }
    }

    /// Whether another window has come to the front since the last look.
    pub fn is_displaced(&self) -> bool {
        let mut covering = self.covering.lock();
        let Some(covering) = covering.as_mut() else { return false };
        let now = frame::foreground();
        // SAFETY: a bad handle gives null.
        let ours = Hwnd(unsafe { GetAncestor(self.window.pointer(), GA_ROOT) } as usize);
        // No window is in front for a moment at each switch.
        !now.is_null() && std::mem::replace(&mut covering.foreground, now) != now && now != ours && !ours.is_null()
    }
}

impl Drop for Cover {
    fn drop(&mut self) {
        self.leave();
    }
}
