//! Waiting, where nothing can block.

use d3d_wgpu::{Engine, wgpu};
use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &Function, milliseconds: u32);
}

pub(super) async fn pause() {
    JsFuture::from(Promise::new(&mut |resolve, _| set_timeout(&resolve, 1))).await.expect("a timeout cannot fail");
}

/// Errors come from another process, in order: when a new scope has answered, the earlier ones have been sent.
pub(super) async fn await_errors(engine: &Engine) {
    engine.wgpu().device.push_error_scope(wgpu::ErrorFilter::Validation).pop().await;
    pause().await;
}
