//! Buffers and textures.

mod create;
mod desc;
mod gdi;
mod layout;
mod map;
mod memory;
mod rules;
mod transfer;

use std::ops::Deref;
use std::sync::atomic::AtomicBool;

pub use desc::*;
pub use gdi::GdiPixels;
pub(super) use layout::{Layout, Part};
pub use map::{Map, MapFlags, Mapped};
use memory::Memory;

use super::macros::{handle, invalid};
use super::{Format, engine_error};
use parking_lot::Mutex;

use crate::format::Format as Texels;
use crate::gpu::{self, Gpu};
use crate::user_data::labelled;
use crate::{Result, UserData};

handle! {
    /// A buffer or a texture. Each of those dereferences to this.
    Resource(Inner) as "ID3D10Resource"
}

labelled!(Resource: |resource, label| match &resource.0.storage {
    Storage::Buffer(buffer) => buffer.set_label(label),
    Storage::Texture(texture) => texture.set_label(label),
    Storage::Staging => {}
});

pub(super) struct Inner {
    pub gpu: Gpu,
    pub layout: Layout,
    pub storage: Storage,
    /// The CPU's copy of each subresource, for resources that can be mapped and for index buffers.
    memory: Box<[Mutex<Memory>]>,
    /// Whether `memory` has bytes that the engine lacks. Draws send what they read.
    unsent: AtomicBool,
    /// Its place in a swap chain. A back buffer also has the sRGB or linear view of its format.
    pub back_buffer: Option<u32>,
    user_data: UserData,
}

pub(super) enum Storage {
    Buffer(gpu::Buffer),
    Texture(gpu::Texture),
    /// A staging resource is its `memory` alone.
    Staging,
}

impl Resource {
    /// Which kind of resource this is.
    #[doc(alias = "GetType")]
    pub fn get_type(&self) -> ResourceDimension {
        self.0.layout.dimension
    }

    #[inline]
    pub(super) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    /// Its buffer in the engine, if that is `gpu`'s.
    #[inline]
    pub(super) fn buffer_on(&self, gpu: &Gpu) -> Option<gpu::BufferId> {
        match &self.0.storage {
            Storage::Buffer(buffer) if self.0.gpu.is(gpu) => Some(buffer.id()),
            _ => None,
        }
    }

    pub(super) fn texture(&self) -> Result<&gpu::Texture> {
        match &self.0.storage {
            Storage::Texture(texture) => Ok(texture),
            _ => Err(invalid!("the resource is not a texture on the GPU")),
        }
    }

    /// The wgpu texture that holds this one, with all calls so far submitted. Its format is wider than this one's
    /// where wgpu has no equal. Buffers and staging textures have none.
    ///
    /// # Errors
    /// `E_INVALIDARG` for a buffer or a staging texture. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    pub fn wgpu_texture(&self) -> Result<wgpu::Texture> {
        self.0.gpu.share_texture(self.texture()?.id()).map_err(engine_error)
    }
}

macro_rules! resources {
    ($(
        $(#[$doc:meta])*
        $name:ident as $alias:literal, $downcast:ident, $desc:ident |$layout:ident| { $($field:ident: $value:expr),* }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[doc(alias = $alias)]
        pub struct $name(pub(super) Resource);

        impl $name {
            /// Its description, with the true number of levels.
            #[doc(alias = "GetDesc")]
            pub fn get_desc(&self) -> $desc {
                let $layout = self.layout();
                $desc {
                    $($field: $value,)*
                    usage: $layout.usage,
                    bind_flags: $layout.bind,
                    cpu_access_flags: $layout.cpu_access,
                    misc_flags: $layout.misc,
                }
            }
        }

        impl Deref for $name {
            type Target = Resource;

            #[inline]
            fn deref(&self) -> &Resource {
                &self.0
            }
        }

        impl From<$name> for Resource {
            fn from(typed: $name) -> Self {
                typed.0
            }
        }

        impl Resource {
            #[doc = concat!("The same resource, if it is a [`", stringify!($name), "`].")]
            pub fn $downcast(&self) -> Option<$name> {
                (self.get_type() == ResourceDimension::$name).then(|| $name(self.clone()))
            }
        }
    )*};
}

resources! {
    /// Vertices, indices, constants or typed elements.
    Buffer as "ID3D10Buffer", to_buffer, BufferDesc |it| { byte_width: it.size[0] }

    /// A 1D texture, or an array of them.
    Texture1D as "ID3D10Texture1D", to_texture_1d, Texture1DDesc |it| {
        width: it.size[0], mip_levels: it.levels, array_size: it.layers, format: it.format
    }

    /// A 2D texture, an array of them, or cube maps.
    Texture2D as "ID3D10Texture2D", to_texture_2d, Texture2DDesc |it| {
        width: it.size[0], height: it.size[1], mip_levels: it.levels, array_size: it.layers, format: it.format,
        sample_desc: it.samples
    }

    /// A 3D texture.
    Texture3D as "ID3D10Texture3D", to_texture_3d, Texture3DDesc |it| {
        width: it.size[0], height: it.size[1], depth: it.size[2], mip_levels: it.levels, format: it.format
    }
}
