//! `cargo xtask dlls`: the drop-in Windows libraries, and the C tests on them under Wine.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use pico_args::Arguments;

use crate::cross::Target;
use crate::shell::{Run, build_dir, empty_dir, finish, root};
use crate::{ordinals, system};

/// Each is a whole copy of the one library, so that it works alone.
const COPIES: [&str; 3] = ["d3d8.dll", "d3d9.dll", "dxgi.dll"];

pub fn run(mut arguments: Arguments) -> Result<()> {
    let (test, debug) = (arguments.contains("--test"), arguments.contains("--debug"));
    let targets = match arguments.opt_value_from_str::<_, String>("--arch")?.as_deref() {
        None => vec![Target::Windows64, Target::Windows32],
        Some("x86_64") => vec![Target::Windows64],
        Some("i686") => vec![Target::Windows32],
        Some(other) => bail!("--arch is `{other}`, and must be x86_64 or i686"),
    };
    finish(arguments)?;
    for target in targets {
        let folder = write_libraries(target, debug)?;
        println!("Wrote {}", folder.display());
        if test && target == Target::Windows64 {
            run_tests(&folder)?;
        }
    }
    Ok(())
}

/// Builds the optimised libraries and returns their folder.
pub fn build(target: Target) -> Result<PathBuf> {
    write_libraries(target, false)
}

fn write_libraries(target: Target, debug: bool) -> Result<PathBuf> {
    target.cargo("build")?.args(["--package", "d3d-wgpu-capi"]).args((!debug).then_some("--release")).run()?;
    let folder = root().join("target/dlls").join(architecture(target));
    empty_dir(&folder)?;
    for name in COPIES {
        mingw(target, "strip")
            .arg(target.output(if debug { "debug" } else { "release" }).join("d3dwgpu.dll"))
            .arg("-o")
            .arg(folder.join(name))
            .run()?;
        ordinals::renumber(&folder.join(name))?;
    }
    write_forwarder(target, &root().join("capi/d3d10core.def"), &folder.join("d3d10core.dll"))?;
    write_d3dx(target, &folder)?;
    Ok(folder)
}

fn write_forwarder(target: Target, definition: &Path, library: &Path) -> Result<()> {
    mingw(target, "gcc").args(["-shared", "-nostdlib", "-s", "-Wl,-e,0"]).arg(definition).arg("-o").arg(library).run()
}

/// `d3dx9_43.dll`, which forwards to what `d3d9.dll` has of D3DX 9. It lies in a folder of its own, so that whoever
/// copies the other libraries keeps Microsoft's.
fn write_d3dx(target: Target, folder: &Path) -> Result<()> {
    let headers = mingw(target, "objdump").arg("-p").arg(folder.join("d3d9.dll")).read()?;
    let names = headers.split_whitespace().filter(|name| name.starts_with("D3DX") && !name.starts_with("D3DX8"));
    let exports: String = names.map(|name| format!("{name} = d3d9.{name}\n")).collect();
    ensure!(!exports.is_empty(), "d3d9.dll exports nothing of D3DX");
    let definition = build_dir().join("d3dx9_43.def");
    fs::write(&definition, format!("LIBRARY d3dx9_43.dll\nEXPORTS\n{exports}"))?;
    fs::create_dir(folder.join("d3dx"))?;
    write_forwarder(target, &definition, &folder.join("d3dx/d3dx9_43.dll"))
}

/// The C programs of `capi/tests`.
pub fn test_sources() -> Result<Vec<PathBuf>> {
    let mut sources = files(&root().join("capi/tests"), "c")?;
    ensure!(!sources.is_empty(), "capi/tests has no C program");
    sources.sort();
    Ok(sources)
}

/// The C programs that test D3DX, which draw text with the system's fonts.
pub fn d3dx_test_sources() -> Result<Vec<PathBuf>> {
    system::install(&["fonts-liberation", "fontconfig"])?;
    files(&root().join("capi/tests/d3dx"), "c")
}

fn run_tests(dlls: &Path) -> Result<()> {
    let folder = build_dir().join("c-tests/windows");
    empty_dir(&folder)?;
    for source in [test_sources()?, d3dx_test_sources()?, files(&root().join("capi/tests/windows"), "c")?].concat() {
        let program = folder.join(source.file_name().context("a source has a name")?).with_extension("exe");
        compile(&source, &program)?;
        println!("Running {} under Wine", source.display());
        if program.ends_with("full_screen.exe") {
            give_desktop(&program)?;
        }
        in_wine(&program, Some(dlls))?.run()?;
    }
    Ok(())
}

/// Makes Wine run a program on a virtual desktop, which has many display modes. Xvfb has one.
fn give_desktop(program: &Path) -> Result<()> {
    let name = program.file_name().context("a program has a name")?.display();
    let settings = [
        (r"HKCU\Software\Wine\Explorer\Desktops".to_owned(), "modes", "1024x768"),
        (format!(r"HKCU\Software\Wine\AppDefaults\{name}\Explorer"), "Desktop", "modes"),
    ];
    settings.iter().try_for_each(|(key, value, data)| {
        in_wine(Path::new("reg"), None)?.args(["add", key, "/v", value, "/d", data, "/f"]).run()
    })
}

/// Compiles a 64-bit Windows program that uses Direct3D.
pub fn compile(source: &Path, program: &Path) -> Result<()> {
    system::require("x86_64-w64-mingw32-gcc", &["gcc-mingw-w64-x86-64"])?;
    let mut compiler = mingw(Target::Windows64, "gcc");
    compiler.args(["-O2", "-Wall", "-Werror"]).arg(source).arg("-o").arg(program);
    compiler.args(["-ld3d9", "-ld3d10", "-ld3dx9_43", "-ldxgi", "-ldxguid", "-luuid", "-lgdi32"]).run()
}

/// The command that runs a program under Wine on a private X server: on the libraries in `dlls`, which are copied
/// beside it, or else on Wine's own Direct3D.
pub fn in_wine(program: &Path, dlls: Option<&Path>) -> Result<Command> {
    system::install(&["wine", "wine64", "xvfb", "xauth", "mesa-vulkan-drivers", "libgl1", "libgl1-mesa-dri"])?;
    system::require("wine", &["wine", "wine64"])?;
    system::require("xvfb-run", &["xvfb", "xauth"])?;
    let mut overrides = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=".to_owned();
    match dlls {
        None => overrides += ";d3d8,d3d9,d3d10core,dxgi=b",
        Some(dlls) => {
            for library in [files(dlls, "dll")?, files(&dlls.join("d3dx"), "dll").unwrap_or_default()].concat() {
                let name = library.file_name().context("a library has a name")?;
                fs::copy(&library, program.with_file_name(name))?;
                overrides += &format!(";{}=n", name.display());
            }
        }
    }
    let mut command = Command::new("xvfb-run");
    command.args(["--auto-servernum", "--server-args=-screen 0 1280x1024x24 -nolisten tcp"]);
    // Wine's server must not outlive the display that its desktop is on.
    command.args(["sh", "-c", r#"timeout 900 wine "$@"; status=$?; wineserver --wait; exit $status"#, "sh"]);
    command.arg(program).env("WINEPREFIX", build_dir().join("wine-prefix")).env("WINEARCH", "win64");
    command.env("WINEDEBUG", "-all").env("WINEDLLOVERRIDES", overrides);
    Ok(command)
}

pub fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    Ok(paths.into_iter().filter(|path| path.extension().is_some_and(|found| found == extension)).collect())
}

fn architecture(target: Target) -> &'static str {
    target.triple().split('-').next().unwrap_or_default()
}

fn mingw(target: Target, tool: &str) -> Command {
    Command::new(format!("{}-w64-mingw32-{tool}", architecture(target)))
}
