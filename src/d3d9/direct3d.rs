//! `IDirect3D9`: the adapters, and the making of devices.

use std::fmt;
use std::sync::Arc;

use parking_lot::Mutex;

use super::display::Display;
use super::error::{block_on, from_engine, invalid, refusal, require};
use super::{Caps, CreateFlags, CreationParameters, Device, DeviceType, PresentParameters};
use crate::gpu::Adapter;
use crate::{Options, Result, WgpuDevice, Window};

/// The adapters, what they can do, and the way to a [`Device`].
#[derive(Clone)]
#[doc(alias = "IDirect3D9", alias = "IDirect3D9Ex")]
pub struct Direct3D {
    adapters: Arc<[Adapter]>,
    pub(super) display: Arc<Mutex<Display>>,
    ex: bool,
}

/// `D3DADAPTER_IDENTIFIER9`: an adapter's names and numbers.
#[doc(alias = "D3DADAPTER_IDENTIFIER9")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AdapterIdentifier {
    /// The driver's name.
    pub driver: String,
    /// The adapter's name.
    pub description: String,
    /// The PCI vendor.
    pub vendor_id: u32,
    /// The PCI device.
    pub device_id: u32,
    /// A GUID that changes with the adapter and its driver.
    pub device_identifier: u128,
}

impl Direct3D {
    /// Finds the adapters, with [`Options::from_env`].
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if there is no usable adapter. `D3DERR_INVALIDCALL` in a browser, which needs the async
    /// form.
    #[doc(alias = "Direct3DCreate9")]
    pub fn new() -> Result<Self> {
        block_on("new", Self::new_async())
    }

    /// [`new`](Self::new), without blocking.
    ///
    /// # Errors
    /// Those of `new`, but it works in a browser.
    pub async fn new_async() -> Result<Self> {
        Self::with_options_async(&Options::from_env()).await
    }

    /// Finds the adapters that `options` allow.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if there is no usable adapter. `D3DERR_INVALIDCALL` in a browser, which needs the async
    /// form.
    pub fn with_options(options: &Options) -> Result<Self> {
        block_on("with_options", Self::with_options_async(options))
    }

    /// [`with_options`](Self::with_options), without blocking.
    ///
    /// # Errors
    /// Those of `with_options`, but it works in a browser.
    pub async fn with_options_async(options: &Options) -> Result<Self> {
        Ok(Self::on(Adapter::enumerate(options).await.map_err(from_engine)?))
    }

    /// One adapter, whose devices all run on the application's own wgpu device.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the device lacks compute shaders or WebGPU's default limits.
    pub fn with_wgpu(wgpu: WgpuDevice, options: &Options) -> Result<Self> {
        Ok(Self::on(vec![Adapter::lent(wgpu, options).map_err(from_engine)?]))
    }

    fn on(adapters: Vec<Adapter>) -> Self {
        Self { adapters: adapters.into(), display: Arc::default(), ex: false }
    }

    /// The same adapters, making Direct3D 9Ex devices. Those have no managed pool, keep their state and resources
    /// across a reset, are not lost with the focus, and have more swap effects and back buffers.
    #[doc(alias = "Direct3DCreate9Ex")]
    pub fn into_ex(self) -> Self {
        Self { ex: true, ..self }
    }

    /// Whether it makes Direct3D 9Ex devices.
    pub fn is_ex(&self) -> bool {
        self.ex
    }

    /// Refused: no software device can be plugged in. For a software rasteriser, choose its adapter.
    ///
    /// # Errors
    /// Always `D3DERR_NOTAVAILABLE`.
    #[doc(alias = "RegisterSoftwareDevice")]
    pub fn register_software_device(&self) -> Result<()> {
        Err(refusal!(D3DERR_NOTAVAILABLE, "software devices cannot be plugged in"))
    }

    /// The number of adapters, at least 1. The best is number 0.
    #[doc(alias = "GetAdapterCount")]
    pub fn get_adapter_count(&self) -> u32 {
        self.adapters.len() as u32
    }

    /// An adapter's names and numbers.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter.
    #[doc(alias = "GetAdapterIdentifier")]
    pub fn get_adapter_identifier(&self, adapter: u32) -> Result<AdapterIdentifier> {
        let adapter = self.adapter(adapter)?;
        let info = adapter.options().reported(adapter.info());
        let identity = format!("{} {} {} {}", info.vendor, info.device, info.name, info.driver_info);
        Ok(AdapterIdentifier {
            driver: info.driver,
            description: info.name,
            vendor_id: info.vendor,
            device_id: info.device,
            device_identifier: xxhash_rust::xxh3::xxh3_128(identity.as_bytes()),
        })
    }

    /// What a device on this adapter can do.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter or type. `D3DERR_NOTAVAILABLE` for `DeviceType::Sw`.
    #[doc(alias = "GetDeviceCaps")]
    pub fn get_device_caps(&self, adapter: u32, device_type: DeviceType) -> Result<Caps> {
        Ok(Caps::new(adapter, device_type, self.typed_adapter(adapter, device_type)?.capabilities(), false))
    }

    /// Makes a device. With no window here or in `present`, it draws but shows nothing.
    ///
    /// A back buffer size, format or count of 0 in `present` is replaced by the one chosen. Too high a count is
    /// refused, and replaced by the highest that works.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such adapter, unless the flags name one kind of vertex processing, and if
    /// `present` breaks a rule. `D3DERR_NOTAVAILABLE` for what the adapter cannot do. `D3DERR_OUTOFVIDEOMEMORY` for too
    /// large a size.
    #[doc(alias = "CreateDevice", alias = "CreateDeviceEx")]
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
        self.typed_adapter(adapter, device_type)?;
        let hardware = CreateFlags::HARDWARE_VERTEXPROCESSING;
        let kinds = hardware | CreateFlags::SOFTWARE_VERTEXPROCESSING | CreateFlags::MIXED_VERTEXPROCESSING;
        require!(
            (behavior_flags & kinds).bits().is_power_of_two(),
            "{behavior_flags:?} must name exactly one kind of vertex processing"
        );
        require!(
            !behavior_flags.contains(CreateFlags::PUREDEVICE) || behavior_flags.contains(hardware),
            "a pure device needs hardware vertex processing, and the flags are {behavior_flags:?}"
        );
        let focus_window = focus_window.cloned();
        let creation = CreationParameters { adapter_ordinal: adapter, device_type, focus_window, behavior_flags };
        Device::open(self, creation, present).await
    }

    /// All its adapters have the same.
    pub(crate) fn options(&self) -> &Options {
        self.adapters[0].options()
    }

    pub(super) fn adapter(&self, ordinal: u32) -> Result<&Adapter> {
        let count = self.adapters.len();
        self.adapters.get(ordinal as usize).ok_or_else(|| invalid!("there is no adapter {ordinal} among {count}"))
    }

    pub(super) fn typed_adapter(&self, ordinal: u32, device_type: DeviceType) -> Result<&Adapter> {
        let adapter = self.adapter(ordinal)?;
        match device_type {
            DeviceType::Hal | DeviceType::Ref | DeviceType::NullRef => Ok(adapter),
            DeviceType::Sw => Err(refusal!(D3DERR_NOTAVAILABLE, "no software device is registered")),
            _ => Err(invalid!("{device_type:?} is not a type of device")),
        }
    }
}

impl PartialEq for Direct3D {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.display, &other.display) && self.ex == other.ex
    }
}

impl Eq for Direct3D {}

impl fmt::Debug for Direct3D {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.adapters.iter().map(|adapter| &adapter.info().name).collect();
        formatter.debug_struct("Direct3D").field("adapters", &names).field("ex", &self.ex).finish()
    }
}
