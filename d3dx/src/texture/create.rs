//! Makes textures, empty or from files.

use std::path::Path;

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};

use super::convert::{Family, View, convert};
use super::image::Image;
use super::level::Level;
use super::load::make_mips;
use super::nearest::nearest;
use super::requirements::{Request, SUBSTITUTES};
use super::{DEFAULT, DEFAULT_NONPOW2, FORMAT_FROM_FILE, FROM_FILE, Filter, ImageInfo};
use crate::error::require;
use crate::file;

/// The arguments of the functions that end in `_ex`. The default is what those without it use, except that
/// they take the default pool in Direct3D 9Ex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextureOptions {
    /// A number, [`DEFAULT`] or 0, [`DEFAULT_NONPOW2`], or [`FROM_FILE`]. Also the size of a cube map.
    pub width: u32,
    /// As `width`.
    pub height: u32,
    /// As `width`, for a 3D texture.
    pub depth: u32,
    /// A number, [`FROM_FILE`], or [`DEFAULT`] or 0 for all.
    pub mip_levels: u32,
    /// The usage.
    pub usage: Usage,
    /// A format, [`FORMAT_FROM_FILE`], or `Unknown` for the nearest to the file's.
    pub format: Format,
    /// The pool.
    pub pool: Pool,
    /// For the levels that the file has.
    pub filter: Filter,
    /// `BOX` or `POINT` for the others. With any other, `filter` makes them from the file's last level, unless it is
    /// `NONE`. See also [`Filter::skip_dds_mip_levels`].
    pub mip_filter: Filter,
    /// The colour that becomes transparent black, or 0.
    pub color_key: u32,
    /// Whether the texture may be of indices into [`Loaded::palette`].
    pub keep_palette: bool,
}

impl Default for TextureOptions {
    fn default() -> Self {
        Self {
            width: DEFAULT,
            height: DEFAULT,
            depth: DEFAULT,
            mip_levels: DEFAULT,
            usage: Usage::empty(),
            format: Format::Unknown,
            pool: Pool::Managed,
            filter: Filter::DEFAULT,
            mip_filter: Filter::DEFAULT,
            color_key: 0,
            keep_palette: false,
        }
    }
}

/// A texture from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The texture.
    pub texture: T,
    /// What the file holds, without the levels that were skipped.
    pub info: ImageInfo,
    /// The file's palette, if it has one.
    pub palette: Option<Box<Palette>>,
}

trait Kind: Sized + std::ops::Deref<Target = BaseTexture> {
    const TYPE: ResourceType;

    fn create(device: &DeviceHandle, request: Request) -> Result<Self>;
}

impl Kind for Texture {
    const TYPE: ResourceType = ResourceType::Texture;

    fn create(device: &DeviceHandle, Request { size, levels, usage, format, pool, .. }: Request) -> Result<Self> {
        device.create_texture(size[0], size[1], levels, usage, format, pool)
    }
}

impl Kind for CubeTexture {
    const TYPE: ResourceType = ResourceType::CubeTexture;

    fn create(device: &DeviceHandle, Request { size, levels, usage, format, pool, .. }: Request) -> Result<Self> {
        device.create_cube_texture(size[0], levels, usage, format, pool)
    }
}

impl Kind for VolumeTexture {
    const TYPE: ResourceType = ResourceType::VolumeTexture;

    fn create(device: &DeviceHandle, Request { size, levels, usage, format, pool, .. }: Request) -> Result<Self> {
        device.create_volume_texture(size[0], size[1], size[2], levels, usage, format, pool)
    }
}

fn create<T: Kind>(
    device: &DeviceHandle,
    size: [u32; 3],
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<T> {
    T::create(device, Request { kind: T::TYPE, size, levels, usage, format, pool }.corrected(device)?)
}

/// Makes what [`check_texture_requirements`](super::check_texture_requirements) gives.
///
/// # Errors
/// Its errors, and those of [`DeviceHandle::create_texture`].
#[doc(alias = "D3DXCreateTexture")]
pub fn create_texture(
    device: &DeviceHandle,
    width: u32,
    height: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<Texture> {
    create(device, [width, height, 1], levels, usage, format, pool)
}

/// [`create_texture`] for a cube map.
///
/// # Errors
/// Those of `create_texture`.
#[doc(alias = "D3DXCreateCubeTexture")]
pub fn create_cube_texture(
    device: &DeviceHandle,
    size: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<CubeTexture> {
    create(device, [size, size, 1], levels, usage, format, pool)
}

/// [`create_texture`] for a 3D texture.
///
/// # Errors
/// Those of `create_texture`.
#[doc(alias = "D3DXCreateVolumeTexture")]
pub fn create_volume_texture(
    device: &DeviceHandle,
    width: u32,
    height: u32,
    depth: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<VolumeTexture> {
    create(device, [width, height, depth], levels, usage, format, pool)
}

/// The file's format, with room for the alpha that the key needs. Indices stay only if the caller takes the palette.
fn natural_format(image: &Image, options: &TextureOptions) -> Format {
    let (mut codec, key) = (image.codec, options.color_key);
    if key != 0 && codec.bits[3] == 0 && codec.family != Family::Bump {
        codec.bits[3] = 1;
        return nearest(codec, SUBSTITUTES).unwrap_or(codec.format);
    }
    match codec.format {
        // Programs that lock such a texture count on this, since no driver had 24 bits.
        Format::R8G8B8 if options.pool != Pool::Scratch => Format::X8R8G8B8,
        format => format,
    }
}

/// What stands in for a format of indices that have no palette to point into.
fn without_palette(format: Format, image: &Image, options: &TextureOptions) -> Format {
    let is_keyed =
        |[red, green, blue, alpha]: [u8; 4]| u32::from_le_bytes([blue, green, red, alpha]) == options.color_key;
    let is_opaque = |palette: &Palette| palette.iter().all(|entry| entry[3] == u8::MAX && !is_keyed(*entry));
    match format {
        _ if options.keep_palette && image.palette.is_some() => format,
        Format::P8 if image.palette.as_deref().is_none_or(is_opaque) => Format::X8R8G8B8,
        Format::P8 | Format::A8P8 => Format::A8R8G8B8,
        _ => format,
    }
}

fn request_for(device: &DeviceHandle, kind: ResourceType, image: &Image, options: &TextureOptions) -> Result<Request> {
    let ImageInfo { width, height, depth, mip_levels, .. } = image.info;
    let (asked, own) = match kind {
        ResourceType::CubeTexture => ([options.width, options.width, 1], [width, height, 1]),
        ResourceType::VolumeTexture => ([options.width, options.height, options.depth], [width, height, depth]),
        _ => ([options.width, options.height, 1], [width, height, 1]),
    };
    let size = std::array::from_fn(|axis| match asked[axis] {
        0 | DEFAULT => own[axis].next_power_of_two(),
        DEFAULT_NONPOW2 | FROM_FILE => own[axis],
        side => side,
    });
    let levels = if options.mip_levels == FROM_FILE { mip_levels } else { options.mip_levels };
    let format = match options.format {
        FORMAT_FROM_FILE | Format::Unknown | Format(DEFAULT) => natural_format(image, options),
        format => format,
    };
    let (own_format, format) = (format, without_palette(format, image, options));
    require!(
        options.format != FORMAT_FROM_FILE || format == own_format,
        "the file's format is {own_format:?}, but its palette is not asked for"
    );
    let request = Request { kind, size, levels, usage: options.usage, format, pool: options.pool }.corrected(device)?;
    let is_changed = (0..3).any(|axis| asked[axis] == FROM_FILE && request.size[axis] != size[axis])
        || options.mip_levels == FROM_FILE && request.levels != levels
        || options.format == FORMAT_FROM_FILE && request.format != format;
    if is_changed {
        let cause = format!("the device cannot have {size:?} texels of {format:?} in {levels} levels, as the file has");
        return Err(Error::new(HResult::D3DERR_NOTAVAILABLE, cause));
    }
    Ok(request)
}

fn fill(texture: &BaseTexture, image: &Image, options: &TextureOptions, mip_filter: Filter) -> Result<()> {
    let (filter, palette) = (options.filter.checked()?, image.palette.as_deref());
    for (face, levels) in (0..).zip(Level::all(texture)?) {
        let stored = image.info.mip_levels;
        let has_own_filter = mip_filter.halves() || filter.kind() == Filter::NONE;
        let from_file = if has_own_filter { levels.len().min(stored as usize) } else { levels.len() };
        for (index, level) in (0..).zip(&levels[..from_file]) {
            let mut source = image.level(face, (stored - 1).min(index));
            if matches!(level, Level::Surface(_)) {
                source = View { size: [source.size[0], source.size[1], 1], ..source };
            }
            level.write(None, palette, |destination| convert(source, destination, filter, options.color_key))?;
        }
        make_mips(&levels[from_file - 1..], palette, mip_filter)?;
    }
    Ok(())
}

fn load<T: Kind>(device: &DeviceHandle, file: &[u8], options: &TextureOptions) -> Result<Loaded<T>> {
    let (mip_filter, skipped) = options.mip_filter.split_skipped_levels();
    let mut image = Image::decode(file)?;
    image.skip_levels(skipped);
    if T::TYPE == ResourceType::CubeTexture && image.info.resource_type != T::TYPE {
        return Err(Error::new(HResult::E_FAIL, "the file holds no cube map"));
    }
    let request = request_for(device, T::TYPE, &image, options)?;
    let texture = T::create(device, request)?;
    if request.pool == Pool::Default && !request.usage.contains(Usage::DYNAMIC) {
        let levels = texture.get_level_count();
        let copy = T::create(device, Request { levels, usage: Usage::empty(), pool: Pool::SystemMem, ..request })?;
        fill(&copy, &image, options, mip_filter)?;
        device.update_texture(&copy, &texture)?;
    } else {
        fill(&texture, &image, options, mip_filter)?;
    }
    Ok(Loaded { texture, info: image.info, palette: image.palette })
}

macro_rules! loaders {
    ($($type:ident, $what:literal, $c:literal: $file:ident, $file_ex:ident, $memory:ident, $memory_ex:ident;)*) => {$(
        #[doc = concat!("Makes ", $what, " from an image file. The levels that the file lacks are filtered.")]
        ///
        /// # Errors
        /// `D3DXERR_INVALIDDATA` for a file that is damaged or of an unknown kind. `E_FAIL` for one that is empty, or
        /// holds no cube map where one is wanted. `D3DERR_NOTAVAILABLE` if the device cannot have what is to be taken
        /// from the file. Those of [`create_texture`].
        #[doc(alias = $c)]
        pub fn $memory_ex(device: &DeviceHandle, file: &[u8], options: &TextureOptions) -> Result<Loaded<$type>> {
            load(device, file, options)
        }

        #[doc = concat!("[`", stringify!($memory_ex), "`] by the file's name.")]
        ///
        /// # Errors
        /// Its errors. A file that is missing counts as damaged.
        pub fn $file_ex(device: &DeviceHandle, name: impl AsRef<Path>, options: &TextureOptions) -> Result<Loaded<$type>> {
            load(device, &file::read(name)?, options)
        }

        #[doc = concat!("[`", stringify!($memory_ex), "`] with the default options.")]
        ///
        /// # Errors
        /// Its errors.
        pub fn $memory(device: &DeviceHandle, file: &[u8]) -> Result<$type> {
            let pool = if device.get_direct3d().is_ex() { Pool::Default } else { Pool::Managed };
            Ok(load(device, file, &TextureOptions { pool, ..TextureOptions::default() })?.texture)
        }

        #[doc = concat!("[`", stringify!($file_ex), "`] with the default options.")]
        ///
        /// # Errors
        /// Its errors.
        pub fn $file(device: &DeviceHandle, name: impl AsRef<Path>) -> Result<$type> {
            $memory(device, &file::read(name)?)
        }
    )*};
}

loaders! {
    Texture, "a 2D texture", "D3DXCreateTextureFromFileInMemoryEx":
        create_texture_from_file, create_texture_from_file_ex,
        create_texture_from_file_in_memory, create_texture_from_file_in_memory_ex;
    CubeTexture, "a cube map", "D3DXCreateCubeTextureFromFileInMemoryEx":
        create_cube_texture_from_file, create_cube_texture_from_file_ex,
        create_cube_texture_from_file_in_memory, create_cube_texture_from_file_in_memory_ex;
    VolumeTexture, "a 3D texture", "D3DXCreateVolumeTextureFromFileInMemoryEx":
        create_volume_texture_from_file, create_volume_texture_from_file_ex,
        create_volume_texture_from_file_in_memory, create_volume_texture_from_file_in_memory_ex;
}
