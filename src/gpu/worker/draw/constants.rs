//! Gathers the registers that a draw's shaders read into blocks in the heap.

use d3d_shader_translate::layout::{Constant, HEAP_BINDING, PIXEL_BLOCK_BINDING, VERTEX_BLOCK_BINDING};
use d3d_shader_translate::legacy::FLOAT_SLOT;
use smallvec::SmallVec;

use super::inputs::InputPlan;
use super::resources::StageResources;
use super::sources::Sources;
use crate::gpu::worker::bound::{Bound, Dirty, PIXEL, StageBindings, VERTEX};
use crate::gpu::worker::buffer::Buffer;
use crate::gpu::worker::context::{Binding, Context};
use crate::gpu::worker::pipeline::{Module, Piece, Pipeline, Program};
use crate::gpu::worker::store::Store;
use crate::gpu::{ShaderResource, Viewport};
use crate::memory::copy_short;

/// The greatest alignment of a uniform buffer on any adapter.
const MOST_PADDING: usize = 256;

#[derive(Default)]
pub(super) struct Constants {
    /// Of each stage's block, in the heap of this generation.
    offsets: [u32; 2],
    generation: u64,
    group: Option<Group>,
}

struct Group {
    group: wgpu::BindGroup,
    layout: wgpu::BindGroupLayout,
    windows: [usize; 2],
}

/// Where the numbers come from that are not in the application's buffers.
pub(crate) struct Supplies<'a> {
    pub viewport: Option<Viewport>,
    pub depth_bias: f32,
    /// [`Constant::Draw`].
    pub draw: [u32; 4],
    pub inputs: &'a InputPlan,
    pub sources: &'a Sources,
    pub resources: &'a [StageResources; 3],
}

impl Constants {
    /// Puts the blocks that changed in the heap, where the caller has reserved their [`block_bytes`].
    #[inline]
    pub fn update(
        &mut self,
        pipeline: &Pipeline,
        supplies: &Supplies<'_>,
        bound: &mut Bound,
        store: &mut Store,
        context: &mut Context,
    ) {
        if std::mem::replace(&mut self.generation, context.heap.generation()) != self.generation {
            bound.dirty |= Dirty::CONSTANTS | Dirty::CONSTANT_GROUP;
            self.group = None;
        }
        for stage in [VERTEX, PIXEL] {
            let module = &pipeline.stages[stage].module;
            let follows_resources = bound.dirty.take(Dirty::resource_numbers(stage)) && module.follows_resources;
            if (bound.dirty.take(Dirty::constants(stage)) || module.follows_draws || follows_resources)
                && module.window > 0
            {
                self.offsets[stage] = gather(stage, module, supplies, bound, store, context);
            }
        }
        if bound.dirty.take(Dirty::CONSTANT_GROUP) {
            self.update_group(pipeline, context);
        }
    }

    /// The constant group and its offsets, if the pipeline has one.
    #[inline]
    pub fn binding(&self) -> Option<(&wgpu::BindGroup, &[u32])> {
        let Group { group, windows, .. } = self.group.as_ref()?;
        Some((group, &self.offsets[usize::from(windows[VERTEX] == 0)..1 + usize::from(windows[PIXEL] > 0)]))
    }

    fn update_group(&mut self, pipeline: &Pipeline, context: &mut Context) {
        let Some(layout) = &pipeline.constants else { return self.group = None };
        let windows = pipeline.stages.each_ref().map(|stage| stage.module.window);
        if self.group.as_ref().is_some_and(|group| group.layout == *layout && group.windows == windows) {
            return;
        }
        let heap = context.heap.buffer();
        let block = |(binding, window): (u32, usize)| {
            wgpu::BufferSize::new(window as u64).map(|size| Binding::Buffer(binding, heap.clone(), Some(size)))
        };
        let mut key: SmallVec<Binding, 4> = SmallVec::from([Binding::Layout(layout.clone())]);
        key.extend([VERTEX_BLOCK_BINDING, PIXEL_BLOCK_BINDING].into_iter().zip(windows).filter_map(block));
        let uses_heap = pipeline.stages.iter().any(|stage| stage.module.layout.heap);
        key.extend(uses_heap.then(|| Binding::Buffer(HEAP_BINDING, heap.clone(), None)));
        self.group = Some(Group { group: context.bindings.group(&key), layout: layout.clone(), windows });
    }
}

#[inline]
fn buffer<'a>(bindings: &StageBindings, slot: u8, store: &'a Store) -> Option<&'a Buffer> {
    store.buffer((*bindings.constant_buffers.get(usize::from(slot))?)?)
}

/// Whether the shader reads a `c#` that is NaN or huge.
pub(crate) fn reads_unbounded(program: &Program, bindings: &StageBindings, store: &Store) -> bool {
    let unbounded = buffer(bindings, FLOAT_SLOT, store).map_or(&[][..], |buffer| &buffer.unbounded);
    let mut ranges = program.reflection().constants.iter().filter(|range| range.slot == FLOAT_SLOT);
    !unbounded.is_empty() && ranges.any(|range| unbounded.iter().any(|register| range.registers.contains(register)))
}

/// The most of the heap that one stage's block and indexed buffers take.
#[inline]
pub(crate) fn block_bytes(module: &Module, bindings: &StageBindings, store: &Store) -> usize {
    let indexed = module.indexed.iter().filter_map(|slot| buffer(bindings, *slot, store));
    MOST_PADDING + module.window + indexed.map(|buffer| 16 * (buffer.registers().len() + 1)).sum::<usize>()
}

/// Puts one stage's indexed buffers and then its block in the heap, and gives the block's offset.
#[inline]
pub(crate) fn gather(
    stage: usize,
    module: &Module,
    supplies: &Supplies<'_>,
    bound: &Bound,
    store: &mut Store,
    context: &mut Context,
) -> u32 {
    let (bindings, mut extents) = (&bound.stages[stage], [[0; 4]; crate::gpu::MAX_CONSTANT_BUFFERS]);
    for slot in module.indexed.iter().map(|slot| usize::from(*slot)) {
        if let Some(buffer) = bindings.constant_buffers.get(slot).and_then(|id| store.buffer_mut((*id)?)) {
            extents[slot] = [buffer.place_in_heap(&mut context.heap), buffer.registers().len() as u32, 0, 0];
        }
    }
    let alignment = context.capabilities().limits.min_uniform_buffer_offset_alignment as usize;
    let (offset, mut room) = context.heap.allocate(alignment, 16 * module.layout.block.len());
    for piece in &module.pieces {
        match *piece {
            Piece::Registers { slot, start, end } => {
                let registers = buffer(bindings, slot, store).map_or(&[][..], Buffer::registers);
                let set = registers.get(start..end.min(registers.len())).unwrap_or_default().as_flattened();
                let place = room.split_off_mut(..16 * (end - start)).unwrap_or_default();
                copy_short(place, set);
                if set.len() < place.len() {
                    place[set.len()..].fill(0);
                }
            }
            Piece::Supplied(constant) => {
                let value = match constant {
                    Constant::Extent(slot) => extents.get(usize::from(slot)).copied(),
                    _ => supplies.value(constant, stage, bound),
                };
                room.split_off_mut(..16)
                    .unwrap_or_default()
                    .copy_from_slice(bytemuck::bytes_of(&value.unwrap_or_default()));
            }
        }
    }
    offset as u32
}

impl Supplies<'_> {
    #[inline]
    fn value(&self, constant: Constant, stage: usize, bound: &Bound) -> Option<[u32; 4]> {
        let (bindings, floats) = (&bound.stages[stage], |values: [f32; 4]| values.map(f32::to_bits));
        let sampler = |slot: u8| bindings.samplers.get(usize::from(slot));
        Some(match constant {
            Constant::Viewport => {
                let viewport = self.viewport?;
                let range = viewport.max_depth - viewport.min_depth;
                let bias = if range > 0.0 { self.depth_bias / range } else { 0.0 };
                floats([viewport.width.recip(), viewport.height.recip(), bias, 0.0])
            }
            Constant::DepthRange => floats([self.viewport?.min_depth, self.viewport?.max_depth, self.depth_bias, 0.0]),
            Constant::ViewportTransform => {
                let Viewport { x, y, width, height, .. } = self.viewport?;
                floats([width / 2.0, -height / 2.0, x + width / 2.0, y + height / 2.0])
            }
            Constant::ViewportPlacement(index) => floats(bound.relay.as_ref()?.placements.get(usize::from(index))?[0]),
            Constant::ViewportBounds(index) => floats(bound.relay.as_ref()?.placements.get(usize::from(index))?[1]),
            Constant::Draw => self.draw,
            Constant::Route => [bound.layer.into(), bound.relay.as_ref()?.layers.into(), bound.viewport as u32, 0],
            Constant::Input(register) => self.sources.pull_constant(self.inputs, register)?,
            Constant::Lod(slot) => {
                let (bias, [least, greatest]) = (sampler(slot)?.lod_bias, sampler(slot)?.lod_range());
                floats([if bias.is_nan() { 0.0 } else { bias.clamp(-16.0, 15.99) }, least, greatest, 0.0])
            }
            Constant::Border(slot) => floats(sampler(slot)?.border),
            Constant::View(slot) => match (*bindings.resources.get(usize::from(slot))?)? {
                ShaderResource::Buffer(view) => [self.resources[stage].first_element(slot)?, view.elements, 0, 0],
                ShaderResource::Texture(view) => [0, view.layers.into(), 0, 0],
            },
            _ => return None,
        })
    }
}
