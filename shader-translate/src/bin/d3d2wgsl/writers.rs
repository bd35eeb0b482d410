//! naga's writers for the languages besides WGSL.

use std::error::Error;

use d3d_shader_translate::Translation;
use d3d_shader_translate::naga::back::{hlsl, msl, spv};
use d3d_shader_translate::naga::{Module, TypeInner};

pub fn spirv(Translation { module, info, .. }: &Translation) -> Result<Vec<u8>, Box<dyn Error>> {
    let words = spv::write_vec(module, info, &spv::Options::default(), None)?;
    Ok(words.into_iter().flat_map(u32::to_le_bytes).collect())
}

pub fn msl(Translation { module, info, .. }: &Translation) -> Result<String, Box<dyn Error>> {
    let options = msl::Options {
        lang_version: (2, 4),
        per_entry_point_map: module
            .entry_points
            .iter()
            .map(|entry| (entry.name.clone(), metal_slots(module)))
            .collect(),
        fake_missing_bindings: false,
        ..Default::default()
    };
    let (text, written) = msl::write_string(module, info, &options, &msl::PipelineOptions::default())?;
    written.entry_point_names.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(text)
}

/// Metal has no groups: buffers, textures and samplers are each numbered from 0, by rising group and binding.
fn metal_slots(module: &Module) -> msl::EntryPointResources {
    let mut globals: Vec<_> = module.global_variables.iter().filter_map(|(_, g)| Some((g.binding?, g.ty))).collect();
    globals.sort();
    let (mut buffers, mut textures, mut samplers) = (0..=u8::MAX, 0..=u8::MAX, 0..=u8::MAX);
    let mut resources = msl::BindingMap::new();
    for (binding, ty) in globals {
        let mut target = msl::BindTarget::default();
        match module.types[ty].inner {
            TypeInner::Image { .. } => target.texture = textures.next(),
            TypeInner::Sampler { .. } => target.sampler = samplers.next().map(msl::BindSamplerTarget::Resource),
            _ => target.buffer = buffers.next(),
        }
        resources.insert(binding, target);
    }
    msl::EntryPointResources { resources, sizes_buffer: buffers.next(), ..Default::default() }
}

pub fn hlsl(Translation { module, info, .. }: &Translation) -> Result<String, Box<dyn Error>> {
    let mut text = String::new();
    let (options, pipeline) = (hlsl::Options::default(), hlsl::PipelineOptions::default());
    let written = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None)?;
    written.entry_point_names.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(with_all_clip_distances(text))
}

/// naga declares one float of output for an array of clip distances, where HLSL wants vectors of up to four.
fn with_all_clip_distances(text: String) -> String {
    let Some(count) = (1..=8usize).find(|count| text.contains(&format!("[{count}] : SV_ClipDistance;"))) else {
        return text;
    };
    let vector = |index: usize| format!("float{} clip{index} : SV_ClipDistance{index};", (count - 4 * index).min(4));
    let vectors: Vec<_> = (0..count.div_ceil(4)).map(vector).collect();
    text.replace("float clip_ : SV_ClipDistance;", &vectors.join("\n    "))
}
