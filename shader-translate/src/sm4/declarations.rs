//! What a shader declares.

use std::collections::BTreeMap;
use std::ops::Range;

use super::instruction::Instruction;
use super::opcode::Opcode;
use super::operand::{File, Operand};
use super::{CONSTANT_REGISTERS, MAX_TEMPS, STAGE_REGISTERS};
use crate::Error;
use crate::geometry::{Primitive, Shape};
use crate::reflection::{Dimension, Interpolation, Scalar, Stage};

/// The shapes of resources by their number from 1, and their names in assembly.
pub(super) const DIMENSIONS: [(Dimension, &str); 10] = [
    (Dimension::Buffer, "buffer"),
    (Dimension::D1, "texture1d"),
    (Dimension::D2, "texture2d"),
    (Dimension::D2Multisampled, "texture2dms"),
    (Dimension::D3, "texture3d"),
    (Dimension::Cube, "texturecube"),
    (Dimension::D1Array, "texture1darray"),
    (Dimension::D2Array, "texture2darray"),
    (Dimension::D2MultisampledArray, "texture2dmsarray"),
    (Dimension::CubeArray, "texturecubearray"),
];

/// The types of a resource's samples by their number from 1.
pub(super) const SAMPLE_TYPES: [(Scalar, &str); 6] = [
    (Scalar::Float, "unorm"),
    (Scalar::Float, "snorm"),
    (Scalar::Sint, "sint"),
    (Scalar::Uint, "uint"),
    (Scalar::Float, "float"),
    (Scalar::Float, "mixed"),
];

/// The interpolation modes by their number from 1.
pub(super) const INTERPOLATIONS: [(Interpolation, &str); 7] = [
    (Interpolation::Flat, "constant"),
    (Interpolation::Perspective, "linear"),
    (Interpolation::PerspectiveCentroid, "linear centroid"),
    (Interpolation::Linear, "linear noperspective"),
    (Interpolation::LinearCentroid, "linear noperspective centroid"),
    (Interpolation::PerspectiveSample, "linear sample"),
    (Interpolation::LinearSample, "linear noperspective sample"),
];

/// The most vertices that a geometry shader emits, and the most scalars in all of them.
const MAX_EMITTED: u32 = 1024;

/// The row of one of the tables above.
pub(super) fn numbered<T: Copy>(table: &[T], number: u32) -> Option<T> {
    table.get(number.checked_sub(1)? as usize).copied()
}

/// What `dcl_inputprimitive` or `dcl_outputtopology` declares, and its name in assembly.
pub(super) fn primitive(instruction: &Instruction) -> Option<(Primitive, &'static str)> {
    Some(match (instruction.opcode, instruction.controls & 0x3f) {
        (Opcode::DclInputPrimitive, 1) => (Primitive::Point, "point"),
        (Opcode::DclInputPrimitive, 2) => (Primitive::Line, "line"),
        (Opcode::DclInputPrimitive, 3) => (Primitive::Triangle, "triangle"),
        (Opcode::DclInputPrimitive, 6) => (Primitive::LineWithAdjacency, "lineadj"),
        (Opcode::DclInputPrimitive, 7) => (Primitive::TriangleWithAdjacency, "triangleadj"),
        (Opcode::DclOutputTopology, 1) => (Primitive::Point, "pointlist"),
        (Opcode::DclOutputTopology, 3) => (Primitive::Line, "linestrip"),
        (Opcode::DclOutputTopology, 5) => (Primitive::Triangle, "trianglestrip"),
        _ => return None,
    })
}

/// One input or output register.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Port {
    /// The declared components.
    pub mask: u8,
    pub interpolation: Interpolation,
}

#[derive(Debug, Default)]
pub(super) struct Declarations {
    pub temps: u32,
    /// The length of each indexable temp.
    pub arrays: BTreeMap<u32, u32>,
    /// The registers of each constant buffer.
    pub constants: BTreeMap<u32, u32>,
    pub resources: BTreeMap<u32, (Dimension, Scalar)>,
    /// Whether each sampler compares.
    pub samplers: BTreeMap<u32, bool>,
    pub inputs: [Port; STAGE_REGISTERS as usize],
    pub outputs: [Port; STAGE_REGISTERS as usize],
    /// The declared registers that have no number.
    pub specials: Vec<File>,
    /// The inputs and outputs that the code can index.
    pub ranges: Vec<(File, Range<u32>)>,
    /// Which instruction holds the immediate constant buffer.
    pub immediates: Option<usize>,
    input_primitive: Option<Primitive>,
    output_primitive: Option<Primitive>,
    max_vertices: Option<u32>,
    array_registers: u32,
}

impl Declarations {
    pub fn collect(stage: Stage, instructions: &[Instruction]) -> Result<Self, Error> {
        let mut declarations = Self::default();
        for (index, instruction) in instructions.iter().enumerate() {
            if instruction.opcode.is_declaration() {
                declarations.add(stage, index, instruction)?;
            }
        }
        if stage == Stage::Geometry && declarations.shape().is_none() {
            let cause = "a geometry shader needs dcl_inputprimitive, dcl_outputtopology and dcl_maxout";
            return Err(super::malformed(instructions.first().map_or(0, |first| first.at), cause));
        }
        Ok(declarations)
    }

    /// What a geometry shader takes and makes.
    pub fn shape(&self) -> Option<Shape> {
        Some(Shape { input: self.input_primitive?, output: self.output_primitive?, max_vertices: self.max_vertices? })
    }

    fn add(&mut self, stage: Stage, index: usize, instruction: &Instruction) -> Result<(), Error> {
        let controls = u32::from(instruction.controls);
        let unknown = |what: &str, number: u32| instruction.error(format!("there is no {what} {number}"));
        match instruction.opcode {
            Opcode::DclTemps => self.temps = self.temps.max(instruction.word(0)),
            Opcode::DclIndexableTemp => {
                if instruction.word(1) == 0 || self.arrays.insert(instruction.word(0), instruction.word(1)).is_some() {
                    return Err(instruction.error(format!("x{} is empty or declared twice", instruction.word(0))));
                }
                self.array_registers = self.array_registers.saturating_add(instruction.word(1));
            }
            Opcode::DclImmediateConstantBuffer => {
                if self.immediates.replace(index).is_some() {
                    return Err(instruction.error("a shader can have only one"));
                }
            }
            Opcode::DclConstantBuffer => {
                let size = instruction.operands[0].register().offset;
                if size > CONSTANT_REGISTERS {
                    return Err(instruction.error(format!("{size} registers are more than {CONSTANT_REGISTERS}")));
                }
                // A size of 0 stands for one that is not known.
                let size = if size == 0 { CONSTANT_REGISTERS } else { size };
                self.constants.insert(slot(instruction, File::Constant, 2, 14)?, size);
            }
            Opcode::DclSampler => {
                _ = self.samplers.insert(slot(instruction, File::Sampler, 1, 16)?, controls & 15 == 1)
            }
            Opcode::DclResource => {
                let (shape, kind) = (controls & 31, instruction.word(1) & 15);
                let (dimension, _) = numbered(&DIMENSIONS, shape).ok_or_else(|| unknown("dimension", shape))?;
                let (scalar, _) = numbered(&SAMPLE_TYPES, kind).ok_or_else(|| unknown("return type", kind))?;
                self.resources.insert(slot(instruction, File::Resource, 1, 128)?, (dimension, scalar));
            }
            Opcode::DclIndexRange => {
                let operand = &instruction.operands[0];
                let first = operand.register().offset;
                let range = (operand.file, first..first.saturating_add(instruction.word(1)));
                if !matches!(operand.file, File::Input | File::Output) || range.1.end > STAGE_REGISTERS {
                    return Err(instruction.error(format!("it is not within the {STAGE_REGISTERS} inputs or outputs")));
                }
                if !self.ranges.contains(&range) {
                    self.ranges.push(range);
                }
            }
            Opcode::DclInputPrimitive | Opcode::DclOutputTopology | Opcode::DclMaxOut if stage != Stage::Geometry => {
                return Err(instruction.error("only a geometry shader can have it"));
            }
            Opcode::DclInputPrimitive | Opcode::DclOutputTopology => {
                let (primitive, _) = primitive(instruction).ok_or_else(|| unknown("primitive", controls & 0x3f))?;
                let input = instruction.opcode == Opcode::DclInputPrimitive;
                *(if input { &mut self.input_primitive } else { &mut self.output_primitive }) = Some(primitive);
            }
            Opcode::DclMaxOut => match instruction.word(0) {
                count @ 0..=MAX_EMITTED => self.max_vertices = Some(count),
                count => return Err(instruction.error(format!("{count} vertices are more than {MAX_EMITTED}"))),
            },
            Opcode::DclGlobalFlags => {}
            _ => self.add_port(stage, instruction)?,
        }
        if self.temps.saturating_add(self.array_registers) > MAX_TEMPS {
            return Err(Error::Limit { what: "temporary registers, indexable or not", limit: MAX_TEMPS as usize });
        }
        Ok(())
    }

    fn add_port(&mut self, stage: Stage, instruction: &Instruction) -> Result<(), Error> {
        let operand = &instruction.operands[0];
        let output = matches!(instruction.opcode, Opcode::DclOutput | Opcode::DclOutputSgv | Opcode::DclOutputSiv);
        let ports = match (operand.file, stage, output) {
            (File::Input, _, false) => &mut self.inputs[..],
            (File::Output, Stage::Pixel, true) => &mut self.outputs[..8],
            (File::Output, _, true) => &mut self.outputs[..],
            (File::Depth | File::Coverage, Stage::Pixel, true)
            | (File::PrimitiveId | File::GeometryInstance, Stage::Geometry, false) => {
                if !self.specials.contains(&operand.file) {
                    self.specials.push(operand.file);
                }
                return Ok(());
            }
            (file, ..) => return Err(instruction.error(format!("it cannot declare {} in this stage", file.name()))),
        };
        let (register, count) = (operand.register().offset, ports.len());
        let Some(port) = ports.get_mut(register as usize) else {
            return Err(instruction.error(format!("register {register} is not among the {count} of this stage")));
        };
        port.mask |= operand.mask();
        if stage == Stage::Pixel
            && let Some((interpolation, _)) = numbered(&INTERPOLATIONS, u32::from(instruction.controls) & 15)
        {
            port.interpolation = interpolation;
        }
        Ok(())
    }

    /// The inputs or outputs that a computed index can reach: the declared range around its constant part.
    pub fn indexable(&self, operand: &Operand) -> Range<u32> {
        let base = operand.register().offset;
        let around = self.ranges.iter().filter(|(file, range)| *file == operand.file && range.contains(&base));
        let range = around.map(|(_, range)| range.clone()).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        range.unwrap_or_else(|| {
            let ports = if operand.file == File::Input { &self.inputs } else { &self.outputs };
            0..ports.iter().rposition(|port| port.mask != 0).map_or(0, |last| last as u32 + 1)
        })
    }
}

/// The slot of the constant buffer, sampler or resource that `instruction` declares.
fn slot(instruction: &Instruction, file: File, rank: u8, slots: u32) -> Result<u32, Error> {
    match &instruction.operands[0] {
        operand if operand.file == file && operand.rank == rank && operand.number() < slots => Ok(operand.number()),
        operand => {
            let name = file.name();
            Err(instruction.error(format!("{operand} is not one of {name}0 to {name}{}", slots - 1)))
        }
    }
}
