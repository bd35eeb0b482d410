//! Checks each operand against the declarations, and notes what the code reads.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::declarations::Declarations;
use super::instruction::Instruction;
use super::opcode::{Opcode, Role};
use super::operand::{File, Operand};
use super::{CONSTANT_REGISTERS, STAGE_REGISTERS};
use crate::Error;
use crate::reflection::{Dimension, Scalar, Stage};

/// What the code reads, by slot.
#[derive(Default)]
pub(super) struct Usage {
    /// The registers, and whether an index is computed.
    pub constants: BTreeMap<u32, (Range<u32>, bool)>,
    /// The samplers that each resource is read through, one bit each.
    pub resources: BTreeMap<u32, u16>,
    pub samplers: BTreeSet<u32>,
}

struct Checker<'a> {
    stage: Stage,
    declared: &'a Declarations,
    usage: Usage,
}

pub(super) fn check(stage: Stage, declared: &Declarations, instructions: &[Instruction]) -> Result<Usage, Error> {
    let mut checker = Checker { stage, declared, usage: Usage::default() };
    for instruction in instructions.iter().filter(|instruction| !instruction.opcode.is_declaration()) {
        checker.instruction(instruction).map_err(|cause| instruction.error(cause))?;
    }
    Ok(checker.usage)
}

impl Checker<'_> {
    fn instruction(&mut self, instruction: &Instruction) -> Result<(), String> {
        match (instruction.opcode, self.stage) {
            (Opcode::Emit | Opcode::Cut | Opcode::EmitThenCut, Stage::Vertex | Stage::Pixel) => {
                return Err("only a geometry shader can have it".into());
            }
            (Opcode::Discard, Stage::Vertex | Stage::Geometry) => return Err("only a pixel shader can have it".into()),
            (Opcode::Case, _) if instruction.operands[0].file != File::Literal => {
                return Err("its value is not a literal".into());
            }
            _ => {}
        }
        let (mut resource, mut sampler) = (None, None);
        for (&role, operand) in instruction.opcode.roles().iter().zip(&instruction.operands) {
            self.operand(role, operand)?;
            match operand.file {
                File::Resource => resource = Some(operand.number()),
                File::Sampler => sampler = Some(operand.number()),
                _ => {}
            }
        }
        resource.map_or(Ok(()), |resource| self.access(instruction.opcode, resource, sampler))
    }

    fn operand(&mut self, role: Role, operand: &Operand) -> Result<(), String> {
        use File::*;
        let fits = match role {
            Role::Out(_) => matches!(operand.file, Temp | IndexableTemp | Output | Depth | Coverage | Null),
            Role::In(_) | Role::Test => matches!(
                operand.file,
                Temp | IndexableTemp | Input | Literal | Constant | ImmediateConstant | PrimitiveId | GeometryInstance
            ),
            Role::Label => operand.file == Label,
            Role::Resource => operand.file == Resource,
            Role::Sampler => operand.file == Sampler,
            Role::Sampled => matches!(operand.file, Resource | Rasterizer),
            Role::Declared | Role::Word => true,
        };
        if !fits {
            return Err(format!("{operand} cannot stand in this place"));
        }

        // For each index, whether it can be computed.
        let computable: &[bool] = match operand.file {
            Input if self.stage == Stage::Geometry => &[true, true],
            IndexableTemp | Constant => &[false, true],
            Input | Output | ImmediateConstant => &[true],
            Temp | Sampler | Resource | Label => &[false],
            _ => &[],
        };
        if computable.len() != operand.indices().len() {
            return Err(format!("{operand} has {} indices, not {}", operand.rank, computable.len()));
        }
        for (index, &computable) in operand.indices().iter().zip(computable) {
            match &index.relative {
                Some(relative) if computable => self.operand(Role::Test, relative)?,
                Some(_) => return Err(format!("the number of {operand} cannot be computed")),
                None => {}
            }
        }

        let (number, register) = (operand.number(), operand.register());
        let declared = match operand.file {
            Temp => number < self.declared.temps,
            IndexableTemp => self.declared.arrays.contains_key(&number),
            Input | Output => register.relative.is_some() || register.offset < STAGE_REGISTERS,
            Constant => self.constant(operand),
            ImmediateConstant => self.declared.immediates.is_some(),
            Sampler => self.declared.samplers.contains_key(&number),
            Resource => self.declared.resources.contains_key(&number),
            PrimitiveId | GeometryInstance | Depth | Coverage => self.declared.specials.contains(&operand.file),
            Literal | Label | Null | Rasterizer => true,
        };
        if declared { Ok(()) } else { Err(format!("{operand} is not declared")) }
    }

    /// Notes a read of a constant, unless its buffer is not declared or no buffer is that large.
    fn constant(&mut self, operand: &Operand) -> bool {
        let index = operand.register();
        let read = match self.declared.constants.get(&operand.number()) {
            Some(&size) if index.relative.is_some() => 0..size,
            Some(_) if index.offset < CONSTANT_REGISTERS => index.offset..index.offset + 1,
            _ => return false,
        };
        let (range, indexed) = self.usage.constants.entry(operand.number()).or_insert((read.clone(), false));
        *range = range.start.min(read.start)..range.end.max(read.end);
        *indexed |= index.relative.is_some();
        true
    }

    /// Checks that a resource can be read in this way.
    fn access(&mut self, opcode: Opcode, resource: u32, sampler: Option<u32>) -> Result<(), String> {
        use Dimension::*;
        let Some(&(dimension, scalar)) = self.declared.resources.get(&resource) else { return Ok(()) };
        let multisampled = matches!(dimension, D2Multisampled | D2MultisampledArray);
        let compares = matches!(opcode, Opcode::SampleC | Opcode::SampleCLz);
        let fits = match opcode {
            Opcode::Ld => !multisampled && !matches!(dimension, Cube | CubeArray),
            Opcode::LdMs => multisampled,
            Opcode::ResInfo | Opcode::SampleInfo | Opcode::SamplePos => dimension != Buffer,
            Opcode::Gather4 => matches!(dimension, D2 | D2Array | Cube | CubeArray),
            _ => !(multisampled || dimension == Buffer || compares && dimension == D3),
        };
        if !fits {
            return Err(format!("it cannot read t{resource}, whose shape is {dimension:?}"));
        }
        let samplers = self.usage.resources.entry(resource).or_default();
        let Some(sampler) = sampler else { return Ok(()) };
        if scalar != Scalar::Float && !matches!(opcode, Opcode::Gather4 | Opcode::Lod) {
            return Err(format!("it cannot filter t{resource}, which holds integers"));
        }
        if opcode != Opcode::Lod && self.declared.samplers.get(&sampler) != Some(&compares) {
            return Err(format!("s{sampler} is {}declared for comparisons", if compares { "not " } else { "" }));
        }
        *samplers |= 1 << sampler;
        self.usage.samplers.insert(sampler);
        Ok(())
    }
}
