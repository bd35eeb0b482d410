//! Replays batches on wgpu.
//!
//! Each module imports only from those above it in this list.

// The submission being built, in wgpu's terms.
mod context;
mod dump;
mod skip;

// Resources, and the state that commands have set.
mod bound;
mod buffer;
mod pipeline;
mod store;
mod texture;

// What commands do with them.
mod draw;
mod geometry;
mod present;
mod transfer;

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use bound::Dirty;
use context::{Context, Results};
use draw::{Call, Renderer};
use geometry::Geometry;
use skip::{Skip, Warnings};
use store::Entry;
use transfer::Transfers;

use super::command::{Batch, Command, InlineDraw, StateChange, Task};
use super::download::Arrivals;
use super::staging::Staging;
use super::status::Status;
use super::{Adapter, BufferId, Counter, Draw};
use crate::{Statistics, WgpuDevice};

pub(super) struct Worker {
    renderer: Renderer,
    geometry: Geometry,
    presenter: present::Presenter,
    staging: Arc<Staging>,
    status: Arc<Status>,
    at_last_frame: Statistics,
    warnings: Warnings,
}

/// The part of a batch that is still to be replayed.
struct Cursor<'a> {
    commands: std::slice::Iter<'a, Command>,
    bytes: &'a [u8],
    states: std::slice::Iter<'a, StateChange>,
    tasks: std::vec::Drain<'a, Task>,
}

impl<'a> Cursor<'a> {
    #[inline]
    fn take(&mut self, length: usize) -> &'a [u8] {
        self.bytes.split_off(..length).unwrap_or_default()
    }
}

impl Worker {
    pub fn new(
        adapter: Adapter,
        wgpu: WgpuDevice,
        staging: Arc<Staging>,
        status: Arc<Status>,
        arrivals: Arc<Arrivals>,
    ) -> Self {
        let pipelines = pipeline::Pipelines::new(adapter.clone(), wgpu.device.clone(), Arc::clone(&status));
        let context = Context::new(adapter, wgpu, Arc::clone(&status), Results::new(Arc::clone(&status), arrivals));
        Self {
            renderer: Renderer::new(context, pipelines),
            geometry: Geometry::default(),
            presenter: present::Presenter::default(),
            staging,
            status,
            at_last_frame: Statistics::default(),
            warnings: Warnings::default(),
        }
    }

    pub fn replay(&mut self, batch: &mut Batch) {
        self.renderer.context.statistics.buffers_created += self.staging.created.swap(0, Ordering::Relaxed);
        let Batch { commands, bytes, states, tasks } = &mut *batch;
        let mut cursor = Cursor { commands: commands.iter(), bytes, states: states.iter(), tasks: tasks.drain(..) };
        // After a loss the rest still runs, since a reset needs its resources and state.
        let status = Arc::clone(&self.status);
        while !status.guard(|| self.run_commands(&mut cursor)) {}
        drop(cursor);
        batch.clear();
        if status.is_lost() {
            self.renderer.context.results.abandon();
        }
    }

    pub fn awaits_results(&mut self) -> bool {
        self.renderer.context.results.any_outstanding()
    }

    /// Delivers the results that are ready, after waiting for the GPU for at most `timeout`.
    pub fn poll(&mut self, timeout: Option<Duration>) {
        match timeout {
            _ if !self.awaits_results() => {}
            Some(Duration::ZERO) => self.renderer.context.poll(wgpu::PollType::Poll),
            timeout => self.renderer.context.poll(wgpu::PollType::Wait { submission_index: None, timeout }),
        }
    }

    fn run_commands(&mut self, cursor: &mut Cursor<'_>) {
        let (mut attached, mut bounds) = (None, None);
        while let Some(command) = cursor.commands.next() {
            let bound = &mut self.renderer.bound;
            match *command {
                Command::Shader(stage, shader) => bound.set_shader(stage, shader),
                Command::VertexLayout(layout) => bound.set_vertex_layout(layout),
                Command::Stream(slot, stream) => bound.set_stream(slot, stream),
                Command::Indices(indices) => bound.indices = indices,
                Command::ConstantBuffer(stage, slot, buffer) => bound.set_constant_buffer(stage, slot, buffer),
                Command::Resource(stage, slot, resource) => bound.set_resource(stage, slot, resource),
                Command::WriteBuffer { buffer, offset, length } => {
                    self.write_buffer(buffer, offset, cursor.take(length as usize))
                }
                Command::DiscardConstants(buffer) => {
                    self.renderer.store.buffer_mut(buffer).into_iter().for_each(buffer::Buffer::zero_constants);
                    bound.dirty |= Dirty::CONSTANTS | Dirty::PIPELINE;
                }
                Command::IndexBytes(length) => {
                    attached = Some(cursor.take(length as usize)).zip(bound.indices.map(|it| it.format))
                }
                Command::IndexBounds(given) => bounds = Some(given),
                Command::Draw(draw) => {
                    self.draw(&Call { indices: attached.take(), index_bounds: bounds.take(), ..draw.into() })
                }
                Command::DrawInline(inline) => self.draw_inline(inline, cursor),
                Command::State => cursor.states.next().into_iter().for_each(|change| self.change_state(change)),
                Command::Task => {
                    let Some(task) = cursor.tasks.next() else { continue };
                    let payload = cursor.take(if let Task::WriteTexture(_, _, length) = task { length } else { 0 });
                    self.run(task, payload);
                    self.submit_if_heavy();
                }
            }
        }
    }

    #[inline]
    fn submit_if_heavy(&mut self) {
        if !self.status.is_lost() {
            self.renderer.context.submit_if_heavy();
        }
    }

    #[inline]
    fn write_buffer(&mut self, id: BufferId, offset: u32, bytes: &[u8]) {
        let Renderer { store, bound, context, .. } = &mut self.renderer;
        let Some(buffer) = store.buffer_mut(id) else { return };
        if buffer.desc.role.holds_constants() {
            if buffer.write_constants(offset, bytes) {
                bound.dirty |= Dirty::PIPELINE;
            }
            return bound.constants_changed(id);
        }
        buffer.write(context, offset, bytes);
        if buffer.viewed {
            bound.dirty |= Dirty::RESOURCES;
        }
        self.submit_if_heavy();
    }

    fn change_state(&mut self, change: &StateChange) {
        let Renderer { store, bound, context, .. } = &mut self.renderer;
        match change {
            StateChange::Targets(targets) if *targets != bound.targets && !self.status.is_lost() => {
                context.submit_if_long()
            }
            StateChange::StreamTarget(_, Some(target)) => geometry::rewind(store, *target),
            _ => {}
        }
        bound.apply(change);
    }

    fn draw_inline(&mut self, inline: InlineDraw, cursor: &mut Cursor<'_>) {
        let vertices = Some((cursor.take(inline.vertex_bytes as usize), inline.stride));
        let indices = inline.index_format.map(|it| (cursor.take(inline.count as usize * it.size() as usize), it));
        let draw =
            Draw { indexed: indices.is_some(), ..Draw::indexed(inline.topology, 0, inline.count, inline.base_vertex) };
        self.draw(&Call { vertices, indices, ..draw.into() });
    }

    fn draw(&mut self, call: &Call<'_>) {
        self.renderer.context.statistics.draws += 1;
        if self.status.is_lost() {
            return;
        }
        let result = match self.geometry.is_needed(&self.renderer) {
            true => self.geometry.on(&mut self.renderer).draw(call),
            false => self.renderer.draw(call),
        };
        if let Err(skip) = result {
            self.report(&skip);
        }
        self.submit_if_heavy();
    }

    #[cold]
    fn report(&mut self, skip: &Skip) {
        let statistics = &mut self.renderer.context.statistics;
        statistics.unready_draws += u64::from(matches!(skip, Skip::NotReady));
        if let Skip::Dropped(reason) = skip {
            statistics.dropped_draws += 1;
            self.warnings.once(&format!("a draw was dropped: {reason}"));
        } else {
            log::trace!("a draw was skipped: {skip}");
        }
    }

    #[inline(never)]
    fn run(&mut self, task: Task, payload: &[u8]) {
        let Renderer { store, bound, context, pipelines, .. } = &mut self.renderer;
        match task {
            Task::CreateTexture(id, desc, lent) => store.insert(id, Entry::Texture(texture::Texture::new(desc, lent))),
            Task::CreateBuffer(id, desc, shadow) => store.insert(id, Entry::Buffer(buffer::Buffer::new(desc, shadow))),
            Task::MakeDynamic(id, contents) => {
                if let Some(buffer) = store.buffer_mut(id) {
                    buffer.make_dynamic(contents, context.serial);
                }
            }
            Task::CreateShader(id, desc, source) => store.insert(id, Entry::Shader(pipelines.admit(desc.code, source))),
            Task::CreateVertexLayout(id, desc) => store.insert(id, Entry::VertexLayout(desc)),
            Task::CreateStreamOutput(id, desc) => store.insert(id, Entry::StreamOutput(desc)),
            Task::Destroy(id) => {
                bound.dirty = Dirty::all();
                store.destroy(id, context);
            }
            Task::Evict(id) => {
                bound.dirty = Dirty::all();
                store.evict(id, context);
            }
            Task::Label(id, label) => store.set_label(id, label),
            Task::PushDebugGroup(name) => context.passes.push_debug_group(name),
            Task::PopDebugGroup => context.passes.pop_debug_group(),
            Task::Reopen(wgpu, staging) => self.reopen(wgpu, staging),
            Task::Reached(promise) => promise.keep(Vec::new()),
            // Dropping a task reports the loss to whoever waits for it.
            _ if self.status.is_lost() => {}

            Task::Submit => self.flush(),
            Task::EndFrame => self.end_frame(),
            Task::BuildPipelines(list, promise) => pipelines.build_ahead(list, promise),
            Task::DrawAuto(topology) => {
                self.geometry.begin_auto(&self.renderer, topology).into_iter().for_each(|draw| self.draw(&draw.into()));
                self.geometry.end_auto();
            }
            Task::WriteVertices(first, count, output) => {
                self.geometry
                    .on(&mut self.renderer)
                    .write_vertices(first, count, &output)
                    .unwrap_or_else(|it| self.report(&it));
            }
            Task::BeginCount(serial, Counter::StreamOutput) => self.geometry.begin_count(context, serial),
            Task::BeginCount(serial, counter) => {
                context.begin_count(serial, counter == Counter::Samples);
                bound.note_counts_changed();
            }
            Task::EndCount(serial, promise) => match context.end_count(serial, promise) {
                Some(promise) => self.geometry.end_count(context, serial, promise),
                None => bound.note_counts_changed(),
            },
            Task::Timestamp(promise) => context.timestamp(promise),
            Task::Fence(promise) => context.results.fence(promise, Vec::new),
            Task::Present(frame, surface, latency) => {
                bound.dirty |= Dirty::RESOURCES | Dirty::TARGETS;
                if let Err(reason) = self.presenter.present(context, store, &frame, (&surface, latency)) {
                    log::debug!("a frame was not shown: {reason}");
                }
            }
            Task::WriteTexture(texture, region, _) => self.transfer(|it| it.write_texture(texture, region, payload)),
            Task::WriteStaged(texture, region, staged) => self.transfer(|it| it.write_staged(texture, region, staged)),
            Task::Transfer(transfer) => self.transfer(|it| it.run(transfer)),
        }
    }

    /// A transfer can change which of a texture's twins is current, leave a clear pending, or write constants.
    fn transfer(&mut self, run: impl FnOnce(&mut Transfers<'_>) -> Option<()>) {
        let Renderer { store, bound, context, .. } = &mut self.renderer;
        bound.dirty |= Dirty::RESOURCES | Dirty::TARGETS | Dirty::CONSTANTS;
        if run(&mut Transfers { context, store, warnings: &mut self.warnings }).is_none() {
            self.warnings.once("a transfer was dropped: its resource is gone, or lacks the format or usage for it");
        }
    }

    fn flush(&mut self) {
        self.renderer.context.flush();
    }

    fn end_frame(&mut self) {
        self.flush();
        let Renderer { context, pipelines, .. } = &mut self.renderer;
        *self.status.last_frame.lock() = context.statistics.since(&self.at_last_frame);
        self.at_last_frame = context.statistics;
        pipelines.end_frame();
        self.presenter.pace(context.adapter.options().max_frame_rate);
    }

    fn reopen(&mut self, wgpu: WgpuDevice, staging: Arc<Staging>) {
        // The old device may only have run out of memory, and must report nothing after the recovery. To destroy it
        // would panic while another thread reads a result.
        let old = &mut self.renderer.context;
        old.wgpu.device.set_device_lost_callback(|_, _| {});
        old.wgpu.device.on_uncaptured_error(Arc::new(|_| {}));
        old.poll(wgpu::PollType::wait_indefinitely());
        let arrivals = Arc::clone(&old.results.arrivals);
        let mut new = Self::new(old.adapter.clone(), wgpu, staging, Arc::clone(&self.status), arrivals);
        new.renderer.context.statistics = old.statistics;
        new.renderer.context.bindings.groups_created = old.bindings.groups_created;
        new.at_last_frame = self.at_last_frame;
        std::mem::swap(&mut new.renderer.store, &mut self.renderer.store);
        std::mem::swap(&mut new.renderer.bound, &mut self.renderer.bound);
        let old = std::mem::replace(self, new);
        self.renderer.store.forget_device();
        self.renderer.bound.dirty = Dirty::all();
        self.status.guard(|| drop(old));
        self.status.lost.store(false, Ordering::Relaxed);
    }
}
