//! The view through which a shader reads a texture.

use std::sync::Arc;

use d3d_shader_translate::reflection::{self, Dimension, Scalar};
use d3d_shader_translate::variant::Channel;

use crate::gpu::key::ImageKind;
use crate::gpu::worker::context::{Context, Sampled, View};
use crate::gpu::worker::pipeline::{Program, view_dimension};
use crate::gpu::worker::texture::{Access, KnownView, Role, Texture};
use crate::gpu::{Aspect, Shape, TextureDesc, TextureView};

/// The views that a texture remembers.
const MOST_KNOWN: usize = 32;

/// `None` where the view is not of a kind that the shader can read, which then reads as if nothing were bound.
#[inline]
pub(super) fn sampled<'a>(
    (program, declared): (&Program, &reflection::Texture),
    (texture, context): (&'a mut Texture, &mut Context),
    view: &TextureView,
    from_snapshot: bool,
) -> Option<&'a KnownView> {
    let request = (*view, declared.dimension, declared.scalar, program.reflection().model.0);
    let known = texture.known_views.iter().position(|known| known.request == request).filter(|_| texture.is_simple());
    let index = match known {
        Some(index) => index,
        None => {
            let (kind, new) = find((program, declared), (texture, context), view, from_snapshot)?;
            let known = &mut texture.known_views;
            known.iter().position(|known| known.request == request && *known.view.0 == new).unwrap_or_else(|| {
                if known.len() == MOST_KNOWN {
                    known.remove(0);
                }
                // Shaders that get the same view share bind groups.
                let same = known.iter().find(|known| *known.view.0 == new).map(|known| known.view.clone());
                let view = same.unwrap_or_else(|| Sampled(Arc::new(new)));
                let is_plain = kind == ImageKind::plain(declared.dimension);
                known.push(KnownView { request, kind, view, is_plain, filters_alike: kind.is_always_filterable() });
                known.len() - 1
            })
        }
    };
    texture.used = context.serial;
    texture.known_views.get(index)
}

/// The shape that a shader sees, and its number of layers.
fn shape(program: &Program, declared: Dimension, desc: &TextureDesc, view: &TextureView) -> Option<(Dimension, u16)> {
    let (multisampled, flat) = (desc.samples > 1, desc.shape != Shape::Volume);
    let cubes = if desc.size[0] == desc.size[1] && flat && !multisampled { view.layers / 6 } else { 0 };
    Some(match declared {
        // Up to shader model 3, the texture's own shape wins over the declaration.
        _ if program.is_legacy() && !multisampled => match desc.shape {
            Shape::Cube if cubes > 0 => (Dimension::Cube, 6),
            Shape::Volume => (Dimension::D3, 1),
            _ => (Dimension::D2, 1),
        },
        Dimension::D1 | Dimension::D2 if flat && !multisampled => (declared, 1),
        Dimension::D1Array | Dimension::D2Array if flat && !multisampled => (declared, view.layers),
        Dimension::D2Multisampled | Dimension::D2MultisampledArray if multisampled => (declared, 1),
        Dimension::D2Multisampled if flat => (Dimension::D2, 1),
        Dimension::D2MultisampledArray if flat => (Dimension::D2Array, view.layers),
        Dimension::D3 if !flat => (Dimension::D3, 1),
        Dimension::Cube if cubes > 0 => (Dimension::Cube, 6),
        Dimension::CubeArray if cubes > 0 => (Dimension::CubeArray, 6 * cubes),
        _ => return None,
    })
}

#[inline(never)]
fn find(
    (program, declared): (&Program, &reflection::Texture),
    (texture, context): (&mut Texture, &mut Context),
    view: &TextureView,
    from_snapshot: bool,
) -> Option<(ImageKind, View)> {
    let (desc, capabilities) = (texture.desc, context.capabilities());
    let (dimension, layers) = shape(program, declared.dimension, &desc, view).filter(|_| texture.has_view(view))?;
    let storage = texture.storage(capabilities, view.format)?;
    let aspect = match view.aspect {
        Aspect::Stencil if storage.has_stencil() => Aspect::Stencil,
        Aspect::Shadow if storage.has_depth() => Aspect::Shadow,
        _ => Aspect::Main,
    };
    if declared.scalar != if aspect == Aspect::Stencil { Scalar::Uint } else { storage.scalar() } {
        return None;
    }
    // Games leave cube maps bound under samplers that are declared flat, and expect nothing of them.
    let blank =
        (dimension, declared.dimension) == (Dimension::Cube, Dimension::D2) && program.reflection().model.0 >= 2;
    let (format, depth, renderable) = (view.format, storage.has_depth(), desc.renderable || desc.samples > 1);
    let kind = ImageKind { format, dimension, aspect, srgb: view.srgb, depth, renderable, blank }.simplified();
    let (bound_as, swizzle) = (kind.bound_dimension(program, capabilities), kind.view_swizzle(capabilities));

    let access = match dimension {
        Dimension::D2MultisampledArray if view.layers > 1 => Access::Read(Role::Stacked(view.first_layer, view.layers)),
        _ if from_snapshot => Access::Read(Role::Snapshot),
        _ if depth && aspect != Aspect::Stencil => Access::ReadDepth,
        _ => Access::Read(Role::Main),
    };
    let twin = texture.twin(context, view.format, view.srgb, access)?;
    let (native, is_layered) = (storage.info().native?, desc.shape != Shape::Volume && desc.samples <= 1);
    let view = View {
        texture: Some(twin.texture(view.first_layer.into()))
            .filter(|it| it.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING))?
            .clone(),
        format: (!depth).then(|| if twin.encodes_srgb(view.srgb) { native.add_srgb_suffix() } else { native }),
        dimension: view_dimension(bound_as),
        aspect: match aspect {
            Aspect::Stencil => wgpu::TextureAspect::StencilOnly,
            _ if depth => wgpu::TextureAspect::DepthOnly,
            _ => wgpu::TextureAspect::All,
        },
        levels: (view.first_level, view.levels),
        layers: (if is_layered { view.first_layer } else { 0 }, layers),
        swizzle: swizzle.map(component_swizzle).unwrap_or_default(),
    };
    Some((kind, view))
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
