//! Views, projections, and the way between objects and pixels.

use d3d_wgpu::d3d9::Viewport;
use glam::{Mat4, Vec3, Vec4};

use super::{normalize, transform_coord};

/// Where a view space looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hand {
    /// Along +z, as in the functions that end in `LH`.
    Left,
    /// Along -z, as in those that end in `RH`.
    Right,
}

impl Hand {
    pub(crate) fn forward(self) -> f32 {
        if self == Self::Left { 1.0 } else { -1.0 }
    }
}

/// The view from `eye` towards `at`. An axis that the arguments leave open is zero.
#[doc(alias("D3DXMatrixLookAtLH", "D3DXMatrixLookAtRH"))]
pub fn matrix_look_at(hand: Hand, eye: Vec3, at: Vec3, up: Vec3) -> Mat4 {
    let z = normalize((at - eye) * hand.forward());
    let x = normalize(up.cross(z));
    let [x, y, z] = [x, z.cross(x), z].map(|axis| axis.extend(-axis.dot(eye)));
    Mat4::from_rows(x, y, z, Vec4::W)
}

/// A parallel projection of a box around the line of sight.
#[doc(alias("D3DXMatrixOrthoLH", "D3DXMatrixOrthoRH"))]
pub fn matrix_ortho(hand: Hand, width: f32, height: f32, near: f32, far: f32) -> Mat4 {
    let depth = (far - near).recip();
    let mut matrix = Mat4::from_diagonal(Vec4::new(2.0 / width, 2.0 / height, hand.forward() * depth, 1.0));
    matrix.w_axis.z = -near * depth;
    matrix
}

/// A parallel projection of any box.
#[doc(alias("D3DXMatrixOrthoOffCenterLH", "D3DXMatrixOrthoOffCenterRH"))]
pub fn matrix_ortho_off_center(hand: Hand, left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Mat4 {
    let mut matrix = matrix_ortho(hand, right - left, top - bottom, near, far);
    matrix.w_axis.x = -(left + right) / (right - left);
    matrix.w_axis.y = -(bottom + top) / (top - bottom);
    matrix
}

fn perspective(hand: Hand, x_scale: f32, y_scale: f32, near: f32, far: f32) -> Mat4 {
    let depth = far / (far - near);
    Mat4::from_cols(
        Vec4::new(x_scale, 0.0, 0.0, 0.0),
        Vec4::new(0.0, y_scale, 0.0, 0.0),
        Vec4::new(0.0, 0.0, hand.forward() * depth, hand.forward()),
        Vec4::new(0.0, 0.0, -near * depth, 0.0),
    )
}

/// A perspective, by the size of its near plane.
#[doc(alias("D3DXMatrixPerspectiveLH", "D3DXMatrixPerspectiveRH"))]
pub fn matrix_perspective(hand: Hand, width: f32, height: f32, near: f32, far: f32) -> Mat4 {
    perspective(hand, 2.0 * near / width, 2.0 * near / height, near, far)
}

/// A perspective, by its vertical angle and its width over its height.
#[doc(alias("D3DXMatrixPerspectiveFovLH", "D3DXMatrixPerspectiveFovRH"))]
pub fn matrix_perspective_fov(hand: Hand, fov_y: f32, aspect: f32, near: f32, far: f32) -> Mat4 {
    let (sin, cos) = (0.5 * fov_y).sin_cos();
    perspective(hand, cos / sin / aspect, cos / sin, near, far)
}

/// A perspective, by the edges of its near plane.
#[doc(alias("D3DXMatrixPerspectiveOffCenterLH", "D3DXMatrixPerspectiveOffCenterRH"))]
pub fn matrix_perspective_off_center(
    hand: Hand,
    left: f32,
    right: f32,
    bottom: f32,
    top: f32,
    near: f32,
    far: f32,
) -> Mat4 {
    let mut matrix = matrix_perspective(hand, right - left, top - bottom, near, far);
    matrix.z_axis.x = -hand.forward() * (left + right) / (right - left);
    matrix.z_axis.y = -hand.forward() * (bottom + top) / (top - bottom);
    matrix
}

/// The pixel and depth of a point. `to_clip` is projection × view × world.
#[doc(alias = "D3DXVec3Project")]
pub fn project(point: Vec3, viewport: Option<&Viewport>, to_clip: &Mat4) -> Vec3 {
    let clip = transform_coord(point, to_clip);
    viewport.map(mapping).map_or(clip, |(centre, scale)| centre + clip * scale)
}

/// The point at a pixel and depth. `from_clip` is the inverse of projection × view × world.
#[doc(alias = "D3DXVec3Unproject")]
pub fn unproject(pixel: Vec3, viewport: Option<&Viewport>, from_clip: &Mat4) -> Vec3 {
    transform_coord(viewport.map(mapping).map_or(pixel, |(centre, scale)| (pixel - centre) / scale), from_clip)
}

/// Where a viewport puts the origin of clip space, and how it scales the axes.
fn mapping(viewport: &Viewport) -> (Vec3, Vec3) {
    let (across, down) = (0.5 * viewport.width as f32, 0.5 * viewport.height as f32);
    let centre = Vec3::new(viewport.x as f32 + across, viewport.y as f32 + down, viewport.min_z);
    (centre, Vec3::new(across, -down, viewport.max_z - viewport.min_z))
}
