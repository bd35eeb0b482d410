//! Gathers the registers that a draw's shaders read into blocks in the heap.

use d3d_shader_translate::layout::{Constant, HEAP_BINDING, PIXEL_BLOCK_BINDING, VERTEX_BLOCK_BINDING};
use smallvec::SmallVec;

use crate::gpu::worker::bound::{PIXEL, VERTEX};
use crate::gpu::worker::context::{Binding, Context};
use crate::gpu::worker::pipeline::{Module, Piece, Pipeline};
use crate::gpu::worker::{Dirty, Worker};
use crate::gpu::{Sampler, ShaderResource};

type Register = [u8; 16];

#[derive(Default)]
pub(crate) struct Blocks {
    /// For `Constant::Draw`.
    pub vertex_id_base: u32,
    pub list_start: u32,
    blocks: [Vec<Register>; 2],
    /// Where the heap has each block, while that is still so.
    places: [Option<u32>; 2],
    group: Option<wgpu::BindGroup>,
}

/// The bytes of the heap that a block's binding covers. Few sizes make few bind groups, and tight ones spare the
/// drivers that copy what is bound.
pub(in crate::gpu::worker) fn window(module: &Module) -> usize {
    (16 * module.layout.block.len()).next_power_of_two()
}

impl Blocks {
    pub(super) fn forget_places(&mut self) {
        self.places = [None; 2];
    }

    /// The constant group and its offsets, if the pipeline has one.
    #[inline]
    pub(super) fn bind_group(
        &mut self,
        context: &mut Context,
        pipeline: &Pipeline,
        look_up: bool,
    ) -> Option<(&wgpu::BindGroup, SmallVec<u32, 2>)> {
        let layout = pipeline.groups[0].as_ref()?;
        if look_up {
            let uniform = [VERTEX, PIXEL].into_iter().filter(|stage| pipeline.uniform[*stage]);
            let heap = context.heap.buffer();
            let mut key: SmallVec<Binding, 4> = SmallVec::from([Binding::Layout(layout.clone())]);
            key.extend(uniform.map(|stage| {
                let size = wgpu::BufferSize::new(window(&pipeline.modules[stage]) as u64);
                Binding::Buffer([VERTEX_BLOCK_BINDING, PIXEL_BLOCK_BINDING][stage], heap.clone(), size)
            }));
            key.extend(pipeline.uses_heap.then(|| Binding::Buffer(HEAP_BINDING, heap.clone(), None)));
            self.group = context.bindings.group(&key);
        }
        let [vertex, pixel] = self.places.map(|place| place.unwrap_or(0));
        let offsets = if pipeline.uniform[VERTEX] { [vertex, pixel] } else { [pixel, 0] };
        let count = usize::from(pipeline.uniform[VERTEX]) + usize::from(pipeline.uniform[PIXEL]);
        Some((self.group.as_ref()?, SmallVec::from(&offsets[..count])))
    }
}

impl Worker {
    /// The most of the heap that the constants of the current pipeline take.
    #[inline]
    pub(super) fn constant_bytes(&self) -> usize {
        let modules = self.derived.pipeline.iter().flat_map(|pipeline| &pipeline.modules);
        modules.enumerate().map(|(stage, module)| self.block_bytes(stage, module)).sum()
    }

    /// The most of the heap that one stage's block and indexed buffers take, padding included.
    #[inline]
    pub(in crate::gpu::worker) fn block_bytes(&self, stage: usize, module: &Module) -> usize {
        let buffer =
            |slot: &u8| self.store.buffer((*self.bound.stages[stage].constant_buffers.get(usize::from(*slot))?)?);
        256 + 2 * window(module)
            + module.indexed.iter().filter_map(buffer).map(|buffer| buffer.registers().len() + 16).sum::<usize>()
    }

    /// Puts the blocks that changed in the heap. For a per-instance draw, gives its instance.
    #[inline]
    pub(super) fn place_constants(&mut self) -> Option<Option<u32>> {
        let pipeline = self.derived.pipeline.take()?;
        let forwarded = pipeline.modules[PIXEL].layout.forwarded;
        for (stage, module) in pipeline.modules.iter().enumerate() {
            if self.bound.dirty.take(Dirty::constants(stage)) || module.follows_draws {
                let mut block = std::mem::take(&mut self.derived.constants.blocks[stage]);
                if self.gather(stage, module, &mut block) {
                    self.derived.constants.places[if forwarded { VERTEX } else { stage }] = None;
                }
                self.derived.constants.blocks[stage] = block;
            }
        }

        let alignment = self.context.capabilities().limits.min_uniform_buffer_offset_alignment as usize;
        let (Blocks { blocks, places, .. }, heap) = (&mut self.derived.constants, &mut self.context.heap);
        for stage in [PIXEL, VERTEX] {
            if pipeline.uniform[stage] && places[stage].is_none() {
                places[stage] = Some(heap.push(alignment, blocks[stage].as_flattened()) as u32);
            }
        }
        let instance = self.derived.key.shape.per_instance.then(|| {
            *places[VERTEX].get_or_insert_with(|| {
                let following = if forwarded { &blocks[PIXEL][..] } else { &[] };
                let stride = 16 * (blocks[VERTEX].len() + following.len()).max(1);
                let start = heap.push(stride, blocks[VERTEX].as_flattened());
                heap.extend(following.as_flattened());
                (start / stride) as u32
            })
        });
        self.derived.pipeline = Some(pipeline);
        Some(instance)
    }

    /// Fills `block` for one stage, and puts its indexed buffers in the heap, where the caller has made room. Tells
    /// whether the block changed.
    #[inline]
    pub(in crate::gpu::worker) fn gather(&mut self, stage: usize, module: &Module, block: &mut Vec<Register>) -> bool {
        let mut changed = block.len() != module.layout.block.len();
        block.resize(module.layout.block.len(), [0; 16]);
        let mut places = block.iter_mut();
        let mut put = |register: Register| {
            changed |= places.next().is_some_and(|place| std::mem::replace(place, register) != register);
        };
        for piece in &module.pieces {
            match *piece {
                Piece::Registers { slot, start, end } => {
                    let id = self.bound.stages[stage].constant_buffers.get(usize::from(slot)).copied().flatten();
                    let buffer = id.and_then(|id| self.store.buffer(id));
                    let registers = buffer.map_or(&[][..], |buffer| buffer.registers().as_chunks().0);
                    (start..end).for_each(|index| put(registers.get(index as usize).copied().unwrap_or_default()));
                }
                Piece::Supplied(constant) => put(bytemuck::cast(self.supplied(stage, constant).unwrap_or_default())),
            }
        }
        changed
    }

    #[inline]
    fn supplied(&mut self, stage: usize, constant: Constant) -> Option<[u32; 4]> {
        let (bound, floats) = (&self.bound, |values: [f32; 4]| values.map(f32::to_bits));
        let bindings = &bound.stages[stage];
        let viewport = self.derived.placement.map(|(viewport, _)| viewport);
        let sampler = |slot: u8| -> Option<&Sampler> { bindings.samplers.get(usize::from(slot)) };
        Some(match constant {
            Constant::Viewport => {
                let viewport = viewport?;
                let range = viewport.max_depth - viewport.min_depth;
                let bias = if range > 0.0 { self.raster().bias_depth / range } else { 0.0 };
                floats([viewport.width.recip(), viewport.height.recip(), bias, 0.0])
            }
            Constant::DepthRange => floats([viewport?.min_depth, viewport?.max_depth, self.raster().bias_depth, 0.0]),
            Constant::Draw => {
                [self.derived.constants.vertex_id_base, self.derived.constants.list_start, self.derived.plan.samples, 0]
            }
            Constant::Route => [bound.layer.into(), bound.relay.as_ref()?.layers.into(), bound.viewport as u32, 0],
            Constant::Input(register) => self.derived.inputs.pull_constant(register),
            Constant::Extent(slot) => {
                let buffer = self.store.buffer_mut((*bindings.constant_buffers.get(usize::from(slot))?)?)?;
                [buffer.place_in_heap(&mut self.context), (buffer.registers().len() / 16) as u32, 0, 0]
            }
            Constant::Lod(slot) => {
                let (bias, [least, greatest]) = (sampler(slot)?.lod_bias, sampler(slot)?.lod_range());
                floats([if bias.is_nan() { 0.0 } else { bias.clamp(-16.0, 15.99) }, least, greatest, 0.0])
            }
            Constant::Border(slot) => floats(sampler(slot)?.border),
            Constant::Layers(first) => self.derived.resources[stage].layer_constant(first),
            Constant::View(slot) => match (*bindings.resources.get(usize::from(slot))?)? {
                ShaderResource::Buffer(view) => [view.first_element, view.elements, 0, 0],
                ShaderResource::Texture(view) => [0, view.layers.into(), 0, 0],
            },
            _ => return None,
        })
    }
}
