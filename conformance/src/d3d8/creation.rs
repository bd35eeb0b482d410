//! `CreateDevice`, its present parameters, and `Reset`.

use super::prelude::*;

#[case(once)]
async fn the_adapter_and_the_device_type_must_exist(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    let create = async |adapter, device_type| {
        direct3d.create_device_async(adapter, device_type, None, HARDWARE, &mut parameters()).await
    };
    assert_invalid!(
        create(direct3d.get_adapter_count(), DeviceType::Hal).await,
        create(0, DeviceType::NullRef).await,
        create(0, DeviceType(0)).await,
    );
    assert_refused(create(0, DeviceType::Sw).await, HResult::D3DERR_NOTAVAILABLE);
    let reference = create(0, DeviceType::Ref).await?;
    assert_eq!(reference.get_creation_parameters().device_type, DeviceType::Ref);
    assert_eq!(reference.get_direct3d(), direct3d);
    Ok(())
}

#[case(once)]
async fn there_is_exactly_one_kind_of_vertex_processing(t: &Context) -> Result {
    let (software, mixed) = (CreateFlags::SOFTWARE_VERTEXPROCESSING, CreateFlags::MIXED_VERTEXPROCESSING);
    for flags in [CreateFlags::FPU_PRESERVE, HARDWARE | software, HARDWARE | mixed, software | mixed] {
        assert_invalid!(open(t, flags, &mut parameters()).await);
    }
    // At the start, and after asking for the other kind.
    for (flags, states) in [(HARDWARE, [false, false]), (software, [true, true]), (mixed, [false, true])] {
        let flags = flags | CreateFlags::FPU_PRESERVE;
        let mut device = open(t, flags, &mut parameters()).await?;
        assert_eq!(device.get_creation_parameters().behavior_flags, flags);
        let first = device.get_render_state(RenderState::SoftwareVertexProcessing)?;
        device.set_render_state(RenderState::SoftwareVertexProcessing, !first);
        assert_eq!([first, device.get_render_state(RenderState::SoftwareVertexProcessing)?], states);
    }
    Ok(())
}

#[case]
async fn a_pure_device_has_no_getters_but_draws_and_keeps_blocks(t: &Context) -> Result {
    let mut pure = open(t, HARDWARE | CreateFlags::PUREDEVICE, &mut parameters()).await?;
    pure.light_enable(0, true);
    assert_invalid!(
        pure.get_render_state(RenderState::ZBias),
        pure.get_texture_stage_state(0, StageState::ColorOp),
        pure.get_texture_stage_state(0, StageState::AddressU),
        pure.get_transform(Transform::View),
        pure.get_viewport(),
        pure.get_material(),
        pure.get_light(0),
        pure.get_light_enable(0),
        pure.get_clip_plane(0),
        pure.get_texture(0),
        pure.get_current_texture_palette(),
        pure.get_stream_source(0),
        pure.get_indices(),
        pure.get_vertex_shader(),
        pure.get_pixel_shader(),
        pure.get_vertex_shader_constant(0, &mut [[0.0; 4]]),
        pure.get_pixel_shader_constant(0, &mut [[0.0; 4]]),
    );
    pure.set_vertex_shader(Corner::FVF)?;
    pure.set_render_state(RenderState::ZEnable, ZBuffer::False);
    let block = pure.create_state_block(StateBlockType::All)?;
    pure.set_vertex_shader(Fvf::XYZ)?;
    pure.apply_state_block(block)?;
    draw(&mut pure, &band(0..SIZE, 0.5, GREEN))?;
    pixels(&pure).await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn a_multithreaded_device_is_used_from_another_thread(t: &Context) -> Result {
    let mut device = open(t, HARDWARE | CreateFlags::MULTITHREADED, &mut parameters()).await?;
    let mut work = || device.clear(&[], ClearFlags::TARGET, BLUE, 1.0, 0);
    #[cfg(not(target_family = "wasm"))]
    let mut work = || std::thread::scope(|scope| scope.spawn(&mut work).join().expect("the thread ends"));
    work()?;
    pixels(&device).await?.assert_all(BLUE);
    Ok(())
}

#[case(once)]
async fn only_the_back_buffer_count_is_corrected(t: &Context) -> Result {
    use SwapEffect as E;
    let cases = [(E::Discard, 0, 1), (E::Flip, 3, 3), (E::Flip, 4, 3), (E::Copy, 2, 1), (E::CopyVsync, 2, 1)];
    for (swap_effect, asked, corrected) in cases {
        let given = PresentParameters { swap_effect, back_buffer_format: Format::Unknown, ..parameters() };
        let mut present = PresentParameters { back_buffer_count: asked, ..given.clone() };
        let first = open(t, HARDWARE, &mut present).await;
        assert_eq!(present, PresentParameters { back_buffer_count: corrected, ..given });
        let device = if asked > corrected {
            assert_invalid!(first);
            open(t, HARDWARE, &mut present).await?
        } else {
            first?
        };
        assert_eq!(device.get_back_buffer(corrected - 1)?.get_desc().format, Format::X8R8G8B8);
        assert_invalid!(device.get_back_buffer(corrected));
    }
    Ok(())
}

#[case(once)]
async fn bad_parameters_have_their_codes(t: &Context) -> Result {
    type Change = fn(&mut PresentParameters);
    let cases: [(Change, HResult); 8] = [
        (|it| it.swap_effect = SwapEffect(0), HResult::D3DERR_INVALIDCALL),
        (|it| it.swap_effect = SwapEffect(5), HResult::D3DERR_INVALIDCALL),
        (|it| it.full_screen_presentation_interval = PresentInterval::One, HResult::D3DERR_INVALIDCALL),
        (|it| it.back_buffer_format = Format::A2R10G10B10, HResult::D3DERR_INVALIDCALL),
        (|it| it.auto_depth_stencil_format = Format::D24FS8, HResult::D3DERR_INVALIDCALL),
        (|it| it.multi_sample_type = MultiSample::NonMaskable, HResult::D3DERR_INVALIDCALL),
        (|it| it.multi_sample_type = MultiSample::Samples15, HResult::D3DERR_NOTAVAILABLE),
        (|it| it.back_buffer_width = 1 << 20, HResult::D3DERR_OUTOFVIDEOMEMORY),
    ];
    for (change, code) in cases {
        let mut present = parameters();
        change(&mut present);
        assert_refused(open(t, HARDWARE, &mut present).await, code);
    }
    Ok(())
}

#[case]
async fn only_a_single_sampled_back_buffer_that_asks_is_lockable(t: &Context) -> Result {
    let asking = PresentParameters { flags: PresentFlags::LOCKABLE_BACKBUFFER, ..parameters() };
    let multisampled = PresentParameters { multi_sample_type: MultiSample::Samples4, ..asking.clone() };
    for (mut present, lockable) in [(parameters(), false), (asking, true), (multisampled, false)] {
        let mut device = open(t, HARDWARE, &mut present).await?;
        device.clear(&[], ClearFlags::TARGET, 0x1122_3344, 1.0, 0)?;
        assert_invalid!(device.get_depth_stencil_surface()?.lock_rect_async(None, LockFlags::READONLY).await);
        let lock = device.get_back_buffer(0)?.lock_rect_async(None, LockFlags::READONLY).await;
        if lockable {
            assert_eq!(lock?[..4], [0x44, 0x33, 0x22, 0x11]);
        } else {
            assert_invalid!(lock);
        }
    }
    Ok(())
}

#[case]
async fn a_new_device_draws_and_presents_with_no_depth_buffer(t: &Context) -> Result {
    let mut present = PresentParameters { swap_effect: SwapEffect::CopyVsync, ..parameters() };
    present.enable_auto_depth_stencil = false;
    let mut device = open(t, HARDWARE, &mut present).await?;
    assert_refused(device.get_depth_stencil_surface(), HResult::D3DERR_NOTFOUND);
    assert_eq!(device.get_render_target()?, device.get_back_buffer(0)?);
    device.set_vertex_shader(Corner::FVF)?;
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;
    device.present(None, None, None)?;
    pixels(&device).await?.assert_all(RED);
    let front = device.create_image_surface(SIZE, SIZE, Format::A8R8G8B8)?;
    device.get_front_buffer_async(&front).await?;
    read(&front).await?.assert_all(RED);

    present.back_buffer_count = 0;
    let chain = device.create_additional_swap_chain(&mut present)?;
    assert_eq!((present.back_buffer_count, chain.get_back_buffer(0)?.get_container()), (1, Container::Device));
    Ok(chain.present(None, None, None)?)
}

#[case(once)]
async fn a_reset_is_lost_while_the_default_pool_is_held(t: &Context) -> Result {
    let mut device = device(t).await?;
    let held = device.get_back_buffer(0)?;
    assert_refused(device.reset(&mut parameters()), HResult::D3DERR_DEVICELOST);
    assert_refused(device.test_cooperative_level(), HResult::D3DERR_DEVICENOTRESET);
    drop(held);
    assert_invalid!(device.reset(&mut PresentParameters { back_buffer_count: 9, ..parameters() }));
    device.reset(&mut parameters())?;

    let texture = device.create_texture(4, 4, 1, Usage::empty(), Format::A8R8G8B8, Pool::Default)?;
    device.set_texture(0, Some(&texture))?;
    let block = device.create_state_block(StateBlockType::All)?;
    drop(texture);
    device.reset_async(&mut parameters()).await?;
    assert_invalid!(device.apply_state_block(block));
    Ok(device.test_cooperative_level()?)
}

#[case]
async fn a_reset_keeps_shaders_and_restores_the_defaults(t: &Context) -> Result {
    let mut device = device(t).await?;
    let shader = device.create_pixel_shader(shader!("d3d8/shaders/defined_green"))?;
    device.set_pixel_shader(shader)?;
    device.set_indices(None, 7);
    device.set_render_state(RenderState::ZBias, 3);
    device.set_render_state(RenderState::PointSizeMin, 2.0);
    device.reset(&mut PresentParameters { enable_auto_depth_stencil: false, ..parameters() })?;
    assert_eq!((device.get_vertex_shader()?, device.get_pixel_shader()?), (VertexShader::None, PixelShader::None));
    assert_eq!((device.get_indices()?, device.get_render_state(RenderState::ZBias)?), ((None, 0), 0));
    assert_eq!(device.get_render_state(RenderState::PointSizeMin)?, 0.0);
    device.set_vertex_shader(Corner::FVF)?;
    device.set_pixel_shader(shader)?;
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;
    pixels(&device).await?.assert_all(GREEN);
    Ok(())
}
