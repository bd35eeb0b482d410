//! A small device to draw on and read back from.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use d3d_wgpu::Result;
use d3d_wgpu::d3d8::*;

use crate::d3d9::fixture::{BLACK, SIZE, store};
use crate::prelude::{Context, Image, Texel};

pub const HARDWARE: CreateFlags = CreateFlags::HARDWARE_VERTEXPROCESSING;

/// A pretransformed vertex.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Corner {
    position: [f32; 4],
    color: u32,
    uv: [f32; 2],
}

impl Corner {
    pub const FVF: Fvf = Fvf::XYZRHW.union(Fvf::DIFFUSE).union(Fvf::TEX1);
    pub const STRIDE: u32 = size_of::<Self>() as u32;
}

/// A strip in clip space that covers every pixel.
pub const COVER: [[f32; 3]; 4] = [[-2.0, 2.0, 0.5], [2.0, 2.0, 0.5], [-2.0, -2.0, 0.5], [2.0, -2.0, 0.5]];

/// A strip over exactly these columns of the back buffer, across which u runs from 0 to 2.
pub fn band(columns: Range<u32>, z: f32, color: u32) -> [Corner; 4] {
    let corner = |column: u32, u, row: u32| Corner {
        position: [column as f32 - 0.5, row as f32 - 0.5, z, 1.0],
        color,
        uv: [u, 0.5],
    };
    let (left, right) = (columns.start, columns.end);
    [corner(left, 0.0, 0), corner(right, 2.0, 0), corner(left, 0.0, SIZE), corner(right, 2.0, SIZE)]
}

pub fn parameters() -> PresentParameters {
    let mut present = PresentParameters { enable_auto_depth_stencil: true, ..Default::default() };
    (present.back_buffer_width, present.back_buffer_height) = (SIZE, SIZE);
    (present.back_buffer_format, present.auto_depth_stencil_format) = (Format::A8R8G8B8, Format::D16);
    present
}

pub async fn direct3d(t: &Context) -> Result<Direct3D> {
    Direct3D::with_options_async(&t.options()).await
}

/// A watched device with the default state.
pub async fn open(t: &Context, flags: CreateFlags, present: &mut PresentParameters) -> Result<Device> {
    let opened = direct3d(t).await?.create_device_async(0, DeviceType::Hal, None, flags, present).await;
    opened.inspect(|device| t.watch(device.engine()))
}

/// A device with [`parameters`], cleared to black and depth 1, with [`Corner::FVF`] and no lighting.
pub async fn device(t: &Context) -> Result<Device> {
    let mut device = open(t, HARDWARE, &mut parameters()).await?;
    device.set_vertex_shader(Corner::FVF)?;
    device.set_render_state(RenderState::Lighting, false);
    device.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, BLACK, 1.0, 0)?;
    Ok(device)
}

pub fn draw<V: Pod>(device: &mut Device, strip: &[V; 4]) -> Result<()> {
    device.draw_primitive_up(PrimitiveType::TriangleStrip, 2, strip, size_of::<V>() as u32)
}

pub fn vertex_buffer<V: Pod>(device: &Device, vertices: &[V]) -> Result<VertexBuffer> {
    let buffer =
        device.create_vertex_buffer(size_of_val(vertices) as u32, Usage::empty(), Fvf::empty(), Pool::Managed)?;
    buffer.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(vertices));
    Ok(buffer)
}

/// An image surface, filled with texels that repeat.
pub fn image<T: Pod>(device: &Device, width: u32, height: u32, format: Format, texels: &[T]) -> Result<Surface> {
    let surface = device.create_image_surface(width, height, format)?;
    store(surface.lock_rect(None, LockFlags::empty())?, texels);
    Ok(surface)
}

/// The texels of any surface of a plain colour format.
pub async fn read<T: Texel + Pod>(surface: &Surface) -> Result<Image<T>> {
    let (device, desc) = (surface.get_device(), surface.get_desc());
    let copy = device.create_image_surface(desc.width, desc.height, desc.format)?;
    device.copy_rects_async(surface, &[], &copy, &[]).await?;
    let lock = copy.lock_rect(None, LockFlags::READONLY)?;
    Ok(Image::from_rows(&lock, lock.pitch(), desc.width, desc.height))
}

/// The pixels of the target.
pub async fn pixels(device: &Device) -> Result<Image> {
    read(&device.get_render_target()?).await
}

/// A vs_1_1 as Direct3D 8's assembler writes it.
pub fn without_dcl(bytecode: &[u8]) -> Vec<u8> {
    const DCL: u32 = 31;
    let mut tokens: Vec<u32> = bytemuck::pod_collect_to_vec(bytecode);
    while let Some(at) = tokens.windows(2).position(|pair| pair[0] == DCL && pair[1] >> 31 == 1) {
        tokens.drain(at..at + 3);
    }
    bytemuck::cast_slice(&tokens).into()
}
