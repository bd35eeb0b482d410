//! Textures: their pools, shapes and levels, and when changes reach the GPU.

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;

#[case(once)]
async fn creation_follows_the_rules_of_pools(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let refused = [
        (1, Usage::RENDERTARGET, ARGB, Pool::Managed),
        (1, Usage::RENDERTARGET | Usage::DYNAMIC, ARGB, Pool::Default),
        (1, Usage::DYNAMIC, ARGB, Pool::Managed),
        (1, Usage::WRITEONLY, ARGB, Pool::Managed),
        (1, Usage::AUTOGENMIPMAP, ARGB, Pool::SystemMem),
        (2, Usage::AUTOGENMIPMAP, ARGB, Pool::Default),
        (5, STATIC, ARGB, Pool::Managed),
        (1, STATIC, Format::D16, Pool::Managed),
        (1, STATIC, Format::P8, Pool::Managed),
        (1, STATIC, ARGB, Pool(4)),
    ];
    for (levels, usage, format, pool) in refused {
        assert_invalid(f.create_texture(8, 8, levels, usage, format, pool));
    }
    f.create_texture(8, 8, 1, STATIC, Format::P8, Pool::Scratch)?;
    assert_invalid(f.create_texture(6, 8, 1, STATIC, Format::Dxt1, Pool::Scratch));
    assert_invalid(f.create_offscreen_plain_surface(8, 8, ARGB, Pool::Managed));
    assert_invalid(f.create_volume_texture(8, 8, 0, 1, STATIC, ARGB, Pool::Managed));
    assert_refused(f.create_cube_texture(u32::MAX, 0, STATIC, ARGB, Pool::Scratch), HResult::E_OUTOFMEMORY);
    assert_refused(f.create_texture(1 << 20, 4, 0, STATIC, ARGB, Pool::Managed), HResult::D3DERR_OUTOFVIDEOMEMORY);

    let texture = f.create_texture(20, 3, 0, STATIC, ARGB, Pool::Managed)?;
    let last = texture.get_level_desc(4)?;
    assert_eq!((texture.get_level_count(), last.width, last.height), (5, 1, 1));
    assert_eq!(texture.get_surface_level(2)?.get_container(), Container::Texture(texture.clone()));
    assert_eq!((texture.to_texture(), texture.to_cube_texture()), (Some(texture), None));
    Ok(())
}

#[case]
async fn an_update_affects_only_later_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    let kinds = [
        (STATIC, Pool::Managed, WRITE),
        (Usage::DYNAMIC, Pool::Default, LockFlags::DISCARD),
        (STATIC, Pool::SystemMem, WRITE),
    ];
    for (usage, pool, flags) in kinds {
        let texture = f.create_texture(2, 2, 1, usage, ARGB, pool)?;
        f.set_texture(0, Some(&texture))?;
        f.wipe(RED)?;
        for x in 0..SIZE {
            store(texture.lock_rect(0, None, flags)?, &[BLACK | (x * 16)]);
            f.draw_rect(x..x + 1, 0..SIZE, 0.0, WHITE)?;
        }
        f.pixels().await?.assert_each(|x, _| BLACK | (x * 16));
    }
    Ok(())
}

#[case]
async fn a_managed_texture_sends_only_what_is_dirty(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(SIZE, SIZE, ARGB, &[RED])?;
    f.sampled(&texture).await?.assert_all(RED);
    store(texture.lock_rect(0, None, LockFlags::READONLY)?, &[BLUE]);
    store(texture.lock_rect(0, None, LockFlags::NO_DIRTY_UPDATE)?, &[GREEN]);
    f.sampled(&texture).await?.assert_all(RED);
    texture.add_dirty_rect(Some(Rect::new(0, 0, 2, 2)))?;
    texture.add_dirty_rect(Some(Rect::new(14, 14, 16, 16)))?;
    assert_invalid(texture.add_dirty_rect(Some(Rect::new(14, 14, 17, 16))));
    f.sampled(&texture).await?.assert_each(|x, y| if x.max(y) < 2 || x.min(y) >= 14 { GREEN } else { RED });
    f.evict_managed_resources();
    f.sampled(&texture).await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn cube_faces_face_their_axes(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (cube, colors) = (
        f.create_cube_texture(2, 1, STATIC, ARGB, Pool::Managed)?,
        [RED, GREEN, BLUE, WHITE, 0xFF12_3456, 0xFF65_4321],
    );
    f.use_pixel_shader(shader!("d3d9/fixture/sample_cube"))?;
    f.set_texture(0, Some(&cube))?;
    for (face, color) in (0..).zip(colors) {
        store(cube.lock_rect(CubeFace(face), 0, None, WRITE)?, &[color]);
        let mut uv = [0.1, 0.2, 0.3, 1.0];
        uv[face as usize / 2] = if face % 2 == 0 { 1.0 } else { -1.0 };
        let strip = f.rect(face..SIZE, 0..SIZE, 0.0, WHITE).map(|vertex| Vertex { uv, ..vertex });
        f.draw_strip(&strip)?;
    }
    f.pixels().await?.assert_each(|x, _| colors[x.min(5) as usize]);
    assert_invalid(cube.get_cube_map_surface(CubeFace(6), 0));
    Ok(())
}

#[case]
async fn volumes_have_slices_and_boxes(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let volume = f.create_volume_texture(4, 2, 4, 0, STATIC, ARGB, Pool::Managed)?;
    let desc = volume.get_level_desc(1)?;
    assert_eq!((volume.get_level_count(), desc.width, desc.height, desc.depth), (3, 2, 1, 2));
    f.use_pixel_shader(shader!("d3d9/fixture/sample_volume"))?;
    f.set_texture(0, Some(&volume))?;
    // Slices run down the target.
    let strip = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [vertex.uv[0], 0.75, vertex.uv[1], 1.0], ..vertex });
    store(volume.lock_box(0, None, WRITE)?, &[RED]);
    f.draw_strip(&strip)?;
    store(
        volume.lock_box(0, Some(Box3d { left: 1, top: 1, right: 3, bottom: 2, front: 2, back: 4 }), WRITE)?,
        &[GREEN],
    );
    f.draw_strip(&strip)?;
    f.pixels().await?.assert_rect(4..12, 8..16, GREEN, RED);
    Ok(())
}

#[case]
async fn automatic_mips_follow_a_lock_with_their_filter(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.create_texture(4, 4, 0, Usage::AUTOGENMIPMAP, ARGB, Pool::Managed)?;
    f.use_target(0, 1, 1, ARGB)?;
    f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Point);
    store(texture.lock_rect(0, None, WRITE)?, &[RED, BLUE]);
    f.sampled(&texture).await?.within(1).assert_all(0xFF80_0080);
    assert_invalid(texture.set_auto_gen_filter_type(TextureFilter::None));
    texture.set_auto_gen_filter_type(TextureFilter::Point)?;
    texture.generate_mip_sub_levels();
    assert!([RED, BLUE].contains(&f.sampled(&texture).await?.at(0, 0)));
    Ok(())
}
