//! Event, occlusion and timestamp queries.

use super::prelude::*;

async fn count(
    f: &mut Fixture,
    draw: impl FnOnce(&mut Fixture) -> d3d_wgpu::Result<()>,
) -> d3d_wgpu::Result<QueryData> {
    let query = f.create_query(QueryType::Occlusion)?;
    query.issue(IssueFlags::BEGIN)?;
    draw(f)?;
    query.issue(IssueFlags::END)?;
    query.get_data_async().await
}

#[case]
async fn occlusion_counts_samples(t: &Context) -> Result {
    for (multi_sample_type, samples) in [(MultiSample::None, 100), (MultiSample::Samples4, 400)] {
        let mut f = Fixture::with(t, PresentParameters { multi_sample_type, ..parameters(SIZE, SIZE) }).await?;
        assert_eq!(count(&mut f, |f| f.draw_rect(3..13, 1..11, 0.5, RED)).await?, QueryData::Occlusion(samples));
        // What is behind that rectangle is hidden.
        assert_eq!(count(&mut f, |f| f.draw_rect(3..13, 1..16, 0.6, RED)).await?, QueryData::Occlusion(samples / 2));
        assert_eq!(count(&mut f, |f| f.wipe(BLUE)).await?, QueryData::Occlusion(0));
    }
    Ok(())
}

#[case]
async fn occlusion_counts_across_targets_and_without_colour(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let draws = |f: &mut Fixture| {
        f.draw_rect(0..5, 0..2, 0.5, RED)?;
        f.use_target(0, 8, 8, Format::R16F)?;
        f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::empty());
        f.draw_rect(0..8, 4..8, 0.5, RED)?;
        f.set_render_state(RenderState::AlphaTestEnable, true);
        f.set_render_state(RenderState::AlphaFunc, CmpFunc::Never);
        f.draw_quad(0.0, RED)
    };
    assert_eq!(count(&mut f, draws).await?, QueryData::Occlusion(42));
    Ok(())
}

#[case]
async fn occlusion_queries_overlap_and_start_over(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (outer, abandoned) = (f.create_query(QueryType::Occlusion)?, f.create_query(QueryType::Occlusion)?);
    outer.issue(IssueFlags::BEGIN)?;
    abandoned.issue(IssueFlags::BEGIN)?;
    f.draw_quad(0.0, RED)?;
    outer.issue(IssueFlags::BEGIN)?;
    drop(abandoned);
    f.draw_rect(0..3, 0..1, 0.0, RED)?;
    assert_eq!(count(&mut f, |f| f.draw_rect(0..4, 0..1, 0.0, RED)).await?, QueryData::Occlusion(4));
    assert_eq!(outer.get_data(GetDataFlags::FLUSH)?, None);
    assert_invalid(outer.get_data_async().await);
    outer.issue(IssueFlags::END)?;
    assert_eq!(outer.get_data_async().await?, QueryData::Occlusion(7));
    let mut bytes = [0xFF; 2];
    assert!(outer.get_data_raw(&mut bytes, GetDataFlags::empty())? && bytes == [7, 0]);
    Ok(())
}

#[case]
async fn an_event_is_polled_until_it_is_done(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let event = f.create_query(QueryType::Event)?;
    assert_eq!((event.get_type(), event.get_data_size()), (QueryType::Event, 4));
    f.draw_quad(0.0, RED)?;
    event.issue(IssueFlags::END)?;
    while event.get_data(GetDataFlags::FLUSH)?.is_none() {
        t.pause().await;
    }
    assert_eq!(event.get_data(GetDataFlags::empty())?, Some(QueryData::Event));
    assert_invalid(event.issue(IssueFlags::empty()));
    assert_refused(f.create_query(QueryType::VCache), HResult::D3DERR_NOTAVAILABLE);
    Ok(())
}

#[case]
async fn timestamps_rise(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (disjoint, frequency) =
        (f.create_query(QueryType::TimestampDisjoint)?, f.create_query(QueryType::TimestampFreq)?);
    let stamp = f.create_query(QueryType::Timestamp)?;
    disjoint.issue(IssueFlags::BEGIN)?;
    let mut times = Vec::new();
    for _ in 0..2 {
        f.draw_quad(0.0, RED)?;
        stamp.issue(IssueFlags::END)?;
        times.push(stamp.get_data_async().await?);
        t.pause().await;
    }
    frequency.issue(IssueFlags::END)?;
    disjoint.issue(IssueFlags::END)?;
    assert!(
        matches!(times[..], [QueryData::Timestamp(first), QueryData::Timestamp(second)] if first < second),
        "{times:?}"
    );
    assert_eq!(disjoint.get_data_async().await?, QueryData::TimestampDisjoint(false));
    assert!(matches!(frequency.get_data_async().await?, QueryData::TimestampFreq(1..)));
    Ok(())
}
