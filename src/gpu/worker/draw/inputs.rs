//! Feeds a vertex shader's inputs: as attributes where WebGPU's rules allow, else by letting the shader pull them.

use d3d_shader_translate::variant::Fetch;
use d3d_shader_translate::{ElementFormat, NumberKind, Packing};
use smallvec::SmallVec;

use super::Call;
use super::primitives::Route;
use crate::gpu::worker::bound::VERTEX;
use crate::gpu::worker::context::{Arena, Binding, Context};
use crate::gpu::worker::geometry::Relay;
use crate::gpu::worker::pipeline::{Input, Inputs, vertex_format};
use crate::gpu::worker::{Dirty, Skip, Worker};
use crate::gpu::{InputName, MAX_STREAMS, Step};

/// With more streams than this, they are copied into one buffer: a stage has only eight storage buffers.
const MOST_PULLED_BUFFERS: usize = 4;

/// A feed, an offset and a format.
type Element = (u8, u32, ElementFormat);

/// How the bound layout and streams meet the vertex shader.
#[derive(Default)]
pub(crate) struct InputPlan {
    /// Each register, with its element unless it has none.
    registers: Vec<(u8, Option<Element>)>,
    feeds: Vec<Feed>,
    /// Whether every input can be an attribute.
    pub native: bool,
    /// Whether any input steps by instance.
    pub instanced: bool,
    /// A location that no input has, if the one stream also leaves room for a tag after each vertex.
    pub tag_location: Option<u8>,
    inline_stride: Option<u32>,
    /// Whether the pipeline's key was last written for pulling; `None` if it is out of date.
    keyed: Option<bool>,
    /// For each feed of a pulling draw, its buffer and the range of its bytes.
    sources: Vec<(wgpu::Buffer, u32, u32)>,
    /// Whether the sources are those of a relay, which has no inputs.
    relayed: bool,
    /// The stride of a relay that takes attributes, and so has registers but no feed.
    relay_stride: Option<u32>,
}

/// The elements of one stream that step together.
#[derive(Clone, Copy, PartialEq)]
struct Feed {
    stream: u8,
    stride: u32,
    /// 0 for one element a vertex.
    instances: u32,
    /// How far each unit of the draw's first instance moves its start.
    instance_stride: u32,
    /// Where its last element ends, from the start of a vertex.
    extent: u32,
}

/// What the streams hold for a draw.
pub(super) struct Reach {
    /// The vertices that all streams have whole, and that any stream has a part of.
    pub fewest_vertices: u64,
    pub most_vertices: u64,
    /// Whether every feed has its first element, and all its instances.
    pub bindable: bool,
}

impl InputPlan {
    /// The stream and stride, if all inputs are per-vertex attributes of one.
    #[inline]
    pub(super) fn only_stream(&self) -> Option<(u8, u32)> {
        match self.feeds[..] {
            [Feed { stream, stride: stride @ 1.., instances: 0, .. }] if self.native => Some((stream, stride)),
            _ => None,
        }
    }

    /// Where the last attribute of the first stream ends, from the start of a vertex.
    pub(super) fn extent(&self) -> u32 {
        self.feeds.first().map_or(0, |feed| feed.extent)
    }

    /// Brings `key` up to date, and tells whether that was needed.
    #[inline]
    pub(super) fn write_key(&mut self, pulled: bool, key: &mut Inputs) -> bool {
        let stale = self.keyed.replace(pulled) != Some(pulled);
        if stale {
            self.describe(pulled, key);
        }
        stale
    }

    pub fn describe(&self, pulled: bool, key: &mut Inputs) {
        let gathered = self.feeds.len() > MOST_PULLED_BUFFERS;
        key.registers.clear();
        key.registers.extend(self.registers.iter().map(|&(register, element)| match element {
            None => Input { register, fetch: Fetch::Missing, buffer: 0, offset: 0 },
            Some((feed, _, format)) if pulled => {
                Input { register, fetch: Fetch::Pulled(format, if gathered { 0 } else { feed }), buffer: 0, offset: 0 }
            }
            Some((buffer, offset, format)) => Input { register, fetch: Fetch::Attribute(format), buffer, offset },
        }));
        key.buffers.clear();
        key.buffers.extend(self.feeds.iter().filter(|_| !pulled).map(|feed| (feed.stride, feed.instances > 0)));
        key.buffers.extend(self.relay_stride.map(|stride| (stride, false)));
        key.pulled = if self.relayed {
            self.sources.len() as u8
        } else if !pulled {
            0
        } else if gathered {
            1
        } else {
            self.feeds.len() as u8
        };
    }

    fn follow(&mut self, relay: &Relay) {
        self.sources.clear();
        let Some(count) = relay.attributes else {
            return self.sources.extend(relay.buffers.iter().map(|buffer| (buffer.clone(), 0, 0)));
        };
        let bits = ElementFormat::new(Packing::Bits32, 4, NumberKind::Uint);
        self.registers.extend((0..count).map(|register| (register, Some((0, 16 * u32::from(register), bits)))));
        self.relay_stride = Some(16 * u32::from(count));
    }

    /// The `Constant::Input` of a pulled register.
    pub fn pull_constant(&self, register: u8) -> [u32; 4] {
        let element = self.registers.iter().find(|(known, _)| *known == register).and_then(|(_, element)| *element);
        let source = element.and_then(|(feed, offset, _)| {
            Some((self.feeds[usize::from(feed)], offset, self.sources.get(usize::from(feed))?))
        });
        source.map_or([0; 4], |(feed, offset, &(_, start, end))| {
            [start.saturating_add(offset).min(end), feed.stride, end, feed.instances]
        })
    }

    /// The buffers that the shader pulls from, by binding.
    pub fn pull_buffers(&self) -> impl Iterator<Item = &wgpu::Buffer> {
        let count = if self.sources.len() > MOST_PULLED_BUFFERS { 1 } else { self.sources.len() };
        self.sources[..count].iter().map(|(buffer, ..)| buffer)
    }

    pub fn pull_group(&self, context: &mut Context, layout: &wgpu::BindGroupLayout) -> Option<wgpu::BindGroup> {
        let mut key: SmallVec<Binding, 5> = SmallVec::from([Binding::Layout(layout.clone())]);
        key.extend(
            self.pull_buffers()
                .zip(0..)
                .map(|(buffer, binding)| Binding::storage(binding, buffer, context.capabilities())),
        );
        context.bindings.group(&key)
    }
}

impl Feed {
    fn first_byte(self, offset: u32, call: &Call<'_>) -> u64 {
        u64::from(offset) + u64::from(call.draw.first_instance) * u64::from(self.instance_stride)
    }
}

impl Worker {
    /// Matches the layout to the bound vertex shader, if either or a stream's shape has changed.
    #[inline]
    pub(in crate::gpu::worker) fn plan_inputs(&mut self, call: &Call<'_>) {
        let inline_stride = call.inline.map(|inline| inline.stride);
        if self.bound.dirty.take(Dirty::INPUTS) || self.derived.inputs.inline_stride != inline_stride {
            self.derived.inputs.inline_stride = inline_stride;
            self.match_inputs();
        }
    }

    fn match_inputs(&mut self) {
        let (plan, limits) = (&mut self.derived.inputs, &self.context.capabilities().limits);
        let program = self.bound.stages[VERTEX].shader.and_then(|id| self.store.shader(id));
        let elements = self
            .bound
            .vertex_layout
            .and_then(|id| self.store.vertex_layout(id))
            .map_or(&[][..], |layout| &layout.elements);
        plan.registers.clear();
        plan.feeds.clear();
        (plan.native, plan.instanced, plan.keyed, plan.tag_location) = (true, false, None, None);
        (plan.relayed, plan.relay_stride) = (self.bound.relay.is_some(), None);
        if let Some(relay) = &self.bound.relay {
            return plan.follow(relay);
        }
        for &(register, name) in program.iter().flat_map(|program| &program.inputs) {
            let matches = |input| input == InputName::Register(register) || Some(input) == name;
            let Some(element) =
                elements.iter().find(|element| matches(element.input) && usize::from(element.stream) < MAX_STREAMS)
            else {
                plan.registers.push((register, None));
                continue;
            };
            let (stride, step, aligned) = match (plan.inline_stride, self.bound.streams[usize::from(element.stream)]) {
                (Some(stride), _) if element.stream == 0 => (stride, Step::Vertex, true),
                (_, Some(stream)) => (stream.stride, stream.step, stream.offset.is_multiple_of(4)),
                (_, None) => (0, Step::Vertex, true),
            };
            let (stride, instances, instance_stride) = match if step == Step::Vertex { element.step } else { step } {
                Step::Instances(instances @ 1..) if stride > 0 => (stride, instances, stride),
                Step::Instances(_) => (0, 0, stride),
                Step::Vertex => (stride, 0, 0),
            };
            let (size, most) = (element.format.size(), limits.max_vertex_buffer_array_stride);
            let extent = element.offset.saturating_add(size);
            let new = Feed { stream: element.stream, stride, instances, instance_stride, extent };
            let known = plan.feeds.iter().position(|feed| Feed { extent, ..*feed } == new);
            let feed = known.unwrap_or_else(|| {
                plan.feeds.push(new);
                plan.feeds.len() - 1
            });
            plan.feeds[feed].extent = plan.feeds[feed].extent.max(extent);
            plan.registers.push((register, Some((feed as u8, element.offset, element.format))));
            plan.instanced |= instances > 0;
            plan.native &= (aligned && stride.is_multiple_of(4) && element.offset.is_multiple_of(size.min(4)))
                && (stride <= most && extent <= if stride == 0 { most } else { stride })
                && (u32::from(register) < limits.max_vertex_attributes
                    && feed < limits.max_vertex_buffers.min(16) as usize)
                && instances <= 1
                && vertex_format(element.format).is_some();
        }
        // A vertex's number has to stay the one that the application gave it.
        if let (Some(program), Some((_, stride))) = (program, plan.only_stream())
            && !program.reads_vertex_id
            && stride + 4 <= limits.max_vertex_buffer_array_stride
        {
            let is_free =
                |location: &u8| program.reflection().inputs.iter().all(|it| it.register != u32::from(*location));
            plan.tag_location = (0..limits.max_vertex_attributes.min(16) as u8).find(is_free);
        }
    }

    /// Where a feed starts in its buffer or in the call's memory, and where that ends.
    #[inline]
    fn feed_range(&self, feed: Feed, call: &Call<'_>) -> (u64, u64) {
        if let Some(inline) = call.inline.filter(|_| feed.stream == 0) {
            return (feed.first_byte(0, call), inline.vertices.len() as u64);
        }
        let stream = self.bound.streams[usize::from(feed.stream)];
        let range = stream.and_then(|stream| {
            Some((feed.first_byte(stream.offset, call), self.store.buffer(stream.buffer)?.desc.size.into()))
        });
        range.unwrap_or((0, 0))
    }

    #[inline]
    pub(super) fn reach(&self, call: &Call<'_>) -> Reach {
        let mut reach = Reach { fewest_vertices: u64::MAX, most_vertices: 0, bindable: true };
        for &feed in &self.derived.inputs.feeds {
            let (start, end) = self.feed_range(feed, call);
            let (bytes, stride) = (end.saturating_sub(start), u64::from(feed.stride));
            let whole = bytes
                .checked_sub(feed.extent.into())
                .map_or(0, |spare| spare.checked_div(stride).map_or(u64::MAX, |more| more + 1));
            reach.bindable &= whole >= if feed.instances > 0 { call.draw.instances.into() } else { 1 };
            if feed.instances == 0 && stride > 0 {
                reach.fewest_vertices = reach.fewest_vertices.min(whole);
                reach.most_vertices = reach.most_vertices.max(if feed.extent <= feed.stride {
                    whole + 1
                } else {
                    bytes.div_ceil(stride)
                });
            }
        }
        reach
    }

    /// Brings the draw's buffers up to date, which may submit. Returns the room that it needs in the vertex arena.
    #[inline]
    pub(super) fn prepare_sources(&mut self, call: &Call<'_>, route: &Route) -> Result<usize, Skip> {
        if call.draw.indexed && !route.listed {
            let buffer = self.bound.indices.and_then(|indices| self.store.buffer_mut(indices.buffer));
            buffer.ok_or(Skip::Invisible)?.for_reading(&mut self.context);
        }
        if route.pulled {
            return self.prepare_pulling(call).map(|()| 0);
        }
        if let (Some(span), Some((_, stride))) = (&route.streamed, self.derived.inputs.only_stream()) {
            return Ok((span.len() + 1) * (stride as usize + 4));
        }
        for feed in self.derived.inputs.feeds.iter().filter(|feed| call.inline.is_none() || feed.stream != 0) {
            if let Some(buffer) =
                self.bound.streams[usize::from(feed.stream)].and_then(|stream| self.store.buffer_mut(stream.buffer))
            {
                buffer.for_reading(&mut self.context);
            }
        }
        Ok(call.inline.map_or(0, |inline| inline.vertices.len() + inline.stride.min(2048) as usize + 4))
    }

    /// Finds the buffers that a pulling shader reads. It may submit, and must then be called again.
    pub(in crate::gpu::worker) fn prepare_pulling(&mut self, call: &Call<'_>) -> Result<(), Skip> {
        let too_large = || Skip::dropped("its vertex buffers need pulling, and have more than 128 MB");
        let mut sources = std::mem::take(&mut self.derived.inputs.sources);
        sources.clear();
        for index in 0..self.derived.inputs.feeds.len() {
            let feed = self.derived.inputs.feeds[index];
            let (start, end) = self.feed_range(feed, call);
            let (start, end, context) = (start.min(end) as u32, end as u32, &mut self.context);
            if end as usize + 4 > Arena::LIMIT {
                return Err(too_large());
            }
            let buffer =
                self.bound.streams[usize::from(feed.stream)].and_then(|stream| self.store.buffer_mut(stream.buffer));
            sources.push(match (call.inline.filter(|_| feed.stream == 0), buffer) {
                (Some(inline), _) => {
                    context.make_room(0, inline.vertices.len() + 4, 0);
                    let placed = context.vertices.push(4, inline.vertices) as u32;
                    (context.vertices.buffer().clone(), placed + start, placed + end)
                }
                (None, Some(buffer)) => (buffer.for_reading(context).clone(), start, end),
                (None, None) => (context.vertices.buffer().clone(), 0, 0),
            });
        }
        if sources.len() > MOST_PULLED_BUFFERS {
            let words = |start: u32, end: u32| start / 4 * 4..end.next_multiple_of(4);
            let total: usize = sources.iter().map(|(_, start, end)| words(*start, *end).len()).sum();
            if total > Arena::LIMIT {
                return Err(too_large());
            }
            let (gathered, mut filled) = (self.context.scratch_buffer(1, total as u64), 0);
            for (buffer, start, end) in &mut sources {
                let words = words(*start, *end);
                self.context.encoder().copy_buffer_to_buffer(
                    buffer,
                    words.start.into(),
                    &gathered,
                    filled.into(),
                    words.len() as u64,
                );
                (*buffer, *start, *end) =
                    (gathered.clone(), *start - words.start + filled, *end - words.start + filled);
                filled += words.len() as u32;
            }
        }
        self.derived.inputs.sources = sources;
        Ok(())
    }

    /// Binds the vertex buffers, and returns what is now added to each index. Streamed vertices each get the `tag`.
    #[inline]
    pub(super) fn place_vertices(&mut self, call: &Call<'_>, route: &Route, tag: Option<u32>) -> i64 {
        let Context { pass: Some(pass), vertices, .. } = &mut self.context else { return route.base };
        let feeds = if route.pulled { &[][..] } else { &self.derived.inputs.feeds };
        for (slot, feed) in feeds.iter().enumerate() {
            let inline = call.inline.filter(|_| feed.stream == 0);
            let stream = self.bound.streams[usize::from(feed.stream)].filter(|_| inline.is_none());
            let buffer = stream.and_then(|stream| self.store.buffer(stream.buffer));
            let start = feed.first_byte(stream.map_or(0, |stream| stream.offset), call);
            if let Some(span) = &route.streamed {
                let (bytes, stride) = (
                    inline.map(|inline| inline.vertices).or_else(|| buffer?.bytes()).unwrap_or_default(),
                    feed.stride as usize,
                );
                let first = start as usize + (route.base + i64::from(span.start)) as usize * stride;
                let bytes = &bytes[first..bytes.len().min(first + span.len() * stride)];
                let placed = match tag {
                    Some(tag) => vertices.push_tagged(stride, bytes, tag),
                    None => vertices.push(stride, bytes) / stride,
                };
                pass.set_vertex_buffer(slot, vertices.buffer(), 0);
                return placed as i64 - i64::from(span.start);
            } else if let Some(inline) = inline {
                let placed = vertices.push(4, inline.vertices) as u64;
                pass.set_vertex_buffer(slot, vertices.buffer(), placed + start);
            } else if let Some(buffer) = buffer.and_then(|buffer| buffer.current()) {
                pass.set_vertex_buffer(slot, buffer, start);
            }
        }
        route.base
    }
}
