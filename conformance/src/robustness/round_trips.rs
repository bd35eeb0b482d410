//! Every format gives back the bytes that it was given, from memory and from the GPU.

use d3d_wgpu::d3d9::{Format, ImageLock, LockFlags, Pool, Rect, Usage};
use d3d_wgpu::{d3d9, d3d10};

use super::random::Random;
use crate::prelude::*;

const SIZE: [u32; 2] = [20, 12];
/// A rectangle of whole blocks.
const PART: Rect = Rect::new(4, 4, 16, 8);

/// Every format of images that Direct3D 9 has.
pub fn formats() -> Vec<Format> {
    let codes = "UYVY YUY2 RGBG GRGB DXT1 DXT2 DXT3 DXT4 DXT5 ATI1 ATI2 INTZ DF16 DF24 NULL".split(' ');
    let numbers = (0..128).chain(codes.map(|code| bytemuck::pod_read_unaligned(code.as_bytes())));
    numbers.map(Format).filter(|format| format.row_bytes(1).is_some()).collect()
}

/// Writes noise to a lock, and to the same place in `model`, which holds all rows of the level.
fn scribble(mut lock: ImageLock, format: Format, rect: Option<Rect>, model: &mut Vec<Vec<u8>>, random: &mut Random) {
    let Rect { left, top, .. } = rect.unwrap_or_default();
    let (start, first) = (format.row_bytes(left as u32).unwrap_or(0) as usize, format.rows(top as u32).unwrap_or(0));
    for (index, row) in (first as usize..).zip(lock.rows_mut()) {
        row.fill_with(|| random.bits() as u8);
        match model.get_mut(index) {
            Some(known) => known[start..][..row.len()].copy_from_slice(row),
            None => model.push(row.to_vec()),
        }
    }
}

/// Gives each signed field that holds its least number the next. Both are -1, and a format that is widened for the GPU
/// comes back with the second.
fn with_one_minus_one(format: Format, row: &[u8]) -> Vec<u8> {
    let (fields, bits) = match format {
        Format::L6V5U5 => (2, 5),
        Format::V8U8 | Format::X8L8V8U8 => (2, 8),
        Format::Q8W8V8U8 => (4, 8),
        Format::A2W10V10U10 => (3, 10),
        Format::V16U16 => (2, 16),
        Format::Q16W16V16U16 => (4, 16),
        _ => return row.to_vec(),
    };
    let texels = row.chunks(format.row_bytes(1).unwrap_or(1) as usize).flat_map(|bytes| {
        let mut texel = bytes.iter().rev().fold(0, |texel, byte| texel << 8 | u64::from(*byte));
        for shift in (0..fields).map(|field| field * bits) {
            texel |= u64::from(texel >> shift & ((1 << bits) - 1) == 1 << (bits - 1)) << shift;
        }
        texel.to_le_bytes().into_iter().take(bytes.len())
    });
    texels.collect()
}

/// The bits of a texel that mean nothing, and so need not come back from the GPU.
fn unused(format: Format) -> &'static [u8] {
    match format {
        Format::X8R8G8B8 | Format::X8B8G8R8 | Format::X8L8V8U8 => &[0, 0, 0, 0xFF],
        Format::X1R5G5B5 => &[0, 0x80],
        Format::X4R4G4B4 => &[0, 0xF0],
        _ => &[0],
    }
}

fn differs<'a>(rows: impl Iterator<Item = &'a [u8]>, model: &[Vec<u8>], unused: &[u8]) -> bool {
    let masked = |bytes: Vec<u8>| Vec::from_iter(bytes.iter().zip(unused.iter().cycle()).map(|(byte, it)| byte | it));
    masked(rows.collect::<Vec<_>>().concat()) != masked(model.concat())
}

fn differs_in_meaning(lock: &ImageLock, model: &[Vec<u8>], format: Format) -> bool {
    let read = Vec::from_iter(lock.rows().flat_map(|row| with_one_minus_one(format, row)));
    differs([&read[..]].into_iter(), &[with_one_minus_one(format, &model.concat())], unused(format))
}

#[case]
async fn every_lockable_level_keeps_its_bytes(t: &Context) -> Result {
    let (f, mut random, mut tested) = (crate::d3d9::fixture::Fixture::new(t).await?, Random(1), 0);
    let pools = [Pool::Managed, Pool::SystemMem, Pool::Scratch].map(|pool| (Usage::empty(), pool));
    for format in formats() {
        for (usage, pool) in pools.into_iter().chain([(Usage::DYNAMIC, Pool::Default)]) {
            let Ok(texture) = f.create_texture(SIZE[0], SIZE[1], 0, usage, format, pool) else { continue };
            let mut models = vec![Vec::new(); texture.get_level_count() as usize];
            for (level, rect) in (0..texture.get_level_count()).map(|level| (level, None)).chain([(0, Some(PART))]) {
                let lock = texture.lock_rect_async(level, rect, LockFlags::empty()).await?;
                scribble(lock, format, rect, &mut models[level as usize], &mut random);
            }
            texture.pre_load();
            for (level, model) in (0..).zip(&models) {
                let lock = texture.lock_rect_async(level, None, LockFlags::READONLY).await?;
                assert!(!differs(lock.rows(), model, &[0]), "level {level} of {format:?} in {pool:?}");
            }
            tested += 1;
        }
    }
    assert!(tested >= 4 * 45, "only {tested} textures could be made");
    Ok(())
}

#[case]
async fn every_plain_surface_comes_back_from_the_gpu(t: &Context) -> Result {
    let (mut f, mut random) = (crate::d3d9::fixture::Fixture::new(t).await?, Random(2));
    let (mut tested, mut wrong) = (0, Vec::new());
    for format in formats() {
        let plain = |pool| f.create_offscreen_plain_surface(SIZE[0], SIZE[1], format, pool);
        let (Ok(source), Ok(first), Ok(second)) = (plain(Pool::SystemMem), plain(Pool::Default), plain(Pool::Default))
        else {
            continue;
        };
        let mut model = Vec::new();
        for rect in [None, Some(PART)] {
            scribble(source.lock_rect(rect, LockFlags::empty())?, format, rect, &mut model, &mut random);
            f.update_surface(&source, rect, &first, rect.map(|rect| (rect.left, rect.top)))?;
            f.stretch_rect(&first, rect, &second, rect, d3d9::TextureFilter::None)?;
        }
        let lock = second.lock_rect_async(None, LockFlags::READONLY).await?;
        wrong.extend(differs_in_meaning(&lock, &model, format).then_some(format));
        tested += 1;
    }
    assert!(tested >= 43 && wrong.is_empty(), "of {tested} formats, these differ: {wrong:?}");
    Ok(())
}

#[case]
async fn copy_rects_brings_every_level_back_from_the_gpu(t: &Context) -> Result {
    let (device, mut random) = (crate::d3d8::fixture::device(t).await?, Random(3));
    let (mut tested, mut wrong) = (0, Vec::new());
    for format in formats().into_iter().filter(|format| *format != Format::Null) {
        let create = |pool| device.create_texture(SIZE[0], SIZE[1], 0, Usage::empty(), format, pool);
        let [Ok(source), Ok(remote), Ok(copy)] = [Pool::SystemMem, Pool::Default, Pool::Managed].map(create) else {
            continue;
        };
        for level in 0..source.get_level_count() {
            let mut model = Vec::new();
            scribble(source.lock_rect(level, None, LockFlags::empty())?, format, None, &mut model, &mut random);
            let remote = remote.get_surface_level(level)?;
            device.copy_rects(&source.get_surface_level(level)?, &[], &remote, &[])?;
            device.copy_rects_async(&remote, &[], &copy.get_surface_level(level)?, &[]).await?;
            let lock = copy.lock_rect(level, None, LockFlags::READONLY)?;
            wrong.extend(differs_in_meaning(&lock, &model, format).then_some((format, level)));
        }
        tested += 1;
    }
    assert!(tested >= 30 && wrong.is_empty(), "of {tested} formats, these levels differ: {wrong:?}");
    Ok(())
}

#[case(no_gl)]
async fn every_direct3d_10_subresource_comes_back_from_the_gpu(t: &Context) -> Result {
    use d3d10::*;
    let (f, mut random) = (crate::d3d10::fixture::Fixture::new(t).await?, Random(4));
    let (mut tested, mut wrong) = (0, Vec::new());
    for format in (0..=115).filter_map(|number| Format::try_from(number).ok()) {
        let [width, height] = SIZE;
        let desc = Texture2DDesc { width, height, format, mip_levels: 3, array_size: 2, ..Default::default() };
        let Ok(texture) = f.create_texture_2d(&desc, None) else { continue };
        let name = format!("{format:?}");
        let is_float_depth = name.contains("X24") && name.contains("32") || format == Format::D32Float;
        let has_stencil = name.contains("24");
        let contents = [0, 1, 2, 3, 4, 5].map(|subresource| {
            let (width, height) = (width >> (subresource % 3), height >> (subresource % 3));
            let pitch = format.image_span([width, 1, 1], 0, 0).unwrap_or(0) as u32;
            let mut bytes = random.bytes(format.image_span([width, height, 1], pitch, 0).unwrap_or(0) as usize);
            if is_float_depth {
                // From 0.5 to 1, where a float's steps are those of 24 bits. After the stencil come unused bytes.
                let (kept, set) = (0xFF_007F_FFFF_u64.to_le_bytes(), 0x3F00_0000_u64.to_le_bytes());
                let masks = kept.into_iter().zip(set).take(if has_stencil { 8 } else { 4 }).cycle();
                bytes.iter_mut().zip(masks).for_each(|(byte, (kept, set))| *byte = *byte & kept | set);
            }
            f.update_subresource(&texture, subresource, None, &bytes, pitch, 0);
            bytes
        });
        let unused: &[u8] = if name.starts_with("B8G8R8X8") { &[0, 0, 0, 0xFF] } else { &[0] };
        let staging = f.stage(&texture)?;
        for (subresource, bytes) in (0..).zip(contents) {
            let mapped = staging.map_async(subresource, Map::Read).await?;
            let is_wrong = if has_stencil {
                // Beside stencil, WebGPU promises only 24 bits of depth, moved as floats. That can cost the last bit.
                let [read, written] = [&*mapped, &bytes].map(bytemuck::pod_collect_to_vec::<u8, u32>);
                let tolerances = [1, u32::from(!is_float_depth)].into_iter().cycle();
                read.into_iter()
                    .zip(written)
                    .zip(tolerances)
                    .any(|((read, written), most)| read.abs_diff(written) > most)
            } else {
                differs([&*mapped].into_iter(), &[bytes], unused)
            };
            wrong.extend(is_wrong.then_some((format, subresource)));
        }
        tested += 1;
    }
    assert!(tested >= 90 && wrong.is_empty(), "of {tested} formats, these subresources differ: {wrong:?}");
    Ok(())
}
