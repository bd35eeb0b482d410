//! Copies that come before every command of their submission, so that they end no pass.

use super::{Context, Image, Linear, pieces};
use crate::format;
use crate::gpu::Region;
use crate::gpu::staging::{EARLY_BYTES, Staged};

#[derive(Default)]
pub(crate) struct Uploads {
    /// The copies from [staged](crate::gpu::staging) buffers, which can go to the GPU ahead of the submission.
    encoder: Option<wgpu::CommandEncoder>,
    early: Vec<Staged>,
    early_bytes: u64,
    /// The staged buffers that the submission's own commands read.
    in_order: Vec<Staged>,
    from_arena: Vec<BufferCopy>,
}

struct BufferCopy {
    from: (wgpu::Buffer, u64),
    to: (wgpu::Buffer, u64),
    length: u64,
}

impl Uploads {
    /// Everything that is left.
    pub(super) fn finish(&mut self, device: &wgpu::Device) -> Option<wgpu::CommandBuffer> {
        for BufferCopy { from, to, length } in self.from_arena.drain(..) {
            let encoder = self.encoder.get_or_insert_with(|| device.create_command_encoder(&Default::default()));
            encoder.copy_buffer_to_buffer(&from.0, from.1, &to.0, to.1, length);
        }
        self.early_bytes = 0;
        self.encoder.take().map(wgpu::CommandEncoder::finish)
    }

    /// For after the submission.
    pub(super) fn recycle(&mut self) {
        self.early.drain(..).chain(self.in_order.drain(..)).for_each(Staged::recycle);
    }
}

impl Context {
    /// Writes whole words: before this submission's commands if `early`, else after those so far.
    pub fn upload_words(&mut self, buffer: &wgpu::Buffer, offset: u64, bytes: &[u8], early: bool) {
        const PIECE: usize = 1 << 20;
        for (piece, offset) in bytes.chunks(PIECE).zip((offset..).step_by(PIECE)) {
            self.vertices.reserve(piece.len() + 4);
            let (start, length) = (self.vertices.push(4, piece) as u64, piece.len() as u64);
            let chunk = self.vertices.buffer().clone();
            if early {
                self.uploads.from_arena.push(BufferCopy { from: (chunk, start), to: (buffer.clone(), offset), length });
            } else {
                self.encoder().copy_buffer_to_buffer(&chunk, start, buffer, offset, length);
            }
        }
    }

    /// Writes a region from unpadded bytes in the image's format: before this submission's commands if `early`, else
    /// after those so far.
    pub fn upload_texels(&mut self, image: &Image, region: Region, bytes: &[u8], early: bool) {
        let (stored, from) = (image.linear_format(), format::Image::tight(bytes, image.format, region.size));
        let mut converted = Vec::new();
        for (offset, size) in pieces(region.size) {
            let (piece, from) = (
                region.piece(offset, size),
                format::Image { bytes: &bytes[from.offset(image.format, offset)..], ..from },
            );
            if early {
                let mut ready = from;
                if !image.is_exact() {
                    converted.resize(stored.image_bytes(size) as usize, 0);
                    format::convert(
                        size,
                        (image.format, from),
                        (stored, format::Image::tight(&mut converted[..], stored, size)),
                    );
                    ready = format::Image::tight(&converted[..], stored, size);
                }
                let (bytes_per_row, rows_per_image) =
                    (Some(ready.row_pitch as u32), Some((ready.slice_pitch / ready.row_pitch) as u32));
                let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image };
                let length = (ready.slice_pitch * size[2] as usize).min(ready.bytes.len());
                self.wgpu.queue.write_texture(
                    image.at(piece.level, piece.origin),
                    &ready.bytes[..length],
                    layout,
                    image.extent(size),
                );
                self.note_upload(stored.image_bytes(size) as usize);
            } else {
                // Direct3D 12 copies fastest from a multiple of 512.
                let ((row_pitch, slice_pitch), alignment) = (Linear::copy_pitches(stored, size), 512);
                let length = slice_pitch as usize * size[2] as usize;
                self.vertices.reserve(length + alignment);
                let (start, staged) = self.vertices.allocate(alignment, length);
                let to =
                    format::Image { bytes: staged, row_pitch: row_pitch as usize, slice_pitch: slice_pitch as usize };
                format::convert(size, (image.format, from), (stored, to));
                let buffer = self.vertices.buffer().clone();
                self.import(
                    &Linear { buffer, format: stored, offset: start as u64, row_pitch, slice_pitch },
                    image,
                    piece,
                );
            }
        }
    }

    /// `early` tells that no command of this submission uses the image yet, so that the open pass can go on.
    pub fn upload_staged(&mut self, staged: Staged, image: &Image, region: Region, early: bool) {
        let (buffer, format, row_pitch) = (staged.buffer.clone(), image.format, staged.row_pitch);
        let from =
            Linear { buffer, format, offset: 0, row_pitch, slice_pitch: row_pitch * format.rows(region.size[1]) };
        self.note_upload(format.image_bytes(region.size) as usize);
        if !early {
            self.import(&from, image, region);
            return self.uploads.in_order.push(staged);
        }
        let (uploads, wgpu) = (&mut self.uploads, &self.wgpu);
        let encoder = uploads.encoder.get_or_insert_with(|| wgpu.device.create_command_encoder(&Default::default()));
        encoder.copy_buffer_to_texture(
            from.copy_info(),
            image.at(region.level, region.origin),
            image.extent(region.size),
        );
        uploads.early_bytes += u64::from(from.slice_pitch);
        uploads.early.push(staged);
        if uploads.early_bytes >= EARLY_BYTES {
            wgpu.queue.submit(uploads.encoder.take().map(wgpu::CommandEncoder::finish));
            uploads.early.drain(..).for_each(Staged::recycle);
            uploads.early_bytes = 0;
        }
    }
}
