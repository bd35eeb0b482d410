//! Fills surfaces, volumes and textures that exist.

use std::borrow::Cow;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{BaseTexture, Box3d, Format, Palette, Rect};
use d3dx::glam::Vec4;
use d3dx::texture::*;

use super::from_each_source;
use super::objects::{surface, texture, texture_as, volume};
use crate::com::*;
use crate::d3d9::invalid;
use crate::d3dx::exports;

/// `LPD3DXFILL2D` or `LPD3DXFILL3D`.
type Fill<const N: usize> = Option<unsafe extern "system" fn(*mut [f32; 4], *const [f32; N], *const [f32; N], usize)>;

fn color_function<V: Into<[f32; N]>, const N: usize>(function: Fill<N>, data: usize) -> Result<impl Fn(V, V) -> Vec4> {
    let function = function.ok_or_else(|| invalid("the function is null"))?;
    Ok(move |centre: V, size: V| {
        let mut color = [0.0; 4];
        // SAFETY: the application passes a function of this type, and the three pointers are valid.
        unsafe { function(&mut color, &centre.into(), &size.into(), data) };
        color.into()
    })
}

fn texels<'call>(memory: In<u8>, format: Format, [row, slice]: [u32; 2], area: Box3d) -> Result<Cow<'call, [u8]>> {
    if memory.is_null() {
        return Err(invalid("the source is null"));
    }
    // SAFETY: the application's image holds the box, at the pitches that it gives.
    unsafe { memory.slice(memory_span(format, row, slice, area).try_into().unwrap_or(usize::MAX)) }
}

from_each_source! {
    [
        D3DXLoadSurfaceFromFileA, D3DXLoadSurfaceFromFileW,
        D3DXLoadSurfaceFromResourceA, D3DXLoadSurfaceFromResourceW, D3DXLoadSurfaceFromFileInMemory,
    ] (to: Ptr, palette: In<Palette>, to_rect: In<Rect>,) file (
        from_rect: In<Rect>, filter: u32, color_key: u32, info: Out<ImageInfo>,
    ) {
        let (to, palette, to_rect, from_rect) = (surface(to)?, palette.optional(), to_rect.optional(), from_rect.optional());
        load_surface_from_file_in_memory(to, palette.as_ref(), to_rect, &file?, from_rect, Filter(filter), color_key)
            .map(|found| info.set_optional(found))
    }

    [
        D3DXLoadVolumeFromFileA, D3DXLoadVolumeFromFileW,
        D3DXLoadVolumeFromResourceA, D3DXLoadVolumeFromResourceW, D3DXLoadVolumeFromFileInMemory,
    ] (to: Ptr, palette: In<Palette>, to_box: In<Box3d>,) file (
        from_box: In<Box3d>, filter: u32, color_key: u32, info: Out<ImageInfo>,
    ) {
        let (to, palette, to_box, from_box) = (volume(to)?, palette.optional(), to_box.optional(), from_box.optional());
        load_volume_from_file_in_memory(to, palette.as_ref(), to_box, &file?, from_box, Filter(filter), color_key)
            .map(|found| info.set_optional(found))
    }
}

exports! {
    fn D3DXLoadSurfaceFromMemory(
        to: Ptr, to_palette: In<Palette>, to_rect: In<Rect>,
        from: In<u8>, format: Format, pitch: u32, from_palette: In<Palette>, from_rect: In<Rect>,
        filter: u32, color_key: u32,
    ) {
        let (to, rect) = (surface(to)?, from_rect.get()?);
        let [left, top, right, bottom] = [rect.left, rect.top, rect.right, rect.bottom].map(i32::cast_unsigned);
        let from = texels(from, format, [pitch, 0], Box3d { left, top, right, bottom, front: 0, back: 1 })?;
        load_surface_from_memory(
            to, to_palette.optional().as_ref(), to_rect.optional(),
            &from, format, pitch, from_palette.optional().as_ref(), rect,
            Filter(filter), color_key,
        )
    }

    fn D3DXLoadVolumeFromMemory(
        to: Ptr, to_palette: In<Palette>, to_box: In<Box3d>,
        from: In<u8>, format: Format, row_pitch: u32, slice_pitch: u32, from_palette: In<Palette>, from_box: In<Box3d>,
        filter: u32, color_key: u32,
    ) {
        let (to, from_box) = (volume(to)?, from_box.get()?);
        let from = texels(from, format, [row_pitch, slice_pitch], from_box)?;
        load_volume_from_memory(
            to, to_palette.optional().as_ref(), to_box.optional(),
            &from, format, row_pitch, slice_pitch, from_palette.optional().as_ref(), from_box,
            Filter(filter), color_key,
        )
    }

    fn D3DXLoadSurfaceFromSurface(
        to: Ptr, to_palette: In<Palette>, to_rect: In<Rect>,
        from: Ptr, from_palette: In<Palette>, from_rect: In<Rect>,
        filter: u32, color_key: u32,
    ) {
        load_surface_from_surface(
            surface(to)?, to_palette.optional().as_ref(), to_rect.optional(),
            surface(from)?, from_palette.optional().as_ref(), from_rect.optional(),
            Filter(filter), color_key,
        )
    }

    fn D3DXLoadVolumeFromVolume(
        to: Ptr, to_palette: In<Palette>, to_box: In<Box3d>,
        from: Ptr, from_palette: In<Palette>, from_box: In<Box3d>,
        filter: u32, color_key: u32,
    ) {
        load_volume_from_volume(
            volume(to)?, to_palette.optional().as_ref(), to_box.optional(),
            volume(from)?, from_palette.optional().as_ref(), from_box.optional(),
            Filter(filter), color_key,
        )
    }

    fn D3DXFilterTexture(of: Ptr, palette: In<Palette>, source_level: u32, filter: u32) {
        filter_texture(texture(of)?, palette.optional().as_ref(), source_level, Filter(filter))
    }

    fn D3DXFillTexture(to: Ptr, function: Fill<2>, data: usize) {
        fill_texture(&texture_as(to, BaseTexture::to_texture)?, color_function(function, data)?)
    }

    fn D3DXFillCubeTexture(to: Ptr, function: Fill<3>, data: usize) {
        fill_cube_texture(&texture_as(to, BaseTexture::to_cube_texture)?, color_function(function, data)?)
    }

    fn D3DXFillVolumeTexture(to: Ptr, function: Fill<3>, data: usize) {
        fill_volume_texture(&texture_as(to, BaseTexture::to_volume_texture)?, color_function(function, data)?)
    }

    fn D3DXComputeNormalMap(to: Ptr, from: Ptr, palette: In<Palette>, flags: u32, channel: u32, amplitude: f32) {
        let (to, from) = (texture_as(to, BaseTexture::to_texture)?, texture_as(from, BaseTexture::to_texture)?);
        let flags = NormalMapFlags::from_bits_retain(flags);
        compute_normal_map(&to, &from, palette.optional().as_ref(), flags, Channel(channel), amplitude)
    }
}
