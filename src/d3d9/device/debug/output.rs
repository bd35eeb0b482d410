//! Checks of where a draw's pixels go: the viewport, the scissor, the tests and the masks.

use crate::d3d9::{RenderState as Rs, *};
use crate::debug::{Call, report};

impl Device {
    pub(super) fn check_output(&self, call: Call<'_>) {
        let Ok(target) = self.get_render_target(0) else { return };
        self.check_area(call, &target);
        let state = &*self.state;
        let depth = self.targets.depth.as_ref().filter(|_| state.render(Rs::ZEnable) != ZBuffer::False);
        let stencil = self.targets.depth.is_some() && state.render(Rs::StencilEnable);
        if let Some(depth) = depth {
            self.check_depth(call, &target, depth);
        }
        if state.render(Rs::AlphaTestEnable) && state.render(Rs::AlphaFunc) == CmpFunc::Never {
            report!(call, NoPixels, "AlphaFunc is Never");
        } else if depth.is_some() && !stencil && state.render(Rs::ZFunc) == CmpFunc::Never {
            report!(call, NoPixels, "ZFunc is Never");
        } else if stencil
            && (state.render(Rs::StencilFunc), state.render(Rs::StencilFail)) == (CmpFunc::Never, StencilOp::Keep)
            && !state.render(Rs::TwoSidedStencilMode)
        {
            report!(call, NoPixels, "StencilFunc is Never, and StencilFail is Keep");
        }
        let writes_depth = depth.is_some() && state.render(Rs::ZWriteEnable);
        let is_masked = !state.render(Rs::ColorWriteEnable).intersects(ColorWrite::all());
        if is_masked && !writes_depth && !stencil && (1..4).all(|index| self.get_render_target(index).is_err()) {
            report!(call, NoOutput, "ColorWriteEnable is 0, and neither depth nor stencil is written");
        }
    }

    fn check_area(&self, call: Call<'_>, target: &Surface) {
        let (viewport, scissor, [width, height, _]) = (self.state.viewport, self.state.scissor, target.size());
        let right = viewport.x.saturating_add(viewport.width).min(width);
        let bottom = viewport.y.saturating_add(viewport.height).min(height);
        if viewport.x >= right || viewport.y >= bottom {
            return report!(call, NoViewport, "{viewport:?} has no pixel of {}", target.name());
        }
        let [left, top, right, bottom] = [viewport.x, viewport.y, right, bottom].map(u32::cast_signed);
        let area = Rect { left, top, right, bottom };
        if self.state.render(Rs::ScissorTestEnable) && area.to_engine().intersect(scissor.to_engine()).is_none() {
            report!(call, NoPixels, "the scissor {scissor:?} has no pixel of the viewport {area:?}");
        }
    }

    fn check_depth(&self, call: Call<'_>, target: &Surface, depth: &Surface) {
        if depth.size()[0] < target.size()[0] || depth.size()[1] < target.size()[1] {
            report!(call, DepthBufferTooSmall, "{} is smaller than {}", depth.name(), target.name());
        }
        let compare = self.state.render(Rs::ZFunc);
        if depth.images.desc.lockable || !matches!(compare, CmpFunc::Less | CmpFunc::LessEqual) {
            call.layer.note_depth_write();
        } else if !call.layer.is_depth_written() {
            let name = depth.name();
            report!(call, DepthNotCleared, "{name} has never been cleared, so {compare:?} fails for any depth above 0");
        }
    }
}
