//! Arithmetic, bit and comparison operators, selection and conversion.

use std::ops;

use naga::{BinaryOperator as Op, RelationalFunction, UnaryOperator};

use super::code::{Kind, Pure};
use super::range::Range;
use super::value::{Lane, Operand, Value, mask};

fn compare<T: PartialOrd>(op: Op, a: T, b: T) -> Option<u32> {
    Some(mask(match op {
        Op::Equal => a == b,
        Op::NotEqual => a != b,
        Op::Less => a < b,
        Op::LessEqual => a <= b,
        Op::Greater => a > b,
        Op::GreaterEqual => a >= b,
        _ => return None,
    }))
}

fn is_comparison(op: Op) -> bool {
    compare(op, 0, 0).is_some()
}

fn fold(op: Op, kind: Kind, a: u32, b: u32) -> Option<u32> {
    let (x, y) = (f32::from_bits(a), f32::from_bits(b));
    Some(match (op, kind) {
        (Op::Add, Kind::Float) => (x + y).to_bits(),
        (Op::Subtract, Kind::Float) => (x - y).to_bits(),
        (Op::Multiply, Kind::Float) => (x * y).to_bits(),
        (Op::Divide, Kind::Float) => (x / y).to_bits(),
        (_, Kind::Float) => compare(op, x, y)?,
        (Op::Add, _) => a.wrapping_add(b),
        (Op::Subtract, _) => a.wrapping_sub(b),
        (Op::Multiply, _) => a.wrapping_mul(b),
        (Op::Divide, Kind::Uint) => a.checked_div(b)?,
        (Op::Modulo, Kind::Uint) => a.checked_rem(b)?,
        (Op::And, _) => a & b,
        (Op::InclusiveOr, _) => a | b,
        (Op::ExclusiveOr, _) => a ^ b,
        (Op::ShiftLeft, _) => a.wrapping_shl(b),
        (Op::ShiftRight, Kind::Sint) => (a as i32).wrapping_shr(b) as u32,
        (Op::ShiftRight, _) => a.wrapping_shr(b),
        (_, Kind::Sint) => compare(op, a as i32, b as i32)?,
        _ => compare(op, a, b)?,
    })
}

impl<'a> Value<'a> {
    /// Both operands at one width and of this one's kind.
    pub(super) fn pair(self, other: impl Operand<'a>) -> (Self, Self) {
        let other = other.value(self.b).bitcast(self.kind);
        let width = self.width.max(other.width);
        (self.resize(width), other.resize(width))
    }

    /// The literal that `lane` gives for each pair of lanes, if both values are literals.
    pub(super) fn folded(self, other: Self, kind: Kind, lane: impl Fn(u32, u32) -> Option<u32>) -> Option<Self> {
        let (a, b) = (self.literal()?, other.literal()?);
        let mut result = Self { kind, ..self };
        for index in 0..usize::from(self.width) {
            result.lanes[index] = Lane::Bits(lane(a[index], b[index])?);
        }
        Some(result)
    }

    /// Whether every lane is the literal with these bits.
    pub(super) fn is(self, bits: u32) -> bool {
        self.used().iter().all(|lane| *lane == Lane::Bits(bits))
    }

    pub(super) fn is_splat(self) -> bool {
        self.used().iter().all(|lane| *lane == self.lanes[0])
    }

    fn binary(self, op: Op, other: impl Operand<'a>) -> Self {
        let (left, mut right) = self.pair(other);
        let kind = if is_comparison(op) { Kind::Bool } else { left.kind };
        if let Some(result) = left.folded(right, kind, |a, b| fold(op, left.kind, a, b)) {
            return result;
        }
        if op == Op::Add {
            match (left.negation_of(), right.negation_of()) {
                (_, Some(right)) => return left - right,
                (Some(left), None) => return right - left,
                (None, None) => {}
            }
        }
        if left.width > 1 && left.is_splat() && right.is_splat() {
            return left.x().binary(op, right.x()).resize(left.width);
        }
        let shift = matches!(op, Op::ShiftLeft | Op::ShiftRight);
        if left.kind != Kind::Float && right.is(0) && (shift || matches!(op, Op::Add | Op::Subtract)) {
            return left;
        }
        if op == Op::Multiply && left.kind == Kind::Float && right.is(1f32.to_bits()) && self.b.is_legacy() {
            return left;
        }
        if shift {
            right.kind = Kind::Uint;
        }
        // WGSL refuses a literal divisor of zero, even under a number that is not constant.
        let divides = matches!(op, Op::Divide | Op::Modulo);
        let hide = right.literal().is_some() && (left.literal().is_some() || divides && right.has_zero());
        let scale = |value: Self| if op == Op::Multiply && value.is_splat() { value.x() } else { value };
        let (a, b) = (scale(left).id(), if hide { right.runtime_id() } else { scale(right).id() });
        let result = self.b.pure(Pure::Binary(op, a, b), kind, left.width);
        match op {
            Op::Add => result.derived(left, right, Range::sum),
            Op::Subtract => result.derived(left, right, |a, b| a.sum(b.negated())),
            Op::Multiply if a == b => result.derived(left, right, |a, _| a.square()),
            Op::Multiply => result.derived(left, right, Range::product),
            Op::Divide => result.derived(left, right, Range::quotient),
            _ => result,
        }
    }

    fn has_zero(self) -> bool {
        self.used().iter().any(|lane| matches!(lane, Lane::Bits(bits) if bits << 1 == 0))
    }

    /// `&`, `|` or `^`. Comparison results stay booleans, whatever kind they are held as.
    fn bitwise(self, op: Op, other: impl Operand<'a>) -> Self {
        let (left, right) = self.pair(other);
        let result = match (op, left.is_mask(), right.is_mask()) {
            (Op::And, ..) if left.is(0) || right.is(!0) => left,
            (Op::And, ..) if right.is(0) || left.is(!0) => right,
            (Op::InclusiveOr | Op::ExclusiveOr, ..) if right.is(0) => left,
            (Op::InclusiveOr | Op::ExclusiveOr, ..) if left.is(0) => right,
            (Op::ExclusiveOr, true, true) => left.bitcast(Kind::Bool).binary(Op::NotEqual, right),
            (_, true, true) => left.bitcast(Kind::Bool).binary(op, right),
            (Op::And, true, false) => left.select(right, 0u32),
            (Op::And, false, true) => right.select(left, 0u32),
            _ if left.kind == Kind::Float => left.bitcast(Kind::Uint).binary(op, right),
            _ => left.binary(op, right),
        };
        result.bitcast(self.kind)
    }

    /// Shifts by the low five bits of `amount`, as Direct3D does.
    fn shift(self, op: Op, amount: impl Operand<'a>) -> Self {
        self.binary(op, amount.value(self.b).bitcast(Kind::Uint) & 31u32)
    }

    /// `accept` where this condition holds (has any bit set), else `reject`.
    pub fn select(self, accept: impl Operand<'a>, reject: impl Operand<'a>) -> Self {
        let condition = self.bitcast(Kind::Bool);
        let (accept, reject) = accept.value(self.b).pair(reject);
        let width = accept.width.max(condition.width);
        let (condition, mut accept, reject) = (condition.resize(width), accept.resize(width), reject.resize(width));
        if let Some(bits) = condition.literal() {
            for lane in (0..4).filter(|&lane| bits[lane] == 0) {
                accept.lanes[lane] = reject.lanes[lane];
            }
            return accept;
        }
        if accept.used() == reject.used() {
            return accept;
        }
        let kind = accept.native_kind(reject).unwrap_or(accept.kind);
        let condition = if condition.is_splat() { condition.x() } else { condition };
        let pure = Pure::Select(condition.id(), accept.bitcast(kind).id(), reject.bitcast(kind).id());
        let (first, second) = (accept.ranges(), reject.ranges());
        self.b.pure(pure, kind, width).limited(|lane| first[lane].union(second[lane])).bitcast(accept.kind)
    }

    /// The kind that the lanes of both values have without a bit cast, if there is one.
    fn native_kind(self, other: Self) -> Option<Kind> {
        let code = self.b.code.borrow();
        let lanes = || self.used().iter().chain(other.used());
        let kind =
            lanes().find_map(|lane| if let Lane::Of(id, _) = lane { Some(code.facts(*id).kind) } else { None })?;
        let fits = |lane: &Lane| match (*lane, kind) {
            (Lane::Of(id, _), _) => code.facts(id).kind == kind,
            (Lane::Bits(bits), Kind::Float) => bits == 0 || f32::from_bits(bits).is_normal(),
            (Lane::Bits(bits), Kind::Bool) => bits == 0 || bits == !0,
            (Lane::Bits(_), _) => true,
        };
        lanes().all(fits).then_some(kind)
    }

    /// The same number as another kind. Floats are truncated and clamped to the integer's range; true is 1.
    pub fn convert(self, kind: Kind) -> Self {
        let lane = |bits: u32, _| match (self.kind, kind) {
            (Kind::Float, Kind::Uint) => Some(f32::from_bits(bits) as u32),
            (Kind::Float, _) => Some(f32::from_bits(bits) as i32 as u32),
            (Kind::Uint, _) => Some((bits as f32).to_bits()),
            _ => Some((bits as i32 as f32).to_bits()),
        };
        match (self.kind, kind) {
            (from, to) if from == to => self,
            (Kind::Uint, Kind::Sint) | (Kind::Sint, Kind::Uint) => self.bitcast(kind),
            (_, Kind::Bool) => self.ne(0u32),
            (Kind::Bool, Kind::Float) => self.select(1.0, 0.0),
            (Kind::Bool, _) => self.select(1u32, 0u32).bitcast(kind),
            _ => self.folded(self, kind, lane).unwrap_or_else(|| {
                let converted = self.b.pure(Pure::Convert(self.id(), kind), kind, self.width);
                if kind == Kind::Float { converted.bounded(u32::MAX as f32) } else { converted }
            }),
        }
    }

    /// Whether any lane holds.
    pub fn any(self) -> Self {
        self.reduce(RelationalFunction::Any, ops::BitOr::bitor)
    }

    /// Whether every lane holds.
    pub fn all(self) -> Self {
        self.reduce(RelationalFunction::All, ops::BitAnd::bitand)
    }

    fn reduce(self, function: RelationalFunction, join: fn(Self, Self) -> Self) -> Self {
        let truth = self.bitcast(Kind::Bool);
        if truth.is_splat() {
            truth.x()
        } else if truth.literal().is_some() {
            (1..truth.width).map(|lane| truth.lane(lane)).fold(truth.x(), join)
        } else {
            self.b.pure(Pure::Reduce(function, truth.id()), Kind::Bool, 1)
        }
    }
}

macro_rules! comparisons {
    ($($name:ident $op:ident $doc:literal)*) => {
        impl<'a> Value<'a> {$(
            #[doc = $doc]
            pub fn $name(self, other: impl Operand<'a>) -> Self {
                self.binary(Op::$op, other)
            }
        )*}
    };
}

comparisons! {
    eq Equal "`==`."
    ne NotEqual "`!=`."
    lt Less "`<`."
    le LessEqual "`<=`."
    gt Greater "`>`."
    ge GreaterEqual "`>=`."
}

macro_rules! operators {
    ($($trait:ident $name:ident $method:ident $op:ident;)*) => {$(
        impl<'a, T: Operand<'a>> ops::$trait<T> for Value<'a> {
            type Output = Self;

            fn $name(self, other: T) -> Self {
                self.$method(Op::$op, other)
            }
        }

        impl<'a> ops::$trait<Value<'a>> for f32 {
            type Output = Value<'a>;

            fn $name(self, other: Value<'a>) -> Value<'a> {
                other.b.lit(self).$method(Op::$op, other)
            }
        }
    )*};
}

operators! {
    Add add binary Add;
    Sub sub binary Subtract;
    Mul mul binary Multiply;
    Div div binary Divide;
    Rem rem binary Modulo;
    BitAnd bitand bitwise And;
    BitOr bitor bitwise InclusiveOr;
    BitXor bitxor bitwise ExclusiveOr;
    Shl shl shift ShiftLeft;
    Shr shr shift ShiftRight;
}

impl ops::Neg for Value<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        let float = self.kind == Kind::Float;
        let signed = if float { self } else { self.bitcast(Kind::Sint) };
        let lane = |bits: u32, _| Some(if float { bits ^ 1 << 31 } else { bits.wrapping_neg() });
        self.folded(self, self.kind, lane).unwrap_or_else(|| {
            let negated = self.b.pure(Pure::Unary(UnaryOperator::Negate, signed.id()), signed.kind, self.width);
            negated.derived(self, self, |range, _| range.negated()).bitcast(self.kind)
        })
    }
}

impl ops::Not for Value<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.folded(self, self.kind, |bits, _| Some(!bits)).unwrap_or_else(|| {
            let (op, kind) = match self.is_mask() {
                true => (UnaryOperator::LogicalNot, Kind::Bool),
                false => (UnaryOperator::BitwiseNot, Kind::Uint),
            };
            self.b.pure(Pure::Unary(op, self.bitcast(kind).id()), kind, self.width).bitcast(self.kind)
        })
    }
}
