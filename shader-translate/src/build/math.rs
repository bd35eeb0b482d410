//! Mathematical functions.

use naga::{DerivativeAxis, DerivativeControl, Expression, MathFunction as Math};

use super::code::{Kind, Pure};
use super::range::Range;
use super::value::{Operand, Value, lanes_of};
use crate::reflection::Stage;

const INFINITY_BITS: u32 = f32::INFINITY.to_bits();

macro_rules! float_functions {
    ($($name:ident $function:ident $fold:expr, $range:ident, $doc:literal;)*) => {
        impl Value<'_> {$(
            #[doc = $doc]
            pub fn $name(self) -> Self {
                self.float_function(Math::$function, $fold, Range::$range)
            }
        )*}
    };
}

float_functions! {
    floor Floor f32::floor, rounded, "Rounds down.";
    ceil Ceil f32::ceil, rounded, "Rounds up.";
    round Round f32::round_ties_even, rounded, "Rounds to the nearest, and halves to even.";
    trunc Trunc f32::trunc, rounded, "Rounds towards zero.";
    fract Fract |x| x - x.floor(), fract, "What lies above the floor.";
    sqrt Sqrt f32::sqrt, sqrt, "The square root.";
    inverse_sqrt InverseSqrt |x| 1.0 / x.sqrt(), inverse_sqrt, "One over the square root.";
    exp2 Exp2 f32::exp2, exp2, "Two to this power.";
    log2 Log2 f32::log2, log2, "The logarithm to base two.";
    sin Sin f32::sin, wave, "The sine.";
    cos Cos f32::cos, wave, "The cosine.";
}

impl<'a> Value<'a> {
    /// [`log2`](Self::log2) with the results for 0 and below, which WebGPU leaves open.
    pub fn whole_log2(self) -> Self {
        let outside = self.eq(0.0).unless_nan(&[self]).select(f32::NEG_INFINITY.to_bits(), f32::NAN.to_bits());
        let result = self.gt(0.0).unless_nan(&[self]).select(self.log2().bitcast(Kind::Uint), outside);
        let ranges = self.ranges();
        result.bitcast(Kind::Float).limited(|lane| ranges[lane].log2())
    }

    fn float_function(self, function: Math, fold: fn(f32) -> f32, range: fn(Range) -> Range) -> Self {
        let ranges = self.ranges();
        self.folded(self, Kind::Float, |bits, _| Some(fold(f32::from_bits(bits)).to_bits()))
            .unwrap_or_else(|| self.math(function, &[]).limited(|lane| range(ranges[lane])))
    }

    /// Any function of up to three operands whose result has their type.
    pub fn math(self, function: Math, others: &[Self]) -> Self {
        let width = others.iter().fold(self.width, |width, other| width.max(other.width));
        let operands = || std::iter::once(&self).chain(others);
        let by_lane = !matches!(function, Math::Cross | Math::Reflect | Math::Normalize);
        if by_lane && width > 1 && operands().all(|value| value.used().iter().all(|lane| *lane == value.lanes[0])) {
            let scalars = [0, 1].map(|index| others.get(index).unwrap_or(&self).x());
            return self.x().math(function, &scalars[..others.len().min(2)]).resize(width);
        }
        let other = |index: usize| others.get(index).map(|other| other.bitcast(self.kind).resize(width));
        self.resize(width).call(function, [other(0), other(1)], self.kind, width)
    }

    /// Any function, with the operands as they are and the type of its result.
    pub fn call(self, function: Math, others: [Option<Self>; 2], kind: Kind, width: u8) -> Self {
        let constant = others.iter().flatten().all(|other| other.literal().is_some());
        let first = if constant { self.runtime_id() } else { self.id() };
        let [second, third] = others.map(|other| other.map(Self::id));
        self.b.pure(Pure::Math(function, first, second, third), kind, width)
    }

    /// Clamps to 0..=1.
    pub fn saturate(self) -> Self {
        if self.is_saturated() {
            return self;
        }
        self.float_function(Math::Saturate, |x| if x > 0.0 { x.min(1.0) } else { 0.0 }, Range::saturate)
    }

    /// The magnitude.
    pub fn abs(self) -> Self {
        match self.kind {
            Kind::Float => self.float_function(Math::Abs, f32::abs, Range::abs),
            _ => self.math(Math::Abs, &[]),
        }
    }

    /// The lesser.
    pub fn min(self, other: impl Operand<'a>) -> Self {
        self.extreme(Math::Min, other)
    }

    /// The greater.
    pub fn max(self, other: impl Operand<'a>) -> Self {
        self.extreme(Math::Max, other)
    }

    fn extreme(self, function: Math, other: impl Operand<'a>) -> Self {
        let (a, b) = self.pair(other);
        let least = function == Math::Min;
        let lane = |a: u32, b: u32| {
            let (x, y) = (f32::from_bits(a), f32::from_bits(b));
            Some(match self.kind {
                Kind::Float => (if least { x.min(y) } else { x.max(y) }).to_bits(),
                Kind::Sint if ((a as i32) < b as i32) == least => a,
                Kind::Uint if (a < b) == least => a,
                _ => b,
            })
        };
        a.folded(b, a.kind, lane).unwrap_or_else(|| {
            // SSE, and so SwiftShader, gives the second operand if either is NaN.
            let (a, b) = if a.literal().is_some() { (b, a) } else { (a, b) };
            a.math(function, &[b]).derived(a, b, if least { Range::min } else { Range::max })
        })
    }

    /// `extreme`, which is [`min`](Self::min) or [`max`](Self::max), with a NaN on either side giving the other side.
    /// SPIR-V leaves that open, and lavapipe gives either. A compiler that drops these tests has the rule itself.
    pub fn passing_over_nan(self, other: Self, extreme: fn(Self, Self) -> Self) -> Self {
        let result = extreme(self, other);
        // With a literal, the drivers that were tried give the literal.
        if self.literal().is_some() || other.literal().is_some() {
            return result;
        }
        let doubtful = [(self, other), (other, self)].into_iter().filter(|(operand, _)| !operand.bound().is_finite());
        doubtful.fold(result, |result, (operand, partner)| operand.eq(operand).select(result, partner))
    }

    /// At least `low`, then at most `high`.
    pub fn clamp(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Self {
        self.max(low).min(high)
    }

    /// This, which must not be negative, to the power `exponent`. 0 to the power 0 is undefined.
    pub fn pow(self, exponent: impl Operand<'a>) -> Self {
        let (base, exponent) = self.pair(exponent);
        base.math(Math::Pow, &[exponent]).derived(base, exponent, |base, exponent| base.log2().product(exponent).exp2())
    }

    /// This where `weight` is 0, and `other` where it is 1.
    pub fn mix(self, other: impl Operand<'a>, weight: impl Operand<'a>) -> Self {
        let (other, weight) = (other.value(self.b), weight.value(self.b));
        let bound = (self.bound() + other.bound()) * (1.0 + weight.bound());
        self.math(Math::Mix, &[other, weight]).bounded(bound)
    }

    /// The sum of the lanes' products.
    pub fn dot(self, other: impl Operand<'a>) -> Self {
        let (a, b) = self.pair(other);
        if a.width == 1 {
            return a * b;
        }
        let (first, second) = (a.ranges(), b.ranges());
        let term = |lane: usize| match a.lanes[lane] == b.lanes[lane] {
            true => first[lane].square(),
            false => first[lane].product(second[lane]),
        };
        let sum = (0..usize::from(a.width)).map(term).fold(Range::ZERO, Range::sum);
        a.call(Math::Dot, [Some(b), None], a.kind, 1).limited(|_| if a.kind == Kind::Float { sum } else { Range::ANY })
    }

    /// `+`, but exact where it is `x - frc(x)` with any signs, which is how shader models 1 to 3 round. A compiler
    /// would fuse a product `x` into the sum and not into the fraction, and the result would not be whole.
    pub fn legacy_add(self, other: Self) -> Self {
        let (a, b) = self.pair(other);
        let mut sum = a;
        let roundings = [0, 1, 2, 3].map(|lane| a.lane(lane).rounding_by(b.lane(lane)));
        let mirrored = [0, 1, 2, 3].map(|lane| b.lane(lane).rounding_by(a.lane(lane)));
        let mut plain = (1 << a.width) - 1;
        for (number, roundings) in [(a, roundings), (b, mirrored)] {
            for (function, round) in [(Math::Floor, Self::floor as fn(Self) -> Self), (Math::Ceil, Self::ceil)] {
                let lanes = lanes_of(plain).filter(|&lane| roundings[usize::from(lane)] == Some(function));
                let mask = lanes.fold(0, |mask, lane| mask | 1 << lane);
                if mask != 0 {
                    sum = sum.with(mask, round(number.masked(mask)));
                    plain &= !mask;
                }
            }
        }
        if plain == 0 { sum } else { sum.with(plain, a.masked(plain) + b.masked(plain)) }
    }

    /// How adding `fraction` rounds this scalar, if it does.
    fn rounding_by(self, fraction: Self) -> Option<Math> {
        let code = self.b.code.borrow();
        let (fraction, is_subtracted) = code.unsigned(fraction.lanes[0]);
        let (operand, operand_is_negated) = code.unsigned(code.operand_of(fraction, Math::Fract)?);
        let (own, is_negated) = code.unsigned(self.lanes[0]);
        let rounds = own == operand && (is_negated == operand_is_negated) == is_subtracted;
        rounds.then_some(if is_subtracted { Math::Floor } else { Math::Ceil })
    }

    /// This comparison of floats, made false where any of `operands` is NaN even if the compiler assumes that none
    /// is.
    pub fn unless_nan(self, operands: &[Self]) -> Self {
        let doubtful = operands.iter().filter(|operand| self.b.variant.fast_math && !operand.bound().is_finite());
        doubtful.fold(self, |test, operand| test & (operand.bitcast(Kind::Uint) & 0x7FFF_FFFF_u32).le(INFINITY_BITS))
    }

    /// The rate of change to the right; 0 outside a pixel shader.
    pub fn ddx(self) -> Self {
        self.derivative(DerivativeAxis::X)
    }

    /// The rate of change downwards; 0 outside a pixel shader.
    pub fn ddy(self) -> Self {
        self.derivative(DerivativeAxis::Y)
    }

    fn derivative(self, axis: DerivativeAxis) -> Self {
        if self.b.reflection.stage != Stage::Pixel || self.literal().is_some() {
            return self.b.zero(Kind::Float, self.width);
        }
        self.b.code.borrow_mut().note_derivative();
        let expression = Expression::Derivative { axis, ctrl: DerivativeControl::None, expr: self.id() };
        self.b.append(expression, Kind::Float, self.width)
    }
}
