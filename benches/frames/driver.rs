//! What a side's wgpu device runs on.

use d3d_wgpu::{Options, WgpuDevice, d3d9, d3d10};

use crate::measure::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Driver {
    Real,
    /// wgpu checks and tracks every command, and then drops it. With no worker thread either, a frame's time is all the
    /// processor time that it takes above a driver.
    Null,
}

impl Driver {
    pub fn direct3d_9(self) -> Result<d3d9::Direct3D> {
        Ok(match self {
            Self::Real => d3d9::Direct3D::with_options(&Options::from_env())?,
            Self::Null => d3d9::Direct3D::with_wgpu(null_device()?, &one_thread())?,
        })
    }

    pub fn factory(self) -> Result<d3d10::Factory> {
        Ok(match self {
            Self::Real => d3d10::Factory::with_options(&Options::from_env())?,
            Self::Null => d3d10::Factory::with_wgpu(null_device()?, &one_thread())?,
        })
    }
}

fn one_thread() -> Options {
    Options::from_env().with(|options| options.worker_thread = false)
}

fn null_device() -> Result<WgpuDevice> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    (descriptor.backends, descriptor.flags) = (wgpu::Backends::NOOP, wgpu::InstanceFlags::empty());
    descriptor.backend_options.noop = wgpu::NoopBackendOptions::enabled();
    let instance = wgpu::Instance::new(descriptor);
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
        .map_err(|error| format!("the benchmark needs `--features wgpu/noop`: {error}"))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    Ok(WgpuDevice::new(instance, adapter, device, queue))
}
