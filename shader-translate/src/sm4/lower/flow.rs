//! Routines and their control flow.

use super::Lowering;
use crate::Error;
use crate::build::{Kind, Value};
use crate::sm4::instruction::Instruction;
use crate::sm4::opcode::{Opcode, Role};
use crate::sm4::structure::{Routine, callee};

/// A switch whose cases run on into each other, which WGSL's cannot.
///
/// It becomes a switch with only a default, so that `break` still leaves it, around one `if` for each case.
struct Ladder<'a> {
    selector: Value<'a>,
    /// Whether the selector matches no case.
    unmatched: Value<'a>,
    /// Whether a case so far has matched; `None` before the first.
    entered: Option<Value<'a>>,
}

impl<'a> Lowering<'a, '_> {
    pub fn routine(&self, routine: &Routine) -> Result<(), Error> {
        let b = self.b;
        let mut switches: Vec<Option<Ladder>> = Vec::new();
        for index in routine.body.clone() {
            b.check_size()?;
            let instruction = &self.program.instructions[index];
            let test = || {
                let set = self.source(instruction, 0, 1).bitcast(Kind::Bool);
                if instruction.tests_nonzero() { set } else { !set }
            };
            match instruction.opcode {
                Opcode::If => b.begin_if(test()),
                Opcode::Else => b.begin_else(),
                Opcode::Loop => b.begin_guarded_loop(),
                Opcode::EndIf | Opcode::EndLoop => b.end(),
                Opcode::Break => b.break_out(),
                Opcode::Breakc => b.break_if(test()),
                Opcode::Continue => b.continue_loop(),
                Opcode::Continuec => b.when(test(), || b.continue_loop()),
                Opcode::Ret => b.ret(),
                Opcode::Retc => b.when(test(), || b.ret()),
                Opcode::Call => self.call(callee(instruction)),
                Opcode::Callc => b.when(test(), || self.call(callee(instruction))),
                Opcode::Discard => b.discard_if(test()),
                Opcode::Switch => switches.push(self.begin_switch(index, self.source(instruction, 0, 1))),
                Opcode::Case => self.begin_case(switches.last_mut(), Some(instruction.word(0))),
                Opcode::Default => self.begin_case(switches.last_mut(), None),
                Opcode::EndSwitch => {
                    if switches.pop().flatten().is_some() {
                        b.end();
                    }
                    b.end();
                }
                Opcode::Emit | Opcode::Cut | Opcode::EmitThenCut if let Some(ports) = self.geometry => {
                    if instruction.opcode != Opcode::Cut {
                        ports.emit();
                    }
                    if instruction.opcode != Opcode::Emit {
                        ports.cut();
                    }
                }
                _ => self.compute(instruction),
            }
        }
        Ok(())
    }

    fn compute(&self, instruction: &Instruction) {
        let roles = instruction.opcode.roles();
        let count = roles.iter().take_while(|role| matches!(role, Role::Out(_))).count();
        let results = [0, 1].map(|position| {
            let mask = instruction.operands[..count].get(position).map(|out| out.mask()).filter(|&mask| mask != 0)?;
            self.arithmetic(instruction, mask, position == 1).or_else(|| self.resource(instruction, mask))
        });
        self.write(instruction, &results[..count]);
    }

    fn begin_switch(&self, index: usize, selector: Value<'a>) -> Option<Ladder<'a>> {
        let b = self.b;
        let Some(switch) = self.program.structure.switches.get(&index).filter(|switch| switch.falls_through) else {
            b.begin_switch(selector);
            return None;
        };
        let unmatched = switch.cases.iter().fold(b.lit(true), |unmatched, &case| unmatched & selector.ne(case));
        b.begin_switch(b.lit(0u32));
        b.begin_case(None);
        Some(Ladder { selector, unmatched, entered: None })
    }

    fn begin_case(&self, switch: Option<&mut Option<Ladder<'a>>>, value: Option<u32>) {
        let Some(Some(ladder)) = switch else { return self.b.begin_case(value) };
        if ladder.entered.is_some() {
            self.b.end();
        }
        let matches = value.map_or(ladder.unmatched, |value| ladder.selector.eq(value));
        let entered = ladder.entered.map_or(matches, |entered| entered | matches);
        ladder.entered = Some(entered);
        self.b.begin_if(entered);
    }
}
