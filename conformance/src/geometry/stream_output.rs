//! Declarations, offsets, overflow, DrawAuto and the queries of stream output.

use PrimitiveTopology::*;
use d3d_wgpu::d3d10::*;

use super::{UNTOUCHED as X, entry};
use crate::d3d10::fixture::Fixture;
use crate::prelude::*;

const APPEND: u32 = u32::MAX;
/// Vertex `n` is `n`, its instance, `n + 100` and `n + 200`.
const IDENTIFY: &[u8] = shader!("geometry/numbers/identify");

/// Streams the vertex shader's outputs, with no geometry shader.
async fn streaming(
    t: &Context,
    topology: PrimitiveTopology,
    entries: &[SoDeclarationEntry<'_>],
    stride: u32,
) -> Result<Fixture> {
    let mut fixture = Fixture::new(t).await?;
    fixture.set_vertex_shader(IDENTIFY)?;
    fixture.set_geometry_shader(IDENTIFY, entries, stride)?;
    fixture.ia_set_primitive_topology(topology);
    Ok(fixture)
}

fn ids() -> [SoDeclarationEntry<'static>; 1] {
    [entry("NUMBERS", 0, 0..1, 0)]
}

/// The primitives that `draw` writes, those that it needs room for, and whether it overflows.
async fn counted(fixture: &mut Fixture, draw: impl FnOnce(&mut Device)) -> Result<(u64, u64, bool)> {
    let statistics = fixture.create_query(&QueryType::SoStatistics.into())?;
    let overflow = fixture.create_predicate(&QueryType::SoOverflowPredicate.into())?;
    statistics.begin();
    overflow.begin();
    draw(fixture);
    statistics.end();
    overflow.end();
    match (statistics.get_data_async().await?, overflow.get_data_async().await?) {
        (QueryData::SoStatistics { num_primitives_written, primitives_storage_needed }, QueryData::Predicate(over)) => {
            Ok((num_primitives_written, primitives_storage_needed, over))
        }
        other => panic!("the queries gave {other:?}"),
    }
}

#[case]
async fn strips_become_lists_without_their_adjacent_vertices(t: &Context) -> Result {
    let mut fixture = streaming(t, PointList, &ids(), 4).await?;
    let cases: [(_, _, &[u32]); 6] = [
        (LineStrip, 3, &[0, 1, 1, 2]),
        (TriangleStrip, 4, &[0, 1, 2, 1, 3, 2]),
        (LineListAdj, 8, &[1, 2, 5, 6]),
        (LineStripAdj, 5, &[1, 2, 2, 3]),
        (TriangleListAdj, 11, &[0, 2, 4]),
        (TriangleStripAdj, 8, &[0, 2, 4, 2, 6, 4]),
    ];
    for (topology, count, expected) in cases {
        fixture.ia_set_primitive_topology(topology);
        assert_eq!(fixture.capture::<u32>(16, |device| device.draw(count, 0)).await?, expected, "{topology:?}");
    }
    Ok(())
}

#[case]
async fn gaps_and_the_rest_of_a_stride_stay_as_they_are(t: &Context) -> Result {
    let gap = SoDeclarationEntry { component_count: 2, ..Default::default() };
    let entries = [entry("numbers", 0, 2..4, 0), gap, entry("NUMBERS", 0, 0..1, 0)];
    let mut fixture = streaming(t, PointList, &entries, 24).await?;
    let seen: Vec<[u32; 6]> = fixture.capture(3, |device| device.draw(2, 0)).await?;
    assert_eq!(seen, [[100, 200, X, X, 0, X], [101, 201, X, X, 1, X]]);
    Ok(())
}

#[case]
async fn four_buffers_stop_together_when_one_is_full(t: &Context) -> Result {
    let entries = [0, 1, 2, 3].map(|slot| entry("NUMBERS", 0, 3 - slot..4 - slot, slot));
    let mut fixture = streaming(t, LineList, &entries, 0).await?;
    let buffers =
        [fixture.stream_buffer(6)?, fixture.stream_buffer(6)?, fixture.stream_buffer(6)?, fixture.stream_buffer(6)?];
    // The second has room for two lines and a half.
    fixture.so_set_targets(&buffers.each_ref().map(Some), &[0, 4, 0, 0]);
    assert_eq!(counted(&mut fixture, |device| device.draw(8, 0)).await?, (2, 4, true));
    let expected = [[200, 201, 202, 203, X, X], [X, 100, 101, 102, 103, X], [0, 0, 0, 0, X, X], [0, 1, 2, 3, X, X]];
    for (buffer, expected) in buffers.iter().zip(expected) {
        assert_eq!(fixture.read_buffer::<u32>(buffer).await?, expected);
    }

    // A slot of the declaration without a buffer is a full one.
    fixture.so_set_targets(&[Some(&buffers[0])], &[16]);
    assert_eq!(counted(&mut fixture, |device| device.draw(2, 0)).await?, (0, 1, true));
    assert_eq!(fixture.read_buffer::<u32>(&buffers[0]).await?, expected[0]);
    Ok(())
}

#[case]
async fn draws_append_until_an_offset_is_given(t: &Context) -> Result {
    let mut fixture = streaming(t, PointList, &ids(), 4).await?;
    let (buffer, other) = (fixture.stream_buffer(10)?, fixture.stream_buffer(2)?);
    fixture.so_set_targets(&[Some(&buffer)], &[4]);
    fixture.draw(2, 0);
    fixture.draw(3, 0);
    fixture.so_set_targets(&[Some(&other)], &[APPEND]);
    fixture.draw(1, 0);
    fixture.so_set_targets(&[Some(&buffer)], &[APPEND]);
    fixture.draw(1, 0);
    // An offset counts even if nothing is drawn at once.
    fixture.so_set_targets(&[Some(&buffer)], &[32]);
    fixture.so_set_targets(&[Some(&buffer)], &[APPEND]);
    fixture.draw(5, 0);
    assert_eq!(fixture.read_buffer::<u32>(&buffer).await?, [X, 0, 1, 0, 1, 2, 0, X, 0, 1]);
    assert_eq!(fixture.read_buffer::<u32>(&other).await?, [0, X]);
    Ok(())
}

#[case]
async fn updates_and_streams_reach_a_buffer_in_their_order(t: &Context) -> Result {
    let mut fixture = streaming(t, PointList, &ids(), 4).await?;
    let buffer = fixture.stream_buffer(4)?;
    fixture.so_set_targets(&[Some(&buffer)], &[0]);
    fixture.draw(2, 0);
    let before = fixture.stage(&buffer)?;
    fixture.update_subresource(&buffer, 0, None, bytemuck::bytes_of(&[7u32; 4]), 0, 0);
    fixture.draw(1, 0);
    assert_eq!(fixture.read_buffer::<u32>(&buffer).await?, [7, 7, 0, 7]);
    assert_eq!(&before.map_async(0, Map::Read).await?[..], bytemuck::bytes_of(&[0, 1, X, X]));
    Ok(())
}

#[case]
async fn queries_count_only_their_own_stretch(t: &Context) -> Result {
    let mut fixture = streaming(t, TriangleStrip, &ids(), 4).await?;
    let buffer = fixture.stream_buffer(17)?;
    fixture.so_set_targets(&[Some(&buffer)], &[0]);
    assert_eq!(counted(&mut fixture, |device| device.draw(4, 0)).await?, (2, 2, false));
    fixture.draw(3, 0);
    assert_eq!(counted(&mut fixture, |_| ()).await?, (0, 0, false));
    assert_eq!(counted(&mut fixture, |device| (0..2).for_each(|_| device.draw(5, 0))).await?, (2, 6, true));
    fixture.gs_set_shader(None);
    assert_eq!(counted(&mut fixture, |device| device.draw(4, 0)).await?, (0, 0, false));
    Ok(())
}

#[case]
async fn an_overflow_predicates_later_draws(t: &Context) -> Result {
    let mut fixture = streaming(t, PointList, &ids(), 4).await?;
    let (small, overflow) =
        (fixture.stream_buffer(1)?, fixture.create_predicate(&QueryType::SoOverflowPredicate.into())?);
    fixture.so_set_targets(&[Some(&small)], &[0]);
    overflow.begin();
    fixture.draw(2, 0);
    overflow.end();
    overflow.get_data_async().await?;
    for (skip_on, expected) in [(true, 0), (false, 2)] {
        let seen = fixture.capture::<u32>(4, |device| {
            device.set_predication(Some(&overflow), skip_on);
            device.draw(2, 0);
            device.set_predication(None, false);
        });
        assert_eq!(seen.await?.len(), expected);
    }
    Ok(())
}

#[case]
async fn draw_auto_draws_what_was_streamed(t: &Context) -> Result {
    let mut fixture = streaming(t, PointList, &[entry("NUMBERS", 0, 2..3, 0)], 4).await?;
    let buffers = [fixture.stream_buffer(64)?, fixture.stream_buffer(64)?];
    fixture.so_set_targets(&[Some(&buffers[0])], &[0]);
    fixture.draw(2, 0);

    let parent = shader!("geometry/numbers/parent");
    let layout =
        fixture.create_input_layout(&[InputElementDesc::per_vertex("OWN", 0, Format::R32Uint, 0, 0)], parent)?;
    fixture.ia_set_input_layout(Some(&layout));
    fixture.set_vertex_shader(parent)?;
    fixture.set_geometry_shader(shader!("geometry/numbers/breed"), &ids(), 4)?;
    // The first generation starts at the second of the two vertices, which is 101.
    for (generation, offset) in [4, 0, 0].into_iter().enumerate() {
        fixture.ia_set_vertex_buffers(0, &[None], &[0], &[0]);
        fixture.so_set_targets(&[Some(&buffers[1 - generation % 2])], &[0]);
        fixture.ia_set_vertex_buffers(0, &[Some(&buffers[generation % 2])], &[4], &[offset]);
        fixture.draw_auto();
    }
    assert_eq!(fixture.read_buffer::<u32>(&buffers[1]).await?[..9], [808, 809, 810, 811, 812, 813, 814, 815, X]);

    // The stride is the input's own, and an offset past the filled part leaves nothing.
    for (stride, offset, expected) in [(8, 0, &[404, 406][..]), (4, 20, &[])] {
        fixture.set_geometry_shader(parent, &ids(), 4)?;
        fixture.ia_set_vertex_buffers(0, &[Some(&buffers[0])], &[stride], &[offset]);
        assert_eq!(fixture.capture::<u32>(8, Device::draw_auto).await?, expected);
    }
    Ok(())
}

#[case]
async fn pipeline_statistics_count_a_geometry_shaders_work(t: &Context) -> Result {
    let mut fixture = streaming(t, PointList, &ids(), 4).await?;
    fixture.set_geometry_shader(shader!("geometry/numbers/uneven"), &[], 0)?;
    let query = fixture.create_query(&QueryType::PipelineStatistics.into())?;
    query.begin();
    fixture.draw(8, 0);
    query.end();
    let QueryData::PipelineStatistics(counts) = query.get_data_async().await? else {
        panic!("the data is of another query")
    };
    assert_eq!((counts.ia_primitives, counts.gs_invocations, counts.gs_primitives), (8, 8, 12));
    Ok(())
}
