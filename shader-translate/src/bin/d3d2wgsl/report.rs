//! What the command says on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// Prints failures, notes and a progress line that gives way to them.
pub struct Report {
    shows_progress: bool,
    drawn: Instant,
    /// The length of the progress line now on the terminal.
    width: usize,
    failed: bool,
}

impl Report {
    pub fn new(wants_progress: bool) -> Self {
        let shows_progress = wants_progress && io::stderr().is_terminal();
        Self { shows_progress, drawn: Instant::now(), width: 0, failed: false }
    }

    pub fn failure(&mut self, subject: impl Display, cause: impl Display) {
        self.failed = true;
        self.line(format!("error: {subject}: {cause}"));
    }

    pub fn note(&mut self, subject: impl Display, text: impl Display) {
        self.line(format!("note: {subject}: {text}"));
    }

    pub fn progress(&mut self, done: usize, total: usize) {
        if self.shows_progress && self.drawn.elapsed() >= REDRAW_INTERVAL {
            let line = format!("translated {done} of {total} files");
            (self.drawn, self.width) = (Instant::now(), line.len());
            say(&format!("\r{line}"));
        }
    }

    /// Whether nothing failed.
    pub fn finish(mut self) -> bool {
        self.erase_progress();
        !self.failed
    }

    fn line(&mut self, text: String) {
        self.erase_progress();
        say(&(text.replace(char::is_control, " ") + "\n"));
    }

    fn erase_progress(&mut self) {
        if self.width > 0 {
            say(&format!("\r{}\r", " ".repeat(std::mem::take(&mut self.width))));
        }
    }
}

/// With standard error closed there is nobody left to tell; the exit code still reports failures.
fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
