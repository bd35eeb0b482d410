//! `IDXGISwapChain`, and its window.

use d3d_wgpu::d3d10::{self, BufferUsage, ModeDesc, PresentFlags, SampleDesc, SwapChainFlags};
use parking_lot::Mutex;

use super::output::{Output, RawMode};
use super::*;
use crate::com::{Bool, Owner, Ref, Vtable, handles, vtable};
use crate::d3d10::{Device, decode, encode, wrap_resource};
use crate::platform::{Hwnd, Mode, Screen, Windows};

/// `DXGI_SWAP_CHAIN_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct SwapChainDesc {
    mode: RawMode,
    sample_desc: SampleDesc,
    usage: u32,
    count: u32,
    window: Hwnd,
    windowed: Bool,
    swap_effect: u32,
    flags: u32,
}

/// The output, and the size that the window had before.
type FullScreen = (Ref<Output>, (u32, u32));

pub(crate) struct SwapChain {
    factory: Ref<Factory>,
    window: Hwnd,
    windows: Windows,
    screen: Screen,
    full_screen: Mutex<Option<FullScreen>>,
}

handles!(d3d10::SwapChain);

impl Class for SwapChain {
    type Handle = d3d10::SwapChain;
    const VTABLE: Vtable = vtable![
        sub_object::<Self>();
        present, get_buffer, set_fullscreen_state, get_fullscreen_state, get_desc, resize_buffers, resize_target,
        get_containing_output, get_frame_statistics, get_last_present_count,
    ];
    const INTERFACES: &[Guid] = &[OBJECT, DEVICE_SUB_OBJECT, Guid::new(0x310d36a0_d2e7_4c0a_aa04_6a9d23b8886a)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl DxgiObject for SwapChain {
    fn dxgi_parent(this: &Object<Self>) -> Option<Unknown> {
        Some(this.factory.as_unknown())
    }
}

impl SwapChain {
    pub fn create(factory: &Object<Factory>, device: &Object<Device>, raw: SwapChainDesc) -> Result<Ref<Self>> {
        let windows = Windows::default();
        let window = windows.get(raw.window).ok_or_else(|| Error::new(INVALID_CALL, "a swap chain needs a window"))?;
        let desc = d3d10::SwapChainDesc {
            buffer_desc: decode(raw.mode)?,
            sample_desc: raw.sample_desc,
            buffer_usage: BufferUsage::from_bits_retain(raw.usage),
            buffer_count: raw.count,
            output_window: Some(window),
            windowed: true,
            swap_effect: raw
                .swap_effect
                .try_into()
                .map_err(|error: Error| Error::new(INVALID_CALL, error.message().to_owned()))?,
            flags: SwapChainFlags::from_bits_retain(raw.flags),
        };
        let handle = factory.factory.create_swap_chain(&device.shared, &desc)?;
        // With no focus window, the application gets the `WM_SIZE` at which it resizes its buffers.
        let screen = Screen::new(Hwnd::default(), true);
        let state =
            Self { factory: factory.new_ref(), window: raw.window, windows, screen, full_screen: Mutex::default() };
        let chain = Object::wrap(&handle, || (Owner::Device(device.as_unknown()), state));
        if !raw.windowed.get() {
            enter_full_screen(&chain, containing_output(&chain)?, desc.buffer_desc)?;
        }
        Ok(chain)
    }
}

fn containing_output(this: &Object<SwapChain>) -> Result<Ref<Output>> {
    let full_screen = this.full_screen.lock().as_ref().map(|(output, _)| output.clone());
    full_screen.map_or_else(|| Output::create(&this.device::<Device>().adapter, 0), Ok)
}

/// The display mode changes only if the swap chain allows that.
fn enter_full_screen(this: &Object<SwapChain>, output: Ref<Output>, wanted: ModeDesc) -> Result<()> {
    let unavailable = || Error::new(HResult::DXGI_ERROR_NOT_CURRENTLY_AVAILABLE, "there is no monitor");
    let monitor = output.monitor.ok_or_else(unavailable)?;
    let mut mode = monitor.current_mode().ok_or_else(unavailable)?;
    if this.handle().get_desc().flags.contains(SwapChainFlags::ALLOW_MODE_SWITCH) {
        let ModeDesc { width, height, refresh_rate, .. } = output.output.find_closest_matching_mode(&wanted)?;
        mode = Mode { width, height, refresh_rate: refresh_rate.numerator / refresh_rate.denominator.max(1) };
    }
    let mut full_screen = this.full_screen.lock();
    let size = full_screen.take().map_or_else(|| this.window.client_size(), |(_, size)| size);
    *full_screen = Some((output, size));
    drop(full_screen);
    this.handle().set_fullscreen_state(true);
    this.screen.enter(this.window, monitor, mode);
    Ok(())
}

fn present(this: &Object<SwapChain>, interval: u32, flags: u32) -> Result<()> {
    this.windows.refresh();
    this.handle().present(interval, PresentFlags::from_bits_truncate(flags))
}

fn get_buffer(this: &Object<SwapChain>, index: u32, interface: In<Guid>, out: Interface) -> Result<()> {
    let out = out.cleared()?;
    let buffer = wrap_resource(this.root(), &*this.handle().get_buffer(index)?);
    give_as(buffer.as_ref().map(Ref::as_unknown), interface, out)
}

fn set_fullscreen_state(this: &Object<SwapChain>, full_screen: Bool, target: Ptr<Output>) -> Result<()> {
    match (full_screen.get(), target.optional()?) {
        (true, Some(output)) => enter_full_screen(this, output.new_ref(), this.handle().get_desc().buffer_desc),
        (true, None) => enter_full_screen(this, containing_output(this)?, this.handle().get_desc().buffer_desc),
        (false, Some(_)) => Err(Error::new(INVALID_CALL, "a windowed swap chain has no target")),
        (false, None) => {
            let left = this.full_screen.lock().take();
            this.handle().set_fullscreen_state(false);
            this.screen.leave();
            left.into_iter().for_each(|(_, (width, height))| this.window.resize(width, height));
            Ok(())
        }
    }
}

fn get_fullscreen_state(this: &Object<SwapChain>, full_screen: Out<Bool>, target: Interface) {
    full_screen.set_optional(this.handle().get_fullscreen_state().into());
    if !target.is_null() {
        target.set_optional(this.full_screen.lock().as_ref().map(|(output, _)| output.clone().into_raw()));
    }
}

fn get_desc(this: &Object<SwapChain>, out: Out<SwapChainDesc>) -> Result<()> {
    let desc = this.handle().get_desc();
    out.set(SwapChainDesc {
        mode: encode(desc.buffer_desc),
        sample_desc: desc.sample_desc,
        usage: desc.buffer_usage.bits(),
        count: desc.buffer_count,
        window: this.window,
        windowed: desc.windowed.into(),
        swap_effect: desc.swap_effect as u32,
        flags: desc.flags.bits(),
    })
}

fn resize_buffers(
    this: &Object<SwapChain>,
    count: u32,
    width: u32,
    height: u32,
    format: u32,
    flags: u32,
) -> Result<()> {
    this.windows.refresh();
    this.device::<Device>().unbind_released_views();
    this.handle().resize_buffers(count, width, height, format.try_into()?, SwapChainFlags::from_bits_retain(flags))
}

fn resize_target(this: &Object<SwapChain>, mode: In<RawMode>) -> Result<()> {
    let mode: ModeDesc = decode(mode.get()?)?;
    if this.handle().get_fullscreen_state() {
        return enter_full_screen(this, containing_output(this)?, mode);
    }
    if mode.width > 0 && mode.height > 0 {
        this.window.resize(mode.width, mode.height);
    }
    Ok(())
}

fn get_containing_output(this: &Object<SwapChain>, out: Interface) -> Result<()> {
    out.cleared()?.give(containing_output(this)?)
}

fn get_frame_statistics(_: &Object<SwapChain>, _statistics: usize) -> HResult {
    NO_FRAME_STATISTICS
}

fn get_last_present_count(this: &Object<SwapChain>, count: Out<u32>) -> Result<()> {
    count.set(this.handle().get_last_present_count())
}
