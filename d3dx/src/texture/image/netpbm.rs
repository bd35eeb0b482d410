//! Portable pixmaps and float maps.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::Format;

use super::input::Input;
use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::bad_data;

pub(super) fn open_pixmap(file: &[u8]) -> Result<Opened<'_>> {
    let mut input = Input(file);
    let is_text = input.bytes()? == *b"P3";
    let (width, height, most) = (input.number()?, input.number()?, input.number::<u16>()?);
    if width == 0 || height == 0 || most == 0 || !is_text && most > 255 {
        return Err(bad_data!("has {width}x{height} texels with values up to {most}"));
    }
    let info = ImageInfo::flat(ImageFileFormat::PPM, width, height, Format::X8R8G8B8);
    let decode = move || {
        let mut texels = info.allocate(input.0.len(), 2)?;
        for texel in texels.as_chunks_mut().0 {
            let stored: [u16; 3] = match is_text {
                true => [input.number()?, input.number()?, input.number()?],
                false => input.bytes()?.map(u16::from),
            };
            let [red, green, blue] = stored.map(|value| (u32::from(value.min(most)) * 255 / u32::from(most)) as u8);
            *texel = [blue, green, red, u8::MAX];
        }
        Image::new(info, texels.into(), None)
    };
    Ok((info, Box::new(decode)))
}

pub(super) fn open_float_map(file: &[u8]) -> Result<Opened<'_>> {
    let mut input = Input(file);
    let channels = if input.bytes()? == *b"PF" { 3 } else { 1 };
    let (width, height, scale) = (input.number::<u32>()?, input.number::<u32>()?, input.number::<f32>()?);
    let stored = input.take((u64::from(width) * u64::from(height)).saturating_mul(4 * channels as u64))?;
    let value = if scale < 0.0 { f32::from_le_bytes } else { f32::from_be_bytes };
    let info = ImageInfo::flat(ImageFileFormat::PFM, width, height, Format::A32B32G32R32F);
    let decode = move || {
        let mut texels = info.allocate(stored.len(), 4)?;
        let from_bottom = texels.as_chunks_mut::<16>().0.rchunks_mut(width as usize).flatten();
        for (texel, stored) in from_bottom.zip(stored.as_chunks().0.chunks(channels)) {
            let [red, green, blue] = [0, 1, 2].map(|channel| value(stored[channel % channels]));
            *texel = bytemuck::cast([red, green, blue, 1.0]);
        }
        Image::new(info, texels.into(), None)
    };
    Ok((info, Box::new(decode)))
}

pub(super) fn encode_pixmap(Image { info, bytes, .. }: &Image) -> Vec<u8> {
    let mut file = format!("P6\n{} {}\n255\n", info.width, info.height).into_bytes();
    file.extend(bytes.as_chunks().0.iter().flat_map(|&[blue, green, red]| [red, green, blue]));
    file
}

pub(super) fn encode_float_map(image: &Image) -> Vec<u8> {
    let mut file = format!("PF\n{} {}\n-1.000000\n", image.info.width, image.info.height).into_bytes();
    file.extend(image.rows().rev().flat_map(|row| row.chunks(16)).flat_map(|texel| &texel[..12]));
    file
}
