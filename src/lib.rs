//! Direct3D 8, 9 and 10 on wgpu.
//!
//! Each of [`d3d8`], [`d3d9`] and [`d3d10`] mirrors its API: methods keep their names, in snake case, and their
//! argument order; enums and flags keep their numbers; a refusal is an [`Error`] with Direct3D's [`HResult`] and the
//! rule that was broken. The types at this level are shared by all three.

#![warn(clippy::panic, clippy::unwrap_used, clippy::expect_used)]
#![cfg_attr(test, allow(clippy::panic, clippy::unwrap_used, clippy::expect_used))]
// wgpu's handles are not `Send` in a browser, where everything stays on one thread.
#![cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]

mod brief_mutex;
mod bytecode;
pub mod d3d10;
pub mod d3d8;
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
