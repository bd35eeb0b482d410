//! Lines of Direct3D's thickness, where the rasteriser draws rectangles one pixel wide.
//!
//! Such a rectangle has every pixel that Direct3D draws, and on a slope up to one more in each column or row.

use naga::BuiltIn;

use super::{Builder, Value};
use crate::layout::Constant;

/// More than the error of interpolation, so that the two pixels of a tie agree on which is kept.
const TIE: f32 = 1.0 / 256.0;
/// More than snapping the ends moves a line.
const SNAP: f32 = 1.0 / 400.0;

impl<'a> Builder<'a> {
    /// Whether the pixel is one too many. `on_line` is the interpolated position, in normalised coordinates.
    pub(super) fn is_beside_line(&'a self, on_line: Value<'a>) -> Value<'a> {
        let transform = self.supplied_floats(Constant::ViewportTransform);
        let on_line = on_line * transform.xy() + transform.swizzle(&[2, 3]);
        let away = self.built_in(BuiltIn::Position { invariant: false }).xy() - on_line;
        // However the rasteriser interpolates, the point stays on the line.
        let [across, down] = [on_line.ddx(), on_line.ddy()];
        let along = across.dot(across).ge(down.dot(down)).select(across, down);
        let is_wide = along.x().abs().ge(along.y().abs());
        let [along, away] = [along, away].map(|it| is_wide.select(it, it.swizzle(&[1, 0])));
        let slope = along.y() / along.x();
        let distance = away.y() - away.x() * slope;
        // A tie goes to the upper or left pixel.
        let is_farther = (distance + TIE).abs().gt(0.5);
        // Near the rectangle's edge the nearer pixel may be missing, and one too many is better than a gap.
        let nearer = (1.0 - distance.abs()) / (slope * slope + 1.0).sqrt();
        is_farther & nearer.lt(0.5 - SNAP)
    }
}
