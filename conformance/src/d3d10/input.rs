//! Input layouts, vertex and index buffers, and the kinds of draw.

use super::prelude::*;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex([f32; 2], [u8; 4]);

const POSITION: InputElementDesc = InputElementDesc::per_vertex("position", 0, Format::R32G32Float, 0, 0);
const COLOR: InputElementDesc = InputElementDesc::per_vertex("Color", 0, RGBA8, 0, APPEND_ALIGNED_ELEMENT);

/// A strip that covers one of eight columns.
pub fn column(x: u32, color: [u8; 4]) -> [Vertex; 4] {
    [(0, 1.0), (1, 1.0), (0, -1.0), (1, -1.0)].map(|(side, y)| Vertex([(x + side) as f32 / 4.0 - 1.0, y], color))
}

/// Sets the device up for strips of [`Vertex`].
pub fn use_colored_vertices(f: &mut Fixture, vertices: &Buffer) -> Result {
    f.ia_set_vertex_buffers(0, &[Some(vertices)], &[size_of::<Vertex>() as u32], &[0]);
    use_inputs(f, shader!("d3d10/input/colored"), &[POSITION, COLOR])
}

fn use_inputs(f: &mut Fixture, shader: &[u8], elements: &[InputElementDesc<'_>]) -> Result {
    let layout = f.create_input_layout(elements, shader)?;
    f.ia_set_input_layout(Some(&layout));
    f.ia_set_primitive_topology(PrimitiveTopology::TriangleStrip);
    f.set_vertex_shader(shader)?;
    f.set_pixel_shader(shader!("d3d10/input/varying"))
}

#[case(once)]
async fn a_layout_is_checked_against_the_signature(t: &Context) -> Result {
    let f = Fixture::at_level_10_0(t).await?;
    let create = |elements: &[InputElementDesc<'_>]| f.create_input_layout(elements, shader!("d3d10/input/colored"));
    create(&[
        COLOR,
        InputElementDesc { semantic_name: "UNUSED", ..COLOR },
        InputElementDesc { input_slot: 15, ..POSITION },
    ])?;
    assert!(create(&[POSITION]).is_err_and(|error| error.message().contains("COLOR0")));
    assert_invalid(create(&[POSITION, COLOR, COLOR]));
    for color in [
        InputElementDesc { semantic_index: 1, ..COLOR },
        InputElementDesc { format: Format::Bc1Unorm, ..COLOR },
        InputElementDesc { format: Format::R8G8B8A8Typeless, ..COLOR },
        InputElementDesc { input_slot: 16, ..COLOR },
        InputElementDesc { aligned_byte_offset: 10, ..COLOR },
        InputElementDesc { aligned_byte_offset: u32::MAX - 3, ..COLOR },
        InputElementDesc { instance_data_step_rate: 1, ..COLOR },
        InputElementDesc { input_slot_class: InputClassification::PerInstanceData, ..COLOR },
    ] {
        assert_invalid(create(&[POSITION, color]));
    }
    assert_invalid(f.create_input_layout(&[POSITION], b"DXBC"));
    Ok(())
}

#[case]
async fn elements_read_as_their_format_says(t: &Context) -> Result {
    use Format::*;
    let mut f = Fixture::with_target(t, RGBA32, 1, 1).await?;
    let (float, uint, int) = (
        shader!("d3d10/input/attribute_float"),
        shader!("d3d10/input/attribute_uint"),
        shader!("d3d10/input/attribute_int"),
    );
    type Case<'a> = (Format, &'a [u8], &'a [u8], [f32; 4]);
    let cases: &[Case<'_>] = &[
        (R32G32B32Float, float, bytemuck::cast_slice(&[1.0_f32, 2.0, 3.0]), [1.0, 2.0, 3.0, 1.0]),
        (R16Float, float, &[0x00, 0xC0], [-2.0, 0.0, 0.0, 1.0]),
        (R16G16Snorm, float, &[0x00, 0x80, 0xFF, 0x7F], [-1.0, 1.0, 0.0, 1.0]),
        (R8Unorm, float, &[51], [0.2, 0.0, 0.0, 1.0]),
        (B8G8R8A8Unorm, float, &[255, 51, 0, 102], [0.0, 0.2, 1.0, 0.4]),
        (R10G10B10A2Unorm, float, &0xC00F_FC00_u32.to_le_bytes(), [0.0, 1.0, 0.0, 1.0]),
        (R11G11B10Float, float, &(15_u32 << 6 | 16 << 17 | 14 << 27).to_le_bytes(), [1.0, 2.0, 0.5, 1.0]),
        (R10G10B10A2Uint, uint, &(5_u32 | 6 << 10 | 1023 << 20 | 2 << 30).to_le_bytes(), [5.0, 6.0, 1023.0, 2.0]),
        (R8G8Uint, uint, &[200, 7], [200.0, 7.0, 0.0, 1.0]),
        (R16Sint, int, &[0xFE, 0xFF], [-2.0, 0.0, 0.0, 1.0]),
    ];
    for (format, shader, element, expected) in cases {
        use_inputs(&mut f, shader, &[InputElementDesc::per_vertex("VALUE", 0, *format, 1, 0)])?;
        for stride in [element.len() as u32, 0] {
            let buffer = f.buffer(BindFlags::VERTEX_BUFFER, &element.repeat(4))?;
            f.ia_set_vertex_buffers(1, &[Some(&buffer)], &[stride], &[0]);
            f.clear_render_target_view(&f.view, [9.0; 4]);
            f.draw(4, 0);
            let read = f.read::<[f32; 4]>().await?.at(0, 0);
            assert!(read.is_near(expected, 1e-4), "{format:?} at stride {stride} reads {read:?}, not {expected:?}");
        }
    }
    Ok(())
}

#[case]
async fn sixteen_slots_feed_one_draw(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, Format::R32Float, 8, 1).await?;
    let mut elements = vec![POSITION];
    let positions = f.buffer(BindFlags::VERTEX_BUFFER, &column(0, BLACK))?;
    f.ia_set_vertex_buffers(0, &[Some(&positions)], &[12], &[0]);
    for slot in 1..16 {
        elements.push(InputElementDesc::per_vertex("VALUE", slot - 1, Format::R32Float, slot, 0));
        let values = f.buffer(BindFlags::VERTEX_BUFFER, &[-1.0, slot as f32, 0.0, 0.0, 0.0])?;
        f.ia_set_vertex_buffers(slot, &[Some(&values)], &[4], &[4]);
    }
    use_inputs(&mut f, shader!("d3d10/input/sixteen"), &elements)?;
    f.rs_set_viewports(&[Viewport::of_size(64, 8)]);
    f.draw(3, 0);
    // The sum of the first 15 squares.
    f.read().await?.assert_at(0, 0, 1240.0_f32);
    Ok(())
}

#[case]
async fn missing_and_short_buffers_read_zeros(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.clear_render_target_view(&f.view, float(RED));
    let positions = f.buffer(BindFlags::VERTEX_BUFFER, &[column(0, RED), column(1, RED)])?;
    f.ia_set_vertex_buffers(0, &[Some(&positions)], &[12], &[0]);
    use_inputs(&mut f, shader!("d3d10/input/colored"), &[POSITION, InputElementDesc { input_slot: 1, ..COLOR }])?;
    f.draw(4, 0);
    let colors = f.buffer(BindFlags::VERTEX_BUFFER, &[GREEN; 4])?;
    f.ia_set_vertex_buffers(1, &[Some(&colors)], &[4], &[0]);
    f.draw(4, 4);
    f.pixels().await?.assert_rect(0..2, 0..8, BLACK, RED);
    Ok(())
}

#[case]
async fn indices_have_offsets_a_base_and_strip_cuts(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = f.buffer(BindFlags::VERTEX_BUFFER, &[column(0, RED), column(1, GREEN), column(5, BLUE)])?;
    use_colored_vertices(&mut f, &vertices)?;
    let indices = [7, 7, 0, 1, 2, 3, u32::MAX, 4, 5, 6, 7];
    let short = f.buffer(BindFlags::INDEX_BUFFER, &indices.map(|index| index as u16))?;
    for (buffer, format, offset) in
        [(short, Format::R16Uint, 2), (f.buffer(BindFlags::INDEX_BUFFER, &indices)?, Format::R32Uint, 4)]
    {
        f.clear_render_target_view(&f.view, [0.0; 4]);
        f.ia_set_index_buffer(Some(&buffer), format, offset);
        f.draw_indexed(9, 1, 4);
        f.pixels().await?.assert_each(|x, _| [BLACK, GREEN, BLACK, BLACK, BLACK, BLUE, BLACK, BLACK][x as usize]);
    }
    Ok(())
}

#[case]
async fn instances_step_at_their_rates_and_count_from_zero(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA32, 8, 1).await?;
    let element = |name, slot, rate| InputElementDesc::per_instance(name, 0, Format::R32Float, slot, 0, rate);
    use_inputs(
        &mut f,
        shader!("d3d10/input/instanced"),
        &[element("EACH", 0, 1), element("PAIR", 1, 2), element("ALL", 2, 0)],
    )?;
    let numbers = f.buffer(BindFlags::VERTEX_BUFFER, &(0..16).map(|number| number as f32).collect::<Vec<_>>())?;
    f.ia_set_vertex_buffers(0, &[Some(&numbers); 3], &[4; 3], &[0; 3]);
    let expected = |x: u32, start: u32| [start + x, start + x / 2, start, x].map(|number| number as f32);
    f.draw_instanced(4, 8, 0, 3);
    f.read().await?.assert_each(|x, _| expected(x, 3));
    let indices = f.buffer(BindFlags::INDEX_BUFFER, &[0_u16, 1, 2, 3])?;
    f.ia_set_index_buffer(Some(&indices), Format::R16Uint, 0);
    f.draw_indexed_instanced(4, 5, 0, 0, 0);
    f.read().await?.assert_each(|x, _| expected(x, if x < 5 { 0 } else { 3 }));
    Ok(())
}

#[case]
async fn a_vertex_id_leaves_out_the_start_and_the_base(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, Format::R32Float, 4, 1).await?;
    let points = f.buffer(BindFlags::VERTEX_BUFFER, &[-0.75_f32, 0.0, -0.25, 0.0, 0.25, 0.0, 0.75, 0.0])?;
    f.ia_set_vertex_buffers(0, &[Some(&points)], &[8], &[0]);
    use_inputs(&mut f, shader!("d3d10/input/numbered"), &[POSITION])?;
    f.ia_set_primitive_topology(PrimitiveTopology::PointList);
    f.clear_render_target_view(&f.view, [-1.0; 4]);
    f.draw(2, 1);
    let indices = f.buffer(BindFlags::INDEX_BUFFER, &[7_u16])?;
    f.ia_set_index_buffer(Some(&indices), Format::R16Uint, 0);
    f.draw_indexed(1, 0, -4);
    assert_eq!(f.read::<f32>().await?.texels, [-1.0, 0.0, 1.0, 7.0]);
    Ok(())
}

#[case]
async fn lists_and_strips_join_their_vertices(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let row = f.buffer(BindFlags::VERTEX_BUFFER, &[-1.0, -0.5, 0.5, 1.0].map(|x| Vertex([x, 0.875], GREEN)))?;
    use_colored_vertices(&mut f, &row)?;
    for (topology, lit) in
        [(PrimitiveTopology::LineList, 4), (PrimitiveTopology::LineStrip, 8), (PrimitiveTopology::TriangleList, 0)]
    {
        f.clear_render_target_view(&f.view, [0.0; 4]);
        f.ia_set_primitive_topology(topology);
        f.draw(4, 0);
        assert_eq!(f.pixels().await?.count(GREEN), lit, "{topology:?}");
    }
    f.ia_set_primitive_topology(PrimitiveTopology::Undefined);
    f.draw(4, 0);
    assert_dropped(t, "topology");
    Ok(())
}

#[case]
async fn with_no_geometry_shader_adjacent_vertices_are_left_out(t: &Context) -> Result {
    use PrimitiveTopology::*;
    let mut f = Fixture::new(t).await?;
    let [a, b, c, d] = [-1.0, -0.5, 0.5, 1.0].map(|x| Vertex([x, 0.875], GREEN));
    let [p, q, r, s] = [[-1.0, 0.0], [-1.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|at| Vertex(at, GREEN));
    let adjacent = Vertex([0.0, -1.0], RED);
    for (topology, vertices, lit) in [
        (LineListAdj, &[adjacent, a, b, adjacent, adjacent, c, d, adjacent][..], 4),
        (LineStripAdj, &[adjacent, a, b, c, d, adjacent], 8),
        (TriangleListAdj, [p, q, r, r, q, s].map(|corner| [corner, adjacent]).as_flattened(), 32),
        (TriangleStripAdj, [p, q, r, s].map(|corner| [corner, adjacent]).as_flattened(), 32),
    ] {
        let buffer = f.buffer(BindFlags::VERTEX_BUFFER, vertices)?;
        let indices = f.buffer(BindFlags::INDEX_BUFFER, &Vec::from_iter(0..vertices.len() as u16))?;
        use_colored_vertices(&mut f, &buffer)?;
        f.ia_set_index_buffer(Some(&indices), Format::R16Uint, 0);
        f.ia_set_primitive_topology(topology);
        for indexed in [false, true] {
            f.clear_render_target_view(&f.view, [0.0; 4]);
            let count = vertices.len() as u32;
            if indexed {
                f.draw_indexed(count, 0, 0)
            } else {
                f.draw(count, 0)
            }
            let pixels = f.pixels().await?;
            assert_eq!((pixels.count(GREEN), pixels.count(BLACK)), (lit, 64 - lit), "{topology:?}");
        }
    }
    Ok(())
}
