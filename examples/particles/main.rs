//! Direct3D 10: fireworks that live on the GPU alone.
//!
//! One geometry shader moves, spawns and drops particles, and streams them from one buffer to the other. A second
//! turns them into quads. Both draw with DrawAuto, so the program never learns how many there are.

#[path = "../common/mod.rs"]
mod common;

use bytemuck::{Pod, Zeroable};
use common::d3d10::Screen;
use common::mesh::around;
use d3d_wgpu::Result;
use d3d_wgpu::d3d10::*;
use glam::camera::lh;
use glam::{Mat4, Vec3, vec3};

const CAPACITY: usize = 8192;
const LAUNCHERS: u32 = 9;
const STEP_SECONDS: f32 = 1.0 / 60.0;
/// The first frame shows a sky that has had this long to fill.
const HEAD_START: f32 = 4.0;
/// After a pause, the show goes on from where it was.
const MOST_STEPS_BEHIND: u32 = 6;

/// As in shaders.hlsl, and so are the constants.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Particle {
    position: Vec3,
    timer: f32,
    velocity: Vec3,
    style: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Constants {
    view: Mat4,
    projection: Mat4,
    step_seconds: f32,
    step_number: u32,
    padding: [u32; 2],
}

const STRIDE: u32 = size_of::<Particle>() as u32;
const FIELDS: [(&str, Format, u8); 4] = [
    ("POSITION", Format::R32G32B32Float, 3),
    ("TIMER", Format::R32Float, 1),
    ("VELOCITY", Format::R32G32B32Float, 3),
    ("STYLE", Format::R32Uint, 1),
];

struct Particles {
    /// The particles as they are, and room for the next step.
    buffers: [Buffer; 2],
    constants: Buffer,
    simulate: GeometryShader,
    streak: GeometryShader,
    glow: PixelShader,
    steps: u32,
}

impl common::Example for Particles {
    type Screen = Screen;

    const NAME: &str = "particles";
    const SAMPLES: u32 = 1;

    fn new(screen: &mut Screen, _still: bool) -> Result<Self> {
        let device = &mut screen.device;
        let mut particles = vec![Particle::zeroed(); CAPACITY];
        for (index, launcher) in (0..LAUNCHERS).zip(&mut particles) {
            let turn = index as f32 / LAUNCHERS as f32;
            (launcher.position, launcher.timer, launcher.style) =
                (around(turn, 9.0, 0.0), (turn * 4.0).fract(), index * 0x1d00);
        }
        let bind_flags = BindFlags::VERTEX_BUFFER | BindFlags::STREAM_OUTPUT;
        let desc = BufferDesc { byte_width: CAPACITY as u32 * STRIDE, bind_flags, ..Default::default() };
        let buffers =
            [device.create_buffer(&desc, Some(bytemuck::cast_slice(&particles)))?, device.create_buffer(&desc, None)?];
        let (byte_width, bind_flags) = (size_of::<Constants>() as u32, BindFlags::CONSTANT_BUFFER);
        let constants = device.create_buffer(&BufferDesc { byte_width, bind_flags, ..Default::default() }, None)?;

        let elements =
            FIELDS.map(|(name, format, _)| InputElementDesc::per_vertex(name, 0, format, 0, APPEND_ALIGNED_ELEMENT));
        let entries = FIELDS.map(|(name, _, component_count)| SoDeclarationEntry {
            semantic_name: Some(name),
            component_count,
            ..Default::default()
        });
        let additive = BlendDesc { blend_enable: [true; 8], dest_blend: Blend::One, ..Default::default() };
        let no_depth = DepthStencilDesc { depth_enable: false, ..Default::default() };
        let vertex_code = include_bytes!("shaders/vertex.bin");
        device.ia_set_input_layout(Some(&device.create_input_layout(&elements, vertex_code)?));
        device.ia_set_primitive_topology(PrimitiveTopology::PointList);
        device.vs_set_shader(Some(&device.create_vertex_shader(vertex_code)?));
        device.gs_set_constant_buffers(0, &[Some(&constants)]);
        device.om_set_blend_state(Some(&device.create_blend_state(&additive)?), [1.0; 4], u32::MAX);
        device.om_set_depth_stencil_state(Some(&device.create_depth_stencil_state(&no_depth)?), 0);

        Ok(Self {
            buffers,
            constants,
            simulate: device.create_geometry_shader_with_stream_output(
                include_bytes!("shaders/simulate.bin"),
                &entries,
                STRIDE,
            )?,
            streak: device.create_geometry_shader(include_bytes!("shaders/streak.bin"))?,
            glow: device.create_pixel_shader(include_bytes!("shaders/glow.bin"))?,
            steps: 0,
        })
    }

    fn draw(&mut self, screen: &mut Screen, seconds: f32) -> Result<()> {
        let (target, aspect) = screen.begin()?;
        let device = &mut screen.device;
        let constants = Constants {
            view: lh::view::look_at_mat4(around(seconds * 0.01, 24.0, 3.0), vec3(0.0, 8.5, 0.0), Vec3::Y),
            projection: lh::proj::directx::perspective(0.8, aspect, 0.1, 100.0),
            step_seconds: STEP_SECONDS,
            ..Constants::zeroed()
        };

        // With no pixel shader and no depth test, nothing is rasterised.
        device.gs_set_shader(Some(&self.simulate));
        device.ps_set_shader(None);
        let due = ((HEAD_START + seconds) / STEP_SECONDS) as u32;
        if self.steps > 0 {
            self.steps = self.steps.max(due - MOST_STEPS_BEHIND);
        }
        while self.steps < due {
            self.step(device, constants);
        }

        device.clear_render_target_view(&target, [0.002, 0.003, 0.012, 1.0]);
        device.update_subresource(&self.constants, 0, None, bytemuck::bytes_of(&constants), 0, 0);
        device.gs_set_shader(Some(&self.streak));
        device.ps_set_shader(Some(&self.glow));
        device.ia_set_vertex_buffers(0, &[Some(&self.buffers[0])], &[STRIDE], &[0]);
        device.draw_auto();
        Ok(())
    }
}

impl Particles {
    fn step(&mut self, device: &mut Device, constants: Constants) {
        let constants = Constants { step_number: self.steps, ..constants };
        device.update_subresource(&self.constants, 0, None, bytemuck::bytes_of(&constants), 0, 0);
        device.ia_set_vertex_buffers(0, &[Some(&self.buffers[0])], &[STRIDE], &[0]);
        device.so_set_targets(&[Some(&self.buffers[1])], &[0]);
        // Nothing has been streamed before the first step, so only that one has a count.
        if self.steps == 0 {
            device.draw(LAUNCHERS, 0);
        } else {
            device.draw_auto();
        }
        device.so_set_targets(&[], &[]);
        self.buffers.swap(0, 1);
        self.steps += 1;
    }
}

fn main() {
    common::run::<Particles>();
}
