//! Transforms, blending, fog, point size and texture coordinates.

use naga::MathFunction;

use super::lighting::add;
use super::{
    Blend, CoordinateSource, Coordinates, VertexFog, VertexKey, constant_range, element, input, output, registers,
};
use crate::Reflection;
use crate::build::{Builder, Kind, Value};
use crate::legacy::{FIXED_SLOT, STATE_SLOT, state};
use crate::linkage::Semantic;
use crate::reflection::{Stage, SystemValue};
use crate::variant::FogCurve;

/// WebGPU's limit on vertex attributes.
const MAX_INPUTS: usize = 16;

pub(super) fn register<'a>(b: &'a Builder, index: u16) -> Value<'a> {
    b.constant(FIXED_SLOT, index.into(), Kind::Float)
}

/// The first `count` components of `vector` times the matrix that `row` gives. It is what `m4x4` does, so that a
/// shader with the same matrix finds the same depth.
fn transform<'a>(vector: Value<'a>, count: u16, row: impl Fn(u16) -> Value<'a>) -> Value<'a> {
    let component = |index| vector.dot(row(index).resize(vector.width()));
    (1..count).fold(component(0), |result, index| result.join(component(index)))
}

fn transform_by<'a>(b: &'a Builder, vector: Value<'a>, first: u16, count: u16) -> Value<'a> {
    transform(vector, count, |row| register(b, first + row))
}

/// `vector` at length 1, unless it is zero.
pub(super) fn unit(vector: Value) -> Value {
    vector * vector.dot(vector).max(f32::MIN_POSITIVE).inverse_sqrt()
}

/// A vertex in camera space. Each part is built on first use, so that its constants are read only then.
pub(super) struct Camera<'a> {
    b: &'a Builder<'a>,
    key: &'a VertexKey,
    position: Value<'a>,
    normal: Option<Value<'a>>,
}

impl<'a> Camera<'a> {
    pub fn position(&self) -> Value<'a> {
        transform_by(self.b, self.position, registers::WORLD_VIEW, 3)
    }

    pub fn normal(&self) -> Option<Value<'a>> {
        let normal = transform_by(self.b, self.normal?, registers::NORMAL, 3);
        Some(if self.key.normalize_normals { unit(normal) } else { normal })
    }

    /// The unit vector along which the camera sees the vertex.
    pub fn view(&self) -> Value<'a> {
        if self.key.local_viewer { unit(self.position()) } else { self.b.lit([0.0, 0.0, 1.0]) }
    }

    fn distance(&self) -> Value<'a> {
        self.position().dot(self.position()).sqrt()
    }

    fn reflection(&self) -> Value<'a> {
        self.normal().map_or(self.view(), |normal| self.view().math(MathFunction::Reflect, &[normal]))
    }

    fn coordinates(&self, stage: u16, Coordinates { source, transformed, projected }: Coordinates) -> Value<'a> {
        let (b, zero) = (self.b, self.b.zero(Kind::Float, 4));
        let mut value = match source {
            CoordinateSource::Absent => return zero,
            CoordinateSource::Input { index, components } => {
                input(b, Semantic::TEXCOORD, index).unwrap_or(zero).resize(components.max(1))
            }
            CoordinateSource::Normal => self.normal().unwrap_or(zero.xyz()),
            CoordinateSource::Position => self.position(),
            CoordinateSource::Reflection => self.reflection(),
            CoordinateSource::SphereMap => unit(self.reflection() - [0.0, 0.0, 1.0]).xy() * 0.5 + 0.5,
        };
        if (2..=4).contains(&transformed) {
            // The 1 follows the last component, so two coordinates are moved by the matrix's third row.
            value = transform_by(b, value.join(1.0), registers::TEXTURE_MATRICES + 4 * stage, transformed.into());
        }
        if projected { value.join(zero).with(8, value.w()) } else { value.join(zero) }
    }

    fn fog(&self) -> Option<Value<'a>> {
        let (curve, distance) = match self.key.fog {
            VertexFog::Depth(curve) => (curve, self.position().z().abs()),
            VertexFog::Range(curve) => (curve, self.distance()),
            VertexFog::Off | VertexFog::Specular => return None,
        };
        let (factor, range) = (self.b.fog_factor(curve, distance).saturate(), self.b.state(state::FOG_RANGE));
        // Unlike table fog, an empty range fogs everything.
        Some(if curve == FogCurve::Linear { range.x().eq(range.y()).select(0.0, factor) } else { factor })
    }

    fn point_size(&self, size: Value<'a>) -> Value<'a> {
        let (scale, distance) = (register(self.b, registers::POINT_SCALE), self.distance());
        let shrinking = scale.x() + (scale.y() + scale.z() * distance) * distance;
        size * scale.w() * shrinking.max(f32::MIN_POSITIVE).inverse_sqrt()
    }
}

impl VertexKey {
    fn passed(&self) -> impl Iterator<Item = Semantic> {
        let indices = |(usage, mask): (u8, u16)| {
            (0..16).filter(move |index| mask >> index & 1 != 0).map(move |index| Semantic::new(usage, index))
        };
        (0..).zip(self.passed).filter(|(_, mask)| self.pretransformed && *mask != 0).flat_map(indices)
    }

    fn inputs(&self) -> Vec<Semantic> {
        let (transformed, mut inputs) = (!self.pretransformed, Vec::new());
        let mut need = |needed: bool, usage, index| {
            if needed && inputs.len() < MAX_INPUTS && !inputs.contains(&Semantic::new(usage, index)) {
                inputs.push(Semantic::new(usage, index));
            }
        };
        need(true, if transformed { Semantic::POSITION } else { Semantic::POSITION_T }, 0);
        need(transformed && self.normal, Semantic::NORMAL, 0);
        need(self.colors[0], Semantic::COLOR, 0);
        need(self.colors[1], Semantic::COLOR, 1);
        need(self.point_size, Semantic::POINT_SIZE, 0);
        if let Blend::Weights { count, index_scale } = self.blend {
            need(transformed && count > 0, Semantic::BLEND_WEIGHT, 0);
            need(transformed && index_scale.is_some(), Semantic::BLEND_INDICES, 0);
        }
        need(transformed && self.blend == Blend::Tween, Semantic::POSITION, 1);
        need(transformed && self.blend == Blend::Tween && self.normal, Semantic::NORMAL, 1);
        for coordinates in self.coordinates {
            if let CoordinateSource::Input { index, .. } = coordinates.source {
                need(true, Semantic::TEXCOORD, index);
            }
        }
        self.passed().for_each(|semantic| need(true, semantic.usage, semantic.index));
        inputs
    }

    pub(crate) fn reflection(&self) -> Reflection {
        let mut reflection = Reflection::new(Stage::Vertex, (0, 0));
        reflection.inputs =
            (0..).zip(self.inputs()).map(|(register, name)| element(name, register, 15, None)).collect();
        let mut outputs = vec![(Semantic::new(Semantic::POSITION, 0), 15, Some(SystemValue::Position))];
        outputs.extend((0..2).map(|index| (Semantic::new(Semantic::COLOR, index), 15, None)));
        outputs.extend((0..8).map(|index| (Semantic::new(Semantic::TEXCOORD, index), 15, None)));
        if self.fog != VertexFog::Off {
            outputs.push((Semantic::new(Semantic::FOG, 0), 1, None));
        }
        if self.point_size || self.point_scale && !self.pretransformed {
            outputs.push((Semantic::new(Semantic::POINT_SIZE, 0), 1, Some(SystemValue::PointSize)));
        }
        for semantic in self.passed() {
            if outputs.iter().all(|(known, ..)| *known != semantic) {
                outputs.push((semantic, 15, None));
            }
        }
        let outputs = (0..).zip(outputs).map(|(register, (name, mask, value))| element(name, register, mask, value));
        reflection.outputs = outputs.collect();
        let indexed = matches!(self.blend, Blend::Weights { index_scale: Some(_), .. });
        let end = if indexed { registers::COUNT } else { registers::PALETTE + 4 * 4 };
        reflection.constants =
            vec![constant_range(STATE_SLOT, state::COUNT, false), constant_range(FIXED_SLOT, end, indexed)];
        reflection
    }

    pub(crate) fn lower<'a>(&'a self, b: &'a Builder) {
        let set = |usage, index, value: Value<'a>| output(b, usage, index).map_or((), |output| output.set(value));
        let zero = b.zero(Kind::Float, 4);
        let colors = [0, 1].map(|index| input(b, Semantic::COLOR, index));
        let mut shaded = [colors[0].unwrap_or(b.lit([1.0; 4])), colors[1].unwrap_or(zero)];
        let mut fog = colors[1].map_or(b.lit(1.0), Value::w);
        let mut size = input(b, Semantic::POINT_SIZE, 0).map(Value::x);
        for semantic in self.passed() {
            set(semantic.usage, semantic.index, input(b, semantic.usage, semantic.index).unwrap_or(zero));
        }
        if self.pretransformed {
            set(Semantic::POSITION, 0, from_screen(b, input(b, Semantic::POSITION_T, 0).unwrap_or(zero)));
            for (stage, coordinates) in (0..).zip(self.coordinates) {
                let CoordinateSource::Input { index, .. } = coordinates.source else { continue };
                set(Semantic::TEXCOORD, stage, input(b, Semantic::TEXCOORD, index).unwrap_or(zero));
            }
        } else {
            let camera = self.place(b);
            set(Semantic::POSITION, 0, transform_by(b, camera.position, registers::WORLD_VIEW_PROJECTION, 4));
            shaded = self.lighting.map_or(shaded, |lighting| lighting.shade(b, &camera, colors));
            fog = camera.fog().unwrap_or(fog);
            if self.point_scale {
                size = Some(camera.point_size(size.unwrap_or_else(|| b.state(state::POINT_SIZE).x())));
            }
            for (stage, coordinates) in (0..).zip(self.coordinates) {
                set(Semantic::TEXCOORD, stage, camera.coordinates(stage.into(), coordinates));
            }
        }
        set(Semantic::COLOR, 0, shaded[0]);
        set(Semantic::COLOR, 1, shaded[1]);
        if self.fog != VertexFog::Off {
            set(Semantic::FOG, 0, fog);
        }
        set(Semantic::POINT_SIZE, 0, size.unwrap_or(zero));
    }

    /// The vertex after tweening or blending.
    fn place<'a>(&'a self, b: &'a Builder) -> Camera<'a> {
        let attribute = |usage| {
            let first = input(b, usage, 0)?.xyz();
            Some(input(b, usage, 1).map_or(first, |second| first.mix(second.xyz(), register(b, registers::BLEND).x())))
        };
        // A position's own w is ignored.
        let mut position = attribute(Semantic::POSITION).unwrap_or(b.lit([0.0; 3])).join(1.0);
        let mut normal = attribute(Semantic::NORMAL);
        if let Blend::Weights { count, index_scale } = self.blend {
            (position, normal) = blend(b, position, normal, count.min(3), index_scale);
            b.clip_position().set(position);
        } else if b.variant.vertex.clip_planes != 0 {
            b.clip_position().set(transform_by(b, position, registers::PALETTE, 4));
        }
        Camera { b, key: self, position, normal }
    }
}

/// A position in pixels, with 1 / w, in clip space.
fn from_screen<'a>(b: &'a Builder, position: Value<'a>) -> Value<'a> {
    let [scale, offset] = [registers::SCREEN_SCALE, registers::SCREEN_OFFSET].map(|index| register(b, index).xyz());
    let w = position.w().eq(0.0).select(1.0, 1.0 / position.w());
    ((position.xyz() * scale + offset) * w).join(w)
}

/// The position and the normal in world space.
fn blend<'a>(
    b: &'a Builder,
    position: Value<'a>,
    normal: Option<Value<'a>>,
    count: u8,
    index_scale: Option<u8>,
) -> (Value<'a>, Option<Value<'a>>) {
    let zero = b.zero(Kind::Float, 4);
    let weights = input(b, Semantic::BLEND_WEIGHT, 0).unwrap_or(zero);
    let matrices = index_scale.map_or(b.lit([0u32, 1, 2, 3]), |scale| {
        let indices = input(b, Semantic::BLEND_INDICES, 0).unwrap_or(zero) * f32::from(scale);
        indices.round().clamp(0.0, register(b, registers::BLEND).y()).convert(Kind::Uint)
    });
    let (mut rest, mut position_sum, mut normal_sum) = (b.lit(1.0), None, None);
    for index in 0..=count {
        let weight = if index == count { rest } else { weights.lane(index) };
        rest = rest - weight;
        let first = matrices.lane(index) * 4u32;
        let row = |row: u16| b.constant_at(FIXED_SLOT, first + u32::from(registers::PALETTE + row), Kind::Float);
        add(&mut position_sum, transform(position, 4, row) * weight);
        if let Some(normal) = normal {
            // The inverse transpose is the cofactors over the determinant.
            let cofactors = |index| row((index + 1) % 3).xyz().math(MathFunction::Cross, &[row((index + 2) % 3).xyz()]);
            let determinant = row(0).xyz().dot(cofactors(0));
            add(
                &mut normal_sum,
                transform(normal, 3, cofactors) * determinant.eq(0.0).select(0.0, weight / determinant),
            );
        }
    }
    (position_sum.unwrap_or(position), normal_sum)
}
