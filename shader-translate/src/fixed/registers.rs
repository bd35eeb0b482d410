//! The registers of [`FIXED_SLOT`](crate::legacy::FIXED_SLOT). All hold floats.
//!
//! A matrix has one register for each component of its result, which is that register's dot product with the
//! vector: the transpose of a `D3DMATRIX`. Under [`Blend::Weights`](super::Blend::Weights) the palette takes vertices
//! to world space, and the first three matrices leave the world matrix out.

/// Four registers: to clip space.
pub const WORLD_VIEW_PROJECTION: u16 = 0;
/// Three registers: to camera space.
pub const WORLD_VIEW: u16 = 4;
/// Three registers: normals to camera space.
pub const NORMAL: u16 = 7;
/// What a pretransformed position is multiplied by, to reach -1..1.
pub const SCREEN_SCALE: u16 = 10;
/// What is then added to it.
pub const SCREEN_OFFSET: u16 = 11;
/// `D3DRS_POINTSCALE_A`, `_B` and `_C`, and the viewport's height.
pub const POINT_SCALE: u16 = 12;
/// x: the tween factor. y: the palette's last matrix, which stands for all later ones.
pub const BLEND: u16 = 13;
/// `D3DRS_AMBIENT`.
pub const AMBIENT: u16 = 14;
/// Five registers, as in `D3DMATERIAL9`: diffuse, ambient, specular, emissive, and the power in x.
pub const MATERIAL: u16 = 15;
/// Eight lights, laid out as [`light`] says: the directional ones, then the point lights, then the spotlights.
pub const LIGHTS: u16 = 20;
/// Eight texture matrices of four registers.
pub const TEXTURE_MATRICES: u16 = LIGHTS + 8 * light::SIZE;
/// Up to 256 world matrices of four registers. User clip planes need the first even without blending.
pub const PALETTE: u16 = TEXTURE_MATRICES + 8 * 4;
/// The number of registers.
pub const COUNT: u16 = PALETTE + 256 * 4;

/// The registers of one light, in camera space.
pub mod light {
    /// The diffuse colour.
    pub const DIFFUSE: u16 = 0;
    /// The specular colour.
    pub const SPECULAR: u16 = 1;
    /// The ambient colour.
    pub const AMBIENT: u16 = 2;
    /// The position, and the range in w.
    pub const POSITION: u16 = 3;
    /// The unit vector against the light's direction.
    pub const BACKWARDS: u16 = 4;
    /// The constant, linear and quadratic attenuation.
    pub const ATTENUATION: u16 = 5;
    /// The cosines of half the inner and half the outer angle, and the falloff.
    pub const CONE: u16 = 6;
    /// The number of registers.
    pub const SIZE: u16 = 7;
}
