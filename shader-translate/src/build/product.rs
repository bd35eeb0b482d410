//! Direct3D 9's multiplication, where zero times anything, even infinity or NaN, is zero.
//!
//! A factor that may not be finite is clamped, if the other may be zero. That takes one operation for a value however
//! many products it is in, and no compiler that assumes finite numbers can reason it away. Only products see the
//! clamped value.

use naga::{Expression, MathFunction as Math};

use super::code::{Code, Kind};
use super::range::Range;
use super::value::{Lane, Operand, Value, lanes_of};

/// What infinity becomes as a factor. LLVM's fast math drops a clamp to `f32::MAX` itself.
pub(crate) const GREATEST_FACTOR: f32 = f32::MAX.next_down();
/// One over the root of the least normal float.
const GREATEST_INVERSE_LENGTH: f32 = (1u64 << 63) as f32;

impl<'a> Value<'a> {
    /// `*` as shader models 1 to 3 have it.
    pub fn legacy_mul(self, other: impl Operand<'a>) -> Self {
        let (a, b) = self.pair(other);
        a.normalized_by(b).or_else(|| b.normalized_by(a)).unwrap_or_else(|| {
            let (a, b) = a.factors(b);
            if a.is(1f32.to_bits()) { b } else { a * b }
        })
    }

    /// [`dot`](Self::dot) with the products of [`legacy_mul`](Self::legacy_mul).
    pub fn legacy_dot(self, other: impl Operand<'a>) -> Self {
        let (a, b) = self.pair(other);
        let (a, b) = a.factors(b);
        a.dot(b)
    }

    /// `nrm`: this over the length of `vector`, or zero if that has none.
    pub fn over_length_of(self, vector: Self) -> Self {
        let square = vector.dot(vector);
        let result = self * square.lt(f32::MIN_POSITIVE).select(0.0, square.inverse_sqrt());
        let nan = !vector.bound().is_finite();
        result.limited(
            |lane| if vector.used().contains(&self.lanes[lane]) { Range::UNIT.or_nan(nan) } else { Range::ANY },
        )
    }

    /// The product, if `scale` is one over the length of a vector that has these lanes. It then needs no later guard.
    fn normalized_by(self, scale: Self) -> Option<Self> {
        if self.b.variant.ieee_multiply || !scale.is_splat() {
            return None;
        }
        let vector = self.b.code.borrow().vector_of_inverse_length(scale.lanes[0])?;
        let own = self.negation_of().unwrap_or(self);
        let bounded_scale = || match self.b.variant.fast_math {
            // FXC knows that a root is not negative, and would leave of a clamp only the half that makes NaN huge.
            true => scale.lt(GREATEST_INVERSE_LENGTH).select(scale, 0.0),
            false => scale.clamp_once(0.0, GREATEST_INVERSE_LENGTH),
        };
        let has_lanes = own.used().iter().all(|lane| vector.contains(lane));
        has_lanes.then(|| (self.finite(15) * bounded_scale()).limited(|_| Range::UNIT))
    }

    /// Two values of one width, changed so that IEEE's product of them is Direct3D's.
    fn factors(self, other: Self) -> (Self, Self) {
        let unsigned = |value: Self| value.negation_of().unwrap_or(value);
        // A square is never zero times infinity.
        if self.b.variant.ieee_multiply || unsigned(self).used() == unsigned(other).used() {
            return (self, other);
        }
        (self.as_factor_of(other), other.as_factor_of(self))
    }

    fn as_factor_of(mut self, other: Self) -> Self {
        let mut doubtful = 0;
        for lane in 0..self.width {
            let (own, by) = (self.lane(lane), other.lane(lane));
            let is_unusual_literal = |value: Self| value.literal().is_some() && !value.bound().is_finite();
            if own.bound().is_finite() || !by.ranges()[0].may_be_zero() || is_unusual_literal(by) {
                continue;
            }
            if by.bound() == 0.0 {
                self = self.with(1 << lane, 0.0);
            } else if is_unusual_literal(own) {
                // A shader that defines an infinity means it, so it stays one.
                self = self.with(1 << lane, by.is_zero().select(0.0, own));
            } else {
                doubtful |= 1 << lane;
            }
        }
        self.finite(doubtful)
    }

    /// By its bits, a denormal is zero too, as Direct3D 9's hardware has it.
    fn is_zero(self) -> Self {
        match self.b.variant.fast_math {
            true => (self.bitcast(Kind::Uint) & f32::INFINITY.to_bits()).eq(0u32),
            false => self.eq(0.0),
        }
    }

    /// With the lanes in `mask` made finite. NaN becomes the least value that the lane can have otherwise.
    fn finite(mut self, mask: u8) -> Self {
        if let Some(positive) = self.negation_of().filter(|_| mask != 0) {
            return -positive.finite(mask);
        }
        let (lanes, ranges) = (self.lanes, self.ranges());
        let doubtful = |&lane: &usize| lane < usize::from(self.width) && !ranges[lane].is_finite();
        let doubtful: Vec<_> = lanes_of(mask).map(usize::from).filter(doubtful).collect();
        let is_new = |&lane: &usize| {
            let repeats = doubtful.iter().any(|&earlier| earlier < lane && lanes[earlier] == lanes[lane]);
            !repeats && self.b.code.borrow().finite_form(lanes[lane]).is_none()
        };
        let new: Vec<_> = doubtful.iter().copied().filter(is_new).collect();
        if let Some(range) = new.iter().map(|&lane| ranges[lane]).reduce(Range::union) {
            let value = self.swizzle(&new.iter().map(|&lane| lane as u8).collect::<Vec<_>>());
            let [low, high] = [range.low, range.high].map(|end| {
                if end.abs() < f32::MIN_POSITIVE { 0.0 } else { end.clamp(-GREATEST_FACTOR, GREATEST_FACTOR) }
            });
            let clamped = match range {
                Range { nan: false, .. } if range.low.is_finite() => value.min(high),
                Range { nan: false, .. } if range.high.is_finite() => value.max(low),
                _ => value.clamp_once(low, high),
            };
            let mut code = self.b.code.borrow_mut();
            code.clamps_factors = true;
            new.iter().zip(clamped.lanes).for_each(|(&lane, finite)| code.set_finite_form(lanes[lane], finite));
        }
        for lane in doubtful {
            self.lanes[lane] = self.b.code.borrow().finite_form(lanes[lane]).unwrap_or(lanes[lane]);
        }
        self
    }

    /// [`clamp`](Self::clamp) as one operation.
    fn clamp_once(self, low: f32, high: f32) -> Self {
        if self.literal().is_some() {
            return self.clamp(low, high);
        }
        self.math(Math::Clamp, &[self.b.lit(low), self.b.lit(high)]).limited(|_| Range::between(low, high))
    }

    /// This position, with a w of NaN if it is so far out that it must come from a clamped factor. GPUs drop the
    /// primitives of a vertex that is not finite, and would otherwise stretch them across the screen.
    pub fn dropped_if_clamped(self) -> Self {
        const FAR: f32 = 1e24;
        if !self.b.code.borrow().clamps_factors || self.bound() < FAR {
            return self;
        }
        let extent = self.x().abs() + self.y().abs() + self.w().abs();
        self.with(8, extent.lt(FAR).select(self.w().bitcast(Kind::Uint), f32::NAN.to_bits()))
    }
}

impl Code {
    /// The lanes of `v`, if `lane` is `rsq(dot(v, v))`.
    fn vector_of_inverse_length(&self, lane: Lane) -> Option<Vec<Lane>> {
        let square = self.operand_of(self.operand_of(lane, Math::InverseSqrt)?, Math::Abs)?;
        let Lane::Of(square, _) = square else { return None };
        let vector = match *self.body.function.expressions.try_get(square).ok()? {
            Expression::Math { fun: Math::Dot, arg, arg1, .. } if arg1 == Some(arg) => arg,
            _ => return None,
        };
        Some((0..self.facts(vector).width).map(|component| self.origin(vector, component)).collect())
    }
}
