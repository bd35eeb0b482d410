//! The device. Its methods are split by topic.

mod copy;
mod debug;
mod draw;
mod flush;
mod hazards;
mod input;
mod output;
mod rasterizer;
mod stages;
mod state;
mod types;

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use parking_lot::Mutex;
use state::{Dirty, State};
pub use types::*;

use super::macros::handle;
use super::query::Tally;
use super::state::Caches;
use super::{Adapter, block_on, engine_error};
use crate::debug::DebugLayer;
use crate::gpu::{self, Gpu};
use crate::{Engine, Error, HResult, Result, UserData};

pub(super) struct Shared {
    gpu: Gpu,
    debug: Arc<DebugLayer>,
    adapter: Adapter,
    feature_level: FeatureLevel,
    pub states: Caches,
    pub tally: Arc<Tally>,
    /// Takes a resolve whose destination cannot be drawn to.
    resolve_scratch: Mutex<Option<gpu::Texture>>,
    user_data: UserData,
}

handle! {
    /// The part of a [`Device`] that any thread can use: it creates objects and tells what is supported.
    DeviceHandle(Shared) as "IDXGIDevice"
}

/// A Direct3D 10 device: the pipeline's state, and the calls that draw, clear and copy.
///
/// It dereferences to a [`DeviceHandle`], which creates objects and can be cloned for other threads.
#[doc(alias = "ID3D10Device", alias = "ID3D10Device1")]
pub struct Device {
    handle: DeviceHandle,
    state: Box<State>,
    /// What the engine has yet to hear of.
    dirty: Dirty,
}

impl Device {
    /// Opens a device. In a browser, use [`new_async`](Self::new_async).
    ///
    /// # Errors
    /// `DXGI_ERROR_UNSUPPORTED` if wgpu refuses a device. `DXGI_ERROR_INVALID_CALL` in a browser.
    #[doc(alias = "D3D10CreateDevice", alias = "D3D10CreateDevice1")]
    pub fn new(adapter: &Adapter, feature_level: FeatureLevel) -> Result<Self> {
        block_on("Device::new_async", Self::new_async(adapter, feature_level))
    }

    /// [`new`](Self::new) without blocking.
    ///
    /// # Errors
    /// Those of `new`, but it works in a browser.
    pub async fn new_async(adapter: &Adapter, feature_level: FeatureLevel) -> Result<Self> {
        let opened = Gpu::open(adapter.engine()).await;
        let handle = DeviceHandle(Arc::new(Shared {
            gpu: opened.map_err(|error| Error::new(HResult::DXGI_ERROR_UNSUPPORTED, error.to_string()))?,
            debug: DebugLayer::new(adapter.engine().options().debug_layer),
            adapter: adapter.clone(),
            feature_level,
            states: Caches::default(),
            tally: Arc::default(),
            resolve_scratch: Mutex::default(),
            user_data: UserData::default(),
        }));
        Ok(Self { handle, state: Box::default(), dirty: Dirty::everything() })
    }

    /// The part that creates objects. Clone it for other threads.
    pub fn handle(&self) -> &DeviceHandle {
        &self.handle
    }

    /// Unbinds everything and restores every default.
    #[doc(alias = "ClearState")]
    pub fn clear_state(&mut self) {
        self.dirty.add_all_of(&self.state);
        *self.state = State::default();
    }
}

impl DeviceHandle {
    /// The engine, with its wgpu device and its counters.
    pub fn engine(&self) -> Engine {
        Engine::new(self.gpu(), &self.0.debug)
    }

    /// The adapter that the device was opened on.
    #[doc(alias = "GetAdapter")]
    pub fn get_adapter(&self) -> &Adapter {
        &self.0.adapter
    }

    /// The level that the device was opened with.
    #[doc(alias = "GetFeatureLevel")]
    pub fn get_feature_level(&self) -> FeatureLevel {
        self.0.feature_level
    }

    /// Fails with `DXGI_ERROR_DEVICE_REMOVED` once the wgpu device is lost. Only a new device helps then.
    ///
    /// # Errors
    /// `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    #[doc(alias = "GetDeviceRemovedReason")]
    pub fn get_device_removed_reason(&self) -> Result<()> {
        if self.gpu().is_lost() { Err(engine_error(gpu::Error::Lost)) } else { Ok(()) }
    }

    /// Sends all calls so far to the GPU, without waiting.
    #[doc(alias = "Flush")]
    pub fn flush(&self) {
        self.gpu().record().flush();
    }

    #[inline]
    pub(super) fn gpu(&self) -> &Gpu {
        &self.0.gpu
    }

    #[inline]
    pub(super) fn debug(&self) -> &DebugLayer {
        &self.0.debug
    }
}

impl Deref for Device {
    type Target = DeviceHandle;

    #[inline]
    fn deref(&self) -> &DeviceHandle {
        &self.handle
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Device").field("feature_level", &self.get_feature_level()).finish_non_exhaustive()
    }
}
