//! The Direct3D 9 part: a lit cube, with the application's texture on it.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Options, Result, WgpuDevice, wgpu};
use glam::camera::lh;
use glam::{Mat4, Vec3, vec3};

use crate::common::d3d9::Model;
use crate::common::mesh::Mesh;

const SIZE: u32 = 1024;

pub struct Scene {
    device: Device,
    cube: Model,
    target: Texture,
}

impl Scene {
    pub fn new(gpu: WgpuDevice, skin: &wgpu::Texture) -> Result<Self> {
        // The device has no window and never presents. Its depth buffer has the back buffer's size.
        let mut present = PresentParameters {
            back_buffer_width: SIZE,
            back_buffer_height: SIZE,
            enable_auto_depth_stencil: true,
            auto_depth_stencil_format: Format::D24S8,
            ..Default::default()
        };
        let (direct3d, flags) =
            (Direct3D::with_wgpu(gpu, &Options::from_env())?, CreateFlags::HARDWARE_VERTEXPROCESSING);
        let mut device = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut present)?;
        let target = device.create_texture(SIZE, SIZE, 1, Usage::RENDERTARGET, Format::A8R8G8B8, Pool::Default)?;
        device.set_render_target(0, Some(&target.get_surface_level(0)?))?;

        // From wgpu to Direct3D.
        let skin = device.wrap_wgpu_texture(skin)?;
        device.set_texture(0, Some(&skin))?;
        device.set_sampler_state(0, SamplerState::MagFilter, TextureFilter::Linear);
        device.set_sampler_state(0, SamplerState::MinFilter, TextureFilter::Linear);

        let (diffuse, direction) = ([1.0; 4], [-0.4, -0.5, 0.75]);
        device.set_light(0, &Light { light_type: LightType::Directional, diffuse, direction, ..Default::default() })?;
        device.light_enable(0, true);
        device.set_material(&Material { diffuse, emissive: [0.25; 4], ..Default::default() });
        let view = lh::view::look_at_mat4(vec3(0.0, 1.8, -4.6), Vec3::ZERO, Vec3::Y);
        device.set_transform(Transform::View, &view.to_cols_array_2d());
        Ok(Self { cube: Model::new(&device, &Mesh::cube())?, device, target })
    }

    /// From Direct3D to wgpu: the texture that the scene is drawn to.
    pub fn picture(&self) -> Result<wgpu::Texture> {
        self.target.wgpu_texture()
    }

    pub fn draw(&mut self, aspect: f32, seconds: f32) -> Result<()> {
        let device = &mut self.device;
        let projection = lh::proj::directx::perspective(0.9, aspect, 0.1, 100.0);
        device.set_transform(Transform::Projection, &projection.to_cols_array_2d());
        device.set_transform(Transform::World, &Mat4::from_rotation_y(0.6 + seconds * 0.5).to_cols_array_2d());
        device.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, 0xFF40_5068, 1.0, 0)?;
        device.begin_scene()?;
        self.cube.draw(device)?;
        device.end_scene()?;
        // What the application submits from here on sees the picture.
        device.engine().submit();
        Ok(())
    }
}
