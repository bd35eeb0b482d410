//! The debug layer's switch and its output. Each API has its own checks, in its device's `debug` module.
//!
//! A check only reads, and runs behind one test of [`DebugLayer::is_on`]. It must not hold the recorder, since the
//! application's handler may call the device.

mod geometry;
mod message;

use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use geometry::Elements;
use log::Level;
pub use message::{DebugMessage, Mistake, Severity};
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

const LOG_TARGET: &str = "d3d_wgpu::debug";
/// The different lines that are logged of one kind of mistake.
const MOST_LINES: usize = 20;
/// The draws whose indices are remembered as read.
const MOST_SCANS: usize = 1 << 16;
/// The groups that messages name, should a program never close any.
const MOST_GROUPS: usize = 16;

type Handler = Arc<dyn Fn(&DebugMessage) -> bool + Send + Sync>;

#[derive(Default)]
pub(crate) struct DebugLayer {
    on: AtomicBool,
    /// Whether any depth buffer can hold more than zeros. It is kept while the layer is off too.
    depth_written: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    handler: Option<Handler>,
    /// The names of the outermost of the `depth` open groups.
    groups: Vec<Box<str>>,
    depth: usize,
    logged: FxHashMap<Mistake, Vec<String>>,
    scanned: FxHashSet<u64>,
}

impl DebugLayer {
    pub fn new(on: bool) -> Arc<Self> {
        Arc::new(Self { on: on.into(), ..Self::default() })
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.on.load(Ordering::Relaxed)
    }

    pub fn switch(&self, on: bool) {
        self.on.store(on, Ordering::Relaxed);
    }

    pub fn set_handler(&self, handler: Handler) {
        let _former = self.state.lock().handler.replace(handler);
    }

    pub fn push_group(&self, name: &str) {
        let mut state = self.state.lock();
        if self.is_on() && state.depth == state.groups.len() && state.depth < MOST_GROUPS {
            state.groups.push(name.into());
        }
        state.depth += 1;
    }

    /// Whether a group was open.
    pub fn pop_group(&self) -> bool {
        let mut state = self.state.lock();
        let Some(depth) = state.depth.checked_sub(1) else { return false };
        state.depth = depth;
        state.groups.truncate(depth);
        true
    }

    pub fn note_depth_write(&self) {
        self.depth_written.store(true, Ordering::Relaxed);
    }

    pub fn is_depth_written(&self) -> bool {
        self.depth_written.load(Ordering::Relaxed)
    }

    /// Whether to read the indices of this draw. Reading them in every frame would be too slow.
    pub fn is_unscanned(&self, draw: impl Hash) -> bool {
        let scanned = &mut self.state.lock().scanned;
        if scanned.len() == MOST_SCANS {
            scanned.clear();
        }
        scanned.insert(FxBuildHasher.hash_one(draw))
    }

    /// Runs the checks of a call, if the layer is on.
    #[inline]
    pub fn check(&self, call: &'static str, checks: impl FnOnce(Call<'_>)) {
        #[cold]
        fn run(call: Call<'_>, checks: impl FnOnce(Call<'_>)) {
            checks(call);
        }
        if self.is_on() {
            run(Call { layer: self, name: call }, checks);
        }
    }

    /// Logs that a call has been dropped: every time, and while the layer is off too.
    #[cold]
    pub fn dropped(&self, call: &'static str, cause: &str) {
        let message = self.message(Mistake::DroppedCall, call, cause.to_owned());
        if self.is_on() && !self.offer(&message) {
            return;
        }
        log::warn!(target: "d3d_wgpu::d3d10", "{message}");
        if self.is_on() && !has_logger() {
            self.log_once(&message);
        }
    }

    fn message(&self, mistake: Mistake, call: &'static str, cause: String) -> DebugMessage {
        DebugMessage { mistake, call, cause, groups: self.state.lock().groups.join("/") }
    }

    /// Whether the handler leaves the message to be logged.
    fn offer(&self, message: &DebugMessage) -> bool {
        let handler = self.state.lock().handler.clone();
        handler.is_none_or(|handler| handler(message))
    }

    fn log_once(&self, message: &DebugMessage) {
        let (mut line, mut state) = (message.to_string(), self.state.lock());
        let logged = state.logged.entry(message.mistake).or_default();
        if logged.len() == MOST_LINES || logged.contains(&line) {
            return;
        }
        logged.push(line.clone());
        if logged.len() == MOST_LINES {
            line += " (no more of this kind are logged)";
        }
        drop(state);
        let level = if message.mistake.severity() == Severity::Info { Level::Info } else { Level::Warn };
        if has_logger() {
            log::log!(target: LOG_TARGET, level, "{line}");
        } else if level == Level::Warn {
            // There is nowhere to report that this failed.
            let _ = writeln!(std::io::stderr(), "d3d-wgpu: {line}");
        }
    }
}

fn has_logger() -> bool {
    let error = log::Metadata::builder().level(Level::Error).target(LOG_TARGET).build();
    log::max_level() != log::LevelFilter::Off || log::logger().enabled(&error)
}

/// The call that is being checked.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub layer: &'a DebugLayer,
    name: &'static str,
}

impl Call<'_> {
    pub fn report(self, mistake: Mistake, cause: fmt::Arguments<'_>) {
        let message = self.layer.message(mistake, self.name, cause.to_string());
        if self.layer.offer(&message) {
            self.layer.log_once(&message);
        }
    }
}

/// Reports a [`Mistake`] of a [`Call`], with a formatted cause.
macro_rules! report {
    ($call:expr, $mistake:ident, $($cause:tt)+) => {
        $call.report($crate::Mistake::$mistake, format_args!($($cause)+))
    };
}

pub(crate) use report;
