//! Textures and buffers that hold something for a few commands. Commands run in order, so they are reused at once.

use super::{Context, Image};
use crate::format::Format;

/// The scratch textures that are kept.
const MOST_TEXTURES: usize = 32;

/// Tells apart the scratch textures that can be in use together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// For this part of a split pass.
    PartDepth(u8),
    Counter,
    BlitSource,
    Resolved,
    Copy,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// The most recently used last.
    textures: Vec<(Purpose, wgpu::Texture)>,
    buffers: [Option<wgpu::Buffer>; 2],
}

impl Context {
    /// A flat texture of one level in the format of `like`.
    pub(super) fn scratch_like(
        &mut self,
        purpose: Purpose,
        like: &super::Attachment,
        size: [u32; 2],
    ) -> super::Attachment {
        let renderable = like.image.texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT);
        let texture = self.scratch_texture(purpose, like.format(), size, like.samples(), renderable);
        Image { texture, ..like.image.clone() }.attachment(0, 0)
    }

    /// A texture with one sample, in the size and format of `like`.
    pub(super) fn scratch_single(&mut self, like: &super::Attachment) -> super::Attachment {
        let texture = self.scratch_texture(Purpose::Resolved, like.format(), like.size(), 1, true);
        Image { texture, ..like.image.clone() }.attachment(0, 0)
    }

    pub(super) fn scratch_target(
        &mut self,
        purpose: Purpose,
        format: Format,
        size: [u32; 2],
        samples: u32,
    ) -> super::Attachment {
        let native = format.info().native.unwrap_or(wgpu::TextureFormat::Rgba8Unorm);
        Image { texture: self.scratch_texture(purpose, native, size, samples, true), format, storage: format }
            .attachment(0, 0)
    }

    fn scratch_texture(
        &mut self,
        purpose: Purpose,
        format: wgpu::TextureFormat,
        size: [u32; 2],
        sample_count: u32,
        renderable: bool,
    ) -> wgpu::Texture {
        let usage = self.flat_usage(sample_count, renderable);
        let known = self.scratch.textures.iter().position(|(known, texture)| {
            (*known, texture.format(), [texture.width(), texture.height()], texture.sample_count(), texture.usage())
                == (purpose, format, size, sample_count, usage)
        });
        let texture = known.map(|index| self.scratch.textures.remove(index).1).unwrap_or_else(|| {
            self.create_flat_texture(&format!("scratch: {purpose:?}"), format, size, sample_count, renderable)
        });
        let textures = &mut self.scratch.textures;
        if textures.len() == MOST_TEXTURES {
            self.held_bytes += super::MOST_HELD_BYTES / 4;
            self.retired_textures.push(textures.remove(0).1);
        }
        textures.push((purpose, texture.clone()));
        texture
    }

    pub fn create_flat_texture(
        &self,
        label: &str,
        format: wgpu::TextureFormat,
        [width, height]: [u32; 2],
        sample_count: u32,
        renderable: bool,
    ) -> wgpu::Texture {
        self.wgpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: self.flat_usage(sample_count, renderable),
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    fn flat_usage(&self, sample_count: u32, renderable: bool) -> wgpu::TextureUsages {
        use wgpu::TextureUsages as Usage;
        let mut usage = Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST;
        usage.set(Usage::RENDER_ATTACHMENT, renderable);
        self.capabilities().usages(usage, sample_count)
    }

    /// One of two storage buffers, of at least `size` bytes.
    pub fn scratch_buffer(&mut self, which: usize, size: u64) -> wgpu::Buffer {
        match self.scratch.buffers[which].take() {
            Some(buffer) if buffer.size() >= size => return self.scratch.buffers[which].insert(buffer).clone(),
            Some(small) => self.retire_buffer(small),
            None => {}
        }
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let size = size.next_power_of_two().min(size.next_multiple_of(16 << 20)).max(64 << 10);
        let buffer = self.create_buffer("scratch", size, usage);
        self.scratch.buffers[which].insert(buffer).clone()
    }
}
