//! Runs an example on the canvas that has its name as id.
//!
//! The canvas's `data-frames` counts frames and `data-error` tells a failure. With `data-still`, one frame is drawn.

use d3d_wgpu::{Result, Window};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::js_sys::Promise;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlCanvasElement;

use super::{Example, Stage};

pub fn run<E: Example>() {
    std::panic::set_hook(Box::new(|panic| report(E::NAME, "data-error", &panic.to_string())));
    console_log::init_with_level(log::Level::Warn).expect("no other logger is set");
    spawn_local(async {
        if let Err(error) = animate::<E>().await {
            report(E::NAME, "data-error", &error.to_string());
        }
    });
}

async fn animate<E: Example>() -> Result<()> {
    let canvas = canvas(E::NAME);
    let still = canvas.has_attribute("data-still");
    let size = || [canvas.client_width(), canvas.client_height()].map(|side| (f64::from(side) * scale()) as u32);
    canvas.set_width(size()[0]);
    canvas.set_height(size()[1]);
    let mut stage = Stage::<E>::open(Window::from_canvas(canvas.clone()), still).await?;
    let start = next_frame().await;
    let mut now = start;
    for frame in 1..=if still { 1 } else { u64::MAX } {
        stage.show(size(), (now - start) as f32)?;
        now = next_frame().await;
        report(E::NAME, "data-frames", &frame.to_string());
    }
    // The picture stays for as long as the device does.
    std::future::pending().await
}

/// Waits until the browser wants a frame, and returns the time in seconds.
async fn next_frame() -> f64 {
    let frame = Promise::new(&mut |resolve, _| {
        page().request_animation_frame(&resolve).expect("the page can animate");
    });
    JsFuture::from(frame).await.ok().and_then(|milliseconds| milliseconds.as_f64()).unwrap_or_default() / 1000.0
}

fn page() -> web_sys::Window {
    web_sys::window().expect("the example runs on a page")
}

fn scale() -> f64 {
    page().device_pixel_ratio()
}

fn canvas(id: &str) -> HtmlCanvasElement {
    let element = page().document().and_then(|document| document.get_element_by_id(id));
    element.and_then(|element| element.dyn_into().ok()).expect("the page has a canvas for the example")
}

fn report(id: &str, attribute: &str, value: &str) {
    canvas(id).set_attribute(attribute, value).expect("the attribute's name is valid");
}
