//! What every device offers beyond Direct3D: its wgpu objects, counters, saved pipelines and debug layer.

use std::fmt;
use std::sync::Arc;

use crate::debug::{DebugLayer, report};
use crate::gpu::Gpu;
use crate::{DebugMessage, Statistics};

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
pub struct Engine {
    gpu: Gpu,
    debug: Arc<DebugLayer>,
}

impl Engine {
    pub(crate) fn new(gpu: &Gpu, debug: &Arc<DebugLayer>) -> Self {
        Self { gpu: gpu.clone(), debug: Arc::clone(debug) }
    }

    /// The wgpu device. It changes when a lost device is reset.
    pub fn wgpu(&self) -> WgpuDevice {
        self.gpu.wgpu()
    }

    /// Submits every call made so far to the wgpu queue. Call it before your own wgpu commands touch a shared texture.
    pub fn submit(&self) {
        self.gpu.submit();
    }

    /// Sets how many presented frames the application can be ahead of the GPU. 0 is the default, which is 3.
    #[doc(alias = "SetMaximumFrameLatency")]
    pub fn set_maximum_frame_latency(&self, frames: u32) {
        self.gpu.set_frame_latency(frames);
    }

    /// How many presented frames the application can be ahead of the GPU.
    #[doc(alias = "GetMaximumFrameLatency")]
    pub fn maximum_frame_latency(&self) -> u32 {
        self.gpu.frame_latency()
    }

    /// The counts since the device was created, up to the last submission.
    pub fn statistics(&self) -> Statistics {
        self.gpu.statistics()
    }

    /// The counts of the last frame that the worker has finished. Straight after `present`, that is an earlier frame,
    /// unless you call [`submit`](Self::submit) first.
    pub fn frame_statistics(&self) -> Statistics {
        self.gpu.frame_statistics()
    }

    /// The pipelines that this device has used or loaded, for [`load_pipelines`](Self::load_pipelines) at the next start.
    /// [`Options::pipeline_file`](crate::Options::pipeline_file) does both by itself.
    pub fn save_pipelines(&self) -> Vec<u8> {
        self.gpu.save_pipelines()
    }

    /// Starts to build saved pipelines in the background, so that no draw waits for them, and returns their number.
    ///
    /// The bytes can come from any adapter and backend, and from any earlier release. The number is 0 if they are
    /// damaged.
    pub fn load_pipelines(&self, saved: &[u8]) -> usize {
        self.gpu.load_pipelines(saved)
    }

    /// Finishes when every loaded pipeline is built, for a loading screen to wait on.
    pub async fn pipelines_ready(&self) {
        self.gpu.pipelines_ready().await;
    }

    /// The text of the first error that wgpu raised, if there was one.
    pub fn backend_error(&self) -> Option<String> {
        self.gpu.backend_error()
    }
}

/// Debugging.
impl Engine {
    /// Turns the debug layer on or off. It starts as [`Options::debug_layer`](crate::Options::debug_layer) says.
    ///
    /// The layer reports each [`Mistake`](crate::Mistake) as one line with its cause, and changes no result. A line is
    /// logged once, as a warning of the target `d3d_wgpu::debug`; with no logger, it goes to standard error.
    #[doc(alias = "D3D10_CREATE_DEVICE_DEBUG", alias = "D3D_DEBUG_INFO")]
    pub fn set_debug_layer(&self, on: bool) {
        self.debug.switch(on);
    }

    /// Gives `handler` every message of the debug layer, repeats included, inside the call that is at fault. It returns
    /// whether the message is to be logged too. One that keeps an object of this device keeps the device alive.
    ///
    /// ```should_panic
    /// # use d3d_wgpu::d3d9::*;
    /// # let mut present = PresentParameters { back_buffer_width: 8, back_buffer_height: 8, ..Default::default() };
    /// # let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
    /// # let Ok(direct3d) = Direct3D::new() else { return };
    /// # let Ok(mut device) = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut present) else { return };
    /// device.engine().set_debug_layer(true);
    /// // The backtrace shows which call it was.
    /// device.engine().set_debug_handler(|message| panic!("{message}"));
    /// device.set_render_state(RenderState::CullMode, Cull(77));
    /// ```
    #[doc(alias = "ID3D10InfoQueue")]
    pub fn set_debug_handler(&self, handler: impl Fn(&DebugMessage) -> bool + Send + Sync + 'static) {
        self.debug.set_handler(Arc::new(handler));
    }

    /// Opens a group of calls, which graphics debuggers and the debug layer show by this name. Groups nest.
    #[doc(alias = "D3DPERF_BeginEvent")]
    pub fn push_debug_group(&self, name: &str) {
        self.debug.push_group(name);
        self.gpu.record().push_debug_group(name);
    }

    /// Closes the innermost group, if there is one.
    #[doc(alias = "D3DPERF_EndEvent")]
    pub fn pop_debug_group(&self) {
        self.gpu.record().pop_debug_group();
        if !self.debug.pop_group() {
            self.debug.check("D3DPERF_EndEvent", |call| report!(call, IgnoredCall, "no debug group is open"));
        }
    }

    /// Marks this point for graphics debuggers.
    #[doc(alias = "D3DPERF_SetMarker", alias = "D3DPERF_SetRegion")]
    pub fn insert_debug_marker(&self, name: &str) {
        self.push_debug_group(name);
        self.pop_debug_group();
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Engine").finish_non_exhaustive()
    }
}
