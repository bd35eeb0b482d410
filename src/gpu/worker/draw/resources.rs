//! What a stage's texture and sampler slots mean for its pipeline's key and for its bind group.

use d3d_shader_translate::layout::ResourceKind;
use d3d_shader_translate::reflection::Dimension;

use super::views;
use crate::gpu::key::{BorderColor, SamplerKind, Sampling, TextureKind};
use crate::gpu::worker::bound::{Dirty, StageBindings};
use crate::gpu::worker::buffer::Buffer;
use crate::gpu::worker::context::{Arena, Binding, Context, Sampled, SamplerKey};
use crate::gpu::worker::pipeline::{Program, StageLayout, compare};
use crate::gpu::worker::store::Store;
use crate::gpu::{Address, BufferView, Compare, Sampler, ShaderResource, TextureView};

#[derive(Default)]
pub(crate) struct StageResources {
    pub sampling: Sampling,
    /// The textures among them that could be drawn to.
    pub(super) drawable: Vec<wgpu::Texture>,
    /// What the slots that the shader reads are bound to, unless to nothing.
    resolved: Vec<(u8, Resolved)>,
    /// Kept for its memory.
    key: Vec<Binding>,
}

enum Resolved {
    View(Sampled),
    /// With the view's first element in it.
    Buffer(wgpu::Buffer, u32),
}

/// What resolving a stage found.
#[derive(Default)]
pub(crate) struct Findings {
    /// Whether a texture has twins, of which a target may now be stale.
    twins: bool,
}

impl Findings {
    /// What has to be derived again.
    pub fn dirty(self, stage: usize, new_key: bool) -> Dirty {
        let mut dirty = Dirty::group(stage) | Dirty::resource_numbers(stage);
        dirty.set(Dirty::PIPELINE, new_key);
        dirty.set(Dirty::TARGETS, self.twins);
        dirty
    }
}

impl StageResources {
    /// Brings the stage's resources up to date, which may end the pass.
    pub fn resolve(
        &mut self,
        program: &Program,
        bindings: &StageBindings,
        store: &mut Store,
        context: &mut Context,
        needs_snapshot: impl Fn(&TextureView) -> bool,
    ) -> Findings {
        self.sampling.textures.clear();
        self.sampling.samplers.clear();
        self.resolved.clear();
        self.drawable.clear();
        // The samplers whose filters a shader may have to apply, one bit each.
        let (mut findings, mut filtering) = (Findings::default(), program.comparisons);
        for declared in &program.reflection().textures {
            let mut kind = Some(TextureKind::Unbound);
            match bindings.resources.get(usize::from(declared.slot)) {
                Some(Some(ShaderResource::Texture(view))) if let Some(texture) = store.texture_mut(view.texture) => {
                    let is_simple = texture.is_simple();
                    if let Some(known) =
                        views::sampled((program, declared), (texture, context), view, needs_snapshot(view))
                    {
                        kind = (!known.is_plain).then_some(TextureKind::Image(known.kind));
                        filtering |= if known.filters_alike { 0 } else { declared.samplers };
                        self.drawable.extend((!is_simple).then(|| known.view.0.texture.clone()));
                        self.resolved.push((declared.slot, Resolved::View(known.view.clone())));
                    }
                    findings.twins |= texture.has_twins();
                }
                Some(Some(ShaderResource::Buffer(view)))
                    if declared.dimension == Dimension::Buffer
                        && let Some(buffer) = store.buffer_mut(view.buffer) =>
                {
                    kind = Some(TextureKind::Buffer(view.format));
                    self.resolved.push((declared.slot, typed_buffer(buffer, view, context)));
                }
                _ => {}
            }
            self.sampling.textures.extend(kind.map(|kind| (declared.slot, kind)));
        }
        for slot in program.reflection().samplers.iter().map(|declared| declared.slot) {
            let sampler = bindings.samplers.get(usize::from(slot));
            let kind = sampler.and_then(|sampler| sampler_kind(sampler, filtering >> slot & 1 != 0));
            self.sampling.samplers.extend(kind.map(|kind| (slot, kind)));
        }
        findings
    }

    /// Tells whether that changed `key`.
    #[inline]
    pub fn update_key(&self, key: &mut Sampling) -> bool {
        let changed = self.sampling != *key;
        if changed {
            key.textures.clone_from(&self.sampling.textures);
            key.samplers.clone_from(&self.sampling.samplers);
        }
        changed
    }

    /// Where the typed buffer of this slot starts in what is bound for it.
    pub fn first_element(&self, slot: u8) -> Option<u32> {
        if let Resolved::Buffer(_, first) = self.find(slot)? { Some(*first) } else { None }
    }

    #[inline]
    fn find(&self, slot: u8) -> Option<&Resolved> {
        self.resolved.iter().find(|(known, _)| *known == slot).map(|(_, resolved)| resolved)
    }

    /// `None` if the stage has no group.
    pub fn bind_group(
        &mut self,
        stage: &StageLayout,
        bindings: &StageBindings,
        context: &mut Context,
    ) -> Option<wgpu::BindGroup> {
        let layout = stage.group.clone()?;
        let (mut key, anisotropic) = (std::mem::take(&mut self.key), context.capabilities().max_anisotropy > 1);
        key.push(Binding::Layout(layout));
        for resource in &stage.module.layout.resources {
            key.extend(match resource.kind {
                ResourceKind::Texture(..) | ResourceKind::DepthTexture(_) | ResourceKind::Buffer => {
                    self.find(resource.slot).map(|resolved| match resolved {
                        Resolved::View(view) => Binding::Sampled(resource.binding, view.clone()),
                        Resolved::Buffer(buffer, _) => {
                            Binding::storage(resource.binding, buffer, context.capabilities())
                        }
                    })
                }
                kind => bindings.samplers.get(usize::from(resource.slot)).map(|sampler| {
                    let has = |mask: u16| mask >> resource.slot & 1 != 0;
                    let mut key = sampler_key(sampler, kind, anisotropic, has(stage.sampling.native_borders));
                    if has(stage.sampling.on_faces) {
                        (key.address, key.border) = ([wgpu::AddressMode::ClampToEdge; 3], None);
                    }
                    Binding::Sampler(resource.binding, key)
                }),
            });
        }
        let group = context.bindings.group(&key);
        key.clear();
        self.key = key;
        Some(group)
    }
}

fn typed_buffer(buffer: &mut Buffer, view: &BufferView, context: &mut Context) -> Resolved {
    buffer.viewed = true;
    let size = view.format.size() as usize;
    let viewed = |bytes: &'_ [u8]| -> Option<std::ops::Range<usize>> {
        let start = (view.first_element as usize).checked_mul(size)?;
        Some(start..start.checked_add((view.elements as usize).checked_mul(size)?)?)
            .filter(|range| range.end <= bytes.len() && range.len() <= Arena::LIMIT / 2)
    };
    if let Some(bytes) = buffer.bytes().filter(|_| buffer.streams(context.serial))
        && let Some(range) = viewed(bytes)
    {
        let offset = context.push_vertices(4 * size, &bytes[range]);
        return Resolved::Buffer(context.vertices.buffer().clone(), offset / size as u32);
    }
    Resolved::Buffer(buffer.for_reading(context).clone(), view.first_element)
}

/// `None` for a sampler that changes no shader's code. `filtering` tells whether a shader may have to filter for it.
#[inline]
fn sampler_kind(sampler: &Sampler, filtering: bool) -> Option<SamplerKind> {
    let is_native = sampler.address.iter().all(|address| *address as u8 <= Address::Clamp as u8);
    if is_native && !filtering && !sampler.fetch4 && sampler.lod_bias == 0.0 {
        return None;
    }
    let with = |mode| (0..3).fold(0, |mask, axis| mask | u8::from(sampler.address[axis] == mode) << axis);
    let (border, mirror_once) = (with(Address::Border), with(Address::MirrorOnce));
    let mut kind = SamplerKind {
        border,
        mirror_once,
        bias: sampler.lod_bias != 0.0,
        fetch4: sampler.fetch4,
        ..Default::default()
    };
    if border != 0 || filtering {
        (kind.linear, kind.compare) = ([sampler.linear_mag, sampler.linear_min, sampler.linear_mip], sampler.compare);
    }
    if border != 0 {
        kind.border_color = sampler.border.into();
    }
    Some(kind)
}

impl Sampler {
    /// The least and greatest level of detail, as WebGPU accepts them.
    pub(super) fn lod_range(&self) -> [f32; 2] {
        let level = |lod: f32| if lod > 0.0 { lod.min(32.0) } else { 0.0 };
        [level(self.min_lod), level(self.max_lod).max(level(self.min_lod))]
    }
}

#[inline]
fn sampler_key(sampler: &Sampler, kind: ResourceKind, anisotropic: bool, native_border: bool) -> SamplerKey {
    let linear = [sampler.linear_mag, sampler.linear_min, sampler.linear_mip]
        .map(|linear| linear && kind != ResourceKind::NearestSampler);
    // WebGPU has anisotropy only with every filter linear.
    let anisotropic = anisotropic && sampler.anisotropy > 1 && linear[0] && linear[1];
    let [least, greatest] = sampler.lod_range();
    SamplerKey {
        address: sampler.address.map(|address| match address {
            Address::Wrap => wgpu::AddressMode::Repeat,
            Address::Mirror => wgpu::AddressMode::MirrorRepeat,
            Address::Border if native_border => wgpu::AddressMode::ClampToBorder,
            Address::Clamp | Address::Border | Address::MirrorOnce => wgpu::AddressMode::ClampToEdge,
        }),
        linear: if anisotropic { [true; 3] } else { linear },
        anisotropy: if anisotropic { sampler.anisotropy.min(16) } else { 1 },
        compare: matches!(kind, ResourceKind::ComparisonSampler | ResourceKind::FirstLevelSampler)
            .then(|| compare(sampler.compare.unwrap_or(Compare::LessEqual))),
        lod: [least, if kind == ResourceKind::FirstLevelSampler { least } else { greatest }].map(f32::to_bits),
        border: native_border.then(|| match sampler.border.into() {
            BorderColor::White => wgpu::SamplerBorderColor::OpaqueWhite,
            BorderColor::OpaqueBlack => wgpu::SamplerBorderColor::OpaqueBlack,
            _ => wgpu::SamplerBorderColor::TransparentBlack,
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::{ResourceKind, Sampler, sampler_key};

    #[test]
    fn a_first_level_sampler_compares_at_its_least_level_alone() {
        let sampler = Sampler { min_lod: 1.0, max_lod: 9.0, ..Default::default() };
        let [free, pinned] = [ResourceKind::ComparisonSampler, ResourceKind::FirstLevelSampler]
            .map(|kind| sampler_key(&sampler, kind, false, false));
        assert_eq!([free, pinned].map(|key| key.lod.map(f32::from_bits)), [[1.0, 9.0], [1.0, 1.0]]);
        assert!(pinned.compare.is_some());
    }
}
