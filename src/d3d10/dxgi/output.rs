//! Outputs and their display modes.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{ModeDesc, Rational, ScanlineOrder, invalid_call};
use crate::d3d10::macros::handle;
use crate::d3d10::{Format, Rect};
use crate::gpu::GammaRamp;
use crate::{Result, UserData};

const COMMON_SIZES: [[u32; 2]; 7] =
    [[640, 480], [800, 600], [1024, 768], [1280, 720], [1280, 1024], [1600, 900], [1920, 1080]];

pub(in crate::d3d10) struct Inner {
    /// The desktop's mode, and all modes.
    modes: Mutex<(ModeDesc, Vec<ModeDesc>)>,
    gamma: Mutex<Option<Arc<GammaRamp>>>,
    user_data: UserData,
}

handle! {
    /// A monitor. wgpu knows of none, so it has common modes up to 1920x1080 until it is told the true ones.
    Output(Inner) as "IDXGIOutput"
}

/// Describes an output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "DXGI_OUTPUT_DESC")]
#[non_exhaustive]
pub struct OutputDesc {
    /// Its name.
    pub device_name: String,
    /// Where it lies on the desktop.
    pub desktop_coordinates: Rect,
}

impl Output {
    pub(super) fn new() -> Self {
        let refresh_rate = Rational { numerator: 60, denominator: 1 };
        let modes @ [.., desktop] =
            COMMON_SIZES.map(|[width, height]| ModeDesc { width, height, refresh_rate, ..Default::default() });
        Self(Arc::new(Inner {
            modes: Mutex::new((desktop, modes.into())),
            gamma: Mutex::default(),
            user_data: UserData::default(),
        }))
    }

    /// Tells it the monitor's present mode and all its modes. Their formats are ignored.
    pub fn set_display_modes(&self, desktop: ModeDesc, modes: &[ModeDesc]) {
        let order = |mode: &ModeDesc| (mode.width, mode.height, millihertz(mode.refresh_rate));
        let mut modes = [modes, &[desktop]].concat();
        modes.sort_by_key(order);
        modes.dedup_by_key(|mode| order(mode));
        *self.0.modes.lock() = (desktop, modes);
    }

    /// Its description.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> OutputDesc {
        let desktop = self.0.modes.lock().0;
        let crate::gpu::Rect { left, top, right, bottom } = crate::gpu::Rect::of_size(desktop.width, desktop.height);
        OutputDesc { device_name: r"\\.\DISPLAY1".into(), desktop_coordinates: Rect { left, top, right, bottom } }
    }

    /// Sets the red, green and blue that full-screen swap chains show for each 8-bit value, from 0 to 1.
    #[doc(alias = "SetGammaControl")]
    pub fn set_gamma_control(&self, curve: &[[f32; 3]; 256]) {
        let ramp = [0, 1, 2].map(|channel| curve.map(|point| (point[channel] * 65535.0).round() as u16));
        *self.0.gamma.lock() = Some(Arc::new(ramp));
    }

    /// The gamma curve, which starts as a straight line.
    #[doc(alias = "GetGammaControl")]
    pub fn get_gamma_control(&self) -> [[f32; 3]; 256] {
        let ramp = self.gamma();
        std::array::from_fn(|point| match &ramp {
            Some(ramp) => ramp.each_ref().map(|channel| f32::from(channel[point]) / 65535.0),
            None => [point as f32 / 255.0; 3],
        })
    }

    pub(super) fn gamma(&self) -> Option<Arc<GammaRamp>> {
        self.0.gamma.lock().clone()
    }

    /// Its modes in `format`, the smallest first. A format that cannot be shown has none.
    #[doc(alias = "GetDisplayModeList")]
    pub fn get_display_mode_list(&self, format: Format) -> Vec<ModeDesc> {
        let modes = self.0.modes.lock();
        let describe = |mode: &ModeDesc| ModeDesc { format, scanline_ordering: ScanlineOrder::Progressive, ..*mode };
        modes.1.iter().filter(|_| format.is_displayable()).map(describe).collect()
    }

    /// The mode nearest to `wanted`. What that leaves open comes from the desktop's mode.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` if only one side is 0. `DXGI_ERROR_NOT_FOUND` for a format that cannot be shown.
    #[doc(alias = "FindClosestMatchingMode")]
    pub fn find_closest_matching_mode(&self, wanted: &ModeDesc) -> Result<ModeDesc> {
        if (wanted.width == 0) != (wanted.height == 0) {
            return Err(invalid_call(format!("{}x{} leaves only one side open", wanted.width, wanted.height)));
        }
        let desktop = self.0.modes.lock().0;
        let size = if wanted.width == 0 { &desktop } else { wanted };
        let rate =
            Some(millihertz(wanted.refresh_rate)).filter(|rate| *rate > 0).unwrap_or(millihertz(desktop.refresh_rate));
        let format = if wanted.format == Format::Unknown { ModeDesc::default().format } else { wanted.format };
        let closest = self.get_display_mode_list(format).into_iter().min_by_key(|mode| {
            let distance = u64::from(mode.width.abs_diff(size.width)) + u64::from(mode.height.abs_diff(size.height));
            (distance, millihertz(mode.refresh_rate).abs_diff(rate))
        });
        closest.ok_or_else(|| super::not_found("mode in format", format as u32))
    }
}

fn millihertz(rate: Rational) -> u64 {
    (u64::from(rate.numerator) * 1000).checked_div(rate.denominator.into()).unwrap_or(0)
}
