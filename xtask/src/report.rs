//! `cargo xtask report`: the conformance suite on this machine's GPU, as one file to attach to a bug report.

use std::env::{self, consts};
use std::fmt::Write;
use std::fs::{self, File};
use std::process::Command;

use anyhow::{Context, Result};
use pico_args::Arguments;

use crate::shell::{Run, build_dir, finish, root};
use crate::test;

/// A failure that prints whole images is cut to this many lines.
const MOST_LINES: usize = 40;
/// The test that prints its mode's adapter.
const ADAPTER_TEST: &str = "the_mode_has_an_adapter";

pub fn run(mut arguments: Arguments) -> Result<()> {
    let filter: Option<String> = arguments.opt_free_from_str()?;
    finish(arguments)?;
    test::native("test").args(["--test", "native", "--no-run"]).run()?;
    eprintln!("Running the suite, which takes some minutes");
    let adapters = suite(&[ADAPTER_TEST])?;
    // The tests with windows need an X server of their own, and tell nothing of the GPU.
    let results = suite(&[&["--skip", "window::"], filter.as_deref().as_slice()].concat())?;

    let mut report = format!("# d3d-wgpu test report\n\n{}", machine());
    writeln!(report, "- Tests: {}\n\n## Adapters\n\n```", filter.as_deref().unwrap_or("all"))?;
    adapters
        .lines()
        .filter_map(|line| line.split_once("adapter of "))
        .try_for_each(|(_, it)| writeln!(report, "{it}"))?;
    writeln!(report, "```\n\n## Results\n\n{}", summary(&results))?;

    let path = root().join("target/report.md");
    fs::create_dir_all(root().join("target"))?;
    fs::write(&path, without_home(&report)).with_context(|| format!("cannot write {}", path.display()))?;
    println!("{}\nWrote {}", verdict(&results).unwrap_or("The suite did not finish"), path.display());
    Ok(())
}

/// All that the suite prints, whether it passes or not. With one test at a time, a crash names its test.
fn suite(arguments: &[&str]) -> Result<String> {
    let path = build_dir().join("report.log");
    let log = File::create(&path)?;
    let mut command = test::native("test");
    command.args(["--quiet", "--test", "native", "--", "--format=pretty", "--color=never", "--test-threads=1"]);
    command.args(arguments).stdout(log.try_clone()?).stderr(log).status().context("cannot start Cargo")?;
    Ok(String::from_utf8_lossy(&fs::read(path)?).into_owned())
}

fn machine() -> String {
    let output = |program: &str, arguments: &[&str]| {
        Command::new(program).args(arguments).current_dir(root()).read().unwrap_or("unknown".into())
    };
    let release = match consts::OS {
        "windows" => output("cmd", &["/c", "ver"]),
        "macos" => output("sw_vers", &["-productVersion"]),
        _ => output("uname", &["-r"]),
    };
    let variables = env::vars_os().map(|(name, value)| format!("`{}={}`", name.display(), value.display()));
    let is_setting = |text: &String| ["`D3D_", "`WGPU_", "`CONFORMANCE_"].iter().any(|prefix| text.starts_with(prefix));
    let settings: Vec<_> = variables.filter(is_setting).collect();
    format!(
        "- Commit: {}\n- System: {} {release}, {}\n- Compiler: {}\n- Settings: {}\n",
        output("git", &["describe", "--always", "--dirty"]),
        consts::OS,
        consts::ARCH,
        output("rustc", &["--version"]),
        if settings.is_empty() { "none".into() } else { settings.join(", ") },
    )
}

fn verdict(output: &str) -> Option<&str> {
    output.lines().find(|line| line.starts_with("test result:"))
}

/// The count and each failure's message; or, after a crash, the failures so far and the last lines.
fn summary(output: &str) -> String {
    let block = |lines: &[&str]| format!("```\n{}\n```\n", lines.join("\n").trim());
    let Some(verdict) = verdict(output) else {
        let lines: Vec<_> = output.lines().collect();
        let (earlier, last) = lines.split_at(lines.len().saturating_sub(MOST_LINES));
        let failed = earlier.iter().filter(|line| line.ends_with("FAILED"));
        return format!("The suite did not finish.\n\n{}", block(&failed.chain(last).copied().collect::<Vec<_>>()));
    };
    let failures = output.split("\n---- ").skip(1).filter_map(|failure| {
        let (name, message) = failure.split_once(" ----")?;
        let lines: Vec<_> = message.lines().take_while(|line| *line != "failures:").take(MOST_LINES).collect();
        Some(format!("\n### {name}\n\n{}", block(&lines)))
    });
    format!("{verdict}\n{}", failures.collect::<String>())
}

/// Paths would tell the user's name.
fn without_home(text: &str) -> String {
    let text = text.replace(&*root().to_string_lossy(), ".");
    match env::home_dir().filter(|home| home.parent().is_some()) {
        Some(home) => text.replace(&*home.to_string_lossy(), "~"),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::summary;

    #[test]
    fn a_summary_has_each_failure_and_no_success() {
        let output = "test a ... ok\ntest b ... FAILED\n\nfailures:\n\n---- b ----\nred, not green\n\n\nfailures:\n    b\n\n\
            test result: FAILED. 1 passed; 1 failed\n";
        assert_eq!(summary(output), "test result: FAILED. 1 passed; 1 failed\n\n### b\n\n```\nred, not green\n```\n");
    }

    #[test]
    fn a_summary_of_a_crash_names_the_test_and_earlier_failures() {
        let summary = summary(&format!("test a ... FAILED\n{}test c ... (signal: 11)", "test b ... ok\n".repeat(100)));
        assert!(
            ["did not finish", "test a ... FAILED", "test c"].iter().all(|part| summary.contains(part)),
            "{summary}"
        );
    }
}
