//! `cargo xtask native`: the library for Linux and macOS, with its headers, and the C tests on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;

use crate::shell::{Run, build_dir, cargo, empty_dir, finish, root};
use crate::x_server::{self, Process, SCREEN, Screenshot};
use crate::{dlls, dxvk_names, package, system};

/// What a program needs beside the static library.
const SYSTEM_LIBRARIES: &[&str] = if cfg!(target_os = "macos") {
    &["-framework Foundation", "-framework Metal", "-framework QuartzCore", "-framework CoreGraphics", "-lobjc"]
} else {
    &["-ldl", "-lm", "-lpthread"]
};
const BOX_COLOR: [u8; 3] = [200, 100, 20];
/// The window of `capi/examples/game`.
const GAME_SIZE: (usize, usize) = (640, 360);

pub fn run(mut arguments: Arguments) -> Result<()> {
    let (test, debug) = (arguments.contains("--test"), arguments.contains("--debug"));
    let dxvk = arguments.contains("--dxvk");
    let prefix: Option<PathBuf> = arguments.opt_value_from_str("--prefix")?;
    finish(arguments)?;
    ensure!(cfg!(unix), "the native library is for Linux and macOS; `cargo xtask dlls` builds for Windows");
    let prefix = std::path::absolute(prefix.unwrap_or_else(|| root().join("target/native")))?;
    cargo().args(["build", "--package", "d3d-wgpu-capi"]).args((!debug).then_some("--release")).run()?;
    install(&prefix, debug, dxvk || test)?;
    println!("Wrote {}", prefix.display());
    if test { run_tests(&prefix) } else { Ok(()) }
}

/// Runs the C tests and the example on the debug library that has been built. They need Xvfb, so only Linux can.
pub fn test() -> Result<()> {
    let prefix = build_dir().join("c-tests/prefix");
    install(&prefix, true, true)?;
    run_tests(&prefix)
}

fn install(prefix: &Path, debug: bool, dxvk: bool) -> Result<()> {
    let (built, libraries) = (build_dir().join(if debug { "debug" } else { "release" }), prefix.join("lib"));
    let [versioned, plain] = shared_library_names("d3dwgpu");
    fs::create_dir_all(&libraries)?;
    fs::copy(built.join(&plain), libraries.join(&versioned))?;
    link(&versioned, &libraries.join(plain))?;
    fs::copy(built.join("libd3dwgpu.a"), libraries.join("libd3dwgpu.a"))?;

    let escaped_prefix = prefix.to_string_lossy().replace(' ', "\\ ");
    let (flags, list) = (SYSTEM_LIBRARIES.join(" "), SYSTEM_LIBRARIES.join(";"));
    let values =
        [("PREFIX", &*escaped_prefix), ("SHARED_LIBRARY", &versioned), ("LINK_FLAGS", &flags), ("LINK_LIST", &list)];
    package::install(prefix, "native", &values)?;
    if dxvk { dxvk_names::install(prefix, &escaped_prefix) } else { Ok(()) }
}

/// The name that programs load a library by, and the one that they link it by.
pub fn shared_library_names(library: &str) -> [String; 2] {
    let endings = if cfg!(target_os = "macos") { [".0.dylib", ".dylib"] } else { [".so.0", ".so"] };
    endings.map(|ending| format!("lib{library}{ending}"))
}

/// Makes `path` a symbolic link to `target`, in place of any file or link that is there.
pub fn link(target: &str, path: &Path) -> Result<()> {
    ensure!(!path.is_dir() || path.is_symlink(), "the folder {} is in the way", path.display());
    Command::new("ln").args(["-sfn", target]).arg(path).run()
}

fn run_tests(prefix: &Path) -> Result<()> {
    system::install(&["libsdl2-dev", "libglfw3-dev", "pkg-config", "cmake", "make", "g++", "mesa-vulkan-drivers"])?;
    system::require("Xvfb", &["xvfb"])?;
    let folder = build_dir().join("c-tests/native");
    empty_dir(&folder)?;
    let (_server, display) = x_server::start(&folder)?;
    let in_window = |program: &Path| {
        println!("Running {}", program.display());
        let mut command = Command::new("timeout");
        // Cargo's search path would put its own build of the library before the installed one.
        command.arg("900").arg(program).env_remove("LD_LIBRARY_PATH");
        command
            .env("DISPLAY", &display)
            .env("SDL_VIDEODRIVER", "x11")
            .env("XDG_CACHE_HOME", &folder)
            .env("XDG_RUNTIME_DIR", &folder);
        command
    };
    let compile_with = |packages: &str, compiler: &str, source: &Path| -> Result<Command> {
        let program = folder.join(source.file_stem().context("a source has a name")?);
        package::compiler(prefix, packages, compiler).arg(source).arg("-o").arg(&program).run()?;
        Ok(in_window(&program))
    };
    let compile = |compiler: &str, source: &Path| compile_with("d3d-wgpu sdl2", compiler, source);
    for source in [dlls::test_sources()?, dlls::d3dx_test_sources()?].concat() {
        compile("cc", &source)?.run()?;
    }
    compile("c++", &root().join("capi/tests/headers.cpp"))?.run()?;
    let font = Command::new("fc-match").args(["--format=%{file}", "Liberation Mono"]).read()?;
    compile("c++", &root().join("capi/tests/d3dx/d3dx8.cpp"))?.arg(font).arg(folder.join("own.ttf")).run()?;
    compile_with("dxvk-d3d9 glfw3", "c++", &root().join("capi/tests/dxvk_port.cpp"))?.run()?;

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
    example.wait_for_picture(&folder, shows_triangle)?;
    let status = example.stop()?;
    ensure!(status.success(), "the example ended with {status} when asked to quit");
    ensure!(!dlls::files(&dump, "wgsl")?.is_empty(), "{} has no shader", dump.display());

    // A TGA file of one texel, which the example stretches over its box.
    let [red, green, blue] = BOX_COLOR;
    fs::write(folder.join("box.tga"), [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, blue, green, red])?;
    let mut example = compile("c++", &root().join("capi/examples/textured_box.cpp"))?;
    Process(example.arg(folder.join("box.tga")).spawn()?).wait_for_picture(&folder, shows_textured_box)?;

    let work = build_dir().join("game/native");
    package::build_example(Command::new("cmake"), prefix, &work, &folder)?;
    let mut game = Process(in_window(&folder.join("game")).arg("--still").spawn()?);
    fs::create_dir_all(root().join("target"))?;
    game.wait_for_picture(&folder, shows_game)?.save(GAME_SIZE, &root().join("target/game.png"))
}

/// Whether the screen has the example's background in a corner of its window and, in the middle, equal parts of the
/// triangle's three colours.
fn shows_triangle(screen: &Screenshot) -> bool {
    let (x, y) = (SCREEN.0 / 2, SCREEN.1 / 2);
    screen.has(x - 230, y - 230, [0x20, 0x30, 0x40]) && screen.has(x, y, [0x55; 3])
}

/// Whether the screen has the box's texture in the middle of its window, and white text below that.
fn shows_textured_box(screen: &Screenshot) -> bool {
    screen.has(320, 240, BOX_COLOR) && (0..640).any(|x| screen.has(x, 450, [255; 3]))
}

/// Whether the screen has the game's space and sun, and in the inset the sun's glow on black.
fn shows_game(screen: &Screenshot) -> bool {
    const SUN: [u8; 3] = [255, 153, 51];
    let (width, height) = GAME_SIZE;
    let inset_has_glow = screen.has(8 + width / 10, 8 + height / 10, SUN) && screen.has(10, 10, [0; 3]);
    screen.has(width - 2, 2, [16, 20, 40]) && screen.has(width / 2, height / 2, SUN) && inset_has_glow
}
