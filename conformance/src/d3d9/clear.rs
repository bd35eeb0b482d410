//! `Clear`.

use super::prelude::*;

#[case]
async fn is_limited_by_viewport_scissor_and_rectangles(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_viewport(&Viewport { x: 2, y: 2, width: 10, height: 10, min_z: 0.0, max_z: 1.0 });
    f.clear(&[], ClearFlags::TARGET, RED, 0.0, 0)?;
    f.pixels().await?.assert_rect(2..12, 2..12, RED, BLACK);

    f.set_scissor_rect(Rect::new(4, 0, 16, 9));
    f.clear(&[], ClearFlags::TARGET, BLACK, 0.0, 0)?;
    f.pixels().await?.assert_all(BLACK);

    f.set_render_state(RenderState::ScissorTestEnable, true);
    let inverted = Rect::new(12, 12, 2, 2);
    f.clear(&[Rect::new(-5, 5, 6, 99), inverted, Rect::new(6, 5, 8, 99)], ClearFlags::TARGET, GREEN, 0.0, 0)?;
    f.pixels().await?.assert_rect(4..8, 5..9, GREEN, BLACK);
    Ok(())
}

#[case]
async fn reaches_all_targets_and_ignores_write_masks(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let fourth = f.use_float_target(3, SIZE, SIZE, Format::A32B32G32R32F)?;
    f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::empty());
    f.set_render_state(RenderState::ColorWriteEnable3, ColorWrite::RED);
    f.clear(&[], ClearFlags::TARGET, 0x33FF_0066, 0.0, 0)?;
    f.pixels().await?.assert_all(0x33FF_0066);
    f.floats(&fourth).await?.within(2e-4).assert_all([1.0_f32, 0.0, 0.4, 0.2]);
    Ok(())
}

#[case]
async fn clears_depth_and_stencil_apart_whatever_their_masks(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_render_state(RenderState::ZWriteEnable, false);
    f.set_render_state(RenderState::StencilWriteMask, 0);
    f.clear(&[Rect::new(0, 0, 16, 4)], ClearFlags::ZBUFFER, 0, 0.25, 9)?;
    f.clear(&[Rect::new(3, 0, 9, 16)], ClearFlags::STENCIL, 0, 0.0, 0x107)?;
    f.set_render_state(RenderState::StencilEnable, true);
    f.set_render_state(RenderState::StencilFunc, CmpFunc::Equal);
    f.set_render_state(RenderState::StencilRef, 7);
    f.draw_quad(0.5, GREEN)?;
    f.pixels().await?.assert_rect(3..9, 4..16, GREEN, BLACK);
    Ok(())
}

#[case(once)]
async fn refuses_what_is_not_there(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let no_stencil = f.create_depth_stencil_surface(SIZE, SIZE, Format::D16, MultiSample::None, 0, false)?;
    f.set_depth_stencil_surface(Some(&no_stencil))?;
    assert_invalid(f.clear(&[], ClearFlags::all(), RED, 1.0, 0));
    f.set_depth_stencil_surface(None)?;
    assert_invalid(f.clear(&[], ClearFlags::TARGET | ClearFlags::ZBUFFER, RED, 1.0, 0));
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}
