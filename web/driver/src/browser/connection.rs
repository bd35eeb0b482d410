//! A browser's process, and the WebSocket that carries its protocol.

use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::{Value, json};
use tempfile::TempDir;
use tungstenite::WebSocket;

/// The longest wait for any one answer.
const PATIENCE: Duration = Duration::from_secs(300);
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub struct Process {
    child: Child,
    profile: TempDir,
}

pub struct Connection {
    socket: WebSocket<TcpStream>,
    last_id: u64,
    _process: Process,
}

impl Process {
    pub fn start(command: &mut Command, profile: TempDir) -> Result<Self> {
        let child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        Ok(Self { child: child.with_context(|| format!("cannot start {}", command.get_program().display()))?, profile })
    }

    /// Waits until `endpoint` finds the port and path of the protocol, which a browser writes into its profile.
    pub fn connect(mut self, endpoint: impl Fn(&Path) -> Option<(u16, String)>) -> Result<Connection> {
        let start = Instant::now();
        let (port, path) = loop {
            if let Some(found) = endpoint(self.profile.path()) {
                break found;
            }
            ensure!(start.elapsed() < PATIENCE && self.child.try_wait()?.is_none(), "the browser did not start");
            sleep(POLL_INTERVAL);
        };
        let stream = TcpStream::connect(("127.0.0.1", port))?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_nodelay(true)?;
        let connected = tungstenite::client(format!("ws://127.0.0.1:{port}{path}"), stream);
        let (socket, _) = connected.map_err(|error| anyhow!("cannot reach the browser: {error}"))?;
        Ok(Connection { socket, last_id: 0, _process: self })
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

impl Connection {
    /// Returns the number that the answer will have.
    pub fn send(&mut self, mut request: Value) -> Result<u64> {
        self.last_id += 1;
        request["id"] = json!(self.last_id);
        self.socket.send(request.to_string().into())?;
        Ok(self.last_id)
    }

    /// The next answer or event.
    pub fn receive(&mut self) -> Result<Value> {
        let message =
            self.socket.read().with_context(|| format!("the browser ended or was silent for {PATIENCE:?}"))?;
        Ok(serde_json::from_slice(&message.into_data())?)
    }

    /// Asked politely, a browser takes its helper processes with it. If it cannot be asked, it is killed all the same.
    pub fn close(&mut self, method: &str) {
        let _ = self.send(json!({ "method": method, "params": {} }));
    }
}
