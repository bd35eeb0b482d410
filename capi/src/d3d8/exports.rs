//! The functions of `d3d8.dll`. Its `DebugSetMute` is the one of `d3d9.dll`.

use d3d_wgpu::d3d8::{Caps, validate_pixel_shader, validate_vertex_shader};
use d3d_wgpu::{Error, HResult, Result};

use super::device::read_declaration;
use super::direct3d::Direct3D8;
use crate::com::{Bool, In, Out, Ref, Unknown, guard};
use crate::d3d9::INVALID_CALL;
use crate::d3d9::shader::read_function;

#[unsafe(no_mangle)]
extern "system" fn Direct3DCreate8(_sdk_version: u32) -> Option<Unknown> {
    guard("Direct3DCreate8", INVALID_CALL, || Direct3D8::create().ok().map(Ref::into_raw))
}

// D3DX passes every shader that it assembles through these two.

#[unsafe(no_mangle)]
extern "system" fn ValidateVertexShader(
    function: In<u32>,
    declaration: In<u32>,
    caps: In<Caps>,
    explain: Bool,
    log: Out<*mut u8>,
) -> u32 {
    guard("ValidateVertexShader", HResult::E_FAIL, || {
        let verdict = read_function(function).and_then(|function| {
            let declaration = (!declaration.is_null()).then(|| read_declaration(declaration)).transpose()?;
            validate_vertex_shader(&function, declaration.as_deref(), caps.optional().as_ref())
        });
        report(verdict, explain, log)
    })
}

#[unsafe(no_mangle)]
extern "system" fn ValidatePixelShader(function: In<u32>, caps: In<Caps>, explain: Bool, log: Out<*mut u8>) -> u32 {
    guard("ValidatePixelShader", HResult::E_FAIL, || {
        // With no shader, this one writes no log.
        function.get()?;
        let verdict = read_function(function).and_then(|code| validate_pixel_shader(&code, caps.optional().as_ref()));
        report(verdict, explain, log)
    })
}

/// Hands over a text for the application to free. It is empty unless there is a refusal to explain.
fn report(verdict: Result<()>, explain: Bool, log: Out<*mut u8>) -> Result<()> {
    let text = verdict.as_ref().err().filter(|_| explain.get()).map_or("", Error::message);
    if !log.is_null() {
        let copy = allocate_zeroed(text.len() + 1);
        if !copy.is_null() {
            // SAFETY: there is room for the text and the zero after it.
            unsafe { copy.copy_from(text.as_ptr(), text.len()) };
        }
        log.set_optional(copy);
    }
    verdict.map_err(|error| Error::new(HResult::E_FAIL, error.message().to_owned()))
}

/// Memory for `HeapFree` on the process's heap.
#[cfg(windows)]
fn allocate_zeroed(size: usize) -> *mut u8 {
    const HEAP_ZERO_MEMORY: u32 = 8;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetProcessHeap() -> usize;
        fn HeapAlloc(heap: usize, flags: u32, size: usize) -> *mut u8;
    }
    // SAFETY: the process's heap always exists.
    unsafe { HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, size) }
}

/// Memory for `free`.
#[cfg(target_family = "wasm")]
fn allocate_zeroed(size: usize) -> *mut u8 {
    // On a page, our heap is the C library's.
    vec![0; size].leak().as_mut_ptr()
}

/// Memory for `free`.
#[cfg(unix)]
fn allocate_zeroed(size: usize) -> *mut u8 {
    unsafe extern "C" {
        safe fn calloc(count: usize, size: usize) -> *mut std::ffi::c_void;
    }
    calloc(size, 1).cast()
}
