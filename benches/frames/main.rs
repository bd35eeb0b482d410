//! Draws the same frames through each API, by hand on wgpu, and from C under Wine, and prints medians and ratios.
//!
//! Arguments: `--frames N`; `--wine NAME=FOLDER`, for each folder with the C programs; words that choose workloads.

mod by_hand;
mod deferred;
mod direct3d_10;
mod direct3d_9;
mod driver;
mod growth;
mod measure;
mod plain_wgpu;
mod points;
mod wine;
mod workload;

#[path = "../../examples/common/mod.rs"]
mod common;
#[path = "../../examples/deferred/renderer.rs"]
mod renderer;
#[path = "../../examples/deferred/scene.rs"]
mod scene;

use std::path::PathBuf;

use driver::Driver;
use measure::{Figures, Named, Result};
use workload::Scene;

const DRAWS: u32 = 5000;

const COUNTS: &str = "wgpu draws | Passes | Mpx loaded, stored and copied | Objects created";

const D3D9_DLL: &str = "d3d9.dll";
const D3D10_DLL: &str = "d3d10core.dll";

struct Arguments {
    frames: u32,
    wine: Vec<(String, PathBuf)>,
    words: Vec<String>,
}

impl Arguments {
    fn parse() -> Result<Self> {
        let mut parsed = Self { frames: 41, wine: Vec::new(), words: Vec::new() };
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--frames" => {
                    parsed.frames = arguments.next().unwrap_or_default().parse::<std::num::NonZeroU32>()?.get()
                }
                "--wine" => {
                    let side = arguments.next().unwrap_or_default();
                    let (name, folder) = side.split_once('=').ok_or("--wine takes NAME=FOLDER")?;
                    parsed.wine.push((name.into(), folder.into()));
                }
                // Cargo adds it.
                "--bench" => {}
                _ => parsed.words.push(argument),
            }
        }
        Ok(parsed)
    }

    /// Leaves out a set of DLLs that lacks `library`, since wined3d would be timed under its name.
    fn under_wine(&self, program: &str, library: &str, chunks: &[Vec<u8>]) -> Result<Vec<Named>> {
        let side = |(name, folder): &(String, PathBuf)| -> Result<Named> {
            Ok((name.clone(), Box::new(wine::UnderWine::new(program, chunks, folder)?)))
        };
        let takes_part = |(_, folder): &&(String, PathBuf)| {
            let has = |file: &str| folder.join(file).exists();
            has(library) || !(has(D3D9_DLL) || has(D3D10_DLL))
        };
        self.wine.iter().filter(takes_part).map(side).collect()
    }

    fn wants(&self, workload: &str) -> bool {
        self.words.is_empty() || self.words.iter().any(|word| workload.contains(word))
    }
}

fn main() -> Result {
    let arguments = Arguments::parse()?;
    let adapter = plain_wgpu::Gpu::new(Driver::Real)?.device.adapter_info();
    println!(
        "{} on {:?}, {}; medians of {} frames\n",
        adapter.name, adapter.backend, adapter.driver_info, arguments.frames
    );
    println!("| Workload | Side | In the calls, ms | Ratio | Whole frame, ms | Ratio | {COUNTS} |");
    println!("{}|", "|---".repeat(10));
    let workloads = [
        ("forward game", Scene::forward_game()),
        ("deferred game", Scene::deferred_game()),
        ("one mesh", Scene::one_mesh(DRAWS)),
        ("materials", Scene::materials(DRAWS, 32)),
        ("G-buffer", Scene::gbuffer(DRAWS)),
        ("sprites, dynamic buffer", Scene::sprites(DRAWS, false)),
        ("sprites, from memory", Scene::sprites(DRAWS, true)),
        ("new shader", Scene::new_shader()),
        ("texture uploads", Scene::streaming()),
        ("target switches", Scene::target_switches(DRAWS)),
    ];
    for (name, scene) in workloads.iter().filter(|(name, _)| arguments.wants(name)) {
        let alone = measure::in_turn(&mut native_sides(scene, Driver::Null)?, arguments.frames)?;
        print(&format!("{name}, with no driver"), &alone);
        let mut sides = native_sides(scene, Driver::Real)?;
        let native = sides.len();
        sides.extend(arguments.under_wine("draws.exe", D3D9_DLL, &wine::chunks(scene))?);
        let figures = measure::in_turn(&mut sides, arguments.frames)?;
        print(name, &figures[..native]);
        print(name, &figures[native..]);
        measure::check_pictures(&figures)?;
    }
    if arguments.wants("deferred") {
        let sides: Vec<Named> = vec![
            ("wgpu by hand".into(), Box::new(deferred::ByHand::new()?)),
            ("Direct3D 9".into(), Box::new(deferred::Translated::new(false)?)),
            ("Direct3D 9, `ieee_multiply`".into(), Box::new(deferred::Translated::new(true)?)),
        ];
        report("deferred", sides, arguments.frames.min(15))?;
    }
    if arguments.wants("points") {
        let mut sides = arguments.under_wine("points.exe", D3D10_DLL, &points::chunks())?;
        sides.push(("Direct3D 10".into(), Box::new(points::Points::new()?)));
        report("points", sides, arguments.frames.min(15))?;
    }
    if arguments.wants("growth") {
        growth::report(arguments.frames)?;
    }
    Ok(())
}

fn native_sides(scene: &Scene, driver: Driver) -> Result<Vec<Named>> {
    let mut sides: Vec<Named> = vec![
        ("wgpu by hand".into(), Box::new(by_hand::ByHand::new(scene, false, driver)?)),
        ("Direct3D 9".into(), Box::new(direct3d_9::Direct3D9::new(scene, driver)?)),
    ];
    // Direct3D 10 has no draws from memory.
    if scene.habits.from_memory == 0 {
        sides.push(("Direct3D 10".into(), Box::new(direct3d_10::Direct3D10::new(scene, driver)?)));
    }
    if scene.can_merge() && driver == Driver::Real {
        sides.push(("wgpu by hand, in one draw".into(), Box::new(by_hand::ByHand::new(scene, true, driver)?)));
    }
    Ok(sides)
}

fn report(workload: &str, mut sides: Vec<Named>, frames: u32) -> Result {
    let figures = measure::in_turn(&mut sides, frames)?;
    print(workload, &figures);
    measure::check_pictures(&figures)
}

/// Prints a row for each side, with its ratios to the first.
fn print(workload: &str, figures: &[Figures]) {
    for Figures { name, calls, whole, counts, .. } in figures {
        let counts = counts.map_or("| | |".into(), |counts| {
            let created = counts.pipelines_built + counts.bind_groups_created + counts.buffers_created;
            let pixels = (counts.pixels_loaded + counts.pixels_stored + counts.pixels_copied) as f64 / 1e6;
            format!("{} | {} | {pixels:.2} | {created}", counts.draws - counts.merged_draws, counts.passes)
        });
        let ratios = (calls / figures[0].calls, whole / figures[0].whole);
        println!("| {workload} | {name} | {calls:.3} | {:.2} | {whole:.2} | {:.2} | {counts} |", ratios.0, ratios.1);
    }
}
