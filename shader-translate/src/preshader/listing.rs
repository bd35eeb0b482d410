//! Prints a preshader as statements.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::{Op, Preshader};

/// One statement a line. `name[n]` is number `n` of a parameter, counting a matrix row by row.
impl Display for Preshader {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let placed = self.inputs.iter().flat_map(|input| input.placements().into_iter().map(move |at| (input, at)));
        let inputs: FxHashMap<_, _> =
            placed.map(|(input, at)| (4 * at.register + u32::from(at.component), (input, at.number))).collect();
        let name = |cell: u32| {
            let position = (cell as usize).checked_sub(self.input_cells);
            let step = self.steps.binary_search_by_key(&cell, |step| step.result);
            match (inputs.get(&cell), position.and_then(|position| self.literals.get(position)), step) {
                (Some((input, _)), ..) if input.ty.numbers() == 1 => input.name.clone(),
                (Some((input, number)), ..) => format!("{}[{number}]", input.name),
                (_, Some(literal), _) => format!("{literal:?}"),
                (.., Ok(step)) => format!("t{step}"),
                _ => "0.0".into(),
            }
        };
        for (number, step) in self.steps.iter().enumerate() {
            let [x, y, z] = step.operands.map(name);
            let expression = match step.op {
                Op::Negate => format!("-({x})"),
                Op::Reciprocal => format!("1.0 / {x}"),
                Op::Fraction => format!("frac({x})"),
                Op::Log2 => format!("log2(abs({x}))"),
                Op::InverseSqrt => format!("rsqrt(abs({x}))"),
                Op::Exp2 | Op::Sin | Op::Cos | Op::Asin | Op::Acos | Op::Atan => format!("{}({x})", function(step.op)),
                Op::Min | Op::Max | Op::Atan2 => format!("{}({x}, {y})", function(step.op)),
                Op::Less => format!("{x} < {y}"),
                Op::GreaterEqual => format!("{x} >= {y}"),
                Op::Add => format!("{x} + {y}"),
                Op::Multiply => format!("{x} * {y}"),
                Op::Divide => format!("{x} / {y}"),
                Op::Compare => format!("{x} >= 0.0 ? {y} : {z}"),
                Op::Choose => format!("{x} != 0.0 ? {y} : {z}"),
                Op::MultiplyAdd => format!("{x} * {y} + {z}"),
                Op::Index => format!("{y}, moved on by {x} registers"),
            };
            writeln!(f, "t{number} = {expression}")?;
        }
        self.outputs.iter().try_for_each(|output| {
            let component = ['x', 'y', 'z', 'w'][usize::from(output.component)];
            writeln!(f, "{}{}.{component} = {}", output.set.letter(), output.register, name(output.cell))
        })
    }
}

fn function(op: Op) -> String {
    format!("{op:?}").to_lowercase()
}
