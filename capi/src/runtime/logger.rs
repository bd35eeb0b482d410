//! The log, on standard error, in a file or on a page's console.

use std::collections::HashSet;
use std::fs::File;
use std::io::Write;
use std::sync::OnceLock;

use log::{Level, LevelFilter};
use parking_lot::Mutex;

/// Past this many different warnings, repeats are no longer recognised.
const MOST_REMEMBERED: usize = 1024;

pub(super) struct Logger {
    level: LevelFilter,
    file: Option<File>,
    /// Most warnings would come with every frame, so each is written once.
    warnings: Mutex<HashSet<String>>,
}

pub(super) fn level(name: &str) -> Result<LevelFilter, String> {
    name.trim().parse().map_err(|_| format!("it is `{name}`, and must be off, error, warn, info, debug or trace"))
}

/// Starts the log, unless it runs.
pub(super) fn start(new: impl FnOnce() -> Logger) {
    static LOGGER: OnceLock<Logger> = OnceLock::new();
    let logger = LOGGER.get_or_init(new);
    if log::set_logger(logger).is_ok() {
        log::set_max_level(logger.level);
        std::panic::set_hook(Box::new(|panic| log::error!("{panic}")));
        crate::platform::keep_library_loaded();
    }
}

impl Logger {
    pub fn new(level_name: Option<&str>, path: Option<&str>) -> Self {
        let file = path.and_then(|path| {
            let opened = File::options().create(true).append(true).open(path);
            opened.inspect_err(|error| eprintln!("d3d-wgpu WARN: log_file is ignored: {path}: {error}")).ok()
        });
        let level = level_name.and_then(|name| level(name).ok()).unwrap_or(LevelFilter::Warn);
        Self { level, file, warnings: Mutex::default() }
    }

    fn is_repeat(&self, warning: &str) -> bool {
        let mut warnings = self.warnings.lock();
        if warnings.len() < MOST_REMEMBERED { !warnings.insert(warning.to_owned()) } else { warnings.contains(warning) }
    }
}

impl log::Log for Logger {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        // wgpu and naga say much that an application cannot act on.
        metadata.target().starts_with("d3d") || metadata.level() == Level::Error || self.level == LevelFilter::Trace
    }

    fn log(&self, record: &log::Record<'_>) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let line = format!("d3d-wgpu {}: {}\n", record.level(), record.args());
        if record.level() == Level::Warn && self.is_repeat(&line) {
            return;
        }
        // There is nowhere to report that the log cannot be written.
        let _ = match self.file.as_ref() {
            Some(mut file) => file.write_all(line.as_bytes()),
            #[cfg(target_family = "wasm")]
            None => return super::page::print(record.level().as_str(), line.trim_end()),
            #[cfg(not(target_family = "wasm"))]
            None => std::io::stderr().write_all(line.as_bytes()),
        };
    }

    fn flush(&self) {}
}
