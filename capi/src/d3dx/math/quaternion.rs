//! Quaternions.

use d3dx::glam::{Mat4, Quat, Vec3, Vec4};
use d3dx::math::*;

use super::{all, values};
use crate::com::{In, Out};

values! {
    fn D3DXQuaternionMultiply(first: In<Quat>, second: In<Quat>) -> Quat { second.optional()? * first.optional()? }
    fn D3DXQuaternionNormalize(quaternion: In<Vec4>) -> Vec4 { normalize(quaternion.optional()?) }
    fn D3DXQuaternionInverse(quaternion: In<Quat>) -> Quat { quaternion_inverse(quaternion.optional()?) }
    fn D3DXQuaternionLn(quaternion: In<Quat>) -> Quat { quaternion_ln(quaternion.optional()?) }
    fn D3DXQuaternionExp(quaternion: In<Quat>) -> Quat { quaternion_exp(quaternion.optional()?) }
    fn D3DXQuaternionRotationMatrix(matrix: In<Mat4>) -> Quat { quaternion_rotation_matrix(&matrix.optional()?) }
    fn D3DXQuaternionRotationAxis(axis: In<Vec3>, angle: f32) -> Quat {
        quaternion_rotation_axis(axis.optional()?, angle)
    }
    fn D3DXQuaternionRotationYawPitchRoll(yaw: f32, pitch: f32, roll: f32) -> Quat {
        quaternion_rotation_yaw_pitch_roll(yaw, pitch, roll)
    }
    fn D3DXQuaternionSlerp(from: In<Quat>, to: In<Quat>, t: f32) -> Quat {
        quaternion_slerp(from.optional()?, to.optional()?, t)
    }
    fn D3DXQuaternionBaryCentric(a: In<Quat>, b: In<Quat>, c: In<Quat>, f: f32, g: f32) -> Quat {
        quaternion_barycentric(all([a, b, c])?, f, g)
    }
    fn D3DXQuaternionSquad(from: In<Quat>, a: In<Quat>, b: In<Quat>, to: In<Quat>, t: f32) -> Quat {
        quaternion_squad(from.optional()?, all([a, b, to])?, t)
    }
}

#[unsafe(no_mangle)]
extern "system" fn D3DXQuaternionSquadSetup(
    a: Out<Quat>,
    b: Out<Quat>,
    c: Out<Quat>,
    before: In<Quat>,
    from: In<Quat>,
    to: In<Quat>,
    after: In<Quat>,
) {
    if let Some(keys) = all([before, from, to, after]) {
        [a, b, c].into_iter().zip(quaternion_squad_setup(keys)).for_each(|(out, value)| out.set_optional(value));
    }
}

#[unsafe(no_mangle)]
extern "system" fn D3DXQuaternionToAxisAngle(rotation: In<Quat>, axis: Out<Vec3>, angle: Out<f32>) {
    if let Some(parts) = rotation.optional().map(quaternion_to_axis_angle) {
        axis.set_optional(parts.0);
        angle.set_optional(parts.1);
    }
}
