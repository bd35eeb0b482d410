//! Preshaders: the arithmetic on constants alone that the effect compiler takes out of a shader, for the CPU to do.
//!
//! An effect's states use the same programs for their expressions.

mod decode;
mod listing;

use std::ops::Range;

use crate::Error;
use crate::comment::find_in;
use crate::constant_table::{Constant, RegisterSet};
use crate::reader::Reader;

/// A program from an effect's parameters to constant registers.
#[derive(Clone, Debug, PartialEq)]
pub struct Preshader {
    pub(crate) inputs: Vec<Constant>,
    /// The program works on one row of cells: the input registers' components, the literals, then the rest.
    pub(crate) input_cells: usize,
    pub(crate) literals: Vec<f64>,
    pub(crate) cells: usize,
    pub(crate) steps: Vec<Step>,
    pub(crate) outputs: Vec<Output>,
}

/// One component of a register that a preshader writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Output {
    /// The register's file.
    pub set: RegisterSet,
    /// The register.
    pub register: u32,
    /// The component, 0 for x.
    pub component: u8,
    pub(crate) cell: u32,
}

/// One operation on single numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub op: Op,
    pub result: u32,
    pub operands: [u32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Negate,
    Reciprocal,
    Fraction,
    Exp2,
    Log2,
    InverseSqrt,
    Sin,
    Cos,
    Asin,
    Acos,
    Atan,
    Min,
    Max,
    Less,
    GreaterEqual,
    Add,
    Multiply,
    Atan2,
    Divide,
    /// The second operand if the first is not negative, else the third.
    Compare,
    /// The second operand if the first is not zero, else the third.
    Choose,
    MultiplyAdd,
    /// The input or literal that lies as many registers after the second operand as the first says.
    Index,
}

/// What a preshader works in. Keeping one between runs saves allocating it.
#[derive(Clone, Debug)]
pub struct Workspace {
    cells: Vec<f64>,
}

impl Workspace {
    /// Sets a component of one of the [inputs'](Preshader::inputs) registers. It keeps its value between runs.
    #[inline]
    pub fn set_input(&mut self, register: u32, component: u8, value: f32) {
        if let Some(cell) = self.cells.get_mut(4 * register as usize + usize::from(component)) {
            *cell = value.into();
        }
    }

    /// What the last run wrote to an output.
    #[inline]
    pub fn output(&self, output: &Output) -> f64 {
        self.cells.get(output.cell as usize).copied().unwrap_or_default()
    }
}

impl Preshader {
    /// The preshader of a shader that was compiled as part of an effect, if it has one.
    ///
    /// # Errors
    /// [`Error::Malformed`] or [`Error::Limit`] if it is damaged, and [`Error::Unsupported`] for `noise`.
    pub fn find(bytecode: &[u8]) -> Result<Option<Self>, Error> {
        find_in(Reader::new(bytecode, "the bytecode"), *b"PRES")?.map(decode::decode).transpose()
    }

    pub(crate) fn read(tokens: Reader) -> Result<Self, Error> {
        decode::decode(tokens)
    }

    /// The parameters that it reads, in float registers of its own.
    pub fn inputs(&self) -> &[Constant] {
        &self.inputs
    }

    /// What it writes, in the order of the registers.
    pub fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    /// How many numbers a workspace holds.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        self.cells
    }

    /// A workspace whose inputs are all zero.
    pub fn workspace(&self) -> Workspace {
        let mut cells = vec![0.0; self.cells];
        cells[self.literal_cells()].copy_from_slice(&self.literals);
        Workspace { cells }
    }

    /// Works out the outputs, in double precision as D3DX does.
    ///
    /// # Panics
    ///
    /// May panic if the workspace is another preshader's.
    pub fn run(&self, workspace: &mut Workspace) {
        let cells = &mut workspace.cells[..];
        for step in &self.steps {
            let [a, b, c] = step.operands.map(|cell| cell as usize);
            let (x, y) = (cells[a], cells[b]);
            cells[step.result as usize] = match step.op {
                Op::Negate => -x,
                Op::Reciprocal => 1.0 / x,
                Op::Fraction => x - x.floor(),
                Op::Exp2 => x.exp2(),
                Op::Log2 if x == 0.0 => 0.0,
                Op::Log2 => x.abs().log2(),
                Op::InverseSqrt => 1.0 / x.abs().sqrt(),
                Op::Sin => x.sin(),
                Op::Cos => x.cos(),
                Op::Asin => x.asin(),
                Op::Acos => x.acos(),
                Op::Atan => x.atan(),
                Op::Min => x.min(y),
                Op::Max => x.max(y),
                Op::Less => f64::from(x < y),
                Op::GreaterEqual => f64::from(x >= y),
                Op::Add => x + y,
                Op::Multiply => x * y,
                Op::Atan2 => x.atan2(y),
                Op::Divide => x / y,
                Op::Compare => cells[if x >= 0.0 { b } else { c }],
                Op::Choose => cells[if x != 0.0 { b } else { c }],
                Op::MultiplyAdd => x * y + cells[c],
                Op::Index => self.indexed(b, x.round() as i32).map_or(0.0, |cell| cells[cell]),
            };
        }
    }

    pub(crate) fn indexes_inputs(&self) -> bool {
        self.steps.iter().any(|step| step.op == Op::Index && (step.operands[1] as usize) < self.input_cells)
    }

    pub(crate) fn literal_cells(&self) -> Range<usize> {
        self.input_cells..self.input_cells + self.literals.len()
    }

    /// The cell that lies `registers` after `cell`. As in D3DX, an index wraps round its table, and the inputs count
    /// as padded with zeroes to a power of two.
    fn indexed(&self, cell: usize, registers: i32) -> Option<usize> {
        let (table, period) = match self.literal_cells() {
            literals if literals.contains(&cell) => (literals.clone(), literals.len()),
            _ => (0..self.input_cells, self.input_cells.next_power_of_two()),
        };
        let position = ((cell - table.start) as i64 + 4 * i64::from(registers)).rem_euclid(period as i64);
        Some(table.start + position as usize).filter(|cell| table.contains(cell))
    }
}
