//! From instructions to naga IR.
//!
//! Registers hold untyped bits. Each instruction casts its operands to the types in the opcode table, and computes
//! only the components that it writes.

mod arithmetic;
mod flow;
mod operands;
mod resources;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Program;
use crate::Error;
use crate::build::{Array, Builder, Function, Kind, Value};

/// What a geometry shader's code needs from the entry point around it.
pub(crate) trait GeometryPorts<'a> {
    /// An input register of one of the primitive's vertices; zero if there is none such.
    fn input(&self, vertex: Value<'a>, register: Value<'a>) -> Value<'a>;
    /// `SV_PrimitiveID`.
    fn primitive_id(&self) -> Value<'a>;
    /// Adds the output registers as a vertex to the current strip.
    fn emit(&self);
    /// Ends the current strip.
    fn cut(&self);
}

struct Lowering<'a, 'p> {
    b: &'a Builder<'a>,
    program: &'p Program,
    geometry: Option<&'p dyn GeometryPorts<'a>>,
    arrays: FxHashMap<u32, Array<'a>>,
    immediates: Option<Array<'a>>,
    sample_positions: OnceCell<Array<'a>>,
    subroutines: FxHashMap<Option<u32>, Function>,
}

impl Program {
    /// Builds a vertex or pixel shader, from its input registers to its output registers.
    pub fn lower(&self, b: &Builder) -> Result<(), Error> {
        self.lower_with(b, None)
    }

    /// Builds a shader of any stage. A geometry shader needs its ports.
    pub fn lower_with<'a>(&self, b: &'a Builder<'a>, geometry: Option<&dyn GeometryPorts<'a>>) -> Result<(), Error> {
        let arrays = self.declarations.arrays.iter();
        let arrays = arrays.map(|(&number, &length)| (number, b.array(&format!("x{number}"), Kind::Uint, length)));
        let mut lowering = Lowering {
            b,
            program: self,
            geometry,
            arrays: arrays.collect(),
            immediates: self.declarations.immediates.map(|index| b.table("icb", &self.instructions[index].rows)),
            sample_positions: OnceCell::new(),
            subroutines: FxHashMap::default(),
        };
        for routine in &self.structure.routines {
            let name = match routine.label {
                Some(label) => format!("label{label}"),
                None if routine.returns_early => "program".into(),
                None => return lowering.routine(routine),
            };
            let function = b.function(&name, || lowering.routine(routine))?;
            lowering.subroutines.insert(routine.label, function);
        }
        lowering.call(None);
        Ok(())
    }
}

impl Lowering<'_, '_> {
    fn call(&self, label: Option<u32>) {
        if let Some(&function) = self.subroutines.get(&label) {
            self.b.call(function);
        }
    }
}
