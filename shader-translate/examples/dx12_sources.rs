//! Writes the HLSL that wgpu's DX12 backend would compile, for `cargo xtask fxc-check`.
//!
//! `dx12_sources OUTPUT FOLDER...` takes the `.bin` and `.wgsl` files of each folder. It prints a line for each entry
//! point: the name of its file in `OUTPUT`, which is a hash of all that FXC sees, its profile, its name, and the input.

#[expect(dead_code, reason = "only HLSL is needed")]
#[path = "../src/bin/d3d2wgsl/writers.rs"]
mod writers;

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use d3d_shader_translate::naga::back::hlsl;
use d3d_shader_translate::naga::valid::{Capabilities, ValidationFlags, Validator};
use d3d_shader_translate::naga::{self, ShaderStage};
use d3d_shader_translate::variant::{ConstantLayout, TextureVariant};
use d3d_shader_translate::{Shader, Variant};
use walkdir::WalkDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// An entry point's stage, its name and the text around it.
type Source = (ShaderStage, String, String);

/// As a device asks for it, with ordinary constants and textures.
fn from_bytecode(bytecode: &[u8]) -> Result<Vec<Source>> {
    // Some of the project's own files are effects, or are meant to be refused.
    let Ok(shader) = Shader::parse(bytecode) else { return Ok(Vec::new()) };
    let (mut variant, mut texture) = (Variant::default(), TextureVariant::default());
    let is_legacy = shader.reflection().model.0 < 4;
    texture.normalized = is_legacy;
    variant.textures = shader.reflection().textures.iter().map(|declared| (declared.slot, texture)).collect();
    variant.constants = ConstantLayout::Packed;
    variant.fast_math = true;
    variant.bounded_constants = is_legacy;
    variant.vertex.half_pixel = is_legacy;
    let translation = shader.translate(&variant)?;
    Ok(vec![(translation.module.entry_points[0].stage, "main".into(), writers::hlsl(&translation)?)])
}

fn from_wgsl(text: &str) -> Result<Vec<Source>> {
    let module = naga::front::wgsl::parse_str(text)?;
    let info = Validator::new(ValidationFlags::empty(), Capabilities::all()).validate(&module)?;
    let special_constants_binding = Some(hlsl::BindTarget { space: 9, ..Default::default() });
    let options = hlsl::Options { special_constants_binding, ..Default::default() };
    let write = |entry: &naga::EntryPoint| {
        // As wgpu does, which also drops what only other entry points use.
        let only = Some((entry.stage, entry.name.as_str()));
        let (module, info) =
            naga::back::pipeline_constants::process_overrides(&module, &info, only, &Default::default())?;
        let entry_point = Some((entry.stage, entry.name.clone()));
        let (mut text, pipeline) = (String::new(), hlsl::PipelineOptions { entry_point, ..Default::default() });
        let mut written = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None)?;
        Ok((entry.stage, written.entry_point_names.remove(0)?, text))
    };
    module.entry_points.iter().map(write).collect()
}

fn convert(input: &Path, output: &Path) -> Result<()> {
    let sources = match input.extension().and_then(|extension| extension.to_str()) {
        Some("bin") => from_bytecode(&fs::read(input)?)?,
        Some("wgsl") => from_wgsl(&fs::read_to_string(input)?)?,
        _ => Vec::new(),
    };
    for source @ (stage, entry, text) in &sources {
        let mut hasher = DefaultHasher::new();
        source.hash(&mut hasher);
        let name = format!("{:016x}.hlsl", hasher.finish());
        fs::write(output.join(&name), text)?;
        println!("{name} {}_5_1 {entry} {}", hlsl::shader_stage_to_hlsl_str(*stage), input.display());
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut arguments = env::args_os().skip(1).map(PathBuf::from);
    let output = arguments.next().ok_or("usage: dx12_sources OUTPUT FOLDER...")?;
    let entries = arguments.flat_map(WalkDir::new).map(|entry| Ok(entry?.into_path()));
    let inputs = entries.collect::<Result<Vec<_>>>()?;
    let threads = thread::available_parallelism()?.get();
    let share = |first: usize| {
        let convert =
            |input: &PathBuf| convert(input, &output).map_err(|error| format!("{}: {error}", input.display()));
        inputs.iter().skip(first).step_by(threads).try_for_each(convert)
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|first| scope.spawn(move || share(first))).collect();
        workers.into_iter().try_for_each(|worker| worker.join().map_err(|_| "a conversion panicked".to_owned())?)
    })?;
    Ok(())
}
