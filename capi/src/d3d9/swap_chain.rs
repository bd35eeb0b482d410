//! `IDirect3DSwapChain9` and `IDirect3DSwapChain9Ex`, and the structures that describe them.

use std::sync::atomic::{AtomicU32, Ordering};

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};

use super::child::get_device;
use super::device::Device9;
use super::surface::{Surface9, wrap_surface};
use super::{INVALID_CALL, invalid};
use crate::com::*;
use crate::platform::waiting::presenting;
use crate::platform::{Focus, Hwnd, Windows};

/// `S_PRESENT_OCCLUDED`.
pub(super) const OCCLUDED: HResult = HResult(0x0876_0878);
/// `S_PRESENT_MODE_CHANGED`.
const MODE_CHANGED: HResult = HResult(0x0876_0877);

/// What Direct3D 9Ex says where the others report a lost device.
pub(super) fn presentation_status(focus: Focus) -> HResult {
    match focus {
        Focus { is_held: false, .. } => OCCLUDED,
        Focus { mode_was_changed: true, .. } => MODE_CHANGED,
        _ => HResult::S_OK,
    }
}

/// `D3DPRESENT_PARAMETERS`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Parameters {
    width: u32,
    height: u32,
    format: Format,
    count: u32,
    multi_sample_type: MultiSample,
    multi_sample_quality: u32,
    swap_effect: SwapEffect,
    pub window: Hwnd,
    windowed: Bool,
    auto_depth: Bool,
    auto_depth_format: Format,
    flags: PresentFlags,
    refresh_rate: u32,
    interval: PresentInterval,
}

impl Parameters {
    fn new(present: &PresentParameters, window: Hwnd) -> Self {
        Self {
            width: present.back_buffer_width,
            height: present.back_buffer_height,
            format: present.back_buffer_format,
            count: present.back_buffer_count,
            multi_sample_type: present.multi_sample_type,
            multi_sample_quality: present.multi_sample_quality,
            swap_effect: present.swap_effect,
            window,
            windowed: present.windowed.into(),
            auto_depth: present.enable_auto_depth_stencil.into(),
            auto_depth_format: present.auto_depth_stencil_format,
            flags: present.flags,
            refresh_rate: present.full_screen_refresh_rate_in_hz,
            interval: present.presentation_interval,
        }
    }

    fn to_rust(self, windows: &Windows) -> PresentParameters {
        crate::platform::offer_size(self.width, self.height);
        PresentParameters {
            back_buffer_width: self.width,
            back_buffer_height: self.height,
            back_buffer_format: self.format,
            back_buffer_count: self.count,
            multi_sample_type: self.multi_sample_type,
            multi_sample_quality: self.multi_sample_quality,
            swap_effect: self.swap_effect,
            device_window: windows.get(self.window),
            windowed: self.windowed.get(),
            enable_auto_depth_stencil: self.auto_depth.get(),
            auto_depth_stencil_format: self.auto_depth_format,
            flags: self.flags,
            full_screen_refresh_rate_in_hz: self.refresh_rate,
            presentation_interval: self.interval,
        }
    }

    /// Runs a call that corrects the application's parameters, as it may even when it fails.
    pub fn correct<T>(
        parameters: InOut<Self>,
        windows: &Windows,
        call: impl FnOnce(&mut PresentParameters) -> Result<T>,
    ) -> Result<(T, PresentParameters, Hwnd)> {
        let given = parameters.get()?;
        let mut present = given.to_rust(windows);
        let uncorrected = present.clone();
        let result = call(&mut present);
        // Applications pass constants, which cannot be written to.
        if present != uncorrected {
            parameters.set(Self::new(&present, given.window))?;
        }
        Ok((result?, present, given.window))
    }

    /// The Ex calls take a mode exactly when they go to full screen, and it must be the back buffer's.
    pub fn check_mode(self, mode: Option<DisplayModeEx>) -> Result<()> {
        let size = mode.map(|mode| (mode.mode.width, mode.mode.height));
        let expected = (!self.windowed.get()).then_some((self.width, self.height));
        (size == expected)
            .then_some(())
            .ok_or_else(|| invalid(format!("the mode is {size:?}, and must be {expected:?}")))
    }
}

/// `D3DDISPLAYMODEEX`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct DisplayModeEx {
    size: u32,
    mode: DisplayMode,
    scan_line_ordering: u32,
}

impl DisplayModeEx {
    /// The result of the `GetDisplayModeEx` calls. The desktop's rotation is already in the mode's size.
    pub fn give(mode: DisplayMode, out: InOut<Self>, rotation: Out<u32>) -> Result<()> {
        const IDENTITY: u32 = 1;
        if let Ok(Self { size, .. }) = out.get()
            && size as usize != size_of::<Self>()
        {
            return Err(invalid(format!("the structure's size is {size}, not {}", size_of::<Self>())));
        }
        rotation.set_optional(IDENTITY);
        out.set_optional(mode.into());
        Ok(())
    }
}

impl From<DisplayMode> for DisplayModeEx {
    fn from(mode: DisplayMode) -> Self {
        const PROGRESSIVE: u32 = 1;
        Self { size: size_of::<Self>() as u32, mode, scan_line_ordering: PROGRESSIVE }
    }
}

#[derive(Default)]
pub(super) struct SwapChain9 {
    /// The window of an additional swap chain; the implicit one's changes with each reset.
    pub window: Option<Hwnd>,
    presents: AtomicU32,
}

type This = Object<SwapChain9>;

impl Class for SwapChain9 {
    type Handle = SwapChain;
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        present, get_front_buffer_data, get_back_buffer, get_raster_status, get_display_mode, get_device,
        get_present_parameters, get_last_present_count, get_present_stats, get_display_mode_ex,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x794950f2_adfc_458a_905e_10a10b0b503b)];
    const NULL_ERROR: HResult = INVALID_CALL;

    fn query(this: &This, interface: Guid) -> Option<Ref> {
        const EX: Guid = Guid::new(0x91886caf_1c3d_4d2e_a0ab_3e4c7d8d3303);
        this.query_listed(if interface == EX && this.device::<Device9>().is_ex() { Guid::UNKNOWN } else { interface })
    }
}

impl SwapChain9 {
    pub fn additional(window: Hwnd) -> Self {
        Self { window: Some(window), ..Self::default() }
    }
}

/// The dirty region and the flags only let Direct3D do less.
pub(super) fn present(
    this: &This,
    source: In<Rect>,
    destination: In<Rect>,
    window: Hwnd,
    _dirty_region: usize,
    _flags: u32,
) -> Result<HResult> {
    let device = this.device::<Device9>();
    let mut locked = device.lock();
    let focus = device.host.follow_focus(|focused| locked.set_focus(focused));
    drop(locked);
    let window = device.host.windows.get(window);
    presenting(|| this.handle().present(source.optional(), destination.optional(), window.as_ref()))?;
    this.presents.fetch_add(1, Ordering::Relaxed);
    Ok(presentation_status(focus))
}

pub(super) fn get_front_buffer_data(this: &This, destination: Ptr<Surface9>) -> Result<()> {
    this.device::<Device9>().host.locate_windows(this.handle().get_device().get_direct3d());
    this.handle().get_front_buffer_data(destination.handle()?)
}

fn get_back_buffer(this: &This, index: u32, _stereo: u32, surface: Interface) -> Result<()> {
    surface.give(wrap_surface(this, &this.handle().get_back_buffer(index)?))
}

fn get_raster_status(this: &This, status: Out<RasterStatus>) -> Result<()> {
    status.set(this.handle().get_raster_status())
}

pub(super) fn current_mode(this: &This) -> DisplayMode {
    this.device::<Device9>().host.display.refresh(this.handle().get_device().get_direct3d());
    this.handle().get_display_mode()
}

fn get_display_mode(this: &This, mode: Out<DisplayMode>) -> Result<()> {
    mode.set(current_mode(this))
}

fn get_present_parameters(this: &This, parameters: Out<Parameters>) -> Result<()> {
    let window = this.window.unwrap_or_else(|| this.device::<Device9>().host.device_window());
    parameters.set(Parameters::new(&this.handle().get_present_parameters(), window))
}

fn get_last_present_count(this: &This, count: Out<u32>) -> Result<()> {
    count.set(this.presents.load(Ordering::Relaxed))
}

fn get_present_stats(_: &This, _statistics: usize) -> Result<()> {
    const DISJOINT: HResult = HResult(0x8876_0884);
    Err(Error::new(DISJOINT, "wgpu does not tell when frames reach the screen"))
}

fn get_display_mode_ex(this: &This, mode: InOut<DisplayModeEx>, rotation: Out<u32>) -> Result<()> {
    DisplayModeEx::give(current_mode(this), mode, rotation)
}
