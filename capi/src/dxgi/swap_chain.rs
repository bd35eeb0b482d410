//! `IDXGISwapChain`, and its window.

use d3d_wgpu::d3d10::{self, BufferUsage, ModeDesc, PresentFlags, SampleDesc, SwapChainFlags, SwapEffect};
use parking_lot::Mutex;

use super::full_screen::FullScreen;
use super::output::{Output, RawMode};
use super::swap_chain_1::*;
use super::*;
use crate::com::{Bool, Owner, Ref, Vtable, handles, vtable};
use crate::d3d10::{Device, decode, encode, wrap_back_buffer};
use crate::platform::waiting::presenting;
use crate::platform::{Hwnd, Windows};

/// `DXGI_STATUS_OCCLUDED`.
const OCCLUDED: HResult = HResult(0x087A_0001);

/// `DXGI_SWAP_CHAIN_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct SwapChainDesc {
    pub(super) mode: RawMode,
    pub(super) sample_desc: SampleDesc,
    pub(super) usage: u32,
    pub(super) count: u32,
    pub(super) window: Hwnd,
    pub(super) windowed: Bool,
    pub(super) swap_effect: u32,
    pub(super) flags: u32,
}

pub(crate) struct SwapChain {
    pub(super) full_screen: FullScreen,
    pub(super) window: Hwnd,
    /// Only kept: a stretched frame leaves no background.
    pub(super) background: Mutex<[f32; 4]>,
    windows: Windows,
    factory: Ref<Factory>,
}

handles!(d3d10::SwapChain);

impl Class for SwapChain {
    type Handle = d3d10::SwapChain;
    const VTABLE: Vtable = vtable![
        sub_object::<Self>();
        present, get_buffer, set_fullscreen_state, get_fullscreen_state, get_desc, resize_buffers, resize_target,
        get_containing_output, get_frame_statistics, get_last_present_count,
        // IDXGISwapChain1
        get_desc1, get_fullscreen_desc, get_hwnd, get_core_window, present1, is_temporary_mono_supported,
        get_restrict_to_output, set_background_color, get_background_color, set_rotation, get_rotation,
    ];
    const INTERFACES: &[Guid] = &[
        OBJECT,
        DEVICE_SUB_OBJECT,
        Guid::new(0x310d36a0_d2e7_4c0a_aa04_6a9d23b8886a),
        Guid::new(0x790a45f7_0d42_4876_983a_0a55cfe6f4aa),
    ];
    const NULL_ERROR: HResult = INVALID_CALL;

    fn on_last_release(this: &Object<Self>) {
        full_screen::stop_watching(this);
    }
}

impl DxgiObject for SwapChain {
    fn dxgi_parent(this: &Object<Self>) -> Option<Unknown> {
        Some(this.factory.as_unknown())
    }
}

impl SwapChain {
    pub fn create(factory: &Object<Factory>, device: &Object<Device>, raw: SwapChainDesc) -> Result<Ref<Self>> {
        let windows = Windows::default();
        crate::platform::offer_size(raw.mode[0], raw.mode[1]);
        let window =
            windows.get(raw.window.or_only_window()).ok_or_else(|| invalid_call("a swap chain needs a window"))?;
        let desc = d3d10::SwapChainDesc {
            buffer_desc: decode(raw.mode)?,
            sample_desc: raw.sample_desc,
            buffer_usage: BufferUsage::from_bits_retain(raw.usage),
            buffer_count: raw.count,
            output_window: Some(window),
            windowed: true,
            swap_effect: raw.swap_effect.try_into().map_err(|error: Error| invalid_call(error.message().to_owned()))?,
            flags: SwapChainFlags::from_bits_retain(raw.flags),
        };
        let handle = factory.factory.create_swap_chain(&device.shared, &desc)?;
        let full_screen = FullScreen::new(raw.window, factory.new_ref());
        let state =
            Self { full_screen, window: raw.window, background: Mutex::default(), windows, factory: factory.new_ref() };
        let chain = Object::wrap(&handle, || (Owner::Device(device.as_unknown()), state));
        full_screen::watch(&chain);
        if !raw.windowed.get() {
            full_screen::set_state(&chain, true, None)?;
            let ModeDesc { width, height, format, .. } = desc.buffer_desc;
            // A side of 0 is that of the window, which has the screen's size by now.
            if width == 0 || height == 0 {
                chain.windows.refresh();
                handle.resize_buffers(0, width, height, format, desc.flags)?;
            }
        }
        Ok(chain)
    }
}

pub(super) fn present(this: &Object<SwapChain>, interval: u32, flags: u32) -> Result<HResult> {
    let flags = PresentFlags::from_bits_truncate(flags);
    let was_displaced = full_screen::leave_if_displaced(this);
    if !flags.contains(PresentFlags::TEST) {
        this.full_screen.reveal();
    }
    this.windows.refresh();
    let present = || this.handle().present(interval, flags);
    if flags.contains(PresentFlags::TEST) { present() } else { presenting(present) }?;
    Ok(if was_displaced || this.handle().is_occluded() { OCCLUDED } else { HResult::S_OK })
}

fn get_buffer(this: &Object<SwapChain>, index: u32, interface: In<Guid>, out: Interface) -> Result<()> {
    const BACK_BUFFER: u32 = 0x40;
    const READ_ONLY: u32 = 0x100;
    const DISCARD_ON_PRESENT: u32 = 0x200;
    let out = out.cleared()?;
    let usage = match this.handle().get_desc().swap_effect {
        SwapEffect::Discard | SwapEffect::FlipDiscard => DISCARD_ON_PRESENT,
        _ if index > 0 => READ_ONLY,
        _ => 0,
    };
    let buffer = wrap_back_buffer(this.root(), &this.handle().get_buffer(index)?, BACK_BUFFER | usage);
    give_as(Some(buffer.as_unknown()), interface, out)
}

fn set_fullscreen_state(this: &Object<SwapChain>, full_screen: Bool, target: Ptr<Output>) -> Result<HResult> {
    match (full_screen.get(), target.optional()?) {
        (false, Some(_)) => Err(invalid_call("a windowed swap chain has no target")),
        (wanted, target) => full_screen::set_state(this, wanted, target.map(Object::new_ref)),
    }
}

fn get_fullscreen_state(this: &Object<SwapChain>, full_screen: Out<Bool>, target: Interface) {
    full_screen::leave_if_displaced(this);
    let output = this.full_screen.output();
    full_screen.set_optional(output.is_some().into());
    if !target.is_null() {
        target.set_optional(output.map(Ref::into_raw));
    }
}

pub(super) fn describe(this: &Object<SwapChain>) -> SwapChainDesc {
    let desc = this.handle().get_desc();
    SwapChainDesc {
        mode: encode(desc.buffer_desc),
        sample_desc: desc.sample_desc,
        usage: desc.buffer_usage.bits(),
        count: desc.buffer_count,
        window: this.window,
        windowed: desc.windowed.into(),
        swap_effect: desc.swap_effect as u32,
        flags: desc.flags.bits(),
    }
}

/// Unlike the other methods, those that describe the swap chain refuse null with `E_INVALIDARG`.
pub(super) fn give_desc<T: Copy>(out: Out<T>, desc: T) -> HResult {
    out.set(desc).map_or(HResult::E_INVALIDARG, |()| HResult::S_OK)
}

fn get_desc(this: &Object<SwapChain>, out: Out<SwapChainDesc>) -> HResult {
    give_desc(out, describe(this))
}

fn resize_buffers(
    this: &Object<SwapChain>,
    count: u32,
    width: u32,
    height: u32,
    format: u32,
    flags: u32,
) -> Result<()> {
    crate::platform::offer_size(width, height);
    this.windows.refresh();
    this.device::<Device>().unbind_released_views();
    this.handle().resize_buffers(count, width, height, format.try_into()?, SwapChainFlags::from_bits_retain(flags))
}

fn resize_target(this: &Object<SwapChain>, mode: In<RawMode>) -> Result<HResult> {
    full_screen::resize_target(this, decode(mode.get()?)?)
}

fn get_containing_output(this: &Object<SwapChain>, out: Interface) -> Result<()> {
    out.cleared()?.give(full_screen::containing_output(this)?)
}

fn get_frame_statistics(_: &Object<SwapChain>, _statistics: usize) -> HResult {
    NO_FRAME_STATISTICS
}

fn get_last_present_count(this: &Object<SwapChain>, count: Out<u32>) -> Result<()> {
    count.set(this.handle().get_last_present_count())
}
