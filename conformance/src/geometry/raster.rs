//! What a geometry shader's primitives draw, and where.

use bytemuck::{Pod, Zeroable};
use d3d_wgpu::d3d10::*;

use super::entry;
use crate::d3d10::fixture::*;
use crate::prelude::*;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Tile {
    edges: [f32; 4],
    color: [u8; 4],
    route: [u32; 2],
}

/// Between these left, top, right and bottom edges, in pixels of an 8x8 viewport.
fn tile([left, top, right, bottom]: [f32; 4], color: [u8; 4]) -> Tile {
    Tile { edges: [left / 4.0 - 1.0, 1.0 - top / 4.0, right / 4.0 - 1.0, 1.0 - bottom / 4.0], color, route: [0; 2] }
}

fn whole(color: [u8; 4], route: [u32; 2]) -> Tile {
    Tile { route, ..tile([0.0, 0.0, 8.0, 8.0], color) }
}

async fn tiling(t: &Context, geometry: &[u8], pixel: &[u8]) -> Result<Fixture> {
    let mut fixture = Fixture::new(t).await?;
    fixture.set_geometry_shader(geometry, &[], 0)?;
    fixture.set_pixel_shader(pixel)?;
    Ok(fixture)
}

fn draw_tiles(fixture: &mut Fixture, tiles: &[Tile]) -> Result {
    let formats =
        [("EDGES", Format::R32G32B32A32Float), ("COLOR", Format::R8G8B8A8Unorm), ("ROUTE", Format::R32G32Uint)];
    let elements =
        formats.map(|(name, format)| InputElementDesc::per_vertex(name, 0, format, 0, APPEND_ALIGNED_ELEMENT));
    let layout = fixture.create_input_layout(&elements, shader!("geometry/tiles/tile"))?;
    let vertices = fixture.buffer(BindFlags::VERTEX_BUFFER, tiles)?;
    fixture.set_vertex_shader(shader!("geometry/tiles/tile"))?;
    fixture.ia_set_input_layout(Some(&layout));
    fixture.ia_set_vertex_buffers(0, &[Some(&vertices)], &[size_of::<Tile>() as u32], &[0]);
    fixture.ia_set_primitive_topology(PrimitiveTopology::PointList);
    fixture.draw(tiles.len() as u32, 0);
    Ok(())
}

fn set_rasterizer(fixture: &mut Fixture, desc: RasterizerDesc) -> Result {
    let state = fixture.create_rasterizer_state(&desc)?;
    fixture.rs_set_state(Some(&state));
    Ok(())
}

const EXPAND: &[u8] = shader!("geometry/tiles/expand");
const ROUTED: &[u8] = shader!("geometry/tiles/expand_routed");
const PAINT: &[u8] = shader!("geometry/tiles/paint");

#[case]
async fn both_triangles_of_a_strip_face_the_same_way(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, PAINT).await?;
    // The second is mirrored, so it is culled.
    draw_tiles(&mut fixture, &[tile([1.0, 2.0, 7.0, 5.0], GREEN), tile([8.0, 0.0, 0.0, 8.0], RED)])?;
    fixture.pixels().await?.assert_rect(1..7, 2..5, GREEN, BLACK);
    Ok(())
}

#[case]
async fn points_and_lines_are_drawn(t: &Context) -> Result {
    let mut fixture = tiling(t, shader!("geometry/tiles/top_points"), PAINT).await?;
    draw_tiles(&mut fixture, &[tile([1.5, 1.5, 6.5, 0.0], GREEN)])?;
    fixture.set_geometry_shader(shader!("geometry/tiles/top_line"), &[], 0)?;
    draw_tiles(&mut fixture, &[tile([-1.0, 5.5, 9.0, 0.0], RED)])?;
    fixture.pixels().await?.assert_each(|x, y| match (x, y) {
        (1 | 6, 1) => GREEN,
        (_, 5) => RED,
        _ => BLACK,
    });
    Ok(())
}

#[case]
async fn later_primitives_and_draws_cover_earlier_ones(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, PAINT).await?;
    let color = |index: u32| [index as u8, (index >> 8) as u8, 0, 255];
    let corner = |index: u32| [index % 8, index / 8 % 8, index % 8 + 1, index / 8 % 8 + 1].map(|edge| edge as f32);
    draw_tiles(&mut fixture, &(0..6400).map(|index| tile(corner(index), color(index))).collect::<Vec<_>>())?;
    fixture.gs_set_shader(None);
    fixture.set_color(float(BLUE))?;
    fixture.draw_rect([0.0, 1.0, 1.0, -1.0], [0.5; 2])?;
    fixture.set_geometry_shader(EXPAND, &[], 0)?;
    fixture.set_pixel_shader(PAINT)?;
    draw_tiles(&mut fixture, &[tile([6.0, 0.0, 8.0, 8.0], RED)])?;
    fixture.pixels().await?.assert_each(|x, y| [color(6336 + 8 * y + x), BLUE, RED][x.saturating_sub(2) as usize / 2]);
    Ok(())
}

#[case]
async fn a_draw_streams_and_rasterises_at_once(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, PAINT).await?;
    fixture.set_geometry_shader(EXPAND, &[entry("SV_Position", 0, 0..1, 0)], 4)?;
    // An overflow does not keep the second triangle from being drawn.
    let buffer = fixture.stream_buffer(3)?;
    fixture.so_set_targets(&[Some(&buffer)], &[0]);
    draw_tiles(&mut fixture, &[tile([2.0, 0.0, 8.0, 4.0], GREEN)])?;
    fixture.pixels().await?.assert_rect(2..8, 0..4, GREEN, BLACK);
    assert_eq!(fixture.read_buffer::<f32>(&buffer).await?, [-0.5, 1.0, -0.5]);
    Ok(())
}

#[case]
async fn draw_auto_draws_without_a_geometry_shader(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    fixture.set_geometry_shader(EXPAND, &[entry("SV_Position", 0, 0..2, 0)], 8)?;
    // What follows the streamed vertices would cover the whole target.
    let rest = [[0f32; 2]; 6].into_iter().chain([[-1.0, 1.0], [3.0, 1.0], [-1.0, -3.0]]).collect::<Vec<_>>();
    let buffer = fixture.buffer(BindFlags::STREAM_OUTPUT | BindFlags::VERTEX_BUFFER, &rest)?;
    fixture.so_set_targets(&[Some(&buffer)], &[0]);
    draw_tiles(&mut fixture, &[tile([2.0, 1.0, 5.0, 7.0], RED)])?;
    fixture.pixels().await?.assert_all(BLACK);

    fixture.so_set_targets(&[], &[]);
    fixture.gs_set_shader(None);
    place(&mut fixture, &buffer, PrimitiveTopology::TriangleList)?;
    fixture.set_color(float(GREEN))?;
    fixture.draw_auto();
    fixture.pixels().await?.assert_rect(2..5, 1..7, GREEN, BLACK);
    Ok(())
}

/// Binds a buffer of positions, and the vertex shader that takes them.
fn place(fixture: &mut Fixture, positions: &Buffer, topology: PrimitiveTopology) -> Result {
    let bytecode = shader!("geometry/tiles/place");
    let layout = fixture
        .create_input_layout(&[InputElementDesc::per_vertex("EDGES", 0, Format::R32G32Float, 0, 0)], bytecode)?;
    fixture.ia_set_input_layout(Some(&layout));
    fixture.ia_set_vertex_buffers(0, &[Some(positions)], &[8], &[0]);
    fixture.ia_set_primitive_topology(topology);
    fixture.set_vertex_shader(bytecode)
}

#[case]
async fn primitive_ids_reach_the_pixel_shader(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, shader!("geometry/tiles/show_id")).await?;
    draw_tiles(&mut fixture, &[tile([0.0, 0.0, 8.0, 4.0], RED), tile([0.0, 4.0, 8.0, 8.0], RED)])?;
    let pixels = fixture.pixels().await?;
    assert_eq!([(0, 0), (7, 3), (0, 4), (7, 7)].map(|(x, y)| pixels.at(x, y)[0]), [0, 1, 10, 11]);

    // Without a geometry shader they count from 0 in each instance, and take no notice of adjacent vertices.
    fixture.gs_set_shader(None);
    fixture.set_pixel_shader(shader!("geometry/tiles/show_generated_id"))?;
    let strip = [[-1f32, 0.0], [-1.0, 1.0], [0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
    let with_adjacent = strip.map(|corner| [corner, [9.0; 2]]).concat();
    for (topology, corners) in
        [(PrimitiveTopology::TriangleStrip, &strip[..]), (PrimitiveTopology::TriangleStripAdj, &with_adjacent)]
    {
        fixture.clear_render_target_view(&fixture.view, [0.0; 4]);
        let positions = fixture.buffer(BindFlags::VERTEX_BUFFER, corners)?;
        place(&mut fixture, &positions, topology)?;
        fixture.draw_instanced(corners.len() as u32, 2, 0, 0);
        let pixels = fixture.pixels().await?;
        for top in [0, 4] {
            let seen = [(0, 3), (3, 0), (4, 3), (7, 0)].map(|(x, y)| pixels.at(x, top + y));
            assert_eq!(seen, [0, 1, 2, 3].map(|id| [id, 255, 0, 255]), "{topology:?}");
        }
    }
    Ok(())
}

#[case]
async fn a_cube_map_is_drawn_in_one_pass_with_depth(t: &Context) -> Result {
    let mut fixture = tiling(t, ROUTED, PAINT).await?;
    let cube = |format, bind_flags| {
        let desc = Texture2DDesc {
            array_size: 6,
            misc_flags: ResourceMiscFlags::TEXTURECUBE,
            ..texture_desc(format, 8, 8, bind_flags)
        };
        fixture.create_texture_2d(&desc, None)
    };
    let faces = cube(Format::R8G8B8A8Unorm, BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE)?;
    let depth = fixture.create_depth_stencil_view(&*cube(Format::D32Float, BindFlags::DEPTH_STENCIL)?, None)?;
    let view = fixture.create_render_target_view(&faces, None)?;
    fixture.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 1.0, 0);
    fixture.om_set_render_targets(&[Some(&view)], Some(&depth));

    // Alpha is depth. Each face is farther than the one before, and its second tile is hidden.
    let color = |face: u32| [0, 255, 0, 10 + 10 * face as u8];
    let tiles = [5, 3, 0, 1, 4].map(|face| [whole(color(face), [face, 0]), whole(RED, [face, 0])]);
    draw_tiles(&mut fixture, tiles.as_flattened())?;
    for face in 0..6 {
        fixture.read_texture(&faces, face).await?.assert_all(if face == 2 { BLACK } else { color(face) });
    }
    Ok(())
}

#[case]
async fn slices_count_from_the_view_and_a_missing_one_is_the_first(t: &Context) -> Result {
    let mut fixture = tiling(t, ROUTED, shader!("geometry/tiles/show_route")).await?;
    let (format, bind_flags) = (Format::R8G8B8A8Unorm, BindFlags::RENDER_TARGET);
    let desc = Texture3DDesc { width: 8, height: 8, depth: 5, format, bind_flags, ..Default::default() };
    let volume = fixture.create_texture_3d(&desc, None)?;
    let dimension = RtvDimension::Texture3D { mip_slice: 0, first_w_slice: 1, w_size: 3 };
    let view = fixture.create_render_target_view(&volume, Some(&RenderTargetViewDesc { format, dimension }))?;
    fixture.om_set_render_targets(&[Some(&view)], None);
    draw_tiles(&mut fixture, &[whole(RED, [2, 0]), whole(RED, [3, 0])])?;
    let slices = [BLACK, [3, 0, 0, 255], BLACK, [2, 0, 0, 255], BLACK];
    fixture.read_texture(&volume, 0).await?.assert_each(|_, y| slices[y as usize / 8]);
    Ok(())
}

#[case]
async fn where_viewports_overlap_the_later_primitive_wins(t: &Context) -> Result {
    let mut fixture = tiling(t, ROUTED, PAINT).await?;
    let viewport = |top_left_x, top_left_y| Viewport { top_left_x, top_left_y, ..Viewport::of_size(4, 4) };
    fixture.rs_set_viewports(&[viewport(2, 2), viewport(4, 3), viewport(0, 0)]);
    // The first reaches past its viewport, and the last has none.
    let wide = Tile { route: [0, 2], ..tile([-8.0, -8.0, 16.0, 16.0], RED) };
    let half = Tile { route: [0, 1], ..tile([0.0, 0.0, 8.0, 4.0], BLUE) };
    draw_tiles(&mut fixture, &[wide, whole(WHITE, [0, 1]), whole(GREEN, [0, 0]), half, whole(RED, [0, 3])])?;
    fixture.pixels().await?.assert_each(|x, y| match (x, y) {
        (4..8, 3..5) => BLUE,
        (2..6, 2..6) => GREEN,
        (4..8, 3..7) => WHITE,
        (0..4, 0..4) => RED,
        _ => BLACK,
    });
    Ok(())
}

#[case]
async fn each_viewport_has_its_own_scissor(t: &Context) -> Result {
    let mut fixture = tiling(t, ROUTED, shader!("geometry/tiles/show_route")).await?;
    fixture.rs_set_viewports(&[0, 2, 4].map(|top_left_x| Viewport { top_left_x, ..Viewport::of_size(2, 8) }));
    fixture.rs_set_scissor_rects(&[8, 8, 3].map(|bottom| Rect { left: 0, top: 0, right: 8, bottom }));
    set_rasterizer(&mut fixture, RasterizerDesc { scissor_enable: true, ..Default::default() })?;
    // There can be no viewport 16, which makes it 0. Viewport 5 is only missing, and shows nothing.
    draw_tiles(&mut fixture, &[whole(RED, [0, 2]), whole(RED, [0, 16]), whole(RED, [0, 5])])?;
    fixture.pixels().await?.assert_each(|x, y| match (x, y) {
        (0..2, _) => [0, 16, 0, 255],
        (4..6, 0..3) => [0, 2, 0, 255],
        _ => BLACK,
    });
    Ok(())
}

#[case]
async fn clip_and_cull_distances_come_from_the_geometry_shader(t: &Context) -> Result {
    let mut fixture = tiling(t, shader!("geometry/tiles/expand_clipped"), PAINT).await?;
    // The left half is clipped. Only a triangle that is wholly in the lower half is culled.
    draw_tiles(&mut fixture, &[tile([0.0, 0.0, 8.0, 5.0], GREEN), tile([0.0, 5.0, 8.0, 8.0], RED)])?;
    fixture.pixels().await?.assert_rect(4..8, 0..5, GREEN, BLACK);
    Ok(())
}

#[case]
async fn a_wireframe_is_culled_and_keeps_flat_values(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, PAINT).await?;
    set_rasterizer(&mut fixture, RasterizerDesc { fill_mode: FillMode::Wireframe, ..Default::default() })?;
    draw_tiles(&mut fixture, &[tile([0.5, 0.5, 6.5, 6.5], GREEN), tile([7.5, 2.5, 2.5, 7.5], RED)])?;
    let pixels = fixture.pixels().await?;
    assert_eq!([(3, 0), (0, 3), (6, 3), (3, 6), (3, 3)].map(|(x, y)| pixels.at(x, y)), [GREEN; 5]);
    assert_eq!([(2, 2), (4, 4), (7, 5)].map(|(x, y)| pixels.at(x, y)), [BLACK; 3]);
    Ok(())
}

#[case]
async fn an_occlusion_query_counts_emitted_samples(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, PAINT).await?;
    let query = fixture.create_query(&QueryType::Occlusion.into())?;
    query.begin();
    draw_tiles(&mut fixture, &[tile([0.0, 0.0, 3.0, 5.0], GREEN)])?;
    draw_tiles(&mut fixture, &[tile([1.0, 1.0, 3.0, 3.0], GREEN)])?;
    query.end();
    assert_eq!(query.get_data_async().await?, QueryData::Occlusion(19));
    Ok(())
}

#[case]
async fn a_steady_frame_creates_nothing(t: &Context) -> Result {
    let mut fixture = tiling(t, EXPAND, PAINT).await?;
    draw_tiles(&mut fixture, &[whole(GREEN, [0; 2])])?;
    let engine = fixture.engine();
    // Submissions take turns with two sets of buffers.
    for _ in 0..2 {
        engine.submit();
        fixture.draw(1, 0);
    }
    engine.submit();
    let before = engine.statistics();
    fixture.draw(1, 0);
    engine.submit();
    let frame = engine.statistics().since(&before);
    assert_eq!((frame.draws, frame.pipelines_built, frame.bind_groups_created, frame.buffers_created), (1, 0, 0, 0));
    Ok(())
}
