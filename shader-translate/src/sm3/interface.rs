//! What a program declares, defines, reads and writes.

use std::collections::BTreeMap;
use std::ops::Range;

use super::instruction::{Detail, FULL_MASK, Instruction, Semantic};
use super::malformed;
use super::opcode::{Op, Role};
use super::register::{HARDWARE_FLOATS, Kind, Register};
use super::version::Version;
use super::version::profiles::*;
use crate::Error;
use crate::reflection::Dimension;

/// The components of an input or output register that carry one semantic.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port {
    pub register: Register,
    pub semantic: Semantic,
    pub mask: u8,
    pub centroid: bool,
}

/// One file of constant registers.
#[derive(Debug, Default)]
pub(super) struct Constants {
    /// The bits of those that the shader defines. They hold wherever the definition stands.
    pub defined: BTreeMap<u16, [u32; 4]>,
    /// Spans those that come from the application.
    pub read: Option<Range<u16>>,
    pub indexed: bool,
    /// One past the highest that the code names.
    pub named: u16,
    /// The same, but for the bases of indexed reads that lie past the hardware's registers.
    pub required: u16,
}

impl Constants {
    fn note_named(&mut self, register: Register) {
        self.named = self.named.max(register.index + 1);
        if register.relative.is_none() || register.index < HARDWARE_FLOATS {
            self.required = self.required.max(register.index + 1);
        }
    }

    fn note_read(&mut self, register: Register) {
        self.note_named(register);
        if register.relative.is_some() {
            self.indexed = true;
        } else if !self.defined.contains_key(&register.index) {
            let read = self.read.get_or_insert(register.index..register.index);
            *read = read.start.min(register.index)..read.end.max(register.index + 1);
        }
    }
}

/// A program's connections to the rest of the pipeline.
#[derive(Debug)]
pub(super) struct Interface {
    version: Version,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// Whether this is a Direct3D 8 vertex shader, which declares no inputs.
    pub implicit_inputs: bool,
    pub dimensions: [Dimension; 16],
    /// The samplers in use, one bit each.
    pub sampled: u16,
    pub floats: Constants,
    pub integers: Constants,
    pub booleans: Constants,
}

impl Interface {
    pub fn gather(version: Version, instructions: &[Instruction]) -> Result<Self, Error> {
        let mut interface = Self {
            version,
            inputs: Vec::new(),
            outputs: Vec::new(),
            implicit_inputs: false,
            dimensions: [Dimension::D2; 16],
            sampled: 0,
            floats: Constants::default(),
            integers: Constants::default(),
            booleans: Constants::default(),
        };
        let is_declaration = |instruction: &&Instruction| matches!(instruction.op(), Op::Dcl | Op::Def);
        for instruction in instructions.iter().filter(is_declaration) {
            interface.declare(instruction).map_err(|cause| malformed(instruction.offset, cause))?;
        }
        interface.implicit_inputs = version.is(VS_1) && interface.inputs.is_empty();
        for instruction in instructions.iter().filter(|instruction| !is_declaration(instruction)) {
            interface.note(instruction);
        }

        if interface.implicit_inputs {
            interface.inputs.sort_by_key(|port| port.register.index);
        }
        if version.is(PS_1) {
            interface.note_written(Register::new(Kind::Target, 0), FULL_MASK);
        }
        if interface.floats.indexed {
            let in_hardware = version.is(VS) && !version.is_software() && interface.floats.named <= HARDWARE_FLOATS;
            interface.floats.read = Some(0..if in_hardware { HARDWARE_FLOATS } else { Kind::Float.count(version) });
        }
        Ok(interface)
    }

    pub fn constants(&mut self, kind: Kind) -> &mut Constants {
        match kind {
            Kind::Integer => &mut self.integers,
            Kind::Boolean => &mut self.booleans,
            _ => &mut self.floats,
        }
    }

    fn declare(&mut self, instruction: &Instruction) -> Result<(), String> {
        let destination = instruction.destination;
        let (register, mask, centroid) = (destination.register, destination.mask, destination.centroid);
        match instruction.detail {
            Detail::Value(value) => {
                let constants = self.constants(register.kind);
                constants.defined.insert(register.index, value);
                constants.note_named(register);
            }
            Detail::Sampler(dimension) => self.dimensions[usize::from(register.index)] = dimension,
            Detail::Semantic(semantic) => self.declare_port(Port { register, semantic, mask, centroid })?,
            _ => merge(&mut self.inputs, Port { register, semantic: fixed_semantic(register), mask, centroid }),
        }
        Ok(())
    }

    fn declare_port(&mut self, port: Port) -> Result<(), String> {
        let Port { register, semantic, .. } = port;
        let is_attribute = self.version.is(VS) && register.kind == Kind::Input;
        if self.version.is(PS) && semantic == Semantic::POSITION {
            return Err("a pixel shader cannot declare POSITION0 as an input; it reads vPos".into());
        }
        if port.mask == 0 {
            return Err(format!("no component of {register} is declared"));
        }
        let ports = if register.kind == Kind::Input { &mut self.inputs } else { &mut self.outputs };
        for earlier in ports.iter() {
            if earlier.register == register && (is_attribute || earlier.mask & port.mask != 0) {
                return Err(format!("{register} is declared twice"));
            }
            if register.kind == Kind::Output && earlier.semantic == semantic {
                return Err(format!("the output {}{} is declared twice", semantic.name(), semantic.index));
            }
        }
        ports.push(port);
        Ok(())
    }

    fn note(&mut self, instruction: &Instruction) {
        let (op, destination) = (instruction.op(), instruction.destination.register);
        // `sincos` and `sgn` name constants and scratch registers that only their macro expansions read.
        let read = if matches!(op, Op::SinCos | Op::Sgn) { 1 } else { instruction.sources().len() };
        for source in &instruction.sources()[..read] {
            self.note_read(source.register);
        }
        if let Op::Matrix(_, rows) = op {
            (1..rows).for_each(|row| self.note_read(instruction.source_slots[1].register.offset(row)));
        }
        if instruction.opcode.roles.contains(&Role::Result) {
            self.note_written(destination, instruction.written_mask());
        } else if instruction.opcode.roles.contains(&Role::Stage) {
            self.note_stage(op, destination);
        } else if op == Op::TexKill && destination.kind == Kind::Texture {
            self.note_input(destination);
        } else if op == Op::TexKill {
            self.note_read(destination);
        }
    }

    /// Notes what a texture instruction of shader model 1 uses of its stage.
    fn note_stage(&mut self, op: Op, stage: Register) {
        if stage.kind == Kind::Texture && !matches!(op, Op::TexReg2(_)) {
            self.note_input(stage);
        }
        let dimension = match op {
            Op::TexM3x3Tex | Op::TexM3x3Spec | Op::TexM3x3VSpec => Dimension::Cube,
            Op::TexReg2([0, 1, 2, _]) => Dimension::D3,
            Op::Tex | Op::TexBem | Op::TexBemL | Op::TexReg2(_) | Op::TexM3x2Tex | Op::TexDp3Tex => Dimension::D2,
            Op::TexDepth | Op::TexM3x2Depth => return self.note_written(Register::new(Kind::Depth, 0), 1),
            _ => return,
        };
        self.dimensions[usize::from(stage.index)] = dimension;
        self.sampled |= 1 << stage.index;
    }

    fn note_read(&mut self, register: Register) {
        match register.kind {
            Kind::Float | Kind::Integer | Kind::Boolean => self.constants(register.kind).note_read(register),
            Kind::Sampler => self.sampled |= 1 << register.index,
            Kind::Input if self.implicit_inputs => {
                let semantic = direct3d8_semantic(register.index as u8);
                merge(&mut self.inputs, Port { register, semantic, mask: FULL_MASK, centroid: false });
            }
            Kind::Input if self.version.is(PS & !PS_3) => self.note_input(register),
            Kind::Texture if !self.version.is(PS_1_1_TO_3) => self.note_input(register),
            Kind::PixelPosition | Kind::Face => self.note_input(register),
            _ => {}
        }
    }

    /// Notes the use of an input that needs no declaration to have a meaning.
    fn note_input(&mut self, register: Register) {
        if !self.inputs.iter().any(|port| port.register == register) {
            self.inputs.push(Port { register, semantic: fixed_semantic(register), mask: FULL_MASK, centroid: false });
        }
    }

    fn note_written(&mut self, register: Register, mask: u8) {
        if register.kind.is_output() && register.kind != Kind::Output {
            let mask = if matches!(register.kind, Kind::Fog | Kind::PointSize | Kind::Depth) { 1 } else { mask };
            merge(&mut self.outputs, Port { register, semantic: fixed_semantic(register), mask, centroid: false });
        }
    }
}

fn merge(ports: &mut Vec<Port>, port: Port) {
    match ports.iter_mut().find(|known| known.register == port.register) {
        Some(known) => known.mask |= port.mask,
        None => ports.push(port),
    }
}

/// The semantic of a register whose name says what it holds.
fn fixed_semantic(register: Register) -> Semantic {
    match register.kind {
        Kind::Input | Kind::Color | Kind::Target => Semantic::color(register.index as u8),
        Kind::Texture | Kind::TexCoord => Semantic::texcoord(register.index as u8),
        Kind::Fog => Semantic::FOG,
        Kind::PointSize => Semantic::POINT_SIZE,
        Kind::Depth => Semantic::DEPTH,
        _ => Semantic::POSITION,
    }
}

/// The semantic of an input register by Direct3D 8's `D3DVSDE_*` numbers.
fn direct3d8_semantic(register: u8) -> Semantic {
    match register {
        0..=4 => Semantic { usage: register, index: 0 },
        5 | 6 => Semantic::color(register - 5),
        7..=14 => Semantic::texcoord(register - 7),
        _ => Semantic { index: 1, ..Semantic::POSITION },
    }
}
