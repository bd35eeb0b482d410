//! The project's folders, and running other programs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use pico_args::Arguments;

/// The checkout. It is read at run time, since checkouts can share a build of this program.
pub fn root() -> PathBuf {
    let manifest = env::var_os("CARGO_MANIFEST_DIR").map_or(env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
    manifest.parent().expect("xtask is a folder of the checkout").to_owned()
}

/// Where Cargo builds. What a task makes for people goes to `target/` in the checkout, wherever this is.
pub fn build_dir() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The Cargo that started this program, in the checkout.
pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    // Build scripts that watch these would otherwise run again after each change between xtask and plain Cargo.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            command.env_remove(name);
        }
    }
    command
}

/// The path of a program on `PATH`.
pub fn which(program: &str) -> Option<PathBuf> {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&name)).find(|path| path.is_file())
}

/// Makes the folder exist and be empty.
pub fn empty_dir(folder: &Path) -> Result<()> {
    if folder.exists() {
        std::fs::remove_dir_all(folder).with_context(|| format!("cannot remove {}", folder.display()))?;
    }
    std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

/// Copies every file of a folder into another, which is made if need be.
pub fn copy_files(from: &Path, to: &Path) -> Result<()> {
    std::fs::create_dir_all(to)?;
    for entry in std::fs::read_dir(from)? {
        let entry = entry?;
        std::fs::copy(entry.path(), to.join(entry.file_name()))?;
    }
    Ok(())
}

/// Refuses the arguments that a task has not taken.
pub fn finish(arguments: Arguments) -> Result<()> {
    match arguments.finish().first() {
        Some(argument) => bail!("unexpected argument {argument:?}; `cargo xtask` lists the tasks"),
        None => Ok(()),
    }
}

/// Runs a command, and fails unless it succeeds.
pub trait Run {
    /// Its output goes where ours does.
    fn run(&mut self) -> Result<()>;

    /// Returns its standard output, trimmed.
    fn read(&mut self) -> Result<String>;

    /// Whether it starts and succeeds. Its output is discarded.
    fn succeeds(&mut self) -> bool;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| format!("cannot start {}", describe(self)))?;
        ensure!(status.success(), "{} ended with {status}", describe(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("cannot start {}", describe(self)))?;
        ensure!(output.status.success(), "{} ended with {}", describe(self), output.status);
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn succeeds(&mut self) -> bool {
        self.output().is_ok_and(|output| output.status.success())
    }
}

fn describe(command: &Command) -> String {
    const SHOWN_ARGUMENTS: usize = 8;
    let words = std::iter::once(command.get_program()).chain(command.get_args().take(SHOWN_ARGUMENTS));
    format!("`{}`", words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" "))
}
