//! A shader's interface, from its signatures, its declarations and what its code reads.

use super::container::Container;
use super::declarations::{Declarations, Port};
use super::operand::File;
use super::signature::{NO_REGISTER, Signatures};
use super::usage::Usage;
use super::{STAGE_REGISTERS, malformed};
use crate::reflection::{ConstantRange, Element, Interpolation, Sampler, Scalar, Stage, SystemValue, Texture};
use crate::{Error, Reflection};

pub(super) fn reflect(
    stage: Stage,
    model: (u8, u8),
    container: &Container,
    declared: &Declarations,
    usage: &Usage,
) -> Result<Reflection, Error> {
    let Signatures { mut inputs, mut outputs } = Signatures::read(container)?;
    for elements in [&inputs, &outputs] {
        check_overlap(elements)?;
    }
    let is_declared = |ports: &[Port], element: &Element| {
        ports.get(element.register as usize).is_some_and(|port| port.mask & element.mask != 0)
    };

    inputs.retain(|element| is_declared(&declared.inputs, element));
    for element in &mut inputs {
        element.system_value = element.system_value.filter(|value| supplies(stage, *value));
        if stage == Stage::Pixel {
            let float = element.scalar == Scalar::Float;
            element.interpolation =
                if float { declared.inputs[element.register as usize].interpolation } else { Interpolation::Flat };
        }
    }
    outputs.retain(|element| element.register != NO_REGISTER && element.mask != 0);
    if stage == Stage::Pixel {
        outputs.retain(|element| is_declared(&declared.outputs, element));
    }
    for element in &mut outputs {
        element.system_value = match stage {
            Stage::Pixel => Some(SystemValue::Target),
            _ => element.system_value.filter(|value| consumes(stage, *value)),
        };
    }
    for file in &declared.specials {
        let (list, semantic, scalar, value) = match file {
            File::PrimitiveId => (&mut inputs, "SV_PrimitiveID", Scalar::Uint, SystemValue::PrimitiveId),
            File::Depth => (&mut outputs, "SV_Depth", Scalar::Float, SystemValue::Depth),
            File::Coverage => (&mut outputs, "SV_Coverage", Scalar::Uint, SystemValue::Coverage),
            _ => continue,
        };
        list.push(Element {
            semantic: semantic.into(),
            semantic_index: 0,
            register: NO_REGISTER,
            mask: 1,
            scalar,
            system_value: Some(value),
            interpolation: Interpolation::default(),
        });
    }

    let textures = usage.resources.iter().filter_map(|(slot, &samplers)| {
        let &(dimension, scalar) = declared.resources.get(slot)?;
        Some(Texture { slot: *slot as u8, dimension, scalar, samplers, name: None })
    });
    let samplers = usage.samplers.iter().map(|slot| {
        let comparison = declared.samplers.get(slot) == Some(&true);
        Sampler { slot: *slot as u8, comparison, name: None }
    });
    let constants = usage.constants.iter().map(|(slot, (registers, indexed))| ConstantRange {
        slot: *slot as u8,
        registers: registers.clone(),
        indexed: *indexed,
        name: None,
    });
    Ok(Reflection {
        inputs,
        outputs,
        textures: textures.collect(),
        samplers: samplers.collect(),
        constants: constants.collect(),
        geometry: declared.shape(),
        ..Reflection::new(stage, model)
    })
}

/// Whether this system value means anything as an input of `stage`. Where it does not, it is a plain varying.
fn supplies(stage: Stage, value: SystemValue) -> bool {
    use SystemValue::*;
    match stage {
        Stage::Vertex => matches!(value, VertexId | InstanceId),
        Stage::Geometry => matches!(value, Position | ClipDistance | CullDistance),
        Stage::Pixel => !matches!(value, VertexId | InstanceId | Target | Depth | Coverage),
    }
}

/// Whether this system value means anything as an output of a vertex or geometry shader.
fn consumes(stage: Stage, value: SystemValue) -> bool {
    use SystemValue::*;
    match value {
        Position | ClipDistance | CullDistance => true,
        RenderTargetArrayIndex | ViewportArrayIndex | PrimitiveId | FrontFace => stage == Stage::Geometry,
        _ => false,
    }
}

fn check_overlap(elements: &[Element]) -> Result<(), Error> {
    let mut used = [0; STAGE_REGISTERS as usize];
    for element in elements {
        let Some(used) = used.get_mut(element.register as usize) else { continue };
        if *used & element.mask != 0 {
            let Element { semantic, semantic_index, register, .. } = element;
            return Err(malformed(
                32,
                format!("{semantic}{semantic_index} overlaps another element of register {register}"),
            ));
        }
        *used |= element.mask;
    }
    Ok(())
}
