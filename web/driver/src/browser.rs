//! Headless Chromium, driven through its DevTools protocol.

use std::fs;
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::prelude::*;
use serde_json::{Value, json};
use tempfile::TempDir;
use tungstenite::WebSocket;

/// The longest wait for any one answer.
const PATIENCE: Duration = Duration::from_secs(300);
const POLL_INTERVAL: Duration = Duration::from_millis(50);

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

/// A browser with one tab.
pub struct Browser {
    socket: WebSocket<TcpStream>,
    last_id: u64,
    session: Option<String>,
    loaded: bool,
    console: Vec<String>,
    _process: Process,
}

struct Process {
    child: Child,
    profile: TempDir,
}

impl Browser {
    pub fn start(chromium: &Path) -> Result<Self> {
        let mut process = Process::start(chromium)?;
        let (port, path) = process.endpoint()?;
        let stream = TcpStream::connect(("127.0.0.1", port))?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_nodelay(true)?;
        let connected = tungstenite::client(format!("ws://127.0.0.1:{port}{path}"), stream);
        let (socket, _) = connected.map_err(|error| anyhow!("cannot reach Chromium: {error}"))?;
        let mut browser =
            Self { socket, last_id: 0, session: None, loaded: false, console: Vec::new(), _process: process };
        let tab = browser.send("Target.createTarget", json!({ "url": "about:blank" }))?;
        let session = browser.send("Target.attachToTarget", json!({ "targetId": tab["targetId"], "flatten": true }))?;
        browser.session = Some(text(&session["sessionId"]));
        for domain in ["Page", "Runtime", "Log", "Inspector"] {
            browser.send(&format!("{domain}.enable"), json!({}))?;
        }
        Ok(browser)
    }

    /// Loads a page into a view of this size.
    pub fn open(&mut self, url: &str, [width, height]: [u32; 2]) -> Result<()> {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.send("Emulation.setDeviceMetricsOverride", metrics)?;
        self.loaded = false;
        self.send("Page.navigate", json!({ "url": url }))?;
        while !self.loaded {
            self.receive()?;
        }
        Ok(())
    }

    /// Runs a script at the start of every page from now on.
    pub fn run_before_pages(&mut self, script: &str) -> Result<()> {
        self.send("Page.addScriptToEvaluateOnNewDocument", json!({ "source": script })).map(drop)
    }

    /// Calls a function of a module in web/checks, and waits for its result.
    pub fn call(&mut self, module: &str, function: &str, arguments: Value) -> Result<Value> {
        let expression = format!("import('/checks/{module}.js').then((module) => module.{function}(...{arguments}))");
        let request = json!({ "expression": expression, "awaitPromise": true, "returnByValue": true });
        let mut answer = self.send("Runtime.evaluate", request)?;
        ensure!(answer["exceptionDetails"].is_null(), "{}", exception(&answer));
        Ok(answer["result"]["value"].take())
    }

    /// The view, as a PNG file.
    pub fn screenshot(&mut self) -> Result<Vec<u8>> {
        Ok(BASE64_STANDARD.decode(text(&self.send("Page.captureScreenshot", json!({}))?["data"]))?)
    }

    /// The errors and warnings on the console since the last call. WebGPU's errors appear as warnings.
    pub fn take_console(&mut self) -> Vec<String> {
        std::mem::take(&mut self.console)
    }

    fn send(&mut self, method: &str, parameters: Value) -> Result<Value> {
        self.last_id += 1;
        let mut request = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            request["sessionId"] = json!(session);
        }
        self.socket.send(request.to_string().into())?;
        loop {
            let mut message = self.receive()?;
            if message["id"] == self.last_id {
                ensure!(message["error"].is_null(), "{method}: {}", message["error"]);
                return Ok(message["result"].take());
            }
        }
    }

    fn receive(&mut self) -> Result<Value> {
        let message = self.socket.read().with_context(|| format!("Chromium ended or was silent for {PATIENCE:?}"))?;
        let message: Value = serde_json::from_slice(&message.into_data())?;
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

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked politely, it takes its helper processes with it. If it cannot be asked, it is killed all the same.
        let _ = self.socket.send(json!({ "id": 0, "method": "Browser.close" }).to_string().into());
    }
}

impl Process {
    fn start(chromium: &Path) -> Result<Self> {
        let profile = tempfile::tempdir()?;
        let mut command = Command::new(chromium);
        command.args(FLAGS).arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium's sandbox refuses to start as root, and the owner of a new folder is the user.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata()?) == 0 {
            command.arg("--no-sandbox");
        }
        let child = command.arg("about:blank").stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        Ok(Self { child: child.with_context(|| format!("cannot start {}", chromium.display()))?, profile })
    }

    /// The port and path of the protocol, which Chromium writes into its profile.
    fn endpoint(&mut self) -> Result<(u16, String)> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE && self.child.try_wait()?.is_none() {
            let lines = fs::read_to_string(self.profile.path().join("DevToolsActivePort")).unwrap_or_default();
            if let Some((port, path)) = lines.split_once('\n') {
                return Ok((port.trim().parse()?, path.trim().to_owned()));
            }
            sleep(POLL_INTERVAL);
        }
        bail!("Chromium did not start")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let start = Instant::now();
        while start.elapsed() < Duration::from_secs(5) && matches!(self.child.try_wait(), Ok(None)) {
            sleep(POLL_INTERVAL);
        }
        // Both fail only if it has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A string without its quotes, or anything else as JSON.
pub fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn exception(event: &Value) -> String {
    let details = &event["exceptionDetails"];
    text(details["exception"].get("description").unwrap_or(details))
}
