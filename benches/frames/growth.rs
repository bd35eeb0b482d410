//! How time grows with the work, and whether memory grows with time.

use crate::direct3d_9::Direct3D9;
use crate::driver::Driver;
use crate::measure::{Named, Result, Side, in_turn};
use crate::workload::Scene;

const FRAMES: u32 = 10_000;

pub fn report(frames: u32) -> Result {
    println!("\n| Ten times the | ms | ms for ten times | Ratio |\n|---|---|---|---|");
    let scenes: [(&str, &dyn Fn(u32) -> Scene); 3] = [
        ("draws: 5,000", &|times| Scene::materials(5000 * times, 32)),
        ("textures and their draws: 500", &|times| Scene::materials(1000 * times, 500 * times)),
        ("shaders and their draws: 20", &|times| Scene::many_shaders(20 * times)),
    ];
    for (name, scene) in scenes {
        let side =
            |times| -> Result<Named> { Ok((name.into(), Box::new(Direct3D9::new(&scene(times), Driver::Real)?))) };
        let figures = in_turn(&mut [side(1)?, side(10)?], frames.min(9))?;
        println!(
            "| {name} | {:.2} | {:.2} | {:.1} |",
            figures[0].whole,
            figures[1].whole,
            figures[1].whole / figures[0].whole
        );
    }

    let (mut side, mut pixels) = (Direct3D9::new(&Scene::materials(100, 32), Driver::Real)?, Vec::new());
    let mut resident = Vec::new();
    for frame in 1..=FRAMES {
        side.time(frame, &mut pixels)?;
        if [FRAMES / 10, FRAMES].contains(&frame) {
            resident.extend(resident_megabytes());
        }
    }
    if let [early, late] = resident[..] {
        println!("\nResident memory: {early:.1} MB after {} frames, {late:.1} MB after {FRAMES}.", FRAMES / 10);
    }
    Ok(())
}

/// Where the system has `/proc`.
fn resident_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix("kB")?;
    Some(kilobytes.trim().parse::<f64>().ok()? / 1024.0)
}
