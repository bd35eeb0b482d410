//! What a stage's texture and sampler slots mean for its shader's variant and for its bind group.

use d3d_shader_translate::layout::ResourceKind;
use d3d_shader_translate::reflection::{self, Dimension, Scalar};
use d3d_shader_translate::variant::{Channel, SamplerVariant, TextureClass, TextureVariant};

use crate::format::{Number, RGBA};
use crate::gpu::worker::bound::StageBindings;
use crate::gpu::worker::context::{Binding, Bindings, Context, SamplerKey, View};
use crate::gpu::worker::pipeline::{Module, Program, Sampling, compare, view_dimension};
use crate::gpu::worker::store::Store;
use crate::gpu::worker::texture::{Access, Role, Texture, has_srgb};
use crate::gpu::{Address, Aspect, Compare, MAX_SAMPLERS, Sampler, ShaderResource, Shape, TextureView};

#[derive(Default)]
pub(crate) struct StageResources {
    pub sampling: Sampling,
    /// What the slots that the shader reads are bound to, unless to nothing.
    resolved: Vec<(u8, Resolved)>,
    /// The array and the layer that stand in for each slot that the pipeline reads as layered.
    pub layers: Vec<(u8, View, u16)>,
    /// Whether the bind group has to be looked up again.
    pub changed: bool,
    previous: Sampling,
    key: Vec<Binding>,
    anisotropic: bool,
    /// The samplers that read a cube map's faces as layers, and so must clamp; one bit each.
    on_faces: u16,
}

enum Resolved {
    View(View),
    Buffer(Binding),
}

/// What resolving a stage found.
#[derive(Default)]
pub(crate) struct Findings {
    pub new_variant: bool,
    /// Whether a texture has twins, of which a target may now be stale.
    pub twins: bool,
}

impl StageResources {
    /// Brings the stage's resources up to date, which may end the pass and submit. `drawn_to` tells which views need
    /// a snapshot.
    pub fn resolve(
        &mut self,
        program: &Program,
        bindings: &StageBindings,
        (store, context): (&mut Store, &mut Context),
        drawn_to: impl Fn(&TextureView) -> bool,
    ) -> Findings {
        std::mem::swap(&mut self.sampling, &mut self.previous);
        self.sampling.textures.clear();
        self.sampling.samplers.clear();
        self.resolved.clear();
        (self.changed, self.on_faces) = (true, 0);
        self.anisotropic = context.capabilities().max_anisotropy > 1;
        let mut findings = Findings::default();
        // For each sampler, the axes that its textures have, and whether the shader filters any of them.
        let mut demands = [(0_u8, false); MAX_SAMPLERS];
        for declared in &program.reflection().textures {
            let found = match bindings.resources.get(usize::from(declared.slot)).copied().flatten() {
                Some(ShaderResource::Texture(view)) => store.texture_mut(view.texture).and_then(|texture| {
                    let found = texture_view(program, declared, (texture, context), &view, drawn_to(&view));
                    findings.twins |= texture.has_twins();
                    found
                }),
                Some(ShaderResource::Buffer(view)) if declared.dimension == Dimension::Buffer => {
                    store.buffer_mut(view.buffer).map(|buffer| {
                        let mut variant = TextureVariant::default();
                        (variant.class, buffer.viewed) = (TextureClass::Buffer(view.format), true);
                        let buffer = buffer.for_reading(context);
                        (
                            variant,
                            Resolved::Buffer(Binding::storage(declared.slot.into(), buffer, context.capabilities())),
                        )
                    })
                }
                _ => None,
            };
            let mut variant = TextureVariant::default();
            variant.class = TextureClass::Unbound;
            if let Some((found, resolved)) = found {
                variant = found;
                self.resolved.push((declared.slot, resolved));
                let axes = match variant.dimension.unwrap_or(declared.dimension) {
                    Dimension::D2Array if program.reflection().model.0 < 4 => {
                        self.on_faces |= declared.samplers;
                        0
                    }
                    Dimension::D1 | Dimension::D1Array => 0b001,
                    Dimension::D2 | Dimension::D2Array => 0b011,
                    Dimension::D3 => 0b111,
                    _ => 0,
                };
                let mut samplers = declared.samplers;
                while samplers != 0 {
                    let (known_axes, in_shader) = &mut demands[samplers.trailing_zeros() as usize];
                    *known_axes |= axes;
                    *in_shader |= matches!(variant.class, TextureClass::Unfilterable | TextureClass::Depth);
                    samplers &= samplers - 1;
                }
            }
            if variant != TextureVariant::default() {
                self.sampling.textures.push((declared.slot, variant));
            }
        }
        for declared in
            program.reflection().samplers.iter().filter(|declared| usize::from(declared.slot) < MAX_SAMPLERS)
        {
            let (axes, in_shader) = demands[usize::from(declared.slot)];
            let variant = sampler_variant(&bindings.samplers[usize::from(declared.slot)], axes, in_shader);
            if variant != SamplerVariant::default() {
                self.sampling.samplers.push((declared.slot, variant));
            }
        }
        findings.new_variant = self.sampling != self.previous;
        findings
    }

    /// The slots that are bound to textures.
    #[inline]
    pub fn views(&self) -> impl Iterator<Item = (u8, &View)> {
        self.resolved.iter().filter_map(|(slot, resolved)| match resolved {
            Resolved::View(view) => Some((*slot, view)),
            Resolved::Buffer(_) => None,
        })
    }

    #[inline]
    pub fn view(&self, slot: u8) -> Option<&View> {
        self.views().find_map(|(known, view)| (known == slot).then_some(view))
    }

    /// The `Constant::Layers` of four slots.
    pub fn layer_constant(&self, first: u8) -> [u32; 4] {
        let mut lanes = [0; 4];
        for (slot, _, index) in self.layers.iter().filter(|(slot, ..)| slot & !3 == first) {
            lanes[usize::from(slot & 3)] = (*index).into();
        }
        lanes
    }

    pub fn bind_group(
        &mut self,
        cache: &mut Bindings,
        layout: &wgpu::BindGroupLayout,
        module: &Module,
        bindings: &StageBindings,
    ) -> Option<wgpu::BindGroup> {
        self.key.clear();
        self.key.push(Binding::Layout(layout.clone()));
        for resource in &module.layout.resources {
            self.key.push(match resource.kind {
                ResourceKind::Sampler
                | ResourceKind::NearestSampler
                | ResourceKind::ComparisonSampler
                | ResourceKind::FirstLevelSampler => {
                    let sampler = bindings.samplers.get(usize::from(resource.slot))?;
                    let mut key = sampler_key(sampler, resource.kind, self.anisotropic);
                    if self.on_faces >> resource.slot & 1 != 0 {
                        key.address = [wgpu::AddressMode::ClampToEdge; 3];
                    }
                    Binding::Sampler(resource.binding, key)
                }
                _ if let Some((_, array, _)) = self.layers.iter().find(|(slot, ..)| *slot == resource.slot) => {
                    Binding::View(resource.binding, array.clone())
                }
                _ => match &self.resolved.iter().find(|(slot, _)| *slot == resource.slot)?.1 {
                    Resolved::View(view) => Binding::View(resource.binding, view.clone()),
                    Resolved::Buffer(binding) => binding.clone(),
                },
            });
        }
        cache.group(&self.key)
    }
}

/// `None` where the view is not of a kind that the shader can read, which then reads as if nothing were bound.
fn texture_view(
    program: &Program,
    declared: &reflection::Texture,
    (texture, context): (&mut Texture, &mut Context),
    view: &TextureView,
    drawn_to: bool,
) -> Option<(TextureVariant, Resolved)> {
    let (desc, capabilities) = (texture.desc, context.capabilities());
    let (multisampled, flat) = (desc.samples > 1, desc.shape != Shape::Volume);
    let cubes = if desc.size[0] == desc.size[1] && flat && !multisampled { view.layers / 6 } else { 0 };
    let (dimension, layers) = match declared.dimension {
        _ if !texture.has_view(view) => return None,
        // Up to shader model 3, the texture's own shape wins over the declaration.
        _ if program.reflection().model.0 < 4 && !multisampled => match desc.shape {
            // Direct3D 9 filters within one face, as an array does. OpenGL cannot view a cube map as one.
            Shape::Cube if cubes > 0 && !context.is_gl() && view.aspect != Aspect::Shadow => (Dimension::D2Array, 6),
            Shape::Cube if cubes > 0 => (Dimension::Cube, 6),
            Shape::Volume => (Dimension::D3, 1),
            _ => (Dimension::D2, 1),
        },
        Dimension::D1 | Dimension::D2 if flat && !multisampled => (declared.dimension, 1),
        Dimension::D1Array | Dimension::D2Array if flat && !multisampled => (declared.dimension, view.layers),
        Dimension::D2Multisampled | Dimension::D2MultisampledArray if multisampled => (declared.dimension, 1),
        Dimension::D2Multisampled if flat => (Dimension::D2, 1),
        Dimension::D2MultisampledArray if flat => (Dimension::D2Array, view.layers),
        Dimension::D3 if !flat => (Dimension::D3, 1),
        Dimension::Cube if cubes > 0 => (Dimension::Cube, 6),
        Dimension::CubeArray if cubes > 0 => (Dimension::CubeArray, 6 * cubes),
        _ => return None,
    };
    let storage = texture.storage(capabilities, view.format)?;
    let stencil = view.aspect == Aspect::Stencil && storage.has_stencil();
    if declared.scalar != if stencil { Scalar::Uint } else { storage.scalar() } {
        return None;
    }

    let mut variant = TextureVariant::default();
    variant.dimension = (dimension != declared.dimension).then_some(dimension);
    variant.decode_srgb = view.srgb && !has_srgb(storage) && !storage.has_depth();
    variant.normalized =
        program.reflection().model.0 < 4 && matches!(view.format.number(), Number::Unorm | Number::Snorm);
    let filterable = capabilities.flags(storage).contains(wgpu::TextureFormatFeatureFlags::FILTERABLE);
    variant.class = match view.aspect {
        Aspect::Shadow if storage.has_depth() => TextureClass::Shadow,
        _ if storage.has_depth() && !stencil => TextureClass::Depth,
        _ if filterable && declared.samplers & program.comparisons == 0 => TextureClass::Filterable,
        _ => TextureClass::Unfilterable,
    };
    let swizzle =
        if stencil { [Channel::Zero, Channel::R, Channel::Zero, Channel::One] } else { view.format.info().swizzle };
    let in_view =
        swizzle != RGBA && !storage.has_depth() && capabilities.has(wgpu::Features::TEXTURE_COMPONENT_SWIZZLE);
    variant.swizzle = (swizzle != RGBA && !in_view && variant.class != TextureClass::Shadow).then_some(swizzle);

    let role = match dimension {
        Dimension::D2MultisampledArray if view.layers > 1 => Role::Stacked(view.first_layer, view.layers),
        _ if drawn_to => Role::Snapshot,
        _ => Role::Main,
    };
    let twin = texture.twin(context, view.format, view.srgb, Access::Read(role))?;
    let native = storage.info().native?;
    let view = View {
        texture: twin.texture(view.first_layer.into()).clone(),
        format: (!storage.has_depth()).then(|| if view.srgb { native.add_srgb_suffix() } else { native }),
        dimension: view_dimension(dimension),
        aspect: match storage.has_depth() {
            true if stencil => wgpu::TextureAspect::StencilOnly,
            true => wgpu::TextureAspect::DepthOnly,
            false => wgpu::TextureAspect::All,
        },
        levels: (view.first_level, view.levels),
        layers: (if flat && !multisampled { view.first_layer } else { 0 }, layers),
        swizzle: if in_view { component_swizzle(swizzle) } else { wgpu::TextureComponentSwizzle::default() },
    };
    Some((variant, Resolved::View(view)))
}

fn component_swizzle(swizzle: [Channel; 4]) -> wgpu::TextureComponentSwizzle {
    let [r, g, b, a] = swizzle.map(|channel| match channel {
        Channel::R => wgpu::ComponentSwizzle::R,
        Channel::G => wgpu::ComponentSwizzle::G,
        Channel::B => wgpu::ComponentSwizzle::B,
        Channel::A => wgpu::ComponentSwizzle::A,
        Channel::Zero => wgpu::ComponentSwizzle::Zero,
        _ => wgpu::ComponentSwizzle::One,
    });
    wgpu::TextureComponentSwizzle { r, g, b, a }
}

/// Only what changes the code is set, so that other sampler state makes no new pipeline.
fn sampler_variant(sampler: &Sampler, axes: u8, filters_in_shader: bool) -> SamplerVariant {
    let with = |mode| (0..3).fold(0, |mask, axis| mask | u8::from(sampler.address[axis] == mode) << axis) & axes;
    let mut variant = SamplerVariant::default();
    (variant.border, variant.mirror_once) = (with(Address::Border), with(Address::MirrorOnce));
    (variant.bias, variant.fetch4) = (sampler.lod_bias != 0.0, sampler.fetch4);
    if variant.border != 0 || filters_in_shader {
        (variant.linear_mag, variant.linear_min, variant.linear_mip) =
            (sampler.linear_mag, sampler.linear_min, sampler.linear_mip);
        variant.compare = sampler.compare;
    }
    variant
}

impl Sampler {
    /// The least and greatest level of detail, as WebGPU accepts them.
    pub(super) fn lod_range(&self) -> [f32; 2] {
        let level = |lod: f32| if lod > 0.0 { lod.min(32.0) } else { 0.0 };
        [level(self.min_lod), level(self.max_lod).max(level(self.min_lod))]
    }
}

fn sampler_key(sampler: &Sampler, kind: ResourceKind, anisotropic: bool) -> SamplerKey {
    let linear = [sampler.linear_mag, sampler.linear_min, sampler.linear_mip]
        .map(|linear| linear && kind != ResourceKind::NearestSampler);
    // WebGPU has anisotropy only with every filter linear.
    let anisotropic = anisotropic && sampler.anisotropy > 1 && linear[0] && linear[1];
    let [least, greatest] = sampler.lod_range();
    SamplerKey {
        address: sampler.address.map(|address| match address {
            Address::Wrap => wgpu::AddressMode::Repeat,
            Address::Mirror => wgpu::AddressMode::MirrorRepeat,
            Address::Clamp | Address::Border | Address::MirrorOnce => wgpu::AddressMode::ClampToEdge,
        }),
        linear: if anisotropic { [true; 3] } else { linear },
        anisotropy: if anisotropic { sampler.anisotropy.min(16) } else { 1 },
        compare: matches!(kind, ResourceKind::ComparisonSampler | ResourceKind::FirstLevelSampler)
            .then(|| compare(sampler.compare.unwrap_or(Compare::LessEqual))),
        lod: [least, if kind == ResourceKind::FirstLevelSampler { least } else { greatest }].map(f32::to_bits),
    }
}

#[cfg(test)]
mod tests {
    use super::{ResourceKind, Sampler, sampler_key};

    #[test]
    fn a_first_level_sampler_compares_at_its_least_level_alone() {
        let sampler = Sampler { min_lod: 1.0, max_lod: 9.0, ..Default::default() };
        let [free, pinned] = [ResourceKind::ComparisonSampler, ResourceKind::FirstLevelSampler]
            .map(|kind| sampler_key(&sampler, kind, false));
        assert_eq!([free, pinned].map(|key| key.lod.map(f32::from_bits)), [[1.0, 9.0], [1.0, 1.0]]);
        assert!(pinned.compare.is_some());
    }
}
