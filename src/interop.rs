//! What every device offers beyond Direct3D: its wgpu objects, counters and saved pipelines.

use std::fmt;

use crate::Statistics;
use crate::gpu::Gpu;

/// An open wgpu device, with what it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WgpuDevice {
    /// The instance, which makes the surfaces of windows.
    pub instance: wgpu::Instance,
    /// The adapter, which tells what formats can do.
    pub adapter: wgpu::Adapter,
    /// The device.
    pub device: wgpu::Device,
    /// Its queue.
    pub queue: wgpu::Queue,
}

impl WgpuDevice {
    /// The application's own device, for a Direct3D device to run on. It needs WebGPU's default limits; whatever
    /// further features and limits it has are used.
    pub fn new(instance: wgpu::Instance, adapter: wgpu::Adapter, device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { instance, adapter, device, queue }
    }
}

/// The engine under a Direct3D 8, 9 or 10 device.
#[derive(Clone)]
pub struct Engine(pub(crate) Gpu);

impl Engine {
    /// The wgpu device. It changes when a lost device is reset.
    pub fn wgpu(&self) -> WgpuDevice {
        self.0.wgpu()
    }

    /// Submits every call made so far to the wgpu queue. Call it before your own wgpu commands touch a shared texture.
    pub fn submit(&self) {
        self.0.submit();
    }

    /// The counts since the device was created, up to the last submission.
    pub fn statistics(&self) -> Statistics {
        self.0.statistics()
    }

    /// The counts of the last frame that was presented.
    pub fn frame_statistics(&self) -> Statistics {
        self.0.frame_statistics()
    }

    /// The pipelines that this device has used or loaded, for [`load_pipelines`](Self::load_pipelines) at the next start.
    /// [`Options::pipeline_file`](crate::Options::pipeline_file) does both by itself.
    pub fn save_pipelines(&self) -> Vec<u8> {
        self.0.save_pipelines()
    }

    /// Starts to build saved pipelines in the background, so that no draw waits for them, and returns their number.
    ///
    /// That is 0 if the bytes are damaged, or come from another release or another kind of adapter.
    pub fn load_pipelines(&self, saved: &[u8]) -> usize {
        self.0.load_pipelines(saved)
    }

    /// Finishes when every loaded pipeline is built, for a loading screen to wait on.
    pub async fn pipelines_ready(&self) {
        self.0.pipelines_ready().await;
    }

    /// The text of the first error that wgpu raised, if there was one.
    pub fn backend_error(&self) -> Option<String> {
        self.0.backend_error()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Engine").finish_non_exhaustive()
    }
}
