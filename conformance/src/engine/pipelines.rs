//! One shader pair in one state is one pipeline.

use d3d_wgpu::d3d9::*;

use super::scene::{Scene, Source};
use crate::d3d9::fixture::{BLACK, WHITE};
use crate::prelude::*;

#[case]
async fn neither_the_size_of_a_draw_nor_idle_state_makes_a_pipeline(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    scene.draw(Source::Static, WHITE)?;
    let before = scene.statistics();
    // Each belongs to something that is switched off.
    let idle = [
        (RenderState::SrcBlend.number(), Blend::DestColor.0),
        (RenderState::BlendOp.number(), BlendOp::Max.0),
        (RenderState::StencilFunc.number(), CmpFunc::Never.0),
        (RenderState::StencilWriteMask.number(), 3),
        (RenderState::AlphaFunc.number(), CmpFunc::Never.0),
        (RenderState::ColorWriteEnable1.number(), 1),
        (RenderState::FogTableMode.number(), FogMode::Exp.0),
        (RenderState::PointSpriteEnable.number(), 1),
    ];
    for (state, value) in idle {
        scene.fixture.set_render_state_raw(state, value);
        scene.fixture.wipe(BLACK)?;
        scene.draw(Source::Static, WHITE)?;
        scene.draw(Source::Long, WHITE)?;
        scene.fixture.pixels().await?.assert_all(WHITE);
    }
    assert_eq!(scene.statistics().since(&before).pipelines_built, 0);
    Ok(())
}

#[case(native)]
async fn a_draw_is_skipped_until_its_pipeline_is_ready_if_that_is_asked_for(t: &Context) -> Result {
    let options = t.options().with(|options| options.skip_unready_draws = true);
    let mut scene = Scene::new(t, &options).await?;
    let mut skipped = 0;
    loop {
        scene.draw(Source::Static, WHITE)?;
        let (pixels, unready) = (scene.fixture.pixels().await?, scene.statistics().unready_draws);
        if unready == skipped {
            pixels.assert_all(WHITE);
            return Ok(());
        }
        pixels.assert_all(BLACK);
        skipped = unready;
    }
}
