//! Gives a draw its vertices and indices: from the GPU's copies of its buffers, or streamed through the arenas.

use d3d_shader_translate::variant::Assembly;
use smallvec::SmallVec;

use super::Call;
use super::inputs::{Feed, InputPlan};
use super::route::{Elements, Route};
use crate::gpu::key::MOST_PULLED_BUFFERS;
use crate::gpu::worker::bound::Bound;
use crate::gpu::worker::context::{Arena, Binding, Context, Primitives};
use crate::gpu::worker::pipeline::index_format;
use crate::gpu::worker::skip::Skip;
use crate::gpu::worker::store::Store;

/// The buffers that a shader pulls its vertices from: for each feed, its buffer and the range of its bytes.
#[derive(Default)]
pub(crate) struct Sources(Vec<(wgpu::Buffer, u32, u32)>);

fn too_large() -> Skip {
    Skip::dropped("its vertices need streaming or pulling, and have more than 128 MB")
}

/// Finds the bytes of a feed, from the route's [`origin`](Route::origin) on, and hands `bind` their buffer and range.
/// Without a route nothing is streamed but memory.
#[inline]
fn locate<T>(
    (feed, call, route): (Feed, &Call<'_>, Option<&Route>),
    bound: &Bound,
    store: &mut Store,
    context: &mut Context,
    bind: impl FnOnce(&mut Context, &wgpu::Buffer, u32, u32) -> T,
) -> Result<Option<T>, Skip> {
    let (origin, vertices) = route.map_or((0, None), |route| (route.origin, route.vertices));
    let (start, size) = feed.range(call, bound, store);
    let start = (start + if feed.instances == 0 { u64::from(origin) * u64::from(feed.stride) } else { 0 }).min(size);
    let wanted = || {
        let elements = if feed.instances > 0 { Some(call.draw.instances.div_ceil(feed.instances)) } else { vertices };
        let length =
            |elements: u32| u64::from(elements.saturating_sub(1)) * u64::from(feed.stride) + u64::from(feed.extent);
        let end = if feed.stride == 0 { Some(1) } else { elements }.map_or(size, |it| size.min(start + length(it)));
        if end - start > (Arena::LIMIT - (1 << 16)) as u64 { Err(too_large()) } else { Ok(start as u32..end as u32) }
    };
    if let Some((memory, _)) = call.vertices.filter(|_| feed.stream == 0) {
        let wanted = wanted()?;
        let placed = context.push_vertices(4, &memory[wanted.start as usize..wanted.end as usize]);
        let chunk = context.vertices.buffer().clone();
        return Ok(Some(bind(context, &chunk, placed, placed + wanted.len() as u32)));
    }
    let Some(buffer) = bound.streams[usize::from(feed.stream)].and_then(|stream| store.buffer_mut(stream.buffer))
    else {
        return Ok(None);
    };
    if route.is_some() && buffer.streams(context.serial) {
        let wanted = wanted()?;
        let (chunk, placed) = buffer.stream(context, wanted.clone());
        return Ok(Some(bind(context, chunk, placed, placed + wanted.len() as u32)));
    }
    let resident = buffer.for_reading(context);
    Ok(Some(bind(context, resident, start as u32, size as u32)))
}

/// Binds the vertex buffers in the open pass, and returns what is now added to each index.
#[inline]
pub(super) fn bind(
    call: &Call<'_>,
    route: &Route,
    inputs: &InputPlan,
    bound: &Bound,
    store: &mut Store,
    context: &mut Context,
) -> Result<i64, Skip> {
    let base = route.base - i64::from(route.origin);
    if let ([feed], Some(count), true) = (&inputs.feeds[..], route.vertices, route.may_join) {
        return Ok(base + append(*feed, call, (route.origin, count), bound, store, context));
    }
    for (slot, feed) in inputs.feeds.iter().enumerate() {
        locate((*feed, call, Some(route)), bound, store, context, |context, buffer, start, _| {
            context.passes.open.iter_mut().for_each(|pass| pass.set_vertex_buffer(slot, buffer, start));
        })?;
    }
    Ok(base)
}

/// Puts the vertices of a small draw right after those of the last, under the same binding, so that the two can join.
/// Gives the number of the first.
#[inline]
fn append(
    feed: Feed,
    call: &Call<'_>,
    (first, count): (u32, u32),
    bound: &Bound,
    store: &Store,
    context: &mut Context,
) -> i64 {
    let memory = call.vertices.filter(|_| feed.stream == 0).map(|(memory, _)| memory);
    let buffer = || store.buffer(bound.streams[usize::from(feed.stream)]?.buffer)?.bytes();
    let (bytes, stride) = (memory.or_else(buffer).unwrap_or_default(), feed.stride as usize);
    let start = feed.range(call, bound, store).0 as usize + first as usize * stride;
    let placed = context.push_vertices(stride, &bytes[start..bytes.len().min(start + count as usize * stride)]);
    if let Some(pass) = &mut context.passes.open {
        pass.set_vertex_buffer(0, context.vertices.buffer(), 0);
    }
    i64::from(placed / feed.stride)
}

/// Binds or writes the indices. Gives the arguments of the wgpu draw, and the heap register of an assembly's list.
#[inline]
pub(super) fn place_elements(
    call: &Call<'_>,
    route: &Route,
    base: i64,
    list: &mut [u32],
    bound: &Bound,
    store: &mut Store,
    context: &mut Context,
) -> Result<(Primitives, u32), Skip> {
    let (run, mut list_start) = (|first: u32| first..first.saturating_add(route.count), 0);
    let (elements, base_vertex) = match route.elements {
        Elements::Sequence => (run(base as u32), None),
        Elements::IndexBuffer => (run(bind_indices(call, route.count, bound, store, context)?), Some(base as i32)),
        Elements::List => {
            // With the base in the indices, neighbouring streamed draws have the same arguments and can join.
            let (baked, base_vertex) = if route.may_join { (base as u32, 0) } else { (0, base as i32) };
            context.indices.reserve(4 * list.len() + 4);
            let elements = context.indices.push_list(list, baked);
            if let Some(pass) = &mut context.passes.open {
                pass.set_index_buffer(context.indices.buffer(), wgpu::IndexFormat::Uint32);
            }
            (elements, Some(base_vertex))
        }
        Elements::Assembled => {
            list.iter_mut().for_each(|vertex| *vertex = vertex.wrapping_add(base as u32));
            list_start = (context.heap.push(16, bytemuck::cast_slice(list)) / 16) as u32;
            let per_entry = if matches!(route.shape.assembly, Assembly::Wireframe(_)) { 2 } else { 6 };
            (0..list.len() as u32 * per_entry, None)
        }
    };
    // Browsers warn about a draw of no vertices. An indirect one has its count on the GPU.
    if elements.is_empty() && call.indirect.is_none() {
        return Err(Skip::NoPrimitives);
    }
    Ok((Primitives { elements, base_vertex, instances: call.draw.instances }, list_start))
}

/// Gives the position of the first index.
#[inline]
fn bind_indices(
    call: &Call<'_>,
    count: u32,
    bound: &Bound,
    store: &mut Store,
    context: &mut Context,
) -> Result<u32, Skip> {
    let indices = bound.indices.ok_or(Skip::NoIndexBuffer)?;
    let (buffer, size) = (store.buffer_mut(indices.buffer).ok_or(Skip::NoIndexBuffer)?, indices.format.size() as usize);
    let mut first = indices.offset / size as u32 + call.draw.first;
    let streamed = buffer.bytes().filter(|_| buffer.streams(context.serial));
    if let Some(bytes) = streamed.map(|bytes| &bytes[first as usize * size..][..count as usize * size]) {
        if bytes.len() + 4 > Arena::LIMIT {
            return Err(Skip::dropped("its indices need streaming, and have more than 128 MB"));
        }
        context.indices.reserve(bytes.len() + 4);
        first = (context.indices.push(size, bytes) / size) as u32;
        context
            .passes
            .open
            .iter_mut()
            .for_each(|it| it.set_index_buffer(context.indices.buffer(), index_format(indices.format)));
    } else {
        let resident = buffer.for_reading(context);
        context.passes.open.iter_mut().for_each(|pass| pass.set_index_buffer(resident, index_format(indices.format)));
    }
    Ok(first)
}

impl Sources {
    /// Finds the buffers that a pulling shader reads, and returns what is now added to each index. Without a route, or
    /// with many feeds, this may end the pass.
    pub fn find(
        &mut self,
        call: &Call<'_>,
        route: Option<&Route>,
        inputs: &InputPlan,
        bound: &Bound,
        store: &mut Store,
        context: &mut Context,
    ) -> Result<i64, Skip> {
        self.0.clear();
        self.0.extend(bound.relay.iter().flat_map(|relay| &relay.buffers).map(|buffer| (buffer.clone(), 0, 0)));
        for feed in &inputs.feeds {
            let found = locate((*feed, call, route), bound, store, context, |_, buffer, start, end| {
                (buffer.clone(), start, end)
            })?;
            let source = found.unwrap_or_else(|| (context.vertices.buffer().clone(), 0, 0));
            self.0.push(Some(source).filter(|(.., end)| *end as usize + 4 <= Arena::LIMIT).ok_or_else(too_large)?);
        }
        if self.0.len() > MOST_PULLED_BUFFERS {
            self.gather(context)?;
        }
        Ok(route.map_or(0, |route| route.base - i64::from(route.origin)))
    }

    /// Copies all into one buffer.
    fn gather(&mut self, context: &mut Context) -> Result<(), Skip> {
        let words = |start: u32, end: u32| start / 4 * 4..end.next_multiple_of(4);
        let total: usize = self.0.iter().map(|(_, start, end)| words(*start, *end).len()).sum();
        if total > Arena::LIMIT {
            return Err(too_large());
        }
        let (gathered, mut filled) = (context.scratch_buffer(1, total as u64), 0);
        for (buffer, start, end) in &mut self.0 {
            let words = words(*start, *end);
            context.encoder().copy_buffer_to_buffer(
                buffer,
                words.start.into(),
                &gathered,
                filled.into(),
                words.len() as u64,
            );
            (*buffer, *start, *end) = (gathered.clone(), *start - words.start + filled, *end - words.start + filled);
            filled += words.len() as u32;
        }
        Ok(())
    }

    /// The `Constant::Input` of a pulled register.
    pub fn pull_constant(&self, inputs: &InputPlan, register: u8) -> Option<[u32; 4]> {
        let element = inputs.registers.iter().find(|(known, _)| *known == register)?.1?;
        let (feed, &(_, start, end)) =
            (inputs.feeds.get(usize::from(element.feed))?, self.0.get(usize::from(element.feed))?);
        Some([start.saturating_add(element.offset).min(end), feed.stride, end, feed.instances])
    }

    /// The buffers, by binding.
    pub fn buffers(&self) -> impl Iterator<Item = &wgpu::Buffer> {
        self.0
            .iter()
            .take(if self.0.len() > MOST_PULLED_BUFFERS { 1 } else { MOST_PULLED_BUFFERS })
            .map(|(buffer, ..)| buffer)
    }

    pub fn bind_group(&self, layout: &wgpu::BindGroupLayout, context: &mut Context) -> wgpu::BindGroup {
        let mut key: SmallVec<Binding, 5> = SmallVec::from([Binding::Layout(layout.clone())]);
        key.extend(
            self.buffers().zip(0..).map(|(buffer, binding)| Binding::storage(binding, buffer, context.capabilities())),
        );
        context.bindings.group(&key)
    }
}
