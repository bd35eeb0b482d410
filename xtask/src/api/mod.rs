//! `cargo xtask api` and `exports`: everything that has been released is still there.
//!
//! `api/` lists what is promised. For a crate, each line names an item, and the lines under it are facts about that
//! item. Additions are free; a fact that no longer holds fails the check.

mod facts;
mod types;

use std::collections::BTreeSet;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use facts::Facts;
use pico_args::Arguments;
use serde_json::Value;

use crate::shell::{Run, build_dir, cargo, finish, root};

const CRATES: [&str; 2] = ["d3d-wgpu", "d3d-shader-translate"];
/// Set while Cargo runs this program in the place of rustdoc.
const AS_RUSTDOC: &str = "XTASK_AS_RUSTDOC";

/// With `--release`, adds what is public now to the lists.
pub fn check_crates(mut arguments: Arguments) -> Result<()> {
    let release = arguments.contains("--release");
    finish(arguments)?;
    // An item that was released may be hidden later. One that was always hidden is not promised.
    let hidden = if release { "" } else { " --document-hidden-items" };
    // The same packages as for the reference, so that nothing is built again.
    let mut doc = cargo();
    doc.args(["doc", "--quiet", "--workspace", "--all-features", "--no-deps"]);
    doc.env("RUSTDOCFLAGS", format!("-Zunstable-options --output-format=json --cap-lints=allow{hidden}"));
    doc.env("RUSTDOC", env::current_exe()?).env(AS_RUSTDOC, "1").run()?;
    let metadata: Value = cargo().args(["metadata", "--no-deps", "--format-version=1"]).read()?.parse()?;

    let mut broken = Vec::new();
    for name in CRATES {
        let json = build_dir().join(format!("doc/{}.json", name.replace('-', "_")));
        let mut present = facts::of_crate(&read(&json)?.parse()?);
        present.extend(facts::of_features(&metadata, name));
        let list = root().join(format!("api/{name}.txt"));
        let promised = facts::parse(&read(&list)?);
        broken.extend(promised.difference(&present).map(|(item, fact)| describe(item, fact, &present)));
        if release && broken.is_empty() {
            fs::write(list, facts::print(&present))?;
        }
    }
    ensure!(broken.is_empty(), "the released API has changed:\n{}", broken.join("\n"));
    println!("Both crates keep their released API.");
    Ok(())
}

fn describe(item: &str, fact: &str, present: &Facts) -> String {
    let subject = |fact: &str| fact.split([':', '(', '<', '{']).next().map(str::to_owned);
    let now = present.iter().find(|(other, now)| other == item && subject(now) == subject(fact));
    format!("  {item}\n    was: {fact}\n    now: {}", now.map_or("gone", |(_, now)| now))
}

/// Runs rustdoc, if Cargo has started this program as that. Its JSON is unstable, and unlocking it for all of Cargo
/// would have the dependencies built again.
pub fn act_as_rustdoc() -> Option<ExitCode> {
    env::var_os(AS_RUSTDOC)?;
    let arguments: Vec<_> = env::args().skip(1).collect();
    let name = arguments.iter().skip_while(|argument| *argument != "--crate-name").nth(1);
    let is_wanted = name.is_none_or(|name| CRATES.contains(&&*name.replace('_', "-")));
    let failed = is_wanted && Command::new("rustdoc").args(arguments).env("RUSTC_BOOTSTRAP", "1").run().is_err();
    Some(ExitCode::from(u8::from(failed)))
}

/// Checks the libraries that `cargo xtask test` and `cargo xtask dlls --arch x86_64` have left.
pub fn check_exports(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    let mut missing = Vec::new();
    let promised = Vec::from_iter(facts::parse(&read(&root().join("api/exports.txt"))?));
    for names in promised.chunk_by(|first, second| first.0 == second.0) {
        for library in names[0].0.split(", ") {
            let exported = exports(library)?;
            let gone = names.iter().filter(|(_, name)| !exported.contains(name));
            missing.extend(gone.map(|(_, name)| format!("  {library}: {name}")));
        }
    }
    ensure!(missing.is_empty(), "released exports are gone:\n{}", missing.join("\n"));
    println!("The libraries keep their released exports.");
    Ok(())
}

fn exports(library: &str) -> Result<BTreeSet<String>> {
    let (mut command, path) = if library == "native" {
        let mut nm = Command::new("nm");
        nm.args(["--dynamic", "--defined-only"]);
        (nm, build_dir().join(format!("debug/{DLL_PREFIX}d3dwgpu{DLL_SUFFIX}")))
    } else {
        let mut objdump = Command::new("x86_64-w64-mingw32-objdump");
        objdump.arg("--private-headers");
        (objdump, root().join("target/dlls/x86_64").join(library))
    };
    ensure!(path.exists(), "{} is missing: run `cargo xtask test` and `cargo xtask dlls` first", path.display());
    let output = command.arg(path).read()?;
    let table = output.split_once("[Ordinal/Name Pointer] Table\n").map_or(&*output, |(_, table)| table);
    let lines = table.lines().take_while(|line| !line.trim().is_empty());
    Ok(lines.filter_map(|line| line.split_whitespace().last()).map(str::to_owned).collect())
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
