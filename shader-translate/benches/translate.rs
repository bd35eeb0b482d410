//! Times bytecode to a validated module, beside naga parsing and validating the resulting WGSL.
//!
//! It takes the shaders in the folder that `D3D_SHADER_CORPUS` names, or else the project's own.

#[path = "../tests/translator/shaders.rs"]
mod shaders;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use d3d_shader_translate::naga::front::wgsl;
use d3d_shader_translate::naga::valid::{Capabilities, ValidationFlags, Validator};
use d3d_shader_translate::{Shader, Translation, Variant};

const ROUNDS: usize = 9;

fn translate(bytecode: &[u8]) -> Result<Translation, Box<dyn Error>> {
    Ok(Shader::parse(bytecode)?.translate(&Variant::default())?)
}

fn parse(text: &str) -> Result<(), Box<dyn Error>> {
    black_box(Validator::new(ValidationFlags::all(), Capabilities::all()).validate(&wgsl::parse_str(text)?)?);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut all = Vec::new();
    for (_, bytecode) in shaders::all() {
        all.push((translate(&bytecode)?.wgsl()?, bytecode));
    }
    println!("| Shaders | Count | Translation, µs each | naga on the WGSL, µs each | Ratio |\n|---|---|---|---|---|");
    for (name, families) in [("Models 1 to 3", &[false][..]), ("Model 4", &[true]), ("All", &[false, true])] {
        let chosen: Vec<_> = all.iter().filter(|(_, bytes)| families.contains(&bytes.starts_with(b"DXBC"))).collect();
        let mut times = [Vec::new(), Vec::new()];
        for _ in 0..ROUNDS {
            let start = Instant::now();
            chosen.iter().try_for_each(|(_, bytecode)| translate(bytecode).map(|module| drop(black_box(module))))?;
            times[0].push(start.elapsed());
            let start = Instant::now();
            chosen.iter().try_for_each(|(text, _)| parse(text))?;
            times[1].push(start.elapsed());
        }
        let [ours, nagas] = times.map(|mut times| {
            times.sort();
            times[ROUNDS / 2].as_secs_f64() * 1e6 / chosen.len() as f64
        });
        println!("| {name} | {} | {ours:.0} | {nagas:.0} | {:.2} |", chosen.len(), ours / nagas);
    }
    Ok(())
}
