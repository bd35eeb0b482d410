//! Alpha to coverage, which WebGPU has only for several samples and a first target that stores alpha.

use d3d_shader_translate::reflection::{Scalar, SystemValue};

use super::key::PipelineKey;
use super::{Factory, Program};
use crate::gpu::worker::context::{COUNTER_FORMAT, split_targets};

/// What turns alpha into coverage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    Off,
    Native,
    Shader,
}

impl Factory {
    /// The samples that the shader has to leave out, since the pipeline does not.
    pub(super) fn masked_samples(&self, key: &PipelineKey) -> u16 {
        let samples = key.targets.samples.min(16);
        let in_shader = self.adapter.capabilities().quirks.ignores_sample_mask && samples > 1;
        if in_shader { (!key.blend.sample_mask & ((1 << samples) - 1)) as u16 } else { 0 }
    }

    pub(super) fn coverage(&self, key: &PipelineKey, pixel: &Program) -> Coverage {
        let (targets, capabilities) = (&key.targets, self.adapter.capabilities());
        let is_float = targets.colors[0].is_none_or(|target| target.format.scalar() == Scalar::Float);
        // In Direct3D a shader's own mask takes its place.
        let has_mask = pixel.output_components(SystemValue::Coverage) > 0;
        if !key.blend.alpha_to_coverage || pixel.colors & 1 == 0 || !is_float || has_mask {
            return Coverage::Off;
        }
        let formats: [_; crate::gpu::MAX_TARGETS] = std::array::from_fn(|slot| match targets.counter {
            Some(counter) if usize::from(counter) == slot => COUNTER_FORMAT.info().native,
            _ => targets.colors[slot]?.storage.info().native,
        });
        // Of several passes, only the first has the first target.
        let one_pass = split_targets(&formats, &capabilities.limits).len() == 1;
        // WebGPU allows it only to a shader that writes no mask.
        let is_free = one_pass && self.masked_samples(key) == 0;
        if targets.samples > 1 && is_free && targets.colors[0].is_some_and(|target| target.storage.field(3).is_some()) {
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
}
