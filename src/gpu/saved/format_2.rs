//! Reads format 2, whose keys record what one adapter made of a draw. Each becomes a key that gives that again.

use std::collections::BTreeMap;

use d3d_shader_translate::reflection::{self, Dimension, Scalar};
use d3d_shader_translate::variant::{Assembly, Channel, Fetch, SamplerVariant, TextureClass, TextureVariant};
use d3d_shader_translate::{Reflection, Shader};
use serde::Deserialize;

use super::List;
use crate::format::{Format, Number, RGBA};
use crate::gpu::key::*;
use crate::gpu::{Aspect, Blend, Cull, DepthStencil, IndexFormat, Legacy, MAX_TARGETS, ShaderSource, Topology};

pub(super) const MAGIC: &[u8; 8] = b"D3DWPIPE";

#[derive(Deserialize)]
struct OldKey {
    shaders: [u128; 2],
    sampling: [OldSampling; 2],
    /// Each with its fetch, vertex buffer and offset.
    registers: Vec<(u8, Fetch, u8, u32)>,
    buffers: Vec<(u32, bool)>,
    pulled_buffers: u8,
    topology: Topology,
    strip_indices: Option<IndexFormat>,
    assembly: Assembly,
    polygon_lines: bool,
    /// How small draws found their constants.
    _merging: (bool, Option<u8>),
    /// Each with its storage, and whether it is sRGB.
    colors: [Option<(Format, Format, bool)>; MAX_TARGETS],
    depth: Option<Format>,
    counter: Option<u8>,
    samples: u32,
    blend: Blend,
    depth_stencil: DepthStencil,
    cull: Cull,
    front_counter_clockwise: bool,
    unclipped_depth: bool,
    biases_vertices: bool,
    biases_pixels: bool,
    bias_steps: i32,
    bias_slope: [u32; 2],
    legacy: Legacy,
}

#[derive(Deserialize)]
struct OldSampling {
    textures: Vec<(u8, TextureVariant)>,
    samplers: Vec<(u8, SamplerVariant)>,
}

pub(super) fn decode(body: &[u8]) -> Option<List> {
    let (shaders, keys): (BTreeMap<u128, ShaderSource>, Vec<OldKey>) = postcard::from_bytes(body).ok()?;
    let parsed: BTreeMap<u128, Shader> =
        shaders.iter().filter_map(|(hash, source)| Some((*hash, source.parse().ok()?))).collect();
    let convert = |old: OldKey| {
        let [vertex, pixel] = old.shaders.map(|hash| parsed.get(&hash).map(Shader::reflection));
        Some(key(old, [vertex?, pixel?]))
    };
    Some(List { keys: keys.into_iter().filter_map(convert).collect(), shaders })
}

fn key(old: OldKey, reflections: [&Reflection; 2]) -> PipelineKey {
    let element = |&(register, fetch, buffer, offset): &(u8, Fetch, u8, u32)| match fetch {
        Fetch::Attribute(format) => (register, Some(InputElement { feed: buffer, offset, format })),
        Fetch::Pulled(format, feed) => (register, Some(InputElement { feed, offset: 0, format })),
        _ => (register, None),
    };
    let pulled = old.pulled_buffers > 0;
    let (topology, assembly) = match old.assembly {
        Assembly::Wireframe(_) => (Topology::Triangles, old.assembly),
        _ if old.polygon_lines => (old.topology, Assembly::Wireframe(old.cull)),
        _ => (old.topology, old.assembly),
    };
    PipelineKey {
        shaders: old.shaders,
        sampling: [0, 1].map(|stage| sampling(&old.sampling[stage], reflections[stage])),
        unbounded_constants: [false; 2],
        inputs: Inputs {
            registers: old.registers.iter().map(element).collect(),
            feeds: if pulled { vec![(0, false); old.pulled_buffers.into()] } else { old.buffers },
            pulled,
        },
        shape: DrawShape { topology, index_format: old.strip_indices.unwrap_or(IndexFormat::U16), assembly },
        targets: TargetFormats {
            colors: old.colors.map(|color| color.map(|(format, _, srgb)| (format, srgb))),
            depth: old.depth,
            samples: old.samples,
            counting: old.counter.map_or(Counting::Off, Counting::Target),
        },
        blend: old.blend,
        depth_stencil: old.depth_stencil,
        raster: RasterKey {
            cull: old.cull,
            front_counter_clockwise: old.front_counter_clockwise,
            unclipped_depth: old.unclipped_depth,
            bias: match (old.biases_pixels, old.biases_vertices) {
                (true, _) => BiasSize::Large,
                (_, true) => BiasSize::Small,
                _ => BiasSize::Zero,
            },
            bias_steps: old.bias_steps,
            bias_slope: old.bias_slope,
        },
        legacy: old.legacy,
    }
}

fn sampling(old: &OldSampling, reflection: &Reflection) -> Sampling {
    let texture = |declared: &reflection::Texture| {
        let variant = old.textures.iter().find(|(slot, _)| *slot == declared.slot).map(|(_, variant)| *variant);
        (declared.slot, texture_kind(variant.unwrap_or_default(), declared, reflection.model.0 < 4))
    };
    let sampler = |&(slot, old): &(u8, SamplerVariant)| {
        let SamplerVariant { border, mirror_once, bias, fetch4, compare, .. } = old;
        let (linear, border_color) = ([old.linear_mag, old.linear_min, old.linear_mip], BorderColor::Other);
        (slot, SamplerKind { border, mirror_once, border_color, bias, fetch4, linear, compare })
    };
    Sampling {
        textures: reflection.textures.iter().map(texture).collect(),
        samplers: old.samplers.iter().map(sampler).collect(),
    }
}

/// A kind of texture that has this variant.
fn texture_kind(variant: TextureVariant, declared: &reflection::Texture, is_legacy: bool) -> TextureKind {
    let plain = ImageKind::plain(match variant.dimension.unwrap_or(declared.dimension) {
        Dimension::D2Array if is_legacy => Dimension::Cube,
        dimension => dimension,
    });
    let swizzle = variant.swizzle.unwrap_or(RGBA);
    let is_stencil = swizzle == [Channel::Zero, Channel::R, Channel::Zero, Channel::One];
    let base = match variant.class {
        TextureClass::Unbound => return TextureKind::Unbound,
        TextureClass::Buffer(format) => return TextureKind::Buffer(format),
        TextureClass::Shadow => ImageKind { aspect: Aspect::Shadow, depth: true, ..plain },
        TextureClass::Depth => ImageKind { depth: true, ..plain },
        _ if is_stencil => ImageKind { aspect: Aspect::Stencil, depth: true, ..plain },
        _ => ImageKind { srgb: variant.decode_srgb, ..plain },
    };
    let fits = |kind: &ImageKind| {
        let format = kind.format;
        let is_normalized = matches!(format.number(), Number::Unorm | Number::Snorm);
        let filters_alike = kind.is_always_filterable() == (variant.class == TextureClass::Filterable);
        (format.info().swizzle == swizzle || kind.aspect != Aspect::Main)
            && (!is_legacy || is_normalized == variant.normalized)
            && (kind.depth || format.scalar() == declared.scalar && !format.has_depth())
            && (kind.depth || filters_alike || declared.scalar != Scalar::Float)
            && (!kind.srgb || kind.simplified() == *kind)
    };
    let mut candidates =
        [base.format].into_iter().chain(Format::ALL.iter().copied()).map(|format| ImageKind { format, ..base });
    TextureKind::Image(candidates.find(fits).unwrap_or(base))
}
