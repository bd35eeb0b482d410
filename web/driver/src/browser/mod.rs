//! A headless browser with one tab.

mod chromium;
mod connection;
mod firefox;

use std::path::PathBuf;

use anyhow::{Result, bail};
use serde_json::Value;

/// A browser's executable.
pub enum Program {
    Chromium(PathBuf),
    Firefox(PathBuf),
}

impl Program {
    /// `server` is the only address that the browser may talk to.
    pub fn start(&self, server: &str) -> Result<Box<dyn Browser>> {
        Ok(match self {
            Self::Chromium(program) => Box::new(chromium::Chromium::start(program)?),
            Self::Firefox(program) => Box::new(firefox::Firefox::start(program, server)?),
        })
    }
}

pub trait Browser {
    /// Loads a page into a view of this size.
    fn open(&mut self, url: &str, size: [u32; 2]) -> Result<()>;

    /// Runs a script at the start of every page from now on.
    fn run_before_pages(&mut self, script: &str) -> Result<()>;

    /// Calls a function of a module in web/checks, and waits for its result.
    fn call(&mut self, module: &str, function: &str, arguments: Value) -> Result<Value>;

    /// The view, as a PNG file.
    fn screenshot(&mut self) -> Result<Vec<u8>>;

    /// The errors and warnings on the console since the last call. Chromium shows WebGPU's errors as warnings.
    fn take_console(&mut self) -> Vec<String>;

    /// Clicks a point of the view, as a user.
    fn click(&mut self, _point: [u32; 2]) -> Result<()> {
        bail!("only Chromium can be clicked")
    }

    /// The processor time that the page's main thread has spent on tasks.
    fn main_thread_seconds(&mut self) -> Result<f64> {
        bail!("only Chromium tells its times")
    }
}

/// The JavaScript for [`Browser::call`], which gives a promise.
fn call_expression(module: &str, function: &str, arguments: &Value) -> String {
    format!("import('/checks/{module}.js').then((module) => module.{function}(...{arguments}))")
}

/// A string without its quotes, or anything else as JSON.
pub fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
