//! Formats read, draw and copy as `CheckFormatSupport` says.

use super::prelude::*;

fn supported(f: &Fixture, needed: FormatSupport) -> Vec<Format> {
    let formats = (0..=115).filter_map(|number| Format::try_from(number).ok());
    formats.filter(|format| f.check_format_support(*format).is_ok_and(|support| support.contains(needed))).collect()
}

fn is_integer(format: Format) -> bool {
    format!("{format:?}").ends_with("int")
}

#[case]
async fn the_required_formats_are_there(t: &Context) -> Result {
    use Format::*;
    let f = Fixture::new(t).await?;
    let textures = supported(&f, FormatSupport::TEXTURE2D | FormatSupport::MIP);
    let required = (1..=84).filter_map(|number| Format::try_from(number).ok()).filter(|format| *format != R1Unorm);
    assert_eq!(required.filter(|format| !textures.contains(format)).collect::<Vec<_>>(), []);
    let targets = supported(&f, FormatSupport::RENDER_TARGET);
    for format in
        [RGBA32, R32G32Uint, R16G16B16A16Snorm, R16G16Unorm, R11G11B10Float, R10G10B10A2Uint, R8Snorm, A8Unorm]
    {
        assert!(targets.contains(&format), "{format:?}");
    }
    assert_eq!(supported(&f, FormatSupport::DEPTH_STENCIL), [D32FloatS8X24Uint, D32Float, D24UnormS8Uint, D16Unorm]);
    assert_eq!(supported(&f, FormatSupport::IA_INDEX_BUFFER), [R32Uint, R16Uint]);
    assert!(!supported(&f, FormatSupport::SHADER_SAMPLE).into_iter().any(is_integer));
    assert_refused(f.check_format_support(R1Unorm), HResult::E_FAIL);
    Ok(())
}

#[case]
async fn every_texture_format_keeps_its_bytes(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    // No float among these is a NaN or a denormal.
    let bytes: Vec<u8> = (0..1024).map(|index| 0x24 + (index * 7 % 23) as u8).collect();
    for format in supported(&f, FormatSupport::SHADER_LOAD) {
        let name = format!("{format:?}");
        if !name.contains("Typeless") {
            let read = f.read_texture::<u8>(f.texture(format, 8, 8, &bytes)?.get_resource(), 0).await?;
            assert_eq!(read.texels, bytes[..read.texels.len()], "{name}");
        }
    }
    Ok(())
}

#[case]
async fn texels_read_as_their_format_says(t: &Context) -> Result {
    use Format::*;
    let mut f = Fixture::with_target(t, RGBA32, 1, 1).await?;
    f.set_pixel_shader(shader!("d3d10/read/load_2d"))?;
    let red_block = [0x00, 0xF8, 0, 0, 0, 0, 0, 0];
    let cases: &[(Format, &[u8], [f32; 4])] = &[
        (R32G32B32Float, bytemuck::cast_slice(&[1.5_f32, -2.0, 3.0]), [1.5, -2.0, 3.0, 1.0]),
        (R16G16Float, &[0x00, 0x3C, 0x00, 0xC0], [1.0, -2.0, 0.0, 1.0]),
        (R16G16B16A16Unorm, &[0, 0, 0, 0x80, 255, 255, 0, 0x40], [0.0, 0.5, 1.0, 0.25]),
        (R16Snorm, &[0, 0x80], [-1.0, 0.0, 0.0, 1.0]),
        (R8G8Snorm, &[0x81, 0x7F], [-1.0, 1.0, 0.0, 1.0]),
        (R8G8B8A8UnormSrgb, &[188, 0, 255, 51], [0.503, 0.0, 1.0, 0.2]),
        (B8G8R8A8Unorm, &[255, 51, 0, 102], [0.0, 0.2, 1.0, 0.4]),
        (B8G8R8X8Unorm, &[255, 51, 0, 102], [0.0, 0.2, 1.0, 1.0]),
        (A8Unorm, &[51], [0.0, 0.0, 0.0, 0.2]),
        (R10G10B10A2Unorm, &0x4000_03FF_u32.to_le_bytes(), [1.0, 0.0, 0.0, 0.333]),
        (R11G11B10Float, &(15_u32 << 6 | 16 << 17 | 14 << 27).to_le_bytes(), [1.0, 2.0, 0.5, 1.0]),
        (R9G9B9E5SharedExp, &(256_u32 | 128 << 9 | 17 << 27).to_le_bytes(), [2.0, 1.0, 0.0, 1.0]),
        (B5G6R5Unorm, &[0x1F, 0xF8], [1.0, 0.0, 1.0, 1.0]),
        (R8G8B8G8Unorm, &[255, 51, 102, 0], [1.0, 0.2, 0.4, 1.0]),
        (G8R8G8B8Unorm, &[51, 255, 0, 102], [1.0, 0.2, 0.4, 1.0]),
        (Bc1Unorm, &red_block, [1.0, 0.0, 0.0, 1.0]),
        (Bc1Unorm, &[0, 0, 0, 0xF8, 255, 255, 255, 255], [0.0; 4]),
        (Bc2Unorm, &[[0x33; 8], red_block].concat(), [1.0, 0.0, 0.0, 0.2]),
        (Bc3UnormSrgb, &[[102, 0, 0, 0, 0, 0, 0, 0], red_block].concat(), [1.0, 0.0, 0.0, 0.4]),
        (Bc4Unorm, &[51, 0, 0, 0, 0, 0, 0, 0], [0.2, 0.0, 0.0, 1.0]),
        (Bc5Snorm, &[0x81, 0, 0, 0, 0, 0, 0, 0, 0x7F, 0, 0, 0, 0, 0, 0, 0], [-1.0, 1.0, 0.0, 1.0]),
    ];
    for (format, texel, expected) in cases {
        let view = f.texture(*format, 4, 4, &texel.repeat(16))?;
        f.ps_set_shader_resources(0, &[Some(&view)]);
        f.draw_quad()?;
        let read = f.read::<[f32; 4]>().await?.at(0, 0);
        assert!(read.is_near(expected, 0.004), "{format:?} reads {read:?}, not {expected:?}");
    }
    Ok(())
}

#[case]
async fn every_reported_target_is_drawn_blended_and_resolved(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA32, 1, 1).await?;
    let output = f.view.clone();
    let adding = BlendDesc {
        blend_enable: [true; 8],
        dest_blend: Blend::One,
        dest_blend_alpha: Blend::One,
        ..Default::default()
    };
    let adding = f.create_blend_state(&adding)?;
    let (load, mut wrong) = (f.create_pixel_shader(shader!("d3d10/read/load_2d"))?, Vec::new());
    for format in supported(&f, FormatSupport::RENDER_TARGET).into_iter().filter(|format| !is_integer(*format)) {
        let support = f.check_format_support(format)?;
        let desc = texture_desc(format, 1, 1, SHADER | TARGET);
        let resolved = f.create_texture_2d(&desc, None)?;
        let multisampled = support.contains(FormatSupport::MULTISAMPLE_RESOLVE);
        assert_eq!(f.check_multisample_quality_levels(format, 4)?, multisampled.into(), "{format:?}");
        let texture = match multisampled {
            true => f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..desc }, None)?,
            false => resolved.clone(),
        };
        let view = f.create_render_target_view(&texture, None)?;
        let blended = support.contains(FormatSupport::BLENDABLE);
        f.clear_render_target_view(&view, [0.25; 4]);
        f.om_set_render_targets(&[Some(&view)], None);
        f.om_set_blend_state(blended.then_some(&adding), [1.0; 4], u32::MAX);
        f.set_color([if blended { 0.5 } else { 0.75 }; 4])?;
        f.draw_quad()?;
        if multisampled {
            f.resolve_subresource(&resolved, 0, &texture, 0, format);
        }
        let view = f.create_shader_resource_view(&resolved, None)?;
        f.om_set_render_targets(&[Some(&output)], None);
        f.om_set_blend_state(None, [1.0; 4], u32::MAX);
        f.ps_set_shader_resources(0, &[Some(&view)]);
        f.ps_set_shader(Some(&load));
        f.draw_quad()?;
        let value = f.read::<[f32; 4]>().await?.at(0, 0)[if format == Format::A8Unorm { 3 } else { 0 }];
        wrong.extend((!value.is_near(&0.75, 0.05)).then_some((format, value)));
    }
    assert_eq!(wrong, []);
    Ok(())
}

#[case]
async fn integer_targets_take_clears_and_bits(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, Format::R32G32B32A32Uint, 1, 1).await?;
    f.clear_render_target_view(&f.view, [1.0, 2.9, 16_777_216.0, -1.0]);
    f.read().await?.assert_all([1, 2, 16_777_216, 0_u32]);
    // A signalling NaN and a denormal survive, and division by zero gives all ones.
    f.set_pixel_shader(shader!("d3d10/output/bits"))?;
    f.set_pixel_constants(&[0x7F80_0001_u32, 7, 0, 1])?;
    f.draw_quad()?;
    f.read().await?.assert_all([0x7F80_0001, u32::MAX, u32::MAX, 1]);
    let f = Fixture::with_target(t, Format::R8G8B8A8Sint, 1, 1).await?;
    f.clear_render_target_view(&f.view, [-3.0, 300.0, -300.0, 5.0]);
    f.pixels().await?.assert_all([253, 127, 128, 5]);
    Ok(())
}

#[case]
async fn views_reinterpret_a_typeless_texture(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA32, 1, 1).await?;
    let output = f.view.clone();
    let texture = f.create_texture_2d(&texture_desc(Format::R8G8B8A8Typeless, 1, 1, SHADER | TARGET), None)?;
    let target = |f: &Fixture, format| {
        f.create_render_target_view(
            &texture,
            Some(&RenderTargetViewDesc { format, dimension: RtvDimension::Texture2D { mip_slice: 0 } }),
        )
    };
    f.clear_render_target_view(&target(&f, Format::R8G8B8A8Uint)?, [0.0, 129.0, 188.0, 255.0]);
    for (format, shader, expected) in [
        (RGBA8, shader!("d3d10/read/load_2d"), [0.0_f32, 0.506, 0.737, 1.0]),
        (Format::R8G8B8A8UnormSrgb, shader!("d3d10/read/load_2d"), [0.0, 0.22, 0.503, 1.0]),
        (Format::R8G8B8A8Snorm, shader!("d3d10/read/load_2d"), [0.0, -1.0, -0.535, -0.008]),
        (Format::R8G8B8A8Uint, shader!("d3d10/read/load_uint"), [0.0, 129.0, 188.0, 255.0]),
    ] {
        let dimension = SrvDimension::Texture2D { most_detailed_mip: 0, mip_levels: 1 };
        let view = f.create_shader_resource_view(&texture, Some(&ShaderResourceViewDesc { format, dimension }))?;
        f.ps_set_shader_resources(0, &[Some(&view)]);
        f.set_pixel_shader(shader)?;
        f.draw_quad()?;
        f.read().await?.within(0.004).assert_all(expected);
    }
    let (integers, srgb) = (f.ps_get_shader_resources()[0].clone(), target(&f, Format::R8G8B8A8UnormSrgb)?);
    f.om_set_render_targets(&[Some(&srgb)], None);
    f.set_color([0.503, 1.0, 0.0, 0.2])?;
    f.draw_quad()?;
    f.om_set_render_targets(&[Some(&output)], None);
    f.ps_set_shader_resources(0, &[integers.as_ref()]);
    f.set_pixel_shader(shader!("d3d10/read/load_uint"))?;
    f.draw_quad()?;
    f.read().await?.within(1.0).assert_all([188.0_f32, 255.0, 0.0, 51.0]);
    Ok(())
}

#[case(once)]
async fn sample_counts_are_checked(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let levels = |format, count| f.check_multisample_quality_levels(format, count);
    assert_eq!([levels(RGBA8, 1)?, levels(RGBA8, 2)?, levels(RGBA8, 4)?, levels(Format::R24G8Typeless, 4)?], [1; 4]);
    assert_eq!(
        [levels(RGBA8, 3)?, levels(RGBA8, 32)?, levels(Format::Bc1Unorm, 4)?, levels(Format::Unknown, 4)?],
        [0; 4]
    );
    assert_refused(levels(RGBA8, 0), HResult::E_FAIL);
    assert_refused(levels(RGBA8, 33), HResult::E_FAIL);
    Ok(())
}
