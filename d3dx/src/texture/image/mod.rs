//! Image files. Their first bytes tell their kind, whatever their name.

mod bmp;
mod dds;
mod hdr;
mod input;
mod jpeg;
mod netpbm;
mod png;
#[cfg(test)]
mod tests;
mod tga;

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use d3d_wgpu::d3d9::{Format, Palette, ResourceType};
use d3d_wgpu::{Error, HResult, Result};

use super::convert::{Codec, Source, View};
use super::{Size, level_size};
use crate::error::{bad_data, invalid};
use crate::file;

/// The most that a file is unpacked to: 16384 x 16384 texels of 32 bits.
const MOST_BYTES: u64 = 1 << 30;
/// The longest side of an image that is loaded.
const LONGEST_SIDE: u32 = 1 << 16;

/// A kind of image file.
#[doc(alias = "D3DXIMAGE_FILEFORMAT")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct ImageFileFormat(pub u32);

impl ImageFileFormat {
    /// A Windows bitmap.
    pub const BMP: Self = Self(0);
    /// JPEG.
    pub const JPG: Self = Self(1);
    /// Truevision's TGA.
    pub const TGA: Self = Self(2);
    /// PNG.
    pub const PNG: Self = Self(3);
    /// A DirectDraw surface, which holds any texture as it is.
    pub const DDS: Self = Self(4);
    /// A portable pixmap.
    pub const PPM: Self = Self(5);
    /// A bitmap without its file header, as in a resource. As in D3DX, it is saved with one.
    pub const DIB: Self = Self(6);
    /// Radiance's high dynamic range.
    pub const HDR: Self = Self(7);
    /// A portable float map.
    pub const PFM: Self = Self(8);

    /// The formats that it is saved in. For DDS, which takes all, none.
    pub(super) fn texel_formats(self) -> Result<&'static [Format]> {
        Ok(match self {
            Self::BMP | Self::DIB => bmp::SAVED,
            Self::JPG | Self::PPM => &[Format::R8G8B8],
            Self::TGA => &[Format::R8G8B8, Format::A8R8G8B8],
            Self::PNG => &[Format::R8G8B8, Format::A8R8G8B8, Format::A16B16G16R16],
            Self::DDS => &[],
            Self::HDR | Self::PFM => &[Format::A32B32G32R32F],
            _ => return Err(invalid!("{self:?} is not a kind of image file")),
        })
    }
}

impl fmt::Debug for ImageFileFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match ["BMP", "JPG", "TGA", "PNG", "DDS", "PPM", "DIB", "HDR", "PFM"].get(self.0 as usize) {
            Some(name) => formatter.write_str(name),
            None => self.0.fmt(formatter),
        }
    }
}

/// What an image file holds.
#[doc(alias = "D3DXIMAGE_INFO")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct ImageInfo {
    /// In texels.
    pub width: u32,
    /// In texels.
    pub height: u32,
    /// In slices.
    pub depth: u32,
    /// The number of levels.
    pub mip_levels: u32,
    /// The format that is nearest to the file's texels.
    pub format: Format,
    /// The kind of texture.
    pub resource_type: ResourceType,
    /// The kind of file.
    pub image_file_format: ImageFileFormat,
}

impl ImageInfo {
    fn flat(image_file_format: ImageFileFormat, width: u32, height: u32, format: Format) -> Self {
        Self { width, height, depth: 1, mip_levels: 1, format, resource_type: ResourceType::Texture, image_file_format }
    }

    fn size(&self) -> Size {
        [self.width, self.height, self.depth]
    }

    fn faces(&self) -> u32 {
        if self.resource_type == ResourceType::CubeTexture { 6 } else { 1 }
    }

    /// The bytes of the first `levels` of one face.
    fn bytes(&self, levels: u32) -> u64 {
        let bytes = |level| {
            let [width, height, depth] = if level == 0 { self.size() } else { level_size(self.size(), level) };
            let rows = u64::from(self.format.rows(height).unwrap_or(0)) * u64::from(depth);
            self.format.row_bytes(width).unwrap_or(0).saturating_mul(rows)
        };
        // Past the 32nd, all levels are alike.
        let repeated = u64::from(levels.saturating_sub(32)) * bytes(32);
        (0..levels.min(32)).map(bytes).fold(repeated, u64::saturating_add)
    }

    /// Zeroed memory for its one image, which `packed` bytes must be able to hold at this ratio of compression.
    fn allocate(&self, packed: usize, best_ratio: u64) -> Result<Vec<u8>> {
        let (bytes, Self { width, height, .. }) = (self.bytes(1), self);
        if bytes > (packed as u64).saturating_mul(best_ratio) {
            return Err(bad_data!("{packed} bytes are too few for {width}x{height} texels"));
        }
        let memory = (bytes <= MOST_BYTES).then(|| bytemuck::try_zeroed_vec(bytes as usize).ok()).flatten();
        memory
            .ok_or_else(|| Error::new(HResult::E_OUTOFMEMORY, format!("there is no room for {width}x{height} texels")))
    }
}

/// A file's texels: the levels of each face in turn, from the top row down and with no padding.
pub(super) struct Image<'a> {
    /// Indices into a ramp of greys are said to be P8, but the codec is that of L8.
    pub info: ImageInfo,
    pub codec: Codec,
    pub palette: Option<Box<Palette>>,
    bytes: Cow<'a, [u8]>,
    /// `info` before any levels were skipped.
    stored: ImageInfo,
}

/// A file whose header has been read, and the work of reading the rest.
type Opened<'a> = (ImageInfo, Box<dyn FnOnce() -> Result<Image<'a>> + 'a>);

fn open(file: &[u8]) -> Result<Opened<'_>> {
    let (kind, opened) = match file {
        [] => return Err(bad_data!("the file has no bytes")),
        [b'D', b'D', b'S', b' ', ..] => ("DDS", dds::open(file)),
        [0x89, b'P', b'N', b'G', ..] => ("PNG", png::open(file)),
        [0xFF, 0xD8, ..] => ("JPEG", jpeg::open(file)),
        [b'B', b'M', ..] => ("BMP", bmp::open(file)),
        [b'#', b'?', ..] => ("HDR", hdr::open(file)),
        [b'P', b'3' | b'6', ..] => ("PPM", netpbm::open_pixmap(file)),
        [b'P', b'F' | b'f', ..] => ("PFM", netpbm::open_float_map(file)),
        [12 | 40.., 0, 0, 0, ..] => ("DIB", bmp::open_dib(file)),
        _ => ("TGA, or of no known kind,", tga::open(file)),
    };
    opened.map_err(|error| Error::new(error.code(), format!("the file is {kind} and {}", error.message())))
}

impl<'a> Image<'a> {
    pub fn new(info: ImageInfo, bytes: Cow<'a, [u8]>, palette: Option<Box<Palette>>) -> Result<Self> {
        Ok(Self { info, codec: Codec::new(info.format)?, palette, bytes, stored: info })
    }

    pub fn decode(file: &'a [u8]) -> Result<Self> {
        let (info, decode) = open(file)?;
        if info.size().contains(&0) {
            return Err(Error::new(HResult::E_FAIL, format!("the image has {:?} texels", info.size())));
        }
        if info.size().iter().any(|side| *side > LONGEST_SIDE) {
            return Err(bad_data!("the image has {:?} texels, and no side can exceed {LONGEST_SIDE}", info.size()));
        }
        let image = decode()?;
        let is_grey = |palette: &Palette| (0..=255).zip(palette).all(|(at, entry)| *entry == [at, at, at, 255]);
        if image.info.format == Format::P8 && image.palette.as_deref().is_some_and(is_grey) {
            return Ok(Self {
                info,
                ..Self::new(ImageInfo { format: Format::L8, ..info }, image.bytes, image.palette)?
            });
        }
        Ok(image)
    }

    /// The format must be one of the file's [`texel_formats`](ImageFileFormat::texel_formats).
    pub fn encode(&self) -> Result<Vec<u8>> {
        let refused =
            |cause: &dyn fmt::Display| invalid!("{:?} cannot hold the image: {cause}", self.info.image_file_format);
        match self.info.image_file_format {
            ImageFileFormat::BMP | ImageFileFormat::DIB => Ok(bmp::encode(self)),
            ImageFileFormat::JPG => jpeg::encode(self).map_err(|cause| refused(&cause)),
            ImageFileFormat::TGA => tga::encode(self).map_err(|cause| refused(&cause)),
            ImageFileFormat::PNG => png::encode(self).map_err(|cause| refused(&cause)),
            ImageFileFormat::PPM => Ok(netpbm::encode_pixmap(self)),
            ImageFileFormat::PFM => Ok(netpbm::encode_float_map(self)),
            ImageFileFormat::HDR => Ok(hdr::encode(self)),
            _ => dds::encode(self),
        }
    }

    /// Leaves out the largest levels, but never the last.
    pub fn skip_levels(&mut self, levels: u32) {
        let levels = levels.min(self.info.mip_levels - 1);
        [self.info.width, self.info.height, self.info.depth] = level_size(self.info.size(), levels);
        self.info.mip_levels -= levels;
    }

    pub fn level(&self, face: u32, level: u32) -> Source<'_> {
        let (stored, level) = (&self.stored, level + self.stored.mip_levels - self.info.mip_levels);
        let start = u64::from(face) * stored.bytes(stored.mip_levels) + stored.bytes(level);
        View::tight(
            &self.bytes[start as usize..],
            self.codec,
            level_size(stored.size(), level),
            self.palette.as_deref(),
        )
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, u8> {
        self.bytes.chunks_exact(self.codec.row_bytes(self.info.width))
    }
}

/// Reads the header of an image file.
///
/// # Errors
/// `D3DXERR_INVALIDDATA` for a file that is damaged or of an unknown kind.
#[doc(alias = "D3DXGetImageInfoFromFileInMemory")]
pub fn get_image_info_from_file_in_memory(file: &[u8]) -> Result<ImageInfo> {
    Ok(open(file)?.0)
}

/// [`get_image_info_from_file_in_memory`] by the file's name.
///
/// # Errors
/// Its errors. A file that is missing counts as damaged.
#[doc(alias = "D3DXGetImageInfoFromFile")]
pub fn get_image_info_from_file(name: impl AsRef<Path>) -> Result<ImageInfo> {
    get_image_info_from_file_in_memory(&file::read(name)?)
}
