//! Checks of the calls that set state.

use crate::d3d9::state::{MAX_CLIP_PLANES, MAX_LIGHTS, MAX_STAGES, Row, transform_slot, unit_of};
use crate::d3d9::*;
use crate::debug::{Call, report};

fn check_state(call: Call<'_>, rows: &'static [Row], number: u32, value: u32) {
    match Row::find(rows, number) {
        None => report!(call, IgnoredCall, "there is no state {number}"),
        Some(row) if !(row.is_meaningful)(value) => {
            report!(call, InvalidValue, "{} is set to {value} ({value:#X}), which is no {}", row.name, row.type_name);
        }
        Some(_) => {}
    }
}

fn check_sampler(call: Call<'_>, sampler: u32) {
    if unit_of(sampler).is_none() {
        report!(call, IgnoredCall, "there is no sampler {sampler}; they are 0 to 15, and 257 to 260 for vertices");
    }
}

impl Device {
    #[inline]
    pub(crate) fn debug_render_state(&self, state: u32, value: u32) {
        self.debug().check("SetRenderState", |call| check_state(call, RenderState::ROWS, state, value));
    }

    #[inline]
    pub(in crate::d3d9::device) fn debug_sampler_state(&self, sampler: u32, state: u32, value: u32) {
        self.debug().check("SetSamplerState", |call| {
            check_sampler(call, sampler);
            check_state(call, SamplerState::ROWS, state, value);
        });
    }

    #[inline]
    pub(crate) fn debug_stage_state(&self, stage: u32, state: u32, value: u32) {
        self.debug().check("SetTextureStageState", |call| match stage as usize {
            ..MAX_STAGES => check_state(call, StageState::ROWS, state, value),
            _ => report!(call, IgnoredCall, "there is no stage {stage}; they are 0 to 7"),
        });
    }

    #[inline]
    pub(in crate::d3d9::device) fn debug_texture(&self, sampler: u32) {
        self.debug().check("SetTexture", |call| check_sampler(call, sampler));
    }

    #[inline]
    pub(in crate::d3d9::device) fn debug_transform(&self, transform: Transform, matrix: &Matrix) {
        self.debug().check("SetTransform", |call| {
            if transform_slot(transform).is_none() {
                report!(call, IgnoredCall, "{transform:?} names no matrix");
            } else if !matrix.as_flattened().iter().all(|number| number.is_finite()) {
                report!(call, InvalidValue, "{transform:?} is not finite: {matrix:?}");
            } else if matches!(transform, Transform::View | Transform::Projection) && *matrix == Matrix::default() {
                report!(call, InvalidValue, "{transform:?} is all zeros");
            }
        });
    }

    pub(in crate::d3d9::device) fn debug_enabled_lights(&self) {
        self.debug().check("LightEnable", |call| {
            if let Some(index) = self.state.enabled_lights.get(MAX_LIGHTS..).and_then(<[u32]>::last) {
                report!(call, IgnoredCall, "light {index} does not shine: {MAX_LIGHTS} others are enabled");
            }
        });
    }

    pub(in crate::d3d9::device) fn debug_clip_plane(&self, index: u32) {
        self.debug().check("SetClipPlane", |call| {
            if index as usize >= MAX_CLIP_PLANES {
                report!(call, InvalidValue, "there is no plane {index}, so the last of the {MAX_CLIP_PLANES} is set");
            }
        });
    }

    pub(in crate::d3d9::device) fn debug_clear(&self, flags: ClearFlags, z: f32) {
        if flags.contains(ClearFlags::ZBUFFER) {
            self.debug().note_depth_write();
        }
        self.debug().check("Clear", |call| {
            if !flags.intersects(ClearFlags::all()) {
                report!(call, IgnoredCall, "{flags:?} names nothing to clear");
            } else if flags.contains(ClearFlags::ZBUFFER) && !(0.0..=1.0).contains(&z) {
                report!(call, InvalidValue, "the depth is {z}, and not 0 to 1");
            }
        });
    }
}
