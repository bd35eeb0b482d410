//! The names of the RDEF chunk. Translation never needs them, so a damaged chunk only loses names.

use super::container::{Container, Reader};
use crate::reflection::Variable;
use crate::{Error, Reflection};

const CONSTANT_BUFFER: u32 = 0;
const SAMPLER: u32 = 3;
/// A slot of each kind for every binding, and more.
const MAX_BINDINGS: u32 = 256;
/// The size of a variable's entry.
const VARIABLE_BYTES: usize = 24;

/// Names what `reflection` lists, and adds the variables.
pub(super) fn apply(container: &Container, reflection: &mut Reflection) {
    if let Some(chunk) = container.chunk(b"RDEF") {
        read(chunk, reflection).ok();
    }
}

fn read(chunk: Reader, reflection: &mut Reflection) -> Result<(), Error> {
    let [buffer_count, buffers, binding_count, bindings] = { chunk }.words()?;
    let mut buffer_slots = Vec::new();
    let mut bindings = chunk.at(bindings)?;
    for _ in 0..binding_count.min(MAX_BINDINGS) {
        let [name, kind, _, _, _, first, count, _] = bindings.words()?;
        let name = chunk.name(name)?;
        let rename = |slot: u8, field: &mut Option<String>| match u32::from(slot).checked_sub(first) {
            Some(0) if count <= 1 => *field = Some(name.clone()),
            Some(index) if index < count => *field = Some(format!("{name}[{index}]")),
            _ => {}
        };
        match kind {
            CONSTANT_BUFFER => {
                reflection.constants.iter_mut().for_each(|range| rename(range.slot, &mut range.name));
                buffer_slots.extend(u8::try_from(first).ok().map(|slot| (name, slot)));
            }
            SAMPLER => reflection.samplers.iter_mut().for_each(|sampler| rename(sampler.slot, &mut sampler.name)),
            _ => reflection.textures.iter_mut().for_each(|texture| rename(texture.slot, &mut texture.name)),
        }
    }

    let mut buffers = chunk.at(buffers)?;
    // Buffers could share one list of variables, but no real ones do.
    let most = chunk.remaining() / VARIABLE_BYTES;
    for _ in 0..buffer_count.min(MAX_BINDINGS) {
        let [name, count, variables, ..] = buffers.words::<6>()?;
        let name = chunk.name(name)?;
        let Some(&(_, slot)) = buffer_slots.iter().find(|(other, _)| *other == name) else { continue };
        let mut variables = chunk.at(variables)?;
        for _ in 0..(count as usize).min(most.saturating_sub(reflection.variables.len())) {
            let [name, offset, size, ..] = variables.words::<6>()?;
            reflection.variables.push(Variable { name: chunk.name(name)?, slot, offset, size });
        }
    }
    Ok(())
}
