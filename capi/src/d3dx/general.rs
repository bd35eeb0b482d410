//! Versions, and errors as text.

use std::sync::atomic::{AtomicBool, Ordering};

use d3d_wgpu::{HResult, Result};

use super::device::AnyDevice;
use super::exports;
use super::text::{Unit, Wide};
use crate::com::*;
use crate::d3d9::invalid;

/// The top bit of Direct3D's version asks for debug information.
#[unsafe(no_mangle)]
extern "system" fn D3DXCheckVersion(direct3d: u32, d3dx: u32) -> Bool {
    ((direct3d << 1 >> 1, d3dx) == (32, 43)).into()
}

/// Every device has all that a driver for Direct3D 9 has.
#[unsafe(no_mangle)]
extern "system" fn D3DXGetDriverLevel(device: Ptr) -> u32 {
    AnyDevice::new(device).map_or(0, |_| 900)
}

/// Returns the former setting. As in Microsoft's release build, there is no output to mute.
#[unsafe(no_mangle)]
extern "system" fn D3DXDebugMute(mute: Bool) -> Bool {
    static IS_MUTE: AtomicBool = AtomicBool::new(false);
    IS_MUTE.swap(mute.get(), Ordering::Relaxed).into()
}

fn get_error_string<U: Unit>(code: u32, buffer: Out<U>, length: u32) -> Result<()> {
    let room = length.checked_sub(1).ok_or_else(|| invalid("the buffer has no room"))?;
    let mut text = U::encode(&d3dx::error::get_error_string(HResult(code)));
    text.truncate(room as usize);
    text.push(U::zeroed());
    // SAFETY: the application gives the length of its buffer.
    unsafe { buffer.set_slice(&text) }
}

exports! {
    fn D3DXGetErrorStringA(code: u32, buffer: Out<u8>, length: u32) { get_error_string(code, buffer, length) }
    fn D3DXGetErrorStringW(code: u32, buffer: Out<Wide>, length: u32) { get_error_string(code, buffer, length) }
}
