//! Sharing a wgpu device and its textures with the application.

use d3d_wgpu::wgpu;

use super::prelude::*;

#[case]
async fn a_device_draws_to_the_applications_texture_on_its_wgpu_device(t: &Context) -> Result {
    let host = Fixture::new(t).await?;
    let gpu = host.engine().wgpu();
    let direct3d = Direct3D::with_wgpu(gpu.clone(), &t.options())?;
    let mut guest =
        Fixture::on(direct3d.create_device_async(0, DeviceType::Hal, None, HARDWARE, &mut parameters(4, 4)).await?)?;
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 4, height: 4, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let sampled_only = guest.wrap_wgpu_texture(&gpu.device.create_texture(&descriptor))?;
    assert_invalid(guest.set_render_target(0, Some(&sampled_only.get_surface_level(0)?)));

    let copies = wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::COPY_DST;
    let usage = descriptor.usage | wgpu::TextureUsages::RENDER_ATTACHMENT | copies;
    let size = wgpu::Extent3d { depth_or_array_layers: 2, ..descriptor.size };
    let layered = gpu.device.create_texture(&wgpu::TextureDescriptor { usage, size, ..descriptor });
    assert_refused(guest.wrap_wgpu_texture(&layered), HResult::D3DERR_INVALIDCALL);

    let own = gpu.device.create_texture(&wgpu::TextureDescriptor { usage, ..descriptor });
    let level = guest.wrap_wgpu_texture(&own)?.get_surface_level(0)?;
    assert_eq!(level.get_desc().format, Format::A8B8G8R8);
    guest.set_render_target(0, Some(&level))?;
    guest.draw_rect(1..3, 0..2, 0.0, RED)?;
    guest.engine().submit();
    host.read(&host.wrap_wgpu_texture(&own)?.get_surface_level(0)?).await?.assert_rect(
        1..3,
        0..2,
        [255_u8, 0, 0, 255],
        [0; 4],
    );
    Ok(())
}

#[case]
async fn the_application_writes_to_our_texture(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, level) = f.drawable(1, Usage::RENDERTARGET, Format::A8B8G8R8)?;
    f.color_fill(&level, None, RED)?;
    let shared = texture.wgpu_texture()?;
    assert_eq!(level.wgpu_texture()?, shared);
    f.engine().wgpu().queue.write_texture(shared.as_image_copy(), &[0, 0, 255, 255], Default::default(), shared.size());
    f.sampled(&texture).await?.assert_all(BLUE);
    assert_invalid(f.create_offscreen_plain_surface(1, 1, Format::A8, Pool::SystemMem)?.wgpu_texture());
    Ok(())
}
