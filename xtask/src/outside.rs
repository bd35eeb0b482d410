//! `cargo xtask outside`: uses the project as a stranger would, from a folder outside the checkout.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;

use crate::shell::{self, Run, empty_dir, finish, root};

const SAMPLE_SHADER: &str = "examples/deferred/shaders/light_pixel.bin";

pub fn run(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    check_first_program()?;
    let revision = Command::new("git").current_dir(root()).args(["rev-parse", "HEAD"]).read()?;
    let url = format!("file:///{}", root().display().to_string().replace('\\', "/").trim_start_matches('/'));
    let folder = std::env::temp_dir().join(format!("d3d-wgpu-outside-{}", std::process::id()));
    empty_dir(&folder)?;
    let outcome = run_readme_example(&folder, &url, &revision)
        .and_then(|()| install_command(&folder, &url, &revision))
        .and_then(|()| package(&folder));
    fs::remove_dir_all(&folder)?;
    outcome?;
    println!("The README's example runs, d3d2wgsl installs, and both packages build.");
    Ok(())
}

/// The porting guide prints an example, which is what gets compiled.
fn check_first_program() -> Result<()> {
    let guide = fs::read_to_string(root().join("docs/porting.md"))?;
    for file in ["examples/first_mesh/main.rs", "examples/first_mesh/shaders.hlsl"] {
        let text = fs::read_to_string(root().join(file))?;
        let (_header, listing) = text.split_once("\n\n").with_context(|| format!("{file} has no header"))?;
        ensure!(guide.contains(listing), "docs/porting.md does not print {file} as it is");
    }
    Ok(())
}

/// Cargo takes a package of one version never to change, so nothing may be left from an earlier run.
fn cargo(folder: &Path) -> Command {
    let mut command = shell::cargo();
    command.env("CARGO_TARGET_DIR", folder.join("target")).env("CARGO_PROFILE_DEV_DEBUG", "false");
    command
}

fn run_readme_example(folder: &Path, url: &str, revision: &str) -> Result<()> {
    let readme = fs::read_to_string(root().join("README.md")).context("cannot read README.md")?;
    let mut blocks = readme.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    let example = blocks.find(|(language, code)| language.starts_with("rust") && code.contains("fn main"));
    let (_, code) = example.context("the README has no Rust example with a `main`")?;

    let newcomer = folder.join("newcomer");
    cargo(folder).args(["new", "--quiet", "--vcs", "none"]).arg(&newcomer).run()?;
    fs::write(newcomer.join("src/main.rs"), code)?;
    cargo(folder).current_dir(&newcomer).args(["add", "--quiet", "d3d-wgpu", "--git", url, "--rev", revision]).run()?;
    cargo(folder).current_dir(&newcomer).args(["run", "--quiet"]).run()
}

fn install_command(folder: &Path, url: &str, revision: &str) -> Result<()> {
    let mut install = cargo(folder);
    install.current_dir(folder).args(["install", "--quiet", "--debug", "--git", url, "--rev", revision]);
    install.args(["d3d-shader-translate", "--root"]).arg(folder).run()?;
    let wgsl = Command::new(folder.join(format!("bin/d3d2wgsl{EXE_SUFFIX}"))).arg(root().join(SAMPLE_SHADER)).read()?;
    ensure!(wgsl.contains("@fragment"), "d3d2wgsl printed no pixel shader for {SAMPLE_SHADER}");
    Ok(())
}

fn package(folder: &Path) -> Result<()> {
    let packages = ["--package", "d3d-shader-translate", "--package", "d3d-wgpu"];
    cargo(folder).args(["package", "--quiet", "--allow-dirty"]).args(packages).run()
}
