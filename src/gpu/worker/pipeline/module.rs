//! Translated shaders as wgpu modules, with the layout of what they bind.

use std::sync::Arc;

use d3d_shader_translate::layout::{Constant, Layout, Resource, ResourceKind};
use d3d_shader_translate::reflection::{Dimension, Scalar};
use d3d_shader_translate::variant::TextureClass;
use d3d_shader_translate::{Linkage, Translation, Variant};

use super::key::{Sampling, view_dimension};
use super::{Factory, Program};
use crate::gpu::worker::Skip;
use crate::gpu::worker::context::{buffer_entry, texture_entry};

pub(crate) struct Module {
    pub module: wgpu::ShaderModule,
    pub layout: Layout,
    pub linkage: Linkage,
    /// The block, with neighbouring registers joined.
    pub pieces: Vec<Piece>,
    /// The slots of the constant buffers that it reads from the heap.
    pub indexed: Vec<u8>,
    /// The texture slots that it reads as layers of arrays.
    pub layered: Vec<u8>,
    /// Whether the block has numbers that change with each draw's arguments,
    pub follows_draws: bool,
    /// or with the bound resources and samplers.
    pub follows_resources: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    /// A range of a constant buffer's registers.
    Registers {
        slot: u8,
        start: u32,
        end: u32,
    },
    Supplied(Constant),
}

impl Factory {
    pub fn module(&self, program: &Program, variant: Variant) -> Result<Arc<Module>, Skip> {
        let key = (program.hash, variant);
        if let Some(module) = self.modules.lock().get(&key) {
            return module;
        }
        let module = program.code.translate(&key.1).and_then(|translation| self.create_module(program, translation));
        let layered = key.1.textures.iter().filter(|(_, texture)| texture.layered).map(|(slot, _)| *slot).collect();
        let module = module
            .map(|module| Arc::new(Module { layered, ..module }))
            .map_err(|error| Skip::dropped(format!("{} does not translate: {error}", program.name())));
        self.modules.lock().insert(key, module)
    }

    /// For a translation that has no place in the cache.
    pub fn create_module(
        &self,
        program: &Program,
        translation: Translation,
    ) -> Result<Module, d3d_shader_translate::Error> {
        let name = program.name();
        if let Some(folder) = &self.adapter.options().shader_dump {
            let text = translation.wgsl()?;
            dump(
                folder,
                &format!("{name}-{:08x}.wgsl", xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32),
                text.as_bytes(),
            );
        }
        #[cfg(target_family = "wasm")]
        let source = wgpu::ShaderSource::Wgsl(translation.wgsl()?.into());
        #[cfg(not(target_family = "wasm"))]
        let source = wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(translation.module));
        let Translation { layout, linkage, .. } = translation;

        let mut pieces = Vec::new();
        for constant in &layout.block {
            match (*constant, pieces.last_mut()) {
                (Constant::Register { slot, index }, Some(Piece::Registers { slot: last, end, .. }))
                    if slot == *last && *end == u32::from(index) =>
                {
                    *end += 1
                }
                (Constant::Register { slot, index }, _) => {
                    pieces.push(Piece::Registers { slot, start: index.into(), end: u32::from(index) + 1 });
                }
                (supplied, _) => pieces.push(Piece::Supplied(supplied)),
            }
        }
        let extent = |constant: &Constant| if let Constant::Extent(slot) = constant { Some(*slot) } else { None };
        Ok(Module {
            module: self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(&name), source }),
            pieces,
            layered: Vec::new(),
            indexed: layout.block.iter().filter_map(extent).collect(),
            follows_draws: layout.block.iter().any(|constant| matches!(constant, Constant::Draw | Constant::Input(_))),
            follows_resources: layout
                .block
                .iter()
                .any(|constant| matches!(constant, Constant::Lod(_) | Constant::Border(_) | Constant::View(_))),
            layout,
            linkage,
        })
    }

    /// Equal entries give the same layout, so that shaders share bind groups. `None` for no entries.
    pub fn group_layout(&self, entries: Vec<wgpu::BindGroupLayoutEntry>) -> Option<wgpu::BindGroupLayout> {
        if entries.is_empty() {
            return None;
        }
        let mut layouts = self.group_layouts.lock();
        layouts.get(&entries).or_else(|| {
            let layout = self
                .device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
            Some(layouts.insert(entries, layout))
        })
    }

    /// The layout of a stage's resource group. `other_storage` is the storage buffers that the stage binds elsewhere.
    pub fn resource_layout(
        &self,
        module: &Module,
        sampling: &Sampling,
        stage: wgpu::ShaderStages,
        other_storage: u32,
    ) -> Result<Option<wgpu::BindGroupLayout>, Skip> {
        let entries: Vec<_> =
            module.layout.resources.iter().map(|resource| resource_entry(resource, sampling, stage)).collect();
        let count =
            |wanted: fn(&wgpu::BindingType) -> bool| entries.iter().filter(|entry| wanted(&entry.ty)).count() as u32;
        let limits = &self.adapter.capabilities().limits;
        for (what, needed, limit) in [
            (
                "textures",
                count(|ty| matches!(ty, wgpu::BindingType::Texture { .. })),
                limits.max_sampled_textures_per_shader_stage,
            ),
            ("samplers", count(|ty| matches!(ty, wgpu::BindingType::Sampler(_))), limits.max_samplers_per_shader_stage),
            (
                "buffers",
                count(|ty| matches!(ty, wgpu::BindingType::Buffer { .. })) + other_storage,
                limits.max_storage_buffers_in_vertex_stage,
            ),
        ] {
            if needed > limit {
                return Err(Skip::dropped(format!(
                    "a shader reads {needed} {what}, and the adapter's limit is {limit}"
                )));
            }
        }
        Ok(self.group_layout(entries))
    }
}

fn resource_entry(
    resource: &Resource,
    sampling: &Sampling,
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
            let filterable =
                sampling.texture(resource.slot).class == TextureClass::Filterable && !is_multisampled(dimension);
            texture(dimension, Sample::Float { filterable })
        }
        ResourceKind::DepthTexture(dimension) => texture(dimension, Sample::Depth),
        ResourceKind::Sampler => sampler(Sampler::Filtering),
        ResourceKind::NearestSampler => sampler(Sampler::NonFiltering),
        ResourceKind::ComparisonSampler | ResourceKind::FirstLevelSampler => sampler(Sampler::Comparison),
        _ => buffer_entry(binding, visibility, wgpu::BufferBindingType::Storage { read_only: true }),
    }
}

pub(super) fn dump(folder: &std::path::Path, name: &str, bytes: &[u8]) {
    if let Err(error) = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(folder.join(name), bytes)) {
        log::warn!("{name} could not be dumped to {}: {error}", folder.display());
    }
}
