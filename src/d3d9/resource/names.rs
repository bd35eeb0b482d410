//! Labels, and how messages name resources.

use std::fmt::{self, Display};
use std::sync::Arc;

use super::{Images, Kind, Member, Pools};
use crate::d3d9::*;
use crate::user_data::labelled;

labelled!(VertexShader, PixelShader, VertexDeclaration, Volume);
labelled!(VertexBuffer, IndexBuffer: |buffer, label| buffer.0.engine.set_label(label));
labelled!(BaseTexture: |texture, label| texture.0.label_engine(label));
labelled!(Surface: |surface, label| {
    if surface.stands_alone() {
        surface.images.label_engine(label);
    }
});

impl Images {
    fn label_engine(&self, label: &str) {
        self.engine().inspect(|texture| texture.set_label(label));
    }

    /// Such as `the 64x64 Dxt1 cube map "sky"`.
    pub fn name(&self) -> impl Display {
        fmt::from_fn(move |formatter| {
            let ([width, height, _], format) = (self.desc.size, self.desc.format);
            let (kind, data) = match self.desc.kind {
                Kind::Texture => ("2D texture", &self.user_data),
                Kind::Cube => ("cube map", &self.user_data),
                Kind::Volume => ("3D texture", &self.user_data),
                Kind::Plain => ("plain surface", &self.image_data[0]),
                _ if self.swap_chain.get().is_some() => ("back buffer", &self.image_data[0]),
                _ if self.desc.usage.contains(Usage::DEPTHSTENCIL) => ("depth buffer", &self.image_data[0]),
                _ => ("render target", &self.image_data[0]),
            };
            data.name(format_args!("{width}x{height} {format:?} {kind}")).fmt(formatter)
        })
    }
}

impl Surface {
    fn stands_alone(&self) -> bool {
        matches!(self.images.desc.kind, Kind::Plain | Kind::Attachment)
    }

    pub(crate) fn name(&self) -> impl Display {
        fmt::from_fn(move |formatter| {
            if !self.stands_alone() {
                let level = self.images.level(self.index);
                write!(formatter, "{} of ", self.user_data().name(format_args!("level {level}")))?;
            }
            self.images.name().fmt(formatter)
        })
    }
}

impl Pools {
    /// The names of the first few resources in the default pool, but for `implicit` surfaces.
    pub fn names_in_default(&self, implicit: &[Surface]) -> String {
        const MOST_NAMED: usize = 12;
        let name = |member: &Member| match member {
            Member::Images(images) => {
                let is_implicit = implicit.iter().any(|surface| Arc::ptr_eq(&surface.images, images));
                (!is_implicit).then(|| images.name().to_string())
            }
            Member::Buffer(buffer) => {
                let buffer = VertexBuffer(Arc::clone(buffer));
                let VertexBufferDesc { size, format, .. } = buffer.get_desc();
                let kind = if format == Format::VertexData { "vertex" } else { "index" };
                Some(buffer.user_data().name(format_args!("{size}-byte {kind} buffer")).to_string())
            }
        };
        let mut names: Vec<_> = self.default.alive().iter().filter_map(name).take(MOST_NAMED + 1).collect();
        if let Some(last) = names.get_mut(MOST_NAMED) {
            *last = "and more".into();
        }
        names.join(", ")
    }
}
