//! `Reset`, `TestCooperativeLevel`, and Direct3D 9Ex.

use std::any::Any;

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;

#[case(once)]
async fn it_fails_while_anything_in_the_default_pool_is_held(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    type Holder = fn(&Device) -> d3d_wgpu::Result<Box<dyn Any>>;
    let holders: [Holder; 6] = [
        |device| Ok(Box::new(device.create_texture(4, 4, 1, STATIC, ARGB, Pool::Default)?.get_surface_level(0)?)),
        |device| Ok(Box::new(device.create_index_buffer(4, STATIC, Format::Index16, Pool::Default)?)),
        |device| Ok(Box::new(device.create_offscreen_plain_surface(4, 4, ARGB, Pool::Default)?)),
        |device| Ok(Box::new(device.create_additional_swap_chain(&mut parameters(4, 4))?)),
        |device| Ok(Box::new(device.get_back_buffer(0, 0)?)),
        |device| Ok(Box::new(device.get_depth_stencil_surface()?)),
    ];
    for hold in holders {
        let held = hold(&f)?;
        assert_invalid(f.reset(&mut parameters(4, 4)));
        assert_refused(f.test_cooperative_level(), HResult::D3DERR_DEVICENOTRESET);
        assert_refused(f.present(None, None, None), HResult::D3DERR_DEVICELOST);
        drop(held);
        f.reset(&mut parameters(4, 4))?;
        f.test_cooperative_level()?;
    }
    // What only the device holds does not count.
    f.use_target(1, 4, 4, ARGB)?;
    Ok(f.reset(&mut parameters(4, 4))?)
}

#[case]
async fn it_restores_the_default_state_and_keeps_managed_contents(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.texture(1, 1, ARGB, &[GREEN])?;
    f.set_render_state(RenderState::CullMode, Cull::Cw);
    f.set_render_state(RenderState::ColorWriteEnable, ColorWrite::RED);
    f.set_pixel_shader_constant_f(0, &[[1.0; 4]])?;
    f.sampled(&texture).await?;
    f.begin_scene()?;
    f.reset(&mut parameters(8, 4))?;
    assert_invalid(f.end_scene());
    assert_eq!((f.get_texture(0), f.get_pixel_shader(), f.get_fvf()), (None, None, Fvf::empty()));
    assert_eq!((f.get_scissor_rect(), f.get_depth_stencil_surface()?.get_desc().width), (Rect::new(0, 0, 8, 4), 8));
    f.prepare()?;
    f.sampled(&texture).await?.assert_all(GREEN);
    f.use_pixel_shader(shader!("d3d9/fixture/constants"))?;
    f.draw_quad(0.0, WHITE)?;
    f.pixels().await?.assert_all(0);
    Ok(())
}

#[case(once)]
async fn a_full_screen_device_is_lost_with_the_focus(t: &Context) -> Result {
    let mut present = PresentParameters { windowed: false, ..parameters(SIZE, SIZE) };
    let mut f = Fixture::with(t, present.clone()).await?;
    f.set_focus(false);
    f.draw_quad(0.0, RED)?;
    let lost =
        [f.test_cooperative_level(), f.present(None, None, None), f.reset(&mut present), f.pixels().await.map(drop)];
    lost.into_iter().for_each(|result| assert_refused(result, HResult::D3DERR_DEVICELOST));
    f.set_focus(true);
    assert_refused(f.test_cooperative_level(), HResult::D3DERR_DEVICENOTRESET);
    f.reset(&mut parameters(SIZE, SIZE))?;
    f.set_focus(false);
    Ok(f.present(None, None, None)?)
}

#[case]
async fn it_recovers_from_a_lost_wgpu_device(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    t.allow_dropped_draws();
    let (texture, vertices) =
        (f.texture(1, 1, ARGB, &[GREEN])?, f.vertex_buffer(STATIC, Pool::Managed, &f.quad(0.0, RED))?);
    let (indices, shader) =
        (f.index_buffer(&[0_u16, 1, 2, 3])?, f.create_pixel_shader(shader!("d3d9/fixture/sample_2d"))?);
    let draw = async |f: &mut Fixture| {
        f.set_texture(0, Some(&texture))?;
        f.set_pixel_shader(Some(&shader));
        f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
        f.set_indices(Some(&indices));
        f.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 0, 4, 0, 2)?;
        f.pixels().await
    };
    draw(&mut f).await?.assert_all(GREEN);
    f.engine().wgpu().device.destroy();
    for _ in 0..1000 {
        if f.present(None, None, None).is_err() && f.test_cooperative_level().is_err() {
            break;
        }
        t.pause().await;
    }
    assert_refused(draw(&mut f).await, HResult::D3DERR_DEVICELOST);
    assert_refused(f.test_cooperative_level(), HResult::D3DERR_DEVICENOTRESET);
    f.reset_async(&mut parameters(SIZE, SIZE)).await?;
    f.test_cooperative_level()?;
    f.prepare()?;
    draw(&mut f).await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn an_ex_device_keeps_its_state_and_resources(t: &Context) -> Result {
    let mut present = PresentParameters {
        swap_effect: SwapEffect::FlipEx,
        back_buffer_count: 5,
        windowed: false,
        ..parameters(4, 4)
    };
    let direct3d = direct3d(t).await?.into_ex();
    let mut f = Fixture::on(direct3d.create_device_async(0, DeviceType::Hal, None, HARDWARE, &mut present).await?)?;
    t.watch(f.engine());
    assert_invalid(f.texture(1, 1, ARGB, &[GREEN]));
    let (texture, level) = f.drawable(4, Usage::RENDERTARGET, ARGB)?;
    assert_eq!((texture.set_priority(3), texture.get_priority()), (0, 3));
    f.color_fill(&level, None, GREEN)?;
    let (former, free) = (f.get_back_buffer(0, 0)?, f.get_available_texture_mem());
    let _large = f.drawable(1024, STATIC, ARGB)?;
    f.set_focus(false);
    f.reset(&mut parameters(8, 8))?;
    assert_eq!((former.get_container(), f.get_available_texture_mem()), (Container::Device, free));
    f.wipe(BLACK)?;
    let pixels = f.sampled(&texture).await?;
    assert_eq!(pixels.count(GREEN), 64);
    Ok(())
}
