//! Chooses how draws count their samples where the backend's queries do not, so that queries share passes.
//!
//! A counting target serves four queries a pass, and any draw. The counting shader serves any number, but only draws
//! that write nothing, and in a pass that has nothing else.

use d3d_shader_translate::reflection::SystemValue;

use super::attachments::written;
use crate::gpu::key::{BiasSize, RasterKey};
use crate::gpu::worker::bound::Bound;
use crate::gpu::worker::context::{Binding, Context, PassPlan};
use crate::gpu::worker::pipeline::{DEPTH_BINDING, Program, StageLayout, TOTALS_BINDING};

/// Up to this many uncounted draws between two queries stay in the pass, though that takes a second pipeline of each.
const SHORT_GAP: u32 = 16;
/// From this many counted draws in a row, the shader's pass costs no more than the target's.
const LONG_RUN: u32 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Method {
    #[default]
    Off,
    Target,
    Shader,
}

pub(super) struct Chooser {
    method: Method,
    /// The uncounted draws in a row, and the counted ones: so far, and the last time.
    gap: u32,
    last_gap: u32,
    run: u32,
    last_run: u32,
}

impl Default for Chooser {
    fn default() -> Self {
        Self { method: Method::Off, gap: u32::MAX, last_gap: u32::MAX, run: u32::MAX, last_run: u32::MAX }
    }
}

impl Chooser {
    #[inline]
    pub fn method(&self) -> Method {
        self.method
    }

    /// Chooses for the next draw, and tells whether that is a change. `plan` is the last draw's.
    #[inline]
    pub fn update(&mut self, bound: &Bound, context: &Context, programs: [&Program; 2], plan: &PassPlan) -> bool {
        let method = if context.occlusion.needs_counting() {
            self.for_counted(suits_shader(bound, context, programs))
        } else {
            self.gap = self.gap.saturating_add(1);
            let is_open = context.passes.open.is_some() && plan.counting != Default::default();
            let stays = self.method == Method::Target && is_open && self.gap.max(self.last_gap) <= SHORT_GAP;
            if stays { Method::Target } else { Method::Off }
        };
        std::mem::replace(&mut self.method, method) != method
    }

    fn for_counted(&mut self, suits_shader: bool) -> Method {
        if self.gap > 0 {
            (self.last_gap, self.last_run) = (std::mem::take(&mut self.gap), std::mem::take(&mut self.run));
        }
        self.run = self.run.saturating_add(1);
        // Queries that take turns with other draws would else end a pass each.
        let is_run = self.last_gap > SHORT_GAP || self.last_run >= LONG_RUN || self.run > LONG_RUN;
        if suits_shader && is_run { Method::Shader } else { Method::Target }
    }
}

/// Whether the draw writes nothing, and only the depth test can reject its pixels.
fn suits_shader(bound: &Bound, context: &Context, [vertex, pixel]: [&Program; 2]) -> bool {
    use wgpu::DownlevelFlags as Flags;
    let (capabilities, raster) = (context.capabilities(), RasterKey::from(&bound.raster));
    let is_clipped =
        [SystemValue::ClipDistance, SystemValue::CullDistance].map(|it| vertex.output_components(it)) != [0; 2];
    written(bound, pixel) == 0
        && bound.targets.depth.is_some()
        && bound.depth_stencil.stencil.is_none()
        && (raster.bias != BiasSize::Large && raster.bias_steps == 0 && bound.raster.bias_slope == 0.0)
        && (!raster.unclipped_depth && bound.legacy.clip_planes == 0 && !is_clipped)
        && (bound.legacy.alpha_test.is_none() && !bound.blend.alpha_to_coverage)
        && capabilities.downlevel.contains(Flags::READ_ONLY_DEPTH_STENCIL | Flags::FRAGMENT_WRITABLE_STORAGE)
        && !context.is_gl()
        && !pixel.decides_coverage()
}

/// What the counting shader binds.
pub(super) fn bind_group(stage: &StageLayout, plan: &PassPlan, context: &mut Context) -> Option<wgpu::BindGroup> {
    let totals = context.occlusion.totals(&context.wgpu.device);
    Some(context.bindings.group(&[
        Binding::Layout(stage.group.clone()?),
        Binding::View(DEPTH_BINDING, plan.depth.as_ref()?.view(wgpu::TextureAspect::DepthOnly)),
        Binding::Buffer(TOTALS_BINDING, totals, None),
    ]))
}
