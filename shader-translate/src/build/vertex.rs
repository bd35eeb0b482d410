//! The entry point of a vertex shader: assembly, the position's corrections, and the varyings.

use std::borrow::Cow;

use naga::{Binding, BuiltIn, ShaderStage};
use smallvec::SmallVec;

use super::entry::location;
use super::value::lanes_of;
use super::{Body, Builder, Kind, Register, Value};
use crate::layout::Constant;
use crate::legacy::state;
use crate::linkage::{Semantic, Source};
use crate::reflection::{Interpolation, SystemValue};
use crate::variant::{Assembly, Cull};
use crate::{Error, Linkage, Translation};

/// A position that every clipper drops.
pub(crate) const NOWHERE: [f32; 4] = [2.0, 2.0, 2.0, 1.0];

/// Direct3D's limit, and WebGPU's.
const MAX_CLIP_DISTANCES: usize = 8;

/// What a vertex hands to the rasteriser.
pub(crate) struct Vertex<'a> {
    /// In clip space, as the program wrote it.
    pub position: Value<'a>,
    /// One for each varying of the linkage.
    varyings: SmallVec<Value<'a>, 8>,
    clip_distances: SmallVec<Value<'a>, 2>,
}

impl<'a> Builder<'a> {
    pub(super) fn vertex_shader(&'a self, body: Body) -> Result<Translation, Error> {
        let linkage = self.vertex_linkage();
        if self.has_instance_blocks() {
            self.select_instance(match self.variant.vertex.block_attribute.map(u32::from) {
                None => self.built_in(BuiltIn::InstanceIndex),
                Some(location) if self.reflection.inputs.iter().any(|input| input.register == location) => {
                    return Err(Error::Unsupported(format!("location {location} is both an input and the block's")));
                }
                Some(location) => self.attribute(location, Kind::Uint).x(),
            });
        }
        let index = || self.built_in(BuiltIn::VertexIndex);
        let vertex = match self.variant.vertex.assembly {
            Assembly::Native => {
                self.fetch_inputs(&index, &|| self.instance());
                body(self)?;
                self.collect_vertex(&linkage, None)
            }
            Assembly::Points | Assembly::Sprites => {
                self.fetch_listed(index() / 6u32);
                body(self)?;
                self.point_corner(&linkage, index())
            }
            Assembly::PointCorners(cull) | Assembly::SpriteCorners(cull) => {
                self.culled_point_corner(body, &linkage, index(), cull)?
            }
            Assembly::Wireframe(cull) => self.edge_end(body, &linkage, index(), cull)?,
        };
        self.return_vertex(&linkage, vertex);
        self.finish(ShaderStage::Vertex, 0, Linkage::default())
    }

    /// The variant's linkage, or else every output at its default location.
    pub fn vertex_linkage(&self) -> Cow<'a, Linkage> {
        self.variant.vertex.linkage.as_ref().map(Cow::Borrowed).unwrap_or_else(|| {
            let is_varying = |value| !matches!(value, Some(SystemValue::Position | SystemValue::PointSize));
            Cow::Owned(self.default_linkage(self.reflection.outputs.iter().filter(|it| is_varying(it.system_value))))
        })
    }

    fn instance(&'a self) -> Value<'a> {
        if self.has_instance_blocks() { self.lit(0u32) } else { self.built_in(BuiltIn::InstanceIndex) }
    }

    /// Fetches the inputs of the vertex at `place` in the assembly list.
    fn fetch_listed(&'a self, place: Value<'a>) {
        let four = self.heap().load(self.supplied(Constant::Draw).y() + (place >> 2u32));
        let pair = (place & 2u32).select(four.swizzle(&[2, 3]), four.xy());
        let vertex = (place & 1u32).select(pair.y(), pair.x());
        self.fetch_inputs(&|| vertex, &|| self.instance());
    }

    /// One of the six corners of the two triangles of the point that was just shaded.
    fn point_corner(&'a self, linkage: &Linkage, index: Value<'a>) -> Vertex<'a> {
        // The corners (0, 0), (1, 0), (0, 1) and (0, 1), (1, 0), (1, 1): clockwise from the top left.
        let corner = (self.lit([0b110010u32, 0b101100]) >> (index % 6u32) & 1u32).convert(Kind::Float);
        let is_sprite = matches!(self.variant.vertex.assembly, Assembly::Sprites | Assembly::SpriteCorners(_));
        let sprite = is_sprite.then(|| corner.join([0.0, 1.0]));
        let mut vertex = self.collect_vertex(linkage, sprite);
        let limits = self.state(state::POINT_SIZE);
        let size = self.system_outputs(SystemValue::PointSize).next().unwrap_or(limits.x());
        let extent =
            self.supplied_floats(Constant::Viewport).xy() * (size.clamp(limits.y(), limits.z()) * vertex.position.w());
        vertex.position = vertex.position.with(3, vertex.position.xy() + (corner * [2.0, -2.0] + [-1.0, 1.0]) * extent);
        vertex
    }

    /// One of the eighteen corners of a triangle's three points.
    fn culled_point_corner(
        &'a self,
        body: Body,
        linkage: &Linkage,
        index: Value<'a>,
        cull: Cull,
    ) -> Result<Vertex<'a>, Error> {
        let function = self.function("shade", || body(self))?;
        let (first, own) = (index / 18u32 * 3u32, index / 6u32);
        // The point's own vertex comes last, so that its outputs stay in the registers.
        let positions = [1u32, 2, 3].map(|step| {
            self.fetch_listed(first + (own + step) % 3u32);
            self.call(function);
            self.collect_vertex(linkage, None).position
        });
        let mut vertex = self.point_corner(linkage, index);
        vertex.position = is_culled(positions, cull).select(NOWHERE, vertex.position);
        Ok(vertex)
    }

    /// One of the six ends of a triangle's three edges.
    fn edge_end(&'a self, body: Body, linkage: &Linkage, index: Value<'a>, cull: Cull) -> Result<Vertex<'a>, Error> {
        let (first, corner) = (index / 6u32 * 3u32, ((index % 6u32 + 1u32) >> 1u32) % 3u32);
        let is_flat = |index: usize| linkage.varyings[index].interpolation == Interpolation::Flat;
        if cull == Cull::None && !(0..linkage.varyings.len()).any(is_flat) {
            self.fetch_listed(first + corner);
            body(self)?;
            return Ok(self.collect_vertex(linkage, None));
        }
        let function = self.function("shade", || body(self))?;
        let [mut vertex, second, third] = [0u32, 1, 2].map(|place| {
            self.fetch_listed(first + place);
            self.call(function);
            self.collect_vertex(linkage, None)
        });
        let culled = is_culled([&vertex, &second, &third].map(|vertex| vertex.position), cull);
        let pick = |a: &mut Value<'a>, b, c| *a = corner.eq(0u32).select(*a, corner.eq(1u32).select(b, c));
        pick(&mut vertex.position, second.position, third.position);
        for (index, varying) in vertex.varyings.iter_mut().enumerate().filter(|(index, _)| !is_flat(*index)) {
            pick(varying, second.varyings[index], third.varyings[index]);
        }
        for (index, distance) in vertex.clip_distances.iter_mut().enumerate() {
            pick(distance, second.clip_distances[index], third.clip_distances[index]);
        }
        vertex.position = culled.select(NOWHERE, vertex.position);
        Ok(vertex)
    }

    /// The lanes of the outputs that are this system value, as floats.
    fn system_outputs(&'a self, value: SystemValue) -> impl Iterator<Item = Value<'a>> {
        let elements = self.reflection.outputs.iter().filter(move |element| element.system_value == Some(value));
        elements.flat_map(|element| {
            lanes_of(element.mask).map(|lane| self.output(element.register).read(1 << lane).bitcast(Kind::Float))
        })
    }

    /// Where fixed function leaves the position that user clip planes test, in world space.
    pub fn clip_position(&'a self) -> Register<'a> {
        self.register("world", 0, Kind::Float)
    }

    /// The output with this semantic, and Direct3D's defaults in the lanes that the program does not write.
    fn semantic_output(&'a self, semantic: Semantic, clamp_colors: bool) -> Value<'a> {
        let mut value = self.lit(match (semantic.usage, semantic.index) {
            (Semantic::COLOR, 0) => [1.0; 4],
            (Semantic::COLOR, _) => [0.0; 4],
            _ => [0.0, 0.0, 0.0, 1.0],
        });
        for element in self.reflection.outputs.iter().filter(|element| Semantic::of(element) == semantic) {
            value = value.with(element.mask, self.output(element.register).read(element.mask));
        }
        let clamped = match semantic.usage {
            Semantic::COLOR => clamp_colors || self.reflection.model.0 < 3,
            Semantic::FOG => self.reflection.model.0 < 3 && self.reflection.model.0 > 0,
            _ => false,
        };
        if clamped { value.saturate() } else { value }
    }

    /// Reads the output registers. A `sprite` coordinate replaces every texture coordinate.
    pub fn collect_vertex(&'a self, linkage: &Linkage, sprite: Option<Value<'a>>) -> Vertex<'a> {
        let outputs = &self.reflection.outputs;
        let position = match outputs.iter().find(|element| element.system_value == Some(SystemValue::Position)) {
            Some(element) => self.output(element.register).load().bitcast(Kind::Float),
            None => self.lit(NOWHERE),
        };
        let planes = (0..6).filter(|plane| self.variant.vertex.clip_planes >> plane & 1 != 0).map(|plane| {
            let tested = if self.reflection.model.0 == 0 { self.clip_position().load() } else { position };
            tested.dot(self.state(state::CLIP_PLANES + plane))
        });
        let mut clip_distances: SmallVec<_, _> = planes.chain(self.system_outputs(SystemValue::ClipDistance)).collect();
        if clip_distances.len() > MAX_CLIP_DISTANCES {
            self.fail(Error::Limit { what: "clip distances", limit: MAX_CLIP_DISTANCES });
        }
        let semantic = |semantic: Semantic| match sprite {
            Some(sprite) if semantic.usage == Semantic::TEXCOORD => sprite,
            _ => self.semantic_output(semantic, linkage.clamp_colors),
        };
        let fog = Semantic::new(Semantic::FOG, 0);
        let lane = |source: Option<Source>| match source {
            Some(Source::Semantic(name, lane)) => semantic(name).lane(lane),
            Some(Source::Register(register, lane)) => self.output(register.into()).swizzled(&[lane]),
            Some(Source::Fog) if outputs.iter().any(|element| Semantic::of(element) == fog) => semantic(fog).x(),
            Some(Source::Fog) => semantic(Semantic::new(Semantic::COLOR, 1)).w(),
            Some(Source::Clip(index)) => clip_distances.get(usize::from(index)).copied().unwrap_or(self.lit(0.0)),
            Some(Source::Cull(index)) => {
                let distance = self.system_outputs(SystemValue::CullDistance).nth(index.into());
                distance.map_or(self.lit(1.0), |distance| distance.ge(0.0).convert(Kind::Float))
            }
            Some(Source::Depth(lane)) => position.lane(lane),
            Some(Source::PrimitiveId) => {
                self.system_outputs(SystemValue::PrimitiveId).next().unwrap_or_else(|| self.primitive_id().load().x())
            }
            Some(Source::Block(..) | Source::Position(_)) | None => self.lit(0.0),
        };
        let varyings = linkage.varyings.iter().map(|varying| {
            let kind = if varying.integer { Kind::Uint } else { Kind::Float };
            self.vector(&varying.lanes.map(lane)).resize(varying.width.max(1)).bitcast(kind)
        });
        let varyings = varyings.collect();
        if linkage.sources().any(|source| matches!(source, Source::Clip(_))) {
            clip_distances.clear();
        }
        Vertex { position, varyings, clip_distances }
    }

    /// Where an entry point that knows the primitive's number leaves it, for a pixel shader's `SV_PrimitiveID`.
    pub fn primitive_id(&'a self) -> Register<'a> {
        self.register("primitive", 0, Kind::Uint)
    }

    /// Ends the entry point with `vertex` as its result.
    pub fn return_vertex(&'a self, linkage: &Linkage, vertex: Vertex<'a>) {
        let mut position = vertex.position;
        let viewport = || self.supplied_floats(Constant::Viewport);
        if self.variant.vertex.half_pixel {
            position = position.with(3, position.xy() + viewport().xy() * [1.0, -1.0] * position.w());
        }
        let (plain, w) = (position.z(), position.w());
        let z = if self.variant.vertex.depth_bias { plain + viewport().z() * w } else { plain };
        if linkage.sources().any(|source| matches!(source, Source::Depth(_))) {
            position = position.with(4, w * 0.5);
        } else if self.variant.vertex.depth_bias {
            // Direct3D clips before it adds the bias, so the bias takes no vertex across the near or far plane.
            let is_inside = |z: Value<'a>| z.ge(0.0) & z.le(w);
            position = position.with(4, is_inside(plain).select(z.clamp(0.0, w), is_inside(z).select(plain, z)));
        }

        let mut members = Vec::with_capacity(linkage.varyings.len() + 2);
        members.push(self.member("position".into(), Binding::BuiltIn(BuiltIn::Position { invariant: true }), position));
        for (varying, mut value) in linkage.varyings.iter().zip(vertex.varyings) {
            for (lane, source) in varying.lanes.iter().enumerate() {
                match *source {
                    Some(Source::Depth(2)) => value = value.with(1 << lane, z),
                    Some(Source::Position(from)) => value = value.with(1 << lane, position.lane(from)),
                    Some(Source::Block(index, from)) => {
                        value = value.with(1 << lane, self.forwarded_register(index).lane(from));
                    }
                    _ => {}
                }
            }
            let binding = location(varying.location.into(), Some(varying.interpolation));
            members.push(self.member(format!("o{}", varying.location), binding, value));
        }
        if !vertex.clip_distances.is_empty() {
            members.push(self.clip_distance_member(&vertex.clip_distances));
        }
        self.return_members(members);
    }
}

/// Whether the triangle with these clip-space corners is dropped.
pub(crate) fn is_culled(corners: [Value; 3], cull: Cull) -> Value {
    // This determinant has the sign of the area on the screen, even where a corner is behind the eye.
    let [p, q, r] = corners.map(|corner| corner.swizzle(&[0, 1, 3]));
    let area = || p.dot(q.math(naga::MathFunction::Cross, &[r]));
    match cull {
        Cull::None => p.b.lit(false),
        Cull::Clockwise => area().lt(0.0),
        Cull::CounterClockwise => area().gt(0.0),
    }
}
