//! The storage behind every texture and surface, and how its two copies are kept in step.
//!
//! | Pool | The truth is | The other copy follows |
//! |---|---|---|
//! | Default | on the GPU | Memory, if it can be locked: read back at a lock, sent at the unlock |
//! | Managed | in memory | The GPU gets the dirty boxes before a draw samples it |
//! | System memory | in memory | Dirty boxes are for `update_texture`; a draw that samples it sends all |
//! | Scratch | in memory | There is none |
//!
//! A planar video surface has its truth in memory in every pool. The GPU gets it as RGB.
//!
//! The memory's mutex is taken before the recorder, never after.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use parking_lot::Mutex;

use super::layout::{self, DirtyBoxes, ImageBytes, Layout, Lent};
use super::lock::Lock;
use super::{Member, Residence};
use crate::d3d9::checks::{can_generate_mips, is_target, sample_count};
use crate::d3d9::error::{from_engine, invalid, refusal, require};
use crate::d3d9::format::{Abilities, Traits};
use crate::d3d9::swap_chain::Chain;
use crate::d3d9::{Box3d, DeviceHandle, Format, MultiSample, Pool, TextureFilter, Usage};
use crate::format::{Format as Texels, Image, copy_rows};
use crate::gpu::{self, Readback, Shape};
use crate::{Result, UserData};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Texture,
    Cube,
    Volume,
    /// An off-screen plain surface.
    Plain,
    /// A render target or depth buffer that is no texture.
    Attachment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Description {
    pub kind: Kind,
    pub size: [u32; 3],
    /// The levels that the application sees.
    pub levels: u32,
    pub format: Format,
    pub usage: Usage,
    pub pool: Pool,
    pub multi_sample: MultiSample,
    pub quality: u32,
    pub lockable: bool,
    /// Whether presenting ends the contents of this depth buffer.
    pub discards: bool,
}

/// Images are numbered by face, then level.
pub(crate) struct Images {
    pub desc: Description,
    pub traits: Traits,
    /// Whether its memory is the application's.
    is_lent: bool,
    engine: OnceLock<gpu::Texture>,
    /// The device's epoch when the GPU's copy was last made fit to sample; 0 after a change.
    synced: AtomicU32,
    pub lod: AtomicU32,
    pub mip_filter: AtomicU32,
    pub(super) memory: Mutex<Memory>,
    pub(super) residence: Residence,
    pub swap_chain: OnceLock<Weak<Chain>>,
    pub device: DeviceHandle,
    pub user_data: UserData,
    pub(super) image_data: Box<[UserData]>,
}

pub(super) struct Memory {
    pub images: Vec<ImageMemory>,
    allocated: bool,
    /// The epoch of the last upload. In a later one, the GPU has nothing.
    epoch: u32,
    /// The image that GDI has.
    pub gdi: Option<u32>,
}

#[derive(Default)]
pub(super) struct ImageMemory {
    /// `None` before the allocation, and while a guard has it.
    pub bytes: Option<ImageBytes>,
    pub lock: Option<Lock>,
    pub shadow: Shadow,
    dirty: DirtyBoxes,
}

/// How the memory of a default-pool image stands to the GPU's.
#[derive(Default)]
pub(super) enum Shadow {
    #[default]
    Current,
    Stale,
    Coming(Readback),
}

impl Description {
    pub fn faces(&self) -> u32 {
        if self.kind == Kind::Cube { 6 } else { 1 }
    }

    pub fn full_levels(size: [u32; 3]) -> u32 {
        size.into_iter().fold(1, u32::max).ilog2() + 1
    }

    pub fn level_size(&self, level: u32) -> [u32; 3] {
        self.size.map(|length| (length >> level).max(1))
    }
}

impl Images {
    /// `desc` is valid. `wrapped` is the application's own texture, if it brought one.
    pub fn new(device: &DeviceHandle, desc: Description, wrapped: Option<gpu::Texture>) -> Result<Arc<Self>> {
        Self::on(device, desc, wrapped, None)
    }

    /// One image in system memory, which is the application's.
    pub fn lent(device: &DeviceHandle, desc: Description, memory: Box<dyn Lent>) -> Result<Arc<Self>> {
        Self::on(device, desc, None, Some(ImageBytes::Lent(memory)))
    }

    fn on(
        device: &DeviceHandle,
        desc: Description,
        wrapped: Option<gpu::Texture>,
        lent: Option<ImageBytes>,
    ) -> Result<Arc<Self>> {
        let traits = desc.format.traits().ok_or_else(|| invalid!("{:?} is not a format of images", desc.format))?;
        let count = desc.faces() * desc.levels;
        let memory = (0..count).map(|_| ImageMemory::default()).collect();
        let images = Self {
            desc,
            traits,
            is_lent: lent.is_some(),
            engine: wrapped.map_or_else(OnceLock::new, OnceLock::from),
            synced: AtomicU32::new(0),
            lod: AtomicU32::new(0),
            mip_filter: AtomicU32::new(TextureFilter::Linear.0),
            memory: Mutex::new(Memory { images: memory, allocated: false, epoch: 0, gdi: None }),
            residence: Residence::new(device, desc.pool),
            swap_chain: OnceLock::new(),
            device: device.clone(),
            user_data: UserData::default(),
            image_data: (0..count).map(|_| UserData::default()).collect(),
        };
        if matches!(desc.pool, Pool::Default | Pool::Managed) {
            images.create_on_gpu()?;
            device.require_room(desc.pool)?;
        }
        if let Some(bytes) = lent {
            let (given, needed) = (bytes.len() as u64, images.layout(0).len);
            require!(needed <= given.min(layout::MOST_BYTES), "the image takes {needed} bytes, and there are {given}");
            let mut memory = images.memory.lock();
            memory.images[0].bytes = Some(bytes);
            memory.allocated = true;
        }
        if desc.pool != Pool::Default || traits.can(Abilities::PLANAR) {
            let mut memory = images.memory.lock();
            images.allocate(&mut memory)?;
            images.dirty_all(&mut memory);
        }
        Ok(Arc::new(images)).inspect(|images| device.0.pools.add(Member::Images(Arc::clone(images))))
    }

    fn create_on_gpu(&self) -> Result<()> {
        let Description { kind, size: [width, height, depth], usage, .. } = self.desc;
        let engine = self.device.gpu().capabilities();
        if self.traits.can(Abilities::NULL) && width.max(height) > engine.max_texture_size {
            return Err(refusal!(D3DERR_OUTOFVIDEOMEMORY, "{width}x{height} is more than the adapter's limit"));
        }
        if self.traits.can(Abilities::NULL) || self.engine.get().is_some() {
            return Ok(());
        }
        let (shape, layers) = match kind {
            Kind::Cube => (Shape::Cube, 6),
            Kind::Volume => (Shape::Volume, depth),
            _ => (Shape::Flat, 1),
        };
        let texture = self.device.gpu().create_texture(gpu::TextureDesc {
            shape,
            size: [width, height, layers],
            levels: if self.generates_mips() { Description::full_levels(self.desc.size) } else { self.desc.levels },
            samples: self.samples(),
            format: if self.traits.can(Abilities::PLANAR) { Texels::Rgbx8Unorm } else { self.traits.texels },
            renderable: usage.contains(Usage::RENDERTARGET)
                || self.traits.can(Abilities::DEPTH)
                || self.generates_mips()
                || kind == Kind::Plain && is_target(engine, self.traits),
        });
        // Should another thread have been faster, its texture serves.
        let _ = self.engine.set(texture.map_err(from_engine)?);
        Ok(())
    }

    pub(super) fn allocate(&self, memory: &mut Memory) -> Result<()> {
        if !memory.allocated {
            let levels: Vec<_> = (0..self.desc.levels).map(|level| self.layout(level)).collect();
            let pieces = layout::allocate(&levels, self.desc.faces());
            let pieces = pieces.ok_or_else(|| refusal!(E_OUTOFMEMORY, "there is no memory for {:?}", self.desc))?;
            memory.images.iter_mut().zip(pieces).for_each(|(image, piece)| image.bytes = Some(piece));
            memory.allocated = true;
        }
        Ok(())
    }

    /// `None` for the NULL format and for what has never been on the GPU.
    #[inline]
    pub fn engine(&self) -> Option<&gpu::Texture> {
        self.engine.get()
    }

    pub fn samples(&self) -> u32 {
        sample_count(self.desc.multi_sample, self.desc.quality)
    }

    fn generates_mips(&self) -> bool {
        self.desc.usage.contains(Usage::AUTOGENMIPMAP)
            && can_generate_mips(self.device.gpu().capabilities(), self.traits)
    }

    /// The number of an image, if the texture has it.
    pub fn index(&self, face: u32, level: u32) -> Result<u32> {
        require!(face < self.desc.faces(), "there is no face {face}");
        require!(
            level < self.desc.levels,
            "level {level} is past the last of {}, which is level {}",
            self.name(),
            self.desc.levels - 1
        );
        Ok(face * self.desc.levels + level)
    }

    pub fn level(&self, index: u32) -> u32 {
        index % self.desc.levels
    }

    pub fn face(&self, index: u32) -> u32 {
        index / self.desc.levels
    }

    pub fn size(&self, index: u32) -> [u32; 3] {
        self.desc.level_size(self.level(index))
    }

    pub(super) fn layout(&self, index: u32) -> Layout {
        Layout::new(self.traits, self.size(index), !self.is_lent)
    }

    pub fn region(&self, index: u32, area: Box3d) -> gpu::Region {
        layout::region(self.level(index), self.face(index), area)
    }

    pub fn is_locked(&self, index: u32) -> bool {
        self.memory.lock().images[index as usize].lock.is_some()
    }

    /// Whether drawing to it must be followed by [`note_gpu_write`](Self::note_gpu_write).
    pub fn is_watched(&self) -> bool {
        self.desc.lockable || self.desc.usage.contains(Usage::AUTOGENMIPMAP)
    }

    /// The GPU has changed an image: its memory and its automatic mips are behind.
    pub fn note_gpu_write(&self, index: u32) {
        if self.is_watched() {
            let mut memory = self.memory.lock();
            memory.images[index as usize].shadow = Shadow::Stale;
            self.note_change();
        }
    }

    /// Has the next draw that samples it look for changes, in any pool.
    pub(super) fn forget_sync(&self) {
        self.synced.store(0, Ordering::Relaxed);
    }

    pub(super) fn note_change(&self) {
        if self.desc.pool != Pool::Default || self.desc.usage.contains(Usage::AUTOGENMIPMAP) {
            self.forget_sync();
        }
    }

    /// Marks a box of one image, and for a first level what it covers of the others.
    pub(super) fn add_dirty(&self, memory: &mut Memory, index: u32, area: Box3d) {
        let levels = if self.level(index) == 0 { self.desc.levels } else { 1 };
        for below in 0..levels {
            let size = self.size(index + below);
            let covered = layout::grow_to_blocks(layout::shrink(area, below, size), self.traits.texels, size);
            memory.images[(index + below) as usize].dirty.add(covered);
        }
        self.note_change();
    }

    fn dirty_all(&self, memory: &mut Memory) {
        for face in 0..self.desc.faces() {
            self.add_dirty(memory, face * self.desc.levels, Box3d::of_size(self.desc.size));
        }
    }

    /// `AddDirtyRect` and `AddDirtyBox`.
    pub fn add_dirty_box(&self, face: u32, area: Option<Box3d>) -> Result<()> {
        let (index, size) = (self.index(face, 0)?, self.desc.size);
        let area = area.unwrap_or(Box3d::of_size(size));
        require!(area.is_inside(size), "{area:?} is not inside {size:?}");
        if self.desc.pool != Pool::Default {
            self.add_dirty(&mut self.memory.lock(), index, area);
        }
        Ok(())
    }

    #[inline]
    pub fn is_synced(&self, epoch: u32) -> bool {
        self.synced.load(Ordering::Relaxed) == epoch
    }

    /// Makes the GPU's copy fit to sample.
    pub fn sync(&self) {
        let epoch = self.device.epoch();
        if self.is_synced(epoch) {
            return;
        }
        if self.desc.pool == Pool::SystemMem
            && let Err(error) = self.create_on_gpu()
        {
            log::warn!("a texture in system memory cannot be sampled: {error}");
        }
        let mut memory = self.memory.lock();
        if std::mem::replace(&mut memory.epoch, epoch) != epoch && self.desc.pool == Pool::Managed {
            self.dirty_all(&mut memory);
        }
        for (index, image) in (0..).zip(&mut memory.images) {
            let Some(bytes) = &image.bytes else { continue };
            match self.desc.pool {
                Pool::Managed => image.dirty.take().for_each(|area| self.upload(index, area, bytes)),
                Pool::SystemMem => self.upload(index, Box3d::of_size(self.size(index)), bytes),
                _ => image.lock.and_then(Lock::written).into_iter().for_each(|area| self.upload(index, area, bytes)),
            }
        }
        if let Some(texture) = self.engine().filter(|_| self.generates_mips()) {
            let linear = self.mip_filter.load(Ordering::Relaxed) != TextureFilter::Point.0;
            self.device.gpu().record().generate_mips(texture.view(), linear);
        }
        self.residence.note_loaded(self.engine().map_or(0, gpu::Texture::bytes));
        self.synced.store(epoch, Ordering::Relaxed);
    }

    /// Frees the GPU's copy of a managed texture, unless a guard has what it would be made from again.
    pub(super) fn evict(&self) {
        let mut memory = self.memory.lock();
        if memory.images.iter().all(|image| image.bytes.is_some()) {
            self.engine().inspect(|texture| texture.evict());
            self.dirty_all(&mut memory);
            self.residence.note_evicted();
        }
    }

    /// Sends a box of whole blocks from the image's own memory.
    pub(super) fn upload(&self, index: u32, area: Box3d, bytes: &[u8]) {
        match self.planes() {
            Some(planes) => self.upload_planes(planes, bytes),
            None => self.send(index, area, self.view_of(index, area, bytes)),
        }
    }

    pub(super) fn send(&self, index: u32, area: Box3d, texels: Image<&[u8]>) {
        if let Some(texture) = self.engine() {
            self.device.gpu().record().write_texture(texture, self.region(index, area), texels);
        }
    }

    fn view_of<'a>(&self, index: u32, area: Box3d, bytes: &'a [u8]) -> Image<&'a [u8]> {
        let layout = self.layout(index);
        layout.image(&bytes[layout.offset(self.traits.texels, area.start())..])
    }

    /// Copies into a box of an image's memory, if it has that.
    pub(super) fn store(&self, image: &mut ImageMemory, index: u32, area: Box3d, texels: Image<&[u8]>) {
        if let Some(bytes) = &mut image.bytes {
            let layout = self.layout(index);
            let start = layout.offset(self.traits.texels, area.start());
            copy_rows(self.traits.texels, area.size(), texels, layout.image(&mut bytes[start..]));
        }
    }

    /// Replaces a box of whole blocks, in any pool.
    pub fn write(&self, index: u32, area: Box3d, texels: Image<&[u8]>) {
        let mut memory = self.memory.lock();
        let image = &mut memory.images[index as usize];
        self.store(image, index, area, texels);
        if self.desc.pool != Pool::Default {
            return self.add_dirty(&mut memory, index, area);
        }
        if image.bytes.is_none() || !matches!(image.shadow, Shadow::Current) {
            image.shadow = Shadow::Stale;
        }
        self.send(index, area, texels);
        self.note_change();
    }

    /// Shows `read` a box of an image outside the default pool. Nothing happens while a guard has the image.
    pub fn read(&self, index: u32, area: Box3d, read: impl FnOnce(Image<&[u8]>)) {
        if let Some(bytes) = &self.memory.lock().images[index as usize].bytes {
            read(self.view_of(index, area, bytes));
        }
    }

    /// The boxes that changed since the last call, but for an image that a guard has.
    pub fn take_dirty(&self, index: u32) -> impl Iterator<Item = Box3d> + use<> {
        let mut memory = self.memory.lock();
        let image = &mut memory.images[index as usize];
        image.bytes.is_some().then(|| image.dirty.take()).into_iter().flatten()
    }

    /// Asks the GPU for a whole image.
    pub fn download(&self, index: u32) -> Option<Readback> {
        let region = self.region(index, Box3d::of_size(self.size(index)));
        self.engine().map(|texture| self.device.gpu().record().read_texture(texture.id(), region))
    }
}
