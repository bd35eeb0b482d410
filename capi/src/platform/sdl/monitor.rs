//! SDL's displays, and full screen on them.

use std::ffi::c_int;
use std::ptr::null_mut;

use super::Pointer;
use super::library::{call, is_version_3};
use crate::platform::{Hwnd, Mode};

/// One of SDL's displays.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Monitor {
    pub index: u32,
    /// What SDL's calls take: the index in version 2, an identifier in version 3.
    id: u32,
}

/// SDL 2's `SDL_DisplayMode`.
#[repr(C)]
struct Mode2 {
    format: u32,
    width: u32,
    height: u32,
    refresh_rate: u32,
    driver_data: Pointer,
}

/// The start of SDL 3's `SDL_DisplayMode`.
#[repr(C)]
struct Mode3 {
    display: u32,
    format: u32,
    width: u32,
    height: u32,
    pixel_density: f32,
    refresh_rate: f32,
}

impl Mode2 {
    fn read(fill: impl FnOnce(*mut Self) -> Option<c_int>) -> Option<Mode> {
        let mut mode = Self { format: 0, width: 0, height: 0, refresh_rate: 0, driver_data: null_mut() };
        (fill(&raw mut mode)? == 0).then(|| Mode::reported(mode.width, mode.height, mode.refresh_rate))
    }
}

impl Mode3 {
    fn in_pixels(&self) -> Mode {
        let pixels = |points| (points as f32 * self.pixel_density).round() as u32;
        Mode::reported(pixels(self.width), pixels(self.height), self.refresh_rate.round() as u32)
    }
}

/// Converts and frees an array that SDL 3 returns with its length.
///
/// # Safety
/// `list` must return null or such an array.
unsafe fn collect<T, U>(list: impl FnOnce(*mut c_int) -> Option<*mut T>, convert: impl Fn(&T) -> U) -> Vec<U> {
    let mut count = 0;
    let Some(first) = list(&raw mut count).filter(|first| !first.is_null()) else { return Vec::new() };
    // SAFETY: the caller vouches for the array.
    unsafe {
        let converted = std::slice::from_raw_parts(first, count as usize).iter().map(convert).collect();
        call!(SDL_free(first => *mut T) -> ());
        converted
    }
}

impl Monitor {
    /// The primary comes first. There is none before the application has started SDL's video.
    pub fn all() -> Vec<Self> {
        // SAFETY: each signature is that of its version.
        let ids = unsafe {
            if is_version_3() {
                collect(|count| call!(SDL_GetDisplays(count => *mut c_int) -> *mut u32), |id| *id)
            } else {
                (0..call!(SDL_GetNumVideoDisplays() -> c_int).unwrap_or(0).max(0) as u32).collect()
            }
        };
        (0..).zip(ids).map(|(index, id)| Self { index, id }).collect()
    }

    /// Its left, top, right and bottom on the desktop.
    pub fn area(&self) -> [i32; 4] {
        let mut bounds = [0; 4];
        // SAFETY: the signature is that of both versions, but for the result.
        unsafe { call!(SDL_GetDisplayBounds(self.id => u32, &raw mut bounds => *mut [i32; 4]) -> ()) };
        let [left, top, width, height] = bounds;
        [left, top, left + width, top + height]
    }

    pub fn current_mode(&self) -> Option<Mode> {
        // SAFETY: each signature is that of its version.
        unsafe {
            if is_version_3() {
                call!(SDL_GetCurrentDisplayMode(self.id => u32) -> *const Mode3)?.as_ref().map(Mode3::in_pixels)
            } else {
                Mode2::read(|mode| call!(SDL_GetCurrentDisplayMode(self.id => u32, mode => *mut Mode2) -> c_int))
            }
        }
    }

    pub(in crate::platform) fn listed_modes(&self) -> Vec<Mode> {
        let id = self.id;
        // SAFETY: each signature is that of its version.
        unsafe {
            if is_version_3() {
                let list =
                    |count| call!(SDL_GetFullscreenDisplayModes(id => u32, count => *mut c_int) -> *mut &'static Mode3);
                collect(list, |mode| mode.in_pixels())
            } else {
                let get = |index, mode| call!(SDL_GetDisplayMode(id => u32, index => u32, mode => *mut Mode2) -> c_int);
                (0..).map_while(|index| Mode2::read(|mode| get(index, mode))).collect()
            }
        }
    }
}

/// A window that covers its display, until this is dropped.
pub(crate) struct FullScreen(Hwnd);

impl FullScreen {
    pub fn enter(window: Hwnd) -> Self {
        set_full_screen(window, true);
        Self(window)
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        set_full_screen(self.0, false);
    }
}

fn set_full_screen(window: Hwnd, on: bool) {
    const FULLSCREEN_DESKTOP: u32 = 0x1001;
    let value = u32::from(on) * if is_version_3() { 1 } else { FULLSCREEN_DESKTOP };
    // SAFETY: version 2 takes flags and version 3 a `bool`, in the same register; both check the pointer.
    unsafe { call!(SDL_SetWindowFullscreen(window.pointer() => Pointer, value => u32) -> ()) };
}
