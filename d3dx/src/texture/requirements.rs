//! Corrects a texture's size, levels and format to what the device can have.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, HResult, Result};

use super::DEFAULT;
use super::convert::Codec;
use super::nearest::nearest;
use crate::error::require;

/// The formats that can stand in for another, in D3DX's order of preference.
pub(super) const SUBSTITUTES: [Format; 33] = {
    use Format as F;
    [
        F::A8R8G8B8,
        F::X8R8G8B8,
        F::R5G6B5,
        F::X1R5G5B5,
        F::A1R5G5B5,
        F::A4R4G4B4,
        F::R3G3B2,
        F::A8,
        F::A8R3G3B2,
        F::X4R4G4B4,
        F::A2B10G10R10,
        F::A8B8G8R8,
        F::X8B8G8R8,
        F::G16R16,
        F::A2R10G10B10,
        F::A16B16G16R16,
        F::L8,
        F::A8L8,
        F::A4L4,
        F::L16,
        F::V8U8,
        F::L6V5U5,
        F::X8L8V8U8,
        F::Q8W8V8U8,
        F::V16U16,
        F::A2W10V10U10,
        F::Q16W16V16U16,
        F::R16F,
        F::G16R16F,
        F::A16B16G16R16F,
        F::R32F,
        F::G32R32F,
        F::A32B32G32R32F,
    ]
};

/// The usages of buffers, and bits that have no name.
const NOT_FOR_TEXTURES: u32 = 0xEF60_01EC;

/// What a texture is made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Requirements {
    /// In texels.
    pub width: u32,
    /// In texels.
    pub height: u32,
    /// In slices.
    pub depth: u32,
    /// 0 where the device makes the mips.
    pub mip_levels: u32,
    /// The format.
    pub format: Format,
}

fn is_depth(format: Format) -> bool {
    matches!(format, Format::D16 | Format::D24X8 | Format::D24S8 | Format::D24FS8)
}

/// A texture that is asked for.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub kind: ResourceType,
    pub size: [u32; 3],
    pub levels: u32,
    pub usage: Usage,
    pub format: Format,
    pub pool: Pool,
}

impl Request {
    pub fn corrected(mut self, device: &DeviceHandle) -> Result<Self> {
        let (usage, pool) = (if self.usage.bits() == DEFAULT { Usage::empty() } else { self.usage }, self.pool);
        self.usage = usage;
        require!(usage.bits() & NOT_FOR_TEXTURES == 0, "a texture cannot have {usage:?}");
        require!(pool.0 <= Pool::Scratch.0, "{pool:?} is not a pool");
        let format = self.nearest_format(device)?;
        let size = self.corrected_size(&device.get_device_caps(), format);
        let all = size.into_iter().max().unwrap_or(1).ilog2() + 1;
        let levels = if self.levels == 0 { all } else { self.levels.min(all) };
        let levels = if levels > 1 && usage.contains(Usage::AUTOGENMIPMAP) { 0 } else { levels };
        Ok(Self { size, levels, format, ..self })
    }

    fn supports(&self, device: &DeviceHandle, format: Format) -> bool {
        let CreationParameters { adapter_ordinal: adapter, device_type, .. } = *device.get_creation_parameters();
        let usage = self.usage & (Usage::RENDERTARGET | Usage::DEPTHSTENCIL | Usage::AUTOGENMIPMAP | Usage::DMAP);
        let direct3d = device.get_direct3d();
        direct3d.check_device_format(adapter, device_type, Format::X8R8G8B8, usage, self.kind, format).is_ok()
    }

    fn nearest_format(&self, device: &DeviceHandle) -> Result<Format> {
        let format =
            if matches!(self.format, Format::Unknown | Format(DEFAULT)) { Format::A8R8G8B8 } else { self.format };
        if self.pool == Pool::Scratch || self.supports(device, format) {
            return Ok(format);
        }
        let usable = |format: &Format| self.supports(device, *format);
        let found = match (format, Codec::find(format)) {
            (Format::D16Lockable | Format::D15S1 | Format::D24X4S4 | Format::D32 | Format::D32FLockable, _) => {
                let depth = match format {
                    Format::D16Lockable => Format::D16,
                    Format::D15S1 | Format::D24X4S4 => Format::D24S8,
                    _ => Format::D24X8,
                };
                Some(depth).filter(usable)
            }
            (_, Some(codec)) => nearest(codec, SUBSTITUTES.into_iter().filter(usable)),
            _ => Some(Format::A8R8G8B8).filter(|stand_in| usable(stand_in) && !is_depth(format)),
        };
        let Self { kind, usage, .. } = self;
        let missing = || format!("no {kind:?} with {usage:?} can have the format {format:?}, or one like it");
        found.ok_or_else(|| Error::new(HResult::D3DERR_NOTAVAILABLE, missing()))
    }

    /// The device needs no powers of two, squares or ratios of sides.
    fn corrected_size(&self, caps: &Caps, format: Format) -> [u32; 3] {
        let size = match self.size {
            [DEFAULT, DEFAULT, depth] => [256, 256, depth],
            [DEFAULT, side, depth] | [side, DEFAULT, depth] => [side, side, depth],
            size => size,
        };
        let [width, height, depth] = size.map(|side| if side == DEFAULT { 1 } else { side.max(1) });
        let [widest, highest, deepest] = match self.kind {
            _ if self.pool == Pool::Scratch => [i32::MAX as u32; 3],
            ResourceType::VolumeTexture => [caps.max_volume_extent; 3],
            _ => [caps.max_texture_width, caps.max_texture_height, 1],
        };
        let [width, height] = match self.kind {
            ResourceType::CubeTexture => [width.max(height); 2],
            _ => [width, height],
        };
        let block = Codec::find(format).map_or(1, |codec| codec.block[1]);
        [width.min(widest).next_multiple_of(block), height.min(highest).next_multiple_of(block), depth.min(deepest)]
    }

    fn requirements(self, device: &DeviceHandle) -> Result<Requirements> {
        let Self { size: [width, height, depth], levels: mip_levels, format, .. } = self.corrected(device)?;
        Ok(Requirements { width, height, depth, mip_levels, format })
    }
}

/// What [`create_texture`](super::create_texture) would make. A side of [`DEFAULT`] is the other one, or 256. 0 or
/// `DEFAULT` levels are all. A format that the device lacks gives way to the nearest that it has.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for a usage or pool that no texture has. `D3DERR_NOTAVAILABLE` if no format is near.
#[doc(alias = "D3DXCheckTextureRequirements")]
pub fn check_texture_requirements(
    device: &DeviceHandle,
    width: u32,
    height: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<Requirements> {
    Request { kind: ResourceType::Texture, size: [width, height, 1], levels, usage, format, pool }.requirements(device)
}

/// [`check_texture_requirements`] for a cube map.
///
/// # Errors
/// Those of `check_texture_requirements`.
#[doc(alias = "D3DXCheckCubeTextureRequirements")]
pub fn check_cube_texture_requirements(
    device: &DeviceHandle,
    size: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<Requirements> {
    Request { kind: ResourceType::CubeTexture, size: [size, size, 1], levels, usage, format, pool }.requirements(device)
}

/// [`check_texture_requirements`] for a 3D texture. A depth of [`DEFAULT`] is 1.
///
/// # Errors
/// Those of `check_texture_requirements`.
#[doc(alias = "D3DXCheckVolumeTextureRequirements")]
pub fn check_volume_texture_requirements(
    device: &DeviceHandle,
    width: u32,
    height: u32,
    depth: u32,
    levels: u32,
    usage: Usage,
    format: Format,
    pool: Pool,
) -> Result<Requirements> {
    let size = [width, height, depth];
    Request { kind: ResourceType::VolumeTexture, size, levels, usage, format, pool }.requirements(device)
}
