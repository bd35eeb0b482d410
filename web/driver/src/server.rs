//! Serves a folder on the loopback address.

use std::fs::File;
use std::path::{Component, Path, PathBuf};
use std::thread::{self, JoinHandle};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, Server};

/// Starts to serve, on any free port if `port` is 0. Returns the address, which ends in a slash.
pub fn start(folder: &Path, port: u16) -> Result<(String, JoinHandle<()>)> {
    let server = Server::http(("127.0.0.1", port));
    let server =
        server.map_err(|error| anyhow!("cannot listen on port {port}: {error}; choose another with --port"))?;
    let address = format!("http://{}/", server.server_addr());
    let folder = folder.to_owned();
    let serving = thread::spawn(move || {
        for request in server.incoming_requests() {
            // A browser may hang up at any time.
            let _ = respond(&folder, request);
        }
    });
    Ok((address, serving))
}

fn respond(folder: &Path, request: Request) -> std::io::Result<()> {
    // Emscripten's page names no icon, and a missing one would be an error on the console.
    if request.url() == "/favicon.ico" {
        return request.respond(Response::empty(204));
    }
    let Some(path) = file_of(folder, request.url()) else {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    };
    let kind = match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    };
    let header = |name, value: &str| Header::from_bytes(name, value).expect("the header is ASCII");
    let mut response = Response::from_file(File::open(path)?).with_header(header("Content-Type", kind));
    // Threads need these two.
    if request.url().starts_with("/checks/emscripten/") {
        response.add_header(header("Cross-Origin-Opener-Policy", "same-origin"));
        response.add_header(header("Cross-Origin-Embedder-Policy", "require-corp"));
    }
    request.respond(response.with_header(header("Cache-Control", "no-cache")))
}

fn file_of(folder: &Path, url: &str) -> Option<PathBuf> {
    let path = url.split('?').next()?.strip_prefix('/')?;
    let path = Path::new(if path.is_empty() { "index.html" } else { path });
    let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
    Some(folder.join(path)).filter(|path| stays_inside && path.is_file())
}
