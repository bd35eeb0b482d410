//! `CreateRenderTarget` and `GetRenderTargetData`.

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;

#[case(once)]
async fn a_render_target_is_as_asked_for_in_the_default_pool(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let target = f.create_render_target(5, 3, Format::G16R16F, MultiSample::Samples2, 0, false)?;
    let expected = SurfaceDesc {
        format: Format::G16R16F,
        resource_type: ResourceType::Surface,
        usage: Usage::RENDERTARGET,
        pool: Pool::Default,
        multi_sample_type: MultiSample::Samples2,
        multi_sample_quality: 0,
        width: 5,
        height: 3,
    };
    assert_eq!((target.get_desc(), target.get_container()), (expected, Container::Device));
    Ok(())
}

#[case]
async fn bad_render_targets_are_refused(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    for format in [Format::Unknown, Format::D16, Format::Dxt1, Format::Index16] {
        assert_invalid(f.create_render_target(4, 4, format, MultiSample::None, 0, false));
    }
    assert_invalid(f.create_render_target(0, 4, ARGB, MultiSample::None, 0, false));
    assert_invalid(f.create_render_target(4, 4, ARGB, MultiSample::Samples15, 0, false));
    assert_invalid(f.create_render_target(4, 4, ARGB, MultiSample::Samples4, 0, true));
    for format in [ARGB, Format::Null] {
        let huge = f.create_render_target(u32::MAX, u32::MAX, format, MultiSample::None, 0, false);
        assert_refused(huge, HResult::D3DERR_OUTOFVIDEOMEMORY);
    }
    for samples in [MultiSample::None, MultiSample::NonMaskable, MultiSample::Samples4] {
        let levels = f.get_direct3d().check_device_multi_sample_type(0, DeviceType::Hal, ARGB, true, samples)?;
        f.create_render_target(4, 4, ARGB, samples, levels - 1, false)?;
        assert_invalid(f.create_render_target(4, 4, ARGB, samples, levels, false));
    }
    Ok(())
}

#[case]
async fn only_a_lockable_target_locks_and_it_shows_what_was_drawn(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    assert_invalid(f.use_target(0, 8, 8, ARGB)?.lock_rect_async(None, LockFlags::READONLY).await);
    let target = f.create_render_target(8, 8, ARGB, MultiSample::None, 0, true)?;
    f.set_render_target(0, Some(&target))?;
    for color in [RED, GREEN] {
        f.draw_quad(0.0, color)?;
        texels_of(&target).await?.assert_all(color);
    }
    store(target.lock_rect_async(Some(Rect::new(1, 2, 5, 4)), WRITE).await?, &[BLUE]);
    f.pixels().await?.assert_rect(1..5, 2..4, BLUE, GREEN);
    Ok(())
}

#[case]
async fn a_lock_that_must_not_wait_is_still_drawing_until_it_succeeds(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let target = f.create_render_target(4, 4, ARGB, MultiSample::None, 0, true)?;
    f.color_fill(&target, None, GREEN)?;
    let lock = loop {
        match target.lock_rect(None, LockFlags::DONOTWAIT | LockFlags::READONLY) {
            Ok(lock) => break lock,
            still_drawing => assert_refused(still_drawing, HResult::D3DERR_WASSTILLDRAWING),
        }
        t.pause().await;
    };
    Image::from_rows(&lock, lock.pitch(), 4, 4).assert_all(GREEN);
    Ok(())
}

#[case]
async fn targets_and_depth_buffer_must_share_their_samples(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let target = |f: &Fixture, samples, quality| f.create_render_target(SIZE, SIZE, ARGB, samples, quality, false);
    let depth = |f: &Fixture, samples, quality| {
        f.create_depth_stencil_surface(SIZE, SIZE, Format::D24S8, samples, quality, false)
    };
    let conflicts = |f: &mut Fixture| {
        assert_refused(f.validate_device(), HResult::D3DERR_CONFLICTINGRENDERSTATE);
        assert_invalid(f.draw_quad(0.0, RED));
    };
    let (first, other_quality) = (target(&f, MultiSample::NonMaskable, 0)?, depth(&f, MultiSample::NonMaskable, 1)?);
    f.set_render_target(0, Some(&first))?;
    conflicts(&mut f);
    f.set_depth_stencil_surface(Some(&other_quality))?;
    conflicts(&mut f);

    // A depth buffer that is not used does not count.
    f.set_render_state(RenderState::ZEnable, ZBuffer::False);
    f.draw_quad(0.0, BLUE)?;
    f.resolved().await?.assert_all(BLUE);
    f.use_target(1, SIZE, SIZE, ARGB)?;
    conflicts(&mut f);

    let matching = depth(&f, MultiSample::NonMaskable, 0)?;
    f.set_render_target(1, None)?;
    f.set_depth_stencil_surface(Some(&matching))?;
    f.set_render_state(RenderState::ZEnable, ZBuffer::True);
    assert_eq!(f.validate_device()?, 1);
    f.wipe(BLACK)?;
    f.draw_quad(0.5, GREEN)?;
    f.draw_quad(0.6, RED)?;
    f.resolved().await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn mip_and_cube_levels_work_on_both_sides(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let levels = |f: &Fixture, usage, pool| -> d3d_wgpu::Result<[Surface; 2]> {
        let (flat, cube) =
            (f.create_texture(8, 8, 0, usage, ARGB, pool)?, f.create_cube_texture(16, 0, usage, ARGB, pool)?);
        Ok([flat.get_surface_level(1)?, cube.get_cube_map_surface(CubeFace::NegativeY, 2)?])
    };
    let (sources, destinations) =
        (levels(&f, Usage::RENDERTARGET, Pool::Default)?, levels(&f, STATIC, Pool::SystemMem)?);
    for (source, color) in sources.iter().zip([RED, GREEN]) {
        f.set_render_target(0, Some(source))?;
        f.wipe(BLUE)?;
        f.draw_rect(1..4, 0..2, 0.0, color)?;
        for destination in &destinations {
            f.get_render_target_data_async(source, destination).await?;
            texels_of(destination).await?.assert_rect(1..4, 0..2, color, BLUE);
        }
    }
    let Container::CubeTexture(cube) = destinations[1].get_container() else { return Err("no cube".into()) };
    texels_of(&cube.get_cube_map_surface(CubeFace::PositiveY, 2)?).await?.assert_all(0_u32);
    Ok(())
}

#[case(once)]
async fn each_failure_is_an_invalid_call_and_copies_nothing(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let plain = |width, format, pool| f.create_offscreen_plain_surface(width, SIZE, format, pool);
    let level = |usage, pool| f.create_texture(SIZE, SIZE, 1, usage, ARGB, pool)?.get_surface_level(0);
    let (source, destination) = (f.get_render_target(0)?, plain(SIZE, ARGB, Pool::SystemMem)?);
    let bad_sources = [
        f.create_render_target(SIZE, SIZE, ARGB, MultiSample::Samples4, 0, false)?,
        f.get_depth_stencil_surface()?,
        plain(SIZE, ARGB, Pool::SystemMem)?,
        level(STATIC, Pool::Default)?,
        level(STATIC, Pool::Managed)?,
        Fixture::new(t).await?.get_render_target(0)?,
    ];
    for source in &bad_sources {
        assert_invalid(f.get_render_target_data_async(source, &destination).await);
    }
    texels_of(&destination).await?.assert_all(0_u32);
    let bad_destinations = [
        plain(2 * SIZE, ARGB, Pool::SystemMem)?,
        plain(SIZE, Format::X8R8G8B8, Pool::SystemMem)?,
        plain(SIZE, ARGB, Pool::Default)?,
        plain(SIZE, ARGB, Pool::Scratch)?,
        level(STATIC, Pool::Managed)?,
    ];
    for destination in &bad_destinations {
        assert_invalid(f.get_render_target_data_async(&source, destination).await);
        texels_of(destination).await?.assert_all(0_u32);
    }
    let error = f.get_render_target_data_async(&source, &bad_destinations[0]).await.err();
    assert_eq!(error.as_ref().map(d3d_wgpu::Error::message), Some("source is 16x16, destination is 32x16"));
    Ok(())
}

#[case(native)]
async fn the_blocking_calls_wait(t: &Context) -> Result {
    let mut f =
        Fixture::with(t, PresentParameters { flags: PresentFlags::LOCKABLE_BACKBUFFER, ..parameters(4, 4) }).await?;
    let (target, copy) = (f.get_render_target(0)?, f.create_offscreen_plain_surface(4, 4, ARGB, Pool::SystemMem)?);
    f.draw_quad(0.0, GREEN)?;
    f.get_render_target_data(&target, &copy)?;
    for surface in [copy, target] {
        let lock = surface.lock_rect(None, LockFlags::READONLY)?;
        Image::from_rows(&lock, lock.pitch(), 4, 4).assert_all(GREEN);
    }
    Ok(())
}
