//! The passes of a frame: shadow map, G-buffer, lights, and the picture beside its G-buffer.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;
use glam::camera::lh;
use glam::{Mat4, Vec3};

use crate::common::d3d9::Model;
use crate::common::mesh::Mesh;
use crate::scene::{Scene, Shape};

const SHADOW_SIZE: u32 = 2048;
/// Half the width of what the shadow map covers.
const SHADOW_REACH: f32 = 24.0;
const FIELD_OF_VIEW: f32 = 0.9;

/// The registers that shaders.hlsl names.
mod register {
    pub const VIEW_PROJECTION: u32 = 0;
    pub const WORLD: u32 = 4;
    pub const CAMERA: u32 = 8;
    pub const MOON: u32 = 13;
    pub const MATERIAL: u32 = 18;
    pub const LIGHT: u32 = 20;
    pub const PANEL: u32 = 22;
}

macro_rules! bytecode {
    ($name:literal) => {
        include_bytes!(concat!("shaders/", $name, ".bin"))
    };
}

struct Program(VertexShader, PixelShader);

/// What survives a reset of the device.
pub struct Renderer {
    models: Vec<Model>,
    light_volume: Model,
    quad: Model,
    shadow: Program,
    geometry: Program,
    moon: Program,
    light: Program,
    halo: Program,
    picture: Program,
    inspect: Program,
}

/// What depends on the size of the picture.
pub struct Targets {
    /// Colour and roughness; normal and metalness; distance along the view.
    g_buffer: [Texture; 3],
    depth: Surface,
    radiance: Texture,
    shadow_map: Texture,
    /// Takes no memory: the shadow pass writes only depth.
    shadow_target: Surface,
    size: [u32; 2],
    screen_size: [u32; 2],
}

impl Targets {
    /// The picture takes three quarters of the screen's width, and is drawn `scale` times as large as it is shown.
    pub fn new(device: &Device, screen_size: [u32; 2], scale: u32) -> Result<Self> {
        let [width, height] = [screen_size[0] - screen_size[0] / 4, screen_size[1]].map(|side| side * scale);
        let target = |format| device.create_texture(width, height, 1, Usage::RENDERTARGET, format, Pool::Default);
        let side = SHADOW_SIZE;
        // Some OpenGL drivers cannot draw to 32-bit floats.
        let distance = target(Format::R32F).or_else(|_| target(Format::R16F))?;
        Ok(Self {
            g_buffer: [target(Format::A8R8G8B8)?, target(Format::A16B16G16R16F)?, distance],
            depth: device.create_depth_stencil_surface(width, height, Format::D24X8, MultiSample::None, 0, false)?,
            radiance: target(Format::A16B16G16R16F)?,
            shadow_map: device.create_texture(side, side, 1, Usage::DEPTHSTENCIL, Format::D16, Pool::Default)?,
            shadow_target: device.create_render_target(side, side, Format::Null, MultiSample::None, 0, false)?,
            size: [width, height],
            screen_size,
        })
    }
}

impl Renderer {
    pub fn new(device: &Device) -> Result<Self> {
        let program = |vertex: &[u8], pixel: &[u8]| -> Result<_> {
            Ok(Program(device.create_vertex_shader(vertex)?, device.create_pixel_shader(pixel)?))
        };
        Ok(Self {
            models: Shape::ALL.iter().map(|shape| Model::new(device, &shape.mesh())).collect::<Result<_>>()?,
            light_volume: Model::new(device, &Mesh::sphere(16))?,
            quad: Model::new(device, &Mesh::floor())?,
            shadow: program(bytecode!("shadow_vertex"), bytecode!("shadow_pixel"))?,
            geometry: program(bytecode!("geometry_vertex"), bytecode!("geometry_pixel"))?,
            moon: program(bytecode!("screen_vertex"), bytecode!("moon_pixel"))?,
            light: program(bytecode!("light_vertex"), bytecode!("light_pixel"))?,
            halo: program(bytecode!("halo_vertex"), bytecode!("halo_pixel"))?,
            picture: program(bytecode!("screen_vertex"), bytecode!("picture_pixel"))?,
            inspect: program(bytecode!("screen_vertex"), bytecode!("inspect_pixel"))?,
        })
    }

    /// Draws a frame into the back buffer.
    pub fn draw(&self, device: &mut Device, targets: &Targets, scene: &Scene) -> Result<()> {
        device.begin_scene()?;
        self.draw_shadow_map(device, targets, scene)?;
        set_camera(device, targets, scene)?;
        self.draw_g_buffer(device, targets, scene)?;
        self.draw_lights(device, targets, scene)?;
        self.draw_panels(device, targets)?;
        device.end_scene()
    }

    fn draw_shadow_map(&self, device: &mut Device, targets: &Targets, scene: &Scene) -> Result<()> {
        let reach = SHADOW_REACH;
        let view = lh::view::look_at_mat4(scene.to_moon * reach, Vec3::ZERO, Vec3::Y);
        let to_map = lh::proj::directx::orthographic(-reach, reach, -reach, reach, 0.0, 3.0 * reach) * view;
        set_constants(device, register::VIEW_PROJECTION, &to_map)?;
        set_constants(device, register::MOON, &to_map)?;
        set_constants(device, register::MOON + 4, &scene.to_moon.extend(1.0 / SHADOW_SIZE as f32))?;

        (0..5).try_for_each(|sampler| device.set_texture(sampler, None))?;
        device.set_render_target(0, Some(&targets.shadow_target))?;
        device.set_depth_stencil_surface(Some(&targets.shadow_map.get_surface_level(0)?))?;
        device.set_render_state(RenderState::ZEnable, ZBuffer::True);
        device.set_render_state(RenderState::ZWriteEnable, true);
        device.clear(&[], ClearFlags::ZBUFFER, 0, 1.0, 0)?;
        self.shadow.bind(device);
        self.draw_objects(device, scene)
    }

    fn draw_g_buffer(&self, device: &mut Device, targets: &Targets, scene: &Scene) -> Result<()> {
        for (index, texture) in (0..).zip(&targets.g_buffer) {
            device.set_render_target(index, Some(&texture.get_surface_level(0)?))?;
        }
        device.set_depth_stencil_surface(Some(&targets.depth))?;
        device.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, 0, 1.0, 0)?;
        self.geometry.bind(device);
        self.draw_objects(device, scene)?;
        (1..3).try_for_each(|index| device.set_render_target(index, None))
    }

    fn draw_objects(&self, device: &mut Device, scene: &Scene) -> Result<()> {
        for object in &scene.objects {
            device.set_vertex_shader_constant_f(register::WORLD, &object.world.to_cols_array_2d())?;
            device.set_pixel_shader_constant_f(register::MATERIAL, bytemuck::cast_slice(&[object.material]))?;
            self.models[object.shape as usize].draw(device)?;
        }
        Ok(())
    }

    fn draw_lights(&self, device: &mut Device, targets: &Targets, scene: &Scene) -> Result<()> {
        device.set_render_target(0, Some(&targets.radiance.get_surface_level(0)?))?;
        for (sampler, texture) in (0..).zip(&targets.g_buffer) {
            set_texture(device, sampler, texture, TextureFilter::Point)?;
        }
        // Sampling a depth texture compares, and the linear filter softens the result.
        set_texture(device, 3, &targets.shadow_map, TextureFilter::Linear)?;
        device.set_render_state(RenderState::ZWriteEnable, false);
        device.set_render_state(RenderState::ZFunc, CmpFunc::Always);
        self.moon.bind(device);
        self.quad.draw(device)?;

        device.set_render_state(RenderState::AlphaBlendEnable, true);
        device.set_render_state(RenderState::DestBlend, Blend::One);
        // The far side of a light's sphere covers what it can reach, also with the eye inside.
        let volumes = (&self.light, &self.light_volume, Cull::Cw, CmpFunc::Greater);
        let halos = (&self.halo, &self.quad, Cull::Ccw, CmpFunc::Always);
        for (program, model, cull, depth_test) in [volumes, halos] {
            program.bind(device);
            device.set_render_state(RenderState::CullMode, cull);
            device.set_render_state(RenderState::ZFunc, depth_test);
            for light in &scene.lights {
                set_constants(
                    device,
                    register::LIGHT,
                    &[light.position.extend(light.radius), light.color.extend(0.0)],
                )?;
                model.draw(device)?;
            }
        }
        device.set_render_state(RenderState::AlphaBlendEnable, false);
        device.set_render_state(RenderState::ZFunc, CmpFunc::LessEqual);
        Ok(())
    }

    fn draw_panels(&self, device: &mut Device, targets: &Targets) -> Result<()> {
        device.set_render_target(0, Some(&device.get_back_buffer(0, 0)?))?;
        device.set_depth_stencil_surface(None)?;
        set_texture(device, 4, &targets.radiance, TextureFilter::Linear)?;
        let [width, height] = targets.screen_size;
        let split = width - width / 4;
        self.picture.bind(device);
        self.draw_panel(device, [0, 0, split, height], 0)?;
        self.inspect.bind(device);
        (0..3)
            .try_for_each(|row| self.draw_panel(device, [split, height * row / 3, width, height * (row + 1) / 3], row))
    }

    fn draw_panel(&self, device: &mut Device, [left, top, right, bottom]: [u32; 4], shown: u32) -> Result<()> {
        let (width, height) = (right - left, bottom - top);
        device.set_viewport(&Viewport { x: left, y: top, width, height, min_z: 0.0, max_z: 1.0 });
        set_constants(device, register::PANEL, &[1.0 / width as f32, 1.0 / height as f32, shown as f32, 0.0])?;
        self.quad.draw(device)
    }
}

impl Program {
    fn bind(&self, device: &mut Device) {
        device.set_vertex_shader(Some(&self.0));
        device.set_pixel_shader(Some(&self.1));
    }
}

fn set_camera(device: &mut Device, targets: &Targets, scene: &Scene) -> Result<()> {
    let [width, height] = targets.size.map(|side| side as f32);
    let view = lh::view::look_at_mat4(scene.eye, scene.focus, Vec3::Y);
    let projection = lh::proj::directx::perspective(FIELD_OF_VIEW, width / height, 0.2, 400.0);
    set_constants(device, register::VIEW_PROJECTION, &(projection * view))?;
    let Mat4 { x_axis, y_axis, z_axis, w_axis } = view.inverse();
    let texel = glam::vec4(1.0 / width, 1.0 / height, 0.0, 0.0);
    let camera = [x_axis / projection.x_axis.x, y_axis / projection.y_axis.y, z_axis, w_axis, texel];
    set_constants(device, register::CAMERA, &camera)
}

/// Gives both shaders the same registers.
fn set_constants(device: &mut Device, first: u32, value: &impl bytemuck::Pod) -> Result<()> {
    let registers = bytemuck::cast_slice(std::slice::from_ref(value));
    device.set_vertex_shader_constant_f(first, registers)?;
    device.set_pixel_shader_constant_f(first, registers)
}

fn set_texture(device: &mut Device, sampler: u32, texture: &Texture, filter: TextureFilter) -> Result<()> {
    device.set_sampler_state(sampler, SamplerState::MinFilter, filter);
    device.set_sampler_state(sampler, SamplerState::MagFilter, filter);
    device.set_sampler_state(sampler, SamplerState::AddressU, TextureAddress::Clamp);
    device.set_sampler_state(sampler, SamplerState::AddressV, TextureAddress::Clamp);
    device.set_texture(sampler, Some(texture))
}
