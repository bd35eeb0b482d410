//! `cargo xtask web` and `web-test`: build the page into `target/web`, then serve or test it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use pico_args::Arguments;

use crate::cross::Target;
use crate::emscripten::Sdk;
use crate::shell::{Run, build_dir, cargo, copy_files, finish, root, which};
use crate::{emscripten, system, test};

/// Each has a canvas of its name in web/site/index.html.
const EXAMPLES: [&str; 4] = ["deferred", "fixed_function", "cube_map", "particles"];
pub const SITE: &str = "target/web";
const DEFAULT_PORT: u16 = 8000;

pub fn serve(mut arguments: Arguments) -> Result<()> {
    let port = arguments.opt_value_from_str("--port")?.unwrap_or(DEFAULT_PORT);
    finish(arguments)?;
    if Sdk::is_available() {
        let sdk = Sdk::find()?;
        emscripten::build_example(&sdk, &emscripten::build(&sdk, false)?, false)?;
    }
    build_page()?;
    driver().args(["serve", &port.to_string()]).run()
}

pub fn test(mut arguments: Arguments) -> Result<()> {
    let browser: String = arguments.opt_value_from_str("--browser")?.unwrap_or("chromium".into());
    let filter: String = arguments.opt_free_from_str()?.unwrap_or_default();
    finish(arguments)?;
    let program = match browser.as_str() {
        "chromium" => find_chromium()?,
        // Firefox has no software renderer of its own for WebGPU.
        "firefox" => find_browser("FIREFOX", &["firefox", "firefox-esr"], &["firefox-esr", "mesa-vulkan-drivers"])?,
        other => bail!("--browser is `{other}`, and must be chromium or firefox"),
    };
    add_to_site("web/checks", "checks")?;
    if !filter.starts_with("web::") {
        Target::Web
            .cargo("build")?
            .args(["--package", "d3d-wgpu-web", "--bin", "suite", "--features", "suite"])
            .run()?;
        bind(&Target::Web.output("debug").join("suite.wasm"), "checks/wasm")?;
    }
    if filter.is_empty() || filter.starts_with("web::") {
        build_page()?;
        test::render_deferred()?;
    }
    // The driver's count must be the last line.
    let status = driver().args(["test", &browser]).arg(program).arg(filter).status()?;
    std::process::exit(status.code().unwrap_or(1))
}

/// The scripts import what wasm-bindgen generates, so they are checked where the page is assembled.
pub fn check_types(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    system::require("npm", &["nodejs", "npm"])?;
    let tools = build_dir().join("typescript");
    fs::create_dir_all(&tools)?;
    let mut install = Command::new("npm");
    install.args(["install", "--silent", "--no-audit", "--no-fund", "--prefix"]).arg(&tools);
    install.args(["typescript@7", "@webgpu/types@0.1"]).run()?;

    let mut check = Command::new(tools.join("node_modules/.bin/tsc"));
    check.args(["--allowJs", "--strict", "--noEmit", "--skipLibCheck", "--target", "esnext", "--module", "esnext"]);
    check
        .args(["--moduleResolution", "bundler", "--moduleDetection", "force"])
        .arg(tools.join("node_modules/@webgpu/types/dist/index.d.ts"));
    for folder in [root().join(SITE), root().join(SITE).join("checks"), root().join("capi/emscripten/share")] {
        for entry in fs::read_dir(&folder).context("`cargo xtask web-test` must run first")? {
            let path = entry?.path();
            check.args(path.extension().is_some_and(|extension| extension == "js").then_some(&path));
        }
    }
    check.run()
}

fn build_page() -> Result<()> {
    let mut build = Target::Web.cargo("build")?;
    build.args(["--profile", "web", "--package", "d3d-wgpu", "--package", "d3d-wgpu-web", "--bin", "translator"]);
    build.args(EXAMPLES.iter().flat_map(|example| ["--example", example])).run()?;
    let output = Target::Web.output("web");
    bind(&output.join("translator.wasm"), "wasm")?;
    for example in EXAMPLES {
        bind(&output.join("examples").join(example).with_extension("wasm"), "wasm")?;
    }
    let game = root().join(SITE).join("game/game.html");
    if !game.exists() {
        fs::create_dir_all(game.with_file_name(""))?;
        fs::copy(root().join("web/site/no-game.html"), game)?;
    }
    add_to_site("web/site", "")
}

pub fn bind(module: &Path, folder: &str) -> Result<()> {
    driver().arg("bind").arg(module).arg(Path::new(SITE).join(folder)).run()
}

pub fn add_to_site(from: &str, folder: &str) -> Result<()> {
    copy_files(&root().join(from), &root().join(SITE).join(folder))
}

pub fn driver() -> Command {
    let mut command = cargo();
    command.args(["run", "--quiet", "--package", "web-driver", "--"]);
    command
}

pub fn find_chromium() -> Result<PathBuf> {
    find_browser("CHROMIUM", &["chromium", "chromium-browser", "google-chrome", "chrome"], &["chromium"])
}

/// The program that `variable` names, or the first of `names` on `PATH`, after installing `packages` if need be.
fn find_browser(variable: &str, names: &[&str], packages: &[&str]) -> Result<PathBuf> {
    let find = || names.iter().copied().find_map(which);
    if let Some(path) = std::env::var_os(variable).map(PathBuf::from).or_else(find) {
        return Ok(path);
    }
    system::install(&[packages, &["fonts-dejavu-core"]].concat())?;
    find().with_context(|| format!("install {}, and put it on PATH or name it in {variable}", names[0]))
}
