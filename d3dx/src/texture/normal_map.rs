//! Normal maps from height maps.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Palette, Texture};
use glam::{Vec3, Vec4};

use super::convert::{Destination, Family, Reader, Remap, Source, Writer, luminance};
use super::level::Level;
use super::{DEFAULT, Filter};
use crate::error::{invalid, require};

bitflags::bitflags! {
    /// How a normal map is made.
    #[doc(alias = "D3DX_NORMALMAP")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct NormalMapFlags: u32 {
        /// Mirrors at the left and right edges, which otherwise wrap.
        const MIRROR_U = 1 << 16;
        /// Mirrors at the top and bottom.
        const MIRROR_V = 1 << 17;
        /// Mirrors at every edge.
        const MIRROR = 3 << 16;
        /// Turns every normal round.
        const INVERTSIGN = 1 << 19;
        /// Alpha says how open a texel is to light: 1 unless its neighbours are higher.
        const COMPUTE_OCCLUSION = 1 << 20;
    }
}

/// Where a texel has its height.
#[doc(alias = "D3DX_CHANNEL")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Channel(pub u32);

impl Channel {
    /// Red.
    pub const RED: Self = Self(1);
    /// Blue.
    pub const BLUE: Self = Self(2);
    /// Green.
    pub const GREEN: Self = Self(4);
    /// Alpha.
    pub const ALPHA: Self = Self(8);
    /// The luminance of red, green and blue.
    pub const LUMINANCE: Self = Self(16);
}

/// Fills each level of `texture` with the normals of the same level of `source`, whose heights are multiplied by
/// `amplitude`. The two may be the same texture.
///
/// # Errors
/// `D3DERR_INVALIDCALL` unless both have the same size and levels, `texture` has three channels and `source` is
/// unsigned; and for unknown flags or channels.
#[doc(alias = "D3DXComputeNormalMap")]
pub fn compute_normal_map(
    texture: &Texture,
    source: &Texture,
    source_palette: Option<&Palette>,
    flags: NormalMapFlags,
    channel: Channel,
    amplitude: f32,
) -> Result<()> {
    let flags = if flags.bits() == DEFAULT { NormalMapFlags::empty() } else { flags };
    require!(NormalMapFlags::all().contains(flags), "{flags:?} are not the flags of a normal map");
    let height: fn(Vec4) -> f32 = match channel {
        Channel::RED | Channel(DEFAULT) => |texel| texel.x,
        Channel::GREEN => |texel| texel.y,
        Channel::BLUE => |texel| texel.z,
        Channel::ALPHA => |texel| texel.w,
        Channel::LUMINANCE => luminance,
        _ => return Err(invalid!("{channel:?} is not one channel")),
    };
    let (normals, heights) = (Level::all(texture)?.concat(), Level::all(source)?.concat());
    let [to, from] = [&normals, &heights].map(|levels| (levels[0].size(), levels.len()));
    require!(to == from, "the size and levels of the normal map are {to:?}, and those of the heights {from:?}");
    let (to, from) = (normals[0].codec()?, heights[0].codec()?);
    require!(to.holds_vectors(), "{:?} cannot hold a normal", to.format);
    require!(from.family != Family::Bump, "{:?} cannot hold heights", from.format);

    normals.iter().zip(&heights).try_for_each(|(normals, heights)| {
        let heights = heights.read(None, source_palette, |source: Source| {
            let (mut reader, mut heights) = (Reader::new(source, Filter::NONE, None), Vec::new());
            for y in 0..source.size[1] {
                heights.extend(reader.row(y, 0).iter().map(|texel| height(*texel) * amplitude));
            }
            Ok(heights)
        })?;
        normals.write(None, None, |destination| {
            write_normals(&heights, destination, flags);
            Ok(())
        })
    })
}

fn write_normals(heights: &[f32], destination: Destination, flags: NormalMapFlags) {
    let [width, height, _] = destination.size.map(|side| side as usize);
    let around = |at: usize, count: usize, mirror: NormalMapFlags| match flags.contains(mirror) {
        true => [at.saturating_sub(1), at, (at + 1).min(count - 1)],
        false => [(at + count - 1) % count, at, (at + 1) % count],
    };
    let sign = if flags.contains(NormalMapFlags::INVERTSIGN) { -1.0 } else { 1.0 };
    let remap = Remap::new(Some(Vec3::NEG_ONE.extend(0.0)), destination.codec.floor());
    Writer::new(destination, Filter::NONE, remap).write(|y, _, row| {
        let rows = around(y as usize, height, NormalMapFlags::MIRROR_V);
        for (x, texel) in row.iter_mut().enumerate() {
            let near = rows.map(|y| around(x, width, NormalMapFlags::MIRROR_U).map(|x| heights[y * width + x]));
            // Only the corners shape the normal.
            let [[top_left, _, top_right], [_, centre, _], [bottom_left, _, bottom_right]] = near;
            let (falling, rising) = (top_left - bottom_right, bottom_left - top_right);
            let normal = Vec3::new(falling + rising, falling - rising, 4.0).normalize();
            let rise = match flags.contains(NormalMapFlags::COMPUTE_OCCLUSION) {
                true => near.as_flattened().iter().map(|height| (height - centre).max(0.0)).sum::<f32>() / 8.0,
                false => 0.0,
            };
            *texel = (normal * sign).extend(1.0 - rise / (1.0 + rise * rise).sqrt());
        }
    });
}
