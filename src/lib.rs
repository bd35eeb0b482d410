//! Direct3D 8, 9 and 10 on wgpu.
//!
//! Each of [`d3d8`], [`d3d9`] and [`d3d10`] mirrors its API: methods keep their names, in snake case, and their
//! argument order; enums and flags keep their numbers; a refusal is an [`Error`] with Direct3D's [`HResult`] and the
//! rule that was broken. The types at this level are shared by all three.
//!
//! Searching this reference for a C name, such as `SetTexture` or `D3DRS_CULLMODE`, finds its counterpart. In a debug
//! build, [the debug layer](Engine::set_debug_layer) says why a draw draws nothing.
//!
//! The Cargo features `d3d8`, `d3d9` and `d3d10` choose the APIs, and `vulkan`, `metal`, `dx12`, `gles` and `webgpu`
//! the backends of [`wgpu`] 31. All are on by default.

#![warn(clippy::panic, clippy::unwrap_used, clippy::expect_used)]
#![cfg_attr(test, allow(clippy::panic, clippy::unwrap_used, clippy::expect_used))]
// wgpu's handles are not `Send` in a browser, where everything stays on one thread.
#![cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
// The engine serves every API, and no one API uses all of it.
#![cfg_attr(not(all(feature = "d3d8", feature = "d3d10")), allow(dead_code, unused_imports, unused_macros))]

mod bytecode;
#[cfg(feature = "d3d10")]
pub mod d3d10;
#[cfg(feature = "d3d8")]
pub mod d3d8;
#[cfg(feature = "d3d9")]
pub mod d3d9;
mod debug;
mod error;
mod format;
mod gpu;
mod interop;
mod memory;
mod options;
mod statistics;
mod typed;
mod user_data;
mod wait;
mod window;

pub use bitflags;
pub use bytemuck;
pub use debug::{DebugMessage, Mistake, Severity};
pub use error::{Error, HResult, Result};
pub use interop::{Engine, WgpuDevice};
pub use options::Options;
pub use statistics::Statistics;
pub use user_data::UserData;
pub use wgpu;
pub use window::Window;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
