//! Sampler states.

use super::prelude::*;

const LEVELS: [u32; 5] = [RED, GREEN, BLUE, WHITE, BLACK];

/// Draws the whole target with u running over a range, halfway down the texture.
async fn across(f: &mut Fixture, from: f32, to: f32) -> d3d_wgpu::Result<Image> {
    let spread = |vertex: Vertex| Vertex { uv: [from + vertex.uv[0] * (to - from), 0.5, 0.0, 1.0], ..vertex };
    let strip = f.quad(0.0, WHITE).map(spread);
    f.draw_strip(&strip)?;
    f.pixels().await
}

/// A texture of the target's size, with a colour for each level.
fn mipped(f: &Fixture) -> d3d_wgpu::Result<Texture> {
    let texture = f.create_texture(SIZE, SIZE, 0, STATIC, Format::A8R8G8B8, Pool::Managed)?;
    for (level, color) in (0..).zip(LEVELS) {
        store(texture.lock_rect(level, None, WRITE)?, &[color]);
    }
    Ok(texture)
}

#[case]
async fn every_address_mode_works(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(2, 1, Format::A8R8G8B8, &[RED, GREEN])?;
    f.sampled(&texture).await?;
    let border = 0x8012_3456;
    f.set_sampler_state(0, SamplerState::BorderColor, border);
    // For u from -2 to 2, by halves.
    let modes = [
        (TextureAddress::Wrap, [0, 1, 0, 1, 0, 1, 0, 1]),
        (TextureAddress::Mirror, [0, 1, 1, 0, 0, 1, 1, 0]),
        (TextureAddress::Clamp, [0, 0, 0, 0, 0, 1, 1, 1]),
        (TextureAddress::Border, [2, 2, 2, 2, 0, 1, 2, 2]),
        (TextureAddress::MirrorOnce, [1, 1, 1, 0, 0, 1, 1, 1]),
    ];
    for (mode, texels) in modes {
        f.set_sampler_state(0, SamplerState::AddressU, mode);
        across(&mut f, -2.0, 2.0).await?.assert_each(|x, _| [RED, GREEN, border][texels[x as usize / 2]]);
    }
    Ok(())
}

#[case]
async fn any_border_colour_is_filtered_with_the_edge(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(2, 2, Format::A8R8G8B8, &[RED])?;
    f.sampled(&texture).await?;
    f.set_sampler_state(0, SamplerState::AddressU, TextureAddress::Border);
    f.set_sampler_state(0, SamplerState::BorderColor, 0x0000_C840);
    f.set_sampler_state(0, SamplerState::MagFilter, TextureFilter::Linear);
    across(&mut f, 0.0, 0.0).await?.within(1).assert_all(0x8080_6420);
    across(&mut f, 1.125, 1.125).await?.within(1).assert_all(0x4040_9630);
    Ok(())
}

#[case]
async fn minification_and_magnification_have_their_own_filters(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(2, 1, Format::A8R8G8B8, &[BLACK, BLUE])?;
    f.sampled(&texture).await?;
    for (state, magnified, minified) in
        [(SamplerState::MagFilter, 0xFF00_0040, BLACK), (SamplerState::MinFilter, BLACK, 0xFF00_0040)]
    {
        f.set_sampler_state(0, state, TextureFilter::Linear);
        across(&mut f, 0.375, 0.375).await?.within(1).assert_all(magnified);
        // Two whole textures a pixel, with each centre at 0.375.
        across(&mut f, -0.625, 31.375).await?.within(1).assert_all(minified);
        f.set_sampler_state(0, state, TextureFilter::Point);
    }
    Ok(())
}

#[case]
async fn the_bias_and_the_limits_choose_the_level(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = mipped(&f)?;
    let (none, point) = (TextureFilter::None, TextureFilter::Point);
    // The mip filter, the bias, MaxMipLevel and SetLOD.
    let cases = [
        (point, 0.0, 0, 0, LEVELS[0]),
        (point, 2.0, 0, 0, LEVELS[2]),
        (point, -3.0, 1, 0, LEVELS[1]),
        (point, 3.0, 1, 0, LEVELS[3]),
        (point, 0.0, 99, 0, LEVELS[4]),
        (point, 0.0, 1, 2, LEVELS[2]),
        (none, 2.0, 3, 0, LEVELS[0]),
        (none, 0.0, 3, 1, LEVELS[1]),
        (TextureFilter::Linear, 1.5, 0, 0, 0xFF00_8080),
    ];
    for (filter, bias, largest, lod, expected) in cases {
        f.set_sampler_state(0, SamplerState::MipFilter, filter);
        f.set_sampler_state(0, SamplerState::MipMapLodBias, bias);
        f.set_sampler_state(0, SamplerState::MaxMipLevel, largest);
        texture.set_lod(lod);
        f.sampled(&texture).await?.within(8).assert_all(expected);
    }
    assert_eq!((texture.set_lod(99), texture.get_lod()), (0, 4));
    let (unmanaged, _) = f.drawable(4, STATIC, Format::A8R8G8B8)?;
    assert_eq!((unmanaged.set_lod(1), unmanaged.get_lod()), (0, 0));
    Ok(())
}

#[case]
async fn anisotropy_goes_with_any_other_filter(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = mipped(&f)?;
    f.set_sampler_state(0, SamplerState::MinFilter, TextureFilter::Anisotropic);
    f.set_sampler_state(0, SamplerState::MaxAnisotropy, 99);
    for filter in [TextureFilter::None, TextureFilter::Point, TextureFilter::Linear] {
        f.set_sampler_state(0, SamplerState::MipFilter, filter);
        f.sampled(&texture).await?.within(8).assert_all(LEVELS[0]);
    }
    Ok(())
}

#[case]
async fn anisotropy_keeps_the_detail_along_the_shorter_axis(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = mipped(&f)?;
    f.sampled(&texture).await?;
    f.set_sampler_state(0, SamplerState::MagFilter, TextureFilter::Linear);
    f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Linear);
    f.set_sampler_state(0, SamplerState::MaxAnisotropy, 8);
    // A pixel covers one texel across and four down.
    let strip = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [vertex.uv[0], 4.0 * vertex.uv[1], 0.0, 1.0], ..vertex });
    let is_offered = f.get_device_caps().texture_filter_caps.contains(FilterCaps::MINFANISOTROPIC);
    for (filter, level) in [(TextureFilter::Linear, 2), (TextureFilter::Anisotropic, if is_offered { 0 } else { 2 })] {
        f.set_sampler_state(0, SamplerState::MinFilter, filter);
        f.draw_strip(&strip)?;
        f.pixels().await?.within(0x40).assert_all(LEVELS[level]);
    }
    Ok(())
}

#[case]
async fn srgb_reading_is_a_sampler_state(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let textures = [
        (f.texture(1, 1, Format::A8R8G8B8, &[0xBCBC_BCBC_u32])?, 0xBC80_8080),
        (f.texture(1, 1, Format::L8, &[0xBC_u8])?, 0xFF80_8080),
        (f.texture(4, 4, Format::Dxt1, &[0xBDF7_u16, 0, 0, 0])?, 0xFF82_8382),
        (f.texture(1, 1, Format::A16B16G16R16, &[0xBCBC_u16])?, 0xBCBC_BCBC),
    ];
    for (texture, decoded) in textures {
        f.set_sampler_state(0, SamplerState::SrgbTexture, true);
        f.sampled(&texture).await?.within(2).assert_all(decoded);
        f.set_sampler_state(0, SamplerState::SrgbTexture, false);
        f.sampled(&texture).await?.map(|pixel| pixel as u8).within(1).assert_all(0xBC);
    }
    Ok(())
}

#[case]
async fn an_unbound_sampler_reads_opaque_black(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(1, 1, Format::A8R8G8B8, &[0x40FF_FFFF_u32])?;
    f.sampled(&texture).await?.assert_all(0x40FF_FFFF);
    f.set_texture(0, None)?;
    across(&mut f, 0.0, 1.0).await?.assert_all(BLACK);
    Ok(())
}

#[case]
async fn fetch4_gathers_until_it_is_switched_off(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(2, 2, Format::L8, &[0x10_u8, 0x20, 0x30, 0x40])?;
    f.sampled(&texture).await?;
    let strip = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [0.25, 0.25, 0.0, 1.0], ..vertex });
    // Red is the texel to the right, green the one below, blue the diagonal one, and alpha the one at the coordinates.
    for (code, expected) in [(b"GET4", 0x1020_3040), (b"GET1", 0xFF10_1010)] {
        f.set_sampler_state_raw(0, SamplerState::MipMapLodBias.number(), u32::from_le_bytes(*code));
        f.draw_strip(&strip)?;
        f.pixels().await?.assert_all(expected);
    }
    Ok(())
}
