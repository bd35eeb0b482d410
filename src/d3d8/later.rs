//! The Direct3D 9 objects under Direct3D 8's, through which one D3DX serves both. No part of the public API.

use super::{BaseTexture, Device, DeviceHandle, IndexBuffer, Surface, VertexBuffer, Volume};
use crate::d3d9;

macro_rules! wrappers {
    ($($name:ident),*) => {$(
        #[doc(hidden)]
        impl $name {
            pub fn as_d3d9(&self) -> &d3d9::$name {
                &self.0
            }

            pub fn from_d3d9(later: d3d9::$name) -> Self {
                Self(later)
            }
        }
    )*};
}

wrappers!(BaseTexture, DeviceHandle, IndexBuffer, Surface, VertexBuffer, Volume);

#[doc(hidden)]
impl Device {
    pub fn as_d3d9_mut(&mut self) -> &mut d3d9::Device {
        &mut self.later
    }
}
