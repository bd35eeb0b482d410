//! DXGI's full screen outside Windows. The desktop keeps its mode, so the window manager can put other windows in
//! front, and the keys are the application's.

use parking_lot::Mutex;

use super::{Hwnd, Mode, Monitor, Screen, ScreenRules, WindowEvent};

/// A swap chain's hold on a monitor.
pub(crate) struct Cover {
    window: Hwnd,
    screen: Screen,
    former_size: Mutex<Option<(u32, u32)>>,
}

impl Cover {
    pub fn new(window: Hwnd) -> Self {
        let screen = Screen::new(ScreenRules { moves_windows: true, ..ScreenRules::default() });
        Self { window, screen, former_size: Mutex::default() }
    }

    pub fn enter(&self, monitor: Monitor, mode: Mode) {
        self.former_size.lock().get_or_insert_with(|| self.window.client_size());
        self.screen.enter(self.window, monitor, mode);
    }

    pub fn leave(&self) {
        self.screen.leave();
        let former_size = self.former_size.lock().take();
        former_size.inspect(|(width, height)| self.window.resize(*width, *height));
    }

    pub fn reveal(&self) {}

    pub fn is_displaced(&self) -> bool {
        false
    }
}

/// There are no messages to watch, so there is no such value.
pub(crate) enum Watch {}

impl Watch {
    pub fn new(_window: Hwnd, _answer: fn(Hwnd, WindowEvent)) -> Option<Self> {
        None
    }
}
