//! Rust's own types in locks, constants and bytecode.

use super::prelude::*;

#[case(once)]
async fn a_buffers_lock_takes_and_gives_plain_values(t: &Context) -> Result {
    let buffer = Fixture::new(t).await?.create_vertex_buffer(16, STATIC, Fvf::empty(), Pool::Managed)?;
    buffer.lock(4, 0, WRITE)?.copy_from(&[1.5_f32, 2.5])?;
    buffer.lock(0, 0, WRITE)?.cast_mut::<f32>()?[3] = 4.0;
    assert_invalid(buffer.lock(8, 0, WRITE)?.copy_from(&[9.0_f32; 3]));
    assert_eq!(buffer.lock(0, 0, LockFlags::READONLY)?.cast::<f32>()?, [0.0, 1.5, 2.5, 4.0]);
    assert_invalid(buffer.lock(2, 4, WRITE)?.cast::<u32>());
    assert_invalid(buffer.lock(0, 6, WRITE)?.cast::<u32>());
    Ok(())
}

#[case(once)]
async fn an_images_lock_leaves_out_the_padding(t: &Context) -> Result {
    let texture = Fixture::new(t).await?.create_texture(3, 2, 1, STATIC, Format::L8, Pool::Managed)?;
    texture.lock_rect(0, None, WRITE)?.copy_from(&[1_u8, 2, 3, 4, 5, 6])?;
    texture.lock_rect(0, Some(Rect::new(2, 0, 3, 2)), WRITE)?.copy_from(&[7_u8, 8])?;
    assert_invalid(texture.lock_rect(0, None, WRITE)?.copy_from(&[0_u8; 8]));
    assert_eq!(texture.lock_rect(0, None, LockFlags::READONLY)?[..7], [1, 2, 7, 0, 4, 5, 8]);
    let level = texture.get_surface_level(0)?;
    assert_eq!(level.read_to_vec_async::<u8>().await?, [1, 2, 7, 4, 5, 8]);
    assert_invalid(level.read_to_vec_async::<u32>().await);
    Ok(())
}

#[case]
async fn a_target_is_read_into_a_vector(t: &Context) -> Result {
    for multi_sample_type in [MultiSample::None, MultiSample::Samples4] {
        let mut f = Fixture::with(t, PresentParameters { multi_sample_type, ..parameters(3, 2) }).await?;
        f.draw_rect(1..2, 1..2, 0.0, RED)?;
        let pixels: Vec<u32> = f.get_render_target(0)?.read_to_vec_async().await?;
        assert_eq!(pixels, [BLACK, BLACK, BLACK, BLACK, RED, BLACK]);
        assert_invalid(f.get_depth_stencil_surface()?.read_to_vec_async::<u32>().await);
    }
    Ok(())
}

#[case(once)]
async fn flat_floats_fill_whole_registers(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let mut registers = [[9.0; 4]; 3];
    f.set_pixel_shader_constant_f(4, &registers)?;
    f.set_pixel_shader_floats(4, &[1.0, 2.0, 3.0, 4.0, 5.0])?;
    f.get_pixel_shader_constant_f(4, &mut registers)?;
    assert_eq!(registers, [[1.0, 2.0, 3.0, 4.0], [5.0, 0.0, 0.0, 0.0], [9.0; 4]]);
    f.set_vertex_shader_floats(252, &[7.0; 16])?;
    f.get_vertex_shader_constant_f(253, &mut registers)?;
    assert_eq!(registers, [[7.0; 4]; 3]);
    assert_invalid(f.set_vertex_shader_floats(252, &[0.0; 17]));
    Ok(())
}

#[case(once)]
async fn bytecode_may_be_tokens(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let [vertex, pixel] = [shader!("d3d9/fixture/pass_on"), shader!("d3d9/fixture/color")];
    assert_eq!(f.create_vertex_shader_from_tokens(&bytemuck::pod_collect_to_vec(vertex))?.get_function(), vertex);
    assert_eq!(f.create_pixel_shader_from_tokens(&bytemuck::pod_collect_to_vec(pixel))?.get_function(), pixel);
    Ok(())
}
