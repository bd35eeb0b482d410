//! What Direct3D 8 and 9 ask of the window system: the monitor's modes, and a device's windows, focus and cursor.

use d3d_wgpu::d3d9::{CreateFlags, Device, Direct3D, DisplayMode, Format, PresentParameters};
use parking_lot::Mutex;

use crate::platform::{Cursor, Focus, Hwnd, Mode, Monitor, Screen, ScreenRules, Windows, set_up_fpu};

/// The monitor that every adapter is on: the primary.
#[derive(Clone)]
pub(crate) struct Display {
    monitor: Option<Monitor>,
    /// Read once, since listing them is slow.
    modes: Vec<DisplayMode>,
}

fn display_mode(Mode { width, height, refresh_rate }: Mode) -> DisplayMode {
    DisplayMode { width, height, refresh_rate, format: Format::X8R8G8B8 }
}

impl Display {
    pub fn new(direct3d: &Direct3D) -> Self {
        let monitor = Monitor::all().first().copied();
        let display = Self { monitor, modes: monitor.iter().flat_map(Monitor::modes).map(display_mode).collect() };
        display.refresh(direct3d);
        display
    }

    /// Tells `direct3d` the present mode, which anybody may have changed.
    pub fn refresh(&self, direct3d: &Direct3D) {
        if let Some(current) = self.monitor.and_then(|monitor| monitor.current_mode()) {
            direct3d.set_display_modes(display_mode(current), &self.modes);
        }
    }

    /// The `HMONITOR`.
    pub fn handle(&self) -> usize {
        self.monitor.map_or(0, |monitor| monitor.handle())
    }

    pub fn name(&self) -> String {
        self.monitor.map_or_else(|| r"\\.\DISPLAY1".to_owned(), |monitor| monitor.name())
    }
}

/// The window system's side of one device.
pub(crate) struct Host {
    pub focus_window: Hwnd,
    pub windows: Windows,
    pub display: Display,
    screen: Screen,
    /// The implicit swap chain's window, and whether it covers the screen.
    shown: Mutex<(Hwnd, bool)>,
    cursor: Mutex<Option<Cursor>>,
}

impl Host {
    pub fn new(display: &Display, focus_window: Hwnd, flags: CreateFlags, is_ex: bool) -> Self {
        if !flags.contains(CreateFlags::FPU_PRESERVE) {
            set_up_fpu();
        }
        Self {
            focus_window,
            windows: Windows::default(),
            display: display.clone(),
            screen: Screen::new(ScreenRules {
                focus_window,
                moves_windows: !flags.contains(CreateFlags::NOWINDOWCHANGES),
                mode_returns_with_focus: is_ex,
            }),
            shown: Mutex::default(),
            cursor: Mutex::default(),
        }
    }

    /// Enters or leaves full screen after a device has been made or reset. It sends window messages, so the device
    /// must not be locked.
    pub fn show(&self, direct3d: &Direct3D, device_window: Hwnd, present: &PresentParameters) {
        let window = device_window.or(self.focus_window);
        *self.shown.lock() = (window, !present.windowed);
        match self.display.monitor {
            Some(monitor) if !present.windowed => {
                let (width, height) = (present.back_buffer_width, present.back_buffer_height);
                self.screen.enter(
                    window,
                    monitor,
                    Mode { width, height, refresh_rate: present.full_screen_refresh_rate_in_hz },
                );
            }
            _ => self.screen.leave(),
        }
        self.display.refresh(direct3d);
    }

    /// A copy of the front buffer needs the desktop's size, and where the windows are on it.
    pub fn locate_windows(&self, direct3d: &Direct3D) {
        self.display.refresh(direct3d);
        self.windows.locate();
    }

    /// The implicit swap chain's window.
    pub fn device_window(&self) -> Hwnd {
        self.shown.lock().0
    }

    pub fn is_full_screen(&self) -> bool {
        self.shown.lock().1
    }

    /// Tells the device what has become of the focus. A display mode that somebody else has set costs a reset too. Every
    /// call that can report a lost device begins with this.
    pub fn follow_focus(&self, mut set_focus: impl FnMut(bool)) -> Focus {
        let focus = self.screen.take_focus();
        if focus.was_lost || focus.mode_was_changed {
            set_focus(false);
        }
        set_focus(focus.is_held);
        focus
    }

    /// Takes over the device's new cursor image.
    pub fn load_cursor(&self, device: &Device) {
        let image = device.cursor().map(|(image, _)| image);
        let cursor = image.and_then(|image| Cursor::new(&image.pixels, image.size.0, image.hot_spot));
        // The former one must outlast its use.
        let _former = std::mem::replace(&mut *self.cursor.lock(), cursor);
        if image.is_some_and(|image| image.visible) {
            self.show_cursor(true);
        }
    }

    pub fn show_cursor(&self, visible: bool) {
        self.cursor.lock().iter().for_each(|cursor| cursor.show(visible));
    }

    /// Moves the pointer, once the device has a cursor.
    pub fn move_cursor(&self, x: i32, y: i32) {
        if self.cursor.lock().is_some() {
            Cursor::move_to(x, y);
        }
    }
}
