//! Makes a preshader part of its shader: finds registers for its inputs, and notes which it computes.

use std::collections::BTreeSet;

use super::Program;
use super::register::Kind;
use crate::Error;
use crate::constant_table::{Constant, RegisterSet};
use crate::preshader::Preshader;

/// The registers that one uniform buffer can bind.
const MOST_REGISTERS: u32 = 4096;

#[derive(Debug)]
pub(super) struct Preshaded {
    pub preshader: Preshader,
    /// For each of the preshader's input registers, the `c#` that holds it.
    pub inputs: Vec<Option<u32>>,
    pub computed: BTreeSet<(RegisterSet, u32)>,
}

pub(super) const FILES: [(RegisterSet, Kind); 3] =
    [(RegisterSet::Float, Kind::Float), (RegisterSet::Int, Kind::Integer), (RegisterSet::Bool, Kind::Boolean)];

impl Program {
    pub fn inline(&mut self, preshader: Preshader) -> Result<(), Error> {
        let computed: BTreeSet<_> = preshader.outputs().iter().map(|output| (output.set, output.register)).collect();
        for (set, kind) in FILES {
            let constants = self.interface.constants(kind);
            let is_supplied = |register: &u16| {
                constants.indexed
                    || !computed.contains(&(set, (*register).into())) && !constants.defined.contains_key(register)
            };
            let supplied = constants.read.clone().unwrap_or_default().filter(is_supplied);
            constants.read = supplied.clone().next().zip(supplied.max()).map(|(first, last)| first..last + 1);
        }

        let floats = self.names.iter().filter(|named| named.set == RegisterSet::Float);
        let outputs = computed.iter().filter(|(set, _)| *set == RegisterSet::Float).map(|(_, register)| register + 1);
        let ends = floats.map(|named| named.first + named.count).chain(outputs);
        let mut free = ends.fold(self.interface.floats.named.into(), u32::max);
        let mut inputs = vec![None; preshader.input_cells / 4];
        let own = self.names.len();
        for input in preshader.inputs() {
            let holds_it = |named: &&Constant| {
                (named.set, &named.name, &named.ty) == (RegisterSet::Float, &input.name, &input.ty)
                    && named.count >= input.count
            };
            let first = self.names[..own].iter().find(holds_it).map(|named| named.first).unwrap_or_else(|| {
                self.names.push(Constant { first: free, set: RegisterSet::Float, ..input.clone() });
                free += input.count;
                free - input.count
            });
            if free > MOST_REGISTERS {
                return Err(Error::Limit {
                    what: "registers with a preshader's inputs",
                    limit: MOST_REGISTERS as usize,
                });
            }
            for register in 0..input.count {
                inputs[(input.first + register) as usize] = Some(first + register);
            }
            let (start, end) = (first as u16, (first + input.count) as u16);
            let read = self.interface.floats.read.get_or_insert(start..end);
            *read = read.start.min(start)..read.end.max(end);
        }
        self.interface.floats.indexed |= preshader.indexes_inputs();
        self.preshaded = Some(Preshaded { preshader, inputs, computed });
        Ok(())
    }
}
