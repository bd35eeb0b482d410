//! The rasteriser.

use smallvec::SmallVec;

use super::state::{Groups, State, check_slots};
use crate::d3d10::macros::require;
use crate::d3d10::*;
use crate::gpu::MAX_VIEWPORTS;

/// How far from the origin a viewport can reach.
const VIEWPORT_BOUNDS: std::ops::RangeInclusive<i64> = -16384..=16383;

impl State {
    pub fn scissor_enabled(&self) -> bool {
        self.rasterizer.as_ref().is_some_and(|state| state.0.desc.scissor_enable)
    }
}

impl Device {
    /// Sets the rasteriser's state; `None` is the default.
    #[doc(alias = "RSSetState")]
    #[inline]
    pub fn rs_set_state(&mut self, state: Option<&RasterizerState>) {
        let scissor_was_enabled = self.state.scissor_enabled();
        self.dirty.set(Groups::RASTERIZER, &mut self.state.rasterizer, state);
        if self.state.scissor_enabled() != scissor_was_enabled {
            self.dirty.scissors = (1 << MAX_VIEWPORTS) - 1;
            self.dirty.groups |= Groups::SLOTS;
        }
    }

    /// The rasteriser's state.
    #[doc(alias = "RSGetState")]
    pub fn rs_get_state(&self) -> Option<&RasterizerState> {
        self.state.rasterizer.as_ref()
    }

    /// Replaces all viewports. With none, nothing is drawn.
    #[doc(alias = "RSSetViewports")]
    pub fn rs_set_viewports(&mut self, viewports: &[Viewport]) {
        let outcome = attempt(|| {
            check_slots(0, viewports.len(), MAX_VIEWPORTS)?;
            for viewport in viewports {
                let Viewport { top_left_x: x, top_left_y: y, width, height, min_depth, max_depth } = *viewport;
                let edges = [x.into(), y.into(), i64::from(x) + i64::from(width), i64::from(y) + i64::from(height)];
                require!(
                    edges.iter().all(|edge| VIEWPORT_BOUNDS.contains(edge)),
                    "{viewport:?} leaves {VIEWPORT_BOUNDS:?}"
                );
                let depths = [min_depth, max_depth];
                require!(
                    depths.iter().all(|depth| (0.0..=1.0).contains(depth)),
                    "the depths {depths:?} are not 0 to 1"
                );
            }
            self.dirty.viewports |= replace(&mut self.state.viewports, viewports);
            self.dirty.groups |= Groups::SLOTS;
            Ok(())
        });
        self.drop_on_error("RSSetViewports", outcome);
    }

    /// The viewports.
    #[doc(alias = "RSGetViewports")]
    pub fn rs_get_viewports(&self) -> &[Viewport] {
        &self.state.viewports
    }

    /// Replaces all scissor rectangles. While the test is on, a viewport that has none draws nothing.
    #[doc(alias = "RSSetScissorRects")]
    pub fn rs_set_scissor_rects(&mut self, rects: &[Rect]) {
        let outcome = attempt(|| {
            check_slots(0, rects.len(), MAX_VIEWPORTS)?;
            let changed = replace(&mut self.state.scissors, rects);
            if self.state.scissor_enabled() {
                self.dirty.scissors |= changed;
                self.dirty.groups |= Groups::SLOTS;
            }
            Ok(())
        });
        self.drop_on_error("RSSetScissorRects", outcome);
    }

    /// The scissor rectangles.
    #[doc(alias = "RSGetScissorRects")]
    pub fn rs_get_scissor_rects(&self) -> &[Rect] {
        &self.state.scissors
    }
}

/// Tells which entries changed.
fn replace<T: Copy + PartialEq>(list: &mut SmallVec<T, MAX_VIEWPORTS>, new: &[T]) -> u32 {
    let indices = 0..list.len().max(new.len());
    let changed = indices.fold(0, |mask, index| mask | u32::from(list.get(index) != new.get(index)) << index);
    list.clear();
    list.extend(new);
    changed
}
