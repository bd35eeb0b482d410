//! Lets tiny draws merge although their textures differ.
//!
//! A pipeline whose draws keep changing between small textures of one kind gets a layered twin. Its pixel shader
//! samples arrays that hold copies of such textures, and finds the layers among its constants.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::gpu::worker::bound::PIXEL;
use crate::gpu::worker::context::View;
use crate::gpu::worker::{Dirty, Worker};
use crate::gpu::{ShaderResource, TextureId};

/// The changes of texture in one submission that pay for a second pipeline.
const CHANGES_WORTH_A_TWIN: u32 = 32;

#[derive(Default)]
pub(super) struct Layering {
    /// Of the last draw: a hash of its textures, and one that is equal for textures that can share arrays.
    last: [u64; 2],
}

impl Worker {
    /// For after the pixel shader's resources or the pipeline have changed. It neither ends the pass nor submits.
    #[inline]
    pub(super) fn refresh_layers(&mut self, same_pipeline: bool) {
        let Some(pipeline) = &self.derived.pipeline else { return };
        if pipeline.may_get_twin() {
            let textures = self.texture_hashes();
            let last = std::mem::replace(&mut self.derived.layering.last, textures);
            let would_merge = same_pipeline && last[0] != textures[0] && last[1] == textures[1];
            if would_merge && pipeline.count_change(self.context.serial) >= CHANGES_WORTH_A_TWIN {
                self.adopt_twin();
            }
        }
        let layered = self.derived.pipeline.as_ref().map_or(&[][..], |pipeline| &pipeline.modules[PIXEL].layered);
        let resources = &mut self.derived.resources[PIXEL];
        resources.layers.clear();
        for &slot in layered {
            let Some(view) = resources.view(slot) else { continue };
            let texture = bound_texture(&self.bound.stages[PIXEL].resources, slot);
            let layer = texture.and_then(|id| self.store.texture_mut(id)?.layer(&mut self.context, &view.texture));
            // Any other texture is an array of one layer.
            let (texture, layers, index) = match layer {
                Some(layer) => (&layer.array, (0, layer.array.depth_or_array_layers() as u16), layer.index),
                None => (&view.texture, view.layers, 0),
            };
            let (texture, dimension) = (texture.clone(), wgpu::TextureViewDimension::D2Array);
            resources.layers.push((slot, View { texture, dimension, layers, ..*view }, index));
            self.bound.dirty |= Dirty::PIXEL_CONSTANTS;
        }
    }

    fn texture_hashes(&self) -> [u64; 2] {
        let mut hashers = [(); 2].map(|()| rustc_hash::FxHasher::default());
        for (slot, view) in self.derived.resources[PIXEL].views() {
            let texture = bound_texture(&self.bound.stages[PIXEL].resources, slot);
            view.texture.hash(&mut hashers[0]);
            match texture.and_then(|id| self.store.texture(id)?.layer_kind(&view.texture, self.context.serial)) {
                Some(kind) => kind.hash(&mut hashers[1]),
                None => view.texture.hash(&mut hashers[1]),
            }
        }
        hashers.map(|hasher| hasher.finish())
    }

    #[cold]
    fn adopt_twin(&mut self) {
        let (Some(pipeline), Some(programs)) = (&self.derived.pipeline, &self.derived.programs) else { return };
        let built = &mut self.context.statistics.pipelines_built;
        let twin = pipeline.twin.get_or_init(|| self.pipelines.layered(&self.derived.key, programs.each_ref(), built));
        if let Some(twin) = twin.as_ref().map(Arc::clone) {
            self.adopt_pipeline(twin);
        }
    }
}

fn bound_texture(resources: &[Option<ShaderResource>], slot: u8) -> Option<TextureId> {
    match resources.get(usize::from(slot))? {
        Some(ShaderResource::Texture(view)) => Some(view.texture),
        _ => None,
    }
}
