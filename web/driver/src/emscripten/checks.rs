//! Runs the pages that `cargo xtask emscripten --test` and `--bench` have built.

use std::fs;
use std::io::Write;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::browser::{Browser, Program, text};
use crate::picture::Picture;
use crate::session::{PAGE_SIZE, Session};

const MOST_GZIPPED_BYTES: usize = 1_200_000;
const GAME_SIZE: [u32; 2] = [640, 360];
/// The tests make mistakes on purpose, and Emscripten remarks on their start and end. WebGPU's errors still count.
const EXPECTED_ON_CONSOLE: [&str; 6] = [
    "d3d-wgpu WARN",
    "Blocking on the main thread",
    "still waiting on run",
    "dependency: ",
    "(end of list)",
    "program exited (with status: 0)",
];

/// A check returns what it measured, if anything.
type Check = fn(&mut Session) -> Result<String>;

pub fn run(program: &Program, address: &str, names: &[String]) -> Result<()> {
    let mut session = Session::new(program, address);
    for name in names {
        let checks: &[(&str, Check)] = match name.as_str() {
            "bench" => &[("bench", bench)],
            "size" => &[("the_direct3d_9_module_is_small", the_direct3d_9_module_is_small)],
            "game" => &[("the_game_draws_its_picture", the_game_draws_its_picture)],
            "no-room" => &[("too_little_room_is_told", too_little_room_is_told)],
            "canvas" => &[
                ("the_window_is_the_canvas", the_window_is_the_canvas),
                ("settings_and_pipelines_are_the_pages", settings_and_pipelines_are_the_pages),
            ],
            _ => {
                check(&mut session, name, |session| passes_its_own_checks(session, name));
                continue;
            }
        };
        checks.iter().for_each(|(name, run)| check(&mut session, name, run));
    }
    // The browser never offers WebGPU again.
    if names.iter().any(|name| name == "canvas") {
        check(&mut session, "missing_webgpu_is_told", missing_webgpu_is_told);
    }
    session.finish()
}

fn check(session: &mut Session, name: &str, run: impl FnOnce(&mut Session) -> Result<String>) {
    session.check(&format!("emscripten::{name}"), |session| {
        let finding = run(session)?;
        let mut console = session.browser()?.take_console();
        console.retain(|line| !EXPECTED_ON_CONSOLE.iter().any(|start| line.starts_with(start)));
        ensure!(console.is_empty(), "{}", console.join("\n"));
        Ok(finding)
    });
}

fn open<'a>(session: &'a mut Session, page: &str) -> Result<&'a mut dyn Browser> {
    session.open(&format!("checks/emscripten/{page}.html"), PAGE_SIZE)
}

/// Waits until the program has printed a line that matches `pattern`, and returns all that it has printed.
fn output(browser: &mut dyn Browser, pattern: &str) -> Result<String> {
    Ok(text(&browser.call("emscripten", "output", json!([pattern]))?))
}

/// Takes the console's lines, of which one must have `expected`.
fn expect_on_console(browser: &mut dyn Browser, expected: &str) -> Result<()> {
    let console = browser.take_console();
    ensure!(console.iter().any(|line| line.contains(expected)), "the console lacks `{expected}`: {console:?}");
    Ok(())
}

fn passes_its_own_checks(session: &mut Session, page: &str) -> Result<String> {
    let browser = open(session, page)?;
    let printed = output(browser, r"checks, \d+ failed")?;
    let count = printed.lines().last().unwrap_or_default();
    ensure!(count.ends_with(" 0 failed") && !count.starts_with("0 "), "{printed}");
    Ok(format!("({count})"))
}

fn the_window_is_the_canvas(session: &mut Session) -> Result<String> {
    let browser = open(session, "canvas")?;
    // The program resets its device to each new size, and prints that.
    output(browser, "drawing 320x200")?;
    browser.call("emscripten", "styleCanvas", json!(["width: 500px; height: 200px"]))?;
    output(browser, "drawing 500x200")?;
    browser.call("emscripten", "styleCanvas", json!([""]))?;
    browser.call("emscripten", "sizeCanvas", json!([400, 300]))?;
    output(browser, "drawing 400x300")?;
    for wanted in [true, false] {
        browser.call("emscripten", "askForFullScreen", json!([wanted]))?;
        // Emscripten's page has nothing there.
        browser.click(PAGE_SIZE.map(|side| side - 1))?;
        browser.call("emscripten", "fullScreen", json!([wanted]))?;
    }
    Ok(String::new())
}

fn settings_and_pipelines_are_the_pages(session: &mut Session) -> Result<String> {
    let browser = open(session, "canvas")?;
    output(browser, "adapter: Named by the page")?;
    browser.call("emscripten", "pipelinesAreStored", json!([]))?;
    let browser = open(session, "canvas")?;
    output(browser, "d3d-wgpu INFO: [1-9]\\d* saved pipelines are loaded").map(|_| String::new())
}

fn too_little_room_is_told(session: &mut Session) -> Result<String> {
    is_told(open(session, "no-room")?, "-sGLOBAL_BASE=")
}

fn missing_webgpu_is_told(session: &mut Session) -> Result<String> {
    session.browser()?.run_before_pages("delete Navigator.prototype.gpu")?;
    let browser = open(session, "canvas")?;
    output(browser, "no device")?;
    is_told(browser, "no WebGPU")
}

fn is_told(browser: &mut dyn Browser, expected: &str) -> Result<String> {
    let notice = text(&browser.call("emscripten", "notice", json!([]))?);
    ensure!(notice.contains(expected), "the notice is `{notice}`");
    expect_on_console(browser, expected).map(|()| String::new())
}

fn the_game_draws_its_picture(session: &mut Session) -> Result<String> {
    let browser = session.open("game/game.html#still", GAME_SIZE)?;
    browser.call("emscripten", "title", json!(["d3d-wgpu: still"]))?;
    let screenshot = browser.screenshot()?;
    fs::write("target/game-web.png", &screenshot)?;
    let native = fs::read("target/game.png").context("`cargo xtask native --test` makes target/game.png")?;
    Ok(format!("({})", Picture::decode(&native)?.compare(&Picture::decode(&screenshot)?)?))
}

fn the_direct3d_9_module_is_small(_: &mut Session) -> Result<String> {
    let gzipped = |part: &str| -> Result<usize> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(&fs::read(format!("target/emscripten/share/d3d-wgpu-{part}.wasm"))?)?;
        Ok(encoder.finish()?.len())
    };
    let (bytes, whole) = (gzipped("d3d9")?, gzipped("all")?);
    ensure!(bytes <= MOST_GZIPPED_BYTES, "the module has {bytes} bytes gzipped, and the most is {MOST_GZIPPED_BYTES}");
    Ok(format!("({bytes} bytes gzipped; the whole library has {whole})"))
}

/// The main thread's processor time for a frame: the median of several rounds, in which the programs take turns.
fn bench(session: &mut Session) -> Result<String> {
    const PAGES: [&str; 3] = ["draws-rust", "draws-asyncify", "draws-jspi"];
    const ROUNDS: usize = 7;
    const WARM_UP_FRAMES: u32 = 150;
    const FRAMES: u32 = 100;
    let mut times = PAGES.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for (page, times) in PAGES.iter().zip(&mut times) {
            let browser = open(session, page)?;
            let mut after = |frames: u32| -> Result<(f64, f64)> {
                let count = browser.call("emscripten", "frames", json!([frames]))?;
                Ok((Value::as_f64(&count).context("the count is a number")?, browser.main_thread_seconds()?))
            };
            let (start, end) = (after(WARM_UP_FRAMES)?, after(FRAMES)?);
            times.push(1000.0 * (end.1 - start.1) / (end.0 - start.0));
        }
    }
    let medians = times.map(|mut times| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1);
    let row = |(page, time)| format!("\n{page:<16}{time:6.2} ms {:5.2}", time / medians[0]);
    Ok(PAGES.into_iter().zip(medians).map(row).collect())
}
