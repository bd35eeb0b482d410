//! The screen that the page is on, and full screen on it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use wasm_bindgen::prelude::*;

use super::pair;
use crate::platform::{Focus, Hwnd, Mode, ScreenRules};

/// A page has no modes and scales its frames, so it offers the sizes that games look for.
const SIZES: [(u32, u32); 9] = [
    (640, 480),
    (800, 600),
    (1024, 768),
    (1280, 720),
    (1280, 1024),
    (1366, 768),
    (1600, 900),
    (1600, 1200),
    (1920, 1080),
];
/// A page is not told its rate.
const UNKNOWN_RATE: u32 = 0;

#[wasm_bindgen(raw_module = "./d3d-wgpu-canvas.js")]
extern "C" {
    #[wasm_bindgen(js_name = screenSize)]
    fn screen_size() -> Vec<u32>;
    #[wasm_bindgen(js_name = setFullScreen)]
    fn set_full_screen(on: bool);
}

/// The one monitor that a page knows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Monitor;

impl Monitor {
    pub fn all() -> Vec<Self> {
        vec![Self]
    }

    /// The `HMONITOR`.
    pub fn handle(&self) -> usize {
        1
    }

    /// The name that Windows would give it.
    pub fn name(&self) -> String {
        r"\\.\DISPLAY1".into()
    }

    /// Its left, top, right and bottom on the desktop.
    pub fn area(&self) -> [i32; 4] {
        let (width, height) = pair(&screen_size());
        [0, 0, width as i32, height as i32]
    }

    pub fn current_mode(&self) -> Option<Mode> {
        let (width, height) = pair(&screen_size());
        Some(Mode::reported(width, height, UNKNOWN_RATE))
    }

    pub(in crate::platform) fn listed_modes(&self) -> Vec<Mode> {
        SIZES.map(|(width, height)| Mode::reported(width, height, UNKNOWN_RATE)).into()
    }
}

/// One device's hold on the screen. The user can leave full screen at any time, and the device is not lost by that.
pub(crate) struct Screen {
    moves_windows: bool,
    is_held: AtomicBool,
}

impl Screen {
    pub fn new(rules: ScreenRules) -> Self {
        Self { moves_windows: rules.moves_windows, is_held: AtomicBool::new(false) }
    }

    pub fn enter(&self, _: Hwnd, _: Monitor, _: Mode) {
        if self.moves_windows {
            self.is_held.store(true, Relaxed);
            set_full_screen(true);
        }
    }

    pub fn leave(&self) {
        if self.is_held.swap(false, Relaxed) {
            set_full_screen(false);
        }
    }

    pub fn take_focus(&self) -> Focus {
        Focus { was_lost: false, is_held: true, mode_was_changed: false }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.leave();
    }
}
