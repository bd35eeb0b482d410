//! A program's interface in the terms that all shader models share.

use super::Program;
use super::instruction::Semantic;
use super::interface::{Constants, Port};
use super::register::Kind;
use super::version::Version;
use crate::constant_table::RegisterSet;
use crate::legacy::{BOOL_SLOT, FLOAT_SLOT, INT_SLOT};
use crate::reflection::{
    ConstantRange, Element, Interpolation, Reflection, Sampler, Scalar, SystemValue, Texture, Variable,
};

const REGISTER_BYTES: u32 = 16;

impl Program {
    /// What the program reads and writes.
    pub fn reflection(&self) -> Reflection {
        let interface = &self.interface;
        let slots = (0..16u8).filter(|slot| interface.sampled >> slot & 1 != 0);
        let texture = |slot| Texture {
            slot,
            dimension: interface.dimensions[usize::from(slot)],
            scalar: Scalar::Float,
            samplers: 1 << slot,
            name: self.sampler_name(slot.into()),
        };
        let sampler = |slot| Sampler { slot, comparison: false, name: self.sampler_name(slot.into()) };
        let files =
            [(FLOAT_SLOT, &interface.floats), (INT_SLOT, &interface.integers), (BOOL_SLOT, &interface.booleans)];
        Reflection {
            geometry: None,
            stage: self.version.stage(),
            model: (self.version.major, self.version.minor),
            inputs: interface.inputs.iter().map(|port| element(port, self.version)).collect(),
            outputs: interface.outputs.iter().map(|port| element(port, self.version)).collect(),
            textures: slots.clone().map(texture).collect(),
            samplers: slots.map(sampler).collect(),
            constants: files.into_iter().filter_map(constant_range).collect(),
            variables: self.variables(),
            implicit_inputs: interface.implicit_inputs,
            float_registers: interface.floats.required.into(),
        }
    }

    fn sampler_name(&self, slot: u32) -> Option<String> {
        self.names.iter().filter(|named| named.set == RegisterSet::Sampler).find_map(|named| {
            let position = slot.checked_sub(named.first).filter(|&position| position < named.count)?;
            Some(if named.ty.elements == 0 { named.name.clone() } else { format!("{}[{position}]", named.name) })
        })
    }

    fn variables(&self) -> Vec<Variable> {
        let variables = self.names.iter().filter_map(|named| {
            Some(Variable {
                slot: constant_slot(named.set)?,
                name: named.name.clone(),
                offset: named.first * REGISTER_BYTES,
                size: named.count * REGISTER_BYTES,
                ty: named.ty.clone(),
                default: named.default.as_ref().map(|words| match named.set {
                    RegisterSet::Bool => words.iter().flat_map(|word| [u32::from(*word != 0), 0, 0, 0]).collect(),
                    _ => words.clone(),
                }),
            })
        });
        variables.collect()
    }
}

fn constant_slot(set: RegisterSet) -> Option<u8> {
    match set {
        RegisterSet::Float => Some(FLOAT_SLOT),
        RegisterSet::Int => Some(INT_SLOT),
        RegisterSet::Bool => Some(BOOL_SLOT),
        RegisterSet::Sampler => None,
    }
}

fn constant_range((slot, constants): (u8, &Constants)) -> Option<ConstantRange> {
    let read = constants.read.as_ref()?;
    Some(ConstantRange { slot, registers: read.start.into()..read.end.into(), indexed: constants.indexed, name: None })
}

fn element(port: &Port, version: Version) -> Element {
    let system_value = match (port.register.kind, port.semantic) {
        (Kind::Position | Kind::PixelPosition, _) | (Kind::Output, Semantic::POSITION) => Some(SystemValue::Position),
        (Kind::PointSize, _) | (Kind::Output, Semantic::POINT_SIZE) => Some(SystemValue::PointSize),
        (Kind::Face, _) => Some(SystemValue::FrontFace),
        (Kind::Target, _) => Some(SystemValue::Target),
        (Kind::Depth, _) => Some(SystemValue::Depth),
        _ => None,
    };
    Element {
        semantic: match port.register.kind {
            Kind::PixelPosition => "VPOS",
            Kind::Face => "VFACE",
            _ => port.semantic.name(),
        }
        .to_owned(),
        semantic_index: port.semantic.index.into(),
        register: port.register.port_number(version),
        mask: port.mask,
        scalar: Scalar::Float,
        system_value,
        interpolation: if port.centroid { Interpolation::PerspectiveCentroid } else { Interpolation::Perspective },
    }
}
