//! Texture coordinates: chosen, generated, transformed and projected.

use d3d_wgpu::d3d9::{StageState as S, TextureTransform as Count, *};

use super::scene::*;
use crate::d3d9::fixture::store;
use crate::prelude::*;

const VALUE: [f32; 4] = [0.5, 0.25, 2.0, 4.0];

async fn showing_coordinates(t: &Context) -> d3d_wgpu::Result<Scene> {
    let mut scene = Scene::probing(t).await?;
    scene.use_pixel_shader(shader!("fixed/probe/coordinate"))?;
    Ok(scene)
}

#[case]
async fn a_stage_takes_the_set_that_its_index_names(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    scene.use_pixel_shader(shader!("fixed/probe/second_coordinate"))?;
    let vertex = [ORIGIN, (DeclUsage::TexCoord, 1, &VALUE), (DeclUsage::TexCoord, 6, &[7.0, 8.0])];
    for (index, expected) in [(1, VALUE), (6, [7.0, 8.0, 0.0, 0.0]), (3, [0.0; 4])] {
        scene.set_texture_stage_state(1, S::TexCoordIndex, TexCoordIndex(index));
        assert_color(index, scene.probe(&vertex).await?, expected);
    }
    Ok(())
}

#[case]
async fn coordinates_are_generated_in_camera_space(t: &Context) -> Result {
    let mut scene = showing_coordinates(t).await?;
    let view = Mat4::from_translation(vec3(1.0, 0.0, 4.0)) * Mat4::from_rotation_z(0.5);
    scene.set_matrix(Transform::View, view);
    let vertex = [(DeclUsage::Position, 0, &[1.0, 2.0, 3.0][..]), (DeclUsage::Normal, 0, &[0.6, 0.0, -0.8])];
    let (position, normal) = (view.transform_point3(vec3(1.0, 2.0, 3.0)), view.transform_vector3(vec3(0.6, 0.0, -0.8)));
    let reflect = |ray: Vec3| ray - 2.0 * normal * ray.dot(normal);
    let reflection = reflect(position.normalize());
    let sphere = (reflection / (2.0 * (reflection - Vec3::Z).length()) + 0.5).with_z(0.0);
    for (source, local, expected) in [
        (TexCoordIndex::CameraSpacePosition, true, position),
        (TexCoordIndex::CameraSpaceNormal, true, normal),
        (TexCoordIndex::CameraSpaceReflectionVector, true, reflection),
        (TexCoordIndex::CameraSpaceReflectionVector, false, reflect(Vec3::Z)),
        (TexCoordIndex::SphereMap, true, sphere),
    ] {
        scene.set_texture_stage_state(0, S::TexCoordIndex, source);
        scene.set_render_state(RenderState::LocalViewer, local);
        assert_color((source, local), scene.probe(&vertex).await?, expected.extend(0.0));
    }
    Ok(())
}

#[case]
async fn the_matrix_sees_a_one_after_the_last_component(t: &Context) -> Result {
    let mut scene = showing_coordinates(t).await?;
    let matrix = Mat4::from_cols_array(&std::array::from_fn(|at| (at * at % 7) as f32));
    scene.set_matrix(Transform::Texture0, matrix);
    for (components, count) in [(1, 2), (2, 2), (2, 3), (3, 4), (4, 3), (4, 4)] {
        scene.set_texture_stage_state(0, S::TextureTransformFlags, Count(count as u32));
        let mut padded = [0.0; 5];
        padded[..components].copy_from_slice(&VALUE[..components]);
        padded[components] = 1.0;
        let mut expected = (matrix * Vec4::from_slice(&padded)).to_array();
        expected[count..].fill(0.0);
        let color = scene.probe(&[ORIGIN, (DeclUsage::TexCoord, 0, &VALUE[..components])]).await?;
        assert_color((components, count), color, expected);
    }
    Ok(())
}

#[case]
async fn projection_divides_by_the_last_coordinate(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    let ramp: Vec<Color> = (0..16).map(|at| [at as f32 / 16.0, 0.0, 0.0, 1.0]).collect();
    let texture = scene.texture(16, 1, Format::A32B32G32R32F, &ramp)?;
    scene.set_texture(0, Some(&texture))?;
    let vertex = [ORIGIN, (DeclUsage::TexCoord, 0, &[0.9, 1.5, 2.0, 4.0])];
    for (flags, u) in [
        (Count::Count4, 0.9f32),
        (Count::Count2 | Count::Projected, 0.9 / 1.5),
        (Count::Count3 | Count::Projected, 0.9 / 2.0),
        (Count::Count4 | Count::Projected, 0.9 / 4.0),
    ] {
        scene.set_texture_stage_state(0, S::TextureTransformFlags, flags);
        assert_color(flags, scene.probe(&vertex).await?, ramp[(u * 16.0) as usize]);
    }
    Ok(())
}

#[case]
async fn a_stage_samples_whatever_shape_is_bound(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    let cube = scene.create_cube_texture(1, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
    store(cube.lock_rect(CubeFace::PositiveZ, 0, None, LockFlags::empty())?, &[0xFF00_FF00u32]);
    let volume = scene.create_volume_texture(1, 1, 2, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
    store(volume.lock_box(0, None, LockFlags::empty())?, &[0, 0xFF00_00FFu32]);
    let vertex = [ORIGIN, (DeclUsage::TexCoord, 0, &[0.1, 0.2, 0.75])];
    scene.set_texture(0, Some(&cube))?;
    assert_color("a cube", scene.probe(&vertex).await?, [0.0, 1.0, 0.0, 1.0]);
    scene.set_texture(0, Some(&volume))?;
    assert_color("a volume", scene.probe(&vertex).await?, [0.0, 0.0, 1.0, 1.0]);
    Ok(())
}

#[case]
async fn pretransformed_vertices_hand_their_elements_on_as_they_are(t: &Context) -> Result {
    let mut scene = showing_coordinates(t).await?;
    scene.set_matrix(Transform::Texture0, Mat4::ZERO);
    scene.set_texture_stage_state(0, S::TextureTransformFlags, Count::Count2);
    let vertex = [
        (DeclUsage::PositionT, 0, &[CENTRE as f32, CENTRE as f32, 0.5, 1.0][..]),
        (DeclUsage::TexCoord, 0, &VALUE[..2]),
        (DeclUsage::Normal, 0, &[3.0, 4.0, 5.0]),
        (DeclUsage::Tangent, 2, &[6.0]),
        (DeclUsage::TexCoord, 11, &[0.0, 0.0, 0.0, 7.0]),
    ];
    assert_color("ps_2_0", scene.probe(&vertex).await?, [0.5, 0.25, 0.0, 1.0]);
    scene.use_pixel_shader(shader!("fixed/probe/other_semantics"))?;
    assert_color("ps_3_0", scene.probe(&vertex).await?, [3.0, 4.0, 6.0, 7.0]);
    Ok(())
}
