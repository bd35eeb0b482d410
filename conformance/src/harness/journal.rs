//! Keeps what the library logs, to show it beside a failure.

use std::cell::{Cell, RefCell};
use std::sync::Mutex;

use log::{Level, LevelFilter, Log, Metadata, Record};

const EXCERPT_LINES: usize = 12;

/// The lines of all threads: a device's worker cannot tell which test it serves.
static ALL_LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());

thread_local! {
    static FIRST_LINE: Cell<usize> = const { Cell::new(0) };
    static OWN_LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static DEBUG_LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// What the journal keeps is no leak of the library's.
fn uncounted(work: impl FnOnce()) {
    std::cfg_select! {
        target_family = "wasm" => work(),
        _ => allocation_counter::opt_out(work),
    }
}

struct Journal;

impl Log for Journal {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() == Level::Error || metadata.target().starts_with("d3d")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let line = record.args().to_string();
            let own = if record.target() == "d3d_wgpu::debug" { &DEBUG_LINES } else { &OWN_LINES };
            // Tests assert on the library's lines, and wgpu also logs errors that it goes on after.
            if record.target().starts_with("d3d") {
                // A thread that is ending has no lines any more.
                let _ = own.try_with(|lines| lines.borrow_mut().push(line.clone()));
            }
            uncounted(|| ALL_LINES.lock().unwrap().push(line.clone()));
        }
    }

    fn flush(&self) {}
}

pub(super) fn begin() {
    if log::set_logger(&Journal).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
    FIRST_LINE.set(ALL_LINES.lock().unwrap().len());
    OWN_LINES.take();
    DEBUG_LINES.take();
}

pub(super) fn take() -> Vec<String> {
    OWN_LINES.take()
}

pub(super) fn take_debug() -> Vec<String> {
    DEBUG_LINES.take()
}

pub(super) fn excerpt() -> String {
    let lines = ALL_LINES.lock().unwrap();
    lines[FIRST_LINE.get()..].iter().take(EXCERPT_LINES).map(|line| format!("\nlogged meanwhile: {line}")).collect()
}
