//! Bounds, and what a ray meets.

use glam::Vec3;

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// The share of the second corner.
    pub u: f32,
    /// The share of the third corner.
    pub v: f32,
    /// In lengths of the ray's direction.
    pub distance: f32,
}

/// Where a ray meets either side of a triangle.
#[doc(alias = "D3DXIntersectTri")]
pub fn intersect_tri([a, b, c]: [Vec3; 3], origin: Vec3, direction: Vec3) -> Option<Hit> {
    let (first, second) = (b - a, c - a);
    let across = direction.cross(second);
    let volume = first.dot(across);
    // Dividing only after the tests leaves no gap along an edge.
    let (offset, volume) = if volume > 0.0 { (origin - a, volume) } else { (a - origin, -volume) };
    let along = offset.cross(first);
    let (u, v, distance) = (offset.dot(across), direction.dot(along), second.dot(along));
    let meets = volume > 0.0 && u >= 0.0 && v >= 0.0 && u + v <= volume && distance >= 0.0;
    meets.then(|| Hit { u: u / volume, v: v / volume, distance: distance / volume })
}

/// Whether a ray meets a box.
#[doc(alias = "D3DXBoxBoundProbe")]
pub fn box_bound_probe(min: Vec3, max: Vec3, origin: Vec3, direction: Vec3) -> bool {
    let (mut enter, mut leave) = (0.0, f32::INFINITY);
    for axis in 0..3 {
        let [low, high] = [min, max].map(|corner| (corner[axis] - origin[axis]) / direction[axis]);
        let (near, far) = if direction[axis].is_sign_negative() { (high, low) } else { (low, high) };
        (enter, leave) = (near.max(enter), far.min(leave));
    }
    min != max && enter <= leave && enter.is_finite()
}

/// Whether a ray meets a sphere.
#[doc(alias = "D3DXSphereBoundProbe")]
pub fn sphere_bound_probe(center: Vec3, radius: f32, origin: Vec3, direction: Vec3) -> bool {
    let offset = origin - center;
    let along = offset.dot(direction);
    let outside = offset.length_squared() - radius * radius;
    radius > 0.0 && (outside <= 0.0 || along <= 0.0 && along * along >= direction.length_squared() * outside)
}

/// The least and the greatest corner around some points. Both are zero if there is none.
#[doc(alias = "D3DXComputeBoundingBox")]
pub fn compute_bounding_box(points: impl IntoIterator<Item = Vec3>) -> (Vec3, Vec3) {
    let corners = points.into_iter().map(|point| (point, point));
    corners.reduce(|(min, max), (point, _)| (min.min(point), max.max(point))).unwrap_or_default()
}

/// The mean of some points, and its distance from the farthest. With no points, this is the unit sphere.
#[doc(alias = "D3DXComputeBoundingSphere")]
pub fn compute_bounding_sphere(points: impl IntoIterator<Item = Vec3, IntoIter: Clone>) -> (Vec3, f32) {
    let points = points.into_iter();
    let (sum, count) = points.clone().fold((Vec3::ZERO, 0_usize), |(sum, count), point| (sum + point, count + 1));
    if count == 0 {
        return (Vec3::ZERO, 1.0);
    }
    let center = sum / count as f32;
    (center, points.map(|point| point.distance_squared(center)).fold(0.0, f32::max).sqrt())
}
