//! Branches, loops and calls.

use super::Lowering;
use crate::Error;
use crate::build::{self, Function, Value};
use crate::sm3::instruction::{Detail, Instruction, Source};
use crate::sm3::opcode::Op;
use crate::sm3::register::{Kind, Register};
use crate::variant::Compare;

/// The greatest count of `loop` and `rep`.
const MAX_ROUNDS: i32 = 255;
/// How deep the main function's loops may nest before their counts alone no longer end them soon.
const UNGUARDED_DEPTH: usize = 2;

/// The loops that are open in one routine.
pub(super) struct Loops<'a> {
    label: Option<u16>,
    /// For each, what `loop` adds to `aL` and what `aL` was outside it; nothing for `rep`.
    open: Vec<Option<(Value<'a>, Value<'a>)>>,
}

impl Loops<'_> {
    pub fn new(label: Option<u16>) -> Self {
        Self { label, open: Vec::new() }
    }

    /// A number for the next loop that no loop around it has, in this routine or in a caller.
    fn next_number(&self) -> u32 {
        self.label.map_or(0, |label| 100 * (u32::from(label) + 1)) + self.open.len() as u32
    }
}

impl<'a> Lowering<'a> {
    /// Lowers an instruction that has no result.
    pub(super) fn flow(&mut self, instruction: &Instruction, loops: &mut Loops<'a>) -> Result<(), Error> {
        let b = self.b;
        match (instruction.op(), instruction.sources()) {
            (Op::If, sources) => b.begin_if(self.condition(instruction.detail, sources)),
            (Op::Else, _) => b.begin_else(),
            (Op::EndIf, _) => b.end(),
            (Op::Break, []) => b.break_out(),
            (Op::Break, sources) => b.break_if(self.condition(instruction.detail, sources)),
            (Op::Loop | Op::Rep, &[.., control]) => self.begin_loop(instruction.op(), control, loops),
            (Op::EndLoop | Op::EndRep, _) => self.end_loop(loops),
            (Op::Call, _) => b.call(self.subroutine(instruction)?),
            (Op::CallNz, [_, condition @ ..]) => {
                let subroutine = self.subroutine(instruction)?;
                b.when(self.condition(instruction.detail, condition), || b.call(subroutine));
            }
            _ => {}
        }
        Ok(())
    }

    fn condition(&self, detail: Detail, sources: &[Source]) -> Value<'a> {
        match (detail, sources) {
            (Detail::Comparison(comparison), &[a, b]) => compare(comparison, self.read(a, 1), self.read(b, 1)),
            (_, &[truth]) => self.read(truth, 1),
            _ => self.b.lit(true),
        }
    }

    fn counter(&self) -> build::Register<'a> {
        self.variable(Register::new(Kind::Counter, 0))
    }

    /// `control` holds the count, then for `loop` the start and the step of `aL`.
    fn begin_loop(&self, op: Op, control: Source, loops: &mut Loops<'a>) {
        let b = self.b;
        let control = self.components(control.register, &[0, 1, 2]);
        let rounds_left = b.register("rounds_left", loops.next_number(), build::Kind::Sint);
        rounds_left.store(1, control.x().min(MAX_ROUNDS));
        let counting = (op == Op::Loop).then(|| (control.z(), self.counter().read(1)));
        if counting.is_some() {
            self.counter().store(1, control.y());
        }
        if loops.label.is_some() || loops.open.len() >= UNGUARDED_DEPTH {
            b.begin_guarded_loop();
        } else {
            b.begin_loop();
        }
        let left = rounds_left.read(1);
        b.break_if(left.le(0i32));
        rounds_left.store(1, left - 1i32);
        loops.open.push(counting);
    }

    fn end_loop(&self, loops: &mut Loops<'a>) {
        let Some((step, outer)) = loops.open.pop().flatten() else {
            return self.b.end();
        };
        self.counter().store(1, self.counter().read(1) + step);
        self.b.end();
        self.counter().store(1, outer);
    }

    /// The function that `call` names, built on first use.
    fn subroutine(&mut self, call: &Instruction) -> Result<Function, Error> {
        let (b, label) = (self.b, call.label());
        if let Some(&function) = self.subroutines.get(&label) {
            return Ok(function);
        }
        let body = self.program.routines.called_by(call)?;
        let function = b.function(&format!("label{label}"), || self.routine(body, Some(label)))?;
        self.subroutines.insert(label, function);
        Ok(function)
    }
}

pub(super) fn compare<'a>(comparison: Compare, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    match comparison {
        Compare::Greater => a.gt(b),
        Compare::Equal => a.eq(b),
        Compare::GreaterEqual => a.ge(b),
        Compare::Less => a.lt(b),
        Compare::LessEqual => a.le(b),
        // NaN is unequal to everything, but naga's `!=` is an ordered comparison in SPIR-V.
        _ => !a.eq(b),
    }
}
