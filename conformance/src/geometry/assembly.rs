//! Which vertices a geometry shader gets, and which primitives its strips become.

use PrimitiveTopology::*;
use d3d_wgpu::d3d10::*;

use super::entry;
use crate::d3d10::fixture::Fixture;
use crate::prelude::*;
use crate::sm4::dxbc::assemble;

const CUT: u32 = u32::MAX;

/// Six vertices, the primitive's number and the instance.
type Report = [u32; 8];

async fn identifying(t: &Context) -> Result<Fixture> {
    let mut fixture = Fixture::new(t).await?;
    fixture.set_vertex_shader(shader!("geometry/numbers/identify"))?;
    Ok(fixture)
}

fn report_on(fixture: &mut Fixture, topology: PrimitiveTopology) -> Result {
    let bytecode = match topology {
        PointList => shader!("geometry/numbers/report_point"),
        LineList | LineStrip => shader!("geometry/numbers/report_line"),
        TriangleList | TriangleStrip => shader!("geometry/numbers/report_triangle"),
        LineListAdj | LineStripAdj => shader!("geometry/numbers/report_lineadj"),
        _ => shader!("geometry/numbers/report_triangleadj"),
    };
    fixture.ia_set_primitive_topology(topology);
    fixture.set_geometry_shader(bytecode, &[entry("REPORT", 0, 0..4, 0), entry("REPORT", 1, 0..4, 0)], 32)
}

/// The reports of these primitives, for each instance.
fn reports<Corners: AsRef<[u32]>>(primitives: &[Corners], instances: u32) -> Vec<Report> {
    let report = |instance, id, corners: &[u32]| {
        let mut report = [0, 0, 0, 0, 0, 0, id, instance];
        report[..corners.len()].copy_from_slice(corners);
        report
    };
    let of = |instance| (0..).zip(primitives).map(move |(id, corners)| report(instance, id, corners.as_ref()));
    (0..instances).flat_map(of).collect()
}

#[track_caller]
fn assert_same<T: PartialEq + std::fmt::Debug>(actual: &[T], expected: &[T]) {
    let differing = actual.iter().zip(expected).enumerate().find(|(_, (actual, expected))| actual != expected);
    assert_eq!((differing, actual.len()), (None, expected.len()));
}

#[case]
async fn each_topology_hands_over_its_vertices(t: &Context) -> Result {
    let mut fixture = identifying(t).await?;
    let cases: [(_, _, &[&[u32]]); 11] = [
        (PointList, 2, &[&[0], &[1]]),
        (LineList, 5, &[&[0, 1], &[2, 3]]),
        (LineStrip, 3, &[&[0, 1], &[1, 2]]),
        (TriangleList, 8, &[&[0, 1, 2], &[3, 4, 5]]),
        (TriangleStrip, 5, &[&[0, 1, 2], &[1, 3, 2], &[2, 3, 4]]),
        (LineListAdj, 9, &[&[0, 1, 2, 3], &[4, 5, 6, 7]]),
        (LineStripAdj, 5, &[&[0, 1, 2, 3], &[1, 2, 3, 4]]),
        (TriangleListAdj, 13, &[&[0, 1, 2, 3, 4, 5], &[6, 7, 8, 9, 10, 11]]),
        (TriangleStripAdj, 7, &[&[0, 1, 2, 5, 4, 3]]),
        (TriangleStripAdj, 8, &[&[0, 1, 2, 6, 4, 3], &[2, 5, 6, 7, 4, 0]]),
        (TriangleStripAdj, 10, &[&[0, 1, 2, 6, 4, 3], &[2, 5, 6, 8, 4, 0], &[4, 2, 6, 9, 8, 7]]),
    ];
    for (topology, count, primitives) in cases {
        report_on(&mut fixture, topology)?;
        let seen: Vec<Report> = fixture.capture(8, |device| device.draw_instanced(count, 2, 40, 7)).await?;
        assert_eq!(seen, reports(primitives, 2), "{topology:?}");
    }
    Ok(())
}

#[case]
async fn a_cut_restarts_a_strip_but_not_the_numbers(t: &Context) -> Result {
    let mut fixture = identifying(t).await?;
    let indices = [77, 77, 5, 6, 7, CUT, 8, 9, CUT, CUT, 1, 2, 3, 4, 5, 6, CUT];
    let narrow = fixture.buffer(BindFlags::INDEX_BUFFER, &indices.map(|index| index as u16))?;
    let wide = fixture.buffer(BindFlags::INDEX_BUFFER, &indices)?;
    let cases: [(_, &[&[u32]]); 4] = [
        (LineStrip, &[&[5, 6], &[6, 7], &[8, 9], &[1, 2], &[2, 3], &[3, 4], &[4, 5], &[5, 6]]),
        (TriangleStrip, &[&[5, 6, 7], &[1, 2, 3], &[2, 4, 3], &[3, 4, 5], &[4, 6, 5]]),
        (LineStripAdj, &[&[1, 2, 3, 4], &[2, 3, 4, 5], &[3, 4, 5, 6]]),
        (TriangleStripAdj, &[&[1, 2, 3, 6, 5, 4]]),
    ];
    for (topology, primitives) in cases {
        report_on(&mut fixture, topology)?;
        for (buffer, format, offset) in [(&narrow, Format::R16Uint, 2), (&wide, Format::R32Uint, 4)] {
            fixture.ia_set_index_buffer(Some(buffer), format, offset);
            let seen: Vec<Report> = fixture.capture(20, |device| device.draw_indexed_instanced(15, 2, 1, 0, 0)).await?;
            assert_eq!(seen, reports(primitives, 2), "{topology:?} with {format:?}");
        }
    }
    Ok(())
}

#[case]
async fn inputs_are_fetched_by_index_and_by_instance(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let bytecode = shader!("geometry/numbers/fetch");
    let elements = [
        InputElementDesc::per_vertex("OWN", 0, Format::R16Uint, 0, 0),
        InputElementDesc::per_instance("COMMON", 0, Format::R32Uint, 3, 0, 2),
    ];
    let layout = fixture.create_input_layout(&elements, bytecode)?;
    let own = fixture.buffer(BindFlags::VERTEX_BUFFER, &[0u16, 10, 11, 12])?;
    let common = fixture.buffer(BindFlags::VERTEX_BUFFER, &[20u32, 21, 22])?;
    let indices = fixture.buffer(BindFlags::INDEX_BUFFER, &[9u16, 3, 1, 4])?;
    fixture.ia_set_input_layout(Some(&layout));
    fixture.ia_set_vertex_buffers(0, &[Some(&own), None, None, Some(&common)], &[2, 0, 0, 4], &[2, 0, 0, 0]);
    fixture.ia_set_index_buffer(Some(&indices), Format::R16Uint, 0);
    fixture.ia_set_primitive_topology(PointList);
    fixture.set_vertex_shader(bytecode)?;
    fixture.set_geometry_shader(bytecode, &[entry("NUMBERS", 0, 0..4, 0)], 16)?;

    // SV_VertexID is the index, without the base. Past their buffers, an index and a vertex are 0.
    let seen: Vec<[u32; 4]> = fixture.capture(16, |device| device.draw_indexed_instanced(4, 3, 1, -1, 1)).await?;
    let instance = |(instance, common)| [(3, 12), (1, 10), (4, 0), (0, 0)].map(|(id, own)| [id, instance, own, common]);
    assert_eq!(seen, [(0, 21), (1, 21), (2, 22)].map(instance).concat());
    let seen: Vec<[u32; 4]> = fixture.capture(16, |device| device.draw(2, 1)).await?;
    assert_eq!(seen, [[0, 0, 11, 20], [1, 0, 12, 20]]);
    Ok(())
}

#[case]
async fn emitted_strips_become_lists_of_whole_primitives(t: &Context) -> Result {
    let mut fixture = identifying(t).await?;
    fixture.ia_set_primitive_topology(PointList);
    let (points, lines) = (shader!("geometry/numbers/scripted_points"), shader!("geometry/numbers/scripted_lines"));
    let triangles = shader!("geometry/numbers/scripted_triangles");
    let cases: [(_, [u32; 2], &[u32]); 6] = [
        (points, [3, 0b1], &[0, 1, 2]),
        (lines, [6, 0b1100], &[0, 1, 1, 2, 4, 5]),
        (triangles, [5, 0], &[0, 1, 2, 1, 3, 2, 2, 3, 4]),
        (triangles, [10, 0b1_0010], &[2, 3, 4, 5, 6, 7, 6, 8, 7, 7, 8, 9]),
        (triangles, [2, 0], &[]),
        // Vertices past the declared most are lost.
        (points, [30, 0], &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
    ];
    for (bytecode, script, expected) in cases {
        let constants = fixture.constants(&script)?;
        fixture.gs_set_constant_buffers(2, &[Some(&constants)]);
        fixture.set_geometry_shader(bytecode, &[entry("NUMBERS", 0, 0..2, 0)], 8)?;
        let seen: Vec<[u32; 2]> = fixture.capture(64, |device| device.draw(2, 0)).await?;
        let of = |input| expected.iter().map(move |count| [*count, input]);
        assert_eq!(seen, of(0).chain(of(1)).collect::<Vec<_>>(), "{script:?}");
    }
    Ok(())
}

#[case]
async fn a_subroutine_emits_and_cuts(t: &Context) -> Result {
    let geometry = "gs_4_0; dcl_input v[1][0].xyzw; dcl_temps 1; dcl_inputprimitive:1; dcl_outputtopology:3
        dcl_output o0.x; dcl_maxout 4; mov r0.x, v[0][0].z; call l0; call l0; ret
        label l0; mov o0.x, r0.x; emit; iadd o0.x, r0.x, l(1); emit_then_cut; iadd r0.x, r0.x, l(10); ret";
    let mut fixture = identifying(t).await?;
    fixture.ia_set_primitive_topology(PointList);
    fixture.set_geometry_shader(&assemble(geometry), &[entry("TEXCOORD", 0, 0..1, 0)], 4)?;
    assert_eq!(fixture.capture::<u32>(16, |device| device.draw(1, 0)).await?, [100, 101, 110, 111]);
    Ok(())
}

#[case]
async fn each_stage_has_its_own_textures_and_constants(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let inputs = |base: u32| -> Result<_> {
        let heights = fixture.texture(Format::R32Float, 2, 1, &[base as f32, base as f32 + 8.0])?;
        let dimension = SrvDimension::Buffer { element_offset: 0, element_width: 2 };
        let table = fixture.buffer(BindFlags::SHADER_RESOURCE, &[base + 20, base + 21])?;
        let table = fixture.create_shader_resource_view(
            &table,
            Some(&ShaderResourceViewDesc { format: Format::R32Uint, dimension }),
        )?;
        Ok((heights, table, fixture.constants(&[[0, base + 30, 0, 0], [0, base + 31, 0, 0]])?))
    };
    let (vertex, geometry) = (inputs(100)?, inputs(200)?);
    let point = fixture.create_sampler_state(&SamplerDesc { filter: Filter::MinMagMipPoint, ..Default::default() })?;
    fixture.vs_set_shader_resources(1, &[Some(&vertex.1), None, Some(&vertex.0)]);
    fixture.vs_set_constant_buffers(1, &[Some(&vertex.2)]);
    fixture.gs_set_shader_resources(1, &[Some(&geometry.1), None, Some(&geometry.0)]);
    fixture.gs_set_constant_buffers(1, &[Some(&geometry.2)]);
    fixture.gs_set_samplers(2, &[Some(&point)]);
    fixture.set_vertex_shader(shader!("geometry/numbers/look_up_vertex"))?;
    fixture.set_geometry_shader(shader!("geometry/numbers/look_up_geometry"), &[entry("NUMBERS", 0, 1..4, 0)], 12)?;
    fixture.ia_set_primitive_topology(PointList);
    let seen: Vec<[u32; 3]> = fixture.capture(8, |device| device.draw(3, 0)).await?;
    // The default sampler is linear.
    assert_eq!(seen, [[100, 120, 130], [200, 220, 230], [104, 121, 131], [208, 221, 231], [108, 0, 0], [208, 0, 0]]);
    Ok(())
}

#[case]
async fn many_uneven_outputs_keep_their_order(t: &Context) -> Result {
    let mut fixture = identifying(t).await?;
    fixture.ia_set_primitive_topology(PointList);
    fixture.set_geometry_shader(shader!("geometry/numbers/uneven"), &[entry("NUMBERS", 0, 0..1, 0)], 4)?;
    let expected: Vec<u32> = (0..140_001).flat_map(|vertex| std::iter::repeat_n(vertex, vertex as usize % 4)).collect();
    assert_same(&fixture.capture(expected.len() + 5, |device| device.draw(140_001, 0)).await?, &expected);
    Ok(())
}

/// The triangles of one strip with adjacency. Each has its neighbours' far corners, or else the strip's own extras.
fn adjacent_triangles(strip: &[u32]) -> impl Iterator<Item = [u32; 6]> {
    let count = (strip.len() / 2).saturating_sub(2);
    (0..count).map(move |triangle| {
        let [a, b, c] = [0, 2, 4].map(|corner| strip[2 * triangle + corner]);
        let behind = if triangle == 0 { strip[1] } else { strip[2 * triangle - 2] };
        let ahead = strip[2 * triangle + if triangle + 1 == count { 5 } else { 6 }];
        let outside = strip[2 * triangle + 3];
        if triangle % 2 == 0 { [a, behind, b, ahead, c, outside] } else { [a, outside, c, ahead, b, behind] }
    })
}

/// The report shaders take 4 KB for a primitive, so these draws need several times the scratch memory.
#[case]
async fn a_split_draw_keeps_its_strips_numbers_and_instances(t: &Context) -> Result {
    let mut fixture = identifying(t).await?;
    let indices: Vec<u32> =
        (0..26_000).map(|at| if at < 5000 && at % 37 == 3 || at == 17_000 { CUT } else { at }).collect();
    let buffer = fixture.buffer(BindFlags::INDEX_BUFFER, &indices)?;
    fixture.ia_set_index_buffer(Some(&buffer), Format::R32Uint, 0);
    report_on(&mut fixture, TriangleStripAdj)?;
    let triangles: Vec<_> = indices.split(|index| *index == CUT).flat_map(adjacent_triangles).collect();
    let seen = fixture.capture(26_000, |device| device.draw_indexed_instanced(26_000, 2, 0, 0, 0)).await?;
    assert_same(&seen, &reports(&triangles, 2));

    report_on(&mut fixture, LineList)?;
    let seen = fixture.capture(21_001, |device| device.draw_instanced(6, 7000, 0, 0)).await?;
    assert_same(&seen, &reports(&[[0, 1], [2, 3], [4, 5]], 7000));
    Ok(())
}

#[case]
async fn a_topology_that_the_shader_does_not_take_is_dropped(t: &Context) -> Result {
    let mut fixture = identifying(t).await?;
    report_on(&mut fixture, TriangleList)?;
    fixture.ia_set_primitive_topology(TriangleListAdj);
    assert!(fixture.capture::<Report>(4, |device| device.draw(6, 0)).await?.is_empty());
    t.expect_dropped_draws(1);
    Ok(())
}
