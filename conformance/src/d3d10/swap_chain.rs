//! Swap chains, adapters and outputs.

use super::prelude::*;

fn desc(buffer_count: u32, swap_effect: SwapEffect) -> SwapChainDesc {
    let buffer_desc = ModeDesc { width: 8, height: 4, ..Default::default() };
    SwapChainDesc { buffer_desc, buffer_count, swap_effect, ..Default::default() }
}

#[case]
async fn sequential_buffers_move_along(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let chain = f.factory.create_swap_chain(&f, &desc(3, SwapEffect::Sequential))?;
    let view = f.create_render_target_view(&*chain.get_buffer(0)?, None)?;
    assert_invalid(f.create_render_target_view(&*chain.get_buffer(1)?, None));
    for color in [RED, GREEN, BLUE] {
        f.clear_render_target_view(&view, float(color));
        chain.present(0, PresentFlags::TEST)?;
        chain.present(1, PresentFlags::empty())?;
    }
    for (index, color) in (0..).zip([RED, GREEN, BLUE]) {
        f.read_texture(&*chain.get_buffer(index)?, 0).await?.assert_all(color);
    }
    assert_eq!(chain.get_last_present_count(), 3);
    Ok(())
}

#[case]
async fn a_back_buffer_has_an_srgb_view(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let buffer = f.factory.create_swap_chain(&f, &desc(1, SwapEffect::Discard))?.get_buffer(0)?;
    let srgb =
        RenderTargetViewDesc { format: Format::R8G8B8A8UnormSrgb, dimension: RtvDimension::Texture2D { mip_slice: 0 } };
    f.clear_render_target_view(&f.create_render_target_view(&buffer, Some(&srgb))?, [0.5; 4]);
    f.read_texture(&buffer, 0).await?.within(1).assert_all([188_u8, 188, 188, 128]);
    assert_invalid(f.create_shader_resource_view(&buffer, None));
    Ok(())
}

#[case(once)]
async fn buffers_are_resized_once_nothing_holds_them(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let chain = f.factory.create_swap_chain(&f, &desc(2, SwapEffect::Discard))?;
    let view = f.create_render_target_view(&*chain.get_buffer(0)?, None)?;
    f.om_set_render_targets(&[Some(&view)], None);
    drop(view);
    let resize = |width| chain.resize_buffers(0, width, 3, Format::Unknown, SwapChainFlags::empty());
    assert_refused(resize(5), HResult::DXGI_ERROR_INVALID_CALL);
    f.clear_state();
    assert_invalid(resize(9000));
    assert_eq!(chain.get_desc(), desc(2, SwapEffect::Discard));
    resize(5)?;
    assert_eq!(chain.get_buffer(0)?.get_desc(), texture_desc(RGBA8, 5, 3, TARGET));
    assert_eq!(chain.get_desc().buffer_count, 2);
    Ok(())
}

#[case(once)]
async fn bad_swap_chains_are_refused(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let create = |desc| f.factory.create_swap_chain(&f, &desc);
    let multisampled = SwapChainDesc { sample_desc: FOUR_SAMPLES, ..desc(2, SwapEffect::FlipSequential) };
    for desc in
        [desc(0, SwapEffect::Discard), desc(17, SwapEffect::Discard), desc(1, SwapEffect::FlipDiscard), multisampled]
    {
        assert_refused(create(desc), HResult::DXGI_ERROR_INVALID_CALL);
    }
    let buffer_desc = ModeDesc { format: Format::R8G8B8A8Typeless, ..Default::default() };
    assert_invalid(create(SwapChainDesc { buffer_desc, ..Default::default() }));
    let chain = create(desc(2, SwapEffect::Discard))?;
    assert_refused(chain.get_buffer(1), HResult::DXGI_ERROR_INVALID_CALL);
    assert_refused(chain.present(5, PresentFlags::empty()), HResult::DXGI_ERROR_INVALID_CALL);
    Ok(())
}

#[case(once)]
async fn an_output_finds_the_closest_mode(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    assert_refused(f.factory.enum_adapters(99), HResult::DXGI_ERROR_NOT_FOUND);
    assert_refused(f.get_adapter().enum_outputs(1), HResult::DXGI_ERROR_NOT_FOUND);
    let output = f.get_adapter().enum_outputs(0)?;
    let mode = |width, height, numerator| ModeDesc {
        width,
        height,
        refresh_rate: Rational { numerator, denominator: 1 },
        format: RGBA8,
        scanline_ordering: ScanlineOrder::Progressive,
        scaling: ModeScaling::Unspecified,
    };
    output.set_display_modes(mode(1024, 768, 75), &[mode(800, 600, 75), mode(800, 600, 60), mode(1024, 768, 75)]);
    assert_eq!(output.get_display_mode_list(RGBA8), [mode(800, 600, 60), mode(800, 600, 75), mode(1024, 768, 75)]);
    assert_eq!(output.get_display_mode_list(Format::R8Unorm), []);
    assert_eq!(output.find_closest_matching_mode(&mode(810, 590, 59))?, mode(800, 600, 60));
    assert_eq!(output.find_closest_matching_mode(&mode(810, 590, 0))?, mode(800, 600, 75));
    assert_eq!(output.find_closest_matching_mode(&ModeDesc::default())?, mode(1024, 768, 75));
    assert_near(output.get_gamma_control()[51], [0.2; 3], 1e-6);
    output.set_gamma_control(&[[0.25, -1.0, 2.0]; 256]);
    assert_near(output.get_gamma_control()[51], [0.25, 0.0, 1.0], 1e-4);
    assert_eq!(output.get_desc().desktop_coordinates, Rect { left: 0, top: 0, right: 1024, bottom: 768 });
    Ok(())
}

#[case]
async fn multisampled_buffers_move_along_too(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let desc = SwapChainDesc { sample_desc: FOUR_SAMPLES, ..desc(2, SwapEffect::Sequential) };
    let chain = f.factory.create_swap_chain(&f, &desc)?;
    f.clear_render_target_view(&f.create_render_target_view(&*chain.get_buffer(0)?, None)?, float(GREEN));
    chain.present(0, PresentFlags::empty())?;
    let resolved = f.create_texture_2d(&texture_desc(RGBA8, 8, 4, TARGET), None)?;
    f.resolve_subresource(&resolved, 0, &*chain.get_buffer(1)?, 0, RGBA8);
    f.read_texture(&resolved, 0).await?.assert_all(GREEN);
    Ok(())
}

#[case(native, once)]
async fn gdi_gets_a_compatible_buffer_and_gives_it_back(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let mut desc = desc(1, SwapEffect::Discard);
    desc.buffer_desc.format = Format::B8G8R8A8Unorm;
    assert_refused(
        f.factory.create_swap_chain(&f, &desc)?.get_buffer(0)?.get_dc(false),
        HResult::DXGI_ERROR_INVALID_CALL,
    );
    desc.flags = SwapChainFlags::GDI_COMPATIBLE;
    let buffer = f.factory.create_swap_chain(&f, &desc)?.get_buffer(0)?;
    f.clear_render_target_view(&f.create_render_target_view(&buffer, None)?, float(GREEN));
    buffer.get_dc(false)?[4 * 9..][..4].copy_from_slice(&WHITE);
    f.read_texture(&buffer, 0).await?.assert_rect(1..2, 1..2, WHITE, GREEN);
    Ok(())
}

#[case(native, once)]
async fn the_adapter_has_the_numbers_and_the_memory_that_are_set(t: &Context) -> Result {
    let mut options = t.options();
    options.set("vendor_id", "0x1002")?;
    options.set("video_memory", "3")?;
    let f = Fixture::with_options(t, &options).await?;
    let adapter = f.get_adapter().get_desc();
    assert_eq!((adapter.vendor_id, adapter.dedicated_video_memory), (0x1002, 3 << 20));
    let two_megabytes = texture_desc(RGBA8, 1024, 512, SHADER);
    let _first = f.create_texture_2d(&two_megabytes, None)?;
    assert_refused(f.create_texture_2d(&two_megabytes, None), HResult::E_OUTOFMEMORY);
    Ok(())
}
