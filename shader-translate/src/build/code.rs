//! The module under construction: its expressions, what is known of them, and the open blocks.

use naga::{BinaryOperator, Expression, Handle, MathFunction, Span, Statement, TypeInner, UnaryOperator, VectorSize};
use rustc_hash::FxHashMap;

use super::flow::Construct;
use super::range::Range;
use super::value::Lane;
use crate::Error;
use crate::reflection::Scalar;

pub(super) type Id = Handle<Expression>;

/// Writers nest an expression that is used once, and recurse to do so. One this deep gets a `let`.
const MAX_DEPTH: u8 = 12;

/// The type of a value's lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Float,
    Uint,
    Sint,
    Bool,
}

impl From<Scalar> for Kind {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Float => Self::Float,
            Scalar::Uint => Self::Uint,
            Scalar::Sint => Self::Sint,
        }
    }
}

impl Kind {
    pub(super) fn scalar(self) -> naga::Scalar {
        match self {
            Self::Float => naga::Scalar::F32,
            Self::Uint => naga::Scalar::U32,
            Self::Sint => naga::Scalar::I32,
            Self::Bool => naga::Scalar::BOOL,
        }
    }
}

pub(super) fn vector_size(width: u8) -> VectorSize {
    match width {
        2 => VectorSize::Bi,
        3 => VectorSize::Tri,
        _ => VectorSize::Quad,
    }
}

/// What is known of an expression.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub kind: Kind,
    pub width: u8,
    /// How deeply its text nests.
    depth: u8,
    /// What the bits of each lane can be, as a float.
    pub ranges: [Range; 4],
}

impl Facts {
    pub fn new(kind: Kind, width: u8) -> Self {
        Self { kind, width, depth: 0, ranges: [Range::ANY; 4] }
    }

    /// For a pointer, a texture or a sampler.
    pub fn none() -> Self {
        Self::new(Kind::Uint, 0)
    }
}

/// An expression that depends on its operands alone, so that equal ones can be shared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Pure {
    Literal(Kind, u32),
    Global(Handle<naga::GlobalVariable>),
    /// A `u32` that is filled in when the module is finished.
    Late(Handle<naga::Constant>),
    Member(Id, u32),
    Element(Id, Id),
    Swizzle(Id, u8, [u8; 4]),
    Splat(Id, u8),
    Compose([Option<Id>; 4]),
    Bitcast(Id, Kind),
    Convert(Id, Kind),
    Unary(UnaryOperator, Id),
    Binary(BinaryOperator, Id, Id),
    Select(Id, Id, Id),
    Reduce(naga::RelationalFunction, Id),
    Math(MathFunction, Id, Option<Id>, Option<Id>),
    /// A load from memory that never changes.
    Read(Id),
}

/// Names a block that is or was open.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub depth: u32,
    serial: u32,
}

/// An open block.
pub(super) struct Frame {
    pub block: naga::Block,
    pub construct: Construct,
    pub serial: u32,
    /// The depth of the innermost loop's body, or of the function's.
    pub loop_depth: u32,
}

/// The function under construction.
#[derive(Default)]
pub(super) struct Body {
    pub function: naga::Function,
    pub frames: Vec<Frame>,
    /// Whether this is not the entry point.
    pub is_callee: bool,
    facts: Vec<Facts>,
    shared: FxHashMap<Pure, (Id, Scope)>,
    /// The lanes that have been clamped as factors, and what to.
    finite_forms: FxHashMap<Lane, (Lane, Scope)>,
    /// The first expression that no `Emit` covers yet.
    emitted: usize,
}

pub(super) struct Code {
    pub module: naga::Module,
    pub body: Body,
    pub error: Option<Error>,
    /// Whether the code so far can discard.
    pub discards: bool,
    /// Whether a derivative may be taken after a discard.
    pub derivative_after_discard: bool,
    /// Whether the code so far takes a derivative.
    pub derivatives: bool,
    /// Whether the code has a branch or a loop.
    pub branches: bool,
    /// Whether the code so far clamps a factor.
    pub clamps_factors: bool,
    /// The most blocks that have been open at once.
    pub nesting: usize,
    /// The expressions and statements of all functions so far.
    pub operations: usize,
    /// The loops so far that count their rounds.
    pub guarded_loops: u32,
    /// The entry point's arguments.
    pub arguments: Vec<(naga::Binding, Id)>,
    types: [[Option<Handle<naga::Type>>; 4]; 4],
    serial: u32,
}

impl Code {
    pub fn new() -> Self {
        let mut code = Self {
            module: naga::Module::default(),
            body: Body::default(),
            error: None,
            discards: false,
            derivative_after_discard: false,
            derivatives: false,
            branches: false,
            clamps_factors: false,
            nesting: 0,
            operations: 0,
            guarded_loops: 0,
            arguments: Vec::new(),
            types: Default::default(),
            serial: 0,
        };
        code.body.facts.reserve(256);
        code.body.shared.reserve(224);
        code.open(Construct::Function);
        code
    }

    pub fn add_type(&mut self, name: Option<&str>, inner: TypeInner) -> Handle<naga::Type> {
        self.module.types.insert(naga::Type { name: name.map(String::from), inner }, Span::UNDEFINED)
    }

    pub fn value_type(&mut self, kind: Kind, width: u8) -> Handle<naga::Type> {
        let column = usize::from(width.clamp(1, 4) - 1);
        if let Some(handle) = self.types[kind as usize][column] {
            return handle;
        }
        let scalar = kind.scalar();
        let inner = match width {
            1 => TypeInner::Scalar(scalar),
            _ => TypeInner::Vector { size: vector_size(width), scalar },
        };
        let handle = self.add_type(None, inner);
        self.types[kind as usize][column] = Some(handle);
        handle
    }

    /// An array whose length the binding gives if `length` is 0.
    pub fn array_type(&mut self, kind: Kind, width: u8, length: u32) -> Handle<naga::Type> {
        let base = self.value_type(kind, width);
        let size = std::num::NonZeroU32::new(length).map_or(naga::ArraySize::Dynamic, naga::ArraySize::Constant);
        self.add_type(None, TypeInner::Array { base, size, stride: 4 * u32::from(width).next_power_of_two() })
    }

    pub fn add_global(
        &mut self,
        name: String,
        space: naga::AddressSpace,
        binding: Option<(u32, u32)>,
        ty: Handle<naga::Type>,
    ) -> Handle<naga::GlobalVariable> {
        let variable = naga::GlobalVariable {
            name: Some(name),
            space,
            binding: binding.map(|(group, binding)| naga::ResourceBinding { group, binding }),
            ty,
            init: None,
            memory_decorations: naga::MemoryDecorations::empty(),
        };
        self.module.global_variables.append(variable, Span::UNDEFINED)
    }

    pub fn facts(&self, id: Id) -> Facts {
        self.body.facts.get(id.index()).copied().unwrap_or(Facts::none())
    }

    pub fn limit(&mut self, id: Id, component: u8, range: Range) {
        if let Some(facts) = self.body.facts.get_mut(id.index()) {
            let known = &mut facts.ranges[usize::from(component)];
            *known = known.intersection(range);
        }
    }

    pub fn finite_form(&self, lane: Lane) -> Option<Lane> {
        self.body.finite_forms.get(&lane).filter(|(_, scope)| self.is_open(*scope)).map(|(finite, _)| *finite)
    }

    pub fn set_finite_form(&mut self, lane: Lane, finite: Lane) {
        let scope = self.scope();
        self.body.finite_forms.insert(lane, (finite, scope));
    }

    /// Adds an expression that is evaluated here and not shared.
    pub fn append(&mut self, expression: Expression, facts: Facts) -> Id {
        let standing = expression.needs_pre_emit() || matches!(expression, Expression::CallResult(_));
        if standing {
            self.emit();
            self.body.emitted += 1;
        }
        self.operations += 1;
        self.body.facts.push(facts);
        self.body.function.expressions.append(expression, Span::UNDEFINED)
    }

    /// Adds an expression, unless an equal one is in scope.
    pub fn pure(&mut self, pure: Pure, mut facts: Facts) -> Id {
        if let Some(&(id, scope)) = self.body.shared.get(&pure)
            && self.is_open(scope)
        {
            return id;
        }
        let (expression, operands) = self.expression(pure, facts);
        facts.depth = 1 + operands.into_iter().flatten().map(|id| self.facts(id).depth).max().unwrap_or(0);
        let scope = match pure {
            Pure::Literal(..) | Pure::Global(_) | Pure::Late(_) => self.scope_at(0),
            _ => self.scope(),
        };
        let deep = facts.depth > MAX_DEPTH && facts.width > 0;
        let id = self.append(expression, Facts { depth: if deep { 0 } else { facts.depth }, ..facts });
        if deep {
            self.name(id, "t");
        }
        self.body.shared.insert(pure, (id, scope));
        id
    }

    /// The operand, if this is a negation.
    pub fn negated(&self, id: Id) -> Option<Id> {
        match self.body.function.expressions.try_get(id) {
            Ok(Expression::Unary { op: UnaryOperator::Negate, expr }) => Some(*expr),
            _ => None,
        }
    }

    pub fn is_saturate(&self, id: Id) -> bool {
        matches!(self.body.function.expressions.try_get(id), Ok(Expression::Math { fun: MathFunction::Saturate, .. }))
    }

    /// Gives an expression a `let`, after which WGSL no longer takes it for a constant.
    pub fn name(&mut self, id: Id, name: &str) {
        self.body.function.named_expressions.entry(id).or_insert_with(|| name.into());
    }

    fn expression(&mut self, pure: Pure, facts: Facts) -> (Expression, [Option<Id>; 4]) {
        let one = |id| [Some(id), None, None, None];
        match pure {
            Pure::Literal(kind, bits) => (Expression::Literal(literal(kind, bits)), [None; 4]),
            Pure::Global(global) => (Expression::GlobalVariable(global), [None; 4]),
            Pure::Late(constant) => (Expression::Constant(constant), [None; 4]),
            Pure::Member(base, index) => (Expression::AccessIndex { base, index }, one(base)),
            Pure::Element(base, index) => (Expression::Access { base, index }, one(index)),
            Pure::Swizzle(vector, width, pattern) => {
                let pattern = pattern.map(|lane| naga::SwizzleComponent::XYZW[usize::from(lane & 3)]);
                (Expression::Swizzle { size: vector_size(width), vector, pattern }, one(vector))
            }
            Pure::Splat(value, width) => (Expression::Splat { size: vector_size(width), value }, one(value)),
            Pure::Compose(parts) => {
                let ty = self.value_type(facts.kind, facts.width);
                (Expression::Compose { ty, components: parts.into_iter().flatten().collect() }, parts)
            }
            Pure::Bitcast(expr, kind) => {
                (Expression::Bitcast { expr, ty: self.value_type(kind, facts.width) }, one(expr))
            }
            Pure::Convert(expr, kind) => (Expression::As { expr, target: kind.scalar() }, one(expr)),
            Pure::Unary(op, expr) => (Expression::Unary { op, expr }, one(expr)),
            Pure::Binary(op, left, right) => {
                (Expression::Binary { op, left, right }, [Some(left), Some(right), None, None])
            }
            Pure::Select(condition, accept, reject) => {
                (Expression::Select { condition, accept, reject }, [Some(condition), Some(accept), Some(reject), None])
            }
            Pure::Reduce(fun, argument) => (Expression::Relational { fun, argument }, one(argument)),
            Pure::Math(fun, arg, arg1, arg2) => {
                (Expression::Math { fun, arg, arg1, arg2, arg3: None }, [Some(arg), arg1, arg2, None])
            }
            Pure::Read(pointer) => (Expression::Load { pointer }, [None; 4]),
        }
    }

    pub fn global(&mut self, global: Handle<naga::GlobalVariable>) -> Id {
        self.pure(Pure::Global(global), Facts::none())
    }

    /// Covers the expressions so far with an `Emit`.
    pub fn emit(&mut self) {
        let body = &mut self.body;
        let count = body.function.expressions.len();
        if body.emitted < count
            && let Some(frame) = body.frames.last_mut()
        {
            frame.block.push(Statement::Emit(body.function.expressions.range_from(body.emitted)), Span::UNDEFINED);
        }
        body.emitted = count;
    }

    pub fn push(&mut self, statement: Statement) {
        self.operations += 1;
        self.emit();
        if let Some(frame) = self.body.frames.last_mut() {
            frame.block.push(statement, Span::UNDEFINED);
        }
    }

    pub fn open(&mut self, construct: Construct) {
        self.emit();
        self.serial += 1;
        self.nesting = self.nesting.max(self.body.frames.len());
        let loop_depth = match (&construct, self.body.frames.last()) {
            (Construct::Loop, _) | (_, None) => self.body.frames.len() as u32,
            (_, Some(outer)) => outer.loop_depth,
        };
        self.body.frames.push(Frame { block: naga::Block::new(), construct, serial: self.serial, loop_depth });
    }

    pub fn close(&mut self) -> Option<Frame> {
        self.emit();
        self.body.frames.pop()
    }

    fn scope_at(&self, depth: usize) -> Scope {
        Scope { depth: depth as u32, serial: self.body.frames.get(depth).map_or(0, |frame| frame.serial) }
    }

    pub fn scope(&self) -> Scope {
        self.scope_at(self.body.frames.len().saturating_sub(1))
    }

    pub fn is_open(&self, scope: Scope) -> bool {
        self.body.frames.get(scope.depth as usize).is_some_and(|frame| frame.serial == scope.serial)
    }

    /// Whether control reaches this point at most once, and only after the code built so far.
    pub fn runs_once(&self) -> bool {
        !self.body.is_callee && self.body.frames.last().is_some_and(|frame| frame.loop_depth == 0)
    }

    /// Notes that the code takes a derivative here.
    pub fn note_derivative(&mut self) {
        self.derivatives = true;
        self.derivative_after_discard |= self.discards;
    }
}

pub(super) fn literal(kind: Kind, bits: u32) -> naga::Literal {
    match kind {
        Kind::Float => naga::Literal::F32(f32::from_bits(bits)),
        Kind::Uint => naga::Literal::U32(bits),
        Kind::Sint => naga::Literal::I32(bits as i32),
        Kind::Bool => naga::Literal::Bool(bits != 0),
    }
}
