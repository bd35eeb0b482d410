//! Input and output registers, derivatives and `texkill`.

use d3d_wgpu::d3d9::*;

use super::machine::{ATTRIBUTES, KEPT, Machine, UNDRAWN, Vector, programs};
use crate::d3d9::fixture::{BLACK, Fixture, SIZE, WHITE};
use crate::prelude::*;

const A: Vector = [0.5, 0.25, 0.75, 1.0];
const B: Vector = [-3.0, 5.0, 7.0, 0.5];

#[case]
async fn colors_are_clamped_before_model_3(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let (colors, clamped) = ([[1.5, 0.5, 0.25, -1.0], [0.25, 0.25, 0.5, 0.5]], [0.75, 0.25, -0.25, -0.5]);
    m.feed_colors(colors)?;
    m.check(programs!(registers/colors: ps_1_1 ps_1_4 ps_2_0), &[], clamped)?;
    m.check(programs!(registers/colors: ps_3_0), &[], [1.25, 0.25, -0.25, -1.5])?;
    m.load(programs!(registers/color_outputs: vs_1_1)[0])?;
    m.use_pixel_shader(shader!("sm3/registers/colors_ps_1_1"))?;
    m.run(&colors, clamped)?;
    m.verify().await
}

#[case]
async fn varyings_link_by_semantic(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.feed_coordinates(6, &[B])?;
    m.check(programs!(registers/coordinates: ps_2_0 ps_3_0), &[], B)?;
    m.check(programs!(registers/centroid: ps_2_0 ps_3_0), &[], B)?;
    m.feed_coordinates(0, &[A, B])?;
    m.check(programs!(registers/packed: ps_3_0), &[], [A[0], A[1], B[2], B[3]])?;
    m.use_vertex_shader(shader!("sm3/registers/packed_vs_3_0"))?;
    m.run(&[B], B)?;
    m.verify().await
}

#[case]
async fn attributes_arrive_by_semantic_or_by_number(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(registers/attribute: vs_1_1 vs_3_0), &[], ATTRIBUTES[1])?;
    // `sub oT0, v8, v7` and `mov oPos, v0` with no `dcl`, which only Direct3D 8's assembler takes.
    const UNDECLARED: [u32; 9] =
        [0xfffe_0101, 3, 0xe00f_0000, 0x90e4_0008, 0x90e4_0007, 1, 0xc00f_0000, 0x90e4_0000, 0xffff];
    m.check(&[("undeclared", bytemuck::cast_slice(&UNDECLARED))], &[], [9.0, 18.0, 27.0, 36.0])?;
    m.verify().await
}

#[case]
async fn a_vertex_shader_gives_the_fog_factor(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.set_render_state(RenderState::FogEnable, true);
    m.set_render_state(RenderState::FogColor, 0x00FF_0000);
    m.load(programs!(registers/fog_and_size: vs_1_1)[0])?;
    m.use_pixel_shader(shader!("sm3/registers/diffuse_ps_1_1"))?;
    m.run(&[A, [0.0, 0.25, 0.0, 0.0]], [0.875, 0.0625, 0.1875, 1.0])?;
    m.verify().await
}

#[case]
async fn a_vertex_shader_gives_the_point_size(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    fixture.use_vertex_shader(shader!("sm3/registers/fog_and_size_vs_1_1"))?;
    fixture.set_vertex_shader_constant_f(0, &[[1.0; 4], [0.0, 0.0, 4.0, 0.0]])?;
    let point = [fixture.vertex(7.5, 4.5, 0.5, 0)];
    fixture.draw_primitive_up(PrimitiveType::PointList, 1, &point, size_of_val(&point) as u32)?;
    fixture.pixels().await?.assert_rect(6..10, 3..7, WHITE, BLACK);
    Ok(())
}

#[case]
async fn a_pixel_knows_its_place_and_its_side(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.load(programs!(registers/position: ps_3_0)[0])?;
    for _ in 0..SIZE + 2 {
        let (x, y) = m.pixel();
        m.run(&[], [x as f32, y as f32, KEPT[2], KEPT[3]])?;
    }
    m.set_render_state(RenderState::CullMode, Cull::None);
    m.check(programs!(registers/face: ps_3_0), &[A, B], A)?;
    m.quad.swap(1, 2);
    m.run(&[A, B], B)?;
    m.verify().await
}

#[case]
async fn each_color_output_reaches_its_target(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let targets: Vec<_> =
        (0..4).map(|index| fixture.use_target(index, SIZE, SIZE, Format::A8R8G8B8)).collect::<Result<_, _>>()?;
    fixture.set_pixel_shader_constant_f(0, &glam::Mat4::IDENTITY.to_cols_array_2d())?;
    for (vertex, pixel) in [
        (shader!("sm3/partner/feed_vs_2_0"), shader!("sm3/registers/four_targets_ps_2_0")),
        (shader!("sm3/partner/feed_vs_3_0"), shader!("sm3/registers/four_targets_ps_3_0")),
    ] {
        fixture.wipe(WHITE)?;
        fixture.use_vertex_shader(vertex)?;
        fixture.use_pixel_shader(pixel)?;
        fixture.draw_quad(0.5, 0)?;
        for (target, color) in targets.iter().zip([0xFF_0000u32, 0xFF00, 0xFF, 0xFF00_0000]) {
            fixture.read(target).await?.assert_all(color);
        }
    }
    Ok(())
}

#[case]
async fn the_depth_output_replaces_the_depth(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check_depth(programs!(registers/depth: ps_2_0 ps_3_0), A, A[1])?;
    m.verify().await
}

#[case]
async fn derivatives_go_right_and_down(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    // The position runs from -1 to 1 across the target, and from 1 to -1 down it.
    let scale = [1.0, 2.0, 3.0, 4.0].map(|slope| slope * SIZE as f32 / 2.0);
    m.check(programs!(registers/dsx: ps_2_x ps_3_0), &[scale], [1.0, 0.0, 3.0, 0.0])?;
    m.check(programs!(registers/dsy: ps_2_x ps_3_0), &[scale], [0.0, -2.0, 0.0, -4.0])?;
    m.verify().await
}

#[case]
async fn texkill_tests_three_components_in_model_1_and_then_four(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    for negative in 0..=4 {
        let tested = std::array::from_fn(|lane| if lane == negative { -0.25 } else { 0.0 });
        let result = |components| if negative < components { UNDRAWN } else { A };
        m.feed_coordinates(0, &[tested])?;
        m.check(programs!(registers/texkill: ps_1_1 ps_1_4), &[A], result(3))?;
        m.check(programs!(registers/texkill_temporary: ps_1_4), &[A, tested], result(3))?;
        m.check(programs!(registers/texkill: ps_2_0 ps_3_0), &[A], result(4))?;
    }
    m.verify().await
}
