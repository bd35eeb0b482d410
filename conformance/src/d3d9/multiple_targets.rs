//! Four targets at once.

use super::prelude::*;

const VALUES: [[f32; 4]; 4] =
    [[1.0, 0.2, 0.0, 0.6], [0.5, -2.0, 8.0, 0.25], [0.125, 0.0, 0.0, 1.0], [3.0, 4.0, 5.0, 0.5]];

/// Binds targets 1 to 3, and a shader that writes [`VALUES`].
fn bind(f: &mut Fixture, formats: [Format; 3]) -> d3d_wgpu::Result<Vec<Surface>> {
    f.use_pixel_shader(shader!("d3d9/fixture/constants"))?;
    f.set_pixel_shader_constant_f(0, &VALUES)?;
    (1..).zip(formats).map(|(index, format)| f.use_float_target(index, SIZE, SIZE, format)).collect()
}

#[case]
async fn bit_depths_are_independent(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let targets = bind(&mut f, [Format::A16B16G16R16F, Format::R32F, Format::A32B32G32R32F])?;
    f.draw_quad(0.0, WHITE)?;
    f.pixels().await?.assert_all(0x99FF_3300);
    f.floats(&targets[0]).await?.assert_all(VALUES[1]);
    f.floats(&targets[1]).await?.assert_all([VALUES[2][0]]);
    f.floats(&targets[2]).await?.assert_all(VALUES[3]);
    Ok(())
}

#[case(no_gl)]
async fn four_targets_of_128_bits_work(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let mut targets = vec![f.use_target(0, SIZE, SIZE, Format::A32B32G32R32F)?];
    targets.extend(bind(&mut f, [Format::A32B32G32R32F; 3])?);
    f.wipe(0)?;
    // The depth test must see the same depth for each target, however many passes they take.
    f.set_render_state(RenderState::ZFunc, CmpFunc::Less);
    f.draw_rect(2..9, 3..7, 0.5, WHITE)?;
    for (target, value) in targets.iter().zip(VALUES) {
        f.read(target).await?.assert_rect(2..9, 3..7, value, [0.0; 4]);
    }
    Ok(())
}

#[case]
async fn write_masks_are_independent(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let targets = bind(&mut f, [Format::A8R8G8B8; 3])?;
    f.set_pixel_shader_constant_f(0, &[[1.0; 4]; 4])?;
    f.wipe(0)?;
    f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::RED);
    f.set_render_state(RenderState::ColorWriteEnable1, ColorWrite::GREEN | ColorWrite::ALPHA);
    f.set_render_state(RenderState::ColorWriteEnable2, ColorWrite::empty());
    f.set_render_state(RenderState::ColorWriteEnable3, ColorWrite::BLUE);
    f.draw_quad(0.0, WHITE)?;
    f.pixels().await?.assert_all(0x00FF_0000);
    for (target, expected) in targets.iter().zip([GREEN, 0, 0xFF]) {
        f.read(target).await?.assert_all(expected);
    }
    Ok(())
}

#[case]
async fn each_output_blends_with_its_own_target(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let targets = bind(&mut f, [Format::A16B16G16R16F, Format::A8R8G8B8, Format::A16B16G16R16F])?;
    f.wipe(WHITE)?;
    f.set_render_state(RenderState::AlphaBlendEnable, true);
    f.set_render_state(RenderState::SrcBlend, Blend::SrcAlpha);
    f.set_render_state(RenderState::DestBlend, Blend::InvSrcAlpha);
    f.draw_quad(0.0, WHITE)?;
    f.pixels().await?.within(1).assert_all(0xC2FF_8566);
    f.floats(&targets[0]).await?.assert_all([0.875, 0.25, 2.75, 0.8125]);
    f.read(&targets[1]).await?.within(1).assert_all(0xFF20_0000_u32);
    f.floats(&targets[2]).await?.assert_all([2.0, 2.5, 3.0, 0.75]);
    Ok(())
}

#[case]
async fn the_alpha_test_of_the_first_output_decides_for_all(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let targets = bind(&mut f, [Format::R32F; 3])?;
    f.wipe(0)?;
    f.set_render_state(RenderState::AlphaTestEnable, true);
    f.set_render_state(RenderState::AlphaFunc, CmpFunc::Greater);
    // The first alpha is 153; the second is below both references, and the third above both.
    for (reference, columns) in [(200, 0..SIZE), (100, 0..4)] {
        f.set_render_state(RenderState::AlphaRef, reference);
        f.draw_rect(columns, 0..SIZE, 0.0, WHITE)?;
    }
    f.pixels().await?.assert_rect(0..4, 0..SIZE, 0x99FF_3300, 0);
    for (target, value) in targets.iter().zip(&VALUES[1..]) {
        f.floats(target).await?.assert_rect(0..4, 0..SIZE, [value[0]], [0.0]);
    }
    Ok(())
}

#[case]
async fn fog_applies_to_the_first_target(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let targets = bind(&mut f, [Format::A8R8G8B8; 3])?;
    f.use_vertex_shader(shader!("d3d9/cases/foggy"))?;
    f.set_render_state(RenderState::FogEnable, true);
    f.set_render_state(RenderState::FogColor, BLUE);
    f.draw_quad(0.0, WHITE)?;
    f.pixels().await?.within(1).assert_all(0x9940_0DBF);
    // The others have their values, clamped, with no trace of the blue fog.
    for (target, unfogged) in targets.iter().zip([0x4080_00FF_u32, 0xFF20_0000, 0x80FF_FFFF]) {
        f.read(target).await?.within(1).assert_all(unfogged);
    }
    Ok(())
}

#[case]
async fn slots_may_have_gaps(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let targets = bind(&mut f, [Format::R32F; 3])?;
    f.wipe(0)?;
    f.set_render_target(1, None)?;
    f.set_render_target(2, None)?;
    assert_refused(f.get_render_target(1), HResult::D3DERR_NOTFOUND);
    assert_eq!(f.get_render_target(3)?, targets[2]);
    f.draw_quad(0.0, WHITE)?;
    for (target, expected) in targets.iter().zip([0.0, 0.0, VALUES[3][0]]) {
        f.floats(target).await?.assert_all([expected]);
    }
    Ok(())
}

#[case]
async fn an_unwritten_target_keeps_its_contents_and_can_be_sampled(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, level) = f.drawable(SIZE, Usage::RENDERTARGET, Format::A8R8G8B8)?;
    f.color_fill(&level, None, GREEN)?;
    f.set_render_target(1, Some(&level))?;
    f.sampled(&texture).await?.assert_all(GREEN);
    f.read(&level).await?.assert_all(GREEN);
    Ok(())
}
