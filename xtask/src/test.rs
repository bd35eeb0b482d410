//! `cargo xtask test` and `demo`, which install a software driver where there is no adapter.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;

use crate::shell::{Run, build_dir, cargo, empty_dir, finish, root};
use crate::system;

/// Mesa's software Vulkan and OpenGL.
const DRIVERS: [&str; 5] = ["libvulkan1", "mesa-vulkan-drivers", "libegl1", "libgl1", "libgl1-mesa-dri"];
/// The examples end with this code when they find no adapter.
const NO_ADAPTER: i32 = 3;

pub fn run(arguments: Arguments) -> Result<()> {
    if cfg!(target_os = "linux") {
        system::require("Xvfb", &["xvfb", "xauth"])?;
    }
    native("test").arg("--no-run").run()?;
    if !native("test").args(["--test", "native", "--", "the_mode_has_an_adapter"]).succeeds() {
        install_drivers()?;
    }
    let filter = arguments.finish();
    let mut tests = native("test");
    if filter.is_empty() {
        empty_dir(&baseline_shaders())?;
        tests.env("CONFORMANCE_BASELINE_SHADERS", baseline_shaders());
    }
    tests.args(["--no-fail-fast", "--"]).args(&filter).run()?;
    if filter.is_empty() && cfg!(target_os = "linux") {
        // With the examples, dependencies keep the features that the tests gave them.
        native("build").args(["--lib", "--examples"]).run()?;
        crate::native::test()?;
    }
    Ok(())
}

/// Where a whole run leaves the shaders of baseline mode, which takes DX12's fallbacks and workarounds.
pub fn baseline_shaders() -> PathBuf {
    build_dir().join("baseline-shaders")
}

pub fn demo(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    render_deferred()
}

/// Writes target/deferred.png.
pub fn render_deferred() -> Result<()> {
    native("build").args(["--example", "deferred"]).run()?;
    let mut example = Command::new(build_dir().join(format!("debug/examples/deferred{EXE_SUFFIX}")));
    example.current_dir(root()).envs(runtime_dir()).args(["--png", "target/deferred.png"]);
    let status = example.status().context("cannot start the example")?;
    if status.code() == Some(NO_ADAPTER) {
        install_drivers()?;
        return example.run();
    }
    ensure!(status.success(), "the example ended with {status}");
    Ok(())
}

/// Always the same packages, so that their dependencies have the same features and are built once.
pub fn native(subcommand: &str) -> Command {
    let mut command = cargo();
    command.args([subcommand, "--workspace", "--exclude", "d3d-wgpu-web", "--exclude", "web-driver"]);
    command.args(["--features", "conformance/window-tests"]).envs(runtime_dir());
    command
}

/// Mesa prints an error for every instance where no desktop session has set this.
fn runtime_dir() -> Option<(&'static str, PathBuf)> {
    std::env::var_os("XDG_RUNTIME_DIR").is_none().then(|| ("XDG_RUNTIME_DIR", build_dir()))
}

fn install_drivers() -> Result<()> {
    eprintln!("wgpu finds no adapter on a backend that is needed, so a software driver has to stand in.");
    ensure!(
        system::has_apt(),
        "install your GPU's driver, or Mesa's software drivers, which Debian calls {}",
        DRIVERS.join(", ")
    );
    system::install(&DRIVERS)
}
