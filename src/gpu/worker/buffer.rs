//! Buffers: a copy in memory, the GPU's copy, and how writes reach it without disturbing earlier draws.

use std::ops::Range;

use super::context::{Context, Linear};
use super::geometry::Filled;
use crate::format::Format;
use crate::gpu::{BufferDesc, BufferRole, Capabilities, Write};
use crate::memory::copy_short;

/// Up to this size, a write that earlier draws must not see takes a new version of the whole buffer.
const MOST_BYTES_TO_RENAME: u32 = 64 << 10;
/// Up to this size, static vertices stay in memory too, so that draws of tiny meshes can copy them and merge.
const MOST_MESH_BYTES: u32 = 16 << 10;
const MOST_VERSIONS: usize = 64;
const MOST_VERSION_BYTES: u64 = 64 << 20;
/// A larger write waits for a submission, so that it need not pass through an arena.
const MOST_BYTES_IN_ORDER: usize = 1 << 20;

pub(super) struct Buffer {
    pub desc: BufferDesc,
    /// The contents, padded to 16 bytes. Missing while only the GPU has them.
    shadow: Option<Vec<u8>>,
    /// The bytes of the shadow that the GPU lacks, and the weakest promise among their writes.
    stale: Option<(Range<u32>, Write)>,
    /// Past this, the shadow is still zeros.
    written_end: u32,
    /// The GPU's copies, of which the first is current. The others still serve draws of this submission, or are free.
    versions: std::collections::VecDeque<wgpu::Buffer>,
    /// The last submission that used the current version, and how many versions that one has used before.
    used: (u64, usize),
    /// The submission and register where the heap has the contents.
    in_heap: Option<(u64, u32)>,
    /// Whether a bind group has had it.
    pub viewed: bool,
    /// How far stream output has filled it.
    pub filled: Filled,
}

impl Buffer {
    pub fn new(mut desc: BufferDesc) -> Self {
        if desc.role == BufferRole::StaticVertices && desc.size <= MOST_MESH_BYTES {
            desc.role = BufferRole::General;
        }
        let shadow = (desc.role != BufferRole::StaticVertices).then(|| zeros(desc.size));
        Self {
            desc,
            shadow,
            stale: None,
            written_end: 0,
            versions: Default::default(),
            used: (0, 0),
            in_heap: None,
            viewed: false,
            filled: Filled::default(),
        }
    }

    /// The contents, unless only the GPU has them.
    #[inline]
    pub fn bytes(&self) -> Option<&[u8]> {
        self.shadow.as_ref().map(|shadow| &shadow[..self.desc.size as usize])
    }

    /// The 16-byte registers that have been written; the rest are zeros.
    #[inline]
    pub fn registers(&self) -> &[u8] {
        self.shadow.as_ref().map_or(&[], |shadow| &shadow[..(self.written_end as usize).next_multiple_of(16)])
    }

    /// The heap register where [`registers`](Self::registers) start. The caller has made room.
    pub fn place_in_heap(&mut self, context: &mut Context) -> u32 {
        match self.in_heap {
            Some((serial, register)) if serial == context.serial => register,
            _ => self.in_heap.insert((context.serial, (context.heap.push(16, self.registers()) / 16) as u32)).1,
        }
    }

    #[inline]
    pub fn write(&mut self, context: &mut Context, offset: u32, bytes: &[u8], promise: Write) {
        let Some(end) = offset.checked_add(bytes.len() as u32).filter(|end| *end <= self.desc.size && *end > offset)
        else {
            return;
        };
        if self.shadow.is_none()
            && self.desc.role != BufferRole::StaticVertices
            && (end - offset == self.desc.size || promise == Write::Discard)
        {
            self.shadow = Some(zeros(self.desc.size));
        }
        let Some(shadow) = &mut self.shadow else { return self.write_unshadowed(context, offset, bytes, promise) };
        copy_short(&mut shadow[offset as usize..], bytes);
        self.written_end = self.written_end.max(end);
        self.in_heap = None;
        self.stale = Some(match (self.stale.take(), promise) {
            (None, _) | (_, Write::Discard) => (offset..end, promise),
            (Some((range, earlier)), _) => {
                let weakest = if earlier == Write::NoOverwrite { promise } else { earlier };
                (range.start.min(offset)..range.end.max(end), weakest)
            }
        });
    }

    /// The GPU's copy, up to date, for commands of this submission to read. It may submit.
    #[inline]
    pub fn for_reading(&mut self, context: &mut Context) -> &wgpu::Buffer {
        if self.stale.is_some() || self.versions.is_empty() {
            self.catch_up(context);
        }
        if self.used.0 != context.serial {
            self.used = (context.serial, 0);
        }
        &self.versions[0]
    }

    /// What [`for_reading`](Self::for_reading) last gave.
    #[inline]
    pub fn current(&self) -> Option<&wgpu::Buffer> {
        self.versions.front()
    }

    /// The GPU's copy, for commands to write.
    pub fn for_writing(&mut self, context: &mut Context) -> wgpu::Buffer {
        let buffer = self.for_reading(context).clone();
        self.shadow = None;
        buffer
    }

    fn catch_up(&mut self, context: &mut Context) {
        if self.versions.is_empty() {
            self.versions.push_front(self.create_version(context));
        }
        let Some((mut range, promise)) = self.stale.take() else { return };
        let mut early = self.used.0 != context.serial || promise == Write::NoOverwrite;
        if !early && (promise == Write::Discard || self.desc.size <= MOST_BYTES_TO_RENAME) && self.rename(context) {
            early = true;
            if promise != Write::Discard {
                range = 0..self.desc.size;
            }
        }
        let Some(shadow) = &self.shadow else { return };
        let range = range.start as usize / 4 * 4..(range.end as usize).next_multiple_of(4);
        upload(context, &self.versions[0], range.start as u64, &shadow[range], early);
    }

    /// Moves to a version that no draw of this submission reads, unless there would be too many.
    fn rename(&mut self, context: &mut Context) -> bool {
        let count = self.versions.len();
        if self.used.1 + 1 < count {
            self.versions.rotate_right(1);
        } else if count < MOST_VERSIONS && count as u64 * u64::from(self.desc.size) < MOST_VERSION_BYTES {
            self.versions.push_front(self.create_version(context));
        } else {
            return false;
        }
        self.used.1 += 1;
        true
    }

    fn create_version(&self, context: &mut Context) -> wgpu::Buffer {
        use wgpu::BufferUsages as Usage;
        let usage = Usage::VERTEX | Usage::INDEX | Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        let Capabilities { quirks, limits, .. } = context.capabilities();
        let size = (u64::from(self.desc.size) + u64::from(quirks.vertex_padding)).min(limits.max_buffer_size);
        context.create_buffer(&format!("{:?} buffer", self.desc.role), size, usage)
    }

    #[inline(never)]
    fn write_unshadowed(&mut self, context: &mut Context, offset: u32, bytes: &[u8], promise: Write) {
        if self.versions.is_empty() {
            self.versions.push_front(self.create_version(context));
        }
        let length = bytes.len() as u32;
        if offset.is_multiple_of(4) && (length.is_multiple_of(4) || offset + length == self.desc.size) {
            let early = self.used.0 != context.serial || promise == Write::NoOverwrite;
            let (words, rest) = bytes.split_at(bytes.len() / 4 * 4);
            upload(context, &self.versions[0], offset.into(), words, early);
            if !rest.is_empty() {
                let last: [u8; 4] = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
                upload(context, &self.versions[0], u64::from(offset) + words.len() as u64, &last, early);
            }
            if !early {
                self.used.0 = context.serial;
            }
            return;
        }
        for (index, piece) in bytes.chunks(MOST_BYTES_IN_ORDER).enumerate() {
            context.make_room_for_piece([0, 0, 1], piece.len() + 4);
            let start = context.vertices.push(4, piece) as u64;
            let (staged, at) =
                (context.vertices.buffer().clone(), u64::from(offset) + (index * MOST_BYTES_IN_ORDER) as u64);
            copy_bytes(context, (&staged, start), (&self.versions[0], at), piece.len() as u32);
        }
        self.used.0 = context.serial;
    }

    pub fn retire(self, context: &mut Context) {
        self.versions.into_iter().for_each(|version| context.retire_buffer(version));
    }

    pub fn forget_device(&mut self) {
        (self.versions, self.used, self.in_heap) = (Default::default(), (0, 0), None);
        self.filled = Filled::default();
        self.stale = self.shadow.as_ref().map(|_| (0..self.desc.size, Write::Ordered));
    }
}

fn zeros(size: u32) -> Vec<u8> {
    vec![0; (size as usize).next_multiple_of(16)]
}

/// Writes whole words: before this submission's commands if `early`, else after those so far.
fn upload(context: &mut Context, buffer: &wgpu::Buffer, offset: u64, bytes: &[u8], early: bool) {
    if bytes.is_empty() {
        return;
    }
    if !early && bytes.len() <= MOST_BYTES_IN_ORDER {
        context.make_room(0, bytes.len() + 4, 0);
        let (start, staged) = (context.vertices.push(4, bytes) as u64, context.vertices.buffer().clone());
        return context.encoder().copy_buffer_to_buffer(&staged, start, buffer, offset, bytes.len() as u64);
    }
    if !early {
        context.submit();
    }
    context.write_buffer_early(buffer, offset, bytes);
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
