//! The vertex shader that hands computed vertices to the rasteriser.

use naga::{BuiltIn, ShaderStage};

use super::{INPUT_BINDING, PRIMITIVE_BINDING, Primitive, vertex_registers};
use crate::build::{Builder, Kind, NOWHERE, Register, Value, is_culled};
use crate::layout::{Constant, PULL_GROUP};
use crate::linkage::Source;
use crate::reflection::{Element, Interpolation, Scalar, Stage, SystemValue};
use crate::shader::Program;
use crate::variant::{Assembly, ConstantLayout};
use crate::{Error, Linkage, Reflection, Shader, Translation, Variant};

/// A greater `SV_ViewportArrayIndex` counts as 0.
const VIEWPORTS: u32 = 16;
/// Has a placing relay's clip distances. No shader has this output.
const BOUNDS_REGISTER: u32 = crate::sm4::STAGE_REGISTERS;

impl Shader {
    /// A vertex shader that draws, as a list of `primitive`, the vertices that this shader of model 4 made as a
    /// [compute shader](Self::translate_compute). [`geometry`](super) describes its buffers.
    ///
    /// If this shader chooses a layer or a viewport, the list is drawn once for each, and
    /// [`Constant::Route`] says which.
    ///
    /// A variant that lists inputs gives a faster form, which has none of that and no `SV_PrimitiveID`: register `n` of a
    /// vertex is a `vec4<u32>` attribute at location `n`, and the list is an ordinary index buffer.
    pub fn relay(&self, primitive: Primitive) -> Result<Self, Error> {
        let Reflection { stage: Stage::Vertex | Stage::Geometry, model: model @ (4, _), outputs, .. } =
            self.reflection()
        else {
            return Err(Error::Unsupported("only a vertex or geometry shader of model 4 has a relay".into()));
        };
        let reflection = Reflection { outputs: outputs.clone(), ..Reflection::new(Stage::Vertex, *model) };
        Ok(Self { reflection, program: Program::Relay(primitive.without_adjacency()) })
    }

    /// A [relay](Self::relay) that puts each primitive in its viewport by itself, with four more clip distances. One
    /// draw then serves all viewports, so where they overlap the primitives keep their order.
    #[doc(hidden)]
    pub fn placing_relay(&self, primitive: Primitive) -> Result<Self, Error> {
        let mut relay = self.relay(primitive)?;
        relay.reflection.outputs.push(Element {
            semantic: "SV_ClipDistance".into(),
            semantic_index: 2,
            register: BOUNDS_REGISTER,
            mask: 15,
            scalar: Scalar::Float,
            system_value: Some(SystemValue::ClipDistance),
            interpolation: Interpolation::Perspective,
        });
        Ok(relay)
    }
}

/// Moves the position to its `viewport`, and clips it to that.
fn place<'a>(b: &'a Builder<'a>, position: Register<'a>, viewport: Value<'a>) {
    let pick = |constant: fn(u8) -> Constant| {
        let of = |index: u32| b.supplied_floats(constant(index as u8));
        (1..VIEWPORTS).fold(of(0), |picked, index| viewport.eq(index).select(of(index), picked))
    };
    let (placement, own) = (pick(Constant::ViewportPlacement), position.load().bitcast(Kind::Float));
    let placed = own.xy() * placement.xy() + placement.swizzle(&[2, 3]) * own.w();
    let bounds = pick(Constant::ViewportBounds) * own.w();
    position.store(3, placed);
    b.output(BOUNDS_REGISTER).set((placed - bounds.xy()).join(bounds.swizzle(&[2, 3]) - placed));
}

fn relay_attributes<'a>(b: &'a Builder<'a>) -> Result<Translation, Error> {
    let linkage = b.vertex_linkage();
    for register in vertex_registers(b.reflection) {
        b.output(register).set(b.attribute(register, Kind::Uint));
    }
    b.return_vertex(&linkage, b.collect_vertex(&linkage, None));
    b.finish(ShaderStage::Vertex, 0, Linkage::default())
}

pub(crate) fn translate_relay(
    reflection: &Reflection,
    variant: &Variant,
    primitive: Primitive,
) -> Result<Translation, Error> {
    if variant.constants == ConstantLayout::PerInstance {
        return Err(Error::Unsupported("a relay cannot have constants per instance".into()));
    }
    let b = &Builder::new(reflection, variant);
    if !variant.vertex.inputs.is_empty() {
        return relay_attributes(b);
    }
    let primitives = b.storage("primitives".into(), (PULL_GROUP, PRIMITIVE_BINDING), 4, false);
    let vertices = b.storage("inputs".into(), (PULL_GROUP, INPUT_BINDING), 4, false);
    let wireframe = match variant.vertex.assembly {
        Assembly::Wireframe(cull) if primitive == Primitive::Triangle => Some(cull),
        _ => None,
    };
    let index = b.built_in(BuiltIn::VertexIndex);
    let (listed, corner) = match wireframe {
        Some(_) => (primitives.load(index / 6u32), ((index % 6u32 + 1u32) >> 1u32) % 3u32),
        None => (primitives.load(index / primitive.vertices()), index % primitive.vertices()),
    };
    let address = corner.eq(0u32).select(listed.x(), corner.eq(1u32).select(listed.y(), listed.z()));
    let leading = |register: u32| vertices.load(listed.x() + register);

    let linkage = b.vertex_linkage();
    for register in vertex_registers(reflection) {
        b.output(register).set(vertices.load(address + register));
    }
    // An edge has the flat values of its triangle, and not those of its own first vertex.
    let flat = linkage.varyings.iter().filter(|it| wireframe.is_some() && it.interpolation == Interpolation::Flat);
    for source in flat.flat_map(|varying| varying.lanes) {
        if let Some(Source::Register(register, lane)) = source {
            b.output(register.into()).store(1 << lane, leading(register.into()).lane(lane));
        }
    }
    b.primitive_id().set(listed.w());
    let output = |value| reflection.outputs.iter().find(|element| element.system_value == Some(value));
    let chosen = |value| output(value).map(|element| leading(element.register).masked(element.mask).x());
    let places = reflection.outputs.iter().any(|element| element.register == BOUNDS_REGISTER);
    if let Some(position) = output(SystemValue::Position).filter(|_| places) {
        place(b, b.output(position.register), chosen(SystemValue::ViewportArrayIndex).unwrap_or(b.lit(0u32)));
    }
    let mut vertex = b.collect_vertex(&linkage, None);

    let route = || b.supplied(Constant::Route);
    let mut dropped = b.lit(false);
    // A layer that the targets lack is layer 0.
    if let Some(layer) = chosen(SystemValue::RenderTargetArrayIndex) {
        dropped = dropped | layer.lt(route().y()).select(layer, 0u32).ne(route().x());
    }
    if let Some(viewport) = chosen(SystemValue::ViewportArrayIndex).filter(|_| !places) {
        dropped = dropped | viewport.lt(VIEWPORTS).select(viewport, 0u32).ne(route().z());
    }
    if let (Some(cull), Some(position)) = (wireframe, output(SystemValue::Position)) {
        let corners = [0, 1, 2].map(|lane| vertices.load(listed.lane(lane) + position.register).bitcast(Kind::Float));
        dropped = dropped | is_culled(corners, cull);
    }
    vertex.position = dropped.select(NOWHERE, vertex.position);
    b.return_vertex(&linkage, vertex);
    b.finish(ShaderStage::Vertex, 0, Linkage::default())
}
