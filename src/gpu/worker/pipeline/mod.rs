//! From shaders and state to wgpu pipelines.

mod blend;
mod build;
mod fixed_state;
mod key;
mod module;
mod program;
mod variants;

use std::sync::Arc;

pub(super) use blend::uses_second_source;
use d3d_shader_translate::{Shader, Variant};
pub(super) use fixed_state::{compare, index_format, vertex_format};
pub(super) use key::{DrawShape, Input, Inputs, PipelineKey, Sampling, TargetFormat, TargetFormats, view_dimension};
pub(super) use module::{Module, Piece};
use parking_lot::Mutex;
pub(super) use program::Program;

use super::Skip;
use super::context::{Cache, RenderPipelines};
use crate::gpu::Adapter;

/// The pipelines and modules that stay cached at least, and half of the most.
const GENERATION: usize = 8192;

/// A key's wgpu pipelines, and what they bind.
pub(super) struct Pipeline {
    pub render: Arc<RenderPipelines>,
    pub modules: [Arc<Module>; 2],
    /// Whether each stage has its block in a uniform buffer.
    pub uniform: [bool; 2],
    pub uses_heap: bool,
    pub groups: [Option<wgpu::BindGroupLayout>; 4],
}

type Built<T> = Result<Arc<T>, Skip>;

/// Builds modules and pipelines, on any thread.
pub(super) struct Factory {
    adapter: Adapter,
    device: wgpu::Device,
    modules: Mutex<Cache<(u128, Variant), Built<Module>>>,
    group_layouts: Mutex<Cache<Vec<wgpu::BindGroupLayoutEntry>, wgpu::BindGroupLayout>>,
}

pub(super) struct Pipelines {
    pub factory: Arc<Factory>,
    /// Stands in where no pixel shader is bound.
    pub empty_pixel: Arc<Program>,
    cache: Cache<PipelineKey, Built<Pipeline>>,
}

impl Pipelines {
    pub fn new(adapter: Adapter, device: wgpu::Device) -> Self {
        let (modules, group_layouts) = (Mutex::new(Cache::new(GENERATION)), Mutex::new(Cache::new(GENERATION)));
        Self {
            factory: Arc::new(Factory { adapter, device, modules, group_layouts }),
            empty_pixel: Arc::new(Program::new(Arc::new(Shader::empty_pixel()), None, 0)),
            cache: Cache::new(GENERATION),
        }
    }

    pub fn admit(&mut self, code: Arc<Shader>, bytecode: Option<Arc<[u8]>>) -> Arc<Program> {
        static GENERATED: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(1);
        let unique = || GENERATED.fetch_add(1, std::sync::atomic::Ordering::Relaxed).into();
        let hash = bytecode.as_deref().map_or_else(unique, xxhash_rust::xxh3::xxh3_128);
        let program = Arc::new(Program::new(code, bytecode, hash));
        if let (Some(folder), Some(bytecode)) = (&self.factory.adapter.options().shader_dump, &program.bytecode) {
            module::dump(folder, &format!("{}.bin", program.name()), bytecode);
        }
        program
    }

    /// Adds to `built` if the draw had to wait for it.
    pub fn get(&mut self, key: &PipelineKey, programs: [&Arc<Program>; 2], built: &mut u64) -> Built<Pipeline> {
        self.cache.get(key).unwrap_or_else(|| {
            *built += 1;
            self.cache.insert(key.clone(), self.factory.build(key, programs.map(|program| &**program)).map(Arc::new))
        })
    }
}
