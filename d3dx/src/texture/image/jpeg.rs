//! JPEG files.

use std::error::Error;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::Format;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::bad_data;

/// One bit for a block of 8x8 texels.
const BEST_RATIO: u64 = 8 * 64 * 4;
const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: u8 = 0xD9;
const QUALITY: u8 = 95;

fn damaged(error: DecodeErrors) -> d3d_wgpu::Error {
    bad_data!("does not decode: {error}")
}

pub(super) fn open(file: &[u8]) -> Result<Opened<'_>> {
    let options = DecoderOptions::default().set_max_width(u16::MAX.into()).set_max_height(u16::MAX.into());
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let (format, colors) = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => (Format::L8, ColorSpace::Luma),
        _ => (Format::X8R8G8B8, ColorSpace::RGB),
    };
    let info = ImageInfo::flat(ImageFileFormat::JPG, width as u32, height as u32, format);
    let decode = move || {
        let mut texels = info.allocate(file.len(), BEST_RATIO)?;
        // The decoder forgives much, as it must, but would also fill up a file that is cut short.
        let last = |marker: u8| file.array_windows().rposition(|bytes| *bytes == [0xFF, marker]);
        let options = options.set_strict_mode(last(END_OF_IMAGE).is_none_or(|end| Some(end) < last(START_OF_SCAN)));
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options.jpeg_set_out_colorspace(colors));
        decoder.decode_into(&mut texels[..width * height * colors.num_components()]).map_err(damaged)?;
        if format == Format::X8R8G8B8 {
            for at in (0..width * height).rev() {
                let [red, green, blue] = texels.as_chunks().0[at];
                texels.as_chunks_mut().0[at] = [blue, green, red, 0];
            }
        }
        Image::new(info, texels.into(), None)
    };
    Ok((info, Box::new(decode)))
}

pub(super) fn encode(Image { info, bytes, .. }: &Image) -> std::result::Result<Vec<u8>, Box<dyn Error>> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, QUALITY);
    encoder.set_sampling_factor(SamplingFactor::R_4_2_0);
    encoder.encode(bytes, info.width.try_into()?, info.height.try_into()?, ColorType::Bgr)?;
    Ok(file)
}
