//! Reads and writes surfaces and volumes, in whatever pool.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;

use super::Size;
use super::convert::{Codec, Destination, Source, View, size_of_box};

/// The corners of a box.
pub(super) type Area = [Size; 2];

pub(super) fn area_of_rect(Rect { left, top, right, bottom }: Rect) -> Area {
    [[left, top, 0], [right, bottom, 1]].map(|corner| corner.map(i32::cast_unsigned))
}

pub(super) fn area_of_box(Box3d { left, top, right, bottom, front, back }: Box3d) -> Area {
    [[left, top, front], [right, bottom, back]]
}

#[derive(Clone, PartialEq)]
pub(super) enum Level {
    Surface(Surface),
    Volume(Volume),
}

impl Level {
    /// The levels of each face.
    pub fn all(texture: &BaseTexture) -> Result<Vec<Vec<Self>>> {
        let (flat, cube, volume) = (texture.to_texture(), texture.to_cube_texture(), texture.to_volume_texture());
        let level = |face, level| match (&flat, &cube, &volume) {
            (Some(flat), ..) => flat.get_surface_level(level).map(Self::Surface),
            (_, Some(cube), _) => cube.get_cube_map_surface(CubeFace(face), level).map(Self::Surface),
            (.., Some(volume)) => volume.get_volume_level(level).map(Self::Volume),
            _ => unreachable!("a texture is of one of the three kinds"),
        };
        let faces = 0..if cube.is_some() { 6 } else { 1 };
        faces.map(|face| (0..texture.get_level_count()).map(|index| level(face, index)).collect()).collect()
    }

    pub fn size(&self) -> Size {
        self.describe().1
    }

    pub fn codec(&self) -> Result<Codec> {
        Codec::new(self.describe().0)
    }

    fn describe(&self) -> (Format, Size) {
        match self {
            Self::Surface(surface) => {
                let SurfaceDesc { format, width, height, .. } = surface.get_desc();
                (format, [width, height, 1])
            }
            Self::Volume(volume) => {
                let VolumeDesc { format, width, height, depth, .. } = volume.get_desc();
                (format, [width, height, depth])
            }
        }
    }

    fn lock(&self, [[left, top, front], [right, bottom, back]]: Area, flags: LockFlags) -> Result<ImageLock> {
        match self {
            Self::Surface(surface) => {
                let [left, top, right, bottom] = [left, top, right, bottom].map(u32::cast_signed);
                surface.lock_rect(Some(Rect { left, top, right, bottom }), flags)
            }
            Self::Volume(volume) => volume.lock_box(Some(Box3d { left, top, right, bottom, front, back }), flags),
        }
    }

    /// The surface, if only the GPU can reach it.
    fn beyond_locks(&self) -> Option<&Surface> {
        match self {
            Self::Surface(surface) if !surface.is_lockable() => Some(surface),
            _ => None,
        }
    }

    /// Shows `look` a box, or all of it.
    pub fn read<T>(
        &self,
        area: Option<Area>,
        palette: Option<&Palette>,
        look: impl FnOnce(Source) -> Result<T>,
    ) -> Result<T> {
        let (codec, size) = (self.codec()?, self.size());
        let (whole, area) = ([[0; 3], size], area.unwrap_or([[0; 3], size]));
        size_of_box(area, size)?;
        if let Some(surface) = self.beyond_locks() {
            return look(View::tight(&surface.download()?[..], codec, size, palette).part(area)?);
        }
        let lock = self.lock(whole, LockFlags::READONLY)?;
        let (row_pitch, slice_pitch) = (lock.pitch(), lock.slice_pitch());
        look(View { row_pitch, slice_pitch, ..View::tight(&lock[..], codec, size, palette) }.part(area)?)
    }

    /// Has `fill` write a box, or all of it.
    pub fn write(
        &self,
        area: Option<Area>,
        palette: Option<&Palette>,
        fill: impl FnOnce(Destination) -> Result<()>,
    ) -> Result<()> {
        let (codec, extent) = (self.codec()?, self.size());
        let area @ [start, end] = area.unwrap_or([[0; 3], extent]);
        let size = size_of_box(area, extent)?;
        if size.contains(&0) {
            return fill(View::tight(&mut [], codec, size, palette));
        }
        let block = [codec.block[0], codec.block[1], 1];
        let first: Size = std::array::from_fn(|axis| start[axis] - start[axis] % block[axis]);
        let last: Size = std::array::from_fn(|axis| end[axis].next_multiple_of(block[axis]).min(extent[axis]));
        let fill = |mut lock: ImageLock| {
            let (row_pitch, slice_pitch) = (lock.pitch(), lock.slice_pitch());
            let [start, blocks] = [start, last].map(|corner| std::array::from_fn(|axis| corner[axis] - first[axis]));
            fill(View { row_pitch, slice_pitch, start, size, ..View::tight(&mut lock[..], codec, blocks, palette) })
        };
        let Some(surface) = self.beyond_locks() else { return fill(self.lock([first, last], LockFlags::empty())?) };

        let copy = staging(surface, codec)?;
        if [first, last] != area {
            copy.lock_rect(None, LockFlags::empty())?.copy_from(&surface.download()?)?;
        }
        fill(Self::Surface(copy.clone()).lock([first, last], LockFlags::empty())?)?;
        let [left, top, right, bottom] = [first[0], first[1], last[0], last[1]].map(u32::cast_signed);
        surface.get_device().update_surface(&copy, Some(Rect { left, top, right, bottom }), surface, Some((left, top)))
    }
}

/// A surface like this one in system memory. Only a mip can have a size that is not whole blocks.
fn staging(surface: &Surface, codec: Codec) -> Result<Surface> {
    let SurfaceDesc { width, height, format, .. } = surface.get_desc();
    let level = codec.block[1].ilog2().saturating_sub((width | height).trailing_zeros());
    let device = surface.get_device();
    device
        .create_texture(width << level, height << level, level + 1, Usage::empty(), format, Pool::SystemMem)?
        .get_surface_level(level)
}
