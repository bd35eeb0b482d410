//! The commands that move or fill data, from ids down to images and buffers.

use std::ops::Range;
use std::sync::Arc;

use parking_lot::Mutex;

use super::buffer::copy_bytes;
use super::context::{Context, Linear, Stretch, pieces};
use super::skip::Warnings;
use super::store::Store;
use super::texture::{Access, Role};
use crate::format;
use crate::gpu::command::Transfer;
use crate::gpu::promise::Promise;
use crate::gpu::staging::Staged;
use crate::gpu::{Blit, BufferId, ClearValue, Rect, Region, Shape, TextureId, TextureView};

const READ: Access = Access::Read(Role::Main);

/// What transfers work on. Each gives `None` if a resource is gone or cannot take it.
pub(super) struct Transfers<'a> {
    pub context: &'a mut Context,
    pub store: &'a mut Store,
    pub warnings: &'a mut Warnings,
}

impl Transfers<'_> {
    pub(super) fn write_texture(&mut self, id: TextureId, region: Region, bytes: &[u8]) -> Option<()> {
        let texture =
            self.store.texture_mut(id).filter(|texture| texture.contains(region) && texture.desc.samples <= 1)?;
        let (format, early) = (texture.desc.format, texture.takes_early_writes(self.context.serial));
        if texture.is_decoded(self.context.capabilities()) {
            format::copy_rows(
                format,
                region.size,
                format::Image::tight(bytes, format, region.size),
                texture.original(region),
            );
        }
        let last = texture.used;
        let (image, _) = texture.own_twin(self.context, Access::Write)?.image(format, 0);
        self.context.upload_texels(&image, region, bytes, early);
        // An early write leaves the texture free for more of them.
        texture.used = if early { last } else { self.context.serial };
        Some(())
    }

    pub(super) fn write_staged(&mut self, id: TextureId, region: Region, staged: Staged) -> Option<()> {
        let Some(texture) = self.store.texture_mut(id).filter(|texture| texture.contains(region)) else {
            staged.recycle();
            return None;
        };
        let (format, early) = (texture.desc.format, texture.takes_early_writes(self.context.serial));
        // This marks the texture as used, so no later write through the queue can overtake the copy.
        let (image, _) = texture.own_twin(self.context, Access::Write)?.image(format, 0);
        self.context.upload_staged(staged, &image, region, early);
        Some(())
    }

    pub fn run(&mut self, transfer: Transfer) -> Option<()> {
        match transfer {
            Transfer::ShareTexture(id, shared) => {
                *shared.lock() = self.store.texture_mut(id)?.hand_to_application(self.context)
            }
            Transfer::ReadTexture(id, region, promise) => self.read_texture(id, region, promise)?,
            Transfer::ReadBuffer(id, range, promise) => self.read_buffer(id, range, promise)?,
            Transfer::CopyTexture { source, region, destination, level, origin } => {
                self.copy_texture(source, region, destination, level, origin)?
            }
            Transfer::CopyBuffer { source, range, destination, offset } => {
                self.copy_buffer(source, range, destination, offset)?
            }
            Transfer::CopyBufferToTexture(buffer, offset, texture, region) => {
                self.copy_linear(buffer, offset, texture, region, Access::Write)?
            }
            Transfer::CopyTextureToBuffer(texture, region, buffer, offset) => {
                self.copy_linear(buffer, offset, texture, region, READ)?
            }
            Transfer::Clear(view, rect, value) => self.clear(&view, rect, value)?,
            Transfer::Blit(blit) => self.blit(&blit)?,
            Transfer::Discard(view) => {
                let target = self.store.texture_mut(view.texture)?.attachment(self.context, &view, 0, Access::Draw)?;
                self.context.discard(&target);
            }
            Transfer::Exchange(one, other) => self.exchange([one, other])?,
            Transfer::Retain(id) => self.store.texture_mut(id)?.retain(),
            Transfer::CopyRetained { source, destination } => self.copy_retained(source, destination)?,
            Transfer::GenerateMips(view, linear) => self.generate_mips(&view, linear)?,
        }
        Some(())
    }

    fn clear(&mut self, view: &TextureView, rect: Rect, value: ClearValue) -> Option<()> {
        let texture = self.store.texture_mut(view.texture)?;
        let whole = Rect::of_size(texture.desc.size[0], texture.desc.size[1]);
        texture.part_from_retained(self.context, rect.intersect(whole) == Some(whole));
        for layer in 0..view.layers.into() {
            let target = texture.attachment(self.context, view, layer, Access::Draw)?;
            self.context.clear(target, rect, value);
        }
        Some(())
    }

    fn blit(&mut self, blit: &Blit) -> Option<()> {
        let source = self.store.texture_mut(blit.source.texture)?.attachment(self.context, &blit.source, 0, READ)?;
        let destination = self.store.texture_mut(blit.destination.texture)?;
        let destination = destination.attachment(self.context, &blit.destination, 0, Access::Write)?;
        let (source_rect, destination_rect) = (blit.source_rect, blit.destination_rect);
        self.context.stretch(&Stretch {
            source_rect,
            destination_rect,
            ..Stretch::whole(&source, &destination, blit.linear)
        });
        Some(())
    }

    fn exchange(&mut self, ids: [TextureId; 2]) -> Option<()> {
        let [one, other] = self.store.two_textures(ids)?;
        if !one.shared && !other.shared {
            std::mem::swap(one, other);
            return Some(());
        }
        let format = one.desc.format;
        let one = one.own_twin(self.context, Access::Write)?.image(format, 0).0.attachment(0, 0);
        let other = other.own_twin(self.context, Access::Write)?.image(format, 0).0.attachment(0, 0);
        self.context.exchange(&one, &other);
        Some(())
    }

    fn copy_retained(&mut self, source: TextureId, destination: TextureId) -> Option<()> {
        let Some(from) = self.store.texture_mut(source)?.retained(self.context) else { return Some(()) };
        let texture = self.store.texture_mut(destination)?;
        let region = Region { level: 0, origin: [0; 3], size: texture.desc.size };
        let (to, _) = texture.own_twin(self.context, Access::Write)?.image(from.image.format, 0);
        self.context.copy_image(&from.image, region, &to, 0, [0; 3]);
        Some(())
    }

    fn write_buffer(&mut self, id: BufferId, offset: u32, bytes: &[u8]) -> Option<()> {
        let buffer = self.store.buffer_mut(id)?;
        if buffer.desc.role.holds_constants() {
            buffer.write_constants(offset, bytes);
        } else {
            buffer.write(self.context, offset, bytes);
        }
        Some(())
    }

    fn read_texture(&mut self, id: TextureId, region: Region, promise: Promise) -> Option<()> {
        let texture =
            self.store.texture_mut(id).filter(|texture| texture.contains(region) && texture.desc.samples <= 1)?;
        let format = texture.desc.format;
        if let Some(bytes) = self.original_bytes(id, region) {
            promise.keep(bytes);
            return Some(());
        }
        let (image, _) = self.store.texture_mut(id)?.own_twin(self.context, READ)?.image(format, 0);
        let (length, (row_pitch, slice_pitch)) =
            (format.image_bytes(region.size), Linear::copy_pitches(format, region.size));
        let is_tight = u64::from(row_pitch) == format.row_bytes(region.size[0]);
        if is_tight && image.is_exact() && pieces(region.size).count() == 1 {
            let buffer = self.context.download_mapped(length, promise);
            self.context.export(&image, region, &Linear { buffer, format, offset: 0, row_pitch, slice_pitch });
            return Some(());
        }
        let whole = Arc::new(Mutex::new(self.context.results.gather(length as usize, promise)));
        for (offset, size) in pieces(region.size) {
            let (stored, whole) = (image.linear_format(), Arc::clone(&whole));
            let (row_pitch, slice_pitch) = Linear::copy_pitches(stored, size);
            let length = u64::from(slice_pitch) * u64::from(size[2]);
            let buffer = self.context.download(length, move |bytes| {
                let mut whole = whole.lock();
                let Some(bytes) = bytes else { return drop(whole.promise.take()) };
                let from = format::Image { bytes, row_pitch: row_pitch as usize, slice_pitch: slice_pitch as usize };
                let to = format::Image::tight(&mut whole.bytes[..], format, region.size);
                let start = to.offset(format, offset);
                format::convert(size, (stored, from), (format, format::Image { bytes: &mut to.bytes[start..], ..to }));
            });
            if image.storage.has_depth() {
                let scratch = self.context.scratch_linear(0, stored, size);
                self.context.export(&image, region.piece(offset, size), &scratch);
                self.context.encoder().copy_buffer_to_buffer(&scratch.buffer, 0, &buffer, 0, length);
            } else {
                self.context.export(
                    &image,
                    region.piece(offset, size),
                    &Linear { buffer, format: stored, offset: 0, row_pitch, slice_pitch },
                );
            }
        }
        Some(())
    }

    /// The region's bytes, if the texture is one that the GPU has only decoded.
    fn original_bytes(&mut self, id: TextureId, region: Region) -> Option<Vec<u8>> {
        let texture = self.store.texture_mut(id).filter(|texture| texture.is_decoded(self.context.capabilities()))?;
        let format = texture.desc.format;
        let mut bytes = vec![0; format.image_bytes(region.size) as usize];
        let format::Image { bytes: original, row_pitch, slice_pitch } = texture.original(region);
        let from = format::Image { bytes: &*original, row_pitch, slice_pitch };
        format::copy_rows(format, region.size, from, format::Image::tight(&mut bytes[..], format, region.size));
        Some(bytes)
    }

    fn read_buffer(&mut self, id: BufferId, range: Range<u32>, promise: Promise) -> Option<()> {
        let buffer =
            self.store.buffer_mut(id).filter(|buffer| range.start <= range.end && range.end <= buffer.desc.size)?;
        if let Some(bytes) = buffer
            .bytes()
            .map(|bytes| &bytes[range.start as usize..range.end as usize])
            .or(range.is_empty().then_some(&[]))
        {
            promise.keep(bytes.to_vec());
            return Some(());
        }
        let (start, end) = (range.start / 4 * 4, range.end.next_multiple_of(4));
        let source = buffer.for_reading(self.context).clone();
        let whole = Mutex::new(self.context.results.gather(range.len(), promise));
        self.context.download_buffer(&source, start.into(), (end - start).into(), move |bytes| match bytes {
            Some(bytes) => whole.lock().bytes.copy_from_slice(&bytes[(range.start - start) as usize..][..range.len()]),
            None => whole.lock().promise = None,
        });
        Some(())
    }

    /// Reads from the GPU and waits, for the rare copy into something that lives on the CPU.
    fn read_now(&mut self, read: impl FnOnce(&mut Self, Promise) -> Option<()>) -> Option<Vec<u8>> {
        let (promise, signal) = Promise::new();
        read(self, promise)?;
        if signal.result().is_none() {
            self.context.finish();
        }
        // Mapped memory would not outlast a loss of the device during the write.
        let bytes = signal.result().and_then(Result::ok).map(|bytes| bytes.to_vec());
        if bytes.is_none() {
            self.warnings.once("a browser cannot copy what the GPU wrote to a constant buffer or a decoded texture");
        }
        bytes
    }

    fn copy_texture(
        &mut self,
        source: TextureId,
        region: Region,
        destination: TextureId,
        level: u32,
        origin: [u32; 3],
    ) -> Option<()> {
        let from = self.store.texture(source).filter(|texture| texture.contains(region))?;
        let to = self.store.texture(destination)?;
        let (from_format, to_format) = (from.desc.format, to.desc.format);
        let (from_block, to_block, limit) = (from_format.block(), to_format.block(), to.desc.level_size(level));
        let [width, height, depth] = region.size;
        let size = [
            width.div_ceil(from_block.width) * to_block.width,
            height.div_ceil(from_block.height) * to_block.height,
            depth,
        ];
        let landing = Region {
            level,
            origin,
            size: std::array::from_fn(|axis| size[axis].min(limit[axis].saturating_sub(origin[axis]))),
        };
        let samples = [from, to].map(|texture| self.context.capabilities().sample_count(texture.desc.samples));
        let same_bytes = from_block.bytes == to_block.bytes
            && to_format.image_bytes(landing.size) == from_format.image_bytes(region.size);
        if !to.contains(landing) || !same_bytes || samples[0] != samples[1] {
            return None;
        }
        if [from, to].iter().any(|texture| texture.is_decoded(self.context.capabilities())) {
            let bytes = self.read_now(|worker, promise| worker.read_texture(source, region, promise))?;
            return self.write_texture(destination, landing, &bytes);
        }
        // The layers of a multisampled array are textures of their own.
        let step = if samples[0] > 1 { 1 } else { depth };
        for z in (0..depth).step_by(step as usize) {
            let (from, from_z) =
                self.store.texture_mut(source)?.own_twin(self.context, READ)?.image(from_format, region.origin[2] + z);
            let (to, to_z) = self
                .store
                .texture_mut(destination)?
                .own_twin(self.context, Access::Write)?
                .image(to_format, origin[2] + z);
            let region =
                Region { origin: [region.origin[0], region.origin[1], from_z], size: [width, height, step], ..region };
            self.context.copy_image(&from, region, &to, level, [origin[0], origin[1], to_z]);
        }
        Some(())
    }

    fn copy_buffer(&mut self, source: BufferId, range: Range<u32>, destination: BufferId, offset: u32) -> Option<()> {
        let length = range.end.checked_sub(range.start)?;
        let from = self.store.buffer(source).filter(|buffer| range.end <= buffer.desc.size)?;
        let to = self
            .store
            .buffer(destination)
            .filter(|buffer| offset.checked_add(length).is_some_and(|end| end <= buffer.desc.size))?;
        if from.bytes().is_some() || to.desc.role.holds_constants() || length == 0 {
            let bytes = self.read_now(|worker, promise| worker.read_buffer(source, range, promise))?;
            return self.write_buffer(destination, offset, &bytes);
        }
        let mut from = (self.store.buffer_mut(source)?.for_reading(self.context).clone(), u64::from(range.start));
        let to = self.store.buffer_mut(destination)?.for_writing(self.context);
        if source == destination {
            let between = self.context.scratch_buffer(0, length.into());
            copy_bytes(self.context, (&from.0, from.1), (&between, 0), length);
            from = (between, 0);
        }
        copy_bytes(self.context, (&from.0, from.1), (&to, offset.into()), length);
        Some(())
    }

    /// Between a buffer and a texture; `access` is the texture's.
    fn copy_linear(
        &mut self,
        buffer_id: BufferId,
        offset: u32,
        id: TextureId,
        region: Region,
        access: Access,
    ) -> Option<()> {
        let usable = |texture: &&mut super::texture::Texture| texture.contains(region) && texture.desc.samples <= 1;
        let texture = self
            .store
            .texture_mut(id)
            .filter(usable)
            .filter(|texture| !texture.is_decoded(self.context.capabilities()))?;
        let format = texture.desc.format;
        let (image, _) = texture.own_twin(self.context, access)?.image(format, 0);
        let end = u64::from(offset) + format.image_bytes(region.size);
        let buffer = self
            .store
            .buffer_mut(buffer_id)
            .filter(|buffer| end <= buffer.desc.size.into() && !buffer.desc.role.holds_constants())?;
        let raw =
            if access == READ { buffer.for_writing(self.context) } else { buffer.for_reading(self.context).clone() };
        let whole = Linear::tight(raw, format, offset.into(), region.size);
        for (start, size) in pieces(region.size) {
            let skipped = format::Image::tight((), format, region.size).offset(format, start) as u64;
            let linear = Linear { offset: whole.offset + skipped, ..whole.clone() };
            if access == READ {
                let bits = self.context.export_bits(&image, region.piece(start, size));
                self.context.repack(&bits, &linear, size);
            } else {
                self.context.import_bits(&linear, &image, region.piece(start, size));
            }
        }
        Some(())
    }

    fn generate_mips(&mut self, view: &TextureView, linear: bool) -> Option<()> {
        let texture =
            self.store.texture_mut(view.texture).filter(|texture| texture.desc.renderable && texture.has_view(view))?;
        let desc = texture.desc;
        let twin = texture.twin(self.context, view.format, view.srgb, Access::Write)?;
        let (first_level, first_layer) = (u32::from(view.first_level), u32::from(view.first_layer));
        for level in first_level + 1..first_level + u32::from(view.levels) {
            let (slices_above, slices) = (desc.level_size(level - 1)[2], desc.level_size(level)[2]);
            let layers =
                if desc.shape == Shape::Volume { 0..slices } else { first_layer..first_layer + u32::from(view.layers) };
            for layer in layers {
                let (source, destination) =
                    (twin.attachment(view, level - 1, layer), twin.attachment(view, level, layer));
                let source_depth = (layer as f32 + 0.5) * slices_above as f32 / slices as f32;
                self.context.stretch(&Stretch { source_depth, ..Stretch::whole(&source, &destination, linear) });
            }
        }
        Some(())
    }
}
