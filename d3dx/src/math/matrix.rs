//! Matrices that place objects.

use glam::{Mat3, Mat4, Quat, Vec3, Vec4};

use super::{normalize, plane_normalize, quaternion_rotation_matrix};

/// A scaling, which may flatten.
#[doc(alias = "D3DXMatrixScaling")]
#[inline]
pub fn matrix_scaling(scale: Vec3) -> Mat4 {
    Mat4::from_diagonal(scale.extend(1.0))
}

/// A rotation about an axis of any length.
#[doc(alias = "D3DXMatrixRotationAxis")]
pub fn matrix_rotation_axis(axis: Vec3, angle: f32) -> Mat4 {
    let (axis, (sin, cos)) = (normalize(axis), angle.sin_cos());
    let [x, y, z] = Vec3::AXES.map(|unit| unit * cos + axis.cross(unit) * sin + axis * (axis.dot(unit) * (1.0 - cos)));
    Mat4::from_mat3(Mat3::from_cols(x, y, z))
}

/// The rotation of a quaternion, which is not normalised first.
#[doc(alias = "D3DXMatrixRotationQuaternion")]
pub fn matrix_rotation_quaternion(rotation: Quat) -> Mat4 {
    let axis = rotation.xyz();
    let [x, y, z] = Vec3::AXES.map(|unit| {
        let across = 2.0 * axis.cross(unit);
        unit + (across * rotation.w + axis.cross(across))
    });
    Mat4::from_mat3(Mat3::from_cols(x, y, z))
}

/// A roll about z, then a pitch about x, then a yaw about y.
#[doc(alias = "D3DXMatrixRotationYawPitchRoll")]
pub fn matrix_rotation_yaw_pitch_roll(yaw: f32, pitch: f32, roll: f32) -> Mat4 {
    Mat4::from_rotation_y(yaw) * Mat4::from_rotation_x(pitch) * Mat4::from_rotation_z(roll)
}

/// The mirror image in a plane.
#[doc(alias = "D3DXMatrixReflect")]
pub fn matrix_reflect(plane: Vec4) -> Mat4 {
    let plane = plane / plane.truncate().length();
    Mat4::IDENTITY - outer(plane.with_w(0.0) * 2.0, plane)
}

/// Flattens objects into a plane, along the rays of a light. Its w is 0 for a direction and 1 for a point.
#[doc(alias = "D3DXMatrixShadow")]
pub fn matrix_shadow(light: Vec4, plane: Vec4) -> Mat4 {
    let plane = plane_normalize(plane);
    Mat4::from_diagonal(Vec4::splat(plane.dot(light))) - outer(light, plane)
}

fn outer(column: Vec4, row: Vec4) -> Mat4 {
    Mat4::from_cols(column * row.x, column * row.y, column * row.z, column * row.w)
}

/// A scaling about a centre and along turned axes, then a rotation about another centre, then a translation.
#[doc(alias("D3DXMatrixTransformation", "D3DXMatrixTransformation2D"))]
#[doc(alias("D3DXMatrixAffineTransformation", "D3DXMatrixAffineTransformation2D"))]
pub fn matrix_transformation(
    scaling_center: Vec3,
    scaling_rotation: Quat,
    scaling: Vec3,
    rotation_center: Vec3,
    rotation: Quat,
    translation: Vec3,
) -> Mat4 {
    let about = |centre: Vec3, matrix| Mat4::from_translation(centre) * matrix * Mat4::from_translation(-centre);
    let axes = matrix_rotation_quaternion(scaling_rotation);
    let scaled = about(scaling_center, axes * matrix_scaling(scaling) * axes.transpose());
    Mat4::from_translation(translation) * about(rotation_center, matrix_rotation_quaternion(rotation)) * scaled
}

/// The scale, rotation and translation of a matrix. A mirroring makes the largest scale negative. A matrix that shears
/// has no rotation.
#[doc(alias = "D3DXMatrixDecompose")]
pub fn matrix_decompose(matrix: &Mat4) -> (Vec3, Option<Quat>, Vec3) {
    const SHORTEST: f32 = 1e-4;
    let mut axes = [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(Vec4::truncate);
    let mut scale = Vec3::from_array(axes.map(Vec3::length));

    // An axis that has been flattened is made up from the longer ones.
    let [longest, middle, shortest] = descending(scale);
    axes[longest] = if scale[longest] < SHORTEST { Vec3::AXES[longest] } else { normalize(axes[longest]) };
    if scale[middle] < SHORTEST {
        axes[middle] = axes[longest].cross(Vec3::AXES[descending(axes[longest].abs())[2]]);
    }
    axes[middle] = normalize(axes[middle]);
    if scale[shortest] < SHORTEST {
        axes[shortest] = axes[longest].cross(axes[middle]);
    }
    axes[shortest] = normalize(axes[shortest]);

    let volume = axes[0].dot(axes[1].cross(axes[2]));
    if volume < 0.0 {
        scale[longest] = -scale[longest];
        axes[longest] = -axes[longest];
    }
    let rotation = Mat4::from_mat3(Mat3::from_cols(axes[0], axes[1], axes[2]));
    let shears = (volume.abs() - 1.0).abs() > 0.01;
    (scale, (!shears).then(|| quaternion_rotation_matrix(&rotation)), matrix.w_axis.truncate())
}

/// The axes by falling value. Equal ones keep their order.
fn descending(values: Vec3) -> [usize; 3] {
    let mut axes = [0, 1, 2];
    axes.sort_by(|a, b| values[*b].total_cmp(&values[*a]));
    axes
}
