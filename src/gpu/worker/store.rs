//! The worker's resources, by id.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::buffer::Buffer;
use super::context::Context;
use super::pipeline::Program;
use super::texture::Texture;
use crate::gpu::{
    BufferId, Id, ShaderId, StreamOutputDesc, StreamOutputId, TextureId, VertexLayoutDesc, VertexLayoutId,
};

pub(super) enum Entry {
    Texture(Texture),
    Buffer(Buffer),
    Shader(Arc<Program>),
    VertexLayout(VertexLayoutDesc),
    StreamOutput(StreamOutputDesc),
}

#[derive(Default)]
pub(super) struct Store(Vec<Option<(NonZeroU32, Entry)>>);

macro_rules! accessors {
    ($name:ident, $name_mut:ident: $id:ty => $variant:ident($resource:ty)) => {
        accessors!($name: $id => $variant($resource));

        #[inline]
        pub fn $name_mut(&mut self, id: $id) -> Option<&mut $resource> {
            match self.0.get_mut(id.index as usize)? {
                Some((generation, Entry::$variant(resource))) if *generation == id.generation => Some(resource),
                _ => None,
            }
        }
    };
    ($name:ident: $id:ty => $variant:ident($resource:ty)) => {
        #[inline]
        pub fn $name(&self, id: $id) -> Option<&$resource> {
            match self.0.get(id.index as usize)? {
                Some((generation, Entry::$variant(resource))) if *generation == id.generation => Some(resource),
                _ => None,
            }
        }
    };
}

impl Store {
    accessors!(texture, texture_mut: TextureId => Texture(Texture));
    accessors!(buffer, buffer_mut: BufferId => Buffer(Buffer));
    accessors!(shader: ShaderId => Shader(Arc<Program>));
    accessors!(vertex_layout: VertexLayoutId => VertexLayout(VertexLayoutDesc));
    accessors!(stream_output: StreamOutputId => StreamOutput(StreamOutputDesc));

    pub fn insert<Desc>(&mut self, id: Id<Desc>, entry: Entry) {
        let index = id.index as usize;
        if self.0.len() <= index {
            self.0.resize_with(index + 1, || None);
        }
        self.0[index] = Some((id.generation, entry));
    }

    pub fn set_label(&mut self, id: Id<()>, label: Box<str>) {
        let entry = self.0.get_mut(id.index as usize).and_then(Option::as_mut).map(|(_, entry)| entry);
        if let Some(Entry::Texture(Texture { label: place, .. }) | Entry::Buffer(Buffer { label: place, .. })) = entry {
            *place = (!label.is_empty()).then_some(label);
        }
    }

    /// Both textures, if they are two.
    pub fn two_textures(&mut self, ids: [TextureId; 2]) -> Option<[&mut Texture; 2]> {
        ids.iter().all(|id| self.texture(*id).is_some()).then_some(())?;
        match self.0.get_disjoint_mut(ids.map(|id| id.index as usize)).ok()? {
            [Some((_, Entry::Texture(one))), Some((_, Entry::Texture(other)))] => Some([one, other]),
            _ => None,
        }
    }

    pub fn destroy(&mut self, id: Id<()>, context: &mut Context) {
        match self.0.get_mut(id.index as usize).and_then(Option::take) {
            Some((_, Entry::Texture(texture))) => texture.retire(context),
            Some((_, Entry::Buffer(buffer))) => buffer.retire(context),
            _ => {}
        }
    }

    /// A texture that the application has through wgpu stays.
    pub fn evict(&mut self, id: Id<()>, context: &mut Context) {
        match self.0.get_mut(id.index as usize).and_then(Option::as_mut) {
            Some((_, Entry::Texture(texture))) if !texture.shared => texture.take().retire(context),
            Some((_, Entry::Buffer(buffer))) => buffer.evict(context),
            _ => {}
        }
    }

    /// Drops everything that belongs to a lost device. It is made again when it is next used.
    pub fn forget_device(&mut self) {
        for (_, entry) in self.0.iter_mut().flatten() {
            match entry {
                Entry::Texture(texture) => drop(texture.take()),
                Entry::Buffer(buffer) => buffer.forget_device(),
                _ => {}
            }
        }
    }
}
