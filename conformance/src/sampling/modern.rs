//! Direct3D 10's reads at a border, and the formats of typed buffers.

use d3d_wgpu::d3d10::*;

use crate::d3d10::fixture::Fixture;
use crate::prelude::*;

async fn reading(t: &Context, shader: &[u8]) -> Result<Fixture> {
    let mut fixture = Fixture::with_target(t, Format::R32G32B32A32Float, 2, 2).await?;
    fixture.set_pixel_shader(shader)?;
    Ok(fixture)
}

/// Binds the texels 1, 2 above 3, 4, with a border of 10.
fn bind(fixture: &mut Fixture, filter: Filter, address_u: TextureAddressMode) -> Result {
    let view = fixture.texture(Format::R32Float, 2, 2, &[1f32, 2.0, 3.0, 4.0])?;
    let sampler = fixture.create_sampler_state(&SamplerDesc {
        filter,
        address_u,
        address_v: TextureAddressMode::Border,
        border_color: [10.0; 4],
        comparison_func: ComparisonFunc::Less,
        ..Default::default()
    })?;
    fixture.ps_set_shader_resources(0, &[Some(&view)]);
    fixture.ps_set_samplers(0, &[Some(&sampler)]);
    Ok(())
}

async fn check(fixture: &mut Fixture, [x, y, z]: [f32; 3], expected: [f32; 4], tolerance: f32) -> Result {
    fixture.set_pixel_constants(&[x, y, z, 0.0])?;
    fixture.draw_quad()?;
    fixture.read().await?.within(tolerance).assert_all(expected);
    Ok(())
}

#[case(no_gl)]
async fn a_gather_finds_the_border_texel_by_texel(t: &Context) -> Result {
    let mut fixture = reading(t, shader!("sampling/modern/gather")).await?;
    bind(&mut fixture, Filter::MinMagMipPoint, TextureAddressMode::Border)?;
    check(&mut fixture, [0.1, 0.5, 0.0], [10.0, 3.0, 1.0, 10.0], 0.0).await?;
    check(&mut fixture, [0.9, 0.9, 0.0], [10.0, 10.0, 10.0, 4.0], 0.0).await
}

#[case(no_gl)]
async fn an_offset_comes_before_the_border_and_the_mirror(t: &Context) -> Result {
    let mut fixture = reading(t, shader!("sampling/modern/offset")).await?;
    for (filter, address, at, expected) in [
        (Filter::MinMagMipPoint, TextureAddressMode::Border, [1.25, 0.25], 3.0),
        (Filter::MinMagMipPoint, TextureAddressMode::Border, [0.75, 0.25], 10.0),
        (Filter::MinMagMipPoint, TextureAddressMode::MirrorOnce, [0.25, -0.25], 2.0),
        (Filter::MinMagMipLinear, TextureAddressMode::MirrorOnce, [0.5, 0.5], (3.5 + 10.0) / 2.0),
    ] {
        bind(&mut fixture, filter, address)?;
        check(&mut fixture, [at[0], at[1], 0.0], [expected; 4], 0.02).await?;
    }
    Ok(())
}

#[case(no_gl)]
async fn the_border_is_compared_like_a_texel(t: &Context) -> Result {
    let mut fixture = reading(t, shader!("sampling/modern/compared")).await?;
    bind(&mut fixture, Filter::ComparisonMinMagMipLinear, TextureAddressMode::Clamp)?;
    // A quarter is border, and the rest lies midway between 1 and 2.
    for (reference, lit) in [(0.5, 1.0), (1.5, 0.625), (5.0, 0.25), (10.0, 0.0)] {
        check(&mut fixture, [0.5, 0.125, reference], [lit; 4], 0.01).await?;
    }
    Ok(())
}

#[case(no_gl)]
async fn typed_buffers_decode_every_packing(t: &Context) -> Result {
    let mut fixture = reading(t, shader!("sampling/modern/element")).await?;
    let word = |word: u32| word.to_le_bytes().to_vec();
    for (format, bytes, expected) in [
        (Format::R8Snorm, vec![0x80], [-1.0, 0.0, 0.0, 1.0]),
        (Format::R8G8B8A8Snorm, vec![127, 0x81, 0, 0xC0], [1.0, -1.0, 0.0, -64.0 / 127.0]),
        (Format::R16Float, vec![0x00, 0xC5], [-5.0, 0.0, 0.0, 1.0]),
        (Format::R16G16B16A16Unorm, vec![0xFF, 0xFF, 0x33, 0x33, 0, 0, 0x99, 0x99], [1.0, 0.2, 0.0, 0.6]),
        (Format::R10G10B10A2Unorm, word(1023 | 341 << 10 | 2 << 30), [1.0, 1.0 / 3.0, 0.0, 2.0 / 3.0]),
        (Format::R11G11B10Float, word((15 << 6 | 32) | 17 << 6 << 11 | (14 << 5 | 8) << 22), [1.5, 4.0, 0.625, 1.0]),
        (Format::R32G32B32Float, bytemuck::cast_slice(&[1f32, -2.0, 3.5]).to_vec(), [1.0, -2.0, 3.5, 1.0]),
    ] {
        // The last of four elements, so that the small ones lie at the end of a word.
        let buffer = fixture.buffer(BindFlags::SHADER_RESOURCE, &[vec![0x55; 3 * bytes.len()], bytes].concat())?;
        let dimension = SrvDimension::Buffer { element_offset: 1, element_width: 3 };
        let view = fixture.create_shader_resource_view(&buffer, Some(&ShaderResourceViewDesc { format, dimension }))?;
        fixture.ps_set_shader_resources(0, &[Some(&view)]);
        check(&mut fixture, [2.0, 0.0, 0.0], expected, 1e-6).await?;
    }
    Ok(())
}
