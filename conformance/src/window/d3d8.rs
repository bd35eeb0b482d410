//! A Direct3D 8 device in a window.

use d3d_wgpu::d3d8::*;

use super::server::Server;
use super::{BLUE, GREEN, ORANGE, RED};
use crate::prelude::*;

#[case(native, no_gl)]
async fn a_window_is_resized_minimised_and_closed(t: &Context) -> Result {
    let pane = Server::start()?.open([64, 48])?;
    let mut present = PresentParameters { swap_effect: SwapEffect::CopyVsync, ..Default::default() };
    let (direct3d, flags) = (Direct3D::with_options(&t.options())?, CreateFlags::SOFTWARE_VERTEXPROCESSING);
    let mut device = direct3d.create_device(0, DeviceType::Hal, Some(&pane.window), flags, &mut present)?;
    t.watch(device.engine());
    let show = |device: &mut Device, color| {
        device.clear(&[], ClearFlags::TARGET, color, 1.0, 0)?;
        device.present(None, None, None)
    };
    show(&mut device, ORANGE)?;
    pane.shows(|_, _| ORANGE)?;

    // The size is never written back, so the same parameters follow the window.
    pane.resize([100, 30])?;
    device.reset(&mut present)?;
    assert_eq!(device.get_back_buffer(0)?.get_desc().width, 100);
    pane.minimise()?;
    show(&mut device, RED)?;
    pane.restore()?;
    show(&mut device, GREEN)?;
    pane.shows(|_, _| GREEN)?;

    pane.close()?;
    (0..8).try_for_each(|_| show(&mut device, BLUE))?;
    Ok(device.test_cooperative_level()?)
}
