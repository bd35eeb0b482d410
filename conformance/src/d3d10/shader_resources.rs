//! What shaders read through views, samplers and constant buffers.

use super::prelude::*;

fn shade(index: u32) -> [u8; 4] {
    [index as u8 + 1, 0, 0, 255]
}

async fn show(f: &mut Fixture, resource: &Resource, dimension: SrvDimension, shader: &[u8]) -> Result<Image<[u8; 4]>> {
    let view = f.create_shader_resource_view(resource, Some(&ShaderResourceViewDesc { format: RGBA8, dimension }))?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    f.set_pixel_shader(shader)?;
    f.draw_quad()?;
    f.pixels().await
}

/// Subresource n is all `shade(n)`.
fn with_shades<T>(count: u32, create: impl FnOnce(Option<&[SubresourceData<'_>]>) -> d3d_wgpu::Result<T>) -> Result<T> {
    let rows: Vec<_> = (0..count).map(|index| [shade(index); 8]).collect();
    Ok(create(Some(&rows.iter().map(|row| SubresourceData::new(row.as_flattened(), 0, 0)).collect::<Vec<_>>()))?)
}

#[case]
async fn a_buffer_view_covers_its_elements(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let buffer = f.buffer(SHADER, &(0..8).map(shade).collect::<Vec<_>>())?;
    let dimension = SrvDimension::Buffer { element_offset: 2, element_width: 3 };
    let image = show(&mut f, &buffer, dimension, shader!("d3d10/read/load_buffer")).await?;
    image.assert_each(|x, _| if x < 3 { shade(x + 2) } else { BLACK });
    Ok(())
}

#[case]
async fn a_1d_view_covers_its_levels_and_layers(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture1DDesc {
        width: 8,
        mip_levels: 2,
        array_size: 4,
        format: RGBA8,
        bind_flags: SHADER,
        ..Default::default()
    };
    let texture = with_shades(8, |data| f.create_texture_1d(&desc, data))?;
    let dimension = SrvDimension::Texture1D { most_detailed_mip: 1, mip_levels: 1 };
    show(&mut f, &texture, dimension, shader!("d3d10/read/load_1d")).await?.assert_rect(0..4, 0..8, shade(1), BLACK);
    let dimension =
        SrvDimension::Texture1DArray { most_detailed_mip: 0, mip_levels: 2, first_array_slice: 1, array_size: 2 };
    let image = show(&mut f, &texture, dimension, shader!("d3d10/read/load_1d_array")).await?;
    image.assert_each(|_, y| if y < 2 { shade(2 + 2 * y) } else { BLACK });
    Ok(())
}

#[case]
async fn array_and_cube_views_cover_their_levels_and_layers(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 6, 2).await?;
    let misc_flags = ResourceMiscFlags::TEXTURECUBE;
    let desc = Texture2DDesc { mip_levels: 2, array_size: 18, misc_flags, ..texture_desc(RGBA8, 2, 2, SHADER) };
    let texture = with_shades(36, |data| f.create_texture_2d(&desc, data))?;
    let dimension =
        SrvDimension::Texture2DArray { most_detailed_mip: 1, mip_levels: 1, first_array_slice: 3, array_size: 4 };
    let image = show(&mut f, &texture, dimension, shader!("d3d10/read/load_2d_array")).await?;
    image.assert_each(|x, _| if x < 4 { shade(7 + 2 * x) } else { BLACK });
    let dimension = SrvDimension::TextureCube { most_detailed_mip: 1, mip_levels: 1 };
    show(&mut f, &texture, dimension, shader!("d3d10/read/sample_cube")).await?.assert_each(|x, _| shade(1 + 2 * x));
    let dimension =
        SrvDimension::TextureCubeArray { most_detailed_mip: 0, mip_levels: 1, first_2d_array_face: 6, num_cubes: 2 };
    let image = show(&mut f, &texture, dimension, shader!("d3d10/read/sample_cube_array")).await?;
    image.assert_each(|x, y| shade(12 + 12 * y + 2 * x));
    Ok(())
}

#[case]
async fn a_3d_view_covers_its_levels(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture3DDesc {
        width: 2,
        height: 2,
        depth: 8,
        mip_levels: 2,
        format: RGBA8,
        bind_flags: SHADER,
        ..Default::default()
    };
    let texture = f.create_texture_3d(&desc, None)?;
    f.update_subresource(&texture, 1, None, [0, 1, 2, 3].map(shade).as_flattened(), 4, 4);
    let dimension = SrvDimension::Texture3D { most_detailed_mip: 1, mip_levels: 1 };
    show(&mut f, &texture, dimension, shader!("d3d10/read/load_3d"))
        .await?
        .assert_each(|x, _| if x < 4 { shade(x) } else { BLACK });
    Ok(())
}

#[case]
async fn each_sample_is_shaded_and_loaded_by_itself(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 4, 1).await?;
    let own = f.view.clone();
    let texture = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)?;
    let view = f.create_render_target_view(&texture, None)?;
    f.om_set_render_targets(&[Some(&view)], None);
    f.set_pixel_shader(shader!("d3d10/output/per_sample"))?;
    f.draw_quad()?;
    f.om_set_render_targets(&[Some(&own)], None);
    let image = show(&mut f, &texture, SrvDimension::Texture2DMs {}, shader!("d3d10/read/load_samples")).await?;
    image.assert_each(|x, _| [0, 1, 2, 3].map(|channel| if channel == x { 255 } else { 0 }));
    Ok(())
}

#[case]
async fn a_multisampled_array_view_covers_its_layers(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 2, 1).await?;
    let texture =
        f.create_texture_2d(&Texture2DDesc { array_size: 3, sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)?;
    for first_array_slice in 0..3 {
        let dimension = RtvDimension::Texture2DMsArray { first_array_slice, array_size: 1 };
        let view = f.create_render_target_view(&texture, Some(&RenderTargetViewDesc { format: RGBA8, dimension }))?;
        f.clear_render_target_view(&view, float(shade(first_array_slice)));
    }
    let dimension = SrvDimension::Texture2DMsArray { first_array_slice: 1, array_size: 2 };
    show(&mut f, &texture, dimension, shader!("d3d10/read/load_sample_layers")).await?.assert_each(|x, _| shade(x + 1));
    Ok(())
}

#[case]
async fn gather_goes_counter_clockwise_from_the_lower_left(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let view = f.texture(Format::R8Unorm, 2, 2, &[10_u8, 20, 30, 40])?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    f.set_pixel_shader(shader!("d3d10/read/gather"))?;
    f.draw_quad()?;
    f.pixels().await?.assert_all([30, 40, 20, 10]);
    Ok(())
}

#[case]
async fn samplers_filter_and_address(t: &Context) -> Result {
    use TextureAddressMode::*;
    let mut f = Fixture::with_target(t, Format::R8Unorm, 8, 1).await?;
    let view = f.texture(Format::R8Unorm, 2, 1, &[0_u8, 200])?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    f.set_pixel_shader(shader!("d3d10/read/sample_2d"))?;
    // The eight pixels see the texels from -4 to 3.
    f.set_pixel_constants(&[4.0_f32, 1.0, -2.0, 0.0])?;
    for (address_u, expected) in [
        (Wrap, [0, 200, 0, 200, 0, 200, 0, 200]),
        (Mirror, [0, 200, 200, 0, 0, 200, 200, 0]),
        (Clamp, [0, 0, 0, 0, 0, 200, 200, 200]),
        (Border, [51, 51, 51, 51, 0, 200, 51, 51]),
        (MirrorOnce, [200, 200, 200, 0, 0, 200, 200, 200]),
    ] {
        let desc =
            SamplerDesc { filter: Filter::MinMagMipPoint, address_u, border_color: [0.2; 4], ..Default::default() };
        let sampler = f.create_sampler_state(&desc)?;
        f.ps_set_samplers(0, &[Some(&sampler)]);
        f.draw_quad()?;
        assert_eq!(f.read::<u8>().await?.texels, expected, "{address_u:?}");
    }
    f.ps_set_samplers(0, &[None]);
    f.set_pixel_constants(&[1.0_f32, 1.0, 0.0, 0.0])?;
    f.draw_quad()?;
    f.read().await?.within(2).assert_each(|x, _| [0_u8, 0, 25, 75, 125, 175, 200, 200][x as usize]);
    Ok(())
}

#[case]
async fn samplers_bias_and_clamp_the_level(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = with_shades(4, |data| {
        f.create_texture_2d(&Texture2DDesc { mip_levels: 4, ..texture_desc(RGBA8, 8, 8, SHADER) }, data)
    })?;
    f.set_pixel_constants(&[2.0_f32, 2.0, 0.0, 0.0])?;
    let point = SamplerDesc { filter: Filter::MinMagMipPoint, ..Default::default() };
    for (desc, level) in [
        (point, 1),
        (SamplerDesc { mip_lod_bias: 1.0, ..point }, 2),
        (SamplerDesc { mip_lod_bias: -1.0, ..point }, 0),
        (SamplerDesc { min_lod: 3.0, ..point }, 3),
        (SamplerDesc { min_lod: f32::MIN, max_lod: 0.0, ..point }, 0),
    ] {
        let sampler = f.create_sampler_state(&desc)?;
        f.ps_set_samplers(0, &[Some(&sampler)]);
        let dimension = SrvDimension::Texture2D { most_detailed_mip: 0, mip_levels: 4 };
        show(&mut f, &texture, dimension, shader!("d3d10/read/sample_2d")).await?.assert_all(shade(level));
    }
    Ok(())
}

#[case]
async fn the_last_slots_work_and_empty_ones_read_zeros(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let view = f.texture(RGBA8, 2, 1, &[GREEN, RED])?;
    let sampler = f.create_sampler_state(&SamplerDesc { address_u: TextureAddressMode::Wrap, ..Default::default() })?;
    f.ps_set_shader_resources(127, &[Some(&view)]);
    f.ps_set_samplers(15, &[Some(&sampler)]);
    f.ps_set_shader_resources(127, &[None, None]);
    assert_dropped(t, "not among 128");
    f.set_pixel_shader(shader!("d3d10/read/last_slots"))?;
    f.draw_quad()?;
    f.ps_set_shader_resources(127, &[None]);
    f.draw_rect([0.0, 1.0, 1.0, -1.0], [0.5; 2])?;
    f.pixels().await?.assert_rect(0..4, 0..8, GREEN, BLACK);
    Ok(())
}

#[case]
async fn a_stage_reads_fourteen_constant_buffers(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA32, 1, 1).await?;
    for slot in (0..14).filter(|slot| *slot != 5) {
        let buffer = f.constants(&[(1 << slot) as f32])?;
        f.ps_set_constant_buffers(slot, &[Some(&buffer)]);
    }
    f.set_pixel_shader(shader!("d3d10/read/all_constants"))?;
    f.draw_quad()?;
    f.read().await?.assert_all([0xF, 0xD0, 0x700, 0x3800].map(|sum| sum as f32));
    Ok(())
}

#[case]
async fn an_index_reads_past_the_declared_array_and_zeros_past_the_buffer(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_pixel_shader(shader!("d3d10/read/indexed_constant"))?;
    f.set_pixel_constants(&[0, 1, 2, 3, 4].map(|index| float(shade(index))))?;
    f.draw_quad()?;
    f.pixels().await?.assert_each(|x, _| if x < 5 { shade(x) } else { BLACK });
    Ok(())
}
