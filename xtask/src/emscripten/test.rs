//! Builds the programs that test and time the library in Chromium.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::{Sdk, build_example, cargo_output};
use crate::cross::Target;
use crate::shell::{Run, build_dir, copy_files, empty_dir, root};
use crate::{package, system, web};

/// Within the page that the driver serves.
const PAGES: &str = "checks/emscripten";
const WAYS_OF_WAITING: [(&str, &str); 2] = [("asyncify", "-sASYNCIFY"), ("jspi", "-sJSPI")];
const C_TESTS: [&str; 3] = ["d3d8", "d3d9", "d3d10"];

/// A page to build: its name, its source and its flags.
type Page = (String, PathBuf, Vec<String>);

/// Runs the pages whose names contain the filter. Those with `slow` in their name run only when it is asked for, since
/// Emscripten first compiles other forms of its C and C++ libraries for them.
pub fn run(sdk: &Sdk, prefix: &Path, debug: bool, filter: &str) -> Result<()> {
    if debug && "signatures".contains(filter) {
        let mut driver = web::driver();
        driver.envs(sdk.environment()).arg("signatures").arg(cargo_output(debug).join("d3dwgpu.wasm"));
        driver.args([sdk.path("emcc"), prefix.join("include/d3d-wgpu"), build_dir()]).run()?;
    }
    let is_wanted = |name: &str| name.contains(filter) && (!name.contains("slow") || !filter.is_empty());
    let pages: Vec<_> = pages().into_iter().filter(|(name, ..)| is_wanted(name)).collect();
    let mut names = build_pages(sdk, prefix, &pages)?;
    if is_wanted("game") {
        build_example(sdk, prefix, debug)?;
        names.push("game".into());
    }
    if !debug && is_wanted("size") {
        names.push("size".into());
    }
    if names.is_empty() && filter == "signatures" { Ok(()) } else { driver()?.args(names).run() }
}

fn pages() -> Vec<Page> {
    let page = |name: &str, source: &str, flags: &str| -> Page {
        (name.into(), Path::new("capi/tests").join(source), flags.split(' ').map(String::from).collect())
    };
    let data = "--embed-file capi/tests/d3d10_shaders";
    let mut pages = Vec::new();
    for (way, flag) in WAYS_OF_WAITING {
        for name in C_TESTS {
            pages.push(page(&format!("{name}-{way}"), &format!("{name}.c"), &format!("{flag} {data}")));
        }
        let exceptions = if way == "jspi" { "-fwasm-exceptions" } else { "-fexceptions" };
        pages.extend([
            page(&format!("loops-{way}"), "page/loops.cpp", flag),
            page(
                &format!("slow-exceptions-{way}"),
                "page/loops.cpp",
                &format!("{flag} {exceptions} -DCATCHES_EXCEPTIONS -O2"),
            ),
            page(
                &format!("slow-threads-{way}"),
                "d3d9.c",
                &format!("{flag} -pthread -sPTHREAD_POOL_SIZE=1 -sDEFAULT_TO_CXX=0"),
            ),
            page(
                &format!("slow-worker-{way}"),
                "d3d10.c",
                &format!("{flag} {data} -pthread -sPROXY_TO_PTHREAD -sDEFAULT_TO_CXX=0"),
            ),
        ]);
    }
    pages.push(page("canvas", "page/canvas.c", "-sASYNCIFY"));
    pages.push(page("no-room", "page/canvas.c", "-sASYNCIFY"));
    pages
}

fn build_pages(sdk: &Sdk, prefix: &Path, pages: &[Page]) -> Result<Vec<String>> {
    system::require("pkg-config", &["pkg-config"])?;
    web::add_to_site("web/checks", "checks")?;
    let folder = root().join(web::SITE).join(PAGES);
    empty_dir(&folder)?;
    copy_files(&prefix.join("share"), &folder)?;
    for (name, source, flags) in pages {
        println!("Building {name}");
        let program = sdk.path(if source.extension().is_some_and(|ending| ending == "c") { "emcc" } else { "em++" });
        let mut compiler = package::compiler(prefix, "d3d-wgpu", program);
        compiler.current_dir(root()).envs(sdk.environment()).arg(source).args(flags);
        // These come after pkg-config's flags, as a program's own would.
        compiler.env("EMCC_CFLAGS", if name == "no-room" { "-sGLOBAL_BASE=65536" } else { "" });
        // Emscripten calls JSPI experimental, and would like a newer Binaryen than conda-forge has.
        compiler
            .args(["-Wno-experimental", "-Wno-version-check", "-o"])
            .arg(folder.join(name).with_extension("html"))
            .run()?;
    }
    Ok(pages.iter().map(|(name, ..)| name.clone()).collect())
}

/// Times the same frame from C++, with each way of waiting, and from Rust.
pub fn bench(sdk: &Sdk, prefix: &Path) -> Result<()> {
    let source = PathBuf::from("benches/browser/draws.cpp");
    let pages =
        WAYS_OF_WAITING.map(|(way, flag)| (format!("draws-{way}"), source.clone(), vec![flag.into(), "-O2".into()]));
    build_pages(sdk, prefix, &pages)?;
    let mut cargo = Target::Web.cargo("build")?;
    cargo.args(["--profile", "web", "--package", "d3d-wgpu-web", "--bin", "draws", "--features", "draws"]).run()?;
    web::bind(&Target::Web.output("web").join("draws.wasm"), PAGES)?;
    web::add_to_site("benches/browser", PAGES)?;
    driver()?.arg("bench").run()
}

fn driver() -> Result<Command> {
    let mut driver = web::driver();
    driver.arg("test-emscripten").arg(web::find_chromium()?);
    Ok(driver)
}
