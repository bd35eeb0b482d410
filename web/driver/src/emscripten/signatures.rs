//! Holds the library to its headers. WebAssembly traps on a call whose type differs in any way from the function's,
//! where other machines forgive a result that nobody reads.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;
use regex::Regex;
use rustc_demangle::demangle;
use walrus::{DataKind, Module};

use super::module::run;
use super::{Signature, number, signature, table_slots};

/// Direct3D 8's headers cannot be included with Direct3D 9's.
const HEADERS: [&[&str]; 2] =
    [&["d3dx9.h", "d3d10_1.h", "d3d10sdklayers.h", "dxgi1_6.h", "d3dcompiler.h"], &["d3d8.h", "d3dx8.h"]];
/// No header has `IDirect3DShaderValidator9`.
const UNDECLARED_CLASS: &str = "Validator";
/// Stands in for an interface's name, for the functions that are of none.
const FUNCTIONS: &str = "functions";

/// An interface's name, and its methods in order.
type Interface = (String, Vec<(String, Signature)>);

/// Checks a debug build of the library, whose functions have their names.
pub fn check(mut arguments: Arguments) -> Result<()> {
    let mut path = || arguments.free_from_str::<PathBuf>();
    let (library, compiler, include, work) = (Module::from_file(path()?)?, path()?, path()?, path()?);
    let mut interfaces = Vec::new();
    for headers in HEADERS {
        interfaces.extend(declared(headers, &compiler, &include, &work)?);
    }
    let (functions, interfaces): (Vec<_>, Vec<_>) = interfaces.into_iter().partition(|(name, _)| name == FUNCTIONS);

    let (mut problems, mut missing) = (Vec::new(), Vec::new());
    let manual = fs::read_to_string("docs/c-api.md")?;
    for (name, expected) in functions.iter().flat_map(|(_, functions)| functions) {
        match library.exports.get_func(name).map(|function| signature(&library, function)) {
            Ok(ours) if ours != *expected => problems.push(format!("{name} is {ours:?}, and declared {expected:?}")),
            Err(_) if !is_listed(name, &manual) => missing.push(name.as_str()),
            _ => {}
        }
    }
    if !missing.is_empty() {
        problems.push(format!("these are declared, do not link, and are not in docs/c-api.md: {}", missing.join(" ")));
    }
    let vtables = vtables(&library);
    ensure!(!vtables.is_empty(), "no vtable was found in the library");
    // The data also holds the vtables that a class could have chosen and did not, so the nearest of them counts.
    for (class, candidates) in vtables.iter().filter(|(class, _)| !class.contains(UNDECLARED_CLASS)) {
        let pairs = candidates.iter().flat_map(|methods| interfaces.iter().map(move |interface| (methods, interface)));
        let as_long = pairs.filter(|(methods, (_, declared))| declared.len() == methods.len());
        match as_long.map(|(methods, interface)| differences(methods, interface)).min_by_key(Vec::len) {
            Some(differences) => problems.extend(differences.iter().map(|text| format!("{class}: {text}"))),
            None => problems.push(format!("{class}: no interface has as many methods")),
        }
    }
    ensure!(problems.is_empty(), "the library differs from its headers:\n{}", problems.join("\n"));
    println!("The entry points and {} classes have the types that the headers declare.", vtables.len());
    Ok(())
}

/// Whether the manual has the name between backticks, where `*` stands for any letters.
fn is_listed(name: &str, manual: &str) -> bool {
    let section = manual.split("\n## ").find(|section| section.starts_with("What does not link")).unwrap_or_default();
    section.split('`').skip(1).step_by(2).any(|listed| match listed.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end),
        None => name == listed,
    })
}

fn differences(methods: &[Signature], (interface, declared): &Interface) -> Vec<String> {
    let differing = methods.iter().zip(declared).filter(|(ours, (_, expected))| *ours != expected);
    differing
        .map(|(ours, (name, expected))| format!("{interface}::{name} is {ours:?}, and declared {expected:?}"))
        .collect()
}

/// What the headers declare. The compiler works out the types: it is given an import for each method and function.
fn declared(headers: &[&str], compiler: &Path, include: &Path, work: &Path) -> Result<Vec<Interface>> {
    let (source, output) = (work.join("declared.c"), work.join("declared.out"));
    let compile = |text: &str, stage: &str| -> Result<Vec<u8>> {
        fs::write(&source, text)?;
        run(Command::new(compiler).args([stage, "-w", "-isystem"]).args([include, &source]).arg("-o").arg(&output))?;
        Ok(fs::read(&output)?)
    };
    let headers = headers.iter().filter(|header| include.join(header).exists());
    let mut text: String = headers.map(|header| format!("#include <{header}>\n")).collect();
    let expanded = String::from_utf8(compile(&text, "-E")?)?;

    let method = Regex::new(r"\(\s*\*\s*(\w+)\s*\)[^;]*;")?;
    let mut names = Vec::new();
    for vtable in Regex::new(r"struct (\w+)Vtbl\s*\{([^}]*)\}")?.captures_iter(&expanded) {
        let (_, [interface, body]) = vtable.extract();
        names.push((interface, method.captures_iter(body).map(|found| found.extract::<1>().1[0]).collect::<Vec<_>>()));
    }
    // A prototype follows the end of a declaration or a line of the preprocessor's, and a call does not.
    let prototype =
        Regex::new(r"(?m)^[ \t]*(\w[\w \t*]*?)[\s*]+((?:D3D|Direct3D|CreateDXGI|DXGI)\w+)\s*\([^;{]*\)\s*;")?;
    let prototypes = prototype.captures_iter(&expanded).map(|found| found.extract::<2>().1);
    let functions = prototypes.filter(|[start, _]| !start.starts_with("return") && !start.starts_with("static"));
    let mut functions: Vec<_> = functions.map(|[_, name]| name).collect();
    functions.sort_unstable();
    functions.dedup();
    names.push((FUNCTIONS, functions));

    for (interface, method) in names.iter().flat_map(|(name, all)| all.iter().map(move |method| (name, method))) {
        let of =
            if *interface == FUNCTIONS { (*method).into() } else { format!("*(({interface} *)0)->lpVtbl->{method}") };
        let import = format!("__attribute__((import_module(\"{interface}\"), import_name(\"{method}\")))");
        writeln!(text, "{import} __typeof__({of}) of_{interface}_{method};")?;
        writeln!(text, "void *use_{interface}_{method} = of_{interface}_{method};")?;
    }
    let object = Module::from_buffer(&compile(&text, "-c")?)?;
    let with_types = |(interface, methods): (&str, Vec<&str>)| {
        let typed = |method: &str| Ok((method.into(), signature(&object, object.imports.get_func(interface, method)?)));
        Ok((interface.into(), methods.into_iter().map(typed).collect::<Result<_>>().context(interface.to_owned())?))
    };
    names.into_iter().map(with_types).collect()
}

/// Each class's vtables in the module's data: runs of methods that begin with `QueryInterface`.
fn vtables(library: &Module) -> BTreeMap<String, Vec<Vec<Signature>>> {
    let name = |function| format!("{:#}", demangle(library.funcs.get(function).name.as_deref().unwrap_or_default()));
    let functions: HashMap<_, _> = table_slots(library).map(|(slot, id)| (slot, (name(id), id))).collect();
    let mut vtables = BTreeMap::<_, Vec<_>>::new();
    for segment in library.data.iter() {
        let DataKind::Active { offset, .. } = &segment.kind else { continue };
        let skipped = number(offset).unwrap_or_default().wrapping_neg() as usize % 4;
        let words = segment.value.get(skipped..).unwrap_or_default().as_chunks().0;
        let entries: Vec<_> = words.iter().map(|word| functions.get(&u32::from_le_bytes(*word))).collect();
        for (start, window) in entries.array_windows().enumerate() {
            if let [Some((first, _)), Some((second, _)), Some((third, _))] = window
                && let Some(class) = third.strip_prefix("d3dwgpu::com::object::release::<")
                && let Some(class) = class.strip_suffix('>')
                && first.contains(&format!("query_interface<{class}>"))
                && second.contains(&format!("add_ref<{class}>"))
            {
                let is_own = |name: &str| name.contains("com::vtable::") && name.contains(class) && name != first;
                let own = entries[start + 3..].iter().map_while(|entry| entry.filter(|(name, _)| is_own(name)));
                let methods = window.iter().flatten().copied().chain(own);
                let methods = methods.map(|(_, method)| signature(library, *method)).collect();
                vtables.entry(class.to_owned()).or_default().push(methods);
            }
        }
    }
    vtables
}
