//! Rare combinations of state, of the kind that the random sequences reach.

use crate::prelude::*;

#[case]
async fn a_cube_is_sampled_while_one_of_its_faces_is_drawn_to(t: &Context) -> Result {
    use d3d_wgpu::d3d9::*;

    use crate::d3d9::fixture::{Fixture, GREEN, RED, Vertex, WHITE};
    let mut f = Fixture::new(t).await?;
    let cube = f.create_cube_texture(4, 2, Usage::RENDERTARGET, Format::A8R8G8B8, Pool::Default)?;
    let target = cube.get_cube_map_surface(CubeFace::PositiveY, 0)?;
    f.color_fill(&cube.get_cube_map_surface(CubeFace::PositiveX, 0)?, None, GREEN)?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_cube"))?;
    f.set_texture(0, Some(&cube))?;
    let towards_x = f.quad(0.0, WHITE).map(|vertex| Vertex { uv: [1.0, 0.0, 0.0, 1.0], ..vertex });
    f.draw_strip(&towards_x)?;
    f.set_render_target(0, Some(&target))?;
    f.color_fill(&target, None, RED)?;
    f.draw_strip(&towards_x)?;
    f.read::<u32>(&target).await?.assert_all(GREEN);
    Ok(())
}

#[case(no_gl)]
async fn an_integer_target_ignores_dual_source_blending(t: &Context) -> Result {
    use d3d_wgpu::d3d10::*;
    let mut f = crate::d3d10::fixture::Fixture::with_target(t, Format::R32G32B32A32Uint, 1, 1).await?;
    let (src_blend, dest_blend) = (Blend::Src1Alpha, Blend::InvSrc1Color);
    let state =
        f.create_blend_state(&BlendDesc { blend_enable: [true; 8], src_blend, dest_blend, ..Default::default() })?;
    f.om_set_blend_state(Some(&state), [0.0; 4], u32::MAX);
    f.set_pixel_shader(shader!("d3d10/output/bits"))?;
    f.set_pixel_constants(&[5_u32, 7, 2, 9])?;
    f.draw_quad()?;
    f.read::<[i32; 4]>().await?.assert_all([5, 3, 1, 9]);
    Ok(())
}
