//! `cargo xtask native`.

use anyhow::Result;
use pico_args::Arguments;

use crate::shell::{Run, cargo, finish};

pub fn run(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    cargo().args(["build", "--release", "--package", "d3d-wgpu-capi"]).run()
}
