//! Image surfaces, descriptions and locks.

use super::prelude::*;

#[case(once)]
async fn an_image_surface_is_in_system_memory_whatever_its_format(t: &Context) -> Result {
    let device = device(t).await?;
    // The pitch of 6 texels, rounded up to 4 bytes, times 4 rows.
    for (format, size) in [(Format::A8R8G8B8, 96), (Format::R8G8B8, 80), (Format::R5G6B5, 48), (Format::P8, 32)] {
        let surface = device.create_image_surface(6, 4, format)?;
        let (resource_type, pool) = (ResourceType::Surface, Pool::SystemMem);
        let expected = SurfaceDesc { format, resource_type, pool, size, width: 6, height: 4, ..Default::default() };
        assert_eq!((surface.get_desc(), surface.get_container()), (expected, Container::Device));
        assert_eq!(surface.lock_rect(None, LockFlags::empty())?.pitch() * 4, size as usize);
    }
    assert_invalid!(device.create_image_surface(0, 4, Format::L8), device.create_image_surface(4, 4, Format::Unknown));
    Ok(())
}

#[case(once)]
async fn descriptions_have_the_size_in_bytes(t: &Context) -> Result {
    let device = device(t).await?;
    let texture = device.create_texture(8, 8, 0, Usage::empty(), Format::Dxt1, Pool::Managed)?;
    assert_eq!([0, 1, 2, 3].map(|level| texture.get_level_desc(level).map(|it| it.size)), [32, 8, 8, 8].map(Ok));
    assert_eq!(texture.get_surface_level(2)?.get_container(), Container::Texture(texture));
    let cube = device.create_cube_texture(4, 0, Usage::empty(), Format::A4R4G4B4, Pool::Default)?;
    assert_eq!(cube.get_level_desc(1)?.size, 8);
    let volume = device.create_volume_texture(4, 2, 8, 0, Usage::empty(), Format::A8R8G8B8, Pool::SystemMem)?;
    let VolumeDesc { size, width, height, depth, pool, .. } = volume.get_level_desc(1)?;
    assert_eq!((size, width, height, depth, pool), (32, 2, 1, 4, Pool::SystemMem));
    assert_eq!(volume.get_volume_level(1)?.get_container(), volume);
    let SurfaceDesc { size, usage, .. } = device.get_depth_stencil_surface()?.get_desc();
    assert_eq!((size, usage), (SIZE * SIZE * 2, Usage::DEPTHSTENCIL));
    Ok(())
}

#[case(once)]
async fn only_a_2d_texture_takes_a_raw_lock_outside_itself(t: &Context) -> Result {
    let (device, flags) = (device(t).await?, LockFlags::empty());
    let image = device.create_image_surface(4, 4, Format::A8R8G8B8)?;
    let cube = device.create_cube_texture(4, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
    let texture = device.create_texture(4, 4, 1, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
    for rect in [Rect::new(0, 0, 5, 4), Rect::new(-1, 0, 2, 2), Rect::new(2, 2, 2, 3)].map(Some) {
        assert_invalid!(image.lock_rect_raw(rect, flags), cube.lock_rect_raw(CubeFace::NegativeZ, 0, rect, flags));
        assert_eq!(texture.lock_rect_raw(0, rect, flags)?.pitch, 16);
        texture.unlock_rect(0)?;
    }
    Ok(())
}
