//! The plain wgpu part. It owns the device and the surface, and draws before and after Direct3D.

use std::sync::Arc;

use d3d_wgpu::{WgpuDevice, wgpu};
use winit::window::Window;

use crate::Result;
use crate::scene::Scene;

/// The part of the window's height that shows the scene, as `SHORE` in the shaders.
const SHORE: f32 = 0.7;

pub struct Host {
    gpu: WgpuDevice,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    seconds: wgpu::Buffer,
    skin: wgpu::Texture,
    rings: Pass,
    scene: Scene,
    reflection: Pass,
}

impl Host {
    pub async fn new(window: Arc<Window>) -> Result<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let surface = instance.create_surface(window)?;
        let wanted = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = instance.request_adapter(&wanted).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let mut configuration = surface.get_default_config(&adapter, 0, 0).ok_or("the adapter cannot present")?;
        // Direct3D's colours are already encoded for the screen.
        configuration.format = configuration.format.remove_srgb_suffix();
        let gpu = WgpuDevice::new(instance, adapter, device.clone(), queue);

        let skin = device.create_texture(&wgpu::TextureDescriptor {
            label: Some("skin"),
            size: wgpu::Extent3d { width: 256, height: 256, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        let scene = Scene::new(gpu.clone(), &skin)?;
        let picture = scene.picture()?.create_view(&Default::default());

        let seconds = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("seconds"),
            size: 16,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let linear = wgpu::FilterMode::Linear;
        let sampler = wgpu::SamplerDescriptor { mag_filter: linear, min_filter: linear, ..Default::default() };
        let sampler = device.create_sampler(&sampler);
        let resources = [
            seconds.as_entire_binding(),
            wgpu::BindingResource::TextureView(&picture),
            wgpu::BindingResource::Sampler(&sampler),
        ];
        let module = device.create_shader_module(wgpu::include_wgsl!("shaders.wgsl"));
        let rings = Pass::new(&device, &module, "rings", skin.format(), &resources[..1]);
        let reflection = Pass::new(&device, &module, "reflection", configuration.format, &resources);
        Ok(Self { gpu, surface, configuration, seconds, skin, rings, scene, reflection })
    }

    pub fn draw(&mut self, [width, height]: [u32; 2], seconds: f32) -> Result {
        if width == 0 || height == 0 {
            return Ok(());
        }
        if [self.configuration.width, self.configuration.height] != [width, height] {
            (self.configuration.width, self.configuration.height) = (width, height);
            self.surface.configure(&self.gpu.device, &self.configuration);
        }
        let wgpu::CurrentSurfaceTexture::Success(frame) = self.surface.get_current_texture() else {
            // The next frame configures the surface again.
            self.configuration.width = 0;
            return Ok(());
        };

        // All three go to one queue, in this order.
        self.gpu.queue.write_buffer(&self.seconds, 0, &seconds.to_le_bytes());
        self.rings.submit(&self.gpu, &self.skin);
        self.scene.draw(width as f32 / (height as f32 * SHORE), seconds)?;
        self.reflection.submit(&self.gpu, &frame.texture);
        self.gpu.queue.present(frame);
        Ok(())
    }
}

/// A fragment shader over a whole texture.
struct Pass {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
}

impl Pass {
    fn new(
        device: &wgpu::Device,
        module: &wgpu::ShaderModule,
        entry: &str,
        format: wgpu::TextureFormat,
        resources: &[wgpu::BindingResource],
    ) -> Self {
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(entry),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(entry),
                compilation_options: Default::default(),
                targets: &[Some(format.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let entries = (0..).zip(resources.iter().cloned());
        let entries: Vec<_> = entries.map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = pipeline.get_bind_group_layout(0);
        let bindings = wgpu::BindGroupDescriptor { label: Some(entry), layout: &layout, entries: &entries };
        Self { bindings: device.create_bind_group(&bindings), pipeline }
    }

    fn submit(&self, gpu: &WgpuDevice, target: &wgpu::Texture) {
        let (view, ops) = (target.create_view(&Default::default()), wgpu::Operations::default());
        let attachment = wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
    }
}
