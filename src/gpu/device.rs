//! An open device: creates resources, hands out the recorder, and ends frames.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use parking_lot::Mutex;

use super::command::{Task, Transfer};
use super::download::Arrivals;
use super::frames::Frames;
use super::promise::Signal;
use super::queue::Queue;
use super::saved::List;
use super::staging::Staging;
use super::status::Status;
use super::worker::Worker;
use super::*;
use crate::format::Format;
use crate::memory::AlignedBytes;
use crate::{Statistics, WgpuDevice};

/// wgpu does not tell how much memory an adapter has. Resources past this total are refused.
pub(crate) const MEMORY_BUDGET: u64 = 16 << 30;
/// How long opening a device waits for the pipelines of its file. A game's start can take that; its frames cannot.
const MOST_WAIT_FOR_PIPELINES: Duration = Duration::from_secs(5);

/// A cheap handle to an open device.
#[derive(Clone)]
pub(crate) struct Gpu(Arc<Inner>);

struct Inner {
    queue: Mutex<Queue>,
    adapter: Adapter,
    wgpu: Mutex<WgpuDevice>,
    status: Arc<Status>,
    arrivals: Arc<Arrivals>,
    used_memory: AtomicU64,
    flushes: AtomicU64,
    frames: Mutex<Frames>,
    /// For the last list of pipelines that was loaded.
    pipelines_built: Mutex<Option<Signal>>,
}

impl Gpu {
    pub async fn open(adapter: &Adapter) -> Result<Self, Error> {
        let status = Arc::<Status>::default();
        let wgpu = open_watched(adapter, &status).await?;
        let (staging, arrivals) = (Staging::new(&wgpu.device), Arc::<Arrivals>::default());
        let worker = Worker::new(
            adapter.clone(),
            wgpu.clone(),
            Arc::clone(&staging),
            Arc::clone(&status),
            Arc::clone(&arrivals),
        );
        let queue = Queue::new(worker, staging, adapter.options().worker_thread)
            .map_err(|error| Error::OutOfMemory(format!("the worker thread could not start: {error}")))?;
        let gpu = Self(Arc::new(Inner {
            queue: Mutex::new(queue),
            adapter: adapter.clone(),
            wgpu: Mutex::new(wgpu),
            status,
            arrivals,
            used_memory: AtomicU64::new(0),
            flushes: AtomicU64::new(0),
            frames: Mutex::default(),
            pipelines_built: Mutex::default(),
        }));
        // The file is missing at the first start.
        if let Some(saved) = adapter.options().pipeline_file.as_ref().and_then(|path| std::fs::read(path).ok()) {
            gpu.load_pipelines(&saved);
            let built = gpu.0.pipelines_built.lock().clone();
            if let Some(built) = built.filter(|_| gpu.has_worker_thread() && !adapter.options().skip_unready_draws) {
                Readback::flushed(&gpu, built).wait_at_most(MOST_WAIT_FOR_PIPELINES);
            }
        }
        Ok(gpu)
    }

    #[inline]
    pub fn record(&self) -> Recorder<'_> {
        Recorder { gpu: self, queue: self.0.queue.lock() }
    }

    pub(super) fn arrivals(&self) -> &Arrivals {
        &self.0.arrivals
    }

    pub fn capabilities(&self) -> &Capabilities {
        self.0.adapter.capabilities()
    }

    /// Whether both are the same device. Ids mean nothing on another.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn is_lost(&self) -> bool {
        self.0.status.lost.load(Ordering::Relaxed)
    }

    /// Moves to a new wgpu device after a loss. Resources and state stay valid, but the contents of textures and of
    /// static buffers are zeros again.
    pub async fn recover(&self) -> Result<(), Error> {
        if self.0.adapter.is_lent() {
            return Err(Error::Lost);
        }
        let wgpu = open_watched(&self.0.adapter, &self.0.status).await?;
        *self.0.wgpu.lock() = wgpu.clone();
        self.0.frames.lock().forget_device();
        let (mut recorder, staging) = (self.record(), Staging::new(&wgpu.device));
        recorder.queue.staging = Arc::clone(&staging);
        recorder.task(Task::Reopen(wgpu, staging));
        drop(recorder);
        self.submit();
        Ok(())
    }

    /// Returns once everything recorded is on the wgpu queue.
    pub fn submit(&self) {
        let mut recorder = self.record();
        recorder.task(Task::Submit);
        let reached = recorder.promised(Task::Reached);
        drop(recorder);
        // A lost device has nothing left to submit.
        let _ = reached.wait();
    }

    /// Shows a frame, if there is a window, and ends the frame either way. Natively, waits if the GPU is far behind.
    ///
    /// What the `retained` texture holds now is kept for [`Recorder::copy_retained`]. That costs no copy if its next
    /// change clears all of it.
    pub fn present(&self, frame: Option<Frame>, retained: Option<TextureId>) -> Result<(), Error> {
        let mut frames = self.0.frames.lock();
        let surface = frame.as_ref().and_then(|frame| frames.surface(&frame.window, || self.wgpu().instance));
        let mut recorder = self.record();
        if let Some((frame, surface)) = frame.zip(surface) {
            recorder.task(Task::Present(frame, surface, frames.latency));
        }
        retained.into_iter().for_each(|texture| recorder.transfer(Transfer::Retain(texture)));
        let done = recorder.fence();
        recorder.task(Task::EndFrame);
        let replayed = recorder.promised(Task::Reached).into_signal();
        recorder.flush();
        drop(recorder);
        // Also one frame at most ahead of the worker, so that the application waits here and not between its draws.
        let due = [frames.replayed.replace(replayed), frames.queue(done.into_signal())];
        drop(frames);
        for due in due.into_iter().flatten() {
            // A browser paces frames itself, and a loss is reported below.
            let _ = Readback::flushed(self, due).wait();
        }
        if self.is_lost() { Err(Error::Lost) } else { Ok(()) }
    }

    /// How many presented frames the application can be ahead of the GPU.
    pub fn frame_latency(&self) -> u32 {
        self.0.frames.lock().latency
    }

    /// 0 is the default.
    pub fn set_frame_latency(&self, frames: u32) {
        self.0.frames.lock().set_latency(frames);
    }

    /// Commands with different numbers of flushes before them are in different submissions.
    #[inline]
    pub fn flushes(&self) -> u64 {
        self.0.flushes.load(Ordering::Relaxed)
    }

    pub(super) fn note_flush(&self) {
        self.0.flushes.fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn has_worker_thread(&self) -> bool {
        self.0.adapter.options().worker_thread && !cfg!(target_family = "wasm")
    }

    pub fn wgpu(&self) -> WgpuDevice {
        self.0.wgpu.lock().clone()
    }

    pub fn statistics(&self) -> Statistics {
        Statistics { backend_errors: self.0.status.errors.load(Ordering::Relaxed), ..*self.0.status.total.lock() }
    }

    pub fn frame_statistics(&self) -> Statistics {
        *self.0.status.last_frame.lock()
    }

    pub fn backend_error(&self) -> Option<String> {
        self.0.status.first_error.lock().clone()
    }
}

/// Pipelines, from one run to the next.
impl Gpu {
    pub fn save_pipelines(&self) -> Vec<u8> {
        self.submit();
        self.0.status.journal.lock().encode()
    }

    pub fn load_pipelines(&self, saved: &[u8]) -> usize {
        let list = List::decode(saved);
        let Ok(list) = list.inspect_err(|reason| log::info!("saved pipelines are ignored: {reason}")) else { return 0 };
        let count = list.keys.len();
        self.0.status.journal.lock().include(&list);
        let mut recorder = self.record();
        let built = recorder.promised(|promise| Task::BuildPipelines(list, promise));
        recorder.flush();
        drop(recorder);
        *self.0.pipelines_built.lock() = Some(built.into_signal());
        count
    }

    pub async fn pipelines_ready(&self) {
        let built = self.0.pipelines_built.lock().clone();
        if let Some(built) = built {
            // A lost device builds nothing more either.
            let _ = Readback::flushed(self, built).ready().await;
        }
    }
}

/// Resources. These can be called from any thread.
impl Gpu {
    /// The bytes that live textures and buffers take of [`MEMORY_BUDGET`].
    pub fn used_memory(&self) -> u64 {
        self.0.used_memory.load(Ordering::Relaxed)
    }

    pub fn create_texture(&self, desc: TextureDesc) -> Result<Texture, Error> {
        let bytes = self.capabilities().texture_bytes(&desc)?;
        self.reserve(bytes)?;
        Ok(self.create(desc, bytes, |id| Task::CreateTexture(id, desc, None)))
    }

    /// The application's own texture, for the usages that it has. Its sRGB-ness is ignored.
    pub fn wrap_texture(&self, texture: &wgpu::Texture, shape: Shape) -> Result<Texture, Error> {
        let dimension = if shape == Shape::Volume { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 };
        if texture.dimension() != dimension {
            return Err(Error::Unsupported(format!(
                "the texture is {:?}, and must be {dimension:?}",
                texture.dimension()
            )));
        }
        let native = texture.format().remove_srgb_suffix();
        let format = Format::ALL.iter().copied().find(|format| format.info().native == Some(native));
        let format = format.ok_or_else(|| Error::Unsupported(format!("Direct3D has no format like {native:?}")))?;
        let (usage, attachment) = (texture.usage(), wgpu::TextureUsages::RENDER_ATTACHMENT);
        if texture.sample_count() > 1
            && self.capabilities().sample_count(texture.sample_count()) != texture.sample_count()
        {
            return Err(Error::Unsupported(format!(
                "the engine has no textures of {} samples",
                texture.sample_count()
            )));
        }
        let desc = TextureDesc {
            shape,
            size: [texture.width(), texture.height(), texture.depth_or_array_layers()],
            levels: texture.mip_level_count(),
            samples: texture.sample_count(),
            format,
            renderable: usage.contains(attachment),
        };
        self.capabilities().texture_bytes(&desc)?;
        Ok(self.create(desc, 0, |id| Task::CreateTexture(id, desc, Some(texture.clone()))))
    }

    /// The wgpu texture that holds ours, in its storage format, with everything so far submitted.
    pub fn share_texture(&self, texture: TextureId) -> Result<wgpu::Texture, Error> {
        let shared = Arc::new(Mutex::new(None));
        self.record().transfer(Transfer::ShareTexture(texture, Arc::clone(&shared)));
        self.submit();
        shared.lock().take().ok_or(Error::Lost)
    }

    pub fn create_buffer(&self, desc: BufferDesc) -> Result<Buffer, Error> {
        let most = self.capabilities().max_buffer_size;
        if desc.size > most {
            return Err(Error::OutOfMemory(format!("the buffer has {} bytes, and the most is {most}", desc.size)));
        }
        let refusal = || Error::OutOfMemory(format!("there is no memory for {} bytes", desc.size));
        let allocate = || AlignedBytes::zeroed(desc.size as usize).ok_or_else(refusal);
        let shadow = (desc.role != BufferRole::Static).then(allocate).transpose()?;
        self.reserve(desc.size.into())?;
        Ok(self.create(desc, desc.size.into(), |id| Task::CreateBuffer(id, desc, shadow)))
    }

    /// `code` is what `source` gives.
    pub fn create_shader(&self, code: d3d_shader_translate::Shader, source: ShaderSource) -> Shader {
        let desc = ShaderDesc { code: Arc::new(code) };
        self.create(desc.clone(), 0, |id| Task::CreateShader(id, desc, source))
    }

    pub fn create_vertex_layout(&self, elements: Vec<VertexElement>) -> VertexLayout {
        let desc = VertexLayoutDesc { elements };
        self.create(desc.clone(), 0, |id| Task::CreateVertexLayout(id, desc))
    }

    pub fn create_stream_output(&self, desc: StreamOutputDesc) -> StreamOutput {
        self.create(desc.clone(), 0, |id| Task::CreateStreamOutput(id, desc))
    }

    fn reserve(&self, bytes: u64) -> Result<(), Error> {
        let add = |used: u64| used.checked_add(bytes).filter(|total| *total <= MEMORY_BUDGET);
        let reserved = self.0.used_memory.try_update(Ordering::Relaxed, Ordering::Relaxed, add);
        reserved.map(drop).map_err(|used| Error::OutOfMemory(format!("{bytes} bytes do not fit beside {used} in use")))
    }

    fn create<Desc>(&self, desc: Desc, bytes: u64, task: impl FnOnce(Id<Desc>) -> Task) -> Handle<Desc> {
        let mut recorder = self.record();
        let id = recorder.queue.new_id();
        recorder.task(task(id));
        Handle { gpu: self.clone(), id, desc, bytes }
    }

    pub(super) fn destroy(&self, id: Id<()>, bytes: u64) {
        self.0.used_memory.fetch_sub(bytes, Ordering::Relaxed);
        let mut recorder = self.record();
        recorder.task(Task::Destroy(id));
        recorder.queue.free_id(id);
    }
}

/// Opens a device that reports its errors and its loss. The handlers of a lent device are the application's.
async fn open_watched(adapter: &Adapter, status: &Arc<Status>) -> Result<WgpuDevice, Error> {
    let wgpu = adapter.open().await?;
    if adapter.is_lent() {
        return Ok(wgpu);
    }
    let reported = Arc::clone(status);
    wgpu.device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
        if matches!(error, wgpu::Error::OutOfMemory { .. }) {
            reported.lost.store(true, Ordering::Relaxed);
        }
        // After a loss every call fails, and none of that is news.
        if !reported.lost.load(Ordering::Relaxed) {
            log::error!("wgpu: {error}");
            reported.errors.fetch_add(1, Ordering::Relaxed);
            reported.first_error.lock().get_or_insert_with(|| error.to_string());
        }
    }));
    let reported = Arc::clone(status);
    wgpu.device.set_device_lost_callback(move |reason, message| {
        log::debug!("the wgpu device is gone ({reason:?}): {message}");
        reported.lost.store(true, Ordering::Relaxed);
    });
    Ok(wgpu)
}
