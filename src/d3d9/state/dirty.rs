//! The groups of state that the engine has yet to hear of.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Dirty: u32 {
        const BLEND = 1;
        const BLEND_FACTOR = 1 << 1;
        const DEPTH_STENCIL = 1 << 2;
        const STENCIL_REFERENCE = 1 << 3;
        const RASTER = 1 << 4;
        /// The engine's `Legacy`: alpha test, fog, shading, clip planes and points.
        const LEGACY = 1 << 5;
        const VIEWPORT = 1 << 6;
        const SCISSOR = 1 << 7;
        const TARGETS = 1 << 8;
        /// The alpha reference, fog and point size in `STATE_SLOT`.
        const NUMBERS = 1 << 9;
        const TEXTURE_FACTOR = 1 << 10;
        const CLIP_PLANES = 1 << 11;
        /// The bump matrices and stage constants in `STATE_SLOT`.
        const STAGE_NUMBERS = 1 << 12;
        /// A state with no effect, which earns a warning.
        const INERT = 1 << 13;
        const SHADERS = 1 << 14;
        const DECLARATION = 1 << 15;
        /// One unit's sampler, or its view of its texture. These two are kept by unit.
        const SAMPLER = 1 << 16;
        const VIEW = 1 << 17;

        /// Anything that can change the code of the fixed vertex stage, the declaration and light types included.
        const FIXED_VERTEX = 1 << 24;
        /// Anything that can change the code of the fixed pixel stage, the kinds of bound textures included.
        const FIXED_PIXEL = 1 << 25;
        /// A world matrix.
        const FIXED_WORLD = 1 << 26;
        /// The view or projection matrix.
        const FIXED_CAMERA = 1 << 27;
        const FIXED_TEXTURE_MATRICES = 1 << 28;
        /// The material, the lights and the ambient colour.
        const FIXED_LIGHTS = 1 << 29;
        /// The viewport, the fog range, the point scale and the tween factor.
        const FIXED_NUMBERS = 1 << 30;
    }
}

impl Dirty {
    /// What only fixed function reads. These bits stay set until a draw uses it.
    pub const FIXED: Self = Self::from_bits_truncate(0xFF00_0000);
}
