//! Runs an example in a winit window, or draws one frame into a PNG file.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;
use std::process::exit;
use std::sync::Arc;
use std::time::Instant;

use d3d_wgpu::Window;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{WindowAttributes, WindowId};

use super::{Example, Screen, Stage};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// `cargo xtask demo` installs a driver when the example ends with this code.
const NO_ADAPTER: i32 = 3;

pub fn run<E: Example>() {
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("d3d_wgpu=warn")).init();
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [] => animate::<E>(),
        [flag, path] if flag == "--png" => save::<E>(path),
        _ => Err(format!("usage: {} [--png FILE]", E::NAME).into()),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        exit(1);
    }
}

fn save<E: Example>(path: &str) -> Result {
    let mut screen = pollster::block_on(E::Screen::open(None, E::SIZE, E::SAMPLES)).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        exit(NO_ADAPTER)
    });
    print_adapter(&screen);
    E::new(&mut screen, true)?.draw(&mut screen, 0.0)?;
    let pixels = screen.read_back()?;
    if screen.engine().backend_error().is_some() || screen.engine().statistics().dropped_draws > 0 {
        return Err("not everything was drawn; the log says why".into());
    }

    if let Some(folder) = std::path::Path::new(path).parent() {
        std::fs::create_dir_all(folder)?;
    }
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), E::SIZE[0], E::SIZE[1]);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    println!("Wrote {path}");
    Ok(())
}

fn print_adapter(screen: &impl Screen) {
    let info = screen.engine().wgpu().adapter.get_info();
    println!("Adapter: {} on {:?}", info.name, info.backend);
}

fn animate<E: Example>() -> Result {
    let events = EventLoop::new().map_err(|error| format!("{error}; `--png FILE` needs no window"))?;
    let mut application = Application::<E> { open: None, start: Instant::now(), outcome: Ok(()) };
    events.run_app(&mut application)?;
    application.outcome
}

struct Application<E: Example> {
    open: Option<(Stage<E>, Arc<winit::window::Window>)>,
    start: Instant,
    outcome: Result,
}

impl<E: Example> Application<E> {
    fn open(&mut self, events: &ActiveEventLoop) -> Result {
        let size = LogicalSize::<u32>::from(E::SIZE);
        let window = events.create_window(WindowAttributes::default().with_title(E::NAME).with_inner_size(size))?;
        let (size, window) = (window.inner_size(), Arc::new(window));
        let stage = pollster::block_on(Stage::open(Window::new(Arc::clone(&window), size.width, size.height), false))?;
        print_adapter(&stage.screen);
        window.request_redraw();
        self.open = Some((stage, window));
        Ok(())
    }

    fn redraw(&mut self) -> Result {
        if let Some((stage, window)) = &mut self.open {
            stage.show(window.inner_size().into(), self.start.elapsed().as_secs_f32())?;
            window.request_redraw();
        }
        Ok(())
    }

    fn stop_on_error(&mut self, events: &ActiveEventLoop, outcome: Result) {
        if outcome.is_err() {
            self.outcome = outcome;
            events.exit();
        }
    }
}

impl<E: Example> ApplicationHandler for Application<E> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.open.is_none() {
            let outcome = self.open(events);
            self.stop_on_error(events, outcome);
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested => {
                let outcome = self.redraw();
                self.stop_on_error(events, outcome);
            }
            _ => {}
        }
    }

    /// The surface must go before the connection to the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}
