//! PNG files.

use std::borrow::Cow;
use std::io::Cursor;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::Format;
use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, EncodingError, Info, Transformations};

use super::input::unpack_indices;
use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::bad_data;
use crate::texture::convert::WHITE;

/// Deflate's best, for one bit that becomes 16.
const BEST_RATIO: u64 = 1032 * 16;

const END: &[u8] = b"\0\0\0\0IEND\xAE\x42\x60\x82";

fn damaged(error: DecodingError) -> d3d_wgpu::Error {
    bad_data!("does not decode: {error}")
}

fn decoder(file: &[u8]) -> Decoder<Cursor<&[u8]>> {
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.ignore_checksums(true);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder
}

pub(super) fn open(file: &[u8]) -> Result<Opened<'_>> {
    let reader = decoder(file).read_info().map_err(damaged)?;
    let header = reader.info();
    let (is_wide, has_key) = (header.bit_depth == BitDepth::Sixteen, header.trns.is_some());
    let format = match header.color_type {
        ColorType::Indexed => Format::P8,
        ColorType::Grayscale if is_wide && !has_key => Format::L16,
        ColorType::Grayscale if !has_key => Format::L8,
        ColorType::Grayscale | ColorType::GrayscaleAlpha => Format::A8L8,
        _ if is_wide => Format::A16B16G16R16,
        ColorType::Rgb if !has_key => Format::X8R8G8B8,
        _ => Format::A8R8G8B8,
    };
    let info = ImageInfo::flat(ImageFileFormat::PNG, header.width, header.height, format);
    Ok((info, Box::new(move || decode(file, info))))
}

fn decode(file: &[u8], info: ImageInfo) -> Result<Image<'static>> {
    let mut texels = info.allocate(file.len(), BEST_RATIO)?;
    // D3DX stops reading at the last row, so a file need not have its last chunk.
    let file = if file.ends_with(END) { Cow::Borrowed(file) } else { [file, END].concat().into() };
    let mut decoder = decoder(&file);
    decoder.set_transformations(match info.format {
        Format::P8 => Transformations::IDENTITY,
        Format::A8L8 => Transformations::EXPAND | Transformations::STRIP_16,
        Format::A16B16G16R16 => Transformations::EXPAND | Transformations::ALPHA,
        _ => Transformations::EXPAND,
    });
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (frame, header) = (reader.next_frame(&mut texels).map_err(damaged)?, reader.info());
    if (frame.width, frame.height) != (info.width, info.height) {
        return Err(bad_data!("the first frame is smaller than the image"));
    }
    // The decoded rows lie closely at the start, so they are spread out from the last.
    let (row_bytes, mut stored) = (texels.len() / info.height as usize, vec![0; frame.line_size]);
    for y in (0..info.height as usize).rev() {
        stored.copy_from_slice(&texels[y * frame.line_size..][..frame.line_size]);
        arrange(&stored, info.format, header.bit_depth as usize, &mut texels[y * row_bytes..][..row_bytes]);
    }
    let mut palette = (info.format == Format::P8).then(|| Box::new(WHITE));
    if let Some(palette) = &mut palette {
        let [colors, alphas] = [&header.palette, &header.trns].map(|chunk| chunk.as_deref().unwrap_or_default());
        palette.iter_mut().zip(colors.as_chunks::<3>().0).for_each(|(entry, color)| entry[..3].copy_from_slice(color));
        palette.iter_mut().zip(alphas).for_each(|(entry, alpha)| entry[3] = *alpha);
    }
    match &mut palette {
        Some(palette) => correct_gamma(header, Format::A8B8G8R8, palette.as_flattened_mut()),
        None => correct_gamma(header, info.format, &mut texels),
    }
    Image::new(info, texels.into(), palette)
}

/// From PNG's order of bytes to the format's.
fn arrange(stored: &[u8], format: Format, bits: usize, row: &mut [u8]) {
    fn each<const FROM: usize, const TO: usize>(stored: &[u8], row: &mut [u8], texel: impl Fn([u8; FROM]) -> [u8; TO]) {
        row.as_chunks_mut().0.iter_mut().zip(stored.as_chunks().0).for_each(|(to, from)| *to = texel(*from));
    }
    match format {
        Format::P8 => unpack_indices(stored, bits, row),
        Format::X8R8G8B8 => each(stored, row, |[red, green, blue]| [blue, green, red, u8::MAX]),
        Format::R8G8B8 => each(stored, row, |[red, green, blue]| [blue, green, red]),
        Format::A8R8G8B8 => each(stored, row, |[red, green, blue, alpha]| [blue, green, red, alpha]),
        Format::L16 | Format::A16B16G16R16 => each(stored, row, |[high, low]| [low, high]),
        _ => row.copy_from_slice(stored),
    }
}

/// D3DX converts from the file's gamma to 2.2, unless the file says that it is sRGB.
fn correct_gamma(header: &Info, format: Format, texels: &mut [u8]) {
    let gamma = header.gama_chunk.filter(|_| header.srgb.is_none()).map(|gamma| f64::from(gamma.into_value()));
    let Some(exponent) =
        gamma.map(|gamma| (gamma * 2.2).recip()).filter(|it| it.is_finite() && (it - 1.0).abs() > 1e-4)
    else {
        return;
    };
    let (sample_bytes, colors, samples) = match format {
        Format::L8 => (1, 1, 1),
        Format::A8L8 => (1, 1, 2),
        Format::L16 => (2, 1, 1),
        Format::A16B16G16R16 => (2, 3, 4),
        _ => (1, 3, 4),
    };
    let most = if sample_bytes == 1 { u8::MAX.into() } else { u16::MAX };
    let corrected = |value: u16| ((f64::from(value) / f64::from(most)).powf(exponent) * f64::from(most) + 0.5) as u16;
    let table: Vec<_> = (0..=most).map(corrected).collect();
    for texel in texels.chunks_exact_mut(sample_bytes * samples) {
        for sample in texel.chunks_exact_mut(sample_bytes).take(colors) {
            let value = sample.iter().rev().fold(0, |value, byte| value << 8 | usize::from(*byte));
            sample.copy_from_slice(&table[value].to_le_bytes()[..sample_bytes]);
        }
    }
}

pub(super) fn encode(Image { info, codec, bytes, .. }: &Image) -> std::result::Result<Vec<u8>, EncodingError> {
    let (mut file, mut stored) = (Vec::new(), vec![0; bytes.len()]);
    // For the formats that are saved, the change of order is its own inverse.
    arrange(bytes, info.format, 8, &mut stored);
    let mut encoder = Encoder::new(&mut file, info.width, info.height);
    encoder.set_color(if codec.bits[3] == 0 { ColorType::Rgb } else { ColorType::Rgba });
    encoder.set_depth(if codec.bits[0] == 8 { BitDepth::Eight } else { BitDepth::Sixteen });
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&stored)?;
    writer.finish()?;
    Ok(file)
}
