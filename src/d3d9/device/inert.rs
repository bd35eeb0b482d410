//! Warnings of states that are accepted and have no effect, one for each.

use crate::d3d9::state::{Dirty, State, unit_of};
use crate::d3d9::{DMAP_SAMPLER, Format, RenderState as Rs, SamplerState, ShadeMode, ZBuffer};
use crate::gpu::Capabilities;

/// The names of the states that have had their warning.
#[derive(Default)]
pub(crate) struct Inert(Vec<&'static str>);

impl Inert {
    #[cold]
    pub fn warn(&mut self, name: &'static str) {
        if !self.0.contains(&name) {
            self.0.push(name);
            // Ordinary games set such states, so this is below the default level.
            log::info!("this has no effect: {name}");
        }
    }

    /// Warns of the states that a draw is about to ignore.
    pub fn review(&mut self, state: &State, engine: &Capabilities) {
        for row in Rs::ROWS {
            let value = state.render[row.number as usize];
            let works = match row.number {
                number if number == Rs::ZEnable.number() => value != ZBuffer::UseW.0,
                number if number == Rs::ShadeMode.number() => value != ShadeMode::Phong.0,
                number if number == Rs::AdaptiveTessY.number() => value == Format::Atoc.0,
                number if number == Rs::MultiSampleMask.number() => engine.reaches_samples(),
                number => !Rs::EFFECTS[number as usize].contains(Dirty::INERT),
            };
            if !works && value != (row.default)() {
                self.warn(row.name);
            }
        }
        for row in SamplerState::ROWS {
            let number = row.number as usize;
            if SamplerState::EFFECTS[number].contains(Dirty::INERT)
                && state.samplers.iter().any(|sampler| sampler[number] != (row.default)())
            {
                self.warn(row.name);
            }
        }
        if unit_of(DMAP_SAMPLER).is_some_and(|unit| state.textures[unit].is_some()) {
            self.warn("the displacement map");
        }
    }
}
