//! Defaults, getters, constants, and what is only stored.

use super::prelude::*;

#[case(once)]
async fn states_start_at_their_documented_defaults(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let one = 1.0_f32.to_bits();
    let render = [
        (7, 1),
        (8, 3),
        (9, 2),
        (14, 1),
        (19, 2),
        (20, 1),
        (22, 3),
        (23, 4),
        (25, 8),
        (37, one),
        (56, 8),
        (60, u32::MAX),
    ];
    for (state, value) in
        render.into_iter().chain([(136, 1), (137, 1), (146, 2), (154, one), (168, 15), (171, 1), (192, 15)])
    {
        assert_eq!(f.get_render_state_raw(state)?, value, "render state {state}");
    }
    for sampler in [0, 15, DMAP_SAMPLER, VERTEX_TEXTURE_SAMPLER0 + 3] {
        let values: d3d_wgpu::Result<Vec<_>> = (1..=13).map(|state| f.get_sampler_state_raw(sampler, state)).collect();
        assert_eq!(values?, [1, 1, 1, 0, 1, 1, 0, 0, 0, 1, 0, 0, 0]);
    }
    for (stage, expected) in [(0, [4, 2, 1, 2, 0]), (5, [1, 2, 1, 1, 5])] {
        let values: d3d_wgpu::Result<Vec<_>> =
            [1, 2, 3, 4, 11].iter().map(|it| f.get_texture_stage_state_raw(stage, *it)).collect();
        assert_eq!(values?, expected);
    }
    assert_eq!(f.get_transform(Transform::world(255))?, glam::Mat4::IDENTITY.to_cols_array_2d());
    assert_eq!(f.get_material()?, Material::default());
    Ok(())
}

#[case]
async fn any_number_is_stored_and_survived(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (defaults, texture) = (f.create_state_block(StateBlockType::All)?, f.texture(2, 2, Format::A8R8G8B8, &[RED])?);
    for value in [0, 13, 0x7FC0_0000, 0xFF80_0000, u32::MAX] {
        for state in (0..300).chain([u32::MAX]) {
            f.set_render_state_raw(state, value);
            f.set_sampler_state_raw(state / 14 % 2 * 999, state % 15, value);
            f.set_texture_stage_state_raw(state / 33, state % 34, value);
        }
        assert_eq!(
            (f.get_render_state(RenderState::CullMode)?, f.get_sampler_state(0, SamplerState::AddressV)?.0),
            (Cull(value), value)
        );
        f.sampled(&texture).await?;
    }
    defaults.apply(&mut f)?;
    f.wipe(BLACK)?;
    f.draw_quad(0.0, GREEN)?;
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn constants_of_each_kind_reach_the_next_draw(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_vertex_shader(shader!("d3d9/cases/switched"))?;
    f.use_pixel_shader(shader!("d3d9/cases/switched_color"))?;
    f.set_vertex_shader_constant_f(0, &[[2.0 / 255.0; 4]])?;
    f.set_pixel_shader_constant_f(0, &[[3.0 / 255.0; 4]])?;
    for x in 0..SIZE {
        f.set_vertex_shader_constant_i(1, &[[x as i32, 0, 1, 0]])?;
        f.set_pixel_shader_constant_i(0, &[[0; 4], [16 - x as i32, 0, 1, 0]])?;
        f.set_vertex_shader_constant_b(1, &[false, x % 2 == 1])?;
        f.set_pixel_shader_constant_b(2, &[x >= 8])?;
        f.draw_rect(x..x + 1, 0..SIZE, 0.0, WHITE)?;
    }
    f.pixels().await?.assert_each(|x, _| BLACK | (2 * x) << (x % 2 + 16) | (3 * (16 - x)) << (x / 8 + 8));
    Ok(())
}

#[case(once)]
async fn constants_come_back_and_stay_in_their_registers(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.set_vertex_shader_constant_f(255, &[[1.0, 2.0, 3.0, 4.0]])?;
    f.set_pixel_shader_constant_i(15, &[[5, 6, 7, 8]])?;
    f.set_pixel_shader_constant_b(15, &[true])?;
    assert_invalid(f.set_vertex_shader_constant_f(255, &[[9.0; 4]; 2]));
    assert_invalid(f.set_vertex_shader_constant_f(u32::MAX, &[[9.0; 4]]));
    assert_invalid(f.set_pixel_shader_constant_f(224, &[[9.0; 4]]));
    assert_invalid(f.set_pixel_shader_constant_b(15, &[false; 2]));
    let (mut floats, mut ints, mut bools) = ([[9.0; 4]; 2], [[0; 4]], [true; 2]);
    f.get_vertex_shader_constant_f(254, &mut floats)?;
    f.get_pixel_shader_constant_i(15, &mut ints)?;
    f.get_pixel_shader_constant_b(14, &mut bools)?;
    assert_eq!((floats, ints, bools), ([[0.0; 4], [1.0, 2.0, 3.0, 4.0]], [[5, 6, 7, 8]], [false, true]));
    assert_invalid(f.get_vertex_shader_constant_i(16, &mut ints));
    Ok(())
}

#[case(once)]
async fn shaders_are_checked_and_give_back_their_code(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let (vertex, pixel) = (shader!("d3d9/fixture/pass_on"), shader!("d3d9/fixture/color"));
    assert_invalid(f.create_vertex_shader(pixel));
    assert_invalid(f.create_pixel_shader(vertex));
    assert_invalid(f.create_pixel_shader(&pixel[..pixel.len() - 4]));
    assert_eq!(f.create_vertex_shader(&[vertex, &[0; 12]].concat())?.get_function(), vertex);
    assert_eq!(f.create_pixel_shader(pixel)?.get_device(), f.handle());
    Ok(())
}

#[case(once)]
async fn transforms_lights_and_planes_come_back(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let scale = glam::Mat4::from_scale(glam::Vec3::splat(2.0)).to_cols_array_2d();
    f.set_transform(Transform::World, &scale);
    f.multiply_transform(Transform::World, &glam::Mat4::from_translation(glam::Vec3::X).to_cols_array_2d());
    // The new matrix acts first, so its translation is scaled.
    assert_eq!(f.get_transform(Transform::World)?[3], [2.0, 0.0, 0.0, 1.0]);

    assert_invalid(f.get_light(70_000));
    f.light_enable(70_000, true);
    let light = f.get_light(70_000)?;
    assert_eq!(
        (light.light_type, light.diffuse, light.direction),
        (LightType::Directional, [1.0, 1.0, 1.0, 0.0], [0.0, 0.0, 1.0])
    );
    assert_invalid(f.set_light(1, &Light::default()));
    assert_invalid(f.set_light(1, &Light { light_type: LightType::Point, attenuation1: -1.0, ..light }));
    f.set_light(1, &light)?;
    assert_eq!((f.get_light_enable(70_000)?, f.get_light_enable(1)?), (true, false));

    f.set_clip_plane(31, [1.0, 2.0, 3.0, 4.0]);
    assert_eq!(f.get_clip_plane(5)?, [1.0, 2.0, 3.0, 4.0]);
    let status = ClipStatus { clip_union: 3, clip_intersection: 1 };
    f.set_clip_status(status);
    assert_eq!(f.get_clip_status(), status);
    Ok(())
}

#[case(once)]
async fn scenes_do_not_nest(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    assert_invalid(f.end_scene());
    f.begin_scene()?;
    assert_invalid(f.begin_scene());
    assert_invalid(f.set_dialog_box_mode(true));
    Ok(f.end_scene()?)
}

#[case(once)]
async fn a_state_with_no_effect_warns_once(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.draw_quad(0.0, RED)?;
    let texture = f.texture(1, 1, Format::L8, &[0_u8])?;
    t.take_log();
    for enable in [true, false, true] {
        f.set_n_patch_mode(if enable { 4.0 } else { 0.0 });
        f.set_render_state(RenderState::ZEnable, if enable { ZBuffer::UseW } else { ZBuffer::True });
        f.set_render_state(RenderState::DitherEnable, enable);
        f.set_render_state(RenderState::AdaptiveTessY, if enable { Format::Atoc.0 } else { 0 });
        f.set_sampler_state(3, SamplerState::ElementIndex, enable.into());
        f.set_texture(DMAP_SAMPLER, enable.then_some(&texture))?;
        f.draw_quad(0.0, RED)?;
    }
    let (log, names) = (t.take_log(), ["N-patch", "ZEnable", "DitherEnable", "ElementIndex", "displacement"]);
    assert!(log.len() == names.len() && log.iter().zip(names).all(|(line, name)| line.contains(name)), "{log:?}");
    assert_eq!(f.get_n_patch_mode(), 4.0);
    Ok(())
}

#[case(once)]
async fn palettes_and_the_cursor_are_stored(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    assert_invalid(f.set_palette_entries(3, &[[1, 2, 3, 4]; 256]));
    assert_invalid(f.set_current_texture_palette(3));
    f.set_palette_entries(3, &[[1, 2, 3, 255]; 256])?;
    f.set_current_texture_palette(3)?;
    assert_eq!((f.get_current_texture_palette(), f.get_palette_entries(3)?[255]), (3, [1, 2, 3, 255]));

    assert!(!f.show_cursor(true) && !f.show_cursor(true));
    let [odd, image] = [3, 2].map(|size| f.create_offscreen_plain_surface(size, size, Format::A8R8G8B8, Pool::Scratch));
    assert_invalid(f.set_cursor_properties(0, 0, &odd?));
    let image = image?;
    store(image.lock_rect(None, WRITE)?, &[RED, GREEN]);
    f.set_cursor_properties(1, 0, &image)?;
    f.set_cursor_position(7, -8);
    assert!(!f.show_cursor(true) && f.show_cursor(true));
    let (cursor, position) = f.cursor().ok_or("no cursor")?;
    assert_eq!((cursor.hot_spot, &cursor.pixels[..], position), ((1, 0), &[RED, GREEN, RED, GREEN][..], (7, -8)));
    Ok(())
}
