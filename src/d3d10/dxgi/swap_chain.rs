//! Swap chains.

use std::sync::Arc;

use parking_lot::Mutex;

use super::*;
use crate::d3d10::macros::require;
use crate::d3d10::{BindFlags, DeviceHandle, Format, ResourceMiscFlags, Texture2D, Texture2DDesc, engine_error};

const MAX_BUFFERS: u32 = 16;
const MAX_SYNC_INTERVAL: u32 = 4;
/// What DXGI gives the buffers of a window that has no area.
const FALLBACK_SIDE: u32 = 8;

pub(in crate::d3d10) struct Inner {
    device: DeviceHandle,
    state: Mutex<State>,
    user_data: UserData,
}

struct State {
    desc: SwapChainDesc,
    buffers: Vec<Texture2D>,
    presents: u32,
}

handle! {
    /// Back buffers, and the window that shows them.
    SwapChain(Inner) as "IDXGISwapChain"
}

impl Factory {
    /// Creates a swap chain.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` if the description breaks a rule.
    #[doc(alias = "CreateSwapChain")]
    pub fn create_swap_chain(&self, device: &DeviceHandle, desc: &SwapChainDesc) -> Result<SwapChain> {
        let state = Mutex::new(State::new(device, desc.clone())?);
        Ok(SwapChain(Arc::new(Inner { device: device.clone(), state, user_data: UserData::default() })))
    }
}

impl SwapEffect {
    fn flips(self) -> bool {
        matches!(self, Self::FlipSequential | Self::FlipDiscard)
    }
}

impl State {
    fn is_occluded(&self) -> bool {
        let is_minimised = self.desc.output_window.as_ref().is_some_and(|window| window.size() == (0, 0));
        is_minimised && !self.desc.swap_effect.flips()
    }

    fn new(device: &DeviceHandle, mut desc: SwapChainDesc) -> Result<Self> {
        let SwapChainDesc { buffer_count, sample_desc, buffer_usage, swap_effect, .. } = desc;
        if !(1..=MAX_BUFFERS).contains(&buffer_count) {
            return Err(invalid_call(format!("a swap chain has 1 to {MAX_BUFFERS} buffers, not {buffer_count}")));
        }
        let ModeDesc { width, height, format, .. } = &mut desc.buffer_desc;
        if swap_effect.flips() && *format != Format::Unknown {
            use Format::{B8G8R8A8Unorm, R8G8B8A8Unorm, R10G10B10A2Unorm, R16G16B16A16Float};
            let can_flip = matches!(format, R8G8B8A8Unorm | B8G8R8A8Unorm | R10G10B10A2Unorm | R16G16B16A16Float);
            if buffer_count < 2 || sample_desc.count > 1 || !can_flip {
                let samples = sample_desc.count;
                return Err(invalid_call(format!(
                    "{buffer_count} buffers of {samples} samples in {format:?} cannot flip"
                )));
            }
        }
        require!(format.is_displayable(), "{format:?} cannot be shown");
        let mut misc_flags = ResourceMiscFlags::empty();
        misc_flags.set(ResourceMiscFlags::GDI_COMPATIBLE, desc.flags.contains(SwapChainFlags::GDI_COMPATIBLE));
        let window = desc.output_window.as_ref().map_or((0, 0), crate::Window::size);
        for (side, of_window) in [(&mut *width, window.0), (&mut *height, window.1)] {
            *side = [*side, of_window].into_iter().find(|side| *side > 0).unwrap_or(FALLBACK_SIDE);
        }
        let texture =
            Texture2DDesc { width: *width, height: *height, format: *format, sample_desc, ..Default::default() };
        let buffer = |index: u32| {
            let mut bind_flags = BindFlags::empty();
            bind_flags.set(BindFlags::SHADER_RESOURCE, buffer_usage.contains(BufferUsage::SHADER_INPUT));
            bind_flags.set(BindFlags::RENDER_TARGET, buffer_usage.contains(BufferUsage::RENDER_TARGET_OUTPUT));
            device.create_back_buffer(&Texture2DDesc { bind_flags, misc_flags, ..texture }, index)
        };
        let count = if matches!(swap_effect, SwapEffect::Discard | SwapEffect::FlipDiscard) { 1 } else { buffer_count };
        let buffers = (0..count).map(buffer).collect::<Result<_>>()?;
        Ok(Self { desc, buffers, presents: 0 })
    }

    fn rotate(&self) -> Result<()> {
        for [ahead, behind] in self.buffers.array_windows() {
            let (ahead, behind) = (ahead.texture()?, behind.texture()?);
            ahead.gpu().record().exchange(ahead.id(), behind.id());
        }
        Ok(())
    }
}

impl SwapChain {
    /// Shows buffer 0, stretched to the window, for `sync_interval` vertical blanks (0 to 4), and ends the frame.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` for an interval above 4, and the reason if the device is removed.
    #[doc(alias = "Present")]
    pub fn present(&self, sync_interval: u32, flags: PresentFlags) -> Result<()> {
        if sync_interval > MAX_SYNC_INTERVAL {
            return Err(invalid_call(format!("the sync interval is {sync_interval}, not 0 to {MAX_SYNC_INTERVAL}")));
        }
        self.0.device.get_device_removed_reason()?;
        if flags.contains(PresentFlags::TEST) {
            return Ok(());
        }
        let mut state = self.0.state.lock();
        let source = state.buffers[0].texture()?.view();
        let frame = state.desc.output_window.clone().map(|window| gpu::Frame {
            window,
            source,
            source_rect: None,
            destination_rect: None,
            interval: sync_interval,
            gamma: if state.desc.windowed { None } else { self.get_containing_output().gamma() },
        });
        self.0.device.gpu().present(frame, None).map_err(|error| match error {
            gpu::Error::Unsupported(cause) => invalid_call(cause),
            other => engine_error(other),
        })?;
        if state.is_occluded() {
            return Ok(());
        }
        state.presents = state.presents.wrapping_add(1);
        if flags.contains(PresentFlags::DO_NOT_SEQUENCE) { Ok(()) } else { state.rotate() }
    }

    /// Whether the window is minimised, so that a frame is neither shown nor counted. C gets this from `Present`. As on
    /// Windows, a swap chain with a flip effect never is.
    #[doc(alias = "DXGI_STATUS_OCCLUDED")]
    pub fn is_occluded(&self) -> bool {
        self.0.state.lock().is_occluded()
    }

    /// A back buffer. Only buffer 0 can be drawn to.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` if there is no such buffer.
    #[doc(alias = "GetBuffer")]
    pub fn get_buffer(&self, index: u32) -> Result<Texture2D> {
        let state = self.0.state.lock();
        let buffer = state.buffers.get(index as usize).cloned();
        buffer.ok_or_else(|| invalid_call(format!("there is no buffer {index} among {}", state.buffers.len())))
    }

    /// Replaces the buffers. A count of 0 and `Format::Unknown` keep what there is; a side of 0 is the window's.
    ///
    /// No handle to an old buffer may be alive, nor any view of one, bound or not.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` while an old buffer is held, or if the new description breaks a rule.
    #[doc(alias = "ResizeBuffers")]
    pub fn resize_buffers(
        &self,
        count: u32,
        width: u32,
        height: u32,
        format: Format,
        flags: SwapChainFlags,
    ) -> Result<()> {
        let mut state = self.0.state.lock();
        if let Some(index) = state.buffers.iter().position(|buffer| Arc::strong_count(&buffer.0.0) > 1) {
            return Err(invalid_call(format!("buffer {index} still has a handle or a view; a bound view counts")));
        }
        let old = state.desc.clone();
        let format = if format == Format::Unknown { old.buffer_desc.format } else { format };
        let buffer_desc = ModeDesc { width, height, format, ..old.buffer_desc };
        let buffer_count = if count == 0 { old.buffer_count } else { count };
        let new = State::new(&self.0.device, SwapChainDesc { buffer_desc, buffer_count, flags, ..old })?;
        *state = State { presents: state.presents, ..new };
        Ok(())
    }

    /// Its description, with the buffers' true size.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> SwapChainDesc {
        self.0.state.lock().desc.clone()
    }

    /// The device whose pictures it shows.
    #[doc(alias = "GetDevice")]
    pub fn get_device(&self) -> &DeviceHandle {
        &self.0.device
    }

    /// The output that shows it.
    #[doc(alias = "GetContainingOutput")]
    pub fn get_containing_output(&self) -> Output {
        self.0.device.get_adapter().0.output.clone()
    }

    /// Records whether the window fills the screen. Making it do so is up to the application.
    #[doc(alias = "SetFullscreenState")]
    pub fn set_fullscreen_state(&self, fullscreen: bool) {
        self.0.state.lock().desc.windowed = !fullscreen;
    }

    /// Whether the window fills the screen.
    #[doc(alias = "GetFullscreenState")]
    pub fn get_fullscreen_state(&self) -> bool {
        !self.0.state.lock().desc.windowed
    }

    /// How many frames it has presented.
    #[doc(alias = "GetLastPresentCount")]
    pub fn get_last_present_count(&self) -> u32 {
        self.0.state.lock().presents
    }
}
