//! A frame like the ones before it creates nothing.

use d3d_wgpu::d3d9::*;

use super::scene::{Scene, Source};
use crate::d3d9::fixture::{BLACK, SIZE, WHITE};
use crate::prelude::*;

#[case]
async fn a_steady_frame_creates_no_pipeline_bind_group_or_buffer(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    let half = scene.fixture.create_render_target(SIZE / 2, SIZE / 2, Format::A8R8G8B8, MultiSample::None, 0, false)?;
    let mut frames = Vec::new();
    for _ in 0..4 {
        let before = scene.statistics();
        scene.fixture.wipe(BLACK)?;
        scene.random_frame(7, 400)?;
        let f = &mut scene.fixture;
        f.clear(&[Rect { left: 1, top: 1, right: 5, bottom: 5 }], ClearFlags::TARGET, BLACK, 1.0, 0)?;
        let back_buffer = f.get_render_target(0)?;
        f.stretch_rect(&back_buffer, None, &half, None, TextureFilter::Linear)?;
        f.pixels().await?;
        let added = scene.statistics().since(&before);
        frames.push([added.pipelines_built, added.bind_groups_created, added.buffers_created]);
    }
    assert!(frames[0].iter().all(|created| *created > 0), "the counters must count: {frames:?}");
    assert_eq!(frames[2..], [[0; 3]; 2]);
    Ok(())
}

#[case]
async fn a_presented_frame_has_its_own_counts(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    for draws in [30, 12] {
        scene.fixture.wipe(BLACK)?;
        scene.random_frame(1, draws)?;
        scene.fixture.present(None, None, None)?;
        scene.fixture.engine().submit();
        let frame = scene.fixture.engine().frame_statistics();
        // The clear is the pass's load operation.
        assert_eq!((frame.draws, frame.passes), (draws.into(), 1));
    }
    Ok(())
}

#[case(native, once)]
async fn setters_and_draws_of_direct3d_9_allocate_nothing(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    scene.random_frame(3, 1000)?;
    let mut result = Ok(());
    assert_eq!(allocation_counter::measure(|| result = scene.random_frame(3, 20_000)).count_total, 0);
    Ok(result?)
}

#[case(native, once)]
async fn setters_and_draws_of_direct3d_10_allocate_nothing(t: &Context) -> Result {
    use d3d_wgpu::d3d10::{BindFlags, BufferDesc, CpuAccessFlags, Map, MapFlags, Usage};
    let mut f = crate::d3d10::fixture::Fixture::new(t).await?;
    f.fill([255; 4])?;
    let (bind_flags, cpu_access_flags) = (BindFlags::CONSTANT_BUFFER, CpuAccessFlags::WRITE);
    let mapped = f.create_buffer(
        &BufferDesc { byte_width: 16, usage: Usage::Dynamic, bind_flags, cpu_access_flags, ..Default::default() },
        None,
    )?;
    let updated = f.constants(&[0.0_f32; 4])?;
    let mut draw = |count: usize| -> d3d_wgpu::Result<()> {
        for number in 0..count {
            mapped.map(Map::WriteDiscard, MapFlags::empty())?.fill(number as u8 % 64);
            f.update_subresource(&updated, 0, None, &[number as u8 % 64; 16], 0, 0);
            f.ps_set_constant_buffers(0, &[Some([&mapped, &updated][number % 2])]);
            f.draw(4, 0);
        }
        Ok(())
    };
    let mut result = draw(2);
    assert_eq!(allocation_counter::measure(|| result = draw(10_000)).count_total, 0);
    Ok(result?)
}

#[case]
async fn a_submission_has_far_fewer_passes_than_metal_allows(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    let other = scene.fixture.create_render_target(SIZE, SIZE, Format::A8R8G8B8, MultiSample::None, 0, false)?;
    let (targets, before) = ([other, scene.fixture.get_render_target(0)?], scene.statistics());
    for pass in 0..600 {
        scene.fixture.set_render_target(0, Some(&targets[pass % 2]))?;
        scene.draw(Source::Static, WHITE)?;
    }
    let added = scene.statistics().since(&before);
    assert!(added.passes >= 600 && added.submissions >= 3, "{added:?}");
    scene.fixture.pixels().await?.assert_all(WHITE);
    Ok(())
}
