//! `UpdateSurface`, `UpdateTexture`, `StretchRect` and `ColorFill`.

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;

fn filled(f: &Fixture, size: u32, pool: Pool, texels: &[u32]) -> d3d_wgpu::Result<Surface> {
    let surface = f.create_offscreen_plain_surface(size, size, ARGB, pool)?;
    store(surface.lock_rect(None, WRITE)?, texels);
    Ok(surface)
}

#[case]
async fn update_surface_copies_a_rectangle_to_a_point(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let (source, target) = (filled(&f, 8, Pool::SystemMem, &[RED])?, f.get_render_target(0)?);
    store(source.lock_rect(Some(Rect::new(1, 2, 4, 7)), WRITE)?, &[GREEN]);
    let lockable = filled(&f, SIZE, Pool::Default, &[BLACK])?;
    for destination in [&target, &lockable] {
        f.update_surface(&source, Some(Rect::new(1, 2, 4, 7)), destination, Some((9, 3)))?;
    }
    texels_of(&lockable).await?.assert_rect(9..12, 3..8, GREEN, BLACK);

    assert_invalid(f.update_surface(&source, None, &target, Some((9, 0))));
    assert_invalid(f.update_surface(&source, None, &target, Some((i32::MAX, -1))));
    assert_invalid(f.update_surface(&source, Some(Rect::new(0, 0, 9, 1)), &target, None));
    assert_invalid(f.update_surface(&lockable, None, &target, None));
    assert_invalid(f.update_surface(
        &source,
        None,
        &f.create_offscreen_plain_surface(8, 8, Format::X8R8G8B8, Pool::Default)?,
        None,
    ));
    let guard = source.lock_rect(None, WRITE)?;
    assert_invalid(f.update_surface(&source, None, &target, None));
    drop(guard);
    f.pixels().await?.assert_rect(9..12, 3..8, GREEN, BLACK);
    Ok(())
}

#[case]
async fn update_surface_copies_whole_blocks(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let source = f.create_offscreen_plain_surface(8, 8, Format::Dxt1, Pool::SystemMem)?;
    store(source.lock_rect(None, WRITE)?, &[0x07E0_u64]);
    let (texture, level) = f.drawable(SIZE, STATIC, Format::Dxt1)?;
    for point in [(0, 0), (8, 0), (0, 8), (8, 8)] {
        f.update_surface(&source, None, &level, Some(point))?;
    }
    store(source.lock_rect(None, WRITE)?, &[0x001F_u64]);
    assert_invalid(f.update_surface(&source, None, &level, Some((2, 0))));
    f.update_surface(&source, Some(Rect::new(0, 4, 8, 8)), &level, Some((4, 12)))?;
    f.sampled(&texture).await?.assert_rect(4..12, 12..16, BLUE, GREEN);
    Ok(())
}

#[case]
async fn update_texture_copies_what_is_dirty_in_the_levels_that_fit(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let source = f.create_texture(2 * SIZE, 2 * SIZE, 0, STATIC, ARGB, Pool::SystemMem)?;
    let destination = f.create_texture(SIZE, SIZE, 2, STATIC, ARGB, Pool::Default)?;
    store(source.lock_rect(1, None, LockFlags::NO_DIRTY_UPDATE)?, &[RED]);
    f.update_texture(&source, &destination)?;
    f.sampled(&destination).await?.assert_all(RED);

    // Only the first level records dirty regions, and they count for all.
    store(source.lock_rect(1, None, WRITE)?, &[GREEN]);
    f.update_texture(&source, &destination)?;
    f.sampled(&destination).await?.assert_all(RED);
    drop(source.lock_rect(0, Some(Rect::new(4, 8, 12, 10)), WRITE)?);
    f.update_texture(&source, &destination)?;
    f.sampled(&destination).await?.assert_rect(2..6, 4..5, GREEN, RED);

    assert_invalid(f.update_texture(&destination, &source));
    let (managed, cube) =
        (f.texture(SIZE, SIZE, ARGB, &[RED])?, f.create_cube_texture(SIZE, 1, STATIC, ARGB, Pool::Default)?);
    assert_invalid(f.update_texture(&source, &managed));
    assert_invalid(f.update_texture(&source, &cube));
    Ok(())
}

#[case]
async fn update_texture_copies_faces_and_volumes(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let source = f.create_cube_texture(4, 0, STATIC, ARGB, Pool::SystemMem)?;
    let destination = f.create_cube_texture(4, 0, Usage::RENDERTARGET, ARGB, Pool::Default)?;
    store(source.lock_rect(CubeFace::PositiveZ, 1, None, WRITE)?, &[GREEN]);
    f.update_texture(&source, &destination)?;
    f.read(&destination.get_cube_map_surface(CubeFace::PositiveZ, 1)?).await?.assert_all(GREEN);
    f.read(&destination.get_cube_map_surface(CubeFace::NegativeZ, 1)?).await?.assert_all(0_u32);

    let source = f.create_volume_texture(2, 2, 2, 1, STATIC, Format::L8, Pool::SystemMem)?;
    let destination = f.create_volume_texture(2, 2, 2, 1, Usage::DYNAMIC, Format::L8, Pool::Default)?;
    store(source.lock_box(0, None, WRITE)?, &[1_u8, 2, 3, 4, 5, 6, 7, 8]);
    f.update_texture(&source, &destination)?;
    let lock = destination.lock_box_async(0, None, LockFlags::READONLY).await?;
    assert_eq!(lock.rows().flatten().copied().collect::<Vec<_>>(), [1, 2, 3, 4, 5, 6, 7, 8]);
    Ok(())
}

#[case]
async fn stretch_rect_stretches_filters_and_converts(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (source, target) = (filled(&f, 2, Pool::Default, &[RED, GREEN, BLUE, WHITE])?, f.get_render_target(0)?);
    // No state has a say.
    f.set_scissor_rect(Rect::default());
    f.set_render_state(RenderState::ScissorTestEnable, true);
    f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::empty());
    f.stretch_rect(&source, Some(Rect::new(1, 0, 2, 1)), &target, Some(Rect::new(3, 4, 9, 6)), TextureFilter::Point)?;
    f.pixels().await?.assert_rect(3..9, 4..6, GREEN, BLACK);
    f.stretch_rect(&source, None, &target, None, TextureFilter::None)?;
    f.pixels().await?.assert_each(|x, y| [RED, GREEN, BLUE, WHITE][(y / 8 * 2 + x / 8) as usize]);

    let float = f.create_render_target(1, 1, f.float_format(Format::A32B32G32R32F), MultiSample::None, 0, false)?;
    f.stretch_rect(&source, None, &float, None, TextureFilter::Linear)?;
    f.floats(&float).await?.within(0.01).assert_all([0.5_f32, 0.5, 0.5, 1.0]);
    let plain = f.create_offscreen_plain_surface(2, 2, Format::R5G6B5, Pool::Default)?;
    f.stretch_rect(&source, None, &plain, None, TextureFilter::None)?;
    assert_eq!(texels_of::<u16>(&plain).await?.texels, [0xF800, 0x07E0, 0x001F, 0xFFFF]);
    Ok(())
}

#[case]
async fn stretch_rect_goes_between_levels_of_one_texture(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.create_texture(4, 4, 2, Usage::RENDERTARGET, ARGB, Pool::Default)?;
    let (first, second) = (texture.get_surface_level(0)?, texture.get_surface_level(1)?);
    f.color_fill(&first, None, GREEN)?;
    f.stretch_rect(&first, None, &second, None, TextureFilter::Linear)?;
    f.read(&second).await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn stretch_rect_refuses_what_windows_refuses(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (target, depth) = (f.get_render_target(0)?, f.get_depth_stencil_surface()?);
    let (plain, memory) = (filled(&f, SIZE, Pool::Default, &[RED])?, filled(&f, SIZE, Pool::SystemMem, &[RED])?);
    let (_, level) = f.drawable(SIZE, STATIC, ARGB)?;
    let pairs = [
        (&memory, &target),
        (&target, &memory),
        (&target, &plain),
        (&target, &level),
        (&level, &plain),
        (&target, &target),
        (&depth, &target),
        (&filled(&f, 2, Pool::Default, &[RED])?, &plain),
    ];
    for (source, destination) in pairs {
        assert_invalid(f.stretch_rect(source, None, destination, None, TextureFilter::None));
    }
    assert_invalid(f.stretch_rect(&plain, Some(Rect::new(8, 0, 0, 8)), &target, None, TextureFilter::None));
    assert_invalid(f.stretch_rect(&plain, None, &target, Some(Rect::new(0, 0, 17, 8)), TextureFilter::None));
    assert_invalid(f.stretch_rect(&plain, None, &target, None, TextureFilter::Anisotropic));
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case]
async fn depth_is_copied_whole_and_outside_a_scene(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let source = f.get_depth_stencil_surface()?;
    let copy = f.create_depth_stencil_surface(SIZE, SIZE, Format::D24S8, MultiSample::None, 0, false)?;
    f.begin_scene()?;
    f.draw_rect(2..5, 6..9, 0.25, BLACK)?;
    assert_invalid(f.stretch_rect(&source, None, &copy, None, TextureFilter::None));
    f.end_scene()?;
    let part = Some(Rect::new(0, 0, 8, 8));
    assert_invalid(f.stretch_rect(&source, part, &copy, part, TextureFilter::None));
    f.stretch_rect(&source, None, &copy, None, TextureFilter::None)?;
    f.set_depth_stencil_surface(Some(&copy))?;
    f.draw_quad(0.5, GREEN)?;
    f.pixels().await?.assert_rect(2..5, 6..9, BLACK, GREEN);
    Ok(())
}

#[case]
async fn color_fill_fills_targets_and_plain_surfaces_of_any_format(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let target = f.get_render_target(0)?;
    for format in [ARGB, Format::R5G6B5, Format::R8G8B8, Format::Dxt1, Format::Dxt3, Format::Dxt5, Format::Yuy2] {
        let plain = f.create_offscreen_plain_surface(SIZE, SIZE, format, Pool::Default)?;
        f.color_fill(&plain, None, BLUE)?;
        f.color_fill(&plain, Some(Rect::new(4, 8, 12, 12)), RED)?;
        f.stretch_rect(&plain, None, &target, None, TextureFilter::None)?;
        f.pixels().await?.within(2).assert_rect(4..12, 8..12, RED, BLUE);
    }
    assert_invalid(f.color_fill(&filled(&f, 4, Pool::SystemMem, &[RED])?, None, RED));
    assert_invalid(f.color_fill(&f.drawable(4, Usage::DYNAMIC, ARGB)?.1, None, RED));
    assert_invalid(f.color_fill(&f.get_depth_stencil_surface()?, None, RED));
    assert_invalid(f.color_fill(&target, Some(Rect::new(0, 0, 17, 1)), RED));
    Ok(())
}
