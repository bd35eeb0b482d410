//! Swap effects, the front buffer and additional swap chains, with no window.

use super::prelude::*;

async fn front(f: &Fixture, chain: &SwapChain) -> d3d_wgpu::Result<Image> {
    let copy = f.create_offscreen_plain_surface(4, 4, Format::A8R8G8B8, Pool::SystemMem)?;
    chain.get_front_buffer_data_async(&copy).await?;
    texels_of(&copy).await
}

#[case]
async fn flipping_rotates_the_contents_through_the_front_buffer(t: &Context) -> Result {
    let present = PresentParameters { swap_effect: SwapEffect::Flip, back_buffer_count: 2, ..parameters(4, 4) };
    let mut f = Fixture::with(t, present).await?;
    let (chain, buffers) = (f.get_swap_chain(0)?, [f.get_back_buffer(0, 0)?, f.get_back_buffer(0, 1)?]);
    f.color_fill(&buffers[0], None, RED)?;
    f.color_fill(&buffers[1], None, GREEN)?;
    f.present(None, None, None)?;
    f.color_fill(&buffers[1], None, BLUE)?;
    for [shown, next, last] in [[GREEN, BLUE, RED], [BLUE, RED, GREEN]] {
        f.present(None, None, None)?;
        front(&f, &chain).await?.assert_all(shown);
        f.read(&buffers[0]).await?.assert_all(next);
        f.read(&buffers[1]).await?.assert_all(last);
    }
    assert_eq!(f.get_render_target(0)?, buffers[0]);
    Ok(())
}

#[case]
async fn copying_keeps_the_back_buffer_and_the_front_buffer_stays(t: &Context) -> Result {
    let present =
        PresentParameters { swap_effect: SwapEffect::Copy, back_buffer_format: Format::R5G6B5, ..parameters(4, 4) };
    let mut f = Fixture::with(t, present).await?;
    f.draw_rect(1..3, 0..2, 0.0, GREEN)?;
    f.present(None, None, None)?;
    f.read(&f.get_render_target(0)?).await?.assert_rect(1..3, 0..2, 0x07E0_u16, 0);
    f.draw_quad(0.0, RED)?;
    front(&f, &f.get_swap_chain(0)?).await?.assert_rect(1..3, 0..2, GREEN, BLACK);
    for (size, format, pool) in [
        (2, Format::A8R8G8B8, Pool::SystemMem),
        (4, Format::R5G6B5, Pool::SystemMem),
        (4, Format::A8R8G8B8, Pool::Default),
    ] {
        assert_invalid(
            f.get_front_buffer_data_async(0, &f.create_offscreen_plain_surface(size, size, format, pool)?).await,
        );
    }
    Ok(())
}

#[case]
async fn an_additional_swap_chain_has_its_own_frames(t: &Context) -> Result {
    let mut f = Fixture::with(t, parameters(4, 4)).await?;
    let mut present = PresentParameters { multi_sample_type: MultiSample::Samples4, ..parameters(4, 4) };
    let chain = f.create_additional_swap_chain(&mut present)?;
    assert_eq!((present.back_buffer_count, chain.get_present_parameters()), (1, present.clone()));
    let back_buffer = chain.get_back_buffer(0)?;
    assert_eq!(back_buffer.get_container(), Container::SwapChain(chain.clone()));
    f.color_fill(&back_buffer, None, 0x0000_FF00)?;
    chain.present(None, None, None)?;
    f.present(None, None, None)?;
    front(&f, &chain).await?.assert_all(GREEN);
    front(&f, &f.get_swap_chain(0)?).await?.assert_all(BLACK);
    assert_invalid(f.get_swap_chain(f.get_number_of_swap_chains()));
    assert_invalid(f.create_additional_swap_chain(&mut PresentParameters { windowed: false, ..present }));
    Ok(())
}

#[case(once)]
async fn the_gamma_ramp_starts_straight_and_comes_back(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let mut ramp = f.get_gamma_ramp(0)?;
    assert_eq!((ramp[0][0], ramp[1][0x80], ramp[2][0xFF]), (0, 0x8080, 0xFFFF));
    ramp[1].reverse();
    f.set_gamma_ramp(0, &ramp)?;
    assert_eq!(f.get_gamma_ramp(0)?, ramp);
    assert_invalid(f.set_gamma_ramp(1, &ramp));
    Ok(())
}
