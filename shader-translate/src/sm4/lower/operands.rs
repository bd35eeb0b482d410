//! Reading and writing operands.

use super::Lowering;
use crate::build::{Kind, Value};
use crate::sm4::instruction::Instruction;
use crate::sm4::opcode::{Role, Type};
use crate::sm4::operand::{File, Index, Operand};

impl<'a> Lowering<'a, '_> {
    /// Operand `position` of an instruction after its swizzle, and of that the lanes in `mask`, side by side.
    pub fn source(&self, instruction: &Instruction, position: usize, mask: u8) -> Value<'a> {
        let operand = &instruction.operands[position];
        let (modified, kind) = match instruction.opcode.roles()[position] {
            Role::In(Type::Float) => (Kind::Float, Kind::Float),
            Role::In(Type::Any) => (Kind::Float, Kind::Uint),
            Role::In(Type::Sint) => (Kind::Sint, Kind::Sint),
            _ => (Kind::Sint, Kind::Uint),
        };
        let mut value = self.read(operand, mask, modified);
        if operand.absolute {
            value = value.abs();
        }
        if operand.negate {
            value = -value;
        }
        value.bitcast(kind)
    }

    fn read(&self, operand: &Operand, mask: u8, kind: Kind) -> Value<'a> {
        let (b, number, register) = (self.b, operand.number(), operand.register());
        let (mut lanes, mut count) = ([0; 4], 0);
        for (_, lane) in (0..4).zip(operand.swizzle()).filter(|(index, _)| mask >> index & 1 != 0) {
            lanes[count] = lane;
            count += 1;
        }
        let lanes = &lanes[..count];
        let whole = match (operand.file, self.geometry) {
            (File::Temp, _) => return b.register("r", number, Kind::Uint).swizzled(lanes).bitcast(kind),
            (File::Input, Some(ports)) => ports.input(self.index(&operand.indices[0]), self.index(register)),
            (File::Input, None) if register.relative.is_none() => return b.input(number).swizzled(lanes).bitcast(kind),
            (File::Input, None) => {
                let range = self.program.declarations.indexable(operand);
                let index = self.index(register) - range.start;
                b.load_indexed(&range.map(|number| b.input(number)).collect::<Vec<_>>(), index)
            }
            (File::Constant, _) if register.relative.is_none() => b.constant(number as u8, register.offset, kind),
            (File::Constant, _) => b.constant_at(number as u8, self.index(register), kind),
            (File::IndexableTemp, _) if let Some(array) = self.arrays.get(&number) => array.load(self.index(register)),
            (File::ImmediateConstant, _) if let Some(table) = self.immediates => table.load(self.index(register)),
            (File::PrimitiveId, Some(ports)) => ports.primitive_id(),
            _ => b.lit(operand.literal),
        };
        whole.swizzle(lanes).bitcast(kind)
    }

    fn index(&self, index: &Index) -> Value<'a> {
        match &index.relative {
            Some(relative) => self.read(relative, 1, Kind::Uint) + index.offset,
            None => self.b.lit(index.offset),
        }
    }

    /// Writes an instruction's results, each with just the lanes that its destination has, once all are computed.
    pub fn write(&self, instruction: &Instruction, results: &[Option<Value<'a>>]) {
        let indices = [0, 1].map(|at| instruction.operands.get(at).filter(|_| at < results.len()));
        let indices = indices.map(|operand| operand.map(|operand| self.index(operand.register())));
        for ((operand, result), index) in instruction.operands.iter().zip(results).zip(indices) {
            let (Some(mut value), Some(index)) = (*result, index) else { continue };
            if instruction.saturates() {
                value = value.bitcast(Kind::Float).saturate();
            }
            let (b, number, mask) = (self.b, operand.number(), operand.mask());
            match operand.file {
                File::Temp => b.register("r", number, Kind::Uint).store(mask, value),
                File::Output if operand.register().relative.is_none() => b.output(number).store(mask, value),
                File::Output => {
                    let range = self.program.declarations.indexable(operand);
                    let index = index - range.start;
                    b.store_indexed(&range.map(|number| b.output(number)).collect::<Vec<_>>(), index, mask, value);
                }
                File::IndexableTemp if let Some(array) = self.arrays.get(&number) => array.store(index, mask, value),
                File::Depth => b.depth_output().store(1, value),
                File::Coverage => b.coverage_output().store(1, value),
                _ => {}
            }
        }
    }
}
