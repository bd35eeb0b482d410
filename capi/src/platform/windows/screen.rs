//! Full screen in Direct3D 8 and 9: the display mode, the window that covers the monitor, and the focus.
//!
//! Moving a window runs the application's window procedure, which may call Direct3D, so no lock is held meanwhile.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use parking_lot::Mutex;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::Monitor;
use super::frame::{self, Frame, Styles};
use crate::platform::{Focus, Hwnd, Mode, ScreenRules};

const FRAME: Styles = [WS_OVERLAPPEDWINDOW, WS_EX_OVERLAPPEDWINDOW];

/// The message that we post to put a window back over its monitor.
// SAFETY: the name ends in zero.
static COVER_AGAIN: LazyLock<u32> =
    LazyLock::new(|| unsafe { RegisterWindowMessageA(c"d3d-wgpu cover".as_ptr().cast()) });

/// One device's hold on a monitor. Dropping it gives the monitor back.
pub(crate) struct Screen(Arc<Shared>);

#[derive(Default)]
struct Shared {
    rules: ScreenRules,
    full_screen: Mutex<Option<FullScreen>>,
    frame: Mutex<Option<Frame>>,
    /// The mode that the monitor took, which need not be the one that was asked for.
    settled_mode: Mutex<Option<Mode>>,
    /// Set while we move windows: games answer `WM_SIZE` with `Reset`, so Direct3D keeps those messages from them.
    hides_messages: AtomicBool,
    focus_was_lost: AtomicBool,
    focus_is_away: AtomicBool,
    mode_was_changed: AtomicBool,
    /// Whether the next move of the window is undone. As on Windows, only the first after each mode is.
    undoes_move: AtomicBool,
}

#[derive(Clone, Copy)]
struct FullScreen {
    window: Hwnd,
    monitor: Monitor,
    mode: Mode,
}

impl Screen {
    pub fn new(rules: ScreenRules) -> Self {
        Self(Arc::new(Shared { rules, ..Shared::default() }))
    }

    /// Puts `monitor` in `mode`, covers it with `window`, and takes the focus.
    pub fn enter(&self, window: Hwnd, monitor: Monitor, mode: Mode) {
        let shared = &self.0;
        let entered = FullScreen { window, monitor, mode };
        let before = shared.full_screen.lock().replace(entered);
        let was_away = shared.focus_is_away.swap(false, Relaxed);
        match before {
            Some(before) if before.window != window => shared.quietly(|| shared.restore_frame()),
            Some(_) => {}
            None => hook(shared),
        }
        let focus_window = shared.rules.focus_window;
        if (before.is_none() || was_away) && frame::foreground() != focus_window {
            // SAFETY: a bad handle makes the call fail. It activates the window, as Direct3D does.
            unsafe { SetWindowPos(focus_window.pointer(), HWND_TOP, 0, 0, 0, 0, SWP_NOMOVE | SWP_NOSIZE) };
        }
        shared.quietly(|| {
            shared.set_mode(entered);
            shared.cover(window, monitor.area());
        });
    }

    /// Restores the display mode and the window's frame. Its place and size are the application's to restore.
    pub fn leave(&self) {
        let shared = &self.0;
        let Some(left) = shared.full_screen.lock().take() else { return };
        shared.mode_was_changed.store(false, Relaxed);
        // Without the focus, the mode may be another game's.
        if !shared.focus_is_away.swap(false, Relaxed) {
            shared.quietly(|| shared.give_up_mode(left.monitor));
        }
        shared.quietly(|| shared.restore_frame());
        unhook(shared);
    }

    pub fn take_focus(&self) -> Focus {
        Focus {
            was_lost: self.0.focus_was_lost.swap(false, Relaxed),
            is_held: !self.0.focus_is_away.load(Relaxed),
            mode_was_changed: self.0.mode_was_changed.load(Relaxed),
        }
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

    fn set_mode(&self, FullScreen { monitor, mode, .. }: FullScreen) {
        monitor.set_mode(mode);
        *self.settled_mode.lock() = monitor.current_mode();
        self.mode_was_changed.store(false, Relaxed);
        self.undoes_move.store(true, Relaxed);
    }

    /// Notices a mode that somebody else has set.
    fn check_mode(&self) {
        let (full_screen, settled) = (*self.full_screen.lock(), *self.settled_mode.lock());
        if settled.is_some() && full_screen.is_some_and(|it| it.monitor.current_mode() != settled) {
            self.mode_was_changed.store(true, Relaxed);
        }
    }

    fn cover(&self, window: Hwnd, area: [i32; 4]) {
        if !self.rules.moves_windows {
            return;
        }
        if frame::is_minimised(window) {
            frame::show(window, SW_SHOWNOACTIVATE);
        }
        let former = *self.frame.lock();
        // A reset that changes nothing sends no message, since the window's thread may be waiting for it.
        if !former.is_some_and(|frame| frame.is_removed() && frame::area(window) == area) {
            let frame = *self.frame.lock().get_or_insert_with(|| Frame::of(window, FRAME));
            frame.remove();
            frame::place(window, area);
        }
        if !frame::is_visible(window) {
            frame::show(window, SW_SHOW);
        }
    }

    /// The window that has left its monitor, if that is to be undone. Fallout 3 moves its own off the screen.
    fn strayed(&self) -> Option<FullScreen> {
        let full_screen = (*self.full_screen.lock())?;
        let (window, frame) = (full_screen.window, (*self.frame.lock())?);
        let has_mode = self.settled_mode.lock().is_some() && !self.mode_was_changed.load(Relaxed);
        let covers = frame.is_removed() && frame::area(window) == full_screen.monitor.area();
        (self.undoes_move.load(Relaxed) && has_mode && !covers && !frame::is_minimised(window)).then_some(full_screen)
    }

    fn undo_move(&self) {
        if let Some(FullScreen { window, monitor, .. }) = self.strayed() {
            self.undoes_move.store(false, Relaxed);
            self.quietly(|| self.cover(window, monitor.area()));
        }
    }

    fn give_up_mode(&self, monitor: Monitor) {
        *self.settled_mode.lock() = None;
        monitor.restore_mode();
    }

    fn restore_frame(&self) {
        let frame = self.frame.lock().take();
        frame.inspect(|frame| frame.restore(None));
    }

    fn activate(&self, active: bool) {
        let Some(full_screen) = *self.full_screen.lock() else { return };
        if self.focus_is_away.load(Relaxed) == active {
            self.quietly(|| if active { self.come_back(full_screen) } else { self.step_aside(full_screen) });
            self.focus_was_lost.fetch_or(!active, Relaxed);
            self.focus_is_away.store(!active, Relaxed);
        }
    }

    fn step_aside(&self, full_screen: FullScreen) {
        self.give_up_mode(full_screen.monitor);
        if self.rules.moves_windows && frame::is_visible(full_screen.window) {
            frame::show(full_screen.window, SW_MINIMIZE);
            // Only now, or the game would hear of a smaller client area.
            self.restore_frame();
        }
    }

    fn come_back(&self, full_screen @ FullScreen { window, monitor, mode }: FullScreen) {
        if self.rules.mode_returns_with_focus {
            self.set_mode(full_screen);
            return self.cover(window, monitor.area());
        }
        let [left, top, ..] = monitor.area();
        self.cover(
            window,
            [left, top, left.saturating_add_unsigned(mode.width), top.saturating_add_unsigned(mode.height)],
        );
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
    let window = screen.rules.focus_window;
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
        (Some(screen), WM_DISPLAYCHANGE) if !screen.hides_messages.load(Relaxed) => screen.check_mode(),
        (_, WM_ACTIVATEAPP | WM_DISPLAYCHANGE) => {}
        (Some(screen), _) if screen.hides_messages.load(Relaxed) => next = None,
        // Posted, so that a program which makes its window ready for a windowed reset has done that by then.
        (Some(screen), WM_WINDOWPOSCHANGED) if screen.strayed().is_some() => {
            // SAFETY: a bad handle makes the call fail.
            unsafe { PostMessageW(window, *COVER_AGAIN, 0, 0) };
        }
        (Some(screen), _) if message == *COVER_AGAIN => {
            screen.undo_move();
            next = None;
        }
        // Direct3D restores the window itself, since games swallow this message while they are in full screen.
        (Some(_), WM_SYSCOMMAND) if first == SC_RESTORE as WPARAM => {
            // SAFETY: the message is passed on as it came.
            unsafe { DefWindowProcW(window, message, first, second) };
        }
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
