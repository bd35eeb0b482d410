//! Render passes. Each is recorded first and given to wgpu later, so that its pipelines can compile side by side and
//! a discard or resolve that follows can become its store operation.
//!
//! Colour bytes a sample are limited, so a pass can be split into parts that each get every draw. Only the last part
//! has the real depth buffer; the others test against copies.

mod commands;
mod encode;
mod pipelines;

use std::ops::Range;
use std::sync::Arc;

use commands::Command;
pub(crate) use commands::Primitives;
pub(crate) use pipelines::{Compiled, RenderPipelines};
use smallvec::SmallVec;

use super::clear::Clear;
use super::scratch::Purpose;
use super::{Attachment, COUNTER_FORMAT, Context};
use crate::Statistics;
use crate::gpu::key::Counting;
use crate::gpu::{ClearValue, MAX_TARGETS};

/// The debug groups that passes show, should a program never close any.
const MOST_DEBUG_GROUPS: usize = 16;

/// What a pass renders to. An attachment of another size gets a stand-in.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PassPlan {
    pub colors: [Option<Attachment>; MAX_TARGETS],
    pub depth: Option<Attachment>,
    /// Of depth and of stencil, so that shaders can sample it.
    pub read_only: [bool; 2],
    pub counting: Counting,
    pub size: [u32; 2],
    pub samples: u32,
}

pub(crate) struct Pass {
    plan: PassPlan,
    colors: [Option<Loaded>; MAX_TARGETS],
    /// The slots and the depth buffer of each part.
    parts: SmallVec<(Range<usize>, Option<Loaded>), 1>,
    commands: Vec<Command>,
    set: commands::SetState,
    /// Those that were open when it began.
    debug_groups: Vec<Arc<str>>,
    has_queries: bool,
    query_set: Option<wgpu::QuerySet>,
    /// The textures that it samples and that could be drawn to.
    sampled: Vec<wgpu::Texture>,
    writes_depth_stencil: bool,
}

/// An attachment as a pass gets it.
struct Loaded {
    target: Attachment,
    view: wgpu::TextureView,
    clear: Option<ClearValue>,
    /// Of depth and of stencil.
    writable: [bool; 2],
    discards: bool,
    resolve: Option<wgpu::TextureView>,
}

#[derive(Default)]
pub(crate) struct Passes {
    pub open: Option<Pass>,
    /// Those that wgpu has yet to get.
    ended: Vec<Pass>,
    /// Emptied lists of commands, for their memory.
    spare: Vec<Vec<Command>>,
    /// The outermost of the `debug_depth` open groups.
    debug_groups: Vec<Arc<str>>,
    debug_depth: usize,
}

/// The slots of each part of a pass with these colour targets. There is always one part.
pub(crate) fn split_targets(
    formats: &[Option<wgpu::TextureFormat>],
    limits: &wgpu::Limits,
) -> SmallVec<Range<usize>, 1> {
    let (mut parts, mut start, mut end, mut bytes) = (SmallVec::new(), 0, 0, 0_u32);
    for (slot, format) in formats.iter().enumerate().filter_map(|(slot, format)| Some((slot, (*format)?))) {
        let cost = format.target_pixel_byte_cost().unwrap_or(0);
        bytes = bytes.next_multiple_of(format.target_component_alignment().unwrap_or(1)) + cost;
        if bytes > limits.max_color_attachment_bytes_per_sample {
            parts.push(start..end);
            (start, bytes) = (slot, cost);
        }
        end = slot + 1;
    }
    parts.push(start..end);
    parts
}

impl PassPlan {
    pub fn color_formats(&self) -> [Option<wgpu::TextureFormat>; MAX_TARGETS] {
        std::array::from_fn(|slot| match self.counting {
            Counting::Target(counter) if usize::from(counter) == slot => COUNTER_FORMAT.info().native,
            _ => self.colors[slot].as_ref().map(Attachment::format),
        })
    }
}

impl Pass {
    #[inline]
    pub fn plan(&self) -> &PassPlan {
        &self.plan
    }

    pub fn note_sampled(&mut self, texture: &wgpu::Texture) {
        if !self.sampled.contains(texture) {
            self.sampled.push(texture.clone());
        }
    }

    /// Without this, a stand-in for the depth buffer is not copied back.
    #[inline]
    pub fn note_depth_stencil_write(&mut self) {
        self.writes_depth_stencil = true;
    }

    /// The slot that has this image, where depth comes after the colours.
    pub(super) fn slot_of(&self, image: &Attachment) -> Option<usize> {
        let attached = self.colors.iter().map(Option::as_ref).chain([self.depth()]);
        attached.into_iter().position(|loaded| loaded.is_some_and(|loaded| loaded.target.is_same_image(image)))
    }

    /// Whether a draw in this pass can carry out the clear.
    pub(super) fn can_draw(&self, clear: &Clear) -> bool {
        let attached = self.colors.iter().flatten().chain(self.depth());
        attached.into_iter().any(|loaded| loaded.target == clear.target && clear.needs_only(loaded.writable))
    }

    fn depth(&self) -> Option<&Loaded> {
        self.parts.last()?.1.as_ref()
    }
}

impl Passes {
    pub fn push_debug_group(&mut self, name: Arc<str>) {
        if self.debug_depth < MOST_DEBUG_GROUPS {
            self.open.iter_mut().for_each(|pass| pass.commands.push(Command::PushDebugGroup(Arc::clone(&name))));
            self.debug_groups.push(name);
        }
        self.debug_depth += 1;
    }

    pub fn pop_debug_group(&mut self) {
        self.debug_depth = self.debug_depth.saturating_sub(1);
        if self.debug_groups.len() > self.debug_depth {
            self.open.iter_mut().for_each(|pass| pass.commands.push(Command::PopDebugGroup));
            self.debug_groups.pop();
        }
    }

    pub(super) fn draws_to(&self, image: &Attachment) -> bool {
        self.open.as_ref().is_some_and(|pass| pass.slot_of(image).is_some())
    }

    pub(super) fn writes_to(&self, image: &Attachment) -> bool {
        let is_depth = image.image.storage.has_depth();
        self.draws_to(image) && self.open.as_ref().is_some_and(|pass| !is_depth || pass.writes_depth_stencil)
    }

    pub(super) fn any_ended(&self) -> bool {
        !self.ended.is_empty()
    }

    pub(super) fn encode_ended(&mut self, encoder: &mut wgpu::CommandEncoder, statistics: &mut Statistics) {
        const MOST_SPARE: usize = 4;
        for mut pass in self.ended.drain(..) {
            pass.encode(encoder, statistics);
            pass.commands.clear();
            self.spare.push(pass.commands);
        }
        if self.spare.len() > MOST_SPARE {
            self.spare.sort_unstable_by_key(|commands| std::cmp::Reverse(commands.capacity()));
            self.spare.truncate(MOST_SPARE);
        }
    }

    /// Has the last pass that uses `image` not store it, if wgpu has yet to get that pass.
    pub(super) fn discard(&mut self, image: &Attachment) {
        let uses = |pass: &&mut Pass| pass.slot_of(image).is_some() || pass.sampled.contains(&image.image.texture);
        let Some(pass) = self.ended.iter_mut().rfind(uses) else { return };
        let depth = pass.parts.last_mut().and_then(|(_, depth)| depth.as_mut());
        for loaded in pass.colors.iter_mut().flatten().chain(depth) {
            // wgpu would take a pass of its own to discard one aspect alone.
            loaded.discards |= loaded.target.is_same_image(image) && loaded.writable == [true; 2];
        }
    }

    /// Has the last pass resolve `source` as it ends, if it can.
    fn resolve_at_end(&mut self, source: &Attachment, destination: &Attachment, view: &wgpu::TextureView) -> bool {
        let Some(pass) = self.ended.last_mut().filter(|pass| !pass.sampled.contains(&destination.image.texture)) else {
            return false;
        };
        let mut colors = pass.colors.iter_mut().flatten();
        let loaded = colors.find(|loaded| loaded.target == *source && loaded.resolve.is_none());
        loaded.map(|loaded| loaded.resolve = Some(view.clone())).is_some()
    }
}

impl Context {
    /// Makes sure that a pass is open, with no clear of its attachments pending. One that is open already has this plan.
    /// Tells whether what a draw sets in the pass has to be set again.
    #[inline]
    pub fn open_pass(&mut self, plan: &PassPlan) -> bool {
        let is_counter = matches!(plan.counting, Counting::Target(_));
        if self.passes.open.is_some() && self.clears.is_empty() && !is_counter {
            return false;
        }
        self.reopen_pass(plan, is_counter)
    }

    fn reopen_pass(&mut self, plan: &PassPlan, is_counter: bool) -> bool {
        if let Some(pass) = &self.passes.open {
            let is_stuck = |clear: &Clear| pass.slot_of(&clear.target).is_some() && !pass.can_draw(clear);
            if is_counter && self.occlusion.lacks_channel() || self.clears.any(is_stuck) {
                self.end_pass();
            }
        }
        let begins = self.passes.open.is_none();
        if begins {
            let colors = plan.colors.each_ref().map(|color| color.as_ref().map(|color| self.attach(color, plan.size)));
            let depth = plan.depth.as_ref().map(|depth| self.attach(depth, plan.size));
            let writable = plan.read_only.map(|read_only| !read_only);
            self.run_clears(|clear| depth.as_ref() == Some(&clear.target) && !clear.needs_only(writable));
            self.begin_pass(plan.clone(), colors, depth);
        }
        self.draw_clears() || begins
    }

    /// Opens a pass on these images, which have its size. Whole clears become its load operations.
    pub(super) fn begin_pass(
        &mut self,
        plan: PassPlan,
        colors: [Option<Attachment>; MAX_TARGETS],
        depth: Option<Attachment>,
    ) {
        self.end_pass();
        let mut colors = colors.map(|color| {
            let clear = self.clears.take_whole(color.as_ref()?);
            Some(self.load(color?, clear))
        });
        if let Counting::Target(slot) = plan.counting {
            let counter = self.scratch_target(Purpose::Counter, COUNTER_FORMAT, plan.size, plan.samples);
            colors[usize::from(slot)] = Some(self.load(counter, Some(ClearValue::Color([0.0; 4]))));
        }
        let depth_clear = depth.as_ref().and_then(|depth| self.clears.take_whole(depth));
        let slots = split_targets(&plan.color_formats(), &self.capabilities().limits);
        let last = slots.len() - 1;
        let parts = slots.into_iter().enumerate().map(|(part, slots)| {
            self.note_pass();
            let loaded = depth.clone().map(|mut depth| {
                if part < last && plan.read_only != [true; 2] {
                    let copy = self.scratch_like(Purpose::PartDepth(part as u8), &depth, plan.size);
                    self.copy_overlap(&depth, &copy);
                    depth = copy;
                }
                Loaded { writable: plan.read_only.map(|read_only| !read_only), ..self.load(depth, depth_clear) }
            });
            (slots, loaded)
        });
        self.passes.open = Some(Pass {
            parts: parts.collect(),
            plan,
            colors,
            commands: self.passes.spare.pop().unwrap_or_default(),
            set: Default::default(),
            debug_groups: self.passes.debug_groups.clone(),
            has_queries: false,
            query_set: None,
            sampled: Vec::new(),
            writes_depth_stencil: false,
        });
    }

    #[inline]
    pub fn end_pass(&mut self) {
        if self.passes.open.is_some() {
            self.end_open_pass();
        }
    }

    fn end_open_pass(&mut self) {
        self.end_stretch();
        let Some(mut pass) = self.passes.open.take() else { return };
        pass.query_set = self.occlusion.query_set().filter(|_| pass.has_queries).cloned();
        for written in pass.colors.iter().flatten().chain(pass.depth().filter(|_| pass.writes_depth_stencil)) {
            self.stand_ins.note_written(&written.target);
        }
        let counter = match pass.plan.counting {
            Counting::Target(slot) => pass.colors[usize::from(slot)].as_ref().map(|loaded| loaded.target.clone()),
            _ => None,
        };
        self.passes.ended.push(pass);
        if let Some(counter) = counter {
            self.sum_counter(&counter);
        }
    }

    /// Averages the samples of `source` into `destination`, which has its size and format.
    pub(super) fn resolve(&mut self, source: &Attachment, destination: &Attachment) {
        self.end_pass();
        let view = self.bindings.view(&destination.view(wgpu::TextureAspect::All));
        if !self.passes.resolve_at_end(source, destination, &view) {
            self.begin_single(source);
            self.end_pass();
            self.passes.resolve_at_end(source, destination, &view);
        }
    }

    /// Opens a pass on one image.
    pub(super) fn begin_single(&mut self, target: &Attachment) {
        let mut plan = PassPlan { size: target.size(), samples: target.samples(), ..Default::default() };
        *if target.image.storage.has_depth() { &mut plan.depth } else { &mut plan.colors[0] } = Some(target.clone());
        let (colors, depth) = (plan.colors.clone(), plan.depth.clone());
        self.begin_pass(plan, colors, depth);
    }

    /// A pass on one image for the engine's own shaders, straight on the encoder. If they `replace` every pixel,
    /// nothing is loaded.
    pub(super) fn begin_utility_pass(&mut self, target: &Attachment, replace: bool) -> wgpu::RenderPass<'static> {
        let is_depth = target.image.storage.has_depth();
        let zeros = if is_depth { ClearValue::DepthStencil(Some(0.0), Some(0)) } else { ClearValue::Color([0.0; 4]) };
        let (loaded, query_set) =
            (self.load(target.clone(), replace.then_some(zeros)), self.occlusion.query_set().cloned());
        let area = u64::from(target.size()[0]) * u64::from(target.size()[1]);
        self.statistics.passes += 1;
        self.statistics.pixels_loaded += if replace { 0 } else { area };
        self.statistics.pixels_stored += area;
        self.note_pass();
        let color = (!is_depth).then(|| Some(loaded.color()));
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some("utility"),
            color_attachments: color.as_slice(),
            depth_stencil_attachment: is_depth.then(|| loaded.depth_stencil()),
            occlusion_query_set: query_set.as_ref().filter(|_| is_depth),
            ..Default::default()
        };
        self.encoder().begin_render_pass(&descriptor).forget_lifetime()
    }

    fn load(&mut self, target: Attachment, clear: Option<ClearValue>) -> Loaded {
        let view = self.bindings.view(&target.view(wgpu::TextureAspect::All));
        Loaded { target, view, clear, writable: [true; 2], discards: false, resolve: None }
    }
}

#[cfg(test)]
mod tests {
    use wgpu::TextureFormat::{Rgba8Unorm, Rgba32Float};

    use super::split_targets;

    #[test]
    fn targets_split_at_the_colour_byte_limit() {
        let limits = wgpu::Limits::defaults();
        assert_eq!(split_targets(&[Some(Rgba8Unorm); 8], &limits)[..], [0..4, 4..8]);
        assert_eq!(
            split_targets(&[Some(Rgba32Float), None, Some(Rgba32Float), Some(Rgba8Unorm), None], &limits)[..],
            [0..3, 3..4]
        );
        assert_eq!(split_targets(&[None; 8], &limits).len(), 1);
    }
}
