//! Where shader models 1 to 3 and fixed function find their constants.
//!
//! Each kind of register is a constant buffer of its own, of 16-byte registers. Each stage has its own float,
//! integer and boolean buffers.

/// The slot of `c#`.
pub const FLOAT_SLOT: u8 = 0;
/// The slot of `i#`: four `i32` a register.
pub const INT_SLOT: u8 = 1;
/// The slot of `b#`: one a register, true when its first word is not zero.
pub const BOOL_SLOT: u8 = 2;
/// The slot of the render states that are plain numbers, laid out as [`state`] says.
pub const STATE_SLOT: u8 = 3;
/// The slot of fixed function's transforms, material and lights.
pub const FIXED_SLOT: u8 = 4;

/// The greatest magnitude of a float in `c#` that [`bounded_constants`](crate::Variant::bounded_constants) allows.
pub const CONSTANT_BOUND: f32 = 4_294_967_296.0;

/// The semantics of shader models 1 to 3, by `D3DDECLUSAGE`.
pub const USAGE_NAMES: [&str; 14] = [
    "POSITION",
    "BLENDWEIGHT",
    "BLENDINDICES",
    "NORMAL",
    "PSIZE",
    "TEXCOORD",
    "TANGENT",
    "BINORMAL",
    "TESSFACTOR",
    "POSITIONT",
    "COLOR",
    "FOG",
    "DEPTH",
    "SAMPLE",
];

/// The registers of [`STATE_SLOT`]. All hold floats.
pub mod state {
    /// x: the alpha reference, 0 to 255.
    pub const ALPHA_REFERENCE: u16 = 0;
    /// The fog colour.
    pub const FOG_COLOR: u16 = 1;
    /// Fog start, end and density.
    pub const FOG_RANGE: u16 = 2;
    /// Point size, minimum and maximum, in pixels.
    pub const POINT_SIZE: u16 = 3;
    /// The first of six clip planes: in world space for fixed function, in clip space for a shader.
    pub const CLIP_PLANES: u16 = 4;
    /// The first of eight stages' bump matrices: 00, 01, 10, 11.
    pub const BUMP_MATRICES: u16 = 10;
    /// The first of eight stages' luminance scale and offset.
    pub const BUMP_LUMINANCE: u16 = 18;
    /// The texture factor.
    pub const TEXTURE_FACTOR: u16 = 26;
    /// The first of eight stages' constant colours.
    pub const STAGE_CONSTANTS: u16 = 27;
    /// The number of registers.
    pub const COUNT: u16 = 35;
}
