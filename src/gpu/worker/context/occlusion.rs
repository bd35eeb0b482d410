//! Occlusion counts.
//!
//! WebGPU only tells zero samples from more. Where the backend is not seen to count, the pass does, in one of the ways
//! of [`Counting`]. A *stretch* is the draws of one pass between two changes of the open counts; each has one result.

use std::sync::Arc;

use smallvec::SmallVec;

use super::queries::{SLOTS, Slots, Tallies};
use super::scratch::Purpose;
use super::utility::{Arguments, Cover, Job};
use super::{Attachment, Context, Tally};
use crate::format::Format;
use crate::gpu::Rect;
use crate::gpu::key::Counting;
use crate::gpu::promise::Promise;

/// Every adapter can blend it. Each channel counts one stretch, exactly up to 2,048 layers of overdraw.
pub(crate) const COUNTER_FORMAT: Format = Format::Rgba16Float;
const CHANNELS: u32 = 4;

#[derive(Default)]
pub(crate) struct Occlusion {
    /// The open counts: serial, whether the number matters, and sum.
    active: Vec<(u64, bool, Arc<Tally>)>,
    backend_counts: Option<bool>,
    native: Slots,
    summed: Slots,
    /// The first of the open pass's slots in `summed`, if it has any.
    first_slot: Option<u32>,
    /// The slot of the current stretch, once it has a draw.
    stretch: Option<u32>,
}

impl Occlusion {
    #[inline]
    pub fn is_active(&self) -> bool {
        !self.active.is_empty()
    }

    /// Whether draws have to count by themselves.
    #[inline]
    pub fn needs_counting(&self) -> bool {
        self.backend_counts == Some(false) && self.active.iter().any(|(_, exact, _)| *exact)
    }

    /// Whether the submission has to end before anything more is counted.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.native.receivers.len().max(self.summed.receivers.len()) as u32 + 2 * CHANNELS > SLOTS
    }

    /// Whether a pass with a counting target has no channel left for the next draw.
    pub(super) fn lacks_channel(&self) -> bool {
        let taken = self.first_slot.map_or(0, |first| self.summed.receivers.len() as u32 - first);
        self.is_active() && self.stretch.is_none() && taken == CHANNELS
    }

    pub(super) fn query_set(&self) -> Option<&wgpu::QuerySet> {
        self.native.set.as_ref()
    }

    /// The buffer that [`Counting::Shader`] adds to.
    pub fn totals(&mut self, device: &wgpu::Device) -> wgpu::Buffer {
        self.summed.buffer(device)
    }

    fn tallies(&self) -> Tallies {
        self.active.iter().map(|(_, _, tally)| Arc::clone(tally)).collect()
    }
}

impl Context {
    /// It may submit.
    pub fn begin_count(&mut self, serial: u64, exact: bool) {
        let exact = exact && !self.adapter.options().approximate_occlusion
            || self.capabilities().quirks.lacks_occlusion_queries;
        self.occlusion.native.set(&self.wgpu.device, wgpu::QueryType::Occlusion);
        if exact && self.occlusion.backend_counts.is_none() {
            self.occlusion.backend_counts = Some(self.backend_counts());
        }
        self.end_stretch();
        self.occlusion.active.push((serial, exact, Tally::new(1)));
    }

    /// Gives the promise back if the count is not one of samples.
    pub fn end_count(&mut self, serial: u64, promise: Promise) -> Option<Promise> {
        let Some(index) = self.occlusion.active.iter().position(|(active, ..)| *active == serial) else {
            return Some(promise);
        };
        self.end_stretch();
        self.occlusion.active.remove(index).2.promise(promise);
        None
    }

    pub(super) fn end_stretch(&mut self) {
        self.occlusion.stretch = None;
        if let Some(pass) = &mut self.passes.open {
            pass.end_query();
        }
    }

    /// Has the next draw of the open pass counted, if any count is open. Gives what a counting shader needs: the
    /// channel of the target, or the slot among the totals. For an uncounted draw, that is no channel.
    #[inline]
    pub fn count_draw(&mut self) -> u32 {
        let (occlusion, Some(pass)) = (&mut self.occlusion, &mut self.passes.open) else { return CHANNELS };
        if !occlusion.is_active() {
            return CHANNELS;
        }
        let counting = pass.plan().counting;
        let slot = occlusion.stretch.unwrap_or_else(|| match counting {
            Counting::Off if self.adapter.capabilities().quirks.lacks_occlusion_queries => {
                // No slot was free for the counting target either. Taking the draw as visible hides nothing.
                occlusion.tallies().iter().for_each(|tally| tally.add(0, Some(1)));
                0
            }
            Counting::Off => {
                let query = occlusion.native.take(occlusion.tallies());
                pass.begin_query(query);
                query
            }
            Counting::Target(_) | Counting::Shader => occlusion.summed.take(occlusion.tallies()),
        });
        occlusion.stretch = Some(slot);
        if let Counting::Target(_) = counting { slot - *occlusion.first_slot.get_or_insert(slot) } else { slot }
    }

    /// Vulkan's drivers may count without being asked to, so one draw of a known size finds out.
    fn backend_counts(&mut self) -> bool {
        const SIZE: [u32; 2] = [13, 7];
        if self.capabilities().backend != wgpu::Backend::Vulkan || self.capabilities().baseline {
            return false;
        }
        self.submit();
        let target = self.scratch_target(Purpose::Counter, Format::D16, SIZE, 1);
        let prepared =
            self.prepare(Job::ClearDepthStencil { depth: false, stencil: false }, &Arguments::default(), Some(&target));
        let tally = Tally::new(1);
        let query = self.occlusion.native.take(SmallVec::from([Arc::clone(&tally)]));
        let mut pass = self.begin_utility_pass(&target, true);
        pass.begin_occlusion_query(query);
        prepared.draw(&mut pass, Rect::of_size(SIZE[0], SIZE[1]), Cover::default());
        pass.end_occlusion_query();
        drop(pass);
        self.finish();
        tally.sum(0) == u64::from(SIZE[0] * SIZE[1])
    }

    /// Adds up the channels of the counting target of the pass that just ended.
    pub(super) fn sum_counter(&mut self, counter: &Attachment) {
        let Some(first_slot) = self.occlusion.first_slot.take() else { return };
        let totals = self.occlusion.totals(&self.wgpu.device);
        let source = self.readable_view(counter, None, false);
        let job = Job::Count { averaged: counter.samples() / source.texture.sample_count() };
        let parameters = self.parameters(&first_slot.to_le_bytes(), 16);
        let arguments = Arguments { parameters, source: Some(source), written: Some(&totals), ..Default::default() };
        let prepared = self.prepare(job, &arguments, None);
        let [width, height] = counter.size();
        self.dispatch(&prepared, [width.div_ceil(64), height.div_ceil(16)]);
    }

    pub(super) fn resolve_occlusion(&mut self) {
        if self.occlusion.native.receivers.is_empty() && self.occlusion.summed.receivers.is_empty() {
            return;
        }
        let mut native = std::mem::take(&mut self.occlusion.native);
        let mut summed = std::mem::take(&mut self.occlusion.summed);
        let renews = !native.receivers.is_empty() && self.capabilities().quirks.keeps_occlusion_results;
        native.resolve(self, 1.0);
        summed.resolve(self, 1.0);
        if renews {
            native.set = None;
            native.set(&self.wgpu.device, wgpu::QueryType::Occlusion);
        }
        (self.occlusion.native, self.occlusion.summed) = (native, summed);
    }
}
