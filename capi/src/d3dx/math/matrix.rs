//! Matrices.

use d3dx::glam::{Mat4, Quat, Vec2, Vec3, Vec4};
use d3dx::math::*;

use super::{or_zero, values};
use crate::com::{In, Out};
use crate::d3d9::invalid;
use crate::d3dx::exports;

values! {
    fn D3DXMatrixMultiply(first: In<Mat4>, second: In<Mat4>) -> Mat4 { second.optional()? * first.optional()? }
    fn D3DXMatrixMultiplyTranspose(first: In<Mat4>, second: In<Mat4>) -> Mat4 {
        (second.optional()? * first.optional()?).transpose()
    }
    fn D3DXMatrixTranspose(matrix: In<Mat4>) -> Mat4 { matrix.optional()?.transpose() }
    fn D3DXMatrixInverse(determinant: Out<f32>, matrix: In<Mat4>) -> Mat4 {
        let matrix = matrix.optional()?;
        let inverse = matrix.try_inverse()?;
        if !determinant.is_null() {
            determinant.set_optional(matrix.determinant());
        }
        inverse
    }

    fn D3DXMatrixScaling(x: f32, y: f32, z: f32) -> Mat4 { matrix_scaling(Vec3::new(x, y, z)) }
    fn D3DXMatrixTranslation(x: f32, y: f32, z: f32) -> Mat4 { Mat4::from_translation(Vec3::new(x, y, z)) }
    fn D3DXMatrixRotationX(angle: f32) -> Mat4 { Mat4::from_rotation_x(angle) }
    fn D3DXMatrixRotationY(angle: f32) -> Mat4 { Mat4::from_rotation_y(angle) }
    fn D3DXMatrixRotationZ(angle: f32) -> Mat4 { Mat4::from_rotation_z(angle) }
    fn D3DXMatrixRotationAxis(axis: In<Vec3>, angle: f32) -> Mat4 { matrix_rotation_axis(axis.optional()?, angle) }
    fn D3DXMatrixRotationQuaternion(rotation: In<Quat>) -> Mat4 { matrix_rotation_quaternion(rotation.optional()?) }
    fn D3DXMatrixRotationYawPitchRoll(yaw: f32, pitch: f32, roll: f32) -> Mat4 {
        matrix_rotation_yaw_pitch_roll(yaw, pitch, roll)
    }
    fn D3DXMatrixReflect(plane: In<Vec4>) -> Mat4 { matrix_reflect(plane.optional()?) }
    fn D3DXMatrixShadow(light: In<Vec4>, plane: In<Vec4>) -> Mat4 {
        matrix_shadow(light.optional()?, plane.optional()?)
    }

    fn D3DXMatrixTransformation(
        scaling_center: In<Vec3>, scaling_rotation: In<Quat>, scaling: In<Vec3>, center: In<Vec3>, rotation: In<Quat>,
        translation: In<Vec3>,
    ) -> Mat4 {
        let [scaling_center, center, translation] = [scaling_center, center, translation].map(or_zero);
        let rotation = rotation.optional().unwrap_or(Quat::IDENTITY);
        let axes = scaling_rotation.optional().filter(|_| !scaling.is_null()).unwrap_or(Quat::IDENTITY);
        let scaling = scaling.optional().unwrap_or(Vec3::ONE);
        matrix_transformation(scaling_center, axes, scaling, center, rotation, translation)
    }
    fn D3DXMatrixTransformation2D(
        scaling_center: In<Vec2>, scaling_rotation: f32, scaling: In<Vec2>, center: In<Vec2>, rotation: f32,
        translation: In<Vec2>,
    ) -> Mat4 {
        let [scaling_center, center, translation] = [scaling_center, center, translation].map(in_plane);
        let [axes, rotation] = [scaling_rotation, rotation].map(Quat::from_rotation_z);
        let scaling = scaling.optional().unwrap_or(Vec2::ONE).extend(1.0);
        matrix_transformation(scaling_center, axes, scaling, center, rotation, translation)
    }
    fn D3DXMatrixAffineTransformation(scale: f32, center: In<Vec3>, rotation: In<Quat>, to: In<Vec3>) -> Mat4 {
        let rotation = rotation.optional().unwrap_or(Quat::IDENTITY);
        matrix_transformation(Vec3::ZERO, Quat::IDENTITY, Vec3::splat(scale), or_zero(center), rotation, or_zero(to))
    }
    fn D3DXMatrixAffineTransformation2D(scale: f32, center: In<Vec2>, rotation: f32, to: In<Vec2>) -> Mat4 {
        let (scaling, rotation) = (Vec3::new(scale, scale, 1.0), Quat::from_rotation_z(rotation));
        matrix_transformation(Vec3::ZERO, Quat::IDENTITY, scaling, in_plane(center), rotation, in_plane(to))
    }

    fn D3DXMatrixLookAtLH(eye: In<Vec3>, at: In<Vec3>, up: In<Vec3>) -> Mat4 {
        matrix_look_at(Hand::Left, eye.optional()?, at.optional()?, up.optional()?)
    }
    fn D3DXMatrixOrthoLH(width: f32, height: f32, near: f32, far: f32) -> Mat4 {
        matrix_ortho(Hand::Left, width, height, near, far)
    }
    fn D3DXMatrixOrthoOffCenterLH(left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Mat4 {
        matrix_ortho_off_center(Hand::Left, left, right, bottom, top, near, far)
    }
    fn D3DXMatrixPerspectiveLH(width: f32, height: f32, near: f32, far: f32) -> Mat4 {
        matrix_perspective(Hand::Left, width, height, near, far)
    }
    fn D3DXMatrixPerspectiveFovLH(fov_y: f32, aspect: f32, near: f32, far: f32) -> Mat4 {
        matrix_perspective_fov(Hand::Left, fov_y, aspect, near, far)
    }
    fn D3DXMatrixPerspectiveOffCenterLH(left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Mat4 {
        matrix_perspective_off_center(Hand::Left, left, right, bottom, top, near, far)
    }

    fn D3DXMatrixLookAtRH(eye: In<Vec3>, at: In<Vec3>, up: In<Vec3>) -> Mat4 {
        matrix_look_at(Hand::Right, eye.optional()?, at.optional()?, up.optional()?)
    }
    fn D3DXMatrixOrthoRH(width: f32, height: f32, near: f32, far: f32) -> Mat4 {
        matrix_ortho(Hand::Right, width, height, near, far)
    }
    fn D3DXMatrixOrthoOffCenterRH(left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Mat4 {
        matrix_ortho_off_center(Hand::Right, left, right, bottom, top, near, far)
    }
    fn D3DXMatrixPerspectiveRH(width: f32, height: f32, near: f32, far: f32) -> Mat4 {
        matrix_perspective(Hand::Right, width, height, near, far)
    }
    fn D3DXMatrixPerspectiveFovRH(fov_y: f32, aspect: f32, near: f32, far: f32) -> Mat4 {
        matrix_perspective_fov(Hand::Right, fov_y, aspect, near, far)
    }
    fn D3DXMatrixPerspectiveOffCenterRH(left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Mat4 {
        matrix_perspective_off_center(Hand::Right, left, right, bottom, top, near, far)
    }
}

fn in_plane(point: In<Vec2>) -> Vec3 {
    or_zero(point).extend(0.0)
}

#[unsafe(no_mangle)]
extern "system" fn D3DXMatrixDeterminant(matrix: In<Mat4>) -> f32 {
    matrix.optional().map_or(0.0, |matrix| matrix.determinant())
}

exports! {
    fn D3DXMatrixDecompose(scale: Out<Vec3>, rotation: Out<Quat>, translation: Out<Vec3>, matrix: In<Mat4>) {
        let parts = matrix_decompose(&matrix.get()?);
        scale.set(parts.0).and(translation.set(parts.2))?;
        rotation.set(parts.1.ok_or_else(|| invalid("the matrix shears"))?)
    }
}
