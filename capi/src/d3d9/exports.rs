//! The functions of `d3d9.dll`.

use super::INVALID_CALL;
use super::direct3d::Direct3D9;
use super::validator::Validator;
use crate::com::{Interface, Object, Ref, Unknown, guard};

#[unsafe(no_mangle)]
extern "system" fn Direct3DCreate9(_sdk_version: u32) -> Option<Unknown> {
    guard("Direct3DCreate9", INVALID_CALL, || Direct3D9::create(false).ok().map(Ref::into_raw))
}

#[unsafe(no_mangle)]
extern "system" fn Direct3DCreate9Ex(_sdk_version: u32, direct3d: Interface) -> u32 {
    guard("Direct3DCreate9Ex", INVALID_CALL, || direct3d.cleared()?.give(Direct3D9::create(true)?))
}

#[unsafe(no_mangle)]
extern "system" fn Direct3DShaderValidatorCreate9() -> Unknown {
    Object::create(Validator::default()).into_raw()
}

// The rest speak to PIX, and behave as they do on Windows when it is not attached.

#[unsafe(no_mangle)]
extern "system" fn D3DPERF_GetStatus() -> u32 {
    0
}

#[unsafe(no_mangle)]
extern "system" fn D3DPERF_QueryRepeatFrame() -> u32 {
    0
}

#[unsafe(no_mangle)]
extern "system" fn D3DPERF_SetOptions(_options: u32) {}

// Libraries that stand in for `d3d9.dll` look all its functions up, and stop if one is missing. These belong to the
// debug runtime, to software vertex processing and to Windows' shims, and do nothing here.

#[cfg(windows)]
#[unsafe(no_mangle)]
extern "C" fn DebugSetLevel() {}

#[cfg(windows)]
#[unsafe(no_mangle)]
extern "C" fn PSGPError() {}

#[cfg(windows)]
#[unsafe(no_mangle)]
extern "C" fn PSGPSampleTexture() {}

#[cfg(windows)]
#[unsafe(no_mangle)]
extern "system" fn Direct3D9EnableMaximizedWindowedModeShim(_enable: u32) -> u32 {
    0
}

/// D3DX looks it up to quieten the debug runtime.
#[unsafe(no_mangle)]
extern "C" fn DebugSetMute() {}
