//! An Emscripten program's page, where every `HWND` is the canvas. `d3d-wgpu-canvas.js` is the other half.

mod heap;
mod monitor;
pub(crate) mod waiting;

use std::ptr::NonNull;

use d3d_wgpu::wgpu::rwh;
pub(crate) use monitor::{Monitor, Screen};
use wasm_bindgen::prelude::*;

pub(crate) use super::no_gdi::*;
use super::{Hwnd, RawWindow};

#[wasm_bindgen(raw_module = "./d3d-wgpu-canvas.js")]
extern "C" {
    #[wasm_bindgen(js_name = getCanvas)]
    fn get_canvas() -> JsValue;
    #[wasm_bindgen(js_name = clientSize)]
    fn canvas_size() -> Vec<u32>;
    #[wasm_bindgen(js_name = setSize)]
    fn set_size(width: i32, height: i32);
    #[wasm_bindgen(js_name = offerSize)]
    pub(super) fn offer_size(width: u32, height: u32);
    #[wasm_bindgen(js_name = cursorStyle)]
    fn cursor_style(argb: &[u32], width: u32, x: u32, y: u32) -> String;
    #[wasm_bindgen(js_name = setCursor)]
    fn set_cursor(style: &str);
}

thread_local! {
    /// A raw handle is the address of the value.
    static CANVAS: &'static JsValue = Box::leak(Box::new(get_canvas()));
}

pub(super) fn identity(hwnd: Hwnd) -> Option<usize> {
    (!hwnd.is_null()).then_some(0)
}

pub(super) fn still_exists(_: Hwnd, _identity: usize) -> bool {
    true
}

pub(super) fn client_size(_: Hwnd) -> (u32, u32) {
    pair(&canvas_size())
}

/// A page is not told where it is on the screen.
pub(super) fn client_position(_: Hwnd) -> Option<(i32, i32)> {
    None
}

pub(super) fn resize(_: Hwnd, width: i32, height: i32) {
    set_size(width, height);
}

pub(super) fn raw_window(_: Hwnd) -> Option<RawWindow> {
    let canvas = CANVAS.with(|canvas| *canvas);
    if !canvas.is_object() {
        log::warn!("nothing can be presented: the page has no canvas, which `Module.canvas` names");
        return None;
    }
    let canvas = rwh::WebCanvasWindowHandle::new(NonNull::from(canvas).cast());
    Some(RawWindow(rwh::WebDisplayHandle::new().into(), canvas.into()))
}

fn pair(size: &[u32]) -> (u32, u32) {
    size.first_chunk().map_or((0, 0), |&[width, height]| (width, height))
}

/// A cursor's picture, as a value of CSS's `cursor`.
pub(crate) struct Cursor(String);

impl Cursor {
    /// From rows of ARGB with no padding.
    pub fn new(pixels: &[u32], width: u32, (x, y): (u32, u32)) -> Option<Self> {
        (!pixels.is_empty()).then(|| Self(cursor_style(pixels, width, x, y)))
    }

    pub fn show(&self, visible: bool) {
        set_cursor(if visible { &self.0 } else { "none" });
    }

    /// A page cannot move the pointer.
    pub fn move_to(_x: i32, _y: i32) {}
}
