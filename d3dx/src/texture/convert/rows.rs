//! Reads and writes a box one row of floats at a time, so that no whole image is ever held as floats.

use glam::{Vec4, Vec4Swizzles};

use super::codec::{Layout, ROUND};
use super::{Destination, Source};
use crate::texture::Filter;

/// In 32nds of a step.
const PATTERN: [[u8; 4]; 4] = [[31, 15, 27, 11], [19, 3, 23, 7], [25, 9, 29, 13], [21, 5, 17, 1]];

/// Takes channels from the range of one format to that of another: -1 to 1 and 0 to 1 stand for each other.
#[derive(Clone, Copy)]
pub(in crate::texture) struct Remap {
    scale: Vec4,
    offset: Vec4,
}

impl Remap {
    /// From the [floors](Codec::floor). `None` where nothing changes.
    pub fn new(from: Option<Vec4>, to: Option<Vec4>) -> Option<Self> {
        let (from, to) = from.zip(to).filter(|(from, to)| from != to)?;
        let scale = (1.0 - to) / (1.0 - from);
        Some(Self { scale, offset: 1.0 - scale })
    }

    pub fn apply(self, color: Vec4) -> Vec4 {
        color * self.scale + self.offset
    }
}

/// Where the one curve undoes the other, D3DX makes do with squares.
fn gamma(filter: Filter) -> f32 {
    if filter.has(Filter::SRGB_IN) && filter.has(Filter::SRGB_OUT) { 2.0 } else { 2.2 }
}

fn raise(color: Vec4, exponent: f32) -> Vec4 {
    color.xyz().map(|value| value.max(0.0).powf(exponent)).extend(color.w)
}

pub(in crate::texture) struct Reader<'a> {
    source: Source<'a>,
    /// The first that is wanted, and how many.
    columns: (u32, u32),
    /// One row of blocks.
    texels: Vec<Vec4>,
    /// Where its bytes begin.
    held: Option<usize>,
    key: Option<Vec4>,
    filter: Filter,
}

impl<'a> Reader<'a> {
    pub fn new(mut source: Source<'a>, filter: Filter, key: Option<Vec4>) -> Self {
        let (Source { codec, palette, .. }, columns) = (source, (source.start[0], source.size[0]));
        if matches!(codec.layout, Layout::Pair { yuv: true, .. }) {
            // Chroma depends on the texels around the box too.
            (source.start[0], source.size[0]) = (0, source.extent[0]);
        }
        let texels = vec![Vec4::ZERO; source.columns().1 as usize * codec.block[1] as usize];
        // The key is compared as the source would hold it, so a format without alpha ignores the key's.
        let key = key.map(|key| match codec.layout {
            Layout::Indexed | Layout::Pair { .. } => key,
            _ => codec.quantize(key, palette),
        });
        Self { source, columns, texels, held: None, key, filter }
    }

    pub fn row(&mut self, y: u32, z: u32) -> &[Vec4] {
        let Source { bytes, ref codec, palette, start, .. } = self.source;
        let range = self.source.row(y, z);
        if self.held.replace(range.start) != Some(range.start) {
            codec.decode(&bytes[range], palette, &mut self.texels);
            if let Some(key) = self.key {
                let is_compressed = matches!(codec.layout, Layout::Blocks(_));
                let held = |texel: Vec4| if is_compressed { codec.quantize(texel, palette) } else { texel };
                self.texels.iter_mut().filter(|texel| held(**texel) == key).for_each(|texel| *texel = Vec4::ZERO);
            }
            if self.filter.has(Filter::SRGB_IN) {
                self.texels.iter_mut().for_each(|texel| *texel = raise(*texel, gamma(self.filter)));
            }
        }
        let (first, width) = self.source.columns();
        let (left, count) = self.columns;
        &self.texels[((start[1] + y) % codec.block[1] * width + left - first) as usize..][..count as usize]
    }
}

/// Takes the rows of a box in their order.
pub(in crate::texture) struct Writer<'a> {
    destination: Destination<'a>,
    /// One row of blocks.
    texels: Vec<Vec4>,
    filter: Filter,
    remap: Option<Remap>,
    /// What diffusion carries into this row and the next, with a spare texel at each end.
    errors: [Vec<Vec4>; 2],
}

impl<'a> Writer<'a> {
    pub fn new(destination: Destination<'a>, filter: Filter, remap: Option<Remap>) -> Self {
        let texels = vec![Vec4::ZERO; destination.columns().1 as usize * destination.codec.block[1] as usize];
        let diffuses = filter.has(Filter::DITHER_DIFFUSION) && destination.codec.block == [1, 1];
        let errors = vec![Vec4::ZERO; if diffuses { texels.len() + 2 } else { 0 }];
        Self { destination, texels, filter, remap, errors: [errors.clone(), errors] }
    }

    /// Has `fill` make every row, from its `y` and `z`.
    pub fn write(mut self, mut fill: impl FnMut(u32, u32, &mut [Vec4])) {
        let Destination { codec, palette, start, size, .. } = self.destination;
        let ((first, width), height) = (self.destination.columns(), codec.block[1]);
        let keeps_neighbours = !self.destination.is_on_blocks();
        for z in 0..size[2] {
            self.errors.iter_mut().for_each(|errors| errors.fill(Vec4::ZERO));
            for y in 0..size[1] {
                let (range, line) = (self.destination.row(y, z), (start[1] + y) % height);
                if keeps_neighbours && (y == 0 || line == 0) {
                    codec.decode(&self.destination.bytes[range.clone()], palette, &mut self.texels);
                }
                let row = &mut self.texels[(line * width + start[0] - first) as usize..][..size[0] as usize];
                fill(y, z, row);
                if let Some(remap) = self.remap {
                    row.iter_mut().for_each(|texel| *texel = remap.apply(*texel));
                }
                if self.filter.has(Filter::SRGB_OUT) {
                    row.iter_mut().for_each(|texel| *texel = raise(*texel, gamma(self.filter).recip()));
                }
                if line + 1 == height || y + 1 == size[1] {
                    self.pad(start[1] + y - line);
                    let rounding = self.dither(y, z);
                    codec.encode(&self.texels, palette, rounding, &mut self.destination.bytes[range]);
                }
            }
        }
    }

    /// Repeats the image in the part of the blocks that lies outside it, which then costs the rest no precision.
    fn pad(&mut self, top: u32) {
        let (Destination { codec, extent, .. }, (first, width)) = (&self.destination, self.destination.columns());
        let [width, columns, rows] = [width, extent[0] - first, extent[1] - top].map(|count| count as usize);
        let in_last_block = columns % codec.block[0] as usize;
        for y in 0..codec.block[1] as usize {
            if y >= rows {
                self.texels.copy_within(y % rows * width..(y % rows + 1) * width, y * width);
            }
            for x in columns..width {
                self.texels[y * width + x] = self.texels[y * width + x - in_last_block];
            }
        }
    }

    /// Returns how the row is to be rounded. Every other row is taken from the right. Diffusion is Floyd and
    /// Steinberg's.
    fn dither(&mut self, y: u32, z: u32) -> [f32; 4] {
        let shift = if y.is_multiple_of(2) { z } else { (z + self.destination.size[0]).wrapping_neg() } as usize % 4;
        let pattern = std::array::from_fn(|x| f32::from(PATTERN[y as usize % 4][(x + shift) % 4]) / 32.0);
        let rounding = if self.filter.has(Filter::DITHER) { pattern } else { ROUND };
        let (Destination { codec, palette, .. }, [here, below]) = (&self.destination, &mut self.errors);
        let width = if codec.floor().is_some() { here.len().saturating_sub(2) } else { 0 };
        for step in 0..width {
            let (x, ahead, behind) = if y.is_multiple_of(2) { (step, 2, 0) } else { (width - 1 - step, 0, 2) };
            let wanted = codec.project(self.texels[x], codec.floor().unwrap_or_default()) + here[x + 1];
            let held = codec.quantize(wanted, palette);
            let error = (wanted - held) / 16.0;
            self.texels[x] = wanted;
            here[x + ahead] += error * 7.0;
            below[x + behind] += error * 3.0;
            below[x + 1] += error * 5.0;
            below[x + ahead] += error;
        }
        here.fill(Vec4::ZERO);
        std::mem::swap(here, below);
        rounding
    }
}
