//! `cargo xtask emscripten`: the library for C and C++ programs in a browser.

mod sdk;
mod test;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use pico_args::Arguments;

use crate::cross::Target;
use crate::shell::{Run, build_dir, copy_files, empty_dir, finish, root};
use crate::{dlls, package, web};
pub use sdk::Sdk;

/// The first two leave room for our module's stack, data and functions. Textures and commands live in the program's
/// heap, so that must grow. Emscripten's buffer for unwinding is too small for the calls of a game.
const LINK_FLAGS: &str = "-sGLOBAL_BASE=4194304 -sTABLE_BASE=32768 -sALLOW_MEMORY_GROWTH -Wno-pthreads-mem-growth \
                          -sASYNCIFY_STACK_SIZE=65536";

pub fn run(mut arguments: Arguments) -> Result<()> {
    let (debug, test, bench) =
        (arguments.contains("--debug"), arguments.contains("--test"), arguments.contains("--bench"));
    let filter: Option<String> = if test { arguments.opt_free_from_str()? } else { None };
    finish(arguments)?;
    let sdk = Sdk::find()?;
    let prefix = build(&sdk, debug)?;
    println!("Wrote {}", prefix.display());
    if test {
        test::run(&sdk, &prefix, debug, &filter.unwrap_or_default())?;
    }
    if bench { test::bench(&sdk, &prefix) } else { Ok(()) }
}

/// Writes target/emscripten, and returns it.
pub fn build(sdk: &Sdk, debug: bool) -> Result<PathBuf> {
    let mut cargo = Target::Web.cargo("build")?;
    cargo.args(["--package", "d3d-wgpu-capi", "--profile", if debug { "dev" } else { "web" }]).run()?;

    let (prefix, work) = (root().join("target/emscripten"), cargo_output(debug).join("emscripten"));
    let (modules, libraries) = (work.join("share"), prefix.join("lib"));
    fs::create_dir_all(&modules)?;
    empty_dir(&prefix)?;
    fs::create_dir(&libraries)?;
    let linker = PathBuf::from(Command::new("rustc").args(["--print", "target-libdir"]).read()?);
    let mut driver = web::driver();
    driver.arg("package").args(debug.then_some("--debug")).arg(cargo_output(debug));
    driver.args([&linker.with_file_name("bin/rust-lld"), &sdk.wasm_opt(), &work, &modules]).run()?;
    for folder in [modules, root().join("capi/emscripten/share")] {
        copy_files(&folder, &prefix.join("share"))?;
    }

    fs::copy(work.join("library.js"), libraries.join("d3d-wgpu-library.js"))?;
    sdk.command("emcc").current_dir(&work).args(["-c", "-O2"]).args(dlls::files(&work, "c")?).run()?;
    sdk.command("emar").arg("rcs").arg(libraries.join("libd3dwgpu.a")).args(dlls::files(&work, "o")?).run()?;
    package::install(&prefix, "emscripten", &[("LINK_FLAGS", LINK_FLAGS)])?;
    Ok(prefix)
}

fn cargo_output(debug: bool) -> PathBuf {
    Target::Web.output(if debug { "debug" } else { "web" })
}

/// Builds the C++ example into the folder `game` of the page that `cargo xtask web` serves.
pub fn build_example(sdk: &Sdk, prefix: &Path, debug: bool) -> Result<()> {
    let mut configure = sdk.command("emcmake");
    configure.arg("cmake").arg(format!("-DCMAKE_BUILD_TYPE={}", if debug { "None" } else { "Release" }));
    let output = root().join(web::SITE).join("game");
    package::build_example(configure, prefix, &build_dir().join("game/page"), &output)
}
