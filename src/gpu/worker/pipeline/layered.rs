//! The twin of a pipeline that reads its flat textures as layers of arrays.

use std::sync::Arc;

use d3d_shader_translate::reflection::Dimension;
use d3d_shader_translate::variant::{DualSource, TextureClass};

use super::{Pipeline, PipelineKey, Pipelines, Program};
use crate::gpu::worker::bound::PIXEL;

impl Pipeline {
    #[inline]
    pub fn may_get_twin(&self) -> bool {
        self.twin.get().is_none()
    }

    /// Counts a draw that only its textures kept from merging, and gives the sum for submission `serial`.
    pub fn count_change(&self, serial: u64) -> u32 {
        let mut changes = self.changes.lock();
        *changes = (serial, if changes.0 == serial { changes.1 + 1 } else { 1 });
        changes.1
    }
}

impl Pipelines {
    /// `None` if the layers would not reach the pixel shader as varyings, without which nothing merges.
    pub fn layered(
        &mut self,
        key: &PipelineKey,
        programs: [&Arc<Program>; 2],
        built: &mut u64,
    ) -> Option<Arc<Pipeline>> {
        let mut twin = key.clone();
        let textures = &mut twin.sampling[PIXEL].textures;
        textures.clear();
        for declared in &programs[PIXEL].reflection().textures {
            let mut variant = key.sampling[PIXEL].texture(declared.slot);
            variant.layered = variant.class == TextureClass::Filterable
                && variant.dimension.unwrap_or(declared.dimension) == Dimension::D2;
            textures.push((declared.slot, variant));
        }
        let variant = self.factory.pixel_variant(&twin, programs.map(|program| &**program), DualSource::Off);
        let pixel = self.factory.module(programs[PIXEL], variant).ok()?;
        (pixel.layout.forwarded && !pixel.layered.is_empty()).then(|| self.get(&twin, programs, built).ok())?
    }
}
