//! Lowers a program to naga IR.

mod arithmetic;
mod constants;
mod flow;
mod operand;
mod preshader;
mod texture;

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Program;
use super::instruction::Instruction;
use super::opcode::{Op, Role};
use super::register::{Kind, Register};
use super::version::profiles::PS_1;
use crate::Error;
use crate::build::{Builder, Function, Value};
use crate::reflection::SystemValue;

impl Program {
    /// Builds the program, from its input registers to its output registers.
    pub fn lower(&self, b: &Builder) -> Result<(), Error> {
        let mut lowering =
            Lowering { b, program: self, subroutines: FxHashMap::default(), definitions: OnceCell::new() };
        lowering.preshader()?;
        lowering.routine(self.routines.main(), None)?;
        if self.version.is(PS_1) {
            b.output(0).set(lowering.variable(Register::new(Kind::Temp, 0)).load());
        }
        for element in b.reflection.outputs.iter().filter(|it| it.system_value == Some(SystemValue::Position)) {
            let position = b.output(element.register);
            position.set(position.load().dropped_if_clamped());
        }
        Ok(())
    }
}

struct Lowering<'a> {
    b: &'a Builder<'a>,
    program: &'a Program,
    /// Those built so far, by label.
    subroutines: FxHashMap<u16, Function>,
    definitions: OnceCell<constants::Definitions<'a>>,
}

impl<'a> Lowering<'a> {
    /// Lowers the main function, or the subroutine at `label`.
    fn routine(&mut self, body: Range<usize>, label: Option<u16>) -> Result<(), Error> {
        let mut loops = flow::Loops::new(label);
        let mut results = Vec::new();
        // A co-issued `cnd` reads its sources before its partner writes. Other pairs run in order, as on wined3d and DXVK.
        for group in self.program.instructions[body].chunk_by(|_, next| next.co_issued && next.op() == Op::Cnd) {
            for instruction in group {
                self.b.check_size()?;
                match instruction.opcode.roles {
                    [Role::Result | Role::Stage, ..] | [Role::Comparison, Role::Result, ..] => {
                        results.extend(self.result(instruction).map(|value| (instruction, value)));
                    }
                    _ if instruction.op() == Op::TexKill => self.kill(instruction),
                    _ => self.flow(instruction, &mut loops)?,
                }
            }
            results.drain(..).for_each(|(instruction, value)| self.write(instruction, value));
        }
        Ok(())
    }

    /// The written components of an instruction's result, side by side; a scalar stands for all of them.
    fn result(&self, instruction: &Instruction) -> Option<Value<'a>> {
        let mask = instruction.written_mask();
        if mask == 0 {
            return None;
        }
        self.by_component(instruction, mask).or_else(|| {
            let whole = self.by_vector(instruction).or_else(|| self.texture(instruction))?;
            Some(whole.masked(mask))
        })
    }
}
