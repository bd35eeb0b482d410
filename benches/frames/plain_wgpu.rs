//! Short forms of wgpu's descriptors, for the sides that are written by hand.

use crate::driver::Driver;
use crate::measure::Result;

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

pub struct Pipeline<'a> {
    pub module: &'a wgpu::ShaderModule,
    pub entry_points: [&'a str; 2],
    pub layout: &'a wgpu::PipelineLayout,
    /// Of one buffer, with no padding.
    pub attributes: &'a [wgpu::VertexAttribute],
    pub topology: wgpu::PrimitiveTopology,
    pub targets: &'a [wgpu::TextureFormat],
    pub blend: Option<wgpu::BlendState>,
    /// The format, the test, and whether it writes.
    pub depth: Option<(wgpu::TextureFormat, wgpu::CompareFunction, bool)>,
    pub cull: wgpu::Face,
}

impl Gpu {
    /// On the adapter that a Direct3D device gets, with the same instance flags.
    pub fn new(driver: Driver) -> Result<Self> {
        let factory = driver.factory()?;
        let adapter =
            d3d_wgpu::d3d10::Device::new(&factory.enum_adapters(0)?, d3d_wgpu::d3d10::FeatureLevel::Level10_0)?
                .engine()
                .wgpu()
                .adapter;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        Ok(Self { device, queue })
    }

    pub fn texture(&self, format: wgpu::TextureFormat, [width, height]: [u32; 2]) -> wgpu::TextureView {
        use wgpu::TextureUsages as Usage;
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        texture.create_view(&Default::default())
    }

    pub fn fill(&self, texture: &wgpu::Texture, texels: &[u8]) {
        self.queue.write_texture(texture.as_image_copy(), texels, rows_of(texture), texture.size());
    }

    pub fn texture_binding(filterable: bool) -> wgpu::BindingType {
        let sample_type = wgpu::TextureSampleType::Float { filterable };
        wgpu::BindingType::Texture { sample_type, view_dimension: wgpu::TextureViewDimension::D2, multisampled: false }
    }

    pub fn group_layout(&self, visibility: wgpu::ShaderStages, types: &[wgpu::BindingType]) -> wgpu::BindGroupLayout {
        let entry = |(&ty, binding)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: Vec<_> = types.iter().zip(0..).map(entry).collect();
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
    }

    pub fn group(&self, layout: &wgpu::BindGroupLayout, resources: &[wgpu::BindingResource<'_>]) -> wgpu::BindGroup {
        let entries: Vec<_> = resources
            .iter()
            .cloned()
            .zip(0..)
            .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    pub fn pipeline_layout(&self, groups: &[&wgpu::BindGroupLayout]) -> wgpu::PipelineLayout {
        let groups: Vec<_> = groups.iter().copied().map(Some).collect();
        self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: None,
            bind_group_layouts: &groups,
            immediate_size: 0,
        })
    }

    pub fn module(&self, source: &str) -> wgpu::ShaderModule {
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        })
    }

    pub fn pipeline(&self, pipeline: &Pipeline<'_>) -> wgpu::RenderPipeline {
        let &Pipeline { module, entry_points, layout, attributes, topology, blend, .. } = pipeline;
        let array_stride = attributes.iter().map(|attribute| attribute.format.size()).sum();
        let buffers =
            [Some(wgpu::VertexBufferLayout { array_stride, step_mode: wgpu::VertexStepMode::Vertex, attributes })];
        let targets: Vec<_> =
            pipeline.targets.iter().map(|format| Some(wgpu::ColorTargetState { blend, ..(*format).into() })).collect();
        let [vertex, fragment] = entry_points.map(Some);
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: vertex,
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            primitive: wgpu::PrimitiveState {
                topology,
                front_face: wgpu::FrontFace::Cw,
                cull_mode: Some(pipeline.cull),
                ..Default::default()
            },
            depth_stencil: pipeline.depth.map(|(format, compare, writes)| wgpu::DepthStencilState {
                format,
                depth_write_enabled: Some(writes),
                depth_compare: Some(compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: fragment,
                compilation_options: Default::default(),
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

fn rows_of(texture: &wgpu::Texture) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * texture.width()), rows_per_image: None }
}

/// A pass that clears its targets, to a colour as `0xAARRGGBB`.
pub fn attach<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    views: &[wgpu::TextureView],
    color: u32,
    depth: Option<&wgpu::TextureView>,
) -> wgpu::RenderPass<'a> {
    fn cleared<Value>(value: Value) -> wgpu::Operations<Value> {
        wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Store }
    }
    let [b, g, r, a] = color.to_le_bytes().map(|channel| f64::from(channel) / 255.0);
    let color = |view| wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: cleared(wgpu::Color { r, g, b, a }),
    };
    let depth = depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
        view,
        depth_ops: Some(cleared(1.0)),
        stencil_ops: view.texture().format().has_stencil_aspect().then(|| cleared(0)),
    });
    let colors: Vec<_> = views.iter().map(color).map(Some).collect();
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &colors,
        depth_stencil_attachment: depth,
        ..Default::default()
    })
}

/// A pass that keeps what its targets hold, and only reads depth.
pub fn load<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    depth: Option<&wgpu::TextureView>,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
    let color_attachments =
        &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })];
    let depth_stencil_attachment =
        depth.map(|view| wgpu::RenderPassDepthStencilAttachment { view, depth_ops: None, stencil_ops: None });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments,
        depth_stencil_attachment,
        ..Default::default()
    })
}

/// Reads back a texture of four bytes a texel whose rows need no padding.
pub struct Readback {
    texture: wgpu::Texture,
    buffer: wgpu::Buffer,
}

impl Readback {
    pub fn new(gpu: &Gpu, texture: &wgpu::Texture) -> Self {
        let (size, usage) = (
            u64::from(4 * texture.width() * texture.height()),
            wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
        );
        let buffer =
            gpu.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
        Self { texture: texture.clone(), buffer }
    }

    pub fn submit(&self, gpu: &Gpu, mut encoder: wgpu::CommandEncoder) {
        let destination = wgpu::TexelCopyBufferInfo { buffer: &self.buffer, layout: rows_of(&self.texture) };
        encoder.copy_texture_to_buffer(self.texture.as_image_copy(), destination, self.texture.size());
        gpu.queue.submit([encoder.finish()]);
    }

    pub fn wait(&self, gpu: &Gpu, pixels: &mut Vec<u8>) -> Result {
        self.buffer.map_async(wgpu::MapMode::Read, .., drop);
        gpu.device.poll(wgpu::PollType::wait_indefinitely())?;
        self.buffer.get_mapped_range(..)?[..].clone_into(pixels);
        self.buffer.unmap();
        Ok(())
    }
}
