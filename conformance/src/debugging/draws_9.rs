//! Draws of Direct3D 9 that succeed and show nothing, or the wrong thing.

use d3d_wgpu::Mistake;
use d3d_wgpu::d3d9::*;

use super::Reports;
use crate::d3d9::fixture::*;
use crate::prelude::*;

const STRIP: PrimitiveType = PrimitiveType::TriangleStrip;

async fn watched(t: &Context) -> Result<(Fixture, Reports)> {
    t.allow_dropped_draws();
    let fixture = Fixture::new(t).await?;
    let reports = Reports::of(&fixture.engine());
    Ok((fixture, reports))
}

/// Puts a strip over the viewport in stream 0.
fn bind_quad(f: &mut Fixture) -> Result<VertexBuffer> {
    let buffer = f.vertex_buffer(Usage::empty(), Pool::Managed, &f.quad(0.5, GREEN))?;
    f.set_stream_source(0, Some(&buffer), 0, Vertex::STRIDE)?;
    Ok(buffer)
}

#[case(once)]
async fn right_draws_are_not_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.draw_quad(0.5, RED)?;
    let quad = f.quad(0.5, RED);
    f.draw_indexed_primitive_up(STRIP, 0, 4, 2, &[0_u16, 1, 2, 3], Format::Index16, &quad, Vertex::STRIDE)?;
    bind_quad(&mut f)?;
    f.draw_primitive(STRIP, 0, 2)?;
    let indices = f.index_buffer(&[4_u16, 5, 6, 7])?;
    f.set_indices(Some(&indices));
    f.draw_indexed_primitive(STRIP, -4, 4, 4, 0, 2)?;
    f.pixels().await?.assert_all(GREEN);
    reports.assert_none();
    Ok(())
}

#[case(once)]
async fn a_stream_that_is_missing_or_short_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.draw_primitive(STRIP, 0, 2)?;
    reports.assert_one(Mistake::NoVertexBuffer, &["DrawPrimitive: stream 0 has no buffer"]);

    let buffer = bind_quad(&mut f)?;
    buffer.set_label("hill");
    f.draw_primitive(STRIP, 1, 2)?;
    reports.assert_one(Mistake::VertexBufferTooSmall, &["vertices 1 to 4", "bytes 36 to 180", "\"hill\"", "has 144"]);
    f.draw_primitive(STRIP, 0, 0)?;
    reports.assert_one(Mistake::EmptyDraw, &["primitives is 0"]);
    f.set_stream_source(0, Some(&buffer), 0, 20)?;
    f.draw_primitive(STRIP, 0, 2)?;
    reports.assert_one(Mistake::StrideTooSmall, &["stride 20", "TEXCOORD0 ends at byte 36"]);
    Ok(())
}

#[case(once)]
async fn indices_that_are_missing_or_lead_outside_are_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    bind_quad(&mut f)?;
    f.draw_indexed_primitive(STRIP, 0, 0, 4, 0, 2)?;
    reports.assert_one(Mistake::NoIndexBuffer, &["DrawIndexedPrimitive"]);

    let indices = f.index_buffer(&[0_u16, 0, 0, 1, 9])?;
    f.set_indices(Some(&indices));
    f.draw_indexed_primitive(STRIP, 0, 0, 4, 2, 2)?;
    reports.assert_one(Mistake::IndexBufferTooSmall, &["indices 2 to 5", "has 10"]);
    f.draw_indexed_primitive(STRIP, 0, 0, 4, 2, 1)?;
    reports.assert_one(Mistake::VertexBufferTooSmall, &["vertices 0 to 9"]);
    f.draw_indexed_primitive(STRIP, 0, 0, 4, 0, 1)?;
    reports.assert_one(Mistake::EmptyDraw, &["all 3 indices"]);
    Ok(())
}

#[case(once)]
async fn an_input_that_the_declaration_lacks_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.set_fvf(Fvf::XYZW | Fvf::DIFFUSE)?;
    f.draw_quad(0.5, RED)?;
    reports.assert_one(Mistake::MissingInput, &["DrawPrimitiveUP", "reads TEXCOORD0", "[POSITION0, COLOR0]"]);
    Ok(())
}

#[case(once)]
async fn a_sampler_with_no_texture_or_the_wrong_one_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_cube"))?;
    f.draw_quad(0.5, RED)?;
    reports.assert_one(Mistake::NoTexture, &["samples s0"]);

    let texture = f.texture(1, 1, Format::L8, &[0_u8])?;
    texture.set_label("sky");
    f.set_texture(0, Some(&texture))?;
    f.draw_quad(0.5, RED)?;
    reports.assert_one(Mistake::WrongDimension, &["s0 as a cube map", "the 1x1 L8 2D texture \"sky\""]);

    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    let lock = texture.lock_rect(0, None, LockFlags::empty())?;
    f.draw_quad(0.5, RED)?;
    reports.assert_one(Mistake::StillLocked, &["\"sky\""]);
    drop(lock);

    let (target, level) = f.drawable(SIZE, Usage::RENDERTARGET, Format::A8R8G8B8)?;
    f.set_texture(0, Some(&target))?;
    f.set_render_target(0, Some(&level))?;
    f.draw_quad(0.5, RED)?;
    reports.assert_one(Mistake::Hazard, &["also render target 0"]);
    Ok(())
}

#[case(once)]
async fn a_depth_buffer_smaller_than_the_target_is_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    f.use_target(0, 32, 8, Format::A8R8G8B8)?;
    f.draw_quad(0.5, RED)?;
    reports.assert_one(Mistake::DepthBufferTooSmall, &["16x16 D24S8", "32x8 A8R8G8B8"]);
    Ok(())
}

#[case(once)]
async fn states_that_reject_every_pixel_are_reported(t: &Context) -> Result {
    let (mut f, reports) = watched(t).await?;
    let defaults = f.create_state_block(StateBlockType::All)?;
    let cases: [(fn(&mut Device), _, _); _] = [
        (|device| device.set_render_state(RenderState::ZFunc, CmpFunc::Never), Mistake::NoPixels, "ZFunc is Never"),
        (
            |device| {
                device.set_render_state(RenderState::ScissorTestEnable, true);
                device.set_scissor_rect(Rect { left: 20, top: 0, right: 30, bottom: 4 });
            },
            Mistake::NoPixels,
            "scissor",
        ),
        (
            |device| {
                device.set_render_state(RenderState::ColorWriteEnable, ColorWrite::empty());
                device.set_render_state(RenderState::ZWriteEnable, false);
            },
            Mistake::NoOutput,
            "ColorWriteEnable is 0",
        ),
    ];
    for (change, mistake, words) in cases {
        change(&mut f);
        f.draw_quad(0.5, RED)?;
        reports.assert_one(mistake, &[words]);
        defaults.apply(&mut f)?;
    }
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case(once)]
async fn a_first_triangle_is_told_why_it_does_not_show(t: &Context) -> Result {
    let mut device = open(t, CreateFlags::HARDWARE_VERTEXPROCESSING, &mut parameters(SIZE, SIZE)).await?;
    let reports = Reports::of(&device.engine());
    let clockwise = [[0.0_f32, 0.0, 0.5, 1.0], [8.0, 0.0, 0.5, 1.0], [0.0, 8.0, 0.5, 1.0]];
    device.set_fvf(Fvf::XYZRHW)?;
    device.draw_primitive_up(STRIP, 1, &clockwise, 16)?;
    reports.assert_one(Mistake::DepthNotCleared, &["never been cleared"]);

    device.clear(&[], ClearFlags::ZBUFFER, 0, 1.0, 0)?;
    device.draw_primitive_up(STRIP, 1, &[0, 2, 1].map(|corner| clockwise[corner]), 16)?;
    reports.assert_one(Mistake::NoPixels, &["CullMode is Ccw"]);

    device.set_fvf(Fvf::XYZ)?;
    device.draw_primitive_up(STRIP, 1, &clockwise, 16)?;
    reports.assert_one(Mistake::NoLight, &["no light is enabled"]);
    Ok(())
}
