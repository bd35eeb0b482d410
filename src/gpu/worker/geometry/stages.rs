//! A draw's vertex and geometry shaders as compute pipelines.

use std::sync::Arc;

use d3d_shader_translate::geometry::{EMITTED_BINDING, INPUT_BINDING, OUTPUT_BINDING, PRIMITIVE_BINDING};
use d3d_shader_translate::layout::{CONSTANT_GROUP, HEAP_BINDING, PULL_GROUP, VERTEX_BLOCK_BINDING, VERTEX_GROUP};
use smallvec::SmallVec;
use wgpu::BufferBindingType::{Storage, Uniform};

use super::kernels::{Dispatch, Scratch, UNIFORM_ALIGNMENT, create_pipeline};
use crate::gpu::worker::bound::VERTEX;
use crate::gpu::worker::context::{Binding, Cache, buffer_entry};
use crate::gpu::worker::draw::window;
use crate::gpu::worker::pipeline::{Inputs, Module, Program, Sampling};
use crate::gpu::worker::{Skip, Worker};

/// The pipelines that stay cached at least.
const GENERATION: usize = 1024;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Key {
    shader: u128,
    sampling: Sampling,
    inputs: Inputs,
}

pub(super) struct ComputeStage {
    /// `VERTEX` or `GEOMETRY`.
    stage: usize,
    pipeline: wgpu::ComputePipeline,
    module: Module,
    groups: [Option<wgpu::BindGroupLayout>; 4],
}

pub(super) struct Stages {
    cache: Cache<Key, Result<Arc<ComputeStage>, Skip>>,
    /// Kept for their memory.
    key: Key,
    block: Vec<[u8; 16]>,
}

impl Default for Stages {
    fn default() -> Self {
        Self { cache: Cache::new(GENERATION), key: Key::default(), block: Vec::new() }
    }
}

impl Worker {
    /// Brings a stage's resources up to date, which may submit, and finds its pipeline. The inputs are planned.
    pub(super) fn compute_stage(&mut self, stage: usize, program: &Program) -> Result<Arc<ComputeStage>, Skip> {
        let resources = &mut self.derived.resources[stage];
        // The compute pass ends before anything is drawn, so it needs no snapshot of a target.
        resources.resolve(program, &self.bound.stages[stage], (&mut self.store, &mut self.context), |_| false);
        let Stages { cache, key, .. } = &mut self.geometry.stages;
        key.shader = program.hash;
        key.sampling.textures.clone_from(&resources.sampling.textures);
        key.sampling.samplers.clone_from(&resources.sampling.samplers);
        self.derived.inputs.describe(true, &mut key.inputs);
        if stage != VERTEX {
            key.inputs.registers.clear();
            key.inputs.pulled = 0;
        }
        if let Some(found) = cache.get(key) {
            return found;
        }
        let key = key.clone();
        self.context.statistics.pipelines_built += 1;
        let built = self.build_stage(stage, program, &key).map(Arc::new);
        self.geometry.stages.cache.insert(key, built)
    }

    fn build_stage(&self, stage: usize, program: &Program, key: &Key) -> Result<ComputeStage, Skip> {
        let factory = &self.pipelines.factory;
        let mut variant = factory.base_variant(&key.sampling, false);
        variant.vertex.inputs = key.inputs.registers.iter().map(|input| (input.register, input.fetch)).collect();
        let module = (program.code.translate_compute(&variant))
            .and_then(|translation| factory.create_module(program, translation))
            .map_err(|error| Skip::dropped(format!("{} does not translate: {error}", program.name())))?;

        let entry = |binding, ty| buffer_entry(binding, wgpu::ShaderStages::COMPUTE, ty);
        let constants = [
            (!module.layout.block.is_empty()).then(|| entry(VERTEX_BLOCK_BINDING, Uniform)),
            module.layout.heap.then(|| entry(HEAP_BINDING, Storage { read_only: true })),
        ];
        let bindings: Vec<u32> = match stage {
            VERTEX => (0..key.inputs.pulled.into()).chain([OUTPUT_BINDING]).collect(),
            _ => vec![PRIMITIVE_BINDING, INPUT_BINDING, OUTPUT_BINDING, EMITTED_BINDING],
        };
        let storage = bindings.len() as u32 + u32::from(module.layout.heap);
        let buffers =
            bindings.into_iter().map(|binding| entry(binding, Storage { read_only: binding < OUTPUT_BINDING }));
        let groups = [
            factory.group_layout(constants.into_iter().flatten().collect()),
            factory.resource_layout(&module, &key.sampling, wgpu::ShaderStages::COMPUTE, storage)?,
            None,
            factory.group_layout(buffers.collect()),
        ];
        let layouts = groups.each_ref().map(Option::as_ref);
        let pipeline = create_pipeline(&self.context.wgpu.device, &program.name(), (&module.module, "main"), &layouts);
        Ok(ComputeStage { stage, pipeline, module, groups })
    }

    /// The most of the heap that [`bind_stage`](Self::bind_stage) takes.
    pub(super) fn stage_bytes(&self, stage: &ComputeStage) -> usize {
        self.block_bytes(stage.stage, &stage.module)
    }

    /// Puts a stage's constants in the heap, and finds its bind groups. Nothing here submits.
    pub(super) fn bind_stage(&mut self, stage: &ComputeStage, scratch: &Scratch, invocations: u32) -> Option<Dispatch> {
        let (module, mut groups) = (&stage.module, SmallVec::new());
        if let Some(layout) = &stage.groups[CONSTANT_GROUP as usize] {
            let mut block = std::mem::take(&mut self.geometry.stages.block);
            self.gather(stage.stage, module, &mut block);
            let heap = &mut self.context.heap;
            let offset = (!block.is_empty()).then(|| heap.push(UNIFORM_ALIGNMENT, block.as_flattened()) as u32);
            self.geometry.stages.block = block;
            let mut key: SmallVec<Binding, 3> = SmallVec::from([Binding::Layout(layout.clone())]);
            let size = wgpu::BufferSize::new(window(module) as u64);
            key.extend(offset.map(|_| Binding::Buffer(VERTEX_BLOCK_BINDING, heap.buffer().clone(), size)));
            key.extend(module.layout.heap.then(|| Binding::Buffer(HEAP_BINDING, heap.buffer().clone(), None)));
            groups.push((CONSTANT_GROUP, self.context.bindings.group(&key)?, offset.into_iter().collect()));
        }
        if let Some(layout) = &stage.groups[VERTEX_GROUP as usize] {
            let (resources, bound) = (&mut self.derived.resources[stage.stage], &self.bound.stages[stage.stage]);
            let group = resources.bind_group(&mut self.context.bindings, layout, module, bound)?;
            groups.push((VERTEX_GROUP, group, SmallVec::new()));
        }

        let buffers: SmallVec<(u32, &wgpu::Buffer), 5> = match stage.stage {
            VERTEX => {
                (0..).zip(self.derived.inputs.pull_buffers()).chain([(OUTPUT_BINDING, &scratch.vertices)]).collect()
            }
            _ => SmallVec::from([
                (PRIMITIVE_BINDING, &scratch.primitives),
                (INPUT_BINDING, &scratch.vertices),
                (OUTPUT_BINDING, &scratch.outputs),
                (EMITTED_BINDING, &scratch.emitted),
            ]),
        };
        let mut key: SmallVec<Binding, 6> =
            SmallVec::from([Binding::Layout(stage.groups[PULL_GROUP as usize].clone()?)]);
        key.extend(
            buffers.iter().map(|(binding, buffer)| Binding::storage(*binding, buffer, self.context.capabilities())),
        );
        groups.push((PULL_GROUP, self.context.bindings.group(&key)?, SmallVec::new()));
        Some(Dispatch { pipeline: stage.pipeline.clone(), groups, invocations })
    }
}
