//! Queries and predication.

use super::prelude::*;

fn measure(f: &mut Fixture, kind: QueryType, work: impl FnOnce(&mut Fixture) -> Result) -> Result<Query> {
    let query = f.create_query(&kind.into())?;
    query.begin();
    work(f)?;
    query.end();
    Ok(query)
}

#[case]
async fn an_event_is_polled_until_it_has_happened(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let event = f.create_query(&QueryType::Event.into())?;
    assert_refused(event.get_data(GetDataFlags::empty()), HResult::DXGI_ERROR_INVALID_CALL);
    f.fill(GREEN)?;
    event.end();
    while event.get_data(GetDataFlags::empty())?.is_none() {
        t.pause().await;
    }
    assert_eq!(event.get_data(GetDataFlags::DO_NOT_FLUSH)?, Some(QueryData::Event));
    Ok(())
}

#[case]
async fn occlusion_counts_the_samples_that_pass(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.add_depth(Format::D16Unorm)?;
    let mut inner = None;
    let outer = measure(&mut f, QueryType::Occlusion, |f| {
        f.draw_rect([-1.0, 1.0, -0.5, -1.0], [0.25; 2])?;
        inner = Some(measure(f, QueryType::Occlusion, |f| f.fill(GREEN))?);
        let samples = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)?;
        let view = f.create_render_target_view(&samples, None)?;
        f.om_set_render_targets(&[Some(&view)], None);
        f.fill(GREEN)
    })?;
    assert_eq!(inner.expect("it was measured").get_data_async().await?, QueryData::Occlusion(48));
    assert_eq!(outer.get_data_async().await?, QueryData::Occlusion(16 + 48 + 256));

    outer.begin();
    f.fill(GREEN)?;
    assert_refused(outer.get_data(GetDataFlags::empty()), HResult::DXGI_ERROR_INVALID_CALL);
    outer.begin();
    outer.end();
    assert_eq!(outer.get_data_async().await?, QueryData::Occlusion(0));
    Ok(())
}

#[case]
async fn timestamps_rise(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let stamps = [f.create_query(&QueryType::Timestamp.into())?, f.create_query(&QueryType::Timestamp.into())?];
    let disjoint = measure(&mut f, QueryType::TimestampDisjoint, |f| {
        stamps[0].end();
        f.fill(GREEN)?;
        stamps[1].end();
        Ok(())
    })?;
    let disjoint = disjoint.get_data_async().await?;
    assert!(
        matches!(disjoint, QueryData::TimestampDisjoint { frequency: 10_000_000.., disjoint: false }),
        "{disjoint:?}"
    );
    let times = [stamps[0].get_data_async().await?, stamps[1].get_data_async().await?];
    assert!(
        matches!(times, [QueryData::Timestamp(first), QueryData::Timestamp(last)] if 0 < first && first <= last),
        "{times:?}"
    );
    Ok(())
}

#[case]
async fn pipeline_statistics_count_a_plain_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.fill(RED)?;
    let query = measure(&mut f, QueryType::PipelineStatistics, |f| {
        f.draw_instanced(4, 3, 0, 0);
        Ok(())
    })?;
    let expected = PipelineStatistics {
        ia_vertices: 12,
        ia_primitives: 6,
        vs_invocations: 12,
        c_invocations: 6,
        c_primitives: 6,
        ps_invocations: 3 * 64,
        ..Default::default()
    };
    assert_eq!(query.get_data_async().await?, QueryData::PipelineStatistics(expected));
    Ok(())
}

#[case]
async fn a_predicate_skips_draws_clears_and_copies(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let red = f.texture(RGBA8, 8, 8, &[RED; 64])?;
    let visible = measure(&mut f, QueryType::OcclusionPredicate, |f| f.fill(BLUE))?;
    let hidden = measure(&mut f, QueryType::OcclusionPredicate, |f| f.draw_rect([2.0, 1.0, 3.0, -1.0], [0.5; 2]))?;
    assert_eq!(visible.get_data_async().await?, QueryData::Predicate(true));
    assert_eq!(hidden.get_data_async().await?, QueryData::Predicate(false));
    f.set_predication(Some(&visible), false);
    f.set_color(float(GREEN))?;
    f.draw_rect([-1.0, 1.0, 0.0, -1.0], [0.5; 2])?;
    for (predicate, value) in [(&hidden, false), (&visible, true)] {
        f.set_predication(Some(predicate), value);
        f.fill(RED)?;
        f.clear_render_target_view(&f.view, float(RED));
        f.copy_resource(&f.target, red.get_resource());
        f.update_subresource(&f.target, 0, None, [RED; 64].as_flattened(), 32, 0);
    }
    f.set_predication(None, false);
    f.pixels().await?.assert_rect(0..4, 0..8, GREEN, BLUE);
    Ok(())
}

#[case(native)]
async fn predication_waits_for_its_result(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let visible = measure(&mut f, QueryType::OcclusionPredicate, |f| f.fill(GREEN))?;
    f.set_predication(Some(&visible), true);
    f.fill(RED)?;
    f.set_predication(None, false);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn only_predicates_predicate(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    assert_invalid(f.create_predicate(&QueryType::Occlusion.into()));
    assert_invalid(f.create_query(&QueryDesc { query: QueryType::Event, misc_flags: QueryMiscFlags::PREDICATE_HINT }));
    let count = f.create_query(&QueryType::Occlusion.into())?;
    f.set_predication(Some(&count), true);
    assert_dropped(t, "not a predicate");
    assert_eq!(f.get_predication(), (None, false));
    Ok(())
}
