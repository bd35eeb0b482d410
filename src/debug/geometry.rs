//! The check that vertices and indices lie inside their buffers.

use std::fmt::Display;
use std::ops::Range;

use super::{Call, Mistake};

/// Vertices, instances or indices in a buffer.
pub(crate) struct Elements {
    pub offset: u32,
    pub stride: u32,
    /// The bytes that are read of each.
    pub extent: u32,
    pub buffer_size: u32,
}

impl Elements {
    /// Reports the elements of `read` that lie outside `buffer`, and returns whether all are inside.
    pub fn check(&self, call: Call<'_>, mistake: Mistake, what: &str, read: Range<i64>, buffer: impl Display) -> bool {
        let Self { offset, stride, extent, buffer_size } = *self;
        let (first, last) = (read.start, read.end - 1);
        let end = last.saturating_mul(stride.into()).saturating_add(i64::from(offset) + i64::from(extent));
        let start = first.saturating_mul(stride.into()).saturating_add(offset.into());
        let inside = read.is_empty() || start >= 0 && end <= buffer_size.into();
        if !inside {
            let cause =
                format_args!("{what} {first} to {last} lie in bytes {start} to {end}, and {buffer} has {buffer_size}");
            call.report(mistake, cause);
        }
        inside
    }
}
