//! Resources that other threads make, fill and drop during a frame.

use std::sync::mpsc;

use d3d_wgpu::d3d8::*;

use crate::d3d8::fixture::*;
use crate::d3d9::fixture::{BLACK, SIZE, WHITE, store};
use crate::prelude::*;

const THREADS: u32 = 4;

fn color(column: u32, round: u32) -> u32 {
    BLACK | column << 20 | round << 4
}

/// A texture of the column's colour, by way of one of the pools, and the column's vertices.
fn load(device: &DeviceHandle, column: u32, round: u32) -> d3d_wgpu::Result<(Texture, VertexBuffer)> {
    let pool = [Pool::Managed, Pool::Default][round as usize % 2];
    let image = device.create_image_surface(8, 8, Format::A8R8G8B8)?;
    store(image.lock_rect(None, LockFlags::empty())?, &[color(column, round)]);
    let texture = device.create_texture(8, 8, 1, Usage::empty(), Format::A8R8G8B8, pool)?;
    device.copy_rects(&image, &[], &texture.get_surface_level(0)?, &[])?;
    let vertices = device.create_vertex_buffer(4 * Corner::STRIDE, Usage::WRITEONLY, Corner::FVF, pool)?;
    vertices.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::bytes_of(&band(column..column + 1, 0.5, WHITE)));
    // A readback, which waits while the frame goes on.
    device.copy_rects(&texture.get_surface_level(0)?, &[], &image, &[])?;
    assert_eq!(image.lock_rect(None, LockFlags::READONLY)?[..4], color(column, round).to_le_bytes());
    Ok((texture, vertices))
}

#[case(native)]
async fn each_draw_shows_what_another_thread_has_just_loaded(t: &Context) -> Result {
    const ROUNDS: u32 = 6;
    for worker_thread in [true, false] {
        let mut options = t.options();
        options.worker_thread = worker_thread;
        let flags = HARDWARE | CreateFlags::MULTITHREADED;
        let mut device =
            Direct3D::with_options(&options)?.create_device(0, DeviceType::Hal, None, flags, &mut parameters())?;
        t.watch(device.engine());
        device.set_vertex_shader(Corner::FVF)?;
        device.set_render_state(RenderState::ZEnable, ZBuffer::False);
        for round in 0..ROUNDS {
            let (sender, loaded) = mpsc::channel();
            std::thread::scope(|scope| -> Result {
                for first in 0..THREADS {
                    let (handle, sender) = (device.handle().clone(), sender.clone());
                    let mut columns = (first..SIZE).step_by(THREADS as usize);
                    scope.spawn(move || {
                        columns.try_for_each(|column| sender.send(load(&handle, column, round))).is_ok()
                    });
                }
                drop(sender);
                for resources in loaded {
                    let (texture, vertices) = resources?;
                    device.set_texture(0, Some(&texture))?;
                    device.set_stream_source(0, Some(&vertices), Corner::STRIDE)?;
                    device.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
                }
                Ok(())
            })?;
            pixels(&device).await?.assert_each(|column, _| color(column, round));
            device.present(None, None, None)?;
        }
    }
    Ok(())
}
