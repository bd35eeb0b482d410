//! The library's exported functions, and the C functions of the same names that a program links.
//!
//! Each calls a fixed slot of the shared table, so that no JavaScript lies between the program and the module.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Result, bail, ensure};
use regex::Regex;
use walrus::{ExportItem, Module, ValType};

use super::{Signature, signature};

/// The slots below this, after the null pointer's, are the entry points'.
pub const END_OF_SLOTS: u32 = 1024;
/// What a program can call and still get the smaller module.
const DIRECT3D_9: &str =
    "^(Direct3DCreate9|D3DPERF_|GetClientRect|IsIconic|D3DX(Color|Float|Matrix|Plane|Quaternion|Vec))";

/// One of the modules, of which a program loads the first that has all that it calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Direct3D9,
    All,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Self::Direct3D9 => "d3d9",
            Self::All => "all",
        }
    }
}

#[derive(Hash)]
pub struct EntryPoint {
    pub name: String,
    pub slot: u32,
    signature: Signature,
    part: Part,
}

pub struct EntryPoints {
    all: Vec<EntryPoint>,
    /// The other exports, which wasm-bindgen and the loader need.
    pub internal: Vec<String>,
}

impl EntryPoints {
    pub fn of(library: &Module, has_one_part: bool) -> Result<Self> {
        let is_direct3d_9 = Regex::new(DIRECT3D_9)?;
        let mut exports: Vec<_> = library.exports.iter().collect();
        exports.sort_by_key(|export| &export.name);
        let (mut all, mut internal) = (Vec::new(), Vec::new());
        for export in exports {
            let (ExportItem::Function(function), name) = (export.item, export.name.clone()) else { continue };
            // Windows' functions begin with a capital.
            if name.starts_with(char::is_uppercase) {
                let part = if !has_one_part && is_direct3d_9.is_match(&name) { Part::Direct3D9 } else { Part::All };
                all.push(EntryPoint {
                    name,
                    slot: all.len() as u32 + 1,
                    signature: signature(library, function),
                    part,
                });
            } else {
                internal.push(name);
            }
        }
        ensure!(all.len() < END_OF_SLOTS as usize, "there are {} entry points: raise END_OF_SLOTS", all.len());
        Ok(Self { all, internal })
    }

    pub fn in_module(&self, part: Part) -> impl Iterator<Item = &EntryPoint> {
        self.all.iter().filter(move |entry_point| entry_point.part <= part)
    }

    /// Differs between builds that a program cannot use in place of each other.
    pub fn stamp(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.all.hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    }

    /// The functions that need this part. They are weak, so that a port keeps those that it has written itself.
    pub fn c_source(&self, part: Part) -> Result<String> {
        let mut source = include_str!("entry_points.c").replace("PART", part.name());
        for EntryPoint { name, slot, signature: (parameters, results), .. } in
            self.all.iter().filter(|entry_point| entry_point.part == part)
        {
            let result = results.first().map_or(Ok("void"), c_type)?;
            let arguments: Vec<_> = (0..parameters.len()).map(|index| format!("a{index}")).collect();
            let declare = |(parameter, argument)| Ok(format!("{} {argument}", c_type(parameter)?));
            let parameters = parameters.iter().zip(&arguments).map(declare).collect::<Result<Vec<_>>>()?.join(", ");
            writeln!(source, "ENTRY_POINT({slot}, {result}, {name}, ({parameters}), ({}))", arguments.join(", "))?;
        }
        Ok(source)
    }
}

fn c_type(of: &ValType) -> Result<&'static str> {
    Ok(match of {
        ValType::I32 => "int",
        ValType::I64 => "long long",
        ValType::F32 => "float",
        ValType::F64 => "double",
        other => bail!("C has no type for {other}"),
    })
}
