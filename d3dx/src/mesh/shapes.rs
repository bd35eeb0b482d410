//! Shapes around the origin, with positions and normals. Vertices and faces have D3DX's order, on which programs rely
//! when they add texture coordinates.

use std::f32::consts::{PI, TAU};

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{DeviceHandle, Fvf, LockFlags};
use glam::{Vec2, Vec3};

use super::adjacency::adjacency;
use super::{Mesh, MeshOptions, Neighbours};
use crate::error::require;
use crate::math::normalize;

#[derive(Default)]
pub(super) struct Shape {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    point_reps: Vec<u32>,
    pub faces: Vec<[u32; 3]>,
}

impl Shape {
    /// Refuses a bad shape before any memory is spent on it.
    fn new(sizes: &[f32], faces: u64) -> Result<Self> {
        require!(!sizes.iter().any(|size| *size < 0.0), "the sizes {sizes:?} must not be negative");
        MeshOptions::MANAGED.check(faces, 1).map(|()| Self::default())
    }

    pub fn vertex(&mut self, position: Vec3, normal: Vec3) {
        self.point_reps.push(self.positions.len() as u32);
        self.positions.push(position);
        self.normals.push(normal);
    }

    /// Adds the faces that `make` gives for each step around a ring, from the numbers of that step and the next.
    fn around<const N: usize>(&mut self, steps: u32, make: impl Fn(u32, u32) -> [[u32; 3]; N]) {
        self.faces.extend((0..steps).flat_map(|step| make(step, (step + 1) % steps)));
    }

    pub fn finish(self, device: &DeviceHandle) -> Result<(Mesh, Vec<Neighbours>)> {
        let (faces, count) = (self.faces.len() as u32, self.positions.len() as u32);
        let mesh = Mesh::new(device, faces, count, MeshOptions::MANAGED, &(Fvf::XYZ | Fvf::NORMAL).elements())?;
        let vertices: Vec<_> = self.positions.iter().zip(self.normals).map(|(at, normal)| [*at, normal]).collect();
        mesh.vertices.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(&vertices));
        mesh.write_faces(&self.faces)?;
        Ok((mesh, adjacency(&self.faces, &self.positions, &self.point_reps)))
    }
}

/// Directions at equal angles, from +x towards +y.
fn circle(steps: u32) -> impl Iterator<Item = Vec2> {
    (0..steps).map(move |step| Vec2::from_angle(TAU * step as f32 / steps as f32))
}

/// Directions at equal angles, from +y towards +x.
fn clock(steps: u32) -> impl Iterator<Item = Vec2> {
    circle(steps).map(|direction| Vec2::new(direction.y, direction.x))
}

/// A box, and the neighbours of its faces.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a negative size.
#[doc(alias = "D3DXCreateBox")]
pub fn create_box(device: &DeviceHandle, width: f32, height: f32, depth: f32) -> Result<(Mesh, Vec<Neighbours>)> {
    // Bits 0, 1 and 2 of a corner say that its x, y and z are positive.
    const SIDES: [(Vec3, [u32; 4]); 6] = [
        (Vec3::NEG_X, [0, 4, 6, 2]),
        (Vec3::Y, [2, 6, 7, 3]),
        (Vec3::X, [3, 7, 5, 1]),
        (Vec3::NEG_Y, [4, 0, 1, 5]),
        (Vec3::Z, [4, 5, 7, 6]),
        (Vec3::NEG_Z, [0, 2, 3, 1]),
    ];
    let mut shape = Shape::new(&[width, height, depth], 12)?;
    for (first, (normal, corners)) in (0..).step_by(4).zip(SIDES) {
        for corner in corners {
            let unit = Vec3::from_array([0, 1, 2].map(|axis| (corner >> axis & 1) as f32 - 0.5));
            shape.vertex(unit * Vec3::new(width, height, depth), normal);
        }
        shape.faces.extend([[0, 1, 2], [2, 3, 0]].map(|face| face.map(|corner| first + corner)));
    }
    shape.point_reps = SIDES.iter().flat_map(|(_, corners)| *corners).collect();
    shape.finish(device)
}

/// A regular polygon that faces +z, and the neighbours of its faces. `length` is that of a side.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a negative length, fewer than 3 sides, or too many for 16-bit indices.
#[doc(alias = "D3DXCreatePolygon")]
pub fn create_polygon(device: &DeviceHandle, length: f32, sides: u32) -> Result<(Mesh, Vec<Neighbours>)> {
    require!(sides >= 3, "a polygon has {sides} sides, and needs 3");
    let mut shape = Shape::new(&[length], sides.into())?;
    let radius = 0.5 * length / (PI / sides as f32).sin();
    shape.vertex(Vec3::ZERO, Vec3::Z);
    circle(sides).for_each(|direction| shape.vertex((direction * radius).extend(0.0), Vec3::Z));
    shape.around(sides, |this, next| [[0, 1 + this, 1 + next]]);
    shape.finish(device)
}

/// A sphere with its poles on the z axis, and the neighbours of its faces.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a negative radius, fewer than 2 slices or stacks, or too many for 16-bit indices.
#[doc(alias = "D3DXCreateSphere")]
pub fn create_sphere(device: &DeviceHandle, radius: f32, slices: u32, stacks: u32) -> Result<(Mesh, Vec<Neighbours>)> {
    require!(slices >= 2 && stacks >= 2, "a sphere has {slices} slices and {stacks} stacks, and needs 2 of each");
    let mut shape = Shape::new(&[radius], band_faces(slices, u64::from(stacks) - 1))?;
    let rings = (1..stacks).flat_map(|stack| {
        let (sin, cos) = (PI * stack as f32 / stacks as f32).sin_cos();
        clock(slices).map(move |direction| (direction * sin).extend(cos))
    });
    [Vec3::Z].into_iter().chain(rings).chain([Vec3::NEG_Z]).for_each(|normal| shape.vertex(normal * radius, normal));

    let ring = |number: u32| 1 + number * slices;
    shape.around(slices, |this, next| [[0, 1 + next, 1 + this]]);
    for [a, b] in (0..stacks - 2).map(|band| [ring(band), ring(band + 1)]) {
        shape.around(slices, |this, next| [[a + this, a + next, b + this], [a + next, b + next, b + this]]);
    }
    let (last, pole) = (ring(stacks - 2), ring(stacks - 1));
    shape.around(slices, |this, next| [[last + this, last + next, pole]]);
    shape.finish(device)
}

/// A closed cylinder or cone along the z axis, and the neighbours of its faces. The first radius is at the negative end.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a negative size, fewer than 2 slices, no stack, or too many for 16-bit indices.
#[doc(alias = "D3DXCreateCylinder")]
pub fn create_cylinder(
    device: &DeviceHandle,
    radius1: f32,
    radius2: f32,
    length: f32,
    slices: u32,
    stacks: u32,
) -> Result<(Mesh, Vec<Neighbours>)> {
    require!(slices >= 2 && stacks >= 1, "a cylinder has {slices} slices and {stacks} stacks, and needs 2 and 1");
    let mut shape = Shape::new(&[radius1, radius2, length], band_faces(slices, u64::from(stacks) + 1))?;
    let at = |direction: Vec2, stack: u32| {
        let share = stack as f32 / stacks as f32;
        (direction * (radius1 + (radius2 - radius1) * share)).extend((share - 0.5) * length)
    };
    let slope = normalize(Vec2::new(length, radius1 - radius2));
    shape.vertex(at(Vec2::ZERO, 0), Vec3::NEG_Z);
    clock(slices).for_each(|direction| shape.vertex(at(direction, 0), Vec3::NEG_Z));
    for stack in 0..=stacks {
        clock(slices).for_each(|direction| shape.vertex(at(direction, stack), (direction * slope.x).extend(slope.y)));
    }
    clock(slices).for_each(|direction| shape.vertex(at(direction, stacks), Vec3::Z));
    shape.vertex(at(Vec2::ZERO, stacks), Vec3::Z);

    let ring = |number: u32| 1 + number * slices;
    shape.around(slices, |this, next| [[0, 1 + this, 1 + next]]);
    for [a, b] in (1..=stacks).map(|band| [ring(band), ring(band + 1)]) {
        shape.around(slices, |this, next| [[a + this, b + this, a + next], [a + next, b + this, b + next]]);
    }
    let (last, centre) = (ring(stacks + 2), ring(stacks + 3));
    shape.around(slices, |this, next| [[last + this, centre, last + next]]);
    // A cap has its own copy of the wall's rim.
    for slice in 0..slices {
        shape.point_reps[(ring(0) + slice) as usize] += slices;
        shape.point_reps[(last + slice) as usize] -= slices;
    }
    shape.finish(device)
}

/// A torus around the z axis, and the neighbours of its faces. The inner radius is that of the tube.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a negative radius, fewer than 3 sides or rings, or too many for 16-bit indices.
#[doc(alias = "D3DXCreateTorus")]
pub fn create_torus(
    device: &DeviceHandle,
    inner_radius: f32,
    outer_radius: f32,
    sides: u32,
    rings: u32,
) -> Result<(Mesh, Vec<Neighbours>)> {
    require!(sides >= 3 && rings >= 3, "a torus has {sides} sides and {rings} rings, and needs 3 of each");
    let mut shape = Shape::new(&[inner_radius, outer_radius], band_faces(sides, rings.into()))?;
    for outward in circle(rings).map(|direction| Vec2::new(direction.x, -direction.y)) {
        for normal in circle(sides).map(|across| (outward * across.x).extend(across.y)) {
            shape.vertex(outward.extend(0.0) * outer_radius + normal * inner_radius, normal);
        }
    }
    for [a, b] in (0..rings).map(|ring| [ring * sides, (ring + 1) % rings * sides]) {
        shape.around(sides, |this, next| [[a + this, a + next, b + this], [b + this, a + next, b + next]]);
    }
    shape.finish(device)
}

/// Two caps count as one band.
fn band_faces(steps: u32, bands: u64) -> u64 {
    (2 * u64::from(steps)).saturating_mul(bands)
}
