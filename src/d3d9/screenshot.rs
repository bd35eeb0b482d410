//! Where a copy of the front buffer goes in the application's surface.

use super::error::{invalid, require};
use super::{Box3d, DisplayMode, PresentParameters, Surface, SurfaceDesc};
use crate::Result;
use crate::format::{Format as Texels, Image, convert};

pub(super) struct Screenshot {
    texels: Texels,
    frame: [u32; 2],
    /// The rectangle that the frame is stretched over. It may reach outside the surface.
    corner: [i64; 2],
    extent: [u32; 2],
}

impl Screenshot {
    pub fn new(present: &PresentParameters, screen: DisplayMode, to: &SurfaceDesc) -> Result<Self> {
        let texels = present.back_buffer_format.traits().ok_or_else(|| invalid!("there is no back buffer"))?.texels;
        let frame @ [width, height] = [present.back_buffer_width, present.back_buffer_height];
        let is_desktop = present.windowed && to.width >= screen.width && to.height >= screen.height;
        let window = present.device_window.as_ref().filter(|_| is_desktop);
        if let Some(((x, y), extent)) = window.and_then(|window| Some((window.position()?, window.size()))) {
            return Ok(Self { texels, frame, corner: [x.into(), y.into()], extent: extent.into() });
        }
        require!(width <= to.width && height <= to.height, "source is {width}x{height}, destination is {to:?}");
        Ok(Self { texels, frame, corner: [0; 2], extent: frame })
    }

    /// The screen has no alpha, so the copy is opaque.
    pub fn deliver(&self, bytes: &[u8], destination: &Surface) {
        const ARGB: Texels = Texels::Bgra8Unorm;
        let size = [self.frame[0], self.frame[1], 1];
        let mut frame = vec![[0; 4]; size[0] as usize * size[1] as usize];
        let converted = (ARGB, Image::tight(frame.as_flattened_mut(), ARGB, size));
        convert(size, (self.texels, Image::tight(bytes, self.texels, size)), converted);

        let [columns, rows] = [0, 1].map(|axis| {
            let clip = |edge: i64| edge.clamp(0, destination.size()[axis].into()) as u32;
            clip(self.corner[axis])..clip(self.corner[axis] + i64::from(self.extent[axis]))
        });
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let area = Box3d::between([columns.start, rows.start, 0], [columns.end, rows.end, 1]);
        let columns: Vec<_> = columns.map(|x| self.nearest(0, x)).collect();
        let shown: Vec<_> = rows
            .map(|y| &frame[self.nearest(1, y) * size[0] as usize..])
            .flat_map(|row| columns.iter().map(|x| [row[*x][0], row[*x][1], row[*x][2], u8::MAX]))
            .collect();
        destination.images.write(destination.index, area, Image::tight(shown.as_flattened(), ARGB, area.size()));
    }

    /// The frame's column or row under the centre of one of the surface's.
    fn nearest(&self, axis: usize, at: u32) -> usize {
        let halves = 2 * (i64::from(at) - self.corner[axis]) + 1;
        (halves * i64::from(self.frame[axis]) / (2 * i64::from(self.extent[axis]))) as usize
    }
}
