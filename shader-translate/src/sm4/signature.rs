//! Input and output signatures.

use super::container::Container;
use super::{STAGE_REGISTERS, malformed};
use crate::Error;
use crate::reader::Reader;
use crate::reflection::{Element, Interpolation, Scalar, SystemValue};

/// The register of an element that has a register of its own kind, such as depth.
pub(super) const NO_REGISTER: u32 = u32::MAX;

/// One element for each component of each register, and the few without one.
const MAX_ELEMENTS: u32 = 4 * STAGE_REGISTERS + 8;

/// The system values by their number from 1, and their names in assembly.
const SYSTEM_VALUES: [(SystemValue, &str); 10] = [
    (SystemValue::Position, "position"),
    (SystemValue::ClipDistance, "clip_distance"),
    (SystemValue::CullDistance, "cull_distance"),
    (SystemValue::RenderTargetArrayIndex, "rendertarget_array_index"),
    (SystemValue::ViewportArrayIndex, "viewport_array_index"),
    (SystemValue::VertexId, "vertex_id"),
    (SystemValue::PrimitiveId, "primitive_id"),
    (SystemValue::InstanceId, "instance_id"),
    (SystemValue::FrontFace, "is_front_face"),
    (SystemValue::SampleIndex, "sampleIndex"),
];

/// The whole signatures of a DXBC container, which need not hold code.
///
/// Unlike a [`Reflection`](crate::Reflection), they also list the inputs that the code never reads. Depth, coverage
/// and a geometry shader's primitive number have the register `u32::MAX`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signatures {
    /// The input signature; empty if the container has none.
    pub inputs: Vec<Element>,
    /// The output signature; empty if the container has none.
    pub outputs: Vec<Element>,
}

impl Signatures {
    /// Reads the signatures of a shader, or of a blob such as `D3D10GetInputSignatureBlob` returns.
    pub fn parse(container: &[u8]) -> Result<Self, Error> {
        Self::read(&Container::parse(container)?)
    }

    pub(super) fn read(container: &Container) -> Result<Self, Error> {
        // Later forms put a stream before each entry, and then also a precision after it.
        let read = |forms: &[(&[u8; 4], u32)]| {
            let found = forms.iter().find_map(|&(tag, size)| Some((container.chunk(tag)?, size)));
            found.map(|(chunk, size)| elements(chunk, size)).transpose()
        };
        let inputs = read(&[(b"ISGN", 24), (b"ISG1", 32)])?;
        let outputs = read(&[(b"OSGN", 24), (b"OSG5", 28), (b"OSG1", 32)])?;
        if inputs.is_none() && outputs.is_none() {
            return Err(malformed(32, "the container has no signature (no ISGN or OSGN chunk)"));
        }
        let (inputs, mut outputs) = (inputs.unwrap_or_default(), outputs.unwrap_or_default());
        // The compiler leaves a pixel shader's outputs unmarked.
        let named = [
            ("SV_Target", SystemValue::Target),
            ("SV_Depth", SystemValue::Depth),
            ("SV_Coverage", SystemValue::Coverage),
        ];
        for element in &mut outputs {
            let found = named.iter().find(|(name, _)| element.semantic.eq_ignore_ascii_case(name));
            element.system_value = element.system_value.or(found.map(|&(_, value)| value));
        }
        Ok(Self { inputs, outputs })
    }
}

/// The system value with this number, and its name in assembly.
pub(super) fn system_value(number: u32) -> Option<(SystemValue, &'static str)> {
    SYSTEM_VALUES.get(number.checked_sub(1)? as usize).copied()
}

fn elements(chunk: Reader, entry_size: u32) -> Result<Vec<Element>, Error> {
    let [count, first] = { chunk }.words()?;
    if count > MAX_ELEMENTS {
        return Err(malformed(chunk.offset(), format!("a signature has {count} elements, over {MAX_ELEMENTS}")));
    }
    let element = |index| {
        let mut entry = chunk.at(first)?.at(index * entry_size + if entry_size > 24 { 4 } else { 0 })?;
        let at = entry.offset();
        let [name, semantic_index, value, scalar, register, masks] = entry.words()?;
        if register >= STAGE_REGISTERS && register != NO_REGISTER {
            return Err(malformed(at, format!("a signature names register {register} of {STAGE_REGISTERS}")));
        }
        Ok(Element {
            semantic: chunk.name(name)?,
            semantic_index,
            register,
            mask: masks as u8 & 15,
            scalar: match scalar {
                1 => Scalar::Uint,
                2 => Scalar::Sint,
                _ => Scalar::Float,
            },
            system_value: match value {
                64 => Some(SystemValue::Target),
                65 => Some(SystemValue::Depth),
                66 => Some(SystemValue::Coverage),
                _ => system_value(value).map(|(value, _)| value),
            },
            interpolation: Interpolation::default(),
        })
    };
    (0..count).map(element).collect()
}
