//! What the library takes from its environment: the log and the options.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::OnceLock;

use d3d_wgpu::Options;
use log::{Level, LevelFilter};

/// Starts the log and reads the options. Every entry point that makes a root object calls it, with its `api`.
pub(crate) fn options(api: &str) -> Options {
    static LOGGER: OnceLock<Logger> = OnceLock::new();
    let logger = LOGGER.get_or_init(Logger::from_env);
    if log::set_logger(logger).is_ok() {
        log::set_max_level(logger.level);
        std::panic::set_hook(Box::new(|panic| log::error!("{panic}")));
        crate::platform::keep_library_loaded();
    }
    let mut options = Options::from_env();
    options.backends -= crate::platform::unusable_backends(options.backends);
    if std::env::var_os("D3D_WGPU_PIPELINE_FILE").is_none_or(|setting| setting.is_empty()) {
        options.pipeline_file = default_pipeline_file(api);
    }
    options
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

struct Logger {
    level: LevelFilter,
    file: Option<File>,
}

impl Logger {
    fn from_env() -> Self {
        let level = std::env::var("D3D_WGPU_LOG").ok().filter(|name| !name.is_empty());
        let level = level.map_or(LevelFilter::Warn, |name| {
            name.parse().unwrap_or_else(|_| {
                eprintln!("d3d-wgpu: D3D_WGPU_LOG is `{name}`, and must be off, error, warn, info, debug or trace");
                LevelFilter::Warn
            })
        });
        let file = std::env::var_os("D3D_WGPU_LOG_FILE").filter(|path| !path.is_empty()).and_then(|path| {
            let opened = File::options().create(true).append(true).open(&path);
            opened.inspect_err(|error| eprintln!("d3d-wgpu: cannot open the log {}: {error}", path.display())).ok()
        });
        Self { level, file }
    }
}

impl log::Log for Logger {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        // wgpu and naga say much that an application cannot act on.
        metadata.target().starts_with("d3d") || metadata.level() == Level::Error || self.level == LevelFilter::Trace
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            let line = format!("d3d-wgpu {}: {}\n", record.level(), record.args());
            // There is nowhere to report that the log cannot be written.
            let _ = match self.file.as_ref() {
                Some(mut file) => file.write_all(line.as_bytes()),
                None => std::io::stderr().write_all(line.as_bytes()),
            };
        }
    }

    fn flush(&self) {}
}
