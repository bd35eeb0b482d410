//! The cursor.

use std::ffi::c_int;

use super::Pointer;
use super::library::{call, is_version_3};

/// A cursor's picture.
pub(crate) struct Cursor(Pointer);

impl Cursor {
    /// From rows of ARGB with no padding.
    pub fn new(pixels: &[u32], width: u32, (x, y): (u32, u32)) -> Option<Self> {
        const ARGB8888: u32 = 0x1636_2004;
        let (bits, height, pitch) = (pixels.as_ptr(), pixels.len() as u32 / width.max(1), width * 4);
        // SAFETY: each signature is that of its version. The surface borrows the pixels, and the cursor copies them.
        unsafe {
            let surface = if is_version_3() {
                call!(SDL_CreateSurfaceFrom(
                    width => u32, height => u32, ARGB8888 => u32, bits => *const u32, pitch => u32
                ) -> Pointer)
            } else {
                call!(SDL_CreateRGBSurfaceWithFormatFrom(
                    bits => *const u32, width => u32, height => u32, 32 => u32, pitch => u32, ARGB8888 => u32
                ) -> Pointer)
            }?;
            let cursor = call!(SDL_CreateColorCursor(surface => Pointer, x => u32, y => u32) -> Pointer);
            call!(SDL_FreeSurface(surface => Pointer) -> ())
                .or_else(|| call!(SDL_DestroySurface(surface => Pointer) -> ()));
            cursor.filter(|cursor| !cursor.is_null()).map(Self)
        }
    }

    pub fn show(&self, visible: bool) {
        // SAFETY: each signature is that of its version, but for the results.
        unsafe {
            call!(SDL_SetCursor(self.0 => Pointer) -> ());
            match (is_version_3(), visible) {
                (true, true) => call!(SDL_ShowCursor() -> ()),
                (true, false) => call!(SDL_HideCursor() -> ()),
                (false, _) => call!(SDL_ShowCursor(visible.into() => c_int) -> ()),
            };
        }
    }

    /// Moves the pointer on the desktop.
    pub fn move_to(x: i32, y: i32) {
        // SAFETY: each signature is that of its version, but for the result.
        unsafe {
            if is_version_3() {
                call!(SDL_WarpMouseGlobal(x as f32 => f32, y as f32 => f32) -> ())
            } else {
                call!(SDL_WarpMouseGlobal(x => c_int, y => c_int) -> ())
            };
        }
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        // SAFETY: this value owns the cursor; each version has one of the two names.
        unsafe {
            call!(SDL_FreeCursor(self.0 => Pointer) -> ()).or_else(|| call!(SDL_DestroyCursor(self.0 => Pointer) -> ()))
        };
    }
}
