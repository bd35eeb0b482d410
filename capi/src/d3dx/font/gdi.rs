//! On Windows GDI chooses the font, since only it knows those that the application has added.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::null_mut;

use d3d_wgpu::Result;
use windows_sys::Win32::Graphics::Gdi::{
    CreateCompatibleDC, CreateFontIndirectW, DeleteDC, DeleteObject, GetFontData, HDC, HFONT, LOGFONTW, SelectObject,
};
pub(super) use windows_sys::Win32::Graphics::Gdi::{GetObjectA, GetObjectW};

use super::descs::{Desc, LogFont};
use crate::d3d9::invalid;
use crate::d3dx::text::Unit;

/// A device context with a font selected into it.
pub(super) struct SelectedFont {
    pub context: HDC,
    font: HFONT,
}

impl SelectedFont {
    pub fn new(desc: &Desc<u16>) -> Self {
        let [char_set, precision, quality, pitch_and_family] = desc.choices;
        let wanted = LOGFONTW {
            lfHeight: desc.height,
            lfWidth: desc.width as i32,
            lfWeight: desc.weight as i32,
            lfItalic: desc.italic.get().into(),
            lfCharSet: char_set,
            lfOutPrecision: precision,
            lfQuality: quality,
            lfPitchAndFamily: pitch_and_family,
            lfFaceName: desc.face_name,
            ..Default::default()
        };
        // SAFETY: GDI checks handles, so a failure to make either is harmless.
        unsafe {
            let (context, font) = (CreateCompatibleDC(null_mut()), CreateFontIndirectW(&wanted));
            SelectObject(context, font);
            Self { context, font }
        }
    }

    /// The font's whole file, unless it is a bitmap font.
    pub fn file(&self) -> Option<Vec<u8>> {
        [u32::from_le_bytes(*b"ttcf"), 0].into_iter().find_map(|table| {
            // SAFETY: with no buffer, this only gives the size.
            let size = unsafe { GetFontData(self.context, table, 0, null_mut(), 0) };
            let mut file = vec![0_u8; Some(size).filter(|size| (1..u32::MAX).contains(size))? as usize];
            // SAFETY: the buffer has that size.
            (unsafe { GetFontData(self.context, table, 0, file.as_mut_ptr().cast(), size) } == size).then_some(file)
        })
    }
}

impl Drop for SelectedFont {
    fn drop(&mut self) {
        // SAFETY: this value owns both.
        unsafe {
            DeleteDC(self.context);
            DeleteObject(self.font);
        }
    }
}

type GetObject = unsafe extern "system" fn(*mut c_void, i32, *mut c_void) -> i32;

pub(super) fn log_font<U: Unit>(font: usize, get_object: GetObject) -> Result<LogFont<U>> {
    let mut found = MaybeUninit::<LogFont<U>>::zeroed();
    // SAFETY: GDI checks the handle and writes at most this size, and any bytes are a `LOGFONT`.
    unsafe {
        let size = get_object(font as _, size_of::<LogFont<U>>() as i32, found.as_mut_ptr().cast());
        if size == 0 { Err(invalid("the handle is not to a font")) } else { Ok(found.assume_init()) }
    }
}
