//! Render-target, depth-stencil and shader-resource views.

mod desc;
mod rules;

use std::sync::Arc;

pub use desc::{
    DepthStencilViewDesc, DsvDimension, RenderTargetViewDesc, RtvDimension, ShaderResourceViewDesc, SrvDimension,
};
use desc::{Dimension, Shape};
use rules::Selection;

use super::format::Kind;
use super::macros::{handle, invalid};
use super::{BindFlags, DeviceHandle, Format, Resource, engine_error};
use crate::gpu::{self, Aspect, Gpu, Recorder, Region, ShaderResource, TextureView};
use crate::{Result, UserData};

pub(super) struct View<Desc> {
    desc: Desc,
    pub common: Common,
    user_data: UserData,
}

/// What views of every kind have.
pub(super) struct Common {
    pub resource: Resource,
    pub format: Format,
    selection: Selection,
    binding: ShaderResource,
    /// What a render-target view of a buffer draws to. It is copied from and to the buffer around each use.
    stand_in: Option<gpu::Texture>,
}

impl Common {
    /// `None` for a view of another device's resource.
    #[inline]
    pub fn binding_on(&self, gpu: &Gpu) -> Option<ShaderResource> {
        self.resource.0.gpu.is(gpu).then_some(self.binding)
    }

    pub fn texture_on(&self, gpu: &Gpu) -> Option<TextureView> {
        match self.binding_on(gpu)? {
            ShaderResource::Texture(view) => Some(view),
            ShaderResource::Buffer(_) => None,
        }
    }

    /// The width and height of its first level.
    pub fn size(&self) -> [u32; 2] {
        let [width, height, _] = self.resource.layout().level_size(self.selection.first_level);
        [if self.selection.shape == Shape::Buffer { self.selection.count } else { width }, height]
    }

    /// Whether both have a subresource in common. A buffer, and a level of a 3D texture, is one subresource.
    pub fn shares_subresource(&self, other: &Self) -> bool {
        let whole = matches!(self.selection.shape, Shape::Buffer | Shape::Texture3D);
        self.shares_level(other) && (whole || self.overlaps(other))
    }

    /// Whether both have a texel in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        let (a, b) = (self.selection, other.selection);
        self.shares_level(other) && a.first < b.first + b.count * b.step() && b.first < a.first + a.count * a.step()
    }

    fn shares_level(&self, other: &Self) -> bool {
        let (a, b) = (self.selection, other.selection);
        self.resource == other.resource
            && a.first_level < b.first_level + b.levels
            && b.first_level < a.first_level + a.levels
    }

    pub fn has_stand_in(&self) -> bool {
        self.stand_in.is_some()
    }

    pub fn load_stand_in(&self, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        if let Some((buffer, offset, texture, region)) = self.stand_in_on(gpu) {
            recorder.copy_buffer_to_texture(buffer, offset, texture, region);
        }
    }

    pub fn store_stand_in(&self, gpu: &Gpu, recorder: &mut Recorder<'_>) {
        if let Some((buffer, offset, texture, region)) = self.stand_in_on(gpu) {
            recorder.copy_texture_to_buffer(texture, region, buffer, offset);
        }
    }

    fn stand_in_on(&self, gpu: &Gpu) -> Option<(gpu::BufferId, u32, gpu::TextureId, Region)> {
        let texture = self.stand_in.as_ref()?;
        let offset = self.selection.first * texture.desc().format.block().bytes;
        let region = Region { level: 0, origin: [0; 3], size: texture.desc().size };
        Some((self.resource.buffer_on(gpu)?, offset, texture.id(), region))
    }

    fn new(resource: &Resource, bind: BindFlags, format: Format, selection: Selection) -> Result<Self> {
        let (gpu, info) = (&resource.0.gpu, format.usable()?);
        let mut stand_in = None;
        let binding = match (resource.buffer_on(gpu), format.element()) {
            (Some(_), _) if bind == BindFlags::RENDER_TARGET => {
                let desc = gpu::TextureDesc {
                    shape: gpu::Shape::Flat,
                    size: [selection.count, 1, 1],
                    levels: 1,
                    samples: 1,
                    format: info.texels,
                    renderable: true,
                };
                ShaderResource::Texture(stand_in.insert(gpu.create_texture(desc).map_err(engine_error)?).view())
            }
            (Some(buffer), Some(format)) => {
                let (first_element, elements) = (selection.first, selection.count);
                ShaderResource::Buffer(gpu::BufferView { buffer, format, first_element, elements })
            }
            _ => {
                let whole = resource.texture()?.view();
                // Shaders read a depth buffer's own depth, which saves a copy.
                let depth = whole.format.has_depth() && whole.format.number() == info.texels.number();
                let all_slices = bind == BindFlags::SHADER_RESOURCE && selection.shape == Shape::Texture3D;
                ShaderResource::Texture(TextureView {
                    format: if depth { whole.format } else { info.texels },
                    srgb: info.kind == Kind::Srgb,
                    aspect: if info.kind == Kind::StencilPlane { Aspect::Stencil } else { Aspect::Main },
                    first_level: selection.first_level as u8,
                    levels: selection.levels as u8,
                    first_layer: selection.first as u16,
                    layers: if all_slices { whole.layers } else { (selection.count * selection.step()) as u16 },
                    ..whole
                })
            }
        };
        Ok(Self { resource: resource.clone(), format, selection, binding, stand_in })
    }
}

macro_rules! views {
    ($(
        $(#[$doc:meta])*
        $name:ident as $alias:literal, $desc:ident, $bind:ident, $create:ident as $create_alias:literal, $validate:ident;
    )*) => {$(
        handle! {
            $(#[$doc])*
            $name(View<$desc>) as $alias
        }

        impl $name {
            /// Its description, with the format and the counts filled in.
            #[doc(alias = "GetDesc")]
            pub fn get_desc(&self) -> $desc {
                self.0.desc
            }

            /// The resource that it is a view of.
            #[doc(alias = "GetResource")]
            pub fn get_resource(&self) -> &Resource {
                &self.0.common.resource
            }
        }

        impl DeviceHandle {
            #[doc = concat!("Creates a [`", stringify!($name), "`] of a resource that has `BindFlags::", stringify!($bind), "`.")]
            ///
            /// With no description, the view has the resource's format and all its layers or slices; a target has
            /// level 0, and a shader resource all levels.
            ///
            /// # Errors
            /// `E_INVALIDARG` if the resource lacks that flag, or has no such format, shape or part.
            /// `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
            #[doc(alias = $create_alias)]
            pub fn $create(&self, resource: &Resource, desc: Option<&$desc>) -> Result<$name> {
                let desc = desc.map(|desc| (desc.format, desc.dimension.selection()));
                let (format, selection) = rules::complete(self, resource, BindFlags::$bind, desc)?;
                self.get_device_removed_reason()?;
                let dimension = Dimension::from_selection(selection);
                let dimension = dimension.ok_or_else(|| invalid!("there is no such view of a {:?}", selection.shape))?;
                let common = Common::new(resource, BindFlags::$bind, format, selection)?;
                Ok($name(Arc::new(View { desc: $desc { format, dimension }, common, user_data: UserData::default() })))
            }

            #[doc = concat!("Checks the arguments of [`", stringify!($create), "`](Self::", stringify!($create), ")")]
            /// and creates nothing, as a null output pointer does. Success is Direct3D's `S_FALSE`.
            ///
            /// # Errors
            /// `E_INVALIDARG` where creating the view would fail with it.
            pub fn $validate(&self, resource: &Resource, desc: Option<&$desc>) -> Result<()> {
                let desc = desc.map(|desc| (desc.format, desc.dimension.selection()));
                rules::complete(self, resource, BindFlags::$bind, desc).map(drop)
            }
        }
    )*};
}

views! {
    /// Part of a resource that is drawn to.
    RenderTargetView as "ID3D10RenderTargetView", RenderTargetViewDesc, RENDER_TARGET,
    create_render_target_view as "CreateRenderTargetView", validate_render_target_view;

    /// Part of a texture that is the depth and stencil buffer.
    DepthStencilView as "ID3D10DepthStencilView", DepthStencilViewDesc, DEPTH_STENCIL,
    create_depth_stencil_view as "CreateDepthStencilView", validate_depth_stencil_view;

    /// Part of a resource that shaders read.
    ShaderResourceView as "ID3D10ShaderResourceView1", ShaderResourceViewDesc, SHADER_RESOURCE,
    create_shader_resource_view as "CreateShaderResourceView", validate_shader_resource_view;
}
