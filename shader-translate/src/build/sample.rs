//! Reads through samplers, with whatever WebGPU's samplers leave to the shader.

use naga::{Expression, SampleLevel};

use super::texture::{Texture, from_srgb};
use super::{Builder, Kind, Value};
use crate::layout::{Constant, ResourceKind};
use crate::reflection::{Dimension, Scalar, Stage};
use crate::variant::{Channel, Compare, SamplerVariant, TextureClass};

/// Which mip level a sample reads. The values are floats.
#[derive(Clone, Copy)]
pub(crate) enum Level<'a> {
    /// By the coordinate's derivatives; level 0 outside a pixel shader.
    Auto,
    /// As `Auto`, plus a bias.
    Bias(Value<'a>),
    /// This one.
    Exact(Value<'a>),
    /// The first, whatever the sampler's bias.
    Zero,
    /// By these derivatives to the right and downwards. Lanes that the texture's shape lacks are ignored.
    Gradient(Value<'a>, Value<'a>),
}

/// One read through a sampler.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    /// The texture's slot.
    pub texture: u8,
    /// The sampler's slot.
    pub sampler: u8,
    /// Four floats as Direct3D has them, already projected: the layer follows the axes, and a Direct3D 9 shadow
    /// map compares with z.
    pub coordinate: Value<'a>,
    /// Which level.
    pub level: Level<'a>,
    /// Whole texels to add, -8 to 7.
    pub offset: [i8; 3],
    /// The float to compare with, for a comparison sampler. The result fills all four lanes.
    pub reference: Option<Value<'a>>,
    /// Returns this channel of the four texels, unfiltered.
    pub gather: Option<u8>,
}

impl<'a> Sample<'a> {
    /// A plain sample.
    pub fn new(texture: u8, sampler: u8, coordinate: Value<'a>) -> Self {
        Self { texture, sampler, coordinate, level: Level::Auto, offset: [0; 3], reference: None, gather: None }
    }
}

/// A sample in the bound texture's terms.
#[derive(Clone, Copy)]
pub(super) struct Read<'a> {
    pub texture: Texture<'a>,
    pub sampler: u8,
    pub state: SamplerVariant,
    /// Two axes, or three for a volume or a cube.
    pub position: Value<'a>,
    pub layer: Option<Value<'a>>,
    /// With the sampler's bias.
    pub level: Level<'a>,
    pub offset: [i8; 3],
    pub reference: Option<Value<'a>>,
}

impl<'a> Builder<'a> {
    /// The read, unless the slot holds nothing that can be sampled.
    fn prepare(&'a self, sample: Sample<'a>) -> Option<Read<'a>> {
        let mut texture = self.texture(sample.texture);
        let (dimension, class, axes) = (texture.dimension, texture.variant.class, texture.dimension.axes());
        let readable = texture.scalar == Scalar::Float || sample.gather.is_some();
        if class == TextureClass::Unbound || dimension == Dimension::Buffer || dimension.is_multisampled() || !readable
        {
            return None;
        }
        let sample = if texture.holds_faces() { sample.on_face() } else { sample };
        let listed = self.variant.samplers.iter().find(|(listed, _)| *listed == sample.sampler);
        let mut state = listed.map(|(_, state)| *state).unwrap_or_default();
        let addressed = if dimension.is_cube() { 0 } else { (1 << axes) - 1 };
        (state.border, state.mirror_once) = (state.border & addressed, state.mirror_once & addressed);

        let coordinate = sample.coordinate.bitcast(Kind::Float);
        let float = |value: Value<'a>| value.x().bitcast(Kind::Float);
        let reference = sample.reference.map(float).or((class == TextureClass::Shadow).then(|| coordinate.z()));
        texture.as_depth = reference.is_some()
            && class != TextureClass::Unfilterable
            && dimension != Dimension::D3
            && texture.scalar == Scalar::Float;
        let lift = |value: Value<'a>, y: f32| value.bitcast(Kind::Float).resize(axes).join(y).resize(axes.max(2));
        let bias = state.bias.then(|| self.lod_state(sample.sampler).x());
        let biased = |level: Value<'a>| bias.map_or(float(level), |bias| float(level) + bias);
        let pixel = self.reflection.stage == Stage::Pixel;
        let level = match sample.level {
            Level::Auto if pixel => bias.map_or(Level::Auto, Level::Bias),
            Level::Auto => bias.map_or(Level::Zero, Level::Exact),
            Level::Bias(level) if pixel => Level::Bias(biased(level)),
            Level::Bias(level) | Level::Exact(level) => Level::Exact(biased(level)),
            Level::Zero => Level::Zero,
            Level::Gradient(x, y) => {
                let [x, y] = [x, y].map(|slope| bias.map_or(lift(slope, 0.0), |bias| lift(slope, 0.0) * bias.exp2()));
                Level::Gradient(x, y)
            }
        };
        let layer =
            dimension.is_arrayed().then(|| coordinate.lane(axes).round().clamp(0.0, 2047.0).convert(Kind::Sint));
        let layer = layer.or(texture.own_layer());
        let offset =
            [0, 1, 2].map(|axis| if addressed >> axis & 1 == 0 { 0 } else { sample.offset[axis].clamp(-8, 7) });
        let position = lift(coordinate, 0.5);
        let mut read = Read { texture, sampler: sample.sampler, state, position, layer, level, offset, reference };
        if state.mirror_once != 0 {
            read.mirror_once();
        }
        if dimension.is_cube() && self.is_legacy() {
            read.position = read.within_face();
        }
        Some(read)
    }

    /// Samples a texture: four floats, or for a gather four of the texture's kind.
    pub fn sample(&'a self, sample: Sample<'a>) -> Value<'a> {
        let Some(read) = self.prepare(sample) else { return self.texture(sample.texture).unbound() };
        let Read { texture, state, .. } = read;
        let gathers = texture.dimension != Dimension::D3 && read.reference.is_none();
        if let (Some(channel), true) = (sample.gather, gathers) {
            return read.gather(channel);
        }
        if texture.scalar != Scalar::Float {
            return texture.unbound();
        }
        if state.fetch4 && gathers && texture.dimension == Dimension::D2 {
            // The texel that a point sample finds, and those to its right and below.
            let position = read.position + 0.498 / texture.size(None).convert(Kind::Float);
            return Read { position, ..read }.gather(0).swizzle(&[2, 0, 1, 3]);
        }
        if !read.is_native() && read.has_linear_filter() {
            return read.filtered();
        }
        let texel = read.resolve(read.fetch(None));
        if state.border == 0 { texel } else { read.bordered(texel) }
    }

    /// `lod`: the clamped and the unclamped level, and two zeroes.
    pub fn level_of_detail(&'a self, texture: u8, sampler: u8, coordinate: Value<'a>) -> Value<'a> {
        let Some(read) = self.prepare(Sample::new(texture, sampler, coordinate)) else {
            return self.zero(Kind::Float, 4);
        };
        let lod = read.lod();
        self.vector(&[read.clamp_lod(lod), lod, self.zero(Kind::Float, 2)])
    }
}

impl<'a> Read<'a> {
    /// Whether the bound sampler filters.
    fn is_native(self) -> bool {
        let filterable = self.texture.variant.class == TextureClass::Filterable && self.texture.scalar == Scalar::Float;
        self.texture.as_depth || filterable
    }

    pub fn has_linear_filter(self) -> bool {
        self.state.linear_mag || self.state.linear_min || self.state.linear_mip
    }

    fn mirror_once(&mut self) {
        let (b, mirrored) = (self.texture.b, self.state.mirror_once);
        if self.offset != [0; 3] {
            let size = self.level_size(self.nearest_level());
            (self.position, self.offset) = (self.position + self.offset() / size, [0; 3]);
        }
        // A quad that straddles the mirror would see no slope.
        if let Level::Auto | Level::Bias(_) = self.level
            && !self.texture.as_depth
        {
            let scale = if let Level::Bias(bias) = self.level { bias.exp2() } else { b.lit(1.0) };
            self.level = Level::Gradient(self.position.ddx().legacy_mul(scale), self.position.ddy().legacy_mul(scale));
        }
        self.position = self.position.with(mirrored, self.position.masked(mirrored).abs());
    }

    /// The offset as floats.
    pub fn offset(self) -> Value<'a> {
        self.texture.b.lit(self.offset.map(f32::from)).resize(self.position.width)
    }

    /// One read by the bound sampler.
    pub fn fetch(self, gather: Option<u8>) -> Value<'a> {
        let Self { texture, position, .. } = self;
        let b = texture.b;
        let pins_level = b.reflection.stage == Stage::Pixel
            && b.variant.pixel.first_level_samplers
            && !matches!(self.level, Level::Auto | Level::Bias(_));
        let kind = match (texture.as_depth, self.is_native()) {
            (true, _) if pins_level => ResourceKind::FirstLevelSampler,
            (true, _) => ResourceKind::ComparisonSampler,
            (false, true) => ResourceKind::Sampler,
            (false, false) => ResourceKind::NearestSampler,
        };
        let level = match self.level {
            _ if gather.is_some() => SampleLevel::Zero,
            Level::Auto => SampleLevel::Auto,
            // WebGPU compares only at these two levels.
            Level::Bias(_) if texture.as_depth => SampleLevel::Auto,
            _ if texture.as_depth => SampleLevel::Zero,
            // For `SampleLevel::Zero`, naga gives Metal no level at all.
            Level::Zero => SampleLevel::Exact(b.lit(0.0).id()),
            Level::Bias(bias) => SampleLevel::Bias(bias.clamp(-16.0, 15.99).id()),
            Level::Exact(level) => SampleLevel::Exact(level.id()),
            Level::Gradient(x, y) => SampleLevel::Gradient { x: x.id(), y: y.id() },
        };
        if let SampleLevel::Auto | SampleLevel::Bias(_) = level {
            b.code.borrow_mut().note_derivative();
        }
        let sample = Expression::ImageSample {
            image: texture.image(),
            sampler: b.bind(self.sampler, kind),
            gather: gather.map(|channel| naga::SwizzleComponent::XYZW[usize::from(channel & 3)]),
            coordinate: position.id(),
            array_index: self.layer.map(Value::id),
            offset: (self.offset != [0; 3]).then(|| self.offset().convert(Kind::Sint).id()),
            level,
            depth_ref: self.reference.filter(|_| texture.as_depth).map(Value::id),
            clamp_to_edge: false,
        };
        match texture.as_depth {
            true => b.append(sample, Kind::Float, 1).bounded(1.0).resize(4),
            false if texture.variant.normalized => b.append(sample, texture.scalar.into(), 4).bounded(1.0),
            false => b.append(sample, texture.scalar.into(), 4),
        }
    }

    /// The result of comparing with `stored`, if this is a comparison.
    fn compared(self, stored: Value<'a>) -> Value<'a> {
        let compare = self.state.compare.unwrap_or(Compare::LessEqual);
        self.reference.map_or(stored, |reference| compare.test(reference, stored.x()).convert(Kind::Float).resize(4))
    }

    /// What Direct3D makes of a fetched texel.
    pub fn resolve(self, texel: Value<'a>) -> Value<'a> {
        match self.reference {
            None => self.texture.swizzled(self.texture.decoded(texel)),
            Some(_) => self.shadow_swizzled(if self.texture.as_depth { texel } else { self.compared(texel) }),
        }
    }

    /// Direct3D 9 treats a comparison's result as a texel; Direct3D 10 returns it in every lane.
    fn shadow_swizzled(self, result: Value<'a>) -> Value<'a> {
        if self.texture.b.is_legacy() { self.texture.swizzled(result) } else { result }
    }

    pub fn border_color(self) -> Value<'a> {
        let color = self.texture.b.supplied_floats(Constant::Border(self.sampler));
        if self.reference.is_some() { self.shadow_swizzled(self.compared(color)) } else { color }
    }

    fn gather(self, channel: u8) -> Value<'a> {
        let (texture, b) = (self.texture, self.texture.b);
        let source = texture.variant.swizzle.map(|channels| channels[usize::from(channel & 3)]);
        let texels = match source {
            Some(Channel::Zero | Channel::One) => {
                texture.swizzled(b.zero(texture.scalar.into(), 4)).lane(channel).resize(4)
            }
            _ => {
                let stored = source.map_or(channel, |source| source as u8);
                let texels = self.fetch(Some(stored));
                let encoded = texture.variant.decode_srgb && stored < 3 && texels.kind == Kind::Float;
                if encoded { from_srgb(texels) } else { texels }
            }
        };
        if self.state.border == 0 {
            return texels;
        }
        let size = self.level_size(b.lit(0.0));
        let first = (self.position * size + self.offset() - 0.5).floor();
        let steps = [[0.0, 1.0, 1.0, 0.0], [1.0, 1.0, 0.0, 0.0]];
        let inside = super::value::lanes_of(self.state.border & 3).fold(b.lit(true), |inside, axis| {
            let texel = first.lane(axis) + steps[usize::from(axis)];
            inside & texel.ge(0.0) & texel.lt(size.lane(axis))
        });
        inside.select(texels, self.border_color().lane(channel).convert(texels.kind))
    }
}
