//! Vectors of any size.

use std::ops::{Add, Mul, Sub};

use glam::{Mat4, Vec2, Vec3, Vec4};

/// The squared length below which a vector has no direction.
pub(super) const TINY: f32 = f32::EPSILON * f32::EPSILON;

/// [`Vec2`], [`Vec3`] or [`Vec4`].
pub trait Vector: Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f32, Output = Self> {
    /// The dot product with itself.
    fn length_squared(self) -> f32;
}

macro_rules! vectors {
    ($($type:ty),*) => {$(
        impl Vector for $type {
            #[inline]
            fn length_squared(self) -> f32 {
                self.dot(self)
            }
        }
    )*};
}
vectors!(Vec2, Vec3, Vec4);

/// The vector at length 1, or zero if it is shorter than [`f32::EPSILON`].
#[doc(alias("D3DXVec2Normalize", "D3DXVec3Normalize", "D3DXVec4Normalize", "D3DXQuaternionNormalize"))]
#[inline]
pub fn normalize<V: Vector>(vector: V) -> V {
    let squared = vector.length_squared();
    if squared >= TINY { vector * squared.sqrt().recip() } else { V::default() }
}

/// The point of a triangle that has `f` of the second corner and `g` of the third.
#[doc(alias("D3DXVec2BaryCentric", "D3DXVec3BaryCentric", "D3DXVec4BaryCentric"))]
pub fn barycentric<V: Vector>([a, b, c]: [V; 3], f: f32, g: f32) -> V {
    a + (b - a) * f + (c - a) * g
}

/// The spline through four points, from the second at `s` = 0 to the third at 1.
#[doc(alias("D3DXVec2CatmullRom", "D3DXVec3CatmullRom", "D3DXVec4CatmullRom"))]
pub fn catmull_rom<V: Vector>([before, from, to, after]: [V; 4], s: f32) -> V {
    hermite(from, (to - before) * 0.5, to, (after - from) * 0.5, s)
}

/// The cubic from one point at `s` = 0 to another at 1, with these tangents there.
#[doc(alias("D3DXVec2Hermite", "D3DXVec3Hermite", "D3DXVec4Hermite"))]
pub fn hermite<V: Vector>(from: V, from_tangent: V, to: V, to_tangent: V, s: f32) -> V {
    let (square, rest) = (s * s, 1.0 - s);
    let blend = square * (3.0 - 2.0 * s);
    from * (1.0 - blend) + to * blend + from_tangent * (s * rest * rest) - to_tangent * (square * rest)
}

/// The vector at right angles to three others.
#[doc(alias = "D3DXVec4Cross")]
pub fn vec4_cross(a: Vec4, b: Vec4, c: Vec4) -> Vec4 {
    let minor = |axes: [usize; 3]| {
        let [a, b, c] = [a, b, c].map(|vector| Vec3::from_array(axes.map(|axis| vector[axis])));
        a.dot(b.cross(c))
    };
    Vec4::new(minor([1, 2, 3]), -minor([0, 2, 3]), minor([0, 1, 3]), -minor([0, 1, 2]))
}

/// Transforms a point and divides by w. Where w is 0, every coordinate is NaN.
#[doc(alias("D3DXVec2TransformCoord", "D3DXVec3TransformCoord"))]
#[inline]
pub fn transform_coord(point: Vec3, matrix: &Mat4) -> Vec3 {
    let moved = *matrix * point.extend(1.0);
    if moved.w == 0.0 { Vec3::NAN } else { (moved / moved.w).truncate() }
}

/// Transforms a direction: the translation and w are left out.
#[doc(alias("D3DXVec2TransformNormal", "D3DXVec3TransformNormal"))]
#[inline]
pub fn transform_normal(normal: Vec3, matrix: &Mat4) -> Vec3 {
    (matrix.x_axis * normal.x + matrix.y_axis * normal.y + matrix.z_axis * normal.z).truncate()
}
