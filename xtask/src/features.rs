//! `cargo xtask features`: each Cargo feature of `d3d-wgpu` works without the others.

use anyhow::{Result, ensure};
use pico_args::Arguments;

use crate::shell::{Run, cargo, finish};

const APIS: [&str; 3] = ["d3d8", "d3d9", "d3d10"];
const BACKENDS: [&str; 5] = ["vulkan", "metal", "dx12", "gles", "webgpu"];

pub fn check(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    let alone = ["--quiet", "--package", "d3d-wgpu", "--no-default-features", "--features"];
    // With no backend, there is little of wgpu to build.
    for api in APIS {
        cargo().arg("clippy").args(alone).args([api, "--", "--deny", "warnings"]).run()?;
    }
    // No native code of ours depends on a backend, so it is enough to see what wgpu gets.
    for backend in BACKENDS {
        let mut tree = cargo();
        tree.arg("tree").args(alone).args([backend, "--edges=normal", "--invert=wgpu", "--depth=0", "--format={f}"]);
        let features = tree.read()?;
        let enabled: Vec<_> = features.split(',').filter(|feature| BACKENDS.contains(feature)).collect();
        ensure!(enabled == [backend], "the feature {backend} alone gives wgpu the backends {enabled:?}");
    }
    println!("Each API builds alone, and each backend comes alone.");
    Ok(())
}
