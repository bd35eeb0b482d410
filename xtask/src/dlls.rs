//! `cargo xtask dlls`.

use anyhow::Result;
use pico_args::Arguments;

use crate::cross::Target;
use crate::shell::{Run, finish};

pub fn run(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    for target in [Target::Windows64, Target::Windows32] {
        target.cargo("build")?.args(["--release", "--package", "d3d-wgpu-capi"]).run()?;
        println!("{}", target.output("release").display());
    }
    Ok(())
}
