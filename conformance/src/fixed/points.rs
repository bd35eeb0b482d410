//! Point sizes and sprites.

use d3d_wgpu::d3d9::{RenderState as R, *};

use super::scene::*;
use crate::d3d9::fixture::{BLUE, GREEN, RED, WHITE};
use crate::prelude::*;

/// Asserts that a point on the centre pixel covers an odd number of pixels each way.
async fn assert_size(scene: &mut Scene, vertex: &[Attribute<'_>], size: u32) -> Result {
    scene.draw_point(vertex)?;
    let covered = CENTRE - size / 2..CENTRE + size / 2 + 1;
    scene.pixels().await?.assert_rect(covered.clone(), covered, WHITE, 0);
    Ok(())
}

#[case]
async fn the_size_comes_from_the_state_the_vertex_or_the_shader_within_its_limits(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    let sized = [ORIGIN, (DeclUsage::Color, 0, &[1.0; 4]), (DeclUsage::PSize, 0, &[9.0])];
    scene.set_render_state(R::PointSize, 5.0);
    assert_size(&mut scene, &[ORIGIN], 5).await?;
    assert_size(&mut scene, &sized, 9).await?;
    scene.set_render_state(R::PointSizeMax, 7.0);
    assert_size(&mut scene, &sized, 7).await?;
    scene.use_vertex_shader(shader!("fixed/probe/sized"))?;
    scene.set_vertex_shader_constant_f(4, &[[3.0; 4]])?;
    assert_size(&mut scene, &sized, 3).await?;
    scene.set_render_state(R::PointSizeMin, 5.0);
    assert_size(&mut scene, &sized, 5).await
}

#[case]
async fn scaled_points_shrink_with_their_distance(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    scene.set_matrix(Transform::Projection, glam::camera::lh::proj::directx::perspective(1.0, 1.0, 1.0, 10.0));
    scene.set_render_state(R::PointScaleEnable, true);
    for (state, value) in [(R::PointSize, 1.75), (R::PointScaleA, 4.0), (R::PointScaleB, 2.0), (R::PointScaleC, 2.0)] {
        scene.set_render_state(state, value);
    }
    // 16 × 1.75 / √(4 + 2 × 2 + 2 × 4), and / √(4 + 2 × 6 + 2 × 36) = 2.98.
    assert_size(&mut scene, &[(DeclUsage::Position, 0, &[0.0, 0.0, 2.0])], 7).await?;
    assert_size(&mut scene, &[(DeclUsage::Position, 0, &[0.0, 0.0, 6.0])], 3).await?;
    // Pretransformed points have no distance.
    scene.set_render_state(R::PointSize, 5.0);
    assert_size(&mut scene, &[(DeclUsage::PositionT, 0, &[CENTRE as f32, CENTRE as f32, 0.5, 0.25])], 5).await
}

#[case]
async fn points_are_never_culled(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    scene.set_render_state(R::PointSize, 3.0);
    for cull in [Cull::Cw, Cull::Ccw] {
        scene.set_render_state(R::CullMode, cull);
        assert_size(&mut scene, &[ORIGIN], 3).await?;
    }
    Ok(())
}

#[case]
async fn a_sprite_spans_its_texture_and_a_plain_point_keeps_its_coordinates(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    let texels = [RED, GREEN, BLUE, WHITE];
    let texture = scene.texture(2, 2, Format::A8R8G8B8, &texels)?;
    scene.set_texture(0, Some(&texture))?;
    scene.set_render_state(R::PointSize, 8.0);
    let vertex = [(DeclUsage::PositionT, 0, &[7.5, 7.5, 0.5, 1.0][..]), (DeclUsage::TexCoord, 0, &[0.75, 0.25])];
    scene.draw_point(&vertex)?;
    scene.pixels().await?.assert_rect(4..12, 4..12, GREEN, 0);

    scene.set_render_state(R::PointSpriteEnable, true);
    scene.draw_point(&vertex)?;
    scene.pixels().await?.assert_each(|x, y| match (x, y) {
        (4..12, 4..12) => texels[(y / 8 * 2 + x / 8) as usize],
        _ => 0,
    });
    Ok(())
}
