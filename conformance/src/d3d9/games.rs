//! What games rely on, though no reference promises it, and the options that serve them.

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;
const MEGABYTE: u32 = 1 << 20;

async fn on(t: &Context, direct3d: Direct3D) -> d3d_wgpu::Result<Fixture> {
    let device = direct3d.create_device_async(0, DeviceType::Hal, None, HARDWARE, &mut parameters(SIZE, SIZE)).await?;
    t.watch(device.engine());
    Fixture::on(device)
}

#[case(once)]
async fn the_adapter_reports_what_the_options_say(t: &Context) -> Result {
    let mut options = t.options();
    for (name, value) in [("vendor_id", "0x10DE"), ("device_id", "0x91"), ("adapter_description", "GeForce 7800")] {
        options.set(name, value)?;
    }
    let adapter = Direct3D::with_options_async(&options).await?.get_adapter_identifier(0)?;
    assert_eq!((adapter.vendor_id, adapter.device_id, &*adapter.description), (0x10DE, 0x91, "GeForce 7800"));
    Ok(())
}

#[case(once)]
async fn creation_fails_where_the_set_video_memory_ends(t: &Context) -> Result {
    let mut options = t.options();
    options.set("video_memory", "8")?;
    let f = on(t, Direct3D::with_options_async(&options).await?).await?;
    // The back buffer has part of the first megabyte.
    assert_eq!(f.get_available_texture_mem(), 7 * MEGABYTE);
    let create = |pool| f.create_texture(512, 512, 1, STATIC, ARGB, pool);
    let mut textures = (0..7).map(|_| create(Pool::Default)).collect::<d3d_wgpu::Result<Vec<_>>>()?;
    assert_eq!(f.get_available_texture_mem(), 0);
    assert_refused(create(Pool::Default), HResult::D3DERR_OUTOFVIDEOMEMORY);
    create(Pool::SystemMem)?;
    textures.pop();
    create(Pool::Default)?;
    Ok(())
}

#[case]
async fn a_lock_that_is_never_ended_still_reaches_the_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for (usage, pool) in [(STATIC, Pool::Managed), (Usage::DYNAMIC, Pool::Default)] {
        let texture = f.create_texture(2, 2, 2, usage, ARGB, pool)?;
        store(texture.lock_rect(1, None, WRITE)?, &[RED]);
        f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Point);
        f.set_sampler_state(0, SamplerState::MaxMipLevel, 1);
        f.sampled(&texture).await?.assert_all(RED);
        let locked = texture.get_surface_level(1)?.lock_rect_raw(None, WRITE)?;
        #[allow(unsafe_code, reason = "only a raw lock can be left open")]
        // SAFETY: the level has one texel, and is locked.
        unsafe {
            locked.bits.cast::<u32>().write_unaligned(GREEN);
        }
        texture.unlock_rect(0)?;
        f.sampled(&texture).await?.assert_all(GREEN);
    }
    Ok(())
}

#[case]
async fn only_ex_copies_a_target_into_an_ordinary_texture(t: &Context) -> Result {
    for ex in [false, true] {
        let direct3d = direct3d(t).await?;
        let mut f = on(t, if ex { direct3d.into_ex() } else { direct3d }).await?;
        let (target, (texture, level)) = (f.get_render_target(0)?, f.drawable(SIZE, STATIC, ARGB)?);
        f.draw_rect(2..5, 1..9, 0.0, GREEN)?;
        let (_, smaller) = f.drawable(SIZE / 2, STATIC, ARGB)?;
        assert_invalid(f.stretch_rect(&target, None, &smaller, None, TextureFilter::None));
        assert_eq!(f.stretch_rect(&target, None, &level, None, TextureFilter::None).is_ok(), ex);
        f.wipe(RED)?;
        let (inside, outside) = if ex { (GREEN, BLACK) } else { (0, 0) };
        f.sampled(&texture).await?.assert_rect(2..5, 1..9, inside, outside);
    }
    Ok(())
}

#[case]
async fn the_applications_own_memory_has_rows_with_no_padding(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let memory = vec![0, 0, 0, 0, 0xFF, 0, 0, 0, 0];
    let address = memory.as_ptr();
    let source = f.create_texture_on_memory(3, 3, STATIC, Format::L8, memory)?;
    let lock = source.lock_rect(0, None, LockFlags::READONLY)?;
    assert_eq!((lock.as_ptr(), lock.pitch()), (address, 3));
    drop(lock);
    let (copy, _) = f.drawable(3, STATIC, Format::L8)?;
    f.update_texture(&source, &copy)?;
    let target = f.use_target(0, 3, 3, ARGB)?;
    f.sampled(&copy).await?.assert_rect(1..2, 1..2, WHITE, BLACK);

    let readback = f.create_offscreen_plain_surface_on_memory(3, 3, ARGB, [0; 36])?;
    f.get_render_target_data_async(&target, &readback).await?;
    texels_of(&readback).await?.assert_rect(1..2, 1..2, WHITE, BLACK);
    assert_invalid(f.create_offscreen_plain_surface_on_memory(3, 3, ARGB, [0; 35]));
    Ok(())
}

#[case(once)]
async fn intz_is_announced_without_multisampling(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    let check = |samples| direct3d.check_device_multi_sample_type(0, DeviceType::Hal, Format::Intz, true, samples);
    check(MultiSample::None)?;
    assert_refused(check(MultiSample::Samples4), HResult::D3DERR_NOTAVAILABLE);
    Ok(())
}

#[case]
async fn a_shadow_lookup_gets_a_reference_that_is_not_declared(t: &Context) -> Result {
    #[rustfmt::skip]
    const LOOKUP: [u32; 15] = [
        0xFFFF_0200,                                        // ps_2_0
        0x0200_001F, 0x8000_0000, 0xB003_0000,              // dcl t0.xy
        0x0200_001F, 0x9000_0000, 0xA00F_0800,              // dcl_2d s0
        0x0300_0042, 0x800F_0000, 0xB0E4_0000, 0xA0E4_0800, // texld r0, t0, s0
        0x0200_0001, 0x800F_0800, 0x8000_0000,              // mov oC0, r0.x
        0x0000_FFFF,
    ];
    let mut f = Fixture::new(t).await?;
    let (texture, level) = f.drawable(SIZE, Usage::DEPTHSTENCIL, Format::D24S8)?;
    f.set_depth_stencil_surface(Some(&level))?;
    f.clear(&[], ClearFlags::ZBUFFER, 0, 0.25, 0)?;
    f.clear(&[Rect::new(3, 0, 9, 5)], ClearFlags::ZBUFFER, 0, 0.75, 0)?;
    f.set_depth_stencil_surface(None)?;
    f.set_texture(0, Some(&texture))?;
    f.use_pixel_shader(bytemuck::cast_slice(&LOOKUP))?;
    let quad = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [vertex.uv[0], vertex.uv[1], 0.5, 1.0], ..vertex });
    f.draw_strip(&quad)?;
    f.pixels().await?.assert_rect(3..9, 0..5, WHITE, 0);
    Ok(())
}

#[case]
async fn buffers_that_are_unbound_in_a_scene_are_drawn_until_it_ends(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = f.vertex_buffer(STATIC, Pool::Managed, &f.quad(0.0, GREEN))?;
    let indices = f.index_buffer(&[0_u16, 1, 2, 3])?;
    f.begin_scene()?;
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    f.set_indices(Some(&indices));
    f.set_stream_source(0, None, 0, 0)?;
    f.set_indices(None);
    drop((vertices, indices));
    assert_eq!((f.get_stream_source(0)?.buffer, f.get_indices()), (None, None));
    f.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 0, 4, 0, 2)?;
    f.pixels().await?.assert_all(GREEN);

    f.end_scene()?;
    f.wipe(RED)?;
    f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
    f.pixels().await?.assert_all(RED);
    Ok(())
}

#[case]
async fn a_sampler_that_is_wrong_about_cube_maps_reads_zero(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let flat = f.texture(1, 1, ARGB, &[GREEN])?;
    let cube = f.create_cube_texture(1, 1, STATIC, ARGB, Pool::Managed)?;
    for face in (0..6).map(CubeFace) {
        store(cube.lock_rect(face, 0, None, WRITE)?, &[BLUE]);
    }
    let shaders = [shader!("d3d9/fixture/sample_2d"), shader!("d3d9/fixture/sample_cube")];
    for (texture, colors) in [(&*flat, [GREEN, 0]), (&*cube, [0, BLUE])] {
        f.set_texture(0, Some(texture))?;
        for (shader, color) in shaders.into_iter().zip(colors) {
            f.use_pixel_shader(shader)?;
            f.wipe(RED)?;
            f.draw_quad(0.0, WHITE)?;
            f.pixels().await?.assert_all(color);
        }
    }
    Ok(())
}
