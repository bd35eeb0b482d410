//! Small draws of every kind that the engine treats in its own way.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Options, Statistics};

use crate::d3d9::fixture::{Fixture, SIZE, Vertex, WHITE, parameters};
use crate::prelude::*;

/// The quads that the dynamic buffer holds.
const RING: u32 = 8;

/// Where a quad's vertices come from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Static,
    Indexed,
    Dynamic,
    Memory,
    FanInMemory,
    /// A static strip that goes on with triangles of no area.
    Long,
}

impl Source {
    pub const ALL: [Self; 6] =
        [Self::Static, Self::Indexed, Self::Dynamic, Self::Memory, Self::FanInMemory, Self::Long];
}

/// Draws quads that cover the target unless vertex constant 0 moves them, tinted by pixel constant 0.
pub struct Scene {
    pub fixture: Fixture,
    pub shaders: [PixelShader; 2],
    pub textures: [Texture; 2],
    fixed: VertexBuffer,
    ring: VertexBuffer,
    next_in_ring: u32,
}

impl Scene {
    pub async fn new(t: &Context, options: &Options) -> Result<Self> {
        let scene = Self::unwatched(options).await?;
        t.watch(scene.fixture.engine());
        Ok(scene)
    }

    /// Its device ends with it, and not with the test.
    pub async fn unwatched(options: &Options) -> Result<Self> {
        let (direct3d, flags) = (Direct3D::with_options_async(options).await?, CreateFlags::HARDWARE_VERTEXPROCESSING);
        let device = direct3d.create_device_async(0, DeviceType::Hal, None, flags, &mut parameters(SIZE, SIZE)).await?;

        let mut f = Fixture::on(device)?;
        f.use_vertex_shader(shader!("engine/objects/placed"))?;
        let shaders = [
            f.create_pixel_shader(shader!("engine/objects/tinted"))?,
            f.create_pixel_shader(shader!("engine/objects/textured"))?,
        ];
        f.set_pixel_shader(Some(&shaders[0]));
        f.set_vertex_shader_constant_f(0, &[[0.0, 0.0, 1.0, 1.0]])?;
        f.set_pixel_shader_constant_f(0, &[[1.0; 4]])?;

        let quad = f.quad(0.5, WHITE);
        let fixed = f.vertex_buffer(Usage::WRITEONLY, Pool::Default, &[&quad[..], &[quad[3]; 96]].concat())?;
        let indices = f.create_index_buffer(12, Usage::WRITEONLY, Format::Index16, Pool::Default)?;
        indices.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::bytes_of(&[0_u16, 1, 2, 1, 3, 2]));
        f.set_indices(Some(&indices));
        let ring = f.create_vertex_buffer(
            RING * 4 * Vertex::STRIDE,
            Usage::DYNAMIC | Usage::WRITEONLY,
            Vertex::FVF,
            Pool::Default,
        )?;
        let textures =
            [f.texture(1, 1, Format::X8R8G8B8, &[0x00FF_8040_u32])?, f.texture(1, 1, Format::L8, &[0xC0_u8])?];
        Ok(Self { fixture: f, shaders, textures, fixed, ring, next_in_ring: 0 })
    }

    /// `color` is that of the vertices, where they are written for this draw.
    pub fn draw(&mut self, source: Source, color: u32) -> d3d_wgpu::Result<()> {
        let f = &mut self.fixture;
        let quad = f.quad(0.5, color);
        match source {
            Source::Static | Source::Indexed | Source::Long => {
                f.set_stream_source(0, Some(&self.fixed), 0, Vertex::STRIDE)?
            }
            Source::Dynamic => f.set_stream_source(0, Some(&self.ring), 0, Vertex::STRIDE)?,
            Source::Memory | Source::FanInMemory => {}
        }
        match source {
            Source::Static => f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2),
            Source::Long => f.draw_primitive(PrimitiveType::TriangleStrip, 0, 98),
            Source::Indexed => f.draw_indexed_primitive(PrimitiveType::TriangleList, 0, 0, 4, 0, 2),
            Source::Dynamic => {
                let first = 4 * self.next_in_ring;
                let flags = if first == 0 { LockFlags::DISCARD } else { LockFlags::NOOVERWRITE };
                self.next_in_ring = (self.next_in_ring + 1) % RING;
                self.ring
                    .lock(first * Vertex::STRIDE, 4 * Vertex::STRIDE, flags)?
                    .copy_from_slice(bytemuck::bytes_of(&quad));
                f.draw_primitive(PrimitiveType::TriangleStrip, first, 2)
            }
            Source::Memory => f.draw_strip(&quad),
            Source::FanInMemory => f.draw_primitive_up(
                PrimitiveType::TriangleFan,
                2,
                &[0, 1, 3, 2].map(|corner| quad[corner]),
                Vertex::STRIDE,
            ),
        }
    }

    pub fn set_blending(&mut self, source: Blend, destination: Blend) {
        self.fixture.set_render_state(RenderState::AlphaBlendEnable, true);
        self.fixture.set_render_state(RenderState::SrcBlend, source);
        self.fixture.set_render_state(RenderState::DestBlend, destination);
    }

    /// A frame that depends only on `seed`: runs of like draws, with changes of state between them.
    pub fn random_frame(&mut self, seed: u64, draws: u32) -> d3d_wgpu::Result<()> {
        let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
        let mut below = move |limit: u32| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as u32 % limit
        };
        self.set_blending(Blend::SrcAlpha, Blend::InvSrcAlpha);
        self.fixture.set_pixel_shader(Some(&self.shaders[0]));
        self.fixture.set_texture(0, Some(&self.textures[0]))?;
        let mut source = Source::Static;
        for _ in 0..draws {
            let f = &mut self.fixture;
            match below(24) {
                0..4 => source = Source::ALL[below(6) as usize],
                4 => f.set_pixel_shader(Some(&self.shaders[below(2) as usize])),
                5 => f.set_texture(0, Some(&self.textures[below(2) as usize]))?,
                6..12 => f.set_pixel_shader_constant_f(0, &[[0; 4].map(|_| below(256) as f32 / 255.0)])?,
                12..20 => {
                    let [x, y, width, height] = [0; 4].map(|_| below(8) as f32 / 8.0);
                    f.set_vertex_shader_constant_f(0, &[[x - 0.5, y - 0.5, width, height]])?;
                }
                _ => {}
            }
            self.draw(source, below(u32::MAX) << 1)?;
        }
        Ok(())
    }

    /// With everything so far submitted.
    pub fn statistics(&self) -> Statistics {
        self.fixture.engine().submit();
        self.fixture.engine().statistics()
    }
}
