//! How images lie in memory on Windows, and the arithmetic of boxes in them.

use std::array::from_fn;
use std::ops::{Deref, DerefMut};

use bytes::{Buf, Bytes, BytesMut};
use smallvec::SmallVec;

use crate::d3d9::Box3d;
use crate::d3d9::format::{Abilities, Traits};
use crate::format::{Format, Image};
use crate::gpu::Region;

/// The most that one resource takes of system memory, so that every offset and pitch fits an `i32`.
pub(super) const MOST_BYTES: u64 = (1 << 31) - 1024;
/// Room after the last image, for programs that write a little too far.
const SLACK: usize = 256;
const ALIGNMENT: usize = 16;

/// One level of one face in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub row_pitch: u64,
    /// What C is told. It differs for formats that the runtime takes for one byte a texel.
    pub reported_pitch: u64,
    pub slice_pitch: u64,
    pub len: u64,
}

impl Layout {
    /// Windows starts rows at multiples of 4 bytes, but for those in the application's own memory.
    pub fn new(traits: Traits, [width, height, depth]: [u32; 3], padded: bool) -> Self {
        let row_pitch = traits.row_bytes(width).next_multiple_of(if padded { 4 } else { 1 });
        let tight = row_pitch.saturating_mul(traits.rows(height).into());
        let (reported_pitch, slice_pitch) = if traits.can(Abilities::OPAQUE) && padded {
            let pitch = u64::from(width).max(tight.div_ceil(height.into())).next_multiple_of(4);
            (pitch, pitch.saturating_mul(height.into()))
        } else {
            (row_pitch, tight)
        };
        Self { row_pitch, reported_pitch, slice_pitch, len: slice_pitch.saturating_mul(depth.into()) }
    }

    pub fn image<Bytes>(self, bytes: Bytes) -> Image<Bytes> {
        Image { bytes, row_pitch: self.row_pitch as usize, slice_pitch: self.slice_pitch as usize }
    }

    /// Where the block of a texel starts.
    pub fn offset(self, texels: Format, origin: [u32; 3]) -> usize {
        self.image(()).offset(texels, origin)
    }
}

/// Memory that the application lends to an image.
pub(crate) trait Lent: AsRef<[u8]> + AsMut<[u8]> + Send + Sync + 'static {}

impl<T: AsRef<[u8]> + AsMut<[u8]> + Send + Sync + 'static> Lent for T {}

/// The memory of one image.
pub(super) enum ImageBytes {
    Own(BytesMut),
    Lent(Box<dyn Lent>),
}

impl Default for ImageBytes {
    fn default() -> Self {
        Self::Own(BytesMut::new())
    }
}

impl Deref for ImageBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Own(bytes) => bytes,
            Self::Lent(memory) => (**memory).as_ref(),
        }
    }
}

impl DerefMut for ImageBytes {
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Own(bytes) => bytes,
            Self::Lent(memory) => (**memory).as_mut(),
        }
    }
}

/// One allocation, cut into each face's levels. Levels follow one another closely, and programs rely on that.
pub(super) fn allocate(levels: &[Layout], faces: u32) -> Option<Vec<ImageBytes>> {
    let face = levels.iter().fold(0_u64, |sum, level| sum.saturating_add(level.len));
    let total = face.checked_next_multiple_of(ALIGNMENT as u64)?.checked_mul(faces.into())?;
    let len = usize::try_from(total).ok().filter(|_| total <= MOST_BYTES)?;
    let mut rest = BytesMut::from(Bytes::from(bytemuck::allocation::try_zeroed_vec(len + ALIGNMENT + SLACK).ok()?));
    let mut pieces = Vec::new();
    for _ in 0..faces {
        rest.advance(rest.as_ptr().addr().wrapping_neg() % ALIGNMENT);
        pieces.extend(levels.iter().map(|level| ImageBytes::Own(rest.split_to(level.len as usize))));
    }
    Some(pieces)
}

fn block_size(texels: Format) -> [u32; 3] {
    [texels.block().width, texels.block().height, 1]
}

/// Whether a box holds only whole blocks, but at the far edges of an image of this size.
pub(crate) fn is_on_blocks(area: Box3d, texels: Format, size: [u32; 3]) -> bool {
    let (block, start, end) = (block_size(texels), area.start(), area.end());
    (0..3).all(|at| start[at].is_multiple_of(block[at]) && (end[at].is_multiple_of(block[at]) || end[at] == size[at]))
}

/// The smallest box of whole blocks around a box that is inside the image.
pub(super) fn grow_to_blocks(area: Box3d, texels: Format, size: [u32; 3]) -> Box3d {
    let block = block_size(texels);
    Box3d::between(
        from_fn(|axis| area.start()[axis] / block[axis] * block[axis]),
        from_fn(|axis| area.end()[axis].next_multiple_of(block[axis]).min(size[axis])),
    )
}

/// What a box of the first level covers in a lower level of this size.
pub(super) fn shrink(area: Box3d, level: u32, size: [u32; 3]) -> Box3d {
    Box3d::between(
        from_fn(|axis| (area.start()[axis] >> level).min(size[axis] - 1)),
        from_fn(|axis| area.end()[axis].div_ceil(1 << level).min(size[axis])),
    )
}

/// A box of one face, as the engine names it.
pub(super) fn region(level: u32, face: u32, area: Box3d) -> Region {
    Region { level, origin: [area.left, area.top, area.front + face], size: area.size() }
}

/// The parts of an image that changed. Past a few, they become one box around all.
#[derive(Default)]
pub(super) struct DirtyBoxes(SmallVec<Box3d, 1>);

impl DirtyBoxes {
    const MOST: usize = 8;

    pub fn add(&mut self, area: Box3d) {
        if self.0.iter().any(|known| hull(*known, area) == *known) {
            return;
        }
        self.0.retain(|known| hull(*known, area) != area);
        let area = if self.0.len() < Self::MOST { area } else { self.0.drain(..).fold(area, hull) };
        self.0.push(area);
    }

    pub fn take(&mut self) -> impl Iterator<Item = Box3d> + use<> {
        std::mem::take(&mut self.0).into_iter()
    }
}

fn hull(first: Box3d, second: Box3d) -> Box3d {
    Box3d::between(
        from_fn(|axis| first.start()[axis].min(second.start()[axis])),
        from_fn(|axis| first.end()[axis].max(second.end()[axis])),
    )
}
