//! Texture slots: their bindings, loads and queries.

use naga::{AddressSpace, Expression, GlobalVariable, Handle, ImageClass, ImageDimension, ImageQuery, TypeInner};

use super::code::Id;
use super::{Builder, Kind, Value, fetch};
use crate::layout::{self, Constant, Resource, ResourceKind};
use crate::reflection::{Dimension, Scalar, Stage};
use crate::variant::{Channel, ConstantLayout, TextureClass, TextureVariant};
use crate::{ElementFormat, NumberKind, Packing};

/// The resources that have been declared.
pub(super) type Resources = Vec<(Resource, Handle<GlobalVariable>)>;

impl Dimension {
    /// How many coordinates Direct3D gives it, a layer aside.
    pub(super) fn axes(self) -> u8 {
        match self {
            Self::Buffer | Self::D1 | Self::D1Array => 1,
            Self::D2 | Self::D2Array | Self::D2Multisampled | Self::D2MultisampledArray => 2,
            Self::D3 | Self::Cube | Self::CubeArray => 3,
        }
    }

    pub(super) fn is_cube(self) -> bool {
        matches!(self, Self::Cube | Self::CubeArray)
    }

    pub(super) fn is_multisampled(self) -> bool {
        matches!(self, Self::D2Multisampled | Self::D2MultisampledArray)
    }

    /// Whether the bound texture has layers.
    pub(super) fn is_arrayed(self) -> bool {
        matches!(self, Self::D1Array | Self::D2Array | Self::CubeArray)
    }

    fn image_type(self, class: ImageClass) -> TypeInner {
        let dim = match self {
            Self::D3 => ImageDimension::D3,
            Self::Cube | Self::CubeArray => ImageDimension::Cube,
            _ => ImageDimension::D2,
        };
        TypeInner::Image { dim, arrayed: self.is_arrayed(), class }
    }
}

/// A texture slot, as it is declared and bound.
#[derive(Clone, Copy)]
pub(super) struct Texture<'a> {
    pub b: &'a Builder<'a>,
    pub slot: u8,
    pub variant: TextureVariant,
    pub dimension: Dimension,
    pub scalar: Scalar,
    /// Whether this use goes through the slot's depth binding.
    pub as_depth: bool,
}

impl<'a> Texture<'a> {
    pub fn image(self) -> Id {
        let dimension = if self.is_layered() { Dimension::D2Array } else { self.dimension };
        let kind = match self.as_depth {
            true => ResourceKind::DepthTexture(dimension),
            false => ResourceKind::Texture(dimension, self.scalar),
        };
        self.b.bind(self.slot, kind)
    }

    fn is_layered(self) -> bool {
        self.variant.layered && self.dimension == Dimension::D2
    }

    /// The layer that a layered texture is, as `Kind::Sint`.
    pub fn own_layer(self) -> Option<Value<'a>> {
        let layers = || self.b.supplied(Constant::Layers(self.slot & !3));
        self.is_layered().then(|| layers().lane(self.slot & 3).bitcast(Kind::Sint))
    }

    /// Whether it is a cube map that is bound as an array.
    pub fn holds_faces(self) -> bool {
        self.b.is_legacy() && self.dimension == Dimension::D2Array
    }

    fn query(self, query: ImageQuery, width: u8) -> Value<'a> {
        self.b.append(Expression::ImageQuery { image: self.image(), query }, Kind::Uint, width)
    }

    /// The size of the bound texture, which is 2D unless it is a volume.
    pub fn size(self, level: Option<Value<'a>>) -> Value<'a> {
        let level = level.filter(|level| !level.is(0)).map(Value::id);
        self.query(ImageQuery::Size { level }, if self.dimension == Dimension::D3 { 3 } else { 2 })
    }

    pub fn levels(self) -> Value<'a> {
        if self.dimension.is_multisampled() { self.b.lit(1u32) } else { self.query(ImageQuery::NumLevels, 1) }
    }

    /// Whether `level` exists, and the size of that level or else of the last, with the layers after the axes.
    fn extent(self, level: Value<'a>) -> (Value<'a>, Value<'a>) {
        let b = self.b;
        let exists = if level.is(0) { b.lit(true) } else { level.lt(self.levels()) };
        // Shifting is what every level's size is, and drivers get it right for a level that varies between pixels.
        let size = if level.is(0) { self.size(None) } else { (self.size(None) >> level).max(1u32) };
        let size = size.resize(if self.dimension.is_cube() { 2 } else { self.dimension.axes() });
        let extent = match self.dimension {
            Dimension::D2MultisampledArray => {
                let layers = b.supplied(Constant::View(self.slot)).y().max(1u32);
                b.vector(&[size.x(), size.y() / layers, layers])
            }
            dimension if dimension.is_arrayed() => size.join(self.query(ImageQuery::NumLayers, 1)),
            _ => size,
        };
        (exists, extent)
    }

    /// What an empty slot reads.
    pub fn unbound(self) -> Value<'a> {
        if self.b.is_legacy() { self.b.lit([0.0, 0.0, 0.0, 1.0]) } else { self.b.zero(self.scalar.into(), 4) }
    }

    pub fn decoded(self, texel: Value<'a>) -> Value<'a> {
        if self.variant.decode_srgb && texel.kind == Kind::Float {
            texel.with(7, from_srgb(texel.xyz()))
        } else {
            texel
        }
    }

    pub fn swizzled(self, texel: Value<'a>) -> Value<'a> {
        let channel = |channel| match channel {
            Channel::Zero => self.b.zero(texel.kind, 1),
            Channel::One => self.b.lit(1u32).convert(texel.kind),
            channel => texel.lane(channel as u8),
        };
        self.variant.swizzle.map_or(texel, |channels| self.b.vector(&channels.map(channel)))
    }

    fn words(self) -> super::Storage<'a> {
        self.b.read_only(self.b.declare(self.slot, ResourceKind::Buffer), 1)
    }

    /// A typed buffer's format, first element and number of elements.
    fn elements(self) -> (ElementFormat, Value<'a>, Value<'a>) {
        if let TextureClass::Buffer(format) = self.variant.class {
            let view = self.b.supplied(Constant::View(self.slot));
            return (format, view.x(), view.y());
        }
        (ElementFormat::new(Packing::Bits32, 4, NumberKind::Uint), self.b.lit(0u32), self.words().length() / 4u32)
    }

    fn load_element(self, index: Value<'a>) -> Value<'a> {
        let (format, first, count) = self.elements();
        let alignment = 1 << format.size().max(1).trailing_zeros();
        let words = self.words().bytes((first + index) * format.size(), format.size(), alignment);
        index.lt(count).select(self.swizzled(fetch::decode(words, format)), 0u32).bitcast(self.scalar.into())
    }
}

pub(super) fn from_srgb(color: Value) -> Value {
    color.le(0.04045).select(color / 12.92, ((color + 0.055) / 1.055).pow(2.4))
}

impl<'a> Builder<'a> {
    pub(super) fn texture(&'a self, slot: u8) -> Texture<'a> {
        let listed = self.variant.textures.iter().find(|(listed, _)| *listed == slot);
        let variant = listed.map(|(_, variant)| *variant).unwrap_or_default();
        let declared = self.reflection.textures.iter().find(|texture| texture.slot == slot);
        let dimension = variant.dimension.or(declared.map(|texture| texture.dimension)).unwrap_or(Dimension::D2);
        let scalar = declared.map(|texture| texture.scalar).unwrap_or_default();
        Texture { b: self, slot, variant, dimension, scalar, as_depth: false }
    }

    fn declare(&'a self, slot: u8, kind: ResourceKind) -> Handle<GlobalVariable> {
        let resource = Resource { binding: layout::resource_binding(slot, kind), slot, kind };
        let mut resources = self.resources.borrow_mut();
        if let Some((_, variable)) = resources.iter().find(|(known, _)| *known == resource) {
            return *variable;
        }
        let group = if self.reflection.stage == Stage::Pixel { layout::PIXEL_GROUP } else { layout::VERTEX_GROUP };
        let handle = |name: &str, inner| {
            let mut code = self.code.borrow_mut();
            let ty = code.add_type(None, inner);
            code.add_global(format!("{name}{slot}"), AddressSpace::Handle, Some((group, resource.binding)), ty)
        };
        let variable = match kind {
            ResourceKind::Texture(dimension, scalar) => {
                let (kind, multi) = (Kind::from(scalar).scalar().kind, dimension.is_multisampled());
                handle("t", dimension.image_type(ImageClass::Sampled { kind, multi }))
            }
            ResourceKind::DepthTexture(dimension) => {
                handle("depth", dimension.image_type(ImageClass::Depth { multi: false }))
            }
            ResourceKind::Buffer => self.storage(format!("t{slot}"), (group, resource.binding), 1, false).variable,
            ResourceKind::Sampler => handle("s", TypeInner::Sampler { comparison: false }),
            ResourceKind::NearestSampler => handle("nearest", TypeInner::Sampler { comparison: false }),
            ResourceKind::ComparisonSampler => handle("compare", TypeInner::Sampler { comparison: true }),
            ResourceKind::FirstLevelSampler => handle("compare_first", TypeInner::Sampler { comparison: true }),
        };
        resources.push((resource, variable));
        variable
    }

    pub(super) fn bind(&'a self, slot: u8, kind: ResourceKind) -> Id {
        let variable = self.declare(slot, kind);
        self.code.borrow_mut().global(variable)
    }

    pub(super) fn finish_resources(&self) -> Vec<Resource> {
        let mut resources: Vec<_> = self.resources.take().into_iter().map(|(resource, _)| resource).collect();
        resources.sort_unstable_by_key(|resource| resource.binding);
        resources
    }

    /// The shape of Direct3D's texture in a slot.
    pub fn dimension(&'a self, texture: u8) -> Dimension {
        let texture = self.texture(texture);
        if texture.holds_faces() { Dimension::Cube } else { texture.dimension }
    }

    /// `ld` and `ld2dms`: four lanes of the texture's kind, zero out of range. `address` is four integers as
    /// Direct3D has them, with the level in w.
    pub fn load_texel(
        &'a self,
        texture: u8,
        address: Value<'a>,
        offset: [i8; 3],
        sample: Option<Value<'a>>,
    ) -> Value<'a> {
        let (texture, address) = (self.texture(texture), address.bitcast(Kind::Uint));
        let (dimension, axes) = (texture.dimension, texture.dimension.axes());
        if texture.variant.class == TextureClass::Unbound || dimension.is_cube() {
            return texture.unbound();
        }
        let position = address.resize(axes) + self.lit(offset.map(i32::from)).resize(axes);
        if dimension == Dimension::Buffer {
            return texture.load_element(position);
        }
        let level = if sample.is_some() || dimension.is_multisampled() { self.lit(0u32) } else { address.w() };
        let ((exists, extent), layer) = (texture.extent(level), address.lane(axes));
        let inside = exists & position.join(layer).resize(extent.width).lt(extent).all();
        let coordinate = match dimension {
            Dimension::D1 | Dimension::D1Array => position.join(0u32),
            Dimension::D2MultisampledArray => position.with(2, position.y() + layer * extent.y()),
            _ => position,
        };
        // As signed numbers, which is all that GLSL takes.
        let signed = |value: Value<'a>| value.bitcast(Kind::Sint).runtime_id();
        let load = Expression::ImageLoad {
            image: texture.image(),
            coordinate: signed(coordinate),
            array_index: dimension.is_arrayed().then_some(layer).or(texture.own_layer()).map(signed),
            sample: dimension.is_multisampled().then(|| signed(sample.unwrap_or(level).x())),
            level: (!dimension.is_multisampled()).then(|| signed(level)),
        };
        inside.select(texture.swizzled(texture.decoded(self.append(load, texture.scalar.into(), 4))), 0u32)
    }

    /// `resinfo` as four `Kind::Uint`: the axes, then the layers, then zeroes, and the number of levels in w.
    /// The sizes are zero for a level out of range.
    pub fn texture_size(&'a self, texture: u8, level: Value<'a>) -> Value<'a> {
        let (texture, zero) = (self.texture(texture), self.zero(Kind::Uint, 4));
        if texture.variant.class == TextureClass::Unbound {
            return zero;
        }
        if texture.dimension == Dimension::Buffer {
            return texture.elements().2.join([0u32, 0, 1]);
        }
        let (exists, extent) = texture.extent(level.x().bitcast(Kind::Uint));
        exists.select(extent, 0u32).join(zero).with(8, texture.levels())
    }

    /// `sampleinfo`, as one `Kind::Uint`: of a texture, or with `None` of the render targets.
    pub fn sample_count(&'a self, texture: Option<u8>) -> Value<'a> {
        match texture.map(|slot| self.texture(slot)) {
            None => self.supplied(Constant::Draw).z(),
            Some(texture) if texture.variant.class == TextureClass::Unbound => self.lit(0u32),
            Some(texture) if texture.dimension.is_multisampled() => texture.query(ImageQuery::NumSamples, 1),
            Some(_) => self.lit(1u32),
        }
    }

    /// The LOD bias, least LOD and greatest LOD of a sampler. Direct constants assume that nothing limits the LOD.
    pub(super) fn lod_state(&'a self, sampler: u8) -> Value<'a> {
        let listed = self.variant.samplers.iter().any(|(listed, _)| *listed == sampler);
        if listed || self.variant.constants != ConstantLayout::Direct {
            return self.supplied_floats(Constant::Lod(sampler));
        }
        self.lit([0.0, 0.0, 32.0])
    }
}
