//! What an adapter makes of a stage's textures and samplers: the part that it does itself, and the shader's.

use d3d_shader_translate::reflection::{self, Dimension};
use d3d_shader_translate::variant::{Channel, SamplerVariant, TextureClass, TextureVariant};

use super::Program;
use crate::format::{Number, RGBA};
use crate::gpu::key::{BorderColor, ImageKind, SamplerKind, Sampling, TextureKind};
use crate::gpu::{Aspect, Capabilities, MAX_SAMPLERS};

#[derive(Default)]
pub(crate) struct StageSampling {
    pub textures: Vec<(u8, TextureVariant)>,
    pub samplers: Vec<(u8, SamplerVariant)>,
    /// The samplers that read a cube map's faces as layers, and so must clamp; one bit each.
    pub on_faces: u16,
    /// The samplers whose border the adapter gives.
    pub native_borders: u16,
}

/// What the textures that one sampler reads ask of it.
#[derive(Clone, Copy, Default)]
struct Demands {
    axes: u8,
    filters_in_shader: bool,
    border_in_shader: bool,
}

impl ImageKind {
    /// How it is bound.
    pub(crate) fn bound_dimension(self, program: &Program, capabilities: &Capabilities) -> Dimension {
        // Direct3D 9 filters within one face, as an array does. OpenGL cannot view a cube map as one.
        let as_faces =
            program.is_legacy() && capabilities.backend != wgpu::Backend::Gl && self.aspect != Aspect::Shadow;
        if self.dimension == Dimension::Cube && as_faces { Dimension::D2Array } else { self.dimension }
    }

    /// The swizzle that its view does, where the shader need not.
    pub(crate) fn view_swizzle(self, capabilities: &Capabilities) -> Option<[Channel; 4]> {
        let in_view = !self.depth && !self.blank && capabilities.has(wgpu::Features::TEXTURE_COMPONENT_SWIZZLE);
        Some(self.swizzle()).filter(|swizzle| *swizzle != RGBA && in_view)
    }

    fn swizzle(self) -> [Channel; 4] {
        match self.aspect {
            _ if self.blank => [Channel::Zero; 4],
            Aspect::Stencil => [Channel::Zero, Channel::R, Channel::Zero, Channel::One],
            _ => self.format.info().swizzle,
        }
    }

    fn variant(self, program: &Program, declared: &reflection::Texture, capabilities: &Capabilities) -> TextureVariant {
        let storage = capabilities.pick(self.format, self.renderable, true).unwrap_or(self.format);
        let filterable = capabilities.flags(storage).contains(wgpu::TextureFormatFeatureFlags::FILTERABLE);
        let mut variant = TextureVariant::default();
        variant.class = match self.aspect {
            Aspect::Shadow => TextureClass::Shadow,
            Aspect::Main if self.depth => TextureClass::Depth,
            Aspect::Main if filterable && declared.samplers & program.comparisons == 0 => TextureClass::Filterable,
            _ => TextureClass::Unfilterable,
        };
        variant.dimension = Some(self.bound_dimension(program, capabilities)).filter(|it| *it != declared.dimension);
        variant.decode_srgb = self.srgb && !storage.has_srgb() && !self.depth;
        variant.normalized = program.is_legacy() && matches!(self.format.number(), Number::Unorm | Number::Snorm);
        let in_shader = self.view_swizzle(capabilities).is_none() && self.aspect != Aspect::Shadow;
        variant.swizzle = Some(self.swizzle()).filter(|swizzle| *swizzle != RGBA && in_shader);
        variant
    }

    /// Whether a native border reads as this colour. Backends disagree on the channels that a format lacks.
    fn takes_border(self, color: BorderColor, variant: TextureVariant) -> bool {
        let has =
            |field: usize| self.format.field(field).is_some() || self.format == Self::plain(self.dimension).format;
        let reads_white =
            |channel: &Channel| *channel == Channel::One || RGBA.iter().position(|it| it == channel).is_some_and(has);
        match (variant.class, color) {
            (_, BorderColor::Other) => false,
            (TextureClass::Shadow, _) => true,
            (TextureClass::Filterable, BorderColor::White) => self.swizzle().iter().all(reads_white),
            (TextureClass::Filterable, _) => self.swizzle() == RGBA && (0..4).all(has),
            _ => false,
        }
    }
}

impl StageSampling {
    pub fn new(sampling: &Sampling, program: &Program, capabilities: &Capabilities) -> Self {
        let sampler =
            |slot: usize| sampling.samplers.iter().find(|(known, _)| usize::from(*known) == slot).map(|it| it.1);
        let (mut stage, mut demands) = (Self::default(), [Demands::default(); MAX_SAMPLERS]);
        for declared in &program.reflection().textures {
            let listed = sampling.textures.iter().find(|(slot, _)| *slot == declared.slot).map(|(_, kind)| *kind);
            let mut variant = TextureVariant::default();
            match listed.unwrap_or(TextureKind::Image(ImageKind::plain(declared.dimension))) {
                TextureKind::Unbound => variant.class = TextureClass::Unbound,
                TextureKind::Buffer(format) => variant.class = TextureClass::Buffer(format),
                TextureKind::Image(image) => {
                    variant = image.variant(program, declared, capabilities);
                    let axes = match image.dimension {
                        Dimension::D1 | Dimension::D1Array => 0b001,
                        Dimension::D2 | Dimension::D2Array => 0b011,
                        Dimension::D3 => 0b111,
                        _ => 0,
                    };
                    if image.bound_dimension(program, capabilities) != image.dimension {
                        stage.on_faces |= declared.samplers;
                    }
                    for slot in (0..MAX_SAMPLERS).filter(|slot| declared.samplers >> slot & 1 != 0) {
                        let (demands, color) = (&mut demands[slot], sampler(slot).unwrap_or_default().border_color);
                        demands.axes |= axes;
                        demands.filters_in_shader |=
                            matches!(variant.class, TextureClass::Unfilterable | TextureClass::Depth);
                        demands.border_in_shader |= !image.takes_border(color, variant);
                    }
                }
            }
            stage.textures.extend((variant != TextureVariant::default()).then_some((declared.slot, variant)));
        }
        for &(slot, kind) in sampling.samplers.iter().filter(|(slot, _)| usize::from(*slot) < MAX_SAMPLERS) {
            let demands = demands[usize::from(slot)];
            let is_native = kind.border & demands.axes != 0
                && !(demands.border_in_shader || kind.fetch4)
                && capabilities.has(wgpu::Features::ADDRESS_MODE_CLAMP_TO_BORDER);
            stage.native_borders |= u16::from(is_native) << slot;
            let variant =
                sampler_variant(SamplerKind { border: if is_native { 0 } else { kind.border }, ..kind }, demands);
            stage.samplers.extend((variant != SamplerVariant::default()).then_some((slot, variant)));
        }
        stage
    }

    pub fn class(&self, slot: u8) -> TextureClass {
        self.textures
            .iter()
            .find(|(known, _)| *known == slot)
            .map_or_else(Default::default, |(_, variant)| variant.class)
    }
}

/// Only what changes the code is set, so that other sampler state makes no new pipeline.
fn sampler_variant(kind: SamplerKind, demands: Demands) -> SamplerVariant {
    let mut variant = SamplerVariant::default();
    (variant.border, variant.mirror_once) = (kind.border & demands.axes, kind.mirror_once & demands.axes);
    (variant.bias, variant.fetch4) = (kind.bias, kind.fetch4);
    if variant.border != 0 || demands.filters_in_shader {
        [variant.linear_mag, variant.linear_min, variant.linear_mip] = kind.linear;
        variant.compare = kind.compare;
    }
    variant
}

pub(crate) fn view_dimension(dimension: Dimension) -> wgpu::TextureViewDimension {
    match dimension {
        Dimension::D1Array | Dimension::D2Array => wgpu::TextureViewDimension::D2Array,
        Dimension::D3 => wgpu::TextureViewDimension::D3,
        Dimension::Cube => wgpu::TextureViewDimension::Cube,
        Dimension::CubeArray => wgpu::TextureViewDimension::CubeArray,
        _ => wgpu::TextureViewDimension::D2,
    }
}
