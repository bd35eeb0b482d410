//! Saves surfaces, volumes and textures as image files.

use std::path::Path;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;

use super::convert::{Codec, Family, View, convert, size_of_box};
use super::image::Image;
use super::level::{Area, Level, area_of_box, area_of_rect};
use super::nearest::nearest;
use super::{Filter, ImageFileFormat, ImageInfo};
use crate::error::{invalid, require};
use crate::file;

/// `faces` has the levels of each. Only a DDS file holds more than the first slice of the first.
fn save(
    file_format: ImageFileFormat,
    kind: ResourceType,
    faces: &[Vec<Level>],
    palette: Option<&Palette>,
    area: Option<Area>,
) -> Result<Vec<u8>> {
    let (first, is_dds) = (&faces[0][0], file_format == ImageFileFormat::DDS);
    let (own, levels) = (first.codec()?, if is_dds { faces.concat() } else { vec![first.clone()] });
    let format = match file_format.texel_formats()? {
        formats if is_dds || formats.contains(&own.format) => Some(own.format),
        formats => nearest(own, formats.iter().copied()),
    };
    let codec = Codec::new(format.ok_or_else(|| invalid!("{file_format:?} cannot hold {:?}", own.format))?)?;
    let flatten = |[width, height, depth]: [u32; 3]| [width, height, if is_dds { depth } else { depth.min(1) }];
    let size @ [width, height, depth] = flatten(size_of_box(area.unwrap_or([[0; 3], first.size()]), first.size())?);
    require!(!size.contains(&0), "there is nothing to save in {size:?} texels");

    let mut bytes = Vec::new();
    for level in levels {
        level.read(area, palette, |source| {
            let (source, start) = (View { size: flatten(source.size), ..source }, bytes.len());
            let [width, height, depth] = source.size;
            bytes.resize(start + codec.row_bytes(width) * codec.rows(height) * depth as usize, 0);
            convert(
                source,
                View::tight(&mut bytes[start..], codec, source.size, palette),
                Filter::DEFAULT.checked()?,
                0,
            )
        })?;
    }
    let (mip_levels, format) = (if is_dds { faces[0].len() as u32 } else { 1 }, codec.format);
    let info =
        ImageInfo { width, height, depth, mip_levels, format, resource_type: kind, image_file_format: file_format };
    let palette = palette.filter(|_| codec.family == Family::Indexed).copied().map(Box::new);
    Image::new(info, bytes.into(), palette)?.encode()
}

/// A rectangle of a surface, or all of it, as the bytes of a file. Texels that such a file cannot hold are converted to
/// the nearest that it can. Reading a render target waits for the GPU.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a rectangle that is empty or leaves the surface, if the surface is locked, and if the file
/// can hold nothing like its format. `E_FAIL` for a format that D3DX cannot convert.
#[doc(alias = "D3DXSaveSurfaceToFileInMemory")]
pub fn save_surface_to_file_in_memory(
    format: ImageFileFormat,
    surface: &Surface,
    palette: Option<&Palette>,
    rect: Option<Rect>,
) -> Result<Vec<u8>> {
    save(format, ResourceType::Texture, &[vec![Level::Surface(surface.clone())]], palette, rect.map(area_of_rect))
}

/// [`save_surface_to_file_in_memory`] for a volume. Only a DDS file holds more than its first slice.
///
/// # Errors
/// Those of `save_surface_to_file_in_memory`.
#[doc(alias = "D3DXSaveVolumeToFileInMemory")]
pub fn save_volume_to_file_in_memory(
    format: ImageFileFormat,
    volume: &Volume,
    palette: Option<&Palette>,
    area: Option<Box3d>,
) -> Result<Vec<u8>> {
    save(format, ResourceType::VolumeTexture, &[vec![Level::Volume(volume.clone())]], palette, area.map(area_of_box))
}

/// [`save_surface_to_file_in_memory`] for a texture. Only a DDS file holds more than its first face and level.
///
/// # Errors
/// Those of `save_surface_to_file_in_memory`.
#[doc(alias = "D3DXSaveTextureToFileInMemory")]
pub fn save_texture_to_file_in_memory(
    format: ImageFileFormat,
    texture: &BaseTexture,
    palette: Option<&Palette>,
) -> Result<Vec<u8>> {
    save(format, texture.get_type(), &Level::all(texture)?, palette, None)
}

/// Writes what [`save_surface_to_file_in_memory`] gives.
///
/// # Errors
/// Its errors, and `D3DXERR_INVALIDDATA` if the file cannot be written.
#[doc(alias = "D3DXSaveSurfaceToFile")]
pub fn save_surface_to_file(
    name: impl AsRef<Path>,
    format: ImageFileFormat,
    surface: &Surface,
    palette: Option<&Palette>,
    rect: Option<Rect>,
) -> Result<()> {
    file::write(name, &save_surface_to_file_in_memory(format, surface, palette, rect)?)
}

/// Writes what [`save_volume_to_file_in_memory`] gives.
///
/// # Errors
/// Its errors, and `D3DXERR_INVALIDDATA` if the file cannot be written.
#[doc(alias = "D3DXSaveVolumeToFile")]
pub fn save_volume_to_file(
    name: impl AsRef<Path>,
    format: ImageFileFormat,
    volume: &Volume,
    palette: Option<&Palette>,
    area: Option<Box3d>,
) -> Result<()> {
    file::write(name, &save_volume_to_file_in_memory(format, volume, palette, area)?)
}

/// Writes what [`save_texture_to_file_in_memory`] gives.
///
/// # Errors
/// Its errors, and `D3DXERR_INVALIDDATA` if the file cannot be written.
#[doc(alias = "D3DXSaveTextureToFile")]
pub fn save_texture_to_file(
    name: impl AsRef<Path>,
    format: ImageFileFormat,
    texture: &BaseTexture,
    palette: Option<&Palette>,
) -> Result<()> {
    file::write(name, &save_texture_to_file_in_memory(format, texture, palette)?)
}
