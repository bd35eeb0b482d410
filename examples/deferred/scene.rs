//! A ring of columns at night, with lights that circle through it.

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec3, vec3};

use crate::common::hue;
use crate::common::mesh::{Mesh, around};

const COLUMNS: u32 = 20;
const COLUMN_RING: f32 = 12.0;
const ORBS: u32 = 10;
const LIGHTS: u32 = 96;

#[derive(Clone, Copy)]
pub enum Shape {
    Floor,
    Column,
    Lintel,
    Dais,
    Pedestal,
    Orb,
    Knot,
}

impl Shape {
    pub const ALL: [Self; 7] =
        [Self::Floor, Self::Column, Self::Lintel, Self::Dais, Self::Pedestal, Self::Orb, Self::Knot];

    pub fn mesh(self) -> Mesh {
        match self {
            Self::Floor => Mesh::floor(),
            Self::Column => Mesh::join([
                Mesh::lathe(32, &[[0.8, 6.5], [0.8, 6.3], [0.68, 6.3], [0.5, 6.05], [0.54, 6.0], [0.0, 6.0]]),
                Mesh::sheet(96, 4, |u, v| {
                    around(u, 0.44 + 0.1 * v - 0.04 * (u * 8.0 * TAU).sin().abs(), 6.0 - 5.5 * v)
                }),
                Mesh::lathe(32, &[[0.0, 0.5], [0.62, 0.5], [0.68, 0.4], [0.68, 0.25], [0.85, 0.25], [0.85, 0.0]]),
            ]),
            Self::Lintel => {
                let outline =
                    [[-0.8, 7.5], [0.8, 7.5], [0.65, 6.5], [-0.65, 6.5], [-0.65, 7.2], [-0.8, 7.2], [-0.8, 7.5]];
                Mesh::lathe(120, &outline.map(|[offset, height]| [COLUMN_RING + offset, height]))
            }
            Self::Dais => {
                let steps = [[0.0, 0.6], [2.2, 0.6], [2.2, 0.4], [2.9, 0.4], [2.9, 0.2], [3.6, 0.2], [3.6, 0.0]];
                Mesh::lathe(96, &steps)
            }
            Self::Pedestal => {
                Mesh::lathe(32, &[[0.0, 0.5], [0.5, 0.5], [0.5, 0.4], [0.36, 0.3], [0.6, 0.1], [0.6, 0.0]])
            }
            Self::Orb => Mesh::sphere(48),
            Self::Knot => Mesh::knot(),
        }
    }
}

/// Two constant registers.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Material {
    color: Vec3,
    roughness: f32,
    metal: f32,
    /// 1 for a pattern of tiles.
    tiled: f32,
    unused: [f32; 2],
}

impl Material {
    const fn new(color: Vec3, roughness: f32, metal: f32) -> Self {
        Self { color, roughness, metal, tiled: 0.0, unused: [0.0; 2] }
    }
}

const STONE: Material = Material::new(vec3(0.72, 0.68, 0.62), 0.55, 0.0);
const TILES: Material = Material { tiled: 1.0, ..Material::new(vec3(0.42, 0.42, 0.46), 0.25, 0.0) };
const GOLD: Material = Material::new(vec3(1.0, 0.6, 0.16), 0.32, 0.6);

pub struct Object {
    pub shape: Shape,
    pub world: Mat4,
    pub material: Material,
}

pub struct Light {
    pub position: Vec3,
    /// Where its light ends.
    pub radius: f32,
    pub color: Vec3,
}

pub struct Scene {
    pub eye: Vec3,
    pub focus: Vec3,
    pub to_moon: Vec3,
    pub objects: Vec<Object>,
    pub lights: Vec<Light>,
}

impl Scene {
    pub fn at(seconds: f32) -> Self {
        Self {
            eye: around(0.75 + seconds * 0.008, 11.0, 4.1),
            focus: vec3(0.0, 2.1, 0.0),
            to_moon: vec3(-0.68, 0.64, 0.25).normalize(),
            objects: objects(seconds),
            lights: (0..LIGHTS).map(|index| light(index, seconds)).collect(),
        }
    }
}

fn objects(seconds: f32) -> Vec<Object> {
    let place = |shape, scale, position, material| {
        let world = Mat4::from_translation(position) * Mat4::from_scale(Vec3::splat(scale));
        Object { shape, world, material }
    };
    let spin = Quat::from_rotation_y(0.35 + seconds * 0.3);
    let knot = Mat4::from_scale_rotation_translation(Vec3::splat(2.1), spin, vec3(0.0, 2.9, 0.0));
    let mut objects = vec![
        Object { shape: Shape::Knot, world: knot, material: GOLD },
        place(Shape::Dais, 1.0, Vec3::ZERO, STONE),
        place(Shape::Lintel, 1.0, Vec3::ZERO, STONE),
    ];
    let ring = |count: u32, radius, height| (0..count).map(move |at| around(at as f32 / count as f32, radius, height));
    objects.extend(ring(COLUMNS, COLUMN_RING, 0.0).map(|position| place(Shape::Column, 1.0, position, STONE)));
    objects.extend(ring(ORBS, 6.4, 0.0).map(|position| place(Shape::Pedestal, 1.0, position, STONE)));
    objects.extend(ring(ORBS, 6.4, 1.05).zip(0..ORBS).map(|(position, index)| {
        let color = hue(index as f32 * 0.3).lerp(Vec3::ONE, 0.25) * 0.8;
        place(Shape::Orb, 0.6, position, Material::new(color, 0.22, 0.1))
    }));
    objects.push(place(Shape::Floor, 200.0, Vec3::ZERO, TILES));
    objects
}

/// The lights keep to four tracks that are clear of the objects. Each has its track's radius, height and sway.
fn light(index: u32, seconds: f32) -> Light {
    const TRACKS: [[f32; 3]; 4] = [[2.8, 2.8, 1.6], [4.9, 0.6, 0.25], [10.3, 1.6, 1.1], [15.5, 1.2, 0.7]];
    let track = [0, 1, 2, 2, 2, 3, 3, 3][index as usize % 8];
    let [radius, height, sway] = TRACKS[track];
    let start = index as f32 / LIGHTS as f32;
    let speed = if track.is_multiple_of(2) { 0.1 } else { -0.1 } / radius;
    let position = around(start + speed * seconds, radius, height + sway * (index as f32 * 2.4 + seconds * 0.7).sin());
    let color = hue(start * 2.0 + track as f32 * 0.17).lerp(Vec3::ONE, 0.1);
    Light {
        position,
        radius: if track == 1 { 3.0 } else { 4.5 },
        color: if track == 1 { color * 1.2 } else { color * 3.0 },
    }
}
