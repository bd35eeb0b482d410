//! What `cargo xtask web`, `web-test` and `emscripten` do after Cargo has built the modules. It is a program of its own so that the
//! other tasks need not wait for its dependencies. It runs in the checkout.

mod browser;
mod checks;
mod emscripten;
mod picture;
mod server;
mod session;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use pico_args::Arguments;
use wasm_bindgen_cli_support::Bindgen;

use crate::browser::Program;

/// The assembled page.
const SITE: &str = "target/web";

fn main() -> Result<()> {
    let mut arguments = Arguments::from_env();
    match arguments.subcommand()?.as_deref() {
        Some("bind") => bind(&arguments.free_from_str::<PathBuf>()?, &arguments.free_from_str::<PathBuf>()?),
        Some("package") => emscripten::package(arguments),
        Some("signatures") => emscripten::signatures::check(arguments),
        Some("test-emscripten") => {
            let program = Program::Chromium(arguments.free_from_str()?);
            let pages: Vec<_> = arguments.finish().iter().map(|page| page.display().to_string()).collect();
            emscripten::checks::run(&program, &server::start(Path::new(SITE), 0)?.0, &pages)
        }
        Some("serve") => {
            let (address, serving) = server::start(Path::new(SITE), arguments.free_from_str()?)?;
            println!("Serving {address} until Ctrl-C");
            serving.join().ok().context("the server panicked")
        }
        Some("test") => {
            let program = match arguments.free_from_str::<String>()?.as_str() {
                "firefox" => Program::Firefox(arguments.free_from_str()?),
                _ => Program::Chromium(arguments.free_from_str()?),
            };
            let filter: String = arguments.opt_free_from_str()?.unwrap_or_default();
            checks::run(&program, &server::start(Path::new(SITE), 0)?.0, &filter)
        }
        _ => bail!("this program is run by `cargo xtask web`, `web-test` and `emscripten`"),
    }
}

/// Writes the module and the JavaScript that loads it into the folder, unless they are there.
fn bind(module: &Path, folder: &Path) -> Result<()> {
    let script = folder.join(module.file_name().context("the module has no name")?).with_extension("js");
    let modified = |path: &Path| path.metadata().and_then(|metadata| metadata.modified()).ok();
    if modified(&script) > modified(module) {
        return Ok(());
    }
    Bindgen::new()
        .typescript(true)
        .input_path(module)
        .web(true)?
        .omit_default_module_path(false)
        .demangle(false)
        .remove_name_section(!module.components().any(|folder| folder.as_os_str() == "debug"))
        .generate(folder)
}
