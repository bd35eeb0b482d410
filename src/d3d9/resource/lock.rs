//! Locks of surfaces and volumes.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::images::{Images, Kind, Memory, Shadow};
use super::layout::{ImageBytes, grow_to_blocks, is_on_blocks};
use crate::d3d9::error::{from_wait, invalid, refusal, require};
use crate::d3d9::format::Abilities;
use crate::d3d9::{Box3d, LockFlags, Pool};
use crate::format::Image;
use crate::gpu::Readback;
use crate::{Result, gpu};

/// `D3DLOCKED_RECT`. The memory stays where it is for as long as the resource lives.
#[doc(alias = "D3DLOCKED_RECT")]
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct LockedRect {
    /// The bytes between rows of texels, or of blocks.
    pub pitch: i32,
    /// The first texel of the rectangle.
    pub bits: *mut u8,
}

/// `D3DLOCKED_BOX`. The memory stays where it is for as long as the resource lives.
#[doc(alias = "D3DLOCKED_BOX")]
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct LockedBox {
    /// The bytes between rows of texels, or of blocks.
    pub row_pitch: i32,
    /// The bytes between slices.
    pub slice_pitch: i32,
    /// The first texel of the box.
    pub bits: *mut u8,
}

impl LockedBox {
    pub(super) fn first_slice(self) -> LockedRect {
        LockedRect { pitch: self.row_pitch, bits: self.bits }
    }
}

/// A locked surface or volume: the bytes from the first texel that was asked for to the end of the level. Dropping it
/// unlocks.
///
/// ```
/// use d3d_wgpu::d3d9::*;
///
/// # fn main() -> d3d_wgpu::Result<()> {
/// # let mut present = PresentParameters { back_buffer_width: 8, back_buffer_height: 8, ..Default::default() };
/// # let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
/// # let device = Direct3D::new()?.create_device(0, DeviceType::Hal, None, flags, &mut present)?;
/// let texture = device.create_texture(4, 4, 1, Usage::empty(), Format::L8, Pool::Managed)?;
/// let mut lock = texture.lock_rect(0, Some(Rect::new(1, 0, 3, 2)), LockFlags::empty())?;
/// lock.rows_mut().for_each(|row| row.fill(9));
/// drop(lock);
/// assert_eq!(texture.lock_rect(0, None, LockFlags::READONLY)?[..4], [0, 9, 9, 0]);
/// # Ok(())
/// # }
/// ```
pub struct ImageLock {
    images: Arc<Images>,
    index: u32,
    bytes: ImageBytes,
    start: usize,
    area: Box3d,
}

#[derive(Clone, Copy)]
pub(super) struct Lock {
    /// Whole blocks inside the image.
    area: Box3d,
    flags: LockFlags,
}

impl Lock {
    pub fn written(self) -> Option<Box3d> {
        (!self.flags.contains(LockFlags::READONLY)).then_some(self.area)
    }
}

/// What a lock is asked for.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub index: u32,
    pub area: Option<Box3d>,
    pub flags: LockFlags,
}

impl ImageLock {
    /// The bytes between rows of texels, or of blocks.
    pub fn pitch(&self) -> usize {
        self.images.layout(self.index).row_pitch as usize
    }

    /// The bytes between slices.
    pub fn slice_pitch(&self) -> usize {
        self.images.layout(self.index).slice_pitch as usize
    }

    /// The locked part of each row of texels or blocks, slice after slice.
    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        let (pitch, (length, rows, slices)) = (self.pitch(), self.extent());
        let slices = self.chunks(self.slice_pitch()).take(slices);
        slices.flat_map(move |slice| slice.chunks(pitch).take(rows).map(move |row| &row[..length]))
    }

    /// [`rows`](Self::rows), to write to.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u8]> {
        let (pitch, slice_pitch, (length, rows, slices)) = (self.pitch(), self.slice_pitch(), self.extent());
        let slices = self.chunks_mut(slice_pitch).take(slices);
        slices.flat_map(move |slice| slice.chunks_mut(pitch).take(rows).map(move |row| &mut row[..length]))
    }

    fn extent(&self) -> (usize, usize, usize) {
        let (texels, [width, height, depth]) = (self.images.traits.texels, self.area.size());
        (texels.row_bytes(width) as usize, texels.rows(height) as usize, depth as usize)
    }
}

impl Deref for ImageLock {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

impl DerefMut for ImageLock {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.start..]
    }
}

impl Drop for ImageLock {
    fn drop(&mut self) {
        let mut memory = self.images.memory.lock();
        memory.images[self.index as usize].bytes = Some(std::mem::take(&mut self.bytes));
        self.images.finish(&mut memory, self.index);
    }
}

impl fmt::Debug for ImageLock {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ImageLock").field("area", &self.area).field("pitch", &self.pitch()).finish()
    }
}

impl Images {
    pub(super) fn lock(self: &Arc<Self>, request: Request) -> Result<ImageLock> {
        let index = request.index;
        let lock = self.check(request, true)?;
        self.wait_until_current(request)?;
        let mut memory = self.memory.lock();
        let bytes = std::mem::take(self.begin(&mut memory, index, lock)?);
        memory.images[index as usize].bytes = None;
        let area = request.area.map_or(lock.area, |area| grow_to_blocks(area, self.traits.texels, self.size(index)));
        let start = self.layout(index).offset(self.traits.texels, area.start());
        Ok(ImageLock { images: Arc::clone(self), index, bytes, start, area })
    }

    pub(super) async fn lock_async(self: &Arc<Self>, request: Request) -> Result<ImageLock> {
        self.check(request, true)?;
        while let Some(readback) = self.catch_up(request)? {
            // The next step takes in the result, even if that is a lost device.
            let _ = readback.ready().await;
        }
        self.lock(request)
    }

    pub(super) fn lock_raw(&self, request: Request) -> Result<LockedBox> {
        let lock = self.check(request, false)?;
        self.wait_until_current(request)?;
        let mut memory = self.memory.lock();
        let base = self.begin(&mut memory, request.index, lock)?.as_mut_ptr();
        // Windows marks the change here, so games get away with unlocking another level, or none.
        self.mark(&mut memory, request.index, lock);
        if lock.written().is_some() {
            self.forget_sync();
        }
        let (layout, block) = (self.layout(request.index), self.traits.texels.block());
        let (row_pitch, slice_pitch) = (layout.reported_pitch as i32, layout.slice_pitch as i32);
        let [width, height, bytes] =
            if self.traits.can(Abilities::OPAQUE) { [1; 3] } else { [block.width, block.height, block.bytes] };
        // The rectangle may lie anywhere, and so may the pointer.
        let [x, y, z] = request.area.unwrap_or_default().start().map(u32::cast_signed);
        let steps = [(x / width as i32, bytes as i32), (y / height as i32, row_pitch), (z, slice_pitch)];
        let step = |bits: *mut u8, (count, size): (i32, i32)| bits.wrapping_offset(count.wrapping_mul(size) as isize);
        Ok(LockedBox { row_pitch, slice_pitch, bits: steps.into_iter().fold(base, step) })
    }

    /// Where `lenient`, unlocking what is not locked is no error, as for textures on Windows.
    pub(super) fn unlock(&self, index: u32, lenient: bool) -> Result<()> {
        let mut memory = self.memory.lock();
        let image = &memory.images[index as usize];
        if memory.gdi.is_some() || image.lock.is_none() && lenient && self.desc.lockable {
            return Ok(());
        }
        require!(image.lock.is_some() && image.bytes.is_some(), "there is no raw lock to end");
        self.finish(&mut memory, index);
        Ok(())
    }

    pub(super) fn lock_for_gdi(&self, index: u32) -> Result<LockedBox> {
        require!(self.traits.can(Abilities::GDI), "GDI cannot draw on {:?}", self.desc.format);
        require!(self.memory.lock().images.iter().all(|image| image.lock.is_none()), "part of the resource is locked");
        let locked = self.lock_raw(Request { index, area: None, flags: LockFlags::empty() })?;
        self.memory.lock().gdi = Some(index);
        Ok(locked)
    }

    pub(super) fn unlock_for_gdi(&self, index: u32) -> Result<()> {
        let mut memory = self.memory.lock();
        require!(memory.gdi.take_if(|held| *held == index).is_some(), "GDI does not have the surface");
        self.finish(&mut memory, index);
        Ok(())
    }

    /// Windows checks the box only for volumes and in the default pool, and games rely on that. A guard's is always
    /// checked.
    fn check(&self, Request { index, area, flags }: Request, guarded: bool) -> Result<Lock> {
        let (size, texels, format) = (self.size(index), self.traits.texels, self.desc.format);
        require!(self.desc.lockable, "a resource in the default pool must be dynamic, or made lockable, to be locked");
        let (whole, opaque) = (Box3d::of_size(size), self.traits.can(Abilities::OPAQUE));
        let area = area.unwrap_or(whole);
        let strict = self.desc.pool == Pool::Default || self.desc.kind == Kind::Volume;
        require!(area.is_inside(size) || !strict && !guarded, "{area:?} is not inside {size:?}");
        require!(!strict || opaque || is_on_blocks(area, texels, size), "{area:?} cuts through blocks of {format:?}");
        let area = if area.is_inside(size) && !opaque { grow_to_blocks(area, texels, size) } else { whole };
        Ok(Lock { area, flags })
    }

    fn wait_until_current(&self, request: Request) -> Result<()> {
        while let Some(readback) = self.catch_up(request)? {
            if request.flags.contains(LockFlags::DONOTWAIT) {
                return Err(refusal!(D3DERR_WASSTILLDRAWING, "the GPU has not delivered the image yet"));
            }
            let call = if self.desc.kind == Kind::Volume { "lock_box" } else { "lock_rect" };
            if let Err(error @ gpu::Error::WouldBlock) = readback.wait() {
                return Err(from_wait(error, call));
            }
        }
        Ok(())
    }

    /// Brings an image's memory a step closer to the GPU's. Returns what to wait for, until it is current.
    fn catch_up(&self, Request { index, flags, .. }: Request) -> Result<Option<Readback>> {
        let mut memory = self.memory.lock();
        self.allocate(&mut memory)?;
        let image = &mut memory.images[index as usize];
        require!(image.lock.is_none(), "the image is already locked");
        let readback = match std::mem::take(&mut image.shadow) {
            _ if flags.contains(LockFlags::DISCARD) => None,
            Shadow::Current => None,
            Shadow::Stale => self.download(index),
            Shadow::Coming(readback) => Some(readback),
        };
        let Some(readback) = readback else { return Ok(None) };
        let size = self.size(index);
        match readback.poll() {
            None => {
                image.shadow = Shadow::Coming(readback.clone());
                return Ok(Some(readback));
            }
            Some(Ok(bytes)) => {
                self.store(image, index, Box3d::of_size(size), Image::tight(&bytes, self.traits.texels, size));
            }
            // Locks succeed on a lost device, with whatever contents.
            Some(Err(error)) => log::debug!("a lock shows old contents: {error}"),
        }
        Ok(None)
    }

    fn begin<'a>(&self, memory: &'a mut Memory, index: u32, lock: Lock) -> Result<&'a mut ImageBytes> {
        require!(memory.gdi.is_none(), "GDI has the resource");
        let image = &mut memory.images[index as usize];
        let bytes = image.bytes.as_mut().filter(|_| image.lock.is_none());
        let bytes = bytes.ok_or_else(|| invalid!("the image is already locked"))?;
        image.lock = Some(lock);
        Ok(bytes)
    }

    fn finish(&self, memory: &mut Memory, index: u32) {
        let image = &mut memory.images[index as usize];
        let (Some(lock), Some(bytes)) = (image.lock.take(), &image.bytes) else { return };
        match (self.desc.pool, lock.written()) {
            (Pool::Default, None) => return,
            (Pool::Default, Some(area)) => self.upload(index, area, bytes),
            _ => self.mark(memory, index, lock),
        }
        self.note_change();
    }

    /// Records the lock's box as dirty.
    fn mark(&self, memory: &mut Memory, index: u32, Lock { area, flags }: Lock) {
        // In system memory, only the first level records dirty regions for `update_texture`.
        let is_tracked = self.desc.pool == Pool::Managed || self.desc.pool == Pool::SystemMem && self.level(index) == 0;
        if is_tracked && !flags.intersects(LockFlags::READONLY | LockFlags::NO_DIRTY_UPDATE) {
            self.add_dirty(memory, index, area);
        }
    }
}
