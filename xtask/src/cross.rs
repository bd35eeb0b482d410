//! Cargo for other targets: with rustup's standard library, or else with one that Debian's Rust builds from source.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use pico_args::Arguments;

use crate::shell::{self, Run, build_dir, finish};
use crate::system;

/// Debian's compiler comes with the source of its standard library.
const DEBIAN_RUST: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";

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
        let mut command = if self.has_std()? { shell::cargo() } else { self.cargo_building_std()? };
        command.args([subcommand, "--target", self.triple(), "--target-dir"]).arg(cross_dir());
        Ok(command)
    }

    /// The folder of the files that a build makes. `profile` is `debug` for the default profile.
    pub fn output(self, profile: &str) -> PathBuf {
        cross_dir().join(self.triple()).join(profile)
    }

    fn has_std(self) -> Result<bool> {
        let libraries = rustc_path("rustc", &["--print", "target-libdir", "--target", self.triple()])?;
        Ok(libraries.exists() || Command::new("rustup").args(["target", "add", self.triple()]).succeeds())
    }

    fn cargo_building_std(self) -> Result<Command> {
        ensure!(system::has_apt(), "the target is missing, and `rustup target add {}` failed", self.triple());
        system::install(&DEBIAN_RUST)?;
        let mut command = Command::new(DEBIAN_CARGO);
        command.current_dir(shell::root()).env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
        // The toolchain that runs this program must not lend its libraries to the other.
        command.env_remove("LD_LIBRARY_PATH");
        command.arg(if self == Self::Web { "-Zbuild-std=std,panic_abort" } else { "-Zbuild-std=std,panic_unwind" });
        match self {
            Self::Web => {
                let linker = rustc_path("rustc", &["--print", "target-libdir"])?.with_file_name("bin/rust-lld");
                command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
            }
            Self::Windows32 => {
                let search = format!("-Lnative={}", self.startup_objects()?.display());
                command.env("CARGO_TARGET_I686_PC_WINDOWS_GNU_RUSTFLAGS", search);
            }
            Self::Windows64 | Self::Apple => {}
        }
        Ok(command)
    }

    /// Compiles the objects that register unwinding tables, which `-Zbuild-std` leaves out. Returns their folder.
    fn startup_objects(self) -> Result<PathBuf> {
        let folder = cross_dir().join(self.triple()).join("startup");
        std::fs::create_dir_all(&folder)?;
        let sources = rustc_path(DEBIAN_RUSTC, &["--print", "sysroot"])?.join("lib/rustlib/src/rust/library/rtstartup");
        for name in ["rsbegin", "rsend"] {
            let mut rustc = Command::new(DEBIAN_RUSTC);
            rustc.env("RUSTC_BOOTSTRAP", "1").args(["--emit=obj", "--cap-lints=allow", "--target", self.triple()]);
            rustc.arg(sources.join(name).with_extension("rs")).arg("-o").arg(folder.join(name).with_extension("o"));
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
        // The compiler that builds the standard library from source has no clippy.
        if target.has_std()? {
            target.cargo("clippy")?.arg("--quiet").args(packages).args(["--", "--deny", "warnings"]).run()?;
        } else {
            target.cargo("check")?.arg("--quiet").args(packages).run()?;
        }
    }
    Ok(())
}

/// Two compilers in one folder would keep rebuilding each other's output.
fn cross_dir() -> PathBuf {
    build_dir().join("cross")
}

fn rustc_path(rustc: impl AsRef<Path>, arguments: &[&str]) -> Result<PathBuf> {
    Ok(Command::new(rustc.as_ref()).args(arguments).read()?.into())
}
