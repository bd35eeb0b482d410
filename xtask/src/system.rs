//! Installs the system packages that a task needs.

use std::process::Command;

use anyhow::{Result, bail};

use crate::shell::{Run, which};

/// Installs those of these Debian packages that are missing. Without apt it does nothing.
pub fn install(packages: &[&str]) -> Result<()> {
    if !has_apt() {
        return Ok(());
    }
    let missing: Vec<_> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if !missing.is_empty() {
        eprintln!("Installing {}", missing.join(" "));
        apt_get().args(["update", "-qq"]).run()?;
        apt_get().args(["install", "-qq", "--yes", "--no-install-recommends"]).args(missing).run()?;
    }
    Ok(())
}

/// Makes sure that a program is on `PATH`: installs its Debian packages, or names them where there is no apt.
pub fn require(program: &str, packages: &[&str]) -> Result<()> {
    if which(program).is_none() {
        install(packages)?;
    }
    if which(program).is_none() {
        bail!("`{program}` is needed: install what Debian calls {}", packages.join(" and "));
    }
    Ok(())
}

pub fn has_apt() -> bool {
    cfg!(target_os = "linux") && which("apt-get").is_some()
}

fn is_installed(package: &str) -> bool {
    let query = Command::new("dpkg-query").args(["--show", "--showformat=${db:Status-Status}", package]).output();
    query.is_ok_and(|output| output.stdout.starts_with(b"installed"))
}

fn apt_get() -> Command {
    let is_root = Command::new("id").arg("-u").read().is_ok_and(|user| user == "0");
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get"]);
    command
}
