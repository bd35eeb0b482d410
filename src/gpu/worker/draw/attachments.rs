//! Which targets a draw's pass has, and what happens to those that the draw also samples.
//!
//! A sampled target that the draw does not write is left out, or attached read-only if it is depth. One that it does
//! write is sampled from a snapshot.

use crate::gpu::worker::bound::{Bound, PIXEL, VERTEX};
use crate::gpu::worker::context::PassPlan;
use crate::gpu::worker::pipeline::{Program, TargetFormat, TargetFormats, uses_second_source};
use crate::gpu::worker::texture::{Access, Role};
use crate::gpu::worker::{Dirty, Skip, Worker};
use crate::gpu::{MAX_TARGETS, ShaderResource, StencilOperation, Targets, TextureView};

/// In masks of attachments, the bit after the colours.
const DEPTH: u16 = 1 << MAX_TARGETS;

#[derive(Default)]
pub(super) struct Feedback {
    /// The attachments that each stage samples.
    sampled: [u16; 2],
    /// The attachments that are sampled from snapshots.
    copied: u16,
    pub snapshots: bool,
}

/// The attachments that share an image with `view`. `by_texture` counts those that only share its texture.
#[inline]
fn overlapped(targets: &Targets, view: &TextureView, by_texture: bool) -> u16 {
    let overlaps = |target: &TextureView| {
        let layers =
            |view: &TextureView| u32::from(view.first_layer)..u32::from(view.first_layer) + u32::from(view.layers);
        let (ours, theirs) = (layers(view), layers(target));
        let level = target.first_level.wrapping_sub(view.first_level) < view.levels;
        target.texture == view.texture && (by_texture || level && ours.start < theirs.end && theirs.start < ours.end)
    };
    let attached = targets.colors.iter().chain([&targets.depth]).enumerate();
    attached.fold(0, |mask, (bit, target)| mask | u16::from(target.as_ref().is_some_and(overlaps)) << bit)
}

impl Bound {
    fn sampled(&self, stage: usize, program: &Program, by_texture: bool) -> u16 {
        program.reflection().textures.iter().fold(0, |mask, declared| {
            match self.stages[stage].resources.get(usize::from(declared.slot)) {
                Some(Some(ShaderResource::Texture(view))) => mask | overlapped(&self.targets, view, by_texture),
                _ => mask,
            }
        })
    }

    fn written(&self, pixel: &Program) -> u16 {
        let masked = self
            .blend
            .targets
            .iter()
            .enumerate()
            .fold(0, |mask, (slot, target)| mask | u8::from(target.write_mask != 0) << slot);
        let state = self.depth_stencil;
        let stencil = state.stencil.is_some_and(|stencil| {
            let operations = [stencil.front, stencil.back].map(|face| [face.fail, face.depth_fail, face.pass]);
            stencil.write_mask != 0
                && operations.as_flattened().iter().any(|operation| *operation != StencilOperation::Keep)
        });
        u16::from(pixel.colors & masked)
            | if stencil || state.depth_write && state.depth_test.is_some() { DEPTH } else { 0 }
    }
}

impl Worker {
    /// Resolves the dirty stages' resources and the targets, which may end the pass and submit.
    pub(super) fn refresh_textures(&mut self) -> Result<(), Skip> {
        let (bound, derived) = (&mut self.bound, &mut self.derived);
        let Some(programs) = &derived.programs else { return Err(Skip::Invisible) };
        // OpenGL confines a texture to the levels of its bound view, even as a target.
        let by_texture = self.context.is_gl();
        let feedback = &mut derived.attachments;
        for stage in [VERTEX, PIXEL] {
            if bound.dirty.intersects(Dirty::resources(stage)) {
                let sampled = bound.sampled(stage, &programs[stage], by_texture);
                if std::mem::replace(&mut feedback.sampled[stage], sampled) != sampled {
                    bound.dirty |= Dirty::TARGETS;
                }
            }
        }
        let sampled = feedback.sampled[VERTEX] | feedback.sampled[PIXEL];
        if bound.dirty.contains(Dirty::TARGETS) {
            let read_only_depth =
                self.context.capabilities().downlevel.contains(wgpu::DownlevelFlags::READ_ONLY_DEPTH_STENCIL);
            let copied = if sampled == 0 {
                0
            } else {
                sampled & (bound.written(&programs[PIXEL]) | if read_only_depth { 0 } else { DEPTH })
            };
            if std::mem::replace(&mut feedback.copied, copied) != copied {
                bound.dirty |= Dirty::RESOURCES;
            }
            feedback.snapshots = copied != 0;
        }

        let copied = feedback.copied;
        for stage in [VERTEX, PIXEL] {
            if bound.dirty.take(Dirty::resources(stage)) {
                let drawn_to =
                    |view: &TextureView| copied != 0 && overlapped(&bound.targets, view, by_texture) & copied != 0;
                let findings = derived.resources[stage].resolve(
                    &programs[stage],
                    &bound.stages[stage],
                    (&mut self.store, &mut self.context),
                    drawn_to,
                );
                bound.dirty.set(Dirty::PIPELINE, findings.new_variant || bound.dirty.contains(Dirty::PIPELINE));
                bound.dirty.set(Dirty::TARGETS, findings.twins || bound.dirty.contains(Dirty::TARGETS));
                if derived.pipeline.as_ref().is_some_and(|pipeline| pipeline.modules[stage].follows_resources) {
                    bound.dirty |= Dirty::constants(stage);
                }
            }
        }
        if self.bound.dirty.contains(Dirty::TARGETS) {
            let plan = self.plan_pass(sampled & !copied)?;
            self.bound.dirty.remove(Dirty::TARGETS);
            self.adopt(plan);
        }
        Ok(())
    }

    /// `read` is the attachments that the draw samples as they are.
    fn plan_pass(&mut self, read: u16) -> Result<PassPlan, Skip> {
        let bound = &self.bound;
        let mut attach = |view: &TextureView, access| {
            let layer = if bound.layer < view.layers { bound.layer } else { 0 };
            self.store.texture_mut(view.texture)?.attachment(&mut self.context, view, layer.into(), access)
        };
        // With a second source, the second output is not the second target's.
        let dual_source = uses_second_source(bound.blend.targets[0].equations);
        let mut plan = PassPlan { depth_read_only: read & DEPTH != 0, ..Default::default() };
        for (slot, view) in bound.targets.colors.iter().enumerate().take(if dual_source { 1 } else { MAX_TARGETS }) {
            let view = view.as_ref().filter(|view| read & 1 << slot == 0 && !view.format.has_depth());
            let color = view.and_then(|view| attach(view, Access::Write));
            plan.colors[slot] =
                color.filter(|color| !plan.colors.iter().flatten().any(|earlier| earlier.is_same_image(color)));
        }
        let access = if plan.depth_read_only { Access::Read(Role::Main) } else { Access::Write };
        plan.depth =
            bound.targets.depth.and_then(|view| attach(&view, access)).filter(|depth| depth.image.storage.has_depth());

        let color_size = plan
            .colors
            .iter()
            .flatten()
            .map(|color| color.size())
            .reduce(|one, other| [one[0].min(other[0]), one[1].min(other[1])]);
        let color_samples = plan.colors.iter().flatten().next().map(|color| color.samples());
        let tests = bound.depth_stencil.depth_test.is_some() || bound.depth_stencil.stencil.is_some();
        plan.depth.take_if(|depth| {
            // An idle depth buffer stays attached only where that costs nothing.
            color_samples.is_some_and(|samples| samples != depth.samples())
                || !tests && color_size.is_some_and(|size| size != depth.size())
        });
        plan.samples = color_samples.or(plan.depth.as_ref().map(|depth| depth.samples())).unwrap_or(1);
        if plan.colors.iter().flatten().any(|color| color.samples() != plan.samples) {
            return Err(Skip::dropped("its targets have different sample counts"));
        }

        let size = plan.depth.as_ref().map(|depth| depth.size()).or(color_size);
        let counting = &self.context.counting;
        if !dual_source && counting.needs_counter() || size.is_none() && counting.is_active() {
            plan.counter = plan.colors.iter().rposition(Option::is_none).map(|last| {
                // The slot after the last target keeps the pass small, and the first slot free for alpha to coverage.
                let after = plan.colors.iter().rposition(Option::is_some).map_or(1, |used| used + 1);
                after.min(last) as u8
            });
        }
        let most = self.context.capabilities().max_texture_size;
        let viewport = bound.viewports[bound.viewport].filter(|_| plan.counter.is_some());
        let viewport_size =
            viewport.map(|it| [it.x + it.width, it.y + it.height].map(|end| (end.ceil() as u32).clamp(1, most)));
        plan.size = size.or(viewport_size).ok_or(Skip::Invisible)?;
        Ok(plan)
    }

    fn adopt(&mut self, plan: PassPlan) {
        if plan == self.derived.plan {
            return;
        }
        self.context.end_pass();
        self.derived.key.targets = TargetFormats {
            colors: plan.colors.each_ref().map(|color| {
                color.as_ref().map(|it| TargetFormat {
                    format: it.image.format,
                    storage: it.image.storage,
                    srgb: it.srgb,
                })
            }),
            depth: plan.depth.as_ref().map(|depth| depth.image.storage),
            counter: plan.counter,
            samples: plan.samples,
        };
        self.derived.plan = plan;
        self.bound.dirty |= Dirty::PIPELINE | Dirty::DYNAMIC | Dirty::CONSTANTS;
    }
}
