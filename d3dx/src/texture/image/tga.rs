//! TGA files.

use std::num::TryFromIntError;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Format, Palette};

use super::input::Input;
use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::bad_data;
use crate::texture::convert::WHITE;

const INDEXED: u8 = 1;
const TRUE_COLOR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;

const RIGHT_TO_LEFT: u8 = 0x10;
const TOP_DOWN: u8 = 0x20;

pub(super) fn open(file: &[u8]) -> Result<Opened<'_>> {
    let mut input = Input(file);
    let [id_bytes, has_map, kind] = input.bytes()?;
    let (first_entry, entries, [entry_bits]) = (input.u16()?, input.u16()?, input.bytes()?);
    let (_origin, width, height, [bits, descriptor]) = (input.u32s::<1>()?, input.u16()?, input.u16()?, input.bytes()?);
    let format = match (kind & !RUN_LENGTH, bits, has_map) {
        (INDEXED, 8, 1) if matches!(entry_bits, 15 | 16 | 24 | 32) => Format::P8,
        (TRUE_COLOR, 15, 0 | 1) => Format::X1R5G5B5,
        (TRUE_COLOR, 16, 0 | 1) => Format::A1R5G5B5,
        (TRUE_COLOR, 24, 0 | 1) => Format::R8G8B8,
        (TRUE_COLOR, 32, 0 | 1) => Format::A8R8G8B8,
        (GREY, 8, 0 | 1) => Format::L8,
        _ => return Err(bad_data!("has type {kind} with {bits} bits and a colour map of type {has_map}")),
    };
    if width == 0 || height == 0 {
        return Err(bad_data!("has {width}x{height} texels"));
    }
    input.take(id_bytes.into())?;
    let entry_bytes = entry_bits.div_ceil(8);
    let map = input.take(u64::from(entries) * u64::from(entry_bytes))?;
    let mut info = ImageInfo::flat(ImageFileFormat::TGA, width, height, format);
    let decode = move || {
        let palette =
            (format == Format::P8).then(|| read_palette(map, first_entry as usize, entry_bits)).transpose()?;
        let texel_bytes = usize::from(bits.div_ceil(8));
        let mut texels = info.allocate(input.0.len(), if kind & RUN_LENGTH == 0 { 1 } else { 128 })?;
        match kind & RUN_LENGTH {
            0 => texels.copy_from_slice(input.take(info.bytes(1))?),
            _ => unpack_runs(input, texel_bytes, &mut texels)?,
        }
        orient(&mut texels, width as usize * texel_bytes, texel_bytes, descriptor);
        // Most tools leave the top bit clear, and do not mean the image to be invisible.
        if format == Format::A1R5G5B5 && texels.as_chunks::<2>().0.iter().all(|texel| texel[1] < 0x80) {
            info.format = Format::X1R5G5B5;
        }
        Image::new(info, texels.into(), palette)
    };
    Ok((info, Box::new(decode)))
}

fn read_palette(map: &[u8], first: usize, bits: u8) -> Result<Box<Palette>> {
    let (mut palette, stored) = (Box::new(WHITE), map.chunks(bits.div_ceil(8).into()));
    let end = first + stored.len();
    let entries =
        palette.get_mut(first..end).ok_or_else(|| bad_data!("the colour map has {end} entries, of at most 256"))?;
    for (entry, bytes) in entries.iter_mut().zip(stored) {
        *entry = match *bytes {
            [low, high] => {
                let channel = |shift: u32| ((u16::from_le_bytes([low, high]) >> shift & 31) * 33) >> 2;
                [channel(10), channel(5), channel(0), if bits == 16 && high < 0x80 { 0 } else { 255 }]
                    .map(|it| it as u8)
            }
            _ => [bytes[2], bytes[1], bytes[0], bytes.get(3).copied().unwrap_or(u8::MAX)],
        };
    }
    Ok(palette)
}

/// A packet may go on in the next row.
fn unpack_runs(mut input: Input, texel_bytes: usize, mut texels: &mut [u8]) -> Result<()> {
    while !texels.is_empty() {
        let [packet] = input.bytes()?;
        let run = texels.split_off_mut(..(usize::from(packet & 0x7F) + 1) * texel_bytes);
        let run = run.ok_or_else(|| bad_data!("a run of texels leaves the image"))?;
        let stored = input.take(if packet < 0x80 { run.len() } else { texel_bytes } as u64)?;
        run.chunks_exact_mut(stored.len()).for_each(|part| part.copy_from_slice(stored));
    }
    Ok(())
}

fn orient(texels: &mut [u8], row_bytes: usize, texel_bytes: usize, descriptor: u8) {
    let reverse = |bytes: &mut [u8], unit: usize| {
        let (front, back) = bytes.split_at_mut(bytes.len() / 2);
        front.chunks_exact_mut(unit).zip(back.rchunks_exact_mut(unit)).for_each(|(a, b)| a.swap_with_slice(b));
    };
    if descriptor & TOP_DOWN == 0 {
        reverse(texels, row_bytes);
    }
    if descriptor & RIGHT_TO_LEFT != 0 {
        texels.chunks_exact_mut(row_bytes).for_each(|row| reverse(row, texel_bytes));
    }
}

pub(super) fn encode(Image { info, codec, bytes, .. }: &Image) -> std::result::Result<Vec<u8>, TryFromIntError> {
    let [width, height] = [u16::try_from(info.width)?, u16::try_from(info.height)?].map(u16::to_le_bytes);
    let layout = [codec.block_bytes as u8 * 8, TOP_DOWN | codec.bits[3]];
    Ok([&[0, 0, TRUE_COLOR][..], &[0; 9], &width, &height, &layout, bytes].concat())
}
