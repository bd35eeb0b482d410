//! From shaders and state to wgpu pipelines.
//!
//! A draw's [key](PipelineKey) is in Direct3D's terms. The [`Factory`] turns it into what this adapter needs, and keys
//! that come to the same share one wgpu pipeline. The [`Compiler`] has the driver build those on other threads.

mod bias;
mod blend;
#[cfg_attr(target_family = "wasm", path = "compiler_in_browser.rs")]
mod compiler;
mod counting;
mod coverage;
mod describe;
mod factory;
mod fixed_state;
mod module;
mod program;
mod sampling;
mod storage;
mod variants;

use std::sync::Arc;

pub(super) use bias::effective_raster;
pub(super) use blend::uses_second_source;
use compiler::{Compiler, Priority};
pub(super) use counting::{DEPTH_BINDING, TOTALS_BINDING};
use d3d_shader_translate::Shader;
pub(super) use factory::{Factory, Pipeline, StageLayout};
pub(super) use fixed_state::{compare, index_format, vertex_format};
pub(super) use module::{Module, Piece};
use parking_lot::Mutex;
pub(super) use program::Program;
use rustc_hash::FxHashMap;
pub(super) use sampling::{StageSampling, view_dimension};
pub(super) use variants::fetches;
use web_time::Instant;

use super::context::Cache;
use super::skip::Skip;
use crate::gpu::key::PipelineKey;
use crate::gpu::promise::Promise;
use crate::gpu::saved::List;
use crate::gpu::status::Status;
use crate::gpu::{Adapter, ShaderSource};

/// The pipelines and modules that stay cached at least, and half of the most.
const GENERATION: usize = 8192;
const STORE_INTERVAL: std::time::Duration = std::time::Duration::from_secs(10);

pub(super) struct Pipelines {
    pub factory: Arc<Factory>,
    /// Stands in where no pixel shader is bound.
    pub empty_pixel: Arc<Program>,
    cache: Cache<PipelineKey, Result<Arc<Pipeline>, Skip>>,
    compiler: Compiler,
    status: Arc<Status>,
    last_stored: Instant,
}

/// A saved list that is being built. Its promise is kept when the last of its jobs lets go.
struct Preload {
    list: List,
    programs: Mutex<FxHashMap<u128, Option<Arc<Program>>>>,
    promise: Option<Promise>,
}

impl Pipelines {
    pub fn new(adapter: Adapter, device: wgpu::Device, status: Arc<Status>) -> Self {
        Self {
            compiler: Compiler::new(adapter.options().worker_thread),
            factory: Arc::new(Factory::new(adapter, device, Arc::clone(&status))),
            empty_pixel: Arc::new(Program::from_source(Arc::new(Shader::empty_pixel()), ShaderSource::Empty)),
            cache: Cache::new(GENERATION),
            status,
            last_stored: Instant::now(),
        }
    }

    pub fn admit(&self, code: Arc<Shader>, source: ShaderSource) -> Arc<Program> {
        let program = Arc::new(Program::from_source(code, source));
        if let Some(folder) = &self.factory.adapter.options().shader_dump
            && let Some(bytecode) = program.source.as_ref().and_then(ShaderSource::bytecode)
        {
            super::dump::file(folder, &format!("{}.bin", program.name()), bytecode);
        }
        program
    }

    /// The pipeline may still be compiling. Adds to `built` if this is the first draw to find it so.
    #[inline]
    pub fn get(&mut self, key: &PipelineKey, programs: [&Program; 2], built: &mut u64) -> Result<Arc<Pipeline>, Skip> {
        self.cache.get(key).unwrap_or_else(|| {
            let pipeline = self.start(key, programs, built);
            self.cache.insert(key.clone(), pipeline)
        })
    }

    #[cold]
    fn start(&mut self, key: &PipelineKey, programs: [&Program; 2], built: &mut u64) -> Result<Arc<Pipeline>, Skip> {
        let pipeline = self.factory.pipeline(key, programs)?;
        // A shader that the engine made for itself has no source to store.
        if let [Some(vertex), Some(pixel)] = programs.map(|program| program.source.as_ref()) {
            self.status.journal.lock().note(key, [vertex, pixel]);
        }
        if pipeline.render.is_first_demand() {
            *built += 1;
            self.compiler.compile(&self.factory.device, &pipeline.render);
        }
        Ok(Arc::new(pipeline))
    }

    pub fn build_ahead(&mut self, list: List, promise: Promise) {
        let preload = Arc::new(Preload { list, programs: Mutex::default(), promise: Some(promise) });
        for index in 0..preload.list.keys.len() {
            let (preload, factory) = (Arc::clone(&preload), Arc::clone(&self.factory));
            self.compiler.start(Priority::Background, move || preload.build(index, &factory));
        }
    }

    /// Programs often end without releasing their device, so the file is also written as they run.
    pub fn end_frame(&mut self) {
        self.compiler.collect_refusals();
        if self.factory.adapter.options().pipeline_file.is_some() && self.last_stored.elapsed() > STORE_INTERVAL {
            self.last_stored = Instant::now();
            let (factory, status) = (Arc::clone(&self.factory), Arc::clone(&self.status));
            self.compiler.start(Priority::Urgent, move || storage::store(&factory, &status.journal));
        }
    }
}

impl Drop for Pipelines {
    fn drop(&mut self) {
        self.compiler.stop();
        storage::store(&self.factory, &self.status.journal);
    }
}

impl Preload {
    fn build(&self, index: usize, factory: &Factory) {
        let key = &self.list.keys[index];
        let program = |hash: u128| {
            let parse = || {
                let source = self.list.shaders.get(&hash)?;
                Some(Arc::new(Program::new(Arc::new(source.parse().ok()?), Some(source.clone()), hash)))
            };
            self.programs.lock().entry(hash).or_insert_with(parse).clone()
        };
        // The draw that needs it reports why it fails.
        if let [Some(vertex), Some(pixel)] = key.shaders.map(program)
            && let Ok(pipeline) = factory.pipeline(key, [&vertex, &pixel])
        {
            pipeline.render.compile();
        }
    }
}

impl Drop for Preload {
    fn drop(&mut self) {
        self.promise.take().into_iter().for_each(|promise| promise.keep(Vec::new()));
    }
}
