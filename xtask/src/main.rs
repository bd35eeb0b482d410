//! The project's chores: `cargo xtask TASK`.

mod api;
mod bench;
mod cross;
mod dlls;
mod dxvk_names;
mod emscripten;
mod features;
mod fxc;
mod native;
mod ordinals;
mod outside;
mod package;
mod report;
mod shaders;
mod shell;
mod system;
mod test;
mod web;
mod x_server;

use std::process::ExitCode;

use anyhow::Result;
use pico_args::Arguments;

struct Task {
    name: &'static str,
    arguments: &'static str,
    purpose: &'static str,
    run: fn(Arguments) -> Result<()>,
}

const TASKS: &[Task] = &[
    Task { name: "demo", arguments: "", purpose: "Renders target/deferred.png", run: test::demo },
    Task { name: "test", arguments: "[FILTER]", purpose: "Runs every native test", run: test::run },
    Task { name: "web", arguments: "[--port PORT]", purpose: "Builds and serves the web page", run: web::serve },
    Task {
        name: "web-types",
        arguments: "",
        purpose: "Type-checks the scripts that web-test left",
        run: web::check_types,
    },
    Task {
        name: "web-test",
        arguments: "[--browser chromium|firefox] [FILTER]",
        purpose: "Runs the tests in a browser",
        run: web::test,
    },
    Task {
        name: "report",
        arguments: "[FILTER]",
        purpose: "Tests this machine's GPU and writes target/report.md",
        run: report::run,
    },
    Task { name: "fxc-check", arguments: "", purpose: "Compiles with FXC what DX12 would get", run: fxc::check },
    Task {
        name: "bench",
        arguments: "[--no-wine] [--dlls FOLDER]... [--frames N] [WORKLOAD]...",
        purpose: "Runs the benchmarks",
        run: bench::run,
    },
    Task {
        name: "dlls",
        arguments: "[--arch x86_64|i686] [--debug] [--test]",
        purpose: "Builds the Windows libraries into target/dlls",
        run: dlls::run,
    },
    Task {
        name: "native",
        arguments: "[--prefix DIR] [--dxvk] [--debug] [--test]",
        purpose: "Builds the library into target/native",
        run: native::run,
    },
    Task {
        name: "emscripten",
        arguments: "[--debug] [--test [FILTER]] [--bench]",
        purpose: "Builds the library for C++ in a browser into target/emscripten",
        run: emscripten::run,
    },
    Task { name: "outside", arguments: "", purpose: "Depends on, installs and packages HEAD", run: outside::run },
    Task {
        name: "api",
        arguments: "[--release]",
        purpose: "Checks that both crates keep their released API",
        run: api::check_crates,
    },
    Task { name: "exports", arguments: "", purpose: "Checks the built libraries' exports", run: api::check_exports },
    Task { name: "features", arguments: "", purpose: "Checks the Cargo features apart", run: features::check },
    Task { name: "cross-check", arguments: "", purpose: "Lints the web, Apple and Windows builds", run: cross::check },
    Task {
        name: "shaders",
        arguments: "[--compiler PATH] [--check] [FILTER]",
        purpose: "Compiles the HLSL and assembly that changed",
        run: shaders::run,
    },
];

fn main() -> ExitCode {
    if let Some(code) = api::act_as_rustdoc() {
        return code;
    }
    let mut arguments = Arguments::from_env();
    let name = arguments.subcommand().ok().flatten();
    let Some(task) = TASKS.iter().find(|task| Some(task.name) == name.as_deref()) else {
        eprintln!("Usage: cargo xtask TASK\n");
        for task in TASKS {
            eprintln!("  {:<46}{}", format!("{} {}", task.name, task.arguments), task.purpose);
        }
        return if name.is_none_or(|name| name == "help") { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    };
    match (task.run)(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
