//! Vectors, planes, colours and 16-bit floats.

use d3d_wgpu::d3d9::Viewport;
use d3dx::glam::{Mat4, Vec2, Vec3, Vec4};
use d3dx::math::*;

use super::{all, store, store_strided, strided, values};
use crate::com::{In, Out};

values! {
    fn D3DXVec2Normalize(vector: In<Vec2>) -> Vec2 { normalize(vector.optional()?) }
    fn D3DXVec2BaryCentric(a: In<Vec2>, b: In<Vec2>, c: In<Vec2>, f: f32, g: f32) -> Vec2 {
        barycentric(all([a, b, c])?, f, g)
    }
    fn D3DXVec2CatmullRom(a: In<Vec2>, b: In<Vec2>, c: In<Vec2>, d: In<Vec2>, s: f32) -> Vec2 {
        catmull_rom(all([a, b, c, d])?, s)
    }
    fn D3DXVec2Hermite(a: In<Vec2>, at_a: In<Vec2>, b: In<Vec2>, at_b: In<Vec2>, s: f32) -> Vec2 {
        hermite(a.optional()?, at_a.optional()?, b.optional()?, at_b.optional()?, s)
    }

    fn D3DXVec3Normalize(vector: In<Vec3>) -> Vec3 { normalize(vector.optional()?) }
    fn D3DXVec3BaryCentric(a: In<Vec3>, b: In<Vec3>, c: In<Vec3>, f: f32, g: f32) -> Vec3 {
        barycentric(all([a, b, c])?, f, g)
    }
    fn D3DXVec3CatmullRom(a: In<Vec3>, b: In<Vec3>, c: In<Vec3>, d: In<Vec3>, s: f32) -> Vec3 {
        catmull_rom(all([a, b, c, d])?, s)
    }
    fn D3DXVec3Hermite(a: In<Vec3>, at_a: In<Vec3>, b: In<Vec3>, at_b: In<Vec3>, s: f32) -> Vec3 {
        hermite(a.optional()?, at_a.optional()?, b.optional()?, at_b.optional()?, s)
    }

    fn D3DXVec4Normalize(vector: In<Vec4>) -> Vec4 { normalize(vector.optional()?) }
    fn D3DXVec4BaryCentric(a: In<Vec4>, b: In<Vec4>, c: In<Vec4>, f: f32, g: f32) -> Vec4 {
        barycentric(all([a, b, c])?, f, g)
    }
    fn D3DXVec4CatmullRom(a: In<Vec4>, b: In<Vec4>, c: In<Vec4>, d: In<Vec4>, s: f32) -> Vec4 {
        catmull_rom(all([a, b, c, d])?, s)
    }
    fn D3DXVec4Hermite(a: In<Vec4>, at_a: In<Vec4>, b: In<Vec4>, at_b: In<Vec4>, s: f32) -> Vec4 {
        hermite(a.optional()?, at_a.optional()?, b.optional()?, at_b.optional()?, s)
    }

    fn D3DXVec4Cross(a: In<Vec4>, b: In<Vec4>, c: In<Vec4>) -> Vec4 {
        vec4_cross(a.optional()?, b.optional()?, c.optional()?)
    }

    fn D3DXPlaneNormalize(plane: In<Vec4>) -> Vec4 { plane_normalize(plane.optional()?) }
    fn D3DXPlaneFromPoints(a: In<Vec3>, b: In<Vec3>, c: In<Vec3>) -> Vec4 { plane_from_points(all([a, b, c])?) }
    fn D3DXPlaneFromPointNormal(point: In<Vec3>, normal: In<Vec3>) -> Vec4 {
        plane_from_point_normal(point.optional()?, normal.optional()?)
    }
    fn D3DXPlaneIntersectLine(plane: In<Vec4>, from: In<Vec3>, to: In<Vec3>) -> Vec3 {
        plane_intersect_line(plane.optional()?, from.optional()?, to.optional()?)?
    }

    fn D3DXColorAdjustContrast(color: In<Vec4>, by: f32) -> Vec4 { color_adjust_contrast(color.optional()?, by) }
    fn D3DXColorAdjustSaturation(color: In<Vec4>, by: f32) -> Vec4 { color_adjust_saturation(color.optional()?, by) }
}

/// Declares the exports that transform one value and an array of them. `$convert` is made once a call, from the
/// arguments in parentheses.
macro_rules! transforms {
    ($($one:ident, $array:ident($($argument:ident: $type:ty),*): $from:ty => $to:ty = $convert:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "system" fn $one(out: Out<$to>, value: In<$from>, $($argument: $type),*) -> usize {
            store(out, || value.optional().map($convert?))
        }

        #[unsafe(no_mangle)]
        extern "system" fn $array(
            out: Out<$to>, out_stride: u32, values: In<$from>, stride: u32, $($argument: $type,)* count: u32,
        ) -> usize {
            $convert.map_or(0, |convert| store_strided(out, out_stride, strided(values, stride, count).map(convert)))
        }
    )*};
}

transforms! {
    D3DXVec2Transform, D3DXVec2TransformArray(matrix: In<Mat4>): Vec2 => Vec4 =
        by(matrix, |v: Vec2, m| m.x_axis * v.x + m.y_axis * v.y + m.w_axis);
    D3DXVec2TransformCoord, D3DXVec2TransformCoordArray(matrix: In<Mat4>): Vec2 => Vec2 =
        by(matrix, |v: Vec2, m| transform_coord(v.extend(0.0), m).truncate());
    D3DXVec2TransformNormal, D3DXVec2TransformNormalArray(matrix: In<Mat4>): Vec2 => Vec2 =
        by(matrix, |v: Vec2, m| transform_normal(v.extend(0.0), m).truncate());
    D3DXVec3Transform, D3DXVec3TransformArray(matrix: In<Mat4>): Vec3 => Vec4 =
        by(matrix, |v: Vec3, m| *m * v.extend(1.0));
    D3DXVec3TransformCoord, D3DXVec3TransformCoordArray(matrix: In<Mat4>): Vec3 => Vec3 = by(matrix, transform_coord);
    D3DXVec3TransformNormal, D3DXVec3TransformNormalArray(matrix: In<Mat4>): Vec3 => Vec3 =
        by(matrix, transform_normal);
    D3DXVec4Transform, D3DXVec4TransformArray(matrix: In<Mat4>): Vec4 => Vec4 = by(matrix, |v: Vec4, m| *m * v);
    D3DXPlaneTransform, D3DXPlaneTransformArray(matrix: In<Mat4>): Vec4 => Vec4 = by(matrix, |v: Vec4, m| *m * v);
    D3DXVec3Project, D3DXVec3ProjectArray(
        viewport: In<Viewport>, projection: In<Mat4>, view: In<Mat4>, world: In<Mat4>
    ): Vec3 => Vec3 = {
        let (viewport, matrix) = (viewport.optional(), product([projection, view, world]));
        Some(move |point| project(point, viewport.as_ref(), &matrix))
    };
    D3DXVec3Unproject, D3DXVec3UnprojectArray(
        viewport: In<Viewport>, projection: In<Mat4>, view: In<Mat4>, world: In<Mat4>
    ): Vec3 => Vec3 = {
        let (viewport, matrix) = (viewport.optional(), product([projection, view, world]));
        // D3DX inverts in place, and does not notice a failure.
        let matrix = matrix.try_inverse().unwrap_or(matrix);
        Some(move |pixel| unproject(pixel, viewport.as_ref(), &matrix))
    };
}

#[inline]
fn by<T, R>(matrix: In<Mat4>, transform: impl Fn(T, &Mat4) -> R) -> Option<impl Fn(T) -> R> {
    matrix.optional().map(|matrix| move |value| transform(value, &matrix))
}

/// Null stands for the identity.
fn product(matrices: [In<Mat4>; 3]) -> Mat4 {
    matrices.into_iter().rev().filter_map(In::optional).reduce(|first, then| then * first).unwrap_or(Mat4::IDENTITY)
}

#[unsafe(no_mangle)]
extern "system" fn D3DXFloat16To32Array(out: Out<f32>, values: In<u16>, count: u32) -> usize {
    store_strided(out, 4, strided(values, 2, count).map(float16_to_32))
}

#[unsafe(no_mangle)]
extern "system" fn D3DXFloat32To16Array(out: Out<u16>, values: In<f32>, count: u32) -> usize {
    store_strided(out, 2, strided(values, 4, count).map(float32_to_16))
}

#[unsafe(no_mangle)]
extern "system" fn D3DXFresnelTerm(cos_theta: f32, refraction_index: f32) -> f32 {
    fresnel_term(cos_theta, refraction_index)
}
