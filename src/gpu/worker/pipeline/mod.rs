//! From shaders and state to wgpu pipelines.

mod background;
mod blend;
mod build;
mod coverage;
mod fixed_state;
mod key;
mod layered;
mod module;
mod program;
mod saved;
mod variants;

use std::sync::{Arc, OnceLock};

use background::{Background, Job};
pub(super) use blend::uses_second_source;
use d3d_shader_translate::{Shader, Variant};
pub(super) use fixed_state::{compare, index_format, vertex_format};
pub(super) use key::{DrawShape, Input, Inputs, PipelineKey, Sampling, TargetFormat, TargetFormats, view_dimension};
pub(super) use module::{Module, Piece};
use parking_lot::Mutex;
pub(super) use program::Program;
pub(crate) use saved::{Journal, List};
use web_time::Instant;

use super::Skip;
use super::context::{Cache, RenderPipelines};
use crate::gpu::device::Status;
use crate::gpu::readback::Promise;
use crate::gpu::{Adapter, ShaderSource, Stage};

/// The pipelines and modules that stay cached at least, and half of the most.
const GENERATION: usize = 8192;
const STORE_INTERVAL: std::time::Duration = std::time::Duration::from_secs(10);

/// A key's wgpu pipelines, and what they bind.
pub(super) struct Pipeline {
    pub render: Arc<RenderPipelines>,
    pub modules: [Arc<Module>; 2],
    /// Whether each stage has its block in a uniform buffer.
    pub uniform: [bool; 2],
    pub uses_heap: bool,
    pub groups: [Option<wgpu::BindGroupLayout>; 4],
    /// What replaces it once its draws have earned layered textures; `None` if they cannot have them.
    pub twin: OnceLock<Option<Arc<Pipeline>>>,
    /// A submission, and how many of its draws a twin would have merged.
    changes: Mutex<(u64, u32)>,
}

type Built<T> = Result<Arc<T>, Skip>;

/// Builds modules and pipelines, on any thread.
pub(super) struct Factory {
    adapter: Adapter,
    device: wgpu::Device,
    modules: Mutex<Cache<(u128, Variant), Built<Module>>>,
    group_layouts: Mutex<Cache<Vec<wgpu::BindGroupLayoutEntry>, wgpu::BindGroupLayout>>,
    /// Built from a saved list, and not yet drawn with.
    prebuilt: Mutex<rustc_hash::FxHashMap<PipelineKey, Built<Pipeline>>>,
}

pub(super) struct Pipelines {
    pub factory: Arc<Factory>,
    /// Stands in where no pixel shader is bound.
    pub empty_pixel: Arc<Program>,
    cache: Cache<PipelineKey, Built<Pipeline>>,
    background: Background,
    status: Arc<Status>,
    last_stored: Instant,
}

impl Pipelines {
    pub fn new(adapter: Adapter, device: wgpu::Device, status: Arc<Status>) -> Self {
        let (modules, group_layouts) = (Mutex::new(Cache::new(GENERATION)), Mutex::new(Cache::new(GENERATION)));
        Self {
            factory: Arc::new(Factory { adapter, device, modules, group_layouts, prebuilt: Mutex::default() }),
            empty_pixel: Arc::new(Program::from_source(Arc::new(Shader::empty_pixel()), ShaderSource::Empty)),
            cache: Cache::new(GENERATION),
            background: Background::default(),
            status,
            last_stored: Instant::now(),
        }
    }

    pub fn admit(&mut self, code: Arc<Shader>, source: ShaderSource) -> Arc<Program> {
        let program = Arc::new(Program::from_source(code, source));
        if let Some(bytecode) = program.source.as_ref().and_then(ShaderSource::bytecode) {
            if let Some(folder) = &self.factory.adapter.options().shader_dump {
                module::dump(folder, &format!("{}.bin", program.name()), bytecode);
            }
            if program.reflection().stage == Stage::Pixel {
                self.background.start(&self.factory, Job::Translate(Arc::clone(&program)));
            }
        }
        program
    }

    /// Adds to `built` if the draw had to wait for it.
    pub fn get(&mut self, key: &PipelineKey, programs: [&Arc<Program>; 2], built: &mut u64) -> Built<Pipeline> {
        self.cache.get(key).unwrap_or_else(|| {
            let programs = programs.map(|program| &**program);
            let prebuilt = self.factory.prebuilt.lock().remove(key);
            *built += u64::from(prebuilt.is_none());
            let pipeline = prebuilt.unwrap_or_else(|| self.factory.build(key, programs).map(Arc::new));
            if pipeline.is_ok() {
                self.status.journal.lock().note(key, programs);
            }
            self.cache.insert(key.clone(), pipeline)
        })
    }

    pub fn build_ahead(&mut self, list: List, promise: Promise) {
        self.background.start(&self.factory, Job::Build(list, promise));
    }

    /// Programs often end without releasing their device, so the file is also written as they run.
    pub fn store_now_and_then(&mut self) {
        if self.last_stored.elapsed() > STORE_INTERVAL {
            self.last_stored = Instant::now();
            self.store();
        }
    }

    fn store(&self) {
        let adapter = &self.factory.adapter;
        if let Some(path) = &adapter.options().pipeline_file
            && let Err(error) = self.status.journal.lock().store(path, adapter.capabilities())
        {
            log::warn!("the pipelines could not be saved to {}: {error}", path.display());
        }
    }
}

impl Drop for Pipelines {
    fn drop(&mut self) {
        self.store();
    }
}
