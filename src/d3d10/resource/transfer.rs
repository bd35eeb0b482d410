//! Moving checked parts between the GPU's resources and the CPU's.

use super::*;
use crate::d3d10::macros::require;
use crate::format::Image;
use crate::gpu::Readback;

/// A staging subresource that is never mapped takes in its copies once it has this many.
const MOST_PENDING: usize = 64;

impl Resource {
    /// `image` starts at the part's first texel.
    #[inline]
    pub(in crate::d3d10) fn write(&self, part: Part, image: Image<&[u8]>) -> Result<()> {
        let Inner { gpu, layout, storage, memory, .. } = &*self.0;
        match storage {
            Storage::Buffer(buffer) => {
                let mut recorder = gpu.record();
                self.send(&mut recorder, 0..u64::MAX);
                recorder.write_buffer(buffer.id(), part.origin[0], &image.bytes[..part.size[0] as usize]);
            }
            Storage::Texture(texture) => gpu.record().write_texture(texture, layout.region(part), image),
            Storage::Staging => {
                self.forget_copies_under(part);
                self.wait(part.subresource)?;
            }
        }
        if let Some(memory) = memory.get(part.subresource as usize) {
            memory.lock().write(layout, part, image);
        }
        Ok(())
    }

    /// Copies `from` in `source` to `to` in this. Both have the same blocks.
    pub(in crate::d3d10) fn copy(&self, to: Part, source: &Resource, from: Part) -> Result<()> {
        let gpu = &self.0.gpu;
        let range = from.origin[0]..from.origin[0] + from.size[0];
        match (&source.0.storage, &self.0.storage) {
            (Storage::Staging, _) => return self.copy_from_cpu(to, source, from),
            (Storage::Buffer(_), Storage::Buffer(_)) if self.layout().usage == Usage::Dynamic => {
                // Later maps would bring back the bytes that the CPU had, so it needs the new ones.
                let readback = source.read(from)?;
                let bytes = readback.wait().map_err(engine_error)?;
                return self.write(to, Image::tight(&bytes[..], self.layout().texels, to.size));
            }
            (Storage::Buffer(from_buffer), Storage::Buffer(to_buffer)) => {
                let mut recorder = gpu.record();
                source.send(&mut recorder, range.start.into()..range.end.into());
                recorder.copy_buffer(from_buffer.id(), range, to_buffer.id(), to.origin[0]);
                if let Some(indices) = self.0.memory.first() {
                    indices.lock().bytes = None;
                }
            }
            (Storage::Texture(from_texture), Storage::Texture(to_texture)) => {
                let gpu::Region { level, origin, .. } = self.layout().region(to);
                gpu.record().copy_texture(
                    from_texture.id(),
                    source.layout().region(from),
                    to_texture.id(),
                    level,
                    origin,
                );
            }
            _ => {
                self.forget_copies_under(to);
                let readback = source.read(from)?;
                let mut memory = self.0.memory[to.subresource as usize].lock();
                memory.pending.push((to, readback));
                if memory.pending.len() >= MOST_PENDING {
                    drop(memory);
                    self.settle(to.subresource)?;
                }
            }
        }
        Ok(())
    }

    /// Fails if a map has the subresource, since Direct3D then leaves it out of copies.
    pub(in crate::d3d10) fn check_unmapped(&self, subresource: u32) -> Result<()> {
        let memory = self.0.memory.get(subresource as usize).filter(|_| !self.layout().cpu_access.is_empty());
        require!(memory.is_none_or(|memory| memory.lock().bytes.is_some()), "subresource {subresource} is mapped");
        Ok(())
    }

    pub(super) fn read(&self, part: Part) -> Result<Readback> {
        let mut recorder = self.0.gpu.record();
        if let Storage::Buffer(buffer) = &self.0.storage {
            let range = part.origin[0]..part.origin[0] + part.size[0];
            self.send(&mut recorder, range.start.into()..range.end.into());
            return Ok(recorder.read_buffer(buffer.id(), range));
        }
        Ok(recorder.read_texture(self.texture()?.id(), self.layout().region(part)))
    }

    fn copy_from_cpu(&self, to: Part, source: &Resource, from: Part) -> Result<()> {
        let mapped = source.borrow(from.subresource)?;
        let texels = source.layout().texels;
        let whole = Image::tight(&mapped[..], texels, source.layout().whole(from.subresource)?.size);
        self.write(to, Image { bytes: &whole.bytes[whole.offset(texels, from.origin)..], ..whole })
    }

    fn forget_copies_under(&self, part: Part) {
        let covers = |inner: &Part, axis: usize| {
            part.origin[axis] <= inner.origin[axis]
                && inner.origin[axis] + inner.size[axis] <= part.origin[axis] + part.size[axis]
        };
        let mut memory = self.0.memory[part.subresource as usize].lock();
        memory.pending.retain(|(older, _)| !(0..3).all(|axis| covers(older, axis)));
    }
}
