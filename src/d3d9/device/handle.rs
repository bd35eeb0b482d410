//! The part of a device that its objects and other threads share.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering};

use crate::d3d9::error::{from_engine, refusal, require};
use crate::d3d9::resource::Pools;
use crate::d3d9::{Caps, CreateFlags, DeviceType, Direct3D, Pool};
use crate::debug::DebugLayer;
use crate::gpu::{Gpu, MEMORY_BUDGET};
use crate::{Engine, Result, Window};

/// Makes and fills the resources of a [`Device`](super::Device), on any thread.
#[derive(Clone)]
pub struct DeviceHandle(pub(crate) Arc<Shared>);

/// `D3DDEVICE_CREATION_PARAMETERS`: what a device was made with.
#[doc(alias = "D3DDEVICE_CREATION_PARAMETERS")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CreationParameters {
    /// The adapter.
    pub adapter_ordinal: u32,
    /// The type of device.
    pub device_type: DeviceType,
    /// The window that has the focus.
    pub focus_window: Option<Window>,
    /// The flags.
    pub behavior_flags: CreateFlags,
}

pub(crate) struct Shared {
    gpu: Gpu,
    debug: Arc<DebugLayer>,
    direct3d: Direct3D,
    creation: CreationParameters,
    pub default_resources: AtomicUsize,
    pub pools: Pools,
    /// Grows when the GPU's copies of managed textures are to be thrown away. It is never 0.
    epoch: AtomicU32,
    /// Grows with each new wgpu device.
    generation: AtomicU32,
    /// A full-screen device has lost the focus.
    pub(super) unfocused: AtomicBool,
    pub(super) needs_reset: AtomicBool,
    pub created: web_time::Instant,
}

impl DeviceHandle {
    pub(super) async fn open(direct3d: &Direct3D, creation: CreationParameters) -> Result<Self> {
        let adapter = direct3d.adapter(creation.adapter_ordinal)?;
        let gpu = Gpu::open(adapter).await.map_err(from_engine)?;
        Ok(Self(Arc::new(Shared {
            gpu,
            debug: DebugLayer::new(adapter.options().debug_layer),
            direct3d: direct3d.clone(),
            creation,
            default_resources: AtomicUsize::new(0),
            pools: Pools::new(adapter),
            epoch: AtomicU32::new(1),
            generation: AtomicU32::new(0),
            unfocused: AtomicBool::new(false),
            needs_reset: AtomicBool::new(false),
            created: web_time::Instant::now(),
        })))
    }

    /// The wgpu device and the counters under this device.
    pub fn engine(&self) -> Engine {
        Engine::new(&self.0.gpu, &self.0.debug)
    }

    /// What made this device.
    #[doc(alias = "GetDirect3D")]
    pub fn get_direct3d(&self) -> &Direct3D {
        &self.0.direct3d
    }

    /// What it was made with.
    #[doc(alias = "GetCreationParameters")]
    pub fn get_creation_parameters(&self) -> &CreationParameters {
        &self.0.creation
    }

    /// What it can do.
    #[doc(alias = "GetDeviceCaps")]
    pub fn get_device_caps(&self) -> Caps {
        let CreationParameters { adapter_ordinal, device_type, behavior_flags, .. } = self.0.creation;
        let software = behavior_flags.contains(CreateFlags::SOFTWARE_VERTEXPROCESSING);
        Caps::new(adapter_ordinal, device_type, self.gpu().capabilities(), software)
    }

    /// An estimate of the free video memory, in whole megabytes: what is left of
    /// [`Options::video_memory`](crate::Options::video_memory). Without that it starts below 2 GB, which old programs
    /// take for a negative number, and in Direct3D 9Ex, whose memory is virtual, it never falls.
    #[doc(alias = "GetAvailableTextureMem")]
    pub fn get_available_texture_mem(&self) -> u32 {
        const MEGABYTE: u64 = 1 << 20;
        let used = self.gpu().used_memory();
        let free = match self.get_direct3d().options().video_memory {
            Some(total) => total.saturating_sub(used).min(u32::MAX.into()),
            None if self.is_ex() => 2047 * MEGABYTE,
            None => (2047 * MEGABYTE).saturating_sub(used).max(MEMORY_BUDGET.saturating_sub(used).min(256 * MEGABYTE)),
        };
        (free / MEGABYTE * MEGABYTE) as u32
    }

    /// Refuses the resource that has just been made in `pool`, if the video memory that was set has no room for it.
    pub(crate) fn require_room(&self, pool: Pool) -> Result<()> {
        match self.get_direct3d().options().memory_shortage(self.gpu().used_memory()) {
            Some(shortage) if matches!(pool, Pool::Default | Pool::Managed) => {
                Err(refusal!(D3DERR_OUTOFVIDEOMEMORY, "{shortage}"))
            }
            _ => Ok(()),
        }
    }

    /// Has every managed texture sent again before its next use.
    #[doc(alias = "EvictManagedResources")]
    pub fn evict_managed_resources(&self) {
        self.0.epoch.store(self.epoch().checked_add(1).unwrap_or(1), Ordering::Relaxed);
    }

    /// Fails with `D3DERR_DEVICELOST` while the device is lost, and with `D3DERR_DEVICENOTRESET` once a reset can bring
    /// it back.
    ///
    /// # Errors
    /// Those two codes only.
    #[doc(alias = "TestCooperativeLevel", alias = "CheckDeviceState")]
    pub fn test_cooperative_level(&self) -> Result<()> {
        if self.0.unfocused.load(Ordering::Relaxed) {
            Err(refusal!(D3DERR_DEVICELOST, "the full-screen device does not have the focus"))
        } else if self.gpu().is_lost() {
            Err(refusal!(D3DERR_DEVICENOTRESET, "the wgpu device was lost"))
        } else if self.0.needs_reset.load(Ordering::Relaxed) {
            Err(refusal!(D3DERR_DEVICENOTRESET, "the device lost the focus, or its last reset failed"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn require_operational(&self) -> Result<()> {
        self.test_cooperative_level().map_err(|error| refusal!(D3DERR_DEVICELOST, "{}", error.message()))
    }

    /// Refuses an object of another device.
    #[inline]
    pub(crate) fn require_own(&self, owner: &Self, what: &str) -> Result<()> {
        require!(self == owner, "{what} belongs to another device");
        Ok(())
    }

    pub(super) async fn recover(&self) -> Result<()> {
        self.gpu().recover().await.map_err(from_engine)?;
        self.0.generation.fetch_add(1, Ordering::Relaxed);
        self.evict_managed_resources();
        Ok(())
    }

    #[inline]
    pub(crate) fn gpu(&self) -> &Gpu {
        &self.0.gpu
    }

    #[inline]
    pub(crate) fn debug(&self) -> &DebugLayer {
        &self.0.debug
    }

    #[inline]
    pub(crate) fn epoch(&self) -> u32 {
        self.0.epoch.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn generation(&self) -> u32 {
        self.0.generation.load(Ordering::Relaxed)
    }

    pub(crate) fn is_ex(&self) -> bool {
        self.0.direct3d.is_ex()
    }

    pub(crate) fn has_software_processing(&self) -> bool {
        !self.0.creation.behavior_flags.contains(CreateFlags::HARDWARE_VERTEXPROCESSING)
    }
}

impl PartialEq for DeviceHandle {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for DeviceHandle {}

impl fmt::Debug for DeviceHandle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("DeviceHandle").field(&self.0.creation).finish()
    }
}
