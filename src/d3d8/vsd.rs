//! The tokens of a vertex shader's declaration: Direct3D's `D3DVSD_*` macros and `D3DVSDE_*` registers.
//!
//! ```
//! use d3d_wgpu::d3d8::{DeclType, vsd};
//!
//! let declaration = [
//!     vsd::stream(0),
//!     vsd::reg(vsd::POSITION, DeclType::Float3),
//!     vsd::skip(3),
//!     vsd::reg(vsd::TEXCOORD0, DeclType::Float2),
//!     vsd::constants(4, 1),
//!     1.0_f32.to_bits(), 0.5_f32.to_bits(), 0, 0,
//!     vsd::END,
//! ];
//! assert_eq!(declaration[1], 0x4002_0000);
//! ```

use super::DeclType;

pub(super) const STREAM: u32 = 1;
pub(super) const STREAM_DATA: u32 = 2;
pub(super) const TESSELLATOR: u32 = 3;
pub(super) const CONSTANTS: u32 = 4;
pub(super) const EXTENSION: u32 = 5;
pub(super) const KIND_SHIFT: u32 = 29;
/// Makes stream data a skip, and a stream the tessellator's.
pub(super) const VARIANT: u32 = 1 << 28;

/// Does nothing.
#[doc(alias = "D3DVSD_NOP")]
pub const NOP: u32 = 0;
/// Ends a declaration. A slice need not have it.
#[doc(alias = "D3DVSD_END")]
pub const END: u32 = u32::MAX;

macro_rules! registers {
    ($($name:ident = $number:literal, $alias:literal, $what:literal;)*) => {$(
        #[doc = concat!("`v", $number, "`, where fixed function reads ", $what, ".")]
        #[doc(alias = $alias)]
        pub const $name: u32 = $number;
    )*};
}

registers! {
    POSITION = 0, "D3DVSDE_POSITION", "the position";
    BLENDWEIGHT = 1, "D3DVSDE_BLENDWEIGHT", "the blend weights";
    BLENDINDICES = 2, "D3DVSDE_BLENDINDICES", "the matrix indices";
    NORMAL = 3, "D3DVSDE_NORMAL", "the normal";
    PSIZE = 4, "D3DVSDE_PSIZE", "the point size";
    DIFFUSE = 5, "D3DVSDE_DIFFUSE", "the diffuse colour";
    SPECULAR = 6, "D3DVSDE_SPECULAR", "the specular colour";
    TEXCOORD0 = 7, "D3DVSDE_TEXCOORD0", "texture coordinates 0";
    TEXCOORD1 = 8, "D3DVSDE_TEXCOORD1", "texture coordinates 1";
    TEXCOORD2 = 9, "D3DVSDE_TEXCOORD2", "texture coordinates 2";
    TEXCOORD3 = 10, "D3DVSDE_TEXCOORD3", "texture coordinates 3";
    TEXCOORD4 = 11, "D3DVSDE_TEXCOORD4", "texture coordinates 4";
    TEXCOORD5 = 12, "D3DVSDE_TEXCOORD5", "texture coordinates 5";
    TEXCOORD6 = 13, "D3DVSDE_TEXCOORD6", "texture coordinates 6";
    TEXCOORD7 = 14, "D3DVSDE_TEXCOORD7", "texture coordinates 7";
    POSITION2 = 15, "D3DVSDE_POSITION2", "the position to tween to";
    NORMAL2 = 16, "D3DVSDE_NORMAL2", "the normal to tween to";
}

/// Begins the vertex of a stream, 0 to 15.
#[doc(alias = "D3DVSD_STREAM")]
pub const fn stream(number: u32) -> u32 {
    STREAM << KIND_SHIFT | number
}

/// Loads the stream's next element into an input register. The types up to [`DeclType::Short4`] exist.
#[doc(alias = "D3DVSD_REG", alias = "D3DVSDT_FLOAT1", alias = "D3DVSDT_FLOAT2", alias = "D3DVSDT_FLOAT3")]
#[doc(alias = "D3DVSDT_FLOAT4", alias = "D3DVSDT_D3DCOLOR", alias = "D3DVSDT_UBYTE4", alias = "D3DVSDT_SHORT2")]
#[doc(alias = "D3DVSDT_SHORT4")]
pub const fn reg(register: u32, decl_type: DeclType) -> u32 {
    STREAM_DATA << KIND_SHIFT | (decl_type.0 as u32) << 16 | register
}

/// Passes over up to 15 words of the stream's vertex.
#[doc(alias = "D3DVSD_SKIP")]
pub const fn skip(words: u32) -> u32 {
    STREAM_DATA << KIND_SHIFT | VARIANT | words << 16
}

/// Loads up to 15 constant registers whenever the shader is set. The bits of four floats follow for each.
#[doc(alias = "D3DVSD_CONST")]
pub const fn constants(first: u32, count: u32) -> u32 {
    CONSTANTS << KIND_SHIFT | count << 25 | first
}

/// How many words after this token are its data. They can look like any token, [`END`] included.
pub const fn data_len(token: u32) -> usize {
    match token >> KIND_SHIFT {
        CONSTANTS => (token >> 25 & 0xF) as usize * 4,
        EXTENSION => (token >> 24 & 0x1F) as usize,
        _ => 0,
    }
}
