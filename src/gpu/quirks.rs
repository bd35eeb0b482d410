//! Where one of wgpu's backends does less than WebGPU promises.

use wgpu::{Backend, Features};

const AMD: u32 = 0x1002;

/// Baseline mode takes the workarounds for Metal and Direct3D 12 on any backend but OpenGL, so that they are tested.
#[derive(Clone, Debug)]
pub(super) struct Quirks {
    /// Metal has no sample mask in its pipelines, so the pixel shader has to write it.
    pub ignores_sample_mask: bool,
    /// Metal reads a vertex as zeros unless its whole stride is inside the buffer. This many bytes more make it so.
    pub vertex_padding: u32,
    /// Apple's and AMD's GPUs hold 24-bit depth as floats, whose steps of bias shrink with the depth.
    pub depth_24_is_float: bool,
    /// Vulkan allows a step of bias to be twice the least that a normalised depth format holds, and lavapipe's is.
    pub doubles_bias_steps: bool,
    /// On Direct3D 12, a bind group with samplers takes 64 KB, and a device has room for 2,048 samplers.
    pub costly_samplers: bool,
    /// Metal may add to what an occlusion query's slot holds, and wgpu does not clear it, so no slot is used twice.
    pub keeps_occlusion_results: bool,
    /// naga gives Metal no level for a comparison at level 0, so a sampler has to keep it there.
    pub compares_at_any_level: bool,
    /// Metal and Direct3D 12 compile shaders as if no number were NaN or infinite.
    pub fast_math: bool,
    /// wgpu does not hand a pass's query set on to a browser.
    pub lacks_occlusion_queries: bool,
    /// Vulkan may draw lines as rectangles, which on a slope are thicker than Direct3D's. So may Wine's DX12 on it.
    pub rectangular_lines: bool,
    /// SwiftShader, a browser's software adapter, ignores an sRGB view when it resolves or decompresses.
    pub ignores_srgb_views: bool,
    /// Firefox samples an attachment's depth or stencil only if both are read-only.
    pub joins_depth_and_stencil: bool,
}

impl Quirks {
    pub fn new(adapter: &wgpu::AdapterInfo, limits: &wgpu::Limits, baseline: bool) -> Self {
        let on = |backend| adapter.backend == backend || baseline && adapter.backend != Backend::Gl;
        // A browser does not tell what it runs on, but mends the rest itself.
        let may_be_apple = on(Backend::Metal) || on(Backend::BrowserWebGpu);
        let is_llvmpipe = adapter.name.starts_with("llvmpipe");
        Self {
            ignores_sample_mask: on(Backend::Metal),
            vertex_padding: if on(Backend::Metal) { limits.max_vertex_buffer_array_stride.min(2048) } else { 0 },
            depth_24_is_float: may_be_apple || adapter.backend == Backend::Vulkan && adapter.vendor == AMD,
            doubles_bias_steps: is_llvmpipe,
            costly_samplers: on(Backend::Dx12),
            keeps_occlusion_results: on(Backend::Metal),
            compares_at_any_level: on(Backend::Metal),
            fast_math: may_be_apple || on(Backend::Dx12),
            // Not in baseline mode, since the workaround is not exact.
            lacks_occlusion_queries: adapter.backend == Backend::BrowserWebGpu,
            rectangular_lines: matches!(adapter.backend, Backend::Vulkan | Backend::BrowserWebGpu)
                || adapter.backend == Backend::Dx12 && is_llvmpipe,
            ignores_srgb_views: on(Backend::BrowserWebGpu) && adapter.device_type == wgpu::DeviceType::Cpu,
            joins_depth_and_stencil: is_firefox(),
        }
    }
}

fn is_firefox() -> bool {
    std::cfg_select! {
        all(target_family = "wasm", feature = "webgpu") => {
            use wgpu::web_sys::js_sys::{Reflect, global};
            // A worker has a navigator too, but no window.
            let navigator = Reflect::get(&global(), &"navigator".into());
            let agent = navigator.and_then(|navigator| Reflect::get(&navigator, &"userAgent".into()));
            agent.ok().and_then(|agent| agent.as_string()).is_some_and(|agent| agent.contains("Firefox/"))
        }
        _ => false,
    }
}

/// The features that a backend offers, and whose fallback is the safer way there.
pub(super) fn unsound_features(backend: Backend) -> Features {
    match backend {
        // An empty pass gets no timestamp.
        Backend::Metal => Features::TIMESTAMP_QUERY,
        // naga puts it before the position, so the two stages' signatures no longer match.
        Backend::Dx12 => Features::PRIMITIVE_INDEX,
        // Compressed textures can neither be copied nor read back.
        Backend::Gl => Features::TEXTURE_COMPRESSION_BC | Features::TEXTURE_COMPRESSION_BC_SLICED_3D,
        _ => Features::empty(),
    }
}
