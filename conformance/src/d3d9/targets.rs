//! Setting targets, and reading what is drawn to.

use super::prelude::*;

#[case]
async fn setting_target_0_resets_viewport_and_scissor(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let small = Viewport { x: 1, y: 2, width: 3, height: 4, min_z: 0.25, max_z: 0.5 };
    let target = f.use_target(0, 8, 6, Format::A8R8G8B8)?;
    f.set_viewport(&small);
    f.set_scissor_rect(Rect::new(1, 1, 2, 2));
    f.set_render_state(RenderState::ScissorTestEnable, true);
    f.use_target(1, 8, 6, Format::A8R8G8B8)?;
    assert_eq!(f.get_viewport(), small);

    f.set_render_target(0, Some(&target))?;
    assert_eq!(f.get_viewport(), Viewport { x: 0, y: 0, width: 8, height: 6, min_z: 0.0, max_z: 1.0 });
    assert_eq!(f.get_scissor_rect(), Rect::new(0, 0, 8, 6));
    f.draw_quad(0.0, GREEN)?;
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn bad_bindings_are_refused_and_change_nothing(t: &Context) -> Result {
    let (mut f, other) = (Fixture::new(t).await?, Fixture::new(t).await?);
    let (target, depth) = (f.get_render_target(0)?, f.get_depth_stencil_surface()?);
    assert_invalid(f.set_render_target(0, None));
    assert_invalid(f.set_render_target(4, Some(&target)));
    assert_invalid(f.get_render_target(4));
    assert_invalid(f.set_render_target(0, Some(&depth)));
    assert_invalid(f.set_render_target(0, Some(&other.get_render_target(0)?)));
    assert_invalid(f.set_depth_stencil_surface(Some(&target)));
    assert_invalid(f.set_texture(0, Some(&other.texture(1, 1, Format::A8, &[0_u8])?.into())));
    assert_eq!((f.get_render_target(0)?, f.get_depth_stencil_surface()?, f.get_texture(0)), (target, depth, None));
    f.set_pixel_shader(other.get_pixel_shader().as_ref());
    assert_invalid(f.draw_quad(0.0, RED));
    Ok(())
}

#[case]
async fn a_larger_depth_buffer_is_shared_at_the_same_pixels(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let back_buffer = f.get_render_target(0)?;
    f.draw_rect(0..2, 0..SIZE, 0.1, BLACK)?;
    f.use_target(0, 8, 4, Format::A8R8G8B8)?;
    f.clear(&[], ClearFlags::TARGET, BLUE, 0.0, 0)?;
    // The viewport may reach past the target, but the draw does not.
    f.set_viewport(&Viewport { x: 0, y: 0, width: SIZE, height: SIZE, min_z: 0.0, max_z: 1.0 });
    f.draw_quad(0.3, RED)?;
    f.pixels().await?.assert_rect(2..8, 0..4, RED, BLUE);
    f.set_render_target(0, Some(&back_buffer))?;
    f.draw_quad(0.5, GREEN)?;
    f.pixels().await?.assert_each(|x, y| if x < 2 || x < 8 && y < 4 { BLACK } else { GREEN });
    Ok(())
}

#[case]
async fn a_target_can_be_sampled_while_it_is_drawn_to(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, level) = f.drawable(SIZE, Usage::RENDERTARGET, Format::A8R8G8B8)?;
    f.set_render_target(0, Some(&level))?;
    f.wipe(0x1020_3008)?;
    f.set_render_state(RenderState::AlphaBlendEnable, true);
    f.set_render_state(RenderState::DestBlend, Blend::One);
    f.sampled(&texture).await?.assert_all(0x2040_6010);
    f.draw_quad(0.0, WHITE)?;
    f.draw_quad(0.0, WHITE)?;
    f.pixels().await?.assert_all(0x80FF_FF40);
    Ok(())
}

#[case]
async fn a_null_target_draws_only_depth(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let back_buffer = f.get_render_target(0)?;
    let free = f.get_available_texture_mem();
    let _large = f.create_render_target(4096, 4096, Format::Null, MultiSample::None, 0, false)?;
    assert_eq!(f.get_available_texture_mem(), free);
    f.use_target(0, SIZE, SIZE, Format::Null)?;
    f.wipe(RED)?;
    f.draw_rect(4..8, 2..6, 0.25, RED)?;
    f.set_render_target(0, Some(&back_buffer))?;
    f.draw_quad(0.5, GREEN)?;
    f.pixels().await?.assert_rect(4..8, 2..6, BLACK, GREEN);
    Ok(())
}

#[case]
async fn automatic_mips_follow_each_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, level) = f.drawable(SIZE, Usage::RENDERTARGET | Usage::AUTOGENMIPMAP, Format::A8R8G8B8)?;
    assert_eq!(texture.get_level_count(), 1);
    assert_invalid(texture.get_surface_level(1));
    let (small, color_shader) = (f.use_target(0, 1, 1, Format::A8R8G8B8)?, f.get_pixel_shader());
    f.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Point);
    f.color_fill(&level, None, BLACK)?;
    for (rows, average) in [(0..4, 0xFF00_4000), (4..12, 0xFF00_BF00)] {
        f.set_render_target(0, Some(&level))?;
        f.set_pixel_shader(color_shader.as_ref());
        f.draw_rect(0..SIZE, rows, 0.0, GREEN)?;
        f.set_render_target(0, Some(&small))?;
        f.sampled(&texture).await?.within(2).assert_all(average);
    }
    Ok(())
}

#[case]
async fn a_bound_object_stays_alive(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, witness) = (f.texture(1, 1, Format::A8R8G8B8, &[GREEN])?, std::sync::Arc::new(()));
    texture.user_data().get_or_init(|| witness.clone());
    f.set_texture(0, Some(&texture))?;
    drop(texture);
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    f.draw_quad(0.0, WHITE)?;
    assert_eq!(std::sync::Arc::strong_count(&witness), 2);
    f.set_texture(0, None)?;
    assert_eq!(std::sync::Arc::strong_count(&witness), 1);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}
