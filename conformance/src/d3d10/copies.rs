//! Updates, copies, resolves and mip generation.

use super::prelude::*;

fn numbered(f: &Fixture, format: Format, width: u32, height: u32) -> Result<Resource> {
    Ok(f.texture(format, width, height, &(0..=255).collect::<Vec<u8>>())?.get_resource().clone())
}

#[case]
async fn an_update_writes_its_box_and_changes_only_later_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let view = f.texture(RGBA8, 8, 8, &[RED; 64])?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    f.set_pixel_shader(shader!("d3d10/read/load_2d"))?;
    f.draw_quad()?;
    let rows = [GREEN, GREEN, BLUE, GREEN, GREEN];
    f.update_subresource(view.get_resource(), 0, Some(&bounds(3..5, 1..3)), rows.as_flattened(), 12, 0);
    f.draw_rect([0.0, 1.0, 1.0, -1.0], [0.5; 2])?;
    f.pixels().await?.assert_rect(4..5, 1..3, GREEN, RED);
    f.read_texture(view.get_resource(), 0).await?.assert_rect(3..5, 1..3, GREEN, RED);
    Ok(())
}

#[case]
async fn buffers_are_updated_and_copied_at_any_byte(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    for bind in
        [BindFlags::VERTEX_BUFFER, BindFlags::INDEX_BUFFER, BindFlags::CONSTANT_BUFFER, BindFlags::STREAM_OUTPUT]
    {
        let (first, second) = (f.buffer(bind, &[9_u8; 16])?, f.buffer(SHADER, &[0_u8; 7])?);
        f.update_subresource(&first, 0, Some(&bounds(1..4, 0..1)), &[1, 2, 3], 0, 0);
        f.copy_subresource_region(&second, 0, [3, 0, 0], &first, 0, Some(&bounds(2..5, 0..1)));
        f.copy_subresource_region(&first, 0, [5, 0, 0], &second, 0, None);
        assert_eq!(f.read_buffer::<u8>(&first).await?, [9, 1, 2, 3, 9, 0, 0, 0, 2, 3, 9, 0, 9, 9, 9, 9], "{bind:?}");
    }
    Ok(())
}

#[case]
async fn regions_go_between_levels_layers_and_slices(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let desc = Texture2DDesc { mip_levels: 2, array_size: 2, ..texture_desc(Format::R8Uint, 8, 8, SHADER) };
    let array = f.create_texture_2d(&desc, None)?;
    f.copy_subresource_region(&array, 3, [1, 2, 0], &numbered(&f, Format::R8Uint, 8, 8)?, 0, Some(&bounds(2..4, 1..2)));
    f.copy_subresource_region(&array, 0, [4, 4, 0], &array, 3, None);
    f.read_texture(&array, 0).await?.assert_each(|x, y| if y == 6 && (5..7).contains(&x) { x as u8 + 5 } else { 0 });
    f.read_texture(&array, 2).await?.assert_all(0_u8);

    let desc = Texture3DDesc { width: 2, height: 1, depth: 3, format: Format::R8Uint, ..Default::default() };
    let source = f.create_texture_3d(&desc, Some(&[SubresourceData::new(&[1, 2, 3, 4, 5, 6], 2, 2)]))?;
    let volume = f.create_texture_3d(&desc, None)?;
    f.copy_subresource_region(
        &volume,
        0,
        [1, 0, 0],
        &source,
        0,
        Some(&Box3d { front: 1, back: 3, ..bounds(0..1, 0..1) }),
    );
    assert_eq!(f.read_texture::<u8>(&volume, 0).await?.texels, [0, 3, 0, 5, 0, 0]);
    Ok(())
}

#[case]
async fn copies_within_a_family_keep_the_bits(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let mut source = numbered(&f, Format::R16G16Uint, 8, 8)?;
    for format in [Format::R16G16Unorm, Format::R16G16Typeless, Format::R16G16Snorm, Format::R16G16Sint] {
        let copy = f.create_texture_2d(&texture_desc(format, 8, 8, SHADER), None)?;
        f.copy_resource(&copy, &source);
        source = copy.into();
    }
    f.read_texture(&source, 0).await?.assert_each(|x, y| (y * 32 + x) as u8);
    Ok(())
}

#[case]
async fn level_10_1_copies_integers_to_compressed_blocks(t: &Context) -> Result {
    for (f, copied) in [(Fixture::new(t).await?, true), (Fixture::at_level_10_0(t).await?, false)] {
        let blocks = f.create_texture_2d(&texture_desc(Format::Bc1Unorm, 8, 8, SHADER), None)?;
        f.copy_resource(&blocks, &numbered(&f, Format::R32G32Uint, 2, 2)?);
        f.read_texture(&blocks, 0).await?.assert_each(|x, y| if copied { (y * 16 + x) as u8 } else { 0 });
    }
    Ok(())
}

#[case]
async fn small_compressed_levels_are_whole_blocks(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let texture =
        f.create_texture_2d(&Texture2DDesc { mip_levels: 0, ..texture_desc(Format::Bc1Unorm, 8, 8, SHADER) }, None)?;
    f.update_subresource(&texture, 3, None, &[1, 2, 3, 4, 5, 6, 7, 8], 8, 0);
    f.copy_subresource_region(&texture, 0, [4, 0, 0], &texture, 3, Some(&bounds(0..4, 0..4)));
    f.read_texture(&texture, 0).await?.assert_each(|x, y| if y == 0 && x >= 8 { x as u8 - 7 } else { 0 });
    f.update_subresource(&texture, 0, Some(&bounds(2..6, 0..4)), &[0; 16], 16, 0);
    assert_dropped(t, "cuts the blocks");
    Ok(())
}

#[case(once)]
async fn invalid_copies_change_nothing_and_say_why(t: &Context) -> Result {
    let f = Fixture::at_level_10_0(t).await?;
    let source = numbered(&f, RGBA8, 8, 8)?;
    f.copy_resource(&f.target, &numbered(&f, RGBA8, 4, 8)?);
    assert_dropped(t, "[4, 8, 1]");
    f.copy_resource(&f.target, &numbered(&f, Format::R32Uint, 8, 8)?);
    assert_dropped(t, "R32Uint cannot be copied");
    f.copy_resource(&f.target, &f.target);
    assert_dropped(t, "the source is the destination");
    f.copy_resource(&f.target, &*f.buffer(SHADER, &[1; 64])?);
    assert_dropped(t, "Buffer cannot be copied");
    f.copy_resource(&f.target, &numbered(&Fixture::new(t).await?, RGBA8, 8, 8)?);
    assert_dropped(t, "another device");
    for position in [[1, 0, 0], [0, u32::MAX, 0], [0, 0, 1]] {
        f.copy_subresource_region(&f.target, 0, position, &source, 0, None);
        assert_dropped(t, "reaches outside");
    }
    f.copy_subresource_region(&f.target, 1, [0; 3], &source, 0, None);
    assert_dropped(t, "no subresource 1");
    f.update_subresource(&f.target, 0, None, &[1; 255], 32, 0);
    assert_dropped(t, "256 bytes");
    f.update_subresource(&f.stage(&source)?, 0, None, &[1; 256], 32, 0);
    assert_dropped(t, "Staging");
    let depth = f.create_texture_2d(&texture_desc(Format::R32Typeless, 8, 8, DEPTH), None)?;
    f.copy_resource(&depth, &numbered(&f, Format::R32Float, 8, 8)?);
    assert_dropped(t, "10.1");
    f.resolve_subresource(&f.target, 0, &f.target, 0, RGBA8);
    assert_dropped(t, "the source is the destination");
    f.generate_mips(&f.create_shader_resource_view(&f.target, None)?);
    assert_dropped(t, "GENERATE_MIPS");
    f.update_subresource(&f.target, 0, Some(&Box3d { left: 5, ..bounds(0..4, 0..4) }), &[], 0, 0);
    assert!(t.take_log().is_empty(), "an empty box is no error");
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case]
async fn a_resolve_averages_in_the_format_given(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = texture_desc(Format::R8G8B8A8Typeless, 8, 8, TARGET);
    let samples = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..desc }, None)?;
    let view = RenderTargetViewDesc { format: RGBA8, dimension: RtvDimension::Texture2DMs {} };
    let view = f.create_render_target_view(&samples, Some(&view))?;
    f.om_set_render_targets(&[Some(&view)], None);
    f.om_set_blend_state(None, [1.0; 4], 0b0101);
    f.fill(WHITE)?;
    // Half of the light is 188 in sRGB. The destination needs no bind flag.
    for (format, grey, bind_flags) in [(RGBA8, 128, TARGET), (Format::R8G8B8A8UnormSrgb, 188, BindFlags::empty())] {
        let resolved = Texture2DDesc { width: 16, height: 16, mip_levels: 2, array_size: 2, bind_flags, ..desc };
        let resolved = f.create_texture_2d(&resolved, None)?;
        f.resolve_subresource(&resolved, 3, &samples, 0, format);
        f.read_texture(&resolved, 3).await?.within(1).assert_all([grey, grey, grey, 128_u8]);
    }
    Ok(())
}

#[case]
async fn mips_are_generated_for_the_levels_and_layers_of_the_view(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let misc_flags = ResourceMiscFlags::GENERATE_MIPS;
    let desc = Texture2DDesc {
        mip_levels: 0,
        array_size: 2,
        misc_flags,
        ..texture_desc(Format::R8Unorm, 8, 8, SHADER | TARGET)
    };
    let texture = f.create_texture_2d(&desc, None)?;
    let ramp: Vec<u8> = (0..16).map(|index| index % 4 * 40).collect();
    for layer in 0..2 {
        f.update_subresource(&texture, calc_subresource(1, layer, 4), None, &ramp, 4, 0);
    }
    let dimension = SrvDimension::Texture2DArray {
        most_detailed_mip: 1,
        mip_levels: u32::MAX,
        first_array_slice: 1,
        array_size: 1,
    };
    f.generate_mips(
        &f.create_shader_resource_view(&texture, Some(&ShaderResourceViewDesc { format: desc.format, dimension }))?,
    );
    f.read_texture(&texture, 6).await?.within(1).assert_each(|x, _| [20_u8, 100][x as usize]);
    f.read_texture(&texture, 7).await?.within(1).assert_all(60_u8);
    f.read_texture(&texture, 2).await?.assert_all(0_u8);

    let bind_flags = desc.bind_flags;
    let volume = Texture3DDesc {
        width: 2,
        height: 2,
        depth: 2,
        mip_levels: 2,
        format: desc.format,
        bind_flags,
        misc_flags,
        ..Default::default()
    };
    let volume = f.create_texture_3d(&volume, None)?;
    f.update_subresource(&volume, 0, None, &[0, 0, 0, 0, 200, 200, 200, 200], 2, 4);
    f.generate_mips(&f.create_shader_resource_view(&volume, None)?);
    f.read_texture(&volume, 1).await?.within(1).assert_all(100_u8);
    Ok(())
}

#[case]
async fn regions_go_between_1d_and_2d_textures(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let desc = Texture1DDesc { width: 8, array_size: 2, format: RGBA8, bind_flags: SHADER, ..Default::default() };
    let rows = [[RED; 8], [GREEN; 8]];
    let data = rows.each_ref().map(|row| SubresourceData::new(row.as_flattened(), 0, 0));
    let line = f.create_texture_1d(&desc, Some(&data))?;
    f.copy_subresource_region(&f.target, 0, [2, 5, 0], &line, 1, Some(&bounds(0..3, 0..1)));
    f.pixels().await?.assert_rect(2..5, 5..6, GREEN, BLACK);
    f.copy_subresource_region(&line, 0, [0; 3], &f.target, 0, Some(&bounds(0..8, 5..6)));
    f.read_texture(&line, 0).await?.assert_rect(2..5, 0..1, GREEN, BLACK);
    Ok(())
}

#[case]
async fn a_resolve_of_one_sample_copies(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.fill(GREEN)?;
    let resolved = f.create_texture_2d(&texture_desc(RGBA8, 8, 8, SHADER), None)?;
    f.resolve_subresource(&resolved, 0, &f.target, 0, RGBA8);
    f.read_texture(&resolved, 0).await?.assert_all(GREEN);
    Ok(())
}
