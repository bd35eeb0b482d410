//! Monitors and their modes.

use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::{LPARAM, RECT};
use windows_sys::Win32::Graphics::Gdi::{
    CDS_FULLSCREEN, ChangeDisplaySettingsExW, DEVMODEW, DISP_CHANGE_SUCCESSFUL, DM_DISPLAYFREQUENCY, DM_PELSHEIGHT,
    DM_PELSWIDTH, ENUM_CURRENT_SETTINGS, ENUM_REGISTRY_SETTINGS, EnumDisplayMonitors, EnumDisplaySettingsW,
    GetMonitorInfoW, HDC, HMONITOR, MONITORINFOEXW,
};
use windows_sys::Win32::UI::WindowsAndMessaging::MONITORINFOF_PRIMARY;
use windows_sys::core::BOOL;

use crate::platform::Mode;

/// A monitor that is part of the desktop.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Monitor {
    handle: usize,
    name: [u16; 32],
}

impl Monitor {
    /// The primary comes first.
    pub fn all() -> Vec<Self> {
        unsafe extern "system" fn add(handle: HMONITOR, _: HDC, _: *mut RECT, all: LPARAM) -> BOOL {
            // SAFETY: the argument is the vector below.
            let all = unsafe { &mut *(all as *mut Vec<Monitor>) };
            let info = info(handle);
            let index = if info.monitorInfo.dwFlags & MONITORINFOF_PRIMARY != 0 { 0 } else { all.len() };
            all.insert(index, Monitor { handle: handle as usize, name: info.szDevice });
            1
        }
        let mut all = Vec::new();
        // SAFETY: the callback runs only during this call.
        unsafe { EnumDisplayMonitors(null_mut(), null(), Some(add), &raw mut all as LPARAM) };
        all
    }

    /// The `HMONITOR`.
    pub fn handle(&self) -> usize {
        self.handle
    }

    /// GDI's name for it, such as `\\.\DISPLAY1`.
    pub fn name(&self) -> String {
        String::from_utf16_lossy(self.name.split(|unit| *unit == 0).next().unwrap_or_default())
    }

    /// Its left, top, right and bottom on the desktop.
    pub fn area(&self) -> [i32; 4] {
        let area = info(self.handle as HMONITOR).monitorInfo.rcMonitor;
        [area.left, area.top, area.right, area.bottom]
    }

    pub fn current_mode(&self) -> Option<Mode> {
        self.settings(ENUM_CURRENT_SETTINGS).map(mode)
    }

    pub(in crate::platform) fn listed_modes(&self) -> Vec<Mode> {
        (0..).map_while(|index| self.settings(index)).filter(|found| found.dmBitsPerPel == 32).map(mode).collect()
    }

    fn settings(&self, index: u32) -> Option<DEVMODEW> {
        let mut settings = empty_settings();
        // SAFETY: the name ends in zero, and the structure has its size.
        (unsafe { EnumDisplaySettingsW(self.name.as_ptr(), index, &mut settings) } != 0).then_some(settings)
    }

    /// If the monitor refuses, frames are scaled to the mode that there is.
    pub(super) fn set_mode(&self, wanted: Mode) {
        let satisfies = |now: Mode| wanted == now || wanted == Mode { refresh_rate: 0, ..now };
        if self.current_mode().is_some_and(satisfies) {
            return;
        }
        let settings = DEVMODEW {
            dmFields: DM_PELSWIDTH | DM_PELSHEIGHT | if wanted.refresh_rate == 0 { 0 } else { DM_DISPLAYFREQUENCY },
            dmPelsWidth: wanted.width,
            dmPelsHeight: wanted.height,
            dmDisplayFrequency: wanted.refresh_rate,
            ..empty_settings()
        };
        // SAFETY: the name ends in zero, and the structure has its size.
        let code =
            unsafe { ChangeDisplaySettingsExW(self.name.as_ptr(), &settings, null_mut(), CDS_FULLSCREEN, null()) };
        if code != DISP_CHANGE_SUCCESSFUL {
            log::warn!("the display refused {wanted:?} with code {code}");
        }
    }

    /// Goes back to the user's mode, whoever has left it.
    pub(super) fn restore_mode(&self) {
        let read = |index| self.settings(index).map(|settings| (mode(settings), settings.dmBitsPerPel));
        if read(ENUM_CURRENT_SETTINGS) == read(ENUM_REGISTRY_SETTINGS) {
            return;
        }
        // SAFETY: the name ends in zero.
        unsafe { ChangeDisplaySettingsExW(self.name.as_ptr(), null(), null_mut(), 0, null()) };
    }
}

fn info(handle: HMONITOR) -> MONITORINFOEXW {
    // SAFETY: zero is a value of every field, and the size tells the call about the name.
    unsafe {
        let mut info: MONITORINFOEXW = std::mem::zeroed();
        info.monitorInfo.cbSize = size_of::<MONITORINFOEXW>() as u32;
        GetMonitorInfoW(handle, (&raw mut info).cast());
        info
    }
}

fn empty_settings() -> DEVMODEW {
    // SAFETY: zero is a value of every field.
    DEVMODEW { dmSize: size_of::<DEVMODEW>() as u16, ..unsafe { std::mem::zeroed() } }
}

fn mode(settings: DEVMODEW) -> Mode {
    Mode::reported(settings.dmPelsWidth, settings.dmPelsHeight, settings.dmDisplayFrequency)
}
