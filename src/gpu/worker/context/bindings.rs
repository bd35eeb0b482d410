//! Caches of views, samplers and bind groups, all found by what they are made of.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Cache, View};

/// One entry of a bind group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    /// A bind group's key starts with its layout.
    Layout(wgpu::BindGroupLayout),
    View(u32, View),
    Sampled(u32, Sampled),
    Sampler(u32, SamplerKey),
    /// From the buffer's start, this many bytes or all.
    Buffer(u32, wgpu::Buffer, Option<wgpu::BufferSize>),
}

/// A view that its texture keeps for draws. It is told from others by its address, which is quick.
#[derive(Clone, Debug)]
pub(crate) struct Sampled(pub Arc<View>);

impl PartialEq for Sampled {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Sampled {}

impl Hash for Sampled {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl Binding {
    /// As much of a storage buffer as a shader can see.
    pub fn storage(binding: u32, buffer: &wgpu::Buffer, capabilities: &crate::gpu::Capabilities) -> Self {
        let size = buffer.size().min(capabilities.limits.max_storage_buffer_binding_size) / 4 * 4;
        Self::Buffer(binding, buffer.clone(), wgpu::BufferSize::new(size))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SamplerKey {
    pub address: [wgpu::AddressMode; 3],
    /// Whether magnification, minification and the choice of level are linear.
    pub linear: [bool; 3],
    pub anisotropy: u8,
    pub compare: Option<wgpu::CompareFunction>,
    /// The bits of the least and greatest level of detail.
    pub lod: [u32; 2],
    pub border: Option<wgpu::SamplerBorderColor>,
}

pub(crate) struct Bindings {
    device: wgpu::Device,
    views: Cache<View, wgpu::TextureView>,
    samplers: Cache<SamplerKey, wgpu::Sampler>,
    groups: Cache<Box<[Binding]>, wgpu::BindGroup>,
    /// Destroyed, but perhaps still named by cached entries, which keep their remains in memory.
    dead_textures: FxHashSet<wgpu::Texture>,
    dead_buffers: FxHashSet<wgpu::Buffer>,
    pub groups_created: u64,
}

impl Bindings {
    pub(super) fn new(device: wgpu::Device, costly_samplers: bool) -> Self {
        let groups = Cache::new(if costly_samplers { 2048 } else { 8192 });
        let (views, samplers, (dead_textures, dead_buffers)) = (Cache::new(8192), Cache::new(384), Default::default());
        Self { device, views, samplers, groups, dead_textures, dead_buffers, groups_created: 0 }
    }

    pub fn view(&mut self, view: &View) -> wgpu::TextureView {
        self.views.get(view).unwrap_or_else(|| self.views.insert(view.clone(), view.create()))
    }

    /// Destroys resources, and forgets what was made of them once there are enough to pay for a pass over the caches.
    pub fn bury(&mut self, textures: &mut Vec<wgpu::Texture>, buffers: &mut Vec<wgpu::Buffer>) {
        const SLOTS_EACH: usize = 64;
        self.dead_textures.extend(textures.drain(..).inspect(wgpu::Texture::destroy));
        self.dead_buffers.extend(buffers.drain(..).inspect(wgpu::Buffer::destroy));
        if (self.dead_textures.len() + self.dead_buffers.len()) * SLOTS_EACH <= self.groups.capacity() {
            return;
        }
        let lives = |binding: &Binding| match binding {
            Binding::View(_, view) => !self.dead_textures.contains(&view.texture),
            Binding::Sampled(_, view) => !self.dead_textures.contains(&view.0.texture),
            Binding::Buffer(_, buffer, _) => !self.dead_buffers.contains(buffer),
            Binding::Layout(_) | Binding::Sampler(..) => true,
        };
        self.groups.retain(|key| key.iter().all(lives));
        self.views.retain(|view| !self.dead_textures.contains(&view.texture));
        self.dead_textures.clear();
        self.dead_buffers.clear();
    }

    /// Forgets what was made of a texture, along with what was made of the destroyed ones.
    pub fn forget_texture(&mut self, texture: &wgpu::Texture) {
        self.dead_textures.insert(texture.clone());
    }

    /// For a texture that lasts only one frame.
    pub fn forget_view(&mut self, view: &View) {
        self.views.remove(view);
    }

    /// `key` is a [`Binding::Layout`] and then the entries.
    #[inline]
    pub fn group(&mut self, key: &[Binding]) -> wgpu::BindGroup {
        self.groups.get(key).unwrap_or_else(|| self.create_group(key))
    }

    #[cold]
    fn create_group(&mut self, key: &[Binding]) -> wgpu::BindGroup {
        enum Owned<'a> {
            View(wgpu::TextureView),
            Sampler(wgpu::Sampler),
            Buffer(wgpu::BufferBinding<'a>),
        }
        let [Binding::Layout(layout), bindings @ ..] = key else { unreachable!("a key starts with its layout") };
        let owned: SmallVec<(u32, Owned<'_>), 8> = (bindings.iter())
            .filter_map(|binding| match binding {
                Binding::Layout(_) => None,
                Binding::View(number, view) => Some((*number, Owned::View(self.view(view)))),
                Binding::Sampled(number, view) => Some((*number, Owned::View(self.view(&view.0)))),
                Binding::Sampler(number, sampler) => Some((*number, Owned::Sampler(self.sampler(sampler)))),
                Binding::Buffer(number, buffer, size) => {
                    Some((*number, Owned::Buffer(wgpu::BufferBinding { buffer, offset: 0, size: *size })))
                }
            })
            .collect();
        let entries: SmallVec<wgpu::BindGroupEntry<'_>, 8> = (owned.iter())
            .map(|(binding, owned)| wgpu::BindGroupEntry {
                binding: *binding,
                resource: match owned {
                    Owned::View(view) => wgpu::BindingResource::TextureView(view),
                    Owned::Sampler(sampler) => wgpu::BindingResource::Sampler(sampler),
                    Owned::Buffer(buffer) => wgpu::BindingResource::Buffer(buffer.clone()),
                },
            })
            .collect();
        self.groups_created += 1;
        let group =
            self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        self.groups.insert(key.into(), group)
    }

    fn sampler(&mut self, key: &SamplerKey) -> wgpu::Sampler {
        // Bind groups keep samplers alive, and devices have room for only a few thousand.
        if self.samplers.turns_over_for(key) {
            self.groups.clear();
        }
        self.samplers.get(key).unwrap_or_else(|| {
            let filter = |linear| if linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
            let sampler = self.device.create_sampler(&wgpu::SamplerDescriptor {
                label: None,
                address_mode_u: key.address[0],
                address_mode_v: key.address[1],
                address_mode_w: key.address[2],
                mag_filter: filter(key.linear[0]),
                min_filter: filter(key.linear[1]),
                mipmap_filter: if key.linear[2] {
                    wgpu::MipmapFilterMode::Linear
                } else {
                    wgpu::MipmapFilterMode::Nearest
                },
                lod_min_clamp: f32::from_bits(key.lod[0]),
                lod_max_clamp: f32::from_bits(key.lod[1]),
                compare: key.compare,
                anisotropy_clamp: key.anisotropy.into(),
                border_color: key.border,
            });
            self.samplers.insert(*key, sampler)
        })
    }
}

/// Uniform buffers are always windows into the heap, so they have a dynamic offset.
pub(crate) fn buffer_entry(
    binding: u32,
    visibility: wgpu::ShaderStages,
    ty: wgpu::BufferBindingType,
) -> wgpu::BindGroupLayoutEntry {
    let has_dynamic_offset = ty == wgpu::BufferBindingType::Uniform;
    let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None };
    wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
}

pub(crate) fn texture_entry(
    binding: u32,
    visibility: wgpu::ShaderStages,
    sample_type: wgpu::TextureSampleType,
    view_dimension: wgpu::TextureViewDimension,
    multisampled: bool,
) -> wgpu::BindGroupLayoutEntry {
    let ty = wgpu::BindingType::Texture { sample_type, view_dimension, multisampled };
    wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
}
