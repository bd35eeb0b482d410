//! Pixel and API tests, with values worked out from Direct3D's rules. The same bodies run natively, in each
//! [`Mode`](harness::Mode), and in a browser.
//!
//! ```text
//! use crate::prelude::*;
//!
//! #[case]
//! async fn a_pixel_shader_writes_its_constant(t: &Context) -> Result {
//!     let bytecode = shader!("d3d9/constants/first");
//!     ...
//!     Ok(())
//! }
//! ```
//!
//! | Attribute | The test runs |
//! |---|---|
//! | `#[case]` | In every mode; not on OpenGL if it is under `d3d10`, `sm4` or `geometry` |
//! | `#[case(no_gl)]` | Not on OpenGL, since it uses Direct3D 10 |
//! | `#[case(native)]` | Not in a browser, since it blocks, or needs threads, files or a window |
//! | `#[case(browser)]` | Only in a browser |
//! | `#[case(once)]` | Natively in the first mode only, since it is slow or does not depend on the mode |

// `inventory` names a system that this compiler does not know yet.
#![allow(unexpected_cfgs)]
// wgpu's handles are not `Send` in a browser, where everything stays on one thread.
#![cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]

pub mod harness;
pub mod pixels;

mod d3d10;
mod d3d8;
mod d3d9;
mod debugging;
#[cfg(not(target_family = "wasm"))]
mod effects;
mod engine;
mod fixed;
mod geometry;
mod robustness;
mod sampling;
mod sm3;
mod sm4;
#[cfg(all(feature = "window-tests", target_os = "linux"))]
mod window;

/// What nearly every test needs.
pub mod prelude {
    pub use conformance_macros::case;

    pub use crate::harness::{Context, Failure, Mode, Result, assert_refused};
    pub use crate::pixels::{Image, Texel, assert_near};
    pub use crate::shader;
}

/// The bytecode that `cargo xtask shaders` made: `shader!("folder/topic/name")` is the shader `name` of
/// `shaders/folder/topic.hlsl` or `.asm`. Several arguments are joined as by `concat!`.
#[macro_export]
macro_rules! shader {
    ($($path:expr),+) => {
        include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $($path),+, ".bin")).as_slice()
    };
}

/// Compiles the Rust in the manual, which is no part of the library's package.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../docs/porting.md")]
    struct Porting;
    #[doc = include_str!("../../docs/debugging.md")]
    struct Debugging;
    #[doc = include_str!("../../docs/d3d8.md")]
    struct Direct3D8;
    #[doc = include_str!("../../docs/performance.md")]
    struct Performance;
}
