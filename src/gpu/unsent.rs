//! Which bytes of an application's buffer the engine may lack.
//!
//! On Windows the GPU reads a buffer where the program wrote it. So programs get away with naming all of a large buffer
//! to write a little, with writing outside the range that they named, and with writing after the unlock. A lock
//! therefore sends nothing: it marks what may change, and each draw sends the marked bytes that it reads.

use std::ops::Range;

use super::IndexFormat;

#[derive(Clone, Debug, Default)]
pub(crate) struct Unsent {
    /// Around every byte that may have changed.
    marked: Range<u32>,
    /// One stretch of those that has been sent since.
    sent: Range<u32>,
    /// How many of them draws have read since.
    read: u64,
}

impl Unsent {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.marked.is_empty()
    }

    /// These bytes may change.
    #[inline]
    pub fn mark(&mut self, range: Range<u32>) {
        if !range.is_empty() {
            *self = Self { marked: hull(self.marked.clone(), range), sent: 0..0, read: 0 };
        }
    }

    /// What must be sent for a draw to read `needed`. It then counts as sent.
    #[inline]
    pub fn take(&mut self, needed: Range<u32>) -> Range<u32> {
        let lacking = needed.start.max(self.marked.start)..needed.end.min(self.marked.end);
        if lacking.is_empty() {
            return 0..0;
        }
        // Once the pieces have cost as much as the whole, the whole ends the looking.
        self.read += lacking.len() as u64;
        if lacking == self.marked || self.read > self.marked.len() as u64 {
            return std::mem::take(self).marked;
        }
        if self.sent.start <= lacking.start && lacking.end <= self.sent.end {
            return 0..0;
        }
        let touches = lacking.start <= self.sent.end && self.sent.start <= lacking.end;
        self.sent = if touches { hull(self.sent.clone(), lacking.clone()) } else { lacking.clone() };
        if self.sent == self.marked {
            *self = Self::default();
        }
        lacking
    }
}

/// The least range around both.
#[inline]
pub(crate) fn hull(first: Range<u32>, second: Range<u32>) -> Range<u32> {
    match (first.is_empty(), second.is_empty()) {
        (true, _) => second,
        (_, true) => first,
        _ => first.start.min(second.start)..first.end.max(second.end),
    }
}

/// The least and greatest of these indices, if there are any. With `cuts`, an index of all ones is none.
pub(crate) fn index_bounds(bytes: &[u8], format: IndexFormat, cuts: bool) -> Option<[u32; 2]> {
    // Adding 1 makes a cut the least value, so that it drops out of the maximum without a branch.
    let [least, greatest] = match format {
        IndexFormat::U16 => {
            // As signed numbers, since SSE2 compares only those.
            let signed = |index: u16| (index ^ 0x8000).cast_signed();
            let indices = || bytes.as_chunks().0.iter().map(|index| u16::from_le_bytes(*index));
            // Two plain loops, since only those are vectorised.
            let bounds = [
                indices().map(signed).fold(i16::MAX, i16::min),
                indices().map(|index| signed(index.wrapping_add(cuts.into()))).fold(i16::MIN, i16::max),
            ];
            bounds.map(|bound| u32::from(bound.cast_unsigned() ^ 0x8000))
        }
        IndexFormat::U32 => {
            let indices = bytes.as_chunks().0.iter().map(|index| u32::from_le_bytes(*index));
            indices.fold([u32::MAX, 0], |[least, greatest], index| {
                [least.min(index), greatest.max(index.wrapping_add(cuts.into()))]
            })
        }
    };
    let greatest = greatest.checked_sub(cuts.into())?;
    (least <= greatest).then_some([least, greatest])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draw_sends_the_marked_bytes_that_it_reads_once() {
        let mut unsent = Unsent::default();
        unsent.mark(20..100);
        assert_eq!([0..10, 10..30, 22..28, 30..40].map(|needed| unsent.take(needed)), [0..0, 20..30, 0..0, 30..40]);
        assert_eq!((unsent.take(60..70), unsent.is_empty()), (60..70, false));
        unsent.mark(0..4);
        assert_eq!(unsent.take(60..70), 60..70);
    }

    #[test]
    fn draws_that_read_more_than_the_whole_send_the_whole() {
        let mut unsent = Unsent::default();
        unsent.mark(0..100);
        assert_eq!([0..40, 60..100, 0..40].map(|needed| unsent.take(needed)), [0..40, 60..100, 0..100]);
        assert!(unsent.is_empty());
    }

    #[test]
    fn a_cut_is_no_index() {
        let short: &[u8] = bytemuck::cast_slice(&[0x9000_u16, 0xFFFF, 7]);
        assert_eq!(index_bounds(short, IndexFormat::U16, true), Some([7, 0x9000]));
        assert_eq!(index_bounds(short, IndexFormat::U16, false), Some([7, 0xFFFF]));
        assert_eq!(index_bounds(&[0xFF; 8], IndexFormat::U32, true), None);
        assert_eq!(index_bounds(&[], IndexFormat::U16, false), None);
    }
}
