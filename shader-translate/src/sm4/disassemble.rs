//! Assembly text, in the notation of Microsoft's compiler.

use std::fmt::{self, Display, Formatter, Write};

use super::Program;
use super::declarations::{DIMENSIONS, INTERPOLATIONS, SAMPLE_TYPES, numbered, primitive};
use super::instruction::Instruction;
use super::opcode::{Opcode, Role, Type};
use super::operand::{Components, File, Operand};
use super::signature::system_value;
use crate::reflection::{Dimension, Stage};

impl Program {
    /// The declarations and the code, one to a line.
    pub fn disassemble(&self) -> String {
        let prefix = match self.reflection.stage {
            Stage::Vertex => "vs",
            Stage::Pixel => "ps",
            Stage::Geometry => "gs",
        };
        let mut text = format!("{prefix}_{}_{}\n", self.reflection.model.0, self.reflection.model.1);
        let mut depth = 0usize;
        for instruction in &self.instructions {
            if matches!(instruction.opcode, Opcode::Else | Opcode::EndIf | Opcode::EndLoop | Opcode::EndSwitch) {
                depth = depth.saturating_sub(1);
            }
            writeln!(text, "{:1$}{instruction}", "", 2 * depth).ok();
            if matches!(instruction.opcode, Opcode::If | Opcode::Else | Opcode::Loop | Opcode::Switch) {
                depth += 1;
            }
        }
        text
    }
}

fn name<T: Copy>(table: &[(T, &'static str)], number: u32) -> &'static str {
    numbered(table, number).map_or("undefined", |(_, name)| name)
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(self.opcode.name())?;
        if self.opcode.is_declaration() {
            return self.write_declaration(f);
        }
        let roles = self.opcode.roles();
        if roles.contains(&Role::Test) {
            f.write_str(if self.tests_nonzero() { "_nz" } else { "_z" })?;
        }
        match (self.opcode, self.controls & 3) {
            (Opcode::ResInfo, 1) => f.write_str("_rcpFloat")?,
            (Opcode::ResInfo, 2) | (Opcode::SampleInfo, 1) => f.write_str("_uint")?,
            _ => {}
        }
        if self.saturates() {
            f.write_str("_sat")?;
        }
        if let Some([u, v, w]) = self.offset {
            write!(f, "_aoffimmi({u},{v},{w})")?;
        }
        for (index, (role, operand)) in roles.iter().zip(&self.operands).enumerate() {
            f.write_str(if index == 0 { " " } else { ", " })?;
            operand.write(f, if let Role::In(kind) = role { *kind } else { Type::Sint })?;
        }
        Ok(())
    }
}

impl Instruction {
    fn write_declaration(&self, f: &mut Formatter) -> fmt::Result {
        let controls = u32::from(self.controls);
        match (self.opcode, &self.operands[..]) {
            (Opcode::DclResource, [resource, _]) => {
                write!(f, "_{}", name(&DIMENSIONS, controls & 31))?;
                if let Some((Dimension::D2Multisampled | Dimension::D2MultisampledArray, _)) =
                    numbered(&DIMENSIONS, controls & 31)
                {
                    write!(f, "({})", controls >> 5 & 0x7f)?;
                }
                let types = [0, 4, 8, 12].map(|shift| name(&SAMPLE_TYPES, self.word(1) >> shift & 15));
                write!(f, " ({}) {resource}", types.join(","))
            }
            (Opcode::DclConstantBuffer, [buffer]) => {
                let access = if controls & 1 == 0 { "immediateIndexed" } else { "dynamicIndexed" };
                write!(f, " cb{}[{}], {access}", buffer.number(), buffer.register().offset)
            }
            (Opcode::DclSampler, [sampler]) => {
                let mode = ["default", "comparison", "mono"].get(controls as usize & 15).unwrap_or(&"undefined");
                write!(f, " {sampler}, mode_{mode}")
            }
            (Opcode::DclImmediateConstantBuffer, _) => {
                for (index, row) in self.rows.iter().enumerate() {
                    f.write_str(if index == 0 { " { { " } else { ",\n                              { " })?;
                    write_numbers(f, row, Type::Any, ", ")?;
                    f.write_str("}")?;
                }
                f.write_str(" }")
            }
            (Opcode::DclInputPrimitive | Opcode::DclOutputTopology, _) => {
                write!(f, " {}", primitive(self).map_or("undefined", |(_, name)| name))
            }
            (Opcode::DclGlobalFlags, _) => f.write_str(if controls & 1 == 0 { "" } else { " refactoringAllowed" }),
            (Opcode::DclTemps | Opcode::DclMaxOut, _) => write!(f, " {}", self.word(0)),
            (Opcode::DclIndexableTemp, _) => write!(f, " x{}[{}], {}", self.word(0), self.word(1), self.word(2)),
            (Opcode::DclIndexRange, [first, _]) => write!(f, " {first} {}", self.word(1)),
            (opcode, operands) => {
                if matches!(opcode, Opcode::DclInputPs | Opcode::DclInputPsSiv) {
                    write!(f, " {}", name(&INTERPOLATIONS, controls & 15))?;
                }
                operands.iter().try_for_each(|operand| match operand.file {
                    File::Literal => {
                        write!(f, ", {}", system_value(self.word(1)).map_or("undefined", |(_, name)| name))
                    }
                    _ => write!(f, " {operand}"),
                })
            }
        }
    }
}

fn write_numbers(f: &mut Formatter, numbers: &[u32], kind: Type, separator: &str) -> fmt::Result {
    for (index, &bits) in numbers.iter().enumerate() {
        let (float, signed) = (f32::from_bits(bits), bits.cast_signed());
        f.write_str(if index == 0 { "" } else { separator })?;
        match kind {
            Type::Float if float.is_finite() => write!(f, "{float:.6}"),
            Type::Any if float.is_normal() || signed == i32::MIN => write!(f, "{float:.6}"),
            Type::Sint | Type::Any | Type::Bits if signed.unsigned_abs() <= 10_000 => write!(f, "{signed}"),
            Type::Uint if bits <= 10_000 => write!(f, "{bits}"),
            _ => write!(f, "{bits:#010x}"),
        }?;
    }
    Ok(())
}

impl Operand {
    fn write(&self, f: &mut Formatter, kind: Type) -> fmt::Result {
        let bar = if self.absolute { "|" } else { "" };
        write!(f, "{}{bar}{}", if self.negate { "-" } else { "" }, self.file.name())?;
        if self.file == File::Literal {
            let count = if self.components == Components::Scalar { 1 } else { 4 };
            f.write_str("(")?;
            write_numbers(f, &self.literal[..count], kind, if kind == Type::Any { "," } else { ", " })?;
            return write!(f, "){bar}");
        }
        let numbered = !(self.file == File::ImmediateConstant || self.file == File::Input && self.rank == 2);
        for (position, index) in self.indices().iter().enumerate() {
            match &index.relative {
                Some(relative) => write!(f, "[{relative} + {}]", index.offset.cast_signed()),
                None if position == 0 && numbered => write!(f, "{}", index.offset),
                None => write!(f, "[{}]", index.offset),
            }?;
        }
        let lanes: Vec<u8> = match self.components {
            Components::None | Components::Scalar => Vec::new(),
            Components::Mask(mask) => (0..4).filter(|lane| mask >> lane & 1 != 0).collect(),
            Components::Swizzle(lanes) => lanes.into(),
            Components::Select(lane) => vec![lane],
        };
        f.write_str(if lanes.is_empty() { "" } else { "." })?;
        lanes.into_iter().try_for_each(|lane| f.write_char(['x', 'y', 'z', 'w'][usize::from(lane)]))?;
        f.write_str(bar)
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write(f, Type::Any)
    }
}
