//! Planar video surfaces.

use super::prelude::*;

const FORMATS: [Format; 2] = [Format::Yv12, Format::Nv12];
/// Y, U and V by ITU-R BT.601.
const YUV_RED: [u8; 3] = [81, 90, 240];
const YUV_BLUE: [u8; 3] = [41, 240, 110];

/// A frame of 14x16, whose rows are padded. It is blue, with red from column 4 and row 6 on.
fn frame(f: &Fixture, format: Format, pool: Pool) -> d3d_wgpu::Result<Surface> {
    let surface = f.create_offscreen_plain_surface(14, 16, format, pool)?;
    let mut lock = surface.lock_rect(None, WRITE)?;
    let pitch = lock.pitch();
    assert_eq!(lock.len(), pitch * 24);
    let (luma, chroma) = lock.split_at_mut(pitch * 16);
    for (x, y) in (0..14).flat_map(|x| (0..16).map(move |y| (x, y))) {
        let [own, u, v] = if x >= 4 && y >= 6 { YUV_RED } else { YUV_BLUE };
        luma[y * pitch + x] = own;
        if format == Format::Yv12 {
            chroma[y / 2 * pitch / 2 + x / 2] = v;
            chroma[(8 + y / 2) * pitch / 2 + x / 2] = u;
        } else {
            chroma[y / 2 * pitch + x / 2 * 2..][..2].copy_from_slice(&[u, v]);
        }
    }
    Ok(surface)
}

async fn shown(f: &mut Fixture, frame: &Surface) -> d3d_wgpu::Result<Image> {
    let target = f.use_target(0, 14, 16, Format::A8R8G8B8)?;
    f.stretch_rect(frame, None, &target, None, TextureFilter::None)?;
    Ok(f.pixels().await?.within(1))
}

#[case]
async fn planar_video_becomes_rgb(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for format in FORMATS {
        f.get_direct3d().check_device_format_conversion(0, DeviceType::Hal, format, Format::X8R8G8B8)?;
        assert_invalid(f.create_texture(16, 16, 1, STATIC, format, Pool::Scratch));
        let frame = frame(&f, format, Pool::Default)?;
        shown(&mut f, &frame).await?.assert_rect(4..14, 6..16, RED, BLUE);
        let target = f.use_target(0, 8, 8, Format::X8B8G8R8)?;
        f.stretch_rect(&frame, Some(Rect::new(2, 4, 6, 8)), &target, None, TextureFilter::Point)?;
        f.pixels().await?.within(1).map(|pixel| pixel | BLACK).within(1).assert_rect(4..8, 4..8, BLUE, RED);
    }
    Ok(())
}

#[case]
async fn planar_video_is_filled_and_copied_with_its_chroma(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for format in FORMATS {
        let copy = f.create_offscreen_plain_surface(14, 16, format, Pool::Default)?;
        f.color_fill(&copy, None, BLUE)?;
        f.update_surface(&frame(&f, format, Pool::SystemMem)?, Some(Rect::new(4, 6, 8, 12)), &copy, Some((2, 0)))?;
        shown(&mut f, &copy).await?.assert_rect(2..6, 0..6, RED, BLUE);
        let whole = frame(&f, format, Pool::Default)?;
        f.stretch_rect(&whole, None, &copy, None, TextureFilter::None)?;
        shown(&mut f, &copy).await?.assert_rect(4..14, 6..16, RED, BLUE);

        let odd = f.create_offscreen_plain_surface(3, 5, format, Pool::Default)?;
        f.color_fill(&odd, None, RED)?;
        shown(&mut f, &odd).await?.assert_all(RED);
    }
    Ok(())
}
