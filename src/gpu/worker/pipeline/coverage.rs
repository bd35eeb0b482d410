//! Alpha to coverage, which WebGPU has only for several samples and a first target that stores alpha.

use d3d_shader_translate::reflection::{Scalar, SystemValue};

use super::Program;
use super::describe::{color_formats, storage};
use crate::gpu::Capabilities;
use crate::gpu::key::PipelineKey;
use crate::gpu::worker::context::split_targets;

/// What turns alpha into coverage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    Off,
    Native,
    Shader,
}

/// The samples that the shader has to leave out, since the pipeline does not.
pub(super) fn masked_samples(key: &PipelineKey, capabilities: &Capabilities) -> u16 {
    let samples = key.targets.samples.min(16);
    let in_shader = capabilities.quirks.ignores_sample_mask && samples > 1;
    if in_shader { (!key.blend.sample_mask & ((1 << samples) - 1)) as u16 } else { 0 }
}

pub(super) fn coverage(key: &PipelineKey, pixel: &Program, capabilities: &Capabilities) -> Coverage {
    let targets = &key.targets;
    let is_float = targets.colors[0].is_none_or(|(format, _)| format.scalar() == Scalar::Float);
    // In Direct3D a shader's own mask takes its place.
    let has_mask = pixel.output_components(SystemValue::Coverage) > 0;
    if !key.blend.alpha_to_coverage || pixel.colors & 1 == 0 || !is_float || has_mask {
        return Coverage::Off;
    }
    // Of several passes, only the first has the first target.
    let one_pass = split_targets(&color_formats(key, capabilities), &capabilities.limits).len() == 1;
    // WebGPU allows it only to a shader that writes no mask.
    let is_free = one_pass && masked_samples(key, capabilities) == 0;
    if targets.samples > 1
        && is_free
        && targets.colors[0].is_some_and(|(format, _)| storage(format, capabilities).field(3).is_some())
    {
        Coverage::Native
    } else if !capabilities.reaches_samples() {
        // naga writes no valid GLSL for a sample mask.
        Coverage::Off
    } else if targets.samples <= 1 || capabilities.downlevel.contains(wgpu::DownlevelFlags::MULTISAMPLED_SHADING) {
        Coverage::Shader
    } else {
        Coverage::Off
    }
}
