//! What each format reads as, and that its bits come back.

use super::prelude::*;

const DXT_RED: u128 = 0xF800;
/// BC4 blocks of one value.
const BC4_FIFTH: u128 = 0x3333;
const BC4_FULL: u128 = 0xFFFF;

/// The formats that are only for flat textures.
const PAIRED: [Format; 4] = [Format::Yuy2, Format::Uyvy, Format::R8G8B8G8, Format::G8R8G8B8];

/// One texel or block, and what a shader reads from it.
const SAMPLES: &[(Format, u128, [f32; 4])] = &[
    (Format::A8R8G8B8, 0x3366_99CC, [0.4, 0.6, 0.8, 0.2]),
    (Format::X8R8G8B8, 0x3366_99CC, [0.4, 0.6, 0.8, 1.0]),
    (Format::A8B8G8R8, 0x3366_99CC, [0.8, 0.6, 0.4, 0.2]),
    (Format::X8B8G8R8, 0x3366_99CC, [0.8, 0.6, 0.4, 1.0]),
    (Format::R8G8B8, 0x66_99CC, [0.4, 0.6, 0.8, 1.0]),
    (Format::R5G6B5, 0xFAA0, [1.0, 21.0 / 63.0, 0.0, 1.0]),
    (Format::X1R5G5B5, 0x7C0A, [1.0, 0.0, 10.0 / 31.0, 1.0]),
    (Format::A1R5G5B5, 0x7C0A, [1.0, 0.0, 10.0 / 31.0, 0.0]),
    (Format::A4R4G4B4, 0x369C, [0.4, 0.6, 0.8, 0.2]),
    (Format::X4R4G4B4, 0x369C, [0.4, 0.6, 0.8, 1.0]),
    (Format::R3G3B2, 0xE9, [1.0, 2.0 / 7.0, 1.0 / 3.0, 1.0]),
    (Format::A8R3G3B2, 0x33E9, [1.0, 2.0 / 7.0, 1.0 / 3.0, 0.2]),
    (Format::A8, 0x33, [0.0, 0.0, 0.0, 0.2]),
    (Format::L8, 0x33, [0.2, 0.2, 0.2, 1.0]),
    (Format::L16, 0x3333, [0.2, 0.2, 0.2, 1.0]),
    (Format::A8L8, 0x6633, [0.2, 0.2, 0.2, 0.4]),
    (Format::A4L4, 0x63, [0.2, 0.2, 0.2, 0.4]),
    (Format::A2B10G10R10, 0x4005_57FF, [1.0, 1.0 / 3.0, 0.0, 1.0 / 3.0]),
    (Format::A2R10G10B10, 0x4005_57FF, [0.0, 1.0 / 3.0, 1.0, 1.0 / 3.0]),
    (Format::G16R16, 0x6666_3333, [0.2, 0.4, 1.0, 1.0]),
    (Format::A16B16G16R16, 0xCCCC_9999_6666_3333, [0.2, 0.4, 0.6, 0.8]),
    (Format::V8U8, 0x817F, [1.0, -1.0, 1.0, 1.0]),
    (Format::L6V5U5, 0x562F, [1.0, -1.0, 21.0 / 63.0, 1.0]),
    (Format::X8L8V8U8, 0x0033_817F, [1.0, -1.0, 0.2, 1.0]),
    (Format::Q8W8V8U8, 0x8000_817F, [1.0, -1.0, 0.0, -1.0]),
    (Format::V16U16, 0x8001_4000, [0.5, -1.0, 1.0, 1.0]),
    (Format::A2W10V10U10, 0x4008_05FF, [1.0, -1.0, 0.0, 1.0 / 3.0]),
    (Format::Q16W16V16U16, 0xC000_0000_8001_4000, [0.5, -1.0, 0.0, -0.5]),
    (Format::R16F, 0xC000, [-2.0, 1.0, 1.0, 1.0]),
    (Format::G16R16F, 0x4200_C000, [-2.0, 3.0, 1.0, 1.0]),
    (Format::A16B16G16R16F, 0x3800_4400_4200_C000, [-2.0, 3.0, 4.0, 0.5]),
    (Format::R32F, 0xC000_0000, [-2.0, 1.0, 1.0, 1.0]),
    (Format::G32R32F, 0x4040_0000_C000_0000, [-2.0, 3.0, 1.0, 1.0]),
    (Format::A32B32G32R32F, 0x3F00_0000_4080_0000_4040_0000_C000_0000, [-2.0, 3.0, 4.0, 0.5]),
    (Format::Yuy2, 0x80EB_80EB, [1.0, 1.0, 1.0, 1.0]),
    (Format::Uyvy, 0x1080_1080, [0.0, 0.0, 0.0, 1.0]),
    (Format::R8G8B8G8, 0xCC99_6699, [0.4, 0.6, 0.8, 1.0]),
    (Format::G8R8G8B8, 0x99CC_9966, [0.4, 0.6, 0.8, 1.0]),
    (Format::Dxt1, DXT_RED, [1.0, 0.0, 0.0, 1.0]),
    (Format::Dxt1, 0xFFFF_FFFF_F800_0000, [0.0, 0.0, 0.0, 0.0]),
    (Format::Dxt2, DXT_RED << 64 | 0x3333_3333_3333_3333, [1.0, 0.0, 0.0, 0.2]),
    (Format::Dxt3, DXT_RED << 64 | 0x3333_3333_3333_3333, [1.0, 0.0, 0.0, 0.2]),
    (Format::Dxt4, DXT_RED << 64 | BC4_FIFTH, [1.0, 0.0, 0.0, 0.2]),
    (Format::Dxt5, DXT_RED << 64 | BC4_FIFTH, [1.0, 0.0, 0.0, 0.2]),
    (Format::Ati1, BC4_FIFTH, [0.2; 4]),
    (Format::Ati2, BC4_FULL << 64 | BC4_FIFTH, [1.0, 0.2, 1.0, 1.0]),
];

/// The bytes of one texel or block.
fn block(format: Format, bits: u128) -> Vec<u8> {
    bits.to_le_bytes()[..format.row_bytes(1).unwrap_or(0) as usize].to_vec()
}

#[case]
async fn every_format_samples_as_direct3d_says_and_locks_as_written(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let target = f.use_float_target(0, 1, 1, Format::A32B32G32R32F)?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    for (format, bits, expected) in SAMPLES.iter().copied() {
        let texture = f.texture(4, 4, format, &block(format, bits))?;
        f.set_texture(0, Some(&texture))?;
        f.draw_quad(0.0, WHITE)?;
        let read: [f32; 4] = f.floats(&target).await?.at(0, 0);
        assert!(read.is_near(&expected, 0.003), "{format:?} reads {read:?}, not {expected:?}");
        assert!(texture.lock_rect(0, None, LockFlags::READONLY)?.starts_with(&block(format, bits)), "{format:?}");
    }
    Ok(())
}

#[case]
async fn every_target_format_stores_what_it_samples(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_pixel_shader(shader!("d3d9/fixture/constants"))?;
    let mut tested = 0;
    for (format, bits, value) in SAMPLES.iter().copied() {
        let Ok(target) = f.create_render_target(3, 2, format, MultiSample::None, 0, true) else { continue };
        f.set_render_target(0, Some(&target))?;
        f.set_pixel_shader_constant_f(0, &[value])?;
        f.draw_quad(0.0, WHITE)?;
        let unused = match format {
            Format::X8R8G8B8 | Format::X8B8G8R8 => 0xFF00_0000,
            Format::X1R5G5B5 => 0x8000,
            Format::X4R4G4B4 => 0xF000,
            _ => 0,
        };
        let lock = target.lock_rect_async(Some(Rect::new(2, 1, 3, 2)), LockFlags::READONLY).await?;
        let stored =
            lock.rows().flatten().enumerate().fold(0, |texel, (at, byte)| texel | u128::from(*byte) << (8 * at));
        assert_eq!(stored | unused, bits | unused, "{format:?}");
        tested += 1;
    }
    assert_eq!(tested, if f.float_format(Format::R32F) == Format::R32F { 21 } else { 18 });
    Ok(())
}

#[case]
async fn compressed_mips_go_down_to_one_texel(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.create_texture(12, 4, 0, STATIC, Format::Dxt1, Pool::Managed)?;
    let colors = [(0xF800_u64, RED), (0x07E0, GREEN), (0x001F, BLUE), (0xFFFF, WHITE)];
    f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Point);
    for (level, (block, color)) in (0..).zip(colors) {
        store(texture.lock_rect(level, None, WRITE)?, &[block]);
        f.set_sampler_state(0, SamplerState::MaxMipLevel, level);
        f.sampled(&texture).await?.assert_all(color);
    }
    Ok(())
}

#[case]
async fn wide_formats_filter(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_target(0, 1, 1, Format::A8R8G8B8)?;
    f.set_sampler_state(0, SamplerState::MagFilter, TextureFilter::Linear);
    f.set_sampler_state(0, SamplerState::MinFilter, TextureFilter::Linear);
    let textures = [
        f.texture(2, 1, Format::R32F, &[0.0_f32, 0.8])?,
        f.texture(2, 1, Format::G16R16, &[0xFFFF_0000_u32, 0xFFFF_CCCC])?,
    ];
    for texture in textures {
        f.sampled(&texture).await?.within(1).assert_all(0xFF66_FFFF);
    }
    Ok(())
}

fn is_announced(f: &Fixture, usage: Usage, kind: ResourceType, format: Format) -> bool {
    let support = f.get_direct3d().check_device_format(0, DeviceType::Hal, Format::X8R8G8B8, usage, kind, format);
    support == Ok(FormatSupport::Full)
}

/// Red, or alpha where the format has nothing else, in 255ths.
async fn shown(f: &mut Fixture, surface: &Surface) -> d3d_wgpu::Result<u32> {
    let copy = f.create_render_target(1, 1, Format::A8R8G8B8, MultiSample::None, 0, false)?;
    f.stretch_rect(surface, None, &copy, None, TextureFilter::Point)?;
    let shift = if surface.get_desc().format == Format::A8 { 24 } else { 16 };
    Ok(f.read::<u32>(&copy).await?.at(0, 0) >> shift & 0xFF)
}

#[case]
async fn targets_blend_encode_and_multisample_where_that_is_announced(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_depth_stencil_surface(None)?;
    f.set_render_state(RenderState::DestBlend, Blend::One);
    // A draw of 0.2 over a clear to 0.4.
    let abilities = [
        (Usage::QUERY_POSTPIXELSHADER_BLENDING, RenderState::AlphaBlendEnable, MultiSample::None, 0x99),
        (Usage::QUERY_SRGBWRITE, RenderState::SrgbWriteEnable, MultiSample::None, 0x7C),
        (STATIC, RenderState::MultiSampleAntialias, MultiSample::Samples4, 0x33),
    ];
    for (usage, state, samples, expected) in abilities {
        f.set_render_state(state, true);
        let mut tested = 0;
        for (format, ..) in SAMPLES.iter().copied() {
            let has_samples =
                f.get_direct3d().check_device_multi_sample_type(0, DeviceType::Hal, format, true, samples);
            if has_samples.is_ok() && is_announced(&f, usage | Usage::RENDERTARGET, ResourceType::Surface, format) {
                let target = f.create_render_target(1, 1, format, samples, 0, false)?;
                f.set_render_target(0, Some(&target))?;
                f.wipe(0x6666_6666)?;
                f.draw_quad(0.0, 0x3333_3333)?;
                let shown = shown(&mut f, &target).await?;
                let half_step =
                    if (Format::R5G6B5.0..=Format::A4R4G4B4.0).contains(&format.0) || format == Format::X4R4G4B4 {
                        8
                    } else {
                        1
                    };
                assert!(
                    shown.abs_diff(expected) <= half_step,
                    "{format:?} with {usage:?} and {samples:?} holds {shown:#X}"
                );
                tested += 1;
            }
        }
        assert!(tested >= 9, "{usage:?} with {samples:?} is announced for {tested} formats");
        f.set_render_state(state, false);
    }
    Ok(())
}

#[case]
async fn cubes_and_volumes_read_like_flat_textures(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let target = f.use_float_target(0, 1, 1, Format::A32B32G32R32F)?;
    let shapes = [
        (ResourceType::CubeTexture, shader!("d3d9/fixture/sample_cube")),
        (ResourceType::VolumeTexture, shader!("d3d9/fixture/sample_volume")),
    ];
    // The last level of the last face or slice.
    f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Point);
    f.set_sampler_state(0, SamplerState::MaxMipLevel, 1);
    let strip = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [0.1, 0.1, -0.2, 1.0], ..vertex });
    for (kind, shader) in shapes {
        f.use_pixel_shader(shader)?;
        for (format, bits, expected) in SAMPLES.iter().copied().filter(|it| !PAIRED.contains(&it.0)) {
            let (texture, lock): (BaseTexture, _) = if kind == ResourceType::CubeTexture {
                let cube = f.create_cube_texture(8, 2, STATIC, format, Pool::Managed)?;
                (cube.clone().into(), cube.lock_rect(CubeFace::NegativeZ, 1, None, WRITE)?)
            } else {
                let volume = f.create_volume_texture(8, 8, 4, 2, STATIC, format, Pool::Managed)?;
                (volume.clone().into(), volume.lock_box(1, None, WRITE)?)
            };
            store(lock, &block(format, bits));
            f.set_texture(0, Some(&texture))?;
            f.draw_strip(&strip)?;
            let read: [f32; 4] = f.floats(&target).await?.at(0, 0);
            assert!(read.is_near(&expected, 0.003), "a {kind:?} of {format:?} reads {read:?}, not {expected:?}");
        }
    }
    Ok(())
}
