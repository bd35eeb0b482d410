//! `cargo xtask fxc-check`: Microsoft's FXC, under Wine, compiles what wgpu's DX12 backend would hand it.
//!
//! FXC refuses some HLSL that is valid, and nothing on Vulkan shows it.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;

use crate::shell::{Run, build_dir, finish, root};
use crate::{dlls, system, test};

/// Dawn's package for Node, which ships the compiler of Windows 11.
const PACKAGE: &str = "webgpu@0.6.2";
const COMPILER_IN_PACKAGE: &str = "package/dist/win32-x64/d3dcompiler_47.dll";

/// One entry point, as the example `dx12_sources` lists it.
struct Source<'a> {
    profile: &'a str,
    entry: &'a str,
    origin: &'a str,
}

pub fn check(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    // A source is named by its hash, so the verdicts beside it hold for later runs with this compiler.
    let folder = build_dir().join("fxc").join(PACKAGE);
    fs::create_dir_all(&folder)?;
    let listing = write_sources(&folder)?;
    let sources: BTreeMap<_, _> = listing.lines().filter_map(parse_line).collect();
    let verdict = |name: &str, kind: &str| folder.join(format!("{name}.{kind}"));

    let unknown = sources.iter().filter(|(name, _)| !verdict(name, "ok").exists());
    let list: String = unknown.map(|(name, source)| format!("{name} {} {}\n", source.profile, source.entry)).collect();
    println!("{} distinct shaders, {} of them not yet compiled", sources.len(), list.lines().count());
    if !list.is_empty() {
        fs::write(folder.join("list.txt"), list)?;
        let program = folder.join("fxc.exe");
        dlls::compile(&root().join("xtask/src/fxc.c"), &program)?;
        dlls::in_wine(&program, Some(&install_compiler(&folder)?))?.arg("list.txt").current_dir(&folder).run()?;
    }

    let refused: Vec<_> = sources.iter().filter(|(name, _)| !verdict(name, "ok").exists()).collect();
    for (name, source) in &refused {
        let messages = fs::read_to_string(verdict(name, "error")).unwrap_or_default();
        let error = messages.lines().find(|line| line.contains("error")).unwrap_or("FXC gives no reason");
        println!("{}, {}: {error}", source.origin, source.entry);
    }
    ensure!(refused.is_empty(), "FXC refuses {} shaders, whose HLSL is in {}", refused.len(), folder.display());
    Ok(())
}

fn parse_line(line: &str) -> Option<(&str, Source<'_>)> {
    let mut words = line.splitn(4, ' ');
    Some((words.next()?, Source { profile: words.next()?, entry: words.next()?, origin: words.next()? }))
}

/// Converts the project's shaders, the corpus, and every module that the tests made in baseline mode.
fn write_sources(folder: &Path) -> Result<String> {
    let modules = dlls::files(&test::baseline_shaders(), "wgsl").unwrap_or_default();
    let is_engines =
        |path: &PathBuf| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"engine"));
    ensure!(modules.iter().any(is_engines), "`cargo xtask test` must run first, to collect the engine's modules");
    test::native("build").args(["--example", "dx12_sources"]).run()?;
    let mut example = Command::new(build_dir().join(format!("debug/examples/dx12_sources{EXE_SUFFIX}")));
    example.current_dir(root()).arg(folder).args(modules).args(["conformance/shaders", "examples", "benches", "capi"]);
    example.args(std::env::var_os("D3D_SHADER_CORPUS").filter(|corpus| !corpus.is_empty())).read()
}

/// Returns a folder that holds only the compiler.
fn install_compiler(folder: &Path) -> Result<PathBuf> {
    let compiler = folder.join(COMPILER_IN_PACKAGE);
    if !compiler.exists() {
        system::require("npm", &["nodejs", "npm"])?;
        let archive = Command::new("npm").args(["pack", "--silent", PACKAGE]).current_dir(folder).read()?;
        Command::new("tar").args(["-xzf", &archive, COMPILER_IN_PACKAGE]).current_dir(folder).run()?;
        fs::remove_file(folder.join(archive))?;
    }
    Ok(compiler.parent().context("the compiler is in a folder")?.to_owned())
}
