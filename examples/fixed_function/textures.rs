//! Textures made from formulas.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;
use glam::{FloatExt, Vec3, vec2, vec3};

const SIZE: u32 = 256;

/// A texture with the colour `paint(u, v)`, whose mip levels Direct3D makes.
pub fn create(device: &Device, paint: fn(f32, f32) -> Vec3) -> Result<Texture> {
    let texture = device.create_texture(SIZE, SIZE, 0, Usage::AUTOGENMIPMAP, Format::X8R8G8B8, Pool::Managed)?;
    let centres = || (0..SIZE).map(|texel| (texel as f32 + 0.5) / SIZE as f32);
    for (row, v) in texture.lock_rect(0, None, LockFlags::empty())?.rows_mut().zip(centres()) {
        for (texel, u) in row.chunks_mut(4).zip(centres()) {
            let [red, green, blue] = paint(u, v).to_array().map(|channel| (channel * 255.0) as u8);
            texel.copy_from_slice(&[blue, green, red, 255]);
        }
    }
    Ok(texture)
}

pub fn grass(u: f32, v: f32) -> Vec3 {
    vec3(0.25, 0.5, 0.16).lerp(vec3(0.75, 0.72, 0.36), noise(u, v, 4, 3)) * (0.55 + 0.9 * noise(u, v, 64, 2))
}

pub fn rock(u: f32, v: f32) -> Vec3 {
    vec3(1.0, 0.96, 0.92) * (0.2 + noise(u, v, 8, 5))
}

/// Grey at a half leaves a colour as it is.
pub fn clouds(u: f32, v: f32) -> Vec3 {
    Vec3::splat((noise(u, v, 6, 3) * 1.6 - 0.3).clamp(0.3, 0.65))
}

/// A bright sky over dark ground, as a mirror ball shows them. In a sphere map, v grows upwards.
pub fn gleam(u: f32, v: f32) -> Vec3 {
    let sky = ((v - 0.55) * 12.0).clamp(0.0, 1.0) * (1.1 - v);
    vec3(0.9, 0.85, 1.0) * (sky + vec2(u - 0.5, v - 0.5).length_squared())
}

/// Smooth noise from 0 to 1 that repeats, with this many cells across its coarsest layer.
pub fn noise(u: f32, v: f32, cells: i32, layers: i32) -> f32 {
    let layer = |cells: i32| {
        let place = vec2(u, v) * cells as f32;
        let corner = |x: i32, y: i32| {
            let [x, y] = [place.x.floor() as i32 + x, place.y.floor() as i32 + y].map(|at| at.rem_euclid(cells) as u32);
            let seed = (x + y * 1021 + cells as u32).wrapping_mul(0x9E37_79B1);
            f32::from(((seed ^ (seed >> 15)).wrapping_mul(0x85EB_CA6B) >> 16) as u16) / 65535.0
        };
        let blend = place.fract_gl().map(|part| part * part * (3.0 - 2.0 * part));
        corner(0, 0).lerp(corner(1, 0), blend.x).lerp(corner(0, 1).lerp(corner(1, 1), blend.x), blend.y)
    };
    (0..layers).map(|index| layer(cells << index) / (2 << index) as f32).sum::<f32>() / (1.0 - 0.5_f32.powi(layers))
}
