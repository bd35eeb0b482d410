//! Reads sources and writes destinations.

use super::Lowering;
use crate::build::{self, Value};
use crate::sm3::instruction::{FULL_MASK, Instruction, Modifier, Source};
use crate::sm3::interface::Port;
use crate::sm3::opcode::Op;
use crate::sm3::register::{Kind, Register, Relative};
use crate::sm3::version::profiles::{PS_1_1_TO_3, VS_1};

impl<'a> Lowering<'a> {
    /// The builder's register for any but a constant, without its relative address.
    pub(super) fn variable(&self, register: Register) -> build::Register<'a> {
        let (b, version, index) = (self.b, self.program.version, register.index.into());
        match register.kind {
            Kind::Texture if version.is(PS_1_1_TO_3) => b.register("t", index, build::Kind::Float),
            Kind::Input | Kind::Texture | Kind::PixelPosition | Kind::Face => b.input(register.port_number(version)),
            Kind::Address => b.register("a", 0, build::Kind::Sint),
            Kind::Counter => b.register("aL", 0, build::Kind::Sint),
            Kind::Predicate => b.register("p", 0, build::Kind::Bool),
            Kind::Depth => b.depth_output(),
            kind if kind.is_output() => b.output(register.port_number(version)),
            _ => b.register("r", index, build::Kind::Float),
        }
    }

    /// The number of a register that has a relative address.
    pub(super) fn address(&self, register: Register) -> Option<Value<'a>> {
        let (kind, component) = match register.relative? {
            Relative::Address(component) => (Kind::Address, component),
            Relative::Counter => (Kind::Counter, 0),
        };
        Some(self.variable(Register::new(kind, 0)).swizzled(&[component]) + i32::from(register.index))
    }

    /// The input or output registers that a relative address can reach.
    fn file(&self, kind: Kind) -> Vec<build::Register<'a>> {
        let interface = &self.program.interface;
        let ports: &[Port] = if kind == Kind::Input { &interface.inputs } else { &interface.outputs };
        let count = ports.iter().filter(|port| port.register.kind == kind).map(|port| port.register.index + 1).max();
        (0..count.unwrap_or(0)).map(|index| self.variable(Register::new(kind, index))).collect()
    }

    /// The listed components of a register.
    pub(super) fn components(&self, register: Register, pattern: &[u8]) -> Value<'a> {
        if matches!(register.kind, Kind::Float | Kind::Integer | Kind::Boolean) {
            return self.constant(register, pattern);
        }
        match self.address(register) {
            Some(index) => self.b.load_indexed(&self.file(register.kind), index).swizzle(pattern),
            None if matches!(register.kind, Kind::Face) => self.variable(register).read(1).resize(pattern.len() as u8),
            None => self.variable(register).swizzled(pattern),
        }
    }

    /// The components in `mask` of a source after its swizzle and modifiers, side by side.
    pub(super) fn read(&self, source: Source, mask: u8) -> Value<'a> {
        let mut pattern = [0; 4];
        let wanted = (0..4).filter(|component| mask >> component & 1 != 0);
        let width = pattern.iter_mut().zip(wanted).map(|(slot, component)| *slot = source.swizzle[component]).count();
        let value = self.components(source.register, &pattern[..width]);
        let divided = |by: usize| quotient(value, self.components(source.register, &source.swizzle[by..=by]));
        let modified = match source.modifier {
            Modifier::None => value,
            Modifier::Bias => value - 0.5,
            Modifier::SignedScale => value * 2.0 - 1.0,
            Modifier::Complement => 1.0 - value,
            Modifier::Double => value * 2.0,
            Modifier::DivideByZ => divided(2),
            Modifier::DivideByW => divided(3),
            Modifier::Abs => value.abs(),
            Modifier::Not => !value,
        };
        if source.negate { -modified } else { modified }
    }

    pub(super) fn read_all(&self, source: Source) -> Value<'a> {
        self.read(source, FULL_MASK)
    }

    /// Applies the result modifiers and the predicate, and stores.
    pub(super) fn write(&self, instruction: &Instruction, mut value: Value<'a>) {
        let (destination, mask) = (instruction.destination, instruction.written_mask());
        let register = destination.register;
        if destination.shift != 0 {
            value = value * 2f32.powi(destination.shift.into());
        }
        if destination.saturate && instruction.op() != Op::SetP {
            value = value.saturate();
        }
        if register.kind == Kind::Address {
            // vs_1_1's `mov` rounds down, and `mova` to the nearest.
            let rounded = if self.program.version.is(VS_1) { value } else { value + 0.5 };
            value = rounded.floor().convert(build::Kind::Sint);
        }
        if let Some(predicate) = instruction.predicate {
            let old = self.components(register, &[0, 1, 2, 3]).masked(mask);
            value = self.read(predicate, mask).select(value, old);
        }
        match self.address(register) {
            Some(index) => self.b.store_indexed(&self.file(register.kind), index, mask, value),
            None => self.variable(register).store(mask, value),
        }
    }
}

/// Shader model 1's division, which gives 1 for a divisor of 0.
pub(super) fn quotient<'a>(dividend: Value<'a>, divisor: Value<'a>) -> Value<'a> {
    divisor.eq(0.0).select(1.0, dividend / divisor)
}
