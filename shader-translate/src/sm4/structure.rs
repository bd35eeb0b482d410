//! Checks control flow, and finds the subroutines and the cases of each switch.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::Instruction;
use super::opcode::Opcode;
use super::{MAX_INSTRUCTIONS, MAX_NESTING};
use crate::Error;

const TOO_DEEP: Error = Error::Limit { what: "nested blocks and calls", limit: MAX_NESTING };

/// As in shader model 3. naga's work on each function grows with the number of registers.
const MAX_SUBROUTINES: usize = 2048;
/// The most that SPIR-V holds.
const MAX_CASES: usize = 16_383;

/// The main program or a subroutine.
#[derive(Debug, Default)]
pub(super) struct Routine {
    /// `None` for the main program.
    pub label: Option<u32>,
    /// Its instructions, up to the first `ret` that is in no block.
    pub body: Range<usize>,
    /// Whether it can return from inside a block.
    pub returns_early: bool,
    /// Each call's instruction, and how many blocks are around it.
    calls: Vec<(usize, usize)>,
    depth: usize,
}

#[derive(Debug, Default)]
pub(super) struct Switch {
    pub cases: Vec<u32>,
    /// Whether the code of one case can run on into the next.
    pub falls_through: bool,
}

#[derive(Debug)]
pub(super) struct Structure {
    /// The routines that can run, each after those that it calls. The last is the main program.
    pub routines: Vec<Routine>,
    /// By the index of their instruction.
    pub switches: FxHashMap<usize, Switch>,
}

enum Block {
    If,
    Else,
    Loop,
    /// Its instruction, and the labels so far.
    Switch(usize, FxHashSet<Option<u32>>),
}

impl Structure {
    pub fn check(instructions: &[Instruction]) -> Result<Self, Error> {
        let mut switches = FxHashMap::default();
        let mut routines = FxHashMap::default();
        let mut start = 0;
        let mut label = None;
        loop {
            let length = instructions[start..].iter().position(|instruction| instruction.opcode == Opcode::Label);
            let end = length.map_or(instructions.len(), |length| start + length);
            let routine = Routine { label, ..scan(instructions, start..end, &mut switches)? };
            routines.insert(label, routine);
            let Some(next) = instructions.get(end) else { break };
            (start, label) = (end + 1, Some(next.operands[0].number()));
            if routines.len() > MAX_SUBROUTINES {
                return Err(Error::Limit { what: "subroutines", limit: MAX_SUBROUTINES });
            }
            if routines.contains_key(&label) {
                return Err(next.error(format!("{} is defined twice", next.operands[0])));
            }
        }
        let mut calls = Calls { instructions, waiting: routines, costs: FxHashMap::default(), ordered: Vec::new() };
        calls.visit(None, 0)?;
        Ok(Self { routines: calls.ordered, switches })
    }
}

/// The label that a `call` or `callc` names.
pub(super) fn callee(call: &Instruction) -> Option<u32> {
    call.operands.last().map(|label| label.number())
}

fn scan(
    instructions: &[Instruction],
    range: Range<usize>,
    switches: &mut FxHashMap<usize, Switch>,
) -> Result<Routine, Error> {
    let mut routine = Routine { body: range.clone(), ..Routine::default() };
    let mut blocks = Vec::new();
    let mut previous = Opcode::Nop;
    for index in range.clone() {
        let instruction = &instructions[index];
        let opcode = instruction.opcode;
        let reachable = index < routine.body.end;
        if previous == Opcode::Switch && !matches!(opcode, Opcode::Case | Opcode::Default | Opcode::EndSwitch) {
            return Err(instruction.error("it comes before the first case of a switch"));
        }
        match (opcode, blocks.last_mut()) {
            (Opcode::If, _) => blocks.push(Block::If),
            (Opcode::Loop, _) => blocks.push(Block::Loop),
            (Opcode::Switch, _) => blocks.push(Block::Switch(index, FxHashSet::default())),
            (Opcode::Else, Some(block @ Block::If)) => *block = Block::Else,
            (Opcode::EndIf, Some(Block::If | Block::Else))
            | (Opcode::EndLoop, Some(Block::Loop))
            | (Opcode::EndSwitch, Some(Block::Switch(..))) => _ = blocks.pop(),
            (Opcode::Case | Opcode::Default, Some(Block::Switch(start, labels))) => {
                let value = (opcode == Opcode::Case).then(|| instruction.word(0));
                if !labels.insert(value) {
                    return Err(instruction.error("the switch has this case already"));
                }
                let switch = switches.entry(*start).or_default();
                switch.cases.extend(value);
                if switch.cases.len() > MAX_CASES {
                    return Err(Error::Limit { what: "cases in a switch", limit: MAX_CASES });
                }
                switch.falls_through |= !matches!(
                    previous,
                    Opcode::Switch | Opcode::Case | Opcode::Default | Opcode::Break | Opcode::Continue | Opcode::Ret
                );
            }
            (
                Opcode::Else | Opcode::EndIf | Opcode::EndLoop | Opcode::EndSwitch | Opcode::Case | Opcode::Default,
                _,
            ) => {
                return Err(instruction.error("it does not belong to the innermost open block"));
            }
            (Opcode::Ret, None) => routine.body.end = routine.body.end.min(index),
            (Opcode::Ret | Opcode::Retc, _) => routine.returns_early |= reachable,
            (Opcode::Call | Opcode::Callc, _) if reachable => routine.calls.push((index, blocks.len())),
            _ => {}
        }
        let inside = |switch: bool| {
            blocks.iter().any(|block| matches!(block, Block::Loop) || switch && matches!(block, Block::Switch(..)))
        };
        match opcode {
            Opcode::Break | Opcode::Breakc if !inside(true) => {
                return Err(instruction.error("it is in no loop or switch"));
            }
            Opcode::Continue | Opcode::Continuec if !inside(false) => return Err(instruction.error("it is in no loop")),
            _ if blocks.len() > MAX_NESTING => return Err(TOO_DEEP),
            _ => {}
        }
        routine.depth = routine.depth.max(blocks.len());
        previous = opcode;
    }
    match instructions[range].last() {
        Some(last) if !blocks.is_empty() => Err(last.error("the code ends here with a block still open")),
        _ => Ok(routine),
    }
}

/// What a routine comes to once a driver has inlined its calls.
#[derive(Clone, Copy)]
struct Cost {
    instructions: usize,
    depth: usize,
}

/// Walks the call graph.
struct Calls<'a> {
    instructions: &'a [Instruction],
    waiting: FxHashMap<Option<u32>, Routine>,
    costs: FxHashMap<Option<u32>, Cost>,
    ordered: Vec<Routine>,
}

impl Calls<'_> {
    /// The cost of a routine, or `None` if it does not exist or is being visited.
    fn visit(&mut self, label: Option<u32>, level: usize) -> Result<Option<Cost>, Error> {
        let Some(routine) = self.waiting.remove(&label) else { return Ok(self.costs.get(&label).copied()) };
        if level > MAX_NESTING {
            return Err(TOO_DEEP);
        }
        let mut cost = Cost { instructions: routine.body.len(), depth: routine.depth };
        for &(index, depth) in &routine.calls {
            let call = &self.instructions[index];
            let Some(inner) = self.visit(callee(call), level + 1)? else {
                return Err(call.error("its label is not defined, or the call is recursive"));
            };
            cost.instructions += inner.instructions;
            cost.depth = cost.depth.max(depth + 1 + inner.depth);
            if cost.instructions > MAX_INSTRUCTIONS {
                return Err(Error::Limit { what: "instructions with subroutines expanded", limit: MAX_INSTRUCTIONS });
            }
            if cost.depth > MAX_NESTING {
                return Err(TOO_DEEP);
            }
        }
        self.costs.insert(label, cost);
        self.ordered.push(routine);
        Ok(Some(cost))
    }
}
