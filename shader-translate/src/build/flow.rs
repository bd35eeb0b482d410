//! Control flow, opened and closed in the order of the bytecode, and functions.

use naga::{Block, Handle, Span, Statement, SwitchCase, SwitchValue};

use super::code::{Id, Kind};
use super::{Builder, Value};
use crate::Error;

/// How many times a guarded loop may go round in one invocation, however often it is entered.
const LOOP_BUDGET: u32 = 1 << 22;
/// Loops count apart, or FXC would take one that ends with the data to make all later ones vary, and refuse their
/// samples. Past this many they share.
const LOOP_COUNTERS: u32 = 64;

/// What an open block belongs to.
pub(super) enum Construct {
    Function,
    If(Id),
    Else(Id, Block),
    Loop,
    /// The selector, the finished cases, and the label of the open one.
    Switch(Id, Vec<SwitchCase>, Option<SwitchValue>),
}

/// A function without arguments: it works on registers.
#[derive(Clone, Copy)]
pub(crate) struct Function {
    handle: Handle<naga::Function>,
}

impl<'a> Builder<'a> {
    fn open(&self, construct: Construct) {
        self.flush();
        let mut code = self.code.borrow_mut();
        code.branches = true;
        code.open(construct);
    }

    fn close(&self) -> Option<(Construct, Block)> {
        self.flush();
        let mut code = self.code.borrow_mut();
        if code.body.frames.len() > 1 { code.close().map(|frame| (frame.construct, frame.block)) } else { None }
    }

    fn jump(&self, statement: Statement) {
        self.flush();
        self.code.borrow_mut().push(statement);
    }

    /// Opens a block that runs if the first lane of `condition` has any bit set.
    pub fn begin_if(&self, condition: Value) {
        self.open(Construct::If(condition.x().bitcast(Kind::Bool).id()));
    }

    /// Turns from the open `if` block to its alternative.
    pub fn begin_else(&self) {
        match self.close() {
            Some((Construct::If(condition), accept)) => self.open(Construct::Else(condition, accept)),
            _ => self.misuse("an else has no if"),
        }
    }

    /// Opens a loop that the caller is sure to leave.
    pub fn begin_loop(&self) {
        self.open(Construct::Loop);
    }

    /// Opens a loop that also ends once it has used up its budget of rounds.
    pub fn begin_guarded_loop(&'a self) {
        let number = self.code.borrow().guarded_loops;
        self.code.borrow_mut().guarded_loops += 1;
        let rounds = self.register("rounds", number % LOOP_COUNTERS, Kind::Uint);
        self.begin_loop();
        let count = rounds.load().x();
        self.break_if(count.ge(LOOP_BUDGET));
        rounds.store(1, count + 1u32);
    }

    /// Opens a switch on the bits of the first lane of `selector`.
    pub fn begin_switch(&self, selector: Value) {
        // FXC refuses some switches on an unsigned selector in a loop.
        self.open(Construct::Switch(selector.x().bitcast(Kind::Sint).id(), Vec::new(), None));
    }

    /// Starts a case, or with `None` the default; each at most once. Only an empty case falls through.
    pub fn begin_case(&self, value: Option<u32>) {
        let Some((Construct::Switch(selector, mut cases, label), body)) = self.close() else {
            return self.misuse("a case has no switch");
        };
        cases.extend(label.map(|value| SwitchCase { value, fall_through: body.is_empty(), body }));
        let label = value.map_or(SwitchValue::Default, |bits| SwitchValue::I32(bits.cast_signed()));
        self.open(Construct::Switch(selector, cases, Some(label)));
    }

    /// Closes the innermost `if`, loop or switch.
    pub fn end(&self) {
        let statement = match self.close() {
            Some((Construct::If(condition), accept)) => Statement::If { condition, accept, reject: Block::new() },
            Some((Construct::Else(condition, accept), reject)) => Statement::If { condition, accept, reject },
            Some((Construct::Loop, body)) => {
                // The next round may take a derivative after this one's discard.
                let mut code = self.code.borrow_mut();
                code.derivative_after_discard |= code.derivatives && code.discards;
                Statement::Loop { body, continuing: Block::new(), break_if: None }
            }
            Some((Construct::Switch(selector, mut cases, label), body)) => {
                cases.extend(label.map(|value| SwitchCase { value, body, fall_through: false }));
                if cases.iter().all(|case| case.value != SwitchValue::Default) {
                    cases.push(SwitchCase { value: SwitchValue::Default, body: Block::new(), fall_through: false });
                }
                Statement::Switch { selector, cases }
            }
            Some((Construct::Function, _)) | None => return self.misuse("an end has no beginning"),
        };
        self.code.borrow_mut().push(statement);
    }

    /// Runs what `body` builds if `condition` holds.
    pub fn when(&self, condition: Value, body: impl FnOnce()) {
        self.begin_if(condition);
        body();
        self.end();
    }

    /// As [`when`](Self::when), for a body that stores to no register and does not jump.
    pub(super) fn when_unseen(&self, condition: Value, body: impl FnOnce()) {
        let condition = condition.id();
        self.code.borrow_mut().open(Construct::If(condition));
        body();
        let mut code = self.code.borrow_mut();
        let accept = code.close().map(|frame| frame.block).unwrap_or_default();
        code.push(Statement::If { condition, accept, reject: Block::new() });
    }

    /// Leaves the innermost loop or switch.
    pub fn break_out(&self) {
        self.jump(Statement::Break);
    }

    /// Leaves the innermost loop or switch if `condition` holds.
    pub fn break_if(&self, condition: Value) {
        self.when(condition, || self.break_out());
    }

    /// Starts the innermost loop's next round.
    pub fn continue_loop(&self) {
        self.jump(Statement::Continue);
    }

    /// Leaves a [`function`](Self::function). A main program that returns early must make itself one.
    pub fn ret(&self) {
        self.jump(Statement::Return { value: None });
    }

    /// Drops the pixel if any lane of `condition` holds. Its neighbours' derivatives stay right.
    pub fn discard_if(&self, condition: Value) {
        let condition = condition.any();
        if condition.is(0) {
            return;
        }
        let condition = condition.id();
        let mut code = self.code.borrow_mut();
        code.discards = true;
        code.push(Statement::If { condition, accept: Block::from_vec(vec![Statement::Kill]), reject: Block::new() });
    }

    /// Builds a function, at any point. It sees registers, but no value from outside.
    pub fn function(&self, name: &str, build: impl FnOnce() -> Result<(), Error>) -> Result<Function, Error> {
        self.flush();
        let outer = {
            let mut code = self.code.borrow_mut();
            let outer = std::mem::take(&mut code.body);
            code.body.is_callee = true;
            code.open(Construct::Function);
            outer
        };
        let built = build();
        self.flush();
        let mut function = self.take_function();
        function.name = Some(name.into());
        let mut code = self.code.borrow_mut();
        code.body = outer;
        built.map(|()| Function { handle: code.module.functions.append(function, Span::UNDEFINED) })
    }

    /// Closes the function under construction.
    pub(super) fn take_function(&self) -> naga::Function {
        if self.code.borrow().body.frames.len() != 1 {
            self.misuse("a block is left open");
        }
        let mut code = self.code.borrow_mut();
        let body = code.close().map(|frame| frame.block).unwrap_or_default();
        naga::Function { body, ..std::mem::take(&mut code.body.function) }
    }

    /// Calls a function.
    pub fn call(&self, function: Function) {
        self.jump(Statement::Call { function: function.handle, arguments: Vec::new(), result: None });
        self.forget_registers();
        let mut code = self.code.borrow_mut();
        code.derivative_after_discard |= code.derivatives && code.discards;
    }
}
