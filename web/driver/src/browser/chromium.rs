//! Headless Chromium, driven through its DevTools protocol.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::*;
use serde_json::{Value, json};

use super::connection::{Connection, Process};
use super::{Browser, call_expression, text};

const FLAGS: &[&str] = &[
    "--headless",
    "--hide-scrollbars",
    "--force-color-profile=srgb",
    "--remote-debugging-port=0",
    // The browser talks to nothing but our server.
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    // WebGPU on the software renderer that comes with Chromium, which may take its time.
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-webgpu-adapter=swiftshader",
    "--use-vulkan=swiftshader",
    "--use-angle=swiftshader",
    "--disable-gpu-watchdog",
];

pub struct Chromium {
    connection: Connection,
    session: Option<String>,
    loaded: bool,
    console: Vec<String>,
}

impl Chromium {
    pub fn start(program: &Path) -> Result<Self> {
        let profile = tempfile::tempdir()?;
        let mut command = Command::new(program);
        command.args(FLAGS).arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium's sandbox refuses to start as root, and the owner of a new folder is the user.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata()?) == 0 {
            command.arg("--no-sandbox");
        }
        let connection = Process::start(command.arg("about:blank"), profile)?.connect(|profile| {
            let lines = fs::read_to_string(profile.join("DevToolsActivePort")).ok()?;
            let (port, path) = lines.split_once('\n')?;
            Some((port.trim().parse().ok()?, path.trim().to_owned()))
        })?;
        let mut browser = Self { connection, session: None, loaded: false, console: Vec::new() };
        let tab = browser.send("Target.createTarget", json!({ "url": "about:blank" }))?;
        let session = browser.send("Target.attachToTarget", json!({ "targetId": tab["targetId"], "flatten": true }))?;
        browser.session = Some(text(&session["sessionId"]));
        for domain in ["Page", "Runtime", "Log", "Inspector"] {
            browser.send(&format!("{domain}.enable"), json!({}))?;
        }
        Ok(browser)
    }

    fn send(&mut self, method: &str, parameters: Value) -> Result<Value> {
        let mut request = json!({ "method": method, "params": parameters });
        if let Some(session) = &self.session {
            request["sessionId"] = json!(session);
        }
        let id = self.connection.send(request)?;
        loop {
            let mut message = self.receive()?;
            if message["id"] == id {
                ensure!(message["error"].is_null(), "{method}: {}", message["error"]);
                return Ok(message["result"].take());
            }
        }
    }

    fn receive(&mut self) -> Result<Value> {
        let message = self.connection.receive()?;
        let event = &message["params"];
        let is_serious = |level: &Value| level == "error" || level == "warning";
        match message["method"].as_str().unwrap_or_default() {
            "Page.loadEventFired" => self.loaded = true,
            "Inspector.targetCrashed" => bail!("the page crashed"),
            "Runtime.exceptionThrown" => self.console.push(exception(event)),
            "Runtime.consoleAPICalled" if is_serious(&event["type"]) => {
                self.console.push(text(&event["args"][0]["value"]));
            }
            "Log.entryAdded" if is_serious(&event["entry"]["level"]) => {
                self.console.push(text(&event["entry"]["text"]))
            }
            _ => {}
        }
        Ok(message)
    }
}

impl Browser for Chromium {
    fn open(&mut self, url: &str, [width, height]: [u32; 2]) -> Result<()> {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.send("Emulation.setDeviceMetricsOverride", metrics)?;
        self.loaded = false;
        let navigation = self.send("Page.navigate", json!({ "url": url }))?;
        ensure!(navigation["errorText"].is_null(), "{url}: {}", navigation["errorText"]);
        while !self.loaded {
            self.receive()?;
        }
        Ok(())
    }

    fn run_before_pages(&mut self, script: &str) -> Result<()> {
        self.send("Page.addScriptToEvaluateOnNewDocument", json!({ "source": script })).map(drop)
    }

    fn call(&mut self, module: &str, function: &str, arguments: Value) -> Result<Value> {
        let expression = call_expression(module, function, &arguments);
        let request = json!({ "expression": expression, "awaitPromise": true, "returnByValue": true });
        let mut answer = self.send("Runtime.evaluate", request)?;
        ensure!(answer["exceptionDetails"].is_null(), "{}", exception(&answer));
        Ok(answer["result"]["value"].take())
    }

    fn screenshot(&mut self) -> Result<Vec<u8>> {
        Ok(BASE64_STANDARD.decode(text(&self.send("Page.captureScreenshot", json!({}))?["data"]))?)
    }

    fn take_console(&mut self) -> Vec<String> {
        std::mem::take(&mut self.console)
    }

    fn click(&mut self, [x, y]: [u32; 2]) -> Result<()> {
        ["mousePressed", "mouseReleased"].into_iter().try_for_each(|kind| {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.send("Input.dispatchMouseEvent", event).map(drop)
        })
    }

    fn main_thread_seconds(&mut self) -> Result<f64> {
        self.send("Performance.enable", json!({ "timeDomain": "threadTicks" }))?;
        let answer = self.send("Performance.getMetrics", json!({}))?;
        let metric = answer["metrics"].as_array().into_iter().flatten().find(|metric| metric["name"] == "TaskDuration");
        metric.and_then(|metric| metric["value"].as_f64()).context("Chromium gives no TaskDuration")
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        self.connection.close("Browser.close");
    }
}

fn exception(event: &Value) -> String {
    let details = &event["exceptionDetails"];
    text(details["exception"].get("description").unwrap_or(details))
}
