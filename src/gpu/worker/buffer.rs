//! Buffers: the worker's copy, the GPU's copy, and how a draw gets its bytes without disturbing earlier draws.
//!
//! A write goes to the worker's copy. If no command of the submission has used the GPU's copy, the next draw has that
//! brought up to date before the submission. Otherwise the draw *streams*: it copies what it reads into an arena. So no
//! write ends a pass or makes a buffer, whatever the program promised when it locked.

use std::ops::Range;

use d3d_shader_translate::legacy::CONSTANT_BOUND;

use super::context::{Arena, Context, Linear};
use crate::format::Format;
use crate::gpu::unsent::hull;
use crate::gpu::{BufferDesc, BufferRole, Capabilities};
use crate::memory::{AlignedBytes, copy_short};

/// From this size on, a buffer's first contents bypass the arena, which would keep the memory.
const LARGE_LOAD: usize = 256 << 10;

pub(super) struct Buffer {
    pub desc: BufferDesc,
    pub label: Option<Box<str>>,
    /// The worker's copy. Missing while only the GPU has the contents.
    shadow: Option<AlignedBytes>,
    /// Around the bytes of the shadow that the GPU's copy lacks.
    stale: Range<u32>,
    /// Past this, constants are still zeros.
    written_end: u32,
    gpu: Option<wgpu::Buffer>,
    /// Whether a command has ever used or written the GPU's copy.
    touched: bool,
    /// The last submission that used the GPU's copy, and the last in which the shadow was written.
    used: u64,
    written: u64,
    streamed: Option<Streamed>,
    /// The heap's generation and register where that has the contents.
    in_heap: Option<(u64, u32)>,
    /// The float constants that are NaN or huge.
    pub unbounded: Vec<u32>,
    /// Whether a bind group has had it.
    pub viewed: bool,
    pub filled: Filled,
}

/// What the last streaming draw copied. It serves other draws until the next write or submission.
struct Streamed {
    serial: u64,
    range: Range<u32>,
    chunk: wgpu::Buffer,
    offset: u32,
    /// All that draws have copied in that time.
    total: u64,
}

/// Direct3D's `BufferFilledSize`: where stream output goes on, and how much DrawAuto draws.
pub(super) struct Filled {
    /// `None` after a draw, when only the counter has it.
    pub known: Option<u32>,
    pub counter: Option<wgpu::Buffer>,
}

impl Default for Filled {
    fn default() -> Self {
        Self { known: Some(0), counter: None }
    }
}

impl Buffer {
    pub fn new(desc: BufferDesc, shadow: Option<AlignedBytes>) -> Self {
        Self {
            desc,
            label: None,
            shadow,
            stale: 0..0,
            written_end: 0,
            gpu: None,
            touched: false,
            used: 0,
            written: 0,
            streamed: None,
            in_heap: None,
            unbounded: Vec::new(),
            viewed: false,
            filled: Filled::default(),
        }
    }

    /// The contents, unless only the GPU has them.
    #[inline]
    pub fn bytes(&self) -> Option<&[u8]> {
        self.shadow.as_deref()
    }

    /// The 16-byte registers up to the last that has been written; the rest are zeros.
    #[inline]
    pub fn registers(&self) -> &[[u8; 16]] {
        let all = self.shadow.as_ref().map_or(&[][..], |shadow| shadow.padded().as_chunks().0);
        &all[..(self.written_end.div_ceil(16) as usize).min(all.len())]
    }

    /// The heap register where [`registers`](Self::registers) start. The caller has made room.
    pub fn place_in_heap(&mut self, heap: &mut Arena) -> u32 {
        match self.in_heap {
            Some((generation, register)) if generation == heap.generation() => register,
            _ => {
                let register = (heap.push(16, self.registers().as_flattened()) / 16) as u32;
                self.in_heap.insert((heap.generation(), register)).1
            }
        }
    }

    /// Tells whether [`unbounded`](Self::unbounded) may have changed.
    #[inline]
    pub fn write_constants(&mut self, offset: u32, bytes: &[u8]) -> bool {
        let end = offset as usize + bytes.len();
        let Some(place) = self.shadow.as_mut().and_then(|shadow| shadow.get_mut(offset as usize..end)) else {
            return false;
        };
        copy_short(place, bytes);
        (self.written_end, self.in_heap) = (self.written_end.max(end as u32), None);
        let looks = self.desc.role == BufferRole::FloatConstants && (!self.unbounded.is_empty() || !is_bounded(bytes));
        looks && self.find_unbounded(offset / 16..end.div_ceil(16) as u32)
    }

    #[cold]
    fn find_unbounded(&mut self, written: Range<u32>) -> bool {
        let mut found = self.unbounded.clone();
        found.retain(|register| !written.contains(register));
        found.extend(written.filter(|register| !is_bounded(&self.registers()[*register as usize])));
        found.sort_unstable();
        std::mem::replace(&mut self.unbounded, found) != self.unbounded
    }

    pub fn write(&mut self, context: &mut Context, offset: u32, bytes: &[u8]) {
        let end = offset.checked_add(bytes.len() as u32).filter(|end| *end <= self.desc.size && *end > offset);
        let Some(end) = end else { return };
        if self.shadow.is_none() && self.desc.role != BufferRole::Static && end - offset == self.desc.size {
            self.shadow = AlignedBytes::zeroed(bytes.len());
        }
        let Some(shadow) = &mut self.shadow else { return self.write_unshadowed(context, offset, bytes) };
        copy_short(&mut shadow[offset as usize..], bytes);
        self.stale = hull(self.stale.clone(), offset..end);
        (self.written, self.streamed) = (context.serial, None);
    }

    pub fn zero_constants(&mut self) {
        let written = ..std::mem::take(&mut self.written_end) as usize;
        self.shadow.iter_mut().for_each(|shadow| shadow[written].fill(0));
        self.unbounded.clear();
        self.in_heap = None;
    }

    pub fn make_dynamic(&mut self, contents: AlignedBytes, serial: u64) {
        (self.desc.role, self.shadow) = (BufferRole::Dynamic, Some(contents));
        (self.stale, self.written) = (0..self.desc.size, serial);
    }

    /// Whether a draw of this submission has to [`stream`](Self::stream). What is rewritten in every frame always does,
    /// since to update the GPU's copy would cost the same and wait for the last frame's draws.
    #[inline]
    pub fn streams(&self, serial: u64) -> bool {
        !self.stale.is_empty()
            && (self.used == serial || self.desc.role == BufferRole::Dynamic && self.written == serial)
    }

    /// Puts these bytes in the vertex arena, and gives the chunk and the offset where they start.
    pub fn stream(&mut self, context: &mut Context, wanted: Range<u32>) -> (&wgpu::Buffer, u32) {
        let earlier = self.streamed.take().filter(|streamed| streamed.serial == context.serial);
        let total = earlier.as_ref().map_or(0, |streamed| streamed.total) + wanted.len() as u64;
        let serves = |streamed: &Streamed| streamed.range.start <= wanted.start && wanted.end <= streamed.range.end;
        let streamed = earlier.filter(serves).unwrap_or_else(|| {
            // Once the pieces have cost as much as the whole, the whole serves all later draws.
            let is_whole = total > self.desc.size.into() && self.desc.size as usize <= Arena::LIMIT / 2;
            let range = if is_whole { 0..self.desc.size } else { wanted.start / 4 * 4..wanted.end };
            let bytes = self.bytes().and_then(|bytes| bytes.get(range.start as usize..range.end as usize));
            let offset = context.push_vertices(4, bytes.unwrap_or_default());
            Streamed { serial: context.serial, range, chunk: context.vertices.buffer().clone(), offset, total }
        });
        let streamed = self.streamed.insert(streamed);
        (&streamed.chunk, streamed.offset + wanted.start - streamed.range.start)
    }

    /// The GPU's copy, up to date, for commands of this submission to read. That ends the pass only if the buffer
    /// [`streams`](Self::streams).
    #[inline]
    pub fn for_reading(&mut self, context: &mut Context) -> &wgpu::Buffer {
        if !self.stale.is_empty() {
            self.catch_up(context);
        }
        (self.used, self.touched) = (context.serial, true);
        self.gpu_copy(context)
    }

    /// The GPU's copy, for commands to write.
    pub fn for_writing(&mut self, context: &mut Context) -> wgpu::Buffer {
        let buffer = self.for_reading(context).clone();
        self.shadow = None;
        buffer
    }

    #[inline]
    fn gpu_copy(&mut self, context: &mut Context) -> &wgpu::Buffer {
        self.gpu.get_or_insert_with(|| {
            use wgpu::BufferUsages as Usage;
            let usage = Usage::VERTEX | Usage::INDEX | Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
            let Capabilities { quirks, limits, .. } = context.capabilities();
            let size = (u64::from(self.desc.size) + u64::from(quirks.vertex_padding)).min(limits.max_buffer_size);
            context.create_buffer(self.label.as_deref().unwrap_or("buffer"), size, usage)
        })
    }

    #[cold]
    fn catch_up(&mut self, context: &mut Context) {
        let (stale, shadow) = (std::mem::take(&mut self.stale), self.shadow.take());
        let words = stale.start as usize / 4 * 4..(stale.end as usize).next_multiple_of(4);
        if let Some(shadow) = &shadow {
            self.upload(context, words.start as u32, &shadow.padded()[words], self.used != context.serial);
        }
        self.shadow = shadow;
    }

    /// Writes whole words: before this submission's commands if `early`, else after those so far.
    fn upload(&mut self, context: &mut Context, offset: u32, words: &[u8], early: bool) {
        let is_load = !self.touched && words.len() >= LARGE_LOAD;
        self.touched |= !is_load;
        let buffer = self.gpu_copy(context);
        if is_load {
            context.wgpu.queue.write_buffer(buffer, offset.into(), words);
            context.note_upload(words.len());
        } else {
            context.upload_words(buffer, offset.into(), words, early);
        }
    }

    #[inline(never)]
    fn write_unshadowed(&mut self, context: &mut Context, offset: u32, bytes: &[u8]) {
        let (length, early) = (bytes.len() as u32, self.desc.role == BufferRole::Static || self.used != context.serial);
        if offset.is_multiple_of(4) && (length.is_multiple_of(4) || offset + length == self.desc.size) {
            let (words, rest) = bytes.split_at(bytes.len() / 4 * 4);
            self.upload(context, offset, words, early);
            if !rest.is_empty() {
                let last: [u8; 4] = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
                self.upload(context, offset + words.len() as u32, &last, early);
            }
            return;
        }
        // Only the GPU has the other bytes of the first and last word.
        let (start, chunk) = (context.push_vertices(4, bytes), context.vertices.buffer().clone());
        let buffer = self.for_reading(context);
        copy_bytes(context, (&chunk, start.into()), (buffer, offset.into()), length);
    }

    pub fn retire(self, context: &mut Context) {
        self.gpu.into_iter().for_each(|buffer| context.retire_buffer(buffer));
    }

    pub fn evict(&mut self, context: &mut Context) {
        self.gpu.take().into_iter().for_each(|buffer| context.retire_buffer(buffer));
        self.forget_device();
    }

    pub fn forget_device(&mut self) {
        (self.gpu, self.streamed, self.in_heap, self.filled) = (None, None, None, Filled::default());
        (self.used, self.written, self.touched) = (0, 0, false);
        self.stale = 0..if self.shadow.is_some() { self.desc.size } else { 0 };
    }
}

/// Whether no float is NaN or above the bound.
#[inline]
fn is_bounded(floats: &[u8]) -> bool {
    // The sum carries into the sign where the magnitude is greater. It has no branch, so it is vectorised.
    let headroom = 0x7FFF_FFFF - CONSTANT_BOUND.to_bits();
    let sums = floats.as_chunks().0.iter().map(|float| (u32::from_le_bytes(*float) & 0x7FFF_FFFF) + headroom);
    sums.fold(0, |all, sum| all | sum) >> 31 == 0
}

/// Copies between two different storage buffers, at any alignment.
pub(super) fn copy_bytes(context: &mut Context, from: (&wgpu::Buffer, u64), to: (&wgpu::Buffer, u64), length: u32) {
    if (from.1 | to.1 | u64::from(length)).is_multiple_of(4) {
        return context.encoder().copy_buffer_to_buffer(from.0, from.1, to.0, to.1, u64::from(length));
    }
    let size = [length, 1, 1];
    let linear = |(buffer, offset): (&wgpu::Buffer, u64)| Linear::tight(buffer.clone(), Format::R8Uint, offset, size);
    context.repack(&linear(from), &linear(to), size);
}

#[cfg(test)]
mod tests {
    use super::{CONSTANT_BOUND, is_bounded};

    #[test]
    fn nan_infinity_and_what_is_past_the_bound_are_unbounded() {
        let check = |value: f32| is_bounded(bytemuck::bytes_of(&[1.0, -2.0, value, 0.0]));
        assert!(check(CONSTANT_BOUND) && check(-CONSTANT_BOUND) && check(-0.0));
        assert!(!check(CONSTANT_BOUND.next_up()) && !check(f32::NEG_INFINITY) && !check(-f32::NAN));
    }
}
