//! The entry point of a pixel shader: its inputs, and the fixed stages that follow it.

use naga::{Binding, BuiltIn, ShaderStage};

use super::entry::{Member, location};
use super::value::lanes_of;
use super::{Body, Builder, Kind, Value};
use crate::layout::Constant;
use crate::legacy::state;
use crate::linkage::{MAX_VARYINGS, Semantic, Source, Varying};
use crate::reflection::{Interpolation, SystemValue};
use crate::variant::{Compare, ConstantLayout, DualSource, Factor, Fog, FogCurve, Output};
use crate::{Error, Linkage, Translation};

/// A longer block costs more as varyings than merging draws saves.
const MAX_FORWARDED: u32 = 4;

/// Varyings that forwarding leaves for what WebGPU counts among them: clip distances, points and built-ins.
const SPARE_VARYINGS: usize = 3;

impl Compare {
    pub(super) fn test<'a>(self, new: Value<'a>, reference: Value<'a>) -> Value<'a> {
        match self {
            Self::Never => new.b.lit(false),
            Self::Less => new.lt(reference),
            Self::Equal => new.eq(reference),
            Self::LessEqual => new.le(reference),
            Self::Greater => new.gt(reference),
            Self::NotEqual => new.ne(reference),
            Self::GreaterEqual => new.ge(reference),
            Self::Always => new.b.lit(true),
        }
    }
}

impl<'a> Builder<'a> {
    pub(super) fn pixel_shader(&'a self, body: Body) -> Result<Translation, Error> {
        let mut linkage = self.pixel_linkage();
        if linkage.varying_count() > MAX_VARYINGS {
            return Err(Error::Limit { what: "varyings", limit: MAX_VARYINGS });
        }
        self.receive_inputs(&linkage);
        let is_beside_line = linkage.sources().any(|source| matches!(source, Source::Position(_))).then(|| {
            let [x, y, w] = [0, 1, 3].map(|lane| self.received(&linkage, Source::Position(lane)));
            self.is_beside_line(x.join(y) / w)
        });
        body(self)?;
        is_beside_line.into_iter().for_each(|condition| self.discard_if(condition));
        for source in linkage.sources() {
            match source {
                Source::Clip(_) => self.discard_if(self.received(&linkage, source).lt(0.0)),
                // It is zero only where all of the primitive's vertices are culled.
                Source::Cull(_) => self.discard_if(self.received(&linkage, source).le(0.0)),
                _ => {}
            }
        }
        let mut members = self.color_members(&linkage);
        members.extend(self.depth_member(&linkage));
        members.extend(self.coverage_member());
        self.forward_block(&mut linkage);
        self.return_members(members);
        self.finish(ShaderStage::Fragment, 0, linkage)
    }

    fn writes(&self, value: SystemValue) -> bool {
        self.reflection.outputs.iter().any(|element| element.system_value == Some(value))
    }

    pub(super) fn fog(&self) -> Fog {
        if self.reflection.model.0 < 3 { self.variant.pixel.fog } else { Fog::Off }
    }

    fn varying(&'a self, varying: &Varying) -> Value<'a> {
        let binding = location(varying.location.into(), Some(varying.interpolation));
        let kind = if varying.integer { Kind::Uint } else { Kind::Float };
        self.argument(&format!("v{}", varying.location), binding, kind, varying.width)
    }

    /// The lane that carries `source`, as a float's bits.
    fn received(&'a self, linkage: &Linkage, source: Source) -> Value<'a> {
        let found = linkage.varyings.iter().find_map(|varying| {
            Some(self.varying_lane(varying, varying.lanes.iter().position(|lane| *lane == Some(source))?, linkage))
        });
        found.unwrap_or(self.lit(0.0))
    }

    fn varying_lane(&'a self, varying: &Varying, lane: usize, linkage: &Linkage) -> Value<'a> {
        let is_color = |source: &Source| matches!(source, Source::Semantic(name, _) if name.usage == Semantic::COLOR);
        let clamped = linkage.clamp_colors && varying.lanes.iter().flatten().all(is_color);
        // Multisampling extrapolates colours a little past their range.
        self.varying(varying).bounded(if clamped { 1e3 } else { f32::INFINITY }).lane(lane as u8).bitcast(Kind::Float)
    }

    /// The pixel's centre, its depth and 1 / w.
    fn fragment_position(&'a self, linkage: &Linkage) -> Value<'a> {
        let position = self.built_in(BuiltIn::Position { invariant: false });
        if !self.variant.pixel.clamp_depth {
            return position;
        }
        let [z, w] = [2, 3].map(|lane| self.received(linkage, Source::Depth(lane)));
        let range = self.supplied_floats(Constant::DepthRange);
        position.with(4, range.x().mix(range.y(), (z / w).saturate()))
    }

    /// The pixel's depth with the whole bias, which may take it out of the viewport's range.
    fn biased_depth(&'a self, linkage: &Linkage) -> Value<'a> {
        let z = self.fragment_position(linkage).z();
        if self.variant.pixel.depth_bias { z + self.supplied_floats(Constant::DepthRange).z() } else { z }
    }

    fn receive_inputs(&'a self, linkage: &Linkage) {
        for element in &self.reflection.inputs {
            let register = self.input(element.register);
            match element.system_value {
                Some(SystemValue::Position) => {
                    let position = self.fragment_position(linkage);
                    register.set(match self.is_legacy() {
                        true => position.with(3, position.xy().floor().bounded(65536.0)),
                        false => position.with(8, 1.0 / position.w()),
                    });
                }
                Some(SystemValue::FrontFace) if self.is_legacy() => {
                    register.set(self.built_in(BuiltIn::FrontFacing).select(1.0, -1.0));
                }
                Some(SystemValue::FrontFace) => register.store(element.mask, self.built_in(BuiltIn::FrontFacing)),
                Some(SystemValue::SampleIndex) => register.store(element.mask, self.built_in(BuiltIn::SampleIndex)),
                Some(SystemValue::PrimitiveId) if self.variant.pixel.primitive_index => {
                    register.store(element.mask, self.built_in(BuiltIn::PrimitiveIndex));
                }
                _ => {
                    for lane in lanes_of(self.received_lanes(element)) {
                        register.store(1 << lane, self.received(linkage, self.source(element, lane)));
                    }
                }
            }
        }
    }

    /// How much of a colour is left at `distance`: 1 for all of it.
    pub fn fog_factor(&'a self, curve: FogCurve, distance: Value<'a>) -> Value<'a> {
        let range = self.state(state::FOG_RANGE);
        let (start, end, thickness) = (range.x(), range.y(), || range.z() * distance);
        match curve {
            FogCurve::Linear => {
                start.eq(end).select(distance.lt(end).convert(Kind::Float), (end - distance) / (end - start))
            }
            FogCurve::Exp => (thickness() * -std::f32::consts::LOG2_E).exp2(),
            FogCurve::Exp2 => (thickness() * thickness() * -std::f32::consts::LOG2_E).exp2(),
        }
    }

    fn fogged(&'a self, color: Value<'a>, linkage: &Linkage) -> Value<'a> {
        let factor = match self.fog() {
            Fog::Off => return color,
            Fog::Vertex => self.received(linkage, Source::Fog),
            Fog::TableZ(curve) => self.fog_factor(curve, self.biased_depth(linkage)),
            Fog::TableW(curve) => self.fog_factor(curve, 1.0 / self.fragment_position(linkage).w()),
        };
        color.with(7, self.state(state::FOG_COLOR).xyz().mix(color.xyz(), factor.saturate()))
    }

    fn alpha_test(&'a self, alpha: Value<'a>) {
        let pixel = &self.variant.pixel;
        let Some(compare) = pixel.alpha_test.filter(|compare| *compare != Compare::Always) else { return };
        let reference = self.state(state::ALPHA_REFERENCE).x();
        // Both sides become whole numbers, so that equality is exact.
        let steps = ((1u32 << pixel.alpha_bits.min(16)) - 1) as f32;
        let rounded = || (alpha.saturate() * steps + 0.5).floor();
        let passes = match pixel.alpha_bits {
            0 => compare.test(alpha * 255.0, reference),
            8 => compare.test(rounded(), reference),
            _ => compare.test(rounded() * 255.0, reference * steps),
        };
        self.discard_if(!passes);
    }

    fn color_members(&'a self, linkage: &Linkage) -> Vec<Member> {
        let pixel = &self.variant.pixel;
        let targets = self.reflection.outputs.iter().filter(|it| it.system_value == Some(SystemValue::Target));
        let declared = |index: u32| targets.clone().find(|element| element.register == index).map(|it| it.scalar);
        let color = |index: u32| self.output(index).load().bitcast(Kind::Float);
        if declared(0).is_some() {
            self.alpha_test(color(0).w());
            self.output(0).set(self.fogged(color(0), linkage));
        }
        let converted = |index: u32, output: Output| match output {
            Output::Unused => None,
            Output::Declared => Some(color(index).bitcast(declared(index).unwrap_or_default().into())),
            Output::As(scalar) => Some(color(index).bitcast(scalar.into())),
            Output::Unorm => Some(color(index).saturate()),
            Output::Snorm => Some(color(index).clamp(-1.0, 1.0)),
        };
        let target = |index: u32, value| self.member(format!("color{index}"), location(index, None), value);
        let mut members = Vec::new();
        // Both sources of a blend have the first target's type.
        let blended = match pixel.targets[0] {
            Output::Declared => Output::As(declared(0).unwrap_or_default()),
            output => output,
        };
        match (pixel.dual_source, [0, 1].map(|index| move || converted(index, blended))) {
            (DualSource::Off, _) => {
                let written = (0..).zip(pixel.targets).filter(|(index, _)| declared(*index).is_some());
                members.extend(written.filter_map(|(index, output)| Some(target(index, converted(index, output)?))));
            }
            (DualSource::Native, sources) => {
                members.extend((0..).zip(sources).filter_map(|(index, source)| {
                    let mut binding = location(0, None);
                    if let Binding::Location { blend_src, .. } = &mut binding {
                        *blend_src = Some(index);
                    }
                    Some(self.member(format!("color{index}"), binding, source()?))
                }));
            }
            (DualSource::Factors(rgb, alpha) | DualSource::Weighted(rgb, alpha), [first, second]) => {
                if let (Some(first), Some(second)) = (first(), second()) {
                    let [rgb, alpha] = [rgb, alpha].map(|factor| blend_factor(factor, [first, second]));
                    let factors = rgb.xyz().join(alpha.w());
                    let weighted = matches!(pixel.dual_source, DualSource::Weighted(..));
                    members.push(target(0, if weighted { factors * first } else { factors }));
                }
            }
        }
        if let Some(index) = pixel.counter.map(u32::from) {
            if members.iter().any(|member| !member.leaves_free(index)) {
                let cause = "a colour output is there, or blends from two sources";
                self.fail(Error::Unsupported(format!("the counter cannot go to location {index}: {cause}")));
            }
            let channel = || self.supplied(Constant::Draw).w().resize(4).eq(self.lit([0_u32, 1, 2, 3]));
            let count = if pixel.counter_channel { channel().select([1.0; 4], [0.0; 4]) } else { self.lit([1.0; 4]) };
            members.push(target(index, count));
        }
        members
    }

    fn depth_member(&'a self, linkage: &Linkage) -> Option<Member> {
        let pixel = &self.variant.pixel;
        let depth = match self.writes(SystemValue::Depth) {
            _ if pixel.drop_depth => return None,
            true => self.depth_output().read(1).saturate(),
            false if pixel.depth_bias => {
                let range = self.supplied_floats(Constant::DepthRange);
                self.biased_depth(linkage).clamp(range.x(), range.y())
            }
            false if pixel.clamp_depth => self.fragment_position(linkage).z(),
            false => return None,
        };
        Some(self.member("depth".into(), Binding::BuiltIn(BuiltIn::FragDepth), depth))
    }

    fn coverage_member(&'a self) -> Option<Member> {
        let alpha = || self.output(0).load().bitcast(Kind::Float).w().saturate();
        let masked = u32::from(self.variant.pixel.masked_samples);
        let mask = match self.variant.pixel.coverage_samples.min(16) {
            _ if self.writes(SystemValue::Coverage) => self.coverage_output().read(1),
            0 if masked == 0 => return None,
            0 => self.lit(u32::MAX),
            1 => {
                self.discard_if(alpha().lt(0.5));
                return None;
            }
            samples => (self.lit(1_u32) << (alpha() * f32::from(samples) + 0.5).convert(Kind::Uint)) - 1_u32,
        };
        let mask = if masked == 0 { mask } else { mask & !masked };
        Some(self.member("coverage".into(), Binding::BuiltIn(BuiltIn::SampleMask), mask))
    }

    /// Takes a short block from the vertex shader. A branch on it would no longer be uniform, so none may exist.
    fn forward_block(&'a self, linkage: &mut Linkage) {
        let length = self.block_length();
        let fits =
            length <= MAX_FORWARDED && linkage.varying_count() + length as usize + SPARE_VARYINGS <= MAX_VARYINGS;
        if self.variant.constants != ConstantLayout::PerInstance || !fits || self.code.borrow().branches {
            return;
        }
        let first = linkage.varying_count();
        for index in 0..length as u8 {
            linkage.pack(&[0, 1, 2, 3].map(|lane| Source::Block(index, lane)), Interpolation::Flat);
        }
        self.receive_block(|index| self.varying(&linkage.varyings[first + usize::from(index)]));
    }
}

fn blend_factor<'a>(factor: Factor, sources: [Value<'a>; 2]) -> Value<'a> {
    let source = |index: u8| sources[usize::from(index & 1)].bitcast(Kind::Float);
    match factor {
        Factor::Zero => sources[0].b.lit(0.0),
        Factor::One => sources[0].b.lit(1.0),
        Factor::Color(index) => source(index),
        Factor::InverseColor(index) => 1.0 - source(index),
        Factor::Alpha(index) => source(index).w(),
        Factor::InverseAlpha(index) => 1.0 - source(index).w(),
    }
}
