//! `cargo xtask bench`.

use anyhow::Result;
use pico_args::Arguments;

use crate::shell::{Run, cargo};

pub fn run(arguments: Arguments) -> Result<()> {
    cargo().args(["bench", "--package", "d3d-wgpu", "--"]).args(arguments.finish()).run()
}
