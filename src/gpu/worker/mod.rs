//! Replays batches on wgpu.
//!
//! [`Store`] holds the resources by id, [`Bound`] the state that commands set, and [`Context`] the submission being
//! built. A draw derives from the first two only what its dirty bits call for.

mod bound;
mod buffer;
mod context;
mod draw;
mod geometry;
mod pipeline;
mod present;
mod store;
mod texture;
mod transfer;

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use bound::{Bound, Dirty};
use context::{Context, Results};
use draw::{Call, Inline};
pub(super) use pipeline::{Journal, List as PipelineList};
use store::{Entry, Store};
pub(super) use texture::SHARED_USAGES;

use super::command::{Batch, Command, Task};
use super::device::Status;
use super::download::Arrivals;
use super::staging::Staging;
use super::{Adapter, Counter, Draw};
use crate::{Statistics, WgpuDevice};

pub(super) struct Worker {
    pub staging: Arc<Staging>,
    context: Context,
    store: Store,
    bound: Bound,
    derived: draw::Derived,
    pipelines: pipeline::Pipelines,
    geometry: geometry::Geometry,
    presenter: present::Presenter,
    status: Arc<Status>,
    at_last_frame: Statistics,
    warnings: Warnings,
}

/// Why a draw was not carried out.
#[derive(Clone, Debug)]
enum Skip {
    /// It would change nothing.
    Invisible,
    Dropped(Arc<str>),
}

impl Skip {
    fn dropped(reason: impl Into<Arc<str>>) -> Self {
        Self::Dropped(reason.into())
    }
}

/// Logs each warning once, since most would come with every frame.
#[derive(Default)]
struct Warnings(HashSet<Arc<str>>);

impl Warnings {
    fn once(&mut self, text: &str) {
        if self.0.len() < 1024 && !self.0.contains(text) {
            log::warn!("{text}");
            self.0.insert(text.into());
        }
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
        Self {
            staging,
            pipelines: pipeline::Pipelines::new(adapter.clone(), wgpu.device.clone(), Arc::clone(&status)),
            context: Context::new(adapter, wgpu, Results::new(Arc::clone(&status), arrivals)),
            store: Store::default(),
            bound: Bound::default(),
            derived: draw::Derived::default(),
            geometry: geometry::Geometry::default(),
            presenter: present::Presenter::default(),
            status,
            at_last_frame: Statistics::default(),
            warnings: Warnings::default(),
        }
    }

    pub fn replay(&mut self, batch: &mut Batch) {
        self.context.statistics.buffers_created += self.staging.created.swap(0, Ordering::Relaxed);
        let mut bytes = &batch.bytes[..];
        let mut take = |length: usize| bytes.split_off(..length).unwrap_or_default();
        let (mut states, mut tasks) = (batch.states.iter(), batch.tasks.drain(..));
        for command in &batch.commands {
            match *command {
                Command::Shader(stage, shader) => self.bound.set_shader(stage, shader),
                Command::VertexLayout(layout) => self.bound.set_vertex_layout(layout),
                Command::Stream(slot, stream) => self.bound.set_stream(slot, stream),
                Command::Indices(indices) => self.bound.indices = indices,
                Command::ConstantBuffer(stage, slot, buffer) => self.bound.set_constant_buffer(stage, slot, buffer),
                Command::Resource(stage, slot, resource) => self.bound.set_resource(stage, slot, resource),
                Command::WriteBuffer { buffer, offset, length, promise } => {
                    self.write_buffer(buffer, offset, take(length as usize), promise);
                }
                Command::Draw(draw) => self.draw(&Call { draw, inline: None, indirect: None }),
                Command::DrawInline(inline) => {
                    let vertices = take(inline.vertex_bytes as usize);
                    let indices = inline
                        .index_format
                        .map(|format| (take(inline.count as usize * format.size() as usize), format));
                    let draw = Draw {
                        indexed: indices.is_some(),
                        ..Draw::indexed(inline.topology, 0, inline.count, inline.base_vertex)
                    };
                    self.draw(&Call {
                        draw,
                        inline: Some(Inline { vertices, stride: inline.stride, indices }),
                        indirect: None,
                    });
                }
                Command::State => states.next().into_iter().for_each(|change| self.apply(change)),
                Command::Task => {
                    let Some(task) = tasks.next() else { continue };
                    let payload = match &task {
                        Task::WriteTexture(_, _, length) => take(*length),
                        _ => &[],
                    };
                    self.run(task, payload);
                    self.context.submit_if_heavy();
                }
            }
        }
        drop(tasks);
        batch.clear();
        if self.context.has_many_draws() {
            self.context.submit();
        }
    }

    pub fn awaits_results(&self) -> bool {
        self.context.results.any_outstanding()
    }

    /// Delivers the results that are ready, after waiting for the GPU for at most `timeout`.
    pub fn poll(&mut self, timeout: Option<Duration>) {
        match timeout {
            _ if !self.awaits_results() => {}
            Some(Duration::ZERO) => self.context.poll(wgpu::PollType::Poll),
            timeout => self.context.poll(wgpu::PollType::Wait { submission_index: None, timeout }),
        }
    }

    fn is_lost(&self) -> bool {
        self.status.lost.load(Ordering::Relaxed)
    }

    #[inline(never)]
    fn run(&mut self, task: Task, payload: &[u8]) {
        self.derived.end_run();
        match task {
            Task::CreateTexture(id, desc, lent) => {
                self.store.insert(id, Entry::Texture(texture::Texture::new(desc, lent)))
            }
            Task::CreateBuffer(id, desc) => self.store.insert(id, Entry::Buffer(buffer::Buffer::new(desc))),
            Task::CreateShader(id, desc, source) => {
                let program = self.pipelines.admit(desc.code, source);
                self.store.insert(id, Entry::Shader(program));
            }
            Task::CreateVertexLayout(id, desc) => self.store.insert(id, Entry::VertexLayout(desc)),
            Task::CreateStreamOutput(id, desc) => self.store.insert(id, Entry::StreamOutput(desc)),
            Task::Destroy(id) => {
                self.store.destroy(id, &mut self.context);
                self.bound.dirty = Dirty::all();
            }
            Task::Reopen(wgpu, staging) => self.reopen(wgpu, staging),
            Task::Reached(promise) => promise.keep(Vec::new()),
            Task::Submit => self.context.submit(),
            Task::EndFrame => self.end_frame(),
            // Dropping a task reports the loss to whoever waits for it.
            _ if self.is_lost() => {}

            Task::BuildPipelines(list, promise) => self.pipelines.build_ahead(list, promise),
            Task::DrawAuto(topology) => self.draw_auto(topology),
            Task::ReadVertices(first, count, promise) => self.read_vertices(first, count, promise),
            Task::BeginCount(serial, counter @ (Counter::Samples | Counter::AnySamples)) => {
                self.context.begin_count(serial, counter == Counter::Samples);
                self.bound.dirty |= Dirty::TARGETS;
            }
            Task::BeginCount(serial, counter) => self.begin_geometry_count(serial, counter),
            Task::EndCount(serial, promise) => match self.context.end_count(serial, promise) {
                Some(promise) => self.end_geometry_count(serial, promise),
                None => self.bound.dirty |= Dirty::TARGETS,
            },
            Task::Timestamp(promise) => self.context.timestamp(promise),
            Task::Fence(promise) => self.context.results.after_submission(move || promise.keep(Vec::new())),
            Task::Present(frame, surface) => self.present(&frame, &surface),
            Task::WriteTexture(texture, region, _) => {
                self.transfer(|worker| worker.write_texture(texture, region, payload))
            }
            Task::WriteStaged(texture, region, staged) => {
                self.transfer(|worker| worker.write_staged(texture, region, staged))
            }
            Task::Transfer(transfer) => self.transfer(|worker| worker.run_transfer(transfer)),
        }
    }

    /// A transfer can change which of a texture's twins is current, or which buffer holds the data.
    fn transfer(&mut self, run: impl FnOnce(&mut Self) -> Option<()>) {
        if run(self).is_none() {
            self.warnings.once("a transfer was dropped: its resource is gone, or cannot take this format");
        }
        self.bound.dirty |= Dirty::RESOURCES | Dirty::TARGETS;
    }

    fn end_frame(&mut self) {
        self.context.submit();
        *self.status.last_frame.lock() = self.context.statistics.since(&self.at_last_frame);
        self.at_last_frame = self.context.statistics;
        self.pipelines.store_now_and_then();
        self.presenter.pace(self.context.adapter.options().max_frame_rate);
    }

    fn reopen(&mut self, wgpu: WgpuDevice, staging: Arc<Staging>) {
        // The old device may only have run out of memory, and must report nothing after the recovery. To destroy it
        // would panic while another thread reads a result.
        self.context.wgpu.device.set_device_lost_callback(|_, _| {});
        self.context.wgpu.device.on_uncaptured_error(Arc::new(|_| {}));
        self.context.poll(wgpu::PollType::wait_indefinitely());
        let arrivals = Arc::clone(&self.context.results.arrivals);
        let mut new = Self::new(self.context.adapter.clone(), wgpu, staging, Arc::clone(&self.status), arrivals);
        new.context.statistics = self.context.statistics;
        new.context.bindings.groups_created = self.context.bindings.groups_created;
        new.at_last_frame = self.at_last_frame;
        std::mem::swap(&mut new.store, &mut self.store);
        std::mem::swap(&mut new.bound, &mut self.bound);
        *self = new;
        self.store.forget_device();
        self.bound.dirty = Dirty::all();
        self.status.lost.store(false, Ordering::Relaxed);
    }
}
