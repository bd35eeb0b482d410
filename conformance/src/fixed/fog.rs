//! Vertex and table fog.

use d3d_wgpu::d3d9::{RenderState as R, *};

use super::scene::*;
use crate::prelude::*;

const RED: Attribute = (DeclUsage::Color, 0, &[1.0, 0.0, 0.0, 0.5]);
const SPECULAR: Attribute = (DeclUsage::Color, 1, &[0.0, 0.0, 0.0, 0.25]);
const MODES: [FogMode; 3] = [FogMode::Linear, FogMode::Exp, FogMode::Exp2];

/// Green fog from 0.25 to 8, of density 0.2.
async fn foggy(t: &Context) -> d3d_wgpu::Result<Scene> {
    let mut scene = Scene::probing(t).await?;
    scene.set_render_state(R::FogEnable, true);
    scene.set_render_state(R::FogColor, 0xFF00_FF00);
    for (state, value) in [(R::FogStart, 0.25), (R::FogEnd, 8.0), (R::FogDensity, 0.2)] {
        scene.set_render_state(state, value);
    }
    Ok(scene)
}

/// Fog leaves alpha alone.
fn fogged(factor: f32) -> Color {
    [factor, 1.0 - factor, 0.0, 0.5]
}

fn fogged_at(mode: FogMode, distance: f32) -> Color {
    fogged(match mode {
        FogMode::Linear => ((8.0 - distance) / 7.75).clamp(0.0, 1.0),
        FogMode::Exp => (-0.2 * distance).exp(),
        _ => (-(0.2 * distance).powi(2)).exp(),
    })
}

#[case]
async fn vertex_fog_goes_by_depth_or_range_in_camera_space(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    scene.set_matrix(Transform::View, Mat4::from_translation(Vec3::Z));
    for mode in MODES {
        scene.set_render_state(R::FogVertexMode, mode);
        for (range, z, distance) in [(false, 3.0, 4.0), (false, -5.0, 4.0), (false, 11.0, 12.0), (true, 3.0, 5.0)] {
            scene.set_render_state(R::RangeFogEnable, range);
            let color = scene.probe(&[(DeclUsage::Position, 0, &[3.0, 0.0, z]), RED, SPECULAR]).await?;
            assert_color((mode, range, z), color, fogged_at(mode, distance));
        }
    }
    Ok(())
}

#[case]
async fn table_fog_goes_by_w_under_perspective_and_else_by_z(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    scene.set_render_state(R::FogVertexMode, FogMode::Exp);
    for mode in MODES {
        scene.set_render_state(R::FogTableMode, mode);
        let affine = Mat4::from_scale(Vec3::splat(0.25));
        for (projection, distance) in
            [(affine, 0.75), (glam::camera::lh::proj::directx::perspective(1.0, 1.0, 1.0, 10.0), 3.0)]
        {
            scene.set_matrix(Transform::Projection, projection);
            let color = scene.probe(&[(DeclUsage::Position, 0, &[0.0, 0.0, 3.0]), RED, SPECULAR]).await?;
            assert_color((mode, distance), color, fogged_at(mode, distance));
        }
    }
    Ok(())
}

#[case]
async fn without_a_curve_the_specular_alpha_is_the_factor(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    assert_color("specular", scene.probe(&[ORIGIN, RED, SPECULAR]).await?, fogged(0.25));
    assert_color("no specular", scene.probe(&[ORIGIN, RED]).await?, fogged(1.0));
    Ok(())
}

#[case]
async fn pretransformed_vertices_bring_their_factor_unless_there_is_a_table(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    let vertex = [(DeclUsage::PositionT, 0, &[CENTRE as f32, CENTRE as f32, 0.75, 0.25][..]), RED, SPECULAR];
    scene.set_render_state(R::FogVertexMode, FogMode::Linear);
    assert_color("vertex fog", scene.probe(&vertex).await?, fogged(0.25));
    scene.set_render_state(R::FogTableMode, FogMode::Linear);
    assert_color("z", scene.probe(&vertex).await?, fogged_at(FogMode::Linear, 0.75));
    scene.set_matrix(Transform::Projection, glam::camera::lh::proj::directx::perspective(1.0, 1.0, 1.0, 10.0));
    assert_color("w", scene.probe(&vertex).await?, fogged_at(FogMode::Linear, 4.0));
    Ok(())
}

#[case]
async fn an_empty_range_fogs_all_vertices_but_only_the_pixels_beyond_it(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    scene.set_matrix(Transform::Projection, Mat4::IDENTITY);
    scene.set_render_state(R::FogEnd, 0.25);
    scene.set_render_state(R::FogVertexMode, FogMode::Linear);
    for (table, z, factor) in [(FogMode::None, 0.1, 0.0), (FogMode::Linear, 0.1, 1.0), (FogMode::Linear, 0.4, 0.0)] {
        scene.set_render_state(R::FogTableMode, table);
        let color = scene.probe(&[(DeclUsage::Position, 0, &[0.0, 0.0, z]), RED]).await?;
        assert_color((table, z), color, fogged(factor));
    }
    Ok(())
}

#[case]
async fn a_vertex_shader_gives_the_factor_in_its_fog_output_or_else_its_specular_alpha(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    scene.set_render_state(R::FogVertexMode, FogMode::Exp);
    scene.set_vertex_shader_constant_f(4, &[[0.3, 0.0, 0.0, 0.6]])?;
    scene.use_vertex_shader(shader!("fixed/probe/fogged"))?;
    assert_color("oFog", scene.probe(&[ORIGIN, RED]).await?, fogged(0.3));
    scene.use_vertex_shader(shader!("fixed/probe/with_specular"))?;
    assert_color("oD1", scene.probe(&[ORIGIN, RED]).await?, fogged(0.6));
    Ok(())
}

#[case]
async fn fog_follows_pixel_shaders_before_model_3(t: &Context) -> Result {
    let mut scene = foggy(t).await?;
    scene.use_pixel_shader(shader!("fixed/probe/diffuse"))?;
    assert_color("ps_2_0", scene.probe(&[ORIGIN, RED, SPECULAR]).await?, fogged(0.25));
    scene.use_pixel_shader(shader!("fixed/probe/diffuse_3"))?;
    assert_color("ps_3_0", scene.probe(&[ORIGIN, RED, SPECULAR]).await?, fogged(1.0));
    Ok(())
}
