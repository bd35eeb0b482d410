//! `D3DCompile` of `d3dcompiler_47.dll` and its kin.

use std::ffi::{c_char, c_void};
use std::ptr::{null, null_mut};

use d3d_shader_translate::hlsl::Compiler;

type Compile = unsafe extern "system" fn(
    text: *const u8,
    size: usize,
    name: *const c_char,
    macros: *const c_void,
    include: *const c_void,
    entry: *const c_char,
    profile: *const c_char,
    flags: u32,
    effect_flags: u32,
    code: *mut *mut Blob,
    messages: *mut *mut Blob,
) -> i32;

/// `ID3DBlob`.
#[repr(C)]
struct Blob(&'static Methods);

#[repr(C)]
struct Methods {
    query_interface_and_add_ref: [usize; 2],
    release: unsafe extern "system" fn(*mut Blob) -> u32,
    pointer: unsafe extern "system" fn(*mut Blob) -> *const u8,
    size: unsafe extern "system" fn(*mut Blob) -> usize,
}

/// Copies a blob's bytes and releases it.
///
/// # Safety
/// It must be null, or a blob to which the caller owns a reference.
unsafe fn take(blob: *mut Blob) -> Vec<u8> {
    // SAFETY: the blob is alive until it is released, and has as many bytes as it says.
    unsafe {
        let Some(&Blob(methods)) = blob.as_ref() else { return Vec::new() };
        let size = (methods.size)(blob);
        let bytes =
            if size == 0 { Vec::new() } else { std::slice::from_raw_parts((methods.pointer)(blob), size).to_vec() };
        (methods.release)(blob);
        bytes
    }
}

pub(crate) fn find(library: &libloading::Library) -> Option<Box<Compiler>> {
    // SAFETY: this is the function's signature.
    let compile = *unsafe { library.get::<Compile>(b"D3DCompile\0") }.ok()?;
    Some(Box::new(move |job| {
        let (entry, profile) = crate::c_strings(&job)?;
        let entry = if entry.is_empty() { null() } else { entry.as_ptr() };
        let (text, size, mut code, mut messages) = (job.text.as_ptr(), job.text.len(), null_mut(), null_mut());
        // SAFETY: each pointer is null where that is allowed, or valid for the call. Both blobs are then ours.
        let (result, code, messages) = unsafe {
            let result = compile(
                text,
                size,
                null(),
                null(),
                null(),
                entry,
                profile.as_ptr(),
                job.flags,
                0,
                &mut code,
                &mut messages,
            );
            (result, take(code), take(messages))
        };
        let messages = String::from_utf8_lossy(&messages).trim_end_matches('\0').to_owned();
        match result {
            0.. => Ok((code, messages)),
            _ if messages.is_empty() => Err(format!("the compiler failed with {result:#010x}")),
            _ => Err(messages),
        }
    }))
}
