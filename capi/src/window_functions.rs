//! The two functions of `user32.dll` that renderers call on their window.

use d3d_wgpu::{HResult, Result};

use crate::com::{Out, guard};
use crate::platform::Hwnd;

#[unsafe(no_mangle)]
extern "system" fn GetClientRect(window: Hwnd, rect: Out<[u32; 4]>) -> u32 {
    let window = window.or_only_window();
    let get = || -> Result<()> {
        let (width, height) = window.client_size();
        rect.set([0, 0, width, height])
    };
    guard("GetClientRect", HResult::E_POINTER, || window.exists() && get().is_ok())
}

/// A minimised window has no client area.
#[unsafe(no_mangle)]
extern "system" fn IsIconic(window: Hwnd) -> u32 {
    guard("IsIconic", HResult::E_POINTER, || window.exists() && window.client_size() == (0, 0))
}
