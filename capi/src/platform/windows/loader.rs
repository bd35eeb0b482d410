//! Living in a process beside the system's libraries of the same names.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;
use std::ptr::null_mut;

use d3d_wgpu::wgpu::Backends;
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleFileNameW, GetModuleHandleExW,
    GetModuleHandleW, GetProcAddress,
};
use windows_sys::Win32::System::SystemInformation::GetSystemDirectoryW;
use windows_sys::w;

/// Makes `FreeLibrary` leave this library in place: its threads and window procedures may outlast the last device.
pub(crate) fn keep_library_loaded() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: with this flag the name is an address within the module.
    unsafe { GetModuleHandleExW(flags, keep_library_loaded as *const u16, &mut null_mut()) };
}

/// Those of the `allowed` backends that wgpu must not try.
///
/// Its DX12 backend loads `dxgi.dll` by name, so it cannot run where that would not give the system's. Under Wine it
/// is only a detour to Vulkan, so it is left out there unless it is asked for by name.
pub(crate) fn unusable_backends(allowed: Backends) -> Backends {
    let is_named = allowed.contains(Backends::DX12) && allowed != Backends::all();
    if !dxgi_is_the_systems() {
        if is_named {
            log::error!("DX12 cannot be used: it needs the system's dxgi.dll, and this program loads another");
        }
        return Backends::DX12;
    }
    // SAFETY: the names end in zero, and ntdll is always loaded.
    let is_wine = unsafe { GetProcAddress(GetModuleHandleW(w!("ntdll.dll")), c"wine_get_version".as_ptr().cast()) };
    if is_wine.is_some() && !is_named { Backends::DX12 } else { Backends::empty() }
}

fn dxgi_is_the_systems() -> bool {
    // The loader takes a module that it already has, then a file beside the executable, then the system's.
    // SAFETY: the name ends in zero.
    let loaded = unsafe { GetModuleHandleW(w!("dxgi.dll")) };
    if loaded.is_null() {
        return !std::env::current_exe().is_ok_and(|program| program.with_file_name("dxgi.dll").exists());
    }
    // SAFETY: each call is given its buffer's length.
    let (module, system) = unsafe {
        (
            path(|buffer| GetModuleFileNameW(loaded, buffer.as_mut_ptr(), buffer.len() as u32)),
            path(|buffer| GetSystemDirectoryW(buffer.as_mut_ptr(), buffer.len() as u32)),
        )
    };
    // Resolving also sees through the redirection of a 32-bit process.
    module.canonicalize().ok() == system.join("dxgi.dll").canonicalize().ok()
}

fn path(fill: impl FnOnce(&mut [u16]) -> u32) -> PathBuf {
    let mut buffer = vec![0; 1 << 15];
    let length = fill(&mut buffer);
    buffer.truncate(length as usize);
    OsString::from_wide(&buffer).into()
}

/// Rust's standard library imports `ProcessPrng` from a library that Wine 8 lacks, which would keep ours from loading.
/// Defining the import's slot here makes the linker use the older function that does the same.
#[cfg(target_env = "gnu")]
mod random {
    #[link(name = "advapi32")]
    unsafe extern "system" {
        #[link_name = "SystemFunction036"]
        fn RtlGenRandom(buffer: *mut u8, length: u32) -> u8;
    }

    unsafe extern "system" fn process_prng(buffer: *mut u8, length: usize) -> i32 {
        // SAFETY: the two functions have the same contract; the standard library asks for a few bytes.
        unsafe { RtlGenRandom(buffer, length as u32) }.into()
    }

    #[cfg(target_arch = "x86_64")]
    std::arch::global_asm!(
        ".section .rdata,\"dr\"",
        ".balign 8",
        ".globl __imp_ProcessPrng",
        "__imp_ProcessPrng: .quad {0}",
        ".text",
        ".globl ProcessPrng",
        "ProcessPrng: jmp {0}",
        sym process_prng,
    );

    #[cfg(target_arch = "x86")]
    std::arch::global_asm!(
        ".section .rdata,\"dr\"",
        ".balign 4",
        ".globl __imp_ProcessPrng",
        "__imp_ProcessPrng: .long {0}",
        ".text",
        ".globl ProcessPrng",
        "ProcessPrng: jmp {0}",
        sym process_prng,
    );
}
