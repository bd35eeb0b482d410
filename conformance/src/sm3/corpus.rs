//! Real shaders make pipelines.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use d3d_shader_translate::legacy::USAGE_NAMES;
use d3d_shader_translate::reflection::{Dimension, Stage, SystemValue};
use d3d_shader_translate::{Reflection, Shader};
use d3d_wgpu::Engine;
use d3d_wgpu::d3d9::*;

use super::machine::pair_of;
use crate::d3d9::fixture::{Fixture, SIZE, parameters};
use crate::prelude::*;

fn files(folder: &Path, found: &mut Vec<PathBuf>) -> Result {
    for entry in std::fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => files(&path, found)?,
            path if path.extension().is_some_and(|extension| extension == "bin") => found.push(path),
            _ => {}
        }
    }
    Ok(())
}

/// Has `draw` use each distinct shader of model 4, or each of an earlier model, and fails unless each makes a pipeline.
/// They are those of the corpus, or else the project's own.
pub fn make_pipelines(
    t: &Context,
    engine: &Engine,
    model_4: bool,
    mut draw: impl FnMut(&[u8], &Reflection) -> Result,
) -> Result {
    let mut paths = Vec::new();
    files(&t.corpus().unwrap_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders")), &mut paths)?;
    // The partners that complete a pair make their pipelines with the others.
    paths.retain(|path| !path.parent().is_some_and(|folder| folder.ends_with("sm3/partner")));
    paths.sort();
    let (mut seen, mut failures) = (HashSet::new(), Vec::new());
    for path in paths {
        let bytecode = std::fs::read(&path)?;
        let is_effect = bytecode.get(2..4) == Some(&[0xFF, 0xFE]);
        if is_effect || bytecode.starts_with(b"DXBC") != model_4 || !seen.insert(bytecode.clone()) {
            continue;
        }
        let before = engine.statistics();
        let drawn = Shader::parse(&bytecode).map_err(Failure::from).and_then(|it| draw(&bytecode, it.reflection()));
        engine.submit();
        let (done, log) = (engine.statistics().since(&before), t.take_log());
        if drawn.is_err() || done.pipelines_built == 0 || done.dropped_draws + done.backend_errors > 0 {
            failures.push(format!("{}: {drawn:?}, {} pipelines, {log:?}", path.display(), done.pipelines_built));
        }
    }
    assert!(!seen.is_empty(), "the folder has no such shader");
    assert!(failures.is_empty(), "{} of {} shaders failed:\n{}", failures.len(), seen.len(), failures.join("\n"));
    Ok(())
}

/// An element for each input, all at one place.
fn declaration(reflection: &Reflection) -> Vec<VertexElement> {
    let usage = |semantic: &str| USAGE_NAMES.iter().position(|name| *name == semantic).map(|at| DeclUsage(at as u8));
    let inputs = reflection.inputs.iter().filter(|_| reflection.stage == Stage::Vertex);
    let mut semantics = vec![(DeclUsage::Position, 0)];
    for semantic in inputs.filter_map(|input| Some((usage(&input.semantic)?, input.semantic_index as u8))) {
        // A vertex with POSITIONT would go around the shader.
        if semantic.0 != DeclUsage::PositionT && !semantics.contains(&semantic) {
            semantics.push(semantic);
        }
    }
    semantics.into_iter().map(|(usage, index)| VertexElement::new(0, 0, DeclType::Float4, usage, index)).collect()
}

#[case(native, once)]
async fn every_shader_of_the_corpus_makes_a_pipeline(t: &Context) -> Result {
    // Without threads, a pipeline is built when its draw returns.
    let direct3d = Direct3D::with_options(&t.options().with(|options| options.worker_thread = false))?;
    let (flags, mut present) = (CreateFlags::HARDWARE_VERTEXPROCESSING, parameters(SIZE, SIZE));
    let mut fixture = Fixture::on(direct3d.create_device(0, DeviceType::Hal, None, flags, &mut present)?)?;
    t.watch(fixture.engine());
    let (usage, format, pool) = (Usage::empty(), Format::A8R8G8B8, Pool::Managed);
    let flat = fixture.create_texture(1, 1, 1, usage, format, pool)?;
    let cube = fixture.create_cube_texture(1, 1, usage, format, pool)?;
    let volume = fixture.create_volume_texture(1, 1, 1, 1, usage, format, pool)?;
    let targets: Vec<_> =
        (1..4).map(|index| fixture.use_target(index, SIZE, SIZE, format)).collect::<Result<_, _>>()?;
    // Nothing is drawn, which spares a software driver minutes of generating machine code.
    fixture.set_render_state(RenderState::ScissorTestEnable, true);
    fixture.set_scissor_rect(Rect::default());

    make_pipelines(t, &fixture.engine(), false, |bytecode, reflection| {
        let (vertex, pixel) = pair_of(bytecode);
        fixture.use_vertex_shader(vertex)?;
        fixture.use_pixel_shader(pixel)?;
        let declaration = fixture.create_vertex_declaration(&declaration(reflection))?;
        fixture.set_vertex_declaration(Some(&declaration));
        // The code for an empty sampler has no binding, and that for a missing target no output.
        let first = if reflection.stage == Stage::Vertex { VERTEX_TEXTURE_SAMPLER0 } else { 0 };
        for declared in &reflection.textures {
            let texture: &BaseTexture = match declared.dimension {
                Dimension::Cube => &cube,
                Dimension::D3 => &volume,
                _ => &flat,
            };
            fixture.set_texture(first + u32::from(declared.slot), Some(texture))?;
        }
        for (index, target) in (1..).zip(&targets) {
            let mut colors = reflection.outputs.iter().filter(|it| it.system_value == Some(SystemValue::Target));
            fixture.set_render_target(index, colors.any(|it| it.register == index).then_some(target))?;
        }
        Ok(fixture.draw_strip(&[[0f32; 4]; 3])?)
    })
}
