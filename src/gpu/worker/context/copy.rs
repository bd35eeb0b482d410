//! Copies that keep every bit.

use d3d_shader_translate::reflection::Scalar;

use super::scratch::Purpose;
use super::utility::{Arguments, Cover, Job};
use super::{Attachment, Context, Image};
use crate::gpu::{Rect, Region};

fn rect_at([x, y, _]: [u32; 3], [width, height, _]: [u32; 3]) -> Rect {
    let [left, top, right, bottom] = [x, y, x + width, y + height].map(u32::cast_signed);
    Rect { left, top, right, bottom }
}

impl Context {
    /// Copies between formats with blocks of the same size, as the application sees them.
    pub fn copy_image(&mut self, source: &Image, region: Region, destination: &Image, level: u32, origin: [u32; 3]) {
        let alike = source.format.info().encoding == destination.format.info().encoding
            && source.view_format(false) == destination.view_format(false)
            // OpenGL converts when it copies between sRGB and linear textures.
            && (!self.is_gl() || source.texture.format() == destination.texture.format());
        let overlaps = source.texture == destination.texture && region.level == level;
        let (whole, whole_destination) = (source.attachment(0, 0), destination.attachment(0, 0));
        if !alike && whole.is_sealed() && !source.storage.has_depth() {
            let (from, to) = (self.resolved(&whole), self.scratch_single(&whole_destination));
            self.copy_through_buffer(&from.image, region, &to.image, 0, origin);
            self.copy_samples(&to, rect_at(origin, region.size), &whole_destination, [origin[0], origin[1]]);
        } else if source.texture.sample_count() > 1 || source.storage.has_depth() && alike {
            if !alike {
                return log::warn!("multisampled {:?} cannot be read as {:?}", source.format, destination.format);
            }
            let rect = rect_at(region.origin, region.size);
            for layer in 0..region.size[2] {
                let from = source.attachment(region.level, region.origin[2] + layer);
                self.copy_samples(
                    &from,
                    rect,
                    &destination.attachment(level, origin[2] + layer),
                    [origin[0], origin[1]],
                );
            }
        } else if alike && !overlaps {
            // wgpu panics if the layers of one copy need more than two barriers, as when one face was just drawn to.
            let [width, height, depth] = region.size;
            self.statistics.pixels_copied += region.size.map(u64::from).iter().product::<u64>();
            let step = if source.texture.dimension() == wgpu::TextureDimension::D3 { depth.max(1) } else { 1 };
            for layer in (0..depth).step_by(step as usize) {
                let [from, to] = [region.origin, origin].map(|[x, y, z]| [x, y, z + layer]);
                let (from, to) = (source.at(region.level, from), destination.at(level, to));
                self.encoder().copy_texture_to_texture(from, to, source.extent([width, height, step]));
            }
        } else {
            self.copy_through_buffer(source, region, destination, level, origin);
        }
    }

    /// Copies a rectangle between two images of one format and sample count.
    pub(super) fn copy_samples(&mut self, source: &Attachment, rect: Rect, destination: &Attachment, [x, y]: [u32; 2]) {
        if !source.is_readable() {
            return;
        }
        let size = [rect.width(), rect.height()];
        if source.image.texture == destination.image.texture && (source.level == destination.level) {
            // Only a whole image can be copied natively in every case, which keeps this from recurring.
            let [width, height] = source.size();
            let between = self.scratch_like(Purpose::Copy, source, [width, height]);
            self.copy_samples(source, Rect::of_size(width, height), &between, [0, 0]);
            return self.copy_samples(&between, rect, destination, [x, y]);
        }
        let plain = source.samples() == 1 && destination.samples() == 1 && !source.image.storage.has_depth();
        let can_copy =
            source.allows(wgpu::TextureUsages::COPY_SRC) && destination.allows(wgpu::TextureUsages::COPY_DST);
        if can_copy && (plain || size == source.size() && size == destination.size() && !self.is_gl()) {
            self.statistics.pixels_copied += u64::from(size[0]) * u64::from(size[1]);
            let from = source.image.at(source.level, [rect.left as u32, rect.top as u32, source.layer]);
            let to = destination.image.at(destination.level, [x, y, destination.layer]);
            return self.encoder().copy_texture_to_texture(from, to, source.image.extent([size[0], size[1], 1]));
        }

        let shift = |from: i32, to: u32| (from - to as i32 + 0x4000) as u32;
        let cover = Cover { argument: shift(rect.left, x) | shift(rect.top, y) << 15, ..Default::default() };
        let storage = source.image.storage;
        let view = self.readable_view(source, None, false);
        let arguments = Arguments { source: Some(view), scalar: storage.scalar(), ..Default::default() };
        let job = if storage.has_depth() { Job::ExactDepth } else { Job::ExactColor };
        let mut draws = vec![(self.prepare(job, &arguments, Some(destination)), cover)];
        if storage.has_stencil() {
            let view = self.readable_view(source, None, true);
            let arguments = Arguments { source: Some(view), scalar: Scalar::Uint, ..Default::default() };
            self.stencil_draws(Job::ExactStencil, &arguments, destination, cover, &mut draws);
        }
        self.cover(destination, rect_at([x, y, 0], [size[0], size[1], 1]), &draws);
    }

    /// Swaps the contents of two images that are made alike.
    pub fn exchange(&mut self, one: &Attachment, other: &Attachment) {
        let between = self.scratch_like(Purpose::BlitSource, one, one.size());
        for (from, to) in [(one, &between), (other, one), (&between, other)] {
            self.copy_overlap(from, to);
        }
    }

    /// Zeroes the stencil, then sets each bit where `job` does not discard.
    pub(super) fn stencil_draws(
        &mut self,
        job: fn(u8) -> Job,
        arguments: &Arguments<'_>,
        target: &Attachment,
        cover: Cover,
        draws: &mut Vec<(super::utility::Prepared, Cover)>,
    ) {
        let zero = Job::ClearDepthStencil { depth: false, stencil: true };
        draws.push((self.prepare(zero, &Arguments::default(), Some(target)), Cover::default()));
        draws.extend(
            (0..8).map(|bit| (self.prepare(job(bit), arguments, Some(target)), Cover { stencil: 0xFF, ..cover })),
        );
    }
}
