//! Direct3D 9 with no shader: lights, fog, and two texture stages with generated coordinates.

#[path = "../common/mod.rs"]
mod common;
mod textures;

use std::f32::consts::TAU;

use common::d3d9::{Model, Screen};
use common::mesh::{Mesh, around};
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;
use glam::camera::lh;
use glam::{Mat4, Quat, Vec3, vec3};

const FOG_COLOR: u32 = 0xFF8A_7F92;
const STONES: u32 = 11;
const LAMPS: [Vec3; 2] = [vec3(1.0, 0.55, 0.15), vec3(0.25, 0.6, 1.0)];

struct FixedFunction {
    hills: Model,
    stone: Model,
    knot: Model,
    lamp: Model,
    grass: Texture,
    rock: Texture,
    clouds: Texture,
    gleam: Texture,
}

impl common::Example for FixedFunction {
    type Screen = Screen;

    const NAME: &str = "fixed_function";

    fn new(screen: &mut Screen, _still: bool) -> Result<Self> {
        let device = &screen.device;
        Ok(Self {
            hills: Model::new(device, &Mesh::sheet(160, 160, hills))?,
            stone: Model::new(device, &Mesh::sheet(24, 24, stone))?,
            knot: Model::new(device, &Mesh::knot())?,
            lamp: Model::new(device, &Mesh::sphere(16))?,
            grass: textures::create(device, textures::grass)?,
            rock: textures::create(device, textures::rock)?,
            clouds: textures::create(device, textures::clouds)?,
            gleam: textures::create(device, textures::gleam)?,
        })
    }

    fn draw(&mut self, screen: &mut Screen, seconds: f32) -> Result<()> {
        let ([width, height], device) = (screen.size(), &mut screen.device);
        let view = lh::view::look_at_mat4(around(0.77 + seconds * 0.01, 13.5, 6.0), vec3(0.0, 1.8, 0.0), Vec3::Y);
        let lamps = [0.98, 0.58].map(|start| around(start + seconds * 0.08, 4.2, 1.0));

        device.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, FOG_COLOR, 1.0, 0)?;
        device.begin_scene()?;
        set_matrix(device, Transform::View, view);
        set_matrix(
            device,
            Transform::Projection,
            lh::proj::directx::perspective(0.8, width as f32 / height as f32, 0.5, 100.0),
        );
        set_atmosphere(device, &lamps)?;
        self.draw_land(device, view, seconds)?;
        self.draw_knot(device, seconds)?;
        self.draw_lamps(device, &lamps)?;
        device.end_scene()
    }
}

impl FixedFunction {
    /// The first stage lights the texture. The second adds the shadows of clouds, by each vertex's place in the world.
    fn draw_land(&self, device: &mut Device, view: Mat4, seconds: f32) -> Result<()> {
        let from_above = Mat4::from_rotation_x(TAU / 4.0) * Mat4::from_scale(Vec3::splat(0.02)) * view.inverse();
        set_matrix(device, Transform::Texture1, Mat4::from_translation(Vec3::X * seconds * 0.02) * from_above);
        set_stage(device, 1, &self.clouds, TextureOp::Modulate2x, TexCoordIndex::CameraSpacePosition)?;
        set_color(device, Vec3::ONE, Vec3::ZERO, Vec3::ZERO);

        set_matrix(device, Transform::Texture0, Mat4::from_scale(Vec3::splat(18.0)));
        set_stage(device, 0, &self.grass, TextureOp::Modulate, TexCoordIndex::PassThru)?;
        set_matrix(device, Transform::World, Mat4::IDENTITY);
        self.hills.draw(device)?;

        set_matrix(device, Transform::Texture0, Mat4::IDENTITY);
        device.set_texture(0, Some(&self.rock))?;
        for index in 0..STONES {
            let (turn, odd) = (index as f32 / STONES as f32, (index as f32 * 2.4).sin());
            let lean = Quat::from_rotation_y(-turn * TAU) * Quat::from_rotation_x(odd * 0.08);
            let size = vec3(0.42, 1.5 + odd * 0.4, 0.6);
            set_matrix(
                device,
                Transform::World,
                Mat4::from_scale_rotation_translation(size, lean, around(turn, 6.0, 1.0)),
            );
            self.stone.draw(device)?;
        }
        Ok(())
    }

    /// The second stage adds a reflection from a sphere map.
    fn draw_knot(&self, device: &mut Device, seconds: f32) -> Result<()> {
        set_matrix(device, Transform::Texture1, Mat4::IDENTITY);
        set_stage(device, 1, &self.gleam, TextureOp::AddSmooth, TexCoordIndex::SphereMap)?;
        set_color(device, vec3(1.0, 0.4, 0.2), Vec3::ONE, Vec3::ZERO);
        let spin = Quat::from_rotation_y(seconds * 0.5);
        set_matrix(
            device,
            Transform::World,
            Mat4::from_scale_rotation_translation(Vec3::splat(1.9), spin, Vec3::Y * 2.6),
        );
        self.knot.draw(device)
    }

    fn draw_lamps(&self, device: &mut Device, positions: &[Vec3]) -> Result<()> {
        device.set_texture_stage_state(0, StageState::ColorOp, TextureOp::Disable);
        for (position, color) in positions.iter().zip(LAMPS) {
            set_color(device, Vec3::ZERO, Vec3::ZERO, color + 0.4);
            set_matrix(
                device,
                Transform::World,
                Mat4::from_translation(*position) * Mat4::from_scale(Vec3::splat(0.14)),
            );
            self.lamp.draw(device)?;
        }
        Ok(())
    }
}

fn set_atmosphere(device: &mut Device, lamps: &[Vec3]) -> Result<()> {
    device.set_render_state(RenderState::FogEnable, true);
    device.set_render_state(RenderState::FogColor, FOG_COLOR);
    device.set_render_state(RenderState::FogTableMode, FogMode::Exp2);
    device.set_render_state(RenderState::FogDensity, 0.038);
    device.set_render_state(RenderState::Ambient, 0x0038_3848);
    device.set_render_state(RenderState::SpecularEnable, true);
    device.set_render_state(RenderState::NormalizeNormals, true);

    let light = |light_type, color: Vec3| {
        let color = color.extend(1.0).to_array();
        Light { light_type, diffuse: color, specular: color, ..bytemuck::Zeroable::zeroed() }
    };
    let sun = Light { direction: [0.6, -0.45, 0.55], ..light(LightType::Directional, vec3(0.75, 0.6, 0.48)) };
    let lamps = lamps.iter().zip(LAMPS).map(|(position, color)| Light {
        position: position.to_array(),
        range: 20.0,
        attenuation0: 0.2,
        attenuation2: 0.12,
        ..light(LightType::Point, color)
    });
    for (index, light) in (0..).zip(lamps.chain([sun])) {
        device.set_light(index, &light)?;
        device.light_enable(index, true);
    }
    Ok(())
}

fn set_stage(device: &mut Device, stage: u32, texture: &Texture, op: TextureOp, source: TexCoordIndex) -> Result<()> {
    device.set_texture_stage_state(stage, StageState::ColorOp, op);
    device.set_texture_stage_state(stage, StageState::TexCoordIndex, source);
    device.set_texture_stage_state(stage, StageState::TextureTransformFlags, TextureTransform::Count2);
    for filter in [SamplerState::MinFilter, SamplerState::MagFilter, SamplerState::MipFilter] {
        device.set_sampler_state(stage, filter, TextureFilter::Linear);
    }
    device.set_texture(stage, Some(texture))
}

fn set_color(device: &mut Device, diffuse: Vec3, specular: Vec3, emissive: Vec3) {
    let [diffuse, specular, emissive] = [diffuse, specular, emissive].map(|color| color.extend(1.0).to_array());
    device.set_material(&Material { diffuse, ambient: diffuse, specular, emissive, power: 24.0 });
}

/// glam's columns are Direct3D's rows.
fn set_matrix(device: &mut Device, transform: Transform, matrix: Mat4) {
    device.set_transform(transform, &matrix.to_cols_array_2d());
}

/// Flat in the middle.
fn hills(u: f32, v: f32) -> Vec3 {
    let [x, z] = [u * 2.0 - 1.0, 1.0 - v * 2.0].map(|side| side * 45.0);
    let rise = ((x.hypot(z) - 9.0) / 22.0).clamp(0.0, 1.0);
    vec3(x, rise * rise * 9.0 * textures::noise(u, v, 8, 3), z)
}

/// A rough, rounded block.
fn stone(u: f32, v: f32) -> Vec3 {
    let round = around(u, (v * TAU / 2.0).sin(), (v * TAU / 2.0).cos());
    let roughness = 0.3 * (textures::noise(u, v, 4, 2) - 0.5) * (1.0 - round.y * round.y);
    round / (round * round).length().sqrt() * (1.0 + roughness)
}

fn main() {
    common::run::<FixedFunction>();
}
