//! The debug layer's checks of Direct3D 8 and 9.

mod geometry;
mod output;
mod setters;
mod shading;

pub(super) use geometry::Source;

use super::Device;
use crate::d3d9::PrimitiveType;
use crate::debug::report;

impl Device {
    /// Checks a draw, if the layer is on. What the draw itself refuses is left to it.
    #[inline]
    pub(super) fn debug_draw(&self, primitive_type: PrimitiveType, primitives: u32, source: Source<'_>) {
        self.debug().check(source.call(), |call| {
            let count = primitive_type.vertex_count(primitives);
            let (Some(declaration), Some(count)) = (&self.state.declaration, count) else { return };
            if count == 0 {
                return report!(call, EmptyDraw, "the count of primitives is 0");
            }
            self.check_inputs(call, declaration);
            self.check_geometry(call, declaration, count, source);
            self.check_winding(call, declaration, primitive_type, count, source);
            self.check_shading(call, declaration);
            self.check_output(call);
        });
    }
}
