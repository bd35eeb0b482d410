//! A Direct3D 9 scene inside a plain wgpu application, with textures going both ways. In each frame, wgpu draws
//! rings, Direct3D puts them on a cube, and wgpu shows that picture above its reflection.
#![cfg_attr(target_family = "wasm", no_main)]
#![cfg(not(target_family = "wasm"))]

#[path = "../common/mod.rs"]
mod common;
mod host;
mod scene;

use std::sync::Arc;
use std::time::Instant;

use host::Host;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Application {
    open: Option<(Host, Arc<Window>)>,
    start: Instant,
}

impl ApplicationHandler for Application {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let window = events.create_window(Window::default_attributes().with_title("inside_wgpu"));
        let window = Arc::new(window.expect("a window should open"));
        let host = pollster::block_on(Host::new(Arc::clone(&window))).expect("there should be an adapter");
        self.open = Some((host, window));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.open) {
            (WindowEvent::RedrawRequested, Some((host, window))) => {
                let seconds = self.start.elapsed().as_secs_f32();
                host.draw(window.inner_size().into(), seconds).expect("the frame should be drawn");
                window.request_redraw();
            }
            (WindowEvent::CloseRequested, _) => {
                self.open = None;
                events.exit();
            }
            _ => {}
        }
    }
}

fn main() -> Result {
    Ok(EventLoop::new()?.run_app(&mut Application { open: None, start: Instant::now() })?)
}
