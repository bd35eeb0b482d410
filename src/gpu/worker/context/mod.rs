//! The worker's view of wgpu: one submission being built, and the caches and helpers that serve it.
//!
//! Nothing here knows ids or pipeline state. Each part owns its state, and [`Context`] puts their commands in order.
//! Nothing submits unless it says so.
//!
//! Queue writes and early uploads land before every command of the submission. So a texture that the submission
//! already uses is written through the encoder, which ends the open pass.

mod arena;
mod bindings;
mod blit;
mod cache;
mod clear;
mod copy;
mod image;
mod linear;
mod occlusion;
mod pass;
mod queries;
mod results;
mod scratch;
mod stand_ins;
mod uploads;
mod utility;

use std::collections::VecDeque;
use std::sync::Arc;

pub(super) use arena::Arena;
pub(super) use bindings::{Binding, Bindings, Sampled, SamplerKey, buffer_entry, texture_entry};
pub(super) use blit::Stretch;
pub(super) use cache::Cache;
pub(super) use image::{Attachment, Image, View};
pub(super) use linear::{Linear, pieces};
pub(super) use occlusion::COUNTER_FORMAT;
pub(super) use pass::{Compiled, Pass, PassPlan, Primitives, RenderPipelines, split_targets};
pub(super) use results::{Results, Tally};
pub(super) use stand_ins::Use;

use crate::gpu::status::Status;
use crate::gpu::{Adapter, Capabilities};
use crate::{Statistics, WgpuDevice};

/// The submissions that may wait on the GPU before the worker does.
const MOST_SUBMISSIONS: usize = 8;
/// The staged and retired memory that makes a submission due.
const MOST_HELD_BYTES: u64 = 32 << 20;
/// What each staged write or retired resource counts for at least.
const LEAST_HELD_BYTES: u64 = 32 << 10;
/// The streamed bytes that make a submission due. It splits the pass, so no ordinary frame gets there.
const MOST_STREAMED_BYTES: u64 = 64 << 20;
/// The draws after which a change of targets submits, so that the GPU works while the rest is encoded.
const MANY_DRAWS: u64 = 2048;
/// The draws that make a submission due even in the middle of a pass.
const MOST_DRAWS: u64 = 1 << 17;
/// The passes that make a submission due. Metal loses the device at about 2,000.
const MOST_PASSES: u64 = 256;

pub(super) struct Context {
    pub wgpu: WgpuDevice,
    pub adapter: Adapter,
    pub status: Arc<Status>,
    pub statistics: Statistics,
    /// Numbers the submission being built, from 1.
    pub serial: u64,
    /// Constant blocks, indexed constant buffers and vertex lists.
    pub heap: Arena,
    /// Streamed vertices, and data on its way to a resource.
    pub vertices: Arena,
    pub indices: Arena,
    pub bindings: Bindings,
    pub passes: pass::Passes,
    pub occlusion: occlusion::Occlusion,
    pub results: Results,
    pub uploads: uploads::Uploads,
    clears: clear::Clears,
    stand_ins: stand_ins::StandIns,
    timestamps: queries::Timestamps,
    scratch: scratch::Scratch,
    utilities: utility::Utilities,
    encoder: Option<wgpu::CommandEncoder>,
    in_flight: VecDeque<wgpu::SubmissionIndex>,
    retired_textures: Vec<wgpu::Texture>,
    retired_buffers: Vec<wgpu::Buffer>,
    held_bytes: u64,
    draws_at_submission: u64,
}

impl Context {
    pub fn new(adapter: Adapter, wgpu: WgpuDevice, status: Arc<Status>, results: Results) -> Self {
        use wgpu::BufferUsages as Usage;
        Self {
            heap: Arena::new(&wgpu, "constant heap", Usage::UNIFORM | Usage::STORAGE | Usage::COPY_SRC),
            vertices: Arena::new(&wgpu, "streamed vertices", Usage::VERTEX | Usage::STORAGE | Usage::COPY_SRC),
            indices: Arena::new(&wgpu, "streamed indices", Usage::INDEX | Usage::STORAGE),
            bindings: Bindings::new(wgpu.device.clone(), adapter.capabilities().quirks.costly_samplers),
            results,
            wgpu,
            adapter,
            status,
            statistics: Statistics::default(),
            serial: 1,
            passes: Default::default(),
            occlusion: Default::default(),
            uploads: Default::default(),
            clears: Default::default(),
            stand_ins: Default::default(),
            timestamps: Default::default(),
            scratch: Default::default(),
            utilities: Default::default(),
            encoder: None,
            in_flight: VecDeque::new(),
            retired_textures: Vec::new(),
            retired_buffers: Vec::new(),
            held_bytes: 0,
            draws_at_submission: 0,
        }
    }

    #[inline]
    pub fn capabilities(&self) -> &Capabilities {
        self.adapter.capabilities()
    }

    #[inline]
    pub fn is_gl(&self) -> bool {
        self.capabilities().backend == wgpu::Backend::Gl
    }

    /// The encoder, after every pass so far.
    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.end_pass();
        let device = &self.wgpu.device;
        let encoder = self.encoder.get_or_insert_with(|| device.create_command_encoder(&Default::default()));
        self.passes.encode_ended(encoder, &mut self.statistics);
        encoder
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

    /// Puts bytes in the vertex arena, and gives their offset in its current chunk.
    #[inline]
    pub fn push_vertices(&mut self, alignment: usize, bytes: &[u8]) -> u32 {
        // A vertex may be read as wide as the widest stride, and a word at a time.
        const SLACK: usize = 2048;
        self.vertices.reserve(alignment + bytes.len() + SLACK);
        self.vertices.push(alignment, bytes) as u32
    }

    /// Counts a write through the queue.
    pub fn note_upload(&mut self, bytes: usize) {
        self.statistics.bytes_uploaded += bytes as u64;
        self.held_bytes += LEAST_HELD_BYTES.max(bytes as u64);
    }

    /// Frees a texture after this submission, even if cached bind groups still name it.
    pub fn retire_texture(&mut self, image: Image) {
        self.forget_changes(&image.texture);
        self.held_bytes += LEAST_HELD_BYTES.max(image.storage.image_bytes(image.level_size(0)));
        self.retired_textures.push(image.texture);
    }

    /// Lets go of a texture that is not ours to destroy.
    pub fn forget_shared(&mut self, texture: &wgpu::Texture) {
        self.forget_changes(texture);
        self.bindings.forget_texture(texture);
    }

    pub fn retire_buffer(&mut self, buffer: wgpu::Buffer) {
        self.held_bytes += LEAST_HELD_BYTES.max(buffer.size());
        self.retired_buffers.push(buffer);
    }

    /// Counts a render or compute pass towards the next submission.
    pub fn note_pass(&mut self) {
        self.held_bytes += MOST_HELD_BYTES / MOST_PASSES;
    }

    /// Submits if the submission holds much memory, or has no room for more queries.
    #[inline]
    pub fn submit_if_heavy(&mut self) {
        if self.held_bytes > MOST_HELD_BYTES
            || self.heap.used() + self.vertices.used() + self.indices.used() > MOST_STREAMED_BYTES
            || self.statistics.draws > self.draws_at_submission + MOST_DRAWS
            || self.occlusion.is_full()
        {
            self.submit();
        }
    }

    /// For when the pass is about to end anyway.
    pub fn submit_if_long(&mut self) {
        if self.statistics.draws > self.draws_at_submission + MANY_DRAWS {
            self.submit();
        }
    }

    /// Submits, with the clears that are still pending, so that others can see every texture as it is.
    pub fn flush(&mut self) {
        self.settle_all();
        self.submit();
    }

    pub fn submit(&mut self) {
        self.end_pass();
        self.resolve_occlusion();
        self.resolve_timestamps();
        if self.passes.any_ended() {
            self.encoder();
        }
        for arena in [&mut self.heap, &mut self.vertices, &mut self.indices] {
            let (uploaded, created) = arena.finish(&mut self.retired_buffers);
            self.statistics.bytes_uploaded += uploaded;
            self.statistics.buffers_created += created;
            self.held_bytes += uploaded;
        }
        let commands = [self.uploads.finish(&self.wgpu.device), self.encoder.take().map(wgpu::CommandEncoder::finish)];
        if commands.iter().any(Option::is_some) || self.held_bytes > 0 {
            self.in_flight.extend(self.wgpu.queue.submit(commands.into_iter().flatten()));
            self.statistics.submissions += 1;
        }
        self.uploads.recycle();
        self.statistics.bind_groups_created = self.bindings.groups_created;
        self.results.submitted(&self.wgpu.queue, self.statistics);
        self.bindings.bury(&mut self.retired_textures, &mut self.retired_buffers);
        self.serial += 1;
        self.held_bytes = 0;
        self.draws_at_submission = self.statistics.draws;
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
    pub fn poll(&mut self, how: wgpu::PollType) {
        if !cfg!(target_family = "wasm") {
            // The only error is a timeout, which is expected.
            self.status.guard(|| drop(self.wgpu.device.poll(how)));
        }
        if self.status.is_lost() {
            self.results.abandon();
        }
    }
}
