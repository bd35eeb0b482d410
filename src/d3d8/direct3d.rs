//! `IDirect3D8`: the adapters, and the making of devices.

use super::vocabulary::{has_format, known_device_type, known_usage};
use super::*;
use crate::d3d9::error::{block_on, invalid, refusal};
use crate::{Options, Result, WgpuDevice, Window, d3d9};

/// The formats of the display modes, in the order in which they are listed.
const MODE_FORMATS: [Format; 2] = [Format::X8R8G8B8, Format::R5G6B5];

/// The adapters, what they can do, and the way to a [`Device`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "IDirect3D8")]
pub struct Direct3D(pub(super) d3d9::Direct3D);

fn require_formats(formats: &[Format]) -> Result<()> {
    match formats.iter().find(|format| !has_format(**format)) {
        Some(format) => Err(refusal!(D3DERR_NOTAVAILABLE, "Direct3D 8 has no format {format:?}")),
        None => Ok(()),
    }
}

impl Direct3D {
    /// Finds the adapters, with [`Options::from_env`].
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if there is no usable adapter. `D3DERR_INVALIDCALL` in a browser, which needs the async
    /// form.
    #[doc(alias = "Direct3DCreate8")]
    pub fn new() -> Result<Self> {
        d3d9::Direct3D::new().map(Self)
    }

    /// [`new`](Self::new), without blocking.
    ///
    /// # Errors
    /// Those of `new`, but it works in a browser.
    pub async fn new_async() -> Result<Self> {
        d3d9::Direct3D::new_async().await.map(Self)
    }

    /// Finds the adapters that `options` allow.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if there is no usable adapter. `D3DERR_INVALIDCALL` in a browser, which needs the async
    /// form.
    pub fn with_options(options: &Options) -> Result<Self> {
        d3d9::Direct3D::with_options(options).map(Self)
    }

    /// [`with_options`](Self::with_options), without blocking.
    ///
    /// # Errors
    /// Those of `with_options`, but it works in a browser.
    pub async fn with_options_async(options: &Options) -> Result<Self> {
        d3d9::Direct3D::with_options_async(options).await.map(Self)
    }

    /// One adapter, whose devices all run on the application's own wgpu device.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the device lacks compute shaders or WebGPU's default limits.
    pub fn with_wgpu(wgpu: WgpuDevice, options: &Options) -> Result<Self> {
        d3d9::Direct3D::with_wgpu(wgpu, options).map(Self)
    }

    forward! {
        0: Direct3D;
        "GetAdapterCount" fn get_adapter_count(&self) -> u32;
        "GetAdapterIdentifier" fn get_adapter_identifier(&self, adapter: u32) -> Result<AdapterIdentifier>;
        "GetAdapterDisplayMode" fn get_adapter_display_mode(&self, adapter: u32) -> Result<DisplayMode>;
        "GetAdapterMonitor" fn get_adapter_monitor(&self, adapter: u32) -> Option<usize>;
        "RegisterSoftwareDevice" fn register_software_device(&self) -> Result<()>;
        fn set_display_modes(&self, current: DisplayMode, modes: &[DisplayMode]);
        fn set_monitor(&self, monitor: usize);
    }

    /// The number of display modes, in all formats; 0 for an adapter that does not exist.
    #[doc(alias = "GetAdapterModeCount")]
    pub fn get_adapter_mode_count(&self, adapter: u32) -> u32 {
        MODE_FORMATS.into_iter().map(|format| self.0.get_adapter_mode_count(adapter, format)).sum()
    }

    /// One of those modes: first those of 32 bits, then those of 16.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter or mode.
    #[doc(alias = "EnumAdapterModes")]
    pub fn enum_adapter_modes(&self, adapter: u32, mode: u32) -> Result<DisplayMode> {
        let mut index = mode;
        for format in MODE_FORMATS {
            match index.checked_sub(self.0.get_adapter_mode_count(adapter, format)) {
                Some(rest) => index = rest,
                None => return self.0.enum_adapter_modes(adapter, format, index),
            }
        }
        Err(invalid!("adapter {adapter} has no mode {mode}"))
    }

    /// Whether a device can show a back buffer of one format on a screen of another. They can differ only in alpha.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceType")]
    pub fn check_device_type(
        &self,
        adapter: u32,
        device_type: DeviceType,
        display_format: Format,
        back_buffer_format: Format,
        windowed: bool,
    ) -> Result<()> {
        let device_type = known_device_type(device_type)?;
        self.0.check_device_type(adapter, device_type, display_format, back_buffer_format, windowed)?;
        if back_buffer_format.without_alpha() != display_format {
            return Err(refusal!(D3DERR_NOTAVAILABLE, "{back_buffer_format:?} is not converted to {display_format:?}"));
        }
        require_formats(&[display_format])
    }

    /// Whether a resource can have this format and usage.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceFormat")]
    pub fn check_device_format(
        &self,
        adapter: u32,
        device_type: DeviceType,
        adapter_format: Format,
        usage: Usage,
        resource_type: ResourceType,
        format: Format,
    ) -> Result<()> {
        let (device_type, usage) = (known_device_type(device_type)?, known_usage(usage));
        self.0.check_device_format(adapter, device_type, adapter_format, usage, resource_type, format)?;
        require_formats(&[adapter_format, format])
    }

    /// Whether a target of this format can have this multisample type.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceMultiSampleType")]
    pub fn check_device_multi_sample_type(
        &self,
        adapter: u32,
        device_type: DeviceType,
        format: Format,
        windowed: bool,
        multi_sample: MultiSample,
    ) -> Result<()> {
        let device_type = known_device_type(device_type)?;
        self.0.check_device_multi_sample_type(adapter, device_type, format, windowed, multi_sample)?;
        if multi_sample == MultiSample::NonMaskable {
            return Err(refusal!(D3DERR_NOTAVAILABLE, "Direct3D 8 has no multisample type {multi_sample:?}"));
        }
        require_formats(&[format])
    }

    /// Whether a depth buffer can go with a target.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDepthStencilMatch")]
    pub fn check_depth_stencil_match(
        &self,
        adapter: u32,
        device_type: DeviceType,
        adapter_format: Format,
        render_target_format: Format,
        depth_stencil_format: Format,
    ) -> Result<()> {
        let formats @ [screen, target, depth] = [adapter_format, render_target_format, depth_stencil_format];
        self.0.check_depth_stencil_match(adapter, known_device_type(device_type)?, screen, target, depth)?;
        require_formats(&formats)
    }

    /// What a device on this adapter can do.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter or type. `D3DERR_NOTAVAILABLE` for `DeviceType::Sw`.
    #[doc(alias = "GetDeviceCaps")]
    pub fn get_device_caps(&self, adapter: u32, device_type: DeviceType) -> Result<Caps> {
        Ok(Caps::new(&self.0.get_device_caps(adapter, known_device_type(device_type)?)?))
    }

    /// Makes a device. With no window here or in `present`, it draws but shows nothing.
    ///
    /// The flags must name exactly one kind of vertex processing. Of `present`, only the back buffer count is changed:
    /// 0 becomes 1, and too high a count is refused and replaced by the highest that works.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter, unless the flags name one kind of vertex processing, and if
    /// `present` breaks a rule. `D3DERR_NOTAVAILABLE` for what the adapter cannot do. `D3DERR_OUTOFVIDEOMEMORY` for too
    /// large a size.
    #[doc(alias = "CreateDevice")]
    pub fn create_device(
        &self,
        adapter: u32,
        device_type: DeviceType,
        focus_window: Option<&Window>,
        behavior_flags: CreateFlags,
        present: &mut PresentParameters,
    ) -> Result<Device> {
        block_on("create_device", self.create_device_async(adapter, device_type, focus_window, behavior_flags, present))
    }

    /// [`create_device`](Self::create_device), without blocking.
    ///
    /// # Errors
    /// Those of `create_device`.
    pub async fn create_device_async(
        &self,
        adapter: u32,
        device_type: DeviceType,
        focus_window: Option<&Window>,
        behavior_flags: CreateFlags,
        present: &mut PresentParameters,
    ) -> Result<Device> {
        let (device_type, mut later) = (known_device_type(device_type)?, present.to_later()?);
        let device = self.0.create_device_async(adapter, device_type, focus_window, behavior_flags, &mut later).await;
        present.back_buffer_count = later.back_buffer_count;
        device.map(Device::new)
    }
}

impl AsRef<d3d9::Direct3D> for Direct3D {
    fn as_ref(&self) -> &d3d9::Direct3D {
        &self.0
    }
}
