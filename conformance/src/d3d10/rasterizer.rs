//! Viewports, scissors, culling, clipping and depth bias.

use super::prelude::*;

const ALL: [f32; 4] = [-1.0, 1.0, 1.0, -1.0];

fn set_raster(f: &mut Fixture, desc: RasterizerDesc) -> Result {
    let state = f.create_rasterizer_state(&desc)?;
    f.rs_set_state(Some(&state));
    Ok(())
}

#[case]
async fn the_viewport_places_pixels_and_depths(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let depth = f.add_depth(Format::D32Float)?;
    f.rs_set_viewports(&[]);
    f.fill(RED)?;
    f.rs_set_viewports(&[Viewport {
        top_left_x: -2,
        top_left_y: 5,
        width: 5,
        height: 20,
        min_depth: 0.5,
        max_depth: 0.75,
    }]);
    f.rs_set_viewports(&[Viewport { max_depth: 2.0, ..Viewport::of_size(8, 8) }]);
    assert_dropped(t, "not 0 to 1");
    f.fill(GREEN)?;
    f.pixels().await?.assert_rect(0..3, 5..8, GREEN, BLACK);
    f.read_texture(depth.get_resource(), 0).await?.assert_rect(0..3, 5..8, 0.625_f32, 1.0);
    Ok(())
}

#[case]
async fn the_scissor_limits_draws_while_it_is_on_and_never_clears(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.rs_set_scissor_rects(&[Rect { left: 2, top: -3, right: 20, bottom: 3 }]);
    set_raster(&mut f, RasterizerDesc { scissor_enable: true, ..Default::default() })?;
    f.clear_render_target_view(&f.view, float(BLUE));
    f.fill(GREEN)?;
    f.rs_set_scissor_rects(&[]);
    f.fill(RED)?;
    f.pixels().await?.assert_rect(2..8, 0..3, GREEN, BLUE);
    f.rs_set_state(None);
    f.fill(WHITE)?;
    f.pixels().await?.assert_all(WHITE);
    Ok(())
}

#[case]
async fn winding_decides_the_face_and_culling(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 2, 1).await?;
    f.set_pixel_shader(shader!("d3d10/output/facing"))?;
    // The left rectangle is clockwise. Front faces are green.
    for (cull_mode, front_counter_clockwise, expected) in [
        (CullMode::None, false, [GREEN, RED]),
        (CullMode::None, true, [RED, GREEN]),
        (CullMode::Back, false, [GREEN, BLACK]),
        (CullMode::Back, true, [BLACK, GREEN]),
        (CullMode::Front, false, [BLACK, RED]),
        (CullMode::Front, true, [RED, BLACK]),
    ] {
        set_raster(&mut f, RasterizerDesc { cull_mode, front_counter_clockwise, ..Default::default() })?;
        f.clear_render_target_view(&f.view, [0.0; 4]);
        f.draw_rect([-1.0, 1.0, 0.0, -1.0], [0.5; 2])?;
        f.draw_rect([1.0, 1.0, 0.0, -1.0], [0.5; 2])?;
        assert_eq!(f.pixels().await?.texels, expected, "{cull_mode:?}, {front_counter_clockwise}");
    }
    Ok(())
}

#[case]
async fn wireframe_draws_only_edges(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    set_raster(&mut f, RasterizerDesc { fill_mode: FillMode::Wireframe, ..Default::default() })?;
    f.set_color(float(GREEN))?;
    f.draw_rect([-0.875, 0.875, 0.875, -0.875], [0.5; 2])?;
    let image = f.pixels().await?;
    assert_eq!(
        [image.at(3, 0), image.at(0, 3), image.at(3, 4), image.at(2, 2), image.at(5, 5)],
        [GREEN, GREEN, GREEN, BLACK, BLACK]
    );
    Ok(())
}

#[case]
async fn depth_is_clipped_or_clamped(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 4, 1).await?;
    let depth = f.add_depth(Format::D32Float)?;
    let always =
        f.create_depth_stencil_state(&DepthStencilDesc { depth_func: ComparisonFunc::Always, ..Default::default() })?;
    f.om_set_depth_stencil_state(Some(&always), 0);
    for (depth_clip_enable, expected) in [(true, [0.5_f32, 0.25, 0.75, 0.5]), (false, [0.0, 0.25, 0.75, 1.0])] {
        f.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 0.5, 0);
        set_raster(&mut f, RasterizerDesc { depth_clip_enable, ..Default::default() })?;
        f.draw_rect(ALL, [-0.5, 1.5])?;
        f.read_texture(depth.get_resource(), 0).await?.within(1e-5).assert_each(|x, _| expected[x as usize]);
    }
    Ok(())
}

#[case]
async fn depth_bias_counts_steps_and_slopes_up_to_its_clamp(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let depth = f.add_depth(Format::D32Float)?;
    let none = RasterizerDesc::default();
    // A float from 0.5 to 1 has steps of 2^-24, and the slope is 1/32 a pixel.
    for (desc, bias) in [
        (RasterizerDesc { depth_bias: 1 << 18, ..none }, 1.0 / 64.0),
        (RasterizerDesc { slope_scaled_depth_bias: 2.0, ..none }, 1.0 / 16.0),
        (RasterizerDesc { slope_scaled_depth_bias: -2.0, depth_bias_clamp: -0.01, ..none }, -0.01),
    ] {
        f.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 1.0, 0);
        set_raster(&mut f, desc)?;
        f.draw_rect(ALL, [0.5, 0.75])?;
        f.read_texture(depth.get_resource(), 0)
            .await?
            .within(1e-4)
            .assert_each(|x, _| 0.5 + (x as f32 + 0.5) / 32.0 + bias);
    }
    Ok(())
}

#[case]
async fn clip_distances_cut_and_cull_distances_drop(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_vertex_shader(shader!("d3d10/input/distances"))?;
    f.set_pixel_shader(shader!("d3d10/input/varying"))?;
    f.ia_set_primitive_topology(PrimitiveTopology::TriangleStrip);
    // A triangle is culled only when all its vertices are outside.
    for (offset, color) in [(-2.0_f32, BLACK), (0.0, GREEN)] {
        let constants = f.constants(&[offset])?;
        f.vs_set_constant_buffers(0, &[Some(&constants)]);
        f.draw(4, 0);
        f.pixels().await?.assert_rect(4..8, 0..8, color, BLACK);
    }
    Ok(())
}

#[case]
async fn a_step_of_bias_is_the_least_that_a_normalised_format_holds(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for (format, bits) in [(Format::D16Unorm, 16), (Format::D24UnormS8Uint, 24)] {
        let depth = f.add_depth(format)?;
        let most = (1 << bits) - 1;
        for (share, depth_bias_clamp, expected) in
            [(128, 0.0, 0.25 + 1.0 / 128.0), (-8, 0.0, 0.125), (8, 0.01, 0.26), (-8, 0.01, 0.125), (-2, 0.0, 0.0)]
        {
            f.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 1.0, 0);
            // The quad is flat, so the slope adds nothing.
            let sloped = RasterizerDesc { slope_scaled_depth_bias: 1.0, ..Default::default() };
            set_raster(&mut f, RasterizerDesc { depth_bias: most / share, depth_bias_clamp, ..sloped })?;
            f.draw_rect(ALL, [0.25; 2])?;
            let texels = f.stage(depth.get_resource())?.map_async(0, Map::Read).await?;
            let stored = bytemuck::pod_read_unaligned::<i32>(&texels[..4]) & most;
            assert_near(stored as f32 / most as f32, expected, 2e-3);
        }
    }
    Ok(())
}
