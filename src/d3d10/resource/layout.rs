//! One description for every kind of resource, and the geometry of its subresources.

use super::*;
use crate::d3d10::macros::require;
use crate::format::Image;
use crate::gpu::Region;

/// A buffer counts as one row of one-byte texels.
#[derive(Clone, Copy, Debug)]
pub(in crate::d3d10) struct Layout {
    pub dimension: ResourceDimension,
    pub size: [u32; 3],
    pub levels: u32,
    pub layers: u32,
    pub format: Format,
    pub texels: Texels,
    pub samples: SampleDesc,
    pub usage: Usage,
    pub bind: BindFlags,
    pub cpu_access: CpuAccessFlags,
    pub misc: ResourceMiscFlags,
}

/// A box in one subresource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::d3d10) struct Part {
    pub subresource: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Layout {
    pub fn subresources(&self) -> u32 {
        self.levels * self.layers
    }

    pub fn level_size(&self, level: u32) -> [u32; 3] {
        self.size.map(|length| length.checked_shr(level).unwrap_or(0).max(1))
    }

    #[inline]
    pub fn whole(&self, subresource: u32) -> Result<Part> {
        let count = self.subresources();
        require!(subresource < count, "there is no subresource {subresource} among {count}");
        Ok(Part { subresource, origin: [0; 3], size: self.level_size(subresource % self.levels) })
    }

    /// `None` for an empty box.
    #[inline]
    pub fn part(&self, subresource: u32, bounds: Option<&Box3d>) -> Result<Option<Part>> {
        let Some(&Box3d { left, top, front, right, bottom, back }) = bounds else {
            return self.whole(subresource).map(Some);
        };
        if left >= right || top >= bottom || front >= back {
            return Ok(None);
        }
        self.fit(subresource, [left, top, front], [right - left, bottom - top, back - front]).map(Some)
    }

    /// Checks a box. One that takes whole blocks at the edge of a level is cut to the texels that exist.
    pub fn fit(&self, subresource: u32, origin: [u32; 3], mut size: [u32; 3]) -> Result<Part> {
        let level = self.whole(subresource)?.size;
        let block = self.texels.block();
        for (axis, step) in [block.width, block.height, 1].into_iter().enumerate() {
            let end = origin[axis].saturating_add(size[axis]);
            require!(
                end <= level[axis].next_multiple_of(step),
                "a box of {size:?} at {origin:?} reaches outside subresource {subresource}, which is {level:?}"
            );
            require!(
                origin[axis].is_multiple_of(step) && (end.is_multiple_of(step) || end == level[axis]),
                "a box of {size:?} at {origin:?} cuts the blocks of {:?}",
                self.format
            );
            size[axis] = end.min(level[axis]) - origin[axis];
        }
        Ok(Part { subresource, origin, size })
    }

    pub fn region(&self, part: Part) -> Region {
        let [x, y, z] = part.origin;
        let (level, layer) = (part.subresource % self.levels, part.subresource / self.levels);
        Region { level, origin: [x, y, z + layer], size: part.size }
    }

    /// The application's memory as an image, if it holds `size` texels.
    #[inline]
    pub fn image<'a>(&self, size: [u32; 3], data: SubresourceData<'a>) -> Result<Image<&'a [u8]>> {
        let needed = span(self.texels, size, data.sys_mem_pitch, data.sys_mem_slice_pitch);
        let given = data.sys_mem.len();
        require!(needed <= given as u64, "{size:?} texels at these pitches take {needed} bytes, and there are {given}");
        Ok(Image {
            bytes: data.sys_mem,
            row_pitch: data.sys_mem_pitch as usize,
            slice_pitch: data.sys_mem_slice_pitch as usize,
        })
    }
}

/// The bytes from the first texel of an image to past its last.
#[inline]
fn span(texels: Texels, [width, height, depth]: [u32; 3], row_pitch: u32, slice_pitch: u32) -> u64 {
    let before = |count: u32, pitch: u32| u64::from(count.saturating_sub(1)) * u64::from(pitch);
    before(depth, slice_pitch)
        .saturating_add(before(texels.rows(height), row_pitch))
        .saturating_add(texels.row_bytes(width))
}

impl Format {
    /// How many bytes are read from an image of this width, height and depth, at these pitches. `None` for a format
    /// that textures cannot have.
    pub fn image_span(self, size: [u32; 3], row_pitch: u32, slice_pitch: u32) -> Option<u64> {
        Some(span(self.info()?.texels, size, row_pitch, slice_pitch))
    }
}
