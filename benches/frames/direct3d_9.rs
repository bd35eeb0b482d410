//! A scene through the Direct3D 9 API. `draws.c` makes the same calls from C.

use d3d_wgpu::Statistics;
use d3d_wgpu::d3d9::*;

use crate::driver::Driver;
use crate::measure::{Result, Side};
use crate::workload::{self, *};

const COLOR: Format = Format::A8R8G8B8;
const BYTECODE: [&[u8]; 6] = pixel_shaders!("9");

pub struct Direct3D9 {
    screen: Screen,
    scene: Scene,
    shaders: Vec<PixelShader>,
    meshes: Vec<(VertexBuffer, IndexBuffer)>,
    texels: Vec<Vec<u8>>,
    textures: Vec<Texture>,
    /// The G-buffer, which starts with the back buffer, then the small targets.
    targets: Vec<Surface>,
    depth: Surface,
    ring: VertexBuffer,
}

/// A device, and a place to read its back buffer to.
pub struct Screen {
    pub device: Device,
    copy: Surface,
}

impl Screen {
    pub fn new(width: u32, height: u32, direct3d: &Direct3D) -> Result<Self> {
        let mut present = PresentParameters {
            back_buffer_width: width,
            back_buffer_height: height,
            back_buffer_format: COLOR,
            ..Default::default()
        };
        let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
        let device = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut present)?;
        Ok(Self { copy: device.create_offscreen_plain_surface(width, height, COLOR, Pool::SystemMem)?, device })
    }

    pub fn statistics(&self) -> Statistics {
        self.device.engine().submit();
        self.device.engine().statistics()
    }

    pub fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.device.get_render_target_data(&self.device.get_render_target(0)?, &self.copy)?;
        pixels.clear();
        self.copy.lock_rect(None, LockFlags::READONLY)?.rows().for_each(|row| pixels.extend_from_slice(row));
        Ok(())
    }
}

fn fill(texture: &Texture, texels: &[u8], flags: LockFlags) -> Result {
    texture.lock_rect(0, None, flags)?.copy_from_slice(texels);
    Ok(())
}

impl Direct3D9 {
    pub fn new(scene: &Scene, driver: Driver) -> Result<Self> {
        let mut screen = Screen::new(SIDE, SIDE, &driver.direct3d_9()?)?;
        let (device, side, texels) = (&mut screen.device, scene.texture_side(), scene.texels());
        let mesh = |mesh: &Mesh| {
            let vertices = device.create_vertex_buffer(
                size_of_val(&mesh.vertices[..]) as u32,
                Usage::WRITEONLY,
                Fvf::empty(),
                Pool::Default,
            )?;
            let indices = device.create_index_buffer(
                size_of_val(&mesh.indices[..]) as u32,
                Usage::WRITEONLY,
                Format::Index16,
                Pool::Default,
            )?;
            vertices.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(&mesh.vertices));
            indices.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(&mesh.indices));
            Ok((vertices, indices))
        };
        let meshes = scene.meshes().iter().map(mesh).collect::<Result<_>>()?;
        let (usage, pool) =
            if scene.habits.streamed == 0 { (Usage::empty(), Pool::Managed) } else { (Usage::DYNAMIC, Pool::Default) };
        let mut textures = Vec::new();
        for texels in &texels {
            textures.push(device.create_texture(side, side, 1, usage, COLOR, pool)?);
            fill(&textures[textures.len() - 1], texels, LockFlags::empty())?;
        }
        let mut targets = vec![device.get_render_target(0)?];
        for format in [COLOR, Format::A16B16G16R16F, Format::R32F] {
            targets.push(device.create_render_target(SIDE, SIDE, format, MultiSample::None, 0, false)?);
        }
        for _ in 0..SMALL_TARGETS {
            let texture =
                device.create_texture(SMALL_SIDE, SMALL_SIDE, 1, Usage::RENDERTARGET, COLOR, Pool::Default)?;
            targets.push(texture.get_surface_level(0)?);
            textures.push(texture);
        }
        let shader = |number: u32| {
            device.create_pixel_shader(&workload::patch(
                BYTECODE[number.min(PATCHED_SHADER) as usize],
                number.saturating_sub(PATCHED_SHADER),
            ))
        };
        let shaders = (0..scene.shaders()).map(shader).collect::<d3d_wgpu::Result<_>>()?;

        for filter in [SamplerState::MinFilter, SamplerState::MagFilter] {
            device.set_sampler_state(0, filter, TextureFilter::Linear);
        }
        for address in [SamplerState::AddressU, SamplerState::AddressV] {
            device.set_sampler_state(0, address, TextureAddress::Clamp);
        }
        device.set_render_state(RenderState::SrcBlend, Blend::SrcAlpha);
        device.set_render_state(RenderState::DestBlend, Blend::InvSrcAlpha);
        if scene.sprites.is_empty() {
            device.set_vertex_shader(Some(&device.create_vertex_shader(include_bytes!("shaders/mesh9.bin"))?));
            device.set_fvf(Fvf::XYZ | Fvf::TEX1)?;
        } else {
            device.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::TEX1)?;
            device.set_texture_stage_state(0, StageState::AlphaOp, TextureOp::Modulate);
        }
        let ring_bytes = (RING_SPRITES * size_of::<[SpriteVertex; 4]>()) as u32;
        Ok(Self {
            depth: device.create_depth_stencil_surface(SIDE, SIDE, Format::D24S8, MultiSample::None, 0, false)?,
            ring: device.create_vertex_buffer(
                ring_bytes,
                Usage::DYNAMIC | Usage::WRITEONLY,
                Fvf::empty(),
                Pool::Default,
            )?,
            scene: scene.for_direct3d_9(),
            screen,
            shaders,
            meshes,
            texels,
            textures,
            targets,
        })
    }

    fn draw_objects(&mut self, frame: u32) -> Result {
        let (device, habits) = (&mut self.screen.device, self.scene.habits);
        if habits.new_shader != 0 {
            self.shaders[PATCHED_SHADER as usize] =
                device.create_pixel_shader(&workload::patch(BYTECODE[PATCHED_SHADER as usize], frame))?;
        }
        let mut last: Option<&Object> = None;
        for object in &self.scene.objects {
            if last.is_none_or(|last| last.target != object.target) {
                let is_small = object.target >= FIRST_SMALL_TARGET;
                device.set_render_target(
                    0,
                    Some(&self.targets[if is_small { 4 + object.target - FIRST_SMALL_TARGET } else { 0 } as usize]),
                )?;
                for slot in (1..4).filter(|_| object.target == GBUFFER_TARGETS) {
                    device.set_render_target(slot, Some(&self.targets[slot as usize]))?;
                }
                device.set_depth_stencil_surface((!is_small).then_some(&self.depth))?;
                device.set_render_state(RenderState::ZEnable, if is_small { ZBuffer::False } else { ZBuffer::True });
                device.clear(&[], if is_small { ClearFlags::TARGET } else { ClearFlags::all() }, BACKGROUND, 1.0, 0)?;
            }
            let known = last.filter(|_| habits.redundant == 0);
            if known.is_none_or(|last| (last.shader, last.blended) != (object.shader, object.blended)) {
                device.set_pixel_shader(Some(&self.shaders[object.shader as usize]));
                device.set_render_state(RenderState::AlphaBlendEnable, object.blended != 0);
                device.set_render_state(RenderState::ZWriteEnable, true);
                device.set_sampler_state(0, SamplerState::MinFilter, TextureFilter::Linear);
            }
            if known.is_none_or(|last| last.texture != object.texture) {
                let texture = &self.textures[object.texture as usize];
                if habits.streamed != 0 {
                    fill(
                        texture,
                        &self.texels[(object.texture + frame) as usize % self.texels.len()],
                        LockFlags::DISCARD,
                    )?;
                }
                device.set_texture(0, Some(texture))?;
            }
            if known.is_none_or(|last| last.mesh != object.mesh) {
                let (vertices, indices) = &self.meshes[object.mesh as usize];
                device.set_stream_source(0, Some(vertices), 0, 20)?;
                device.set_indices(Some(indices));
            }
            device.set_vertex_shader_constant_f(0, &object.constants.transform)?;
            device.set_pixel_shader_constant_f(0, &[object.constants.tint])?;
            device.draw_indexed_primitive(
                PrimitiveType::TriangleList,
                0,
                0,
                self.scene.corners,
                0,
                self.scene.triangles(),
            )?;
            last = Some(object);
        }
        Ok(())
    }

    fn draw_sprites(&mut self) -> Result {
        const STRIDE: u32 = size_of::<SpriteVertex>() as u32;
        let device = &mut self.screen.device;
        device.clear(&[], ClearFlags::TARGET, BACKGROUND, 1.0, 0)?;
        device.set_render_state(RenderState::AlphaBlendEnable, true);
        device.set_texture(0, Some(&self.textures[0]))?;
        device.set_stream_source(0, Some(&self.ring), 0, STRIDE)?;
        for (sprite, place) in self.scene.sprites.iter().zip((0..RING_SPRITES as u32).cycle()) {
            if self.scene.habits.from_memory != 0 {
                device.draw_primitive_up(PrimitiveType::TriangleStrip, 2, sprite, STRIDE)?;
            } else {
                let flags = if place == 0 { LockFlags::DISCARD } else { LockFlags::NOOVERWRITE };
                self.ring.lock(4 * place * STRIDE, 4 * STRIDE, flags)?.copy_from_slice(bytemuck::bytes_of(sprite));
                device.draw_primitive(PrimitiveType::TriangleStrip, 4 * place, 2)?;
            }
        }
        Ok(())
    }
}

impl Side for Direct3D9 {
    fn draw(&mut self, frame: u32) -> Result {
        self.screen.device.begin_scene()?;
        if self.scene.sprites.is_empty() {
            self.draw_objects(frame)?
        } else {
            self.draw_sprites()?
        }
        Ok(self.screen.device.end_scene()?)
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.screen.read(pixels)
    }

    fn statistics(&self) -> Option<Statistics> {
        Some(self.screen.statistics())
    }
}
