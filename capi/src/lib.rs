//! Direct3D's COM interfaces for C and C++, as a thin layer over `d3d-wgpu`.
//!
//! One library holds every entry point: `cargo xtask dlls` copies it to each DLL's name, and `cargo xtask native`
//! installs it for Linux and macOS. Direct3D's rules live in `d3d-wgpu`; this crate adds what only COM and the window
//! system have: vtables, reference counts, private data, null pointers, display modes, focus and the cursor.

#![allow(unsafe_code)]
// A method has the arguments that Direct3D gives it.
#![allow(clippy::too_many_arguments)]

mod annotations;
mod com;
mod d3d10;
mod d3d8;
mod d3d9;
#[cfg(feature = "d3dx")]
mod d3dx;
mod dxgi;
mod platform;
mod runtime;
#[cfg(not(windows))]
mod window_functions;

/// wgpu grows large vectors in every frame, which is slow on the system's heap, and slower on Wine's. A 32-bit game has
/// no address space for a second heap.
#[cfg(all(windows, target_arch = "x86_64", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
