//! A buffer's bytes, and what the engine has of them.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::gpu::{self, IndexFormat, Unsent};
use crate::memory::AlignedBytes;

/// The bytes that one checksum stands for.
const BLOCK: u32 = 4096;
const MOST_INDEX_BOUNDS: usize = 1024;

pub(in crate::d3d9) struct Contents {
    /// `None` while a guard has them.
    pub bytes: Option<AlignedBytes>,
    /// The engine's flushes at the last draw before the bytes last changed.
    pub read_before: u64,
    size: u32,
    unsent: Unsent,
    locks: u32,
    /// Around what the open locks may change.
    open: Range<u32>,
    /// Whether a draw has read it.
    loaded: bool,
    /// The checksum of each block that the engine has, where locks may change any byte and seldom do. Kane & Lynch
    /// would crawl if each lock sent all that is drawn.
    checksums: Option<Vec<Option<u64>>>,
    /// Around what only the GPU has.
    from_gpu: Range<u32>,
    /// The least and greatest index of the ranges that have been drawn since the last write.
    index_bounds: FxHashMap<Range<u32>, [u32; 2]>,
}

impl Contents {
    /// If it `compares`, only the blocks that have changed are sent.
    pub fn new(bytes: AlignedBytes, size: u32, compares: bool) -> Self {
        Self {
            bytes: Some(bytes),
            read_before: u64::MAX,
            size,
            unsent: Unsent::default(),
            locks: 0,
            open: 0..0,
            loaded: false,
            checksums: compares.then(|| vec![None; size.div_ceil(BLOCK) as usize]),
            from_gpu: 0..0,
            index_bounds: FxHashMap::default(),
        }
    }

    /// As much of the range as the buffer has, unless a guard has that.
    #[inline]
    pub fn read(&self, range: Range<u32>) -> Option<&[u8]> {
        self.bytes.as_ref()?.get(range.start as usize..range.end.min(self.size) as usize)
    }

    /// The least and greatest index in these bytes. Games that skin on the CPU draw the same ones in every frame, so
    /// those of a buffer that `is_static` are remembered.
    pub fn index_bounds(&mut self, range: Range<u32>, format: IndexFormat, is_static: bool) -> Option<[u32; 2]> {
        if let Some(known) = self.index_bounds.get(&range) {
            return Some(*known);
        }
        let bounds = gpu::index_bounds(self.read(range.clone())?, format, false)?;
        if is_static && !self.is_locked() && self.index_bounds.len() < MOST_INDEX_BOUNDS {
            self.index_bounds.insert(range, bounds);
        }
        Some(bounds)
    }

    /// The bytes are about to change.
    #[inline]
    pub fn forget_index_bounds(&mut self) {
        self.index_bounds.clear();
    }

    #[inline]
    pub fn is_locked(&self) -> bool {
        self.locks > 0
    }

    #[inline]
    pub fn is_loaded(&self) -> bool {
        self.loaded
    }

    #[inline]
    pub fn is_sent(&self) -> bool {
        self.unsent.is_empty() && !self.is_locked()
    }

    #[inline]
    pub fn compares(&self) -> bool {
        self.checksums.is_some()
    }

    #[inline]
    pub fn lock(&mut self, may_change: Range<u32>) {
        self.locks = self.locks.saturating_add(1);
        self.open = gpu::hull(self.open.clone(), may_change);
    }

    #[inline]
    pub fn unlock(&mut self) {
        self.locks = self.locks.saturating_sub(1);
        self.unsent.mark(if self.is_locked() { self.open.clone() } else { std::mem::take(&mut self.open) });
    }

    /// What has to be sent for a draw to read `needed`. A buffer that `loads_whole` does so at its first draw.
    #[inline]
    pub fn take_unsent(&mut self, needed: Range<u32>, loads_whole: bool) -> Range<u32> {
        if self.bytes.is_none() {
            return 0..0;
        }
        self.unsent.mark(self.open.clone());
        let loads = loads_whole && !std::mem::replace(&mut self.loaded, true);
        self.unsent.take(if loads { 0..self.size } else { needed })
    }

    /// The parts of `range` that the engine lacks, widened to whole words. It is taken to have them after this.
    pub fn changes(&mut self, range: Range<u32>) -> SmallVec<Range<u32>, 1> {
        let (size, mut changes) = (self.size, SmallVec::<Range<u32>, 1>::new());
        let (Some(checksums), Some(bytes)) = (&mut self.checksums, &self.bytes) else {
            changes.push(range.start / 4 * 4..range.end.next_multiple_of(4).min(size));
            return changes;
        };
        for block in range.start / BLOCK..range.end.div_ceil(BLOCK) {
            let range = block * BLOCK..((block + 1) * BLOCK).min(size);
            let checksum = xxhash_rust::xxh3::xxh3_64(&bytes[range.start as usize..range.end as usize]);
            if checksums[block as usize].replace(checksum) != Some(checksum) {
                match changes.last_mut() {
                    Some(last) if last.end == range.start => last.end = range.end,
                    _ => changes.push(range),
                }
            }
        }
        changes
    }

    /// The engine has lost everything.
    pub fn forget_sent(&mut self) {
        self.checksums.iter_mut().for_each(|checksums| checksums.fill(None));
        self.unsent.mark(0..self.size);
        self.from_gpu = 0..0;
    }

    pub fn note_gpu_write(&mut self, range: Range<u32>) {
        self.checksums.iter_mut().for_each(|checksums| checksums.fill(None));
        self.from_gpu = gpu::hull(self.from_gpu.clone(), range);
    }

    #[inline]
    pub fn written_by_gpu(&self) -> Option<Range<u32>> {
        Some(self.from_gpu.clone()).filter(|range| !range.is_empty())
    }

    pub fn take_from_gpu(&mut self, fetched: Option<(Range<u32>, &[u8])>) {
        if let (Some((range, fetched)), Some(bytes)) = (&fetched, &mut self.bytes) {
            bytes[range.start as usize..range.end as usize].copy_from_slice(fetched);
        }
        self.from_gpu = 0..0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_blocks_that_changed_are_sent_again() {
        let size = 4 * BLOCK + 10;
        let mut contents = Contents::new(AlignedBytes::zeroed(size as usize).unwrap(), size, true);
        assert_eq!(contents.changes(0..size).iter().map(Range::len).sum::<usize>(), size as usize);
        for place in [BLOCK + 1, 2 * BLOCK, size - 1] {
            contents.bytes.as_mut().unwrap()[place as usize] = 7;
        }
        assert_eq!(contents.changes(0..size)[..], [BLOCK..3 * BLOCK, 4 * BLOCK..size]);
        assert!(contents.changes(0..size).is_empty());
    }
}
