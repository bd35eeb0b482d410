//! Martin Newell's teapot of 1975, from the measurements of its Bézier curves.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::DeviceHandle;
use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::shapes::Shape;
use super::{Mesh, Neighbours};

/// The steps along each side of a patch.
const STEPS: usize = 6;

/// A part turned around the y axis: the radius and the height of each control point.
#[rustfmt::skip]
const BODY: &[[f32; 2]] = &[
    [1.4, 2.4], [1.3375, 2.53125], [1.4375, 2.53125], [1.5, 2.4], [1.75, 1.875], [2.0, 1.35], [2.0, 0.9],
    [2.0, 0.45], [1.5, 0.225], [1.5, 0.15], [1.5, 0.075], [1.425, 0.0], [0.0, 0.0],
];
const LID: &[[f32; 2]] = &[[0.0, 3.15], [0.8, 3.15], [0.0, 2.85], [0.2, 2.7], [0.4, 2.55], [1.3, 2.55], [1.3, 2.4]];

/// A tube: x and y of each control point on its two outlines, and how far those between them stand out.
#[rustfmt::skip]
const HANDLE: &[[f32; 5]] = &[
    [-1.6, 2.025, -1.5, 2.25, 0.3], [-2.3, 2.025, -2.5, 2.25, 0.3], [-2.7, 2.025, -3.0, 2.25, 0.3],
    [-2.7, 1.8, -3.0, 1.8, 0.3],
    [-2.7, 1.575, -3.0, 1.35, 0.3], [-2.5, 1.125, -2.65, 0.9375, 0.3], [-2.0, 0.9, -1.9, 0.6, 0.3],
];
#[rustfmt::skip]
const SPOUT: &[[f32; 5]] = &[
    [1.7, 1.425, 1.7, 0.6, 0.66], [2.6, 1.425, 3.1, 0.825, 0.66], [2.3, 2.1, 2.4, 2.025, 0.25],
    [2.7, 2.4, 3.3, 2.4, 0.25],
    [2.8, 2.475, 3.525, 2.49375, 0.25], [2.9, 2.475, 3.45, 2.5125, 0.15], [2.8, 2.4, 3.2, 2.4, 0.15],
];

/// The control points of the curves around a part, at one control point along it.
type Ring<const CURVES: usize> = [[Vec3; 4]; CURVES];

fn turned(&[radius, height]: &[f32; 2]) -> Ring<4> {
    let quarter = [Vec2::X, Vec2::new(1.0, 0.56), Vec2::new(0.56, 1.0), Vec2::Y];
    let place = |point: Vec2| Vec3::new(point.x * radius, height, point.y * radius);
    [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|turn| quarter.map(|point| place(turn.rotate(point))))
}

fn tube(&[x, y, other_x, other_y, width]: &[f32; 5]) -> Ring<2> {
    let (one, other, out) = (Vec3::new(x, y, 0.0), Vec3::new(other_x, other_y, 0.0), Vec3::Z * width);
    [[one, one + out, other + out, other], [other, other - out, one - out, one]]
}

/// Exact at both ends, so that neighbouring patches have the same points there.
fn bezier([a, b, c, d]: [Vec3; 4], step: usize) -> Vec3 {
    let (t, s) = (step as f32 / STEPS as f32, (STEPS - step) as f32 / STEPS as f32);
    a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
}

fn add_part<const CURVES: usize>(shape: &mut Shape, rings: impl Iterator<Item = Ring<CURVES>>) {
    let (rings, mut numbers) = (Vec::from_iter(rings), FxHashMap::default());
    for (rings, curve) in rings.array_windows::<4>().step_by(3).flat_map(|rings| (0..CURVES).map(move |it| (rings, it)))
    {
        let grid: [[u32; STEPS + 1]; STEPS + 1] = std::array::from_fn(|around| {
            std::array::from_fn(|along| {
                let position = bezier(rings.map(|ring| bezier(ring[curve], around)), along);
                // Rounding joins the points of a pole, and the two zeros.
                let key = (position * 4096.0).round().as_ivec3();
                *numbers.entry(key).or_insert_with(|| {
                    shape.vertex(position, Vec3::ZERO);
                    shape.positions.len() as u32 - 1
                })
            })
        });
        for ([this, next], along) in grid.array_windows().flat_map(|rows| (0..STEPS).map(move |it| (rows, it))) {
            let faces = [[this[along], next[along], next[along + 1]], [next[along + 1], this[along + 1], this[along]]];
            shape.faces.extend(faces.into_iter().filter(|[a, b, c]| a != b && b != c && c != a));
        }
    }
}

/// A teapot of radius 1 with its spout towards +x, and the neighbours of its faces.
///
/// # Errors
/// `E_OUTOFMEMORY` if its buffers cannot be made.
#[doc(alias = "D3DXCreateTeapot")]
pub fn create_teapot(device: &DeviceHandle) -> Result<(Mesh, Vec<Neighbours>)> {
    let mut shape = Shape::default();
    add_part(&mut shape, BODY.iter().map(turned));
    add_part(&mut shape, HANDLE.iter().map(tube));
    add_part(&mut shape, SPOUT.iter().map(tube));
    add_part(&mut shape, LID.iter().map(turned));
    let centre = shape.positions.iter().sum::<Vec3>() / shape.positions.len() as f32;
    shape.positions.iter_mut().for_each(|position| *position = (*position - centre) / 2.0);
    // Unlike in `compute_normals`, each face counts the same.
    for face in &shape.faces {
        let [a, b, c] = face.map(|corner| shape.positions[corner as usize]);
        face.iter().for_each(|corner| shape.normals[*corner as usize] += (b - a).cross(c - a).normalize());
    }
    shape.normals.iter_mut().for_each(|normal| *normal = normal.normalize());
    shape.finish(device)
}
