//! Creating resources.

use std::sync::Arc;

use super::*;
use crate::d3d10::DeviceHandle;
use crate::d3d10::macros::require;
use crate::gpu::{BufferRole, Shape};
use crate::{Error, HResult};

macro_rules! layout {
    ($dimension:ident, $desc:ident, $size:expr, $levels:expr, $layers:expr, $format:expr, $samples:expr) => {
        Layout {
            dimension: ResourceDimension::$dimension,
            size: $size,
            levels: $levels,
            layers: $layers,
            format: $format,
            texels: Texels::R8Uint,
            samples: $samples,
            usage: $desc.usage,
            bind: $desc.bind_flags,
            cpu_access: $desc.cpu_access_flags,
            misc: $desc.misc_flags,
        }
    };
}

fn layout_2d(desc: &Texture2DDesc) -> Layout {
    let size = [desc.width, desc.height, 1];
    layout!(Texture2D, desc, size, desc.mip_levels, desc.array_size, desc.format, desc.sample_desc)
}

/// Resources start as zeros. A texture's initial data has one entry for each subresource.
impl DeviceHandle {
    /// Creates a buffer.
    ///
    /// # Errors
    /// `E_INVALIDARG` if the description breaks a rule or a limit, or the data is too short. `E_OUTOFMEMORY` if it is
    /// too large. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    #[doc(alias = "CreateBuffer")]
    pub fn create_buffer(&self, desc: &BufferDesc, initial_data: Option<&[u8]>) -> Result<Buffer> {
        let layout = layout!(Buffer, desc, [desc.byte_width, 1, 1], 1, 1, Format::Unknown, SampleDesc::default());
        let data = initial_data.map(|bytes| [SubresourceData::new(bytes, 0, 0)]);
        self.create_resource(layout, data.as_ref().map(|data| &data[..]), None).map(Buffer)
    }

    /// Creates a 1D texture.
    ///
    /// # Errors
    /// `E_INVALIDARG` if the description breaks a rule or a limit, or the data is too short. `E_OUTOFMEMORY` if it is
    /// too large. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    #[doc(alias = "CreateTexture1D")]
    pub fn create_texture_1d(
        &self,
        desc: &Texture1DDesc,
        initial_data: Option<&[SubresourceData<'_>]>,
    ) -> Result<Texture1D> {
        let (size, samples) = ([desc.width, 1, 1], SampleDesc::default());
        let layout = layout!(Texture1D, desc, size, desc.mip_levels, desc.array_size, desc.format, samples);
        self.create_resource(layout, initial_data, None).map(Texture1D)
    }

    /// Creates a 2D texture.
    ///
    /// # Errors
    /// `E_INVALIDARG` if the description breaks a rule or a limit, or the data is too short. `E_OUTOFMEMORY` if it is
    /// too large. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    #[doc(alias = "CreateTexture2D")]
    pub fn create_texture_2d(
        &self,
        desc: &Texture2DDesc,
        initial_data: Option<&[SubresourceData<'_>]>,
    ) -> Result<Texture2D> {
        self.create_resource(layout_2d(desc), initial_data, None).map(Texture2D)
    }

    /// Creates a 3D texture.
    ///
    /// # Errors
    /// `E_INVALIDARG` if the description breaks a rule or a limit, or the data is too short. `E_OUTOFMEMORY` if it is
    /// too large. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    #[doc(alias = "CreateTexture3D")]
    pub fn create_texture_3d(
        &self,
        desc: &Texture3DDesc,
        initial_data: Option<&[SubresourceData<'_>]>,
    ) -> Result<Texture3D> {
        let size = [desc.width, desc.height, desc.depth];
        let layout = layout!(Texture3D, desc, size, desc.mip_levels, 1, desc.format, SampleDesc::default());
        self.create_resource(layout, initial_data, None).map(Texture3D)
    }

    /// The application's own 2D texture, from this device's wgpu device, as a target and a shader resource as far as
    /// wgpu allows it those uses. A depth texture gets its family's typeless format, so that it has both kinds of view.
    /// Six square layers are a cube map.
    ///
    /// # Errors
    /// `E_INVALIDARG` for a texture of another dimension, or of a format that Direct3D 10 lacks.
    pub fn wrap_wgpu_texture(&self, texture: &wgpu::Texture) -> Result<Texture2D> {
        self.wrap(texture, Shape::Flat).map(Texture2D)
    }

    /// Like [`wrap_wgpu_texture`](Self::wrap_wgpu_texture), for a 3D texture.
    pub fn wrap_wgpu_texture_3d(&self, texture: &wgpu::Texture) -> Result<Texture3D> {
        self.wrap(texture, Shape::Volume).map(Texture3D)
    }

    fn wrap(&self, texture: &wgpu::Texture, shape: Shape) -> Result<Resource> {
        let wrapped = self.gpu().wrap_texture(texture, shape).map_err(engine_error)?;
        let gpu::TextureDesc { size: size @ [width, height, layers], levels, samples, format: texels, .. } =
            *wrapped.desc();
        let srgb = texture.format().remove_srgb_suffix() != texture.format();
        let format = Format::from_texels(texels, srgb);
        let format = format.ok_or_else(|| invalid!("Direct3D 10 has no format like {:?}", texture.format()))?;
        let (format, target) = match texels.has_depth() {
            true => (format.usable()?.family, BindFlags::DEPTH_STENCIL),
            false => (format, BindFlags::RENDER_TARGET),
        };
        let sample_desc = SampleDesc { count: samples, quality: 0 };
        let mut desc = Texture2DDesc {
            width,
            height,
            mip_levels: levels,
            array_size: layers,
            format,
            sample_desc,
            bind_flags: BindFlags::empty(),
            ..Default::default()
        };
        desc.bind_flags.set(target, wrapped.desc().renderable);
        desc.bind_flags.set(BindFlags::SHADER_RESOURCE, texture.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING));
        desc.misc_flags.set(ResourceMiscFlags::TEXTURECUBE, shape == Shape::Flat && width == height && layers == 6);
        let layout = match shape {
            Shape::Volume => layout!(Texture3D, desc, size, levels, 1, format, sample_desc),
            _ => layout_2d(&desc),
        };
        Ok(self.assemble(Layout { texels, ..layout }, Storage::Texture(wrapped), Box::default(), None))
    }

    pub(in crate::d3d10) fn create_back_buffer(&self, desc: &Texture2DDesc, index: u32) -> Result<Texture2D> {
        self.create_resource(layout_2d(desc), None, Some(index)).map(Texture2D)
    }

    pub(in crate::d3d10) fn create_staging_like(&self, resource: &Resource) -> Result<Resource> {
        let (bind, cpu_access, misc) = (BindFlags::empty(), CpuAccessFlags::READ, ResourceMiscFlags::empty());
        self.create_resource(Layout { usage: Usage::Staging, bind, cpu_access, misc, ..*resource.layout() }, None, None)
    }

    fn create_resource(
        &self,
        layout: Layout,
        data: Option<&[SubresourceData<'_>]>,
        back_buffer: Option<u32>,
    ) -> Result<Resource> {
        let layout = rules::complete(self, layout, data.is_some())?;
        self.get_device_removed_reason()?;
        let mut images = Vec::new();
        if let Some(data) = data {
            let (given, needed) = (data.len(), layout.subresources());
            require!(given >= needed as usize, "there is data for {given} of the {needed} subresources");
            for (subresource, data) in (0..needed).zip(data) {
                let part = layout.whole(subresource)?;
                images.push((part, layout.image(part.size, *data)?));
            }
        }
        let memory = allocate(&layout)?;
        let storage = self.create_storage(&layout).map_err(engine_error)?;
        if let Some(shortage) = self.get_adapter().engine().options().memory_shortage(self.gpu().used_memory()) {
            return Err(Error::new(HResult::E_OUTOFMEMORY, shortage));
        }
        let resource = self.assemble(layout, storage, memory, back_buffer);
        images.into_iter().try_for_each(|(part, image)| resource.write(part, image))?;
        Ok(resource)
    }

    fn create_storage(&self, layout: &Layout) -> std::result::Result<Storage, gpu::Error> {
        let Layout { size: [width, height, depth], usage, bind, .. } = *layout;
        if usage == Usage::Staging {
            return Ok(Storage::Staging);
        }
        let shape = match layout.dimension {
            ResourceDimension::Buffer => {
                let role = match usage {
                    _ if bind == BindFlags::CONSTANT_BUFFER => BufferRole::Constants,
                    Usage::Dynamic if BindFlags::GEOMETRY.contains(bind) => BufferRole::Dynamic,
                    Usage::Immutable => BufferRole::Static,
                    _ => BufferRole::General,
                };
                return self.gpu().create_buffer(gpu::BufferDesc { size: width, role }).map(Storage::Buffer);
            }
            ResourceDimension::Texture3D => Shape::Volume,
            _ if layout.misc.contains(ResourceMiscFlags::TEXTURECUBE) => Shape::Cube,
            _ => Shape::Flat,
        };
        let desc = gpu::TextureDesc {
            shape,
            size: [width, height, depth * layout.layers],
            levels: layout.levels,
            samples: layout.samples.count,
            format: layout.texels,
            renderable: bind.intersects(BindFlags::OUTPUTS),
        };
        self.gpu().create_texture(desc).map(Storage::Texture)
    }

    fn assemble(
        &self,
        layout: Layout,
        storage: Storage,
        memory: Box<[Mutex<Memory>]>,
        back_buffer: Option<u32>,
    ) -> Resource {
        let (gpu, unsent, user_data) = (self.gpu().clone(), AtomicBool::new(false), UserData::default());
        Resource(Arc::new(Inner { gpu, layout, storage, memory, unsent, back_buffer, user_data }))
    }
}

/// The most that one resource can take on Windows.
const MOST_BYTES: u64 = 2 << 30;

fn allocate(layout: &Layout) -> Result<Box<[Mutex<Memory>]>> {
    // Indices tell which vertices of a dynamic buffer a draw reads.
    let indices = layout.bind.contains(BindFlags::INDEX_BUFFER) && !layout.bind.intersects(BindFlags::OUTPUTS);
    if layout.cpu_access.is_empty() && !indices {
        return Ok(Box::default());
    }
    let sizes =
        (0..layout.subresources()).map(|index| layout.texels.image_bytes(layout.level_size(index % layout.levels)));
    let total: u64 = sizes.clone().sum();
    let memory = sizes.map(|bytes| (total < MOST_BYTES).then(|| Memory::zeroed(bytes as usize))?.map(Mutex::new));
    let memory: Option<_> = memory.collect();
    memory.ok_or_else(|| Error::new(HResult::E_OUTOFMEMORY, format!("the resource needs {total} bytes")))
}
