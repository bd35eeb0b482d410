//! Depth bias, where the adapter's steps are not Direct3D's.

use crate::format::Format;
use crate::gpu::key::{BiasSize, PipelineKey, RasterKey};
use crate::gpu::{Capabilities, Raster, Topology};

/// `raster` with its steps of bias turned into depth, where the draws of `key` need that.
pub(crate) fn effective_raster(raster: Raster, key: &PipelineKey, capabilities: &Capabilities) -> Raster {
    if raster.bias_steps == 0
        || !matches!(super::describe::drawn_topology(key, capabilities), Topology::Triangles | Topology::TriangleStrip)
    {
        return raster;
    }
    let (quirks, storage) = (&capabilities.quirks, key.targets.depth.and_then(|it| capabilities.pick(it, true, true)));
    let bits = match storage.and_then(|depth: Format| depth.field(0)).map(|field| field.bits) {
        Some(24) if quirks.depth_24_is_float => 24,
        Some(bits @ (16 | 24)) if quirks.doubles_bias_steps => bits,
        _ => return raster,
    };
    let bias = raster.bias_steps as f32 / ((1_u32 << bits) - 1) as f32;
    // The clamp holds for the sum, so the slope gets what the steps leave of it.
    let Raster { bias_clamp: clamp, bias_slope: slope, .. } = raster;
    let (bias, bias_slope, bias_clamp) = match clamp - bias {
        _ if clamp == 0.0 => (bias, slope, 0.0),
        rest if rest * clamp > 0.0 => (bias, slope, rest),
        _ if slope * clamp >= 0.0 => (clamp, 0.0, 0.0),
        _ => return raster,
    };
    Raster { bias_steps: 0, bias_slope, bias_clamp, bias_depth: raster.bias_depth + bias, ..raster }
}

/// The same for the key itself, which has only the size of its bias in depth.
pub(super) fn effective_key(key: &PipelineKey, capabilities: &Capabilities) -> RasterKey {
    let RasterKey { cull, front_counter_clockwise, unclipped_depth, bias, bias_steps, bias_slope } = key.raster;
    let [bias_slope, bias_clamp] = bias_slope.map(f32::from_bits);
    let bias_depth = match bias {
        BiasSize::Zero => 0.0,
        BiasSize::Small => f32::MIN_POSITIVE,
        BiasSize::Large => 1.0,
    };
    let fill = Default::default();
    let raster =
        Raster { fill, cull, front_counter_clockwise, unclipped_depth, bias_steps, bias_depth, bias_slope, bias_clamp };
    (&effective_raster(raster, key, capabilities)).into()
}
