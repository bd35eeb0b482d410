//! Fills surfaces, volumes and mips that exist.

use std::path::Path;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;

use super::convert::{Codec, Source, View, WHITE, convert, size_of_box};
use super::image::Image;
use super::level::{Area, Level, area_of_box, area_of_rect};
use super::{DEFAULT, Filter, ImageInfo};
use crate::error::require;
use crate::file;

/// Where texels go, and how.
struct Load<'a> {
    level: Level,
    palette: Option<&'a Palette>,
    area: Option<Area>,
    filter: Filter,
    color_key: u32,
}

impl<'a> Load<'a> {
    fn surface(to: &Surface, palette: Option<&'a Palette>, rect: Option<Rect>, filter: Filter, key: u32) -> Self {
        Self { level: Level::Surface(to.clone()), palette, area: rect.map(area_of_rect), filter, color_key: key }
    }

    fn volume(to: &Volume, palette: Option<&'a Palette>, area: Option<Box3d>, filter: Filter, key: u32) -> Self {
        Self { level: Level::Volume(to.clone()), palette, area: area.map(area_of_box), filter, color_key: key }
    }

    fn texels(&self, source: Source) -> Result<()> {
        let filter = self.filter.checked()?;
        self.level.write(self.area, self.palette, |destination| convert(source, destination, filter, self.color_key))
    }

    fn memory(
        &self,
        bytes: &[u8],
        format: Format,
        pitches: [u32; 2],
        palette: Option<&Palette>,
        area: Area,
    ) -> Result<()> {
        let (codec, [start, end]) = (Codec::new(format)?, area);
        let size = size_of_box(area, [i32::MAX as u32; 3])?;
        let needed = span(codec, pitches, area);
        require!(needed <= bytes.len() as u64, "the source needs {needed} bytes, and has {}", bytes.len());
        let ([row_pitch, slice_pitch], palette) = (pitches.map(|pitch| pitch as usize), palette.unwrap_or(&WHITE));
        self.texels(View { bytes, codec, palette, row_pitch, slice_pitch, extent: end, start, size })
    }

    fn level(&self, source: &Level, palette: Option<&Palette>, area: Option<Area>) -> Result<()> {
        if *source != self.level {
            return source.read(area, palette, |source| self.texels(source));
        }
        let (bytes, view) =
            source.read(area, palette, |View { bytes, row_pitch, slice_pitch, start, size, .. }| {
                let whole = View::tight(&[][..], source.codec()?, source.size(), palette);
                Ok((bytes.to_vec(), View { row_pitch, slice_pitch, start, size, ..whole }))
            })?;
        self.texels(View { bytes: &bytes, ..view })
    }

    fn file(&self, file: &[u8], area: Option<Area>) -> Result<ImageInfo> {
        let image = Image::decode(file)?;
        let source = image.level(0, 0);
        let slices = if matches!(self.level, Level::Surface(_)) { 1 } else { source.size[2] };
        self.texels(source.part(area.unwrap_or([[0; 3], [source.size[0], source.size[1], slices]]))?)?;
        Ok(image.info)
    }
}

/// The bytes from the start of an image to the end of a box in it.
fn span(codec: Codec, [row_pitch, slice_pitch]: [u32; 2], [start, end]: Area) -> u64 {
    if (0..3).any(|axis| start[axis] >= end[axis] || end[axis] > i32::MAX as u32) {
        return 0;
    }
    u64::from(end[2] - 1) * u64::from(slice_pitch)
        + (codec.rows(end[1]) as u64 - 1) * u64::from(row_pitch)
        + u64::from(end[0].div_ceil(codec.block[0])) * codec.block_bytes as u64
}

/// How much of the memory behind a pointer [`load_volume_from_memory`] reads.
#[doc(hidden)]
pub fn memory_span(format: Format, row_pitch: u32, slice_pitch: u32, area: Box3d) -> u64 {
    Codec::find(format).map_or(0, |codec| span(codec, [row_pitch, slice_pitch], area_of_box(area)))
}

/// Fills a rectangle of a surface, or all of it, from a rectangle of an image in memory.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a rectangle that leaves its image, an unknown filter, or a surface that is locked or
/// multisampled. `E_FAIL` for a format that D3DX cannot convert, and for an empty rectangle that would be filtered.
#[doc(alias = "D3DXLoadSurfaceFromMemory")]
pub fn load_surface_from_memory(
    destination: &Surface,
    destination_palette: Option<&Palette>,
    destination_rect: Option<Rect>,
    source: &[u8],
    source_format: Format,
    source_pitch: u32,
    source_palette: Option<&Palette>,
    source_rect: Rect,
    filter: Filter,
    color_key: u32,
) -> Result<()> {
    let load = Load::surface(destination, destination_palette, destination_rect, filter, color_key);
    load.memory(source, source_format, [source_pitch, 0], source_palette, area_of_rect(source_rect))
}

/// [`load_surface_from_memory`] from a surface, which may be the same one. Reading a render target waits for the GPU.
///
/// # Errors
/// Those of `load_surface_from_memory`.
#[doc(alias = "D3DXLoadSurfaceFromSurface")]
pub fn load_surface_from_surface(
    destination: &Surface,
    destination_palette: Option<&Palette>,
    destination_rect: Option<Rect>,
    source: &Surface,
    source_palette: Option<&Palette>,
    source_rect: Option<Rect>,
    filter: Filter,
    color_key: u32,
) -> Result<()> {
    let load = Load::surface(destination, destination_palette, destination_rect, filter, color_key);
    load.level(&Level::Surface(source.clone()), source_palette, source_rect.map(area_of_rect))
}

/// [`load_surface_from_memory`] from the first image of a file.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` for a file that is damaged or of an unknown kind, and those of `load_surface_from_memory`.
#[doc(alias = "D3DXLoadSurfaceFromFileInMemory")]
pub fn load_surface_from_file_in_memory(
    destination: &Surface,
    destination_palette: Option<&Palette>,
    destination_rect: Option<Rect>,
    file: &[u8],
    source_rect: Option<Rect>,
    filter: Filter,
    color_key: u32,
) -> Result<ImageInfo> {
    let load = Load::surface(destination, destination_palette, destination_rect, filter, color_key);
    load.file(file, source_rect.map(area_of_rect))
}

/// [`load_surface_from_file_in_memory`] by the file's name.
///
/// # Errors
/// Its errors. A file that is missing counts as damaged.
#[doc(alias = "D3DXLoadSurfaceFromFile")]
pub fn load_surface_from_file(
    destination: &Surface,
    destination_palette: Option<&Palette>,
    destination_rect: Option<Rect>,
    name: impl AsRef<Path>,
    source_rect: Option<Rect>,
    filter: Filter,
    color_key: u32,
) -> Result<ImageInfo> {
    let load = Load::surface(destination, destination_palette, destination_rect, filter, color_key);
    load.file(&file::read(name)?, source_rect.map(area_of_rect))
}

/// [`load_surface_from_memory`] for a volume, which must be lockable.
///
/// # Errors
/// Those of `load_surface_from_memory`.
#[doc(alias = "D3DXLoadVolumeFromMemory")]
pub fn load_volume_from_memory(
    destination: &Volume,
    destination_palette: Option<&Palette>,
    destination_box: Option<Box3d>,
    source: &[u8],
    source_format: Format,
    source_row_pitch: u32,
    source_slice_pitch: u32,
    source_palette: Option<&Palette>,
    source_box: Box3d,
    filter: Filter,
    color_key: u32,
) -> Result<()> {
    let load = Load::volume(destination, destination_palette, destination_box, filter, color_key);
    load.memory(source, source_format, [source_row_pitch, source_slice_pitch], source_palette, area_of_box(source_box))
}

/// [`load_surface_from_surface`] for volumes, which must be lockable.
///
/// # Errors
/// Those of [`load_surface_from_memory`].
#[doc(alias = "D3DXLoadVolumeFromVolume")]
pub fn load_volume_from_volume(
    destination: &Volume,
    destination_palette: Option<&Palette>,
    destination_box: Option<Box3d>,
    source: &Volume,
    source_palette: Option<&Palette>,
    source_box: Option<Box3d>,
    filter: Filter,
    color_key: u32,
) -> Result<()> {
    let load = Load::volume(destination, destination_palette, destination_box, filter, color_key);
    load.level(&Level::Volume(source.clone()), source_palette, source_box.map(area_of_box))
}

/// [`load_surface_from_file_in_memory`] for a volume, which must be lockable.
///
/// # Errors
/// Those of `load_surface_from_file_in_memory`.
#[doc(alias = "D3DXLoadVolumeFromFileInMemory")]
pub fn load_volume_from_file_in_memory(
    destination: &Volume,
    destination_palette: Option<&Palette>,
    destination_box: Option<Box3d>,
    file: &[u8],
    source_box: Option<Box3d>,
    filter: Filter,
    color_key: u32,
) -> Result<ImageInfo> {
    let load = Load::volume(destination, destination_palette, destination_box, filter, color_key);
    load.file(file, source_box.map(area_of_box))
}

/// [`load_volume_from_file_in_memory`] by the file's name.
///
/// # Errors
/// Its errors. A file that is missing counts as damaged.
#[doc(alias = "D3DXLoadVolumeFromFile")]
pub fn load_volume_from_file(
    destination: &Volume,
    destination_palette: Option<&Palette>,
    destination_box: Option<Box3d>,
    name: impl AsRef<Path>,
    source_box: Option<Box3d>,
    filter: Filter,
    color_key: u32,
) -> Result<ImageInfo> {
    let load = Load::volume(destination, destination_palette, destination_box, filter, color_key);
    load.file(&file::read(name)?, source_box.map(area_of_box))
}

/// Makes the levels after `source_level`: with `BOX` and `POINT` each from the one before, and otherwise all from
/// that level. [`DEFAULT`] is level 0. The default filter is `BOX` if every side is a power of two, and otherwise
/// `TRIANGLE | DITHER`.
///
/// # Errors
/// `D3DERR_INVALIDCALL` if there is no such level, and those of [`load_surface_from_surface`].
#[doc(alias = "D3DXFilterTexture")]
pub fn filter_texture(
    texture: &BaseTexture,
    palette: Option<&Palette>,
    source_level: u32,
    filter: Filter,
) -> Result<()> {
    let (first, count) = (if source_level == DEFAULT { 0 } else { source_level }, texture.get_level_count());
    require!(first < count, "the texture has {count} levels, and so no level {first}");
    for levels in Level::all(texture)? {
        let is_even = levels[0].size().iter().all(|side| side.is_power_of_two());
        let filter = if is_even { filter.or(Filter::BOX) } else { filter };
        make_mips(&levels[first as usize..], palette, filter)?;
    }
    Ok(())
}

pub(super) fn make_mips(levels: &[Level], palette: Option<&Palette>, filter: Filter) -> Result<()> {
    (1..levels.len()).try_for_each(|index| {
        let source = &levels[if filter.halves() { index - 1 } else { 0 }];
        Load { level: levels[index].clone(), palette, area: None, filter, color_key: 0 }.level(source, palette, None)
    })
}
