//! The layer itself, and mistakes in the calls that set state.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Mistake, d3d8};

use super::Reports;
use crate::d3d9::fixture::*;
use crate::prelude::*;

#[case(once)]
async fn a_value_that_means_nothing_is_reported_and_still_stored(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let reports = Reports::of(&f.engine());
    f.set_render_state(RenderState::CullMode, Cull(77));
    reports.assert_one(Mistake::InvalidValue, &["SetRenderState: CullMode is set to 77", "no Cull"]);
    assert_eq!(f.get_render_state(RenderState::CullMode)?, Cull(77));
    f.set_sampler_state_raw(0, SamplerState::AddressU.number(), 0);
    reports.assert_one(Mistake::InvalidValue, &["AddressU is set to 0", "no TextureAddress"]);
    f.set_texture_stage_state(0, StageState::ColorArg1, TextureArg(7));
    reports.assert_one(Mistake::InvalidValue, &["ColorArg1 is set to 7"]);
    f.set_transform(Transform::View, &[[f32::NAN; 4]; 4]);
    reports.assert_one(Mistake::InvalidValue, &["View is not finite"]);
    f.set_transform(Transform::Projection, &Matrix::default());
    reports.assert_one(Mistake::InvalidValue, &["Projection is all zeros"]);
    f.set_clip_plane(6, [0.0; 4]);
    reports.assert_one(Mistake::InvalidValue, &["no plane 6"]);
    Ok(())
}

#[case(once)]
async fn defaults_and_combined_values_are_no_mistakes(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let reports = Reports::of(&f.engine());
    f.create_state_block(StateBlockType::All)?.apply(&mut f)?;
    f.set_texture_stage_state(0, StageState::ColorArg1, TextureArg::Texture | TextureArg::Complement);
    f.set_texture_stage_state(1, StageState::TexCoordIndex, TexCoordIndex::SphereMap | TexCoordIndex(3));
    let projected = TextureTransform::Count3 | TextureTransform::Projected;
    f.set_texture_stage_state(1, StageState::TextureTransformFlags, projected);
    f.set_sampler_state(VERTEX_TEXTURE_SAMPLER0 + 3, SamplerState::MinFilter, TextureFilter::Linear);
    reports.assert_none();
    Ok(())
}

#[case(once)]
async fn a_call_that_is_ignored_is_reported(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let reports = Reports::of(&f.engine());
    f.set_render_state_raw(1, 0);
    reports.assert_one(Mistake::IgnoredCall, &["no state 1"]);
    f.set_sampler_state(16, SamplerState::MinFilter, TextureFilter::Linear);
    reports.assert_one(Mistake::IgnoredCall, &["no sampler 16"]);
    f.set_texture(16, None)?;
    reports.assert_one(Mistake::IgnoredCall, &["SetTexture: there is no sampler 16"]);
    f.clear(&[], ClearFlags::empty(), 0, 1.0, 0)?;
    reports.assert_one(Mistake::IgnoredCall, &["Clear", "nothing to clear"]);
    f.set_texture_stage_state(8, StageState::ColorOp, TextureOp::Add);
    reports.assert_one(Mistake::IgnoredCall, &["no stage 8"]);
    f.set_transform(Transform(1), &[[1.0; 4]; 4]);
    reports.assert_one(Mistake::IgnoredCall, &["names no matrix"]);
    (10..19).for_each(|light| f.light_enable(light, true));
    reports.assert_one(Mistake::IgnoredCall, &["light 18 does not shine"]);
    f.engine().pop_debug_group();
    reports.assert_one(Mistake::IgnoredCall, &["no debug group"]);
    Ok(())
}

#[case(once)]
async fn a_line_is_logged_once_and_a_flood_ends(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let reports = Reports::of(&f.engine());
    (0..3).for_each(|_| f.set_render_state(RenderState::CullMode, Cull(77)));
    assert_eq!((reports.take().len(), t.take_debug_log().len()), (3, 1));
    (100..200).for_each(|value| f.set_render_state(RenderState::CullMode, Cull(value)));
    let log = t.take_debug_log();
    assert!(log.len() < 30 && log[log.len() - 1].contains("no more"), "{log:?}");

    f.engine().set_debug_handler(|_| false);
    f.set_render_state_raw(1, 0);
    assert_eq!(t.take_debug_log(), [""; 0]);
    Ok(())
}

#[case(once)]
async fn the_option_turns_the_layer_on(t: &Context) -> Result {
    for on in [false, true] {
        let direct3d = Direct3D::with_options_async(&t.options().with(|options| options.debug_layer = on)).await?;
        let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
        let mut device = direct3d.create_device_async(0, DeviceType::Hal, None, flags, &mut parameters(1, 1)).await?;
        device.set_render_state(RenderState::CullMode, Cull(77));
        assert_eq!(t.take_debug_log().len(), usize::from(on));
    }
    Ok(())
}

#[case]
async fn messages_name_the_open_groups_and_pixels_ignore_them(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (reports, engine) = (Reports::of(&f.engine()), f.engine());
    engine.push_debug_group("frame");
    f.draw_quad(0.0, GREEN)?;
    engine.push_debug_group("shadows");
    engine.insert_debug_marker("sun");
    f.set_render_state_raw(1, 0);
    reports.assert_one(Mistake::IgnoredCall, &["SetRenderState in frame/shadows: "]);
    f.draw_rect(2..6, 4..8, 0.0, RED)?;
    // A readback ends the pass and the submission inside both groups.
    f.pixels().await?.assert_rect(2..6, 4..8, RED, GREEN);
    engine.pop_debug_group();
    f.set_render_state_raw(1, 0);
    reports.assert_one(Mistake::IgnoredCall, &["SetRenderState in frame: "]);
    Ok(())
}

#[case(once)]
async fn direct3d_8_reports_what_it_lets_pass(t: &Context) -> Result {
    let mut present = d3d8::PresentParameters { back_buffer_width: 4, back_buffer_height: 4, ..Default::default() };
    let (direct3d, flags) =
        (d3d8::Direct3D::with_options_async(&t.options()).await?, CreateFlags::MIXED_VERTEXPROCESSING);
    let mut device = direct3d.create_device_async(0, DeviceType::Hal, None, flags, &mut present).await?;
    let reports = Reports::of(&device.engine());
    device.draw_primitive(PrimitiveType::PointList, 0, 1)?;
    reports.assert_one(Mistake::NoVertexShader, &["DrawPrimitive"]);

    device.set_vertex_shader(Fvf::XYZRHW)?;
    device.set_render_state(d3d8::RenderState::ZBias, 3);
    device.set_render_state(d3d8::RenderState::LinePattern, 0);
    device.set_render_state(d3d8::RenderState::SoftwareVertexProcessing, true);
    device.create_state_block(StateBlockType::All)?;
    reports.assert_none();

    device.draw_indexed_primitive(PrimitiveType::PointList, 0, 1, 0, 1)?;
    reports.assert_one(Mistake::NoIndexBuffer, &["DrawIndexedPrimitive"]);
    device.set_texture(8, None)?;
    reports.assert_one(Mistake::IgnoredCall, &["no stage 8"]);
    device.set_render_state(d3d8::RenderState::CullMode, Cull(77));
    reports.assert_one(Mistake::InvalidValue, &["CullMode"]);
    Ok(())
}
