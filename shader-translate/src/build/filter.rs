//! Filtering in the shader: for borders, for Direct3D 9's cube maps, and for formats that the adapter cannot filter.

use super::sample::{Level, Read, Sample};
use super::{Kind, Value};
use crate::reflection::Stage;

/// Where a direction meets the cube from -1 to 1.
struct CubeFace<'a> {
    point: Value<'a>,
    /// 1 on the axis that the face is across, and 0 on the others.
    major: Value<'a>,
    /// The direction's length along that axis.
    distance: Value<'a>,
}

impl<'a> CubeFace<'a> {
    fn of(direction: Value<'a>) -> Self {
        let size = direction.abs();
        let distance = size.x().max(size.y()).max(size.z());
        let other = size.y().eq(distance).select([0.0, 1.0, 0.0], [1.0, 0.0, 0.0]);
        Self { point: direction / distance, major: size.z().eq(distance).select([0.0, 0.0, 1.0], other), distance }
    }

    /// How far a coordinate from 0 to 1 moves on the face when the direction moves by `step`.
    fn slope(&self, step: Value<'a>) -> Value<'a> {
        (step - self.point * step.dot(self.major * self.point)) * (0.5 / self.distance)
    }
}

impl<'a> Sample<'a> {
    /// This sample of a cube map, as one of an array of its six faces.
    pub(super) fn on_face(self) -> Self {
        let (b, direction) = (self.coordinate.b, self.coordinate.xyz());
        let face = CubeFace::of(direction);
        let is_negative = direction.dot(face.major).lt(0.0);
        let normal = is_negative.select(-face.major, face.major);
        let across = b.vector(&[face.major.y() + normal.z(), b.lit(0.0), -normal.x()]);
        let down = b.vector(&[b.lit(0.0), face.major.y() - 1.0, normal.y()]);
        let flat = |vector: Value<'a>| vector.dot(across).join(vector.dot(down));
        let layer = face.major.dot([0.0, 2.0, 4.0]) + is_negative.convert(Kind::Float);
        // The slopes are the direction's, which do not jump from one face to the next.
        let sloped = |steps: [Value<'a>; 2]| {
            let [x, y] = steps.map(|step| flat(face.slope(step.xyz())));
            Level::Gradient(x, y)
        };
        let level = match self.level {
            Level::Gradient(x, y) => sloped([x, y]),
            level if b.reflection.stage != Stage::Pixel => level,
            Level::Auto => sloped([direction.ddx(), direction.ddy()]),
            Level::Bias(bias) => {
                sloped([direction.ddx(), direction.ddy()].map(|step| step * bias.clamp(-16.0, 16.0).exp2()))
            }
            level => level,
        };
        Self { coordinate: (flat(face.point) * 0.5 + 0.5).join(layer), level, ..self }
    }
}

impl<'a> Read<'a> {
    /// The size in texels of a whole `level`, for each axis of the position.
    pub fn level_size(self, level: Value<'a>) -> Value<'a> {
        let size = self.texture.size(None);
        let size = if level.is(0) { size } else { (size >> level.convert(Kind::Uint)).max(1u32) };
        size.convert(Kind::Float).resize(self.position.width)
    }

    /// The direction, kept half a texel from its face's edges, since Direct3D 9 filters within one face. Where slopes
    /// choose the level, these are texels of the first: a wider margin would change the slopes.
    pub fn within_face(self) -> Value<'a> {
        let level = match self.level {
            Level::Exact(level) => self.clamp_lod(level).floor(),
            _ => self.texture.b.lit(0.0),
        };
        let CubeFace { major, distance, .. } = CubeFace::of(self.position);
        let limit = major.max(1.0 - 1.0 / self.level_size(level).x()) * distance;
        self.position.clamp(-limit, limit)
    }

    /// The level of detail, before any limit.
    pub fn lod(self) -> Value<'a> {
        let b = self.texture.b;
        let by_slopes = |slopes: [Value<'a>; 2]| {
            let face = self.texture.dimension.is_cube().then(|| CubeFace::of(self.position));
            let size = self.level_size(b.lit(0.0));
            let [x, y] = slopes.map(|slope| face.as_ref().map_or(slope, |face| face.slope(slope)) * size);
            x.dot(x).max(y.dot(y)).log2() * 0.5
        };
        let automatic = || by_slopes([self.position.ddx(), self.position.ddy()]);
        match self.level {
            Level::Auto => automatic(),
            Level::Bias(bias) => automatic() + bias,
            Level::Exact(level) => level,
            Level::Zero => b.lit(0.0),
            Level::Gradient(x, y) => by_slopes([x, y]),
        }
    }

    fn last_level(self) -> Value<'a> {
        (self.texture.levels() - 1u32).convert(Kind::Float)
    }

    /// `lod` within the sampler's limits.
    fn limit_lod(self, lod: Value<'a>) -> Value<'a> {
        let limits = self.texture.b.lod_state(self.sampler);
        lod.clamp(limits.y(), limits.z())
    }

    /// `lod` within the sampler's limits and the texture's levels.
    pub fn clamp_lod(self, lod: Value<'a>) -> Value<'a> {
        self.limit_lod(lod).clamp(0.0, self.last_level())
    }

    pub fn nearest_level(self) -> Value<'a> {
        (self.clamp_lod(self.lod()) + 0.5).floor()
    }

    /// Blends what `read` gives for each level that the mip filter picks. It is told whether to filter linearly.
    fn over_levels(self, read: impl Fn(Value<'a>, Value<'a>) -> Value<'a>) -> Value<'a> {
        let (b, lod) = (self.texture.b, self.lod());
        let linear = match (self.state.linear_mag, self.state.linear_min) {
            (true, false) => self.limit_lod(lod).le(0.0),
            (false, true) => self.limit_lod(lod).gt(0.0),
            (both, _) => b.lit(both),
        };
        let lod = self.clamp_lod(lod);
        if !self.state.linear_mip {
            return read((lod + 0.5).floor(), linear);
        }
        read(lod.floor(), linear).mix(read(lod.ceil(), linear), lod.fract())
    }

    /// How much of a sample lies inside the texture, on the axes that have a border.
    fn coverage(self, level: Value<'a>, linear: Value<'a>) -> Value<'a> {
        let size = self.level_size(level);
        let texel = self.position * size + self.offset();
        let [texel, size] = [texel, size].map(|value| value.masked(self.state.border));
        let inside = || (texel.ge(0.0) & texel.lt(size)).convert(Kind::Float);
        let blended = || (texel.min(size - texel) + 0.5).saturate();
        let weights = if linear.is(!0) { blended() } else { linear.select(blended(), inside()) };
        (1..weights.width).fold(weights.x(), |product, axis| product * weights.lane(axis))
    }

    /// Blends the border colour into `texel`, which the bound sampler read with its edges clamped.
    pub fn bordered(self, texel: Value<'a>) -> Value<'a> {
        if !self.has_linear_filter() && self.offset == [0; 3] {
            let position = self.position.masked(self.state.border);
            return (position.ge(0.0) & position.lt(1.0)).all().select(texel, self.border_color());
        }
        self.border_color().mix(texel, self.over_levels(|level, linear| self.coverage(level, linear)))
    }

    /// The whole filter, from texels that a nearest sampler reads. It still does the addressing.
    pub fn filtered(self) -> Value<'a> {
        self.over_levels(|level, linear| {
            let texel = match self.texture.dimension.is_cube() {
                true => self.filter_cube(level, linear),
                false => self.filter_grid(level, linear),
            };
            if self.state.border == 0 { texel } else { self.border_color().mix(texel, self.coverage(level, linear)) }
        })
    }

    fn tap(self, position: Value<'a>, level: Value<'a>) -> Value<'a> {
        self.resolve(Self { position, level: Level::Exact(level), offset: [0; 3], ..self }.fetch(None))
    }

    fn filter_grid(self, level: Value<'a>, linear: Value<'a>) -> Value<'a> {
        let size = self.level_size(level);
        let (first, weights) = footprint(self.position * size + self.offset(), linear);
        let axes = if linear.is(0) { 0 } else { self.texture.dimension.axes() };
        blend_corners(axes, 0, weights, &|corner| {
            let step = self.texture.b.lit([0, 1, 2].map(|axis| f32::from(corner >> axis & 1)));
            self.tap((first + step.resize(size.width)) / size, level)
        })
    }

    /// A texel beyond the face's edge is found on the next face.
    fn filter_cube(self, level: Value<'a>, linear: Value<'a>) -> Value<'a> {
        let CubeFace { point, major, .. } = CubeFace::of(self.position);
        let [across, down] = [major.swizzle(&[2, 0, 1]), major.swizzle(&[1, 2, 0])];
        let size = self.level_size(level).x();
        let (first, weights) = footprint((point.dot(across).join(point.dot(down)) * 0.5 + 0.5) * size, linear);
        blend_corners(if linear.is(0) { 0 } else { 2 }, 0, weights, &|corner| {
            let on_face = (first + [f32::from(corner & 1), f32::from(corner >> 1)]) * (2.0 / size) - 1.0;
            self.tap(point * major + across * on_face.x() + down * on_face.y(), level)
        })
    }
}

/// The centre of the first texel that a filter at `texel` reads, and the weights of the second ones.
fn footprint<'a>(texel: Value<'a>, linear: Value<'a>) -> (Value<'a>, Value<'a>) {
    let corner = linear.select(texel - 0.5, texel.floor());
    (corner.floor() + 0.5, corner.fract())
}

/// Blends the corners of a box of `axes` axes. `tap` gets one bit for each axis.
fn blend_corners<'a>(axes: u8, corner: u8, weights: Value<'a>, tap: &dyn Fn(u8) -> Value<'a>) -> Value<'a> {
    let Some(axis) = axes.checked_sub(1) else { return tap(corner) };
    let [near, far] = [0, 1 << axis].map(|step| blend_corners(axis, corner | step, weights, tap));
    near.mix(far, weights.lane(axis))
}
