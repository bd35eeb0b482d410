//! Vertex and index buffers. Each keeps its bytes in memory, so a lock waits only for `process_vertices`.

use std::fmt;
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};

use parking_lot::{Mutex, MutexGuard};

use super::contents::Contents;
use super::{Member, Residence};
use crate::d3d9::error::{from_engine, from_wait, invalid, refusal, require};
use crate::d3d9::types::objects;
use crate::d3d9::{DeviceHandle, Format, Fvf, IndexBufferDesc, LockFlags, Pool, ResourceType, Usage, VertexBufferDesc};
use crate::gpu::{self, BufferRole, IndexFormat, Readback};
use crate::memory::AlignedBytes;
use crate::{Result, UserData};

/// Room after the end, for programs that write a little too far.
const SLACK: usize = 256;
/// A number of flushes that is never reached.
const NEVER: u64 = u64::MAX;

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
    /// What draws need to know without the mutex: whether the engine has every byte, and has the buffer as dynamic.
    complete: AtomicBool,
    dynamic: AtomicBool,
    /// Whether it has ever had the index 0xFFFF.
    has_all_ones: AtomicBool,
    /// The engine's flushes at the last draw from it, and at the last write.
    drawn: AtomicU64,
    written: AtomicU64,
    /// The device's generation when the engine last had the contents.
    generation: AtomicU32,
    contents: Mutex<Contents>,
    usage: Usage,
    format: Format,
    fvf: Fvf,
    pub(super) residence: Residence,
    pub device: DeviceHandle,
    user_data: UserData,
}

/// The locked bytes of a buffer. Dropping it unlocks; until then, draws read what the buffer held before.
pub struct BufferLock {
    buffer: Arc<Buffer>,
    bytes: AlignedBytes,
    range: Range<u32>,
    written: bool,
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
                if !self.0.residence.lacks_room() {
                    self.0.supply(0..u32::MAX);
                }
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
    pub(crate) fn bounds(&self, bytes: Range<u32>) -> Option<[u32; 2]> {
        self.0.contents().index_bounds(bytes, self.format(), !self.0.is_dynamic())
    }

    /// Whether a strip could be taken for cut.
    #[inline]
    pub(crate) fn has_all_ones(&self) -> bool {
        self.0.has_all_ones.load(Ordering::Relaxed)
    }
}

impl DeviceHandle {
    /// Makes a vertex buffer of `length` bytes. `fvf` matters only to `process_vertices`, and may be empty.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the length, usage and pool do not go together. `D3DERR_OUTOFVIDEOMEMORY` or
    /// `E_OUTOFMEMORY` if it does not fit.
    #[doc(alias = "CreateVertexBuffer")]
    pub fn create_vertex_buffer(&self, length: u32, usage: Usage, fvf: Fvf, pool: Pool) -> Result<VertexBuffer> {
        self.create_buffer(length, usage, Format::VertexData, fvf, pool).map(VertexBuffer)
    }

    /// Makes an index buffer of `length` bytes.
    ///
    /// # Errors
    /// As for [`create_vertex_buffer`](Self::create_vertex_buffer), and for any format but `Index16` and `Index32`.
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
        let dynamic = usage.contains(Usage::DYNAMIC) || pool == Pool::SystemMem;
        let role = if dynamic { BufferRole::Dynamic } else { BufferRole::Static };
        let engine = self.gpu().create_buffer(gpu::BufferDesc { size, role }).map_err(from_engine)?;
        let bytes = AlignedBytes::zeroed(size as usize + SLACK);
        let bytes = bytes.ok_or_else(|| refusal!(E_OUTOFMEMORY, "there is no memory for {size} bytes"))?;
        let buffer = Arc::new(Buffer {
            engine,
            complete: true.into(),
            dynamic: dynamic.into(),
            has_all_ones: false.into(),
            drawn: NEVER.into(),
            written: NEVER.into(),
            generation: self.generation().into(),
            contents: Mutex::new(Contents::new(bytes, size, !dynamic && pool == Pool::Default)),
            usage,
            format,
            fvf,
            residence: Residence::new(self, pool),
            device: self.clone(),
            user_data: UserData::default(),
        });
        self.0.pools.add(Member::Buffer(Arc::clone(&buffer)));
        Ok(buffer)
    }
}

impl Buffer {
    #[inline]
    fn size(&self) -> u32 {
        self.engine.desc().size
    }

    pub(in crate::d3d9) fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock()
    }

    /// Whether the engine has every byte.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.complete.load(Ordering::Relaxed)
    }

    #[inline]
    pub fn is_dynamic(&self) -> bool {
        self.dynamic.load(Ordering::Relaxed)
    }

    /// Whether the engine streams it for draws after so many flushes.
    #[inline]
    pub fn is_streamed(&self, flushes: u64) -> bool {
        self.is_dynamic() && self.written.load(Ordering::Relaxed) == flushes
    }

    #[inline]
    pub fn note_draw(&self, flushes: u64) {
        self.drawn.store(flushes, Ordering::Relaxed);
    }

    /// Sends what the engine may lack of these bytes.
    pub fn supply(&self, needed: Range<u32>) {
        self.supply_from(&mut self.contents.lock(), needed);
    }

    fn supply_from(&self, contents: &mut Contents, needed: Range<u32>) {
        if contents.is_locked() {
            // The program may have written on since the last draw.
            contents.read_before = self.drawn.load(Ordering::Relaxed);
        }
        let lacking = contents.take_unsent(needed, !self.is_dynamic());
        self.send(contents, lacking);
        self.complete.store(contents.is_sent(), Ordering::Relaxed);
    }

    #[inline]
    fn send(&self, contents: &mut Contents, range: Range<u32>) {
        let (gpu, id) = (self.engine.gpu(), self.engine.id());
        if self.is_dynamic() && !contents.compares() {
            if let Some(bytes) = contents.read(range.clone()).filter(|bytes| !bytes.is_empty()) {
                gpu.record().write_buffer(id, range.start, bytes);
                self.written.store(gpu.flushes(), Ordering::Relaxed);
            }
        } else if !range.is_empty() {
            self.send_changes(contents, range);
        }
    }

    fn send_changes(&self, contents: &mut Contents, range: Range<u32>) {
        let (gpu, id) = (self.engine.gpu(), self.engine.id());
        self.residence.note_loaded(self.engine.bytes());
        for changed in contents.changes(range) {
            // The engine cannot keep what earlier draws read of a static buffer, so one that changes between the
            // draws of a frame is dynamic from then on.
            if !self.is_dynamic() && contents.read_before == gpu.flushes() {
                return self.make_dynamic(contents);
            }
            let Some(bytes) = contents.read(changed.clone()) else { return };
            if self.format == Format::Index16 && bytes.as_chunks().0.contains(&[0xFF; 2]) {
                self.has_all_ones.store(true, Ordering::Relaxed);
            }
            gpu.record().write_buffer(id, changed.start, bytes);
            self.written.store(gpu.flushes(), Ordering::Relaxed);
        }
    }

    #[cold]
    fn make_dynamic(&self, contents: &mut Contents) {
        let (gpu, all) = (self.engine.gpu(), 0..self.size());
        contents.changes(all.clone());
        let Some(bytes) = contents.read(all) else { return };
        if let Some(mut copy) = AlignedBytes::zeroed(bytes.len()) {
            copy.copy_from_slice(bytes);
            gpu.record().make_dynamic(self.engine.id(), copy);
            self.dynamic.store(true, Ordering::Relaxed);
        } else {
            // With no memory for the copy, the earlier draws go first.
            let mut recorder = gpu.record();
            recorder.flush();
            recorder.write_buffer(self.engine.id(), 0, bytes);
        }
        self.written.store(gpu.flushes(), Ordering::Relaxed);
    }

    /// Has everything sent again if the wgpu device has been replaced.
    #[inline]
    pub fn restore(&self) {
        if self.generation.load(Ordering::Relaxed) != self.device.generation() {
            self.contents.lock().forget_sent();
            self.complete.store(false, Ordering::Relaxed);
            self.generation.store(self.device.generation(), Ordering::Relaxed);
        }
    }

    /// Frees the GPU's copy of a managed buffer, unless that could not be made again.
    pub(super) fn evict(&self) {
        let mut contents = self.contents.lock();
        if contents.bytes.is_some() && contents.written_by_gpu().is_none() {
            self.engine.evict();
            contents.forget_sent();
            contents.read_before = NEVER;
            self.drawn.store(NEVER, Ordering::Relaxed);
            self.complete.store(false, Ordering::Relaxed);
            self.residence.note_evicted();
        }
    }

    /// Readies it for the GPU to write these bytes.
    pub fn lend_to_gpu(&self, range: Range<u32>) -> Result<()> {
        self.restore();
        let mut contents = self.contents.lock();
        require!(!contents.is_locked() && contents.bytes.is_some(), "the buffer is already locked");
        self.supply_from(&mut contents, 0..self.size());
        contents.note_gpu_write(range);
        self.note_draw(self.engine.gpu().flushes());
        Ok(())
    }

    /// Starts to read what the GPU has written, if it has.
    pub fn fetch(&self) -> Option<(Range<u32>, Readback)> {
        let range = self.contents.lock().written_by_gpu()?;
        Some((range.clone(), self.engine.gpu().record().read_buffer(self.engine.id(), range)))
    }

    /// Takes in what [`fetch`](Self::fetch) has read. `None` is what a lost device or a discard leaves.
    pub fn take_back(&self, fetched: Option<(Range<u32>, &[u8])>) {
        let mut contents = self.contents.lock();
        contents.take_from_gpu(fetched);
        // The engine gave up its copy when the GPU wrote.
        if self.is_dynamic() {
            self.make_dynamic(&mut contents);
        }
    }

    /// The contents for a lock, with what the GPU has written.
    #[inline]
    fn open(&self, flags: LockFlags) -> Result<MutexGuard<'_, Contents>> {
        let mut contents = self.contents.lock();
        if contents.written_by_gpu().is_some() {
            MutexGuard::unlocked(&mut contents, || self.wait_for_gpu(flags))?;
        }
        contents.read_before = self.drawn.load(Ordering::Relaxed);
        contents.forget_index_bounds();
        Ok(contents)
    }

    #[cold]
    fn wait_for_gpu(&self, flags: LockFlags) -> Result<()> {
        let discards = self.usage.contains(Usage::DYNAMIC) && flags == LockFlags::DISCARD;
        match (!discards).then(|| self.fetch()).flatten().map(|(range, readback)| (range, readback.wait())) {
            Some((_, Err(error @ gpu::Error::WouldBlock))) => return Err(from_wait(error, "process_vertices")),
            Some((range, Ok(bytes))) => self.take_back(Some((range, &bytes))),
            _ => self.take_back(None),
        }
        Ok(())
    }

    #[inline]
    fn lock(this: &Arc<Self>, offset: u32, size: u32, flags: LockFlags) -> Result<BufferLock> {
        let length = this.size();
        require!(offset <= length && size <= length - offset, "{size} bytes at {offset} do not fit in {length}");
        let mut contents = this.open(flags)?;
        require!(!contents.is_locked(), "the buffer is already locked");
        if !contents.is_sent() {
            // Draws cannot reach the bytes while the guard has them.
            this.supply_from(&mut contents, 0..length);
        }
        let bytes = contents.bytes.take().ok_or_else(|| invalid!("the buffer is already locked"))?;
        Ok(BufferLock { buffer: Arc::clone(this), bytes, range: this.named(offset, size), written: false })
    }

    /// Flags that contradict one another, or the buffer's usage, are no error.
    #[inline]
    fn lock_raw(&self, offset: u32, size: u32, flags: LockFlags) -> Result<*mut u8> {
        let mut contents = self.open(flags)?;
        let bytes = contents.bytes.as_mut().ok_or_else(|| invalid!("a guard has the buffer"))?.as_mut_ptr();
        let hints = flags & (LockFlags::DISCARD | LockFlags::NOOVERWRITE);
        let may_change = match self.residence.pool {
            // Windows loads all of a managed buffer at its first draw, and after that only what locks name.
            Pool::Managed if contents.is_loaded() && flags.contains(LockFlags::READONLY) && hints.is_empty() => 0..0,
            Pool::Managed if contents.is_loaded() => self.named(offset, size),
            Pool::Default if hints == LockFlags::NOOVERWRITE => self.named(offset, 0),
            // Elsewhere the GPU reads the very memory that the program has.
            _ => 0..self.size(),
        };
        contents.lock(may_change);
        self.complete.store(false, Ordering::Relaxed);
        Ok(bytes.wrapping_add(offset as usize))
    }

    #[inline]
    fn unlock(&self) -> Result<()> {
        let mut contents = self.contents.lock();
        require!(contents.bytes.is_some(), "a guard has the buffer");
        contents.unlock();
        contents.read_before = self.drawn.load(Ordering::Relaxed);
        Ok(())
    }

    #[inline]
    fn named(&self, offset: u32, size: u32) -> Range<u32> {
        let end = if size == 0 { self.size() } else { offset.saturating_add(size).min(self.size()) };
        offset.min(end)..end
    }
}

impl Deref for BufferLock {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[self.range.start as usize..self.range.end as usize]
    }
}

impl DerefMut for BufferLock {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        self.written = true;
        &mut self.bytes[self.range.start as usize..self.range.end as usize]
    }
}

impl Drop for BufferLock {
    #[inline]
    fn drop(&mut self) {
        let mut contents = self.buffer.contents.lock();
        contents.bytes = Some(std::mem::take(&mut self.bytes));
        if self.written {
            contents.read_before = self.buffer.drawn.load(Ordering::Relaxed);
            self.buffer.send(&mut contents, self.range.clone());
        }
    }
}

impl fmt::Debug for BufferLock {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("BufferLock").field("range", &self.range).finish_non_exhaustive()
    }
}
