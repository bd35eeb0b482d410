//! Loads the HLSL compiler that the system has: Microsoft's on Windows, and libvkd3d-shader elsewhere.
//!
//! Give [`system`] to a [`Library`](d3d_shader_translate::hlsl::Library). `D3D_WGPU_HLSL_COMPILER` names another
//! library file, or is `off`.

#![allow(unsafe_code, reason = "both compilers are C libraries")]

mod microsoft;
mod vkd3d;

use std::ffi::{CString, OsString};

use d3d_shader_translate::hlsl::{Compiler, Job};

const NAMES: &[&str] = if cfg!(windows) {
    &["d3dcompiler_47.dll", "d3dcompiler_43.dll", "libvkd3d-shader-1.dll"]
} else if cfg!(target_vendor = "apple") {
    &["libvkd3d-shader.1.dylib", "/opt/homebrew/lib/libvkd3d-shader.1.dylib"]
} else {
    &["libvkd3d-shader.so.1"]
};

/// The first compiler that loads and is recent enough.
pub fn system() -> Option<Box<Compiler>> {
    match std::env::var_os("D3D_WGPU_HLSL_COMPILER").filter(|name| !name.is_empty()) {
        Some(name) if name == "off" => None,
        Some(name) => load(name),
        None => NAMES.iter().map(OsString::from).find_map(load),
    }
}

fn load(name: OsString) -> Option<Box<Compiler>> {
    // SAFETY: loading a compiler has no conditions.
    let library = unsafe { libloading::Library::new(name) }.ok()?;
    let compile = microsoft::find(&library).or_else(|| vkd3d::find(&library))?;
    // The functions point into the library.
    std::mem::forget(library);
    Some(compile)
}

/// The entry point and the profile.
fn c_strings(job: &Job) -> Result<(CString, CString), String> {
    CString::new(job.entry).and_then(|entry| Ok((entry, CString::new(job.profile)?))).map_err(|error| error.to_string())
}
