//! Mapping resources.

use std::fmt;
use std::ops::DerefMut;
use std::sync::atomic::Ordering;

use super::*;
use crate::d3d10::macros::{flags, numbered, require};
use crate::format::Image;
use crate::memory::AlignedBytes;
use crate::{Error, HResult};

/// A dynamic vertex or index buffer up to this size is sent whole when it is unmapped.
const SMALL_BUFFER: usize = 256;

numbered! {
    /// What a map is for.
    enum Map as "D3D10_MAP" {
        /// Reading a staging resource.
        #[doc(alias = "D3D10_MAP_READ")]
        Read = 1,
        /// Writing a staging resource.
        #[doc(alias = "D3D10_MAP_WRITE")]
        Write = 2,
        /// Reading and writing a staging resource.
        #[doc(alias = "D3D10_MAP_READ_WRITE")]
        ReadWrite = 3,
        /// Replacing the contents of a dynamic resource. Earlier draws keep the old ones.
        #[doc(alias = "D3D10_MAP_WRITE_DISCARD")]
        WriteDiscard = 4,
        /// Writing bytes of a dynamic buffer that no earlier draw reads.
        #[doc(alias = "D3D10_MAP_WRITE_NO_OVERWRITE")]
        WriteNoOverwrite = 5,
    }
}

flags! {
    /// The options of a map.
    struct MapFlags as "D3D10_MAP_FLAG" {
        /// Fails with `DXGI_ERROR_WAS_STILL_DRAWING` in place of waiting for the GPU.
        #[doc(alias = "D3D10_MAP_FLAG_DO_NOT_WAIT")]
        const DO_NOT_WAIT = 0x10_0000;
    }
}

/// The bytes of a mapped subresource, at a multiple of 16. Dropping it unmaps.
#[doc(alias = "Unmap", alias = "D3D10_MAPPED_TEXTURE2D", alias = "D3D10_MAPPED_TEXTURE3D")]
pub struct Mapped {
    resource: Resource,
    part: Part,
    map: Map,
    bytes: AlignedBytes,
}

impl Mapped {
    /// The bytes from one row of texels or blocks to the next.
    pub fn row_pitch(&self) -> usize {
        self.image().row_pitch
    }

    /// The bytes from one slice to the next.
    pub fn depth_pitch(&self) -> usize {
        self.image().slice_pitch
    }

    /// Each row of texels or blocks, slice after slice.
    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.chunks_exact(self.row_pitch())
    }

    /// [`rows`](Self::rows), to write to.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u8]> {
        let pitch = self.row_pitch();
        self.chunks_exact_mut(pitch)
    }

    fn image(&self) -> Image<&[u8]> {
        Image::tight(&self.bytes[..], self.resource.layout().texels, self.part.size)
    }
}

impl Deref for Mapped {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl DerefMut for Mapped {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

impl fmt::Debug for Mapped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Mapped")
            .field("resource", &self.resource)
            .field("map", &self.map)
            .finish_non_exhaustive()
    }
}

impl Drop for Mapped {
    #[inline]
    fn drop(&mut self) {
        let Inner { gpu, layout, storage, memory, unsent, .. } = &*self.resource.0;
        let mut deferred = false;
        match storage {
            Storage::Buffer(buffer) if buffer.desc().role == gpu::BufferRole::Dynamic && self.len() > SMALL_BUFFER => {
                deferred = true;
            }
            Storage::Buffer(buffer) => gpu.record().write_buffer(buffer.id(), 0, &self.bytes),
            Storage::Texture(texture) => gpu.record().write_texture(texture, layout.region(self.part), self.image()),
            Storage::Staging => {}
        }
        let mut memory = memory[self.part.subresource as usize].lock();
        memory.bytes = Some(std::mem::take(&mut self.bytes));
        if deferred {
            memory.unsent.mark(0..layout.size[0]);
            unsent.store(true, Ordering::Relaxed);
        }
    }
}

impl Resource {
    /// Gives the CPU a subresource, after waiting for copies into it. A browser cannot wait: there, use
    /// [`map_async`](Self::map_async), or poll with [`MapFlags::DO_NOT_WAIT`].
    ///
    /// # Errors
    /// `E_INVALIDARG` if the usage or the CPU access does not allow `map`, or there is no such subresource.
    /// `DXGI_ERROR_WAS_STILL_DRAWING` in place of a wait, with `DO_NOT_WAIT`.
    #[doc(alias = "Map")]
    #[inline]
    pub fn map(&self, subresource: u32, map: Map, flags: MapFlags) -> Result<Mapped> {
        let part = self.check_map(subresource, map, flags)?;
        if self.layout().usage == Usage::Staging {
            if !flags.contains(MapFlags::DO_NOT_WAIT) {
                self.wait(subresource)?;
            } else if self.settle(subresource)?.is_some() {
                return Err(Error::new(HResult::DXGI_ERROR_WAS_STILL_DRAWING, "a copy into it has not finished"));
            }
        }
        self.take(part, map)
    }

    /// Maps a staging subresource for a copy, whatever its CPU access.
    pub(super) fn borrow(&self, subresource: u32) -> Result<Mapped> {
        self.wait(subresource)?;
        self.take(self.layout().whole(subresource)?, Map::Read)
    }

    #[inline]
    fn take(&self, part: Part, map: Map) -> Result<Mapped> {
        let bytes = self.0.memory[part.subresource as usize].lock().bytes.take();
        let bytes = bytes.ok_or_else(|| invalid!("subresource {} is already mapped", part.subresource))?;
        Ok(Mapped { resource: self.clone(), part, map, bytes })
    }

    /// [`map`](Self::map) without blocking.
    ///
    /// # Errors
    /// As for the blocking form.
    pub async fn map_async(&self, subresource: u32, map: Map) -> Result<Mapped> {
        self.check_map(subresource, map, MapFlags::empty())?;
        while let Some(readback) = self.settle(subresource)? {
            readback.ready().await.map_err(engine_error)?;
        }
        self.map(subresource, map, MapFlags::empty())
    }

    #[inline]
    fn check_map(&self, subresource: u32, map: Map, flags: MapFlags) -> Result<Part> {
        let Layout { usage, cpu_access, dimension, .. } = *self.layout();
        let (needed_usage, needed_access) = match map {
            Map::Read => (Usage::Staging, CpuAccessFlags::READ),
            Map::Write => (Usage::Staging, CpuAccessFlags::WRITE),
            Map::ReadWrite => (Usage::Staging, CpuAccessFlags::all()),
            Map::WriteDiscard | Map::WriteNoOverwrite => (Usage::Dynamic, CpuAccessFlags::WRITE),
        };
        require!(
            usage == needed_usage && cpu_access.contains(needed_access),
            "{map:?} needs usage {needed_usage:?} and {needed_access:?}; the resource has {usage:?} and {cpu_access:?}"
        );
        require!(
            map != Map::WriteNoOverwrite || dimension == ResourceDimension::Buffer,
            "WriteNoOverwrite is only for buffers"
        );
        require!(
            flags.is_empty() || flags == MapFlags::DO_NOT_WAIT && usage == Usage::Staging,
            "{map:?} cannot have {flags:?}"
        );
        self.layout().whole(subresource)
    }
}

impl Buffer {
    /// [`Resource::map`] for a buffer's one subresource.
    #[doc(alias = "Map")]
    #[inline]
    pub fn map(&self, map: Map, flags: MapFlags) -> Result<Mapped> {
        self.0.map(0, map, flags)
    }

    /// [`map`](Self::map) without blocking.
    pub async fn map_async(&self, map: Map) -> Result<Mapped> {
        self.0.map_async(0, map).await
    }
}
