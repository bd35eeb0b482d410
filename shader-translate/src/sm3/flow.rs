//! Finds the subroutines, and checks that flow control is well nested and expands to a bounded size.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::instruction::Instruction;
use super::opcode::Op;
use super::{limits, malformed};
use crate::Error;

/// Where the main function and the subroutines lie among the instructions, without their `label` and `ret`.
#[derive(Debug)]
pub(super) struct Routines {
    main: Range<usize>,
    by_label: FxHashMap<u16, Range<usize>>,
}

impl Routines {
    pub fn find(instructions: &[Instruction]) -> Result<Self, Error> {
        let main = 0..end_of_routine(instructions, 0)?;
        let mut by_label = FxHashMap::default();
        let mut next = main.end;
        while let Some(instruction) = instructions.get(next) {
            next += 1;
            match instruction.op() {
                Op::Ret | Op::Nop => {}
                Op::Label => {
                    let body = next..end_of_routine(instructions, next)?;
                    next = body.end;
                    if by_label.insert(instruction.label(), body).is_some() {
                        return Err(error(instruction, &format!("defines l{} a second time", instruction.label())));
                    }
                }
                _ => return Err(error(instruction, "follows `ret`, where only a label may")),
            }
        }
        let routines = Self { main, by_label };
        Expansion { instructions, routines: &routines, costs: FxHashMap::default() }.cost(routines.main(), 0)?;
        Ok(routines)
    }

    pub fn main(&self) -> Range<usize> {
        self.main.clone()
    }

    /// The body of the subroutine that `call` names.
    pub fn called_by(&self, call: &Instruction) -> Result<Range<usize>, Error> {
        let body = self.by_label.get(&call.label()).cloned();
        body.ok_or_else(|| error(call, &format!("names l{}, which no label defines", call.label())))
    }
}

fn error(instruction: &Instruction, what: &str) -> Error {
    malformed(instruction.offset, format!("`{}` {what}", instruction.opcode.name))
}

/// Checks the blocks of the routine that begins at `start`, and finds the index after its last instruction.
fn end_of_routine(instructions: &[Instruction], start: usize) -> Result<usize, Error> {
    let mut open: Vec<&Instruction> = Vec::new();
    let mut end = start;
    for instruction in &instructions[start..] {
        let innermost = open.last().map(|block| block.op());
        match (instruction.op(), innermost) {
            (Op::Ret | Op::Label, _) => break,
            (Op::If | Op::Loop | Op::Rep, _) => {
                open.push(instruction);
                limits::NESTING.check(open.len())?;
            }
            (Op::Else, Some(Op::If)) => {
                open.pop();
                open.push(instruction);
            }
            (Op::EndIf, Some(Op::If | Op::Else)) | (Op::EndLoop, Some(Op::Loop)) | (Op::EndRep, Some(Op::Rep)) => {
                open.pop();
            }
            (Op::Else | Op::EndIf | Op::EndLoop | Op::EndRep, _) => {
                return Err(match open.last() {
                    Some(block) => error(instruction, &format!("does not match the open `{}`", block.opcode.name)),
                    None => error(instruction, "has no block to end"),
                });
            }
            (Op::Break, _) if !open.iter().any(|block| matches!(block.op(), Op::Loop | Op::Rep)) => {
                return Err(error(instruction, "is outside any loop"));
            }
            _ => {}
        }
        end += 1;
    }
    match open.last() {
        Some(block) => Err(error(block, "is not ended before its function is")),
        None => Ok(end),
    }
}

/// What a routine comes to with its calls expanded.
#[derive(Clone, Copy, Default)]
struct Cost {
    instructions: usize,
    nesting: usize,
}

struct Expansion<'a> {
    instructions: &'a [Instruction],
    routines: &'a Routines,
    /// By label; `None` while the subroutine is being measured.
    costs: FxHashMap<u16, Option<Cost>>,
}

impl Expansion<'_> {
    fn cost(&mut self, body: Range<usize>, callers: usize) -> Result<Cost, Error> {
        limits::NESTING.check(callers)?;
        let mut cost = Cost::default();
        let mut depth = 0;
        for instruction in &self.instructions[body] {
            cost.instructions += 1;
            match instruction.op() {
                Op::If | Op::Loop | Op::Rep => depth += 1,
                Op::EndIf | Op::EndLoop | Op::EndRep => depth -= 1,
                Op::Call | Op::CallNz => {
                    let callee = self.cost_of_call(instruction, callers + 1)?;
                    cost.instructions += callee.instructions;
                    cost.nesting = cost.nesting.max(depth + 1 + callee.nesting);
                }
                _ => {}
            }
            cost.nesting = cost.nesting.max(depth);
            limits::NESTING.check(cost.nesting)?;
            limits::EXPANDED_INSTRUCTIONS.check(cost.instructions)?;
        }
        Ok(cost)
    }

    fn cost_of_call(&mut self, call: &Instruction, callers: usize) -> Result<Cost, Error> {
        match self.costs.get(&call.label()) {
            Some(&Some(cost)) => Ok(cost),
            Some(None) => Err(error(call, &format!("enters l{} recursively", call.label()))),
            None => {
                self.costs.insert(call.label(), None);
                let cost = self.cost(self.routines.called_by(call)?, callers)?;
                self.costs.insert(call.label(), Some(cost));
                Ok(cost)
            }
        }
    }
}
