//! Saves surfaces, volumes and textures.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Box3d, Palette, Rect};
use d3dx::texture::*;

use super::objects::{surface, texture, volume};
use crate::com::*;
use crate::d3dx::buffer::Buffer;
use crate::d3dx::exports;
use crate::d3dx::text::{Wide, path};

/// Declares the three exports that differ only in where the file goes.
macro_rules! to_each_destination {
    ($([$file_a:ident, $file_w:ident, $memory:ident]($($arguments:tt)*) $body:block)*) => {$(
        exports! {
            fn $file_a(name: In<u8>, $($arguments)*) {
                d3dx::file::write(path(name)?, &$body?)
            }
            fn $file_w(name: In<Wide>, $($arguments)*) {
                d3dx::file::write(path(name)?, &$body?)
            }
            fn $memory(buffer: Interface, $($arguments)*) {
                let (buffer, file): (_, Result<Vec<u8>>) = (buffer.required()?, $body);
                buffer.give(Buffer::create(&file?))
            }
        }
    )*};
}

to_each_destination! {
    [D3DXSaveSurfaceToFileA, D3DXSaveSurfaceToFileW, D3DXSaveSurfaceToFileInMemory](
        format: u32, from: Ptr, palette: In<Palette>, rect: In<Rect>,
    ) {
        let palette = palette.optional();
        save_surface_to_file_in_memory(ImageFileFormat(format), surface(from)?, palette.as_ref(), rect.optional())
    }

    [D3DXSaveVolumeToFileA, D3DXSaveVolumeToFileW, D3DXSaveVolumeToFileInMemory](
        format: u32, from: Ptr, palette: In<Palette>, area: In<Box3d>,
    ) {
        let palette = palette.optional();
        save_volume_to_file_in_memory(ImageFileFormat(format), volume(from)?, palette.as_ref(), area.optional())
    }

    [D3DXSaveTextureToFileA, D3DXSaveTextureToFileW, D3DXSaveTextureToFileInMemory](
        format: u32, from: Ptr, palette: In<Palette>,
    ) {
        save_texture_to_file_in_memory(ImageFileFormat(format), texture(from)?, palette.optional().as_ref())
    }
}
