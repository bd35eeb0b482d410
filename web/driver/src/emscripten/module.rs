//! Links, binds and instruments one module.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use regex::Regex;
use serde_json::json;
use wasm_bindgen_cli_support::{Bindgen, EncodeInto};

use super::entry_points::{END_OF_SLOTS, EntryPoints, Part};
use super::{Build, put_in_table, relays, table_slots};

const STACK_BYTES: u32 = 1 << 20;
const PAGE_BYTES: u64 = 1 << 16;
/// What Rust's WebAssembly target and wasm-bindgen use.
const FEATURES: [&str; 6] =
    ["bulk-memory", "multivalue", "mutable-globals", "nontrapping-float-to-int", "reference-types", "sign-ext"];
/// An import of `env.memory` that has a maximum. The last byte is its flags.
const MEMORY_IMPORT: &[u8] = b"\x03env\x06memory\x02\x01";

/// Writes the module and its bindings, unless they are there.
pub fn write(build: &Build, entry_points: &EntryPoints, part: Part) -> Result<()> {
    let name = format!("d3d-wgpu-{}", part.name());
    let modified = |path: &Path| path.metadata().and_then(|metadata| metadata.modified()).ok();
    if modified(&build.share.join(&name).with_extension("js")) > modified(&build.cargo_output.join("libd3dwgpu.a")) {
        return Ok(());
    }
    let linked = build.work.join(&name).with_extension("wasm");
    link(build, entry_points, part, &linked)?;

    let mut bindgen = Bindgen::new();
    // A shared memory cannot be encoded into.
    bindgen.input_path(&linked).bundler(true)?.encode_into(EncodeInto::Never).remove_name_section(!build.is_debug);
    let mut bound = bindgen.generate_output()?;
    let module = bound.wasm_mut();
    let table = module.tables.main_function_table()?.context("the module has no function table")?;
    for entry_point in entry_points.in_module(part) {
        put_in_table(module, table, entry_point.slot, module.exports.get_func(&entry_point.name)?);
    }
    // wasm-bindgen takes the memory from a module of its own.
    let memory = module.memories.get(module.get_memory_id()?);
    let (bytes, import) = (memory.initial * PAGE_BYTES, memory.import.context("the memory is not imported")?);
    module.imports.get_mut(import).module = "env".into();
    module.customs.remove_raw("target_features");
    let slots = table_slots(module).map(|(slot, _)| slot + 1).max();
    fs::write(build.share.join(format!("{name}-threads.wasm")), relays::module_for(module))?;
    module.emit_wasm_file(&linked)?;

    let finished = build.share.join(&name).with_extension("wasm");
    asyncify(build, &linked, &finished)?;
    let import = fs::read(&finished)?.windows(MEMORY_IMPORT.len()).position(|bytes| bytes == MEMORY_IMPORT);
    let flags = import.context("the memory's import has changed")? + MEMORY_IMPORT.len() - 1;
    let layout = json!({ "stamp": entry_points.stamp(), "bytes": bytes, "slots": slots, "memoryFlagsOffset": flags });
    let bindings = format!(
        "{}\nexport const layout = {layout};\n",
        for_either_memory(bound.start().context("there are no bindings")?)?
    );
    Ok(fs::write(build.share.join(&name).with_extension("js"), bindings)?)
}

/// Links Cargo's archive again, with only this part's entry points, for the low end of a program's memory and table.
fn link(build: &Build, entry_points: &EntryPoints, part: Part, output: &Path) -> Result<()> {
    let exports = entry_points.in_module(part).map(|entry_point| &entry_point.name).chain(&entry_points.internal);
    let mut linker = Command::new(&build.linker);
    linker.args(["-flavor", "wasm", "--no-entry", "--gc-sections", "--strip-debug", "--keep-section=name"]);
    linker.args(["--keep-section=target_features", "--import-memory", "--export-memory", "--import-table"]);
    linker.args(["--max-memory=4294967296", "--stack-first", "--export=__stack_pointer", "-z"]);
    linker.arg(format!("stack-size={STACK_BYTES}")).arg(format!("--table-base={END_OF_SLOTS}"));
    linker.args(exports.map(|name| format!("--export={name}")));
    run(linker.arg("--whole-archive").arg(build.cargo_output.join("libd3dwgpu.a")).arg("-o").arg(output))
}

/// Only the functions that lead to a wait by direct calls are instrumented. That costs so little that a program with
/// JSPI loads the same module.
fn asyncify(build: &Build, input: &Path, output: &Path) -> Result<()> {
    let mut wasm_opt = Command::new(&build.wasm_opt);
    wasm_opt.arg(input).arg("-o").arg(output).args(FEATURES.map(|feature| format!("--enable-{feature}")));
    wasm_opt.args(["--pass-arg=asyncify-imports@d3d-wgpu.begin_wait", "--pass-arg=asyncify-ignore-indirect"]);
    run(wasm_opt.args(if build.is_debug { &["--asyncify", "-g"][..] } else { &["-Os", "--asyncify", "-Os"] }))
}

/// wasm-bindgen writes bindings for a memory that is shared, or for one that is not. A program may have either.
fn for_either_memory(bindings: &str) -> Result<String> {
    // A shared memory that has grown leaves its old views attached, and its text cannot be decoded in place.
    let changes = [
        (r"export const memory = new WebAssembly\.Memory.*", ""),
        (r"(cached\w+Memory0) === null \|\| ", "$1 === null || (isShared && $1.buffer !== wasm.memory.buffer) || "),
        (r"cachedTextDecoder\.decode\(bytes\)", "cachedTextDecoder.decode(isShared ? bytes.slice() : bytes)"),
        (
            r"export function __wbg_set_wasm\(val\) \{",
            "let isShared;\nexport function attach(val, shared) {\n    isShared = shared;",
        ),
    ];
    changes.into_iter().try_fold(bindings.to_owned(), |text, (pattern, replacement)| {
        let pattern = Regex::new(pattern)?;
        ensure!(pattern.is_match(&text), "wasm-bindgen's JavaScript no longer has `{pattern}`");
        Ok(pattern.replace_all(&text, replacement).into_owned())
    })
}

pub(super) fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot start {program}"))?;
    ensure!(status.success(), "{program} ended with {status}");
    Ok(())
}
