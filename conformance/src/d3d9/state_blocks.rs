//! State blocks.

use super::prelude::*;

#[case]
async fn a_recorded_block_holds_only_what_was_set(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let shader = f.create_pixel_shader(shader!("d3d9/fixture/constants"))?;
    f.begin_state_block()?;
    f.set_pixel_shader(Some(&shader));
    f.set_pixel_shader_constant_f(0, &[[0.0, 1.0, 0.0, 1.0]])?;
    f.set_render_state(RenderState::CullMode, Cull::Ccw);
    let block = f.end_state_block()?;
    f.draw_quad(0.0, RED)?;
    f.pixels().await?.assert_all(RED);

    f.set_render_state(RenderState::CullMode, Cull::Cw);
    f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::GREEN);
    block.apply(&mut f)?;
    f.draw_quad(0.0, BLACK)?;
    f.pixels().await?.assert_all(RED | GREEN);

    f.set_pixel_shader_constant_f(0, &[[1.0; 4], [2.0; 4]])?;
    block.capture(&f)?;
    f.set_pixel_shader_constant_f(0, &[[3.0; 4], [4.0; 4]])?;
    block.apply(&mut f)?;
    let mut constants = [[0.0; 4]; 2];
    f.get_pixel_shader_constant_f(0, &mut constants)?;
    assert_eq!(constants, [[1.0; 4], [4.0; 4]]);
    Ok(())
}

#[case(once)]
async fn each_kind_of_block_restores_its_part(t: &Context) -> Result {
    type Probe = fn(&Device) -> d3d_wgpu::Result<bool>;
    let vertex: [Probe; 5] = [
        |device| device.get_render_state(RenderState::Lighting),
        |device| Ok(device.get_vertex_shader().is_some()),
        |device| Ok(device.get_fvf() == Vertex::FVF),
        |device| device.get_light_enable(2),
        |device| Ok(device.get_stream_source_freq(1)? == 1),
    ];
    let pixel: [Probe; 4] = [
        |device| device.get_render_state(RenderState::ZWriteEnable),
        |device| Ok(device.get_pixel_shader().is_some()),
        |device| Ok(device.get_sampler_state(VERTEX_TEXTURE_SAMPLER0, SamplerState::MaxAnisotropy)? == 1),
        |device| Ok(device.get_texture_stage_state(7, StageState::ColorOp)? == TextureOp::Disable),
    ];
    let neither: [Probe; 5] = [
        |device| Ok(device.get_texture(3).is_none()),
        |device| Ok(device.get_stream_source(1)?.buffer.is_none()),
        |device| Ok(device.get_transform(Transform::Texture7)?[0][0] == 1.0),
        |device| Ok(device.get_viewport().width == SIZE),
        |device| Ok(device.get_clip_plane(2)? == [0.0; 4]),
    ];
    for kind in [StateBlockType::All, StateBlockType::VertexState, StateBlockType::PixelState] {
        let mut f = Fixture::new(t).await?;
        let (texture, buffer) = (f.texture(1, 1, Format::A8, &[0_u8])?, f.vertex_buffer(STATIC, Pool::Managed, &[0])?);
        f.light_enable(2, true);
        let block = f.create_state_block(kind)?;
        f.set_render_state(RenderState::Lighting, false);
        f.set_vertex_shader(None);
        f.set_fvf(Fvf::XYZ)?;
        f.light_enable(2, false);
        f.set_stream_source_freq(1, 2)?;
        f.set_render_state(RenderState::ZWriteEnable, false);
        f.set_pixel_shader(None);
        f.set_sampler_state(VERTEX_TEXTURE_SAMPLER0, SamplerState::MaxAnisotropy, 2);
        f.set_texture_stage_state(7, StageState::ColorOp, TextureOp::Add);
        f.set_texture(3, Some(&texture))?;
        f.set_stream_source(1, Some(&buffer), 0, 4)?;
        f.set_transform(Transform::Texture7, &[[2.0; 4]; 4]);
        f.set_viewport(&Viewport::default());
        f.set_clip_plane(2, [1.0; 4]);
        block.apply(&mut f)?;
        for (probes, part) in [
            (&vertex[..], StateBlockType::VertexState),
            (&pixel, StateBlockType::PixelState),
            (&neither, StateBlockType::All),
        ] {
            for (index, probe) in probes.iter().enumerate() {
                assert_eq!(
                    probe(&f)?,
                    kind == part || kind == StateBlockType::All,
                    "{kind:?}: probe {index} of {part:?}"
                );
            }
        }
    }
    Ok(())
}

#[case(once)]
async fn recording_excludes_other_uses_of_blocks_and_leaves_targets_out(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let block = f.create_state_block(StateBlockType::All)?;
    assert_invalid(f.create_state_block(StateBlockType(4)));
    assert_invalid(f.end_state_block());
    assert_invalid(block.apply(&mut Fixture::new(t).await?.device));
    f.begin_state_block()?;
    assert_invalid(f.begin_state_block());
    assert_invalid(f.create_state_block(StateBlockType::All));
    assert_invalid(block.capture(&f));
    assert_invalid(block.apply(&mut f));
    let target = f.use_target(0, 4, 4, Format::A8R8G8B8)?;
    assert_eq!((f.get_render_target(0)?, f.get_viewport().width), (target, 4));
    Ok(())
}
