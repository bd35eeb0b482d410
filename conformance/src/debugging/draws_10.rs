//! Draws of Direct3D 10 that show nothing, or the wrong thing.

use d3d_wgpu::Mistake;
use d3d_wgpu::d3d10::*;

use super::Reports;
use crate::d3d10::fixture::*;
use crate::d3d10::input::{column, use_colored_vertices};
use crate::prelude::*;

async fn watched(t: &Context) -> Result<(Fixture, Reports)> {
    t.allow_dropped_draws();
    let fixture = Fixture::new(t).await?;
    let reports = Reports::of(&fixture.engine());
    Ok((fixture, reports))
}

#[case(once, no_gl)]
async fn a_draw_with_no_viewport_or_target_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.fill(GREEN)?;
    reports.assert_none();
    f.rs_set_viewports(&[]);
    f.fill(RED)?;
    reports.assert_one(Mistake::NoViewport, &["Draw: there is no viewport"]);
    f.rs_set_viewports(&[Viewport { top_left_x: 8, ..Viewport::of_size(8, 8) }]);
    f.fill(RED)?;
    reports.assert_one(Mistake::NoViewport, &["has no pixel of the 8x8"]);
    f.om_set_render_targets(&[], None);
    f.fill(RED)?;
    reports.assert_one(Mistake::NoPixels, &["no render target"]);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case(once, no_gl)]
async fn each_missing_part_of_the_input_assembler_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.draw(4, 0);
    reports.assert_one(Mistake::NoVertexShader, &["Draw"]);
    f.set_vertex_shader(shader!("d3d10/input/colored"))?;
    f.set_pixel_shader(shader!("d3d10/input/varying"))?;
    f.draw(4, 0);
    reports.assert_one(Mistake::NoTopology, &["Undefined"]);
    f.ia_set_primitive_topology(PrimitiveTopology::TriangleStrip);
    f.draw(4, 0);
    reports.assert_one(Mistake::NoInputLayout, &["reads POSITION0"]);

    let vertices = f.buffer(BindFlags::VERTEX_BUFFER, &column(0, GREEN))?;
    vertices.set_label("column");
    use_colored_vertices(&mut f, &vertices)?;
    f.draw(4, 0);
    reports.assert_none();
    f.draw(2, 0);
    reports.assert_one(Mistake::EmptyDraw, &["2 vertices make no TriangleStrip"]);
    f.draw(4, 1);
    reports.assert_one(Mistake::VertexBufferTooSmall, &["bytes 12 to 60", "\"column\" in slot 0 has 48"]);
    f.draw_indexed(4, 0, 0);
    reports.assert_one(Mistake::NoIndexBuffer, &["DrawIndexed"]);

    let indices = f.buffer(BindFlags::INDEX_BUFFER, &[0_u16, 1, 2, 3])?;
    f.ia_set_index_buffer(Some(&indices), Format::R16Uint, 0);
    f.draw_indexed(4, 1, 0);
    reports.assert_one(Mistake::IndexBufferTooSmall, &["indices 1 to 4", "has 8"]);
    f.ia_set_vertex_buffers(0, &[None], &[12], &[0]);
    f.draw(4, 0);
    reports.assert_one(Mistake::NoVertexBuffer, &["slot 0"]);
    Ok(())
}

#[case(once, no_gl)]
async fn what_a_shader_reads_and_does_not_get_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.set_pixel_shader(shader!("d3d10/fixture/color"))?;
    f.draw_quad()?;
    reports.assert_one(Mistake::NoConstants, &["reads cb0"]);
    f.set_pixel_shader(shader!("d3d10/input/varying"))?;
    f.draw_quad()?;
    reports.assert_one(Mistake::MissingInput, &["reads COLOR0", "does not write"]);

    f.set_pixel_shader(shader!("d3d10/read/sample_cube"))?;
    f.draw_quad()?;
    reports.assert_one(Mistake::NoTexture, &["reads t0"]);
    let view = f.texture(Format::R32Float, 1, 1, &[0.5_f32])?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    f.draw_quad()?;
    reports.assert_one(Mistake::WrongDimension, &["t0 as Cube", "1x1 R32Float"]);

    f.set_pixel_shader(shader!("d3d10/read/compare"))?;
    f.set_pixel_constants(&[0.0_f32])?;
    f.draw_quad()?;
    reports.assert_one(Mistake::WrongSampler, &["compares through s0"]);
    Ok(())
}

#[case(once, no_gl)]
async fn a_target_that_is_bound_as_an_input_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    let view = f.create_shader_resource_view(&f.target, None)?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    reports.assert_one(Mistake::Hazard, &["PSSetShaderResources", "bound as an output"]);
    Ok(())
}
