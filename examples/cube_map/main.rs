//! Direct3D 10: draws a scene into the faces of a cube map, each through a view of its own, and shows it in a mirror.

#[path = "../common/mod.rs"]
mod common;

use std::f32::consts::FRAC_PI_2;

use common::d3d10::{Model, Screen, depth_buffer};
use common::hue;
use common::mesh::{Mesh, around};
use d3d_wgpu::Result;
use d3d_wgpu::d3d10::*;
use glam::camera::lh;
use glam::{Mat4, Quat, Vec3, Vec4, vec3};

const CUBE_SIZE: u32 = 512;
const MIRROR_CENTRE: Vec3 = vec3(0.0, 2.2, 0.0);
const SATELLITES: u32 = 9;
/// Where each face looks, and what is up in it.
const FACES: [(Vec3, Vec3); 6] = [
    (Vec3::X, Vec3::Y),
    (Vec3::NEG_X, Vec3::Y),
    (Vec3::Y, Vec3::NEG_Z),
    (Vec3::NEG_Y, Vec3::Z),
    (Vec3::Z, Vec3::Y),
    (Vec3::NEG_Z, Vec3::Y),
];

/// The constant buffer of shaders.hlsl.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Constants {
    view_projection: Mat4,
    world: Mat4,
    eye: Vec4,
    color: Vec4,
}

struct CubeMap {
    faces: Vec<RenderTargetView>,
    face_depth: DepthStencilView,
    cube: ShaderResourceView,
    constants: Buffer,
    sphere: Model,
    satellites: [Model; 2],
    backdrop: Model,
    painted: PixelShader,
    landscape: PixelShader,
    mirror: PixelShader,
}

impl common::Example for CubeMap {
    type Screen = Screen;

    const NAME: &str = "cube_map";

    fn new(screen: &mut Screen, _still: bool) -> Result<Self> {
        let device = &mut screen.device;
        let desc = Texture2DDesc {
            width: CUBE_SIZE,
            height: CUBE_SIZE,
            mip_levels: 0,
            array_size: 6,
            format: Format::R16G16B16A16Float,
            bind_flags: BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE,
            misc_flags: ResourceMiscFlags::TEXTURECUBE | ResourceMiscFlags::GENERATE_MIPS,
            ..Default::default()
        };
        let cube = device.create_texture_2d(&desc, None)?;
        let faces = (0..6).map(|face| {
            let dimension = RtvDimension::Texture2DArray { mip_slice: 0, first_array_slice: face, array_size: 1 };
            device.create_render_target_view(&cube, Some(&RenderTargetViewDesc { format: desc.format, dimension }))
        });
        let faces = faces.collect::<Result<_>>()?;

        let (byte_width, bind_flags) = (size_of::<Constants>() as u32, BindFlags::CONSTANT_BUFFER);
        let constants = device.create_buffer(&BufferDesc { byte_width, bind_flags, ..Default::default() }, None)?;
        let vertex_code = include_bytes!("shaders/vertex.bin");
        let sampler = SamplerDesc { filter: Filter::MinMagMipLinear, ..Default::default() };
        device.ia_set_input_layout(Some(&device.create_input_layout(&Model::ELEMENTS, vertex_code)?));
        device.vs_set_shader(Some(&device.create_vertex_shader(vertex_code)?));
        device.vs_set_constant_buffers(0, &[Some(&constants)]);
        device.ps_set_constant_buffers(0, &[Some(&constants)]);
        device.ps_set_samplers(0, &[Some(&device.create_sampler_state(&sampler)?)]);

        Ok(Self {
            faces,
            face_depth: depth_buffer(device, &desc)?,
            cube: device.create_shader_resource_view(&cube, None)?,
            constants,
            sphere: Model::new(device, &Mesh::sphere(96))?,
            satellites: [Model::new(device, &Mesh::knot())?, Model::new(device, &Mesh::cube())?],
            backdrop: Model::new(device, &Mesh::cube())?,
            painted: device.create_pixel_shader(include_bytes!("shaders/painted.bin"))?,
            landscape: device.create_pixel_shader(include_bytes!("shaders/landscape.bin"))?,
            mirror: device.create_pixel_shader(include_bytes!("shaders/mirror.bin"))?,
        })
    }

    fn draw(&mut self, screen: &mut Screen, seconds: f32) -> Result<()> {
        let device = &mut screen.device;
        device.ps_set_shader_resources(0, &[None]);
        device.rs_set_viewports(&[Viewport::of_size(CUBE_SIZE, CUBE_SIZE)]);
        for (face, (forward, up)) in self.faces.iter().zip(FACES) {
            device.om_set_render_targets(&[Some(face)], Some(&self.face_depth));
            device.clear_depth_stencil_view(&self.face_depth, ClearFlags::DEPTH, 1.0, 0);
            self.draw_surroundings(device, camera(MIRROR_CENTRE, forward, up, FRAC_PI_2, 1.0), seconds);
        }
        device.generate_mips(&self.cube);

        let (_, aspect) = screen.begin()?;
        let (device, eye) = (&mut screen.device, around(0.75 + seconds * 0.01, 8.5, 3.8));
        let camera = camera(eye, MIRROR_CENTRE - eye, Vec3::Y, 0.8, aspect);
        device.ps_set_shader_resources(0, &[Some(&self.cube)]);
        device.ps_set_shader(Some(&self.mirror));
        let world = Mat4::from_translation(MIRROR_CENTRE) * Mat4::from_scale(Vec3::splat(2.1));
        self.draw_model(device, &self.sphere, Constants { world, ..camera });
        self.draw_surroundings(device, camera, seconds);
        Ok(())
    }
}

impl CubeMap {
    fn draw_surroundings(&self, device: &mut Device, camera: Constants, seconds: f32) {
        device.ps_set_shader(Some(&self.painted));
        for (index, model) in (0..SATELLITES).zip(self.satellites.iter().cycle()) {
            let (turn, size) = (index as f32 / SATELLITES as f32, if index % 2 == 0 { 0.6 } else { 0.33 });
            let spin = Quat::from_axis_angle(around(turn, 0.8, 0.6), seconds + index as f32);
            let position = around(turn + 0.03 - seconds * 0.03, 3.3, 1.7 + 0.9 * (index as f32 * 2.1 + seconds).sin());
            let world = Mat4::from_scale_rotation_translation(Vec3::splat(size), spin, position);
            self.draw_model(device, model, Constants { world, color: (hue(turn) * 0.8 + 0.03).extend(1.0), ..camera });
        }
        // A negative scale turns the box inside out.
        device.ps_set_shader(Some(&self.landscape));
        self.draw_model(device, &self.backdrop, Constants { world: Mat4::from_scale(Vec3::splat(-40.0)), ..camera });
    }

    fn draw_model(&self, device: &mut Device, model: &Model, constants: Constants) {
        device.update_subresource(&self.constants, 0, None, bytemuck::bytes_of(&constants), 0, 0);
        model.draw(device);
    }
}

fn camera(eye: Vec3, forward: Vec3, up: Vec3, field_of_view: f32, aspect: f32) -> Constants {
    let view = lh::view::look_to_mat4(eye, forward.normalize(), up);
    let view_projection = lh::proj::directx::perspective(field_of_view, aspect, 0.1, 100.0) * view;
    Constants { view_projection, world: Mat4::IDENTITY, eye: eye.extend(1.0), color: Vec4::ONE }
}

fn main() {
    common::run::<CubeMap>();
}
