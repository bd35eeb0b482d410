//! Occlusion counts and timestamps.
//!
//! WebGPU only tells zero samples from more. Where the backend is not seen to count, a pass under a query gets one
//! more target, in which blending adds 1 for each sample that passes, and a compute shader sums it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::scratch::Purpose;
use super::utility::{Arguments, Cover, Job};
use super::{Attachment, Context, Tally};
use crate::format::Format;
use crate::gpu::Rect;
use crate::gpu::readback::Promise;

/// Every adapter can blend it, and it counts exactly up to 2,048 layers of overdraw.
pub(crate) const COUNTER_FORMAT: Format = Format::R16Float;
/// The results of each kind in one submission.
const SLOTS: u32 = 1024;

type Tallies = SmallVec<Arc<Tally>, 2>;

#[derive(Default)]
pub(crate) struct Counting {
    /// The open counts: serial, whether the number matters, and sum.
    active: Vec<(u64, bool, Arc<Tally>)>,
    backend_counts: Option<bool>,
    native: Slots,
    summed: Slots,
    timestamps: Slots,
    total: Option<wgpu::Buffer>,
    epoch: Option<web_time::Instant>,
}

/// A row of `u64` results, and who gets each.
#[derive(Default)]
struct Slots {
    set: Option<wgpu::QuerySet>,
    buffer: Option<wgpu::Buffer>,
    receivers: Vec<Tallies>,
}

impl Slots {
    fn take(&mut self, tallies: Tallies) -> u32 {
        self.receivers.push(tallies);
        self.receivers.len() as u32 - 1
    }

    fn set(&mut self, device: &wgpu::Device, ty: wgpu::QueryType) -> wgpu::QuerySet {
        let descriptor = wgpu::QuerySetDescriptor { label: Some("queries"), ty, count: SLOTS };
        self.set.get_or_insert_with(|| device.create_query_set(&descriptor)).clone()
    }
}

impl Counting {
    pub fn is_active(&self) -> bool {
        !self.active.is_empty()
    }

    /// Whether draws need the extra target.
    pub fn needs_counter(&self) -> bool {
        self.backend_counts == Some(false) && self.active.iter().any(|(_, exact, _)| *exact)
    }

    /// Whether the submission has to end before anything more is counted.
    pub fn is_full(&self) -> bool {
        self.native.receivers.len().max(self.summed.receivers.len()) as u32 + 2 > SLOTS
    }

    pub(super) fn query_set(&self) -> Option<&wgpu::QuerySet> {
        self.native.set.as_ref()
    }

    pub(super) fn tallies(&self) -> Tallies {
        self.active.iter().map(|(_, _, tally)| Arc::clone(tally)).collect()
    }

    pub(super) fn next_native_query(&mut self) -> u32 {
        self.native.take(self.tallies())
    }
}

impl Context {
    pub fn begin_count(&mut self, serial: u64, exact: bool) {
        if self.counting.query_set().is_none() {
            // A pass has its query set from the start.
            self.end_pass();
            self.counting.native.set(&self.wgpu.device, wgpu::QueryType::Occlusion);
        }
        let exact = exact && !self.adapter.options().approximate_occlusion
            || self.capabilities().quirks.lacks_occlusion_queries;
        if exact && self.counting.backend_counts.is_none() {
            self.counting.backend_counts = Some(self.backend_counts());
        }
        self.end_stretch();
        self.counting.active.push((serial, exact, Tally::new(1)));
    }

    /// Gives the promise back if the count is not one of samples.
    pub fn end_count(&mut self, serial: u64, promise: Promise) -> Option<Promise> {
        let Some(index) = self.counting.active.iter().position(|(active, ..)| *active == serial) else {
            return Some(promise);
        };
        self.end_stretch();
        self.counting.active.remove(index).2.promise(promise);
        None
    }

    /// The set of open counts is about to change.
    fn end_stretch(&mut self) {
        if self.pass.as_mut().is_some_and(|pass| !pass.end_query()) {
            self.end_pass();
        }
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
        let query = self.counting.native.take(SmallVec::from([Arc::clone(&tally)]));
        let mut pass = self.begin_single(&target, None, None);
        pass.begin_occlusion_query(query);
        prepared.draw(&mut pass, Rect::of_size(SIZE[0], SIZE[1]), Cover::default());
        pass.end_occlusion_query();
        drop(pass);
        self.finish();
        tally.sum(0) == u64::from(SIZE[0] * SIZE[1])
    }

    /// Sums the extra target of the pass that just ended.
    pub(super) fn sum_counter(&mut self, counter: &Attachment, tallies: Tallies) {
        use wgpu::BufferUsages as Usage;
        let total = self.counting.total.clone();
        let total = total.unwrap_or_else(|| {
            self.create_buffer("sample total", 16, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST)
        });
        self.raw_encoder().clear_buffer(&total, 0, None);
        let source = self.readable_view(counter, None, false);
        let job = Job::Count { averaged: counter.samples() / source.texture.sample_count() };
        let arguments = Arguments { source: Some(source), written: Some(&total), ..Default::default() };
        let prepared = self.prepare(job, &arguments, None);
        let [width, height] = counter.size();
        self.dispatch(&prepared, [width.div_ceil(64), height.div_ceil(16)]);
        let (slot, results) =
            (self.counting.summed.take(tallies), self.results_buffer(|counting| &mut counting.summed));
        self.raw_encoder().copy_buffer_to_buffer(&total, 0, &results, 8 * u64::from(slot), 8);
        self.counting.total = Some(total);
    }

    pub fn timestamp(&mut self, promise: Promise) {
        if !self.capabilities().has(wgpu::Features::TIMESTAMP_QUERY) {
            let epoch = *self.counting.epoch.get_or_insert_with(web_time::Instant::now);
            self.results
                .after_submission(move || promise.keep((epoch.elapsed().as_nanos() as u64).to_le_bytes().into()));
            return self.submit();
        }
        if self.counting.timestamps.receivers.len() as u32 == SLOTS {
            self.submit();
        }
        let tally = Tally::new(1);
        tally.promise(promise);
        let query_set = &self.counting.timestamps.set(&self.wgpu.device, wgpu::QueryType::Timestamp);
        let end_of_pass_write_index = Some(self.counting.timestamps.take(SmallVec::from([tally])));
        let writes = wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: None,
            end_of_pass_write_index,
        };
        self.note_pass();
        self.encoder().begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("timestamp"),
            timestamp_writes: Some(writes),
        });
    }

    pub(super) fn resolve_queries(&mut self) {
        let counted = !self.counting.native.receivers.is_empty();
        self.resolve(|counting| &mut counting.native, 1.0);
        if counted && self.capabilities().quirks.keeps_occlusion_results {
            self.counting.native.set = None;
            self.counting.native.set(&self.wgpu.device, wgpu::QueryType::Occlusion);
        }
        self.resolve(|counting| &mut counting.summed, 1.0);
        if !self.counting.timestamps.receivers.is_empty() {
            self.resolve(|counting| &mut counting.timestamps, self.wgpu.queue.get_timestamp_period().into());
        }
    }

    fn resolve(&mut self, slots: fn(&mut Counting) -> &mut Slots, scale: f64) {
        let receivers = std::mem::take(&mut slots(&mut self.counting).receivers);
        if receivers.is_empty() {
            return;
        }
        let (count, results) = (receivers.len() as u32, self.results_buffer(slots));
        if let Some(set) = slots(&mut self.counting).set.clone() {
            self.raw_encoder().resolve_query_set(&set, 0..count, &results, 0);
        }
        self.download_buffer(&results, 0, 8 * u64::from(count), move |bytes| {
            for (index, tallies) in receivers.iter().enumerate() {
                let value = bytes.map(|bytes| bytemuck::pod_read_unaligned::<u64>(&bytes[8 * index..][..8]));
                let value = value.map(|value| if scale == 1.0 { value } else { (value as f64 * scale) as u64 });
                tallies.iter().for_each(|tally| tally.add(0, value));
            }
        });
    }

    fn results_buffer(&mut self, slots: fn(&mut Counting) -> &mut Slots) -> wgpu::Buffer {
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let known = slots(&mut self.counting).buffer.clone();
        let buffer = known.unwrap_or_else(|| self.create_buffer("query results", 8 * u64::from(SLOTS), usage));
        slots(&mut self.counting).buffer.insert(buffer).clone()
    }
}
