//! What `Direct3D` says of adapters, modes and formats, and that devices agree.

use super::prelude::*;

const SCREEN: Format = Format::X8R8G8B8;

#[case(once)]
async fn caps_are_those_of_shader_model_3(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    let caps = direct3d.get_device_caps(0, DeviceType::Hal)?;
    assert_eq!(size_of::<Caps>(), 304);
    assert_eq!((caps.vertex_shader_version, caps.pixel_shader_version), (0xFFFE_0300, 0xFFFF_0300));
    assert_eq!((caps.num_simultaneous_rts, caps.max_streams, caps.max_vertex_shader_const), (4, 16, 256));
    assert!(caps.primitive_misc_caps.contains(
        PrimitiveMiscCaps::MRTINDEPENDENTBITDEPTHS
            | PrimitiveMiscCaps::MRTPOSTPIXELSHADERBLENDING
            | PrimitiveMiscCaps::INDEPENDENTWRITEMASKS
    ));
    assert!(!caps.dev_caps.intersects(DevCaps::QUINTICRTPATCHES | DevCaps::RTPATCHES | DevCaps::NPATCHES));
    assert!(!caps.texture_caps.intersects(TextureCaps::ALPHAPALETTE | TextureCaps::POW2 | TextureCaps::SQUAREONLY));
    assert_refused(direct3d.register_software_device(), HResult::D3DERR_NOTAVAILABLE);
    assert_eq!(Fixture::new(t).await?.get_device_caps(), caps);
    assert!(!direct3d.get_adapter_identifier(0)?.description.is_empty());
    assert_invalid(direct3d.get_device_caps(direct3d.get_adapter_count(), DeviceType::Hal));
    assert_invalid(direct3d.get_adapter_identifier(direct3d.get_adapter_count()));
    Ok(())
}

#[case(once)]
async fn display_modes_are_the_hosts(t: &Context) -> Result {
    let direct3d = direct3d(t).await?;
    let mode = |width, height| DisplayMode { width, height, refresh_rate: 75, format: SCREEN };
    direct3d.set_monitor(7);
    direct3d.set_display_modes(mode(800, 600), &[mode(800, 600), mode(640, 480), mode(800, 600)]);
    assert_eq!([0, 99].map(|adapter| direct3d.get_adapter_monitor(adapter)), [Some(7), None]);
    assert_eq!(direct3d.get_adapter_display_mode(0)?, mode(800, 600));
    assert_eq!([SCREEN, Format::A8R8G8B8].map(|format| direct3d.get_adapter_mode_count(0, format)), [2, 0]);
    assert_eq!(direct3d.enum_adapter_modes(0, SCREEN, 0)?, mode(640, 480));
    assert_eq!(direct3d.enum_adapter_modes(0, Format::R5G6B5, 1)?.format, Format::R5G6B5);
    assert_invalid(direct3d.enum_adapter_modes(0, SCREEN, 2));
    assert_invalid(direct3d.enum_adapter_modes(0, Format::A8R8G8B8, 0));

    let mut present = PresentParameters { windowed: false, ..parameters(641, 480) };
    assert_invalid(direct3d.create_device_async(0, DeviceType::Hal, None, HARDWARE, &mut present).await);
    present.back_buffer_width = 640;
    let device = direct3d.create_device_async(0, DeviceType::Hal, None, HARDWARE, &mut present).await?;
    assert_eq!(device.get_display_mode(0)?, mode(640, 480));
    assert!(device.get_raster_status(0)?.scan_line < 480);
    Ok(())
}

#[case(once)]
async fn checks_refuse_with_the_documented_codes(t: &Context) -> Result {
    let (direct3d, hal, missing) = (direct3d(t).await?, DeviceType::Hal, HResult::D3DERR_NOTAVAILABLE);
    let check = |screen, usage, kind, format| direct3d.check_device_format(0, hal, screen, usage, kind, format);
    let texture = |usage, format| check(SCREEN, usage, ResourceType::Texture, format);
    assert_invalid(check(Format::Unknown, STATIC, ResourceType::Texture, SCREEN));
    assert_invalid(check(SCREEN, STATIC, ResourceType::IndexBuffer, Format::Index16));
    assert_refused(check(Format::A8R8G8B8, STATIC, ResourceType::Texture, SCREEN), missing);
    assert_refused(texture(STATIC, Format::P8), missing);
    assert_refused(texture(Usage::RENDERTARGET, Format::Dxt1), missing);
    assert_refused(texture(Usage::QUERY_SRGBREAD, Format::R32F), missing);
    assert_eq!(texture(Usage::AUTOGENMIPMAP, SCREEN)?, FormatSupport::Full);
    assert_eq!(texture(Usage::AUTOGENMIPMAP, Format::Dxt1)?, FormatSupport::NoAutoGen);
    assert_eq!(check(SCREEN, Usage::RENDERTARGET, ResourceType::Surface, Format::Resz).is_ok(), t.mode() != Mode::Gl);
    check(SCREEN, STATIC, ResourceType::Surface, Format::Atoc)?;

    direct3d.check_device_type(0, hal, SCREEN, Format::A8R8G8B8, false)?;
    direct3d.check_device_type(0, hal, SCREEN, Format::R5G6B5, true)?;
    assert_refused(direct3d.check_device_type(0, hal, SCREEN, Format::R5G6B5, false), missing);
    direct3d.check_depth_stencil_match(0, hal, SCREEN, Format::R5G6B5, Format::D24S8)?;
    assert_refused(direct3d.check_depth_stencil_match(0, hal, SCREEN, SCREEN, SCREEN), missing);
    direct3d.check_device_format_conversion(0, hal, Format::Yuy2, SCREEN)?;
    for (source, target) in [(SCREEN, Format::Dxt1), (SCREEN, Format::G16R16), (Format::A4L4, SCREEN)] {
        assert_refused(direct3d.check_device_format_conversion(0, hal, source, target), missing);
    }

    let samples = |format, multi_sample| direct3d.check_device_multi_sample_type(0, hal, format, true, multi_sample);
    assert_eq!(samples(SCREEN, MultiSample::None)?, 1);
    assert_invalid(samples(SCREEN, MultiSample(17)));
    assert_invalid(samples(Format::Unknown, MultiSample::None));
    assert_refused(samples(Format::Dxt5, MultiSample::Samples2), missing);
    Ok(())
}

#[case]
async fn exactly_what_is_announced_can_be_made(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let fourccs = [Format::Dxt1, Format::Ati2, Format::Yuy2, Format::Intz, Format::Df24, Format::Null];
    for format in (0..120).map(Format).chain(fourccs) {
        let check = |usage, kind| f.get_direct3d().check_device_format(0, DeviceType::Hal, SCREEN, usage, kind, format);
        for usage in [STATIC, Usage::RENDERTARGET, Usage::DEPTHSTENCIL] {
            let made = [
                (ResourceType::Texture, f.create_texture(8, 8, 0, usage, format, Pool::Default).is_ok()),
                (ResourceType::CubeTexture, f.create_cube_texture(8, 0, usage, format, Pool::Default).is_ok()),
                (
                    ResourceType::VolumeTexture,
                    f.create_volume_texture(8, 8, 2, 0, usage, format, Pool::Default).is_ok(),
                ),
            ];
            for (kind, made) in made {
                assert_eq!(made, check(usage, kind).is_ok(), "{kind:?} of {format:?} with {usage:?}");
            }
        }
        let is_target = check(Usage::RENDERTARGET, ResourceType::Surface).is_ok();
        for samples in [MultiSample::None, MultiSample::Samples2, MultiSample::Samples8] {
            let announced = f.get_direct3d().check_device_multi_sample_type(0, DeviceType::Hal, format, true, samples);
            let made = f.create_render_target(8, 8, format, samples, 0, false);
            assert_eq!(made.is_ok(), is_target && announced.is_ok(), "{format:?} with {samples:?}");
        }
    }
    Ok(())
}
