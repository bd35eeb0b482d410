//! What all queries share, which is a row of results for each submission, and timestamps.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Context, Tally};
use crate::gpu::promise::Promise;

/// The results of each kind in one submission.
pub(super) const SLOTS: u32 = 1024;

pub(super) type Tallies = SmallVec<Arc<Tally>, 2>;

/// A row of 64-bit results, and who gets each.
#[derive(Default)]
pub(super) struct Slots {
    /// Without one, shaders add to the buffer.
    pub set: Option<wgpu::QuerySet>,
    buffer: Option<wgpu::Buffer>,
    pub receivers: Vec<Tallies>,
}

impl Slots {
    pub fn take(&mut self, tallies: Tallies) -> u32 {
        self.receivers.push(tallies);
        self.receivers.len() as u32 - 1
    }

    pub fn set(&mut self, device: &wgpu::Device, ty: wgpu::QueryType) -> wgpu::QuerySet {
        let descriptor = wgpu::QuerySetDescriptor { label: Some("queries"), ty, count: SLOTS };
        self.set.get_or_insert_with(|| device.create_query_set(&descriptor)).clone()
    }

    pub fn buffer(&mut self, device: &wgpu::Device) -> wgpu::Buffer {
        use wgpu::BufferUsages as Usage;
        let descriptor = wgpu::BufferDescriptor {
            label: Some("query results"),
            size: 8 * u64::from(SLOTS),
            usage: Usage::QUERY_RESOLVE | Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST,
            mapped_at_creation: false,
        };
        self.buffer.get_or_insert_with(|| device.create_buffer(&descriptor)).clone()
    }

    /// Has the results, times `scale`, brought to their receivers after this submission.
    pub fn resolve(&mut self, context: &mut Context, scale: f64) {
        let receivers = std::mem::take(&mut self.receivers);
        if receivers.is_empty() {
            return;
        }
        let (count, results) = (receivers.len() as u32, self.buffer(&context.wgpu.device));
        if let Some(set) = &self.set {
            context.encoder().resolve_query_set(set, 0..count, &results, 0);
        }
        context.download_buffer(&results, 0, 8 * u64::from(count), move |bytes| {
            for (index, tallies) in receivers.iter().enumerate() {
                let value = bytes.map(|bytes| bytemuck::pod_read_unaligned::<u64>(&bytes[8 * index..][..8]));
                let value = value.map(|value| if scale == 1.0 { value } else { (value as f64 * scale) as u64 });
                tallies.iter().for_each(|tally| tally.add(0, value));
            }
        });
        if self.set.is_none() {
            context.encoder().clear_buffer(&results, 0, None);
        }
    }
}

#[derive(Default)]
pub(super) struct Timestamps {
    slots: Slots,
    /// Where the CPU's clock stands in for the GPU's, its zero.
    epoch: Option<web_time::Instant>,
}

impl Context {
    /// It may submit.
    pub fn timestamp(&mut self, promise: Promise) {
        if !self.capabilities().has(wgpu::Features::TIMESTAMP_QUERY) {
            let epoch = *self.timestamps.epoch.get_or_insert_with(web_time::Instant::now);
            self.results.fence(promise, move || (epoch.elapsed().as_nanos() as u64).to_le_bytes().into());
            return self.submit();
        }
        if self.timestamps.slots.receivers.len() as u32 == SLOTS {
            self.submit();
        }
        let tally = Tally::new(1);
        tally.promise(promise);
        let query_set = &self.timestamps.slots.set(&self.wgpu.device, wgpu::QueryType::Timestamp);
        let writes = wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: None,
            end_of_pass_write_index: Some(self.timestamps.slots.take(SmallVec::from([tally]))),
        };
        self.note_pass();
        self.encoder().begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("timestamp"),
            timestamp_writes: Some(writes),
        });
    }

    pub(super) fn resolve_timestamps(&mut self) {
        if !self.timestamps.slots.receivers.is_empty() {
            let (mut slots, period) =
                (std::mem::take(&mut self.timestamps.slots), self.wgpu.queue.get_timestamp_period());
            slots.resolve(self, period.into());
            self.timestamps.slots = slots;
        }
    }
}
