//! The window or canvas that a swap chain presents to.

use std::fmt;
use std::sync::Arc;

use parking_lot::Mutex;

/// What Direct3D calls an `HWND`. Clones are the same window.
///
/// A raw window handle does not tell its size, so call [`set_size`](Self::set_size) when the window is resized.
#[derive(Clone)]
#[doc(alias = "HWND")]
pub struct Window(Arc<Inner>);

struct Inner {
    target: Box<Target>,
    size: Mutex<(u32, u32)>,
    position: Mutex<Option<(i32, i32)>>,
}

#[cfg(not(target_family = "wasm"))]
type Target = dyn Fn() -> wgpu::SurfaceTarget<'static> + Send + Sync;
#[cfg(target_family = "wasm")]
type Target = dyn Fn() -> wgpu::SurfaceTarget<'static>;

impl Window {
    /// Any `raw-window-handle` window, such as an `Arc<winit::window::Window>`, and its client area in pixels.
    pub fn new(window: impl wgpu::DisplayAndWindowHandle + 'static, width: u32, height: u32) -> Self {
        let window = Arc::new(window);
        Self::with_target(Box::new(move || Arc::clone(&window).into()), width, height)
    }

    /// A canvas, at its present size.
    #[cfg(all(target_family = "wasm", feature = "webgpu"))]
    pub fn from_canvas(canvas: wgpu::web_sys::HtmlCanvasElement) -> Self {
        let (width, height) = (canvas.width(), canvas.height());
        Self::with_target(Box::new(move || wgpu::SurfaceTarget::Canvas(canvas.clone())), width, height)
    }

    fn with_target(target: Box<Target>, width: u32, height: u32) -> Self {
        Self(Arc::new(Inner { target, size: Mutex::new((width, height)), position: Mutex::default() }))
    }

    /// The width and height of the client area.
    pub fn size(&self) -> (u32, u32) {
        *self.0.size.lock()
    }

    /// Records a new size of the client area. Nothing is presented while a side is 0, as when minimised.
    pub fn set_size(&self, width: u32, height: u32) {
        *self.0.size.lock() = (width, height);
    }

    /// Records where the client area's top left is on the screen. A copy of the front buffer then has the frame there.
    pub fn set_position(&self, x: i32, y: i32) {
        *self.0.position.lock() = Some((x, y));
    }

    pub(crate) fn position(&self) -> Option<(i32, i32)> {
        *self.0.position.lock()
    }

    pub(crate) fn surface_target(&self) -> wgpu::SurfaceTarget<'static> {
        (self.0.target)()
    }
}

impl PartialEq for Window {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Window {}

impl fmt::Debug for Window {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Window").field("size", &self.size()).finish_non_exhaustive()
    }
}
