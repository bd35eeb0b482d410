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
        let (mut found, mut refusals) = (Vec::new(), Vec::new());
        for (backends, compiler) in attempts(options.backends & wgpu::Instance::enabled_backend_features()) {
            if found.is_empty() {
                found = Self::on_backends(backends, compiler, options, &mut refusals).await;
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
            let why = if refusals.is_empty() {
                let names: Vec<_> = options.backends.iter_names().map(|(name, _)| name.to_lowercase()).collect();
                if names.is_empty() {
                    "no backend is allowed".into()
                } else {
                    format!("{} support not compiled in", names.join(", "))
                }
            } else {
                refusals.join("; ")
            };
            return Err(Error::Unsupported(format!("wgpu found no usable adapter{name}: {why}")));
        };
        found.retain(|adapter| adapter.info().backend == backend);
        Ok(found)
    }

    /// Adds to `refusals` why an adapter is passed over, or why there is none.
    async fn on_backends(
        backends: wgpu::Backends,
        compiler: wgpu::Dx12Compiler,
        options: &Options,
        refusals: &mut Vec<String>,
    ) -> Vec<Self> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = backends;
        // Indirect draws come only from our own shaders, and the validation layers only slow users down.
        descriptor.flags = wgpu::InstanceFlags::empty().with_env();
        descriptor.backend_options.dx12.shader_compiler = compiler.clone();
        let instance = wgpu::Instance::new(descriptor);
        let adapters = instance.enumerate_adapters(backends).await;
        if adapters.is_empty()
            && let Err(error) = instance.request_adapter(&Default::default()).await
        {
            let is_named = cfg!(windows) && backends == wgpu::Backends::DX12;
            refusals.push(if is_named {
                format!("with the compiler {compiler:?}, {error}")
            } else {
                error.to_string()
            });
        }
        let wanted = options.adapter_name.as_deref().unwrap_or_default().to_lowercase();
        let mut found = Vec::new();
        for adapter in adapters {
            let wgpu::AdapterInfo { name, backend, .. } = adapter.get_info();
            if !name.to_lowercase().contains(&wanted) {
                refusals.push(format!("{backend} has `{name}`"));
            } else if !missing_flags(&adapter).is_empty() {
                refusals.push(format!("`{name}` on {backend} lacks {:?}", missing_flags(&adapter)));
            } else {
                found.push(Self::new(instance.clone(), adapter, None, options));
            }
        }
        found
    }

    /// The adapter of the application's own device. Every device opened on it runs on that one.
    pub fn lent(wgpu: WgpuDevice, options: &Options) -> Result<Self, Error> {
        let limits = wgpu.device.limits();
        if !missing_flags(&wgpu.adapter).is_empty()
            || limits.max_bind_groups < 4
            || limits.max_storage_buffers_in_vertex_stage < 5
        {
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

/// The backends to look on, with DX12's compiler. Each is tried only if those before it have no usable adapter.
fn attempts(allowed: wgpu::Backends) -> impl Iterator<Item = (wgpu::Backends, wgpu::Dx12Compiler)> {
    use wgpu::{Backends, Dx12Compiler};
    // Unless `WGPU_DX12_COMPILER` names one, wgpu takes DXC where it finds it, and else FXC.
    let compiler = Dx12Compiler::default().with_env();
    let may_fall_back = cfg!(windows) && matches!(compiler, Dx12Compiler::Auto);
    let attempts = [
        (allowed - Backends::GL, compiler),
        // With DXC, wgpu hides every adapter that lacks shader model 6.
        (if may_fall_back { allowed & Backends::DX12 } else { Backends::empty() }, Dx12Compiler::Fxc),
        // OpenGL is slow to start and weaker.
        (allowed & Backends::GL, Dx12Compiler::Fxc),
    ];
    attempts.into_iter().filter(|(backends, _)| !backends.is_empty())
}

/// What the engine needs and `adapter` lacks.
fn missing_flags(adapter: &wgpu::Adapter) -> wgpu::DownlevelFlags {
    use wgpu::DownlevelFlags as Flags;
    let needed = Flags::COMPUTE_SHADERS | Flags::VERTEX_STORAGE | Flags::FRAGMENT_STORAGE | Flags::BASE_VERTEX;
    (needed | Flags::INDEPENDENT_BLEND) - adapter.get_downlevel_capabilities().flags
}
