//! The textures that hold a font's glyphs, in rows.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{DeviceHandle, Format, LockFlags, Rect, Texture};
use glam::UVec2;

use super::face::Bitmap;
use crate::overlay;

pub struct Atlas {
    device: DeviceHandle,
    levels: u32,
    usual_size: u32,
    page: Option<Page>,
}

struct Page {
    texture: Texture,
    size: u32,
    /// Where the next glyph goes, and how far down its row reaches.
    cursor: UVec2,
    bottom: u32,
}

impl Page {
    fn reserve(&mut self, size: UVec2) -> Option<(Texture, UVec2)> {
        if self.cursor.x + size.x > self.size {
            self.cursor = UVec2::new(0, self.bottom);
        }
        let corner = Some(self.cursor).filter(|corner| (*corner + size).max_element() <= self.size)?;
        self.cursor.x += size.x;
        self.bottom = self.bottom.max(corner.y + size.y);
        Some((self.texture.clone(), corner))
    }
}

impl Atlas {
    pub fn new(device: &DeviceHandle, line_height: u32, mip_levels: u32) -> Self {
        // In the last level of use, a glyph is one texel.
        let cell = line_height.clamp(1, 2048).next_power_of_two();
        let levels = if mip_levels == 0 { u32::MAX } else { mip_levels }.min(cell.ilog2() + 1);
        Self { device: device.clone(), levels, usual_size: (4 * cell).clamp(256, 2048), page: None }
    }

    /// The texture and the place that a bitmap gets.
    pub fn add(&mut self, bitmap: &Bitmap) -> Result<(Texture, Rect)> {
        // A glyph has whole texels in every level, so that none mixes with its neighbour.
        let mut size = bitmap.size.map(|length| length.next_multiple_of(1 << (self.levels - 1)));
        let (texture, corner) = match self.page.as_mut().and_then(|page| page.reserve(size)) {
            Some(place) => place,
            None => {
                let side = self.usual_size.max(size.max_element().next_power_of_two());
                let texture = overlay::create_texture(&self.device, side, self.levels, Format::A8R8G8B8)?;
                for level in 0..self.levels {
                    let blank = vec![texel(0); (side >> level).pow(2) as usize];
                    texture.lock_rect(level, None, LockFlags::empty())?.copy_from(&blank)?;
                }
                self.page = Some(Page { texture: texture.clone(), size: side, cursor: size.with_y(0), bottom: size.y });
                (texture, UVec2::ZERO)
            }
        };
        let mut coverage = vec![0; size.element_product() as usize];
        for (to, from) in coverage.chunks_mut(size.x as usize).zip(bitmap.coverage.chunks(bitmap.size.x as usize)) {
            to[..from.len()].copy_from_slice(from);
        }
        for level in 0..self.levels {
            let texels: Vec<_> = coverage.iter().copied().map(texel).collect();
            texture.lock_rect(level, Some(rect(corner >> level, size)), LockFlags::empty())?.copy_from(&texels)?;
            (coverage, size) = (halve(&coverage, size.x as usize), size / 2);
        }
        Ok((texture, rect(corner, bitmap.size)))
    }
}

fn texel(coverage: u8) -> u32 {
    u32::from(coverage) << 24 | 0xFF_FFFF
}

fn rect(corner: UVec2, size: UVec2) -> Rect {
    let ([left, top], [right, bottom]) = (corner.as_ivec2().into(), (corner + size).as_ivec2().into());
    Rect { left, top, right, bottom }
}

fn halve(coverage: &[u8], width: usize) -> Vec<u8> {
    let mean = |rows: &[u8], x: usize| {
        let sum: u32 = [x, x + 1, x + width, x + width + 1].map(|at| u32::from(rows[at])).iter().sum();
        ((sum + 2) / 4) as u8
    };
    coverage.chunks_exact(2 * width).flat_map(|rows| (0..width / 2).map(move |x| mean(rows, 2 * x))).collect()
}
