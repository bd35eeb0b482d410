//! What games do between draws costs no pass, and no more pixels than it touches.

use d3d_wgpu::Statistics;
use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{BLACK, BLUE, Fixture, GREEN, RED, SIZE, WHITE, parameters};
use crate::prelude::*;

const AREA: u64 = (SIZE * SIZE) as u64;

/// The counts of the third run of `frame`.
fn cost(f: &mut Fixture, mut frame: impl FnMut(&mut Fixture) -> d3d_wgpu::Result<()>) -> Result<Statistics> {
    let mut totals = Vec::new();
    for _ in 0..3 {
        frame(f)?;
        f.engine().submit();
        totals.push(f.engine().statistics());
    }
    Ok(totals[2].since(&totals[1]))
}

#[case]
async fn partial_clears_stay_in_the_pass(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_render_state(RenderState::StencilEnable, true);
    f.set_render_state(RenderState::StencilFunc, CmpFunc::Equal);
    let frame = cost(&mut f, |f| {
        f.wipe(BLACK)?;
        for x in 0..SIZE {
            f.clear(&[Rect::new(x as i32, 0, x as i32 + 1, 4)], ClearFlags::STENCIL, 0, 1.0, x + 1)?;
            f.set_render_state(RenderState::StencilRef, x + 1);
            f.draw_quad(0.5, BLACK + x + 1)?;
        }
        Ok(())
    })?;
    assert_eq!((frame.passes, frame.pixels_loaded, frame.pixels_copied), (1, 0, 0));
    f.pixels().await?.assert_each(|x, y| if y < 4 { BLACK + x + 1 } else { BLACK });
    Ok(())
}

#[case(no_gl)]
async fn depth_is_sampled_while_stencil_is_written(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, depth) = f.drawable(SIZE, Usage::DEPTHSTENCIL, Format::Intz)?;
    let shaders = [
        f.create_pixel_shader(shader!("d3d9/fixture/color"))?,
        f.create_pixel_shader(shader!("d3d9/fixture/sample_2d"))?,
    ];
    f.set_depth_stencil_surface(Some(&depth))?;
    f.set_texture(0, Some(&texture))?;
    f.set_render_state(RenderState::ZWriteEnable, false);
    f.set_render_state(RenderState::StencilEnable, true);
    let frame = cost(&mut f, |f| {
        f.clear(&[], ClearFlags::all(), BLUE, 0.6, 0)?;
        f.set_render_state(RenderState::StencilRef, 1_u32);
        for light in 0..SIZE / 2 {
            f.set_pixel_shader(Some(&shaders[0]));
            f.set_render_state(RenderState::StencilFunc, CmpFunc::Always);
            f.set_render_state(RenderState::StencilPass, StencilOp::Replace);
            f.draw_rect(light..light + 1, 0..SIZE, 0.5, GREEN)?;
            f.set_pixel_shader(Some(&shaders[1]));
            f.set_render_state(RenderState::StencilFunc, CmpFunc::Equal);
            f.set_render_state(RenderState::StencilPass, StencilOp::Zero);
            f.draw_quad(0.5, WHITE)?;
        }
        Ok(())
    })?;
    f.pixels().await?.map(|color| color >> 16 & 0xFF).within(1).assert_each(|x, _| if x < SIZE / 2 { 153 } else { 0 });
    assert!(frame.passes <= 3, "{frame:?}");
    Ok(())
}

#[case]
async fn a_small_target_with_a_large_depth_buffer_costs_its_own_size(t: &Context) -> Result {
    let mut f = Fixture::with(t, parameters(16 * SIZE, 16 * SIZE)).await?;
    let targets = [(); 2].map(|()| f.create_render_target(SIZE, SIZE, Format::A8R8G8B8, MultiSample::None, 0, false));
    let targets = targets.into_iter().collect::<Result<Vec<_>, _>>()?;
    let mut pixels = |passes: usize| {
        let frame = cost(&mut f, |f| {
            targets.iter().cycle().take(passes).try_for_each(|target| {
                f.set_render_target(0, Some(target))?;
                f.wipe(BLACK)?;
                f.draw_quad(0.25, GREEN)?;
                f.draw_quad(0.5, RED)
            })
        });
        frame.map(|frame| frame.pixels_loaded + frame.pixels_stored + frame.pixels_copied)
    };
    // Each further pass stores its colour and its depth.
    assert_eq!(pixels(12)? - pixels(2)?, 10 * 2 * AREA);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn a_discarded_depth_buffer_is_not_stored(t: &Context) -> Result {
    for (flags, stored) in [(PresentFlags::empty(), 2 * AREA), (PresentFlags::DISCARD_DEPTHSTENCIL, AREA)] {
        let mut f = Fixture::with(t, PresentParameters { flags, ..parameters(SIZE, SIZE) }).await?;
        let frame = cost(&mut f, |f| {
            f.wipe(BLACK)?;
            f.draw_quad(0.5, GREEN)?;
            f.present(None, None, None)
        })?;
        assert_eq!((frame.passes, frame.pixels_loaded, frame.pixels_stored, frame.pixels_copied), (1, 0, stored, 0));
    }
    Ok(())
}

#[case]
async fn a_resolve_ends_the_pass_that_drew(t: &Context) -> Result {
    let present = PresentParameters { multi_sample_type: MultiSample(4), ..parameters(SIZE, SIZE) };
    let mut f = Fixture::with(t, present).await?;
    let resolved = f.create_render_target(SIZE, SIZE, Format::A8R8G8B8, MultiSample::None, 0, false)?;
    let frame = cost(&mut f, |f| {
        f.wipe(BLACK)?;
        f.draw_quad(0.5, GREEN)?;
        let target = f.get_render_target(0)?;
        f.stretch_rect(&target, None, &resolved, None, TextureFilter::None)
    })?;
    assert_eq!((frame.passes, frame.pixels_loaded, frame.pixels_copied), (1, 0, 0));
    f.read(&resolved).await?.assert_all(GREEN);
    Ok(())
}

#[case(no_gl)]
async fn queries_that_write_nothing_share_a_pass_and_count_exactly(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let queries = (0..3 * SIZE).map(|_| f.create_query(QueryType::Occlusion)).collect::<Result<Vec<_>, _>>()?;
    f.draw_rect(0..SIZE, 0..5, 0.25, GREEN)?;
    f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::empty());
    f.set_render_state(RenderState::ZWriteEnable, false);
    let frame = cost(&mut f, |f| {
        for (number, query) in (0..).zip(&queries) {
            query.issue(IssueFlags::BEGIN)?;
            for _ in 0..=number / SIZE {
                f.draw_rect(0..1 + number % SIZE, 0..SIZE, 0.5, RED)?;
            }
            query.issue(IssueFlags::END)?;
        }
        Ok(())
    })?;
    assert_eq!(frame.passes, 1);
    for (number, query) in (0..).zip(&queries) {
        let visible = (1 + number / SIZE) * (1 + number % SIZE) * (SIZE - 5);
        assert_eq!(query.get_data_async().await?, QueryData::Occlusion(visible));
    }
    Ok(())
}

#[case(once)]
async fn the_frame_latency_is_three_unless_it_is_set(t: &Context) -> Result {
    let engine = Fixture::new(t).await?.engine();
    for (set, latency) in [(1, 1), (7, 7), (0, 3)] {
        engine.set_maximum_frame_latency(set);
        assert_eq!(engine.maximum_frame_latency(), latency);
    }
    Ok(())
}
