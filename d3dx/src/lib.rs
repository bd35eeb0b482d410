//! D3DX, Direct3D 9's helper library, on [`d3d_wgpu`].
//!
//! Functions keep D3DX's names, in snake case and without the prefix, and each C name is a search alias. A refusal is
//! a [`d3d_wgpu::Error`] with D3DX's code and the cause.

#![warn(clippy::panic, clippy::unwrap_used, clippy::expect_used)]
#![cfg_attr(test, allow(clippy::panic, clippy::unwrap_used, clippy::expect_used))]
// wgpu's handles are not `Send` in a browser, where everything stays on one thread.
#![cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]

pub mod effect;
pub mod error;
pub mod file;
pub mod font;
pub mod line;
pub mod math;
pub mod mesh;
mod overlay;
pub mod shader;
pub mod sprite;
pub mod texture;
pub mod vertex;

pub use glam;
