//! Full screen: the display mode, the window that covers the monitor, and the focus.
//!
//! Moving a window runs the application's window procedure, which may call Direct3D, so no lock is held meanwhile.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::Monitor;
use crate::platform::{Focus, Hwnd, Mode};

/// One device's hold on a monitor. Dropping it gives the monitor back.
pub(crate) struct Screen(Arc<Shared>);

struct Shared {
    focus_window: Hwnd,
    moves_windows: bool,
    full_screen: Mutex<Option<FullScreen>>,
    /// The styles that the window had before it lost its frame.
    styles: Mutex<Option<[u32; 2]>>,
    changed_mode: AtomicBool,
    /// Set while we move windows: games answer `WM_SIZE` with `Reset`, so Direct3D keeps those messages from them.
    hides_messages: AtomicBool,
    focus_was_lost: AtomicBool,
    focus_is_away: AtomicBool,
}

#[derive(Clone, Copy)]
struct FullScreen {
    window: Hwnd,
    monitor: Monitor,
    mode: Mode,
}

const FRAME: [(WINDOW_LONG_PTR_INDEX, u32); 2] =
    [(GWL_STYLE, WS_OVERLAPPEDWINDOW), (GWL_EXSTYLE, WS_EX_OVERLAPPEDWINDOW)];

impl Screen {
    /// Focus is followed through `focus_window`, unless that is null.
    pub fn new(focus_window: Hwnd, moves_windows: bool) -> Self {
        Self(Arc::new(Shared {
            focus_window,
            moves_windows,
            full_screen: Mutex::default(),
            styles: Mutex::default(),
            changed_mode: false.into(),
            hides_messages: false.into(),
            focus_was_lost: false.into(),
            focus_is_away: false.into(),
        }))
    }

    /// Puts `monitor` in `mode` and covers it with `window`.
    pub fn enter(&self, window: Hwnd, monitor: Monitor, mode: Mode) {
        let shared = &self.0;
        let entered = FullScreen { window, monitor, mode };
        let before = shared.full_screen.lock().replace(entered);
        match before {
            Some(before) if before.window != window => shared.quietly(|| shared.restore_frame(before.window)),
            Some(_) => {}
            None => {
                hook(shared);
                if !shared.focus_window.is_null() {
                    // SAFETY: a bad handle makes the call fail. It activates the window, as Direct3D does.
                    unsafe {
                        SetWindowPos(shared.focus_window.pointer(), HWND_TOP, 0, 0, 0, 0, SWP_NOMOVE | SWP_NOSIZE)
                    };
                }
            }
        }
        shared.quietly(|| shared.cover(entered));
    }

    /// Restores the display mode and the window's frame. Its place and size are the application's to restore.
    pub fn leave(&self) {
        let shared = &self.0;
        let Some(left) = shared.full_screen.lock().take() else { return };
        shared.quietly(|| shared.uncover(left));
        unhook(shared);
        shared.focus_is_away.store(false, Relaxed);
    }

    pub fn take_focus(&self) -> Focus {
        Focus { was_lost: self.0.focus_was_lost.swap(false, Relaxed), is_held: !self.0.focus_is_away.load(Relaxed) }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.leave();
    }
}

impl Shared {
    fn quietly(&self, change: impl FnOnce()) {
        let before = self.hides_messages.swap(true, Relaxed);
        change();
        self.hides_messages.store(before, Relaxed);
    }

    fn cover(&self, FullScreen { window, monitor, mode }: FullScreen) {
        self.changed_mode.fetch_or(monitor.set_mode(mode), Relaxed);
        if !self.moves_windows {
            return;
        }
        let window = window.pointer();
        let [left, top, right, bottom] = monitor.area();
        // SAFETY: a bad handle makes these calls fail.
        unsafe {
            // Direct3D bypasses the frame; we present to the client area, so the frame has to go.
            let styles = FRAME.map(|(index, _)| GetWindowLongW(window, index) as u32);
            self.styles.lock().get_or_insert(styles);
            for ((index, frame), style) in FRAME.into_iter().zip(styles) {
                SetWindowLongW(window, index, (style & !frame) as i32);
            }
            let flags = SWP_FRAMECHANGED | SWP_SHOWWINDOW | SWP_NOACTIVATE;
            SetWindowPos(window, HWND_TOPMOST, left, top, right - left, bottom - top, flags);
        }
    }

    fn uncover(&self, full_screen: FullScreen) {
        if self.changed_mode.swap(false, Relaxed) {
            full_screen.monitor.restore_mode();
        }
        self.restore_frame(full_screen.window);
    }

    fn restore_frame(&self, window: Hwnd) {
        let Some(styles) = self.styles.lock().take() else { return };
        let window = window.pointer();
        // SAFETY: a bad handle makes these calls fail.
        unsafe {
            for ((index, frame), before) in FRAME.into_iter().zip(styles) {
                // An application that has given the window a frame since then keeps that one.
                let now = GetWindowLongW(window, index) as u32;
                if now & frame == 0 {
                    SetWindowLongW(window, index, (now | before & frame) as i32);
                }
            }
            let order = if styles[1] & WS_EX_TOPMOST == 0 { HWND_NOTOPMOST } else { HWND_TOPMOST };
            SetWindowPos(window, order, 0, 0, 0, 0, SWP_FRAMECHANGED | SWP_NOMOVE | SWP_NOSIZE | SWP_NOACTIVATE);
        }
    }

    fn activate(&self, active: bool) {
        let Some(full_screen) = *self.full_screen.lock() else { return };
        if self.focus_is_away.swap(!active, Relaxed) != active {
            return;
        }
        if active {
            return self.quietly(|| self.cover(full_screen));
        }
        self.focus_was_lost.store(true, Relaxed);
        self.quietly(|| self.uncover(full_screen));
        let window = full_screen.window.pointer();
        // SAFETY: a bad handle makes these calls fail.
        unsafe {
            if self.moves_windows && IsWindowVisible(window) != 0 {
                ShowWindow(window, SW_MINIMIZE);
            }
        }
    }
}

/// A window whose procedure is ours.
#[derive(Clone)]
struct Hook {
    window: Hwnd,
    previous: WNDPROC,
    /// `None` once the device has left, if another procedure has been put in front of ours and still calls it.
    screen: Option<Arc<Shared>>,
}

static HOOKS: Mutex<Vec<Hook>> = Mutex::new(Vec::new());

/// Returns the window's procedure, after replacing it if `new` is given, in the window's own character set.
fn exchange_procedure(window: Hwnd, new: WNDPROC) -> WNDPROC {
    let window = window.pointer();
    // SAFETY: the slot holds a procedure or a handle that `CallWindowProc` takes for one.
    unsafe {
        let old = match (new.map(|new| new as usize), IsWindowUnicode(window) != 0) {
            (Some(new), true) => SetWindowLongPtrW(window, GWLP_WNDPROC, new as _),
            (Some(new), false) => SetWindowLongPtrA(window, GWLP_WNDPROC, new as _),
            (None, true) => GetWindowLongPtrW(window, GWLP_WNDPROC),
            (None, false) => GetWindowLongPtrA(window, GWLP_WNDPROC),
        };
        std::mem::transmute::<usize, WNDPROC>(old as usize)
    }
}

fn hook(screen: &Arc<Shared>) {
    let window = screen.focus_window;
    let mut hooks = HOOKS.lock();
    if let Some(hook) = hooks.iter_mut().find(|hook| hook.window == window) {
        hook.screen = Some(screen.clone());
    } else if let previous @ Some(_) = exchange_procedure(window, Some(procedure)) {
        hooks.push(Hook { window, previous, screen: Some(screen.clone()) });
    }
}

fn unhook(screen: &Arc<Shared>) {
    let mut hooks = HOOKS.lock();
    let is_ours = |hook: &Hook| hook.screen.as_ref().is_some_and(|other| Arc::ptr_eq(other, screen));
    let Some(index) = hooks.iter().position(is_ours) else { return };
    let hook = &mut hooks[index];
    hook.screen = None;
    if exchange_procedure(hook.window, None).is_none_or(|now| now as *const () == procedure as *const ()) {
        exchange_procedure(hook.window, hook.previous);
        hooks.swap_remove(index);
    }
}

unsafe extern "system" fn procedure(window: HWND, message: u32, first: WPARAM, second: LPARAM) -> LRESULT {
    let hook = HOOKS.lock().iter().find(|hook| hook.window.pointer() == window).cloned();
    let (mut next, screen) = hook.map_or((None, None), |hook| (hook.previous, hook.screen));
    match (screen, message) {
        (_, WM_NCDESTROY) => HOOKS.lock().retain(|hook| hook.window.pointer() != window),
        (Some(screen), WM_ACTIVATEAPP) if !screen.hides_messages.load(Relaxed) => screen.activate(first != 0),
        (_, WM_ACTIVATEAPP | WM_DISPLAYCHANGE) => {}
        (Some(screen), _) if screen.hides_messages.load(Relaxed) => next = None,
        _ => {}
    }
    // SAFETY: the message is passed on as it came.
    unsafe {
        match (next, IsWindowUnicode(window) != 0) {
            (Some(_), true) => CallWindowProcW(next, window, message, first, second),
            (Some(_), false) => CallWindowProcA(next, window, message, first, second),
            (None, true) => DefWindowProcW(window, message, first, second),
            (None, false) => DefWindowProcA(window, message, first, second),
        }
    }
}
