//! Random calls to a Direct3D 9 device.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Engine, Options};

use super::legacy::{calls, done, locked, state};
use super::{Arguments, Call, Snapshot, World};
use crate::d3d9::fixture::{SIZE, parameters};
use crate::prelude::*;

const VERTEX_SHADERS: &[&[u8]] = &[
    shader!("d3d9/fixture/pass_on"),
    shader!("d3d9/fixture/pass_on_3"),
    shader!("d3d9/cases/moved"),
    shader!("d3d9/cases/sized"),
    shader!("d3d9/cases/foggy"),
    shader!("d3d9/cases/summed"),
    shader!("sampling/legacy/in_vertex"),
    shader!("d3d9/fixture/color"),
];

const PIXEL_SHADERS: &[&[u8]] = &[
    shader!("d3d9/fixture/color"),
    shader!("d3d9/fixture/constants"),
    shader!("d3d9/fixture/sample_2d"),
    shader!("d3d9/fixture/sample_cube"),
    shader!("d3d9/fixture/sample_volume"),
    shader!("d3d9/fixture/sample_level"),
    shader!("d3d9/cases/sample_projected"),
    shader!("d3d9/cases/pixel_position"),
    shader!("sm3/textures/texbem_ps_1_1"),
    shader!("sm3/textures/texdepth_ps_1_4"),
    &[0xFF; 5],
];

pub struct Objects {
    device: Device,
    textures: Vec<BaseTexture>,
    surfaces: Vec<Surface>,
    vertices: Vec<VertexBuffer>,
    indices: Vec<IndexBuffer>,
    blocks: Vec<StateBlock>,
    queries: Vec<Query>,
}

impl Objects {
    fn furnish(&mut self) -> d3d_wgpu::Result<()> {
        let (device, mut a) = (&mut self.device, Arguments::new(0));
        let texture = device.create_texture(8, 8, 0, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
        a.fill(texture.lock_rect(0, None, LockFlags::empty())?);
        let vertices = device.create_vertex_buffer(1024, Usage::empty(), Fvf::empty(), Pool::Managed)?;
        bytemuck::cast_slice_mut(&mut vertices.lock(0, 0, LockFlags::empty())?).fill_with(|| a.tame().abs());
        let indices = device.create_index_buffer(128, Usage::empty(), Format::Index16, Pool::Managed)?;
        bytemuck::cast_slice_mut(&mut indices.lock(0, 0, LockFlags::empty())?).fill_with(|| a.random.below(30) as u16);
        device.set_fvf(Fvf::XYZ | Fvf::DIFFUSE | Fvf::TEX1)?;
        device.set_stream_source(0, Some(&vertices), 0, 24)?;
        device.set_indices(Some(&indices));
        device.set_render_state(RenderState::Lighting, false);
        device.set_render_state(RenderState::CullMode, Cull::None);
        device.clear(&[], ClearFlags::all(), 0x8080_8080, 1.0, 0)?;
        self.surfaces = vec![device.get_render_target(0)?, device.get_depth_stencil_surface()?];
        self.queries = vec![device.create_query(QueryType::Occlusion)?];
        (self.textures, self.vertices, self.indices) = (vec![texture.into()], vec![vertices], vec![indices]);
        Ok(())
    }

    /// What a surface holds, by whichever way it can be read.
    fn contents(&mut self, surface: &Surface) -> d3d_wgpu::Result<ImageLock> {
        let SurfaceDesc { width, height, format, usage, .. } = surface.get_desc();
        if !usage.contains(Usage::RENDERTARGET) {
            return surface.lock_rect(None, LockFlags::READONLY);
        }
        let copy = self.device.create_render_target(width, height, format, MultiSample::None, 0, true)?;
        self.device.stretch_rect(surface, None, &copy, None, TextureFilter::None)?;
        copy.lock_rect(None, LockFlags::READONLY)
    }
}

impl World for Objects {
    const CALLS: &[Call<Self>] = calls![
        (3, "create_render_target", |w, a| {
            let (width, height, format) = (a.side(), a.side(), a.format());
            let target = w.device.create_render_target(width, height, format, a.samples(), a.index(2), a.flag())?;
            done(a.keep(&mut w.surfaces, target))
        }),
        (2, "create_depth_stencil_surface", |w, a| {
            let (width, height, format) = (a.side(), a.side(), a.depth_format());
            let depth = w.device.create_depth_stencil_surface(width, height, format, a.samples(), 0, false)?;
            done(a.keep(&mut w.surfaces, depth))
        }),
        (3, "create_offscreen_plain_surface", |w, a| {
            let plain = w.device.create_offscreen_plain_surface(a.side(), a.side(), a.format(), Pool(a.number(4)))?;
            done(a.keep(&mut w.surfaces, plain))
        }),
        (6, "set_render_target", |w, a| w.device.set_render_target(a.index(5), a.binding(&w.surfaces).as_ref())),
        (3, "set_depth_stencil_surface", |w, a| w.device.set_depth_stencil_surface(a.binding(&w.surfaces).as_ref())),
        (6, "stretch_rect", |w, a| {
            let [from, to] = [0; 2].map(|_| (a.object(&w.surfaces), a.maybe(Arguments::rect)));
            w.device.stretch_rect(&from.0, from.1, &to.0, to.1, TextureFilter(a.number(3)))
        }),
        (3, "update_surface", |w, a| {
            let (from, rect) = (a.object(&w.surfaces), a.maybe(Arguments::rect));
            w.device.update_surface(&from, rect, &a.object(&w.surfaces), a.maybe(Arguments::point))
        }),
        (3, "color_fill", |w, a| w.device.color_fill(&a.object(&w.surfaces), a.maybe(Arguments::rect), 0x4080_C0FF)),
        (2, "get_render_target_data", |w, a| {
            w.device.get_render_target_data(&a.object(&w.surfaces), &a.object(&w.surfaces))
        }),
        (1, "get_front_buffer_data", |w, a| w.device.get_front_buffer_data(a.index(2), &a.object(&w.surfaces))),
        (5, "set_sampler_state", |w, a| {
            done(w.device.set_sampler_state_raw(a.mostly(&[0, 0, 0, 1, 16, 257]), a.number(15), a.state_value()))
        }),
        (1, "set_vertex_texture", |w, a| w.device.set_texture(257, a.binding(&w.textures).as_ref())),
        (1, "set_viewport", |w, a| done(w.device.set_viewport(&a.viewport()))),
        (1, "set_scissor_rect", |w, a| done(w.device.set_scissor_rect(a.rect()))),
        (1, "set_clip_plane", |w, a| done(w.device.set_clip_plane(a.index(7), a.floats()))),
        (2, "set_fvf", |w, a| w.device.set_fvf(a.fvf())),
        (2, "set_vertex_declaration", |w, a| {
            let elements = [0, 10, 5, a.number(15) as u8].map(|usage| {
                let (stream, offset) = (a.index(3) as u16, a.mostly(&[0, 0, 4, 12, 16, 40]) as u16);
                VertexElement::new(stream, offset, DeclType(a.number(17) as u8), DeclUsage(usage), 0)
            });
            let declaration = w.device.create_vertex_declaration(&elements)?;
            done(w.device.set_vertex_declaration(Some(&declaration)))
        }),
        (3, "set_stream_source", |w, a| {
            w.device.set_stream_source(a.index(3), a.binding(&w.vertices).as_ref(), a.index(40), a.stride())
        }),
        (1, "set_stream_source_freq", |w, a| {
            w.device.set_stream_source_freq(a.number(3), a.of(&[0, 1, 0x4000_0003, 0x8000_0001, 0x8000_0002, !0]))
        }),
        (2, "set_indices", |w, a| done(w.device.set_indices(a.binding(&w.indices).as_ref()))),
        (4, "draw_indexed_primitive", |w, a| {
            let (kind, base) = (a.primitive_type(), a.index(9).cast_signed());
            w.device.draw_indexed_primitive(kind, base, a.index(9), a.number(40), a.index(40), a.number(12))
        }),
        (2, "set_vertex_shader", |w, a| {
            let shader = a.binding(VERTEX_SHADERS).map(|code| w.device.create_vertex_shader(code)).transpose()?;
            done(w.device.set_vertex_shader(shader.as_ref()))
        }),
        (3, "set_pixel_shader", |w, a| {
            let shader = a.binding(PIXEL_SHADERS).map(|code| w.device.create_pixel_shader(code)).transpose()?;
            done(w.device.set_pixel_shader(shader.as_ref()))
        }),
        (1, "set_vertex_shader_constant_f", |w, a| w.device.set_vertex_shader_constant_f(a.index(260), &[a.floats()])),
        (2, "set_pixel_shader_constant_f", |w, a| w.device.set_pixel_shader_constant_f(a.index(4), &[a.floats(); 2])),
        (1, "process_vertices", |w, a| {
            let (from, to, count, buffer) = (a.index(9), a.index(9), a.number(5), a.object(&w.vertices));
            w.device.process_vertices(from, to, count, &buffer, None, ProcessVerticesFlags(a.index(2)))
        }),
        (1, "begin_state_block", |w, _| w.device.begin_state_block()),
        (6, "end_state_block", |w, a| w.device.end_state_block().map(|block| a.keep(&mut w.blocks, block))),
        (1, "create_state_block", |w, a| {
            w.device.create_state_block(StateBlockType(a.number(4))).map(|block| a.keep(&mut w.blocks, block))
        }),
        (1, "capture", |w, a| a.binding(&w.blocks).map_or(Ok(()), |block| block.capture(&w.device))),
        (1, "apply", |w, a| a.binding(&w.blocks).map_or(Ok(()), |block| block.apply(&mut w.device))),
        (1, "create_query", |w, a| w.device.create_query(QueryType(a.number(14))).map(|it| a.keep(&mut w.queries, it))),
        (3, "issue", |w, a| a.object(&w.queries).issue(IssueFlags(a.number(4)))),
        // Even a refused reset drops the state, so one that works always follows.
        (1, "reset", |w, a| {
            if a.note(a.random.0 % 4) > 0 {
                return done(w.device.evict_managed_resources());
            }
            let mut present = PresentParameters { multi_sample_type: a.samples(), ..parameters(a.side(), a.side()) };
            (w.textures, w.surfaces, w.vertices, w.indices, w.blocks) = Default::default();
            w.device.reset(&mut present).or_else(|_| w.device.reset(&mut parameters(SIZE, SIZE)))?;
            w.furnish()
        }),
    ];

    fn new(options: &Options) -> Result<Self> {
        let (direct3d, flags) = (Direct3D::with_options(options)?, CreateFlags::HARDWARE_VERTEXPROCESSING);
        let device = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut parameters(SIZE, SIZE))?;
        let (textures, surfaces, vertices, indices, blocks, queries) = Default::default();
        let mut objects = Self { device, textures, surfaces, vertices, indices, blocks, queries };
        objects.furnish()?;
        Ok(objects)
    }

    fn engine(&self) -> Engine {
        self.device.engine()
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        let mut snapshot = state(&self.device);
        for surface in self.surfaces.clone() {
            snapshot.push((format!("{surface:?}"), locked(self.contents(&surface))));
        }
        for buffer in &self.vertices {
            snapshot.push(("vertices".into(), format!("{:?}", &*buffer.lock(0, 0, LockFlags::READONLY)?)));
        }
        self.device.test_cooperative_level()?;
        Ok(snapshot)
    }
}
