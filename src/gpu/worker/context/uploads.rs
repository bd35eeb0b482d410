//! Copies from [staged](crate::gpu::staging) buffers into textures.

use super::{Context, Image, Linear};
use crate::gpu::Region;
use crate::gpu::staging::{EARLY_BYTES, Staged};

#[derive(Default)]
pub(super) struct Uploads {
    /// The copies that come before every command of the submission, and their buffers.
    encoder: Option<wgpu::CommandEncoder>,
    early: Vec<Staged>,
    early_bytes: u64,
    /// The buffers that the submission's own commands read.
    pub in_order: Vec<Staged>,
}

impl Context {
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
        self.early_encoder().copy_buffer_to_texture(
            from.copy_info(),
            image.at(region.level, region.origin),
            image.extent(region.size),
        );
        let uploads = &mut self.uploads;
        uploads.early_bytes += u64::from(from.slice_pitch);
        uploads.early.push(staged);
        if uploads.early_bytes >= EARLY_BYTES {
            self.submit_early_uploads();
        }
    }

    /// For copies that come before every command of the submission.
    pub(super) fn early_encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.uploads.encoder.get_or_insert_with(|| self.wgpu.device.create_command_encoder(&Default::default()))
    }

    pub(super) fn submit_early_uploads(&mut self) {
        if let Some(encoder) = self.uploads.encoder.take() {
            self.wgpu.queue.submit([encoder.finish()]);
            self.uploads.early.drain(..).for_each(Staged::recycle);
            self.uploads.early_bytes = 0;
        }
    }
}
