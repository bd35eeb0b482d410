//! Matches a vertex shader's inputs with the bound layout and streams.

use d3d_shader_translate::{ElementFormat, NumberKind, Packing};

use super::Call;
use crate::gpu::key::{InputElement, Inputs};
use crate::gpu::worker::bound::{Bound, Dirty, Relay, VERTEX};
use crate::gpu::worker::pipeline::vertex_format;
use crate::gpu::worker::store::Store;
use crate::gpu::{BufferRole, InputName, MAX_STREAMS, Step};

/// WebGPU's default limits hold on every adapter, so that a saved pipeline fits all.
const MOST_ATTRIBUTES: u8 = 16;
const MOST_BUFFERS: usize = 8;
const MOST_STRIDE: u32 = 2048;

#[derive(Default)]
pub(crate) struct InputPlan {
    /// Each register, with its element unless it has none.
    pub(super) registers: Vec<(u8, Option<InputElement>)>,
    pub(super) feeds: Vec<Feed>,
    /// Whether every input can be an attribute.
    pub(super) can_fetch: bool,
    pub(super) reads_vertex_id: bool,
    memory_stride: Option<u32>,
    /// A relay has no feeds. These are the strides of its buffers, as the pipeline knows them.
    relayed: Vec<u32>,
}

/// The elements of one stream that step together.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Feed {
    pub stream: u8,
    pub stride: u32,
    /// 0 for one element a vertex.
    pub instances: u32,
    /// How far each unit of the draw's first instance moves its start.
    instance_stride: u32,
    /// Where its last element ends, from the start of a vertex.
    pub extent: u32,
}

/// What the streams hold for a draw.
pub(super) struct Reach {
    /// The vertices that all streams have whole, and that any stream has a part of.
    pub fewest_vertices: u64,
    pub most_vertices: u64,
    /// Whether every feed has its first element, and all its instances.
    pub bindable: bool,
    /// Whether any feed is often rewritten, and whether any has to be streamed now.
    pub dynamic: bool,
    pub streamed: bool,
}

impl Feed {
    /// Where it starts in its buffer or in the call's memory, and where that ends.
    #[inline]
    pub fn range(self, call: &Call<'_>, bound: &Bound, store: &Store) -> (u64, u64) {
        let skipped = u64::from(call.draw.first_instance) * u64::from(self.instance_stride);
        if let Some((memory, _)) = call.vertices.filter(|_| self.stream == 0) {
            return (skipped, memory.len() as u64);
        }
        let stream = bound.streams[usize::from(self.stream)];
        let range =
            stream.and_then(|it| Some((u64::from(it.offset) + skipped, store.buffer(it.buffer)?.desc.size.into())));
        range.unwrap_or((0, 0))
    }
}

impl InputPlan {
    /// Matches again if the shader, the layout or a stream's shape has changed, and tells whether it did.
    #[inline]
    pub fn update(&mut self, call: &Call<'_>, bound: &mut Bound, store: &Store) -> bool {
        let memory_stride = call.vertices.map(|(_, stride)| stride);
        let changed = bound.dirty.take(Dirty::INPUTS)
            | (std::mem::replace(&mut self.memory_stride, memory_stride) != memory_stride);
        if changed {
            self.registers.clear();
            self.feeds.clear();
            self.relayed.clear();
            match &bound.relay {
                Some(relay) => self.follow(relay),
                None => self.match_layout(bound, store),
            }
        }
        changed
    }

    /// Fills in all of `key` but whether it pulls.
    pub fn describe(&self, key: &mut Inputs) {
        key.registers.clone_from(&self.registers);
        key.feeds.clear();
        key.feeds.extend(self.feeds.iter().map(|feed| (feed.stride, feed.instances > 0)));
        key.feeds.extend(self.relayed.iter().map(|stride| (*stride, false)));
    }

    fn follow(&mut self, relay: &Relay) {
        (self.can_fetch, self.reads_vertex_id) = (relay.attributes.is_some(), false);
        let Some(count) = relay.attributes else { return self.relayed.extend(relay.buffers.iter().map(|_| 0)) };
        let format = ElementFormat::new(Packing::Bits32, 4, NumberKind::Uint);
        let element = |register: u8| Some(InputElement { feed: 0, offset: 16 * u32::from(register), format });
        self.registers.extend((0..count).map(|register| (register, element(register))));
        self.relayed.push(16 * u32::from(count));
    }

    fn match_layout(&mut self, bound: &Bound, store: &Store) {
        let program = bound.stages[VERTEX].shader.and_then(|id| store.shader(id));
        let elements = bound.vertex_layout.and_then(|id| store.vertex_layout(id)).map_or(&[][..], |it| &it.elements);
        (self.can_fetch, self.reads_vertex_id) = (true, program.is_some_and(|program| program.reads_vertex_id));
        for &(register, name) in program.iter().flat_map(|program| &program.inputs) {
            let matches = |input| input == InputName::Register(register) || Some(input) == name;
            let Some(element) = elements.iter().find(|it| matches(it.input) && usize::from(it.stream) < MAX_STREAMS)
            else {
                self.registers.push((register, None));
                continue;
            };
            let (stride, step, aligned) = match (self.memory_stride, bound.streams[usize::from(element.stream)]) {
                (Some(stride), _) if element.stream == 0 => (stride, Step::Vertex, true),
                (_, Some(stream)) => (stream.stride, stream.step, stream.offset.is_multiple_of(4)),
                (_, None) => (0, Step::Vertex, true),
            };
            let (stride, instances, instance_stride) = match if step == Step::Vertex { element.step } else { step } {
                Step::Instances(instances @ 1..) if stride > 0 => (stride, instances, stride),
                Step::Instances(_) => (0, 0, stride),
                Step::Vertex => (stride, 0, 0),
            };
            let (size, extent) = (element.format.size(), element.offset.saturating_add(element.format.size()));
            let feed = self.join(Feed { stream: element.stream, stride, instances, instance_stride, extent });
            self.registers.push((
                register,
                Some(InputElement { feed: feed as u8, offset: element.offset, format: element.format }),
            ));
            self.can_fetch &= (aligned && stride.is_multiple_of(4) && element.offset.is_multiple_of(size.min(4)))
                && (stride <= MOST_STRIDE && extent <= if stride == 0 { MOST_STRIDE } else { stride })
                && (register < MOST_ATTRIBUTES && feed < MOST_BUFFERS && instances <= 1)
                && vertex_format(element.format).is_some();
        }
    }

    /// The number of the feed that `new` is part of.
    fn join(&mut self, new: Feed) -> usize {
        let known = self.feeds.iter().position(|feed| Feed { extent: new.extent, ..*feed } == new);
        let index = known.unwrap_or_else(|| {
            self.feeds.push(new);
            self.feeds.len() - 1
        });
        self.feeds[index].extent = self.feeds[index].extent.max(new.extent);
        index
    }

    #[inline]
    pub(super) fn reach(&self, call: &Call<'_>, bound: &Bound, store: &Store, serial: u64) -> Reach {
        let from_memory = call.vertices.is_some();
        let mut reach = Reach {
            fewest_vertices: u64::MAX,
            most_vertices: 0,
            bindable: true,
            dynamic: from_memory,
            streamed: false,
        };
        for &feed in &self.feeds {
            if from_memory && feed.stream == 0 {
                reach.streamed = true;
            } else if let Some(buffer) = bound.streams[usize::from(feed.stream)].and_then(|it| store.buffer(it.buffer))
            {
                reach.dynamic |= buffer.desc.role == BufferRole::Dynamic;
                reach.streamed |= buffer.streams(serial);
            }
            let (start, end) = feed.range(call, bound, store);
            let bytes = end.saturating_sub(start) as u32;
            let further = |spare: u32| spare.checked_div(feed.stride).map_or(u64::MAX, |more| u64::from(more) + 1);
            let whole = bytes.checked_sub(feed.extent).map_or(0, further);
            reach.bindable &= whole >= if feed.instances > 0 { call.draw.instances.into() } else { 1 };
            if feed.instances == 0 && feed.stride > 0 {
                let begun = if feed.extent <= feed.stride { whole + 1 } else { bytes.div_ceil(feed.stride).into() };
                (reach.fewest_vertices, reach.most_vertices) =
                    (reach.fewest_vertices.min(whole), reach.most_vertices.max(begun));
            }
        }
        reach
    }
}
