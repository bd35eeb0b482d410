//! The states that differ from Direct3D 9's.

use super::prelude::*;

#[case(once)]
async fn the_defaults_are_those_of_direct3d_8(t: &Context) -> Result {
    let device = device(t).await?;
    let render =
        [(7, 1), (10, 0), (30, 0), (40, 0), (47, 0), (153, 0), (155, 0), (164, 0x3F80_0000), (172, 3), (173, 1)];
    for (state, default) in render {
        assert_eq!(device.get_render_state_raw(state)?, default, "render state {state}");
    }
    let sampling = [13, 14, 15, 16, 17, 18, 19, 20, 21, 25].map(|state| device.get_texture_stage_state_raw(7, state));
    assert_eq!(sampling, [1, 1, 0, 1, 1, 0, 0, 0, 1, 1].map(Ok));
    Ok(())
}

#[case(once)]
async fn each_stage_state_has_a_value_of_its_own(t: &Context) -> Result {
    let mut device = device(t).await?;
    let states = || (0..8).flat_map(|stage| (1..=11).chain(13..=28).map(move |state| (stage, state)));
    states().for_each(|(stage, state)| device.set_texture_stage_state_raw(stage, state, stage * 100 + state));
    for (stage, state) in states() {
        assert_eq!(device.get_texture_stage_state_raw(stage, state)?, stage * 100 + state);
    }
    Ok(())
}

#[case]
async fn stage_states_address_and_filter_the_texture(t: &Context) -> Result {
    let mut device = device(t).await?;
    let texture = device.create_texture(2, 1, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
    store(texture.lock_rect(0, None, LockFlags::empty())?, &[RED, GREEN]);
    device.set_texture(0, Some(&texture))?;
    device.set_texture_stage_state(0, StageState::BorderColor, BLUE);
    let cases = [
        (TextureAddress::Wrap, [RED, GREEN, RED, GREEN]),
        (TextureAddress::Mirror, [RED, GREEN, GREEN, RED]),
        (TextureAddress::Border, [RED, GREEN, BLUE, BLUE]),
        (TextureAddress::Clamp, [RED, GREEN, GREEN, GREEN]),
    ];
    for (address, quarters) in cases {
        device.set_texture_stage_state(0, StageState::AddressU, address);
        draw(&mut device, &band(0..SIZE, 0.5, WHITE))?;
        pixels(&device).await?.assert_each(|x, _| quarters[x as usize / 4]);
    }
    device.set_texture_stage_state(0, StageState::MagFilter, TextureFilter::Linear);
    draw(&mut device, &band(0..SIZE, 0.5, WHITE))?;
    // Column 3 is three eighths of the way from the first texel's centre to the second's.
    pixels(&device).await?.within(2).assert_at(3, 0, 0xFF9F_6000);
    Ok(())
}

#[case]
async fn a_higher_z_bias_is_nearer(t: &Context) -> Result {
    let mut device = device(t).await?;
    device.set_render_state(RenderState::ZFunc, CmpFunc::Less);
    for format in [Format::D16, Format::D24S8] {
        let depth = device.create_depth_stencil_surface(SIZE, SIZE, format, MultiSample::None)?;
        device.set_render_target(None, Some(&depth))?;
        device.clear(&[], ClearFlags::ZBUFFER, 0, 1.0, 0)?;
        // The greatest bias does not bring what is clearly further to the front.
        let layers = [(0, 0..16, 0.3, RED), (1, 4..16, 0.3, GREEN), (16, 8..16, 0.3, BLUE), (1, 0..16, 0.301, WHITE)];
        for (bias, columns, z, color) in layers.into_iter().chain([(16, 0..16, 0.301, WHITE), (2, 8..16, 0.3, WHITE)]) {
            device.set_render_state(RenderState::ZBias, bias);
            assert_eq!(device.get_render_state(RenderState::ZBias)?, bias);
            draw(&mut device, &band(columns, z, color))?;
        }
        pixels(&device).await?.assert_each(|x, _| [RED, GREEN, BLUE, BLUE][x as usize / 4]);
    }
    Ok(())
}

#[case]
async fn the_states_of_direct3d_9_do_nothing(t: &Context) -> Result {
    const DEPTH_BIAS: u32 = 195;
    const SRGB_WRITE_ENABLE: u32 = 194;
    let mut device = device(t).await?;
    device.set_render_state_raw(SRGB_WRITE_ENABLE, 1);
    device.set_render_state_raw(DEPTH_BIAS, 1.0_f32.to_bits());
    (200..300).for_each(|state| device.set_render_state_raw(state, 1));
    device.set_render_state(RenderState::ZFunc, CmpFunc::Less);
    draw(&mut device, &band(0..SIZE, 0.5, 0xFF40_4040))?;
    pixels(&device).await?.assert_all(0xFF40_4040);
    assert_eq!(device.get_vertex_shader()?, Corner::FVF.into());
    assert_invalid!(
        device.get_render_state_raw(DEPTH_BIAS),
        device.set_clip_plane(6, [0.0; 4]),
        device.get_clip_plane(6)
    );
    device.set_texture_stage_state(0, StageState::MinFilter, TextureFilter::None);
    assert_eq!(device.validate_device()?, 1);
    Ok(())
}

#[case]
async fn a_state_with_no_effect_warns_once(t: &Context) -> Result {
    let mut device = device(t).await?;
    device.set_render_state(RenderState::EdgeAntialias, false);
    assert_eq!(t.take_log(), [""; 0]);
    for _ in 0..2 {
        device.set_render_state(RenderState::EdgeAntialias, true);
        device.set_render_state(RenderState::PatchSegments, 4.0);
    }
    let log = t.take_log();
    assert!(matches!(&log[..], [edge, patch] if edge.contains("EdgeAntialias") && patch.contains("Patch")), "{log:?}");
    Ok(())
}
