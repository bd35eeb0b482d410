//! `CopyRects`, the one call that copies between surfaces in any pools.

use std::borrow::Cow;

use super::DeviceHandle;
use crate::Result;
use crate::d3d8::{Box3d, MultiSample, Pool, Rect, Surface};
use crate::d3d9;
use crate::d3d9::error::{from_engine, from_wait, require};
use crate::d3d9::resource::is_on_blocks;
use crate::format::{Image, copy_rows};
use crate::gpu::Readback;

/// A box of the source, and where it goes.
type Move = (Box3d, Box3d);

impl DeviceHandle {
    /// Copies rectangles between two surfaces of one colour format, in any pools, without stretching or clipping.
    ///
    /// No rectangles are the whole source. With no points, each rectangle keeps its place. A multisampled source is
    /// resolved. Copying out of the default pool waits for the GPU.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for different formats or depth, a surface that is locked or is both ends, and a rectangle
    /// that leaves a surface or cuts through blocks. `D3DERR_DEVICELOST` while the device is lost.
    #[doc(alias = "CopyRects")]
    pub fn copy_rects(
        &self,
        source: &Surface,
        source_rects: &[Rect],
        destination: &Surface,
        destination_points: &[(i32, i32)],
    ) -> Result<()> {
        for (readback, area) in self.start_copy(&source.0, source_rects, &destination.0, destination_points)? {
            store(&destination.0, area, &readback.wait().map_err(|error| from_wait(error, "copy_rects"))?);
        }
        Ok(())
    }

    /// [`copy_rects`](Self::copy_rects), without blocking.
    ///
    /// # Errors
    /// Those of `copy_rects`.
    pub async fn copy_rects_async(
        &self,
        source: &Surface,
        source_rects: &[Rect],
        destination: &Surface,
        destination_points: &[(i32, i32)],
    ) -> Result<()> {
        for (readback, area) in self.start_copy(&source.0, source_rects, &destination.0, destination_points)? {
            store(&destination.0, area, &readback.ready().await.map_err(from_engine)?);
        }
        Ok(())
    }

    /// Returns what the GPU has yet to deliver, and where in the destination each part goes.
    fn start_copy(
        &self,
        source: &d3d9::Surface,
        rects: &[Rect],
        destination: &d3d9::Surface,
        points: &[(i32, i32)],
    ) -> Result<Vec<(Readback, Box3d)>> {
        self.check_surfaces(source, destination)?;
        let moves = moves(source, rects, destination, points)?;
        match [source, destination].map(|surface| surface.images.desc.pool == Pool::Default) {
            _ if source.images.planes().is_some() => {
                moves.iter().for_each(|&(read, written)| source.images.copy_planes(read, &destination.images, written));
            }
            [true, false] => return self.download(source, &moves),
            [true, true] => self.copy_on_gpu(&*self.resolved(source)?, destination, &moves),
            [false, _] if is_multisampled(destination) => {
                let single = self.single_sampled_like(destination)?;
                copy_from_memory(source, &single, &moves);
                let in_place: Vec<_> = moves.iter().map(|&(_, written)| (written, written)).collect();
                self.copy_on_gpu(&single, destination, &in_place);
            }
            [false, _] => copy_from_memory(source, destination, &moves),
        }
        Ok(Vec::new())
    }

    fn check_surfaces(&self, source: &d3d9::Surface, destination: &d3d9::Surface) -> Result<()> {
        let [from, to] = [source, destination].map(|surface| surface.images.desc.format);
        require!(source != destination, "a surface cannot be copied to itself");
        require!(from == to, "source is {from:?}, destination is {to:?}");
        require!(!source.images.traits.texels.has_depth(), "{from:?} is a depth format, which cannot be copied");
        for (surface, role) in [(source, "the source"), (destination, "the destination")] {
            self.0.require_own(surface.get_device(), role)?;
            require!(!surface.images.is_locked(surface.index), "{role} is locked");
        }
        Ok(())
    }

    fn download(&self, source: &d3d9::Surface, moves: &[Move]) -> Result<Vec<(Readback, Box3d)>> {
        self.0.require_operational()?;
        let source = self.resolved(source)?;
        let Some(texture) = source.images.engine() else { return Ok(Vec::new()) };
        let read = |area| self.0.gpu().record().read_texture(texture.id(), source.images.region(source.index, area));
        Ok(moves.iter().map(|&(from, to)| (read(from), to)).collect())
    }

    fn copy_on_gpu(&self, source: &d3d9::Surface, destination: &d3d9::Surface, moves: &[Move]) {
        moves.iter().for_each(|&(read, written)| self.0.transfer((source, read), (destination, written), false));
    }

    fn resolved<'a>(&self, surface: &'a d3d9::Surface) -> Result<Cow<'a, d3d9::Surface>> {
        if !is_multisampled(surface) {
            return Ok(Cow::Borrowed(surface));
        }
        let (single, whole) = (self.single_sampled_like(surface)?, Box3d::of_size(surface.size()));
        self.copy_on_gpu(surface, &single, &[(whole, whole)]);
        Ok(Cow::Owned(single))
    }

    fn single_sampled_like(&self, surface: &d3d9::Surface) -> Result<d3d9::Surface> {
        let desc = surface.get_desc();
        self.0.create_render_target(desc.width, desc.height, desc.format, MultiSample::None, 0, false)
    }
}

fn is_multisampled(surface: &d3d9::Surface) -> bool {
    surface.images.desc.multi_sample != MultiSample::None
}

/// Checks every rectangle before any is copied.
fn moves(source: &d3d9::Surface, rects: &[Rect], to: &d3d9::Surface, points: &[(i32, i32)]) -> Result<Vec<Move>> {
    let count = rects.len().max(1);
    require!(points.is_empty() || points.len() == count, "{count} rectangles have {} points", points.len());
    let one = |index: usize| {
        let read = source.area(rects.get(index).copied())?;
        let ([width, height, _], place) = (read.size().map(u32::cast_signed), read.to_rect());
        let (x, y) = points.get(index).copied().unwrap_or((place.left, place.top));
        let written = to.area(Some(Rect::new(x, y, x.saturating_add(width), y.saturating_add(height))))?;
        for (surface, area) in [(source, read), (to, written)] {
            let whole_blocks = is_on_blocks(area, surface.images.traits.texels, surface.size());
            require!(whole_blocks, "{:?} cuts through blocks of {:?}", area.to_rect(), surface.images.desc.format);
        }
        Ok((read, written))
    };
    (0..count).map(one).collect()
}

fn copy_from_memory(source: &d3d9::Surface, destination: &d3d9::Surface, moves: &[Move]) {
    let texels = source.images.traits.texels;
    for &(read, written) in moves {
        let write = |image: Image<&[u8]>| destination.images.write(destination.index, written, image);
        if destination.images.desc.pool == Pool::Default {
            source.images.read(source.index, read, write);
            continue;
        }
        // The two may be levels of one texture, or another thread may copy the other way, so only one is held at once.
        let mut bytes = vec![0; texels.image_bytes(read.size()) as usize];
        let between = Image::tight(&mut bytes[..], texels, read.size());
        source.images.read(source.index, read, |image| copy_rows(texels, read.size(), image, between));
        store(destination, written, &bytes);
    }
}

fn store(surface: &d3d9::Surface, area: Box3d, bytes: &[u8]) {
    surface.images.write(surface.index, area, Image::tight(bytes, surface.images.traits.texels, area.size()));
}
