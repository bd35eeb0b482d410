//! A draw's vertex and geometry shaders as compute pipelines.

use std::sync::Arc;

use d3d_shader_translate::geometry::{EMITTED_BINDING, INPUT_BINDING, OUTPUT_BINDING, PRIMITIVE_BINDING};
use d3d_shader_translate::layout::{CONSTANT_GROUP, HEAP_BINDING, PULL_GROUP, VERTEX_BLOCK_BINDING, VERTEX_GROUP};
use smallvec::SmallVec;
use wgpu::BufferBindingType::{Storage, Uniform};

use super::kernels::{Dispatch, Scratch, create_pipeline};
use crate::gpu::key::{Inputs, Sampling};
use crate::gpu::worker::bound::VERTEX;
use crate::gpu::worker::context::{Binding, Cache, buffer_entry};
use crate::gpu::worker::draw::{Renderer, Supplies, block_bytes, gather, reads_unbounded};
use crate::gpu::worker::pipeline::{Factory, Module, Program, StageLayout, StageSampling, fetches};
use crate::gpu::worker::skip::Skip;

/// The pipelines that stay cached at least.
const GENERATION: usize = 1024;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Key {
    shader: u128,
    sampling: Sampling,
    unbounded_constants: bool,
    inputs: Inputs,
}

pub(super) struct ComputeStage {
    /// `VERTEX` or `GEOMETRY`.
    stage: usize,
    pipeline: wgpu::ComputePipeline,
    layout: StageLayout,
    constants: Option<wgpu::BindGroupLayout>,
    buffers: Option<wgpu::BindGroupLayout>,
}

pub(super) struct Stages {
    cache: Cache<Key, Result<Arc<ComputeStage>, Skip>>,
    /// Kept for its memory.
    key: Key,
}

impl Default for Stages {
    fn default() -> Self {
        Self { cache: Cache::new(GENERATION), key: Key::default() }
    }
}

impl Stages {
    /// Brings a stage's resources up to date, and finds its pipeline. The inputs are planned.
    pub fn find(
        &mut self,
        renderer: &mut Renderer,
        stage: usize,
        program: &Program,
    ) -> Result<Arc<ComputeStage>, Skip> {
        let (Renderer { resources, bound, store, context, inputs, pipelines, .. }, key) = (renderer, &mut self.key);
        // The compute pass ends before anything is drawn, so it needs no snapshot of a target.
        resources[stage].resolve(program, &bound.stages[stage], store, context, |_| false);
        resources[stage].update_key(&mut key.sampling);
        (key.shader, key.unbounded_constants) = (program.hash, reads_unbounded(program, &bound.stages[stage], store));
        inputs.describe(&mut key.inputs);
        key.inputs.pulled = true;
        if stage != VERTEX {
            key.inputs.registers.clear();
            key.inputs.feeds.clear();
        }
        // A pulling shader gets these as numbers.
        key.inputs.feeds.fill((0, false));
        key.inputs
            .registers
            .iter_mut()
            .filter_map(|(_, element)| element.as_mut())
            .for_each(|element| element.offset = 0);
        self.cache.get(key).unwrap_or_else(|| {
            context.statistics.pipelines_built += 1;
            self.cache.insert(key.clone(), build(&pipelines.factory, stage, program, key).map(Arc::new))
        })
    }
}

fn build(factory: &Factory, stage: usize, program: &Program, key: &Key) -> Result<ComputeStage, Skip> {
    let sampling = StageSampling::new(&key.sampling, program, factory.adapter.capabilities());
    let (mut variant, pulled);
    variant = sampling.variant(&factory.adapter, key.unbounded_constants);
    (variant.vertex.inputs, pulled) = fetches(&key.inputs);
    let module =
        program.code.translate_compute(&variant).and_then(|it| Module::translated(&factory.adapter, program, it));
    let module = Arc::new(module.map_err(|error| program.failure(&error))?);

    let entry = |binding, ty| buffer_entry(binding, wgpu::ShaderStages::COMPUTE, ty);
    let constants = [
        (module.window > 0).then(|| entry(VERTEX_BLOCK_BINDING, Uniform)),
        module.layout.heap.then(|| entry(HEAP_BINDING, Storage { read_only: true })),
    ];
    let bindings: Vec<u32> = match stage {
        VERTEX => (0..pulled).chain([OUTPUT_BINDING]).collect(),
        _ => vec![PRIMITIVE_BINDING, INPUT_BINDING, OUTPUT_BINDING, EMITTED_BINDING],
    };
    let layout = factory.stage(module, sampling, wgpu::ShaderStages::COMPUTE, bindings.len() as u32)?;
    let buffers = bindings.into_iter().map(|binding| entry(binding, Storage { read_only: binding < OUTPUT_BINDING }));
    let constants = factory.group_layout(constants.into_iter().flatten().collect());
    let buffers = factory.group_layout(buffers.collect());
    let groups = [constants.as_ref(), layout.group.as_ref(), None, buffers.as_ref()];
    let pipeline =
        create_pipeline(&factory.device, &program.name(), (layout.module.wgpu(&factory.device), "main"), &groups);
    Ok(ComputeStage { stage, pipeline, layout, constants, buffers })
}

impl ComputeStage {
    /// The most of the heap that [`bind`](Self::bind) takes.
    pub fn heap_bytes(&self, renderer: &Renderer) -> usize {
        block_bytes(&self.layout.module, &renderer.bound.stages[self.stage], &renderer.store)
    }

    /// Puts its constants in the heap, where the caller has made room, and finds its bind groups.
    pub fn bind(&self, renderer: &mut Renderer, scratch: &Scratch, vertex_id_base: u32, invocations: u32) -> Dispatch {
        let Renderer { resources, bound, store, context, inputs, sources, .. } = renderer;
        let (module, mut groups) = (&self.layout.module, SmallVec::new());
        if let Some(layout) = &self.constants {
            let draw = [vertex_id_base, 0, 1, 0];
            let supplies = Supplies { viewport: None, depth_bias: 0.0, draw, inputs, sources, resources };
            let offset = (module.window > 0).then(|| gather(self.stage, module, &supplies, bound, store, context));
            let (heap, size) = (context.heap.buffer(), wgpu::BufferSize::new(module.window as u64));
            let mut key: SmallVec<Binding, 3> = SmallVec::from([Binding::Layout(layout.clone())]);
            key.extend(offset.map(|_| Binding::Buffer(VERTEX_BLOCK_BINDING, heap.clone(), size)));
            key.extend(module.layout.heap.then(|| Binding::Buffer(HEAP_BINDING, heap.clone(), None)));
            groups.push((CONSTANT_GROUP, context.bindings.group(&key), offset.into_iter().collect()));
        }
        let group = resources[self.stage].bind_group(&self.layout, &bound.stages[self.stage], context);
        groups.extend(group.map(|group| (VERTEX_GROUP, group, SmallVec::new())));

        let buffers: SmallVec<(u32, &wgpu::Buffer), 5> = match self.stage {
            VERTEX => (0..).zip(sources.buffers()).chain([(OUTPUT_BINDING, &scratch.vertices)]).collect(),
            _ => SmallVec::from([
                (PRIMITIVE_BINDING, &scratch.primitives),
                (INPUT_BINDING, &scratch.vertices),
                (OUTPUT_BINDING, &scratch.outputs),
                (EMITTED_BINDING, &scratch.emitted),
            ]),
        };
        let mut key: SmallVec<Binding, 6> = self.buffers.iter().cloned().map(Binding::Layout).collect();
        key.extend(buffers.iter().map(|(binding, buffer)| Binding::storage(*binding, buffer, context.capabilities())));
        groups.push((PULL_GROUP, context.bindings.group(&key), SmallVec::new()));
        Dispatch { pipeline: self.pipeline.clone(), groups, invocations }
    }
}
