//! Prints a program in the syntax of Microsoft's assembler.

use std::fmt::{self, Display, Formatter};

use super::Program;
use super::instruction::{Destination, Detail, FULL_MASK, Instruction, Modifier, Source, XYZW};
use super::opcode::Op;
use super::register::{Kind, component_name};
use crate::reflection::Dimension;
use crate::variant::Compare;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for named in &self.names {
            write!(f, "// {}{}", named.set.letter(), named.first)?;
            if named.count > 1 {
                write!(f, "..{}{}", named.set.letter(), named.first + named.count - 1)?;
            }
            writeln!(f, ": {}", named.name)?;
        }
        writeln!(f, "{}", self.version)?;
        let mut depth = 0usize;
        for instruction in &self.instructions {
            let op = instruction.op();
            depth = depth.saturating_sub(matches!(op, Op::Else | Op::EndIf | Op::EndLoop | Op::EndRep).into());
            writeln!(f, "{:indent$}{instruction}", "", indent = 2 * depth)?;
            depth += usize::from(matches!(op, Op::If | Op::Else | Op::Loop | Op::Rep));
        }
        Ok(())
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.co_issued {
            f.write_str("+")?;
        }
        if let Some(predicate) = self.predicate {
            write!(f, "({predicate}) ")?;
        }
        f.write_str(self.opcode.name)?;
        write_detail(f, self.detail)?;
        write_result_modifiers(f, self.destination)?;

        let mut separator = " ";
        if self.opcode.roles.iter().any(|role| role.is_destination()) {
            write!(f, " {}", self.destination)?;
            separator = ", ";
        }
        for source in self.sources() {
            write!(f, "{separator}{source}")?;
            separator = ", ";
        }
        match self.detail {
            Detail::Value(value) => write_value(f, self.destination.register.kind, value),
            _ => Ok(()),
        }
    }
}

fn write_detail(f: &mut Formatter, detail: Detail) -> fmt::Result {
    f.write_str(match detail {
        Detail::Semantic(semantic) => {
            write!(f, "_{}", semantic.name().to_ascii_lowercase())?;
            return if semantic.index == 0 { Ok(()) } else { write!(f, "{}", semantic.index) };
        }
        Detail::Comparison(Compare::Greater) => "_gt",
        Detail::Comparison(Compare::Equal) => "_eq",
        Detail::Comparison(Compare::GreaterEqual) => "_ge",
        Detail::Comparison(Compare::Less) => "_lt",
        Detail::Comparison(Compare::LessEqual) => "_le",
        Detail::Comparison(_) => "_ne",
        Detail::Sampler(Dimension::Cube) => "_cube",
        Detail::Sampler(Dimension::D3) => "_volume",
        Detail::Sampler(_) => "_2d",
        Detail::Project => "p",
        Detail::Bias => "b",
        Detail::None | Detail::Value(_) => "",
    })
}

fn write_result_modifiers(f: &mut Formatter, destination: Destination) -> fmt::Result {
    match destination.shift {
        0 => {}
        shift @ 1.. => write!(f, "_x{}", 1 << shift)?,
        shift => write!(f, "_d{}", 1 << -shift)?,
    }
    let flags =
        [(destination.saturate, "_sat"), (destination.partial_precision, "_pp"), (destination.centroid, "_centroid")];
    flags.into_iter().filter(|&(set, _)| set).try_for_each(|(_, suffix)| f.write_str(suffix))
}

fn write_value(f: &mut Formatter, kind: Kind, value: [u32; 4]) -> fmt::Result {
    match kind {
        Kind::Boolean => write!(f, ", {}", value[0] != 0),
        Kind::Integer => value.into_iter().try_for_each(|bits| write!(f, ", {}", bits.cast_signed())),
        _ => value.map(f32::from_bits).into_iter().try_for_each(|number| match number {
            f32::INFINITY => f.write_str(", 1.#INF"),
            f32::NEG_INFINITY => f.write_str(", -1.#INF"),
            _ if number.is_nan() && number.is_sign_negative() => f.write_str(", 1.#IND"),
            _ if number.is_nan() => f.write_str(", 1.#QNAN"),
            _ => write!(f, ", {number:?}"),
        }),
    }
}

impl Display for Destination {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}", self.register)?;
        if self.mask != FULL_MASK {
            let written = XYZW.into_iter().filter(|component| self.mask >> component & 1 != 0);
            write!(f, ".{}", written.map(component_name).collect::<String>())?;
        }
        Ok(())
    }
}

impl Display for Source {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (prefix, suffix) = match self.modifier {
            Modifier::None => ("", ""),
            Modifier::Bias => ("", "_bias"),
            Modifier::SignedScale => ("", "_bx2"),
            Modifier::Complement => ("1-", ""),
            Modifier::Double => ("", "_x2"),
            Modifier::DivideByZ => ("", "_dz"),
            Modifier::DivideByW => ("", "_dw"),
            Modifier::Abs => ("", "_abs"),
            Modifier::Not => ("!", ""),
        };
        let sign = if self.negate { "-" } else { "" };
        // The assembler wants the modifier between the register's number and its relative address.
        let name = self.register.to_string();
        let (name, address) = name.split_at(name.find('[').unwrap_or(name.len()));
        write!(f, "{sign}{prefix}{name}{suffix}{address}")?;
        if self.swizzle != XYZW {
            // A short swizzle repeats its last component.
            let length = self.swizzle.iter().rposition(|&other| other != self.swizzle[3]).map_or(1, |last| last + 2);
            write!(f, ".{}", self.swizzle[..length].iter().copied().map(component_name).collect::<String>())?;
        }
        Ok(())
    }
}
