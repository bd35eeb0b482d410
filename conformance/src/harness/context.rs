//! What a running test knows: its mode, and the devices to check when it ends.

use std::cell::{Cell, RefCell};

use d3d_wgpu::{Engine, Options, wgpu};

use super::{Failure, Result, journal};

/// How a test's devices run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The platform's backend, with all its features: Vulkan, Metal or DX12.
    Primary,
    /// The same backend with no optional feature and WebGPU's default limits.
    Baseline,
    /// OpenGL.
    Gl,
    /// WebGPU in a browser.
    Browser,
}

const PRIMARY: (&str, wgpu::Backends) = if cfg!(target_vendor = "apple") {
    ("metal", wgpu::Backends::METAL)
} else if cfg!(windows) {
    ("dx12", wgpu::Backends::DX12)
} else {
    ("vulkan", wgpu::Backends::VULKAN)
};

impl Mode {
    /// Its name in the names of tests and in `CONFORMANCE_MODES`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Primary => PRIMARY.0,
            Self::Baseline => "baseline",
            Self::Gl => "gl",
            Self::Browser => "browser",
        }
    }
}

/// The argument of every test.
pub struct Context {
    mode: Mode,
    engines: RefCell<Vec<Engine>>,
    dropped_draws: Cell<Option<u64>>,
}

impl Context {
    pub(super) fn new(mode: Mode) -> Self {
        journal::begin();
        Self { mode, engines: RefCell::default(), dropped_draws: Cell::new(Some(0)) }
    }

    /// The mode of this run.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The options that a device of this mode is created with.
    pub fn options(&self) -> Options {
        let mut options = Options::from_env();
        options.baseline = self.mode == Mode::Baseline;
        if let Some(folder) = std::env::var_os("CONFORMANCE_BASELINE_SHADERS").filter(|_| options.baseline) {
            options.shader_dump = Some(folder.into());
        }
        options.backends = match self.mode {
            Mode::Primary | Mode::Baseline => PRIMARY.1,
            Mode::Gl => wgpu::Backends::GL,
            Mode::Browser => wgpu::Backends::BROWSER_WEBGPU,
        };
        options
    }

    /// Fails the test at its end if this device raised a wgpu error or dropped a draw. Keeps the engine alive.
    pub fn watch(&self, engine: Engine) {
        self.engines.borrow_mut().push(engine);
    }

    /// Requires the watched devices to have dropped exactly this many draws when the test ends.
    pub fn expect_dropped_draws(&self, count: u64) {
        self.dropped_draws.set(Some(count));
    }

    /// Accepts any number of dropped draws, for tests that make random calls.
    pub fn allow_dropped_draws(&self) {
        self.dropped_draws.set(None);
    }

    /// What this thread has logged, down to `info`, since the last call.
    pub fn take_log(&self) -> Vec<String> {
        journal::take()
    }

    /// The same for the debug layer's lines, which [`take_log`](Self::take_log) leaves out.
    pub fn take_debug_log(&self) -> Vec<String> {
        journal::take_debug()
    }

    /// The folder of real shaders that `D3D_SHADER_CORPUS` names, if it names one.
    pub fn corpus(&self) -> Option<std::path::PathBuf> {
        std::env::var_os("D3D_SHADER_CORPUS").filter(|folder| !folder.is_empty()).map(Into::into)
    }

    /// Lets the GPU and, in a browser, the event loop go on. Call it in every loop that polls.
    pub async fn pause(&self) {
        #[cfg(not(target_family = "wasm"))]
        std::thread::sleep(std::time::Duration::from_millis(1));
        #[cfg(target_family = "wasm")]
        super::browser::pause().await;
    }

    pub(super) async fn verdict(&self) -> Result {
        let mut dropped = 0;
        for engine in self.engines.take() {
            engine.submit();
            #[cfg(target_family = "wasm")]
            super::browser::await_errors(&engine).await;
            if let Some(error) = engine.backend_error() {
                return Err(Failure::new(format!("wgpu raised an error: {error}")));
            }
            dropped += engine.statistics().dropped_draws;
        }
        match self.dropped_draws.get() {
            Some(expected) if expected != dropped => {
                Err(Failure::new(format!("{dropped} draws were dropped, and {expected} should be")))
            }
            _ => Ok(()),
        }
    }
}
