//! Finds Emscripten, or installs it from conda-forge.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Run, build_dir, which};

const EMSCRIPTEN: &str = "emscripten=4.0.9";
/// The package above asks for an older Binaryen than it can use, so this one is installed apart.
const BINARYEN: &str = "binaryen=121";

/// An installation of Emscripten.
pub struct Sdk {
    programs: PathBuf,
    binaryen: PathBuf,
}

impl Sdk {
    /// Whether [`find`](Self::find) has a chance.
    pub fn is_available() -> bool {
        which("emcc").or_else(|| which("micromamba")).is_some()
    }

    pub fn find() -> Result<Self> {
        ensure!(Self::is_available(), "Emscripten 4 is needed: put its `emcc` on PATH, or `micromamba` to install it");
        if let Some(emcc) = which("emcc") {
            let binaryen = Command::new("em-config").arg("BINARYEN_ROOT").read()?.into();
            return Ok(Self { programs: emcc.with_file_name(""), binaryen });
        }
        let emscripten = install(EMSCRIPTEN, "emcc")?;
        Ok(Self { programs: emscripten.join("bin"), binaryen: install(BINARYEN, "wasm-opt")? })
    }

    pub fn path(&self, program: &str) -> PathBuf {
        self.programs.join(program)
    }

    pub fn wasm_opt(&self) -> PathBuf {
        self.binaryen.join("bin/wasm-opt")
    }

    /// What a command needs to run Emscripten's programs.
    pub fn environment(&self) -> [(&str, &OsStr); 1] {
        [("EM_BINARYEN_ROOT", self.binaryen.as_os_str())]
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.path(program));
        command.envs(self.environment());
        command
    }
}

/// Returns the folder of the package, which has `program`.
fn install(package: &str, program: &str) -> Result<PathBuf> {
    let folder = build_dir().join("tools").join(package.replace('=', "-"));
    if !folder.join(Path::new("bin").join(program)).exists() {
        eprintln!("Installing {package} into {}", folder.display());
        let mut micromamba = Command::new("micromamba");
        micromamba.args(["create", "--yes", "--quiet", "--channel", "conda-forge", package, "--prefix"]);
        micromamba.arg(&folder).run()?;
    }
    Ok(folder)
}
