//! That the largest numbers in the caps work.

use super::prelude::*;

#[case]
async fn textures_of_the_largest_size_reach_their_last_texel(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let caps = f.get_device_caps();
    let strip = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [1.0; 4], ..vertex });
    for axis in [SamplerState::AddressU, SamplerState::AddressV, SamplerState::AddressW] {
        f.set_sampler_state(0, axis, TextureAddress::Clamp);
    }
    let sizes = [[caps.max_texture_width, 1, 1], [1, caps.max_texture_height, 1], [1, 1, caps.max_volume_extent]];
    for [width, height, depth] in sizes {
        let mut texels = vec![RED; (width * height * depth) as usize - 1];
        texels.push(GREEN);
        let texture: BaseTexture = if depth == 1 {
            f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
            f.texture(width, height, Format::A8R8G8B8, &texels)?.into()
        } else {
            f.use_pixel_shader(shader!("d3d9/fixture/sample_volume"))?;
            let volume = f.create_volume_texture(1, 1, depth, 1, STATIC, Format::A8R8G8B8, Pool::Managed)?;
            store(volume.lock_box(0, None, WRITE)?, &texels);
            volume.into()
        };
        f.set_texture(0, Some(&texture))?;
        f.wipe(BLACK)?;
        f.draw_strip(&strip)?;
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}

#[case]
async fn sixteen_samplers_and_the_last_constants_feed_one_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_vertex_shader(shader!("d3d9/limits/last_constant"))?;
    f.use_pixel_shader(shader!("d3d9/limits/every_sampler"))?;
    for sampler in 0..20 {
        let texture = match sampler % 2 {
            0 => f.texture(1, 1, Format::L8, &[sampler as u8])?,
            _ => f.texture(1, 1, Format::R32F, &[sampler as f32 / 255.0])?,
        };
        let number = if sampler < 16 { sampler } else { VERTEX_TEXTURE_SAMPLER0 + sampler - 16 };
        f.set_texture(number, Some(&texture))?;
        f.set_sampler_state(number, SamplerState::MagFilter, TextureFilter::Linear);
    }
    let last = f.get_device_caps().max_vertex_shader_const - 1;
    f.set_vertex_shader_constant_f(last, &[[0.0, 0.2, 0.0, 0.0]])?;
    f.set_pixel_shader_constant_f(223, &[[0.0, 0.0, 0.4, 1.0]])?;
    f.draw_quad(0.0, WHITE)?;
    // OpenGL has 16 textures for both stages together.
    let is_gl = t.mode() == Mode::Gl;
    t.expect_dropped_draws(is_gl.into());
    f.pixels().await?.assert_all(if is_gl { BLACK } else { 0xFF00_3366 | (0..20).sum::<u32>() << 16 });
    Ok(())
}

#[case]
async fn the_widest_stride_the_guard_band_and_the_largest_point_work(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let caps = f.get_device_caps();
    let (left, top, right) = (caps.guard_band_left, caps.guard_band_top, caps.guard_band_right);
    let corners = [(left, top), (right, top), (left, 4.5), (right, 4.5)].map(|(x, y)| f.vertex(x, y, 0.0, GREEN));
    let padding = vec![0; (caps.max_stream_stride - Vertex::STRIDE) as usize];
    let bytes = corners.map(|corner| [bytemuck::bytes_of(&corner), &padding].concat()).concat();
    let buffer = f.vertex_buffer(STATIC, Pool::Managed, &bytes)?;
    f.set_stream_source(0, Some(&buffer), 0, caps.max_stream_stride)?;
    f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
    f.pixels().await?.assert_rect(0..SIZE, 0..5, GREEN, BLACK);

    let width = caps.max_point_size as u32 + 4;
    f.set_depth_stencil_surface(None)?;
    f.use_target(0, width, 2, Format::A8R8G8B8)?;
    f.wipe(BLACK)?;
    f.set_render_state(RenderState::PointSize, 2.0 * caps.max_point_size);
    let point = f.vertex(width as f32 / 2.0 - 0.5, 0.5, 0.0, GREEN);
    f.draw_primitive_up(PrimitiveType::PointList, 1, &[point], Vertex::STRIDE)?;
    f.pixels().await?.assert_rect(2..width - 2, 0..2, GREEN, BLACK);
    Ok(())
}

#[case]
async fn lines_are_textured_tested_blended_and_fogged(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.wipe(BLUE)?;
    f.draw_rect(0..4, 0..SIZE, 0.1, BLUE)?;
    let texture = f.texture(2, 1, Format::A8R8G8B8, &[RED, 0])?;
    f.set_texture(0, Some(&texture))?;
    f.use_vertex_shader(shader!("d3d9/limits/half_fogged"))?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    for state in [RenderState::AlphaTestEnable, RenderState::AlphaBlendEnable, RenderState::FogEnable] {
        f.set_render_state(state, true);
    }
    f.set_render_state(RenderState::AlphaFunc, CmpFunc::Greater);
    f.set_render_state(RenderState::DestBlend, Blend::One);
    f.set_render_state(RenderState::FogColor, GREEN);
    f.set_render_state(RenderState::DepthBias, 0.01);
    let ends = [(-0.5, 0.0), (15.5, 1.0)].map(|(x, u)| Vertex { uv: [u; 4], ..f.vertex(x, 3.0, 0.5, WHITE) });
    f.draw_primitive_up(PrimitiveType::LineList, 1, &ends, Vertex::STRIDE)?;
    f.pixels().await?.within(1).assert_rect(4..8, 3..4, 0xFF80_80FF, BLUE);
    Ok(())
}
