//! HLSL at run time: looks for a result that was compiled earlier, and else asks a compiler.
//!
//! A result's file is named by a hash of the preprocessed source, the entry point, the profile and the flags. So it
//! follows every include and macro, and does not depend on paths, comments or line ends.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::{fmt, fs, io};

use xxhash_rust::xxh3::Xxh3Default;

use crate::effect::Effect;
use crate::source::{self, Dialect, Source};
use crate::{Error, find_comment};

const BACKWARDS_COMPATIBILITY: u32 = 1 << 12;
/// `D3DXSHADER_USE_LEGACY_D3DX9_31_DLL`. Today's compilers come closest with [`BACKWARDS_COMPATIBILITY`].
const LEGACY_COMPILER: u32 = 1 << 16;
/// `D3DXFX_NOT_CLONEABLE` and `D3DXFX_LARGEADDRESSAWARE`, which are not for the compiler.
const EFFECT_FLAGS: u32 = 1 << 11 | 1 << 17;

/// What a compiler is asked to do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Job<'a> {
    /// The source, already preprocessed.
    pub text: &'a [u8],
    /// The function; empty for an effect.
    pub entry: &'a str,
    /// Such as `ps_2_0` or `fx_2_0`.
    pub profile: &'a str,
    /// `D3DCOMPILE_*` flags.
    pub flags: u32,
}

/// Bytecode, with what the compiler had to say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compiled {
    /// A shader or an effect.
    pub bytecode: Vec<u8>,
    /// The warnings; none for a stored result.
    pub warnings: String,
    /// The name of its file in a folder of results.
    pub file_name: String,
    /// Why that file could not be written, if so.
    pub not_stored: Option<String>,
}

/// An HLSL compiler. It gives the bytecode and its warnings, or its errors.
pub type Compiler = dyn Fn(Job) -> Result<(Vec<u8>, String), String> + Send + Sync;

/// Where compiled HLSL comes from.
#[derive(Default)]
pub struct Library {
    results: HashMap<String, Vec<u8>>,
    folder: Option<PathBuf>,
    compiler: OnceLock<Option<Box<Compiler>>>,
    find_compiler: Option<fn() -> Option<Box<Compiler>>>,
}

impl Library {
    /// A library with no results and no compiler.
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks for results in this folder, and writes new ones to it.
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
    }

    /// Adds one file of such a folder, where there is no file system.
    pub fn result(mut self, file_name: impl Into<String>, bytecode: impl Into<Vec<u8>>) -> Self {
        self.results.insert(file_name.into(), bytecode.into());
        self
    }

    /// Compiles what has no result yet. `find` is called when the first such source comes: give it
    /// `d3d_hlsl_compiler::system`.
    pub fn compiler(self, find: fn() -> Option<Box<Compiler>>) -> Self {
        Self { compiler: OnceLock::new(), find_compiler: Some(find), ..self }
    }

    /// The bytecode of a function, or with the profile `fx_2_0` of an effect. `flags` are D3DX's or `D3DCompile`'s.
    ///
    /// # Errors
    /// [`Error::Text`] from the preprocessor, [`Error::Compiler`] with the compiler's messages, or
    /// [`Error::Unsupported`] where there is neither a result nor a compiler.
    #[doc(alias = "D3DXCompileShader", alias = "D3DCompile")]
    pub fn compile(&self, source: Source, entry: &str, profile: &str, flags: u32) -> Result<Compiled, Error> {
        let name = source.name.clone();
        let tokens = source::preprocess(source, Dialect::Hlsl)?;
        let (entry, flags) = if profile.starts_with("fx") { ("", flags & !EFFECT_FLAGS) } else { (entry, flags) };
        let flags =
            if flags & LEGACY_COMPILER != 0 { flags ^ LEGACY_COMPILER | BACKWARDS_COMPATIBILITY } else { flags };

        let mut hasher = Xxh3Default::new();
        hasher.update(format!("{entry}\0{profile}\0{flags}\0").as_bytes());
        for token in &tokens {
            hasher.update(&[0, token.spaced.into()]);
            hasher.update(token.text.as_bytes());
        }
        let prefix: String = profile.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').take(24).collect();
        let file_name = format!("{prefix}-{:032x}.bin", hasher.digest128());

        let path = self.folder.as_ref().map(|folder| folder.join(&file_name));
        let stored = self.results.get(&file_name).cloned().or_else(|| fs::read(path.as_ref()?).ok());
        let is_damaged = stored.is_some();
        if let Some(bytecode) = stored.filter(|bytecode| is_whole(bytecode)) {
            return Ok(Compiled { bytecode, file_name, ..Compiled::default() });
        }
        let Some(compiler) = self.compiler.get_or_init(|| self.find_compiler?()) else {
            let place = path.map_or_else(|| file_name.clone(), |path| path.display().to_string());
            let entry = if entry.is_empty() { String::new() } else { format!(" -E {entry}") };
            return Err(Error::Unsupported(format!(
                "{name} cannot be compiled: there is no HLSL compiler here, and its compiled result {place} is {}. \
                 Fill a folder of compiled shaders where there is one (Windows, Wine with d3dcompiler_47.dll, or a \
                 recent libvkd3d-shader), and ship that: run the program once with D3D_WGPU_COMPILED_SHADERS=FOLDER, \
                 or run `d3dcompile --out-dir FOLDER -T {profile}{entry} --flags {flags} FILE` with the same macros",
                if is_damaged { "damaged" } else { "missing" }
            )));
        };
        let job = Job { text: &source::print(&tokens), entry, profile, flags };
        let (bytecode, warnings) = compiler(job).map_err(Error::Compiler)?;
        let not_stored = path.and_then(|path| {
            store(&path, &bytecode).err().map(|error| format!("cannot write {}: {error}", path.display()))
        });
        Ok(Compiled { bytecode, warnings, file_name, not_stored })
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Library").field("folder", &self.folder).finish_non_exhaustive()
    }
}

/// Whether a stored file is neither cut short nor something else.
fn is_whole(bytecode: &[u8]) -> bool {
    match bytecode.get(24..28) {
        Some(size) if bytecode.starts_with(b"DXBC") => size == (bytecode.len() as u32).to_le_bytes(),
        _ if Effect::is_compiled(bytecode) => !matches!(Effect::parse(bytecode), Err(Error::Malformed { .. })),
        // Looking for a comment that no shader has reads up to the end token.
        _ => find_comment(bytecode, [0; 4]).is_ok(),
    }
}

/// Writes under another name first, so that no reader ever finds half a file.
fn store(path: &Path, bytecode: &[u8]) -> io::Result<()> {
    static WRITES: AtomicU32 = AtomicU32::new(0);
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let partial = path.with_extension(format!("{}-{}", std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed)));
    let written = fs::write(&partial, bytecode).and_then(|()| fs::rename(&partial, path));
    written.inspect_err(|_| drop(fs::remove_file(&partial)))
}
