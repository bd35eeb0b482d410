//! Watching a window's messages for DXGI. As on Windows, hooks on its thread do that, and its procedure stays.

use std::ptr::null_mut;

use parking_lot::Mutex;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::VK_RETURN;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use crate::platform::{Hwnd, WindowEvent};

type Answer = fn(Hwnd, WindowEvent);

/// One thread's hooks, which all its windows share so that each event is answered once.
struct Hooks {
    thread: u32,
    handles: [usize; 2],
    /// A window is here once for each watch.
    windows: Vec<Hwnd>,
    answer: Answer,
}

static HOOKS: Mutex<Vec<Hooks>> = Mutex::new(Vec::new());

/// While it lives, a function hears of a window's events, on the window's thread.
pub(crate) struct Watch {
    window: Hwnd,
    thread: u32,
}

impl Watch {
    /// `answer` must be the same for all windows. `None` for a window of another process.
    pub fn new(window: Hwnd, answer: Answer) -> Option<Self> {
        let mut process = 0;
        // SAFETY: `process` is writable, and a bad handle leaves it 0.
        let thread = unsafe { GetWindowThreadProcessId(window.pointer(), &mut process) };
        if process != std::process::id() {
            return None;
        }
        let mut all = HOOKS.lock();
        if let Some(hooks) = all.iter_mut().find(|hooks| hooks.thread == thread) {
            hooks.windows.push(window);
        } else {
            let kinds: [(_, HOOKPROC); 2] = [(WH_GETMESSAGE, Some(posted)), (WH_CALLWNDPROCRET, Some(sent))];
            // SAFETY: the thread is of this process, so the hooks need no module.
            let handles =
                kinds.map(|(kind, hook)| unsafe { SetWindowsHookExW(kind, hook, null_mut(), thread) } as usize);
            all.push(Hooks { thread, handles, windows: vec![window], answer });
        }
        Some(Self { window, thread })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let mut all = HOOKS.lock();
        let Some(hooks) = all.iter_mut().find(|hooks| hooks.thread == self.thread) else { return };
        if let Some(index) = hooks.windows.iter().position(|window| *window == self.window) {
            hooks.windows.swap_remove(index);
        }
        for handle in all.extract_if(.., |hooks| hooks.windows.is_empty()).flat_map(|hooks| hooks.handles) {
            // SAFETY: the hook is ours, or gone with its thread, which makes the call fail.
            unsafe { UnhookWindowsHookEx(handle as HHOOK) };
        }
    }
}

/// Reports an event for the watched window that shares its top-level window with `target`.
fn report(target: HWND, event: WindowEvent) {
    // SAFETY: a bad handle gives null, and the other call has no condition.
    let (root, thread) = (|window| unsafe { GetAncestor(window, GA_ROOT) }, unsafe { GetCurrentThreadId() });
    let found = HOOKS.lock().iter().find(|hooks| hooks.thread == thread).and_then(|hooks| {
        let window = hooks.windows.iter().find(|window| root(window.pointer()) == root(target))?;
        Some((*window, hooks.answer))
    });
    found.inspect(|(window, answer)| answer(*window, event));
}

unsafe extern "system" fn posted(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    const ALT_IS_DOWN: LPARAM = 1 << 29;
    const IS_REPEAT: LPARAM = 1 << 30;
    if code == HC_ACTION as i32 && removal & PM_REMOVE as WPARAM != 0 {
        // SAFETY: this hook's argument is a `MSG`.
        let MSG { hwnd, message, wParam: key, lParam: state, .. } = unsafe { *(message as *const MSG) };
        if message == WM_SYSKEYDOWN && key == VK_RETURN.into() && state & (ALT_IS_DOWN | IS_REPEAT) == ALT_IS_DOWN {
            report(hwnd, WindowEvent::AltEnter);
        }
    }
    // SAFETY: the call is passed on as it came.
    unsafe { CallNextHookEx(null_mut(), code, removal, message) }
}

unsafe extern "system" fn sent(code: i32, sender: WPARAM, message: LPARAM) -> LRESULT {
    if code == HC_ACTION as i32 {
        // SAFETY: this hook's argument is a `CWPRETSTRUCT`.
        let CWPRETSTRUCT { hwnd, message, wParam: is_active, .. } = unsafe { *(message as *const CWPRETSTRUCT) };
        // SAFETY: the call has no condition. The message can be older than the window's return to the front.
        if message == WM_ACTIVATEAPP && is_active == 0 && unsafe { GetForegroundWindow() } != hwnd {
            report(hwnd, WindowEvent::Deactivated);
        }
    }
    // SAFETY: the call is passed on as it came.
    unsafe { CallNextHookEx(null_mut(), code, sender, message) }
}
