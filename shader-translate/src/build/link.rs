//! Gives a shader's inputs or outputs their locations.

use smallvec::SmallVec;

use super::Builder;
use super::value::lanes_of;
use crate::Linkage;
use crate::linkage::{MAX_VARYINGS, Semantic, Source};
use crate::reflection::{Element, Interpolation, Scalar, SystemValue};
use crate::variant::{ConstantLayout, Fog, TextureClass};

impl Builder<'_> {
    /// What a lane of an element links to.
    pub(super) fn source(&self, element: &Element, lane: u8) -> Source {
        if self.is_legacy() {
            Source::Semantic(Semantic::of(element), lane)
        } else if element.system_value == Some(SystemValue::PrimitiveId) {
            Source::PrimitiveId
        } else {
            Source::Register(element.register as u8, lane)
        }
    }

    /// The lanes of a pixel shader's input that get a value. The compiler does not know which samplers are shadow maps,
    /// so it leaves the reference out of a coordinate's declaration, and hardware passes it all the same.
    pub(super) fn received_lanes(&self, element: &Element) -> u8 {
        let has_shadow_map = self.variant.textures.iter().any(|(_, texture)| texture.class == TextureClass::Shadow);
        let is_alone = self.reflection.inputs.iter().filter(|other| other.register == element.register).count() == 1;
        element.mask | if has_shadow_map && is_alone && element.mask & 0b11 == 0b11 { 0b100 } else { 0 }
    }

    fn interpolation(&self, element: &Element) -> Interpolation {
        let color = self.is_legacy() && Semantic::of(element).usage == Semantic::COLOR;
        let flat = element.scalar != Scalar::Float || color && self.variant.pixel.flat_colors;
        if flat { Interpolation::Flat } else { element.interpolation }
    }

    /// Each element at its default location. Semantics that have none take the free ones, in their own order.
    pub(super) fn default_linkage<'e>(&self, elements: impl Iterator<Item = &'e Element>) -> Linkage {
        let default_location = |element: &Element| match self.is_legacy() {
            true => Semantic::of(element).default_location(),
            false => Some(element.register as u8),
        };
        let mut elements: SmallVec<_, 16> = elements.map(|element| (default_location(element), element)).collect();
        elements.sort_by_key(|(location, element)| (location.is_none(), &element.semantic, element.semantic_index));
        let mut linkage = Linkage::default();
        for (location, element) in elements {
            let location = location.unwrap_or_else(|| linkage.free_location());
            let (interpolation, integer) = (self.interpolation(element), element.scalar != Scalar::Float);
            for lane in lanes_of(if self.is_legacy() { 15 } else { element.mask }) {
                linkage.place(location, lane, self.source(element, lane), interpolation, integer);
            }
        }
        linkage.varyings.sort_by_key(|varying| varying.location);
        linkage
    }

    /// The varyings of a pixel shader, a forwarded block aside.
    pub(super) fn pixel_linkage(&self) -> Linkage {
        let pixel = &self.variant.pixel;
        let elements = || {
            self.reflection.inputs.iter().filter(|element| match element.system_value {
                Some(SystemValue::Position | SystemValue::FrontFace | SystemValue::SampleIndex) => false,
                Some(SystemValue::PrimitiveId) => !pixel.primitive_index,
                _ => true,
            })
        };
        let with_extras = |mut linkage: Linkage| {
            let placed = linkage.sources().any(|source| source == Source::Fog);
            let fog = (self.fog() == Fog::Vertex && !placed).then_some(Source::Fog);
            let clip = (0..pixel.clip_distances.min(8)).map(Source::Clip);
            let cull = (0..pixel.cull_distances.min(8)).map(Source::Cull);
            let depth = [2, 3].map(Source::Depth).into_iter().filter(|_| pixel.clamp_depth);
            for source in fog.into_iter().chain(clip).chain(cull).chain(depth) {
                linkage.pack(&[source], Interpolation::Perspective);
            }
            // Clip distances and built-ins count as varyings too.
            if pixel.thin_lines && linkage.varying_count() < MAX_VARYINGS - 3 {
                linkage.pack(&[0, 1, 3].map(Source::Position), Interpolation::Perspective);
            }
            Linkage { clamp_colors: self.reflection.model.0 < 3, ..linkage }
        };
        if self.variant.constants == ConstantLayout::Direct {
            let mut linkage = self.default_linkage(elements());
            if let (Fog::Vertex, Some(location)) = (self.fog(), Semantic::new(Semantic::FOG, 0).default_location()) {
                linkage.place(location, 0, Source::Fog, Interpolation::Perspective, false);
            }
            let linkage = with_extras(linkage);
            if linkage.varyings.iter().all(|varying| usize::from(varying.location) < MAX_VARYINGS) {
                return linkage;
            }
        }
        // Whole elements are cheaper to reassemble; single lanes waste no room.
        let packed = |run: usize| {
            let mut linkage = Linkage::default();
            for element in elements() {
                let sources: SmallVec<_, 4> =
                    lanes_of(self.received_lanes(element)).map(|lane| self.source(element, lane)).collect();
                sources.chunks(run).for_each(|sources| linkage.pack(sources, self.interpolation(element)));
            }
            with_extras(linkage)
        };
        Some(packed(4)).filter(|linkage| linkage.varying_count() < MAX_VARYINGS - 2).unwrap_or_else(|| packed(1))
    }
}
