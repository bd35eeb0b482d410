//! YV12 and NV12 surfaces: filling, copying, and giving them to the GPU.

use super::Images;
use crate::d3d9::{Box3d, Pool};
use crate::format::{Format as Texels, Image, Planes};

fn pixels(area: Box3d) -> impl Iterator<Item = (usize, usize)> {
    (area.top..area.bottom).flat_map(move |y| (area.left..area.right).map(move |x| (x as usize, y as usize)))
}

impl Images {
    /// `None` for the other formats.
    pub fn planes(&self) -> Option<Planes> {
        let chroma = self.desc.format.chroma()?;
        Some(Planes { chroma, pitch: self.layout(0).row_pitch as usize, height: self.desc.size[1] as usize })
    }

    pub(super) fn upload_planes(&self, planes: Planes, bytes: &[u8]) {
        let size = self.desc.size;
        let rgba = planes.to_rgba(bytes, size[0] as usize);
        self.send(0, Box3d::of_size(size), Image::tight(rgba.as_flattened(), Texels::Rgbx8Unorm, size));
    }

    /// Gives the pixels of a rectangle these Y, U and V, row after row.
    pub fn write_planes(&self, area: Box3d, values: impl IntoIterator<Item = [u8; 3]>) {
        let mut memory = self.memory.lock();
        let (Some(planes), Some(bytes)) = (self.planes(), memory.images[0].bytes.as_deref_mut()) else { return };
        for ((x, y), yuv) in pixels(area).zip(values) {
            planes.samples(x, y).into_iter().zip(yuv).for_each(|(at, value)| bytes[at] = value);
        }
        if self.desc.pool == Pool::Default {
            self.upload_planes(planes, bytes);
        }
    }

    /// Copies a rectangle to one of the same size in another planar surface.
    pub fn copy_planes(&self, read: Box3d, destination: &Self, written: Box3d) {
        let memory = self.memory.lock();
        let (Some(planes), Some(bytes)) = (self.planes(), memory.images[0].bytes.as_deref()) else { return };
        let values: Vec<_> = pixels(read).map(|(x, y)| planes.samples(x, y).map(|at| bytes[at])).collect();
        drop(memory);
        destination.write_planes(written, values);
    }
}
