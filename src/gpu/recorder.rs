//! Appends commands.

use std::ops::Range;

use parking_lot::MutexGuard;

use super::command::{Command, InlineDraw, MOST_WRITE_BYTES, StateChange, Task, Transfer};
use super::promise::Promise;
use super::queue::Queue;
use super::staging::EARLY_BYTES;
use super::*;
use crate::format::Image;
use crate::memory::AlignedBytes;

/// Holds the device's one lock, so keep it briefly: while it lives, create and drop no resource and touch no
/// [`Readback`]. Slots out of range are ignored.
pub(crate) struct Recorder<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) queue: MutexGuard<'a, Queue>,
}

impl Drop for Recorder<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.queue.batch.is_due() {
            self.queue.hand_over(false);
        }
    }
}

/// Bindings and state.
impl Recorder<'_> {
    /// Without a pixel shader, only depth and stencil are written.
    #[inline]
    pub fn set_shader(&mut self, stage: Stage, shader: Option<ShaderId>) {
        self.push(Command::Shader(stage, shader));
    }

    #[inline]
    pub fn set_vertex_layout(&mut self, layout: Option<VertexLayoutId>) {
        self.push(Command::VertexLayout(layout));
    }

    #[inline]
    pub fn set_stream(&mut self, slot: u8, stream: Option<Stream>) {
        self.push(Command::Stream(slot, stream));
    }

    #[inline]
    pub fn set_indices(&mut self, indices: Option<Indices>) {
        self.push(Command::Indices(indices));
    }

    #[inline]
    pub fn set_constant_buffer(&mut self, stage: Stage, slot: u8, buffer: Option<BufferId>) {
        self.push(Command::ConstantBuffer(stage, slot, buffer));
    }

    /// A resource may also be a current target: the draw then reads what it held before the draw.
    #[inline]
    pub fn set_resource(&mut self, stage: Stage, slot: u8, resource: Option<ShaderResource>) {
        self.push(Command::Resource(stage, slot, resource));
    }

    pub fn set_sampler(&mut self, stage: Stage, slot: u8, sampler: Sampler) {
        self.state(StateChange::Sampler(stage, slot, sampler));
    }

    pub fn set_targets(&mut self, targets: Targets) {
        self.state(StateChange::Targets(targets));
    }

    pub fn set_blend(&mut self, blend: Blend) {
        self.state(StateChange::Blend(blend));
    }

    pub fn set_blend_constant(&mut self, color: [f32; 4]) {
        self.state(StateChange::BlendConstant(color));
    }

    pub fn set_depth_stencil(&mut self, depth_stencil: DepthStencil) {
        self.state(StateChange::DepthStencil(depth_stencil));
    }

    pub fn set_stencil_reference(&mut self, reference: u8) {
        self.state(StateChange::StencilReference(reference));
    }

    pub fn set_raster(&mut self, raster: Raster) {
        self.state(StateChange::Raster(raster));
    }

    pub fn set_legacy(&mut self, legacy: Legacy) {
        self.state(StateChange::Legacy(legacy));
    }

    /// Nothing is drawn to a missing viewport.
    pub fn set_viewport(&mut self, index: u8, viewport: Option<Viewport>) {
        self.state(StateChange::Viewport(index, viewport));
    }

    /// [`Rect::EVERYTHING`], the default, turns the test off.
    pub fn set_scissor(&mut self, index: u8, rect: Rect) {
        self.state(StateChange::Scissor(index, rect));
    }

    pub fn set_stream_output(&mut self, output: Option<StreamOutputId>) {
        self.state(StateChange::StreamOutput(output));
    }

    pub fn set_stream_target(&mut self, slot: u8, target: Option<StreamTarget>) {
        self.state(StateChange::StreamTarget(slot, target));
    }
}

/// Draws.
impl Recorder<'_> {
    #[inline]
    pub fn draw(&mut self, draw: Draw) {
        self.push(Command::Draw(draw));
    }

    /// Gives the next draw the bytes that it reads from a [static](BufferRole::Static) index buffer, of which the
    /// worker has no copy. It needs them to rewrite them: for a topology that is not [native](Topology::is_native), a
    /// fill mode that is not solid, flat shading, a misaligned offset, and a strip with 0xFFFF as a vertex. With them it
    /// also streams fewer vertices, and joins [small draws](super::SMALL_DRAW).
    #[inline]
    pub fn attach_indices(&mut self, bytes: &[u8]) {
        self.queue.batch.bytes.push(bytes);
        self.push(Command::IndexBytes(bytes.len() as u32));
    }

    /// Gives the next draw its least and greatest index, which is all that a large one needs to stream fewer vertices.
    #[inline]
    pub fn attach_index_bounds(&mut self, bounds: [u32; 2]) {
        self.push(Command::IndexBounds(bounds));
    }

    /// Draws `count` vertices or indices from memory, which stands in for stream 0 and the index buffer in this draw
    /// only. `indices` holds exactly `count` of them; `base_vertex` is added to each.
    #[inline]
    pub fn draw_inline(
        &mut self,
        topology: Topology,
        count: u32,
        (vertices, stride): (&[u8], u32),
        indices: Option<(&[u8], IndexFormat)>,
        base_vertex: i32,
    ) {
        let Ok(vertex_bytes) = u32::try_from(vertices.len()) else { return };
        if indices.is_some_and(|(bytes, format)| bytes.len() as u64 != u64::from(count) * u64::from(format.size())) {
            return;
        }
        self.queue.batch.bytes.push(vertices);
        if let Some((bytes, _)) = indices {
            self.queue.batch.bytes.push(bytes);
        }
        let index_format = indices.map(|(_, format)| format);
        self.push(Command::DrawInline(InlineDraw { topology, count, stride, vertex_bytes, index_format, base_vertex }));
    }

    /// Draws the vertices that stream output wrote to the buffer of stream 0.
    pub fn draw_auto(&mut self, topology: Topology) {
        self.task(Task::DrawAuto(topology));
    }

    /// Runs the vertex shader on `count` vertices, and stores its outputs in a buffer.
    pub fn write_vertices(&mut self, first: u32, count: u32, output: VertexOutput) {
        self.task(Task::WriteVertices(first, count, Box::new(output)));
    }
}

/// Transfers. None of them depends on the pipeline state or changes it.
impl Recorder<'_> {
    #[inline]
    pub fn write_buffer(&mut self, buffer: BufferId, mut offset: u32, mut bytes: &[u8]) {
        while let Some(piece) = bytes.split_off(..MOST_WRITE_BYTES) {
            self.write_piece(buffer, offset, piece);
            self.queue.hand_over(false);
            offset += MOST_WRITE_BYTES as u32;
        }
        self.write_piece(buffer, offset, bytes);
    }

    #[inline]
    fn write_piece(&mut self, buffer: BufferId, offset: u32, bytes: &[u8]) {
        self.queue.batch.bytes.push(bytes);
        self.push(Command::WriteBuffer { buffer, offset, length: bytes.len() as u32 });
    }

    /// Makes a constant buffer as it was new, so that draws upload only what is written from now on.
    #[inline]
    pub fn zero_constants(&mut self, buffer: BufferId) {
        self.push(Command::DiscardConstants(buffer));
    }

    /// Gives a static buffer the dynamic role, and all of its contents anew.
    pub fn make_dynamic(&mut self, buffer: BufferId, contents: AlignedBytes) {
        self.task(Task::MakeDynamic(buffer, contents));
    }

    /// `image` starts at the region's first texel, is in the texture's format, and must hold the whole region.
    pub fn write_texture(&mut self, texture: &Texture, region: Region, image: Image<&[u8]>) {
        if let Some(staged) = self.queue.staging.stage(self.gpu.capabilities(), texture.desc(), region, &image) {
            self.queue.staged_bytes += staged.buffer.size();
            self.task(Task::WriteStaged(texture.id(), region, staged));
            let is_due = self.queue.staged_bytes >= EARLY_BYTES;
            return self.queue.hand_over(is_due);
        }
        let (format, [width, height, depth]) = (texture.desc().format, region.size);
        let (length, block_height) = (format.row_bytes(width) as usize, format.block().height);
        let rows = (MOST_WRITE_BYTES / length.max(1)).max(1) as u32;
        let slices = (rows / format.rows(height).max(1)).max(1);
        for z in (0..depth).step_by(slices as usize) {
            for y in (0..height).step_by((rows * block_height) as usize) {
                let size = [width, (height - y).min(rows * block_height), (depth - z).min(slices)];
                let (start, total) = (image.offset(format, [0, y, z]), format.image_bytes(size) as usize);
                let bytes = &mut self.queue.batch.bytes;
                bytes.reserve(total);
                for slice in 0..size[2] as usize {
                    for row in 0..format.rows(size[1]) as usize {
                        bytes.push(&image.bytes[start + slice * image.slice_pitch + row * image.row_pitch..][..length]);
                    }
                }
                self.task(Task::WriteTexture(texture.id(), region.piece([0, y, z], size), total));
                if self.queue.batch.is_due() {
                    self.queue.hand_over(false);
                }
            }
        }
    }

    /// The region in the texture's format, with no padding. Not for multisampled textures.
    pub fn read_texture(&mut self, texture: TextureId, region: Region) -> Readback {
        self.promised(|promise| Task::Transfer(Transfer::ReadTexture(texture, region, promise)))
    }

    pub fn read_buffer(&mut self, buffer: BufferId, range: Range<u32>) -> Readback {
        self.promised(|promise| Task::Transfer(Transfer::ReadBuffer(buffer, range, promise)))
    }

    /// Copies bits, block for block, between formats whose blocks have the same number of bytes. The textures have
    /// the same sample count, and may be the same.
    pub fn copy_texture(
        &mut self,
        source: TextureId,
        region: Region,
        destination: TextureId,
        level: u32,
        origin: [u32; 3],
    ) {
        self.transfer(Transfer::CopyTexture { source, region, destination, level, origin });
    }

    pub fn copy_buffer(&mut self, source: BufferId, range: Range<u32>, destination: BufferId, offset: u32) {
        self.transfer(Transfer::CopyBuffer { source, range, destination, offset });
    }

    /// The buffer holds the region from `offset` on, in the texture's format, with no padding.
    pub fn copy_buffer_to_texture(&mut self, buffer: BufferId, offset: u32, texture: TextureId, region: Region) {
        self.transfer(Transfer::CopyBufferToTexture(buffer, offset, texture, region));
    }

    /// The reverse of [`copy_buffer_to_texture`](Self::copy_buffer_to_texture).
    pub fn copy_texture_to_buffer(&mut self, texture: TextureId, region: Region, buffer: BufferId, offset: u32) {
        self.transfer(Transfer::CopyTextureToBuffer(texture, region, buffer, offset));
    }

    /// Clears `rect` in every layer of the view's first level.
    pub fn clear(&mut self, target: TextureView, rect: Rect, value: ClearValue) {
        self.transfer(Transfer::Clear(target, rect, value));
    }

    pub fn blit(&mut self, blit: Blit) {
        self.transfer(Transfer::Blit(blit));
    }

    /// Fills each level of the view, after its first, from the one above.
    pub fn generate_mips(&mut self, view: TextureView, linear: bool) {
        self.transfer(Transfer::GenerateMips(view, linear));
    }

    /// Tells that the view's first image is not needed any more, so that the last pass need not store it.
    pub fn discard(&mut self, view: TextureView) {
        self.transfer(Transfer::Discard(view));
    }

    /// Swaps the contents of two textures that are made alike. It copies only if the application shares one.
    pub fn exchange(&mut self, one: TextureId, other: TextureId) {
        self.transfer(Transfer::Exchange(one, other));
    }

    /// Copies what `source` last retained, if it has, to a texture that is made alike.
    pub fn copy_retained(&mut self, source: TextureId, destination: TextureId) {
        self.transfer(Transfer::CopyRetained { source, destination });
    }

    /// Opens a group of commands for graphics debuggers.
    pub fn push_debug_group(&mut self, name: &str) {
        self.task(Task::PushDebugGroup(name.into()));
    }

    pub fn pop_debug_group(&mut self) {
        self.task(Task::PopDebugGroup);
    }
}

/// Queries. Results are little-endian `u64`.
impl Recorder<'_> {
    pub fn begin_count(&mut self, counter: Counter) -> Count {
        self.queue.counts += 1;
        let serial = self.queue.counts;
        self.task(Task::BeginCount(serial, counter));
        Count(serial)
    }

    pub fn end_count(&mut self, count: Count) -> Readback {
        self.promised(|promise| Task::EndCount(count.0, promise))
    }

    /// The time, in nanoseconds, at which the GPU has done everything before.
    pub fn timestamp(&mut self) -> Readback {
        self.promised(Task::Timestamp)
    }

    /// Ready, with no bytes, when the GPU has done everything before.
    pub fn fence(&mut self) -> Readback {
        self.promised(Task::Fence)
    }

    /// Has everything so far submitted, without waiting.
    pub fn flush(&mut self) {
        self.task(Task::Submit);
        self.gpu.note_flush();
        self.queue.hand_over(true);
    }
}

impl Recorder<'_> {
    #[inline]
    fn push(&mut self, command: Command) {
        self.queue.batch.commands.push(command);
    }

    #[inline]
    fn state(&mut self, change: StateChange) {
        self.queue.batch.states.push(change);
        self.push(Command::State);
    }

    pub(super) fn task(&mut self, task: Task) {
        self.queue.batch.tasks.push(task);
        self.push(Command::Task);
    }

    pub(super) fn transfer(&mut self, transfer: Transfer) {
        self.task(Task::Transfer(transfer));
    }

    pub(super) fn promised(&mut self, task: impl FnOnce(Promise) -> Task) -> Readback {
        let (promise, signal) = Promise::new();
        self.task(task(promise));
        Readback::new(self.gpu, signal, self.gpu.flushes())
    }
}
