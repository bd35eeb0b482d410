//! `cargo xtask shaders`: compiles HLSL and assembly into the bytecode that is committed beside it.
//!
//! `topic.hlsl` or `topic.asm` becomes the folder `topic/`, with a `.bin` for each shader and the hash of what they
//! were made from. docs/testing.md describes the lines that name the shaders.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use pico_args::Arguments;
use walkdir::WalkDir;

use crate::shell::{Run, build_dir, empty_dir, finish, root};

const DIRECTIVE: &str = "//!";
const HASH_FILE: &str = "source.hash";
/// Windows limits the length of a command line.
const SHADERS_IN_ONE_START: usize = 400;

/// One run of the compiler.
struct Shader {
    profile: String,
    entry: String,
    name: String,
    text: String,
}

struct Source {
    /// Within the checkout.
    path: PathBuf,
    shaders: Vec<Shader>,
}

pub fn run(mut arguments: Arguments) -> Result<()> {
    let compiler = arguments.opt_value_from_str("--compiler")?.or(std::env::var("D3D_SHADER_COMPILER").ok());
    let check = arguments.contains("--check");
    let filter: String = arguments.opt_free_from_str()?.unwrap_or_default();
    finish(arguments)?;

    let mut stale = Vec::new();
    for path in source_paths()?.into_iter().filter(|path| path.to_string_lossy().contains(&filter)) {
        let source = Source::read(&path).with_context(|| path.display().to_string())?;
        if !source.is_current() {
            stale.push(source);
        }
    }
    if stale.is_empty() {
        println!("All bytecode is up to date.");
        return Ok(());
    }
    let names: Vec<_> = stale.iter().map(|source| source.path.display().to_string()).collect();
    ensure!(!check, "`cargo xtask shaders` has not compiled the changes to {}", names.join(", "));
    let compiler = compiler.context("name a compiler with --compiler or D3D_SHADER_COMPILER; see docs/testing.md")?;
    compile(&compiler, &stale)
}

fn source_paths() -> Result<Vec<PathBuf>> {
    let is_ours = |name: &str| !name.starts_with('.') && name != "target" && name != "node_modules";
    let mut paths = Vec::new();
    let entries = WalkDir::new(root()).min_depth(1).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| entry.file_name().to_str().is_some_and(is_ours)) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "hlsl" || extension == "asm") {
            paths.push(path.strip_prefix(root())?.to_owned());
        }
    }
    Ok(paths)
}

fn compile(compiler: &str, sources: &[Source]) -> Result<()> {
    let stage = build_dir().join("shaders");
    empty_dir(&stage)?;
    let compiler = if Path::new(compiler).exists() { fs::canonicalize(compiler)? } else { compiler.into() };
    let staged = |source: usize, shader: &Shader| format!("{source}-{}", shader.name);
    let mut jobs = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        for shader in &source.shaders {
            let input = staged(index, shader);
            fs::write(stage.join(&input), &shader.text)?;
            jobs.push([shader.profile.clone(), shader.entry.clone(), input.clone(), input + ".bin"]);
        }
    }
    // The compiler goes on past an error, and so do we: a source that compiled need not be compiled again.
    let start = |jobs: &[[String; 4]]| Command::new(&compiler).current_dir(&stage).args(jobs.as_flattened()).run();
    let outcomes: Vec<_> = jobs.chunks(SHADERS_IN_ONE_START).map(start).collect();
    for (index, source) in sources.iter().enumerate() {
        let bytecode = source.shaders.iter().map(|shader| fs::read(stage.join(staged(index, shader) + ".bin")));
        match bytecode.collect() {
            Ok(bytecode) => source.store(bytecode)?,
            Err(_) => eprintln!("{} did not compile", source.path.display()),
        }
    }
    outcomes.into_iter().collect()
}

impl Source {
    fn read(path: &Path) -> Result<Self> {
        let text = read_text(path)?;
        let is_assembly = path.extension().is_some_and(|extension| extension == "asm");
        let shaders = if is_assembly { assembly_sections(&text) } else { entry_points(path, &text)? };
        for (index, Shader { name, .. }) in shaders.iter().enumerate() {
            let is_word = !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
            ensure!(is_word, "`{name}` cannot be the name of a shader");
            ensure!(shaders[..index].iter().all(|earlier| earlier.name != *name), "two shaders are named `{name}`");
        }
        ensure!(!shaders.is_empty(), "no `{DIRECTIVE}` line names a shader");
        Ok(Self { path: path.to_owned(), shaders })
    }

    fn folder(&self) -> PathBuf {
        root().join(&self.path).with_extension("")
    }

    fn output(&self, shader: &Shader) -> PathBuf {
        self.folder().join(&shader.name).with_extension("bin")
    }

    /// FNV-1a, since the standard library's hash can change between releases.
    fn hash(&self) -> String {
        let parts = self.shaders.iter().flat_map(|shader| [&shader.profile, &shader.entry, &shader.name, &shader.text]);
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        format!("{:016x}", parts.flat_map(|part| part.bytes()).fold(0xCBF2_9CE4_8422_2325, step))
    }

    fn is_current(&self) -> bool {
        fs::read_to_string(self.folder().join(HASH_FILE)).is_ok_and(|hash| hash.trim() == self.hash())
            && self.shaders.iter().all(|shader| self.output(shader).exists())
    }

    fn store(&self, bytecode: Vec<Vec<u8>>) -> Result<()> {
        fs::create_dir_all(self.folder())?;
        for entry in fs::read_dir(self.folder())? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "bin") {
                fs::remove_file(path)?;
            }
        }
        for (shader, bytecode) in self.shaders.iter().zip(bytecode) {
            fs::write(self.output(shader), bytecode)?;
        }
        fs::write(self.folder().join(HASH_FILE), self.hash() + "\n")?;
        println!("{}: {} compiled", self.path.display(), self.shaders.len());
        Ok(())
    }
}

fn read_text(path: &Path) -> Result<String> {
    let text = fs::read_to_string(root().join(path)).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.replace("\r\n", "\n"))
}

/// `//! NAME` starts a shader, which runs to the next such line.
fn assembly_sections(text: &str) -> Vec<Shader> {
    let mut shaders = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if let Some(name) = line.strip_prefix(DIRECTIVE) {
            // Empty lines keep the line numbers of the assembler's messages right.
            let text = "\n".repeat(index + 1);
            shaders.push(Shader { profile: "asm".into(), entry: "-".into(), name: name.trim().into(), text });
        } else if let Some(shader) = shaders.last_mut() {
            shader.text.extend([line, "\n"]);
        }
    }
    shaders
}

/// `//! PROFILE ENTRY [as NAME] [MACRO=VALUE]...` compiles the whole file with that entry point.
fn entry_points(path: &Path, text: &str) -> Result<Vec<Shader>> {
    let body = with_includes(path, text)?;
    let parse = |directive: &str| {
        let words: Vec<_> = directive.split_whitespace().collect();
        let (profile, entry, name, macros) = match words[..] {
            [profile, entry, "as", name, ref macros @ ..] => (profile, entry, name, macros),
            [profile, entry, ref macros @ ..] => (profile, entry, entry, macros),
            _ => bail!("`{DIRECTIVE}{directive}` is not `{DIRECTIVE} PROFILE ENTRY [as NAME] [MACRO=VALUE]...`"),
        };
        let defines: String = macros.iter().map(|word| format!("#define {}\n", word.replacen('=', " ", 1))).collect();
        Ok(Shader { profile: profile.into(), entry: entry.into(), name: name.into(), text: defines + &body })
    };
    text.lines().filter_map(|line| line.trim_start().strip_prefix(DIRECTIVE)).map(parse).collect()
}

/// The compiler is given one file, so `#include "FILE"` is done here, one level deep.
fn with_includes(path: &Path, text: &str) -> Result<String> {
    let place = |path: &Path, line| format!("#line {line} {:?}\n", path.file_name().unwrap_or_default());
    let mut joined = place(path, 1);
    for (index, line) in text.lines().enumerate() {
        if let Some(name) = line.strip_prefix("#include") {
            let included = path.with_file_name(name.trim().trim_matches('"'));
            joined.extend([place(&included, 1), read_text(&included)?, "\n".into(), place(path, index + 2)]);
        } else {
            joined.extend([line, "\n"]);
        }
    }
    Ok(joined)
}
