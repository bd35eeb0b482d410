//! Points that a geometry shader expands to squares. `points.c` makes the same calls from C.

use d3d_wgpu::Statistics;
use d3d_wgpu::d3d10::*;

use crate::direct3d_10::Screen;
use crate::driver::Driver;
use crate::measure::{Result, Side};
use crate::workload::{SIDE, noise};

const POINTS: u32 = 100_000;
const VERTEX_SHADER: &[u8] = include_bytes!("shaders/dot_vertex.bin");
const GEOMETRY_SHADER: &[u8] = include_bytes!("shaders/dot_geometry.bin");
const PIXEL_SHADER: &[u8] = include_bytes!("shaders/dot_pixel.bin");

/// Each is a position on a corner of pixels, and a colour.
fn vertices() -> Vec<u8> {
    let vertex = |index| {
        let [x, y] = [0, 1].map(|axis| (noise(index, axis) * SIDE as f32).floor() * 2.0 / SIDE as f32 - 1.0);
        [x.to_bits(), y.to_bits(), (noise(index, 2) * 16_777_215.0) as u32]
    };
    (0..POINTS).flat_map(vertex).flat_map(u32::to_le_bytes).collect()
}

/// What `points.c` reads.
pub fn chunks() -> Vec<Vec<u8>> {
    vec![vertices(), VERTEX_SHADER.into(), GEOMETRY_SHADER.into(), PIXEL_SHADER.into()]
}

pub struct Points {
    screen: Screen,
}

impl Points {
    pub fn new() -> Result<Self> {
        let mut screen = Screen::new(Format::R8G8B8A8Unorm, Driver::Real)?;
        let (device, vertices) = (&mut screen.device, vertices());
        let (byte_width, bind_flags) = (vertices.len() as u32, BindFlags::VERTEX_BUFFER);
        let buffer =
            device.create_buffer(&BufferDesc { byte_width, bind_flags, ..Default::default() }, Some(&vertices))?;
        let elements = [
            InputElementDesc::per_vertex("POSITION", 0, Format::R32G32Float, 0, 0),
            InputElementDesc::per_vertex("COLOR", 0, Format::R8G8B8A8Unorm, 0, 8),
        ];
        device.ia_set_vertex_buffers(0, &[Some(&buffer)], &[byte_width / POINTS], &[0]);
        device.ia_set_input_layout(Some(&device.create_input_layout(&elements, VERTEX_SHADER)?));
        device.ia_set_primitive_topology(PrimitiveTopology::PointList);
        device.vs_set_shader(Some(&device.create_vertex_shader(VERTEX_SHADER)?));
        device.gs_set_shader(Some(&device.create_geometry_shader(GEOMETRY_SHADER)?));
        device.ps_set_shader(Some(&device.create_pixel_shader(PIXEL_SHADER)?));
        device.om_set_render_targets(&[Some(&screen.target)], None);
        device.rs_set_viewports(&[Viewport::of_size(SIDE, SIDE)]);
        Ok(Self { screen })
    }
}

impl Side for Points {
    fn draw(&mut self, _: u32) -> Result {
        self.screen.device.clear_render_target_view(&self.screen.target, [0.0; 4]);
        self.screen.device.draw(POINTS, 0);
        Ok(())
    }

    fn read(&mut self, pixels: &mut Vec<u8>) -> Result {
        self.screen.read(pixels)
    }

    fn statistics(&self) -> Option<Statistics> {
        Some(self.screen.statistics())
    }
}
