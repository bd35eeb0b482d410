//! Planes: the points where `plane.dot(point.extend(1.0))` is 0.

use glam::{Vec3, Vec4};

use super::vector::TINY;

/// The plane through a point. The normal keeps its length.
#[doc(alias = "D3DXPlaneFromPointNormal")]
pub fn plane_from_point_normal(point: Vec3, normal: Vec3) -> Vec4 {
    normal.extend(-point.dot(normal))
}

/// The plane through three points, with a normal of length 1. Points on a line give NaN.
#[doc(alias = "D3DXPlaneFromPoints")]
pub fn plane_from_points([a, b, c]: [Vec3; 3]) -> Vec4 {
    let normal = (b - a).cross(c - a);
    plane_from_point_normal(a, normal / normal.length())
}

/// The same plane with a normal of length 1, or zero if it has no normal.
#[doc(alias = "D3DXPlaneNormalize")]
pub fn plane_normalize(plane: Vec4) -> Vec4 {
    let squared = plane.truncate().length_squared();
    if squared >= TINY { plane / squared.sqrt() } else { Vec4::ZERO }
}

/// Where the endless line through two points meets a plane, unless they are parallel.
#[doc(alias = "D3DXPlaneIntersectLine")]
pub fn plane_intersect_line(plane: Vec4, from: Vec3, to: Vec3) -> Option<Vec3> {
    let [first, second] = [from, to].map(|point| plane.truncate().dot(point));
    (first != second).then(|| from + (to - from) * ((first + plane.w) / (first - second)))
}
