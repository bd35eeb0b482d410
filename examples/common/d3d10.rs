//! A Direct3D 10 device as a screen, and meshes in its buffers.

use d3d_wgpu::d3d10::*;
use d3d_wgpu::{Engine, Options, Result, Window};

use super::mesh::{Mesh, Vertex};

const FORMAT: Format = Format::R8G8B8A8UnormSrgb;

pub struct Screen {
    pub device: Device,
    swap_chain: SwapChain,
    /// Made when first needed after a resize.
    views: Option<(RenderTargetView, DepthStencilView)>,
}

impl Screen {
    /// Draws to the whole back buffer from now on, with a cleared depth buffer. Returns its view and aspect ratio.
    pub fn begin(&mut self) -> Result<(RenderTargetView, f32)> {
        let back_buffer = self.swap_chain.get_buffer(0)?;
        let desc = back_buffer.get_desc();
        let (target, depth) = match self.views.take() {
            Some(views) => views,
            None => (self.device.create_render_target_view(&back_buffer, None)?, depth_buffer(&self.device, &desc)?),
        };
        self.device.om_set_render_targets(&[Some(&target)], Some(&depth));
        self.device.rs_set_viewports(&[Viewport::of_size(desc.width, desc.height)]);
        self.device.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 1.0, 0);
        self.views = Some((target.clone(), depth));
        Ok((target, desc.width as f32 / desc.height as f32))
    }
}

impl super::Screen for Screen {
    async fn open(window: Option<&Window>, [width, height]: [u32; 2], samples: u32) -> Result<Self> {
        let factory = Factory::with_options_async(&Options::from_env()).await?;
        let device = Device::new_async(&factory.enum_adapters(0)?, FeatureLevel::Level10_0).await?;
        let desc = SwapChainDesc {
            buffer_desc: ModeDesc { width, height, format: FORMAT, ..Default::default() },
            sample_desc: SampleDesc { count: samples, quality: 0 },
            output_window: window.cloned(),
            ..Default::default()
        };
        Ok(Self { swap_chain: factory.create_swap_chain(&device, &desc)?, device, views: None })
    }

    fn engine(&self) -> Engine {
        self.device.engine()
    }

    fn resize(&mut self, [width, height]: [u32; 2]) -> Result<()> {
        self.device.om_set_render_targets(&[], None);
        self.views = None;
        self.swap_chain.resize_buffers(0, width, height, FORMAT, SwapChainFlags::empty())
    }

    fn present(&mut self) -> Result<()> {
        self.swap_chain.present(1, PresentFlags::empty())
    }

    fn read_back(&mut self) -> Result<Vec<[u8; 3]>> {
        let mut source = self.swap_chain.get_buffer(0)?;
        let Texture2DDesc { width, height, sample_desc, .. } = source.get_desc();
        let desc = Texture2DDesc { width, height, format: FORMAT, ..Default::default() };
        if sample_desc.count > 1 {
            let resolved = self.device.create_texture_2d(&desc, None)?;
            self.device.resolve_subresource(&resolved, 0, &source, 0, FORMAT);
            source = resolved;
        }
        let staging = Texture2DDesc { usage: Usage::Staging, cpu_access_flags: CpuAccessFlags::READ, ..desc };
        let staging = self.device.create_texture_2d(&staging, None)?;
        self.device.copy_resource(&staging, &source);
        let pixels = staging.map(0, Map::Read, MapFlags::empty())?;
        let rows = pixels.rows().take(height as usize);
        Ok(rows.flat_map(|row| row.chunks(4).take(width as usize).map(|rgba| [rgba[0], rgba[1], rgba[2]])).collect())
    }
}

/// A depth buffer that suits a target.
pub fn depth_buffer(device: &Device, target: &Texture2DDesc) -> Result<DepthStencilView> {
    let Texture2DDesc { width, height, sample_desc, .. } = *target;
    let (format, bind_flags) = (Format::D32Float, BindFlags::DEPTH_STENCIL);
    let desc = Texture2DDesc { width, height, sample_desc, format, bind_flags, ..Default::default() };
    let texture = device.create_texture_2d(&desc, None)?;
    device.create_depth_stencil_view(&texture, None)
}

/// A mesh in immutable buffers.
pub struct Model {
    vertices: Buffer,
    indices: Buffer,
    index_count: u32,
}

impl Model {
    pub const ELEMENTS: [InputElementDesc<'_>; 2] = [
        InputElementDesc::per_vertex("POSITION", 0, Format::R32G32B32Float, 0, 0),
        InputElementDesc::per_vertex("NORMAL", 0, Format::R32G32B32Float, 0, APPEND_ALIGNED_ELEMENT),
    ];

    pub fn new(device: &Device, mesh: &Mesh) -> Result<Self> {
        let buffer = |bind_flags, bytes: &[u8]| {
            let desc = BufferDesc { byte_width: bytes.len() as u32, bind_flags, ..Default::default() };
            device.create_buffer(&BufferDesc { usage: Usage::Immutable, ..desc }, Some(bytes))
        };
        Ok(Self {
            vertices: buffer(BindFlags::VERTEX_BUFFER, bytemuck::cast_slice(&mesh.vertices))?,
            indices: buffer(BindFlags::INDEX_BUFFER, bytemuck::cast_slice(&mesh.indices))?,
            index_count: mesh.indices.len() as u32,
        })
    }

    pub fn draw(&self, device: &mut Device) {
        device.ia_set_primitive_topology(PrimitiveTopology::TriangleList);
        device.ia_set_vertex_buffers(0, &[Some(&self.vertices)], &[Vertex::STRIDE], &[0]);
        device.ia_set_index_buffer(Some(&self.indices), Format::R16Uint, 0);
        device.draw_indexed(self.index_count, 0, 0);
    }
}
