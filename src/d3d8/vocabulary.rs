//! Which of Direct3D 9's formats, usages and other numbers Direct3D 8 has.

use super::{DeviceType, Format, MultiSample, Usage};
use crate::Result;
use crate::d3d9::error::require;

/// Drivers offer their FOURCC formats to both versions.
pub(super) fn has_format(format: Format) -> bool {
    match format.0 {
        0..=0xFF => matches!(format.0, 0 | 20..=31 | 34 | 40..=80 | 100..=102),
        _ => format != Format::Atoc,
    }
}

pub(super) fn known_format(format: Format) -> Result<Format> {
    require!(has_format(format), "Direct3D 8 has no format {format:?}");
    Ok(format)
}

/// Later usages are ignored.
pub(super) fn known_usage(usage: Usage) -> Usage {
    Usage(usage.0 & (Usage::AUTOGENMIPMAP.0 - 1))
}

pub(super) fn known_samples(multi_sample: MultiSample) -> Result<MultiSample> {
    require!(multi_sample != MultiSample::NonMaskable, "Direct3D 8 has no multisample type {multi_sample:?}");
    Ok(multi_sample)
}

pub(super) fn known_device_type(device_type: DeviceType) -> Result<DeviceType> {
    require!(device_type != DeviceType::NullRef, "Direct3D 8 has no device type {device_type:?}");
    Ok(device_type)
}
