//! Cargo for other targets: with rustup's standard library, or else with one built from its source.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use pico_args::Arguments;

use crate::shell::{self, Run, build_dir, finish};
use crate::system;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Web,
    Windows64,
    Windows32,
    /// Can be checked anywhere, but linked only on a Mac.
    Apple,
}

impl Target {
    pub fn triple(self) -> &'static str {
        match self {
            Self::Web => "wasm32-unknown-unknown",
            Self::Windows64 => "x86_64-pc-windows-gnu",
            Self::Windows32 => "i686-pc-windows-gnu",
            Self::Apple => "aarch64-apple-darwin",
        }
    }

    /// `cargo SUBCOMMAND` for this target, with all that it needs installed.
    pub fn cargo(self, subcommand: &str) -> Result<Command> {
        match self {
            Self::Windows64 => system::require("x86_64-w64-mingw32-gcc", &["gcc-mingw-w64-x86-64"])?,
            Self::Windows32 => system::require("i686-w64-mingw32-gcc", &["gcc-mingw-w64-i686"])?,
            Self::Web | Self::Apple => {}
        }
        let has_std = self.has_std() || Command::new("rustup").args(["target", "add", self.triple()]).succeeds();
        let mut command = shell::cargo();
        command.args([subcommand, "--target", self.triple(), "--target-dir"]).arg(self.build_dir());
        if !has_std {
            self.build_std(&mut command)?;
        }
        Ok(command)
    }

    /// The folder of the files that a build makes. `profile` is `debug` for the default profile.
    pub fn output(self, profile: &str) -> PathBuf {
        self.build_dir().join(self.triple()).join(profile)
    }

    /// Build scripts watch `RUSTC_BOOTSTRAP`, so in one folder the two kinds of build would keep undoing each other.
    fn build_dir(self) -> PathBuf {
        build_dir().join(if self.has_std() { "cross" } else { "cross-with-std" })
    }

    fn has_std(self) -> bool {
        rustc_path(&["--print", "target-libdir", "--target", self.triple()]).is_ok_and(|libraries| libraries.exists())
    }

    /// Has `cargo` compile the standard library too.
    fn build_std(self, cargo: &mut Command) -> Result<()> {
        let sources = rustc_path(&["--print", "sysroot"])?.join("lib/rustlib/src/rust/library");
        ensure!(
            sources.exists() || Command::new("rustup").args(["component", "add", "rust-src"]).succeeds(),
            "the standard library is missing: `rustup target add {}` and `rustup component add rust-src` both failed",
            self.triple()
        );
        cargo.env("RUSTC_BOOTSTRAP", "1");
        cargo.arg(if self == Self::Web { "-Zbuild-std=std,panic_abort" } else { "-Zbuild-std=std,panic_unwind" });
        if self == Self::Windows32 {
            // Unoptimised, it keeps unused casts to `f16`, whose helpers this target lacks.
            cargo.args(["--config", "profile.dev.package.compiler_builtins.opt-level=3"]);
            let search = format!("-Lnative={}", self.startup_objects(&sources)?.display());
            cargo.env("CARGO_TARGET_I686_PC_WINDOWS_GNU_RUSTFLAGS", search);
        }
        Ok(())
    }

    /// Compiles the objects that register unwinding tables, which `-Zbuild-std` leaves out. Returns their folder.
    fn startup_objects(self, library: &Path) -> Result<PathBuf> {
        let folder = self.output("startup");
        std::fs::create_dir_all(&folder)?;
        for name in ["rsbegin", "rsend"] {
            let mut rustc = Command::new("rustc");
            rustc.env("RUSTC_BOOTSTRAP", "1").args(["--emit=obj", "--cap-lints=allow", "--target", self.triple()]);
            rustc.arg(library.join(format!("rtstartup/{name}.rs"))).arg("-o").arg(folder.join(format!("{name}.o")));
            rustc.run()?;
        }
        Ok(folder)
    }
}

/// `cargo xtask cross-check`.
pub fn check(arguments: Arguments) -> Result<()> {
    finish(arguments)?;
    let library = ["--package", "d3d-wgpu", "--package", "d3d-wgpu-capi"];
    let page = ["--package", "d3d-wgpu", "--package", "d3d-wgpu-web", "--all-features", "--bins", "--examples"];
    for (target, packages) in [(Target::Web, &page[..]), (Target::Apple, &library), (Target::Windows64, &library)] {
        target.cargo("clippy")?.arg("--quiet").args(packages).args(["--", "--deny", "warnings"]).run()?;
    }
    Ok(())
}

fn rustc_path(arguments: &[&str]) -> Result<PathBuf> {
    Ok(Command::new("rustc").args(arguments).read()?.into())
}
