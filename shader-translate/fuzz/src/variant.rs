//! Chooses a variant from the fuzzer's bytes. No bytes choose the default.

use arbitrary::{Result, Unstructured};
use d3d_shader_translate::geometry::Primitive;
use d3d_shader_translate::reflection::{Dimension, Scalar};
use d3d_shader_translate::variant::*;
use d3d_shader_translate::{ElementFormat, NumberKind, Packing};

pub fn choose(u: &mut Unstructured) -> Result<Variant> {
    let mut variant = Variant::default();
    variant.constants = pick(u, &[ConstantLayout::Direct, ConstantLayout::Packed, ConstantLayout::PerInstance])?;
    (variant.ieee_multiply, variant.fast_math, variant.pixel.first_level_samplers) = u.arbitrary()?;
    variant.textures = slots(u, texture)?;
    variant.samplers = slots(u, sampler)?;
    variant.vertex = vertex(u)?;
    variant.pixel = pixel(u)?;
    variant.bounded_constants = u.arbitrary()?;
    Ok(variant)
}

/// The primitive to relay, if the shader is also to run as a compute shader.
pub fn relayed(u: &mut Unstructured) -> Result<Option<Primitive>> {
    maybe(u, |u| pick(u, &[Primitive::Point, Primitive::Line, Primitive::Triangle]))
}

fn pick<T: Copy>(u: &mut Unstructured, choices: &[T]) -> Result<T> {
    u.choose(choices).copied()
}

fn maybe<T>(u: &mut Unstructured, item: fn(&mut Unstructured) -> Result<T>) -> Result<Option<T>> {
    u.arbitrary::<bool>()?.then(|| item(u)).transpose()
}

/// Items for some of the first four slots.
fn slots<T>(u: &mut Unstructured, item: fn(&mut Unstructured) -> Result<T>) -> Result<Vec<(u8, T)>> {
    let mask: u8 = u.arbitrary()?;
    (0..4).filter(|slot| mask >> slot & 1 != 0).map(|slot| Ok((slot, item(u)?))).collect()
}

fn element(u: &mut Unstructured) -> Result<ElementFormat> {
    use {NumberKind::*, Packing::*};
    let packing = pick(u, &[Bits32, Bits16, Bits8, Bgra8, Rgb10A2, Rg11B10])?;
    Ok(ElementFormat::new(packing, u.int_in_range(0..=5)?, pick(u, &[Float, Unorm, Snorm, Uint, Sint])?))
}

fn compare(u: &mut Unstructured) -> Result<Compare> {
    use Compare::*;
    pick(u, &[Never, Less, Equal, LessEqual, Greater, NotEqual, GreaterEqual, Always])
}

fn texture(u: &mut Unstructured) -> Result<TextureVariant> {
    use {Channel::*, Dimension as D, TextureClass::*};
    let mut texture = TextureVariant::default();
    let buffer = Buffer(element(u)?);
    texture.class = pick(u, &[Filterable, Unfilterable, Depth, Shadow, Unbound, buffer])?;
    texture.dimension = maybe(u, |u| pick(u, &[D::D2, D::D3, D::Cube, D::D2Array, D::D2Multisampled, D::Buffer]))?;
    texture.swizzle = pick(u, &[None, Some([R, R, R, One]), Some([Zero, Zero, Zero, R]), Some([A, B, G, R])])?;
    (texture.decode_srgb, texture.normalized, texture.layered) = u.arbitrary()?;
    Ok(texture)
}

fn sampler(u: &mut Unstructured) -> Result<SamplerVariant> {
    let mut sampler = SamplerVariant::default();
    (sampler.border, sampler.mirror_once, sampler.bias, sampler.fetch4) = u.arbitrary()?;
    (sampler.linear_mag, sampler.linear_min, sampler.linear_mip) = u.arbitrary()?;
    sampler.compare = maybe(u, compare)?;
    Ok(sampler)
}

fn vertex(u: &mut Unstructured) -> Result<VertexVariant> {
    use Assembly::*;
    let mut vertex = VertexVariant::default();
    vertex.inputs = slots(u, |u| {
        let (format, binding) = (element(u)?, u.arbitrary()?);
        pick(u, &[Fetch::Attribute(format), Fetch::Pulled(format, binding), Fetch::Missing])
    })?;
    (vertex.half_pixel, vertex.depth_bias, vertex.clip_planes) = u.arbitrary()?;
    vertex.block_attribute = u.arbitrary::<Option<u8>>()?.map(|location| location % 16);
    let cull = pick(u, &[Cull::None, Cull::Clockwise, Cull::CounterClockwise])?;
    vertex.assembly = pick(u, &[Native, Points, Sprites, Wireframe(cull), PointCorners(cull), SpriteCorners(cull)])?;
    Ok(vertex)
}

fn factor(u: &mut Unstructured) -> Result<Factor> {
    use Factor::*;
    let output = u.int_in_range(0..=2)?;
    pick(u, &[Zero, One, Color(output), InverseColor(output), Alpha(output), InverseAlpha(output)])
}

fn pixel(u: &mut Unstructured) -> Result<PixelVariant> {
    use {DualSource::*, Output::*};
    let mut pixel = PixelVariant::default();
    for target in &mut pixel.targets {
        *target = pick(u, &[Declared, Unused, As(Scalar::Float), As(Scalar::Uint), As(Scalar::Sint), Unorm, Snorm])?;
    }
    let (color, alpha) = (factor(u)?, factor(u)?);
    pixel.dual_source = pick(u, &[Off, Native, Factors(color, alpha), Weighted(color, alpha)])?;
    pixel.alpha_test = maybe(u, compare)?;
    let curve = pick(u, &[FogCurve::Exp, FogCurve::Exp2, FogCurve::Linear])?;
    pixel.fog = pick(u, &[Fog::Off, Fog::Vertex, Fog::TableZ(curve), Fog::TableW(curve)])?;
    (pixel.alpha_bits, pixel.flat_colors, pixel.projected, pixel.primitive_index) = u.arbitrary()?;
    (pixel.clip_distances, pixel.cull_distances) = (u.int_in_range(0..=9)?, u.int_in_range(0..=9)?);
    (pixel.clamp_depth, pixel.drop_depth, pixel.depth_bias) = u.arbitrary()?;
    pixel.counter = maybe(u, |u| u.int_in_range(0..=8))?;
    pixel.coverage_samples = pick(u, &[0, 1, 4, 8, 32, 255])?;
    pixel.masked_samples = u.arbitrary()?;
    Ok(pixel)
}
