//! The CPU's copy of a subresource.
//!
//! A map does not tell which bytes were written. So unmapping a large dynamic vertex or index buffer sends nothing,
//! and each draw sends the bytes that it reads.
//!
//! The recorder is locked before a [`Memory`], never after: nothing touches a `Readback` while it holds one.

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::*;
use crate::format::{Image, copy_rows};
use crate::gpu::{IndexFormat, Readback, Recorder, Unsent};
use crate::memory::AlignedBytes;

#[derive(Default)]
pub(super) struct Memory {
    /// `None` while a map has them, and for an index buffer that the GPU has written to.
    pub bytes: Option<AlignedBytes>,
    /// Copies into a staging resource that the GPU has yet to deliver, the oldest first.
    pub pending: Vec<(Part, Readback)>,
    pub unsent: Unsent,
}

impl Memory {
    pub fn zeroed(length: usize) -> Option<Self> {
        Some(Self { bytes: Some(AlignedBytes::zeroed(length)?), ..Self::default() })
    }

    /// Does nothing while the bytes are away.
    pub fn write(&mut self, layout: &Layout, part: Part, image: Image<&[u8]>) {
        let Some(bytes) = self.bytes.as_deref_mut() else { return };
        let whole = Image::tight(bytes, layout.texels, layout.level_size(part.subresource % layout.levels));
        let start = whole.offset(layout.texels, part.origin);
        let to = Image { bytes: &mut whole.bytes[start..], row_pitch: whole.row_pitch, slice_pitch: whole.slice_pitch };
        copy_rows(layout.texels, part.size, image, to);
    }
}

impl Resource {
    #[inline]
    pub(in crate::d3d10) fn has_unsent(&self) -> bool {
        self.0.unsent.load(Ordering::Relaxed)
    }

    /// Makes sure that the engine has these bytes of a dynamic buffer.
    pub(in crate::d3d10) fn send(&self, recorder: &mut Recorder<'_>, range: Range<u64>) {
        let (Storage::Buffer(buffer), Some(memory), true) = (&self.0.storage, self.0.memory.first(), self.has_unsent())
        else {
            return;
        };
        let Memory { bytes: Some(bytes), unsent, .. } = &mut *memory.lock() else { return };
        let [start, end] = [range.start, range.end].map(|place| place.min(bytes.len() as u64) as u32);
        let lacking = unsent.take(start..end);
        if !lacking.is_empty() {
            recorder.write_buffer(buffer.id(), lacking.start, &bytes[lacking.start as usize..lacking.end as usize]);
        }
        self.0.unsent.store(!unsent.is_empty(), Ordering::Relaxed);
    }

    /// Gives the next draw these bytes of a static index buffer, or as many as there are.
    pub(in crate::d3d10) fn attach_indices(&self, recorder: &mut Recorder<'_>, range: Range<u64>) {
        if let (Storage::Buffer(buffer), Some(memory)) = (&self.0.storage, self.0.memory.first())
            && buffer.desc().role == gpu::BufferRole::Static
            && let Some(bytes) = &memory.lock().bytes
        {
            let [start, end] = [range.start, range.end].map(|place| place.min(bytes.len() as u64) as usize);
            recorder.attach_indices(&bytes[start..end]);
        }
    }

    /// The lowest and highest index among these bytes, strip cuts aside, if the CPU knows them.
    pub(in crate::d3d10) fn index_bounds(
        &self,
        range: Range<u64>,
        format: IndexFormat,
        cuts: bool,
    ) -> Option<[u32; 2]> {
        let memory = self.0.memory.first()?.lock();
        let bytes = memory.bytes.as_ref()?.get(usize::try_from(range.start).ok()?..usize::try_from(range.end).ok()?)?;
        gpu::index_bounds(bytes, format, cuts)
    }

    /// Takes in the copies that have arrived, and tells the first that has not.
    pub(super) fn settle(&self, subresource: u32) -> Result<Option<Readback>> {
        let Some(memory) = self.0.memory.get(subresource as usize) else { return Ok(None) };
        loop {
            let Some((part, readback)) = memory.lock().pending.first().cloned() else { return Ok(None) };
            let Some(result) = readback.poll() else { return Ok(Some(readback)) };
            let mut memory = memory.lock();
            // Another thread may have taken it in meanwhile.
            if memory.pending.first().is_some_and(|(first, _)| *first == part) {
                memory.pending.remove(0);
                let bytes = result.map_err(engine_error)?;
                memory.write(self.layout(), part, Image::tight(&bytes[..], self.layout().texels, part.size));
            }
        }
    }

    /// Takes in all copies. A browser cannot wait for them.
    pub(super) fn wait(&self, subresource: u32) -> Result<()> {
        while let Some(readback) = self.settle(subresource)? {
            readback.wait().map_err(|error| match error {
                gpu::Error::WouldBlock => crate::d3d10::would_block("map_async"),
                other => engine_error(other),
            })?;
        }
        Ok(())
    }
}
