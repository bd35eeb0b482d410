//! Positions: matrices, blending, tweening, pretransformed vertices and clip planes.

use d3d_wgpu::d3d9::{RenderState as R, *};

use super::scene::*;
use crate::d3d9::fixture::{BLACK, BLUE, GREEN, RED, SIZE, WHITE};
use crate::prelude::*;

const POSITION: Vec3 = vec3(1.0, 2.0, 3.0);
const NORMAL: Vec3 = vec3(0.0, 0.6, 0.8);
const VERTEX: [Attribute; 2] =
    [(DeclUsage::Position, 0, &POSITION.to_array()), (DeclUsage::Normal, 0, &NORMAL.to_array())];

fn bone(index: u8) -> Mat4 {
    let turn = f32::from(index);
    Mat4::from_translation(vec3(turn / 64.0, 1.0, -2.0))
        * Mat4::from_rotation_x(turn)
        * Mat4::from_scale(vec3(1.0, 2.0, 0.5))
}

/// Asserts the position and the normal in camera space of a vertex whose matrices have these weights.
async fn assert_blended(scene: &mut Scene, vertex: &[Attribute<'_>], matrices: &[(Mat4, f32)]) -> Result {
    let view = Mat4::from_translation(Vec3::X) * Mat4::from_rotation_y(0.3);
    scene.set_matrix(Transform::View, view);
    scene.use_pixel_shader(shader!("fixed/probe/coordinate"))?;
    let (mut position, mut normal) = (Vec3::ZERO, Vec3::ZERO);
    for &(matrix, weight) in matrices {
        position += (view * matrix).transform_point3(POSITION) * weight;
        normal += (view * matrix).inverse().transpose().transform_vector3(NORMAL) * weight;
    }
    for (source, expected) in
        [(TexCoordIndex::CameraSpacePosition, position), (TexCoordIndex::CameraSpaceNormal, normal)]
    {
        scene.set_texture_stage_state(0, StageState::TexCoordIndex, source);
        assert_color((source, matrices.len()), scene.probe(vertex).await?, expected.extend(0.0));
    }
    Ok(())
}

#[case]
async fn a_position_takes_world_view_and_projection_in_that_order(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    scene.set_matrix(Transform::World, Mat4::from_translation(Vec3::X));
    scene.set_matrix(Transform::View, Mat4::from_rotation_z(std::f32::consts::FRAC_PI_2));
    scene.set_matrix(Transform::Projection, Mat4::from_scale(vec3(0.25, 0.125, 1.0)));
    // (2, 1) becomes (3, 1), (-1, 3) and (-2 / 8, 3 / 8). The vertex's own w does not count.
    scene.draw_point(&[(DeclUsage::Position, 0, &[2.0, 1.0, 0.5, 7.0])])?;
    scene.pixels().await?.assert_rect(6..7, 5..6, WHITE, 0);
    Ok(())
}

#[case]
async fn each_draw_has_the_world_matrix_of_its_time(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    for column in 0..SIZE {
        scene.set_matrix(Transform::World, Mat4::from_translation(Vec3::X * column as f32 / 8.0));
        scene.draw_rect(0..1, 0..column + 1, 0.5, GREEN)?;
    }
    scene.pixels().await?.assert_each(|x, y| if y <= x { GREEN } else { BLACK });
    Ok(())
}

#[case]
async fn the_last_matrix_gets_what_the_weights_leave(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    (0..4).for_each(|index| scene.set_matrix(Transform::world(index), bone(index + 1)));
    let vertex = [VERTEX[0], VERTEX[1], (DeclUsage::BlendWeight, 0, &[0.1, 0.2, 0.3])];
    for weights in [&[1.0][..], &[0.1, 0.9], &[0.1, 0.2, 0.7], &[0.1, 0.2, 0.3, 0.4], &[1.0]] {
        scene.set_render_state(R::VertexBlend, VertexBlend(weights.len() as u32 - 1));
        let matrices: Vec<_> = (1..).map(bone).zip(weights.iter().copied()).collect();
        assert_blended(&mut scene, &vertex, &matrices).await?;
    }
    Ok(())
}

#[case]
async fn indices_pick_from_all_the_world_matrices(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    [0, 2, 9].into_iter().for_each(|index| scene.set_matrix(Transform::world(index), bone(index)));
    scene.set_render_state(R::IndexedVertexBlendEnable, true);
    let indices = (DeclUsage::BlendIndices, 0, &[9.0, 255.0, 2.0, 0.0][..]);
    let vertex = [VERTEX[0], VERTEX[1], (DeclUsage::BlendWeight, 0, &[0.5, 0.3]), indices];
    scene.set_render_state(R::VertexBlend, VertexBlend::Weights0);
    assert_blended(&mut scene, &vertex, &[(bone(9), 1.0)]).await?;
    scene.set_render_state(R::VertexBlend, VertexBlend::Weights2);
    assert_blended(&mut scene, &vertex, &[(bone(9), 0.5), (Mat4::IDENTITY, 0.3), (bone(2), 0.2)]).await?;
    scene.set_matrix(Transform::world(255), bone(255));
    assert_blended(&mut scene, &vertex, &[(bone(9), 0.5), (bone(255), 0.3), (bone(2), 0.2)]).await
}

#[case]
async fn indices_can_be_bytes_or_a_colour(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    scene.set_render_state(R::IndexedVertexBlendEnable, true);
    scene.set_render_state(R::VertexBlend, VertexBlend::Weights0);
    scene.set_matrix(Transform::world(5), Mat4::from_translation(Vec3::X * 0.5));
    scene.set_matrix(Transform::world(7), Mat4::from_translation(Vec3::X * -0.5));
    // The first index is the lowest byte, or the red one.
    for (last_beta, column) in [(Fvf::LASTBETA_UBYTE4, 12), (Fvf::LASTBETA_D3DCOLOR, 4)] {
        scene.set_fvf(Fvf::XYZB1 | last_beta)?;
        scene.wipe(0)?;
        scene.draw_primitive_up(PrimitiveType::PointList, 1, &[0, 0, 0, 0x0007_0005u32], 16)?;
        scene.pixels().await?.assert_rect(column..column + 1, CENTRE..CENTRE + 1, WHITE, 0);
    }
    Ok(())
}

#[case]
async fn tweening_mixes_two_positions_and_normals(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    scene.set_matrix(Transform::World, bone(1));
    scene.set_render_state(R::VertexBlend, VertexBlend::Tweening);
    scene.set_render_state(R::TweenFactor, 0.25);
    let step = vec3(1.0, -2.0, 0.5);
    let ends = [POSITION - step, POSITION + 3.0 * step, NORMAL + step, NORMAL - 3.0 * step].map(<[f32; 3]>::from);
    let vertex = [
        (DeclUsage::Position, 0, &ends[0][..]),
        (DeclUsage::Position, 1, &ends[1]),
        (DeclUsage::Normal, 0, &ends[2]),
        (DeclUsage::Normal, 1, &ends[3]),
    ];
    assert_blended(&mut scene, &vertex, &[(bone(1), 1.0)]).await
}

fn screen_rect([left, top, right, bottom]: [f32; 4], [near, far]: [f32; 2]) -> [[f32; 5]; 4] {
    [
        [left, top, 0.5, near, 0.0],
        [right, top, 0.5, far, 1.0],
        [left, bottom, 0.5, near, 0.0],
        [right, bottom, 0.5, far, 1.0],
    ]
}

#[case]
async fn pretransformed_positions_are_pixels_of_the_target(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    scene.set_matrix(Transform::World, Mat4::ZERO);
    scene.set_render_state(R::Lighting, true);
    scene.use_vertex_shader(shader!("fixed/probe/transform"))?;
    scene.set_fvf(Fvf::XYZRHW)?;
    scene.set_viewport(&Viewport { x: 4, y: 2, width: 8, height: 12, min_z: 0.0, max_z: 1.0 });
    // The top and left edges take the pixels on them. The viewport only cuts. A reciprocal w of 0 counts as 1.
    scene.draw_strip(&screen_rect([1.0, 3.0, 9.0, 7.0], [0.0, 4.0]))?;
    scene.pixels().await?.assert_rect(4..9, 3..7, WHITE, BLACK);
    Ok(())
}

#[case]
async fn the_reciprocal_w_of_pretransformed_vertices_gives_perspective(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    use_float_target(&mut scene)?;
    scene.use_pixel_shader(shader!("fixed/probe/coordinate"))?;
    scene.set_fvf(Fvf::XYZRHW | Fvf::TEX1 | Fvf::tex_coord_size(0, 1))?;
    scene.draw_strip(&screen_rect([0.0, 0.0, 16.0, 16.0], [1.0, 0.25]))?;
    floats(&scene).await?.map(|color| color[0]).within(0.001).assert_each(|x, _| {
        let across = x as f32 / 16.0;
        0.25 * across / (1.0 - 0.75 * across)
    });
    Ok(())
}

#[case]
async fn clip_planes_are_in_world_space_but_in_clip_space_for_a_shader(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    // The two cancel, so world space is the screen moved 4 pixels to the right.
    scene.set_matrix(Transform::World, Mat4::from_translation(Vec3::X * 0.5));
    scene.set_matrix(Transform::View, Mat4::from_translation(Vec3::X * -0.5));
    scene.set_clip_plane(1, [1.0, 0.0, 0.0, -0.0625]);
    scene.set_clip_plane(2, [0.0, 0.0, 0.0, -1.0]);
    scene.set_clip_plane(5, [0.0, 1.0, 0.0, -0.3125]);
    scene.set_render_state(R::ClipPlaneEnable, 0b10_0010);
    scene.draw_quad(0.5, GREEN)?;
    scene.pixels().await?.assert_rect(5..16, 0..6, GREEN, BLACK);

    scene.wipe(BLACK)?;
    scene.use_vertex_shader(shader!("fixed/probe/transform"))?;
    scene.set_vertex_shader_constant_f(0, &Mat4::IDENTITY.to_cols_array_2d())?;
    scene.draw_quad(0.5, GREEN)?;
    scene.pixels().await?.assert_rect(9..16, 0..6, GREEN, BLACK);

    scene.set_fvf(Fvf::XYZRHW)?;
    scene.draw_strip(&screen_rect([0.0, 0.0, 16.0, 16.0], [1.0; 2]))?;
    scene.pixels().await?.assert_all(WHITE);
    Ok(())
}

#[case]
async fn a_depth_bias_changes_nothing_about_what_is_clipped(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    for (z, bias, expected) in [(1.0, 0.1, GREEN), (0.05, -0.1, GREEN), (1.05, -0.1, BLACK), (-0.05, 0.1, BLACK)] {
        scene.wipe(BLACK)?;
        scene.set_render_state(R::DepthBias, bias);
        scene.draw_quad(z, GREEN)?;
        scene.pixels().await?.assert_all(expected);
    }
    Ok(())
}

#[case]
async fn a_shader_with_the_same_matrix_finds_the_same_depth(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    let model = Mat4::from_translation(vec3(0.1, -0.2, 3.3)) * Mat4::from_rotation_y(0.4) * Mat4::from_rotation_x(0.3);
    let matrix = glam::camera::lh::proj::directx::perspective(0.3, 1.0, 0.7, 23.0) * model;
    scene.set_matrix(Transform::Projection, matrix);
    scene.draw_quad(0.1, RED)?;
    scene.pixels().await?.assert_all(RED);

    scene.set_render_state(R::ZFunc, CmpFunc::Equal);
    scene.use_vertex_shader(shader!("fixed/probe/transform"))?;
    scene.set_vertex_shader_constant_f(0, &matrix.transpose().to_cols_array_2d())?;
    scene.draw_quad(0.1, GREEN)?;
    scene.draw_quad(0.1001, BLUE)?;
    scene.pixels().await?.assert_all(GREEN);
    Ok(())
}
