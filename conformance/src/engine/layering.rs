//! Tiny draws that change between small textures merge, and each still samples its own.

use d3d_wgpu::Statistics;
use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{BLACK, BLUE, Fixture, GREEN, RED, SIZE, WHITE, store};
use crate::prelude::*;

const ARGB: Format = Format::A8R8G8B8;
/// More than one array holds.
const MANY: u32 = 300;

fn color(number: u32, level: u32) -> u32 {
    BLACK | (number * 0x101 + 7) << 8 & 0xFF_FF00 | (level * 0x40 + number / 256)
}

fn numbered(f: &Fixture, number: u32) -> d3d_wgpu::Result<Texture> {
    let texture = f.create_texture(2, 2, 2, Usage::empty(), ARGB, Pool::Managed)?;
    for level in 0..2 {
        store(texture.lock_rect(level, None, LockFlags::empty())?, &[color(number, level)]);
    }
    Ok(texture)
}

/// Covers one pixel, counted row by row.
fn draw(f: &mut Fixture, pixel: u32, texture: &BaseTexture) -> d3d_wgpu::Result<()> {
    let (x, y) = (pixel % SIZE, pixel / SIZE % SIZE);
    f.set_texture(0, Some(texture))?;
    f.draw_rect(x..x + 1, y..y + 1, 0.0, WHITE)
}

fn statistics(f: &Fixture) -> Statistics {
    f.engine().submit();
    f.engine().statistics()
}

/// A device that has drawn with each of `count` textures often enough to keep them in arrays.
async fn warmed_up(t: &Context, count: u32) -> Result<(Fixture, Vec<Texture>)> {
    let mut f = Fixture::new(t).await?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    let textures = (0..count).map(|number| numbered(&f, number)).collect::<d3d_wgpu::Result<Vec<_>>>()?;
    for (pixel, texture) in (0..2 * count.max(64)).zip(textures.iter().cycle()) {
        draw(&mut f, pixel, texture)?;
    }
    f.wipe(BLACK)?;
    f.engine().submit();
    Ok((f, textures))
}

#[case(no_gl)]
async fn draws_with_different_textures_merge_in_order(t: &Context) -> Result {
    let (mut f, textures) = warmed_up(t, 40).await?;
    // Each draw turns the target's `d` into `texel × (1 − d)`, which tells the order.
    f.set_render_state(RenderState::AlphaBlendEnable, true);
    f.set_render_state(RenderState::SrcBlend, Blend::InvDestColor);
    f.set_render_state(RenderState::DestBlend, Blend::Zero);
    let frame = |f: &mut Fixture| {
        f.wipe(0)?;
        (0..2 * SIZE * SIZE).try_for_each(|pixel| draw(f, pixel, &textures[pixel as usize % 40]))
    };
    frame(&mut f)?;
    let before = statistics(&f);
    frame(&mut f)?;
    let added = statistics(&f).since(&before);
    assert_eq!((added.draws - added.merged_draws, added.pipelines_built, added.bind_groups_created), (1, 0, 0));
    f.pixels().await?.within(1).assert_each(|x, y| {
        let [first, second] = [0, SIZE * SIZE].map(|lap| color((lap + y * SIZE + x) % 40, 0).to_le_bytes());
        let blended = |at: usize| (f32::from(second[at]) * (1.0 - f32::from(first[at]) / 255.0)).round() as u8;
        u32::from_le_bytes([0, 1, 2, 3].map(blended))
    });
    Ok(())
}

#[case]
async fn every_texture_keeps_its_levels_in_whichever_array(t: &Context) -> Result {
    let (mut f, textures) = warmed_up(t, MANY).await?;
    let number = |pixel: u32| pixel * 7 % MANY;
    // Two texels lie across a pixel, so the mip filter picks the second level.
    for (filter, level) in [(TextureFilter::None, 0), (TextureFilter::Point, 1)] {
        f.set_sampler_state(0, SamplerState::MipFilter, filter);
        (0..SIZE * SIZE).try_for_each(|pixel| draw(&mut f, pixel, &textures[number(pixel) as usize]))?;
        f.pixels().await?.assert_each(|x, y| color(number(y * SIZE + x), level));
    }
    Ok(())
}

#[case]
async fn a_write_reaches_only_the_draws_after_it(t: &Context) -> Result {
    let (mut f, textures) = warmed_up(t, 4).await?;
    // The second is written before its first draw in the submission, and the third has never been drawn with.
    let fresh = numbered(&f, 2)?;
    let rewrite = |texture: &Texture, new| texture.lock_rect(0, None, LockFlags::empty()).map(|it| store(it, &[new]));
    draw(&mut f, 0, &textures[0])?;
    rewrite(&textures[0], RED)?;
    draw(&mut f, 1, &textures[0])?;
    rewrite(&textures[1], GREEN)?;
    draw(&mut f, 2, &textures[1])?;
    draw(&mut f, 3, &fresh)?;
    rewrite(&fresh, BLUE)?;
    draw(&mut f, 4, &fresh)?;
    draw(&mut f, 5, &textures[3])?;
    assert_eq!(f.pixels().await?.texels[..6], [color(0, 0), RED, GREEN, color(2, 0), BLUE, color(3, 0)]);
    Ok(())
}

#[case]
async fn a_texture_written_in_mid_submission_is_not_copied_ahead_of_the_write(t: &Context) -> Result {
    let (mut f, textures) = warmed_up(t, 4).await?;
    let late = numbered(&f, 9)?;
    // Another pipeline reads it first, so that the write has to wait its turn.
    f.set_render_state(RenderState::ZWriteEnable, false);
    draw(&mut f, 0, &late)?;
    f.set_render_state(RenderState::ZWriteEnable, true);
    store(late.lock_rect(0, None, LockFlags::empty())?, &[RED]);
    draw(&mut f, 1, &textures[1])?;
    draw(&mut f, 2, &late)?;
    assert_eq!(f.pixels().await?.texels[..3], [color(9, 0), color(1, 0), RED]);
    Ok(())
}

#[case]
async fn a_dropped_texture_keeps_its_layer_for_the_draws_before(t: &Context) -> Result {
    let (mut f, mut textures) = warmed_up(t, 4).await?;
    for round in 0..3 {
        for pixel in 0..SIZE * SIZE {
            draw(&mut f, pixel, &textures[0])?;
            textures[0] = numbered(&f, round + pixel + 1)?;
        }
        let first = if round == 0 { 0 } else { round - 1 + SIZE * SIZE };
        f.pixels().await?.assert_each(|x, y| color(if x + y == 0 { first } else { round + y * SIZE + x }, 0));
        textures.truncate(1);
    }
    Ok(())
}

#[case]
async fn other_kinds_of_texture_can_come_between(t: &Context) -> Result {
    let (mut f, textures) = warmed_up(t, 4).await?;
    let (target, level) = f.drawable(2, Usage::RENDERTARGET, ARGB)?;
    f.color_fill(&level, None, BLUE)?;
    // Its smaller levels are less than a block.
    let compressed = f.create_texture(8, 8, 0, Usage::empty(), Format::Dxt1, Pool::Managed)?;
    (0..4).try_for_each(|level| {
        compressed.lock_rect(level, None, LockFlags::empty()).map(|it| store(it, &[0xF800_u64]))
    })?;
    let (large, grey) = (f.texture(512, 256, ARGB, &[GREEN])?, f.texture(2, 2, ARGB, &[0xFFBC_BCBC_u32])?);
    let opaque = f.texture(2, 2, Format::X8R8G8B8, &[0x0012_3456_u32])?;
    let row = [(&target, BLUE), (&compressed, RED), (&large, GREEN), (&opaque, 0xFF12_3456), (&grey, 0xFFBC_BCBC)];
    f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Point);
    for (pixel, (texture, _)) in (0..).step_by(2).zip(row) {
        draw(&mut f, pixel, texture)?;
        draw(&mut f, pixel + 1, &textures[2])?;
    }
    f.set_sampler_state(0, SamplerState::SrgbTexture, true);
    draw(&mut f, 10, &grey)?;
    let pixels = f.pixels().await?;
    assert_eq!(pixels.texels[..10], *row.map(|(_, shown)| [shown, color(2, 1)]).as_flattened());
    assert!(pixels.texels[10].is_near(&0xFF80_8080, 1), "{:08X}", pixels.texels[10]);
    Ok(())
}

#[case(no_gl)]
async fn direct3d_10_loads_and_measures_each_of_several_layered_textures(t: &Context) -> Result {
    use d3d_wgpu::d3d10::Format;

    use crate::d3d10::input::{column, use_colored_vertices};
    let mut f = crate::d3d10::fixture::Fixture::new(t).await?;
    let vertices =
        f.buffer(d3d_wgpu::d3d10::BindFlags::VERTEX_BUFFER, &[0, 1, 2, 3, 4, 5, 6, 7].map(|x| column(x, [0; 4])))?;
    use_colored_vertices(&mut f, &vertices)?;
    f.set_pixel_shader(shader!("engine/layers/three_slots"))?;
    let texture = |number: u8| f.texture(Format::R8Unorm, 3, 1, &[0, 10 * number, 0]);
    let views = (0..8).map(texture).collect::<Result<Vec<_>>>()?;
    let mut merged = 0;
    for _ in 0..2 {
        for x in (0..8).cycle().take(64) {
            for (slot, step) in [(0, 0), (2, 3), (5, 5)] {
                f.ps_set_shader_resources(slot, &[Some(&views[(x + step) % 8])]);
            }
            f.draw(4, 4 * x as u32);
        }
        let expected = |x: u32, _| [x, x + 3, x + 5].map(|number| 10 * (number % 8) as u8);
        f.pixels().await?.assert_each(|x, y| [expected(x, y)[0], expected(x, y)[1], expected(x, y)[2], 3]);
        merged = f.engine().statistics().merged_draws - merged;
    }
    assert_eq!(merged, 63);
    Ok(())
}
