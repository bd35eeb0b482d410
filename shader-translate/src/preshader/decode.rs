//! Decodes a preshader's `CTAB`, `CLIT` and `FXLC` comments into steps on single numbers.

use rustc_hash::FxHashMap;

use super::{Op, Output, Preshader, Step};
use crate::Error;
use crate::comment::find_in;
use crate::constant_table::{ConstantTable, RegisterSet};
use crate::reader::Reader;

/// The registers of software vertex processing, which is the most that any file has.
const MOST_REGISTERS: u32 = 8192;
/// The first operand is one number for all components.
const SCALAR: u32 = 1 << 31;

const LITERALS: u32 = 1;
const INPUTS: u32 = 2;
const FLOAT_OUTPUTS: u32 = 4;
const BOOL_OUTPUTS: u32 = 5;
const INT_OUTPUTS: u32 = 6;
const TEMPORARIES: u32 = 7;

const MOVE: u32 = 0x100;
const DOT: u32 = 0x500;
const NOISE: u32 = 0x502;
/// A dot product with an operand for each component.
const SWIZZLED_DOT: u32 = 0x70e;

/// The operations that work on each component. The first digit of a code is its number of operands.
fn operation(code: u32) -> Option<Op> {
    Some(match code {
        0x101 => Op::Negate,
        0x103 => Op::Reciprocal,
        0x104 => Op::Fraction,
        0x105 => Op::Exp2,
        0x106 => Op::Log2,
        0x107 => Op::InverseSqrt,
        0x108 => Op::Sin,
        0x109 => Op::Cos,
        0x10a => Op::Asin,
        0x10b => Op::Acos,
        0x10c => Op::Atan,
        0x200 => Op::Min,
        0x201 => Op::Max,
        0x202 => Op::Less,
        0x203 => Op::GreaterEqual,
        0x204 => Op::Add,
        0x205 => Op::Multiply,
        0x206 => Op::Atan2,
        0x208 => Op::Divide,
        0x300 => Op::Compare,
        0x301 => Op::Choose,
        _ => return None,
    })
}

/// A table and a position in it, counted in components.
type Address = [u32; 2];

#[derive(Clone, Copy)]
struct Operand {
    address: Address,
    /// What holds the number of registers to add.
    index: Option<Address>,
}

pub(super) fn decode(tokens: Reader) -> Result<Preshader, Error> {
    let table = find_in(tokens, *b"CTAB")?.map(ConstantTable::read).transpose()?;
    let inputs = table.map(|table| table.constants).unwrap_or_default();
    let registers = inputs.iter().map(|input| input.first + input.count).max().unwrap_or(0);
    let total = inputs.iter().map(|input| input.count).sum::<u32>();
    if registers.max(total) > MOST_REGISTERS {
        return Err(Error::Limit { what: "registers that a preshader reads", limit: MOST_REGISTERS as usize });
    }
    let mut literals = Vec::new();
    if let Some(mut comment) = find_in(tokens, *b"CLIT")? {
        let count = comment.word()? as usize;
        let bytes = comment.take(count.saturating_mul(8), "the list of literals")?.bytes();
        literals.extend(bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes));
    }
    let mut code = find_in(tokens, *b"FXLC")?.ok_or_else(|| tokens.error("a preshader has no code (no FXLC)"))?;

    let input_cells = 4 * registers as usize;
    let cells = input_cells + literals.len();
    let program = Preshader { inputs, input_cells, literals, cells, steps: Vec::new(), outputs: Vec::new() };
    let mut decoder = Decoder { program, written: FxHashMap::default() };
    for _ in 0..code.word()? {
        decoder.instruction(&mut code)?;
    }
    let Decoder { mut program, written } = decoder;
    program.outputs.extend(written.into_iter().filter_map(|([table, position], cell)| {
        let set = match table {
            FLOAT_OUTPUTS => RegisterSet::Float,
            INT_OUTPUTS => RegisterSet::Int,
            BOOL_OUTPUTS => RegisterSet::Bool,
            _ => return None,
        };
        Some(Output { set, register: position / 4, component: position as u8 % 4, cell })
    }));
    program.outputs.sort_unstable();
    Ok(program)
}

struct Decoder {
    program: Preshader,
    /// The cell that holds the latest value of each temporary and output. Every step writes a cell of its own.
    written: FxHashMap<Address, u32>,
}

impl Decoder {
    fn instruction(&mut self, code: &mut Reader) -> Result<(), Error> {
        let start = *code;
        let [token, count] = code.words()?;
        let (opcode, width) = (token >> 20 & 0x7ff, token & 0xffff);
        if opcode == NOISE {
            return Err(Error::Unsupported("a preshader calls noise(), whose values only D3DX knows".into()));
        }
        if !(1..=4).contains(&width) || count > 8 {
            return Err(start.error(format!("a preshader's instruction has {count} operands of {width} components")));
        }
        let operands = (0..count).map(|_| operand(code)).collect::<Result<Vec<_>, _>>()?;
        let Operand { address: [table, position], index } = operand(code)?;
        if !(FLOAT_OUTPUTS..=TEMPORARIES).contains(&table) || index.is_some() {
            return Err(start.error(format!("a preshader cannot write to table {table} in this way")));
        }
        let results = self.results(token, &operands).map_err(|cause| start.error(cause))?;
        self.written.extend((position..).zip(results).map(|(position, cell)| ([table, position], cell)));
        Ok(())
    }

    fn results(&mut self, token: u32, operands: &[Operand]) -> Result<Vec<u32>, String> {
        let (opcode, width) = (token >> 20 & 0x7ff, token & 0xffff);
        let lane = |decoder: &mut Self, lane: u32| -> Result<Vec<u32>, String> {
            let lanes = (0..operands.len()).map(|number| if number == 0 && token & SCALAR != 0 { 0 } else { lane });
            operands.iter().zip(lanes).map(|(operand, lane)| decoder.read(*operand, lane)).collect()
        };
        let lanes = (0..width).map(|number| lane(self, number)).collect::<Result<Vec<_>, _>>()?;
        Ok(match (opcode, operation(opcode), operands.len()) {
            (DOT, _, 2) => vec![self.dot(lanes.iter().map(|cells| (cells[0], cells[1])))],
            (SWIZZLED_DOT, _, count @ (4 | 6 | 8)) => {
                let halves = lanes.iter().map(|cells| cells.split_at(count / 2));
                halves.map(|(left, right)| self.dot(left.iter().copied().zip(right.iter().copied()))).collect()
            }
            (MOVE, _, 1) => lanes.concat(),
            (_, Some(op), count) if count as u32 == opcode >> 8 => lanes.iter().map(|c| self.step(op, c)).collect(),
            (.., count) => return Err(format!("a preshader has no instruction {opcode:#x} with {count} operands")),
        })
    }

    fn dot(&mut self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        let sum = pairs.fold(None, |sum, (a, b)| {
            Some(match sum {
                Some(sum) => self.step(Op::MultiplyAdd, &[a, b, sum]),
                None => self.step(Op::Multiply, &[a, b]),
            })
        });
        sum.unwrap_or_default()
    }

    fn new_cell(&mut self) -> u32 {
        self.program.cells += 1;
        self.program.cells as u32 - 1
    }

    fn step(&mut self, op: Op, cells: &[u32]) -> u32 {
        let operands = std::array::from_fn(|number| cells[number.min(cells.len() - 1)]);
        let result = self.new_cell();
        self.program.steps.push(Step { op, result, operands });
        result
    }

    fn read(&mut self, Operand { address: [table, position], index }: Operand, lane: u32) -> Result<u32, String> {
        let cell = self.cell([table, position + lane])?;
        let Some(index) = index else { return Ok(cell) };
        if !matches!(table, INPUTS | LITERALS) {
            return Err(format!("a preshader cannot index table {table}"));
        }
        let index = self.cell(index)?;
        Ok(self.step(Op::Index, &[index, cell]))
    }

    fn cell(&mut self, address @ [table, position]: Address) -> Result<u32, String> {
        match table {
            INPUTS if (position as usize) < self.program.input_cells => Ok(position),
            LITERALS if (position as usize) < self.program.literals.len() => {
                Ok(self.program.input_cells as u32 + position)
            }
            // What was never written is zero.
            FLOAT_OUTPUTS..=TEMPORARIES => Ok(self.written.get(&address).copied().unwrap_or_else(|| self.new_cell())),
            _ => Err(format!("a preshader reads component {position} of table {table}, which does not exist")),
        }
    }
}

fn operand(code: &mut Reader) -> Result<Operand, Error> {
    let start = *code;
    let indices = code.word()?;
    let index = (indices == 1).then(|| code.words()).transpose()?;
    let address @ [_, position] = code.words()?;
    if indices > 1 || position >= 4 * MOST_REGISTERS {
        return Err(start.error(format!("a preshader's operand has {indices} indices, at component {position}")));
    }
    Ok(Operand { address, index })
}
