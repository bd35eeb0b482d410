//! Everything that a state block can hold, as plain data.

mod dirty;
mod keys;
mod registers;

use std::collections::BTreeMap;

pub(crate) use dirty::Dirty;
pub(crate) use keys::Row;
pub use keys::{RenderState, SamplerState, StageState, StateValue};
pub(crate) use registers::{Bank, Register, Registers};

use super::*;

pub(crate) const MAX_TARGETS: usize = 4;
pub(crate) const MAX_STREAMS: usize = 16;
pub(crate) const MAX_STAGES: usize = 8;
pub(crate) const MAX_LIGHTS: usize = 8;
pub(crate) const MAX_CLIP_PLANES: usize = 6;
pub(crate) const MAX_POINT_SIZE: f32 = 256.0;
/// A unit is a texture with its sampler. Sixteen are the pixel stage's and one the tessellator's.
pub(crate) const FIRST_VERTEX_UNIT: usize = 17;
pub(crate) const UNITS: usize = FIRST_VERTEX_UNIT + 4;
/// View, projection, eight texture matrices and 256 world matrices.
pub(crate) const TRANSFORMS: usize = 266;

pub(crate) const IDENTITY: Matrix =
    [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];

pub(crate) struct State {
    pub render: [u32; RenderState::COUNT],
    pub samplers: [[u32; SamplerState::COUNT]; UNITS],
    pub stages: [[u32; StageState::COUNT]; MAX_STAGES],
    pub textures: [Option<BaseTexture>; UNITS],
    pub transforms: Vec<Matrix>,
    pub material: Material,
    pub lights: BTreeMap<u32, Light>,
    /// In the order in which they were enabled. Each is in `lights`.
    pub enabled_lights: Vec<u32>,
    pub clip_planes: [[f32; 4]; MAX_CLIP_PLANES],
    pub viewport: Viewport,
    pub scissor: Rect,
    pub declaration: Option<VertexDeclaration>,
    pub streams: [StreamSource; MAX_STREAMS],
    pub frequencies: [u32; MAX_STREAMS],
    /// The streams whose frequency is by instance, one bit each.
    pub instanced_streams: u32,
    pub indices: Option<IndexBuffer>,
    /// The streams that were set to nothing in this scene, one bit each. Windows tells the driver only when the scene
    /// ends, so draws still read their buffers; Operation Flashpoint: Red River relies on it.
    pub lingering_streams: u32,
    /// The same for the index buffer.
    pub indices_linger: bool,
    pub vertex_shader: Option<VertexShader>,
    pub pixel_shader: Option<PixelShader>,
    /// By [`Bank`].
    pub constants: [Registers; 6],
    pub palette: u32,
    pub n_patch_segments: f32,
    pub extensions: Extensions,
}

/// What drivers' magic values in other states have switched on.
pub(crate) struct Extensions {
    /// The last `PointSize` that was a size.
    pub point_size: f32,
    /// `A2M1` in `PointSize`.
    pub alpha_to_coverage: bool,
    /// The units with `GET4` in `MipMapLodBias`.
    pub fetch4: u32,
}

impl State {
    /// The defaults, but for the viewport and scissor, which come with the target.
    pub fn new(software: bool) -> Self {
        let mut stages = [StageState::defaults(); MAX_STAGES];
        for (index, stage) in (0..).zip(&mut stages) {
            stage[StageState::TexCoordIndex.number() as usize] = index;
        }
        stages[0][StageState::ColorOp.number() as usize] = TextureOp::Modulate.0;
        stages[0][StageState::AlphaOp.number() as usize] = TextureOp::SelectArg1.0;
        Self {
            render: RenderState::defaults(),
            samplers: [SamplerState::defaults(); UNITS],
            stages,
            textures: Default::default(),
            transforms: vec![IDENTITY; TRANSFORMS],
            material: Material::default(),
            lights: BTreeMap::new(),
            enabled_lights: Vec::with_capacity(MAX_LIGHTS),
            clip_planes: Default::default(),
            viewport: Viewport::default(),
            scissor: Rect::default(),
            declaration: None,
            streams: Default::default(),
            frequencies: [1; MAX_STREAMS],
            instanced_streams: 0,
            indices: None,
            lingering_streams: 0,
            indices_linger: false,
            vertex_shader: None,
            pixel_shader: None,
            constants: Bank::ALL.map(|bank| Registers::new(bank.len(software))),
            palette: 0,
            n_patch_segments: 0.0,
            extensions: Extensions { point_size: 1.0, alpha_to_coverage: false, fetch4: 0 },
        }
    }

    #[inline]
    pub fn render<T: StateValue>(&self, state: RenderState<T>) -> T {
        T::from_raw(self.render[state.number() as usize])
    }

    #[inline]
    pub fn sampler<T: StateValue>(&self, unit: usize, state: SamplerState<T>) -> T {
        T::from_raw(self.samplers[unit][state.number() as usize])
    }

    #[inline]
    pub fn stage<T: StateValue>(&self, stage: usize, state: StageState<T>) -> T {
        T::from_raw(self.stages[stage][state.number() as usize])
    }

    /// The identity for a number that names no matrix.
    #[inline]
    pub fn transform(&self, transform: Transform) -> &Matrix {
        transform_slot(transform).map_or(&IDENTITY, |slot| &self.transforms[slot])
    }

    /// The lights that shine: the first eight that were enabled.
    pub fn active_lights(&self) -> impl Iterator<Item = &Light> {
        self.enabled_lights.iter().take(MAX_LIGHTS).filter_map(|index| self.lights.get(index))
    }

    /// Whether positions are in screen space already.
    #[inline]
    pub fn is_pretransformed(&self) -> bool {
        self.declaration.as_ref().is_some_and(|declaration| declaration.0.pretransformed)
    }

    /// The vertex shader that runs. Pretransformed vertices pass it by.
    #[inline]
    pub fn active_vertex_shader(&self) -> Option<&VertexShader> {
        self.vertex_shader.as_ref().filter(|_| !self.is_pretransformed())
    }

    /// A stream as the application has set it.
    pub fn stream_source(&self, slot: usize) -> StreamSource {
        let source = &self.streams[slot];
        StreamSource { buffer: source.buffer.clone().filter(|_| self.lingering_streams & 1 << slot == 0), ..*source }
    }

    /// The index buffer as the application has set it.
    pub fn index_buffer(&self) -> Option<IndexBuffer> {
        self.indices.clone().filter(|_| !self.indices_linger)
    }
}

/// The place of a matrix in [`State::transforms`].
#[inline]
pub(crate) fn transform_slot(transform: Transform) -> Option<usize> {
    match transform.0 as usize {
        number @ 2..=3 => Some(number - 2),
        number @ 16..=23 => Some(number - 14),
        number @ 256..=511 => Some(number - 246),
        _ => None,
    }
}

/// The unit that a sampler number names.
#[inline]
pub(crate) fn unit_of(sampler: u32) -> Option<usize> {
    match sampler as usize {
        pixel @ 0..16 => Some(pixel),
        other @ 256..=260 => Some(other - 240),
        _ => None,
    }
}

/// What enabling a light that was never set makes of it.
pub(crate) fn default_light() -> Light {
    let (diffuse, direction) = ([1.0, 1.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
    Light { light_type: LightType::Directional, diffuse, direction, ..Light::default() }
}
