//! `cargo xtask bench`: the Rust API beside wgpu by hand, our DLL beside others under Wine, and the translator.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use pico_args::Arguments;

use crate::cross::Target;
use crate::dlls;
use crate::shell::{Run, build_dir, cargo, empty_dir, root};

pub fn run(mut arguments: Arguments) -> Result<()> {
    let native_only = arguments.contains("--no-wine") || !cfg!(target_os = "linux");
    let others: Vec<PathBuf> = arguments.values_from_str("--dlls")?;
    let rest = arguments.finish();

    let mut frames = cargo();
    frames.args(["bench", "--package", "d3d-wgpu", "--bench", "frames", "--features", "wgpu/noop", "--"]).args(&rest);
    // A cache of compiled shaders on the disk would make no shader new.
    frames.env("MESA_SHADER_CACHE_DISABLE", "true").env("D3D_WGPU_PIPELINE_FILE", "off");
    if native_only {
        frames.run()?
    } else {
        with_wine(&frames, &others)?.run()?
    }
    if rest.is_empty() {
        cargo().args(["bench", "--package", "d3d-shader-translate"]).run()?;
    }
    Ok(())
}

/// The same command on a private X server, with a side for wined3d, for our DLL and for each other folder of DLLs.
fn with_wine(frames: &Command, others: &[PathBuf]) -> Result<Command> {
    let mut command = Command::new("xvfb-run");
    command.current_dir(root()).args(["--auto-servernum", "--server-args=-screen 0 1280x1024x24 -nolisten tcp"]);
    command.args(["sh", "-c", r#""$@"; status=$?; wineserver --wait; exit $status"#, "sh"]);
    command.arg(frames.get_program()).args(frames.get_args());

    let ours = dlls::build(Target::Windows64)?;
    let mut sides: Vec<(String, Option<&Path>)> = vec![("wined3d".into(), None), ("our DLL".into(), Some(&ours))];
    for folder in others {
        let name = folder.file_name().with_context(|| format!("{} has no name", folder.display()))?;
        sides.push((name.display().to_string(), Some(folder)));
    }
    for (number, (name, libraries)) in sides.into_iter().enumerate() {
        let folder = build_dir().join("bench").join(number.to_string());
        empty_dir(&folder)?;
        for program in ["draws", "points"] {
            let source = root().join("benches/frames").join(program).with_extension("c");
            dlls::compile(&source, &folder.join(program).with_extension("exe"))?;
        }
        // The benchmark starts Wine itself, so only the staged libraries and the environment are wanted of this.
        let wine = dlls::in_wine(&folder.join("draws.exe"), libraries)?;
        for (variable, value) in wine.get_envs().chain(frames.get_envs()) {
            match value {
                Some(value) => command.env(variable, value),
                None => command.env_remove(variable),
            };
        }
        command.arg("--wine").arg(format!("{name}={}", folder.display()));
    }
    command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;d3d9,d3d10core,dxgi=n,b");
    Ok(command)
}
