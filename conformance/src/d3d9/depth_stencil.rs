//! Depth and stencil: tests, bias, and depth as a texture.

use super::prelude::*;

const DEPTH_FORMATS: [Format; 5] = [Format::D16, Format::D24X8, Format::D24S8, Format::D24FS8, Format::D32FLockable];

#[case]
async fn every_depth_function_compares(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.draw_quad(0.5, BLACK)?;
    for function in 1..=8 {
        f.set_render_state(RenderState::ZFunc, CmpFunc(function));
        for (y, z) in (0..).zip([0.25, 0.5, 0.75]) {
            f.draw_rect(function - 1..function, y..y + 1, z, GREEN)?;
        }
    }
    f.pixels().await?.assert_each(|x, y| if x < 8 && y < 3 && x >> y & 1 == 1 { GREEN } else { BLACK });
    Ok(())
}

#[case]
async fn depth_is_written_only_while_it_is_tested(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_render_state(RenderState::ZEnable, ZBuffer::False);
    f.draw_rect(0..4, 0..SIZE, 0.1, RED)?;
    f.set_render_state(RenderState::ZEnable, ZBuffer::True);
    f.draw_rect(4..8, 0..SIZE, 0.1, BLUE)?;
    f.set_render_state(RenderState::ZWriteEnable, false);
    f.draw_rect(8..12, 0..SIZE, 0.1, RED)?;
    f.draw_quad(0.5, GREEN)?;
    f.pixels().await?.assert_rect(4..8, 0..SIZE, BLUE, GREEN);
    Ok(())
}

/// Asserts that the whole depth buffer holds `z`, within a thousandth.
async fn assert_depth(f: &mut Fixture, z: f32) -> Result {
    f.set_viewport(&Viewport { x: 0, y: 0, width: SIZE, height: SIZE, min_z: 0.0, max_z: 1.0 });
    f.set_render_state(RenderState::ZWriteEnable, false);
    f.draw_quad(z - 0.001, GREEN)?;
    f.draw_quad(z + 0.001, RED)?;
    f.set_render_state(RenderState::ZWriteEnable, true);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn the_bias_is_in_depth_units_in_every_format(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for format in DEPTH_FORMATS {
        let depth = f.create_depth_stencil_surface(SIZE, SIZE, format, MultiSample::None, 0, false)?;
        f.set_depth_stencil_surface(Some(&depth))?;
        f.wipe(BLACK)?;
        f.set_render_state(RenderState::DepthBias, 0.01);
        f.draw_quad(0.5, BLUE)?;
        f.set_render_state(RenderState::DepthBias, 0.0);
        assert_depth(&mut f, 0.51).await?;
    }
    Ok(())
}

#[case]
async fn a_bias_keeps_the_slope_of_what_reaches_the_near_and_far_planes(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let sloped = f.quad(0.0, GREEN).map(|mut vertex| {
        vertex.position[2] = vertex.uv[0];
        vertex
    });
    for (bias, columns) in [(0.25, 4), (-0.25, 12)] {
        f.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, BLACK, 0.5, 0)?;
        f.set_render_state(RenderState::DepthBias, bias);
        f.draw_strip(&sloped)?;
        f.pixels().await?.assert_rect(0..columns, 0..SIZE, GREEN, BLACK);
    }
    // A small bias clips nothing either.
    for (z, bias) in [(1.0, 0.001), (0.0, -0.001)] {
        f.wipe(BLACK)?;
        f.set_render_state(RenderState::DepthBias, bias);
        f.draw_quad(z, GREEN)?;
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}

#[case]
async fn fog_by_depth_sees_the_whole_bias(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_render_state(RenderState::FogEnable, true);
    f.set_render_state(RenderState::FogTableMode, FogMode::Linear);
    f.set_render_state(RenderState::FogEnd, 2.0);
    f.set_render_state(RenderState::DepthBias, 0.3);
    for _ in 0..2 {
        f.wipe(BLACK)?;
        f.draw_quad(0.9, GREEN)?;
        f.pixels().await?.within(1).assert_all(0xFF00_6600);
        f.set_depth_stencil_surface(None)?;
    }
    Ok(())
}

#[case]
async fn the_slope_bias_grows_with_the_slope(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    // Column x is at 0.25 + (x + 0.5) / 32, and the bias adds four columns' worth.
    let sloped = f.quad(0.0, BLUE).map(|mut vertex| {
        vertex.position[2] = 0.25 + 0.5 * vertex.uv[0];
        vertex
    });
    f.set_render_state(RenderState::SlopeScaleDepthBias, 4.0);
    f.draw_strip(&sloped)?;
    f.draw_quad(0.5, GREEN)?;
    f.pixels().await?.assert_rect(0..4, 0..SIZE, BLUE, GREEN);
    Ok(())
}

#[case]
async fn the_viewport_scales_depth(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_viewport(&Viewport { x: 0, y: 0, width: SIZE, height: SIZE, min_z: 0.5, max_z: 0.9 });
    f.draw_quad(0.25, BLUE)?;
    assert_depth(&mut f, 0.6).await
}

/// Asserts the stencil value of the first columns.
async fn assert_stencil(f: &mut Fixture, expected: &[u32]) -> Result {
    f.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, BLACK, 1.0, 0)?;
    f.set_render_state(RenderState::TwoSidedStencilMode, false);
    f.set_render_state(RenderState::StencilWriteMask, 0);
    f.set_render_state(RenderState::StencilMask, 0xFF);
    f.set_render_state(RenderState::StencilFunc, CmpFunc::Equal);
    for (x, value) in (0..).zip(expected) {
        f.set_render_state(RenderState::StencilRef, *value);
        f.draw_rect(x..x + 1, 0..SIZE, 0.0, GREEN)?;
    }
    f.pixels().await?.assert_rect(0..expected.len() as u32, 0..SIZE, GREEN, BLACK);
    Ok(())
}

#[case]
async fn every_stencil_operation_works(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.clear(&[Rect::new(0, 0, 8, 16)], ClearFlags::STENCIL, 0, 0.0, 255)?;
    f.set_render_state(RenderState::StencilEnable, true);
    f.set_render_state(RenderState::StencilRef, 9);
    for x in 0..SIZE {
        f.set_render_state(RenderState::StencilPass, StencilOp(x % 8 + 1));
        f.draw_rect(x..x + 1, 0..SIZE, 0.0, RED)?;
    }
    assert_stencil(&mut f, &[255, 0, 9, 255, 254, 0, 0, 254, 0, 0, 9, 1, 0, 255, 1, 255]).await
}

#[case]
async fn stencil_has_masks_failures_and_two_sides(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.clear(&[], ClearFlags::STENCIL | ClearFlags::ZBUFFER, 0, 0.5, 0x35)?;
    f.set_render_state(RenderState::CullMode, Cull::None);
    f.set_render_state(RenderState::StencilEnable, true);
    f.set_render_state(RenderState::StencilFunc, CmpFunc::Equal);
    f.set_render_state(RenderState::StencilMask, 0x0F);
    f.set_render_state(RenderState::StencilWriteMask, 0x7F);
    f.set_render_state(RenderState::StencilFail, StencilOp::Invert);
    f.set_render_state(RenderState::StencilZFail, StencilOp::Decr);
    f.set_render_state(RenderState::StencilPass, StencilOp::Incr);
    f.set_render_state(RenderState::CcwStencilPass, StencilOp::Replace);
    let cases = [
        (6, 0.0, false, false),
        (5, 0.9, false, false),
        (5, 0.0, false, true),
        (5, 0.0, true, false),
        (5, 0.0, true, true),
    ];
    for (x, (reference, z, counter_clockwise, two_sided)) in (0..).zip(cases) {
        f.set_render_state(RenderState::StencilRef, reference);
        f.set_render_state(RenderState::TwoSidedStencilMode, two_sided);
        let mut strip = f.rect(x..x + 1, 0..SIZE, z, RED);
        strip.swap(1, if counter_clockwise { 2 } else { 1 });
        f.draw_strip(&strip)?;
    }
    assert_stencil(&mut f, &[0x4A, 0x34, 0x36, 0x36, 0x05]).await
}

#[case]
async fn shadow_maps_compare_and_filter_the_results(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let target = f.use_float_target(0, 2, 2, Format::R32F)?;
    f.use_pixel_shader(shader!("d3d9/cases/sample_projected"))?;
    for format in [Format::D16, Format::D24X8, Format::D24S8] {
        let (texture, level) = f.drawable(2, Usage::DEPTHSTENCIL, format)?;
        f.set_depth_stencil_surface(Some(&level))?;
        f.clear(&[], ClearFlags::ZBUFFER, 0, 0.8, 0)?;
        f.clear(&[Rect::new(0, 0, 1, 2)], ClearFlags::ZBUFFER, 0, 0.2, 0)?;
        f.set_depth_stencil_surface(None)?;
        f.set_texture(0, Some(&texture))?;
        let (point, linear) = (TextureFilter::Point, TextureFilter::Linear);
        for (filter, u, z, lit) in [(point, 0.25, 0.5, 0.0), (point, 0.25, 0.1, 1.0), (linear, 0.625, 0.5, 0.75_f32)] {
            f.set_sampler_state(0, SamplerState::MagFilter, filter);
            f.set_sampler_state(0, SamplerState::MinFilter, filter);
            let quad = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [u, 0.5, z, 1.0].map(|it| it * 2.0), ..vertex });
            f.draw_strip(&quad)?;
            f.floats(&target).await?.within(0.01).assert_all([lit]);
        }
    }
    Ok(())
}

#[case]
async fn raw_depth_can_be_sampled_while_it_is_tested(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for format in [Format::Intz, Format::Df16, Format::Df24] {
        let (texture, level) = f.drawable(SIZE, Usage::DEPTHSTENCIL, format)?;
        f.set_depth_stencil_surface(Some(&level))?;
        f.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, WHITE, 0.0, 0)?;
        f.clear(&[Rect::new(2, 3, 9, 7)], ClearFlags::ZBUFFER, 0, 0.6, 0)?;
        f.set_render_state(RenderState::ZWriteEnable, false);
        f.set_render_state(RenderState::ZFunc, CmpFunc::Less);
        f.sampled(&texture).await?.map(|pixel| (pixel >> 16) as u8).assert_rect(2..9, 3..7, 0x99, 0xFF);
    }
    Ok(())
}

#[case(no_gl)]
async fn resz_resolves_multisampled_depth(t: &Context) -> Result {
    let mut f =
        Fixture::with(t, PresentParameters { multi_sample_type: MultiSample::Samples4, ..parameters(SIZE, SIZE) })
            .await?;
    let (texture, _) = f.drawable(SIZE, Usage::DEPTHSTENCIL, Format::Intz)?;
    f.draw_rect(2..9, 3..7, 0.2, RED)?;
    f.set_texture(0, Some(&texture))?;
    f.set_render_state_raw(RenderState::PointSize.number(), 0x7FA0_5000);
    f.set_depth_stencil_surface(None)?;
    f.use_target(0, SIZE, SIZE, Format::A8R8G8B8)?;
    f.sampled(&texture).await?.assert_rect(2..9, 3..7, 0x3333_3333, WHITE);
    Ok(())
}

#[case]
async fn lockable_depth_reads_and_writes(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let depth = f.create_depth_stencil_surface(SIZE, SIZE, Format::D16Lockable, MultiSample::None, 0, false)?;
    f.set_depth_stencil_surface(Some(&depth))?;
    f.wipe(BLACK)?;
    f.draw_rect(1..3, 2..5, 0.2, BLACK)?;
    texels_of(&depth).await?.within(1).assert_rect(1..3, 2..5, 0x3333_u16, 0xFFFF);
    store(depth.lock_rect_async(None, WRITE).await?, &[0x6666_u16]);
    assert_depth(&mut f, 0.4).await
}
