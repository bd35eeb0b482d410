//! Swap chains: back buffers, and showing them.

use std::sync::Arc;

use parking_lot::Mutex;

use super::checks::{is_back_buffer_format, quality_levels};
use super::error::{from_engine, from_wait, invalid, refusal, require};
use super::screenshot::Screenshot;
use super::types::objects;
use super::*;
use crate::gpu::{self, Blit, Frame, Readback};
use crate::{Result, UserData, Window};

/// `D3DPRESENT_PARAMETERS`. The default is windowed and discards, with everything else zero.
#[doc(alias = "D3DPRESENT_PARAMETERS")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PresentParameters {
    /// In a window, 0 is the window's width.
    pub back_buffer_width: u32,
    /// In a window, 0 is the window's height.
    pub back_buffer_height: u32,
    /// In a window, `Unknown` is the screen's format.
    pub back_buffer_format: Format,
    /// 1 to 3; 0 is 1.
    pub back_buffer_count: u32,
    /// Multisampling needs [`SwapEffect::Discard`].
    pub multi_sample_type: MultiSample,
    /// The quality level.
    pub multi_sample_quality: u32,
    /// What presenting does to the back buffers.
    pub swap_effect: SwapEffect,
    /// Where frames are shown; `None` is the device's focus window.
    pub device_window: Option<Window>,
    /// `false` is full screen. Making the window cover the screen is left to its library.
    pub windowed: bool,
    /// Whether the device gets a depth buffer of the back buffer's size.
    pub enable_auto_depth_stencil: bool,
    /// Its format.
    pub auto_depth_stencil_format: Format,
    /// The flags.
    pub flags: PresentFlags,
    /// 0 in a window, and for the default rate.
    pub full_screen_refresh_rate_in_hz: u32,
    /// How many vertical blanks a frame is shown for.
    pub presentation_interval: PresentInterval,
}

impl Default for PresentParameters {
    fn default() -> Self {
        Self {
            back_buffer_width: 0,
            back_buffer_height: 0,
            back_buffer_format: Format::Unknown,
            back_buffer_count: 0,
            multi_sample_type: MultiSample::None,
            multi_sample_quality: 0,
            swap_effect: SwapEffect::Discard,
            device_window: None,
            windowed: true,
            enable_auto_depth_stencil: false,
            auto_depth_stencil_format: Format::Unknown,
            flags: PresentFlags::empty(),
            full_screen_refresh_rate_in_hz: 0,
            presentation_interval: PresentInterval::Default,
        }
    }
}

/// Back buffers, and the window that shows them.
#[derive(Clone)]
#[doc(alias = "IDirect3DSwapChain9")]
pub struct SwapChain(pub(crate) Arc<Chain>);

pub(crate) struct Chain {
    buffers: Mutex<Buffers>,
    gamma: Mutex<Option<Arc<GammaRamp>>>,
    device: DeviceHandle,
    user_data: UserData,
}

#[derive(Default)]
pub(crate) struct Buffers {
    /// With its window filled in.
    parameters: PresentParameters,
    back: Vec<Surface>,
    /// The last frame, resolved. It is made when first needed.
    front: Option<gpu::Texture>,
}

objects!(SwapChain);

/// The vertical blanks of an interval.
fn blanks(interval: PresentInterval) -> Option<u32> {
    match interval {
        PresentInterval::Immediate => Some(0),
        PresentInterval::Default => Some(1),
        PresentInterval(bit @ (1 | 2 | 4 | 8)) => Some(bit.ilog2() + 1),
        _ => None,
    }
}

impl DeviceHandle {
    /// Checks `present`, and replaces its zeros by what is chosen.
    pub(super) fn create_back_buffers(&self, present: &mut PresentParameters) -> Result<Buffers> {
        let window = present.device_window.clone().or_else(|| self.get_creation_parameters().focus_window.clone());
        self.check_swapping(present)?;
        let mut chosen = PresentParameters { device_window: window, ..present.clone() };
        self.choose_size_and_format(&mut chosen)?;
        let PresentParameters { back_buffer_width: width, back_buffer_height: height, multi_sample_type, .. } = chosen;
        let (format, engine) = (chosen.back_buffer_format, self.gpu().capabilities());
        require!(is_back_buffer_format(engine, format), "a back buffer cannot be {format:?}");
        if quality_levels(engine, format, multi_sample_type) == 0 {
            return Err(refusal!(
                D3DERR_NOTAVAILABLE,
                "the adapter does not support {multi_sample_type:?} for {format:?}"
            ));
        }
        let single = multi_sample_type == MultiSample::None;
        let lockable = single && chosen.flags.contains(PresentFlags::LOCKABLE_BACKBUFFER);
        let quality = if single { 0 } else { chosen.multi_sample_quality };
        let create = |_| self.create_render_target(width, height, format, multi_sample_type, quality, lockable);
        let back = (0..chosen.back_buffer_count).map(create).collect::<Result<_>>()?;
        *present = PresentParameters { device_window: present.device_window.take(), ..chosen.clone() };
        Ok(Buffers { parameters: chosen, back, front: None })
    }

    fn check_swapping(&self, present: &mut PresentParameters) -> Result<()> {
        let (effect, interval) = (present.swap_effect, present.presentation_interval);
        let (last_effect, most) = if self.is_ex() { (SwapEffect::FlipEx, 30) } else { (SwapEffect::Copy, 3) };
        require!((1..=last_effect.0).contains(&effect.0), "{effect:?} is not a swap effect of this device");
        require!(blanks(interval).is_some(), "{interval:?} is not an interval");
        require!(
            present.multi_sample_type == MultiSample::None || effect == SwapEffect::Discard,
            "multisampled back buffers need the swap effect Discard, not {effect:?}"
        );
        let (count, most) = (present.back_buffer_count, if effect == SwapEffect::Copy { 1 } else { most });
        present.back_buffer_count = count.clamp(1, most);
        require!(count <= most, "{count} back buffers were asked for, and {effect:?} allows {most}");
        Ok(())
    }

    fn choose_size_and_format(&self, present: &mut PresentParameters) -> Result<()> {
        let (width, height) = (present.back_buffer_width, present.back_buffer_height);
        let display = self.get_direct3d().display.lock();
        if !present.windowed {
            require!(display.allows(width, height), "the screen has no mode of {width}x{height}");
            return Ok(());
        }
        if width == 0 || height == 0 {
            let window = present.device_window.as_ref().map(Window::size);
            let window =
                window.ok_or_else(|| invalid!("with no window, the back buffer cannot be {width}x{height}"))?;
            present.back_buffer_width = if width == 0 { window.0.max(1) } else { width };
            present.back_buffer_height = if height == 0 { window.1.max(1) } else { height };
        }
        if present.back_buffer_format == Format::Unknown {
            present.back_buffer_format = display.current.format;
        }
        Ok(())
    }
}

impl SwapChain {
    pub(super) fn new(device: &DeviceHandle, present: &mut PresentParameters) -> Result<Self> {
        let buffers = device.create_back_buffers(present)?;
        let (device, user_data) = (device.clone(), UserData::default());
        let chain = Self(Arc::new(Chain { buffers: Mutex::default(), gamma: Mutex::default(), device, user_data }));
        chain.adopt(buffers);
        Ok(chain)
    }

    pub(super) fn adopt(&self, buffers: Buffers) {
        for surface in &buffers.back {
            surface.images.swap_chain.get_or_init(|| Arc::downgrade(&self.0));
        }
        let former = std::mem::replace(&mut *self.0.buffers.lock(), buffers);
        drop(former);
    }

    /// Shows the first back buffer, or a rectangle of it, stretched over the window or a rectangle of that. The
    /// contents of the other back buffers move up by one.
    ///
    /// # Errors
    /// `D3DERR_DEVICELOST` while the device is lost.
    #[doc(alias = "Present")]
    pub fn present(
        &self,
        source_rect: Option<Rect>,
        destination_rect: Option<Rect>,
        window_override: Option<&Window>,
    ) -> Result<()> {
        let device = &self.0.device;
        device.require_operational()?;
        let mut buffers = self.0.buffers.lock();
        let source = buffers.advance(device)?;
        let present = &buffers.parameters;
        let whole = gpu::Rect::of_size(present.back_buffer_width, present.back_buffer_height);
        let shown = source_rect.map_or(Some(whole), |rect| rect.to_engine().intersect(whole));
        let window = window_override.or(present.device_window.as_ref()).filter(|_| shown.is_some());
        let frame = window.map(|window| Frame {
            window: window.clone(),
            source,
            source_rect: shown.filter(|shown| *shown != whole),
            destination_rect: destination_rect.map(Rect::to_engine),
            interval: blanks(present.presentation_interval).unwrap_or(1),
            gamma: self.0.gamma.lock().clone().filter(|_| !present.windowed),
        });
        let retained = buffers.stays().then_some(source.texture);
        drop(buffers);
        device.gpu().present(frame, retained).map_err(from_engine)
    }

    /// A back buffer.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such buffer.
    #[doc(alias = "GetBackBuffer")]
    pub fn get_back_buffer(&self, index: u32) -> Result<Surface> {
        let back = &self.0.buffers.lock().back;
        back.get(index as usize)
            .cloned()
            .ok_or_else(|| invalid!("there is no back buffer {index} among {}", back.len()))
    }

    /// What it was made with, and what was chosen.
    #[doc(alias = "GetPresentParameters")]
    pub fn get_present_parameters(&self) -> PresentParameters {
        self.0.buffers.lock().parameters.clone()
    }

    /// Copies the last frame into an A8R8G8B8 surface in system memory. This waits for the GPU.
    ///
    /// A surface as large as the screen stands for the desktop: it gets the frame where the window is, if that has a
    /// [position](Window::set_position). Otherwise the frame goes to the top left, and must fit.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other surface, and in a browser, which cannot wait.
    #[doc(alias = "GetFrontBufferData")]
    pub fn get_front_buffer_data(&self, destination: &Surface) -> Result<()> {
        let (readback, shot) = self.read_front(destination)?;
        shot.deliver(&readback.wait().map_err(|error| from_wait(error, "get_front_buffer_data"))?, destination);
        Ok(())
    }

    /// [`get_front_buffer_data`](Self::get_front_buffer_data), without blocking.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a surface of the wrong format, pool or size.
    pub async fn get_front_buffer_data_async(&self, destination: &Surface) -> Result<()> {
        let (readback, shot) = self.read_front(destination)?;
        shot.deliver(&readback.ready().await.map_err(from_engine)?, destination);
        Ok(())
    }

    fn read_front(&self, destination: &Surface) -> Result<(Readback, Screenshot)> {
        let (device, to) = (&self.0.device, destination.get_desc());
        require!(
            to.format == Format::A8R8G8B8 && matches!(to.pool, Pool::SystemMem | Pool::Scratch),
            "the destination must be A8R8G8B8 in system memory, not {to:?}"
        );
        require!(!destination.images.is_locked(destination.index), "the destination is locked");
        device.require_operational()?;
        let shot = Screenshot::new(&self.get_present_parameters(), self.get_display_mode(), &to)?;
        let mut buffers = self.0.buffers.lock();
        let holder = buffers.back.first().and_then(Surface::view).filter(|_| buffers.stays());
        let front = buffers.front(device)?;
        if let Some(back) = holder {
            device.gpu().record().copy_retained(back.texture, front.id());
        }
        let region = gpu::Region { level: 0, origin: [0; 3], size: front.desc().size };
        Ok((device.gpu().record().read_texture(front.id(), region), shot))
    }

    /// The mode of the screen: the back buffer's in full screen, else the monitor's.
    #[doc(alias = "GetDisplayMode")]
    pub fn get_display_mode(&self) -> DisplayMode {
        let (present, monitor) = (self.get_present_parameters(), self.0.device.get_direct3d().display.lock().current);
        let rate = Some(present.full_screen_refresh_rate_in_hz).filter(|rate| *rate != 0);
        let full_screen = DisplayMode {
            width: present.back_buffer_width,
            height: present.back_buffer_height,
            refresh_rate: rate.unwrap_or(monitor.refresh_rate),
            format: present.back_buffer_format.without_alpha(),
        };
        if present.windowed { monitor } else { full_screen }
    }

    /// Where a beam at the mode's rate would be. wgpu cannot tell the real position.
    #[doc(alias = "GetRasterStatus")]
    pub fn get_raster_status(&self) -> RasterStatus {
        const BLANK_LINES: f64 = 20.0;
        let mode = self.get_display_mode();
        let rate = if mode.refresh_rate == 0 { 60 } else { mode.refresh_rate };
        let frames = self.0.device.0.created.elapsed().as_secs_f64() * f64::from(rate);
        let line = (frames.fract() * (f64::from(mode.height) + BLANK_LINES)) as u32;
        let in_blank = line >= mode.height;
        RasterStatus { in_v_blank: in_blank.into(), scan_line: if in_blank { 0 } else { line } }
    }

    pub(super) fn is_windowed(&self) -> bool {
        self.0.buffers.lock().parameters.windowed
    }

    pub(super) fn back_buffers(&self) -> Vec<Surface> {
        self.0.buffers.lock().back.clone()
    }

    pub(super) fn set_gamma(&self, ramp: &GammaRamp) {
        *self.0.gamma.lock() = (*ramp != identity_ramp()).then(|| Arc::new(*ramp));
    }

    pub(super) fn gamma(&self) -> GammaRamp {
        self.0.gamma.lock().as_deref().copied().unwrap_or_else(identity_ramp)
    }
}

fn identity_ramp() -> GammaRamp {
    [std::array::from_fn(|value| value as u16 * 0x101); 3]
}

impl Buffers {
    fn front(&mut self, device: &DeviceHandle) -> Result<&gpu::Texture> {
        let back = self.back.first().and_then(|back| back.images.engine());
        let desc = gpu::TextureDesc { samples: 1, ..*back.ok_or_else(|| invalid!("there is no back buffer"))?.desc() };
        let front = self.front.take().map_or_else(|| device.gpu().create_texture(desc).map_err(from_engine), Ok)?;
        Ok(self.front.insert(front))
    }

    /// Whether the one back buffer keeps its contents. The engine then holds the front buffer with it.
    fn stays(&self) -> bool {
        let flips = matches!(self.parameters.swap_effect, SwapEffect::Flip | SwapEffect::FlipEx);
        !flips && self.back.len() == 1 && self.parameters.multi_sample_type == MultiSample::None
    }

    /// Moves the contents of the buffers on, and returns the frame.
    fn advance(&mut self, device: &DeviceHandle) -> Result<gpu::TextureView> {
        let first = self.back.first().and_then(Surface::view).ok_or_else(|| invalid!("there is no back buffer"))?;
        if self.stays() {
            return Ok(first);
        }
        let front = self.front(device)?.view();
        let rect = gpu::Rect::of_size(self.parameters.back_buffer_width, self.parameters.back_buffer_height);
        let (mut recorder, mut ahead) = (device.gpu().record(), front);
        let resolves = self.parameters.multi_sample_type != MultiSample::None;
        for back in self.back.iter().filter_map(Surface::view) {
            if resolves && ahead == front {
                recorder.blit(Blit {
                    source: back,
                    source_rect: rect,
                    destination: front,
                    destination_rect: rect,
                    linear: false,
                });
            } else {
                recorder.exchange(ahead.texture, back.texture);
            }
            ahead = back;
        }
        drop(recorder);
        self.back.iter().for_each(Surface::note_gpu_write);
        Ok(front)
    }
}
