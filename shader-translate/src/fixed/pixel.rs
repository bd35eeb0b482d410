//! The texture stages.

use super::key::{argument, op};
use super::{Operation, PixelKey, TextureStage, constant_range, element, input};
use crate::Reflection;
use crate::build::{Builder, Kind, Sample, Value};
use crate::legacy::{STATE_SLOT, state};
use crate::linkage::Semantic;
use crate::reflection::{Dimension, Sampler, Scalar, Stage, SystemValue, Texture};

impl PixelKey {
    pub(crate) fn reflection(&self) -> Reflection {
        let mut reflection = Reflection::new(Stage::Pixel, (0, 0));
        let takes = |source| self.enabled().any(|(_, stage)| stage.color.takes(source) || stage.alpha.takes(source));
        let color = |index| element(Semantic::new(Semantic::COLOR, index), 8 + u32::from(index), 15, None);
        reflection.inputs.push(color(0));
        if self.specular || takes(argument::SPECULAR) {
            reflection.inputs.push(color(1));
        }
        let sampled = self.sampled_stages();
        for (slot, stage) in self.enabled().filter(|(slot, _)| sampled >> slot & 1 != 0) {
            let mask = if stage.projected { 15 } else { 7 };
            reflection.inputs.push(element(Semantic::new(Semantic::TEXCOORD, slot), slot.into(), mask, None));
            let (dimension, scalar) = (Dimension::D2, Scalar::Float);
            reflection.textures.push(Texture { slot, dimension, scalar, samplers: 1 << slot, name: None });
            reflection.samplers.push(Sampler { slot, comparison: false, name: None });
        }
        reflection.outputs.push(element(Semantic::new(Semantic::COLOR, 0), 0, 15, Some(SystemValue::Target)));
        reflection.constants.push(constant_range(STATE_SLOT, state::COUNT, false));
        reflection
    }

    pub(crate) fn lower(&self, b: &Builder) {
        let zero = b.zero(Kind::Float, 4);
        let [diffuse, specular] = [0, 1].map(|index| input(b, Semantic::COLOR, index).unwrap_or(zero));
        let mut cascade = Cascade { b, index: 0, diffuse, specular, current: diffuse, temp: zero, texture: zero };
        let mut before = TextureStage::default();
        let last = self.enabled().count().saturating_sub(1);
        for (index, stage) in self.enabled() {
            cascade.index = index;
            cascade.sample(stage, before.color);
            // Whatever it says, the last stage gives the pixel its colour.
            cascade.combine(stage, &before, stage.to_temp && usize::from(index) != last);
            before = *stage;
        }
        let color = cascade.current;
        b.output(0).set(if self.specular { color.with(7, (color.xyz() + specular.xyz()).saturate()) } else { color });
    }
}

/// What the stages so far have left.
#[derive(Clone, Copy)]
struct Cascade<'a> {
    b: &'a Builder<'a>,
    index: u8,
    diffuse: Value<'a>,
    specular: Value<'a>,
    current: Value<'a>,
    temp: Value<'a>,
    texture: Value<'a>,
}

impl<'a> Cascade<'a> {
    /// Replaces the earlier stage's texel, which may be a bump, with this stage's.
    fn sample(&mut self, stage: &TextureStage, before: Operation) {
        let (b, bump) = (self.b, self.texture);
        let Some(mut coordinate) = input(b, Semantic::TEXCOORD, self.index) else { return };
        if stage.projected && b.dimension(self.index) != Dimension::Cube {
            coordinate = coordinate.xyz() * coordinate.w().eq(0.0).select(0.0, 1.0 / coordinate.w());
        }
        let earlier = |first: u16| b.state(first + u16::from(self.index) - 1);
        if before.is_bump() {
            let matrix = earlier(state::BUMP_MATRICES);
            let shift = matrix.xy() * bump.x() + matrix.swizzle(&[2, 3]) * bump.y();
            coordinate = coordinate.with(3, coordinate.xy() + shift);
        }
        let mut texel = b.sample(Sample::new(self.index, self.index, coordinate));
        if before.op == op::BUMP_ENV_MAP_LUMINANCE {
            let luminance = earlier(state::BUMP_LUMINANCE);
            texel = texel * (bump.z() * luminance.x() + luminance.y()).saturate();
        }
        self.texture = texel;
    }

    fn combine(&mut self, stage: &TextureStage, before: &TextureStage, to_temp: bool) {
        if stage.color.is_bump() {
            return;
        }
        let mut sources = *self;
        for (mask, operation) in [(7, before.color), (8, before.alpha)] {
            if operation.op == op::PREMODULATE {
                sources.current = sources.current.with(mask, self.current.masked(mask) * self.texture.masked(mask));
            }
        }
        let result = if to_temp { &mut self.temp } else { &mut self.current };
        // A dot product goes to alpha too.
        if stage.color == stage.alpha || stage.color.op == op::DOT_PRODUCT3 {
            *result = sources.apply(stage.color, 15).resize(4);
            return;
        }
        *result = result.with(7, sources.apply(stage.color, 7));
        if !stage.alpha.is_disabled() && !stage.alpha.is_bump() {
            *result = result.with(8, sources.apply(stage.alpha, 8));
        }
    }

    /// The lanes in `mask` of a `D3DTA`.
    fn argument(&self, argument: u8, mask: u8) -> Value<'a> {
        let value = match argument & argument::SELECT_MASK {
            argument::DIFFUSE => self.diffuse,
            argument::TEXTURE => self.texture,
            argument::FACTOR => self.b.state(state::TEXTURE_FACTOR),
            argument::SPECULAR => self.specular,
            argument::TEMP => self.temp,
            argument::CONSTANT => self.b.state(state::STAGE_CONSTANTS + u16::from(self.index)),
            _ => self.current,
        };
        let value = if argument & argument::ALPHA_REPLICATE != 0 { value.w() } else { value }.masked(mask);
        if argument & argument::COMPLEMENT != 0 { 1.0 - value } else { value }
    }

    /// The lanes in `mask` of an operation's result.
    fn apply(&self, operation: Operation, mask: u8) -> Value<'a> {
        let lanes = |index: usize, mask| self.argument(operation.arguments[index], mask);
        let (first, second, first_alpha) = (lanes(1, mask), lanes(2, mask), || lanes(1, 8));
        let unclamped = match operation.op {
            op::SELECT_ARG2 => return second,
            op::MODULATE => return first * second,
            op::BLEND_DIFFUSE_ALPHA => return second.mix(first, self.diffuse.w()),
            op::BLEND_TEXTURE_ALPHA => return second.mix(first, self.texture.w()),
            op::BLEND_FACTOR_ALPHA => return second.mix(first, self.argument(argument::FACTOR, 8)),
            op::BLEND_CURRENT_ALPHA => return second.mix(first, self.current.w()),
            op::LERP => return second.mix(first, lanes(0, mask)),
            op::MODULATE_2X => first * second * 2.0,
            op::MODULATE_4X => first * second * 4.0,
            op::ADD => first + second,
            op::ADD_SIGNED => first + second - 0.5,
            op::ADD_SIGNED_2X => (first + second - 0.5) * 2.0,
            op::SUBTRACT => first - second,
            op::ADD_SMOOTH => first + second * (1.0 - first),
            op::BLEND_TEXTURE_ALPHA_PM => first + second * (1.0 - self.texture.w()),
            op::MODULATE_ALPHA_ADD_COLOR => first + second * first_alpha(),
            op::MODULATE_COLOR_ADD_ALPHA => first * second + first_alpha(),
            op::MODULATE_INV_ALPHA_ADD_COLOR => first + second * (1.0 - first_alpha()),
            op::MODULATE_INV_COLOR_ADD_ALPHA => (1.0 - first) * second + first_alpha(),
            op::DOT_PRODUCT3 => (lanes(1, 7) - 0.5).dot(lanes(2, 7) - 0.5) * 4.0,
            op::MULTIPLY_ADD => lanes(0, mask) + first * second,
            _ => return first,
        };
        unclamped.saturate()
    }
}
