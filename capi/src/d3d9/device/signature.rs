//! Many 32-bit mods and overlays find the device's vtable by searching the start of `d3d9.dll` for the three
//! instructions with which Microsoft's device stores it. Windows keeps those for them, and so do we.

use super::Device9;
use crate::com::{Class, Entry};

/// Mods may write to it before there is a device.
static mut VTABLE: [Entry; Device9::VTABLE.len()] = Device9::VTABLE.to_array();

// SAFETY: the instructions never run.
std::arch::global_asm!(
    ".text",
    ".globl _d3d_wgpu_device_signature",
    "_d3d_wgpu_device_signature:",
    "mov dword ptr [esi], offset {vtable}",
    "mov [esi + 0x1000], eax",
    "mov [esi + 0x1004], eax",
    "ret",
    vtable = sym VTABLE,
);

// SAFETY: it is defined above, and only its address is taken.
unsafe extern "C" {
    safe static d3d_wgpu_device_signature: u8;
}

pub(super) fn vtable() -> *const Entry {
    // The linker drops what nothing refers to.
    std::hint::black_box(&raw const d3d_wgpu_device_signature);
    (&raw mut VTABLE).cast()
}
