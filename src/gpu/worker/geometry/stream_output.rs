//! Stream output: how full its buffers are, what goes into them, DrawAuto, and the counts.

use std::sync::Arc;

use super::kernels::{COPIES_BYTES, Parameters, UNIFORM_ALIGNMENT, state};
use crate::gpu::readback::Promise;
use crate::gpu::worker::Worker;
use crate::gpu::worker::context::Tally;
use crate::gpu::worker::draw::Call;
use crate::gpu::{Counter, Draw, MAX_STREAM_OUTPUTS, StreamTarget, Topology};

/// The components of one vertex that `Copies` in stream.wgsl has room for; twice Direct3D 10's limit.
const MOST_COMPONENTS: usize = 128;
/// The sums in the state, in the order that [`Counter::StreamOutput`] gives them.
const TOTALS: usize = (state::END - state::TOTALS) as usize / 8;

/// Direct3D's `BufferFilledSize`: where stream output goes on, and how much DrawAuto draws.
pub(in crate::gpu::worker) struct Filled {
    /// `None` after a draw, when only the counter has it.
    known: Option<u32>,
    counter: Option<wgpu::Buffer>,
}

impl Default for Filled {
    fn default() -> Self {
        Self { known: Some(0), counter: None }
    }
}

/// A buffer that one chunk streams to.
pub(super) struct Target {
    pub slot: usize,
    pub buffer: wgpu::Buffer,
    counter: wgpu::Buffer,
}

pub(super) type Targets = smallvec::SmallVec<Target, MAX_STREAM_OUTPUTS>;

impl Worker {
    pub(in crate::gpu::worker) fn set_stream_target(&mut self, slot: u8, target: Option<StreamTarget>) {
        let Some(bound) = self.bound.stream_targets.get_mut(usize::from(slot)) else { return };
        *bound = target.map(|target| target.buffer);
        if let Some(StreamTarget { buffer, offset: Some(offset) }) = target
            && let Some(buffer) = self.store.buffer_mut(buffer)
        {
            buffer.filled.known = Some(offset.min(buffer.desc.size) / 4 * 4);
        }
    }

    /// Brings the buffers that the declaration writes up to date, which may submit, and describes them.
    pub(super) fn stream_targets(&mut self, parameters: &mut Parameters) -> Targets {
        let desc = self.bound.stream_output.and_then(|id| self.store.stream_output(id));
        parameters.strides = desc.map_or_else(Default::default, |desc| desc.strides);
        // A slot without a buffer keeps the size 0: to Direct3D it is a full one.
        let target = |slot: usize| {
            let id = self.bound.stream_targets[slot].filter(|_| parameters.strides[slot] != 0)?;
            let (stored, context) = (self.store.buffer_mut(id)?, &mut self.context);
            let visible = context.capabilities().limits.max_storage_buffer_binding_size;
            parameters.sizes[slot] = visible.min(stored.desc.size.into()) as u32;
            parameters.offsets[slot] = stored.filled.known.unwrap_or(u32::MAX);
            let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
            let counter = stored.filled.counter.get_or_insert_with(|| context.create_buffer("filled size", 4, usage));
            Some(Target { slot, counter: counter.clone(), buffer: stored.for_writing(context) })
        };
        (0..MAX_STREAM_OUTPUTS).filter_map(target).collect()
    }

    /// Puts the `Copies` of one buffer in the heap, for vertices of so many registers. The caller has made room.
    pub(super) fn place_copies(&mut self, slot: usize, registers: u32) -> Option<u32> {
        let entries = &self.store.stream_output(self.bound.stream_output?)?.entries;
        let entries =
            entries.iter().filter(|entry| usize::from(entry.buffer) == slot && u32::from(entry.register) < registers);
        let words = entries.flat_map(|entry| {
            let first = 4 * u32::from(entry.register) + u32::from(entry.first_component);
            (0..entry.components.into())
                .map(move |component: u32| first + component + 256 * (entry.offset / 4 + component))
        });
        let mut copies = [0; COPIES_BYTES / 4];
        let count = copies[4..][..MOST_COMPONENTS].iter_mut().zip(words).map(|(place, word)| *place = word).count();
        (copies[0], copies[1]) = (slot as u32, count as u32);
        Some(self.context.heap.push(UNIFORM_ALIGNMENT, bytemuck::bytes_of(&copies)) as u32)
    }

    /// Copies the filled sizes that only the GPU knows to the state, ahead of a chunk.
    pub(super) fn load_filled(&mut self, parameters: &Parameters, targets: &Targets, to: &wgpu::Buffer) {
        let encoder = self.context.encoder();
        for target in targets.iter().filter(|target| parameters.offsets[target.slot] == u32::MAX) {
            encoder.copy_buffer_to_buffer(&target.counter, 0, to, state::FILLED + 4 * target.slot as u64, 4);
        }
        if let Some(counter) = &self.geometry.auto {
            encoder.copy_buffer_to_buffer(counter, 0, to, state::AUTO_FILLED, 4);
        }
    }

    pub(super) fn store_filled(&mut self, targets: &Targets, from: &wgpu::Buffer) {
        for target in targets {
            self.context.encoder().copy_buffer_to_buffer(
                from,
                state::FILLED + 4 * target.slot as u64,
                &target.counter,
                0,
                4,
            );
            if let Some(buffer) = self.bound.stream_targets[target.slot].and_then(|id| self.store.buffer_mut(id)) {
                buffer.filled.known = None;
            }
        }
    }

    /// Where only the GPU knows the count, the draw is planned for a full buffer, and its kernels stop short.
    pub(in crate::gpu::worker) fn draw_auto(&mut self, topology: Topology) {
        let Some(stream) = self.bound.streams[0] else { return };
        let Some(buffer) = self.store.buffer(stream.buffer) else { return };
        let bytes = buffer.filled.known.unwrap_or(buffer.desc.size).saturating_sub(stream.offset);
        let draw = Draw::vertices(topology, 0, bytes.checked_div(stream.stride).unwrap_or(0));
        self.geometry.auto = buffer.filled.counter.clone().filter(|_| buffer.filled.known.is_none());
        self.draw(&Call { draw, inline: None, indirect: None });
        self.geometry.auto = None;
    }

    pub(in crate::gpu::worker) fn begin_geometry_count(&mut self, serial: u64, _: Counter) {
        let tally = Tally::new(TOTALS);
        self.add_totals(&tally, u64::wrapping_neg);
        self.geometry.counts.push((serial, tally));
    }

    pub(in crate::gpu::worker) fn end_geometry_count(&mut self, serial: u64, promise: Promise) {
        let Some(index) = self.geometry.counts.iter().position(|(open, _)| *open == serial) else { return };
        let (_, tally) = self.geometry.counts.swap_remove(index);
        tally.promise(promise);
        self.add_totals(&tally, std::convert::identity);
    }

    /// A count is the totals at its end less those at its start. They are zero until the first chunk.
    fn add_totals(&mut self, tally: &Arc<Tally>, sign: fn(u64) -> u64) {
        let (Some(scratch), tally) = (&self.geometry.scratch, Arc::clone(tally)) else { return };
        self.context.download_buffer(&scratch.state, state::TOTALS, 8 * TOTALS as u64, move |bytes| {
            for index in 0..TOTALS {
                tally.add(index, bytes.map(|bytes| sign(bytemuck::pod_read_unaligned(&bytes[8 * index..][..8]))));
            }
        });
    }
}
