//! Everything that `cargo xtask web-test` checks.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::*;
use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::SITE;
use crate::browser::{Browser, Program, text};
use crate::picture::Picture;
use crate::session::{BLANK, PAGE_SIZE, Session};

const MOST_GZIPPED_BYTES: usize = 1_000_000;
const SAMPLE_SHADER: &str = "examples/deferred/shaders/light_pixel.bin";

/// A check returns what it measured, if anything.
type Check = fn(&mut Session) -> Result<String>;

const CHECKS: [(&str, Check); 7] = [
    ("web::own_shaders_compile", own_shaders_compile),
    ("web::corpus_shaders_compile", corpus_shaders_compile),
    ("web::the_deferred_example_is_small", the_deferred_example_is_small),
    ("web::the_deferred_picture_matches_the_native_one", the_deferred_picture_matches_the_native_one),
    ("web::the_page_runs_its_examples", the_page_runs_its_examples),
    ("web::the_translator_shows_files_as_text", the_translator_shows_files_as_text),
    ("web::the_page_says_when_webgpu_is_missing", the_page_says_when_webgpu_is_missing),
];

/// Runs the conformance tests and the checks whose names contain the filter, or one of its parts between commas.
pub fn run(program: &Program, address: &str, filter: &str) -> Result<()> {
    let wanted = |name: &str| filter.split(',').any(|part| name.contains(part));
    let mut session = Session::new(program, address);
    if !filter.starts_with("web::") {
        let names: Vec<String> = serde_json::from_value(session.browser()?.call("suite", "names", json!([]))?)?;
        ensure!(!names.is_empty(), "the suite has no tests");
        for name in names.iter().filter(|name| wanted(name)) {
            session.check(name, |session| match session.browser()?.call("suite", "run", json!([name]))? {
                Value::Null => Ok(String::new()),
                failure => bail!(text(&failure)),
            });
        }
    }
    for (name, check) in CHECKS.into_iter().filter(|(name, _)| wanted(name)) {
        if name.contains("corpus") && corpus().is_none() {
            continue;
        }
        session.check(name, check);
    }
    session.finish()
}

fn corpus() -> Option<PathBuf> {
    env::var_os("D3D_SHADER_CORPUS").filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

fn own_shaders_compile(session: &mut Session) -> Result<String> {
    compile_shaders(session, &["conformance/shaders".into(), "examples".into()], false)
}

fn corpus_shaders_compile(session: &mut Session) -> Result<String> {
    compile_shaders(session, corpus().as_slice(), true)
}

/// Among the project's own files are some that the translator must refuse.
fn compile_shaders(session: &mut Session, folders: &[PathBuf], all_translate: bool) -> Result<String> {
    let browser = session.open(BLANK, PAGE_SIZE)?;
    let (mut accepted, mut failures) = (0, Vec::new());
    for entry in folders.iter().flat_map(|folder| WalkDir::new(folder).sort_by_file_name()) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "bin") {
            let compiled = browser.call("shaders", "compile", json!([BASE64_STANDARD.encode(fs::read(&path)?)]));
            let outcome = compiled.with_context(|| path.display().to_string())?;
            match (outcome.get("untranslated"), outcome.get("rejected")) {
                (None, None) => accepted += u32::from(outcome.get("lacking").is_none()),
                (Some(_), _) if !all_translate => {}
                (Some(why), _) | (_, Some(why)) => failures.push(format!("{}: {}", path.display(), text(why))),
            }
        }
    }
    let finding = format!("({accepted} shaders accepted)");
    ensure!(accepted > 0 && failures.is_empty(), "{}\n{} refused {finding}", failures.join("\n"), failures.len());
    Ok(finding)
}

fn the_deferred_example_is_small(_: &mut Session) -> Result<String> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(&fs::read(Path::new(SITE).join("wasm/deferred_bg.wasm"))?)?;
    let bytes = encoder.finish()?.len();
    ensure!(bytes <= MOST_GZIPPED_BYTES, "the module has {bytes} bytes gzipped, and the most is {MOST_GZIPPED_BYTES}");
    Ok(format!("({bytes} bytes gzipped)"))
}

fn the_deferred_picture_matches_the_native_one(session: &mut Session) -> Result<String> {
    let native = Picture::decode(&fs::read("target/deferred.png").context("cannot read target/deferred.png")?)?;
    let browser = session.open("checks/still.html", native.size)?;
    await_frames(browser, 1)?;
    let screenshot = browser.screenshot()?;
    fs::write("target/deferred-web.png", &screenshot)?;
    Ok(format!("({})", native.compare(&Picture::decode(&screenshot)?)?))
}

fn the_page_runs_its_examples(session: &mut Session) -> Result<String> {
    let browser = session.open("", PAGE_SIZE)?;
    drop_file(browser, "light_pixel.bin", &fs::read(SAMPLE_SHADER)?)?;
    await_frames(browser, 3)?;
    let screenshot = browser.screenshot()?;
    fs::write("target/web-page.png", &screenshot)?;
    let moves = (0..5).any(|_| browser.screenshot().is_ok_and(|later| later != screenshot));
    ensure!(moves, "the page stands still");
    Ok("(see target/web-page.png)".into())
}

fn the_translator_shows_files_as_text(session: &mut Session) -> Result<String> {
    let browser = open_without_webgpu(session)?;
    // A constant's name reaches the reflection, so give one a name that is markup.
    let mut bytecode = fs::read(SAMPLE_SHADER)?;
    let (name, markup) = (b"albedo_map", "<b>map</b>");
    let at = bytecode.windows(name.len()).position(|bytes| bytes == name).context("the shader has changed")?;
    bytecode[at..][..name.len()].copy_from_slice(markup.as_bytes());
    let shown = drop_file(browser, "<i>shader</i>.bin", &bytecode)?;
    for (pane, expected) in [("disassembly", "ps_3_0"), ("reflection", markup), ("wgsl", "@fragment")] {
        ensure!(text(&shown[pane]).contains(expected), "the {pane} lacks `{expected}`: {shown}");
    }
    ensure!(shown["markup"] == 0, "the file became markup");

    let shown = drop_file(browser, "cut.bin", &bytecode[..bytecode.len() / 2])?;
    ensure!(text(&shown["status"]).contains("at byte") && shown["wgsl"] == "", "a truncated file shows {shown}");
    Ok(String::new())
}

fn the_page_says_when_webgpu_is_missing(session: &mut Session) -> Result<String> {
    let notice = text(&open_without_webgpu(session)?.call("page", "notice", json!([]))?);
    ensure!(notice.contains("no WebGPU"), "the notice is `{notice}`");
    Ok(String::new())
}

/// This browser never offers WebGPU again, so these checks come last.
fn open_without_webgpu<'a>(session: &'a mut Session) -> Result<&'a mut dyn Browser> {
    session.browser()?.run_before_pages("delete Navigator.prototype.gpu")?;
    session.open("", PAGE_SIZE)
}

fn await_frames(browser: &mut dyn Browser, frames: u32) -> Result<()> {
    let failures = browser.call("page", "examples", json!([frames]))?;
    ensure!(failures == json!([]), "examples failed: {failures}");
    Ok(())
}

fn drop_file(browser: &mut dyn Browser, name: &str, bytes: &[u8]) -> Result<Value> {
    browser.call("page", "drop", json!([name, BASE64_STANDARD.encode(bytes)]))
}
