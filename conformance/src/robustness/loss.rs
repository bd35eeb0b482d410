//! Losing the wgpu device, again and again.

use d3d_wgpu::HResult;
use d3d_wgpu::d3d8::*;

use crate::d3d8::fixture::*;
use crate::d3d9::fixture::{BLUE, GREEN, RED, SIZE, WHITE, store};
use crate::prelude::*;

async fn lose(t: &Context, device: &mut Device) {
    device.engine().wgpu().device.destroy();
    while device.present(None, None, None).is_ok() {
        t.pause().await;
    }
}

#[case]
async fn managed_resources_and_shaders_outlast_every_loss(t: &Context) -> Result {
    let mut device = device(t).await?;
    t.allow_dropped_draws();
    let (none, format, write) = (Usage::empty(), Format::A8R8G8B8, LockFlags::empty());
    let flat = device.create_texture(4, 4, 1, none, Format::Dxt1, Pool::Managed)?;
    store(flat.lock_rect(0, None, write)?, &[0xF800_u64]);
    let cube = device.create_cube_texture(1, 1, none, format, Pool::Managed)?;
    (0..6).try_for_each(|face| cube.lock_rect(CubeFace(face), 0, None, write).map(|lock| store(lock, &[GREEN])))?;
    let volume = device.create_volume_texture(1, 1, 2, 1, none, format, Pool::Managed)?;
    store(volume.lock_box(0, None, write)?, &[BLUE]);
    let late = device.create_texture(1, 1, 1, none, format, Pool::Managed)?;
    let textures: [&BaseTexture; 4] = [&flat, &cube, &volume, &late];
    let vertices = vertex_buffer(&device, &[0, 4, 8, 12].map(|left| band(left..left + 4, 0.5, WHITE)))?;
    let indices = device.create_index_buffer(8, none, Format::Index16, Pool::Managed)?;
    indices.lock(0, 0, write)?.copy_from_slice(bytemuck::bytes_of(&[0_u16, 1, 2, 3]));
    let shader = device.create_pixel_shader(shader!("d3d8/shaders/defined_green"))?;

    let draw_all = async |device: &mut Device| {
        device.set_vertex_shader(Corner::FVF)?;
        device.set_render_state(RenderState::ZEnable, ZBuffer::False);
        device.set_stream_source(0, Some(&vertices), Corner::STRIDE)?;
        for (base, texture) in (0..).step_by(4).zip(textures) {
            device.set_texture(0, Some(texture))?;
            device.set_indices(Some(&indices), base);
            device.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 4, 0, 2)?;
        }
        pixels(device).await
    };
    draw_all(&mut device).await?;
    for color in [WHITE, RED] {
        lose(t, &mut device).await;
        assert_refused(draw_all(&mut device).await, HResult::D3DERR_DEVICELOST);
        assert_refused(device.test_cooperative_level(), HResult::D3DERR_DEVICENOTRESET);
        // What is written while the device is lost counts too.
        store(late.lock_rect(0, None, write)?, &[color]);
        late.pre_load();
        device.reset_async(&mut parameters()).await?;
        draw_all(&mut device).await?.assert_each(|x, _| [RED, GREEN, BLUE, color][x as usize / 4]);
    }
    device.set_pixel_shader(shader)?;
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;
    pixels(&device).await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn a_reset_after_a_loss_waits_for_the_default_pool(t: &Context) -> Result {
    let mut device = device(t).await?;
    let held = device.create_render_target(4, 4, Format::A8R8G8B8, MultiSample::None, true)?;
    device.copy_rects(&device.get_render_target()?, &[Rect::new(0, 0, 4, 4)], &held, &[])?;
    lose(t, &mut device).await;
    // Locks succeed on a lost device, and do not wait for what will never come.
    held.lock_rect_async(None, LockFlags::READONLY).await?;
    assert_refused(device.reset_async(&mut parameters()).await, HResult::D3DERR_DEVICELOST);
    drop(held);
    device.reset_async(&mut parameters()).await?;
    device.clear(&[], ClearFlags::TARGET, BLUE, 1.0, 0)?;
    pixels(&device).await?.assert_all(BLUE);
    Ok(())
}

#[case(native)]
async fn a_lent_device_can_be_destroyed_while_results_are_on_their_way(t: &Context) -> Result {
    use d3d_wgpu::d3d9::{Format, IssueFlags, LockFlags, MultiSample, QueryType};

    use crate::d3d9::fixture::{Fixture, parameters};
    t.allow_dropped_draws();
    for round in 0..12 {
        let host = d3d_wgpu::d3d9::Direct3D::with_options(&t.options())?;
        let open = |direct3d: &d3d_wgpu::d3d9::Direct3D| {
            direct3d.create_device(0, DeviceType::Hal, None, HARDWARE, &mut parameters(4, 4))
        };
        let gpu = open(&host)?.engine().wgpu();
        let f = Fixture::on(open(&d3d_wgpu::d3d9::Direct3D::with_wgpu(gpu.clone(), &t.options())?)?)?;
        // The first is read as it is mapped, and the second is converted, which takes long.
        let target = |format| f.create_render_target(512, 512, format, MultiSample::None, 0, true);
        let (targets, query) =
            ([target(Format::A8R8G8B8)?, target(Format::R5G6B5)?], f.create_query(QueryType::Event)?);
        for target in &targets {
            f.color_fill(target, None, RED)?;
            drop(target.lock_rect(None, LockFlags::READONLY | LockFlags::DONOTWAIT));
        }
        query.issue(IssueFlags::END)?;
        f.engine().submit();
        std::thread::sleep(std::time::Duration::from_millis(3 * round));
        gpu.device.destroy();
        // Locks succeed on a lost device.
        targets.iter().try_for_each(|target| target.lock_rect(None, LockFlags::READONLY).map(drop))?;
        assert_refused(f.pixels().await, HResult::D3DERR_DEVICELOST);
    }
    Ok(())
}

#[case(native)]
async fn a_reset_after_a_loss_survives_results_that_nobody_read(t: &Context) -> Result {
    let mut device = device(t).await?;
    for _ in 0..4 {
        let target = device.create_render_target(1024, 1024, Format::R5G6B5, MultiSample::None, true)?;
        device.set_render_target(Some(&target), None)?;
        device.clear(&[], ClearFlags::TARGET, RED, 1.0, 0)?;
        drop(target.lock_rect(None, LockFlags::READONLY | LockFlags::DONOTWAIT));
        drop(target);
        device.engine().submit();
        lose(t, &mut device).await;
        device.reset(&mut parameters())?;
        device.clear(&[], ClearFlags::TARGET, BLUE, 1.0, 0)?;
        pixels(&device).await?.assert_all(BLUE);
    }
    Ok(())
}
