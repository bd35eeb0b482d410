//! Conversion of images between a format and its storage, on the CPU.

use super::{Compression, Encoding, Field, Format};

/// Texels in memory. Pitches are the bytes between rows of blocks and between slices.
#[derive(Clone, Copy)]
pub(crate) struct Image<Bytes> {
    pub bytes: Bytes,
    pub row_pitch: usize,
    pub slice_pitch: usize,
}

impl<Bytes> Image<Bytes> {
    /// An image with no padding.
    pub fn tight(bytes: Bytes, format: Format, [width, height, _]: [u32; 3]) -> Self {
        let row_pitch = format.row_bytes(width) as usize;
        Self { bytes, row_pitch, slice_pitch: row_pitch * format.rows(height) as usize }
    }

    /// Where the block that holds a texel starts.
    pub fn offset(&self, format: Format, [x, y, z]: [u32; 3]) -> usize {
        let block = format.block();
        z as usize * self.slice_pitch
            + (y / block.height) as usize * self.row_pitch
            + (x / block.width) as usize * block.bytes as usize
    }

    fn row_start(&self, row: u32, slice: u32) -> usize {
        slice as usize * self.slice_pitch + row as usize * self.row_pitch
    }
}

/// Copies `size` texels between two images of one format. Both must be large enough.
pub(crate) fn copy_rows(format: Format, size: [u32; 3], from: Image<&[u8]>, to: Image<&mut [u8]>) {
    let length = format.row_bytes(size[0]) as usize;
    for_rows(format.rows(size[1]), size[2], from, to, |from, to| to[..length].copy_from_slice(&from[..length]));
}

/// Converts `size` texels, field n to field n. A format with larger blocks converts only into its own fallback.
pub(crate) fn convert(size: [u32; 3], from: (Format, Image<&[u8]>), to: (Format, Image<&mut [u8]>)) {
    let ((from_format, from), (to_format, to)) = (from, to);
    let [width, height, depth] = size;
    match (from_format.info().encoding, to_format.info().encoding) {
        (source, destination) if source == destination => copy_rows(from_format, size, from, to),
        (Encoding::Fields(from_bytes, from_fields), Encoding::Fields(to_bytes, to_fields)) => {
            let texels = TexelConverter::new(from_fields, to_fields, u64::from(width) * u64::from(height));
            let (from_bytes, to_bytes) = (usize::from(from_bytes), usize::from(to_bytes));
            for_rows(height, depth, from, to, |from, to| {
                let pairs = from.chunks_exact(from_bytes).zip(to.chunks_exact_mut(to_bytes));
                pairs.take(width as usize).for_each(|(from, to)| texels.convert(from, to));
            });
        }
        (Encoding::Pair { bytes, yuv }, _) => for_rows(height, depth, from, to, |from, to| {
            for (x, texel) in to.as_chunks_mut::<4>().0.iter_mut().take(width as usize).enumerate() {
                let [own, first, second] = [x % 2, 2, 3].map(|part| from[x / 2 * 4 + usize::from(bytes[part])]);
                *texel = if yuv { yuv_to_rgba(own, first, second) } else { [first, own, second, 255] };
            }
        }),
        (Encoding::Compressed(compression), _) => decompress(compression, size, (from_format, from), (to_format, to)),
        _ => log::error!("there is no conversion from {from_format:?} to {to_format:?}"),
    }
}

fn for_rows(rows: u32, slices: u32, from: Image<&[u8]>, to: Image<&mut [u8]>, mut each: impl FnMut(&[u8], &mut [u8])) {
    for slice in 0..slices {
        for row in 0..rows {
            let start = to.row_start(row, slice);
            each(&from.bytes[from.row_start(row, slice)..], &mut to.bytes[start..]);
        }
    }
}

struct TexelConverter {
    /// Each field that is converted, with a table of the results where that saves time.
    fields: Vec<(Field, Field, Vec<u32>)>,
    /// Opaque alpha, where the source has none.
    constant: u128,
}

impl TexelConverter {
    fn new(from: [Field; 4], to: [Field; 4], texels: u64) -> Self {
        let shared = from.into_iter().zip(to).filter(|(from, to)| from.bits > 0 && to.bits > 0);
        let fields = shared.map(|(from, to)| {
            let tabulate = from.bits <= 16 && u64::from(from.mask()) < texels;
            let table = (0..=from.mask()).take_while(|_| tabulate).map(|bits| Self::field(from, to, bits));
            (from, to, table.collect())
        });
        let opaque = from[3].bits == 0 && to[3].bits > 0;
        Self {
            fields: fields.collect(),
            constant: if opaque { u128::from(to[3].encode(1.0)) << to[3].shift } else { 0 },
        }
    }

    fn field(from: Field, to: Field, bits: u32) -> u32 {
        // Equal fields keep their bits, NaN patterns and the most negative value included.
        if (from.bits, from.kind) == (to.bits, to.kind) { bits } else { to.encode(from.decode(bits)) }
    }

    #[inline]
    fn convert(&self, from: &[u8], to: &mut [u8]) {
        let texel = from.iter().rev().fold(0_u128, |texel, byte| texel << 8 | u128::from(*byte));
        let converted = self.fields.iter().fold(self.constant, |converted, (from, to, table)| {
            let bits = from.extract(texel);
            let bits = table.get(bits as usize).copied().unwrap_or_else(|| Self::field(*from, *to, bits));
            converted | u128::from(bits) << to.shift
        });
        to.iter_mut().zip(converted.to_le_bytes()).for_each(|(to, byte)| *to = byte);
    }
}

/// ITU-R BT.601 with studio range, which is what drivers use for Direct3D 9's video formats.
#[inline]
pub(super) fn yuv_to_rgba(y: u8, u: u8, v: u8) -> [u8; 4] {
    // In thousandths, and half a step more for the rounding.
    let (luma, u, v) = (1164 * (i32::from(y) - 16) + 500, i32::from(u) - 128, i32::from(v) - 128);
    let byte = |thousandths: i32| (thousandths.clamp(0, 255_000) as u32 / 1000) as u8;
    [byte(luma + 1596 * v), byte(luma - 392 * u - 813 * v), byte(luma + 2017 * u), u8::MAX]
}

/// The inverse, from channels of 0 to 1.
pub(crate) fn rgb_to_yuv([red, green, blue]: [f32; 3]) -> [u8; 3] {
    let luma = 16.0 + 65.481 * red + 128.553 * green + 24.966 * blue;
    let u = 128.0 - 37.797 * red - 74.203 * green + 112.0 * blue;
    let v = 128.0 + 112.0 * red - 93.786 * green - 18.214 * blue;
    [luma, u, v].map(|value| value.round() as u8)
}

fn decompress(compression: Compression, size: [u32; 3], from: (Format, Image<&[u8]>), to: (Format, Image<&mut [u8]>)) {
    let ((from_format, from), (to_format, to)) = (from, to);
    let pitch = 4 * to_format.block().bytes as usize;
    let mut texels = [0; 64];
    for z in 0..size[2] {
        for y in (0..size[1]).step_by(4) {
            for x in (0..size[0]).step_by(4) {
                let block = &from.bytes[from.offset(from_format, [x, y, z])..];
                match compression {
                    Compression::Bc1 => bcdec_rs::bc1(block, &mut texels, pitch),
                    Compression::Bc2 => bcdec_rs::bc2(block, &mut texels, pitch),
                    Compression::Bc3 => bcdec_rs::bc3(block, &mut texels, pitch),
                    Compression::Bc4 { signed } => bcdec_rs::bc4(block, &mut texels, pitch, signed),
                    Compression::Bc5 { signed } => bcdec_rs::bc5(block, &mut texels, pitch, signed),
                }
                let start = to.offset(to_format, [x, y, z]);
                copy_rows(
                    to_format,
                    [(size[0] - x).min(4), (size[1] - y).min(4), 1],
                    Image { bytes: &texels, row_pitch: pitch, slice_pitch: 0 },
                    Image { bytes: &mut to.bytes[start..], row_pitch: to.row_pitch, slice_pitch: 0 },
                );
            }
        }
    }
}
