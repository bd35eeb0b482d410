//! Textures: making, loading, converting, filtering and saving them.
//!
//! ```no_run
//! use d3d_wgpu::d3d9::*;
//! use d3dx::texture::{TextureOptions, create_texture_from_file_ex};
//!
//! # fn load(device: &DeviceHandle) -> d3d_wgpu::Result<()> {
//! let mut options = TextureOptions::default();
//! options.format = Format::Dxt5;
//! options.color_key = 0xFFFF_00FF;
//! let sprite = create_texture_from_file_ex(device, r"Art\Sprite.BMP", &options)?;
//! assert_eq!(sprite.texture.get_level_desc(0)?.format, Format::Dxt5);
//! # Ok(())
//! # }
//! ```
//!
//! A colour key is a `D3DCOLOR`, or 0 for none. The source's texels that equal it become transparent black.

#![allow(clippy::too_many_arguments, reason = "D3DX's signatures")]

mod convert;
mod create;
mod fill;
mod filter;
mod image;
mod level;
mod load;
mod nearest;
mod normal_map;
mod requirements;
mod save;

pub use create::*;
pub use fill::{fill_cube_texture, fill_texture, fill_volume_texture};
pub use filter::Filter;
pub use image::{ImageFileFormat, ImageInfo, get_image_info_from_file, get_image_info_from_file_in_memory};
pub use load::*;
pub use normal_map::{Channel, NormalMapFlags, compute_normal_map};
pub use requirements::*;
pub use save::*;

/// Leaves a size or a number of levels to D3DX. A size from a file is rounded up to a power of two.
#[doc(alias = "D3DX_DEFAULT")]
pub const DEFAULT: u32 = u32::MAX;
/// Takes a size from the file, and changes it only as the device requires.
#[doc(alias = "D3DX_DEFAULT_NONPOW2")]
pub const DEFAULT_NONPOW2: u32 = u32::MAX - 1;
/// Takes a size or a number of levels from the file, and fails if the device cannot have it.
#[doc(alias = "D3DX_FROM_FILE")]
pub const FROM_FILE: u32 = u32::MAX - 2;
/// Takes the format from the file, and fails if the device lacks it.
#[doc(alias = "D3DFMT_FROM_FILE")]
pub const FORMAT_FROM_FILE: d3d_wgpu::d3d9::Format = d3d_wgpu::d3d9::Format(FROM_FILE);

/// Width, height and depth.
type Size = [u32; 3];

fn level_size(size: Size, level: u32) -> Size {
    size.map(|side| side.checked_shr(level).unwrap_or(0).max(1))
}
