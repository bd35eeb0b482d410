//! DDS files. Like D3DX, this trusts few of the header's flags, and none of its pitches.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Format, ResourceType};

use super::input::Input;
use super::{Image, ImageFileFormat, ImageInfo, Opened};
use crate::error::{bad_data, invalid};
use crate::texture::convert::{Codec, Family, WHITE};

const HAS_BASICS: u32 = 0x1007;
const HAS_LEVELS: u32 = 0x2_0000;
const HAS_DEPTH: u32 = 0x80_0000;

const CAPS_ALPHA: u32 = 0x2;
const CAPS_COMPLEX: u32 = 0x8;
const CAPS_PALETTE: u32 = 0x100;
const CAPS_TEXTURE: u32 = 0x1000;
const CAPS_MIPMAP: u32 = 0x40_0000;
const CUBE: u32 = 0x200;
const ALL_FACES: u32 = 0xFC00;
const VOLUME: u32 = 0x20_0000;

const WITH_ALPHA: u32 = 0x1;
const ALPHA: u32 = 0x2;
const FOURCC: u32 = 0x4;
const INDEXED: u32 = 0x20;
const RGB: u32 = 0x40;
const LUMINANCE: u32 = 0x2_0000;
const BUMP_LUMINANCE: u32 = 0x4_0000;
const BUMP: u32 = 0x8_0000;
const PIXEL_FORMAT_BYTES: u32 = 32;

/// The formats that a file names by their masks: its flags, its bits in a texel, and red, green, blue and alpha.
const BY_MASKS: [(Format, u32, u32, [u32; 4]); 28] = [
    (Format::R8G8B8, RGB, 24, [0xFF_0000, 0xFF00, 0xFF, 0]),
    (Format::A8R8G8B8, RGB | WITH_ALPHA, 32, [0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000]),
    (Format::X8R8G8B8, RGB, 32, [0xFF_0000, 0xFF00, 0xFF, 0]),
    (Format::R5G6B5, RGB, 16, [0xF800, 0x7E0, 0x1F, 0]),
    (Format::X1R5G5B5, RGB, 16, [0x7C00, 0x3E0, 0x1F, 0]),
    (Format::A1R5G5B5, RGB | WITH_ALPHA, 16, [0x7C00, 0x3E0, 0x1F, 0x8000]),
    (Format::A4R4G4B4, RGB | WITH_ALPHA, 16, [0xF00, 0xF0, 0xF, 0xF000]),
    (Format::X4R4G4B4, RGB, 16, [0xF00, 0xF0, 0xF, 0]),
    (Format::R3G3B2, RGB, 8, [0xE0, 0x1C, 0x3, 0]),
    (Format::A8R3G3B2, RGB | WITH_ALPHA, 16, [0xE0, 0x1C, 0x3, 0xFF00]),
    (Format::A8B8G8R8, RGB | WITH_ALPHA, 32, [0xFF, 0xFF00, 0xFF_0000, 0xFF00_0000]),
    (Format::X8B8G8R8, RGB, 32, [0xFF, 0xFF00, 0xFF_0000, 0]),
    (Format::G16R16, RGB, 32, [0xFFFF, 0xFFFF_0000, 0, 0]),
    // D3DX swaps the outer masks of 10-bit formats, and so do the files.
    (Format::A2B10G10R10, RGB | WITH_ALPHA, 32, [0x3FF0_0000, 0xF_FC00, 0x3FF, 0xC000_0000]),
    (Format::A2R10G10B10, RGB | WITH_ALPHA, 32, [0x3FF, 0xF_FC00, 0x3FF0_0000, 0xC000_0000]),
    (Format::A2W10V10U10, BUMP | WITH_ALPHA, 32, [0x3FF0_0000, 0xF_FC00, 0x3FF, 0xC000_0000]),
    (Format::A8, ALPHA, 8, [0, 0, 0, 0xFF]),
    (Format::P8, INDEXED, 8, [0; 4]),
    (Format::A8P8, INDEXED | WITH_ALPHA, 16, [0, 0, 0, 0xFF00]),
    (Format::L8, LUMINANCE, 8, [0xFF, 0, 0, 0]),
    (Format::L16, LUMINANCE, 16, [0xFFFF, 0, 0, 0]),
    (Format::A8L8, LUMINANCE | WITH_ALPHA, 16, [0xFF, 0, 0, 0xFF00]),
    (Format::A4L4, LUMINANCE | WITH_ALPHA, 8, [0xF, 0, 0, 0xF0]),
    (Format::V8U8, BUMP, 16, [0xFF, 0xFF00, 0, 0]),
    (Format::V16U16, BUMP, 32, [0xFFFF, 0xFFFF_0000, 0, 0]),
    (Format::Q8W8V8U8, BUMP, 32, [0xFF, 0xFF00, 0xFF_0000, 0xFF00_0000]),
    (Format::L6V5U5, BUMP_LUMINANCE, 16, [0x1F, 0x3E0, 0xFC00, 0]),
    (Format::X8L8V8U8, BUMP_LUMINANCE, 32, [0xFF, 0xFF00, 0xFF_0000, 0]),
];

fn is_named_by_code(format: Format) -> bool {
    let is_depth = matches!(format, Format::D16Lockable | Format::D32FLockable);
    Codec::find(format).is_some() && !is_depth && BY_MASKS.iter().all(|known| known.0 != format)
}

fn format_of([flags, code, bits, masks @ ..]: [u32; 7]) -> Option<Format> {
    if flags & FOURCC != 0 {
        return Some(Format(code)).filter(|format| is_named_by_code(*format));
    }
    // What the flags give no meaning may hold anything.
    let (counts_bits, colors) = match flags & !WITH_ALPHA {
        INDEXED | ALPHA => (true, 0),
        LUMINANCE => (false, 1),
        _ => (true, 3),
    };
    let counts_alpha = flags & (WITH_ALPHA | ALPHA | BUMP) != 0;
    let known = BY_MASKS.iter().filter(|known| known.1 == flags && (known.2 == bits || !counts_bits));
    let mut known = known.filter(|known| known.3[..colors] == masks[..colors]);
    known.find(|known| known.3[3] == masks[3] || !counts_alpha).map(|known| known.0)
}

pub(super) fn open(file: &[u8]) -> Result<Opened<'_>> {
    let mut input = Input(file);
    let [_magic, _size, flags, height, width, _pitch, depth, levels, ..] = input.u32s::<19>()?;
    let [pixel_format_bytes, pixel_format @ ..] = input.u32s::<8>()?;
    let [_caps, shape, ..] = input.u32s::<5>()?;
    let format = format_of(pixel_format).filter(|_| pixel_format_bytes == PIXEL_FORMAT_BYTES);
    let format = format.ok_or_else(|| bad_data!("has the unknown pixel format {pixel_format:x?}"))?;
    let (resource_type, depth) = match shape & ALL_FACES {
        _ if flags & HAS_DEPTH != 0 => (ResourceType::VolumeTexture, depth.max(1)),
        0 => (ResourceType::Texture, 1),
        ALL_FACES => (ResourceType::CubeTexture, 1),
        _ => return Err(bad_data!("has only some faces of a cube map")),
    };
    let flat = ImageInfo::flat(ImageFileFormat::DDS, width, height, format);
    let info = ImageInfo { depth, mip_levels: levels.max(1), resource_type, ..flat };
    let palette = match format {
        Format::P8 | Format::A8P8 => Some(Box::new(bytemuck::cast(input.bytes::<1024>()?))),
        _ => None,
    };
    let texels = input.take(info.bytes(info.mip_levels).saturating_mul(info.faces().into()))?;
    Ok((info, Box::new(move || Image::new(info, texels.into(), palette))))
}

pub(super) fn encode(Image { info, codec, palette, bytes, .. }: &Image) -> Result<Vec<u8>> {
    let (kind, code, bits, masks) = match BY_MASKS.iter().find(|known| known.0 == info.format) {
        Some(&(_, kind, bits, masks)) => (kind, 0, bits, masks),
        None if is_named_by_code(info.format) => (FOURCC, info.format.0, 0, [0; 4]),
        None => return Err(invalid!("DDS cannot hold {:?}", info.format)),
    };
    let when = |condition: bool, value: u32| if condition { value } else { 0 };
    let (has_mips, is_cube, is_deep) = (info.mip_levels > 1, info.faces() > 1, info.depth > 1);
    let is_indexed = codec.family == Family::Indexed;
    let flags = HAS_BASICS | when(has_mips, HAS_LEVELS) | when(is_deep, HAS_DEPTH);
    let caps = CAPS_TEXTURE
        | when(kind & (WITH_ALPHA | ALPHA) != 0, CAPS_ALPHA)
        | when(is_indexed, CAPS_PALETTE)
        | when(has_mips || is_cube, CAPS_COMPLEX)
        | when(has_mips, CAPS_MIPMAP);
    let header = [
        &[124, flags, info.height, info.width, 0, when(is_deep, info.depth), when(has_mips, info.mip_levels)][..],
        &[0; 11],
        &[PIXEL_FORMAT_BYTES, kind, code, bits],
        &masks,
        &[caps, when(is_cube, CUBE | ALL_FACES) | when(is_deep, VOLUME), 0, 0, 0],
    ];
    let palette = if is_indexed { palette.as_deref().unwrap_or(&WHITE).as_flattened() } else { &[] };
    Ok([b"DDS ", bytemuck::cast_slice(&header.concat()), palette, bytes].concat())
}
