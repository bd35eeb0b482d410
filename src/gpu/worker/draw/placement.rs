//! The viewport and the scissor.

use crate::gpu::worker::bound::Bound;
use crate::gpu::{Capabilities, Rect, Viewport};

/// Both within WebGPU's limits, unless they leave nothing of the `[columns, rows]` that can be drawn to.
pub(super) fn within_limits(
    bound: &Bound,
    [columns, rows]: [u32; 2],
    capabilities: &Capabilities,
) -> Option<(Viewport, Rect)> {
    let viewport = (*bound.viewports.get(bound.viewport)?)?;
    let most = capabilities.limits.max_texture_dimension_2d as f32;
    let (width, height) = (viewport.width.min(most), viewport.height.min(most));
    let on_target = |start: f32, length: f32, limit: u32| {
        length > 0.0 && start + length > 0.0 && start < limit as f32 && start + length < 2.0 * most
    };
    let unit = |depth: f32| if depth > 0.0 { depth.min(1.0) } else { 0.0 };
    let min_depth = unit(viewport.min_depth);
    let viewport =
        Viewport { width, height, min_depth, max_depth: unit(viewport.max_depth).max(min_depth), ..viewport };
    let scissor = bound.scissors[bound.viewport].intersect(Rect::of_size(columns, rows))?;
    (on_target(viewport.x, width, columns) && on_target(viewport.y, height, rows)).then_some((viewport, scissor))
}
