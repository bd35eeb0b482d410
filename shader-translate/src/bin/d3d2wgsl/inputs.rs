//! Turns arguments into the files to read.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::report::Report;

/// Far above any effect or header; it keeps a game's archives out of memory.
const LARGEST_FILE: u64 = 256 << 20;
/// A file in a folder with one of these extensions is a failure, not a bystander, if it holds no bytecode.
const BYTECODE_EXTENSIONS: [&str; 8] = ["cso", "dxbc", "fxb", "fxo", "gso", "pso", "vcs", "vso"];

/// One file to read.
pub struct Input {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    /// Where its output goes in the output folder, without an extension.
    pub stem: PathBuf,
    /// Whether it was only found in a folder, and may be something else than a shader.
    pub optional: bool,
}

/// The input that `argument` names, or every file under it in the order of their names.
pub fn expand(argument: &Path, report: &mut Report) -> Vec<Input> {
    if argument == "-" {
        return vec![Input { path: None, stem: "stdin".into(), optional: false }];
    }
    if !argument.is_dir() {
        let stem = argument.file_stem().unwrap_or_default().into();
        return vec![Input { path: Some(argument.into()), stem, optional: false }];
    }
    let walk = WalkDir::new(argument).follow_links(true).sort_by_file_name().into_iter();
    let visible =
        walk.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let entries = visible.filter_map(|entry| entry.map_err(|error| report.failure(argument.display(), error)).ok());
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| found(argument, entry.into_path())).collect()
}

fn found(folder: &Path, path: PathBuf) -> Input {
    let extension = path.extension().unwrap_or_default();
    Input {
        optional: !BYTECODE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)),
        stem: path.strip_prefix(folder).unwrap_or(&path).with_extension(""),
        path: Some(path),
    }
}

impl Input {
    /// The file's bytes, as far as a shader could reach.
    pub fn read(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match &self.path {
            Some(path) => File::open(path)?.take(LARGEST_FILE).read_to_end(&mut bytes)?,
            None => io::stdin().take(LARGEST_FILE).read_to_end(&mut bytes)?,
        };
        Ok(bytes)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.path {
            Some(path) => path.display().fmt(f),
            None => f.write_str("standard input"),
        }
    }
}
