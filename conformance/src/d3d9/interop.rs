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
    let descriptor = describe(1, wgpu::TextureUsages::TEXTURE_BINDING);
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

fn describe(layers: u32, usage: wgpu::TextureUsages) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 4, height: 4, depth_or_array_layers: layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}

#[case]
async fn a_texture_that_can_only_be_attached_is_a_target(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (gpu, copy) = (f.engine().wgpu(), f.drawable(4, Usage::RENDERTARGET, Format::A8B8G8R8)?);
    let attached = describe(1, wgpu::TextureUsages::RENDER_ATTACHMENT);
    let own = gpu.device.create_texture(&wgpu::TextureDescriptor { sample_count: 4, ..attached });
    assert_invalid(f.wrap_wgpu_texture(&own));
    let surface = f.wrap_wgpu_surface(&own)?;
    f.set_depth_stencil_surface(None)?;
    f.set_render_target(0, Some(&surface))?;
    f.wipe(BLUE)?;
    f.draw_rect(1..3, 0..2, 0.0, RED)?;
    let [view, resolved] = [&own, &copy.0.wgpu_texture()?].map(|texture| texture.create_view(&Default::default()));
    let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
    let resolve =
        wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: Some(&resolved), ops };
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    encoder
        .begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments: &[Some(resolve)], ..Default::default() });
    f.engine().submit();
    gpu.queue.submit([encoder.finish()]);
    f.read(&copy.1).await?.assert_rect(1..3, 0..2, [255_u8, 0, 0, 255], [0, 0, 255, 255]);
    Ok(())
}

#[case(no_gl)]
async fn cube_maps_and_volumes_that_can_only_be_sampled_are_wrapped(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let gpu = f.engine().wgpu();
    let filled = |dimension, texel: [u8; 4]| {
        let sampled = describe(6, wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST);
        let own = gpu.device.create_texture(&wgpu::TextureDescriptor { dimension, ..sampled });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(16), rows_per_image: Some(4) };
        gpu.queue.write_texture(own.as_image_copy(), &texel.repeat(96), layout, own.size());
        own
    };
    let cube = filled(wgpu::TextureDimension::D2, [255, 0, 0, 255]);
    let volume = filled(wgpu::TextureDimension::D3, [0, 0, 255, 255]);
    assert_refused(f.wrap_wgpu_cube_texture(&volume), HResult::D3DERR_NOTAVAILABLE);
    assert_invalid(f.wrap_wgpu_surface(&cube));
    let (cube, volume) = (f.wrap_wgpu_cube_texture(&cube)?, f.wrap_wgpu_volume_texture(&volume)?);
    f.set_pixel_shader(None);
    let quad = f.quad(0.0, u32::MAX).map(|vertex| super::fixture::Vertex { uv: [1.0, 0.5, 0.5, 1.0], ..vertex });
    for (texture, color) in [(&*cube, RED), (&*volume, BLUE)] {
        f.set_texture(0, Some(texture))?;
        f.draw_strip(&quad)?;
        f.pixels().await?.assert_all(color);
    }
    Ok(())
}
