//! `cargo xtask native`: the shared library for Linux and macOS, with its headers, and the C tests on it.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use pico_args::Arguments;

use crate::shell::{Run, build_dir, cargo, empty_dir, finish, root};
use crate::{dlls, system};

/// Headers of Windows that Direct3D's include, and that need no more than our `windows.h`.
const ALIASES: [&str; 7] = ["oaidl.h", "objbase.h", "ocidl.h", "ole2.h", "rpc.h", "rpcndr.h", "unknwn.h"];
/// Where Debian, Fedora, Arch and Homebrew put MinGW's headers.
const MINGW_HEADERS: [&str; 5] = [
    "/usr/share/mingw-w64/include",
    "/usr/x86_64-w64-mingw32/sys-root/mingw/include",
    "/usr/x86_64-w64-mingw32/include",
    "/opt/homebrew/opt/mingw-w64/toolchain-x86_64/x86_64-w64-mingw32/include",
    "/usr/local/opt/mingw-w64/toolchain-x86_64/x86_64-w64-mingw32/include",
];
const SCREEN: (usize, usize) = (800, 600);

pub fn run(mut arguments: Arguments) -> Result<()> {
    let (test, debug) = (arguments.contains("--test"), arguments.contains("--debug"));
    let prefix: Option<PathBuf> = arguments.opt_value_from_str("--prefix")?;
    finish(arguments)?;
    ensure!(cfg!(unix), "the native library is for Linux and macOS; `cargo xtask dlls` builds for Windows");
    let prefix = std::path::absolute(prefix.unwrap_or_else(|| root().join("target/native")))?;
    cargo().args(["build", "--package", "d3d-wgpu-capi"]).args((!debug).then_some("--release")).run()?;
    install(&prefix, debug)?;
    println!("Wrote {}", prefix.display());
    if test { run_tests(&prefix) } else { Ok(()) }
}

/// Runs the C tests and the example on the debug library that has been built. They need Xvfb, so only Linux can.
pub fn test() -> Result<()> {
    let prefix = build_dir().join("c-tests/prefix");
    install(&prefix, true)?;
    run_tests(&prefix)
}

fn install(prefix: &Path, debug: bool) -> Result<()> {
    install_library(prefix, debug)?;
    install_headers(&prefix.join("include/d3d-wgpu"))
}

fn install_library(prefix: &Path, debug: bool) -> Result<()> {
    let name = format!("{DLL_PREFIX}d3dwgpu{DLL_SUFFIX}");
    let library = prefix.join("lib").join(&name);
    fs::create_dir_all(prefix.join("lib/pkgconfig"))?;
    fs::copy(build_dir().join(if debug { "debug" } else { "release" }).join(&name), &library)?;
    if cfg!(target_os = "macos") {
        Command::new("install_name_tool").arg("-id").arg(format!("@rpath/{name}")).arg(&library).run()?;
    }
    let description = fs::read_to_string(root().join("capi/d3d-wgpu.pc.in"))?;
    let description = description.replace("@PREFIX@", &prefix.to_string_lossy().replace(' ', "\\ "));
    Ok(fs::write(
        prefix.join("lib/pkgconfig/d3d-wgpu.pc"),
        description.replace("@VERSION@", env!("CARGO_PKG_VERSION")),
    )?)
}

/// Our headers, and Direct3D's headers from MinGW, whose folder cannot be used as it is: it also has a C library's.
fn install_headers(folder: &Path) -> Result<()> {
    empty_dir(folder)?;
    for header in dlls::files(&root().join("capi/include"), "h")? {
        fs::copy(&header, folder.join(header.file_name().context("a header has a name")?))?;
    }
    for alias in ALIASES {
        fs::write(folder.join(alias), "#include \"windows.h\"\n")?;
    }
    // MinGW's D3DX headers begin with this one.
    fs::write(folder.join("_mingw_unicode.h"), "#include \"d3dx_windows.h\"\n")?;
    fs::write(folder.join("pshpack4.h"), "#pragma pack(push, 4)\n")?;
    fs::write(folder.join("poppack.h"), "#pragma pack(pop)\n")?;

    system::install(&["mingw-w64-common"])?;
    let Some(mingw) = MINGW_HEADERS.iter().map(Path::new).find(|mingw| mingw.join("d3d9.h").exists()) else {
        eprintln!("MinGW's headers are not installed, so your program must bring d3d9.h and the like");
        return Ok(());
    };
    for entry in fs::read_dir(mingw)? {
        let name = entry?.file_name();
        let name = name.to_string_lossy();
        if (name.ends_with(".h") || name.ends_with(".inl"))
            && ["d3d8", "d3d9", "d3d10", "d3dcommon", "d3dx9", "dxgi"].iter().any(|start| name.starts_with(start))
        {
            fs::copy(mingw.join(&*name), folder.join(&*name))?;
        }
    }
    Ok(())
}

fn run_tests(prefix: &Path) -> Result<()> {
    system::install(&["libsdl2-dev", "pkg-config", "g++", "mesa-vulkan-drivers"])?;
    system::require("Xvfb", &["xvfb"])?;
    let folder = build_dir().join("c-tests/native");
    empty_dir(&folder)?;
    let (_server, display) = start_x_server(&folder)?;
    let compile = |compiler: &str, source: &Path| -> Result<Command> {
        let program = folder.join(source.file_stem().context("a source has a name")?);
        let script = r#"eval '"$@"' "$(pkg-config --cflags --libs d3d-wgpu sdl2)" -lm"#;
        let mut shell = Command::new("sh");
        shell.args(["-c", script, "sh", compiler, "-Wall", "-Werror"]).arg(source).arg("-o").arg(&program);
        shell.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig")).run()?;
        println!("Running {}", source.display());
        let mut command = Command::new("timeout");
        // Cargo's search path would put its own build of the library before the installed one.
        command.arg("900").arg(program).env_remove("LD_LIBRARY_PATH");
        command
            .env("DISPLAY", &display)
            .env("SDL_VIDEODRIVER", "x11")
            .env("XDG_CACHE_HOME", &folder)
            .env("XDG_RUNTIME_DIR", &folder);
        Ok(command)
    };
    for source in dlls::test_sources()? {
        compile("cc", &source)?.run()?;
    }
    compile("c++", &root().join("capi/tests/headers.cpp"))?.run()?;

    let (source, log, dump) = (root().join("capi/examples/triangle.c"), folder.join("log"), folder.join("shaders"));
    let mut refused = compile("cc", &source)?;
    refused.env("D3D_WGPU_ADAPTER", "no such GPU").env("D3D_WGPU_LOG", "info").env("D3D_WGPU_LOG_FILE", &log);
    ensure!(!refused.succeeds(), "the example ran though no adapter has the name in D3D_WGPU_ADAPTER");
    ensure!(fs::read_to_string(&log)?.contains("no such GPU"), "{} does not say why there is no device", log.display());

    let saved = folder.join("d3d-wgpu/d3d9.d3d9.pipelines");
    fs::remove_file(&saved).with_context(|| format!("the tests left no {}", saved.display()))?;
    compile("cc", &root().join("capi/tests/d3d9.c"))?.env("D3D_WGPU_PIPELINE_FILE", "off").run()?;
    ensure!(!saved.exists(), "{} was written though D3D_WGPU_PIPELINE_FILE is off", saved.display());

    let mut example = Process(compile("cc", &source)?.env("D3D_WGPU_SHADER_DUMP", &dump).spawn()?);
    let deadline = Instant::now() + Duration::from_secs(120);
    while !shows_triangle(&fs::read(folder.join("Xvfb_screen0"))?) {
        if let Some(status) = example.0.try_wait()? {
            bail!("the example ended with {status} before it had drawn");
        }
        ensure!(Instant::now() < deadline, "the example's triangle never reached the screen");
        std::thread::sleep(Duration::from_millis(200));
    }
    let status = example.stop()?;
    ensure!(status.success(), "the example ended with {status} when asked to quit");
    ensure!(!dlls::files(&dump, "wgsl")?.is_empty(), "{} has no shader", dump.display());
    Ok(())
}

/// Whether a screen dump has the example's background in a corner of its window and, in the middle, equal parts of
/// the triangle's three colours.
fn shows_triangle(dump: &[u8]) -> bool {
    let (width, height) = SCREEN;
    let pixels = &dump[dump.len().saturating_sub(width * height * 4)..];
    let at = |x: usize, y: usize| &pixels[(y * width + x) * 4..][..3];
    at(width / 2 - 230, height / 2 - 230) == [0x40, 0x30, 0x20]
        && at(width / 2, height / 2).iter().all(|channel| channel.abs_diff(0x55) <= 3)
}

/// Starts an X server that keeps its screen in `folder`, and returns it with its display's name.
fn start_x_server(folder: &Path) -> Result<(Process, String)> {
    let mut command = Command::new("Xvfb");
    command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"]);
    command.arg(format!("{}x{}x24", SCREEN.0, SCREEN.1)).arg("-fbdir").arg(folder);
    let mut server = Process(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
    let mut number = String::new();
    BufReader::new(server.0.stdout.as_mut().context("the output is piped")?).read_line(&mut number)?;
    ensure!(!number.trim().is_empty(), "Xvfb did not start");
    Ok((server, format!(":{}", number.trim())))
}

/// A child that is asked to end when this is dropped.
struct Process(Child);

impl Process {
    fn stop(&mut self) -> Result<std::process::ExitStatus> {
        if self.0.try_wait()?.is_none() {
            Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).run()?;
        }
        Ok(self.0.wait()?)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Err(error) = self.stop() {
            eprintln!("cannot stop process {}: {error}", self.0.id());
        }
    }
}
