//! Which targets a draw's pass has, and what happens to those that the draw also samples.
//!
//! A sampled target that the draw does not write is left out, or attached read-only if it is depth. One that it does
//! write is sampled from a snapshot.

use smallvec::SmallVec;

use super::counting::Method;
use crate::gpu::key::{Counting, TargetFormats};
use crate::gpu::worker::bound::{Bound, Dirty, PIXEL, VERTEX};
use crate::gpu::worker::context::{Attachment, Context, Pass, PassPlan};
use crate::gpu::worker::pipeline::{Program, uses_second_source};
use crate::gpu::worker::skip::Skip;
use crate::gpu::worker::store::Store;
use crate::gpu::worker::texture::{Access, Role};
use crate::gpu::{Aspect, Capabilities, MAX_TARGETS, ShaderResource, StencilOperation, TextureView};

/// In masks of attachments, the bits after the colours.
const DEPTH: u16 = 1 << MAX_TARGETS;
const STENCIL: u16 = DEPTH << 1;

#[derive(Default)]
pub(super) struct Attachments {
    /// The bound views, each with its bit.
    views: SmallVec<(u16, TextureView), 4>,
    /// Whether a view that only shares a target's texture counts as sampling it.
    by_texture: bool,
    /// The attachments that each stage samples.
    sampled: [u16; 2],
    usage: Usage,
    plan: PassPlan,
    /// How much of the pass can be drawn to.
    extent: [u32; 2],
}

/// What a draw does with the attachments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Usage {
    written: u16,
    /// Those that are sampled as they are, and from snapshots.
    read: u16,
    copied: u16,
    tests: bool,
    /// With a second source, the second output is not the second target's.
    dual_source: bool,
    counting: Method,
}

/// The attachments that the bound state writes, of those that are bound.
pub(super) fn written(bound: &Bound, pixel: &Program) -> u16 {
    let targets = bound.blend.targets.iter().zip(&bound.targets.colors).enumerate();
    let colors =
        targets.fold(0, |mask, (slot, (blend, view))| mask | u8::from(blend.write_mask != 0 && view.is_some()) << slot);
    let state = &bound.depth_stencil;
    let stencil = state.stencil.is_some_and(|stencil| {
        let operations = [stencil.front, stencil.back].map(|face| [face.fail, face.depth_fail, face.pass]);
        stencil.write_mask != 0 && operations.as_flattened().iter().any(|it| *it != StencilOperation::Keep)
    });
    let depth = state.depth_write && state.depth_test.is_some();
    u16::from(pixel.colors & colors) | if depth { DEPTH } else { 0 } | if stencil { STENCIL } else { 0 }
}

impl Attachments {
    #[inline]
    pub fn plan(&self) -> &PassPlan {
        &self.plan
    }

    pub fn extent(&self) -> [u32; 2] {
        self.extent
    }

    #[inline]
    pub fn needs_snapshot(&self, view: &TextureView) -> bool {
        self.usage.copied != 0 && self.overlapped(view) & self.usage.copied != 0
    }

    #[inline]
    pub fn note_draw(&self, pass: &mut Pass, dirty: &mut Dirty) {
        if self.usage.written & (DEPTH | STENCIL) != 0 {
            pass.note_depth_stencil_write();
        }
        // The snapshot is stale now.
        if self.usage.copied != 0 {
            *dirty |= Dirty::RESOURCES | Dirty::TARGETS;
        }
    }

    /// Marks the targets and resources as dirty where the draw uses the attachments in a new way.
    pub fn update_usage(
        &mut self,
        bound: &mut Bound,
        programs: [&Program; 2],
        counting: Method,
        capabilities: &Capabilities,
    ) {
        if bound.dirty.contains(Dirty::TARGETS) {
            let views = bound.targets.colors.iter().chain([&bound.targets.depth]).enumerate();
            self.views = views.filter_map(|(bit, view)| Some((1 << bit, (*view)?))).collect();
            // OpenGL confines a texture to the levels of its bound view, even as a target.
            self.by_texture = capabilities.backend == wgpu::Backend::Gl;
        }
        for stage in [VERTEX, PIXEL].into_iter().filter(|stage| bound.dirty.intersects(Dirty::resources(*stage))) {
            let declared = programs[stage].reflection().textures.iter();
            self.sampled[stage] =
                declared.fold(0, |mask, it| match bound.stages[stage].resources.get(usize::from(it.slot)) {
                    Some(Some(ShaderResource::Texture(view))) => mask | self.overlapped(view),
                    _ => mask,
                });
        }
        let mut usage = self.usage;
        if bound.dirty.intersects(Dirty::OUTPUT | Dirty::TARGETS) {
            usage.written = written(bound, programs[PIXEL]);
            usage.tests = bound.depth_stencil.depth_test.is_some() || bound.depth_stencil.stencil.is_some();
            (usage.dual_source, usage.counting) = (uses_second_source(bound.blend.targets[0].equations), counting);
            bound.dirty.remove(Dirty::OUTPUT);
        }
        let sampled = self.sampled[VERTEX] | self.sampled[PIXEL];
        let can_share = capabilities.downlevel.contains(wgpu::DownlevelFlags::READ_ONLY_DEPTH_STENCIL)
            && !(capabilities.quirks.joins_depth_and_stencil && usage.written >= DEPTH);
        usage.copied = sampled & (usage.written | if can_share { 0 } else { DEPTH | STENCIL });
        // The two aspects have one snapshot.
        usage.copied |= if usage.copied >= DEPTH { DEPTH | STENCIL } else { 0 };
        usage.read = sampled & !usage.copied;
        if usage.copied != self.usage.copied {
            bound.dirty |= Dirty::RESOURCES;
        }
        if std::mem::replace(&mut self.usage, usage) != usage {
            bound.dirty |= Dirty::TARGETS;
        }
    }

    /// The attachments that share an image with `view`.
    #[inline]
    fn overlapped(&self, view: &TextureView) -> u16 {
        let overlaps = |target: &TextureView| {
            let layers = |it: &TextureView| u32::from(it.first_layer)..u32::from(it.first_layer) + u32::from(it.layers);
            let (ours, theirs) = (layers(view), layers(target));
            let level = target.first_level.wrapping_sub(view.first_level) < view.levels;
            self.by_texture || level && ours.start < theirs.end && theirs.start < ours.end
        };
        let shared = self.views.iter().filter(|(_, target)| target.texture == view.texture && overlaps(target));
        let mask = shared.fold(0, |mask, (bit, _)| mask | bit);
        if view.aspect == Aspect::Stencil { mask | (mask & DEPTH) << 1 } else { mask }
    }

    /// Ends the open pass unless it serves this draw too.
    pub fn update_plan(
        &mut self,
        bound: &mut Bound,
        store: &mut Store,
        context: &mut Context,
        formats: &mut TargetFormats,
    ) -> Result<(), Skip> {
        let (plan, extent) = self.plan_pass(bound, store, context)?;
        if std::mem::replace(&mut self.extent, extent) != extent {
            bound.dirty |= Dirty::DYNAMIC;
        }
        if plan != self.plan {
            context.end_pass();
            *formats = TargetFormats {
                colors: plan.colors.each_ref().map(|color| color.as_ref().map(|it| (it.image.format, it.srgb))),
                depth: plan.depth.as_ref().map(|depth| depth.image.format),
                samples: plan.samples,
                counting: plan.counting,
            };
            self.plan = plan;
            bound.dirty |= Dirty::PIPELINE | Dirty::DYNAMIC | Dirty::CONSTANTS;
        }
        Ok(())
    }

    fn plan_pass(&self, bound: &Bound, store: &mut Store, context: &mut Context) -> Result<(PassPlan, [u32; 2]), Skip> {
        let (usage, mut plan) = (self.usage, PassPlan::default());
        let mut attach = |view: &TextureView, access, context: &mut Context| {
            let layer = if bound.layer < view.layers { bound.layer } else { 0 };
            store.texture_mut(view.texture)?.attachment(context, view, layer.into(), access)
        };
        for (slot, view) in
            bound.targets.colors.iter().enumerate().take(if usage.dual_source { 1 } else { MAX_TARGETS })
        {
            let view = view.as_ref().filter(|view| usage.read & 1 << slot == 0 && !view.format.has_depth());
            let color = view.and_then(|view| attach(view, Access::Draw, context));
            plan.colors[slot] = color.filter(|color| !plan.colors.iter().flatten().any(|it| it.is_same_image(color)));
        }
        let tests_only = usage.read & DEPTH != 0 && usage.written & STENCIL == 0;
        let access = if tests_only { Access::Test } else { Access::Draw };
        let depth = bound.targets.depth.and_then(|view| attach(&view, access, context));
        plan.depth = depth.filter(|depth| depth.image.storage.has_depth());

        leave_out_idle(&mut plan, usage, bound);
        let samples = plan.colors.iter().flatten().chain(&plan.depth).next().map(Attachment::samples);
        plan.samples = samples.unwrap_or(1);
        if plan.colors.iter().flatten().any(|color| color.samples() != plan.samples) {
            return Err(Skip::dropped("its targets have different sample counts"));
        }
        let extent = least_size(plan.colors.iter().flatten().chain(&plan.depth));

        if let Some(depth) = plan.depth.as_ref().filter(|_| usage.counting == Method::Shader && plan.samples == 1) {
            // It is sampled, so it has to be up to date.
            bound.targets.depth.and_then(|view| attach(&view, Access::Read(Role::Main), context));
            let (size, depth) = (depth.size(), plan.depth);
            let plan = PassPlan {
                depth,
                read_only: [true; 2],
                counting: Counting::Shader,
                size,
                samples: 1,
                ..Default::default()
            };
            return Ok((plan, extent.unwrap_or(size)));
        }
        if usage.counting != Method::Off && !usage.dual_source || extent.is_none() && context.occlusion.is_active() {
            plan.counting = counter_slot(&plan).map_or(Counting::Off, Counting::Target);
        }
        let extent =
            extent.or_else(|| viewport_end(bound, context.capabilities()).filter(|_| plan.counting != Counting::Off));
        let extent = extent.ok_or(Skip::NoTarget)?;
        // Depth that cannot be copied cannot have a stand-in.
        plan.size = plan.depth.as_ref().filter(|depth| depth.is_sealed()).map_or(extent, Attachment::size);

        // Lights take turns with draws that mark their stencil, and the pass should go on through both.
        let goes_on = context.passes.open.is_some() && self.plan.read_only[0] && usage.written & DEPTH == 0;
        let is_alike = plan.depth == self.plan.depth && plan.colors == self.plan.colors;
        plan.read_only = [usage.read & DEPTH != 0 || goes_on && is_alike, usage.read & STENCIL != 0];
        if context.capabilities().quirks.joins_depth_and_stencil {
            plan.read_only = [usage.read >= DEPTH; 2];
        } else if let Some(depth) = &plan.depth {
            plan.read_only[1] |= plan.read_only[0] && !depth.image.storage.has_stencil();
        }
        Ok((plan, extent))
    }
}

/// An attachment that the draw does not use stays only where that costs nothing and clips nothing.
fn leave_out_idle(plan: &mut PassPlan, usage: Usage, bound: &Bound) {
    let is_written = |slot: usize| usage.written & 1 << slot != 0;
    let written =
        plan.colors.iter().enumerate().filter_map(|(slot, color)| color.as_ref().filter(|_| is_written(slot)));
    let reach = bound.viewports[bound.viewport].map_or([0.0; 2], |it| [it.x + it.width, it.y + it.height]);
    let holds_viewport = |color: &&Attachment| (0..2).all(|axis| reach[axis] <= color.size()[axis] as f32);
    // Dead Space draws shadows beside an unwritten target of one pixel.
    let size = least_size(written)
        .or_else(|| least_size(plan.colors.iter().flatten().take(1).filter(holds_viewport)))
        .or_else(|| least_size(plan.depth.iter().filter(|_| usage.tests)))
        .or_else(|| least_size(plan.colors.iter().flatten().take(1)));
    for (slot, color) in plan.colors.iter_mut().enumerate() {
        color.take_if(|color| !is_written(slot) && Some(color.size()) != size);
    }
    if let Some(color) = plan.colors.iter().flatten().next() {
        plan.depth.take_if(|depth| depth.samples() != color.samples() || !usage.tests && Some(depth.size()) != size);
    }
}

fn least_size<'a>(attachments: impl Iterator<Item = &'a Attachment>) -> Option<[u32; 2]> {
    attachments.map(Attachment::size).reduce(|one, other| [one[0].min(other[0]), one[1].min(other[1])])
}

/// The slot after the last target keeps the pass small, and the first slot free for alpha to coverage.
fn counter_slot(plan: &PassPlan) -> Option<u8> {
    let after = plan.colors.iter().rposition(Option::is_some).map_or(1, |used| used + 1);
    plan.colors.iter().rposition(Option::is_none).map(|last| after.min(last) as u8)
}

/// With nothing attached, the viewport gives the pass its size.
fn viewport_end(bound: &Bound, capabilities: &Capabilities) -> Option<[u32; 2]> {
    let it = bound.viewports[bound.viewport]?;
    Some([it.x + it.width, it.y + it.height].map(|end| (end.ceil() as u32).clamp(1, capabilities.max_texture_size)))
}
