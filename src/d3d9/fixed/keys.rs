//! The device's state as the keys of the fixed-function shaders.

use d3d_shader_translate::fixed::{
    self, ColorSource, CoordinateSource, Coordinates, Lighting, Operation, PixelKey, VertexFog, VertexKey,
};
use d3d_shader_translate::variant::FogCurve;

use crate::d3d9::state::State;
use crate::d3d9::*;

/// Lights lie in the registers in this order.
pub(super) const LIGHT_ORDER: [LightType; 3] = [LightType::Directional, LightType::Point, LightType::Spot];

pub(super) fn pixel_key(state: &State) -> PixelKey {
    use StageState as S;
    let mut key = PixelKey::default();
    key.specular = state.render(RenderState::SpecularEnable);
    for (index, stage) in key.stages.iter_mut().enumerate() {
        let operation = |operation, arguments: [StageState<TextureArg>; 3]| {
            let TextureOp(operation) = state.stage(index, operation);
            Operation::new(operation, arguments.map(|argument| state.stage(index, argument).0))
        };
        let color = operation(S::ColorOp, [S::ColorArg0, S::ColorArg1, S::ColorArg2]);
        let has_texture = state.textures[index].is_some();
        // A colour argument that names a missing texture ends the cascade; an alpha argument does not.
        if color.is_disabled() || !has_texture && color.without_texture() != color {
            break;
        }
        let alpha = operation(S::AlphaOp, [S::AlphaArg0, S::AlphaArg1, S::AlphaArg2]);
        stage.color = color;
        stage.alpha = if has_texture { alpha } else { alpha.without_texture() };
        stage.to_temp = state.stage(index, S::ResultArg) == TextureArg::Temp;
        stage.projected = is_projected(state, index);
    }
    key
}

fn is_projected(state: &State, stage: usize) -> bool {
    state.stage(stage, StageState::TextureTransformFlags).0 & TextureTransform::Projected.0 != 0
}

/// The elements of the declaration.
#[derive(Clone, Copy)]
struct Vertex<'a>(&'a [VertexElement]);

impl Vertex<'_> {
    fn find(self, usage: DeclUsage, index: u8) -> Option<DeclType> {
        self.0.iter().find(|it| it.usage == usage && it.usage_index == index).map(|element| element.decl_type)
    }

    fn has(self, usage: DeclUsage, index: u8) -> bool {
        self.find(usage, index).is_some()
    }
}

/// `stages` has a bit for each stage whose coordinates are wanted. What has no effect is left at its default, so
/// that it makes no new shader.
pub(super) fn vertex_key(state: &State, stages: u8) -> VertexKey {
    let vertex = Vertex(state.declaration.as_ref().map_or(&[], VertexDeclaration::elements));
    let mut key = VertexKey::default();
    key.pretransformed = state.is_pretransformed();
    key.colors = [0, 1].map(|index| vertex.has(DeclUsage::Color, index));
    key.point_size = vertex.has(DeclUsage::PSize, 0);
    key.fog = fog(state, key.pretransformed);
    for stage in types::set_bits(stages.into()) {
        key.coordinates[stage] = coordinates(state, vertex, stage, key.pretransformed);
    }
    if key.pretransformed {
        if state.pixel_shader.as_ref().is_some_and(|shader| shader.0.model.0 >= 3) {
            key.passed = passed(vertex);
        }
        return key;
    }
    key.point_scale = state.render(RenderState::PointScaleEnable);
    key.blend = blend(state, vertex);
    key.lighting = state.render(RenderState::Lighting).then(|| lighting(state, key.colors));
    let generates = |source| key.coordinates.iter().any(|coordinates| coordinates.source == source);
    let reflects = generates(CoordinateSource::Reflection) || generates(CoordinateSource::SphereMap);
    let lit = key.lighting.filter(|_| state.active_lights().next().is_some());
    key.normal = vertex.has(DeclUsage::Normal, 0) && (lit.is_some() || reflects || generates(CoordinateSource::Normal));
    key.normalize_normals = key.normal && state.render(RenderState::NormalizeNormals);
    key.local_viewer = (reflects || lit.is_some_and(|lit| lit.specular)) && state.render(RenderState::LocalViewer);
    key
}

/// Whether the vertex stage works in camera space at all.
pub(super) fn uses_camera_space(key: &VertexKey) -> bool {
    let generated = |it: &Coordinates| !matches!(it.source, CoordinateSource::Absent | CoordinateSource::Input { .. });
    key.lighting.is_some()
        || key.point_scale
        || matches!(key.fog, VertexFog::Depth(_) | VertexFog::Range(_))
        || key.coordinates.iter().any(generated)
}

fn fog(state: &State, pretransformed: bool) -> VertexFog {
    if !state.render(RenderState::FogEnable) || state.render(RenderState::FogTableMode) != FogMode::None {
        return VertexFog::Off;
    }
    let curve = match state.render(RenderState::FogVertexMode) {
        _ if pretransformed => return VertexFog::Specular,
        FogMode::Exp => FogCurve::Exp,
        FogMode::Exp2 => FogCurve::Exp2,
        FogMode::Linear => FogCurve::Linear,
        _ => return VertexFog::Specular,
    };
    if state.render(RenderState::RangeFogEnable) { VertexFog::Range(curve) } else { VertexFog::Depth(curve) }
}

fn coordinates(state: &State, vertex: Vertex, stage: usize, pretransformed: bool) -> Coordinates {
    let TexCoordIndex(selector) = state.stage(stage, StageState::TexCoordIndex);
    let mut coordinates = Coordinates::default();
    coordinates.source = match TexCoordIndex(if pretransformed { 0 } else { selector & 0xFFFF_0000 }) {
        TexCoordIndex::CameraSpaceNormal => CoordinateSource::Normal,
        TexCoordIndex::CameraSpacePosition => CoordinateSource::Position,
        TexCoordIndex::CameraSpaceReflectionVector => CoordinateSource::Reflection,
        TexCoordIndex::SphereMap => CoordinateSource::SphereMap,
        _ => {
            let index = selector as u8;
            let Some(format) = vertex.find(DeclUsage::TexCoord, index).and_then(DeclType::format) else {
                return coordinates;
            };
            CoordinateSource::Input { index, components: format.components }
        }
    };
    if !pretransformed {
        let count = state.stage(stage, StageState::TextureTransformFlags).0 & !TextureTransform::Projected.0;
        coordinates.transformed = if (2..=4).contains(&count) { count as u8 } else { 0 };
        coordinates.projected = is_projected(state, stage);
    }
    coordinates
}

/// A pixel shader of model 3 can read any element of a pretransformed vertex.
fn passed(vertex: Vertex) -> [u16; 14] {
    let mut passed = [0; 14];
    for element in vertex.0 {
        let is_known = matches!(
            (element.usage, element.usage_index),
            (DeclUsage::PositionT | DeclUsage::Position | DeclUsage::PSize, 0)
                | (DeclUsage::Color, 0..2)
                | (DeclUsage::TexCoord, 0..8)
        );
        if let (Some(indices), false) = (passed.get_mut(usize::from(element.usage.0)), is_known) {
            *indices |= 1u16.checked_shl(element.usage_index.into()).unwrap_or(0);
        }
    }
    passed
}

fn blend(state: &State, vertex: Vertex) -> fixed::Blend {
    let count = match state.render(RenderState::VertexBlend) {
        VertexBlend::Tweening if vertex.has(DeclUsage::Position, 1) => return fixed::Blend::Tween,
        VertexBlend::Weights0 => 0,
        VertexBlend(count @ 1..=3) if vertex.has(DeclUsage::BlendWeight, 0) => count as u8,
        _ => return fixed::Blend::Off,
    };
    let indices =
        vertex.find(DeclUsage::BlendIndices, 0).filter(|_| state.render(RenderState::IndexedVertexBlendEnable));
    let index_scale =
        indices.map(|indices| if matches!(indices, DeclType::D3dColor | DeclType::UByte4N) { 255 } else { 1 });
    if count == 0 && index_scale.is_none() { fixed::Blend::Off } else { fixed::Blend::Weights { count, index_scale } }
}

fn lighting(state: &State, colors: [bool; 2]) -> Lighting {
    use RenderState as R;
    let mut lighting = Lighting::default();
    [lighting.directional_lights, lighting.point_lights, lighting.spotlights] =
        LIGHT_ORDER.map(|kind| state.active_lights().filter(|light| light.light_type == kind).count() as u8);
    lighting.specular = state.render(R::SpecularEnable);
    if state.render(R::ColorVertex) {
        let sources =
            [R::DiffuseMaterialSource, R::AmbientMaterialSource, R::SpecularMaterialSource, R::EmissiveMaterialSource];
        lighting.sources = sources.map(|source| match state.render(source) {
            MaterialSource::Color1 if colors[0] => ColorSource::Color1,
            MaterialSource::Color2 if colors[1] => ColorSource::Color2,
            _ => ColorSource::Material,
        });
    }
    lighting
}
