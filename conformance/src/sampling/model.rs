//! Direct3D's sampler, on the CPU.

use d3d_wgpu::d3d9::TextureAddress;
use glam::{IVec3, Vec3, Vec4};

pub const BORDER: u32 = 0x33FF_0099;

/// The bytes of a texel, red first. Neighbours differ widely.
pub fn texel([x, y, z]: [i32; 3], level: u32) -> [u8; 4] {
    [x * 71 + y * 13, y * 59 + z * 101 + 20, (x + y + z) % 2 * 200, level as i32 * 100 + x * 9].map(|it| it as u8)
}

pub fn color(bytes: [u8; 4]) -> Vec4 {
    Vec4::from(bytes.map(f32::from)) / 255.0
}

/// A texture of [`texel`]s with its sampler.
#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub size: IVec3,
    pub address: [TextureAddress; 3],
    pub linear: bool,
}

impl Model {
    pub fn level_size(&self, level: u32) -> IVec3 {
        (self.size >> level).max(IVec3::ONE)
    }

    fn fetch(&self, at: IVec3, level: u32) -> Vec4 {
        let size = self.level_size(level);
        let place = [0, 1, 2].map(|axis| {
            let (at, size) = (at[axis], size[axis]);
            let mirrored = |at: i32| at.max(-1 - at);
            match self.address[axis] {
                TextureAddress::Wrap => at.rem_euclid(size),
                TextureAddress::Mirror => mirrored((at + size).rem_euclid(2 * size) - size),
                TextureAddress::Clamp => at.clamp(0, size - 1),
                TextureAddress::MirrorOnce => mirrored(at).min(size - 1),
                _ => at,
            }
        });
        let inside = (0..3).all(|axis| (0..size[axis]).contains(&place[axis]));
        let [blue, green, red, alpha] = BORDER.to_le_bytes();
        color(if inside { texel(place, level) } else { [red, green, blue, alpha] })
    }

    pub fn sample(&self, at: Vec3, level: u32) -> Vec4 {
        let at = at * self.level_size(level).as_vec3();
        if !self.linear {
            return self.fetch(at.floor().as_ivec3(), level);
        }
        let first = (at - 0.5).floor();
        let corners = (0..8).map(|corner| IVec3::new(corner & 1, corner >> 1 & 1, corner >> 2) + first.as_ivec3());
        corners
            .map(|corner| self.fetch(corner, level) * (1.0 - (corner.as_vec3() + 0.5 - at).abs()).element_product())
            .sum()
    }
}
