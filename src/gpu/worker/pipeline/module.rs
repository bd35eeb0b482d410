//! Translated shaders as wgpu modules, with the layout of what they bind.

use std::sync::OnceLock;

use d3d_shader_translate::layout::{Constant, Layout, Resource, ResourceKind};
use d3d_shader_translate::reflection::{Dimension, Scalar};
use d3d_shader_translate::variant::TextureClass;
use d3d_shader_translate::{Linkage, Translation};
use parking_lot::Mutex;

use super::{Program, StageSampling, view_dimension};
use crate::gpu::Adapter;
use crate::gpu::worker::context::{buffer_entry, texture_entry};
use crate::gpu::worker::dump;
use crate::gpu::worker::skip::Skip;

pub(crate) struct Module {
    pub layout: Layout,
    pub linkage: Linkage,
    /// The block, with neighbouring registers joined.
    pub pieces: Vec<Piece>,
    /// The bytes of the heap that the block's binding covers; 0 without a block. Few sizes make few bind groups, and
    /// tight ones spare the drivers that copy what is bound.
    pub window: usize,
    /// The slots of the constant buffers that it reads from the heap.
    pub indexed: Vec<u8>,
    /// Whether the block has numbers that change with each draw's arguments,
    pub follows_draws: bool,
    /// or with the bound resources and samplers.
    pub follows_resources: bool,
    name: String,
    /// Until the thread that compiles its first pipeline takes it.
    source: Mutex<Option<wgpu::ShaderSource<'static>>>,
    created: OnceLock<wgpu::ShaderModule>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    /// A range of a constant buffer's registers.
    Registers {
        slot: u8,
        start: usize,
        end: usize,
    },
    Supplied(Constant),
}

impl Module {
    pub fn translated(
        adapter: &Adapter,
        program: &Program,
        translation: Translation,
    ) -> Result<Self, d3d_shader_translate::Error> {
        let name = program.name();
        if let Some(folder) = &adapter.options().shader_dump {
            dump::wgsl(folder, &name, &translation.wgsl()?);
        }
        #[cfg(target_family = "wasm")]
        let source = wgpu::ShaderSource::Wgsl(translation.wgsl()?.into());
        #[cfg(not(target_family = "wasm"))]
        let source = wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(translation.module));
        Ok(Self::new(name, source, translation.layout, translation.linkage))
    }

    pub(super) fn new(name: String, source: wgpu::ShaderSource<'static>, layout: Layout, linkage: Linkage) -> Self {
        let mut pieces = Vec::new();
        for constant in &layout.block {
            match (*constant, pieces.last_mut()) {
                (Constant::Register { slot, index }, Some(Piece::Registers { slot: last, end, .. }))
                    if slot == *last && *end == usize::from(index) =>
                {
                    *end += 1
                }
                (Constant::Register { slot, index }, _) => {
                    pieces.push(Piece::Registers { slot, start: index.into(), end: usize::from(index) + 1 });
                }
                (supplied, _) => pieces.push(Piece::Supplied(supplied)),
            }
        }
        let extent = |constant: &Constant| if let Constant::Extent(slot) = constant { Some(*slot) } else { None };
        let has = |wanted: fn(&Constant) -> bool| layout.block.iter().any(wanted);
        Self {
            pieces,
            window: if layout.block.is_empty() { 0 } else { (16 * layout.block.len()).next_power_of_two() },
            indexed: layout.block.iter().filter_map(extent).collect(),
            follows_draws: has(|it| matches!(it, Constant::Draw | Constant::Input(_))),
            follows_resources: has(|it| matches!(it, Constant::Lod(_) | Constant::Border(_) | Constant::View(_))),
            layout,
            linkage,
            name,
            source: Mutex::new(Some(source)),
            created: OnceLock::new(),
        }
    }

    pub fn wgpu(&self, device: &wgpu::Device) -> &wgpu::ShaderModule {
        self.created.get_or_init(|| {
            // The source is gone only if an earlier try panicked. Its pipelines are then refused.
            let source = self.source.lock().take().unwrap_or(wgpu::ShaderSource::Wgsl("".into()));
            device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(&self.name), source })
        })
    }
}

/// The entries of a stage's resource group. `other_storage` is the storage buffers that it binds besides, heap aside.
pub(super) fn bindings(
    module: &Module,
    sampling: &StageSampling,
    stage: wgpu::ShaderStages,
    other_storage: u32,
    limits: &wgpu::Limits,
) -> Result<Vec<wgpu::BindGroupLayoutEntry>, Skip> {
    use wgpu::BindingType as Type;
    let entries: Vec<_> = module.layout.resources.iter().map(|it| resource_entry(it, sampling, stage)).collect();
    let count = |wanted: fn(&Type) -> bool| entries.iter().filter(|entry| wanted(&entry.ty)).count() as u32;
    let buffers = count(|ty| matches!(ty, Type::Buffer { .. })) + other_storage + u32::from(module.layout.heap);
    for (what, needed, limit) in [
        ("textures", count(|ty| matches!(ty, Type::Texture { .. })), limits.max_sampled_textures_per_shader_stage),
        ("samplers", count(|ty| matches!(ty, Type::Sampler(_))), limits.max_samplers_per_shader_stage),
        ("buffers", buffers, limits.max_storage_buffers_in_vertex_stage),
    ] {
        if needed > limit {
            return Err(Skip::dropped(format!("a shader reads {needed} {what}, and the adapter's limit is {limit}")));
        }
    }
    Ok(entries)
}

fn resource_entry(
    resource: &Resource,
    sampling: &StageSampling,
    visibility: wgpu::ShaderStages,
) -> wgpu::BindGroupLayoutEntry {
    use wgpu::{SamplerBindingType as Sampler, TextureSampleType as Sample};
    let binding = resource.binding;
    let is_multisampled = |dimension| matches!(dimension, Dimension::D2Multisampled | Dimension::D2MultisampledArray);
    let texture = |dimension, sample| {
        texture_entry(binding, visibility, sample, view_dimension(dimension), is_multisampled(dimension))
    };
    let sampler =
        |kind| wgpu::BindGroupLayoutEntry { binding, visibility, ty: wgpu::BindingType::Sampler(kind), count: None };
    match resource.kind {
        ResourceKind::Texture(dimension, Scalar::Uint) => texture(dimension, Sample::Uint),
        ResourceKind::Texture(dimension, Scalar::Sint) => texture(dimension, Sample::Sint),
        ResourceKind::Texture(dimension, _) => {
            let filterable = sampling.class(resource.slot) == TextureClass::Filterable && !is_multisampled(dimension);
            texture(dimension, Sample::Float { filterable })
        }
        ResourceKind::DepthTexture(dimension) => texture(dimension, Sample::Depth),
        ResourceKind::Sampler => sampler(Sampler::Filtering),
        ResourceKind::NearestSampler => sampler(Sampler::NonFiltering),
        ResourceKind::ComparisonSampler | ResourceKind::FirstLevelSampler => sampler(Sampler::Comparison),
        _ => buffer_entry(binding, visibility, wgpu::BufferBindingType::Storage { read_only: true }),
    }
}
