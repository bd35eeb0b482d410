//! The driver's cache of compiled pipelines, which only unsafe code can open.

use d3d_wgpu::wgpu;

pub(super) fn create(device: &wgpu::Device, data: Option<&[u8]>) -> wgpu::PipelineCache {
    // SAFETY: the engine passes only what such a cache gave it, and has compared its checksum.
    unsafe { device.create_pipeline_cache(&wgpu::PipelineCacheDescriptor { label: None, data, fallback: true }) }
}
