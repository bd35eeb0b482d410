//! A textured, shaded cube in a window: the first program of `docs/porting.md`.
#![cfg_attr(target_family = "wasm", no_main)]
#![cfg(not(target_family = "wasm"))]

use std::sync::Arc;
use std::time::Instant;

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Result, Window};
use glam::camera::lh;
use glam::{Mat4, Vec3, vec3};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Vertex {
    position: [f32; 3],
    normal: [f32; 3],
    uv: [f32; 2],
}

/// Two clockwise triangles for each face.
fn cube() -> Vec<Vertex> {
    let face = |normal: Vec3| {
        let across = vec3(normal.y, normal.z, normal.x);
        [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|uv @ [u, v]: [f32; 2]| {
            let position = normal + across * (2.0 * u - 1.0) + normal.cross(across) * (2.0 * v - 1.0);
            Vertex { position: position.into(), normal: normal.into(), uv }
        })
    };
    Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).flat_map(face).collect()
}

fn open(window: &Window) -> Result<Device> {
    let mut present = PresentParameters {
        enable_auto_depth_stencil: true,
        auto_depth_stencil_format: Format::D24S8,
        ..Default::default()
    };
    let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
    let mut device = Direct3D::new()?.create_device(0, DeviceType::Hal, Some(window), flags, &mut present)?;

    let (mesh, fvf) = (cube(), Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1);
    let vertices = device.create_vertex_buffer(size_of_val(&mesh[..]) as u32, Usage::WRITEONLY, fvf, Pool::Managed)?;
    vertices.lock(0, 0, LockFlags::empty())?.copy_from(&mesh)?;
    let checks: Vec<u32> = (0..16).map(|at| if (at + at / 4) % 2 == 0 { 0xFFFF_8020 } else { 0xFFFF_FFFF }).collect();
    let texture = device.create_texture(4, 4, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
    texture.lock_rect(0, None, LockFlags::empty())?.copy_from(&checks)?;
    let vertex_shader = device.create_vertex_shader(include_bytes!("shaders/vertex.bin"))?;
    let pixel_shader = device.create_pixel_shader(include_bytes!("shaders/pixel.bin"))?;

    // The device keeps what is bound alive.
    device.set_fvf(fvf)?;
    device.set_stream_source(0, Some(&vertices), 0, size_of::<Vertex>() as u32)?;
    device.set_texture(0, Some(&texture))?;
    device.set_vertex_shader(Some(&vertex_shader));
    device.set_pixel_shader(Some(&pixel_shader));
    Ok(device)
}

fn draw(device: &mut Device, aspect: f32, seconds: f32) -> Result<()> {
    let world = Mat4::from_rotation_y(0.6 + seconds);
    let view = lh::view::look_at_mat4(vec3(0.0, 2.5, -4.5), Vec3::ZERO, Vec3::Y);
    let transform = lh::proj::directx::perspective(0.9, aspect, 0.1, 100.0) * view * world;

    device.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, 0xFF20_3040, 1.0, 0)?;
    device.begin_scene()?;
    device.set_vertex_shader_floats(0, &transform.to_cols_array())?;
    device.set_vertex_shader_floats(4, &world.to_cols_array())?;
    device.draw_primitive(PrimitiveType::TriangleList, 0, 12)?;
    device.end_scene()?;
    device.present(None, None, None)
}

struct App {
    open: Option<(Device, Window, Arc<winit::window::Window>)>,
    start: Instant,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let native = Arc::new(events.create_window(Default::default()).unwrap());
        let window = Window::new(Arc::clone(&native), native.inner_size().width, native.inner_size().height);
        self.open = Some((open(&window).unwrap(), window, native));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: winit::window::WindowId, event: WindowEvent) {
        let Some((device, window, native)) = &mut self.open else { return };
        match event {
            WindowEvent::Resized(size) => window.set_size(size.width, size.height),
            WindowEvent::RedrawRequested => {
                let (width, height) = window.size();
                draw(device, width.max(1) as f32 / height.max(1) as f32, self.start.elapsed().as_secs_f32()).unwrap();
                native.request_redraw();
            }
            WindowEvent::CloseRequested => {
                self.open = None;
                events.exit();
            }
            _ => {}
        }
    }
}

fn main() {
    EventLoop::new().unwrap().run_app(&mut App { open: None, start: Instant::now() }).unwrap();
}
