//! Quaternions.

use glam::{EulerRot, Mat4, Quat, Vec3, Vec4};

use super::normalize;
use super::vector::TINY;

/// A rotation about an axis of any length.
#[doc(alias = "D3DXQuaternionRotationAxis")]
pub fn quaternion_rotation_axis(axis: Vec3, angle: f32) -> Quat {
    let (sin, cos) = (0.5 * angle).sin_cos();
    Quat::from_vec4((normalize(axis) * sin).extend(cos))
}

/// A roll about z, then a pitch about x, then a yaw about y.
#[doc(alias = "D3DXQuaternionRotationYawPitchRoll")]
pub fn quaternion_rotation_yaw_pitch_roll(yaw: f32, pitch: f32, roll: f32) -> Quat {
    Quat::from_euler(EulerRot::YXZ, yaw, pitch, roll)
}

/// The rotation of a matrix. Of its two quaternions this is D3DX's, which is not always glam's.
#[doc(alias = "D3DXQuaternionRotationMatrix")]
pub fn quaternion_rotation_matrix(matrix: &Mat4) -> Quat {
    let m = matrix.to_cols_array_2d();
    let trace = m[0][0] + m[1][1] + m[2][2];
    if trace > 0.0 {
        let root = (trace + 1.0).sqrt();
        let axis = Vec3::new(m[1][2] - m[2][1], m[2][0] - m[0][2], m[0][1] - m[1][0]);
        return Quat::from_vec4((axis * (0.5 / root)).extend(0.5 * root));
    }
    // The largest element of the diagonal gives the best divisor.
    let i = [1, 2].into_iter().fold(0, |best, axis| if m[axis][axis] > m[best][best] { axis } else { best });
    let (j, k) = ((i + 1) % 3, (i + 2) % 3);
    let root = (m[i][i] - m[j][j] - m[k][k] + 1.0).sqrt();
    let mut parts = Vec4::W * (m[j][k] - m[k][j]);
    (parts[j], parts[k]) = (m[i][j] + m[j][i], m[i][k] + m[k][i]);
    parts *= 0.5 / root;
    parts[i] = 0.5 * root;
    Quat::from_vec4(parts)
}

/// The axis, which is not normalised, and an angle from 0 to 2π.
#[doc(alias = "D3DXQuaternionToAxisAngle")]
pub fn quaternion_to_axis_angle(rotation: Quat) -> (Vec3, f32) {
    (rotation.xyz(), 2.0 * rotation.w.acos())
}

/// The inverse of a quaternion of any length, or zero if there is none.
#[doc(alias = "D3DXQuaternionInverse")]
pub fn quaternion_inverse(quaternion: Quat) -> Quat {
    let squared = quaternion.length_squared();
    if squared >= TINY { quaternion.conjugate() / squared } else { Quat::from_vec4(Vec4::ZERO) }
}

/// The logarithm of a quaternion of length 1. Its w is 0.
#[doc(alias = "D3DXQuaternionLn")]
pub fn quaternion_ln(rotation: Quat) -> Quat {
    let angle = if rotation.w < 1.0 { rotation.w.acos() } else { 0.0 };
    let scale = if angle.sin().abs() <= f32::EPSILON { 1.0 } else { angle / angle.sin() };
    Quat::from_vec4((rotation.xyz() * scale).extend(0.0))
}

/// The exponential of a quaternion, whose w is taken for 0.
#[doc(alias = "D3DXQuaternionExp")]
pub fn quaternion_exp(logarithm: Quat) -> Quat {
    let angle = logarithm.xyz().length();
    let (sin, cos) = angle.sin_cos();
    let scale = if sin.abs() <= f32::EPSILON { 1.0 } else { sin / angle };
    Quat::from_vec4((logarithm.xyz() * scale).extend(cos))
}

/// Turns evenly along the shorter arc. The result is not normalised.
#[doc(alias = "D3DXQuaternionSlerp")]
pub fn quaternion_slerp(from: Quat, to: Quat, t: f32) -> Quat {
    let dot = from.dot(to);
    let (to, cos) = if dot < 0.0 { (-to, -dot) } else { (to, dot) };
    if 1.0 - cos <= f32::EPSILON {
        return from * (1.0 - t) + to * t;
    }
    let angle = cos.acos();
    (from * ((1.0 - t) * angle).sin() + to * (t * angle).sin()) / angle.sin()
}

/// The rotation that has `f` of the second and `g` of the third.
#[doc(alias = "D3DXQuaternionBaryCentric")]
pub fn quaternion_barycentric([a, b, c]: [Quat; 3], f: f32, g: f32) -> Quat {
    let sum = f + g;
    if sum.abs() <= f32::EPSILON {
        return a;
    }
    quaternion_slerp(quaternion_slerp(a, b, sum), quaternion_slerp(a, c, sum), g / sum)
}

/// A smooth curve from one rotation, by the three that [`quaternion_squad_setup`] gives.
#[doc(alias = "D3DXQuaternionSquad")]
pub fn quaternion_squad(from: Quat, [a, b, to]: [Quat; 3], t: f32) -> Quat {
    quaternion_slerp(quaternion_slerp(from, to, t), quaternion_slerp(a, b, t), 2.0 * t * (1.0 - t))
}

/// The two control points and the end of the curve between the middle two of four keys.
#[doc(alias = "D3DXQuaternionSquadSetup")]
pub fn quaternion_squad_setup([before, from, to, after]: [Quat; 4]) -> [Quat; 3] {
    let nearest = |key: Quat, neighbour: Quat| {
        if (neighbour + key).length_squared() < (neighbour - key).length_squared() { -key } else { key }
    };
    let control = |key: Quat, neighbours: [Quat; 2]| {
        let [a, b] = neighbours.map(|neighbour| quaternion_ln(neighbour * quaternion_inverse(key)));
        quaternion_exp((a + b) * -0.25) * key
    };
    let to = nearest(to, from);
    [control(from, [nearest(before, from), to]), control(to, [from, nearest(after, to)]), to]
}
