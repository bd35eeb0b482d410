//! Direct3D 9.
//!
//! ```
//! use d3d_wgpu::d3d9::*;
//!
//! # fn main() -> d3d_wgpu::Result<()> {
//! let direct3d = Direct3D::new()?;
//! let mut present = PresentParameters { back_buffer_width: 64, back_buffer_height: 64, ..Default::default() };
//! let flags = CreateFlags::HARDWARE_VERTEXPROCESSING;
//! let mut device = direct3d.create_device(0, DeviceType::Hal, None, flags, &mut present)?;
//!
//! device.clear(&[], ClearFlags::TARGET, 0xFF33_6699, 1.0, 0)?;
//!
//! let copy = device.create_offscreen_plain_surface(64, 64, present.back_buffer_format, Pool::SystemMem)?;
//! device.get_render_target_data(&device.get_render_target(0)?, &copy)?;
//! let pixels = copy.lock_rect(None, LockFlags::READONLY)?;
//! assert_eq!(pixels[..3], [0x99, 0x66, 0x33]);
//! # Ok(())
//! # }
//! ```
//!
//! - An enum is a number with named constants, since programs pass numbers that have no name: `Format(21)` is
//!   [`Format::A8R8G8B8`].
//! - A colour is a `D3DCOLOR`: `0xAARRGGBB`.
//! - Objects are handles. Clones are the same object, and `==` and `Hash` go by identity.
//! - Methods that end in `_raw` take and give what C does: state numbers, and pointers to locked memory.

pub(crate) mod caps;
mod checks;
mod declaration;
mod device;
mod direct3d;
mod display;
pub(crate) mod error;
mod fixed;
pub(crate) mod format;
mod query;
pub(crate) mod resource;
mod screenshot;
mod shader;
pub(crate) mod state;
mod state_block;
mod swap_chain;
mod texel_fields;
pub(crate) mod typed;
pub(crate) mod types;

pub use caps::*;
pub use checks::FormatSupport;
pub use declaration::{Fvf, VertexDeclaration, VertexElement};
pub use device::{CreationParameters, Cursor, Device, DeviceHandle, StreamSource};
pub use direct3d::{AdapterIdentifier, Direct3D};
pub use format::Format;
pub use query::{Query, QueryData};
pub use resource::{
    BaseTexture, BufferLock, Container, CubeTexture, ImageLock, IndexBuffer, LockedBox, LockedRect, Surface, Texture,
    VertexBuffer, Volume, VolumeTexture,
};
pub use shader::{PixelShader, VertexShader};
pub use state::{RenderState, SamplerState, StageState, StateValue};
pub use state_block::StateBlock;
pub use swap_chain::{PresentParameters, SwapChain};
#[doc(hidden)]
pub use texel_fields::TexelField;
pub use types::enums::*;
pub use types::flags::*;
pub use types::structs::*;
pub use types::values::*;
