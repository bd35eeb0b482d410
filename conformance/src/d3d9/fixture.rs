//! A small device to draw on and read back from.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::{Pod, Zeroable};
use d3d_wgpu::d3d9::*;

use crate::prelude::*;

/// The width and height of the back buffer.
pub const SIZE: u32 = 16;

pub const BLACK: u32 = 0xFF00_0000;
pub const WHITE: u32 = 0xFFFF_FFFF;
pub const RED: u32 = 0xFFFF_0000;
pub const GREEN: u32 = 0xFF00_FF00;
pub const BLUE: u32 = 0xFF00_00FF;

/// What the fixture's vertex shader passes on: `POSITION` in clip space, `COLOR0` and `TEXCOORD0`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: [f32; 4],
    pub color: u32,
    pub uv: [f32; 4],
}

impl Vertex {
    pub const FVF: Fvf = Fvf::XYZW.union(Fvf::DIFFUSE).union(Fvf::TEX1).union(Fvf::tex_coord_size(0, 4));
    pub const STRIDE: u32 = size_of::<Self>() as u32;
}

/// A device with an A8R8G8B8 back buffer cleared to black, and a D24S8 depth buffer cleared to 1 and 0. It has
/// [`Vertex::FVF`], a vs_2_0 that passes the vertex on, and a ps_2_0 that writes its colour. Other state is the default.
pub struct Fixture {
    pub device: Device,
}

pub fn parameters(width: u32, height: u32) -> PresentParameters {
    PresentParameters {
        back_buffer_width: width,
        back_buffer_height: height,
        back_buffer_format: Format::A8R8G8B8,
        enable_auto_depth_stencil: true,
        auto_depth_stencil_format: Format::D24S8,
        ..Default::default()
    }
}

pub async fn direct3d(t: &Context) -> d3d_wgpu::Result<Direct3D> {
    Direct3D::with_options_async(&t.options()).await
}

/// A watched device with the default state.
pub async fn open(t: &Context, flags: CreateFlags, present: &mut PresentParameters) -> d3d_wgpu::Result<Device> {
    let device = direct3d(t).await?.create_device_async(0, DeviceType::Hal, None, flags, present).await?;
    t.watch(device.engine());
    Ok(device)
}

impl Fixture {
    pub async fn new(t: &Context) -> d3d_wgpu::Result<Self> {
        Self::with(t, parameters(SIZE, SIZE)).await
    }

    pub async fn with(t: &Context, mut present: PresentParameters) -> d3d_wgpu::Result<Self> {
        Self::on(open(t, CreateFlags::HARDWARE_VERTEXPROCESSING, &mut present).await?)
    }

    pub fn on(device: Device) -> d3d_wgpu::Result<Self> {
        let mut fixture = Self { device };
        fixture.prepare()?;
        Ok(fixture)
    }

    /// Binds the shaders and the format, and clears.
    pub fn prepare(&mut self) -> d3d_wgpu::Result<()> {
        self.set_fvf(Vertex::FVF)?;
        self.use_vertex_shader(shader!("d3d9/fixture/pass_on"))?;
        self.use_pixel_shader(shader!("d3d9/fixture/color"))?;
        self.wipe(BLACK)
    }

    pub fn use_vertex_shader(&mut self, bytecode: &[u8]) -> d3d_wgpu::Result<()> {
        let shader = self.create_vertex_shader(bytecode)?;
        self.set_vertex_shader(Some(&shader));
        Ok(())
    }

    pub fn use_pixel_shader(&mut self, bytecode: &[u8]) -> d3d_wgpu::Result<()> {
        let shader = self.create_pixel_shader(bytecode)?;
        self.set_pixel_shader(Some(&shader));
        Ok(())
    }

    /// Clears the targets to a colour, and whatever there is of depth and stencil to 1 and 0.
    pub fn wipe(&mut self, color: u32) -> d3d_wgpu::Result<()> {
        let flags = match self.get_depth_stencil_surface().map(|depth| depth.get_desc().format) {
            Ok(Format::D24S8 | Format::D24FS8 | Format::Intz) => ClearFlags::all(),
            Ok(_) => ClearFlags::TARGET | ClearFlags::ZBUFFER,
            Err(_) => ClearFlags::TARGET,
        };
        self.clear(&[], flags, color, 1.0, 0)
    }

    /// The vertex at a point of the viewport, in Direct3D's pixels: whole numbers are their centres.
    pub fn vertex(&self, x: f32, y: f32, z: f32, color: u32) -> Vertex {
        let Viewport { width, height, .. } = self.get_viewport();
        let position = [2.0 * x / width as f32 - 1.0, 1.0 - 2.0 * y / height as f32, z, 1.0];
        Vertex { position, color, uv: [0.0, 0.0, 0.0, 1.0] }
    }

    /// A clockwise strip over exactly these pixels of the viewport, with coordinates from 0 to 1 across it.
    pub fn rect(&self, columns: Range<u32>, rows: Range<u32>, z: f32, color: u32) -> [Vertex; 4] {
        let [xs, ys] = [columns, rows].map(|range| [range.start as f32 - 0.5, range.end as f32 - 0.5]);
        [(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|(u, v)| Vertex { uv: [u as f32, v as f32, 0.0, 1.0], ..self.vertex(xs[u], ys[v], z, color) })
    }

    /// Such a strip over the whole viewport.
    pub fn quad(&self, z: f32, color: u32) -> [Vertex; 4] {
        let Viewport { width, height, .. } = self.get_viewport();
        self.rect(0..width, 0..height, z, color)
    }

    pub fn draw_strip<V: Pod>(&mut self, vertices: &[V]) -> d3d_wgpu::Result<()> {
        self.draw_primitive_up(PrimitiveType::TriangleStrip, vertices.len() as u32 - 2, vertices, size_of::<V>() as u32)
    }

    pub fn draw_rect(&mut self, columns: Range<u32>, rows: Range<u32>, z: f32, color: u32) -> d3d_wgpu::Result<()> {
        self.draw_strip(&self.rect(columns, rows, z, color))
    }

    pub fn draw_quad(&mut self, z: f32, color: u32) -> d3d_wgpu::Result<()> {
        self.draw_strip(&self.quad(z, color))
    }

    /// Makes a single-sampled target, and binds it.
    pub fn use_target(&mut self, index: u32, width: u32, height: u32, format: Format) -> d3d_wgpu::Result<Surface> {
        let target = self.create_render_target(width, height, format, MultiSample::None, 0, false)?;
        self.set_render_target(index, Some(&target))?;
        Ok(target)
    }

    /// A managed texture of one level, from its texels or blocks with no padding.
    pub fn texture<T: Pod>(&self, width: u32, height: u32, format: Format, texels: &[T]) -> d3d_wgpu::Result<Texture> {
        let texture = self.create_texture(width, height, 1, Usage::empty(), format, Pool::Managed)?;
        store(texture.lock_rect(0, None, LockFlags::empty())?, texels);
        Ok(texture)
    }

    /// Draws a texture over the whole viewport with a ps_2_0, which stays bound, and reads target 0.
    pub async fn sampled(&mut self, texture: &BaseTexture) -> d3d_wgpu::Result<Image> {
        self.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
        self.set_texture(0, Some(texture))?;
        self.draw_quad(0.0, WHITE)?;
        self.pixels().await
    }

    /// A texture of one level that can be drawn to, and that level.
    pub fn drawable(&self, size: u32, usage: Usage, format: Format) -> d3d_wgpu::Result<(Texture, Surface)> {
        let texture = self.create_texture(size, size, 1, usage, format, Pool::Default)?;
        Ok((texture.clone(), texture.get_surface_level(0)?))
    }

    /// A vertex buffer that holds exactly these values.
    pub fn vertex_buffer<T: Pod>(&self, usage: Usage, pool: Pool, values: &[T]) -> d3d_wgpu::Result<VertexBuffer> {
        let buffer = self.create_vertex_buffer(size_of_val(values) as u32, usage, Fvf::empty(), pool)?;
        buffer.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(values));
        Ok(buffer)
    }

    /// A managed index buffer of `u16` or `u32`.
    pub fn index_buffer<T: Pod>(&self, indices: &[T]) -> d3d_wgpu::Result<IndexBuffer> {
        let format = if size_of::<T>() == 2 { Format::Index16 } else { Format::Index32 };
        let buffer = self.create_index_buffer(size_of_val(indices) as u32, Usage::empty(), format, Pool::Managed)?;
        buffer.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(indices));
        Ok(buffer)
    }

    /// The pixels of target 0.
    pub async fn pixels(&self) -> d3d_wgpu::Result<Image> {
        self.read(&self.get_render_target(0)?).await
    }

    /// The texels of a single-sampled render target.
    pub async fn read<T: Texel + Pod>(&self, target: &Surface) -> d3d_wgpu::Result<Image<T>> {
        let SurfaceDesc { width, height, format, .. } = target.get_desc();
        let copy = self.create_offscreen_plain_surface(width, height, format, Pool::SystemMem)?;
        self.get_render_target_data_async(target, &copy).await?;
        texels_of(&copy).await
    }

    /// This 32-bit float format, or its 16-bit kin where it is no target, as on some OpenGL drivers.
    pub fn float_format(&self, wide: Format) -> Format {
        let (screen, usage, kind) = (Format::X8R8G8B8, Usage::RENDERTARGET, ResourceType::Surface);
        match self.get_direct3d().check_device_format(0, DeviceType::Hal, screen, usage, kind, wide) {
            Err(_) if self.engine().wgpu().adapter.get_info().backend == d3d_wgpu::wgpu::Backend::Gl => {
                Format(wide.0 - 3)
            }
            _ => wide,
        }
    }

    /// Makes a target of [`float_format`](Self::float_format), and binds it.
    pub fn use_float_target(&mut self, index: u32, width: u32, height: u32, wide: Format) -> d3d_wgpu::Result<Surface> {
        self.use_target(index, width, height, self.float_format(wide))
    }

    /// The texels of a target with `N` channels of 16-bit or 32-bit floats.
    pub async fn floats<const N: usize>(&self, target: &Surface) -> d3d_wgpu::Result<Image<[f32; N]>> {
        if target.get_desc().format.0 >= Format::R32F.0 {
            return self.read(target).await;
        }
        Ok(self.read::<[u16; N]>(target).await?.map(|texel| texel.map(|bits| half::f16::from_bits(bits).to_f32())))
    }

    /// The pixels of a multisampled target 0.
    pub async fn resolved(&mut self) -> d3d_wgpu::Result<Image> {
        let target = self.get_render_target(0)?;
        let SurfaceDesc { width, height, format, .. } = target.get_desc();
        let single = self.create_render_target(width, height, format, MultiSample::None, 0, false)?;
        self.stretch_rect(&target, None, &single, None, TextureFilter::None)?;
        self.read(&single).await
    }
}

/// Fills a lock, row by row, and unlocks. The texels repeat if there are too few.
pub fn store<T: Pod>(mut lock: ImageLock, texels: &[T]) {
    let bytes = bytemuck::cast_slice::<T, u8>(texels).iter().cycle();
    lock.rows_mut().flatten().zip(bytes).for_each(|(to, from)| *to = *from);
}

/// The texels of a lockable surface.
pub async fn texels_of<T: Texel + Pod>(surface: &Surface) -> d3d_wgpu::Result<Image<T>> {
    let (desc, lock) = (surface.get_desc(), surface.lock_rect_async(None, LockFlags::READONLY).await?);
    Ok(Image::from_rows(&lock, lock.pitch(), desc.width, desc.height))
}

impl Deref for Fixture {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}

impl DerefMut for Fixture {
    fn deref_mut(&mut self) -> &mut Device {
        &mut self.device
    }
}
