//! DXGI swap chains in windows.

use d3d_wgpu::d3d10::*;

use super::server::{Pane, Server};
use super::*;
use crate::prelude::*;

const SIZE: [u32; 2] = [64, 48];

async fn open(t: &Context, pane: &Pane, format: Format, samples: u32) -> Result<(Device, SwapChain)> {
    let factory = Factory::with_options_async(&t.options()).await?;
    let device = Device::new_async(&factory.enum_adapters(0)?, FeatureLevel::Level10_0).await?;
    t.watch(device.engine());
    let desc = SwapChainDesc {
        buffer_desc: ModeDesc { format, ..Default::default() },
        sample_desc: SampleDesc { count: samples, quality: 0 },
        output_window: Some(pane.window.clone()),
        ..Default::default()
    };
    let chain = factory.create_swap_chain(&device, &desc)?;
    Ok((device, chain))
}

/// The alpha is 0, which a window ignores.
fn present_quarters(device: &Device, chain: &SwapChain) -> Result {
    let buffer = chain.get_buffer(0)?;
    let Texture2DDesc { width, height, .. } = buffer.get_desc();
    let colors = (0..width * height).map(|index| quarters([width, height])(index % width, index / width));
    let bytes: Vec<_> = colors.flat_map(|color| (color << 8).to_be_bytes()).collect();
    device.update_subresource(&buffer, 0, None, &bytes, width * 4, 0);
    Ok(chain.present(1, PresentFlags::empty())?)
}

fn clear(device: &Device, chain: &SwapChain, color: [f32; 4]) -> Result {
    let buffer = chain.get_buffer(0)?;
    device.clear_render_target_view(&device.create_render_target_view(&buffer, None)?, color);
    Ok(())
}

#[case(native, no_gl)]
async fn the_window_shows_the_bytes_of_the_back_buffer(t: &Context) -> Result {
    let server = Server::start()?;
    for format in [Format::R8G8B8A8Unorm, Format::R8G8B8A8UnormSrgb] {
        let pane = server.open(SIZE)?;
        let (device, chain) = open(t, &pane, format, 1).await?;
        present_quarters(&device, &chain)?;
        pane.shows(quarters(SIZE))?;
    }
    Ok(())
}

#[case(native, no_gl)]
async fn a_multisampled_back_buffer_is_resolved(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let (device, chain) = open(t, &pane, Format::R8G8B8A8Unorm, 4).await?;
    clear(&device, &chain, [1.0, 0.2, 0.6, 1.0])?;
    chain.present(0, PresentFlags::empty())?;
    pane.shows(|_, _| 0xFF_3399)
}

#[case(native, no_gl)]
async fn a_resized_window_stretches_until_the_buffers_are_resized(t: &Context) -> Result {
    const LARGER: [u32; 2] = [128, 96];
    let pane = Server::start()?.open(SIZE)?;
    let (device, chain) = open(t, &pane, Format::R8G8B8A8Unorm, 1).await?;
    present_quarters(&device, &chain)?;
    pane.shows(quarters(SIZE))?;

    pane.resize(LARGER)?;
    present_quarters(&device, &chain)?;
    pane.shows(stretched_quarters(LARGER))?;

    chain.resize_buffers(0, 0, 0, Format::Unknown, SwapChainFlags::empty())?;
    assert_eq!(chain.get_desc().buffer_desc.width, LARGER[0]);
    present_quarters(&device, &chain)?;
    pane.shows(quarters(LARGER))
}

#[case(native, no_gl)]
async fn a_minimised_and_then_closed_window_is_survived(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let (device, chain) = open(t, &pane, Format::R8G8B8A8Unorm, 1).await?;
    pane.minimise()?;
    chain.resize_buffers(0, 0, 0, Format::Unknown, SwapChainFlags::empty())?;
    present_quarters(&device, &chain)?;
    assert_eq!((chain.is_occluded(), chain.get_last_present_count()), (true, 0));

    pane.restore()?;
    assert!(!chain.is_occluded());
    chain.resize_buffers(0, 0, 0, Format::Unknown, SwapChainFlags::empty())?;
    present_quarters(&device, &chain)?;
    pane.shows(quarters(SIZE))?;

    pane.close()?;
    (0..8).try_for_each(|_| present_quarters(&device, &chain))?;
    Ok(device.get_device_removed_reason()?)
}
