//! The deferred example at 1280x720, where the quality of the translated shaders decides.

use d3d_wgpu::{Options, Statistics};
use glam::camera::lh;
use glam::{Mat4, Vec3, Vec4, vec4};
use wgpu::util::DeviceExt;
use wgpu::{BindingResource, BindingType, BufferUsages, CompareFunction, Face, TextureFormat};

use crate::common::mesh::Mesh;
use crate::direct3d_9::Screen;
use crate::driver::Driver;
use crate::measure::{Result, Side};
use crate::plain_wgpu::{Gpu, Pipeline, Readback, attach, load};
use crate::renderer::{Renderer, Targets};
use crate::scene::{Scene, Shape};

const SCREEN: [u32; 2] = [1280, 720];
const PICTURE: [u32; 2] = [960, 720];
const SHADOW_SIZE: u32 = 2048;
/// The bytes between two draws' constants.
const DRAW_STRIDE: usize = 256;
const MOST_DRAWS: usize = 512;

pub struct Translated {
    screen: Screen,
    renderer: Renderer,
    targets: Targets,
    scene: Scene,
}

impl Translated {
    pub fn new(ieee_multiply: bool) -> Result<Self> {
        let mut options = Options::from_env();
        options.ieee_multiply = ieee_multiply;
        let screen = Screen::new(SCREEN[0], SCREEN[1], &d3d_wgpu::d3d9::Direct3D::with_options(&options)?)?;
        Ok(Self {
            renderer: Renderer::new(&screen.device)?,
            targets: Targets::new(&screen.device, SCREEN, 1)?,
            scene: Scene::at(0.0),
            screen,
        })
    }
}

impl Side for Translated {
    fn draw(&mut self, _: u32) -> Result {
        Ok(self.renderer.draw(&mut self.screen.device, &self.targets, &self.scene)?)
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.screen.read(pixels)
    }

    fn statistics(&self) -> Option<Statistics> {
        Some(self.screen.statistics())
    }
}

struct Model([wgpu::Buffer; 2]);

pub struct ByHand {
    gpu: Gpu,
    scene: Scene,
    /// The shapes, then the light's sphere and a quad.
    models: Vec<Model>,
    /// Shadow, geometry, moon, light, halo, picture and inspection.
    pipelines: [wgpu::RenderPipeline; 7],
    /// The frame's constants, and the draws'.
    buffers: [wgpu::Buffer; 2],
    groups: [wgpu::BindGroup; 3],
    g_buffer: [wgpu::TextureView; 3],
    depth: wgpu::TextureView,
    shadow_map: wgpu::TextureView,
    radiance: wgpu::TextureView,
    screen: wgpu::TextureView,
    readback: Readback,
}

impl Model {
    fn new(gpu: &Gpu, mesh: &Mesh) -> Self {
        let parts = [
            (bytemuck::cast_slice(&mesh.vertices), BufferUsages::VERTEX),
            (bytemuck::cast_slice(&mesh.indices), BufferUsages::INDEX),
        ];
        Self(parts.map(|(contents, usage)| {
            gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        }))
    }
}

impl ByHand {
    pub fn new() -> Result<Self> {
        use TextureFormat::{Bgra8Unorm, Depth16Unorm, Depth24Plus, R32Float, Rgba16Float};
        let gpu = Gpu::new(Driver::Real)?;
        let formats = [Bgra8Unorm, Rgba16Float, R32Float];
        let (g_buffer, radiance) =
            (formats.map(|format| gpu.texture(format, PICTURE)), gpu.texture(Rgba16Float, PICTURE));
        let (shadow_map, screen) = (gpu.texture(Depth16Unorm, [SHADOW_SIZE; 2]), gpu.texture(Bgra8Unorm, SCREEN));
        let usage = BufferUsages::UNIFORM | BufferUsages::COPY_DST;
        let buffers = [DRAW_STRIDE, MOST_DRAWS * DRAW_STRIDE].map(|size| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: size as u64,
                usage,
                mapped_at_creation: false,
            })
        });

        let uniform = |has_dynamic_offset| BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset,
            min_binding_size: None,
        };
        let (loaded, view_dimension) = (Gpu::texture_binding(false), wgpu::TextureViewDimension::D2);
        let compared =
            BindingType::Texture { sample_type: wgpu::TextureSampleType::Depth, view_dimension, multisampled: false };
        let layouts = [
            gpu.group_layout(wgpu::ShaderStages::VERTEX_FRAGMENT, &[uniform(false), uniform(true)]),
            gpu.group_layout(
                wgpu::ShaderStages::FRAGMENT,
                &[loaded, loaded, loaded, compared, BindingType::Sampler(wgpu::SamplerBindingType::Comparison)],
            ),
            gpu.group_layout(
                wgpu::ShaderStages::FRAGMENT,
                &[Gpu::texture_binding(true), BindingType::Sampler(wgpu::SamplerBindingType::Filtering)],
            ),
        ];
        let linear = wgpu::FilterMode::Linear;
        let [shadow_sampler, bilinear] = [Some(CompareFunction::LessEqual), None].map(|compare| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: linear,
                min_filter: linear,
                compare,
                ..Default::default()
            })
        });
        let one_draw = wgpu::BufferBinding { buffer: &buffers[1], offset: 0, size: wgpu::BufferSize::new(96) };
        let maps = g_buffer.iter().chain([&shadow_map]).map(BindingResource::TextureView);
        let groups = [
            gpu.group(&layouts[0], &[buffers[0].as_entire_binding(), BindingResource::Buffer(one_draw)]),
            gpu.group(&layouts[1], &maps.chain([BindingResource::Sampler(&shadow_sampler)]).collect::<Vec<_>>()),
            gpu.group(&layouts[2], &[BindingResource::TextureView(&radiance), BindingResource::Sampler(&bilinear)]),
        ];

        let module = gpu.module(include_str!("deferred.wgsl"));
        let add = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..wgpu::BlendComponent::REPLACE };
        let (add, nearer) = (Some(wgpu::BlendState { color: add, alpha: add }), CompareFunction::LessEqual);
        let tested = |compare| Some((Depth24Plus, compare, false));
        let pipelines = [
            (["shadow_vertex", "shadow_pixel"], 1, &[][..], None, Some((Depth16Unorm, nearer, true)), Face::Back),
            (["geometry_vertex", "geometry_pixel"], 1, &formats, None, Some((Depth24Plus, nearer, true)), Face::Back),
            (["screen_vertex", "moon_pixel"], 2, &[Rgba16Float], None, tested(CompareFunction::Always), Face::Back),
            (["light_vertex", "light_pixel"], 2, &[Rgba16Float], add, tested(CompareFunction::Greater), Face::Front),
            (["halo_vertex", "halo_pixel"], 2, &[Rgba16Float], add, tested(CompareFunction::Always), Face::Back),
            (["screen_vertex", "picture_pixel"], 3, &[Bgra8Unorm], None, None, Face::Back),
            (["screen_vertex", "inspect_pixel"], 3, &[Bgra8Unorm], None, None, Face::Back),
        ]
        .map(|(entry_points, groups, targets, blend, depth, cull)| {
            let layout = &gpu.pipeline_layout(&layouts.each_ref()[..groups]);
            let (attributes, topology) =
                (&wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2], Default::default());
            gpu.pipeline(&Pipeline {
                module: &module,
                entry_points,
                layout,
                attributes,
                topology,
                targets,
                blend,
                depth,
                cull,
            })
        });
        let meshes = Shape::ALL.iter().map(|shape| shape.mesh()).chain([Mesh::sphere(16), Mesh::floor()]);
        Ok(Self {
            scene: Scene::at(0.0),
            models: meshes.map(|mesh| Model::new(&gpu, &mesh)).collect(),
            depth: gpu.texture(Depth24Plus, PICTURE),
            readback: Readback::new(&gpu, screen.texture()),
            gpu,
            pipelines,
            buffers,
            groups,
            g_buffer,
            shadow_map,
            radiance,
            screen,
        })
    }

    fn upload_frame(&self) {
        let (scene, [width, height], reach) = (&self.scene, PICTURE.map(|side| side as f32), 24.0);
        let to_map = lh::proj::directx::orthographic(-reach, reach, -reach, reach, 0.0, 3.0 * reach)
            * lh::view::look_at_mat4(scene.to_moon * reach, Vec3::ZERO, Vec3::Y);
        let (view, projection) = (
            lh::view::look_at_mat4(scene.eye, scene.focus, Vec3::Y),
            lh::proj::directx::perspective(0.9, width / height, 0.2, 400.0),
        );
        let camera =
            view.inverse() * Mat4::from_scale(Vec3::new(projection.x_axis.x.recip(), projection.y_axis.y.recip(), 1.0));
        let rest = Mat4::from_cols(
            vec4(1.0 / width, 1.0 / height, 0.0, 0.0),
            scene.to_moon.extend(1.0 / SHADOW_SIZE as f32),
            Vec4::ZERO,
            Vec4::ZERO,
        );
        self.gpu.queue.write_buffer(
            &self.buffers[0],
            0,
            bytemuck::bytes_of(&[projection * view, to_map, camera, rest]),
        );
    }

    /// Draws a model once for each set of constants, which it appends to `constants`.
    fn draw_each(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        constants: &mut Vec<u8>,
        draws: impl Iterator<Item = (usize, Mat4, [Vec4; 2])>,
    ) {
        let mut last = None;
        for (model, world, values) in draws {
            let [vertices, indices] = &self.models[model].0;
            if last.replace(model) != Some(model) {
                pass.set_vertex_buffer(0, vertices.slice(..));
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint16);
            }
            pass.set_bind_group(0, &self.groups[0], &[constants.len() as u32]);
            constants.extend_from_slice(bytemuck::bytes_of(&world));
            constants.extend_from_slice(bytemuck::bytes_of(&values));
            constants.resize(constants.len().next_multiple_of(DRAW_STRIDE), 0);
            pass.draw_indexed(0..indices.size() as u32 / 2, 0, 0..1);
        }
    }
}

impl Side for ByHand {
    fn draw(&mut self, _: u32) -> Result {
        let [shadow, geometry, moon, light, halo, picture, inspect] = &self.pipelines;
        let (sphere, quad) = (Shape::ALL.len(), Shape::ALL.len() + 1);
        let (mut encoder, mut constants) =
            (self.gpu.device.create_command_encoder(&Default::default()), Vec::with_capacity(MOST_DRAWS * DRAW_STRIDE));
        for (pipeline, targets, depth) in [(shadow, &[][..], &self.shadow_map), (geometry, &self.g_buffer, &self.depth)]
        {
            let mut pass = attach(&mut encoder, targets, 0, Some(depth));
            pass.set_pipeline(pipeline);
            let objects = self
                .scene
                .objects
                .iter()
                .map(|object| (object.shape as usize, object.world, bytemuck::cast(object.material)));
            self.draw_each(&mut pass, &mut constants, objects);
        }

        let mut pass = load(&mut encoder, &self.radiance, Some(&self.depth));
        pass.set_bind_group(1, &self.groups[1], &[]);
        pass.set_pipeline(moon);
        self.draw_each(&mut pass, &mut constants, [(quad, Mat4::ZERO, [Vec4::ZERO; 2])].into_iter());
        for (pipeline, model) in [(light, sphere), (halo, quad)] {
            pass.set_pipeline(pipeline);
            let lights = self
                .scene
                .lights
                .iter()
                .map(|light| (model, Mat4::ZERO, [light.position.extend(light.radius), light.color.extend(0.0)]));
            self.draw_each(&mut pass, &mut constants, lights);
        }
        drop(pass);

        let mut pass = load(&mut encoder, &self.screen, None);
        pass.set_bind_group(1, &self.groups[1], &[]);
        pass.set_bind_group(2, &self.groups[2], &[]);
        let [split, height, side] = [PICTURE[0], SCREEN[1], SCREEN[0] - PICTURE[0]].map(|length| length as f32);
        let panels = [0.0, 1.0, 2.0].map(|row| (inspect, [split, row * height / 3.0, side, height / 3.0], row));
        for (pipeline, [x, y, width, height], row) in
            [(picture, [0.0, 0.0, split, height], 0.0)].into_iter().chain(panels)
        {
            pass.set_pipeline(pipeline);
            pass.set_viewport(x, y, width, height, 0.0, 1.0);
            self.draw_each(
                &mut pass,
                &mut constants,
                [(quad, Mat4::ZERO, [vec4(1.0 / width, 1.0 / height, row, 0.0); 2])].into_iter(),
            );
        }
        drop(pass);
        self.upload_frame();
        self.gpu.queue.write_buffer(&self.buffers[1], 0, &constants);
        self.readback.submit(&self.gpu, encoder);
        Ok(())
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.readback.wait(&self.gpu, pixels)
    }
}
