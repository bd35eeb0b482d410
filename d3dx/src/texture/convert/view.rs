//! A box of texels in memory.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::Palette;

use super::Codec;
use crate::error::require;
use crate::texture::Size;

/// What D3DX takes for a palette that is not given.
pub(in crate::texture) static WHITE: Palette = [[255; 4]; 256];

/// A box of texels in an image.
#[derive(Clone, Copy)]
pub(in crate::texture) struct View<'a, Bytes> {
    pub bytes: Bytes,
    pub codec: Codec,
    pub palette: &'a Palette,
    /// The bytes between rows of blocks.
    pub row_pitch: usize,
    pub slice_pitch: usize,
    /// The size of the image. Blocks may reach past it.
    pub extent: Size,
    pub start: Size,
    pub size: Size,
}

pub(in crate::texture) type Source<'a> = View<'a, &'a [u8]>;
pub(in crate::texture) type Destination<'a> = View<'a, &'a mut [u8]>;

impl<'a, Bytes> View<'a, Bytes> {
    /// All of an image that has no padding.
    pub fn tight(bytes: Bytes, codec: Codec, size: Size, palette: Option<&'a Palette>) -> Self {
        let (row_pitch, palette) = (codec.row_bytes(size[0]), palette.unwrap_or(&WHITE));
        let slice_pitch = row_pitch * codec.rows(size[1]);
        Self { bytes, codec, palette, row_pitch, slice_pitch, extent: size, start: [0; 3], size }
    }

    /// Another box of the image.
    pub fn part(self, [start, end]: [Size; 2]) -> Result<Self> {
        Ok(Self { start, size: size_of_box([start, end], self.extent)?, ..self })
    }

    /// The first column of the blocks that hold the box, and their width.
    pub(super) fn columns(&self) -> (u32, u32) {
        let first = self.start[0] - self.start[0] % self.codec.block[0];
        (first, (self.start[0] + self.size[0]).next_multiple_of(self.codec.block[0]) - first)
    }

    /// The bytes of the blocks that hold a row of the box.
    pub(super) fn row(&self, y: u32, z: u32) -> std::ops::Range<usize> {
        let (first, width) = self.columns();
        let start = (self.start[2] + z) as usize * self.slice_pitch
            + ((self.start[1] + y) / self.codec.block[1]) as usize * self.row_pitch
            + self.codec.row_bytes(first);
        start..start + self.codec.row_bytes(width)
    }

    /// Whether its blocks hold nothing else of the image.
    pub(super) fn is_on_blocks(&self) -> bool {
        self.codec.block.into_iter().enumerate().all(|(axis, block)| {
            let end = self.start[axis] + self.size[axis];
            self.start[axis].is_multiple_of(block) && (end.is_multiple_of(block) || end == self.extent[axis])
        })
    }
}

/// The size of a box that must lie in an image. It may be empty.
pub(in crate::texture) fn size_of_box([start, end]: [Size; 2], extent: Size) -> Result<Size> {
    require!(
        (0..3).all(|axis| start[axis] <= end[axis] && end[axis] <= extent[axis]),
        "the box from {:?} to {:?} is not inside {extent:?}",
        start.map(u32::cast_signed),
        end.map(u32::cast_signed)
    );
    Ok(std::array::from_fn(|axis| end[axis] - start[axis]))
}
