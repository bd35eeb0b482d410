//! The settings of a process: its environment and `d3d-wgpu.toml`.

use std::path::PathBuf;
use std::sync::Once;

use d3d_wgpu::Options;

use super::logger::{self, Logger};
use super::pipeline_cache;
use super::settings_file::SettingsFile;

/// Starts the log and reads the options. Every entry point that makes a root object calls it, with its `api`.
pub(crate) fn options(api: &str) -> Options {
    static REPORTED: Once = Once::new();
    let file = SettingsFile::beside_program();
    let setting = |name: &str| variable(name).or_else(|| file.get(name).map(str::to_owned));
    logger::start(|| Logger::new(setting("log").as_deref(), setting("log_file").as_deref()));
    // Games make many root objects while they look at the adapters.
    REPORTED.call_once(|| {
        if let Some(Err(problem)) = variable("log").as_deref().map(logger::level) {
            log::warn!("D3D_WGPU_LOG is ignored: {problem}");
        }
        file.problems.iter().for_each(|problem| log::warn!("{problem}"));
    });

    let mut options = Options::from_env();
    for (name, value) in file.settings.iter().filter(|(name, _)| variable(name).is_none()) {
        // The file has been checked, so only the log's own settings are refused here.
        let _ = options.set(name, value);
    }
    options.create_pipeline_cache = Some(pipeline_cache::create);
    options.backends -= crate::platform::unusable_backends(options.backends);
    if setting("pipeline_file").is_none() {
        options.pipeline_file = default_pipeline_file(api);
    }
    options
}

/// A setting's value in the environment, which overrules the file.
fn variable(setting: &str) -> Option<String> {
    std::env::var(format!("D3D_WGPU_{}", setting.to_uppercase())).ok().filter(|text| !text.is_empty())
}

/// One file for each program and API, in the user's cache folder.
fn default_pipeline_file(api: &str) -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = if cfg!(windows) {
        folder("LOCALAPPDATA")?
    } else if cfg!(target_os = "macos") {
        folder("HOME")?.join("Library/Caches")
    } else {
        folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")))?
    };
    let program = std::env::current_exe().ok()?;
    Some(cache.join("d3d-wgpu").join(format!("{}.{api}.pipelines", program.file_stem()?.display())))
}
