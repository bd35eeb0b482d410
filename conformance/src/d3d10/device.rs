//! The device as a whole: threads, wgpu objects, and loss.

use d3d_wgpu::wgpu;

use super::prelude::*;

#[case(native)]
async fn other_threads_create_resources_during_a_frame(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let handle = f.handle().clone();
    let loader = std::thread::spawn(move || {
        let data = [SubresourceData::new([GREEN; 8].as_flattened(), 0, 0)];
        (0..200)
            .map(|_| handle.create_texture_2d(&texture_desc(RGBA8, 8, 8, SHADER), Some(&data)))
            .reduce(|_, last| last)
    });
    for _ in 0..200 {
        f.fill(RED)?;
    }
    f.copy_resource(&f.target, &*loader.join().expect("the loader ends").expect("it made textures")?);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case]
async fn a_texture_passes_between_devices_on_one_wgpu_device(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.fill(RED)?;
    let shared = f.target.wgpu_texture()?;
    assert_eq!((shared.width(), shared.format()), (8, wgpu::TextureFormat::Rgba8Unorm));
    let factory = Factory::with_wgpu(f.engine().wgpu(), &t.options())?;
    let guest = Device::new_async(&factory.enum_adapters(0)?, FeatureLevel::Level10_0).await?;
    let wrapped = guest.wrap_wgpu_texture(&shared)?;
    assert_eq!(wrapped.get_desc(), f.target.get_desc());
    guest.update_subresource(&wrapped, 0, Some(&bounds(0..2, 0..1)), [GREEN; 2].as_flattened(), 0, 0);
    guest.engine().submit();
    f.pixels().await?.assert_rect(0..2, 0..1, GREEN, RED);
    assert_invalid(f.stage(&f.target)?.wgpu_texture());
    Ok(())
}

#[case]
async fn objects_of_another_device_count_as_unbound(t: &Context) -> Result {
    let (mut f, other) = (Fixture::new(t).await?, Fixture::new(t).await?);
    f.fill(RED)?;
    f.ps_set_constant_buffers(0, &[Some(&other.constants(&float(GREEN))?)]);
    f.draw(4, 0);
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case]
async fn a_lost_device_is_removed(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    t.allow_dropped_draws();
    let chain = f.factory.create_swap_chain(&f, &SwapChainDesc::default())?;
    f.get_device_removed_reason()?;
    f.engine().wgpu().device.destroy();
    f.fill(RED)?;
    let removed = HResult::DXGI_ERROR_DEVICE_REMOVED;
    let event = f.create_query(&QueryType::Event.into())?;
    for _ in 0..1000 {
        if f.get_device_removed_reason().is_ok() {
            event.end();
            f.flush();
            t.pause().await;
        }
    }
    assert_refused(f.get_device_removed_reason(), removed);
    assert_refused(chain.present(0, PresentFlags::empty()), removed);
    assert_refused(f.create_texture_2d(&f.target.get_desc(), None), removed);
    Ok(())
}
