//! Mathematical functions, and Direct3D 9's multiplication.

use naga::{DerivativeAxis, DerivativeControl, Expression, MathFunction as Math};

use super::code::{Kind, Pure};
use super::value::{Lane, Operand, Value};
use crate::reflection::Stage;

const INFINITY_BITS: u32 = f32::INFINITY.to_bits();

macro_rules! float_functions {
    ($($name:ident $function:ident $fold:expr, $bound:expr, $doc:literal;)*) => {
        impl Value<'_> {$(
            #[doc = $doc]
            pub fn $name(self) -> Self {
                self.float_function(Math::$function, $fold, $bound)
            }
        )*}
    };
}

fn unbounded(_: f32) -> f32 {
    f32::INFINITY
}

fn one_if_finite(bound: f32) -> f32 {
    if bound.is_finite() { 1.0 } else { bound }
}

float_functions! {
    floor Floor f32::floor, f32::ceil, "Rounds down.";
    ceil Ceil f32::ceil, f32::ceil, "Rounds up.";
    round Round f32::round_ties_even, f32::ceil, "Rounds to the nearest, and halves to even.";
    trunc Trunc f32::trunc, f32::ceil, "Rounds towards zero.";
    fract Fract |x| x - x.floor(), one_if_finite, "What lies above the floor.";
    sqrt Sqrt f32::sqrt, unbounded, "The square root.";
    inverse_sqrt InverseSqrt |x| 1.0 / x.sqrt(), unbounded, "One over the square root.";
    exp2 Exp2 f32::exp2, f32::exp2, "Two to this power.";
    log2 Log2 f32::log2, unbounded, "The logarithm to base two.";
    sin Sin f32::sin, one_if_finite, "The sine.";
    cos Cos f32::cos, one_if_finite, "The cosine.";
}

impl<'a> Value<'a> {
    /// [`log2`](Self::log2) with the results for 0 and below, which WebGPU leaves open.
    pub fn whole_log2(self) -> Self {
        let outside = self.eq(0.0).unless_nan(&[self]).select(f32::NEG_INFINITY.to_bits(), f32::NAN.to_bits());
        self.gt(0.0).unless_nan(&[self]).select(self.log2().bitcast(Kind::Uint), outside).bitcast(Kind::Float)
    }

    fn float_function(self, function: Math, fold: fn(f32) -> f32, bound: fn(f32) -> f32) -> Self {
        self.folded(self, Kind::Float, |bits, _| Some(fold(f32::from_bits(bits)).to_bits()))
            .unwrap_or_else(|| self.math(function, &[]).bounded(bound(self.bound())))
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
        self.float_function(Math::Saturate, |x| if x > 0.0 { x.min(1.0) } else { 0.0 }, |_| 1.0)
    }

    /// The magnitude.
    pub fn abs(self) -> Self {
        match self.kind {
            Kind::Float => self.float_function(Math::Abs, f32::abs, |bound| bound),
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
        a.folded(b, a.kind, lane).unwrap_or_else(|| a.math(function, &[b]).bounded(a.bound().max(b.bound())))
    }

    /// At least `low`, then at most `high`.
    pub fn clamp(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Self {
        let (low, high) = (low.value(self.b), high.value(self.b));
        let clamped = self.max(low).min(high);
        if low.literal().is_some() && high.literal().is_some() {
            return clamped.bounded(low.bound().max(high.bound()));
        }
        clamped
    }

    /// This, which must not be negative, to the power `exponent`. 0 to the power 0 is undefined.
    pub fn pow(self, exponent: impl Operand<'a>) -> Self {
        self.math(Math::Pow, &[exponent.value(self.b)])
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
        a.call(Math::Dot, [Some(b), None], a.kind, 1).bounded(a.bound() * b.bound() * f32::from(a.width))
    }

    /// `*` as shader models 1 to 3 have it: zero times anything, even infinity or NaN, is zero.
    pub fn legacy_mul(self, other: impl Operand<'a>) -> Self {
        let (a, b) = self.pair(other);
        match a.zero_tests(b) {
            // One choice is as cheap as two, and keeps a driver from reordering the sums that the product goes into.
            [Some(first), Some(second)] => (first | second).select(0.0, a * b),
            _ => a.guarded_product(b),
        }
    }

    /// [`legacy_mul`](Self::legacy_mul) plus `addend`, in a form that a driver can fuse.
    pub fn legacy_mad(self, other: Self, addend: Self) -> Self {
        self.guarded_product(other) + addend
    }

    fn guarded_product(self, other: Self) -> Self {
        let (a, b) = self.guarded(other);
        if a.is(1f32.to_bits()) { b } else { a * b }
    }

    /// [`dot`](Self::dot) with the products of [`legacy_mul`](Self::legacy_mul).
    pub fn legacy_dot(self, other: impl Operand<'a>) -> Self {
        let (a, b) = self.guarded(other);
        a.dot(b)
    }

    /// Both factors, each made zero where the other is.
    fn guarded(self, other: impl Operand<'a>) -> (Self, Self) {
        let (a, b) = self.pair(other);
        let [first, second] = a.zero_tests(b);
        let guard = |factor: Self, test: Option<Self>| test.map_or(factor, |test| test.select(0.0, factor));
        (guard(a, first), guard(b, second))
    }

    /// For each of two factors that may be infinite or NaN, whether the other is zero, unless it cannot be.
    fn zero_tests(self, other: Self) -> [Option<Self>; 2] {
        let unsigned = |value: Self| value.negation_of().unwrap_or(value);
        // A square is never zero times infinity.
        if self.b.variant.ieee_multiply || unsigned(self).used() == unsigned(other).used() {
            return [None; 2];
        }
        [(self, other), (other, self)].map(|(factor, by)| {
            let nonzero = |lane: &Lane| matches!(lane, Lane::Bits(bits) if f32::from_bits(*bits).is_normal());
            (!by.used().iter().all(nonzero) && !factor.bound().is_finite()).then(|| unsigned(by).is_zero())
        })
    }

    /// By its bits, a denormal is zero too, as Direct3D 9's hardware has it.
    fn is_zero(self) -> Self {
        if self.b.variant.fast_math { (self.bitcast(Kind::Uint) & INFINITY_BITS).eq(0u32) } else { self.eq(0.0) }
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
