//! What `IDirect3D8` tells of an adapter.

use super::prelude::*;

const HAL: DeviceType = DeviceType::Hal;
const SCREEN: Format = Format::X8R8G8B8;

#[case]
async fn the_caps_are_those_of_direct3d_8(t: &Context) -> Result {
    let device = open(t, CreateFlags::SOFTWARE_VERTEXPROCESSING, &mut parameters()).await?;
    let caps = device.get_device_caps();
    assert_eq!(caps, device.get_direct3d().get_device_caps(0, HAL)?);
    assert_eq!(size_of::<Caps>(), 212);
    assert_eq!((caps.vertex_shader_version, caps.pixel_shader_version), (0xFFFE_0101, 0xFFFF_0104));
    assert_eq!((caps.max_vertex_shader_const, caps.max_streams, caps.max_simultaneous_textures), (256, 16, 8));
    assert!(caps.max_pixel_shader_value >= 8.0);
    assert!(caps.caps2.contains(Caps2::CANRENDERWINDOWED) && caps.raster_caps.contains(RasterCaps::ZBIAS));
    // The bits that d3d8caps.h defines.
    let words = [
        (caps.caps2.0, 0x321A_0002),
        (caps.caps3.0, 0x20),
        (caps.primitive_misc_caps.0, 0x1FF6),
        (caps.raster_caps.0, 0xF7_F199),
        (caps.src_blend_caps | caps.dest_blend_caps, 0x1FFF),
        (caps.stencil_caps, 0xFF),
        (caps.vertex_processing_caps.0, 0xFB),
    ];
    for (word, defined) in words {
        assert_eq!(word & !defined, 0, "{word:#X} has bits outside {defined:#X}");
    }
    Ok(())
}

#[case(once)]
async fn one_list_has_the_modes_of_every_format(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    let mode = |width, height, format| DisplayMode { width, height, refresh_rate: 75, format };
    direct3d.set_display_modes(mode(800, 600, SCREEN), &[mode(800, 600, SCREEN), mode(640, 480, SCREEN)]);
    assert_eq!([0, 99].map(|adapter| direct3d.get_adapter_mode_count(adapter)), [4, 0]);
    assert_eq!(direct3d.enum_adapter_modes(0, 1)?, mode(800, 600, SCREEN));
    assert_eq!(direct3d.enum_adapter_modes(0, 2)?, mode(640, 480, Format::R5G6B5));
    assert_invalid!(direct3d.enum_adapter_modes(0, 4), direct3d.enum_adapter_modes(99, 0));
    Ok(())
}

#[case(once)]
async fn later_formats_are_not_available(t: &Context) -> Result {
    let device = device(t).await?;
    let direct3d = device.get_direct3d();
    let check = |format| direct3d.check_device_format(0, HAL, SCREEN, Usage::empty(), ResourceType::Texture, format);
    let create = |format| device.create_texture(4, 4, 1, Usage::empty(), format, Pool::Managed);
    for format in [Format::A4R4G4B4, Format::G16R16, Format::V16U16, Format::Dxt5] {
        check(format)?;
        create(format)?;
    }
    for format in [Format::A8B8G8R8, Format::A2R10G10B10, Format::L16, Format::R32F] {
        assert_refused(check(format), HResult::D3DERR_NOTAVAILABLE);
        assert_invalid!(create(format), device.create_image_surface(4, 4, format));
    }
    direct3d.check_depth_stencil_match(0, HAL, SCREEN, SCREEN, Format::D24S8)?;
    let floating = direct3d.check_depth_stencil_match(0, HAL, SCREEN, SCREEN, Format::D24FS8);
    assert_refused(floating, HResult::D3DERR_NOTAVAILABLE);
    let samples = |multi_sample| direct3d.check_device_multi_sample_type(0, HAL, SCREEN, true, multi_sample);
    samples(MultiSample::Samples4)?;
    assert_refused(samples(MultiSample::NonMaskable), HResult::D3DERR_NOTAVAILABLE);
    Ok(())
}

#[case(once)]
async fn a_back_buffer_differs_from_the_screen_only_in_alpha(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    for windowed in [true, false] {
        let check = |back_buffer| direct3d.check_device_type(0, HAL, SCREEN, back_buffer, windowed);
        check(Format::A8R8G8B8)?;
        assert_refused(check(Format::R5G6B5), HResult::D3DERR_NOTAVAILABLE);
    }
    Ok(())
}

#[case(once)]
async fn the_driver_has_no_information(t: &Context) -> Result {
    let (device, mut cache) = (device(t).await?, [0xFF; 16]);
    assert_refused(device.get_info(3, &mut cache), HResult::E_FAIL);
    assert!(!device.get_info(4, &mut cache)?);
    assert_eq!(cache, [0; 16]);
    Ok(())
}
