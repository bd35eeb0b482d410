//! The factory and its adapters.

mod output;
mod swap_chain;
mod types;

use std::sync::Arc;

pub use output::{Output, OutputDesc};
pub use swap_chain::SwapChain;
pub use types::{
    BufferUsage, ModeDesc, ModeScaling, PresentFlags, Rational, ScanlineOrder, SwapChainDesc, SwapChainFlags,
    SwapEffect,
};

use super::block_on;
use super::macros::handle;
use crate::{Error, HResult, Options, Result, UserData, WgpuDevice, gpu};

pub(super) struct FactoryInner {
    adapters: Vec<Adapter>,
    user_data: UserData,
}

handle! {
    /// Finds adapters, and creates swap chains.
    Factory(FactoryInner) as "IDXGIFactory1"
}

impl Factory {
    /// A factory with [`Options::from_env`]. In a browser, use [`new_async`](Self::new_async).
    ///
    /// # Errors
    /// `DXGI_ERROR_UNSUPPORTED` if there is no usable adapter. `DXGI_ERROR_INVALID_CALL` in a browser.
    #[doc(alias = "CreateDXGIFactory")]
    pub fn new() -> Result<Self> {
        block_on("Factory::new_async", Self::new_async())
    }

    /// [`new`](Self::new) without blocking.
    ///
    /// # Errors
    /// Those of `new`, but it works in a browser.
    pub async fn new_async() -> Result<Self> {
        Self::with_options_async(&Options::from_env()).await
    }

    /// A factory whose devices have these options. In a browser, use [`with_options_async`](Self::with_options_async).
    ///
    /// # Errors
    /// `DXGI_ERROR_UNSUPPORTED` if there is no usable adapter. `DXGI_ERROR_INVALID_CALL` in a browser.
    pub fn with_options(options: &Options) -> Result<Self> {
        block_on("Factory::with_options_async", Self::with_options_async(options))
    }

    /// [`with_options`](Self::with_options) without blocking.
    ///
    /// # Errors
    /// Those of `with_options`, but it works in a browser.
    pub async fn with_options_async(options: &Options) -> Result<Self> {
        gpu::Adapter::enumerate(options).await.map(Self::of).map_err(unsupported)
    }

    /// A factory with one adapter, whose devices run on the application's own wgpu device.
    ///
    /// # Errors
    /// `DXGI_ERROR_UNSUPPORTED` if the device lacks compute shaders or WebGPU's default limits.
    pub fn with_wgpu(wgpu: WgpuDevice, options: &Options) -> Result<Self> {
        gpu::Adapter::lent(wgpu, options).map(|adapter| Self::of(vec![adapter])).map_err(unsupported)
    }

    fn of(adapters: Vec<gpu::Adapter>) -> Self {
        let adapters = adapters.into_iter().map(|engine| {
            Adapter(Arc::new(AdapterInner { engine, output: Output::new(), user_data: UserData::default() }))
        });
        Self(Arc::new(FactoryInner { adapters: adapters.collect(), user_data: UserData::default() }))
    }

    /// An adapter, the best first. Past the last, fails with `DXGI_ERROR_NOT_FOUND`.
    ///
    /// # Errors
    /// `DXGI_ERROR_NOT_FOUND` past the last.
    #[doc(alias = "EnumAdapters")]
    pub fn enum_adapters(&self, index: u32) -> Result<Adapter> {
        self.0.adapters.get(index as usize).cloned().ok_or_else(|| not_found("adapter", index))
    }
}

pub(super) struct AdapterInner {
    engine: gpu::Adapter,
    output: Output,
    user_data: UserData,
}

handle! {
    /// A GPU.
    Adapter(AdapterInner) as "IDXGIAdapter1"
}

/// Describes an adapter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "DXGI_ADAPTER_DESC1")]
#[non_exhaustive]
pub struct AdapterDesc {
    /// Its name.
    pub description: String,
    /// The PCI number of its maker.
    pub vendor_id: u32,
    /// The PCI number of its model.
    pub device_id: u32,
    /// The bytes that a device's resources can take together. wgpu does not tell the true size.
    pub dedicated_video_memory: u64,
    /// Whether it runs on the CPU.
    pub software: bool,
}

impl Adapter {
    /// Its description.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> AdapterDesc {
        let options = self.0.engine.options();
        let info = options.reported(self.0.engine.info());
        AdapterDesc {
            description: info.name,
            vendor_id: info.vendor,
            device_id: info.device,
            dedicated_video_memory: options.video_memory.unwrap_or(gpu::MEMORY_BUDGET),
            software: self.0.engine.is_software(),
        }
    }

    /// Its one output. Past that, fails with `DXGI_ERROR_NOT_FOUND`.
    ///
    /// # Errors
    /// `DXGI_ERROR_NOT_FOUND` past the last.
    #[doc(alias = "EnumOutputs")]
    pub fn enum_outputs(&self, index: u32) -> Result<Output> {
        if index == 0 { Ok(self.0.output.clone()) } else { Err(not_found("output", index)) }
    }

    pub(super) fn engine(&self) -> &gpu::Adapter {
        &self.0.engine
    }
}

fn unsupported(error: gpu::Error) -> Error {
    Error::new(HResult::DXGI_ERROR_UNSUPPORTED, error.to_string())
}

fn not_found(what: &str, index: u32) -> Error {
    Error::new(HResult::DXGI_ERROR_NOT_FOUND, format!("there is no {what} {index}"))
}

fn invalid_call(cause: impl Into<std::borrow::Cow<'static, str>>) -> Error {
    Error::new(HResult::DXGI_ERROR_INVALID_CALL, cause)
}
