//! Meshes made from formulas. Coordinates are left-handed, and front faces clockwise.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
}

impl Vertex {
    pub const STRIDE: u32 = size_of::<Self>() as u32;
}

/// An indexed triangle list.
#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u16>,
}

impl Mesh {
    /// A smooth sheet through `point(u, v)`, for both from 0 to 1.
    pub fn sheet(columns: u16, rows: u16, point: impl Fn(f32, f32) -> Vec3) -> Self {
        const STEP: f32 = 1e-3;
        let mut mesh = Self::default();
        for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
            let uv = vec2(f32::from(column) / f32::from(columns), f32::from(row) / f32::from(rows));
            // At a pole the sheet has no width, so the slopes are taken beside it.
            let (u, v) = (uv.x, uv.y.clamp(STEP, 1.0 - STEP));
            let normal = (point(u + STEP, v) - point(u - STEP, v)).cross(point(u, v + STEP) - point(u, v - STEP));
            mesh.vertices.push(Vertex { position: point(uv.x, uv.y), normal: normal.normalize(), uv });
            if row < rows && column < columns {
                let (here, below) = (row * (columns + 1) + column, (row + 1) * (columns + 1) + column);
                mesh.indices.extend([here, here + 1, below, here + 1, below + 1, below]);
            }
        }
        mesh
    }

    /// A sphere of radius 1.
    pub fn sphere(columns: u16) -> Self {
        Self::sheet(columns, columns / 2, |u, v| around(u, (v * PI).sin(), (v * PI).cos()))
    }

    /// A square from -1 to 1 that faces up.
    pub fn floor() -> Self {
        Self::sheet(1, 1, |u, v| vec3(u * 2.0 - 1.0, 0.0, 1.0 - v * 2.0))
    }

    /// A cube from -1 to 1.
    pub fn cube() -> Self {
        let face = |normal: Vec3| {
            let across = vec3(normal.y, normal.z, normal.x);
            Self::sheet(1, 1, move |u, v| normal + across * (u * 2.0 - 1.0) + normal.cross(across) * (v * 2.0 - 1.0))
        };
        Self::join(Vec3::AXES.into_iter().flat_map(|axis| [face(axis), face(-axis)]))
    }

    /// An outline of radii and heights, from the top down, turned about the y axis.
    pub fn lathe(columns: u16, outline: &[[f32; 2]]) -> Self {
        Self::join(outline.windows(2).map(|edge| {
            Self::sheet(columns, 1, |u, v| {
                let point = Vec2::from(edge[0]).lerp(edge[1].into(), v);
                around(u, point.x, point.y)
            })
        }))
    }

    /// A trefoil knot, about 1 in radius, that faces along z.
    pub fn knot() -> Self {
        let centre = |turn: f32| {
            let [once, twice, thrice] = [1.0, 2.0, 3.0].map(|laps| Vec2::from_angle(laps * turn * TAU));
            vec3(once.y + 2.0 * twice.y, once.x - 2.0 * twice.x, 0.9 * thrice.y) * 0.32
        };
        Self::sheet(192, 20, |u, v| {
            let along = (centre(u + 0.002) - centre(u - 0.002)).normalize();
            let side = along.cross(Vec3::Z).normalize();
            centre(u) + (side * (v * TAU).sin() + along.cross(side) * (v * TAU).cos()) * 0.16
        })
    }

    pub fn join(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut mesh = Self::default();
        for part in parts {
            let first = mesh.vertices.len() as u16;
            mesh.indices.extend(part.indices.iter().map(|index| first + index));
            mesh.vertices.extend(part.vertices);
        }
        mesh
    }
}

/// A point on a circle about the y axis.
pub fn around(turn: f32, radius: f32, height: f32) -> Vec3 {
    vec3((turn * TAU).cos() * radius, height, (turn * TAU).sin() * radius)
}
