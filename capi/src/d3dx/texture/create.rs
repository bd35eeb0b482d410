//! Makes textures, empty or from files.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{BaseTexture, DeviceHandle, Format, Palette, Pool, Usage};
use d3dx::texture::*;

use super::from_each_source;
use super::objects::give_texture;
use crate::com::*;
use crate::d3dx::device::AnyDevice;
use crate::d3dx::exports;
use crate::d3dx::source::Bytes;

/// Corrects those of width, height, depth and levels that the application passes, and the format.
fn check(
    numbers: [Option<InOut<u32>>; 4],
    format: InOut<Format>,
    correct: impl FnOnce([u32; 4], Format) -> Result<Requirements>,
) -> Result<()> {
    let asked = numbers.map(|number| number.and_then(|number| number.get().ok()).unwrap_or(DEFAULT));
    let found = correct(asked, format.get().unwrap_or(Format::Unknown))?;
    for (number, value) in numbers.into_iter().zip([found.width, found.height, found.depth, found.mip_levels]) {
        number.inspect(|number| number.set_optional(value));
    }
    format.set_optional(found.format);
    Ok(())
}

fn options(
    [width, height, depth, levels]: [u32; 4],
    (usage, format, pool): (Usage, Format, Pool),
    [filter, mip_filter, color_key]: [u32; 3],
) -> TextureOptions {
    let mut options = TextureOptions::default();
    (options.width, options.height, options.depth, options.mip_levels) = (width, height, depth, levels);
    (options.usage, options.format, options.pool) = (usage, format, pool);
    (options.filter, options.mip_filter, options.color_key) = (Filter(filter), Filter(mip_filter), color_key);
    options
}

fn load<T: Into<BaseTexture>>(
    make: fn(&DeviceHandle, &[u8], &TextureOptions) -> Result<Loaded<T>>,
    on: Ptr,
    file: Bytes,
    mut options: TextureOptions,
    (info, palette, out): (Out<ImageInfo>, Out<Palette>, Interface),
) -> Result<()> {
    options.keep_palette = !palette.is_null();
    let (device, file) = (AnyDevice::new(on)?, file?);
    give_texture(device, out, |device| {
        let loaded = make(device, &file, &options)?;
        info.set_optional(loaded.info);
        palette.set_optional(loaded.palette.map_or([[u8::MAX; 4]; 256], |palette| *palette));
        Ok(loaded.texture)
    })
}

exports! {
    fn D3DXCheckTextureRequirements(
        on: Ptr, width: InOut<u32>, height: InOut<u32>, levels: InOut<u32>,
        usage: Usage, format: InOut<Format>, pool: Pool,
    ) {
        check([Some(width), Some(height), None, Some(levels)], format, |[width, height, _, levels], format| {
            check_texture_requirements(AnyDevice::new(on)?.handle(), width, height, levels, usage, format, pool)
        })
    }

    fn D3DXCreateTexture(
        on: Ptr, width: u32, height: u32, levels: u32, usage: Usage, format: Format, pool: Pool,
        out: Interface,
    ) {
        let device = AnyDevice::new(on)?;
        give_texture(device, out, |device| create_texture(device, width, height, levels, usage, format, pool))
    }

    fn D3DXCheckCubeTextureRequirements(
        on: Ptr, size: InOut<u32>, levels: InOut<u32>,
        usage: Usage, format: InOut<Format>, pool: Pool,
    ) {
        check([Some(size), None, None, Some(levels)], format, |[size, _, _, levels], format| {
            check_cube_texture_requirements(AnyDevice::new(on)?.handle(), size, levels, usage, format, pool)
        })
    }

    fn D3DXCreateCubeTexture(
        on: Ptr, size: u32, levels: u32, usage: Usage, format: Format, pool: Pool,
        out: Interface,
    ) {
        let device = AnyDevice::new(on)?;
        give_texture(device, out, |device| create_cube_texture(device, size, levels, usage, format, pool))
    }

    fn D3DXCheckVolumeTextureRequirements(
        on: Ptr, width: InOut<u32>, height: InOut<u32>, depth: InOut<u32>, levels: InOut<u32>,
        usage: Usage, format: InOut<Format>, pool: Pool,
    ) {
        check([Some(width), Some(height), Some(depth), Some(levels)], format, |[width, height, depth, levels], format| {
            check_volume_texture_requirements(AnyDevice::new(on)?.handle(), width, height, depth, levels, usage, format, pool)
        })
    }

    fn D3DXCreateVolumeTexture(
        on: Ptr, width: u32, height: u32, depth: u32, levels: u32, usage: Usage, format: Format, pool: Pool,
        out: Interface,
    ) {
        let device = AnyDevice::new(on)?;
        give_texture(device, out, |device| create_volume_texture(device, width, height, depth, levels, usage, format, pool))
    }
}

from_each_source! {
    [
        D3DXCreateTextureFromFileA, D3DXCreateTextureFromFileW,
        D3DXCreateTextureFromResourceA, D3DXCreateTextureFromResourceW,
        D3DXCreateTextureFromFileInMemory,
    ] (on: Ptr,) file (out: Interface) {
        let (device, file) = (AnyDevice::new(on)?, file?);
        give_texture(device, out, |device| create_texture_from_file_in_memory(device, &file))
    }

    [
        D3DXCreateTextureFromFileExA, D3DXCreateTextureFromFileExW,
        D3DXCreateTextureFromResourceExA, D3DXCreateTextureFromResourceExW,
        D3DXCreateTextureFromFileInMemoryEx,
    ] (on: Ptr,) file (
        width: u32, height: u32, levels: u32, usage: Usage, format: Format, pool: Pool,
        filter: u32, mip_filter: u32, color_key: u32, info: Out<ImageInfo>, palette: Out<Palette>, out: Interface,
    ) {
        let options = options([width, height, 1, levels], (usage, format, pool), [filter, mip_filter, color_key]);
        load(create_texture_from_file_in_memory_ex, on, file, options, (info, palette, out))
    }

    [
        D3DXCreateCubeTextureFromFileA, D3DXCreateCubeTextureFromFileW,
        D3DXCreateCubeTextureFromResourceA, D3DXCreateCubeTextureFromResourceW,
        D3DXCreateCubeTextureFromFileInMemory,
    ] (on: Ptr,) file (out: Interface) {
        let (device, file) = (AnyDevice::new(on)?, file?);
        give_texture(device, out, |device| create_cube_texture_from_file_in_memory(device, &file))
    }

    [
        D3DXCreateCubeTextureFromFileExA, D3DXCreateCubeTextureFromFileExW,
        D3DXCreateCubeTextureFromResourceExA, D3DXCreateCubeTextureFromResourceExW,
        D3DXCreateCubeTextureFromFileInMemoryEx,
    ] (on: Ptr,) file (
        size: u32, levels: u32, usage: Usage, format: Format, pool: Pool,
        filter: u32, mip_filter: u32, color_key: u32, info: Out<ImageInfo>, palette: Out<Palette>, out: Interface,
    ) {
        let options = options([size, size, 1, levels], (usage, format, pool), [filter, mip_filter, color_key]);
        load(create_cube_texture_from_file_in_memory_ex, on, file, options, (info, palette, out))
    }

    [
        D3DXCreateVolumeTextureFromFileA, D3DXCreateVolumeTextureFromFileW,
        D3DXCreateVolumeTextureFromResourceA, D3DXCreateVolumeTextureFromResourceW,
        D3DXCreateVolumeTextureFromFileInMemory,
    ] (on: Ptr,) file (out: Interface) {
        let (device, file) = (AnyDevice::new(on)?, file?);
        give_texture(device, out, |device| create_volume_texture_from_file_in_memory(device, &file))
    }

    [
        D3DXCreateVolumeTextureFromFileExA, D3DXCreateVolumeTextureFromFileExW,
        D3DXCreateVolumeTextureFromResourceExA, D3DXCreateVolumeTextureFromResourceExW,
        D3DXCreateVolumeTextureFromFileInMemoryEx,
    ] (on: Ptr,) file (
        width: u32, height: u32, depth: u32, levels: u32, usage: Usage, format: Format, pool: Pool,
        filter: u32, mip_filter: u32, color_key: u32, info: Out<ImageInfo>, palette: Out<Palette>, out: Interface,
    ) {
        let options = options([width, height, depth, levels], (usage, format, pool), [filter, mip_filter, color_key]);
        load(create_volume_texture_from_file_in_memory_ex, on, file, options, (info, palette, out))
    }
}
