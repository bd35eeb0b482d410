//! The results of Microsoft's `d3dx9_43.dll`, where an obvious formula gives another.

use glam::{Mat4, Quat, Vec2, Vec3, Vec4, quat, vec3, vec4};

use super::*;

#[track_caller]
fn assert_near(got: impl Into<Vec4>, expected: [f32; 4]) {
    let got = got.into();
    assert!(got.abs_diff_eq(expected.into(), 1e-4), "{got} is not {expected:?}");
}

fn axes(x: [f32; 3], y: [f32; 3], z: [f32; 3]) -> Mat4 {
    Mat4::from_mat3(glam::Mat3::from_cols_array_2d(&[x, y, z]))
}

#[test]
fn what_is_shorter_than_epsilon_has_no_direction() {
    let (least, less) = (f32::EPSILON, f32::EPSILON.next_down());
    assert_eq!([least, less].map(|x| normalize(Vec2::X * x)), [Vec2::X, Vec2::ZERO]);
    assert_eq!(plane_normalize(vec4(less, 0.0, 0.0, 2.0)), Vec4::ZERO);
    assert_near(quaternion_inverse(quat(less, 0.0, 0.0, 0.0)), [0.0; 4]);
    assert!(plane_from_points([Vec3::ZERO, Vec3::X, Vec3::NEG_X]).is_nan());
    assert!(transform_coord(Vec3::X, &Mat4::from_diagonal(vec4(1.0, 1.0, 1.0, 0.0))).x.is_nan());
    assert_eq!(plane_intersect_line(vec4(0.0, 1.0, 0.0, 1.0), Vec3::ZERO, Vec3::X), None);
}

#[test]
fn quaternions_are_not_normalised() {
    let slerp = |x| quaternion_slerp(quat(1.0, 0.0, 0.0, 0.0), quat(x, 5.0, 0.0, 0.0), 0.25);
    assert_near(slerp(0.9), [0.993_649_7, 1.290_669, 0.0, 0.0]);
    assert_near(slerp(-2.0), [1.25, -1.25, 0.0, 0.0]);
    assert_near(quaternion_ln(quat(1.0, 2.0, 3.0, 0.5)), [1.2092, 2.418_399, 3.627_599, 0.0]);
    assert_near(quaternion_ln(quat(1.0, 2.0, 3.0, -1.0)), [1.0, 2.0, 3.0, 0.0]);
    assert_near(quaternion_exp(quat(1.0, 2.0, 3.0, 4.0)), [-0.150_921_4, -0.301_842_7, -0.452_764_1, -0.825_299]);
    assert_eq!(quaternion_to_axis_angle(quat(1.0, 2.0, 3.0, -1.0)), (vec3(1.0, 2.0, 3.0), std::f32::consts::TAU));
}

#[test]
fn decomposing_mirrors_the_longest_axis_and_makes_up_flat_ones() {
    for (matrix, scale, rotation) in [
        (matrix_scaling(vec3(-1.0, 2.0, 3.0)), vec3(1.0, 2.0, -3.0), [0.0, 1.0, 0.0, 0.0]),
        (matrix_scaling(vec3(1.0, 1.0, -1.0)), vec3(-1.0, 1.0, 1.0), [0.0, 1.0, 0.0, 0.0]),
        (matrix_scaling(Vec3::ZERO), Vec3::ZERO, [1.0, 0.0, 0.0, 0.0]),
        (axes([0.0; 3], [1.0, 2.0, 2.0], [0.0; 3]), vec3(0.0, -3.0, 0.0), [-0.5981, -0.1562, 0.6896, 0.3772]),
    ] {
        let parts = matrix_decompose(&matrix);
        assert_eq!(parts.0, scale);
        assert_near(parts.1.unwrap(), rotation);
    }
    let sheared = |y| matrix_decompose(&axes([1.0, y, 0.0], Vec3::Y.into(), Vec3::Z.into())).1;
    assert_near(sheared(0.1).unwrap(), [0.0, 0.0, 0.02489, 0.9994]);
    assert_eq!(sheared(0.2), None::<Quat>);
}

#[test]
fn halves_have_numbers_in_place_of_infinity() {
    assert_eq!([0x7BFF, 0x7C00, 0xFFFF].map(float16_to_32), [65504.0, 65536.0, -131008.0]);
    let values = [65520.0, 81920.0, 1e9, f32::NEG_INFINITY, f32::from_bits(0x7FC0_0000), f32::from_bits(0x3880_3000)];
    assert_eq!(values.map(float32_to_16), [0x7C00, 0x7D00, 0x7FFF, 0xFFFF, 0x7FFF, 0x0402]);
    assert!((0..=u16::MAX).all(|bits| float32_to_16(float16_to_32(bits)) == bits));
}

#[test]
fn reflectance_is_a_number_beyond_the_critical_angle() {
    assert!((fresnel_term(0.792_305, 0.239_06) - 0.014_670_7).abs() < 1e-5);
    assert_eq!(fresnel_term(0.0, -1.0), 1.0);
}

#[test]
fn rays_meet_what_they_graze_and_not_what_is_behind_them() {
    assert!(sphere_bound_probe(vec3(-1.0, 0.5, 1.0), 0.5, vec3(-1.0, 0.0, -1.0), Vec3::Z));
    assert!(!sphere_bound_probe(Vec3::ZERO, 1.0, Vec3::Z * 2.0, Vec3::Z));
    assert!(!sphere_bound_probe(Vec3::ZERO, -1.0, Vec3::ZERO, Vec3::Z));
    let meets_box = |origin, direction| box_bound_probe(Vec3::ZERO, Vec3::ONE, origin, direction);
    assert!(meets_box(vec3(0.0, 1.0, -1.0), Vec3::Z));
    assert!(!meets_box(vec3(0.5, 0.5, 2.0), Vec3::Z) && !meets_box(Vec3::NEG_ONE, Vec3::ZERO));
    let hit = |z| intersect_tri([Vec3::ZERO, Vec3::X, Vec3::Y], vec3(0.25, 0.75, z), Vec3::Z * 2.0);
    assert_eq!([hit(-1.0), hit(1.0)], [Some(Hit { u: 0.25, v: 0.75, distance: 0.5 }), None]);
    assert_eq!(compute_bounding_sphere([Vec3::ZERO, Vec3::ZERO, Vec3::X * 3.0]), (Vec3::X, 2.0));
}
