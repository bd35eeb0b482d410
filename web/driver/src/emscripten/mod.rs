//! The WebAssembly side of `cargo xtask emscripten`: from Cargo's build of `capi` to the files that a page loads.

pub mod checks;
mod entry_points;
mod module;
mod relays;
pub mod signatures;

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use pico_args::Arguments;
use walrus::{ConstExpr, ElementItems, ElementKind, FunctionId, Module, ValType};

use entry_points::{EntryPoints, Part};

/// Where things are, and go.
struct Build {
    /// Cargo's output, with the library as a module and as an archive.
    cargo_output: PathBuf,
    linker: PathBuf,
    wasm_opt: PathBuf,
    /// Gets the entry points' C sources and `library.js`.
    work: PathBuf,
    share: PathBuf,
    is_debug: bool,
}

/// Writes the modules and their bindings, and what a program links to call them.
pub fn package(mut arguments: Arguments) -> Result<()> {
    let is_debug = arguments.contains("--debug");
    let mut path = || arguments.free_from_str::<PathBuf>();
    let build =
        Build { cargo_output: path()?, linker: path()?, wasm_opt: path()?, work: path()?, share: path()?, is_debug };
    let entry_points = EntryPoints::of(&Module::from_file(build.cargo_output.join("d3dwgpu.wasm"))?, is_debug)?;
    for part in if is_debug { &[Part::All][..] } else { &[Part::Direct3D9, Part::All] } {
        module::write(&build, &entry_points, *part)?;
        fs::write(build.work.join(format!("{}.c", part.name())), entry_points.c_source(*part)?)?;
    }
    let library = fs::read_to_string("capi/emscripten/library.js")?.replace("@STAMP@", &entry_points.stamp());
    Ok(fs::write(build.work.join("library.js"), library)?)
}

/// A function's parameters and results.
type Signature = (Vec<ValType>, Vec<ValType>);

fn signature(module: &Module, function: FunctionId) -> Signature {
    let of = module.types.get(module.funcs.get(function).ty());
    (of.params().to_vec(), of.results().to_vec())
}

/// The functions that the module puts in the function table, by their slots.
fn table_slots(module: &Module) -> impl Iterator<Item = (u32, FunctionId)> {
    let segments = module.elements.iter().filter_map(|segment| match (&segment.kind, &segment.items) {
        (ElementKind::Active { offset, .. }, ElementItems::Functions(functions)) => Some((number(offset)?, functions)),
        _ => None,
    });
    segments.flat_map(|(first, functions)| (first..).zip(functions.iter().copied()))
}

fn put_in_table(module: &mut Module, table: walrus::TableId, slot: u32, function: FunctionId) {
    let offset = ConstExpr::Value(walrus::ir::Value::I32(slot as i32));
    let segment = module.elements.add(ElementKind::Active { table, offset }, ElementItems::Functions(vec![function]));
    module.tables.get_mut(table).elem_segments.insert(segment);
}

fn number(constant: &ConstExpr) -> Option<u32> {
    match constant {
        ConstExpr::Value(walrus::ir::Value::I32(number)) => Some(*number as u32),
        _ => None,
    }
}
