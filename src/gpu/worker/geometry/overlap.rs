//! Viewports that overlap. A draw for each would lose the order of primitives there, so one draw serves them all.

use d3d_shader_translate::reflection::SystemValue;

use crate::gpu::worker::bound::Bound;
use crate::gpu::worker::pipeline::Program;
use crate::gpu::{MAX_VIEWPORTS, Rect, Viewport};

/// Bounds that nothing is inside.
const NOTHING: [f32; 4] = [2.0, 2.0, -2.0, -2.0];

pub(super) struct Overlap {
    /// The viewport to draw with.
    pub around: Viewport,
    pub placements: Vec<[[f32; 4]; 2]>,
}

/// The pixels that a viewport can draw to.
fn shown(bound: &Bound, index: usize) -> Option<(Viewport, Rect)> {
    let it = bound.viewports[index]?;
    let [left, top, right, bottom] = [it.x, it.y, it.x + it.width, it.y + it.height].map(|edge| edge as i32);
    Some((it, Rect { left, top, right, bottom }.intersect(bound.scissors[index])?))
}

impl Overlap {
    /// `None` also where one draw cannot serve: for different depth ranges, or with no clip distances to spare.
    pub fn find(last: &Program, bound: &Bound) -> Option<Self> {
        let distances = [SystemValue::ClipDistance, SystemValue::CullDistance].map(|it| last.output_components(it));
        if last.output_components(SystemValue::ViewportArrayIndex) == 0 || distances[0] + distances[1] > 4 {
            return None;
        }
        let all: Vec<_> = (0..MAX_VIEWPORTS).filter_map(|index| shown(bound, index)).collect();
        let overlaps = |index: usize| all[..index].iter().any(|(_, earlier)| earlier.intersect(all[index].1).is_some());
        let (first, depths) = (all.first()?.0, |it: &Viewport| [it.min_depth, it.max_depth]);
        if !(1..all.len()).any(overlaps) || all.iter().any(|(other, _)| depths(other) != depths(&first)) {
            return None;
        }
        let width = all.iter().map(|(_, rect)| rect.right).max()? as f32;
        let height = all.iter().map(|(_, rect)| rect.bottom).max()? as f32;
        let normalized = |x: f32, y: f32| [2.0 * x / width - 1.0, 1.0 - 2.0 * y / height];
        let placement = |(it, rect): (Viewport, Rect)| {
            let [x, y] = normalized(it.x + it.width / 2.0, it.y + it.height / 2.0);
            let [left, bottom] = normalized(rect.left as f32, rect.bottom as f32);
            let [right, top] = normalized(rect.right as f32, rect.top as f32);
            [[it.width / width, it.height / height, x, y], [left, bottom, right, top]]
        };
        let placements = (0..MAX_VIEWPORTS).map(|index| shown(bound, index).map_or([[0.0; 4], NOTHING], placement));
        Some(Self { around: Viewport { x: 0.0, y: 0.0, width, height, ..first }, placements: placements.collect() })
    }
}
