//! Vertex and index buffers. Each keeps its bytes in memory, so no lock ever waits.

use std::fmt;
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};

use super::Residence;
use super::contents::{ALL, Intent, Sink, Tracker};
use crate::brief_mutex::BriefMutex;
use crate::d3d9::error::{from_engine, invalid, refusal, require};
use crate::d3d9::types::objects;
use crate::d3d9::{DeviceHandle, Format, Fvf, IndexBufferDesc, LockFlags, Pool, ResourceType, Usage, VertexBufferDesc};
use crate::gpu::{self, BufferRole, IndexFormat, Write};
use crate::memory::AlignedBytes;
use crate::{Result, UserData};

/// Room after the end, for programs that write a little too far.
const SLACK: usize = 256;
/// A raw lock of a dynamic buffer that names no size, and spans more than this, is sent only as draws read it.
const MOST_SENT_UNNAMED: u32 = 4096;

/// Vertices.
#[derive(Clone)]
#[doc(alias = "IDirect3DVertexBuffer9")]
pub struct VertexBuffer(pub(crate) Arc<Buffer>);

/// Indices of 16 or 32 bits.
#[derive(Clone)]
#[doc(alias = "IDirect3DIndexBuffer9")]
pub struct IndexBuffer(pub(crate) Arc<Buffer>);

pub(crate) struct Buffer {
    pub engine: gpu::Buffer,
    /// [`Tracker::trusted`], for draws to read without the mutex: the start, then the end.
    trusted: AtomicU64,
    /// The device's generation when the engine last had the contents.
    generation: AtomicU32,
    /// A managed buffer that has not been loaded. Windows sends all of it then, whatever its locks named.
    unloaded: AtomicBool,
    contents: BriefMutex<Contents>,
    usage: Usage,
    format: Format,
    fvf: Fvf,
    residence: Residence,
    pub device: DeviceHandle,
    user_data: UserData,
}

struct Contents {
    /// `None` while a guard has them.
    bytes: Option<AlignedBytes>,
    tracker: Tracker,
}

/// The locked bytes of a buffer. Dropping it unlocks; until then, draws read what the buffer held before.
pub struct BufferLock {
    buffer: Arc<Buffer>,
    bytes: AlignedBytes,
    range: Range<usize>,
}

objects!(VertexBuffer, IndexBuffer);

macro_rules! buffers {
    ($($name:ident),*) => {$(
        impl $name {
            /// Locks `size` bytes from `offset` on; 0 is up to the end. All of them are sent at the unlock, so name only
            /// what changes. There can be one guard at a time.
            #[doc(alias = "Lock")]
            #[inline]
            pub fn lock(&self, offset: u32, size: u32, flags: LockFlags) -> Result<BufferLock> {
                Buffer::lock(&self.0, offset, size, flags)
            }

            /// Locks as C does, until [`unlock`](Self::unlock): locks nest, the range is not checked, and draws see what
            /// has been written so far. The memory stays where it is for as long as the buffer lives.
            #[inline]
            pub fn lock_raw(&self, offset: u32, size: u32, flags: LockFlags) -> Result<*mut u8> {
                self.0.lock_raw(offset, size, flags)
            }

            /// Ends a raw lock, if there is one.
            #[doc(alias = "Unlock")]
            #[inline]
            pub fn unlock(&self) -> Result<()> {
                self.0.unlock()
            }

            #[doc = concat!("Always [`ResourceType::", stringify!($name), "`].")]
            #[doc(alias = "GetType")]
            pub fn get_type(&self) -> ResourceType {
                ResourceType::$name
            }

            /// Sends whatever the GPU still lacks of it.
            #[doc(alias = "PreLoad")]
            pub fn pre_load(&self) {
                self.0.supply(ALL);
            }

            /// Sets the priority of a managed buffer, and returns the former one.
            #[doc(alias = "SetPriority")]
            pub fn set_priority(&self, priority: u32) -> u32 {
                self.0.residence.set_priority(priority)
            }

            /// Its priority.
            #[doc(alias = "GetPriority")]
            pub fn get_priority(&self) -> u32 {
                self.0.residence.priority()
            }
        }
    )*};
}

buffers!(VertexBuffer, IndexBuffer);

impl VertexBuffer {
    /// Its size and usage.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> VertexBufferDesc {
        let Buffer { format, usage, fvf, .. } = *self.0;
        let (pool, size) = (self.0.residence.pool, self.0.size());
        VertexBufferDesc { format, resource_type: ResourceType::VertexBuffer, usage, pool, size, fvf }
    }
}

impl IndexBuffer {
    /// Its size, format and usage.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> IndexBufferDesc {
        let (Buffer { format, usage, .. }, pool, size) = (&*self.0, self.0.residence.pool, self.0.size());
        IndexBufferDesc { format: *format, resource_type: ResourceType::IndexBuffer, usage: *usage, pool, size }
    }

    #[inline]
    pub(crate) fn format(&self) -> IndexFormat {
        if self.0.format == Format::Index32 { IndexFormat::U32 } else { IndexFormat::U16 }
    }

    /// The least and greatest index in these bytes, if they can be read.
    pub(crate) fn bounds(&self, bytes: Range<u32>) -> Option<(u32, u32)> {
        fn bounds<Index: bytemuck::Pod + Ord + Into<u32>>(bytes: &[u8]) -> Option<(u32, u32)> {
            let indices: &[Index] = bytemuck::cast_slice(&bytes[..bytes.len() - bytes.len() % size_of::<Index>()]);
            Some((indices.iter().copied().min()?.into(), indices.iter().copied().max()?.into()))
        }
        let contents = self.0.contents.lock();
        let bytes = contents.bytes.as_ref()?.get(bytes.start as usize..bytes.end.min(self.0.size()) as usize)?;
        if self.format() == IndexFormat::U32 { bounds::<u32>(bytes) } else { bounds::<u16>(bytes) }
    }
}

impl DeviceHandle {
    /// Makes a vertex buffer of `length` bytes. `fvf` matters only to `process_vertices`, and may be empty.
    #[doc(alias = "CreateVertexBuffer")]
    pub fn create_vertex_buffer(&self, length: u32, usage: Usage, fvf: Fvf, pool: Pool) -> Result<VertexBuffer> {
        self.create_buffer(length, usage, Format::VertexData, fvf, pool).map(VertexBuffer)
    }

    /// Makes an index buffer of `length` bytes.
    #[doc(alias = "CreateIndexBuffer")]
    pub fn create_index_buffer(&self, length: u32, usage: Usage, format: Format, pool: Pool) -> Result<IndexBuffer> {
        require!(matches!(format, Format::Index16 | Format::Index32), "{format:?} is not a format of indices");
        self.create_buffer(length, usage, format, Fvf::empty(), pool).map(IndexBuffer)
    }

    fn create_buffer(&self, size: u32, usage: Usage, format: Format, fvf: Fvf, pool: Pool) -> Result<Arc<Buffer>> {
        require!(size > 0, "a buffer cannot be empty");
        self.check_pool(usage, pool)?;
        require!(pool != Pool::Scratch, "a buffer cannot be in the scratch pool");
        let for_images = Usage::RENDERTARGET | Usage::DEPTHSTENCIL | Usage::AUTOGENMIPMAP;
        require!(!usage.intersects(for_images), "a buffer cannot have {usage:?}");
        let role = match format {
            _ if usage.contains(Usage::DYNAMIC) || pool == Pool::SystemMem => BufferRole::Dynamic,
            Format::VertexData => BufferRole::StaticVertices,
            _ => BufferRole::General,
        };
        let engine = self.gpu().create_buffer(gpu::BufferDesc { size, role }).map_err(from_engine)?;
        let bytes = AlignedBytes::zeroed(size as usize + SLACK);
        let bytes = bytes.ok_or_else(|| refusal!(E_OUTOFMEMORY, "there is no memory for {size} bytes"))?;
        Ok(Arc::new(Buffer {
            engine,
            trusted: AtomicU64::new(pack(ALL)),
            generation: AtomicU32::new(self.generation()),
            unloaded: AtomicBool::new(pool == Pool::Managed),
            contents: BriefMutex::new(Contents { bytes: Some(bytes), tracker: Tracker::new(size) }),
            usage,
            format,
            fvf,
            residence: Residence::new(self, pool),
            device: self.clone(),
            user_data: UserData::default(),
        }))
    }
}

#[inline]
fn pack(range: Range<u32>) -> u64 {
    u64::from(range.start) << 32 | u64::from(range.end)
}

impl Buffer {
    #[inline]
    fn size(&self) -> u32 {
        self.engine.desc().size
    }

    /// Whether the engine has every byte.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.trusted.load(Ordering::Relaxed) == pack(ALL)
    }

    /// Whether the engine has these bytes.
    #[inline]
    pub fn has(&self, range: &Range<u32>) -> bool {
        let trusted = self.trusted.load(Ordering::Relaxed);
        (trusted >> 32) as u32 <= range.start && range.end.min(self.size()) <= trusted as u32
    }

    /// Sends what the engine lacks of these bytes.
    pub fn supply(&self, range: Range<u32>) {
        let Contents { bytes: Some(bytes), tracker } = &mut *self.contents.lock() else { return };
        let loads = tracker.locks == 0 && self.unloaded.swap(false, Ordering::Relaxed);
        tracker.supply(if loads { ALL } else { range }, self.sink(bytes));
        self.publish(tracker);
    }

    /// Sends everything again if the wgpu device has been replaced.
    #[inline]
    pub fn restore(&self) {
        if self.generation.load(Ordering::Relaxed) != self.device.generation() {
            self.send_all();
        }
    }

    #[cold]
    fn send_all(&self) {
        if let Some(bytes) = &self.contents.lock().bytes {
            self.sink(bytes)(0..self.size(), Write::Ordered);
            self.generation.store(self.device.generation(), Ordering::Relaxed);
        }
    }

    #[inline]
    fn lock(this: &Arc<Self>, offset: u32, size: u32, flags: LockFlags) -> Result<BufferLock> {
        let length = this.size();
        require!(offset <= length && size <= length - offset, "{size} bytes at {offset} do not fit in {length}");
        let mut contents = this.contents.lock();
        let unlocked = contents.tracker.locks == 0;
        let bytes = contents.bytes.take_if(|_| unlocked).ok_or_else(|| invalid!("the buffer is already locked"))?;
        contents.tracker.lock(this.intent(offset, size, flags, false));
        let range = this.named(offset, size);
        Ok(BufferLock { buffer: Arc::clone(this), bytes, range: range.start as usize..range.end as usize })
    }

    #[inline]
    fn lock_raw(&self, offset: u32, size: u32, flags: LockFlags) -> Result<*mut u8> {
        let Contents { bytes, tracker } = &mut *self.contents.lock();
        let bytes = bytes.as_mut().ok_or_else(|| invalid!("a guard has the buffer"))?;
        tracker.lock(self.intent(offset, size, flags, true));
        self.publish(tracker);
        Ok(bytes.as_mut_ptr().wrapping_add(offset as usize))
    }

    #[inline]
    fn unlock(&self) -> Result<()> {
        self.finish(&mut self.contents.lock()).ok_or_else(|| invalid!("a guard has the buffer"))
    }

    #[inline]
    fn finish(&self, Contents { bytes, tracker }: &mut Contents) -> Option<()> {
        tracker.unlock(self.sink(bytes.as_ref()?));
        self.publish(tracker);
        Some(())
    }

    #[inline]
    fn named(&self, offset: u32, size: u32) -> Range<u32> {
        let end = if size == 0 { self.size() } else { offset.saturating_add(size).min(self.size()) };
        offset.min(end)..end
    }

    /// Flags that contradict one another, or the buffer's usage, are no error.
    #[inline]
    fn intent(&self, offset: u32, size: u32, flags: LockFlags, raw: bool) -> Option<Intent> {
        let hints = flags & (LockFlags::DISCARD | LockFlags::NOOVERWRITE);
        if flags.contains(LockFlags::READONLY) && hints.is_empty() {
            return None;
        }
        let promise = match hints {
            _ if hints.is_empty() || !self.usage.contains(Usage::DYNAMIC) => Write::Ordered,
            LockFlags::DISCARD => Write::Discard,
            LockFlags::NOOVERWRITE => Write::NoOverwrite,
            _ => Write::Ordered,
        };
        let range = self.named(offset, size);
        let is_dynamic = self.engine.desc().role == BufferRole::Dynamic;
        let is_unnamed = is_dynamic && size == 0 && range.end - range.start > MOST_SENT_UNNAMED;
        let defer = raw && (is_unnamed || self.unloaded.load(Ordering::Relaxed) && range != (0..self.size()));
        Some(Intent { range, promise, strays: raw && self.residence.pool == Pool::SystemMem, defer })
    }

    #[inline]
    fn publish(&self, tracker: &Tracker) {
        self.trusted.store(pack(tracker.trusted()), Ordering::Relaxed);
    }

    #[inline]
    fn sink<'a>(&'a self, bytes: &'a [u8]) -> impl Sink + 'a {
        move |mut range: Range<u32>, promise| {
            if self.engine.desc().role == BufferRole::StaticVertices {
                range = range.start & !3..range.end.next_multiple_of(4).min(self.size());
            }
            let sent = &bytes[range.start as usize..range.end as usize];
            self.engine.gpu().record().write_buffer(self.engine.id(), range.start, sent, promise);
        }
    }
}

impl Deref for BufferLock {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[self.range.clone()]
    }
}

impl DerefMut for BufferLock {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.range.clone()]
    }
}

impl Drop for BufferLock {
    #[inline]
    fn drop(&mut self) {
        let mut contents = self.buffer.contents.lock();
        contents.bytes = Some(std::mem::take(&mut self.bytes));
        self.buffer.finish(&mut contents);
    }
}

impl fmt::Debug for BufferLock {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("BufferLock").field("range", &self.range).finish_non_exhaustive()
    }
}
