//! The settings, console, files and storage of an Emscripten program's page. `d3d-wgpu-page.js` is the other half.

#[cfg(feature = "d3dx")]
pub(crate) mod files;
pub(crate) mod pipelines;

use d3d_wgpu::Options;
use wasm_bindgen::prelude::*;

use super::logger::{self, Logger};

/// The settings that are not [`Options`]'.
const OWN_SETTINGS: [&str; 2] = ["log", "compiled_shaders"];

#[wasm_bindgen(raw_module = "./d3d-wgpu-page.js")]
extern "C" {
    #[wasm_bindgen(js_name = settingNames)]
    fn setting_names() -> Vec<String>;
    fn setting(name: &str) -> Option<String>;
    pub(super) fn print(level: &str, line: &str);
}

/// Starts the log and lends D3DX the program's files, which it needs with or without a device.
pub(crate) fn start() {
    logger::start(|| Logger::new(setting("log").as_deref(), None));
    #[cfg(feature = "d3dx")]
    d3dx::file::set_file_system(&files::Files);
}

/// Reads the options. Every entry point that makes a root object calls it.
pub(crate) fn options(_api: &str) -> Options {
    if let Some(Err(problem)) = setting("log").as_deref().map(logger::level) {
        log::warn!("the setting `log` is ignored: {problem}");
    }
    let mut options = Options::default();
    for name in setting_names().iter().filter(|name| !OWN_SETTINGS.contains(&name.as_str())) {
        if let Err(error) = options.set(name, &setting(name).unwrap_or_default()) {
            log::warn!("the setting `{name}` is ignored: {}", error.message());
        }
    }
    // The page's storage stands in for the file.
    options.pipeline_file = None;
    options
}
