//! What the examples share: meshes, and a shell that runs an example in a window, into a PNG file or on a canvas.
//!
//! ```text
//! cargo run --example NAME                   in a window
//! cargo run --example NAME -- --png FILE     one frame, with no window
//! ```

#![allow(dead_code, unused_imports, reason = "no example uses all of this")]

#[cfg(target_family = "wasm")]
mod browser;
pub mod d3d10;
pub mod d3d9;
pub mod mesh;
#[cfg(not(target_family = "wasm"))]
mod native;

use d3d_wgpu::{Engine, Result, Window};

#[cfg(target_family = "wasm")]
pub use browser::run;
#[cfg(not(target_family = "wasm"))]
pub use native::run;

/// A device with its swap chain.
pub trait Screen: Sized {
    async fn open(window: Option<&Window>, size: [u32; 2], samples: u32) -> Result<Self>;

    fn engine(&self) -> Engine;

    fn resize(&mut self, size: [u32; 2]) -> Result<()>;

    fn present(&mut self) -> Result<()>;

    /// The back buffer's pixels, as red, green and blue.
    fn read_back(&mut self) -> Result<Vec<[u8; 3]>>;
}

/// An animation.
pub trait Example: Sized {
    type Screen: Screen;

    /// The title of its window, and the id of its canvas.
    const NAME: &str;
    const SIZE: [u32; 2] = [1280, 720];
    /// The samples in a pixel of the back buffer.
    const SAMPLES: u32 = 4;

    /// `still` says that only the frame at 0 seconds is wanted, so that it may take its time.
    fn new(screen: &mut Self::Screen, still: bool) -> Result<Self>;

    /// Drops whatever must not outlive a resize.
    fn before_resize(&mut self) {}

    fn draw(&mut self, screen: &mut Self::Screen, seconds: f32) -> Result<()>;
}

/// An example on its screen.
struct Stage<E: Example> {
    example: E,
    screen: E::Screen,
    window: Window,
}

impl<E: Example> Stage<E> {
    async fn open(window: Window, still: bool) -> Result<Self> {
        let (width, height) = window.size();
        let mut screen = E::Screen::open(Some(&window), [width.max(1), height.max(1)], E::SAMPLES).await?;
        Ok(Self { example: E::new(&mut screen, still)?, screen, window })
    }

    /// Shows a frame in a window that now has this size.
    fn show(&mut self, [width, height]: [u32; 2], seconds: f32) -> Result<()> {
        if width == 0 || height == 0 {
            return Ok(());
        }
        if self.window.size() != (width, height) {
            self.window.set_size(width, height);
            self.example.before_resize();
            self.screen.resize([width, height])?;
        }
        self.example.draw(&mut self.screen, seconds)?;
        self.screen.present()
    }
}

/// A saturated colour. Hues go round once from 0 to 1.
pub fn hue(turn: f32) -> glam::Vec3 {
    glam::vec3(0.0, 2.0 / 3.0, 1.0 / 3.0)
        .map(|phase| (((turn + phase).fract() * 6.0 - 3.0).abs() - 1.0).clamp(0.0, 1.0))
}
