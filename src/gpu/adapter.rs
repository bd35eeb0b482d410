//! Finding adapters and opening wgpu devices on them.

use std::sync::Arc;

use super::{Capabilities, Error};
use crate::{Options, WgpuDevice};

/// One GPU, with the options that devices on it get.
#[derive(Clone, Debug)]
pub(crate) struct Adapter(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
    /// The application's own device, if it handed one in.
    lent: Option<WgpuDevice>,
    info: wgpu::AdapterInfo,
    capabilities: Capabilities,
    options: Options,
}

impl Adapter {
    /// The usable adapters, the best first and each GPU once. Never empty.
    pub async fn enumerate(options: &Options) -> Result<Vec<Self>, Error> {
        let mut found = Vec::new();
        // OpenGL is slow to start and weaker, so it is tried only when nothing else serves.
        for backends in [options.backends - wgpu::Backends::GL, options.backends & wgpu::Backends::GL] {
            if found.is_empty() && !backends.is_empty() {
                found = Self::on_backends(backends, options).await;
            }
        }
        found.sort_by_key(|adapter| match adapter.info().device_type {
            wgpu::DeviceType::DiscreteGpu => 0,
            wgpu::DeviceType::IntegratedGpu => 1,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => 2,
            wgpu::DeviceType::Cpu => 3,
        });
        let Some(backend) = found.first().map(|best| best.info().backend) else {
            let name = options.adapter_name.as_ref().map(|name| format!(" named `{name}`")).unwrap_or_default();
            return Err(Error::Unsupported(format!("wgpu found no usable adapter{name} on {:?}", options.backends)));
        };
        found.retain(|adapter| adapter.info().backend == backend);
        Ok(found)
    }

    async fn on_backends(backends: wgpu::Backends, options: &Options) -> Vec<Self> {
        // Indirect draws come only from our own shaders, and the validation layers only slow users down.
        let flags = wgpu::InstanceFlags::empty().with_env();
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, flags, ..descriptor });
        let wanted = options.adapter_name.as_deref().unwrap_or_default().to_lowercase();
        let adapters = instance.enumerate_adapters(backends).await.into_iter();
        adapters
            .filter(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted) && is_usable(adapter))
            .map(|adapter| Self::new(instance.clone(), adapter, None, options))
            .collect()
    }

    /// The adapter of the application's own device. Every device opened on it runs on that one.
    pub fn lent(wgpu: WgpuDevice, options: &Options) -> Result<Self, Error> {
        let limits = wgpu.device.limits();
        if !is_usable(&wgpu.adapter) || limits.max_bind_groups < 4 || limits.max_storage_buffers_in_vertex_stage < 5 {
            return Err(Error::Unsupported("the wgpu device needs compute shaders and WebGPU's default limits".into()));
        }
        Ok(Self::new(wgpu.instance.clone(), wgpu.adapter.clone(), Some(wgpu), options))
    }

    fn new(instance: wgpu::Instance, adapter: wgpu::Adapter, lent: Option<WgpuDevice>, options: &Options) -> Self {
        let (features, limits) = match &lent {
            Some(lent) => (lent.device.features(), lent.device.limits()),
            None => (adapter.features(), adapter.limits()),
        };
        let capabilities = Capabilities::new(&adapter, features, limits, options.baseline);
        let mut info = adapter.get_info();
        if info.name.is_empty() {
            // Browsers keep the name to themselves.
            info.name = "WebGPU adapter".into();
        }
        Self(Arc::new(Inner { instance, info, adapter, lent, capabilities, options: options.clone() }))
    }

    /// Name, vendor, device and driver.
    pub fn info(&self) -> &wgpu::AdapterInfo {
        &self.0.info
    }

    pub fn is_software(&self) -> bool {
        self.0.info.device_type == wgpu::DeviceType::Cpu
    }

    pub fn capabilities(&self) -> &Capabilities {
        &self.0.capabilities
    }

    pub fn options(&self) -> &Options {
        &self.0.options
    }

    pub(super) fn is_lent(&self) -> bool {
        self.0.lent.is_some()
    }

    pub(super) async fn open(&self) -> Result<WgpuDevice, Error> {
        let Inner { instance, adapter, lent, capabilities, .. } = &*self.0;
        if let Some(lent) = lent {
            return Ok(lent.clone());
        }
        // In a browser an adapter gives one device only.
        let adapter = match capabilities.backend {
            wgpu::Backend::BrowserWebGpu => {
                instance.enumerate_adapters(wgpu::Backends::BROWSER_WEBGPU).await.pop().ok_or(Error::Lost)?
            }
            _ => adapter.clone(),
        };
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("d3d-wgpu"),
            required_features: capabilities.features,
            required_limits: capabilities.limits.clone(),
            // wgpu's usual blocks would take much of a 32-bit program's address space.
            memory_hints: if cfg!(target_pointer_width = "32") {
                wgpu::MemoryHints::MemoryUsage
            } else {
                wgpu::MemoryHints::Performance
            },
            ..Default::default()
        };
        let opened = adapter.request_device(&descriptor).await;
        let (device, queue) = opened.map_err(|error| Error::Unsupported(format!("wgpu refused a device: {error}")))?;
        Ok(WgpuDevice::new(instance.clone(), adapter, device, queue))
    }
}

fn is_usable(adapter: &wgpu::Adapter) -> bool {
    use wgpu::DownlevelFlags as Flags;
    let needed = Flags::COMPUTE_SHADERS | Flags::VERTEX_STORAGE | Flags::FRAGMENT_STORAGE | Flags::BASE_VERTEX;
    adapter.get_downlevel_capabilities().flags.contains(needed | Flags::INDEPENDENT_BLEND)
}
