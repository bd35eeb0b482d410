//! Runs an inlined preshader before the shader's own code, and gives its results in place of constants.

use naga::MathFunction as Math;

use super::Lowering;
use crate::Error;
use crate::build::{self, Array, Kind, Value};
use crate::constant_table::RegisterSet;
use crate::legacy::FLOAT_SLOT;
use crate::preshader::{Op, Preshader};
use crate::sm3::preshaded::{FILES, Preshaded};
use crate::sm3::register::Register;

impl<'a> Lowering<'a> {
    pub(super) fn preshader(&self) -> Result<(), Error> {
        let Some(preshaded @ Preshaded { preshader, .. }) = &self.program.preshaded else { return Ok(()) };
        let mut results = vec![None; preshader.cells];
        let mut literals = None;
        for step in &preshader.steps {
            self.b.check_size()?;
            let operand = |number: usize| self.cell(preshaded, &results, step.operands[number]);
            results[step.result as usize] = Some(match step.op {
                Op::Index => self.indexed(preshaded, step.operands[1] as usize, operand(0), &mut literals),
                op => self.arithmetic(op, [0, 1, 2].map(operand)),
            });
        }
        for &(set, register) in &preshaded.computed {
            self.computed(set, register).set(self.b.lit(set.blank()).bitcast(kind(set)));
        }
        for output in preshader.outputs() {
            let value = self.cell(preshaded, &results, output.cell);
            let value = match output.set {
                RegisterSet::Bool => value.ne(0.0).convert(Kind::Uint),
                RegisterSet::Int => rounded(value),
                _ => value,
            };
            self.computed(output.set, output.register).store(1 << output.component, value);
        }
        Ok(())
    }

    /// The register's value, if the preshader computes it.
    pub(super) fn preshaded(&self, register: Register) -> Option<Value<'a>> {
        let (set, _) = FILES.into_iter().find(|(_, kind)| *kind == register.kind)?;
        let is_computed = self.program.preshaded.as_ref()?.computed.contains(&(set, register.index.into()));
        is_computed.then(|| self.computed(set, register.index.into()).load())
    }

    /// `c[index]` if the preshader computes it, and `otherwise` if not.
    pub(super) fn preshaded_at(&self, index: Value<'a>, otherwise: Value<'a>) -> Value<'a> {
        let computed = self.program.preshaded.iter().flat_map(|preshaded| &preshaded.computed);
        computed.filter(|(set, _)| *set == RegisterSet::Float).fold(otherwise, |otherwise, &(set, register)| {
            if self.b.check_size().is_err() {
                return otherwise;
            }
            index.eq(register.cast_signed()).select(self.computed(set, register).load(), otherwise)
        })
    }

    fn computed(&self, set: RegisterSet, register: u32) -> build::Register<'a> {
        let prefix = match set {
            RegisterSet::Bool => "computed_b",
            RegisterSet::Int => "computed_i",
            _ => "computed_c",
        };
        self.b.register(prefix, register, kind(set))
    }

    fn cell(&self, preshaded: &Preshaded, results: &[Option<Value<'a>>], cell: u32) -> Value<'a> {
        let (cell, preshader) = (cell as usize, &preshaded.preshader);
        if let Some(&Some(register)) = preshaded.inputs.get(cell / 4) {
            return self.b.constant(FLOAT_SLOT, register, Kind::Float).lane(cell as u8 % 4);
        }
        let literal = cell.checked_sub(preshader.input_cells).and_then(|position| preshader.literals.get(position));
        results[cell].unwrap_or_else(|| self.b.lit(literal.map_or(0.0, |literal| *literal as f32)))
    }

    fn indexed(
        &self,
        preshaded: &Preshaded,
        cell: usize,
        by: Value<'a>,
        literals: &mut Option<Array<'a>>,
    ) -> Value<'a> {
        let row = |first: u32| rounded(by) + first.cast_signed();
        let register = match (cell.checked_sub(preshaded.preshader.input_cells), preshaded.inputs.get(cell / 4)) {
            (Some(position), _) => {
                let table = literals.get_or_insert_with(|| self.literals(&preshaded.preshader));
                table.load(row(position as u32 / 4).bitcast(Kind::Uint)).bitcast(Kind::Float)
            }
            (None, Some(&Some(first))) => self.b.constant_at(FLOAT_SLOT, row(first), Kind::Float),
            _ => self.b.zero(Kind::Float, 4),
        };
        register.lane(cell as u8 % 4)
    }

    fn literals(&self, preshader: &Preshader) -> Array<'a> {
        let row = |row: &[f64]| std::array::from_fn(|lane| row.get(lane).map_or(0, |value| (*value as f32).to_bits()));
        self.b.table("literals", &preshader.literals.chunks(4).map(row).collect::<Vec<_>>())
    }

    fn arithmetic(&self, op: Op, [x, y, z]: [Value<'a>; 3]) -> Value<'a> {
        match op {
            Op::Negate => -x,
            Op::Reciprocal => self.b.lit(1.0) / x,
            Op::Fraction => x.fract(),
            Op::Exp2 => x.exp2(),
            Op::Log2 => x.eq(0.0).select(self.b.lit(0.0), x.abs().log2()),
            Op::InverseSqrt => x.abs().inverse_sqrt(),
            Op::Sin => x.sin(),
            Op::Cos => x.cos(),
            Op::Asin => x.math(Math::Asin, &[]),
            Op::Acos => x.math(Math::Acos, &[]),
            Op::Atan => x.math(Math::Atan, &[]),
            Op::Min => x.min(y),
            Op::Max => x.max(y),
            Op::Less => x.lt(y).convert(Kind::Float),
            Op::GreaterEqual => x.ge(y).convert(Kind::Float),
            Op::Add => x + y,
            Op::Multiply => x * y,
            Op::Atan2 => x.math(Math::Atan2, &[y]),
            Op::Divide => x / y,
            Op::Compare => x.ge(0.0).select(y, z),
            Op::Choose => x.ne(0.0).select(y, z),
            Op::MultiplyAdd => x * y + z,
            Op::Index => x,
        }
    }
}

fn kind(set: RegisterSet) -> Kind {
    match set {
        RegisterSet::Bool => Kind::Uint,
        RegisterSet::Int => Kind::Sint,
        _ => Kind::Float,
    }
}

fn rounded(value: Value) -> Value {
    value.round().convert(Kind::Sint)
}
