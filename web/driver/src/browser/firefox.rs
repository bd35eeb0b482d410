//! Headless Firefox, driven through WebDriver BiDi.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use base64::prelude::*;
use serde_json::{Value, json};

use super::connection::{Connection, Process};
use super::{Browser, call_expression, text};

pub struct Firefox {
    connection: Connection,
    tab: Value,
    console: Vec<String>,
}

/// The text of `user.js`.
fn preferences(server: &str) -> Result<String> {
    let port: u16 = server.trim_end_matches('/').rsplit(':').next().context("the server has no port")?.parse()?;
    let preferences = json!({
        "dom.webgpu.enabled": true,
        "gfx.webgpu.ignore-blocklist": true,
        "app.update.disabledForTesting": true,
        "datareporting.policy.dataSubmissionEnabled": false,
        "network.captive-portal-service.enabled": false,
        "network.connectivity-service.enabled": false,
        "network.dns.disablePrefetch": true,
        "network.trr.mode": 5,
        "toolkit.telemetry.enabled": false,
        // Whatever else it would fetch goes to our server as a proxy, which has no such file.
        "network.proxy.type": 1,
        "network.proxy.http": "127.0.0.1",
        "network.proxy.http_port": port,
        "network.proxy.ssl": "127.0.0.1",
        "network.proxy.ssl_port": port,
        "network.proxy.allow_bypass": false,
        "network.proxy.failover_direct": false,
    });
    let preferences = preferences.as_object().into_iter().flatten();
    Ok(preferences.map(|(name, value)| format!("user_pref(\"{name}\", {value});\n")).collect())
}

impl Firefox {
    pub fn start(program: &Path, server: &str) -> Result<Self> {
        let profile = tempfile::tempdir()?;
        fs::write(profile.path().join("user.js"), preferences(server)?)?;
        let mut command = Command::new(program);
        command.args(["--headless", "--no-remote", "--remote-debugging-port=0", "--profile"]).arg(profile.path());
        let connection =
            Process::start(command.env("MOZ_CRASHREPORTER_DISABLE", "1"), profile)?.connect(|profile| {
                let endpoint: Value =
                    serde_json::from_slice(&fs::read(profile.join("WebDriverBiDiServer.json")).ok()?).ok()?;
                Some((endpoint["ws_port"].as_u64()?.try_into().ok()?, "/session".into()))
            })?;
        let mut browser = Self { connection, tab: Value::Null, console: Vec::new() };
        browser.send("session.new", json!({ "capabilities": {} }))?;
        browser.tab = browser.send("browsingContext.create", json!({ "type": "tab" }))?["context"].take();
        browser.send("session.subscribe", json!({ "events": ["log.entryAdded"], "contexts": [browser.tab] }))?;
        Ok(browser)
    }

    fn send(&mut self, method: &str, parameters: Value) -> Result<Value> {
        let id = self.connection.send(json!({ "method": method, "params": parameters }))?;
        loop {
            let mut message = self.connection.receive()?;
            if message["id"] == id {
                ensure!(message["error"].is_null(), "{method}: {}: {}", message["error"], message["message"]);
                return Ok(message["result"].take());
            }
            let event = &message["params"];
            if message["method"] == "log.entryAdded" && (event["level"] == "error" || event["level"] == "warn") {
                self.console.push(text(&event["text"]));
            }
        }
    }
}

impl Browser for Firefox {
    fn open(&mut self, url: &str, [width, height]: [u32; 2]) -> Result<()> {
        let viewport = json!({ "width": width, "height": height });
        self.send("browsingContext.setViewport", json!({ "context": self.tab, "viewport": viewport }))?;
        self.send("browsingContext.navigate", json!({ "context": self.tab, "url": url, "wait": "complete" })).map(drop)
    }

    fn run_before_pages(&mut self, script: &str) -> Result<()> {
        self.send("script.addPreloadScript", json!({ "functionDeclaration": format!("() => {{ {script} }}") }))
            .map(drop)
    }

    fn call(&mut self, module: &str, function: &str, arguments: Value) -> Result<Value> {
        // The protocol has its own notation for objects, which JSON text goes around.
        let expression = call_expression(module, function, &arguments) + ".then((it) => JSON.stringify(it ?? null))";
        let request = json!({ "expression": expression, "target": { "context": self.tab }, "awaitPromise": true });
        let answer = self.send("script.evaluate", request)?;
        ensure!(answer["exceptionDetails"].is_null(), "{}", text(&answer["exceptionDetails"]["text"]));
        Ok(serde_json::from_str(&text(&answer["result"]["value"]))?)
    }

    fn screenshot(&mut self) -> Result<Vec<u8>> {
        let answer = self.send("browsingContext.captureScreenshot", json!({ "context": self.tab }))?;
        Ok(BASE64_STANDARD.decode(text(&answer["data"]))?)
    }

    fn take_console(&mut self) -> Vec<String> {
        std::mem::take(&mut self.console)
    }
}

impl Drop for Firefox {
    fn drop(&mut self) {
        self.connection.close("browser.close");
    }
}
