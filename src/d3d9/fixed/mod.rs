//! Fixed function: turns state into the keys and constants of generated shaders.

use super::state::{Dirty, State};
use crate::gpu::{self, Gpu, Recorder, ShaderId};

/// The generated shaders for the stages that have no other.
#[derive(Clone, Copy, Default)]
pub(super) struct FixedShaders {
    pub vertex: Option<ShaderId>,
    pub pixel: Option<ShaderId>,
    /// The texture stages that the pixel shader samples, one bit each.
    pub textures: u32,
}

pub(super) struct Fixed;

impl Fixed {
    pub fn new(_gpu: &Gpu) -> Result<Self, gpu::Error> {
        Ok(Self)
    }

    /// Called before the recorder is taken, when `state.active_vertex_shader()` or `state.pixel_shader` is `None` and
    /// a `Dirty::FIXED` bit is set. The caller then clears those bits. There is a declaration.
    pub fn prepare(&mut self, _gpu: &Gpu, _state: &State, _dirty: Dirty) -> FixedShaders {
        FixedShaders::default()
    }

    /// Called after each `prepare`, to send the constants that it changed.
    pub fn record(&mut self, _recorder: &mut Recorder) {}
}
