//! Direct3D 9's state in the engine's terms. A value that names nothing acts as the state's default.

use d3d_shader_translate::variant::FogCurve;

use crate::d3d9::format::Abilities;
use crate::d3d9::state::{MAX_CLIP_PLANES, MAX_POINT_SIZE, MAX_STAGES, State};
use crate::d3d9::types::unpack_color;
use crate::d3d9::{RenderState as Rs, *};
use crate::gpu::{self, BlendFactor, Compare, compare_from_number};

/// The engine's enum with Direct3D's number.
fn numbered<T: TryFrom<u8>>(number: u32, default: T) -> T {
    u8::try_from(number).ok().and_then(|number| T::try_from(number).ok()).unwrap_or(default)
}

fn finite(value: f32) -> f32 {
    if value.is_finite() { value } else { 0.0 }
}

fn equation(source: Blend, destination: Blend, operation: BlendOp) -> gpu::BlendEquation {
    let (source, destination) = match (source, destination) {
        (Blend::BothSrcAlpha, _) => (Blend::SrcAlpha, Blend::InvSrcAlpha),
        (Blend::BothInvSrcAlpha, _) => (Blend::InvSrcAlpha, Blend::SrcAlpha),
        (_, Blend::BothSrcAlpha) => (source, Blend::InvSrcAlpha),
        (_, Blend::BothInvSrcAlpha) => (source, Blend::SrcAlpha),
        both => both,
    };
    let factor =
        |blend: Blend, default| if blend.0 > Blend::InvSrcColor2.0 { default } else { numbered(blend.0, default) };
    gpu::BlendEquation {
        source: factor(source, BlendFactor::One),
        destination: factor(destination, BlendFactor::Zero),
        operation: numbered(operation.0, gpu::BlendOperation::Add),
    }
}

/// NVIDIA's switch turns the alpha test into coverage; AMD's stands alone.
fn has_alpha_to_coverage(state: &State, multi_sample: MultiSample) -> bool {
    let in_place_of_test = state.render(Rs::AdaptiveTessY) == Format::Atoc.0 && state.render(Rs::AlphaTestEnable);
    multi_sample != MultiSample::None && (in_place_of_test || state.extensions.alpha_to_coverage)
}

pub(super) fn blend(state: &State, multi_sample: MultiSample) -> gpu::Blend {
    let of = |source, destination, operation| {
        equation(state.render(source), state.render(destination), state.render(operation))
    };
    let equations = state.render(Rs::AlphaBlendEnable).then(|| {
        let color = of(Rs::SrcBlend, Rs::DestBlend, Rs::BlendOp);
        let separate = state.render(Rs::SeparateAlphaBlendEnable);
        [color, if separate { of(Rs::SrcBlendAlpha, Rs::DestBlendAlpha, Rs::BlendOpAlpha) } else { color }]
    });
    let mut blend = gpu::Blend::default();
    let masks = [Rs::ColorWriteEnable, Rs::ColorWriteEnable1, Rs::ColorWriteEnable2, Rs::ColorWriteEnable3];
    for (target, mask) in blend.targets.iter_mut().zip(masks) {
        *target = gpu::TargetBlend { equations, write_mask: (state.render(mask) & ColorWrite::all()).bits() as u8 };
    }
    blend.alpha_to_coverage = has_alpha_to_coverage(state, multi_sample);
    if let MultiSample(count @ 2..) = multi_sample {
        // The target may have more samples than were asked for; the pattern repeats over them.
        let mask = state.render(Rs::MultiSampleMask);
        blend.sample_mask = (0..32).fold(0, |repeated, sample| repeated | (mask >> (sample % count) & 1) << sample);
    }
    blend
}

pub(super) fn depth_stencil(state: &State) -> gpu::DepthStencil {
    let face = |compare: Rs<CmpFunc>, operations: [Rs<StencilOp>; 3]| {
        let [fail, depth_fail, pass] = operations.map(|it| numbered(state.render(it).0, gpu::StencilOperation::Keep));
        let compare = compare_from_number(state.render(compare).0).unwrap_or(Compare::Always);
        gpu::StencilFace { compare, fail, depth_fail, pass }
    };
    let stencil = state.render(Rs::StencilEnable).then(|| {
        let front = face(Rs::StencilFunc, [Rs::StencilFail, Rs::StencilZFail, Rs::StencilPass]);
        let back = match state.render(Rs::TwoSidedStencilMode) {
            true => face(Rs::CcwStencilFunc, [Rs::CcwStencilFail, Rs::CcwStencilZFail, Rs::CcwStencilPass]),
            false => front,
        };
        let [read_mask, write_mask] = [Rs::StencilMask, Rs::StencilWriteMask].map(|mask| state.render(mask) as u8);
        gpu::Stencil { front, back, read_mask, write_mask }
    });
    let tested = state.render(Rs::ZEnable) != ZBuffer::False;
    gpu::DepthStencil {
        depth_test: tested.then(|| compare_from_number(state.render(Rs::ZFunc).0).unwrap_or(Compare::LessEqual)),
        depth_write: tested && state.render(Rs::ZWriteEnable),
        stencil,
    }
}

pub(super) fn raster(state: &State, has_depth: bool) -> gpu::Raster {
    gpu::Raster {
        fill: match state.render(Rs::FillMode) {
            FillMode::Point => gpu::Fill::Points,
            FillMode::Wireframe => gpu::Fill::Wireframe,
            _ => gpu::Fill::Solid,
        },
        cull: match state.render(Rs::CullMode) {
            Cull::Cw => gpu::Cull::Clockwise,
            Cull::Ccw => gpu::Cull::CounterClockwise,
            _ => gpu::Cull::None,
        },
        // Pretransformed vertices are clipped in depth only while depth is tested.
        unclipped_depth: state.is_pretransformed() && !(has_depth && state.render(Rs::ZEnable) != ZBuffer::False),
        bias_depth: finite(state.render(Rs::DepthBias)),
        bias_slope: finite(state.render(Rs::SlopeScaleDepthBias)),
        ..gpu::Raster::default()
    }
}

pub(super) fn legacy(state: &State, multi_sample: MultiSample) -> gpu::Legacy {
    let model = state.pixel_shader.as_ref().map(|shader| shader.0.model);
    let alpha_tested = state.render(Rs::AlphaTestEnable) && !has_alpha_to_coverage(state, multi_sample);
    let alpha_test = compare_from_number(state.render(Rs::AlphaFunc).0).filter(|it| *it != Compare::Always);
    let is_projected =
        |stage: &usize| state.stage(*stage, StageState::TextureTransformFlags).0 & TextureTransform::Projected.0 != 0;
    let stages = if matches!(model, Some((1, ..=3))) { 0..MAX_STAGES } else { 0..0 };
    let clipped = state.render(Rs::Clipping) && !state.is_pretransformed();
    gpu::Legacy {
        half_pixel: true,
        alpha_test: alpha_test.filter(|_| alpha_tested),
        fog: if state.render(Rs::FogEnable) && !matches!(model, Some((3, _))) { fog(state) } else { gpu::Fog::Off },
        flat_colors: state.render(Rs::ShadeMode) == ShadeMode::Flat,
        projected: stages.filter(is_projected).fold(0, |projected, stage| projected | 1 << stage),
        clip_planes: if clipped { state.render(Rs::ClipPlaneEnable) as u8 & ((1 << MAX_CLIP_PLANES) - 1) } else { 0 },
        points: points(state),
    }
}

fn fog(state: &State) -> gpu::Fog {
    let curve = match state.render(Rs::FogTableMode) {
        FogMode::Exp => FogCurve::Exp,
        FogMode::Exp2 => FogCurve::Exp2,
        FogMode::Linear => FogCurve::Linear,
        _ => return gpu::Fog::Vertex,
    };
    let is_affine = state.transform(Transform::Projection).map(|row| row[3]) == [0.0, 0.0, 0.0, 1.0];
    if is_affine { gpu::Fog::TableZ(curve) } else { gpu::Fog::TableW(curve) }
}

fn points(state: &State) -> gpu::Points {
    let varies = match state.active_vertex_shader() {
        Some(shader) => shader.0.writes_point_size,
        None => state.render(Rs::PointScaleEnable) || state.declaration.as_ref().is_some_and(|it| it.0.has_point_size),
    };
    let [size, least, most, _] = point_size(state);
    match state.render(Rs::PointSpriteEnable) {
        true => gpu::Points::Sprites,
        false if varies || size.max(least).min(most) != 1.0 => gpu::Points::Sized,
        false => gpu::Points::OnePixel,
    }
}

/// The size, its minimum and its maximum.
pub(super) fn point_size(state: &State) -> [f32; 4] {
    let most = state.render(Rs::PointSizeMax).min(MAX_POINT_SIZE);
    [state.extensions.point_size, state.render(Rs::PointSizeMin).min(most), most, 0.0]
}

pub(super) fn viewport(&Viewport { x, y, width, height, min_z, max_z }: &Viewport) -> Option<gpu::Viewport> {
    // The runtime never lets the range be empty or turned round.
    let max_z = if max_z > min_z { max_z } else { min_z + 0.001 };
    let [min_depth, max_depth] = [min_z, max_z].map(|z| finite(z).clamp(0.0, 1.0));
    let [x, y, width, height] = [x, y, width, height].map(|pixels| pixels as f32);
    (width > 0.0 && height > 0.0).then_some(gpu::Viewport { x, y, width, height, min_depth, max_depth })
}

pub(super) fn scissor(state: &State) -> gpu::Rect {
    if state.render(Rs::ScissorTestEnable) { state.scissor.to_engine() } else { gpu::Rect::EVERYTHING }
}

pub(super) fn sampler(state: &State, unit: usize) -> gpu::Sampler {
    use SamplerState as Ss;
    let [mag, min, mip] = [Ss::MagFilter, Ss::MinFilter, Ss::MipFilter].map(|filter| state.sampler(unit, filter));
    let is_linear = |filter: TextureFilter| filter.0 >= TextureFilter::Linear.0;
    let address = [Ss::AddressU, Ss::AddressV, Ss::AddressW];
    let address = address.map(|axis| numbered(state.sampler(unit, axis).0, gpu::Address::Wrap));
    let anisotropic = [mag, min].contains(&TextureFilter::Anisotropic);
    let fetches = |texture: &BaseTexture| texture.0.traits.can(Abilities::FETCH4) && !is_linear(mag);
    // The magic values of FETCH4, read as floats, are next to nothing.
    let bias = finite(state.sampler(unit, Ss::MipMapLodBias));
    gpu::Sampler {
        address,
        linear_mag: is_linear(mag),
        linear_min: is_linear(min),
        linear_mip: is_linear(mip),
        anisotropy: if anisotropic { state.sampler(unit, Ss::MaxAnisotropy).clamp(1, 16) as u8 } else { 1 },
        fetch4: state.extensions.fetch4 & 1 << unit != 0 && state.textures[unit].as_ref().is_some_and(fetches),
        lod_bias: if bias.abs() < 1.0 / 1024.0 { 0.0 } else { bias },
        border: match address.contains(&gpu::Address::Border) {
            true => unpack_color(state.sampler(unit, Ss::BorderColor)),
            false => [0.0; 4],
        },
        ..gpu::Sampler::default()
    }
}

/// What a unit samples, for a texture with this `SetLOD`.
#[inline]
pub(super) fn view(state: &State, unit: usize, lod: u32) -> Option<gpu::ShaderResource> {
    let images = &state.textures[unit].as_ref()?.0;
    let mut view = images.engine()?.view();
    let last = u32::from(view.levels) - 1;
    // With no mip filter, `MaxMipLevel` does not count.
    let (first, end) = match state.sampler(unit, SamplerState::MipFilter) {
        TextureFilter::None => (lod, lod),
        _ => (state.sampler(unit, SamplerState::MaxMipLevel).max(lod).min(last), last),
    };
    (view.first_level, view.levels) = (first as u8, (end - first + 1) as u8);
    // Drivers look only at the lowest bit.
    view.srgb = state.samplers[unit][SamplerState::SrgbTexture.number() as usize] & 1 != 0
        && images.traits.can(Abilities::SRGB);
    if images.traits.can(Abilities::SHADOW) {
        view.aspect = gpu::Aspect::Shadow;
    }
    Some(gpu::ShaderResource::Texture(view))
}

/// The count or the divisor in a stream's frequency.
#[inline]
pub(super) fn frequency_number(setting: u32) -> u32 {
    setting & !(STREAM_SOURCE_INDEXED_DATA | STREAM_SOURCE_INSTANCE_DATA)
}

#[inline]
pub(super) fn stream(state: &State, slot: usize) -> Option<gpu::Stream> {
    let StreamSource { buffer, offset, stride } = &state.streams[slot];
    let step = match state.instanced_streams & 1 << slot {
        0 => gpu::Step::Vertex,
        _ => gpu::Step::Instances(frequency_number(state.frequencies[slot])),
    };
    Some(gpu::Stream { buffer: buffer.as_ref()?.0.engine.id(), offset: *offset, stride: *stride, step })
}
