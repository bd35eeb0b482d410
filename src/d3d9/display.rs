//! Display modes. wgpu knows nothing of monitors, so the host tells them.

use super::error::{invalid, require};
use super::{Direct3D, DisplayMode, Format};
use crate::Result;

const USUAL_SIZES: [(u32, u32); 8] =
    [(640, 480), (800, 600), (1024, 768), (1280, 720), (1280, 1024), (1600, 900), (1680, 1050), (1920, 1080)];

pub(super) struct Display {
    pub current: DisplayMode,
    modes: Vec<DisplayMode>,
    /// Whether the modes are a real monitor's.
    known: bool,
    monitor: Option<usize>,
}

impl Default for Display {
    fn default() -> Self {
        let mode = |(width, height)| DisplayMode { width, height, refresh_rate: 60, format: Format::X8R8G8B8 };
        Self { current: mode((1920, 1080)), modes: USUAL_SIZES.map(mode).into(), known: false, monitor: None }
    }
}

impl Display {
    /// Whether a full-screen swap chain can have this size.
    pub fn allows(&self, width: u32, height: u32) -> bool {
        !self.known || self.modes.iter().any(|mode| (mode.width, mode.height) == (width, height))
    }

    /// As on Windows today, every size exists in 32 and in 16 bits.
    fn modes(&self, format: Format) -> &[DisplayMode] {
        if matches!(format, Format::X8R8G8B8 | Format::R5G6B5) { &self.modes } else { &[] }
    }
}

impl Direct3D {
    /// Tells the monitor's present mode and all its sizes and rates. A full-screen device must then have one of those
    /// sizes. Until this is called, the monitor is 1920x1080 with the usual smaller modes, and any size is accepted.
    pub fn set_display_modes(&self, current: DisplayMode, modes: &[DisplayMode]) {
        let mut modes = modes.to_vec();
        let key = |mode: &DisplayMode| (mode.width, mode.height, mode.refresh_rate);
        modes.sort_by_key(key);
        modes.dedup_by_key(|mode| key(mode));
        let mut display = self.display.lock();
        *display = Display { current, modes, known: true, monitor: display.monitor };
    }

    /// Tells the window system's handle for the monitor, such as an `HMONITOR`.
    pub fn set_monitor(&self, monitor: usize) {
        self.display.lock().monitor = Some(monitor);
    }

    /// The handle from [`set_monitor`](Self::set_monitor), which every adapter shares; `None` for an adapter that does
    /// not exist.
    #[doc(alias = "GetAdapterMonitor")]
    pub fn get_adapter_monitor(&self, adapter: u32) -> Option<usize> {
        self.adapter(adapter).ok().and_then(|_| self.display.lock().monitor)
    }

    /// The number of display modes in this format; 0 for an adapter that does not exist.
    #[doc(alias = "GetAdapterModeCount")]
    pub fn get_adapter_mode_count(&self, adapter: u32, format: Format) -> u32 {
        self.adapter(adapter).map_or(0, |_| self.display.lock().modes(format).len() as u32)
    }

    /// One of those modes, from the smallest up.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter or mode.
    #[doc(alias = "EnumAdapterModes")]
    pub fn enum_adapter_modes(&self, adapter: u32, format: Format, mode: u32) -> Result<DisplayMode> {
        self.adapter(adapter)?;
        require!(format.is_display(), "{format:?} is not a display format");
        let found = self.display.lock().modes(format).get(mode as usize).copied();
        found.map(|found| DisplayMode { format, ..found }).ok_or_else(|| invalid!("{format:?} has no mode {mode}"))
    }

    /// The monitor's present mode.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter.
    #[doc(alias = "GetAdapterDisplayMode")]
    pub fn get_adapter_display_mode(&self, adapter: u32) -> Result<DisplayMode> {
        self.adapter(adapter).map(|_| self.display.lock().current)
    }
}
