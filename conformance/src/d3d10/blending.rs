//! Blending, write masks and coverage.

use super::prelude::*;

fn blending(src_blend: Blend, dest_blend: Blend, blend_op: BlendOp) -> BlendDesc {
    BlendDesc { blend_enable: [true; 8], src_blend, dest_blend, blend_op, ..Default::default() }
}

fn set_blend(f: &mut Fixture, desc: &BlendDesc) -> Result {
    let state = f.create_blend_state(desc)?;
    f.om_set_blend_state(Some(&state), [0.25; 4], u32::MAX);
    Ok(())
}

#[case]
async fn factors_and_operations_follow_the_equation(t: &Context) -> Result {
    use Blend::*;
    let mut f = Fixture::new(t).await?;
    // The source has red 0.8 and alpha 0.4; the destination has red 0.2 and alpha 0.8.
    for (source, destination, operation, red) in [
        (SrcAlpha, InvSrcAlpha, BlendOp::Add, 0.44_f32),
        (DestColor, SrcColor, BlendOp::Add, 0.32),
        (InvDestColor, InvSrcColor, BlendOp::Add, 0.68),
        (DestAlpha, InvDestAlpha, BlendOp::Subtract, 0.6),
        (SrcAlphaSat, One, BlendOp::RevSubtract, 0.04),
        (BlendFactor, InvBlendFactor, BlendOp::Add, 0.35),
        (Zero, Zero, BlendOp::Min, 0.2),
        (Zero, Zero, BlendOp::Max, 0.8),
    ] {
        f.clear_render_target_view(&f.view, [0.2, 0.0, 0.0, 0.8]);
        set_blend(&mut f, &blending(source, destination, operation))?;
        f.set_color([0.8, 0.0, 0.0, 0.4])?;
        f.draw_quad()?;
        f.pixels().await?.within(1).assert_all([(red * 255.0).round() as u8, 0, 0, 102]);
    }
    Ok(())
}

#[case]
async fn each_target_has_its_own_switch_mask_and_equation(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = f.target.get_desc();
    let mut views = Vec::new();
    for _ in 0..3 {
        views.push(f.create_render_target_view(&*f.create_texture_2d(&desc, None)?, None)?);
        f.clear_render_target_view(&views[views.len() - 1], float([100; 4]));
    }
    f.om_set_render_targets(&views.iter().map(Some).collect::<Vec<_>>(), None);
    f.set_pixel_shader(shader!("d3d10/output/eight"))?;
    f.set_pixel_constants(&[float([30; 4]), [0.0; 4]])?;
    let mut shared = blending(Blend::One, Blend::One, BlendOp::Add);
    shared.blend_enable[1] = false;
    shared.render_target_write_mask[2] = ColorWriteEnable::GREEN;
    set_blend(&mut f, &shared)?;
    f.draw_quad()?;

    let mut independent = f.create_blend_state(&shared)?.get_desc1();
    independent.render_target[2].blend_op = BlendOp::RevSubtract;
    independent.render_target[2].render_target_write_mask = ColorWriteEnable::RED;
    assert_invalid(Fixture::at_level_10_0(t).await?.create_blend_state1(&independent));
    let state = f.create_blend_state1(&independent)?;
    f.om_set_blend_state(Some(&state), [1.0; 4], u32::MAX);
    f.draw_quad()?;
    for (view, expected) in views.iter().zip([[160_u8, 160, 160, 30], [30; 4], [70, 130, 100, 100]]) {
        f.read_texture(view.get_resource(), 0).await?.assert_all(expected);
    }
    Ok(())
}

#[case]
async fn the_second_colour_is_a_factor(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_pixel_shader(shader!("d3d10/output/dual"))?;
    f.set_pixel_constants(&[float([200, 200, 200, 255]), [1.0, 0.5, 0.0, 0.25]])?;
    for (source, destination, expected) in [
        (Blend::Src1Color, Blend::InvSrc1Color, [200, 120, 40, 255]),
        (Blend::Src1Alpha, Blend::InvSrc1Alpha, [80, 80, 80, 255]),
    ] {
        f.clear_render_target_view(&f.view, float([40; 4]));
        set_blend(&mut f, &blending(source, destination, BlendOp::Add))?;
        f.draw_quad()?;
        f.pixels().await?.within(1).assert_all(expected);
    }
    Ok(())
}

#[case]
async fn the_sample_mask_and_alpha_choose_samples(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.om_set_blend_state(None, [1.0; 4], !1);
    f.fill(RED)?;
    f.pixels().await?.assert_all(BLACK);

    let samples = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)?;
    let view = f.create_render_target_view(&samples, None)?;
    f.om_set_render_targets(&[Some(&view)], None);
    let coverage = f.create_blend_state(&BlendDesc { alpha_to_coverage_enable: true, ..Default::default() })?;
    // How alpha is dithered is up to the GPU, so the average is checked.
    for (state, mask, alpha, red, tolerance) in [
        (None, 0b1011, 0, 191.0, 1.0),
        (Some(&coverage), u32::MAX, 0, 0.0, 0.0),
        (Some(&coverage), u32::MAX, 128, 128.0, 64.0),
        (Some(&coverage), 0b0001, 255, 64.0, 1.0),
    ] {
        f.clear_render_target_view(&view, [0.0; 4]);
        f.om_set_blend_state(state, [1.0; 4], mask);
        f.fill([255, 0, 0, alpha])?;
        f.resolve_subresource(&f.target, 0, &samples, 0, RGBA8);
        assert_near(
            f.pixels().await?.texels.iter().map(|texel| f32::from(texel[0])).sum::<f32>() / 64.0,
            red,
            tolerance,
        );
    }
    Ok(())
}

#[case]
async fn alpha_covers_one_sample_and_targets_that_store_no_alpha(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, Format::R8Unorm, 8, 8).await?;
    let coverage = f.create_blend_state(&BlendDesc { alpha_to_coverage_enable: true, ..Default::default() })?;
    f.om_set_blend_state(Some(&coverage), [1.0; 4], u32::MAX);
    for (alpha, red) in [(0, 0_u8), (255, 255)] {
        f.fill([255, 0, 0, alpha])?;
        f.read().await?.assert_all(red);
    }

    let samples = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)?;
    let view = f.create_render_target_view(&samples, None)?;
    f.om_set_render_targets(&[Some(&view)], None);
    for (alpha, tolerance) in [(0, 0.0), (128, 64.0), (255, 0.0)] {
        f.clear_render_target_view(&view, [0.0; 4]);
        f.fill([255, 0, 0, alpha])?;
        f.resolve_subresource(&f.target, 0, &samples, 0, Format::R8Unorm);
        let sum: f32 = f.read::<u8>().await?.texels.into_iter().map(f32::from).sum();
        assert_near(sum / 64.0, alpha.into(), tolerance);
    }
    Ok(())
}

#[case]
async fn alpha_covers_every_one_of_eight_targets(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture2DDesc { sample_desc: FOUR_SAMPLES, ..f.target.get_desc() };
    let mut views = Vec::new();
    for _ in 0..8 {
        views.push(f.create_render_target_view(&*f.create_texture_2d(&desc, None)?, None)?);
    }
    let coverage = f.create_blend_state(&BlendDesc { alpha_to_coverage_enable: true, ..Default::default() })?;
    f.om_set_blend_state(Some(&coverage), [1.0; 4], u32::MAX);
    f.om_set_render_targets(&views.iter().map(Some).collect::<Vec<_>>(), None);
    f.set_pixel_shader(shader!("d3d10/output/eight"))?;
    // Only the first target's alpha counts; the last one's is 1 each time.
    for (alpha, expected) in [(0.0, BLACK), (1.0, RED)] {
        f.set_pixel_constants(&[[1.0, 0.0, 0.0, alpha], [0.0, 0.0, 0.0, 1.0_f32]])?;
        f.draw_quad()?;
        f.resolve_subresource(&f.target, 0, views[7].get_resource(), 0, RGBA8);
        f.pixels().await?.assert_all(expected);
    }
    Ok(())
}

#[case]
async fn a_shaders_own_mask_replaces_alpha_to_coverage(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let samples = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)?;
    let view = f.create_render_target_view(&samples, None)?;
    let coverage = f.create_blend_state(&BlendDesc { alpha_to_coverage_enable: true, ..Default::default() })?;
    f.om_set_blend_state(Some(&coverage), [1.0; 4], u32::MAX);
    f.om_set_render_targets(&[Some(&view)], None);
    f.set_pixel_shader(shader!("d3d10/output/three_samples"))?;
    f.set_pixel_constants(&[1.0_f32, 0.0, 0.0, 0.0])?;
    f.draw_quad()?;
    f.resolve_subresource(&f.target, 0, &samples, 0, RGBA8);
    f.pixels().await?.within(1).assert_all([191, 0, 0, 0]);
    Ok(())
}
