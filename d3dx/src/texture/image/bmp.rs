//! Windows and OS/2 bitmaps, with their file header or without.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Format, Palette};

use super::input::{Input, unpack_indices};
use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::bad_data;
use crate::texture::convert::{Codec, WHITE};

const FILE_HEADER_BYTES: u32 = 14;
const CORE_HEADER_BYTES: u32 = 12;
const INFO_HEADER_BYTES: u32 = 40;

const PLAIN: u32 = 0;
const RLE8: u32 = 1;
const RLE4: u32 = 2;
const BITFIELDS: u32 = 3;

/// Those of one byte a texel are saved with a palette.
pub(super) const SAVED: &[Format] = {
    use Format as F;
    &[
        F::R8G8B8,
        F::A8R8G8B8,
        F::X8R8G8B8,
        F::R5G6B5,
        F::X1R5G5B5,
        F::A1R5G5B5,
        F::A4R4G4B4,
        F::R3G3B2,
        F::A8R3G3B2,
        F::X4R4G4B4,
        F::A2B10G10R10,
        F::A8B8G8R8,
        F::X8B8G8R8,
        F::G16R16,
        F::A2R10G10B10,
        F::P8,
        F::L8,
        F::A8L8,
        F::L16,
    ]
};

#[derive(Clone, Copy)]
struct Header {
    width: u32,
    height: u32,
    is_top_down: bool,
    bits: u32,
    compression: u32,
    masks: [u32; 4],
}

fn masks_of(format: Format) -> [u32; 4] {
    let fields = format.texel_fields().unwrap_or_default();
    fields.map(|field| field.map_or(0, |field| ((1 << field.bits) - 1) << field.shift))
}

impl Header {
    /// Reads it, and the palette after it.
    fn read(input: &mut Input) -> Result<(Self, Option<Box<Palette>>)> {
        let [size] = input.u32s()?;
        let is_core = size == CORE_HEADER_BYTES;
        let mut fields = Input(input.take(u64::from(size).saturating_sub(4))?);
        let [width, height] = if is_core { [fields.u16()?, fields.u16()?] } else { fields.u32s()? };
        let (planes, bits) = (fields.u16()?, fields.u16()?);
        let [compression, _, _, _, colors, _] = if is_core { [0; 6] } else { fields.u32s()? };
        let is_known = matches!(
            (compression, bits),
            (PLAIN, 1 | 4 | 8 | 16 | 24 | 32) | (RLE8, 8) | (RLE4, 4) | (BITFIELDS, 16 | 24 | 32)
        );
        if !is_known || planes != 1 || width.cast_signed() < 0 {
            let width = width.cast_signed();
            return Err(bad_data!("has {planes} planes of {bits} bits, compression {compression} and width {width}"));
        }
        let mut masks = [0; 4];
        if compression == BITFIELDS {
            let colors: [u32; 3] = if size == INFO_HEADER_BYTES { input.u32s()? } else { fields.u32s()? };
            masks[..3].copy_from_slice(&colors);
            [masks[3]] = fields.u32s().unwrap_or_default();
        }
        let (count, entry_bytes) =
            (if colors == 0 && bits <= 8 { 1 << bits } else { colors }, if is_core { 3 } else { 4 });
        let mut palette = Box::new(WHITE);
        for (entry, bytes) in
            palette.iter_mut().zip(input.take(u64::from(count) * entry_bytes)?.chunks(entry_bytes as usize))
        {
            *entry = [bytes[2], bytes[1], bytes[0], u8::MAX];
        }
        let (height, is_top_down) = (height.cast_signed().unsigned_abs(), height.cast_signed() < 0);
        Ok((Self { width, height, is_top_down, bits, compression, masks }, (bits <= 8).then_some(palette)))
    }

    fn pitch(&self) -> u64 {
        (u64::from(self.width) * u64::from(self.bits)).div_ceil(32) * 4
    }

    /// The bytes that its rows need, if they are not compressed.
    fn texel_bytes(&self) -> u64 {
        if matches!(self.compression, RLE8 | RLE4) { 0 } else { self.pitch() * u64::from(self.height) }
    }

    fn format(&self, texels: &[u8]) -> Format {
        let has_bits = |format: &Format| format.row_bytes(8) == Some(self.bits.into());
        match (self.compression, self.bits) {
            (BITFIELDS, _) => {
                let mut known = SAVED.iter().copied().filter(has_bits);
                known.find(|format| masks_of(*format) == self.masks).unwrap_or(Format::A32B32G32R32F)
            }
            (_, 16) => Format::X1R5G5B5,
            (_, 24) => Format::R8G8B8,
            // The fourth byte is alpha unless it is 0 everywhere.
            (_, 32) if texels.as_chunks::<4>().0.iter().any(|texel| texel[3] != 0) => Format::A8R8G8B8,
            (_, 32) => Format::X8R8G8B8,
            _ => Format::P8,
        }
    }

    fn decode(&self, info: &ImageInfo, data: &[u8]) -> Result<Vec<u8>> {
        let is_packed = matches!(self.compression, RLE8 | RLE4);
        // Runs may skip any number of texels.
        let mut texels = info.allocate(data.len(), if is_packed { u64::MAX } else { 8 })?;
        let row_bytes = texels.len() / self.height as usize;
        let mut rows: Vec<_> = texels.chunks_exact_mut(row_bytes).collect();
        if !self.is_top_down {
            rows.reverse();
        }
        if is_packed {
            unpack_runs(Input(data), self.bits as usize, &mut rows)?;
            return Ok(texels);
        }
        for (row, stored) in rows.into_iter().zip(data.chunks(self.pitch() as usize)) {
            match info.format {
                Format::P8 => unpack_indices(stored, self.bits as usize, row),
                Format::A32B32G32R32F => self.unpack_fields(stored, row),
                _ => row.copy_from_slice(&stored[..row_bytes]),
            }
        }
        Ok(texels)
    }

    fn unpack_fields(&self, stored: &[u8], row: &mut [u8]) {
        for (texel, bytes) in row.as_chunks_mut::<16>().0.iter_mut().zip(stored.chunks(self.bits as usize / 8)) {
            let word = bytes.iter().rev().fold(0, |word, byte| word << 8 | u32::from(*byte));
            *texel =
                bytemuck::cast(self.masks.map(|mask| if mask == 0 { 1.0 } else { (word & mask) as f32 / mask as f32 }));
        }
    }
}

/// Texels that are skipped keep index 0, and those past the end of a row are dropped.
fn unpack_runs(mut input: Input, bits: usize, rows: &mut [&mut [u8]]) -> Result<()> {
    let (mut x, mut y, mut run) = (0_usize, 0, [0; 255]);
    while y < rows.len() && !(y + 1 == rows.len() && x >= rows[y].len()) {
        let count = match input.bytes()?.map(usize::from) {
            [0, 0] => {
                (x, y) = (0, y + 1);
                continue;
            }
            [0, 1] => break,
            [0, 2] => {
                let [right, up] = input.bytes()?.map(usize::from);
                (x, y) = (x.saturating_add(right), y + up);
                continue;
            }
            [0, count] => {
                unpack_indices(input.take((count * bits).div_ceil(16) as u64 * 2)?, bits, &mut run[..count]);
                count
            }
            [count, indices] => {
                unpack_indices(&[indices as u8; 255], bits, &mut run[..count]);
                count
            }
        };
        rows[y].iter_mut().skip(x).zip(&run[..count]).for_each(|(texel, index)| *texel = *index);
        x = x.saturating_add(count);
    }
    Ok(())
}

fn open_at<'a>(kind: ImageFileFormat, mut input: Input<'a>, claimed: Option<&'a [u8]>) -> Result<Opened<'a>> {
    let (header, palette) = Header::read(&mut input)?;
    // D3DX ignores where the file header says that the texels are, so some files have nonsense there.
    let fits = |data: &&[u8]| (header.texel_bytes().max(1)..=input.0.len() as u64).contains(&(data.len() as u64));
    let data = claimed.filter(fits).unwrap_or(input.0);
    let format = header.format(Input(data).take(header.texel_bytes())?);
    let info = ImageInfo::flat(kind, header.width, header.height, format);
    Ok((info, Box::new(move || Image::new(info, header.decode(&info, data)?.into(), palette))))
}

pub(super) fn open(file: &[u8]) -> Result<Opened<'_>> {
    let mut input = Input(file);
    let (_magic, [size, _, offset]) = (input.u16()?, input.u32s()?);
    Input(file).take(size.into())?;
    open_at(ImageFileFormat::BMP, input, file.get(offset as usize..))
}

pub(super) fn open_dib(file: &[u8]) -> Result<Opened<'_>> {
    open_at(ImageFileFormat::DIB, Input(file), None)
}

pub(super) fn encode(image: &Image) -> Vec<u8> {
    const DOTS_PER_METRE: u32 = 2834;
    let (ImageInfo { width, height, format, .. }, Codec { block_bytes, .. }) = (image.info, image.codec);
    let (masks, mut extra, mut colors) = (masks_of(format), &[][..], Vec::new());
    let channel =
        |index: u8, mask: u32| ((u32::from(index) & mask) * 255 + mask / 2).checked_div(mask).unwrap_or(0) as u8;
    let entry = |index: u8| match format {
        Format::P8 => image.palette.as_deref().unwrap_or(&WHITE)[usize::from(index)],
        _ => masks.map(|mask| channel(index, mask)),
    };
    match format {
        Format::R8G8B8 | Format::A8R8G8B8 | Format::X8R8G8B8 | Format::X1R5G5B5 => {}
        _ if block_bytes == 1 => {
            colors.extend((0..=255).map(entry).flat_map(|[red, green, blue, _]| [blue, green, red, 0]))
        }
        _ => extra = &masks[..if masks[3] == 0 { 3 } else { 4 }],
    }
    let (size, compression) =
        (INFO_HEADER_BYTES + 4 * extra.len() as u32, if extra.is_empty() { PLAIN } else { BITFIELDS });
    let planes_and_bits = 1 | (block_bytes as u32 * 8) << 16;
    let header = [size, width, height, planes_and_bits, compression, 0, DOTS_PER_METRE, DOTS_PER_METRE, 0, 0];
    let mut dib = [bytemuck::cast_slice(&header), bytemuck::cast_slice(extra), &colors].concat();
    let offset = FILE_HEADER_BYTES + dib.len() as u32;
    for row in image.rows().rev() {
        dib.extend(row);
        dib.resize(dib.len().next_multiple_of(4), 0);
    }
    // D3DX ends the file with two spare bytes.
    dib.extend([0; 2]);
    [b"BM", bytemuck::cast_slice(&[FILE_HEADER_BYTES + dib.len() as u32, 0, offset]), &dib[..]].concat()
}
