//! Fixed function: turns state into the keys and constants of generated shaders.

mod keys;
mod numbers;
mod process;

use std::hash::Hash;

use d3d_shader_translate::Shader;
use d3d_shader_translate::fixed::{PixelKey, VertexKey};
use rustc_hash::FxHashMap;

use self::numbers::Numbers;
use super::RenderState;
use super::state::{Dirty, State};
use crate::gpu::{self, Gpu, Recorder, ShaderId, ShaderSource};

/// How many shaders of one stage make a generation. Two generations are kept.
const GENERATION: usize = 1024;

/// The generated shaders for the stages that have no other.
#[derive(Clone, Copy, Default)]
pub(super) struct FixedShaders {
    pub vertex: Option<ShaderId>,
    pub pixel: Option<ShaderId>,
    /// The texture stages that the pixel shader samples, one bit each.
    pub textures: u32,
}

pub(super) struct Fixed {
    vertex_shaders: Cache<VertexKey>,
    pixel_shaders: Cache<PixelKey>,
    shaders: FixedShaders,
    /// The stages whose coordinates the pixel stage reads, one bit each.
    coordinates: u8,
    /// Whether every stage's coordinates are wanted, whatever the pixel stage reads.
    processing: bool,
    numbers: Numbers,
}

impl Fixed {
    pub fn new(gpu: &Gpu) -> Result<Self, gpu::Error> {
        Ok(Self {
            vertex_shaders: Cache::default(),
            pixel_shaders: Cache::default(),
            shaders: FixedShaders::default(),
            coordinates: 0,
            processing: false,
            numbers: Numbers::new(gpu)?,
        })
    }

    /// Called before the recorder is taken, when `state.active_vertex_shader()` or `state.pixel_shader` is `None` and
    /// a `Dirty::FIXED` bit is set. The caller then clears those bits. There is a declaration.
    #[inline]
    pub fn prepare(&mut self, gpu: &Gpu, state: &State, dirty: Dirty) -> FixedShaders {
        self.numbers.note(dirty);
        if dirty.intersects(Dirty::FIXED_VERTEX | Dirty::FIXED_PIXEL) {
            self.choose_shaders(gpu, state, dirty);
        }
        if self.shaders.vertex.is_some() {
            self.numbers.update(gpu, state);
        }
        self.shaders
    }

    fn choose_shaders(&mut self, gpu: &Gpu, state: &State, dirty: Dirty) {
        let former_coordinates = self.coordinates;
        if dirty.contains(Dirty::FIXED_PIXEL) {
            self.choose_pixel_shader(gpu, state);
        }
        if state.active_vertex_shader().is_some() {
            self.shaders.vertex = None;
        } else if dirty.contains(Dirty::FIXED_VERTEX) || self.coordinates != former_coordinates {
            let key = keys::vertex_key(state, if self.processing { u8::MAX } else { self.coordinates });
            self.numbers.serve(&key, state.render(RenderState::ClipPlaneEnable) != 0);
            self.shaders.vertex =
                Some(self.vertex_shaders.find(gpu, key, Shader::fixed_vertex, ShaderSource::FixedVertex));
        }
    }

    fn choose_pixel_shader(&mut self, gpu: &Gpu, state: &State) {
        if let Some(shader) = &state.pixel_shader {
            let inputs = &shader.0.engine.desc().code.reflection().inputs;
            let sets = inputs.iter().filter(|input| input.semantic == "TEXCOORD" && input.semantic_index < 8);
            self.coordinates = sets.fold(0, |stages, input| stages | 1 << input.semantic_index);
            self.shaders.pixel = None;
        } else {
            let key = keys::pixel_key(state);
            self.coordinates = key.sampled_stages();
            self.shaders.textures = self.coordinates.into();
            self.shaders.pixel = Some(self.pixel_shaders.find(gpu, key, Shader::fixed_pixel, ShaderSource::FixedPixel));
        }
    }

    /// Called after each `prepare`, to send the constants that it changed.
    #[inline]
    pub fn record(&mut self, recorder: &mut Recorder) {
        self.numbers.record(recorder);
    }
}

/// One stage's shaders. Those that a whole generation has not used are dropped.
#[derive(Default)]
struct Cache<Key> {
    latest: Option<(Key, ShaderId)>,
    young: FxHashMap<Key, gpu::Shader>,
    old: FxHashMap<Key, gpu::Shader>,
}

impl<Key: Copy + Eq + Hash> Cache<Key> {
    fn find(
        &mut self,
        gpu: &Gpu,
        key: Key,
        generate: fn(&Key) -> Shader,
        source: fn(Box<Key>) -> ShaderSource,
    ) -> ShaderId {
        if let Some((latest, id)) = &self.latest
            && *latest == key
        {
            return *id;
        }
        let id = self.young.get(&key).map(gpu::Shader::id).unwrap_or_else(|| {
            let shader =
                self.old.remove(&key).unwrap_or_else(|| gpu.create_shader(generate(&key), source(Box::new(key))));
            if self.young.len() == GENERATION {
                self.old = std::mem::take(&mut self.young);
            }
            self.young.entry(key).or_insert(shader).id()
        });
        self.latest = Some((key, id));
        id
    }

    fn latest(&self) -> Option<&gpu::Shader> {
        self.young.get(&self.latest.as_ref()?.0)
    }
}
