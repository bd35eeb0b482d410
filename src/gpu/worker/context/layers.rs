//! Arrays that hold copies of small textures, so that draws with different textures can share a bind group.

use super::Context;

/// A larger texture is not worth its memory twice. This is 256 × 256 texels of four bytes, with their mips.
const MOST_LAYER_BYTES: u64 = 384 << 10;
/// GPUs pad every layer.
const LEAST_LAYER_BYTES: u64 = 4 << 10;
const ARRAY_BYTES: u64 = 4 << 20;
const MOST_BYTES: u64 = 64 << 20;
/// WebGPU's default limit.
const MOST_LAYERS: u64 = 256;

/// What the textures of one array have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LayerKind {
    format: wgpu::TextureFormat,
    size: wgpu::Extent3d,
    levels: u32,
    srgb_views: bool,
    bytes: u64,
}

pub(crate) struct Layer {
    pub array: wgpu::Texture,
    pub index: u16,
}

struct Array {
    kind: LayerKind,
    texture: wgpu::Texture,
    /// The lowest last.
    free: Vec<u16>,
}

#[derive(Default)]
pub(crate) struct Layers {
    arrays: Vec<Array>,
    /// Given back, but perhaps still read by draws of this submission.
    pub released: Vec<Layer>,
}

impl LayerKind {
    /// For a flat texture whose levels take `bytes` together, unless that is too much.
    pub fn of(texture: &wgpu::Texture, srgb_views: bool, bytes: u64) -> Option<Self> {
        let (format, size, levels) = (texture.format(), texture.size(), texture.mip_level_count());
        (bytes <= MOST_LAYER_BYTES).then(|| Self {
            format,
            size,
            levels,
            srgb_views,
            bytes: bytes.max(LEAST_LAYER_BYTES),
        })
    }

    fn layers(self) -> u16 {
        (ARRAY_BYTES / self.bytes).min(MOST_LAYERS) as u16
    }

    fn array_bytes(self) -> u64 {
        self.bytes * u64::from(self.layers())
    }
}

impl Context {
    /// Copies `source` to a free layer, unless the arrays have taken all their memory. The copy comes before every
    /// command of this submission, so none of those may write the source.
    pub fn copy_to_layer(&mut self, source: &wgpu::Texture, kind: LayerKind) -> Option<Layer> {
        let known = self.layers.arrays.iter().position(|array| array.kind == kind && !array.free.is_empty());
        let position = known.or_else(|| self.add_array(kind))?;
        let array = &mut self.layers.arrays[position];
        let layer = Layer { array: array.texture.clone(), index: array.free.pop()? };
        for mip_level in 0..kind.levels {
            let origin = wgpu::Origin3d { x: 0, y: 0, z: layer.index.into() };
            self.early_encoder().copy_texture_to_texture(
                wgpu::TexelCopyTextureInfo { mip_level, ..source.as_image_copy() },
                wgpu::TexelCopyTextureInfo { mip_level, origin, ..layer.array.as_image_copy() },
                kind.size.mip_level_size(mip_level, wgpu::TextureDimension::D2).physical_size(kind.format),
            );
        }
        Some(layer)
    }

    fn add_array(&mut self, kind: LayerKind) -> Option<usize> {
        let arrays = &mut self.layers.arrays;
        if arrays.iter().map(|array| array.kind.array_bytes()).sum::<u64>() + kind.array_bytes() > MOST_BYTES {
            return None;
        }
        let other_formats = [kind.format.add_srgb_suffix()];
        let texture = self.wgpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("small textures"),
            size: wgpu::Extent3d { depth_or_array_layers: kind.layers().into(), ..kind.size },
            mip_level_count: kind.levels,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: kind.format,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: if kind.srgb_views { &other_formats } else { &[] },
            texture_binding_view_dimension: None,
        });
        arrays.push(Array { kind, texture, free: (0..kind.layers()).rev().collect() });
        Some(arrays.len() - 1)
    }

    /// For after a submission. An array that has no layer in use is retired.
    pub(super) fn free_released_layers(&mut self) {
        let Layers { arrays, released } = &mut self.layers;
        for layer in released.drain(..) {
            let Some(position) = arrays.iter().position(|array| array.texture == layer.array) else { continue };
            let array = &mut arrays[position];
            array.free.push(layer.index);
            if array.free.len() == usize::from(array.kind.layers()) {
                self.retired_textures.push(arrays.remove(position).texture);
            }
        }
    }
}
