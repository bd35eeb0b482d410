//! Registers and arrays of them: what carries data across blocks and functions.

use naga::{AddressSpace, Expression, GlobalVariable, Handle, Span, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, Facts, Id, Kind, Pure, Scope};
use super::range::Range;
use super::value::{Lane, lanes_of};
use super::{Builder, Operand, Value};

/// A register's identity: a prefix and a number, which also make its name.
type Name = (&'static str, Option<u32>);

/// What was last stored to or loaded from one lane.
#[derive(Clone, Copy)]
struct Known {
    lane: Lane,
    scope: Scope,
    /// How many calls had been made by then: any call may change any register.
    calls: u32,
}

struct Slot {
    name: Name,
    kind: Kind,
    known: [Option<Known>; 4],
    /// The lanes that the variable lacks so far.
    pending: u8,
    /// Made when control flow first needs it.
    variable: Option<Handle<GlobalVariable>>,
    /// What the variable can hold, after the stores so far.
    stored: [Range; 4],
    /// Whether a function stores to it, at any call.
    stored_by_callee: bool,
    /// Whether the program only reads it, so that loops and calls leave it as it is.
    read_only: bool,
    /// Whether the variable is ever loaded.
    loaded: bool,
}

#[derive(Default)]
pub(super) struct Registers {
    slots: Vec<Slot>,
    by_name: FxHashMap<Name, usize>,
    pending: Vec<usize>,
    calls: u32,
}

/// Four lanes that start as zero.
#[derive(Clone, Copy)]
pub(crate) struct Register<'a> {
    b: &'a Builder<'a>,
    index: usize,
}

/// Registers that the code indexes. Past the end, loads give zero and stores do nothing.
#[derive(Clone, Copy)]
pub(crate) struct Array<'a> {
    b: &'a Builder<'a>,
    variable: Handle<GlobalVariable>,
    kind: Kind,
    length: u32,
}

impl Slot {
    fn pointer(&mut self, code: &mut Code) -> Id {
        let variable = *self.variable.get_or_insert_with(|| {
            let name = self.name.1.map_or_else(|| self.name.0.into(), |number| format!("{}{number}", self.name.0));
            let ty = code.value_type(self.kind, 4);
            code.add_global(name, AddressSpace::Private, None, ty)
        });
        code.global(variable)
    }

    fn current(&self, lane: usize, code: &Code, calls: u32) -> Option<Lane> {
        let known = self.known[lane].filter(|known| code.is_open(known.scope))?;
        let loop_depth = code.body.frames.last()?.loop_depth;
        (self.read_only || known.calls == calls && known.scope.depth >= loop_depth).then_some(known.lane)
    }
}

/// Stores the lanes in `mask`. WGSL stores a whole vector or one component.
fn store_lanes(code: &mut Code, pointer: Id, kind: Kind, mask: u8, lanes: [Lane; 4]) {
    if mask == 15 {
        let value = code.gather(&lanes, kind);
        return code.push(Statement::Store { pointer, value });
    }
    for lane in lanes_of(mask) {
        let value = code.gather(&[lanes[usize::from(lane)]], kind);
        let pointer = code.pure(Pure::Member(pointer, lane.into()), Facts::none());
        code.push(Statement::Store { pointer, value });
    }
}

impl<'a> Builder<'a> {
    fn named(&'a self, name: Name, kind: Kind, read_only: bool) -> Register<'a> {
        let Registers { slots, by_name, .. } = &mut *self.registers.borrow_mut();
        let index = *by_name.entry(name).or_insert_with(|| {
            slots.push(Slot {
                name,
                kind,
                known: [None; 4],
                pending: 0,
                variable: None,
                stored: [Range::ZERO; 4],
                stored_by_callee: false,
                read_only,
                loaded: false,
            });
            slots.len() - 1
        });
        Register { b: self, index }
    }

    /// The register called `prefix` and `number`, such as `r3`: the same one each time. It loads as `kind`.
    pub fn register(&'a self, prefix: &'static str, number: u32, kind: Kind) -> Register<'a> {
        self.named((prefix, Some(number)), kind, false)
    }

    /// A register that the entry point sets before the program runs, and that the program only reads.
    pub(super) fn given(&'a self, prefix: &'static str, number: Option<u32>, kind: Kind) -> Register<'a> {
        self.named((prefix, number), kind, true)
    }

    /// Floats up to shader model 3, and untyped bits after.
    pub(super) fn register_kind(&self) -> Kind {
        if self.is_legacy() { Kind::Float } else { Kind::Uint }
    }

    /// The input that the reflection's elements put in `register`, system values included. It is read-only.
    pub fn input(&'a self, register: u32) -> Register<'a> {
        self.given("in", Some(register), self.register_kind())
    }

    /// The output that the reflection's elements put in `register`, depth and coverage aside.
    pub fn output(&'a self, register: u32) -> Register<'a> {
        self.register("out", register, self.register_kind())
    }

    /// The depth output, in x.
    pub fn depth_output(&'a self) -> Register<'a> {
        self.named(("depth", None), Kind::Float, false)
    }

    /// The coverage output, in x.
    pub fn coverage_output(&'a self) -> Register<'a> {
        self.named(("coverage", None), Kind::Uint, false)
    }

    /// Brings the registers' variables up to date, before control leaves the block.
    pub(super) fn flush(&self) {
        let Registers { slots, pending, calls, .. } = &mut *self.registers.borrow_mut();
        let code = &mut *self.code.borrow_mut();
        for index in pending.drain(..) {
            let slot = &mut slots[index];
            let lanes = [0, 1, 2, 3].map(|lane| slot.current(lane, code, *calls));
            let mask = if lanes.iter().all(Option::is_some) { 15 } else { slot.pending };
            let (pointer, lanes) = (slot.pointer(code), lanes.map(|lane| lane.unwrap_or(Lane::Bits(0))));
            store_lanes(code, pointer, slot.kind, mask, lanes);
            for lane in lanes_of(mask).map(usize::from) {
                let range = code.range(lanes[lane]);
                // A store within a block may be passed by.
                slot.stored[lane] = if code.scope().depth == 0 { range } else { slot.stored[lane].union(range) };
            }
            slot.stored_by_callee |= code.body.is_callee;
            slot.pending = 0;
        }
    }

    pub(super) fn unread_variables(&self) -> FxHashSet<Handle<GlobalVariable>> {
        self.registers.borrow().slots.iter().filter(|slot| !slot.loaded).filter_map(|slot| slot.variable).collect()
    }

    pub(super) fn forget_registers(&self) {
        self.registers.borrow_mut().calls += 1;
    }

    /// `registers[index]`, or zero.
    pub fn load_indexed(&'a self, registers: &[Register<'a>], index: Value<'a>) -> Value<'a> {
        let index = index.x().bitcast(Kind::Uint);
        let zero = self.zero(self.register_kind(), 4);
        (0u32..).zip(registers).fold(zero, |other, (at, register)| index.eq(at).select(register.load(), other))
    }

    /// Stores to `registers[index]`, if there is one.
    pub fn store_indexed(&'a self, registers: &[Register<'a>], index: Value<'a>, mask: u8, packed: Value<'a>) {
        let index = index.x().bitcast(Kind::Uint);
        for (at, register) in (0u32..).zip(registers) {
            register.store(mask, index.eq(at).select(packed, register.read(mask)));
        }
    }

    /// A new array of `length` registers that start as zero.
    pub fn array(&'a self, name: &str, kind: Kind, length: u32) -> Array<'a> {
        let mut code = self.code.borrow_mut();
        let ty = code.array_type(kind, 4, length.max(1));
        Array { b: self, variable: code.add_global(name.into(), AddressSpace::Private, None, ty), kind, length }
    }

    /// A new array that starts with these bits, and loads as `Kind::Uint`.
    pub fn table(&'a self, name: &str, rows: &[[u32; 4]]) -> Array<'a> {
        let array = self.array(name, Kind::Uint, rows.len() as u32);
        let mut code = self.code.borrow_mut();
        let row_type = code.value_type(Kind::Uint, 4);
        let naga::Module { global_variables, global_expressions, .. } = &mut code.module;
        let mut add = |expression| global_expressions.append(expression, Span::UNDEFINED);
        let row = |row: &[u32; 4]| {
            let components = row.map(|bits| add(Expression::Literal(naga::Literal::U32(bits)))).into();
            add(Expression::Compose { ty: row_type, components })
        };
        let components = rows.iter().map(row).collect();
        let variable = &mut global_variables[array.variable];
        variable.init = (!rows.is_empty()).then(|| add(Expression::Compose { ty: variable.ty, components }));
        array
    }
}

impl<'a> Register<'a> {
    /// All four lanes.
    pub fn load(self) -> Value<'a> {
        self.swizzled(&[0, 1, 2, 3])
    }

    /// The lanes in `mask`, side by side.
    pub fn read(self, mask: u8) -> Value<'a> {
        self.fetch(mask).masked(mask)
    }

    /// The listed lanes. Unlike `load().swizzle(..)`, this touches no variable for the sake of other lanes.
    pub fn swizzled(self, pattern: &[u8]) -> Value<'a> {
        self.fetch(pattern.iter().fold(0, |mask, lane| mask | 1 << lane.min(&3))).swizzle(pattern)
    }

    fn fetch(self, mask: u8) -> Value<'a> {
        let Registers { slots, calls, .. } = &mut *self.b.registers.borrow_mut();
        let (slot, code) = (&mut slots[self.index], &mut *self.b.code.borrow_mut());
        let mut lanes = [0, 1, 2, 3].map(|lane| slot.current(lane, code, *calls));
        let missing = lanes_of(mask).any(|lane| lanes[usize::from(lane)].is_none());
        // Outside loops and functions, a register that has no variable yet was never stored to.
        let untouched = slot.variable.is_none() && code.runs_once();
        if missing && !untouched {
            let pointer = slot.pointer(code);
            slot.loaded = true;
            let mut facts = Facts::new(slot.kind, 4);
            // In a loop or a function, a store that is still to be built may come first.
            if code.runs_once() && !slot.stored_by_callee {
                facts.ranges = slot.stored;
            }
            let loaded = code.append(Expression::Load { pointer }, facts);
            for (index, lane) in lanes.iter_mut().enumerate().filter(|(_, lane)| lane.is_none()) {
                let lane = *lane.insert(Lane::Of(loaded, index as u8));
                slot.known[index] = Some(Known { lane, scope: code.scope(), calls: *calls });
            }
        }
        Value { b: self.b, lanes: lanes.map(|lane| lane.unwrap_or(Lane::Bits(0))), kind: slot.kind, width: 4 }
    }

    /// Sets the lanes in `mask` to the bits of the lanes of `packed`, in order. A scalar fills them all.
    pub fn store(self, mask: u8, packed: impl Operand<'a>) {
        let mut packed = packed.value(self.b);
        if self.b.registers.borrow().slots[self.index].kind == Kind::Bool {
            packed = packed.bitcast(Kind::Bool);
        }
        let Registers { slots, pending, calls, .. } = &mut *self.b.registers.borrow_mut();
        let (slot, scope) = (&mut slots[self.index], self.b.code.borrow().scope());
        for (index, lane) in lanes_of(mask).zip(packed.resize(4).lanes) {
            slot.known[usize::from(index)] = Some(Known { lane, scope, calls: *calls });
        }
        if slot.pending == 0 && mask & 15 != 0 {
            pending.push(self.index);
        }
        slot.pending |= mask & 15;
    }

    /// Sets all four lanes.
    pub fn set(self, value: impl Operand<'a>) {
        self.store(15, value);
    }
}

impl<'a> Array<'a> {
    /// Whether `index` is in range, and a pointer to that element or else to the last.
    fn element(self, index: Value<'a>) -> (Value<'a>, Id) {
        let index = index.x().bitcast(Kind::Uint);
        let array = self.b.code.borrow_mut().global(self.variable);
        (index.lt(self.length), self.b.element(array, index.min(self.length.saturating_sub(1))))
    }

    /// The register at `index`, an integer of either kind.
    pub fn load(self, index: Value<'a>) -> Value<'a> {
        let (inside, pointer) = self.element(index);
        inside.select(self.b.append(Expression::Load { pointer }, self.kind, 4), 0u32)
    }

    /// As [`Register::store`], to the register at `index`.
    pub fn store(self, index: Value<'a>, mask: u8, packed: Value<'a>) {
        let (inside, pointer) = self.element(index);
        let lanes = self.b.zero(self.kind, 4).with(mask, packed).lanes;
        let store = || store_lanes(&mut self.b.code.borrow_mut(), pointer, self.kind, mask & 15, lanes);
        if inside.is(!0) { store() } else { self.b.when_unseen(inside, store) }
    }
}

impl Builder<'_> {
    /// A pointer to an element of an array.
    pub(super) fn element(&self, array: Id, index: Value) -> Id {
        let pure = match index.literal() {
            Some([index, ..]) => Pure::Member(array, index),
            None => Pure::Element(array, index.id()),
        };
        self.code.borrow_mut().pure(pure, Facts::none())
    }
}
