//! Constant registers: the application's, overlaid with the shader's own definitions.

use std::collections::BTreeMap;

use super::Lowering;
use crate::build::{self, Array, Builder, Value};
use crate::legacy::{BOOL_SLOT, CONSTANT_BOUND, FLOAT_SLOT, INT_SLOT};
use crate::sm3::register::{Kind, Register};
use crate::sm3::version::profiles::PS_1;

/// Up to this many definitions, comparing an address with each is cheaper than a table.
const FEW_DEFINITIONS: usize = 8;

/// The float definitions, for relative addresses to look up.
pub(super) struct Definitions<'a> {
    first: u16,
    /// One row for each register from `first` on.
    values: Array<'a>,
    /// In x, one bit for each row of `values`: whether it is defined.
    defined: Array<'a>,
    /// The greatest magnitude in `values`.
    bound: f32,
}

impl<'a> Definitions<'a> {
    fn new(b: &'a Builder<'a>, definitions: &BTreeMap<u16, [u32; 4]>) -> Self {
        let first = definitions.keys().next().copied().unwrap_or(0);
        let (mut values, mut defined) = (Vec::new(), Vec::new());
        for (&index, &value) in definitions {
            let row = usize::from(index - first);
            values.resize(row, [0; 4]);
            values.push(value);
            defined.resize(row / 32 + 1, [0; 4]);
            defined[row / 32][0] |= 1 << (row % 32);
        }
        let bound = definitions.values().map(|&bits| b.lit(bits).bound()).fold(0.0, f32::max);
        Self { first, values: b.table("definitions", &values), defined: b.table("defined", &defined), bound }
    }

    fn overlay(&self, index: Value<'a>, otherwise: Value<'a>) -> Value<'a> {
        let row = index.bitcast(build::Kind::Uint) - u32::from(self.first);
        let is_defined = (self.defined.load(row >> 5u32).x() >> row) & 1u32;
        is_defined.select(self.values.load(row).bitcast(build::Kind::Float).bounded(self.bound), otherwise)
    }
}

impl<'a> Lowering<'a> {
    /// The listed components of `c#`, `i#` or `b#`.
    pub(super) fn constant(&self, register: Register, pattern: &[u8]) -> Value<'a> {
        let interface = &self.program.interface;
        let (constants, slot, kind) = match register.kind {
            Kind::Integer => (&interface.integers, INT_SLOT, build::Kind::Sint),
            Kind::Boolean => (&interface.booleans, BOOL_SLOT, build::Kind::Uint),
            _ => (&interface.floats, FLOAT_SLOT, build::Kind::Float),
        };
        let value = match (self.address(register), constants.defined.get(&register.index)) {
            (Some(index), _) => self.float_at(index),
            (None, Some(&bits)) => self.b.lit(bits).bitcast(kind),
            (None, None) if let Some(computed) = self.preshaded(register) => computed,
            (None, None) if kind == build::Kind::Float => {
                self.b.constant(slot, register.index.into(), kind).bounded(self.supplied_bound())
            }
            (None, None) => self.b.constant(slot, register.index.into(), kind),
        };
        match register.kind {
            Kind::Boolean => value.x().ne(0u32),
            // ps_1_x clamps constants, even those that the shader defines.
            Kind::Float if self.program.version.is(PS_1) => value.clamp(-1.0, 1.0).swizzle(pattern),
            _ => value.swizzle(pattern),
        }
    }

    /// The greatest magnitude of the application's floats.
    fn supplied_bound(&self) -> f32 {
        if self.b.variant.bounded_constants { CONSTANT_BOUND } else { f32::INFINITY }
    }

    fn float_at(&self, index: Value<'a>) -> Value<'a> {
        let definitions = &self.program.interface.floats.defined;
        let supplied = self.b.constant_at(FLOAT_SLOT, index, build::Kind::Float).bounded(self.supplied_bound());
        let supplied = self.preshaded_at(index, supplied);
        if definitions.len() > FEW_DEFINITIONS {
            return self.definitions.get_or_init(|| Definitions::new(self.b, definitions)).overlay(index, supplied);
        }
        definitions.iter().fold(supplied, |otherwise, (&register, bits)| {
            index.eq(i32::from(register)).select(bits.map(f32::from_bits), otherwise)
        })
    }
}
