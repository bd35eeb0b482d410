//! Copies between system memory and the GPU.

use std::array::from_fn;

use super::DeviceHandle;
use crate::Result;
use crate::d3d9::error::{from_engine, from_wait, invalid, require};
use crate::d3d9::resource::{Images, is_on_blocks};
use crate::d3d9::{BaseTexture, Box3d, MultiSample, Pool, Rect, Surface, Usage};
use crate::format::{Format as Texels, Image, convert};
use crate::gpu::Readback;

impl DeviceHandle {
    /// Copies a single-sampled render target into a surface in system memory of the same size and format. This waits
    /// for the GPU.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if either surface is not as said, or the destination is locked. `D3DERR_DEVICELOST` while
    /// the device is lost.
    #[doc(alias = "GetRenderTargetData")]
    pub fn get_render_target_data(&self, render_target: &Surface, destination: &Surface) -> Result<()> {
        if let Some(readback) = self.read_target(render_target, destination)? {
            deliver(&readback.wait().map_err(|error| from_wait(error, "get_render_target_data"))?, destination);
        }
        Ok(())
    }

    /// [`get_render_target_data`](Self::get_render_target_data), without blocking.
    ///
    /// # Errors
    /// Those of `get_render_target_data`.
    pub async fn get_render_target_data_async(&self, render_target: &Surface, destination: &Surface) -> Result<()> {
        if let Some(readback) = self.read_target(render_target, destination)? {
            deliver(&readback.ready().await.map_err(from_engine)?, destination);
        }
        Ok(())
    }

    fn read_target(&self, source: &Surface, destination: &Surface) -> Result<Option<Readback>> {
        self.check_pair(&source.images, &destination.images, [Pool::Default, Pool::SystemMem])?;
        let (from, to) = (source.get_desc(), destination.get_desc());
        require!(
            from.usage.contains(Usage::RENDERTARGET),
            "the source is not a render target: it has {:?}",
            from.usage
        );
        require!(from.multi_sample_type == MultiSample::None, "the source has {:?}", from.multi_sample_type);
        require!(
            source.size() == destination.size(),
            "source is {}x{}, destination is {}x{}",
            from.width,
            from.height,
            to.width,
            to.height
        );
        require!(from.format == to.format, "source is {:?}, destination is {:?}", from.format, to.format);
        require!(!destination.images.is_locked(destination.index), "the destination is locked");
        self.require_operational()?;
        Ok(source.images.download(source.index))
    }

    /// Copies a rectangle, or all, of a surface in system memory to a point in one of the same format in the default
    /// pool.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for other pools or formats, a surface that is locked or multisampled, and a rectangle that
    /// leaves a surface or cuts through blocks.
    #[doc(alias = "UpdateSurface")]
    pub fn update_surface(
        &self,
        source: &Surface,
        source_rect: Option<Rect>,
        destination: &Surface,
        destination_point: Option<(i32, i32)>,
    ) -> Result<()> {
        let (from, to) = (&source.images, &destination.images);
        self.check_pair(from, to, [Pool::SystemMem, Pool::Default])?;
        require!(
            from.desc.format == to.desc.format,
            "source is {:?}, destination is {:?}",
            from.desc.format,
            to.desc.format
        );
        require!(to.desc.multi_sample == MultiSample::None, "the destination has {:?}", to.desc.multi_sample);
        require!(!from.is_locked(source.index) && !to.is_locked(destination.index), "a surface is locked");
        let read = source.area(source_rect)?;
        let (x, y) = destination_point.unwrap_or_default();
        let [width, height, _] = read.size().map(u32::cast_signed);
        let written = destination.area(Some(Rect::new(x, y, x.saturating_add(width), y.saturating_add(height))))?;
        require!(
            is_on_blocks(read, from.traits.texels, source.size())
                && is_on_blocks(written, to.traits.texels, destination.size()),
            "{read:?} or {written:?} cuts through blocks of {:?}",
            from.desc.format
        );
        if from.planes().is_some() {
            from.copy_planes(read, to, written);
        } else {
            from.read(source.index, read, |texels| to.write(destination.index, written, texels));
        }
        Ok(())
    }

    /// Copies the dirty parts of a texture in system memory to one of the same kind in the default pool, and marks them
    /// clean. Levels larger than the destination's first are left out.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for other pools, different kinds, and formats that cannot be copied to each other.
    #[doc(alias = "UpdateTexture")]
    pub fn update_texture(&self, source: &BaseTexture, destination: &BaseTexture) -> Result<()> {
        let (from, to) = (&*source.0, &*destination.0);
        self.check_pair(from, to, [Pool::SystemMem, Pool::Default])?;
        require!(
            from.desc.kind == to.desc.kind,
            "source is a {:?}, destination a {:?}",
            source.get_type(),
            destination.get_type()
        );
        // Windows does not compare formats or sizes.
        let blocks = [from, to].map(|images| images.traits.texels.block());
        require!(
            blocks[0] == blocks[1] || blocks.iter().all(|block| block.width == 1) && !to.traits.texels.has_depth(),
            "{:?} cannot be copied to {:?}",
            from.desc.format,
            to.desc.format
        );
        let longest = |size: [u32; 3]| size.into_iter().max();
        let too_large = |level: &u32| longest(from.desc.level_size(*level)) > longest(to.desc.size);
        let skipped = (0..from.desc.levels - 1).take_while(too_large).count() as u32;
        for index in 0..from.desc.faces() * from.desc.levels {
            let level = from.level(index).checked_sub(skipped).filter(|level| *level < to.desc.levels);
            let dirty = from.take_dirty(index);
            if let Some(level) = level {
                let to_index = to.index(from.face(index), level)?;
                dirty.for_each(|area| copy_box((from, index), (to, to_index), area));
            }
        }
        Ok(())
    }

    pub(super) fn check_pair(&self, source: &Images, destination: &Images, pools: [Pool; 2]) -> Result<()> {
        for ((images, pool), role) in
            [source, destination].into_iter().zip(pools).zip(["the source", "the destination"])
        {
            self.require_own(&images.device, role)?;
            require!(images.desc.pool == pool, "{role} must be in the {pool:?} pool, not {:?}", images.desc.pool);
        }
        Ok(())
    }
}

impl Surface {
    /// A rectangle that must be inside the surface, or all of it.
    pub(crate) fn area(&self, rect: Option<Rect>) -> Result<Box3d> {
        let size @ [width, height, _] = self.size();
        let area = rect.map_or(Box3d::of_size(size), Rect::to_box);
        if area.is_inside(size) {
            Ok(area)
        } else {
            Err(invalid!("{:?} is not inside {width}x{height}", area.to_rect()))
        }
    }
}

fn deliver(bytes: &[u8], destination: &Surface) {
    let (images, size) = (&destination.images, destination.size());
    images.write(destination.index, Box3d::of_size(size), Image::tight(bytes, images.traits.texels, size));
}

/// Copies as much of a box as the destination has room for, to the same place.
fn copy_box((from, from_index): (&Images, u32), (to, to_index): (&Images, u32), area: Box3d) {
    let (size, formats) = (to.size(to_index), (from.traits.texels, to.traits.texels));
    let area = Box3d::between(area.start(), from_fn(|axis| area.end()[axis].min(size[axis])));
    if !area.is_inside(size) || !is_on_blocks(area, formats.1, size) {
        return;
    }
    from.read(from_index, area, |texels| match formats.0.block() == formats.1.block() {
        true => to.write(to_index, area, texels),
        false => to.write_converted(to_index, area, (formats.0, texels)),
    });
}

impl Images {
    /// [`write`](Self::write), from another format with plain texels.
    pub(crate) fn write_converted(&self, index: u32, area: Box3d, source: (Texels, Image<&[u8]>)) {
        let (texels, size) = (self.traits.texels, area.size());
        let mut converted = vec![0; texels.image_bytes(size) as usize];
        convert(size, source, (texels, Image::tight(&mut converted[..], texels, size)));
        self.write(index, area, Image::tight(&converted[..], texels, size));
    }
}
