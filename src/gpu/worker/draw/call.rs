//! One draw, with what it brings besides the bound state.

use crate::gpu::{Draw, IndexFormat};

pub(crate) struct Call<'a> {
    pub draw: Draw,
    /// Memory that stands in for stream 0, and its stride. The draw then has no index buffer either.
    pub vertices: Option<(&'a [u8], u32)>,
    /// The draw's indices: those from memory, or a copy of those in a static index buffer.
    pub indices: Option<(&'a [u8], IndexFormat)>,
    /// The least and greatest index, if the application's thread knows them.
    pub index_bounds: Option<[u32; 2]>,
    /// Arguments on the GPU that replace the draw's counts, and their offset. Nothing is rewritten or checked.
    pub indirect: Option<(&'a wgpu::Buffer, u32)>,
}

impl From<Draw> for Call<'_> {
    #[inline]
    fn from(draw: Draw) -> Self {
        Self { draw, vertices: None, indices: None, index_bounds: None, indirect: None }
    }
}
