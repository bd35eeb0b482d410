//! Random calls to a Direct3D 8 device.

use d3d_wgpu::d3d8::*;
use d3d_wgpu::{Engine, Options};

use super::legacy::{calls, done, locked, state};
use super::{Arguments, Call, Snapshot, World};
use crate::d3d8::fixture::{parameters, vertex_buffer, without_dcl};
use crate::prelude::*;

const VERTEX_SHADERS: &[&[u8]] = &[
    shader!("d3d8/shaders/color_of_v1"),
    shader!("d3d8/shaders/color_of_c5"),
    shader!("d3d8/shaders/color_of_indexed"),
    shader!("d3d8/shaders/vertex_model_2"),
];

const PIXEL_SHADERS: &[&[u8]] = &[
    shader!("d3d8/shaders/defined_green"),
    shader!("d3d8/shaders/constant_7"),
    shader!("d3d8/shaders/pixel_model_2"),
    shader!("sm3/textures/tex_ps_1_1"),
    shader!("sm3/textures/texm3x3vspec_ps_1_1"),
    shader!("sm3/textures/dependent_ps_1_4"),
];

pub struct Objects {
    device: Device,
    textures: Vec<BaseTexture>,
    surfaces: Vec<Surface>,
    vertices: Vec<VertexBuffer>,
    indices: Vec<IndexBuffer>,
}

fn declaration(a: &mut Arguments) -> Vec<u32> {
    let mut tokens = vec![vsd::stream(0), vsd::reg(vsd::POSITION, DeclType::Float3)];
    for _ in 0..a.random.below(4) {
        match a.random.below(8) {
            0 => tokens.push(vsd::stream(a.index(3))),
            1 => tokens.push(vsd::skip(a.index(4))),
            2 => tokens.extend([vsd::constants(a.number(8), 1)].into_iter().chain(a.floats::<4>().map(f32::to_bits))),
            3 => tokens.push(a.random.bits() as u32),
            _ => tokens.push(vsd::reg(a.mostly(&[1, 3, 5, 7, 16, 17]), DeclType(a.number(9) as u8))),
        }
    }
    a.note(tokens)
}

impl World for Objects {
    // Handles and tokens are small numbers, so a random one is often real.
    const CALLS: &[Call<Self>] = calls![
        (3, "create_render_target", |w, a| {
            let target = w.device.create_render_target(a.side(), a.side(), a.format(), a.samples(), a.flag())?;
            done(a.keep(&mut w.surfaces, target))
        }),
        (2, "create_depth_stencil_surface", |w, a| {
            let depth = w.device.create_depth_stencil_surface(a.side(), a.side(), a.depth_format(), a.samples())?;
            done(a.keep(&mut w.surfaces, depth))
        }),
        (3, "create_image_surface", |w, a| {
            w.device.create_image_surface(a.side(), a.side(), a.format()).map(|it| a.keep(&mut w.surfaces, it))
        }),
        (8, "set_render_target", |w, a| {
            let (target, depth) = (a.binding(&w.surfaces), a.maybe(|a| a.object(&w.surfaces)));
            w.device.set_render_target(target.as_ref(), depth.as_ref())
        }),
        (14, "copy_rects", |w, a| {
            let (from, to, count) = (a.object(&w.surfaces), a.object(&w.surfaces), a.of(&[0, 1, 1, 2]));
            let rects = Vec::from_iter((0..count).map(|_| a.rect()));
            let points = a.maybe(|a| Vec::from_iter((0..count).map(|_| a.point())));
            w.device.copy_rects(&from, &rects, &to, &points.unwrap_or_default())
        }),
        (1, "get_front_buffer", |w, a| w.device.get_front_buffer(&a.object(&w.surfaces))),
        (2, "set_viewport", |w, a| w.device.set_viewport(&a.viewport())),
        (1, "set_clip_plane", |w, a| w.device.set_clip_plane(a.index(7), a.floats())),
        (3, "set_stream_source", |w, a| {
            w.device.set_stream_source(a.index(3), a.binding(&w.vertices).as_ref(), a.stride())
        }),
        (2, "set_indices", |w, a| done(w.device.set_indices(a.binding(&w.indices).as_ref(), a.index(9)))),
        (4, "draw_indexed_primitive", |w, a| {
            w.device.draw_indexed_primitive(a.primitive_type(), a.index(9), a.number(40), a.index(40), a.number(12))
        }),
        (4, "create_vertex_shader", |w, a| {
            let function = a.maybe(|a| without_dcl(a.object(VERTEX_SHADERS)));
            w.device.create_vertex_shader(&declaration(a), function.as_deref(), Usage::empty()).map(drop)
        }),
        (4, "set_vertex_shader", |w, a| w.device.set_vertex_shader(a.mostly(&[3, 3, 5, 7, 9]))),
        (2, "set_vertex_shader", |w, a| w.device.set_vertex_shader(a.fvf())),
        (1, "delete_vertex_shader", |w, a| w.device.delete_vertex_shader(VertexShader(a.number(10)))),
        (2, "create_pixel_shader", |w, a| w.device.create_pixel_shader(a.object(PIXEL_SHADERS)).map(drop)),
        (3, "set_pixel_shader", |w, a| w.device.set_pixel_shader(PixelShader(a.number(4)))),
        (1, "delete_pixel_shader", |w, a| w.device.delete_pixel_shader(PixelShader(a.number(4)))),
        (1, "set_vertex_shader_constant", |w, a| w.device.set_vertex_shader_constant(a.number(8), &[a.floats()])),
        (1, "set_pixel_shader_constant", |w, a| w.device.set_pixel_shader_constant(a.number(9), &[a.floats(); 2])),
        (1, "process_vertices", |w, a| {
            let (from, to, count, buffer) = (a.index(9), a.index(9), a.number(5), a.object(&w.vertices));
            w.device.process_vertices(from, to, count, &buffer, ProcessVerticesFlags::empty())
        }),
        (1, "begin_state_block", |w, _| w.device.begin_state_block()),
        (6, "end_state_block", |w, _| w.device.end_state_block().map(drop)),
        (1, "create_state_block", |w, a| w.device.create_state_block(StateBlockType(a.number(4))).map(drop)),
        (1, "capture_state_block", |w, a| w.device.capture_state_block(StateBlock(a.number(4)))),
        (2, "apply_state_block", |w, a| w.device.apply_state_block(StateBlock(a.number(4)))),
        (1, "delete_state_block", |w, a| w.device.delete_state_block(StateBlock(a.number(4)))),
    ];

    fn new(options: &Options) -> Result<Self> {
        let (direct3d, mut a) = (Direct3D::with_options(options)?, Arguments::new(0));
        let flags = CreateFlags::MIXED_VERTEXPROCESSING;
        let mut device = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut parameters())?;
        let texture = device.create_texture(8, 8, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
        let surfaces = [device.get_render_target(), device.get_depth_stencil_surface(), texture.get_surface_level(0)];
        let vertices = vertex_buffer(&device, &[0; 256].map(|_| a.tame().abs()))?;
        let indices = device.create_index_buffer(128, Usage::empty(), Format::Index16, Pool::SystemMem)?;
        indices.lock(0, 0, LockFlags::empty())?.iter_mut().step_by(2).for_each(|it| *it = a.random.below(30) as u8);
        device.set_vertex_shader(Fvf::XYZ | Fvf::DIFFUSE | Fvf::TEX1)?;
        device.set_stream_source(0, Some(&vertices), 24)?;
        device.set_indices(Some(&indices), 1);
        device.set_render_state(RenderState::Lighting, false);
        device.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, 0x8080_8080, 1.0, 0)?;
        let (textures, surfaces) = (vec![texture.into()], surfaces.into_iter().collect::<Result<_, _>>()?);
        Ok(Self { device, textures, surfaces, vertices: vec![vertices], indices: vec![indices] })
    }

    fn engine(&self) -> Engine {
        self.device.engine()
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        let mut snapshot = state(self.device.as_ref());
        for surface in &self.surfaces {
            let desc = surface.get_desc();
            let lock = self.device.create_image_surface(desc.width, desc.height, desc.format).and_then(|copy| {
                self.device.copy_rects(surface, &[], &copy, &[])?;
                copy.lock_rect(None, LockFlags::READONLY)
            });
            snapshot.push((format!("{desc:?}"), locked(lock)));
        }
        let vertices = self.vertices.iter().map(|buffer| buffer.lock(0, 0, LockFlags::READONLY));
        let indices = self.indices.iter().map(|buffer| buffer.lock(0, 0, LockFlags::READONLY));
        for (index, lock) in vertices.chain(indices).enumerate() {
            snapshot.push((format!("buffer #{index}"), format!("{:02X?}", lock.as_deref().ok())));
        }
        self.device.test_cooperative_level()?;
        Ok(snapshot)
    }
}
