//! Decides which bytes of a buffer go to the engine, and when.
//!
//! An unlock sends the range that was named. But on Windows the GPU reads a dynamic or system-memory buffer where the
//! program wrote it, so programs get away with writing outside that range, with naming all of a large buffer to write a
//! little, and with drawing before the unlock. So only one range is taken to be `known` to the engine, and a draw that
//! reads more has the rest sent first.

use std::ops::Range;

use crate::gpu::Write;

/// Sends a range of the buffer.
pub(super) trait Sink: FnMut(Range<u32>, Write) {}

impl<F: FnMut(Range<u32>, Write)> Sink for F {}

pub(super) const ALL: Range<u32> = 0..u32::MAX;
pub(super) const NOTHING: Range<u32> = 0..0;

pub(super) struct Tracker {
    size: u32,
    known: Range<u32>,
    /// Around what the open locks named.
    written: Range<u32>,
    pub locks: u32,
    /// What the next write can promise.
    promise: Write,
    /// Whether bytes that a lock named are unsent. Then a draw's hints are not enough to go by.
    deferred: bool,
}

/// What a lock means to write.
pub(super) struct Intent {
    pub range: Range<u32>,
    pub promise: Write,
    /// Bytes outside the range may change too.
    pub strays: bool,
    /// Leaves the range to the draws that read it.
    pub defer: bool,
}

impl Tracker {
    pub fn new(size: u32) -> Self {
        Self { size, known: ALL, written: NOTHING, locks: 0, promise: Write::Ordered, deferred: false }
    }

    /// What a draw can read with no further look.
    #[inline]
    pub fn trusted(&self) -> Range<u32> {
        if self.locks > 0 || self.deferred { NOTHING } else { self.known.clone() }
    }

    /// `None` is a read-only lock.
    #[inline]
    pub fn lock(&mut self, intent: Option<Intent>) {
        self.locks = self.locks.saturating_add(1);
        let Some(Intent { range, promise, strays, defer }) = intent else { return };
        if promise == Write::Discard {
            (self.promise, self.deferred) = (Write::Discard, false);
        } else if promise == Write::Ordered && self.promise != Write::Discard {
            self.promise = Write::Ordered;
        }
        if promise == Write::Discard || strays || defer {
            self.known = NOTHING;
        }
        self.deferred |= defer;
        if !defer {
            self.written = hull(self.written.clone(), range);
        }
    }

    #[inline]
    pub fn unlock(&mut self, sink: impl Sink) {
        self.locks = self.locks.saturating_sub(1);
        if self.locks == 0 {
            let written = std::mem::replace(&mut self.written, NOTHING);
            self.send(written, sink);
        }
    }

    /// A draw is about to read this range.
    pub fn supply(&mut self, needed: Range<u32>, mut sink: impl Sink) {
        let needed = needed.start..needed.end.min(self.size);
        if self.locks > 0 {
            // The program may write on, so this tells nothing of what is known after the unlock.
            let known = self.known.clone();
            if self.promise == Write::NoOverwrite {
                self.promise = Write::Ordered;
            }
            self.send(needed, sink);
            (self.known, self.promise) = (known, Write::Ordered);
        } else if touches(&self.known, &needed) {
            self.send(needed.start..self.known.start, &mut sink);
            self.send(self.known.end..needed.end, sink);
        } else {
            self.send(needed, sink);
        }
    }

    #[inline]
    fn send(&mut self, range: Range<u32>, mut sink: impl Sink) {
        if range.is_empty() {
            return;
        }
        sink(range.clone(), self.promise);
        self.known = if touches(&self.known, &range) { hull(self.known.clone(), range) } else { range };
        let complete = self.known.start == 0 && self.known.end >= self.size;
        if complete && self.locks == 0 {
            (self.known, self.deferred) = (ALL, false);
        }
        if complete || self.promise == Write::Discard {
            self.promise = Write::NoOverwrite;
        }
    }
}

#[inline]
fn touches(known: &Range<u32>, other: &Range<u32>) -> bool {
    !known.is_empty() && known.start <= other.end && other.start <= known.end
}

#[inline]
fn hull(first: Range<u32>, second: Range<u32>) -> Range<u32> {
    match (first.is_empty(), second.is_empty()) {
        (true, _) => second,
        (_, true) => first,
        _ => first.start.min(second.start)..first.end.max(second.end),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(tracker: &mut Tracker, range: Range<u32>, promise: Write, defer: bool) -> Vec<(Range<u32>, Write)> {
        let mut sent = Vec::new();
        tracker.lock(Some(Intent { range, promise, strays: false, defer }));
        tracker.unlock(|range, promise| sent.push((range, promise)));
        sent
    }

    fn draw(tracker: &mut Tracker, range: Range<u32>) -> Vec<(Range<u32>, Write)> {
        let mut sent = Vec::new();
        tracker.supply(range, |range, promise| sent.push((range, promise)));
        sent
    }

    #[test]
    fn a_ring_of_appends_sends_each_byte_once() {
        let mut tracker = Tracker::new(100);
        assert_eq!(write(&mut tracker, 0..10, Write::Discard, false), [(0..10, Write::Discard)]);
        assert_eq!(write(&mut tracker, 10..20, Write::NoOverwrite, false), [(10..20, Write::NoOverwrite)]);
        assert_eq!(tracker.trusted(), 0..20);
        assert_eq!(draw(&mut tracker, 5..30), [(20..30, Write::NoOverwrite)]);
    }

    #[test]
    fn a_deferred_lock_sends_only_what_is_drawn() {
        let mut tracker = Tracker::new(100);
        assert_eq!(write(&mut tracker, 0..100, Write::Discard, true), []);
        assert_eq!(draw(&mut tracker, 40..50), [(40..50, Write::Discard)]);
        assert_eq!(draw(&mut tracker, 40..50), []);
        assert_eq!(tracker.trusted(), NOTHING);
    }

    #[test]
    fn a_plain_lock_keeps_its_order() {
        let mut tracker = Tracker::new(100);
        write(&mut tracker, 0..100, Write::Discard, false);
        assert_eq!(write(&mut tracker, 4..8, Write::Ordered, false), [(4..8, Write::Ordered)]);
        assert_eq!(tracker.trusted(), ALL);
    }
}
