//! Turns keys into modules, layouts and pipelines, on any thread. Equal results are made once.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use d3d_shader_translate::Variant;
use d3d_shader_translate::layout::{HEAP_BINDING, PIXEL_BLOCK_BINDING, Resource, ResourceKind, VERTEX_BLOCK_BINDING};
use parking_lot::Mutex;
use wgpu::{BufferBindingType, ShaderStages};

use super::describe::{self, Description, Shared};
use super::{GENERATION, Module, Program, StageSampling, counting, module, storage, variants};
use crate::format::Format;
use crate::gpu::key::{Counting, PipelineKey};
use crate::gpu::status::Status;
use crate::gpu::worker::bound::{PIXEL, VERTEX};
use crate::gpu::worker::context::{Cache, RenderPipelines, buffer_entry};
use crate::gpu::worker::skip::Skip;
use crate::gpu::{Adapter, Compare};

const STORAGE: BufferBindingType = BufferBindingType::Storage { read_only: true };

/// wgpu's OpenGL backend has this many for both stages together, though it reports them for each.
const GL_TEXTURE_SLOTS: usize = 16;

type Translated = Result<Arc<Module>, Skip>;

/// A key's wgpu pipelines, and what they bind.
pub(crate) struct Pipeline {
    pub render: Arc<RenderPipelines>,
    pub stages: [StageLayout; 2],
    /// The groups of the constants and of pulled buffers.
    pub constants: Option<wgpu::BindGroupLayout>,
    pub pulled: Option<wgpu::BindGroupLayout>,
    /// Whether each draw is made twice, for blending.
    pub draws_twice: bool,
}

pub(crate) struct StageLayout {
    pub module: Arc<Module>,
    /// The group of its textures and samplers.
    pub group: Option<wgpu::BindGroupLayout>,
    pub sampling: StageSampling,
}

pub(crate) struct Factory {
    pub adapter: Adapter,
    pub device: wgpu::Device,
    status: Arc<Status>,
    pub(super) driver_cache: Option<wgpu::PipelineCache>,
    /// Whether the driver's cache may have grown since it was stored.
    pub(super) has_compiled: Arc<AtomicBool>,
    modules: Mutex<Cache<(u128, Variant), Translated>>,
    counting_modules: Mutex<Cache<(Compare, Format), Arc<Module>>>,
    group_layouts: Mutex<Cache<Vec<wgpu::BindGroupLayoutEntry>, wgpu::BindGroupLayout>>,
    pipelines: Mutex<Cache<Description, Arc<RenderPipelines>>>,
}

impl Factory {
    pub(super) fn new(adapter: Adapter, device: wgpu::Device, status: Arc<Status>) -> Self {
        Self {
            driver_cache: storage::open_driver_cache(&adapter, &device),
            has_compiled: Arc::default(),
            adapter,
            device,
            status,
            modules: Mutex::new(Cache::new(GENERATION)),
            counting_modules: Mutex::new(Cache::new(GENERATION)),
            group_layouts: Mutex::new(Cache::new(GENERATION)),
            pipelines: Mutex::new(Cache::new(GENERATION)),
        }
    }

    /// Translates the shaders. The driver's part is left for [`RenderPipelines::compile`].
    pub(super) fn pipeline(&self, key: &PipelineKey, programs: [&Program; 2]) -> Result<Pipeline, Skip> {
        let capabilities = self.adapter.capabilities();
        let key = &describe::normalize(key, programs[PIXEL], capabilities)?;
        let [vertex_sampling, pixel_sampling] =
            [VERTEX, PIXEL].map(|stage| StageSampling::new(&key.sampling[stage], programs[stage], capabilities));
        let blending = describe::Blending::new(key, capabilities);
        let pixel_module = |dual_source| {
            self.module(programs[PIXEL], variants::pixel(&self.adapter, key, programs, &pixel_sampling, dual_source))
        };
        let prelude = blending.prelude.map(|(output, _)| pixel_module(output)).transpose()?;
        let pixel = if key.targets.counting == Counting::Shader {
            self.counting_stage(key)?
        } else {
            self.stage(pixel_module(blending.dual_source)?, pixel_sampling, ShaderStages::FRAGMENT, 0)?
        };
        let pulled = variants::pulled_buffers(&key.inputs);
        let variant = variants::vertex(&self.adapter, key, &vertex_sampling, &pixel.module.linkage);
        let vertex =
            self.stage(self.module(programs[VERTEX], variant)?, vertex_sampling, ShaderStages::VERTEX, pulled)?;

        let is_texture = |it: &&Resource| matches!(it.kind, ResourceKind::Texture(..) | ResourceKind::DepthTexture(_));
        let resources = vertex.module.layout.resources.iter().chain(&pixel.module.layout.resources);
        let textures = resources.filter(is_texture).count();
        if capabilities.backend == wgpu::Backend::Gl && textures > GL_TEXTURE_SLOTS {
            return Err(Skip::dropped(format!(
                "its shaders read {textures} textures, and OpenGL has {GL_TEXTURE_SLOTS}"
            )));
        }

        let constants = self.constant_layout([&vertex.module, &pixel.module]);
        let pulled = self.group_layout((0..pulled).map(|it| buffer_entry(it, ShaderStages::VERTEX, STORAGE)).collect());
        let groups = [&constants, &vertex.group, &pixel.group, &pulled].map(Option::clone);
        let modules = [&vertex, &pixel].map(|stage| Shared(Arc::clone(&stage.module)));
        let draws_twice = prelude.is_some();
        let description =
            Description::new(key, programs[PIXEL], capabilities, (modules, prelude.map(Shared)), groups, &blending);
        let label = format!("{} + {}", programs[VERTEX].name(), programs[PIXEL].name());
        let hash = key.fingerprint();
        if self.status.loses_devices(hash) {
            return Err(Skip::dropped(format!("the driver refuses the pipeline {label}")));
        }
        let render = self.render_pipelines(description, label, hash);
        Ok(Pipeline { render, stages: [vertex, pixel], constants, pulled, draws_twice })
    }

    fn render_pipelines(&self, description: Description, label: String, hash: u64) -> Arc<RenderPipelines> {
        let mut known = self.pipelines.lock();
        known.get(&description).unwrap_or_else(|| {
            let (device, cache, key) = (self.device.clone(), self.driver_cache.clone(), description.clone());
            let (has_compiled, status) = (Arc::clone(&self.has_compiled), Arc::clone(&self.status));
            let compile = move || {
                let compiled = status.watch_build(hash, || description.compile(&device, cache.as_ref(), &label));
                has_compiled.store(true, Ordering::Relaxed);
                compiled
            };
            known.insert(key, Arc::new(RenderPipelines::new(Box::new(compile))))
        })
    }

    fn module(&self, program: &Program, variant: Variant) -> Result<Arc<Module>, Skip> {
        let key = (program.hash, variant);
        if let Some(module) = self.modules.lock().get(&key) {
            return module;
        }
        let module = program.code.translate(&key.1).and_then(|it| Module::translated(&self.adapter, program, it));
        let module = module.map(Arc::new).map_err(|error| program.failure(&error));
        // Another thread may have been quicker, and pipelines are shared only if their modules are.
        let mut modules = self.modules.lock();
        modules.get(&key).unwrap_or_else(|| modules.insert(key, module))
    }

    /// `other_storage` is the storage buffers that the stage binds besides its resources and the heap.
    pub fn stage(
        &self,
        module: Arc<Module>,
        sampling: StageSampling,
        stage: ShaderStages,
        other_storage: u32,
    ) -> Result<StageLayout, Skip> {
        let entries = module::bindings(&module, &sampling, stage, other_storage, &self.adapter.capabilities().limits)?;
        Ok(StageLayout { group: self.group_layout(entries), module, sampling })
    }

    fn counting_stage(&self, key: &PipelineKey) -> Result<StageLayout, Skip> {
        let kind = (key.depth_stencil.depth_test.unwrap_or(Compare::Always), key.targets.depth.ok_or(Skip::NoTarget)?);
        let mut modules = self.counting_modules.lock();
        let module = modules
            .get(&kind)
            .unwrap_or_else(|| modules.insert(kind, Arc::new(counting::module(&self.adapter, kind.0, kind.1))));
        Ok(StageLayout { module, group: self.group_layout(counting::bindings()), sampling: StageSampling::default() })
    }

    fn constant_layout(&self, [vertex, pixel]: [&Module; 2]) -> Option<wgpu::BindGroupLayout> {
        let mut heap = ShaderStages::NONE;
        heap.set(ShaderStages::VERTEX, vertex.layout.heap);
        heap.set(ShaderStages::FRAGMENT, pixel.layout.heap);
        let block = |module: &Module, binding, stage| {
            (module.window > 0).then(|| buffer_entry(binding, stage, BufferBindingType::Uniform))
        };
        let entries = [
            block(vertex, VERTEX_BLOCK_BINDING, ShaderStages::VERTEX),
            block(pixel, PIXEL_BLOCK_BINDING, ShaderStages::FRAGMENT),
            (heap != ShaderStages::NONE).then(|| buffer_entry(HEAP_BINDING, heap, STORAGE)),
        ];
        self.group_layout(entries.into_iter().flatten().collect())
    }

    /// Equal entries give the same layout, so that shaders share bind groups. `None` for no entries.
    pub fn group_layout(&self, entries: Vec<wgpu::BindGroupLayoutEntry>) -> Option<wgpu::BindGroupLayout> {
        if entries.is_empty() {
            return None;
        }
        let mut layouts = self.group_layouts.lock();
        layouts.get(&entries).or_else(|| {
            let descriptor = wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries };
            let layout = self.device.create_bind_group_layout(&descriptor);
            Some(layouts.insert(entries, layout))
        })
    }
}
