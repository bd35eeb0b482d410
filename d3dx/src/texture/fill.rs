//! Fills textures from functions.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{BaseTexture, CubeTexture, Texture, VolumeTexture};
use glam::{UVec3, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::Filter;
use super::convert::Writer;
use super::level::Level;

/// `color` gets the face, a texel's centre from 0 to 1, and a texel's size.
fn fill(texture: &BaseTexture, mut color: impl FnMut(usize, Vec3, Vec3) -> Vec4) -> Result<()> {
    for (face, levels) in Level::all(texture)?.into_iter().enumerate() {
        for level in levels {
            let size = UVec3::from(level.size()).as_vec3();
            level.write(None, None, |destination| {
                Writer::new(destination, Filter::NONE | Filter::DITHER, None).write(|y, z, row| {
                    for (x, texel) in (0..).zip(row) {
                        *texel = color(face, (UVec3::new(x, y, z).as_vec3() + 0.5) / size, size.recip());
                    }
                });
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// Sets every texel of every level to the red, green, blue and alpha that `color` gives for its centre and its size.
/// They are dithered.
///
/// # Errors
/// `D3DERR_INVALIDCALL` if a level is locked. `E_FAIL` for a format that D3DX cannot convert.
#[doc(alias = "D3DXFillTexture")]
pub fn fill_texture(texture: &Texture, mut color: impl FnMut(Vec2, Vec2) -> Vec4) -> Result<()> {
    fill(texture, |_, centre, size| color(centre.xy(), size.xy()))
}

/// [`fill_texture`] for a cube map. The centres lie on the cube from -1 to 1.
///
/// # Errors
/// Those of `fill_texture`.
#[doc(alias = "D3DXFillCubeTexture")]
pub fn fill_cube_texture(texture: &CubeTexture, mut color: impl FnMut(Vec3, Vec3) -> Vec4) -> Result<()> {
    /// Each face's centre, and the directions of its rows and columns.
    const FACES: [[Vec3; 3]; 6] = [
        [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y],
        [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y],
        [Vec3::Y, Vec3::X, Vec3::Z],
        [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
        [Vec3::Z, Vec3::X, Vec3::NEG_Y],
        [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y],
    ];
    fill(texture, |face, centre, size| {
        let ([middle, right, down], offset) = (FACES[face], centre * 2.0 - 1.0);
        color(middle + right * offset.x + down * offset.y, (right + down).abs() * 2.0 * size.x)
    })
}

/// [`fill_texture`] for a 3D texture, which must be lockable.
///
/// # Errors
/// Those of `fill_texture`.
#[doc(alias = "D3DXFillVolumeTexture")]
pub fn fill_volume_texture(texture: &VolumeTexture, mut color: impl FnMut(Vec3, Vec3) -> Vec4) -> Result<()> {
    fill(texture, |_, centre, size| color(centre, size))
}
