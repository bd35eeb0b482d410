//! The names and types of the RDEF chunk. Translation never needs them, so a damaged chunk only loses names.

use super::container::Container;
use crate::reader::{Budget, Reader};
use crate::reflection::{Member, Type, Variable};
use crate::types::DEEPEST_STRUCT;
use crate::{Error, Reflection};

const CONSTANT_BUFFER: u32 = 0;
const SAMPLER: u32 = 3;
/// A slot of each kind for every binding, and more.
const MAX_BINDINGS: u32 = 256;
/// The memory that the variables may take, for each byte of the chunk. Entries can share names and types.
const GROWTH: usize = 64;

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
    let mut budget = Budget::new(GROWTH * chunk.remaining(), "bytes of variables");
    for _ in 0..buffer_count.min(MAX_BINDINGS) {
        let [name, count, variables, ..] = buffers.words::<6>()?;
        let name = chunk.name(name)?;
        let Some(&(_, slot)) = buffer_slots.iter().find(|(other, _)| *other == name) else { continue };
        let mut variables = chunk.at(variables)?;
        for _ in 0..count {
            let [name, offset, size, _flags, ty, default] = variables.words()?;
            let (name, ty) = (chunk.name(name)?, read_type(chunk, ty, 0, &mut budget)?);
            let default = (default != 0).then(|| chunk.at(default)?.take(size as usize, "a default value"));
            let default = default.transpose()?.map(Reader::into_words);
            budget.spend(name.len() + default.as_ref().map_or(0, |words| 4 * words.len()))?;
            reflection.variables.push(Variable { name, slot, offset, size, ty, default });
        }
    }
    Ok(())
}

fn read_type(chunk: Reader, offset: u32, depth: usize, budget: &mut Budget) -> Result<Type, Error> {
    budget.spend(size_of::<Variable>())?;
    let entry = chunk.at(offset)?;
    let [kind, size, counts, members] = { entry }.words()?;
    let ty = Type::new(kind & 0xffff, kind >> 16, [size & 0xffff, size >> 16], counts & 0xffff);
    let mut ty = ty.map_err(|cause| entry.error(cause))?;
    let mut members = chunk.at(members)?;
    for _ in 0..if depth < DEEPEST_STRUCT { counts >> 16 } else { 0 } {
        let [name, member, offset] = members.words()?;
        let name = chunk.name(name)?;
        budget.spend(name.len())?;
        ty.members.push(Member { name, semantic: None, offset, ty: read_type(chunk, member, depth + 1, budget)? });
    }
    Ok(ty)
}
