//! Beginning and ending render passes, with what WebGPU's rules for attachments make necessary.
//!
//! - All attachments have one size, so a target of another size is drawn through a stand-in.
//! - Colour bytes a sample are limited, so a pass can be split into parts that each get every draw. Only the last
//!   part has the real depth buffer; the others test against copies.

mod commands;

use std::ops::Range;

pub(crate) use commands::{Primitives, RenderPipelines};
use smallvec::SmallVec;

use super::clear::{color_operations, depth_attachment};
use super::scratch::Purpose;
use super::{Attachment, COUNTER_FORMAT, Context};
use crate::gpu::{ClearValue, MAX_TARGETS, Rect};

/// What a pass renders to.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PassPlan {
    pub colors: [Option<Attachment>; MAX_TARGETS],
    pub depth: Option<Attachment>,
    /// So that shaders can sample it.
    pub depth_read_only: bool,
    /// The slot of the target that counts samples.
    pub counter: Option<u8>,
    pub size: [u32; 2],
    pub samples: u32,
}

pub(crate) struct Pass {
    parts: SmallVec<wgpu::RenderPass<'static>, 1>,
    /// Those of the parts after the first.
    encoders: Vec<wgpu::CommandEncoder>,
    /// Each stand-in and its target.
    stand_ins: Vec<(Attachment, Attachment)>,
    counter: Option<Attachment>,
    in_query: bool,
    set: commands::SetState,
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
        std::array::from_fn(|slot| match self.counter {
            Some(counter) if usize::from(counter) == slot => COUNTER_FORMAT.info().native,
            _ => self.colors[slot].as_ref().map(Attachment::format),
        })
    }
}

/// An attachment as a pass gets it.
#[derive(Clone)]
struct Loaded {
    target: Attachment,
    view: wgpu::TextureView,
    clear: Option<ClearValue>,
}

impl Context {
    /// Takes nothing from the arenas, so it never submits.
    pub fn begin_pass(&mut self, plan: &PassPlan) {
        self.end_pass();
        let mut take_clear = |target: &Option<Attachment>, writable: bool| {
            target
                .as_ref()
                .filter(|target| writable && target.size() == plan.size)
                .and_then(|target| self.take_clear(target))
        };
        let color_clears = plan.colors.each_ref().map(|target| take_clear(target, true));
        let depth_clear = take_clear(&plan.depth, !plan.depth_read_only);
        self.flush_clears();

        let mut stand_ins = Vec::new();
        let mut colors: [Option<Loaded>; MAX_TARGETS] = std::array::from_fn(|slot| {
            let mut target = plan.colors[slot].clone()?;
            if target.size() != plan.size {
                let stand_in = self.scratch_like(Purpose::StandIn(slot as u8), &target, plan.size);
                self.copy_overlap(&target, &stand_in);
                stand_ins.push((stand_in.clone(), std::mem::replace(&mut target, stand_in)));
            }
            Some(self.load(target, color_clears[slot]))
        });
        let counter = plan.counter.map(|slot| {
            let counter = self.scratch_target(Purpose::Counter, COUNTER_FORMAT, plan.size, plan.samples);
            colors[usize::from(slot)] = Some(self.load(counter.clone(), Some(ClearValue::Color([0.0; 4]))));
            counter
        });

        let slots = split_targets(&plan.color_formats(), &self.capabilities().limits);
        let depths: SmallVec<Option<Loaded>, 1> = (0..slots.len())
            .map(|part| {
                let mut depth = plan.depth.clone()?;
                if part + 1 < slots.len() && !plan.depth_read_only {
                    let copy = self.scratch_like(Purpose::PartDepth(part as u8), &depth, plan.size);
                    self.copy_overlap(&depth, &copy);
                    depth = copy;
                }
                Some(self.load(depth, depth_clear))
            })
            .collect();

        let query_set = self.counting.query_set().cloned();
        let mut encoders: Vec<_> =
            (1..slots.len()).map(|_| self.wgpu.device.create_command_encoder(&Default::default())).collect();
        self.statistics.passes += slots.len() as u64;
        slots.iter().for_each(|_| self.note_pass());
        let all_encoders = std::iter::once(self.raw_encoder()).chain(&mut encoders);
        let parts = (all_encoders.zip(slots).zip(&depths))
            .map(|((encoder, slots), depth)| {
                let in_part = |slot: usize| colors[slot].as_ref().filter(|_| slot >= slots.start);
                let colors: SmallVec<_, MAX_TARGETS> =
                    (0..slots.end).map(|slot| in_part(slot).map(|color| color.color(None))).collect();
                let depth = depth
                    .as_ref()
                    .map(|depth| depth_attachment(&depth.view, &depth.target, depth.clear, plan.depth_read_only));
                begin(encoder, "draws", &colors, depth, query_set.as_ref())
            })
            .collect();
        self.pass = Some(Pass { parts, encoders, stand_ins, counter, in_query: false, set: Default::default() });
    }

    /// The open pass, with its occlusion query running if any count is.
    #[inline]
    pub fn counted_pass(&mut self) -> Option<&mut Pass> {
        let pass = self.pass.as_mut()?;
        if !self.counting.is_active() || pass.in_query || pass.counter.is_some() {
            return Some(pass);
        }
        if self.adapter.capabilities().quirks.lacks_occlusion_queries {
            // No slot was free for the counting target either. Taking the draw as visible hides nothing.
            self.counting.tallies().iter().for_each(|tally| tally.add(0, Some(1)));
        } else {
            pass.flush();
            pass.parts.last_mut()?.begin_occlusion_query(self.counting.next_native_query());
            pass.in_query = true;
        }
        Some(pass)
    }

    pub fn end_pass(&mut self) {
        let Some(mut pass) = self.pass.take() else { return };
        pass.end_query();
        pass.flush();
        let Pass { parts, encoders, stand_ins, counter, .. } = pass;
        drop(parts);
        if !encoders.is_empty() {
            self.finished.extend(self.encoder.take().into_iter().chain(encoders).map(wgpu::CommandEncoder::finish));
        }
        for (stand_in, target) in &stand_ins {
            self.copy_overlap(stand_in, target);
        }
        if let Some(counter) = counter {
            self.sum_counter(&counter, self.counting.tallies());
        }
    }

    /// A pass on one target, for the engine's own work. The caller has ended any other.
    pub(super) fn begin_single(
        &mut self,
        target: &Attachment,
        clear: Option<ClearValue>,
        resolve: Option<&Attachment>,
    ) -> wgpu::RenderPass<'static> {
        let loaded = self.load(target.clone(), clear);
        let resolve = resolve.map(|resolve| self.load(resolve.clone(), None).view);
        let query_set = self.counting.query_set().cloned();
        self.statistics.passes += 1;
        self.note_pass();
        if target.image.storage.has_depth() {
            begin(
                self.raw_encoder(),
                "utility",
                &[],
                Some(depth_attachment(&loaded.view, target, clear, false)),
                query_set.as_ref(),
            )
        } else {
            begin(self.raw_encoder(), "utility", &[Some(loaded.color(resolve.as_ref()))], None, None)
        }
    }

    fn load(&mut self, target: Attachment, clear: Option<ClearValue>) -> Loaded {
        Loaded { view: self.bindings.view(&target.view(wgpu::TextureAspect::All)), target, clear }
    }

    fn copy_overlap(&mut self, source: &Attachment, destination: &Attachment) {
        let [width, height] = std::array::from_fn(|axis| source.size()[axis].min(destination.size()[axis]));
        self.copy_samples(source, Rect::of_size(width, height), destination, [0, 0]);
    }
}

impl Pass {
    /// Ends the occlusion query. Returns false if only the end of the pass can end its count.
    pub(super) fn end_query(&mut self) -> bool {
        if std::mem::take(&mut self.in_query) {
            self.flush();
            if let Some(last) = self.parts.last_mut() {
                last.end_occlusion_query();
            }
        }
        self.counter.is_none()
    }
}

impl Loaded {
    fn color<'a>(&'a self, resolve_target: Option<&'a wgpu::TextureView>) -> wgpu::RenderPassColorAttachment<'a> {
        let (depth_slice, ops) = (self.target.depth_slice(), color_operations(self.clear));
        wgpu::RenderPassColorAttachment { view: &self.view, depth_slice, resolve_target, ops }
    }
}

fn begin(
    encoder: &mut wgpu::CommandEncoder,
    label: &str,
    color_attachments: &[Option<wgpu::RenderPassColorAttachment<'_>>],
    depth_stencil_attachment: Option<wgpu::RenderPassDepthStencilAttachment<'_>>,
    occlusion_query_set: Option<&wgpu::QuerySet>,
) -> wgpu::RenderPass<'static> {
    let descriptor = wgpu::RenderPassDescriptor {
        label: Some(label),
        color_attachments,
        depth_stencil_attachment,
        occlusion_query_set,
        ..Default::default()
    };
    encoder.begin_render_pass(&descriptor).forget_lifetime()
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
