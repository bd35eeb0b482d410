//! Checks of where a draw's pixels go: the viewport, the scissor, the tests and the targets.

use super::State;
use crate::d3d10::*;
use crate::debug::{Call, report};
use crate::gpu;

impl State {
    pub(super) fn check_output(&self, call: Call<'_>) {
        let Some(target) = self.output_views().next() else {
            if self.stream_targets.iter().all(Option::is_none) {
                report!(call, NoPixels, "there is no render target, depth buffer or target of stream output");
            }
            return;
        };
        // A draw that streams out may mean to draw nothing.
        if self.stream_targets.iter().any(Option::is_some) {
            return;
        }
        let ([width, height], name) = (target.size(), target.resource.name());
        let Some(viewport) = self.viewports.first() else {
            return report!(call, NoViewport, "there is no viewport; Direct3D 10 starts with none");
        };
        let (left, top) = (viewport.top_left_x, viewport.top_left_y);
        let area = gpu::Rect { left, top, right: left + viewport.width as i32, bottom: top + viewport.height as i32 };
        // A geometry shader may choose another viewport.
        match area.intersect(gpu::Rect::of_size(width, height)) {
            _ if self.viewports.len() > 1 => {}
            None => report!(call, NoViewport, "{viewport:?} has no pixel of {name}"),
            Some(area) if self.scissor_enabled() => self.check_scissor(call, area),
            Some(_) => {}
        }
        if self.blend.sample_mask.trailing_zeros() >= target.resource.layout().samples.count {
            report!(call, NoPixels, "the sample mask is {:#X}", self.blend.sample_mask);
        }
        self.check_tests(call);
    }

    fn check_scissor(&self, call: Call<'_>, area: gpu::Rect) {
        let Some(scissor @ &Rect { left, top, right, bottom }) = self.scissors.first() else {
            return report!(call, NoPixels, "the scissor test is on, and there is no scissor rectangle");
        };
        if area.intersect(gpu::Rect { left, top, right, bottom }).is_none() {
            report!(call, NoPixels, "the scissor {scissor:?} has no pixel of the viewport");
        }
    }

    fn check_tests(&self, call: Call<'_>) {
        let tests = self.depth_stencil.as_ref().map_or_else(DepthStencilDesc::default, DepthStencilState::get_desc);
        let depth = self.depth_target.as_ref().filter(|_| tests.depth_enable);
        let stencil = self.depth_target.is_some() && tests.stencil_enable;
        match (depth, tests.depth_func) {
            (None, _) => {}
            (_, ComparisonFunc::Never) if !stencil => report!(call, NoPixels, "the depth test is Never"),
            (Some(view), compare @ (ComparisonFunc::Less | ComparisonFunc::LessEqual)) => {
                if !call.layer.is_depth_written() {
                    let name = view.get_resource().name();
                    report!(call, DepthNotCleared, "{name} has never been cleared, so {compare:?} fails above depth 0");
                }
            }
            _ => call.layer.note_depth_write(),
        }
        if stencil || depth.is_some() && tests.depth_write_mask == DepthWriteMask::All {
            return;
        }
        let blend = self.blend.state.as_ref().map_or_else(BlendDesc1::default, BlendState::get_desc1);
        let mut targets = self.targets.iter().zip(blend.render_target);
        if self.pixel_shader.is_none() {
            report!(call, NoOutput, "there is no pixel shader, and neither depth nor stencil is written");
        } else if targets.all(|(view, blend)| view.is_none() || blend.render_target_write_mask.is_empty()) {
            report!(call, NoOutput, "every write mask is 0, and neither depth nor stencil is written");
        }
    }
}
