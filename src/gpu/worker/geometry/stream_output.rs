//! Stream output: how full its buffers are, what goes into them, DrawAuto, and the counts.

use std::sync::Arc;

use super::kernels::{Parameters, state};
use super::{Geometry, GeometryDraw};
use crate::gpu::promise::Promise;
use crate::gpu::worker::context::{Context, Tally};
use crate::gpu::worker::draw::Renderer;
use crate::gpu::worker::store::Store;
use crate::gpu::{Draw, MAX_STREAM_OUTPUTS, StreamTarget, Topology};

/// The components of one vertex that `Copies` in stream.wgsl has room for; twice Direct3D 10's limit.
const MOST_COMPONENTS: usize = 128;
/// The sums in the state, in the order that `Counter::StreamOutput` gives them.
const TOTALS: usize = (state::END - state::TOTALS) as usize / 8;

/// A buffer that one chunk streams to.
pub(super) struct Target {
    pub slot: usize,
    pub buffer: wgpu::Buffer,
    counter: wgpu::Buffer,
}

pub(super) type Targets = smallvec::SmallVec<Target, MAX_STREAM_OUTPUTS>;

/// Has stream output start at the target's offset, if that has one.
pub(crate) fn rewind(store: &mut Store, target: StreamTarget) {
    if let Some((buffer, offset)) = store.buffer_mut(target.buffer).zip(target.offset) {
        buffer.filled.known = Some(offset.min(buffer.desc.size) / 4 * 4);
    }
}

impl GeometryDraw<'_> {
    /// Brings the buffers that the declaration writes up to date, and describes them.
    pub(super) fn stream_targets(&mut self, parameters: &mut Parameters) -> Targets {
        let desc = self.renderer.bound.stream_output.and_then(|id| self.renderer.store.stream_output(id));
        parameters.strides = desc.map_or_else(Default::default, |desc| desc.strides);
        // A slot without a buffer keeps the size 0: to Direct3D it is a full one.
        let target = |slot: usize| {
            let id = self.renderer.bound.stream_targets[slot].filter(|_| parameters.strides[slot] != 0)?;
            let (stored, context) = (self.renderer.store.buffer_mut(id)?, &mut self.renderer.context);
            let visible = context.capabilities().limits.max_storage_buffer_binding_size;
            parameters.sizes[slot] = visible.min(stored.desc.size.into()) as u32;
            parameters.offsets[slot] = stored.filled.known.unwrap_or(u32::MAX);
            let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
            let counter = stored.filled.counter.get_or_insert_with(|| context.create_buffer("filled size", 4, usage));
            Some(Target { slot, counter: counter.clone(), buffer: stored.for_writing(context) })
        };
        (0..MAX_STREAM_OUTPUTS).filter_map(target).collect()
    }

    /// The `Copies` of stream.wgsl for one buffer, and vertices of so many registers.
    pub(super) fn copies(&self, slot: usize, registers: u32) -> [u32; 4 + MOST_COMPONENTS] {
        let desc = self.renderer.bound.stream_output.and_then(|id| self.renderer.store.stream_output(id));
        let entries = desc.map_or(&[][..], |desc| &desc.entries);
        let entries =
            entries.iter().filter(|entry| usize::from(entry.buffer) == slot && u32::from(entry.register) < registers);
        let words = entries.flat_map(|entry| {
            let first = 4 * u32::from(entry.register) + u32::from(entry.first_component);
            (0..entry.components.into())
                .map(move |component: u32| first + component + 256 * (entry.offset / 4 + component))
        });
        let mut copies = [0; 4 + MOST_COMPONENTS];
        let count = copies[4..].iter_mut().zip(words).map(|(place, word)| *place = word).count();
        (copies[0], copies[1]) = (slot as u32, count as u32);
        copies
    }

    /// Copies the filled sizes that only the GPU knows to the state, ahead of a chunk.
    pub(super) fn load_filled(&mut self, parameters: &Parameters, targets: &Targets, to: &wgpu::Buffer) {
        let encoder = self.renderer.context.encoder();
        for target in targets.iter().filter(|target| parameters.offsets[target.slot] == u32::MAX) {
            encoder.copy_buffer_to_buffer(&target.counter, 0, to, state::FILLED + 4 * target.slot as u64, 4);
        }
        if let Some(counter) = &self.geometry.auto {
            encoder.copy_buffer_to_buffer(counter, 0, to, state::AUTO_FILLED, 4);
        }
    }

    pub(super) fn store_filled(&mut self, targets: &Targets, from: &wgpu::Buffer) {
        for target in targets {
            self.renderer.context.encoder().copy_buffer_to_buffer(
                from,
                state::FILLED + 4 * target.slot as u64,
                &target.counter,
                0,
                4,
            );
            if let Some(buffer) =
                self.renderer.bound.stream_targets[target.slot].and_then(|id| self.renderer.store.buffer_mut(id))
            {
                buffer.filled.known = None;
            }
        }
    }
}

impl Geometry {
    /// The draw of a DrawAuto. Where only the GPU knows the count, it is planned for a full buffer, and its kernels stop
    /// short.
    pub fn begin_auto(&mut self, renderer: &Renderer, topology: Topology) -> Option<Draw> {
        let stream = renderer.bound.streams[0]?;
        let buffer = renderer.store.buffer(stream.buffer)?;
        let bytes = buffer.filled.known.unwrap_or(buffer.desc.size).saturating_sub(stream.offset);
        self.auto = buffer.filled.counter.clone().filter(|_| buffer.filled.known.is_none());
        Some(Draw::vertices(topology, 0, bytes.checked_div(stream.stride).unwrap_or(0)))
    }

    pub fn end_auto(&mut self) {
        self.auto = None;
    }

    pub fn begin_count(&mut self, context: &mut Context, serial: u64) {
        let tally = Tally::new(TOTALS);
        self.add_totals(context, &tally, u64::wrapping_neg);
        self.counts.push((serial, tally));
    }

    pub fn end_count(&mut self, context: &mut Context, serial: u64, promise: Promise) {
        let Some(index) = self.counts.iter().position(|(open, _)| *open == serial) else { return };
        let (_, tally) = self.counts.swap_remove(index);
        tally.promise(promise);
        self.add_totals(context, &tally, std::convert::identity);
    }

    /// A count is the totals at its end less those at its start. They are zero until the first chunk.
    fn add_totals(&self, context: &mut Context, tally: &Arc<Tally>, sign: fn(u64) -> u64) {
        let (Some(scratch), tally) = (&self.scratch, Arc::clone(tally)) else { return };
        context.download_buffer(&scratch.state, state::TOTALS, 8 * TOTALS as u64, move |bytes| {
            for index in 0..TOTALS {
                tally.add(index, bytes.map(|bytes| sign(bytemuck::pod_read_unaligned(&bytes[8 * index..][..8]))));
            }
        });
    }
}
