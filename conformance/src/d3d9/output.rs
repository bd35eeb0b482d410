//! The alpha test, blending, and sRGB writes.

use super::prelude::*;

const SOURCE: u32 = 0x66CC_3399;
const DESTINATION: u32 = 0xCC33_6680;
const FACTOR: u32 = 0x4080_C020;

fn channels(color: u32) -> [f32; 4] {
    color.to_le_bytes().map(|channel| f32::from(channel) / 255.0)
}

fn pack(channel: impl Fn(usize) -> f32) -> u32 {
    u32::from_le_bytes(std::array::from_fn(|at| (channel(at) * 255.0).round() as u8))
}

/// A blend factor for one channel, of which 3 is alpha.
fn factor(blend: Blend, at: usize) -> f32 {
    let [source, destination, constant] = [SOURCE, DESTINATION, FACTOR].map(channels);
    let plain = [0.0, source[at], source[3], destination[3], destination[at]];
    match blend {
        Blend::SrcAlphaSat if at == 3 => 1.0,
        Blend::SrcAlphaSat => source[3].min(1.0 - destination[3]),
        Blend::BlendFactor => constant[at],
        Blend::InvBlendFactor => 1.0 - constant[at],
        Blend(odd) if odd % 2 == 1 => plain[odd as usize / 2],
        Blend(even) => 1.0 - plain[even as usize / 2 - 1],
    }
}

async fn blending(t: &Context) -> d3d_wgpu::Result<Fixture> {
    let mut f = Fixture::new(t).await?;
    f.wipe(DESTINATION)?;
    f.set_render_state(RenderState::AlphaBlendEnable, true);
    f.set_render_state(RenderState::BlendFactor, FACTOR);
    Ok(f)
}

#[case]
async fn every_factor_blends(t: &Context) -> Result {
    let mut f = blending(t).await?;
    let sources = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 15].map(Blend);
    let destinations = [15, 14, 1, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1].map(Blend);
    for (x, (source, destination)) in (0..).zip(sources.into_iter().zip(destinations)) {
        f.set_render_state(RenderState::SrcBlend, source);
        f.set_render_state(RenderState::DestBlend, destination);
        f.draw_rect(x..x + 1, 0..1, 0.0, SOURCE)?;
    }
    let pixels = f.pixels().await?.within(1);
    for (x, (source, destination)) in (0..).zip(sources.into_iter().zip(destinations)) {
        let blend =
            |at| channels(SOURCE)[at] * factor(source, at) + channels(DESTINATION)[at] * factor(destination, at);
        pixels.assert_at(x, 0, pack(blend));
    }
    Ok(())
}

#[case]
async fn every_operation_blends_and_min_and_max_ignore_the_factors(t: &Context) -> Result {
    let mut f = blending(t).await?;
    f.set_render_state(RenderState::SrcBlend, Blend::BothSrcAlpha);
    type Formula = fn(f32, f32) -> f32;
    let operations: [(BlendOp, Formula); 5] = [
        (BlendOp::Add, |source, destination| 0.4 * source + 0.6 * destination),
        (BlendOp::Subtract, |source, destination| 0.4 * source - 0.6 * destination),
        (BlendOp::RevSubtract, |source, destination| 0.6 * destination - 0.4 * source),
        (BlendOp::Min, f32::min),
        (BlendOp::Max, f32::max),
    ];
    for (x, (operation, combine)) in (0..).zip(operations) {
        f.set_render_state(RenderState::BlendOp, operation);
        f.draw_rect(x..x + 1, 0..1, 0.0, SOURCE)?;
        f.pixels().await?.within(1).assert_at(
            x,
            0,
            pack(|at| combine(channels(SOURCE)[at], channels(DESTINATION)[at])),
        );
    }
    Ok(())
}

#[case]
async fn alpha_can_blend_apart(t: &Context) -> Result {
    let mut f = blending(t).await?;
    f.set_render_state(RenderState::SeparateAlphaBlendEnable, true);
    f.set_render_state(RenderState::DestBlendAlpha, Blend::One);
    f.set_render_state(RenderState::BlendOpAlpha, BlendOp::RevSubtract);
    f.draw_quad(0.0, 0x22CC_3399)?;
    f.pixels().await?.assert_all(0xAACC_3399);
    Ok(())
}

#[case]
async fn a_target_without_alpha_reads_as_opaque(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let back_buffer = f.get_render_target(0)?;
    let (texture, level) = f.drawable(SIZE, Usage::RENDERTARGET, Format::X8R8G8B8)?;
    f.set_render_target(0, Some(&level))?;
    f.draw_quad(0.0, 0x00FF_0000)?;
    f.set_render_state(RenderState::AlphaBlendEnable, true);
    f.set_render_state(RenderState::SrcBlend, Blend::DestAlpha);
    f.set_render_state(RenderState::DestBlend, Blend::InvDestAlpha);
    f.draw_quad(0.0, 0x0000_FF00)?;
    f.set_render_state(RenderState::AlphaBlendEnable, false);
    f.set_render_target(0, Some(&back_buffer))?;
    f.sampled(&texture).await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn the_alpha_test_compares_rounded_alpha(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_pixel_shader(shader!("d3d9/fixture/constants"))?;
    f.set_render_state(RenderState::AlphaTestEnable, true);
    f.set_render_state(RenderState::AlphaRef, 0x180);
    for function in 1..=8 {
        f.set_render_state(RenderState::AlphaFunc, CmpFunc(function));
        for (y, alpha) in (0..).zip([127.4, 127.7, 128.6]) {
            f.set_pixel_shader_constant_f(0, &[[0.0, 1.0, 0.0, alpha / 255.0]])?;
            f.draw_rect(function - 1..function, y..y + 1, 0.0, WHITE)?;
        }
    }
    // Less one, a function's bits say whether less, equal and greater pass.
    let passes = |x: u32, y: u32| x < 8 && y < 3 && x >> y & 1 == 1;
    f.pixels().await?.map(|pixel| pixel | BLACK).assert_each(|x, y| if passes(x, y) { GREEN } else { BLACK });
    Ok(())
}

#[case]
async fn srgb_writes_encode_after_blending(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_render_state(RenderState::SrgbWriteEnable, true);
    f.draw_quad(0.0, 0x8080_3300)?;
    f.pixels().await?.within(1).assert_all(0x80BC_7C00);
    f.set_render_state(RenderState::AlphaBlendEnable, true);
    f.set_render_state(RenderState::DestBlend, Blend::One);
    f.draw_quad(0.0, 0x0000_4D00)?;
    f.pixels().await?.within(1).assert_all(0x80BC_BC00);

    let float = f.use_target(0, 4, 4, Format::R16F)?;
    f.set_render_state(RenderState::AlphaBlendEnable, false);
    f.draw_quad(0.0, 0x0033_0000)?;
    f.floats(&float).await?.within(2e-4).assert_all([0.2]);
    Ok(())
}

#[case]
async fn a_multisampled_target_keeps_its_contents_when_srgb_writes_are_switched(t: &Context) -> Result {
    let mut f =
        Fixture::with(t, PresentParameters { multi_sample_type: MultiSample::Samples4, ..parameters(4, 4) }).await?;
    f.draw_quad(0.0, 0xFF80_3300)?;
    f.set_render_state(RenderState::SrgbWriteEnable, true);
    f.draw_rect(1..3, 0..2, 0.0, 0xFF80_3300)?;
    f.resolved().await?.within(1).assert_rect(1..3, 0..2, 0xFFBC_7C00, 0xFF80_3300);
    Ok(())
}

#[case]
async fn both_vendors_switches_turn_alpha_into_coverage(t: &Context) -> Result {
    let mut f = Fixture::with(
        t,
        PresentParameters {
            multi_sample_type: MultiSample::Samples4,
            back_buffer_format: Format::X8R8G8B8,
            ..parameters(4, 4)
        },
    )
    .await?;
    let (point_size, tessellation) = (RenderState::PointSize.number(), RenderState::AdaptiveTessY.number());
    let [amd_on, amd_off] = [b"A2M1", b"A2M0"].map(|code| u32::from_le_bytes(*code));
    f.set_render_state(RenderState::AlphaTestEnable, true);
    let switches = [
        (point_size, amd_on, 0x80),
        (point_size, amd_off, 0xFF),
        (tessellation, Format::Atoc.0, 0x80),
        (tessellation, 0, 0xFF),
    ];
    for (state, value, green) in switches {
        f.set_render_state_raw(state, value);
        f.wipe(BLACK)?;
        f.draw_quad(0.0, 0x7F00_FF00)?;
        // Adapters may dither, so only the average is certain.
        let sum: u32 = f.resolved().await?.texels.iter().map(|pixel| pixel >> 8 & 0xFF).sum();
        assert!((sum / 16).abs_diff(green) <= 0x10, "the average green is {:#X}, not {green:#X}", sum / 16);
    }

    // A target with no alpha of its own takes the shader's, but on OpenGL.
    let target = f.create_render_target(4, 4, Format::R16F, MultiSample::Samples4, 0, false)?;
    let single = f.create_render_target(4, 4, Format::R16F, MultiSample::None, 0, false)?;
    f.set_render_target(0, Some(&target))?;
    f.set_render_state_raw(point_size, amd_on);
    f.wipe(BLACK)?;
    f.draw_quad(0.0, 0x7FFF_0000)?;
    f.stretch_rect(&target, None, &single, None, TextureFilter::None)?;
    let sum: f32 = f.floats::<1>(&single).await?.texels.as_flattened().iter().sum();
    assert_near(sum / 16.0, if t.mode() == Mode::Gl { 1.0 } else { 0.5 }, 0.07);
    Ok(())
}
