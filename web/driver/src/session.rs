//! Runs checks in one browser, and counts them.

use anyhow::Result;

use crate::browser::{Browser, Program};

pub const PAGE_SIZE: [u32; 2] = [1280, 1400];
pub const BLANK: &str = "checks/blank.html";

pub struct Session<'a> {
    program: &'a Program,
    address: &'a str,
    /// Started on demand.
    browser: Option<Box<dyn Browser>>,
    passed: usize,
    failed: Vec<String>,
}

impl<'a> Session<'a> {
    pub fn new(program: &'a Program, address: &'a str) -> Self {
        Self { program, address, browser: None, passed: 0, failed: Vec::new() }
    }

    /// Prints the count, and ends the process with it.
    pub fn finish(self) -> ! {
        let Session { browser, passed, failed, .. } = self;
        drop(browser);
        println!();
        failed.iter().for_each(|name| println!("failed: {name}"));
        println!("{passed} passed, {} failed", failed.len());
        std::process::exit((passed == 0 || !failed.is_empty()).into())
    }

    pub fn browser(&mut self) -> Result<&mut dyn Browser> {
        let browser = match self.browser.take() {
            Some(browser) => browser,
            None => {
                let mut browser = self.program.start(self.address)?;
                browser.open(&format!("{}{BLANK}", self.address), PAGE_SIZE)?;
                browser
            }
        };
        Ok(self.browser.insert(browser).as_mut())
    }

    pub fn open(&mut self, page: &str, size: [u32; 2]) -> Result<&mut dyn Browser> {
        let url = format!("{}{page}", self.address);
        let browser = self.browser()?;
        browser.open(&url, size)?;
        Ok(browser)
    }

    /// Whatever a check leaves on the console fails it too.
    pub fn check(&mut self, name: &str, check: impl FnOnce(&mut Self) -> Result<String>) {
        let outcome = check(self);
        let console = self.browser.as_deref_mut().map(Browser::take_console).unwrap_or_default();
        match outcome {
            Ok(finding) if console.is_empty() => {
                println!("{}", format!("test {name} ... ok {finding}").trim_end());
                self.passed += 1;
            }
            outcome => {
                println!("test {name} ... FAILED");
                outcome.err().into_iter().for_each(|error| println!("{error:#}"));
                console.iter().take(3).for_each(|line| println!("console: {line}"));
                self.failed.push(name.to_owned());
                // A module that has panicked is of no more use, and neither is a browser that hangs.
                if self.open(BLANK, PAGE_SIZE).is_err() {
                    self.browser = None;
                }
                self.browser.as_deref_mut().map(Browser::take_console);
            }
        }
    }
}
