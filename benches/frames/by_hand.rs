//! A scene on wgpu itself: one upload of all constants, no redundant call, and one draw for each draw.

use wgpu::util::DeviceExt;
use wgpu::{BufferUsages, TextureFormat};

use crate::driver::Driver;
use crate::measure::{Result, Side};
use crate::plain_wgpu::{Gpu, Pipeline, Readback, attach};
use crate::workload::*;

const COLOR: TextureFormat = TextureFormat::Bgra8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth24PlusStencil8;
const GBUFFER: [TextureFormat; 4] = [COLOR, COLOR, TextureFormat::Rgba16Float, TextureFormat::R32Float];

pub struct ByHand {
    gpu: Gpu,
    scene: Scene,
    layout: wgpu::PipelineLayout,
    /// By shader, blending and whether the target is small.
    pipelines: Vec<[[Option<wgpu::RenderPipeline>; 2]; 2]>,
    sprite_pipeline: wgpu::RenderPipeline,
    /// For a scene that is drawn at once: the triangles of all sprites.
    all_at_once: Option<wgpu::Buffer>,
    meshes: Vec<[wgpu::Buffer; 2]>,
    texels: Vec<Vec<u8>>,
    textures: Vec<(wgpu::Texture, wgpu::BindGroup)>,
    /// The G-buffer, which starts with the main target, then the small targets.
    targets: Vec<wgpu::TextureView>,
    depth: wgpu::TextureView,
    /// The objects' constants, or the sprites' vertices.
    upload: (Vec<u8>, wgpu::Buffer),
    objects: wgpu::BindGroup,
    readback: Readback,
}

impl ByHand {
    /// With `at_once`, a scene that [can be](Scene::can_merge) is a single wgpu draw. That leaves the driver's own work,
    /// which no layer can go below.
    pub fn new(scene: &Scene, at_once: bool, driver: Driver) -> Result<Self> {
        let gpu = Gpu::new(driver)?;
        let buffer = |contents: &[u8], usage| {
            gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        };
        let mesh = |mesh: &Mesh| {
            [
                buffer(bytemuck::cast_slice(&mesh.vertices), BufferUsages::VERTEX),
                buffer(bytemuck::cast_slice(&mesh.indices), BufferUsages::INDEX),
            ]
        };
        let size = scene.objects.len() * size_of::<Constants>() + size_of_val(&scene.sprites[..]);
        let upload = buffer(&vec![0; size], BufferUsages::STORAGE | BufferUsages::VERTEX | BufferUsages::COPY_DST);

        let storage = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only: true },
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let object_layout = gpu.group_layout(wgpu::ShaderStages::VERTEX, &[storage]);
        let texture_layout = gpu.group_layout(
            wgpu::ShaderStages::FRAGMENT,
            &[Gpu::texture_binding(true), wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering)],
        );
        let (linear, texels) = (wgpu::FilterMode::Linear, scene.texels());
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        let sides = (0..scene.textures).map(|_| scene.texture_side()).chain([SMALL_SIDE; SMALL_TARGETS as usize]);
        let textures: Vec<_> = sides
            .map(|side| {
                let view = gpu.texture(COLOR, [side; 2]);
                let group = gpu.group(
                    &texture_layout,
                    &[wgpu::BindingResource::TextureView(&view), wgpu::BindingResource::Sampler(&sampler)],
                );
                (view.texture().clone(), group)
            })
            .collect();
        textures.iter().zip(&texels).for_each(|((texture, _), texels)| gpu.fill(texture, texels));
        let small = textures[texels.len()..].iter().map(|(texture, _)| texture.create_view(&Default::default()));
        let targets: Vec<_> = GBUFFER.iter().map(|format| gpu.texture(*format, [SIDE; 2])).chain(small).collect();

        let layout = gpu.pipeline_layout(&[&object_layout, &texture_layout]);
        let sprite_pipeline = gpu.pipeline(&Pipeline {
            module: &gpu.module(include_str!("by_hand.wgsl")),
            entry_points: ["sprite", "textured"],
            layout: &layout,
            attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Unorm8x4Bgra, 2 => Float32x2],
            topology: if at_once {
                wgpu::PrimitiveTopology::TriangleList
            } else {
                wgpu::PrimitiveTopology::TriangleStrip
            },
            targets: &[COLOR],
            blend: Some(over()),
            depth: None,
            cull: wgpu::Face::Back,
        });
        let triangles = |sprite| [0, 1, 2, 1, 3, 2].map(|corner| 4 * sprite + corner);
        let triangles: Vec<u32> = (0..scene.sprites.len() as u32).flat_map(triangles).collect();
        Ok(Self {
            all_at_once: at_once.then(|| buffer(bytemuck::cast_slice(&triangles), BufferUsages::INDEX)),
            pipelines: vec![Default::default(); scene.shaders() as usize],
            meshes: scene.meshes().iter().map(mesh).collect(),
            depth: gpu.texture(DEPTH, [SIDE; 2]),
            objects: gpu.group(&object_layout, &[upload.as_entire_binding()]),
            upload: (Vec::new(), upload),
            readback: Readback::new(&gpu, targets[0].texture()),
            scene: scene.clone(),
            layout,
            sprite_pipeline,
            texels,
            textures,
            targets,
            gpu,
        })
    }

    fn build(&self, object: &Object, frame: u32) -> wgpu::RenderPipeline {
        let copy = object.shader.saturating_sub(PATCHED_SHADER) + frame * self.scene.habits.new_shader;
        let source =
            include_str!("by_hand.wgsl").replace(&patched_number(0).to_string(), &patched_number(copy).to_string());
        self.gpu.pipeline(&Pipeline {
            module: &self.gpu.module(&source),
            entry_points: ["mesh", PIXEL_SHADERS[object.shader.min(PATCHED_SHADER) as usize]],
            layout: &self.layout,
            attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x2],
            topology: wgpu::PrimitiveTopology::TriangleList,
            targets: if object.target == GBUFFER_TARGETS { &GBUFFER } else { &[COLOR] },
            blend: (object.blended != 0).then(over),
            depth: (object.target < FIRST_SMALL_TARGET).then_some((DEPTH, wgpu::CompareFunction::LessEqual, true)),
            cull: wgpu::Face::Back,
        })
    }

    fn begin<'a>(&self, encoder: &'a mut wgpu::CommandEncoder, target: u32, depth: bool) -> wgpu::RenderPass<'a> {
        let views = match target {
            MAIN_TARGET => &self.targets[..1],
            GBUFFER_TARGETS => &self.targets[..4],
            small => &self.targets[(4 + small - FIRST_SMALL_TARGET) as usize..][..1],
        };
        let mut pass = attach(encoder, views, BACKGROUND, depth.then_some(&self.depth));
        pass.set_bind_group(0, &self.objects, &[]);
        pass
    }

    fn draw_objects(&mut self, encoder: &mut wgpu::CommandEncoder, frame: u32) {
        let (objects, mut number) = (std::mem::take(&mut self.scene.objects), 0);
        for run in objects.chunk_by(|one, other| one.target == other.target) {
            let is_small = run[0].target >= FIRST_SMALL_TARGET;
            let mut pass = self.begin(encoder, run[0].target, !is_small);
            let mut last: Option<&Object> = None;
            for object in run {
                if last.is_none_or(|last| (last.shader, last.blended) != (object.shader, object.blended)) {
                    let place = (object.shader as usize, object.blended as usize, usize::from(is_small));
                    let known =
                        self.pipelines[place.0][place.1][place.2].take().filter(|_| self.scene.habits.new_shader == 0);
                    let pipeline = known.unwrap_or_else(|| self.build(object, frame));
                    pass.set_pipeline(self.pipelines[place.0][place.1][place.2].insert(pipeline));
                }
                if last.is_none_or(|last| last.texture != object.texture) {
                    let (texture, group) = &self.textures[object.texture as usize];
                    if self.scene.habits.streamed != 0 {
                        self.gpu.fill(texture, &self.texels[(object.texture + frame) as usize % self.texels.len()]);
                    }
                    pass.set_bind_group(1, group, &[]);
                }
                if last.is_none_or(|last| last.mesh != object.mesh) {
                    let [vertices, indices] = &self.meshes[object.mesh as usize];
                    pass.set_vertex_buffer(0, vertices.slice(..));
                    pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint16);
                }
                self.upload.0.extend_from_slice(bytemuck::bytes_of(&object.constants));
                if self.all_at_once.is_none() {
                    pass.draw_indexed(0..3 * self.scene.triangles(), 0, number..number + 1);
                }
                (last, number) = (Some(object), number + 1);
            }
            if self.all_at_once.is_some() {
                pass.draw_indexed(0..3 * self.scene.triangles(), 0, 0..number);
            }
        }
        self.scene.objects = objects;
    }

    fn draw_sprites(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let mut pass = self.begin(encoder, MAIN_TARGET, false);
        pass.set_pipeline(&self.sprite_pipeline);
        pass.set_bind_group(1, &self.textures[0].1, &[]);
        pass.set_vertex_buffer(0, self.upload.1.slice(..));
        if let Some(triangles) = &self.all_at_once {
            self.upload.0.extend_from_slice(bytemuck::cast_slice(&self.scene.sprites));
            pass.set_index_buffer(triangles.slice(..), wgpu::IndexFormat::Uint32);
            return pass.draw_indexed(0..6 * self.scene.sprites.len() as u32, 0, 0..1);
        }
        for (sprite, number) in self.scene.sprites.iter().zip(0..) {
            self.upload.0.extend_from_slice(bytemuck::bytes_of(sprite));
            pass.draw(4 * number..4 * number + 4, 0..1);
        }
    }
}

fn over() -> wgpu::BlendState {
    let component = wgpu::BlendState::ALPHA_BLENDING.color;
    wgpu::BlendState { color: component, alpha: component }
}

impl Side for ByHand {
    fn draw(&mut self, frame: u32) -> Result {
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.upload.0.clear();
        if self.scene.sprites.is_empty() {
            self.draw_objects(&mut encoder, frame);
        } else {
            self.draw_sprites(&mut encoder);
        }
        self.gpu.queue.write_buffer(&self.upload.1, 0, &self.upload.0);
        self.readback.submit(&self.gpu, encoder);
        Ok(())
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.readback.wait(&self.gpu, pixels)
    }
}
