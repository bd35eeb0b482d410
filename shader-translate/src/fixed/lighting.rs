//! Lights and the material.

use super::registers::{self, light};
use super::vertex::{Camera, register, unit};
use super::{ColorSource, Lighting};
use crate::build::{Builder, Kind, Value};

/// How one light reaches a vertex.
struct Ray<'a> {
    /// The unit vector to the light.
    direction: Value<'a>,
    /// What distance and the cone leave of it.
    strength: Value<'a>,
}

impl Lighting {
    pub(super) fn light_count(&self) -> u8 {
        self.directional_lights.saturating_add(self.point_lights).saturating_add(self.spotlights).min(8)
    }

    fn ray<'a>(&self, b: &'a Builder, index: u8, camera: &Camera<'a>) -> Ray<'a> {
        let field = |field| light_field(b, index, field);
        if index < self.directional_lights {
            return Ray { direction: field(light::BACKWARDS).xyz(), strength: b.lit(1.0) };
        }
        let offset = field(light::POSITION).xyz() - camera.position();
        let (direction, square) = (unit(offset), offset.dot(offset));
        let distance = square.sqrt();
        let weakening = field(light::ATTENUATION).xyz().dot(b.vector(&[b.lit(1.0), distance, square]));
        let strength = distance.le(field(light::POSITION).w()).select(1.0 / weakening.max(1e-20), 0.0);
        if index - self.directional_lights < self.point_lights {
            return Ray { direction, strength };
        }
        let (cone, cosine) = (field(light::CONE), direction.dot(field(light::BACKWARDS).xyz()));
        let penumbra = ((cosine - cone.y()) / (cone.x() - cone.y())).pow(cone.z());
        let spot = cosine.le(cone.y()).select(0.0, cosine.gt(cone.x()).select(1.0, penumbra));
        Ray { direction, strength: strength * spot }
    }

    /// The lit diffuse and specular colours of a vertex that has `colors`.
    pub(super) fn shade<'a>(
        &self,
        b: &'a Builder,
        camera: &Camera<'a>,
        colors: [Option<Value<'a>>; 2],
    ) -> [Value<'a>; 2] {
        let material = |index: u16| {
            let own = match self.sources[usize::from(index)] {
                ColorSource::Material => None,
                ColorSource::Color1 => colors[0],
                ColorSource::Color2 => colors[1],
            };
            own.unwrap_or_else(|| register(b, registers::MATERIAL + index))
        };
        let mut ambient = register(b, registers::AMBIENT).xyz();
        let (mut diffuse, mut specular) = (None, None);
        for index in 0..self.light_count() {
            let Ray { direction, strength } = self.ray(b, index, camera);
            ambient = ambient + light_field(b, index, light::AMBIENT).xyz() * strength;
            let Some(normal) = camera.normal() else { continue };
            let facing = normal.dot(direction);
            add(&mut diffuse, light_field(b, index, light::DIFFUSE).xyz() * (facing.max(0.0) * strength));
            if self.specular {
                let halfway = normal.dot(unit(direction - camera.view()));
                let highlight = halfway.pow(register(b, registers::MATERIAL + 4).x()) * strength;
                let highlight = (facing.gt(0.0) & halfway.gt(0.0)).select(highlight, 0.0);
                add(&mut specular, light_field(b, index, light::SPECULAR) * highlight);
            }
        }
        let mut color = Some(material(3).xyz() + material(1).xyz() * ambient);
        if let Some(diffuse) = diffuse {
            add(&mut color, material(0).xyz() * diffuse);
        }
        let zero = b.zero(Kind::Float, 4);
        let specular = if self.specular { specular.map(|specular| material(2) * specular) } else { colors[1] };
        [color.unwrap_or(zero).join(material(0).w()), specular.unwrap_or(zero)]
    }
}

fn light_field<'a>(b: &'a Builder, index: u8, field: u16) -> Value<'a> {
    register(b, registers::LIGHTS + u16::from(index) * light::SIZE + field)
}

pub(super) fn add<'a>(sum: &mut Option<Value<'a>>, term: Value<'a>) {
    *sum = Some(sum.map_or(term, |sum| sum + term));
}
