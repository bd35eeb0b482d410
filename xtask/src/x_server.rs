//! A private X server, and the programs that draw on its screen.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::shell::Run;

pub const SCREEN: (usize, usize) = (800, 600);

/// The screen's red, green and blue, row by row.
pub struct Screenshot(Vec<[u8; 3]>);

impl Screenshot {
    fn take(folder: &Path) -> Result<Self> {
        let dump = fs::read(folder.join("Xvfb_screen0"))?;
        let pixels = dump[dump.len().saturating_sub(SCREEN.0 * SCREEN.1 * 4)..].as_chunks().0;
        Ok(Self(pixels.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect()))
    }

    /// Whether a pixel has this colour, but for rounding.
    pub fn has(&self, x: usize, y: usize, color: [u8; 3]) -> bool {
        self.0[y * SCREEN.0 + x].iter().zip(color).all(|(shown, expected)| shown.abs_diff(expected) <= 3)
    }

    /// Writes the top left corner as a PNG file.
    pub fn save(&self, (width, height): (usize, usize), path: &Path) -> Result<()> {
        let rows: Vec<_> = self.0.chunks(SCREEN.0).take(height).map(|row| row[..width].as_flattened()).collect();
        let mut encoder = png::Encoder::new(File::create(path)?, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        Ok(encoder.write_header()?.write_image_data(&rows.concat())?)
    }
}

/// Starts an X server that keeps its screen in `folder`, and returns it with its display's name.
pub fn start(folder: &Path) -> Result<(Process, String)> {
    let mut command = Command::new("Xvfb");
    command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"]);
    command.arg(format!("{}x{}x24", SCREEN.0, SCREEN.1)).arg("-fbdir").arg(folder);
    let mut server = Process(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
    let mut number = String::new();
    BufReader::new(server.0.stdout.as_mut().context("the output is piped")?).read_line(&mut number)?;
    ensure!(!number.trim().is_empty(), "Xvfb did not start");
    Ok((server, format!(":{}", number.trim())))
}

/// A child that is asked to end when this is dropped.
pub struct Process(pub Child);

impl Process {
    /// Waits until this program has put a picture on the screen of the server in `folder`.
    pub fn wait_for_picture(&mut self, folder: &Path, is_right: fn(&Screenshot) -> bool) -> Result<Screenshot> {
        let deadline = Instant::now() + Duration::from_secs(120);
        loop {
            let screen = Screenshot::take(folder)?;
            if is_right(&screen) {
                return Ok(screen);
            }
            if let Some(status) = self.0.try_wait()? {
                bail!("the example ended with {status} before it had drawn");
            }
            if Instant::now() > deadline {
                screen.save(SCREEN, &folder.join("screen.png"))?;
                bail!("the example's picture never reached the screen; see screen.png in {}", folder.display());
            }
            std::thread::sleep(Duration::from_millis(200));
        }
    }

    pub fn stop(&mut self) -> Result<std::process::ExitStatus> {
        if self.0.try_wait()?.is_none() {
            Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).run()?;
        }
        Ok(self.0.wait()?)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Err(error) = self.stop() {
            eprintln!("cannot stop process {}: {error}", self.0.id());
        }
    }
}
