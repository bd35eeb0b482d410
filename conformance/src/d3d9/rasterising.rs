//! Which pixels a primitive covers, and with which colour.

use super::prelude::*;

fn draw(f: &mut Fixture, primitive_type: PrimitiveType, count: u32, vertices: &[Vertex]) -> d3d_wgpu::Result<()> {
    f.draw_primitive_up(primitive_type, count, vertices, Vertex::STRIDE)
}

#[case]
async fn pixel_centres_are_at_whole_numbers(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texel = |x: u32, y: u32| BLACK | ((x + y) % 2 * 0xFF_0000) | (x * 16) << 8 | (y * 16);
    let texels: Vec<_> = (0..SIZE * SIZE).map(|at| texel(at % SIZE, at / SIZE)).collect();
    let texture = f.texture(SIZE, SIZE, Format::A8R8G8B8, &texels)?;
    f.set_sampler_state(0, SamplerState::MinFilter, TextureFilter::Linear);
    f.set_sampler_state(0, SamplerState::MagFilter, TextureFilter::Linear);
    f.sampled(&texture).await?.assert_each(texel);

    let target = f.use_target(0, 5, 3, Format::G16R16F)?;
    f.use_vertex_shader(shader!("d3d9/fixture/pass_on_3"))?;
    f.use_pixel_shader(shader!("d3d9/cases/pixel_position"))?;
    f.draw_quad(0.0, WHITE)?;
    f.floats(&target).await?.assert_each(|x, y| [x as f32, y as f32]);
    Ok(())
}

#[case]
async fn edges_through_centres_follow_the_top_left_rule(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let corners = [(2.0, 3.0), (7.0, 3.0), (2.0, 9.0), (7.0, 9.0)].map(|(x, y)| f.vertex(x, y, 0.0, GREEN));
    f.draw_strip(&corners)?;
    f.pixels().await?.assert_rect(2..7, 3..9, GREEN, BLACK);
    Ok(())
}

#[case]
async fn viewport_and_scissor_limit_a_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_viewport(&Viewport { x: 4, y: 8, width: 32, height: 4, min_z: 0.0, max_z: 1.0 });
    f.draw_rect(0..8, 0..99, 0.0, RED)?;
    f.pixels().await?.assert_rect(4..12, 8..12, RED, BLACK);
    f.draw_quad(0.0, BLACK)?;
    f.set_scissor_rect(Rect::new(-3, 9, 6, 99));
    f.set_render_state(RenderState::ScissorTestEnable, true);
    f.draw_quad(0.0, GREEN)?;
    f.set_scissor_rect(Rect::new(9, 9, 3, 3));
    f.draw_quad(0.0, RED)?;
    f.pixels().await?.assert_rect(4..6, 9..12, GREEN, BLACK);
    Ok(())
}

#[case]
async fn culling_drops_the_named_winding(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for (cull, clockwise, counter) in [(Cull::None, GREEN, RED), (Cull::Cw, BLACK, RED), (Cull::Ccw, GREEN, BLACK)] {
        f.wipe(BLACK)?;
        f.set_render_state(RenderState::CullMode, cull);
        f.draw_rect(0..8, 0..SIZE, 0.0, GREEN)?;
        let [a, b, c, d] = f.rect(8..SIZE, 0..SIZE, 0.0, RED);
        f.draw_strip(&[a, c, b, d])?;
        f.pixels().await?.assert_rect(0..8, 0..SIZE, clockwise, counter);
    }
    Ok(())
}

#[case]
async fn flat_shading_takes_the_first_vertex_but_in_fans(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_render_state(RenderState::ShadeMode, ShadeMode::Flat);
    let mut corners = f.quad(0.0, 0);
    corners.iter_mut().zip([RED, GREEN, BLUE, WHITE]).for_each(|(corner, color)| corner.color = color);
    let [a, b, c, d] = corners;
    let cases = [
        (PrimitiveType::TriangleList, vec![b, c, a, c, b, d], [GREEN, BLUE]),
        (PrimitiveType::TriangleStrip, vec![a, b, c, d], [RED, GREEN]),
        (PrimitiveType::TriangleFan, vec![b, d, c, a], [BLUE, WHITE]),
    ];
    for (primitive_type, vertices, expected) in cases {
        draw(&mut f, primitive_type, 2, &vertices)?;
        let pixels = f.pixels().await?;
        assert_eq!([pixels.at(2, 2), pixels.at(13, 13)], expected, "{primitive_type:?}");
    }
    Ok(())
}

#[case]
async fn indexed_fans_cover_their_polygon(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = f.vertex_buffer(STATIC, Pool::Managed, &[f.quad(0.0, RED), f.rect(3..9, 1..5, 0.0, GREEN)])?;
    let indices = f.index_buffer(&[9_u16, 0, 1, 3, 2])?;
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    f.set_indices(Some(&indices));
    f.draw_indexed_primitive(PrimitiveType::TriangleFan, 4, 0, 4, 1, 2)?;
    f.pixels().await?.assert_rect(3..9, 1..5, GREEN, BLACK);
    Ok(())
}

#[case]
async fn lines_are_one_pixel_wide(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let points = [(-9.0, 3.0), (30.0, 3.0), (5.0, -22.0), (5.0, 30.0)].map(|(x, y)| f.vertex(x, y, 0.0, GREEN));
    for (primitive_type, count) in [(PrimitiveType::LineList, 2), (PrimitiveType::LineStrip, 3)] {
        f.wipe(BLACK)?;
        draw(&mut f, primitive_type, count, &points)?;
        f.pixels().await?.assert_each(|x, y| if x == 5 || y == 3 { GREEN } else { BLACK });
    }
    Ok(())
}

#[case]
async fn wireframe_and_point_fill_still_cull(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let [a, b, c] = [(2.0, 2.0), (13.0, 2.0), (2.0, 13.0)].map(|(x, y)| f.vertex(x, y, 0.0, GREEN));
    f.set_render_state(RenderState::FillMode, FillMode::Wireframe);
    f.draw_strip(&[a, c, b])?;
    f.pixels().await?.assert_all(BLACK);
    f.draw_strip(&[a, b, c])?;
    let pixels = f.pixels().await?;
    assert_eq!([(7, 2), (2, 7), (5, 5)].map(|(x, y)| pixels.at(x, y)), [GREEN, GREEN, BLACK]);

    f.wipe(BLACK)?;
    f.set_render_state(RenderState::FillMode, FillMode::Point);
    f.draw_strip(&[a, c, b])?;
    f.pixels().await?.assert_all(BLACK);
    f.draw_strip(&[a, b, c])?;
    f.pixels().await?.assert_each(|x, y| if [(2, 2), (13, 2), (2, 13)].contains(&(x, y)) { GREEN } else { BLACK });
    Ok(())
}

#[case]
async fn points_have_their_size_and_are_never_culled(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let point = Vertex { uv: [0.0, 0.0, 9.0, 1.0], ..f.vertex(7.0, 8.0, 0.0, GREEN) };
    let covers = async |f: &mut Fixture, radius: u32| -> Result {
        f.wipe(BLACK)?;
        draw(f, PrimitiveType::PointList, 1, &[point])?;
        f.pixels().await?.assert_rect(7 - radius..8 + radius, 8 - radius..9 + radius, GREEN, BLACK);
        Ok(())
    };
    covers(&mut f, 0).await?;
    f.set_render_state(RenderState::PointSize, 5.0);
    for cull in [Cull::Cw, Cull::Ccw] {
        f.set_render_state(RenderState::CullMode, cull);
        covers(&mut f, 2).await?;
    }
    f.set_render_state(RenderState::PointSizeMin, 7.0);
    covers(&mut f, 3).await?;
    f.use_vertex_shader(shader!("d3d9/cases/sized"))?;
    covers(&mut f, 4).await?;
    f.set_render_state(RenderState::PointSizeMin, 1.0);
    f.set_render_state(RenderState::PointSizeMax, 3.0);
    covers(&mut f, 1).await
}

#[case]
async fn sprites_replace_the_coordinates(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(2, 2, Format::A8R8G8B8, &[RED, GREEN, BLUE, WHITE])?;
    f.set_texture(0, Some(&texture))?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    f.set_render_state(RenderState::PointSize, 16.0);
    let point = Vertex { uv: [0.75, 0.25, 0.0, 1.0], ..f.vertex(7.5, 7.5, 0.0, WHITE) };
    draw(&mut f, PrimitiveType::PointList, 1, &[point])?;
    f.pixels().await?.assert_all(GREEN);
    f.set_render_state(RenderState::PointSpriteEnable, true);
    draw(&mut f, PrimitiveType::PointList, 1, &[point])?;
    f.pixels().await?.assert_each(|x, y| [RED, GREEN, BLUE, WHITE][(y / 8 * 2 + x / 8) as usize]);
    Ok(())
}

#[case]
async fn clip_planes_are_in_clip_space_with_a_shader(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    // Halfway between the centres of columns 3 and 4, and of rows 9 and 10.
    f.set_clip_plane(0, [1.0, 0.0, 0.0, 1.0 - 3.5 / 8.0]);
    f.set_clip_plane(1, [0.0, 0.0, 0.0, -1.0]);
    f.set_clip_plane(5, [0.0, 1.0, 0.0, 9.5 / 8.0 - 1.0]);
    f.set_transform(Transform::View, &[[2.0; 4]; 4]);
    f.set_render_state(RenderState::ClipPlaneEnable, 0b10_0001);
    f.draw_quad(0.0, GREEN)?;
    f.pixels().await?.assert_rect(4..SIZE, 0..10, GREEN, BLACK);
    f.set_render_state(RenderState::Clipping, false);
    f.draw_quad(0.0, BLUE)?;
    f.pixels().await?.assert_all(BLUE);
    Ok(())
}

#[case]
async fn multisampling_covers_part_of_a_pixel(t: &Context) -> Result {
    for multi_sample_type in [MultiSample::Samples2, MultiSample::Samples3, MultiSample::Samples4] {
        let mut f = Fixture::with(t, PresentParameters { multi_sample_type, ..parameters(SIZE, SIZE) }).await?;
        let half = [(-1.0, -1.0), (4.0, -1.0), (-1.0, 17.0), (4.0, 17.0)].map(|(x, y)| f.vertex(x, y, 0.0, WHITE));
        f.draw_strip(&half)?;
        let expected = |x: u32, _| [WHITE, 0xFF80_8080, BLACK][(x.cmp(&4) as i8 + 1) as usize];
        f.resolved().await?.within(1).assert_each(expected);
    }
    Ok(())
}

#[case(no_gl)]
async fn the_sample_mask_counts_the_samples_asked_for(t: &Context) -> Result {
    for (multi_sample_type, share) in [(MultiSample::Samples2, 0xFF00_8000), (MultiSample::Samples4, 0xFF00_4000)] {
        let mut f = Fixture::with(t, PresentParameters { multi_sample_type, ..parameters(4, 4) }).await?;
        f.set_render_state(RenderState::MultiSampleMask, 0b10);
        f.draw_quad(0.0, GREEN)?;
        f.resolved().await?.within(1).assert_all(share);
        f.use_target(0, 4, 4, Format::A8R8G8B8)?;
        f.set_depth_stencil_surface(None)?;
        f.draw_quad(0.0, GREEN)?;
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}
