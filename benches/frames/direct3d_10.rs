//! A scene through the Direct3D 10 API.

use d3d_wgpu::Statistics;
use d3d_wgpu::d3d10::*;

use crate::driver::Driver;
use crate::measure::{Result, Side};
use crate::workload::{self, *};

const COLOR: Format = Format::B8G8R8A8Unorm;
const BYTECODE: [&[u8]; 6] = pixel_shaders!("10");

pub struct Direct3D10 {
    screen: Screen,
    scene: Scene,
    shaders: Vec<PixelShader>,
    blending: BlendState,
    meshes: Vec<[Buffer; 2]>,
    texels: Vec<Vec<u8>>,
    textures: Vec<(Texture2D, ShaderResourceView)>,
    /// The G-buffer, which starts with the main target, then the small targets.
    targets: Vec<RenderTargetView>,
    depth: DepthStencilView,
    /// The constant buffer, or the sprites' vertex buffer.
    dynamic: Buffer,
}

/// A device, its main target, and a place to read that to.
pub struct Screen {
    pub device: Device,
    pub target: RenderTargetView,
    staging: Texture2D,
}

impl Screen {
    pub fn new(format: Format, driver: Driver) -> Result<Self> {
        let device = Device::new(&driver.factory()?.enum_adapters(0)?, FeatureLevel::Level10_1)?;
        let target = device.create_texture_2d(&square(format, SIDE, BindFlags::RENDER_TARGET), None)?;
        let staging = Texture2DDesc {
            usage: Usage::Staging,
            cpu_access_flags: CpuAccessFlags::READ,
            ..square(format, SIDE, BindFlags::empty())
        };
        let (target, staging) =
            (device.create_render_target_view(&target, None)?, device.create_texture_2d(&staging, None)?);
        Ok(Self { device, target, staging })
    }

    pub fn statistics(&self) -> Statistics {
        self.device.engine().submit();
        self.device.engine().statistics()
    }

    pub fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.device.copy_resource(&self.staging, self.target.get_resource());
        self.staging.map(0, Map::Read, MapFlags::empty())?[..].clone_into(pixels);
        Ok(())
    }
}

fn element(semantic_name: &str, format: Format) -> InputElementDesc<'_> {
    InputElementDesc::per_vertex(semantic_name, 0, format, 0, APPEND_ALIGNED_ELEMENT)
}

fn square(format: Format, side: u32, bind_flags: BindFlags) -> Texture2DDesc {
    Texture2DDesc { width: side, height: side, format, bind_flags, ..Default::default() }
}

impl Direct3D10 {
    pub fn new(scene: &Scene, driver: Driver) -> Result<Self> {
        let mut screen = Screen::new(COLOR, driver)?;
        let device = &mut screen.device;
        let buffer = |bind_flags, bytes: &[u8]| {
            device.create_buffer(
                &BufferDesc { byte_width: bytes.len() as u32, bind_flags, ..Default::default() },
                Some(bytes),
            )
        };
        let mesh = |mesh: &Mesh| {
            Ok([
                buffer(BindFlags::VERTEX_BUFFER, bytemuck::cast_slice(&mesh.vertices))?,
                buffer(BindFlags::INDEX_BUFFER, bytemuck::cast_slice(&mesh.indices))?,
            ])
        };
        let meshes = scene.meshes().iter().map(mesh).collect::<Result<_>>()?;
        let (side, texels) = (scene.texture_side(), scene.texels());
        let (mut textures, mut targets) = (Vec::new(), Vec::new());
        for texels in &texels {
            textures.push(device.create_texture_2d(
                &square(COLOR, side, BindFlags::SHADER_RESOURCE),
                Some(&[SubresourceData::new(texels, 4 * side, 0)]),
            )?);
        }
        for format in [COLOR, Format::R16G16B16A16Float, Format::R32Float] {
            targets.push(device.create_texture_2d(&square(format, SIDE, BindFlags::RENDER_TARGET), None)?);
        }
        for _ in 0..SMALL_TARGETS {
            targets.push(device.create_texture_2d(
                &square(COLOR, SMALL_SIDE, BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE),
                None,
            )?);
        }
        textures.extend_from_slice(&targets[3..]);
        let shader = |number: u32| {
            device.create_pixel_shader(&workload::patch(
                BYTECODE[number.min(PATCHED_SHADER) as usize],
                number.saturating_sub(PATCHED_SHADER),
            ))
        };
        let shaders = (0..scene.shaders()).map(shader).collect::<d3d_wgpu::Result<_>>()?;

        let (bytes, bind_flags) = match scene.sprites.len() {
            0 => (size_of::<Constants>(), BindFlags::CONSTANT_BUFFER),
            _ => (RING_SPRITES * size_of::<[SpriteVertex; 4]>(), BindFlags::VERTEX_BUFFER),
        };
        let dynamic = BufferDesc {
            byte_width: bytes as u32,
            bind_flags,
            usage: Usage::Dynamic,
            cpu_access_flags: CpuAccessFlags::WRITE,
            ..Default::default()
        };
        let (src_blend, dest_blend) = (Blend::SrcAlpha, Blend::InvSrcAlpha);
        let blending = BlendDesc {
            blend_enable: [true; 8],
            src_blend,
            dest_blend,
            src_blend_alpha: src_blend,
            dest_blend_alpha: dest_blend,
            ..Default::default()
        };
        let depth = device.create_texture_2d(&square(Format::D24UnormS8Uint, SIDE, BindFlags::DEPTH_STENCIL), None)?;
        let less_equal = device.create_depth_stencil_state(&DepthStencilDesc {
            depth_func: ComparisonFunc::LessEqual,
            ..Default::default()
        })?;
        device.om_set_depth_stencil_state(Some(&less_equal), 0);
        let viewed = |texture: Texture2D| Ok((texture.clone(), device.create_shader_resource_view(&texture, None)?));
        let mut side = Self {
            textures: textures.into_iter().map(viewed).collect::<Result<_>>()?,
            targets: std::iter::once(Ok(screen.target.clone()))
                .chain(targets.iter().map(|target| device.create_render_target_view(target, None)))
                .collect::<d3d_wgpu::Result<_>>()?,
            blending: device.create_blend_state(&blending)?,
            depth: device.create_depth_stencil_view(&depth, None)?,
            dynamic: device.create_buffer(&dynamic, None)?,
            scene: scene.clone(),
            screen,
            shaders,
            meshes,
            texels,
        };
        side.bind_what_stays()?;
        Ok(side)
    }

    fn bind_what_stays(&mut self) -> Result {
        let device = &mut self.screen.device;
        let uv = element("TEXCOORD", Format::R32G32Float);
        let (bytecode, elements): (&[u8], _) = if self.scene.sprites.is_empty() {
            device.vs_set_constant_buffers(0, &[Some(&self.dynamic)]);
            device.ps_set_constant_buffers(0, &[Some(&self.dynamic)]);
            device.ia_set_primitive_topology(PrimitiveTopology::TriangleList);
            (include_bytes!("shaders/mesh10.bin"), vec![element("POSITION", Format::R32G32B32Float), uv])
        } else {
            device.ia_set_vertex_buffers(0, &[Some(&self.dynamic)], &[size_of::<SpriteVertex>() as u32], &[0]);
            device.ia_set_primitive_topology(PrimitiveTopology::TriangleStrip);
            device.ps_set_shader(Some(&device.create_pixel_shader(include_bytes!("shaders/modulated10.bin"))?));
            device.ps_set_shader_resources(0, &[Some(&self.textures[0].1)]);
            device.om_set_blend_state(Some(&self.blending), [1.0; 4], u32::MAX);
            (
                include_bytes!("shaders/sprite10.bin"),
                vec![element("POSITION", Format::R32G32B32A32Float), element("COLOR", COLOR), uv],
            )
        };
        device.vs_set_shader(Some(&device.create_vertex_shader(bytecode)?));
        device.ia_set_input_layout(Some(&device.create_input_layout(&elements, bytecode)?));
        Ok(())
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
                let depth = (object.target < FIRST_SMALL_TARGET).then_some(&self.depth);
                begin(device, &self.targets, object.target, depth);
            }
            let known = last.filter(|_| habits.redundant == 0);
            if known.is_none_or(|last| (last.shader, last.blended) != (object.shader, object.blended)) {
                device.ps_set_shader(Some(&self.shaders[object.shader as usize]));
                device.om_set_blend_state((object.blended != 0).then_some(&self.blending), [1.0; 4], u32::MAX);
                device.rs_set_state(None);
                device.ps_set_samplers(0, &[None]);
            }
            if known.is_none_or(|last| last.texture != object.texture) {
                let (texture, view) = &self.textures[object.texture as usize];
                if habits.streamed != 0 {
                    let texels = &self.texels[(object.texture + frame) as usize % self.texels.len()];
                    device.update_subresource(texture, 0, None, texels, 4 * STREAMED_SIDE, 0);
                }
                device.ps_set_shader_resources(0, &[Some(view)]);
            }
            if known.is_none_or(|last| last.mesh != object.mesh) {
                let [vertices, indices] = &self.meshes[object.mesh as usize];
                device.ia_set_vertex_buffers(0, &[Some(vertices)], &[20], &[0]);
                device.ia_set_index_buffer(Some(indices), Format::R16Uint, 0);
            }
            self.dynamic
                .map(Map::WriteDiscard, MapFlags::empty())?
                .copy_from_slice(bytemuck::bytes_of(&object.constants));
            device.draw_indexed(3 * self.scene.triangles(), 0, 0);
            last = Some(object);
        }
        Ok(())
    }

    fn draw_sprites(&mut self) -> Result {
        begin(&mut self.screen.device, &self.targets, MAIN_TARGET, None);
        for (sprite, place) in self.scene.sprites.iter().zip((0..RING_SPRITES).cycle()) {
            let map = if place == 0 { Map::WriteDiscard } else { Map::WriteNoOverwrite };
            self.dynamic.map(map, MapFlags::empty())?[place * size_of_val(sprite)..][..size_of_val(sprite)]
                .copy_from_slice(bytemuck::bytes_of(sprite));
            self.screen.device.draw(4, 4 * place as u32);
        }
        Ok(())
    }
}

/// Binds and clears an [`Object::target`].
fn begin(device: &mut Device, targets: &[RenderTargetView], target: u32, depth: Option<&DepthStencilView>) {
    let (views, side) = match target {
        MAIN_TARGET => (&targets[..1], SIDE),
        GBUFFER_TARGETS => (&targets[..4], SIDE),
        small => (&targets[(4 + small - FIRST_SMALL_TARGET) as usize..][..1], SMALL_SIDE),
    };
    device.om_set_render_targets(&[0, 1, 2, 3].map(|slot| views.get(slot)), depth);
    device.rs_set_viewports(&[Viewport::of_size(side, side)]);
    let [b, g, r, a] = BACKGROUND.to_le_bytes().map(|channel| f32::from(channel) / 255.0);
    views.iter().for_each(|view| device.clear_render_target_view(view, [r, g, b, a]));
    if let Some(depth) = depth {
        device.clear_depth_stencil_view(depth, ClearFlags::all(), 1.0, 0);
    }
}

impl Side for Direct3D10 {
    fn draw(&mut self, frame: u32) -> Result {
        if self.scene.sprites.is_empty() { self.draw_objects(frame) } else { self.draw_sprites() }
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.screen.read(pixels)
    }

    fn statistics(&self) -> Option<Statistics> {
        Some(self.screen.statistics())
    }
}
