//! Tests of the translator and of `d3d2wgsl` that need no GPU.

mod command;
mod corpus;
mod dxbc;
mod files;
mod malformed;
mod reflection;
mod sm4;
mod soundness;
mod tokens;
mod variants;
#[path = "../../src/bin/d3d2wgsl/writers.rs"]
mod writers;

use std::path::{Path, PathBuf};

/// The folder of the project's own shaders.
fn own_shaders() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../conformance/shaders")
}
