//! JPEG files.

use std::error::Error;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::Format;
use jpeg_encoder::{ColorType, Encoder};
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::bad_data;

/// One bit for a block of 8x8 texels.
const BEST_RATIO: u64 = 8 * 64 * 4;
const QUALITY: u8 = 75;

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
    Encoder::new(&mut file, QUALITY).encode(bytes, info.width.try_into()?, info.height.try_into()?, ColorType::Bgr)?;
    Ok(file)
}
