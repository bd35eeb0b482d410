//! Direct3D 9 swap chains in windows.

use d3d_wgpu::d3d9::*;

use super::server::{Pane, Server};
use super::*;
use crate::prelude::*;

const SIZE: [u32; 2] = [64, 48];

/// A back buffer of the window's size.
fn parameters(swap_effect: SwapEffect) -> PresentParameters {
    PresentParameters { back_buffer_format: Format::A8R8G8B8, swap_effect, ..Default::default() }
}

async fn open(t: &Context, pane: &Pane, mut present: PresentParameters) -> Result<Device> {
    let direct3d = Direct3D::with_options_async(&t.options()).await?;
    let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
    let device = direct3d.create_device_async(0, DeviceType::Hal, Some(&pane.window), flags, &mut present).await?;
    t.watch(device.engine());
    Ok(device)
}

fn clear(device: &mut Device, color: u32) -> Result {
    Ok(device.clear(&[], ClearFlags::TARGET, color, 1.0, 0)?)
}

/// The alpha is 0, which a window ignores.
fn draw_quarters(device: &mut Device) -> Result {
    let desc = device.get_render_target(0)?.get_desc();
    let (width, height) = (desc.width as i32 / 2, desc.height as i32 / 2);
    for (row, colors) in (0..).zip(QUARTERS) {
        for (column, color) in (0..).zip(colors) {
            let rect = Rect::new(column * width, row * height, (column + 1) * width, (row + 1) * height);
            device.clear(&[rect], ClearFlags::TARGET, color, 1.0, 0)?;
        }
    }
    Ok(())
}

fn present_quarters(device: &mut Device) -> Result {
    draw_quarters(device)?;
    Ok(device.present(None, None, None)?)
}

#[case(native, no_gl)]
async fn the_window_shows_the_back_buffer_at_every_interval(t: &Context) -> Result {
    let server = Server::start()?;
    for presentation_interval in [PresentInterval::Immediate, PresentInterval::One, PresentInterval::Two] {
        let pane = server.open(SIZE)?;
        let present = PresentParameters { presentation_interval, ..parameters(SwapEffect::Discard) };
        let mut device = open(t, &pane, present).await?;
        present_quarters(&mut device)?;
        pane.shows(quarters(SIZE))?;
    }
    Ok(())
}

#[case(native, no_gl)]
async fn a_multisampled_back_buffer_is_resolved(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let present = PresentParameters { multi_sample_type: MultiSample::Samples4, ..parameters(SwapEffect::Discard) };
    let mut device = open(t, &pane, present).await?;
    clear(&mut device, ORANGE)?;
    device.present(None, None, None)?;
    pane.shows(|_, _| ORANGE)
}

#[case(native, no_gl)]
async fn rectangles_choose_what_is_shown_and_where(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let mut device = open(t, &pane, parameters(SwapEffect::Copy)).await?;
    draw_quarters(&mut device)?;
    device.present(Some(Rect::new(40, 4, 56, 20)), None, None)?;
    pane.shows(|_, _| GREEN)?;

    // The rest of the window keeps what it showed.
    device.present(Some(Rect::new(4, 28, 12, 36)), Some(Rect::new(10, 5, 30, 15)), None)?;
    pane.shows(|x, y| if (10..30).contains(&x) && (5..15).contains(&y) { BLUE } else { GREEN })
}

#[case(native, no_gl)]
async fn flipping_shows_each_frame(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let mut device = open(t, &pane, PresentParameters { back_buffer_count: 2, ..parameters(SwapEffect::Flip) }).await?;
    for color in [RED, GREEN, BLUE, ORANGE] {
        clear(&mut device, color)?;
        device.present(None, None, None)?;
        pane.shows(|_, _| color)?;
    }
    Ok(())
}

#[case(native, no_gl)]
async fn a_resized_window_stretches_until_the_device_is_reset(t: &Context) -> Result {
    const LARGER: [u32; 2] = [128, 96];
    let pane = Server::start()?.open(SIZE)?;
    let mut device = open(t, &pane, parameters(SwapEffect::Discard)).await?;
    present_quarters(&mut device)?;
    pane.shows(quarters(SIZE))?;

    pane.resize_unannounced([30, 20])?;
    (0..4).try_for_each(|_| present_quarters(&mut device))?;
    pane.resize(LARGER)?;
    present_quarters(&mut device)?;
    pane.shows(stretched_quarters(LARGER))?;

    let mut present = parameters(SwapEffect::Discard);
    device.reset(&mut present)?;
    assert_eq!([present.back_buffer_width, present.back_buffer_height], LARGER);
    present_quarters(&mut device)?;
    pane.shows(quarters(LARGER))
}

/// Direct3D applies a ramp only to a full-screen swap chain.
#[case(native, no_gl)]
async fn the_gamma_ramp_maps_each_channel(t: &Context) -> Result {
    const SCREEN: [u32; 2] = [640, 480];
    let pane = Server::start()?.open(SCREEN)?;
    let present = PresentParameters {
        back_buffer_width: SCREEN[0],
        back_buffer_height: SCREEN[1],
        back_buffer_format: Format::X8R8G8B8,
        windowed: false,
        ..Default::default()
    };
    let mut device = open(t, &pane, present).await?;
    let table = |map: fn(u16) -> u16| std::array::from_fn(|level| map(level as u16) * 0x101);
    let ramp = [table(|level| 255 - level), table(|level| level / 2), table(|level| level)];
    device.set_gamma_ramp(0, &ramp)?;
    clear(&mut device, 0x30_80C0)?;
    device.present(None, None, None)?;
    pane.shows(|_, _| 0xCF_40C0)
}

#[case(native, no_gl)]
async fn an_additional_swap_chain_has_its_own_window(t: &Context) -> Result {
    const SECOND_SIZE: [u32; 2] = [40, 80];
    let server = Server::start()?;
    let (first, second) = (server.open(SIZE)?, server.open(SECOND_SIZE)?);
    let mut device = open(t, &first, parameters(SwapEffect::Discard)).await?;
    let mut present =
        PresentParameters { device_window: Some(second.window.clone()), ..parameters(SwapEffect::Discard) };
    let chain = device.create_additional_swap_chain(&mut present)?;

    clear(&mut device, ORANGE)?;
    device.set_render_target(0, Some(&chain.get_back_buffer(0)?))?;
    draw_quarters(&mut device)?;
    chain.present(None, None, None)?;
    second.shows(quarters(SECOND_SIZE))?;
    first.shows(|_, _| BLACK)?;
    device.present(None, None, None)?;
    first.shows(|_, _| ORANGE)
}

#[case(native, no_gl)]
async fn a_frame_can_go_to_another_window(t: &Context) -> Result {
    let server = Server::start()?;
    let (own, other) = (server.open(SIZE)?, server.open(SIZE)?);
    let mut device = open(t, &own, parameters(SwapEffect::Discard)).await?;
    draw_quarters(&mut device)?;
    device.present(None, None, Some(&other.window))?;
    other.shows(quarters(SIZE))?;
    own.shows(|_, _| BLACK)
}

#[case(native, no_gl)]
async fn a_minimised_and_then_closed_window_is_survived(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let mut device = open(t, &pane, parameters(SwapEffect::Discard)).await?;
    device.present(None, None, None)?;
    pane.minimise()?;
    (0..8).try_for_each(|_| present_quarters(&mut device))?;

    pane.restore()?;
    present_quarters(&mut device)?;
    pane.shows(quarters(SIZE))?;

    pane.close()?;
    (0..8).try_for_each(|_| present_quarters(&mut device))?;
    Ok(device.test_cooperative_level()?)
}

#[case(native, no_gl)]
async fn a_window_serves_a_second_device_after_the_first(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    for color in [RED, BLUE] {
        let mut device = open(t, &pane, parameters(SwapEffect::Discard)).await?;
        clear(&mut device, color)?;
        device.present(None, None, None)?;
        pane.shows(|_, _| color)?;
    }
    Ok(())
}

#[case(native, no_gl)]
async fn a_copy_of_the_desktop_has_the_frame_where_the_window_is(t: &Context) -> Result {
    let pane = Server::start()?.open(SIZE)?;
    let present =
        PresentParameters { back_buffer_width: 32, back_buffer_height: 24, ..parameters(SwapEffect::Discard) };
    let mut device = open(t, &pane, present).await?;
    let screen = DisplayMode { width: 100, height: 80, refresh_rate: 60, format: Format::X8R8G8B8 };
    device.get_direct3d().set_display_modes(screen, &[screen]);
    pane.window.set_position(50, -4);
    present_quarters(&mut device)?;
    let desktop = device.create_offscreen_plain_surface(100, 80, Format::A8R8G8B8, Pool::SystemMem)?;
    device.get_front_buffer_data(0, &desktop)?;
    let expected = |x, y| if x >= 50 && y < 44 { 0xFF00_0000 | quarters(SIZE)(x - 50, y + 4) } else { 0 };
    crate::d3d9::fixture::texels_of(&desktop).await?.assert_each(expected);
    Ok(())
}
