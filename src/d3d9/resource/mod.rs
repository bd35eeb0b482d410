//! Textures, surfaces, volumes and buffers.

mod buffer;
mod contents;
mod create;
mod images;
mod layout;
mod lock;
mod names;
mod planar;
mod pools;
mod surface;
mod texture;
mod wrap;

pub use buffer::{BufferLock, IndexBuffer, VertexBuffer};
pub(crate) use images::{Description, Images, Kind};
pub(crate) use layout::is_on_blocks;
pub use lock::{ImageLock, LockedBox, LockedRect};
pub(crate) use pools::Pools;
use pools::{Member, Residence};
pub use surface::{Container, Surface, Volume};
pub use texture::{BaseTexture, CubeTexture, Texture, VolumeTexture};
