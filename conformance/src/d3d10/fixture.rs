//! A device with a target to draw to, and short ways to fill and read resources.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use d3d_wgpu::Options;
use d3d_wgpu::d3d10::*;

use crate::prelude::*;

/// `R8G8B8A8Unorm` texels, as the fixture's target reads back.
pub const BLACK: [u8; 4] = [0; 4];
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];
pub const WHITE: [u8; 4] = [255; 4];

/// The colour that gives this texel.
pub fn float(texel: [u8; 4]) -> [f32; 4] {
    texel.map(|channel| f32::from(channel) / 255.0)
}

/// One level and one layer, with default usage.
pub fn texture_desc(format: Format, width: u32, height: u32, bind_flags: BindFlags) -> Texture2DDesc {
    Texture2DDesc { width, height, format, bind_flags, ..Default::default() }
}

/// Dereferences to its device, which has `target` and its viewport bound.
pub struct Fixture {
    pub device: Device,
    pub factory: Factory,
    pub target: Texture2D,
    pub view: RenderTargetView,
    quad: VertexShader,
    color: PixelShader,
}

impl Fixture {
    /// Feature level 10.1, with an 8x8 `R8G8B8A8Unorm` target of zeros.
    pub async fn new(t: &Context) -> Result<Self> {
        Self::with_target(t, Format::R8G8B8A8Unorm, 8, 8).await
    }

    pub async fn with_target(t: &Context, format: Format, width: u32, height: u32) -> Result<Self> {
        Self::open(t, &t.options(), FeatureLevel::Level10_1, format, width, height).await
    }

    pub async fn at_level_10_0(t: &Context) -> Result<Self> {
        Self::open(t, &t.options(), FeatureLevel::Level10_0, Format::R8G8B8A8Unorm, 8, 8).await
    }

    #[cfg(not(target_family = "wasm"))]
    pub async fn with_options(t: &Context, options: &Options) -> Result<Self> {
        Self::open(t, options, FeatureLevel::Level10_1, Format::R8G8B8A8Unorm, 8, 8).await
    }

    async fn open(
        t: &Context,
        options: &Options,
        level: FeatureLevel,
        format: Format,
        width: u32,
        height: u32,
    ) -> Result<Self> {
        let factory = Factory::with_options_async(options).await?;
        let mut device = Device::new_async(&factory.enum_adapters(0)?, level).await?;
        t.watch(device.engine());
        let desc = texture_desc(format, width, height, BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE);
        let target = device.create_texture_2d(&desc, None)?;
        let view = device.create_render_target_view(&target, None)?;
        device.om_set_render_targets(&[Some(&view)], None);
        device.rs_set_viewports(&[Viewport::of_size(width, height)]);
        let quad = device.create_vertex_shader(shader!("d3d10/fixture/quad"))?;
        let color = device.create_pixel_shader(shader!("d3d10/fixture/color"))?;
        Ok(Self { device, factory, target, view, quad, color })
    }

    /// A buffer of default usage.
    pub fn buffer<T: Pod>(&self, bind_flags: BindFlags, contents: &[T]) -> Result<Buffer> {
        let desc = BufferDesc { byte_width: size_of_val(contents) as u32, bind_flags, ..Default::default() };
        Ok(self.create_buffer(&desc, Some(bytemuck::cast_slice(contents)))?)
    }

    /// A constant buffer, padded to whole registers.
    pub fn constants<T: Pod>(&self, contents: &[T]) -> Result<Buffer> {
        let mut bytes: Vec<u8> = bytemuck::cast_slice(contents).into();
        bytes.resize(bytes.len().next_multiple_of(16), 0);
        self.buffer(BindFlags::CONSTANT_BUFFER, &bytes)
    }

    /// A view of a texture that has one level, with these rows of texels or blocks.
    pub fn texture<T: Pod>(&self, format: Format, width: u32, height: u32, texels: &[T]) -> Result<ShaderResourceView> {
        let pitch = format.image_span([width, 1, 1], 0, 0).unwrap_or(0) as u32;
        let data = SubresourceData::new(bytemuck::cast_slice(texels), pitch, 0);
        let desc = texture_desc(format, width, height, BindFlags::SHADER_RESOURCE);
        Ok(self.create_shader_resource_view(&*self.create_texture_2d(&desc, Some(&[data]))?, None)?)
    }

    /// Binds a new depth buffer of the target's size beside it, cleared to 1 and 0.
    pub fn add_depth(&mut self, format: Format) -> Result<DepthStencilView> {
        let desc = Texture2DDesc { format, bind_flags: BindFlags::DEPTH_STENCIL, ..self.target.get_desc() };
        let depth = self.create_depth_stencil_view(&*self.create_texture_2d(&desc, None)?, None)?;
        self.clear_depth_stencil_view(&depth, ClearFlags::all(), 1.0, 0);
        self.device.om_set_render_targets(&[Some(&self.view)], Some(&depth));
        Ok(depth)
    }

    pub fn set_vertex_shader(&mut self, bytecode: &[u8]) -> Result {
        let shader = self.create_vertex_shader(bytecode)?;
        self.vs_set_shader(Some(&shader));
        Ok(())
    }

    pub fn set_pixel_shader(&mut self, bytecode: &[u8]) -> Result {
        let shader = self.create_pixel_shader(bytecode)?;
        self.ps_set_shader(Some(&shader));
        Ok(())
    }

    /// Puts these in the pixel shader's constant buffer 0.
    pub fn set_pixel_constants<T: Pod>(&mut self, contents: &[T]) -> Result {
        let buffer = self.constants(contents)?;
        self.ps_set_constant_buffers(0, &[Some(&buffer)]);
        Ok(())
    }

    /// Binds a pixel shader that writes this colour to target 0.
    pub fn set_color(&mut self, color: [f32; 4]) -> Result {
        self.device.ps_set_shader(Some(&self.color));
        self.set_pixel_constants(&color)
    }

    /// Covers the viewport at depth 0.5. The pixel shader gets `SV_Position`, then `float2 TEXCOORD0` from 0 to 1.
    pub fn draw_quad(&mut self) -> Result {
        self.draw_rect([-1.0, 1.0, 1.0, -1.0], [0.5; 2])
    }

    /// The same for the left, top, right and bottom edge in clip space, and the depth at the left and right.
    pub fn draw_rect(&mut self, edges: [f32; 4], depths: [f32; 2]) -> Result {
        let constants = self.constants(&[&edges[..], &depths].concat())?;
        self.vs_set_constant_buffers(13, &[Some(&constants)]);
        self.device.vs_set_shader(Some(&self.quad));
        self.ia_set_primitive_topology(PrimitiveTopology::TriangleStrip);
        self.draw(4, 0);
        Ok(())
    }

    /// Covers the viewport with a colour.
    pub fn fill(&mut self, texel: [u8; 4]) -> Result {
        self.set_color(float(texel))?;
        self.draw_quad()
    }

    /// The target.
    pub async fn read<T: Texel + Pod>(&self) -> Result<Image<T>> {
        self.read_texture(&self.target, 0).await
    }

    /// The target as `R8G8B8A8Unorm`.
    pub async fn pixels(&self) -> Result<Image<[u8; 4]>> {
        self.read().await
    }

    /// A subresource of any resource, as rows of `T`. Slices lie below one another.
    pub async fn read_texture<T: Texel + Pod>(&self, resource: &Resource, subresource: u32) -> Result<Image<T>> {
        let mapped = self.stage(resource)?.map_async(subresource, Map::Read).await?;
        let pitch = mapped.row_pitch();
        Ok(Image::from_rows(&mapped, pitch, (pitch / size_of::<T>()) as u32, (mapped.len() / pitch) as u32))
    }

    pub async fn read_buffer<T: Pod>(&self, buffer: &Buffer) -> Result<Vec<T>> {
        Ok(bytemuck::pod_collect_to_vec(&self.stage(buffer)?.map_async(0, Map::Read).await?))
    }

    /// A staging resource to which a copy of `resource` is on its way.
    pub fn stage(&self, resource: &Resource) -> Result<Resource> {
        stage(self, resource)
    }
}

/// [`Fixture::stage`] on any device.
pub fn stage(device: &Device, resource: &Resource) -> Result<Resource> {
    macro_rules! staging {
        ($downcast:ident, $desc:ident, $create:ident) => {{
            let desc = $desc {
                usage: Usage::Staging,
                bind_flags: BindFlags::empty(),
                cpu_access_flags: CpuAccessFlags::all(),
                misc_flags: ResourceMiscFlags::empty(),
                ..resource.$downcast().expect("the type is known").get_desc()
            };
            Resource::from(device.$create(&desc, None)?)
        }};
    }
    let staging = match resource.get_type() {
        ResourceDimension::Buffer => staging!(to_buffer, BufferDesc, create_buffer),
        ResourceDimension::Texture1D => staging!(to_texture_1d, Texture1DDesc, create_texture_1d),
        ResourceDimension::Texture2D => staging!(to_texture_2d, Texture2DDesc, create_texture_2d),
        ResourceDimension::Texture3D => staging!(to_texture_3d, Texture3DDesc, create_texture_3d),
    };
    device.copy_resource(&staging, resource);
    Ok(staging)
}

impl Deref for Fixture {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}

impl DerefMut for Fixture {
    fn deref_mut(&mut self) -> &mut Device {
        &mut self.device
    }
}

/// Asserts that exactly one call was dropped since the last look, and that its log line has these words.
#[track_caller]
pub fn assert_dropped(t: &Context, words: &str) {
    let log = t.take_log();
    assert!(matches!(&log[..], [line] if line.contains(words)), "the log should have `{words}`, and is {log:?}");
}
