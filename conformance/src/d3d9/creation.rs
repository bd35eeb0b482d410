//! `CreateDevice`: the adapter, the type, the flags and the present parameters.

use super::prelude::*;

#[case(once)]
async fn the_adapter_and_the_type_must_exist(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    let create = async |adapter, device_type| {
        direct3d.create_device_async(adapter, device_type, None, HARDWARE, &mut parameters(4, 4)).await
    };
    assert_invalid(create(direct3d.get_adapter_count(), DeviceType::Hal).await);
    assert_invalid(create(0, DeviceType(9)).await);
    assert_refused(create(0, DeviceType::Sw).await, HResult::D3DERR_NOTAVAILABLE);
    let device = create(0, DeviceType::Ref).await?;
    let made = device.get_creation_parameters();
    assert_eq!((made.adapter_ordinal, made.device_type, made.behavior_flags), (0, DeviceType::Ref, HARDWARE));
    assert_eq!(device.get_direct3d(), &direct3d);
    Ok(())
}

#[case(once)]
async fn exactly_one_kind_of_vertex_processing_is_needed(t: &Context) -> Result {
    let (software, mixed) = (CreateFlags::SOFTWARE_VERTEXPROCESSING, CreateFlags::MIXED_VERTEXPROCESSING);
    let pure = CreateFlags::PUREDEVICE;
    for flags in [CreateFlags::MULTITHREADED, HARDWARE | software, HARDWARE | mixed, software | mixed, software | pure]
    {
        assert_invalid(open(t, flags, &mut parameters(4, 4)).await);
    }
    for kind in [HARDWARE, software, mixed] {
        let flags = kind | CreateFlags::FPU_PRESERVE | CreateFlags::MULTITHREADED;
        let mut f = Fixture::on(open(t, flags, &mut parameters(4, 4)).await?)?;
        assert_eq!(f.get_software_vertex_processing(), kind == software);
        assert_eq!(f.set_software_vertex_processing(kind != software).is_ok(), kind == mixed);
        assert_eq!(f.set_vertex_shader_constant_f(8191, &[[1.0; 4]]).is_ok(), kind != HARDWARE);
        f.draw_quad(0.0, GREEN)?;
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}

#[case(once)]
async fn a_pure_device_draws_and_gives_back_no_state(t: &Context) -> Result {
    let mut f = Fixture::on(open(t, HARDWARE | CreateFlags::PUREDEVICE, &mut parameters(4, 4)).await?)?;
    f.light_enable(0, true);
    assert_invalid(f.get_render_state(RenderState::CullMode));
    assert_invalid(f.get_sampler_state(0, SamplerState::MinFilter));
    assert_invalid(f.get_texture_stage_state(0, StageState::ColorOp));
    assert_invalid(f.get_transform(Transform::View));
    assert_invalid(f.get_material());
    assert_invalid(f.get_light(0));
    assert_invalid(f.get_light_enable(0));
    assert_invalid(f.get_clip_plane(0));
    assert_invalid(f.get_vertex_shader_constant_f(0, &mut [[0.0; 4]]));
    assert_invalid(f.get_pixel_shader_constant_b(0, &mut [false]));
    f.draw_quad(0.0, GREEN)?;
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn the_back_buffer_count_is_corrected(t: &Context) -> Result {
    let cases =
        [(SwapEffect::Discard, 0, 1), (SwapEffect::Flip, 3, 3), (SwapEffect::Flip, 4, 3), (SwapEffect::Copy, 2, 1)];
    for (swap_effect, back_buffer_count, corrected) in cases {
        let mut present = PresentParameters { swap_effect, back_buffer_count, ..parameters(4, 4) };
        if back_buffer_count > corrected {
            assert_invalid(open(t, HARDWARE, &mut present).await);
        }
        let device = open(t, HARDWARE, &mut present).await?;
        assert_eq!(present.back_buffer_count, corrected);
        device.get_back_buffer(0, corrected - 1)?;
        assert_invalid(device.get_back_buffer(0, corrected));
    }
    Ok(())
}

#[case(once)]
async fn bad_present_parameters_are_refused(t: &Context) -> Result {
    let changes: [fn(&mut PresentParameters); 7] = [
        |present| present.swap_effect = SwapEffect(0),
        |present| present.swap_effect = SwapEffect::FlipEx,
        |present| present.presentation_interval = PresentInterval(3),
        |present| present.back_buffer_width = 0,
        |present| present.back_buffer_format = Format::Dxt1,
        |present| present.auto_depth_stencil_format = Format::A8R8G8B8,
        |present| (present.multi_sample_type, present.swap_effect) = (MultiSample::Samples4, SwapEffect::Copy),
    ];
    for change in changes {
        let mut present = parameters(4, 4);
        change(&mut present);
        assert_invalid(open(t, HARDWARE, &mut present).await);
    }
    let mut unavailable = PresentParameters { multi_sample_type: MultiSample::Samples15, ..parameters(4, 4) };
    assert_refused(open(t, HARDWARE, &mut unavailable).await, HResult::D3DERR_NOTAVAILABLE);
    assert_refused(open(t, HARDWARE, &mut parameters(1 << 20, 1 << 20)).await, HResult::D3DERR_OUTOFVIDEOMEMORY);
    Ok(())
}

#[case]
async fn a_device_works_with_no_depth_buffer_and_takes_one_later(t: &Context) -> Result {
    let mut present = PresentParameters { back_buffer_width: SIZE, back_buffer_height: SIZE, ..Default::default() };
    let mut f = Fixture::on(open(t, HARDWARE, &mut present).await?)?;
    assert_eq!(present.back_buffer_format, Format::X8R8G8B8);
    assert_eq!(f.get_render_state(RenderState::ZEnable)?, ZBuffer::False);
    assert_refused(f.get_depth_stencil_surface(), HResult::D3DERR_NOTFOUND);
    f.set_render_state(RenderState::ZEnable, ZBuffer::True);
    f.draw_quad(0.9, RED)?;
    let depth = f.create_depth_stencil_surface(SIZE, SIZE, Format::D16, MultiSample::None, 0, true)?;
    f.set_depth_stencil_surface(Some(&depth))?;
    f.clear(&[], ClearFlags::ZBUFFER, 0, 0.5, 0)?;
    f.draw_rect(0..4, 0..4, 0.25, GREEN)?;
    f.draw_quad(0.75, BLUE)?;
    f.pixels().await?.map(|pixel| pixel | BLACK).assert_rect(0..4, 0..4, GREEN, RED);
    Ok(())
}

#[case]
async fn back_buffers_lock_only_with_the_flag_and_one_sample(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    assert_invalid(f.get_back_buffer(0, 0)?.lock_rect_async(None, WRITE).await);

    let lockable = PresentParameters { flags: PresentFlags::LOCKABLE_BACKBUFFER, ..parameters(4, 4) };
    let mut f = Fixture::with(t, lockable.clone()).await?;
    f.draw_quad(0.0, GREEN)?;
    texels_of(&f.get_back_buffer(0, 0)?).await?.assert_all(GREEN);
    assert_invalid(f.get_depth_stencil_surface()?.lock_rect_async(None, WRITE).await);

    let f = Fixture::with(t, PresentParameters { multi_sample_type: MultiSample::Samples4, ..lockable }).await?;
    assert_invalid(f.get_back_buffer(0, 0)?.lock_rect_async(None, WRITE).await);
    Ok(())
}

#[case(native, once)]
async fn other_threads_make_and_fill_resources_during_a_frame(t: &Context) -> Result {
    let direct3d = Direct3D::with_options(&t.options())?;
    let flags = HARDWARE | CreateFlags::MULTITHREADED;
    let mut f = Fixture::on(direct3d.create_device(0, DeviceType::Hal, None, flags, &mut parameters(SIZE, SIZE))?)?;
    t.watch(f.engine());
    let loaders = [RED, GREEN, BLUE].map(|color| {
        let handle = f.handle().clone();
        std::thread::spawn(move || -> d3d_wgpu::Result<(Texture, u32)> {
            let texture = handle.create_texture(64, 64, 1, STATIC, Format::A8R8G8B8, Pool::Managed)?;
            store(texture.lock_rect(0, None, WRITE)?, &[color]);
            texture.pre_load();
            Ok((texture, color))
        })
    });
    (0..200).try_for_each(|_| f.draw_rect(0..1, 0..1, 1.0, WHITE))?;
    for loader in loaders {
        let (texture, color) = loader.join().map_err(|_| "a loader panicked")??;
        f.sampled(&texture).await?.assert_all(color);
    }
    Ok(())
}

#[case(browser)]
async fn blocking_calls_name_their_async_forms(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let target = f.create_render_target(4, 4, Format::A8R8G8B8, MultiSample::None, 0, true)?;
    let copy = f.create_offscreen_plain_surface(4, 4, Format::A8R8G8B8, Pool::SystemMem)?;
    f.color_fill(&target, None, RED)?;
    let created = f.get_direct3d().create_device(0, DeviceType::Hal, None, HARDWARE, &mut parameters(4, 4));
    let refusals = [
        (Direct3D::new().err(), "new_async"),
        (created.err(), "create_device_async"),
        (f.get_render_target_data(&target, &copy).err(), "get_render_target_data_async"),
        (target.lock_rect(None, WRITE).err(), "lock_rect_async"),
    ];
    for (error, name) in refusals {
        assert!(error.as_ref().is_some_and(|error| error.message().contains(name)), "{name}: {error:?}");
    }
    Ok(())
}
