//! A Direct3D 9 device as a screen, and meshes in its buffers.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Engine, Options, Result, Window};

use super::mesh::{Mesh, Vertex};

pub struct Screen {
    pub device: Device,
    present: PresentParameters,
}

impl Screen {
    pub fn size(&self) -> [u32; 2] {
        [self.present.back_buffer_width, self.present.back_buffer_height]
    }
}

impl super::Screen for Screen {
    async fn open(window: Option<&Window>, [width, height]: [u32; 2], samples: u32) -> Result<Self> {
        let mut present = PresentParameters {
            back_buffer_width: width,
            back_buffer_height: height,
            back_buffer_format: Format::X8R8G8B8,
            multi_sample_type: if samples > 1 { MultiSample(samples) } else { MultiSample::None },
            enable_auto_depth_stencil: true,
            auto_depth_stencil_format: Format::D24X8,
            ..Default::default()
        };
        let direct3d = Direct3D::with_options_async(&Options::from_env()).await?;
        let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
        let device = direct3d.create_device_async(0, DeviceType::Hal, window, flags, &mut present).await?;
        Ok(Self { device, present })
    }

    fn engine(&self) -> Engine {
        self.device.engine()
    }

    fn resize(&mut self, size: [u32; 2]) -> Result<()> {
        [self.present.back_buffer_width, self.present.back_buffer_height] = size;
        self.device.reset(&mut self.present)
    }

    fn present(&mut self) -> Result<()> {
        self.device.present(None, None, None)
    }

    fn read_back(&mut self) -> Result<Vec<[u8; 3]>> {
        let pixels: Vec<[u8; 4]> = self.device.get_back_buffer(0, 0)?.read_to_vec()?;
        Ok(pixels.into_iter().map(|[blue, green, red, _]| [red, green, blue]).collect())
    }
}

/// A mesh in managed buffers, which survive a reset.
pub struct Model {
    vertices: VertexBuffer,
    indices: IndexBuffer,
    vertex_count: u32,
    triangles: u32,
}

impl Model {
    pub const FVF: Fvf = Fvf::XYZ.union(Fvf::NORMAL).union(Fvf::TEX1);

    pub fn new(device: &Device, mesh: &Mesh) -> Result<Self> {
        let size = size_of_val(&mesh.vertices[..]) as u32;
        let vertices = device.create_vertex_buffer(size, Usage::WRITEONLY, Self::FVF, Pool::Managed)?;
        vertices.lock(0, 0, LockFlags::empty())?.copy_from(&mesh.vertices)?;
        let size = size_of_val(&mesh.indices[..]) as u32;
        let indices = device.create_index_buffer(size, Usage::WRITEONLY, Format::Index16, Pool::Managed)?;
        indices.lock(0, 0, LockFlags::empty())?.copy_from(&mesh.indices)?;
        Ok(Self {
            vertices,
            indices,
            vertex_count: mesh.vertices.len() as u32,
            triangles: mesh.indices.len() as u32 / 3,
        })
    }

    pub fn draw(&self, device: &mut Device) -> Result<()> {
        device.set_fvf(Self::FVF)?;
        device.set_stream_source(0, Some(&self.vertices), 0, Vertex::STRIDE)?;
        device.set_indices(Some(&self.indices));
        device.draw_indexed_primitive(PrimitiveType::TriangleList, 0, 0, self.vertex_count, 0, self.triangles)
    }
}
