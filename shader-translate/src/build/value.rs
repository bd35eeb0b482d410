//! Values: typed lanes that become an expression only when an operation needs one.

use naga::{Expression, MathFunction};

use super::Builder;
use super::code::{Code, Facts, Id, Kind, Pure};
use super::range::Range;

/// One component of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lane {
    /// The bits of a literal. True is all ones.
    Bits(u32),
    /// The bits of a component of an expression, whatever its type. True is all ones.
    Of(Id, u8),
}

/// A scalar or a vector.
///
/// Operators and methods work lane by lane. A scalar operand is repeated to the other's width, and the later
/// operands' bits are taken to be of the first one's kind.
#[derive(Clone, Copy)]
#[must_use]
pub(crate) struct Value<'a> {
    pub(super) b: &'a Builder<'a>,
    pub(super) lanes: [Lane; 4],
    pub(super) kind: Kind,
    pub(super) width: u8,
}

/// A [`Value`], or a literal: `f32`, `u32`, `i32`, `bool`, or an array of up to four of one of them.
pub(crate) trait Operand<'a>: Copy {
    /// The operand as a value.
    fn value(self, b: &'a Builder<'a>) -> Value<'a>;
}

impl<'a> Operand<'a> for Value<'a> {
    fn value(self, _: &'a Builder<'a>) -> Value<'a> {
        self
    }
}

macro_rules! literal_operands {
    ($($type:ty, $kind:ident, $bits:expr;)*) => {$(
        impl<'a> Operand<'a> for $type {
            fn value(self, b: &'a Builder<'a>) -> Value<'a> {
                [self].value(b)
            }
        }

        impl<'a, const N: usize> Operand<'a> for [$type; N] {
            fn value(self, b: &'a Builder<'a>) -> Value<'a> {
                const { assert!(N >= 1 && N <= 4) };
                let lanes = std::array::from_fn(|lane| Lane::Bits($bits(self[lane.min(N - 1)])));
                Value { b, lanes, kind: Kind::$kind, width: N as u8 }
            }
        }
    )*};
}

literal_operands! {
    f32, Float, f32::to_bits;
    u32, Uint, std::convert::identity;
    i32, Sint, i32::cast_unsigned;
    bool, Bool, mask;
}

pub(super) fn mask(truth: bool) -> u32 {
    if truth { !0 } else { 0 }
}

impl<'a> Builder<'a> {
    /// A literal, NaN and infinity included: `b.lit(1.0)`, `b.lit([0u32, 1])`.
    pub fn lit(&'a self, literal: impl Operand<'a>) -> Value<'a> {
        literal.value(self)
    }

    /// `width` zeroes.
    pub fn zero(&'a self, kind: Kind, width: u8) -> Value<'a> {
        Value { b: self, lanes: [Lane::Bits(0); 4], kind, width }
    }

    /// The lanes of `parts` in a row, four at most, of the first one's kind.
    pub fn vector(&'a self, parts: &[Value<'a>]) -> Value<'a> {
        let mut result = self.zero(parts.first().map_or(Kind::Float, |part| part.kind), 0);
        for (slot, lane) in result.lanes.iter_mut().zip(parts.iter().flat_map(Value::used)) {
            *slot = *lane;
            result.width += 1;
        }
        result.width = result.width.max(1);
        result
    }

    pub(super) fn wrap(&'a self, id: Id, kind: Kind, width: u8) -> Value<'a> {
        Value { b: self, lanes: std::array::from_fn(|lane| Lane::Of(id, (lane as u8).min(width - 1))), kind, width }
    }

    pub(super) fn pure(&'a self, pure: Pure, kind: Kind, width: u8) -> Value<'a> {
        let id = self.code.borrow_mut().pure(pure, Facts::new(kind, width));
        self.wrap(id, kind, width)
    }

    pub(super) fn append(&'a self, expression: Expression, kind: Kind, width: u8) -> Value<'a> {
        let id = self.code.borrow_mut().append(expression, Facts::new(kind, width));
        self.wrap(id, kind, width)
    }
}

impl<'a> Value<'a> {
    /// How many lanes it has.
    pub fn width(self) -> u8 {
        self.width
    }

    pub(super) fn used(&self) -> &[Lane] {
        &self.lanes[..usize::from(self.width)]
    }

    /// The listed lanes, 0 for x. A lane past the last is the last, so a scalar fills any swizzle.
    pub fn swizzle(self, pattern: &[u8]) -> Self {
        let mut result = Self { width: pattern.len().clamp(1, 4) as u8, ..self };
        for (slot, &lane) in result.lanes.iter_mut().zip(pattern) {
            *slot = self.lanes[usize::from(lane.min(self.width - 1))];
        }
        result
    }

    /// The lanes whose bit is set in `mask`, side by side: what [`Register::store`](super::Register::store) takes.
    pub fn masked(self, mask: u8) -> Self {
        let mut pattern = [0; 4];
        let count = pattern.iter_mut().zip(lanes_of(mask)).map(|(slot, lane)| *slot = lane).count();
        self.swizzle(&pattern[..count])
    }

    /// The first `width` lanes; the last is repeated if there are too few.
    pub fn resize(self, width: u8) -> Self {
        if width == self.width { self } else { self.swizzle(&[0, 1, 2, 3][..usize::from(width.min(4))]) }
    }

    /// One lane.
    pub fn lane(self, lane: u8) -> Self {
        self.swizzle(&[lane])
    }

    /// The first lane.
    pub fn x(self) -> Self {
        self.lane(0)
    }

    /// The second lane.
    pub fn y(self) -> Self {
        self.lane(1)
    }

    /// The third lane.
    pub fn z(self) -> Self {
        self.lane(2)
    }

    /// The fourth lane.
    pub fn w(self) -> Self {
        self.lane(3)
    }

    /// The first two lanes.
    pub fn xy(self) -> Self {
        self.resize(2)
    }

    /// The first three lanes.
    pub fn xyz(self) -> Self {
        self.resize(3)
    }

    /// These lanes followed by those of `rest`.
    pub fn join(self, rest: impl Operand<'a>) -> Self {
        self.b.vector(&[self, rest.value(self.b)])
    }

    /// This value with the lanes in `mask` replaced by those of `packed`, in order.
    pub fn with(mut self, mask: u8, packed: impl Operand<'a>) -> Self {
        let packed = packed.value(self.b).resize(4);
        for (lane, source) in lanes_of(mask).zip(packed.lanes) {
            self.lanes[usize::from(lane)] = source;
        }
        self
    }

    /// The same bits as another kind. True becomes all ones, and any bit makes true.
    pub fn bitcast(self, kind: Kind) -> Self {
        if kind == Kind::Bool && !self.is_mask() {
            return Self { kind: Kind::Uint, ..self }.ne(0u32);
        }
        Self { kind, ..self }
    }

    /// The bits of its lanes, if all are literals.
    pub fn literal(self) -> Option<[u32; 4]> {
        let mut bits = [0; 4];
        for (slot, lane) in bits.iter_mut().zip(self.used()) {
            let Lane::Bits(lane) = lane else { return None };
            *slot = *lane;
        }
        Some(bits)
    }

    /// Whether every lane is known to be all ones or all zeroes.
    pub(super) fn is_mask(self) -> bool {
        let code = self.b.code.borrow();
        self.used().iter().all(|lane| match *lane {
            Lane::Bits(bits) => bits == 0 || bits == !0,
            Lane::Of(id, _) => code.facts(id).kind == Kind::Bool,
        })
    }

    /// What this is the negation of, if it is one.
    pub(super) fn negation_of(mut self) -> Option<Self> {
        let code = self.b.code.borrow();
        for lane in &mut self.lanes[..usize::from(self.width)] {
            let Lane::Of(id, component) = *lane else { return None };
            *lane = code.origin(code.negated(id).filter(|operand| code.facts(*operand).kind == self.kind)?, component);
        }
        Some(self)
    }

    /// Whether every lane is known to lie within 0..=1.
    pub(super) fn is_saturated(self) -> bool {
        let code = self.b.code.borrow();
        self.used().iter().all(|lane| match *lane {
            Lane::Bits(bits) => bits <= 1f32.to_bits(),
            Lane::Of(id, _) => code.is_saturate(id),
        })
    }

    /// What each lane can be, as a float.
    pub(super) fn ranges(self) -> [Range; 4] {
        let code = self.b.code.borrow();
        self.lanes.map(|lane| code.range(lane))
    }

    /// The greatest magnitude that a lane can have, as a float; infinite if one may be NaN.
    pub fn bound(self) -> f32 {
        let code = self.b.code.borrow();
        let ranges = self.used().iter().map(|lane| code.range(*lane));
        ranges.map(|range| if range.nan { f32::INFINITY } else { range.magnitude() }).fold(0.0, f32::max)
    }

    /// Records that no lane of this float is NaN or above `bound` in magnitude, which saves guards against
    /// 0 × infinity. A bound that is not finite says nothing.
    pub fn bounded(self, bound: f32) -> Self {
        if bound.is_finite() { self.limited(|_| Range::between(-bound, bound)) } else { self }
    }

    /// Records a range for each lane, by its number.
    pub(super) fn limited(self, range: impl Fn(usize) -> Range) -> Self {
        for (index, lane) in self.used().iter().enumerate() {
            if let Lane::Of(id, component) = *lane {
                let range = range(index);
                self.b.code.borrow_mut().limit(id, component, range);
            }
        }
        self
    }

    /// Records the ranges of the result of an operation on two operands, if they are floats.
    pub(super) fn derived(self, a: Self, b: Self, operation: fn(Range, Range) -> Range) -> Self {
        if a.kind != Kind::Float {
            return self;
        }
        let (a, b) = (a.ranges(), b.ranges());
        self.limited(|lane| operation(a[lane], b[lane]))
    }

    /// The value as one expression.
    pub(super) fn id(self) -> Id {
        self.b.code.borrow_mut().gather(self.used(), self.kind)
    }

    /// The value as an expression that WGSL does not evaluate while compiling, where overflow is an error.
    pub(super) fn runtime_id(self) -> Id {
        let id = self.id();
        if self.literal().is_none() {
            return id;
        }
        self.b.code.borrow_mut().hide(id)
    }
}

/// The lanes whose bit is set.
pub(super) fn lanes_of(mask: u8) -> impl Iterator<Item = u8> {
    (0..4).filter(move |lane| mask >> lane & 1 != 0)
}

impl Code {
    /// The lane that [`gather`](Self::gather) took a component of `id` from.
    pub(super) fn origin(&self, id: Id, component: u8) -> Lane {
        match self.body.function.expressions.try_get(id) {
            Ok(&Expression::Literal(naga::Literal::F32(number))) => Lane::Bits(number.to_bits()),
            Ok(&Expression::Bitcast { expr, .. }) => self.origin(expr, component),
            Ok(&Expression::Splat { value, .. }) => self.origin(value, 0),
            Ok(&Expression::AccessIndex { base, index }) => self.origin(base, index as u8),
            Ok(&Expression::Swizzle { vector, pattern, .. }) => {
                self.origin(vector, pattern[usize::from(component)] as u8)
            }
            Ok(Expression::Compose { components, .. }) => {
                let mut lanes =
                    components.iter().flat_map(|&part| (0..self.facts(part).width).map(move |at| (part, at)));
                lanes.nth(component.into()).map_or(Lane::Of(id, component), |(part, at)| self.origin(part, at))
            }
            _ => Lane::Of(id, component),
        }
    }

    /// The lane that `function` made this one of, if it did.
    pub(super) fn operand_of(&self, lane: Lane, function: MathFunction) -> Option<Lane> {
        let Lane::Of(id, component) = lane else { return None };
        match *self.body.function.expressions.try_get(id).ok()? {
            Expression::Math { fun, arg, .. } if fun == function => Some(self.origin(arg, component)),
            _ => None,
        }
    }

    /// A lane without its negations, and whether they change its sign.
    pub(super) fn unsigned(&self, lane: Lane) -> (Lane, bool) {
        let (mut lane, mut negative) = (lane, false);
        while let Lane::Of(id, component) = lane
            && let Some(operand) = self.negated(id).filter(|_| self.facts(id).kind == Kind::Float)
        {
            (lane, negative) = (self.origin(operand, component), !negative);
        }
        (lane, negative)
    }

    /// The values that a lane's bits can have as a float.
    pub(super) fn range(&self, lane: Lane) -> Range {
        match lane {
            Lane::Bits(bits) => Range::of(f32::from_bits(bits)),
            Lane::Of(id, component) => self.facts(id).ranges[usize::from(component)],
        }
    }

    /// One expression of `kind` that holds `lanes`.
    pub(super) fn gather(&mut self, lanes: &[Lane], kind: Kind) -> Id {
        let width = lanes.len() as u8;
        let facts = Facts::new(kind, width);
        if width > 1 && lanes.iter().all(|lane| *lane == lanes[0]) {
            let scalar = self.gather(&lanes[..1], kind);
            return self.pure(Pure::Splat(scalar, width), facts);
        }
        let mut parts = [None; 4];
        let runs = lanes.chunk_by(|a, b| matches!((a, b), (Lane::Of(a, _), Lane::Of(b, _)) if a == b));
        for (part, run) in parts.iter_mut().zip(runs) {
            *part = Some(match run[0] {
                Lane::Bits(bits) => self.literal(kind, bits),
                Lane::Of(source, _) => self.pick(source, run, kind),
            });
        }
        match parts {
            [Some(only), None, ..] => only,
            _ => self.pure(Pure::Compose(parts), facts),
        }
    }

    fn literal(&mut self, kind: Kind, bits: u32) -> Id {
        let float = f32::from_bits(bits);
        if kind != Kind::Float || float.is_normal() || bits == 0 {
            return self.pure(Pure::Literal(kind, bits), Facts::new(kind, 1));
        }
        // No literal is infinite or NaN, and compilers may drop a denormal or the sign of a zero.
        let bits = self.literal(Kind::Uint, bits);
        let hidden = self.hide(bits);
        self.pure(Pure::Bitcast(hidden, kind), Facts::new(kind, 1))
    }

    fn hide(&mut self, id: Id) -> Id {
        let facts = self.facts(id);
        let hidden = self.pure(Pure::Convert(id, facts.kind), facts);
        self.name(hidden, "k");
        hidden
    }

    /// The components of `source` that `run` lists, as `kind`.
    fn pick(&mut self, source: Id, run: &[Lane], kind: Kind) -> Id {
        let (facts, width) = (self.facts(source), run.len() as u8);
        let mut pattern = [0; 4];
        for (slot, lane) in pattern.iter_mut().zip(run) {
            if let Lane::Of(_, component) = lane {
                *slot = *component;
            }
        }
        let picked = Facts::new(facts.kind, width);
        let mut id = if width == facts.width && pattern[..run.len()] == [0, 1, 2, 3][..run.len()] {
            source
        } else if facts.width == 1 {
            self.pure(Pure::Splat(source, width), picked)
        } else if width == 1 {
            self.pure(Pure::Member(source, pattern[0].into()), picked)
        } else {
            self.pure(Pure::Swizzle(source, width, pattern), picked)
        };
        let mut current = facts.kind;
        if current == Kind::Bool && kind != Kind::Bool {
            current = if kind == Kind::Sint { kind } else { Kind::Uint };
            let [ones, zeroes] = [!0, 0].map(|bits| self.gather(&[Lane::Bits(bits); 4][..run.len()], current));
            id = self.pure(Pure::Select(id, ones, zeroes), Facts::new(current, width));
        }
        if current == kind { id } else { self.pure(Pure::Bitcast(id, kind), Facts::new(kind, width)) }
    }
}
