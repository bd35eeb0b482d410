//! The worker's view of wgpu: one submission being built, and the caches and helpers that serve it.
//!
//! Nothing here knows ids or pipeline state. Queue writes land before every command of the submission, so a
//! resource that the submission already uses is written through the encoder, which ends the open pass.

mod arena;
mod bindings;
mod blit;
mod cache;
mod clear;
mod copy;
mod counting;
mod image;
mod layers;
mod linear;
mod pass;
mod results;
mod scratch;
mod uploads;
mod utility;

use std::collections::VecDeque;

pub(super) use arena::Arena;
pub(super) use bindings::{Binding, Bindings, SamplerKey, buffer_entry, texture_entry};
pub(super) use blit::Stretch;
pub(super) use cache::Cache;
pub(super) use counting::{COUNTER_FORMAT, Counting};
pub(super) use image::{Attachment, Image, View};
pub(super) use layers::{Layer, LayerKind};
pub(super) use linear::{Linear, pieces};
pub(super) use pass::{Pass, PassPlan, Primitives, RenderPipelines, split_targets};
pub(super) use results::{Results, Tally};

use crate::gpu::staging::Staged;
use crate::gpu::{Adapter, Capabilities};
use crate::{Statistics, WgpuDevice};

/// The submissions that may wait on the GPU before the worker does.
const MOST_SUBMISSIONS: usize = 8;
/// The staged and retired memory that makes a submission due.
const MOST_HELD_BYTES: u64 = 32 << 20;
/// What each staged write or retired resource counts for at least.
const LEAST_HELD_BYTES: u64 = 32 << 10;
/// The draws that make a submission due, so that the GPU works while the rest is encoded.
const MOST_DRAWS: u32 = 2048;
/// A submission splits the pass, which this many merged draws pay for as much as one other.
const MERGED_FOR_ONE: u32 = 4;
/// The passes that make a submission due. Metal loses the device at about 2,000.
const MOST_PASSES: u64 = 256;

pub(super) struct Context {
    pub wgpu: WgpuDevice,
    pub adapter: Adapter,
    pub statistics: Statistics,
    /// Numbers the submission being built, from 1.
    pub serial: u64,
    /// Constant blocks, indexed constant buffers and vertex lists.
    pub heap: Arena,
    /// Streamed vertices, and data on its way to a resource in use.
    pub vertices: Arena,
    pub indices: Arena,
    pub bindings: Bindings,
    pub layers: layers::Layers,
    pub pass: Option<Pass>,
    pub counting: Counting,
    pub results: Results,
    /// Of the draws encoded since the last submission.
    draw_weight: u32,
    clears: Vec<clear::PendingClear>,
    scratch: scratch::Scratch,
    uploads: uploads::Uploads,
    utilities: utility::Utilities,
    encoder: Option<wgpu::CommandEncoder>,
    finished: Vec<wgpu::CommandBuffer>,
    in_flight: VecDeque<wgpu::SubmissionIndex>,
    retired_textures: Vec<wgpu::Texture>,
    retired_buffers: Vec<wgpu::Buffer>,
    held_bytes: u64,
}

impl Context {
    pub fn new(adapter: Adapter, wgpu: WgpuDevice, results: Results) -> Self {
        use wgpu::BufferUsages as Usage;
        let device = &wgpu.device;
        Self {
            heap: Arena::new(device, "constant heap", Usage::UNIFORM | Usage::STORAGE | Usage::COPY_SRC),
            vertices: Arena::new(device, "streamed vertices", Usage::VERTEX | Usage::STORAGE | Usage::COPY_SRC),
            indices: Arena::new(device, "streamed indices", Usage::INDEX | Usage::STORAGE),
            bindings: Bindings::new(device.clone(), adapter.capabilities().quirks.costly_samplers),
            results,
            wgpu,
            adapter,
            statistics: Statistics::default(),
            serial: 1,
            layers: layers::Layers::default(),
            pass: None,
            counting: Counting::default(),
            draw_weight: 0,
            clears: Vec::new(),
            scratch: scratch::Scratch::default(),
            uploads: uploads::Uploads::default(),
            utilities: utility::Utilities::default(),
            encoder: None,
            finished: Vec::new(),
            in_flight: VecDeque::new(),
            retired_textures: Vec::new(),
            retired_buffers: Vec::new(),
            held_bytes: 0,
        }
    }

    pub fn capabilities(&self) -> &Capabilities {
        self.adapter.capabilities()
    }

    pub fn is_gl(&self) -> bool {
        self.capabilities().backend == wgpu::Backend::Gl
    }

    /// The encoder, after everything asked for so far.
    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.end_pass();
        self.flush_clears();
        self.raw_encoder()
    }

    fn raw_encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.encoder.get_or_insert_with(|| self.wgpu.device.create_command_encoder(&Default::default()))
    }

    pub fn create_buffer(&mut self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.statistics.buffers_created += 1;
        let size = size.max(16).next_multiple_of(wgpu::COPY_BUFFER_ALIGNMENT);
        self.wgpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Writes before every command of this submission. Offset and length are multiples of 4.
    pub fn write_buffer_early(&mut self, buffer: &wgpu::Buffer, offset: u64, bytes: &[u8]) {
        self.wgpu.queue.write_buffer(buffer, offset, bytes);
        self.note_upload(bytes.len());
    }

    pub fn note_upload(&mut self, bytes: usize) {
        self.statistics.bytes_uploaded += bytes as u64;
        self.held_bytes += LEAST_HELD_BYTES.max(bytes as u64);
    }

    /// Frees a texture after this submission, even if cached bind groups still name it.
    pub fn retire_texture(&mut self, image: Image) {
        self.held_bytes += LEAST_HELD_BYTES.max(image.storage.image_bytes(image.level_size(0)));
        self.retired_textures.push(image.texture);
    }

    pub fn retire_buffer(&mut self, buffer: wgpu::Buffer) {
        self.held_bytes += LEAST_HELD_BYTES.max(buffer.size());
        self.retired_buffers.push(buffer);
    }

    #[inline]
    pub fn note_draw(&mut self, merged: bool) {
        self.statistics.merged_draws += u64::from(merged);
        self.draw_weight = self.draw_weight.saturating_add(if merged { 1 } else { MERGED_FOR_ONE });
    }

    pub fn has_many_draws(&self) -> bool {
        self.draw_weight >= MOST_DRAWS * MERGED_FOR_ONE
    }

    /// Counts a render or compute pass towards the next submission.
    pub fn note_pass(&mut self) {
        self.held_bytes += MOST_HELD_BYTES / MOST_PASSES;
    }

    #[inline]
    pub fn submit_if_heavy(&mut self) {
        if self.held_bytes > MOST_HELD_BYTES {
            self.submit();
        }
    }

    #[inline]
    pub fn has_room(&self, heap: usize, vertices: usize, indices: usize) -> bool {
        self.heap.fits(heap) && self.vertices.fits(vertices) && self.indices.fits(indices)
    }

    /// Makes sure that the arenas can take this many more bytes, which may submit.
    #[inline]
    pub fn make_room(&mut self, heap: usize, vertices: usize, indices: usize) {
        if !self.has_room(heap, vertices, indices) {
            self.grow_arenas([heap, vertices, indices]);
        }
    }

    #[cold]
    fn grow_arenas(&mut self, needs: [usize; 3]) {
        let full = [!self.heap.fits(needs[0]), !self.vertices.fits(needs[1]), !self.indices.fits(needs[2])];
        self.submit();
        for ((arena, need), full) in
            [&mut self.heap, &mut self.vertices, &mut self.indices].into_iter().zip(needs).zip(full)
        {
            if full && arena.grow(&self.wgpu.device, need) {
                self.statistics.buffers_created += 1;
            }
        }
    }

    pub fn submit(&mut self) {
        self.end_pass();
        self.flush_clears();
        self.resolve_queries();
        self.submit_early_uploads();
        self.finished.extend(self.encoder.take().map(wgpu::CommandEncoder::finish));
        for arena in [&mut self.heap, &mut self.vertices, &mut self.indices] {
            self.statistics.bytes_uploaded += arena.upload(&self.wgpu.queue);
        }
        if !self.finished.is_empty() || self.held_bytes > 0 {
            self.in_flight.extend(self.wgpu.queue.submit(self.finished.drain(..)));
            self.statistics.submissions += 1;
        }
        self.uploads.in_order.drain(..).for_each(Staged::recycle);
        self.statistics.bind_groups_created = self.bindings.groups_created;
        self.results.submitted(&self.wgpu.queue, self.statistics);
        self.free_released_layers();
        self.bindings.bury(&mut self.retired_textures, &mut self.retired_buffers);
        self.serial += 1;
        self.held_bytes = 0;
        self.draw_weight = 0;
        if self.in_flight.len() > MOST_SUBMISSIONS {
            let submission_index = self.in_flight.pop_front();
            self.poll(wgpu::PollType::Wait { submission_index, timeout: None });
        }
    }

    /// Submits, and waits for the results. A browser cannot.
    pub fn finish(&mut self) {
        self.submit();
        self.poll(wgpu::PollType::wait_indefinitely());
        self.results.arrivals.deliver();
    }

    /// Runs wgpu's callbacks. A browser runs them itself.
    pub fn poll(&self, how: wgpu::PollType) {
        if !cfg!(target_family = "wasm") {
            // A timeout is expected, and a loss comes through its own callback.
            let _ = self.wgpu.device.poll(how);
        }
    }
}
