//! The cursor, and GDI's view of a surface.

use std::ptr::null_mut;

use windows_sys::Wdk::Graphics::Direct3D::{
    D3DKMT_CREATEDCFROMMEMORY, D3DKMT_DESTROYDCFROMMEMORY, D3DKMTCreateDCFromMemory, D3DKMTDestroyDCFromMemory,
};
use windows_sys::Win32::Foundation::POINT;
use windows_sys::Win32::Graphics::Gdi::{CreateBitmap, CreateCompatibleDC, DeleteDC, DeleteObject};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateIconIndirect, DestroyCursor, GetCursorPos, HCURSOR, ICONINFO, SetCursor, SetCursorPos,
};

use crate::platform::Bitmap;

/// A cursor's picture.
pub(crate) struct Cursor(HCURSOR);

impl Cursor {
    /// From rows of ARGB with no padding.
    pub fn new(pixels: &[u32], width: u32, hot_spot: (u32, u32)) -> Option<Self> {
        let height = pixels.len() / width.max(1) as usize;
        // The mask counts only where no pixel has alpha, and then the cursor is clear.
        let mask = vec![u16::MAX; width.div_ceil(16) as usize * height];
        // SAFETY: both buffers have the size of their bitmap, and the cursor copies the bitmaps.
        unsafe {
            let info = ICONINFO {
                fIcon: 0,
                xHotspot: hot_spot.0,
                yHotspot: hot_spot.1,
                hbmMask: CreateBitmap(width as i32, height as i32, 1, 1, mask.as_ptr().cast()),
                hbmColor: CreateBitmap(width as i32, height as i32, 1, 32, pixels.as_ptr().cast()),
            };
            let cursor = CreateIconIndirect(&info);
            DeleteObject(info.hbmMask);
            DeleteObject(info.hbmColor);
            (!cursor.is_null()).then(|| Self(cursor))
        }
    }

    pub fn show(&self, visible: bool) {
        // SAFETY: the cursor exists, and null hides it.
        unsafe { SetCursor(if visible { self.0 } else { null_mut() }) };
    }

    /// Moves the pointer on the desktop. A move to where it is sends no message.
    pub fn move_to(x: i32, y: i32) {
        let mut now = POINT { x: 0, y: 0 };
        // SAFETY: `now` is writable.
        unsafe {
            if GetCursorPos(&mut now) == 0 || (now.x, now.y) != (x, y) {
                SetCursorPos(x, y);
            }
        }
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        // SAFETY: this value owns the cursor.
        unsafe { DestroyCursor(self.0) };
    }
}

/// An `HDC` that draws straight into a locked surface.
pub(crate) struct DeviceContext(D3DKMT_DESTROYDCFROMMEMORY);

impl DeviceContext {
    /// `None` if GDI does not have the format.
    ///
    /// # Safety
    /// The bitmap's memory must outlive the result.
    pub unsafe fn new(bitmap: Bitmap) -> Option<Self> {
        // SAFETY: the caller vouches for the memory.
        unsafe {
            let mut request = D3DKMT_CREATEDCFROMMEMORY {
                pMemory: bitmap.bits.cast(),
                Format: bitmap.format,
                Width: bitmap.width,
                Height: bitmap.height,
                Pitch: bitmap.pitch,
                hDeviceDc: CreateCompatibleDC(null_mut()),
                ..std::mem::zeroed()
            };
            let status = D3DKMTCreateDCFromMemory(&mut request);
            DeleteDC(request.hDeviceDc);
            (status >= 0).then(|| Self(D3DKMT_DESTROYDCFROMMEMORY { hDc: request.hDc, hBitmap: request.hBitmap }))
        }
    }

    pub fn handle(&self) -> usize {
        self.0.hDc as usize
    }
}

impl Drop for DeviceContext {
    fn drop(&mut self) {
        // SAFETY: this value owns both handles.
        unsafe { D3DKMTDestroyDCFromMemory(&self.0) };
    }
}
