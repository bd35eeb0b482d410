//! The records that go from the application's thread to the worker.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::promise::Promise;
use super::saved::List;
use super::staging::{Staged, Staging};
use super::*;
use crate::WgpuDevice;
use crate::memory::{AlignedBytes, ByteLog};

/// Commands, and the larger values that they take in turn from the side.
#[derive(Default)]
pub(super) struct Batch {
    pub commands: Vec<Command>,
    pub bytes: ByteLog,
    pub states: Vec<StateChange>,
    pub tasks: Vec<Task>,
}

/// The frequent commands, kept small.
#[derive(Clone, Copy)]
pub(super) enum Command {
    Shader(Stage, Option<ShaderId>),
    VertexLayout(Option<VertexLayoutId>),
    Stream(u8, Option<Stream>),
    Indices(Option<Indices>),
    ConstantBuffer(Stage, u8, Option<BufferId>),
    Resource(Stage, u8, Option<ShaderResource>),
    /// Takes `length` bytes.
    WriteBuffer {
        buffer: BufferId,
        offset: u32,
        length: u32,
    },
    DiscardConstants(BufferId),
    /// Takes this many bytes: the indices that the next draw reads from its index buffer.
    IndexBytes(u32),
    /// The least and greatest of those indices.
    IndexBounds([u32; 2]),
    Draw(Draw),
    /// Takes the vertices' bytes, then the indices'.
    DrawInline(InlineDraw),
    /// Takes a [`StateChange`].
    State,
    /// Takes a [`Task`].
    Task,
}

#[derive(Clone, Copy)]
pub(super) struct InlineDraw {
    pub topology: Topology,
    pub count: u32,
    pub stride: u32,
    pub vertex_bytes: u32,
    pub index_format: Option<IndexFormat>,
    pub base_vertex: i32,
}

#[derive(Clone, Copy)]
pub(super) enum StateChange {
    Targets(Targets),
    Blend(Blend),
    BlendConstant([f32; 4]),
    DepthStencil(DepthStencil),
    StencilReference(u8),
    Raster(Raster),
    Legacy(Legacy),
    Viewport(u8, Option<Viewport>),
    Scissor(u8, Rect),
    Sampler(Stage, u8, Sampler),
    StreamOutput(Option<StreamOutputId>),
    StreamTarget(u8, Option<StreamTarget>),
}

pub(super) enum Task {
    CreateTexture(TextureId, TextureDesc, Option<wgpu::Texture>),
    /// With the memory for the worker's copy, since only the application can be told that there is none.
    CreateBuffer(BufferId, BufferDesc, Option<AlignedBytes>),
    /// Makes a static buffer dynamic, with these contents.
    MakeDynamic(BufferId, AlignedBytes),
    CreateShader(ShaderId, ShaderDesc, ShaderSource),
    CreateVertexLayout(VertexLayoutId, VertexLayoutDesc),
    CreateStreamOutput(StreamOutputId, StreamOutputDesc),
    Destroy(Id<()>),
    Evict(Id<()>),
    Label(Id<()>, Box<str>),
    PushDebugGroup(Arc<str>),
    PopDebugGroup,

    /// Takes this many bytes: the region with no padding.
    WriteTexture(TextureId, Region, usize),
    WriteStaged(TextureId, Region, Staged),
    Transfer(Transfer),
    DrawAuto(Topology),
    /// The first vertex and the number.
    WriteVertices(u32, u32, Box<VertexOutput>),

    BeginCount(u64, Counter),
    EndCount(u64, Promise),
    Timestamp(Promise),
    Fence(Promise),

    /// With the most frames that may be queued.
    Present(Frame, Arc<Surface>, u32),
    EndFrame,
    Submit,
    /// Kept as soon as the worker gets here.
    Reached(Promise),
    /// Kept when they are built.
    BuildPipelines(List, Promise),
    Reopen(WgpuDevice, Arc<Staging>),
}

pub(super) enum Transfer {
    ShareTexture(TextureId, Arc<parking_lot::Mutex<Option<wgpu::Texture>>>),
    ReadTexture(TextureId, Region, Promise),
    ReadBuffer(BufferId, std::ops::Range<u32>, Promise),
    CopyTexture { source: TextureId, region: Region, destination: TextureId, level: u32, origin: [u32; 3] },
    CopyBuffer { source: BufferId, range: std::ops::Range<u32>, destination: BufferId, offset: u32 },
    CopyBufferToTexture(BufferId, u32, TextureId, Region),
    CopyTextureToBuffer(TextureId, Region, BufferId, u32),
    Clear(TextureView, Rect, ClearValue),
    Blit(Blit),
    GenerateMips(TextureView, bool),
    Discard(TextureView),
    Exchange(TextureId, TextureId),
    Retain(TextureId),
    CopyRetained { source: TextureId, destination: TextureId },
}

/// A window's surface.
pub(super) struct Surface {
    pub wgpu: wgpu::Surface<'static>,
    /// Set by the worker. Only the application's thread can make a new one.
    pub lost: AtomicBool,
}

/// A batch is handed over when it is half full, so that its vectors need not grow.
const COMMAND_CAPACITY: usize = 4096;
const BYTE_CAPACITY: usize = 384 << 10;
const STATE_CAPACITY: usize = 512;
const TASK_CAPACITY: usize = 128;
/// What a batch keeps of the memory that a large upload made it take.
const MOST_BYTES_KEPT: usize = 1 << 20;
/// A larger write is sent in pieces of this size, so that it takes no memory beyond the batches'.
pub(super) const MOST_WRITE_BYTES: usize = 512 << 10;

impl Batch {
    pub fn new() -> Self {
        Self {
            commands: Vec::with_capacity(COMMAND_CAPACITY),
            bytes: ByteLog::with_capacity(BYTE_CAPACITY),
            states: Vec::with_capacity(STATE_CAPACITY),
            tasks: Vec::with_capacity(TASK_CAPACITY),
        }
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.commands.len() >= COMMAND_CAPACITY / 2
            || self.bytes.len() >= BYTE_CAPACITY / 2
            || self.states.len() >= STATE_CAPACITY / 2
            || self.tasks.len() >= TASK_CAPACITY / 2
    }

    pub fn clear(&mut self) {
        self.commands.clear();
        self.bytes.clear();
        self.bytes.shrink_to(MOST_BYTES_KEPT);
        self.states.clear();
        self.tasks.clear();
    }
}
