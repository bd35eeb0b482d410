//! What is known of a float before the shader runs: interval arithmetic.

/// GPUs only approximate roots, exponentials and sines, so their ranges are widened by this factor.
const SLACK: f32 = 1.001;

/// The values that a float can take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub low: f32,
    pub high: f32,
    /// Whether it can also be NaN.
    pub nan: bool,
}

impl Range {
    pub const ANY: Self = Self { low: f32::NEG_INFINITY, high: f32::INFINITY, nan: true };
    pub const ZERO: Self = Self::between(0.0, 0.0);
    /// A component of a vector that was normalised.
    pub const UNIT: Self = Self::between(-SLACK, SLACK);

    pub const fn between(low: f32, high: f32) -> Self {
        Self { low, high, nan: false }
    }

    pub fn of(number: f32) -> Self {
        if number.is_nan() { Self::ANY } else { Self::between(number, number) }
    }

    pub fn or_nan(self, nan: bool) -> Self {
        Self { nan: self.nan || nan, ..self }
    }

    pub fn magnitude(self) -> f32 {
        self.high.max(-self.low)
    }

    pub fn is_finite(self) -> bool {
        !self.nan && self.magnitude().is_finite()
    }

    /// A denormal counts, since GPUs flush it.
    pub fn may_be_zero(self) -> bool {
        self.low < f32::MIN_POSITIVE && self.high > -f32::MIN_POSITIVE
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high), nan: self.nan || other.nan }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high), nan: self.nan && other.nan }
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn abs(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0), high: self.magnitude(), ..self }
    }

    pub fn sum(self, other: Self) -> Self {
        let cancels = (self.low + other.high).is_nan() || (self.high + other.low).is_nan();
        // `max` and `min` turn an end that is NaN into the widest one.
        let (low, high) = ((self.low + other.low).max(Self::ANY.low), (self.high + other.high).min(Self::ANY.high));
        Self { low, high, nan: self.nan || other.nan || cancels }
    }

    pub fn product(self, other: Self) -> Self {
        let corners = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        let [a, b, c, d] = corners.map(|corner| if corner.is_nan() { 0.0 } else { corner });
        let zero_times_infinity = |a: Self, b: Self| a.may_be_zero() && b.magnitude().is_infinite();
        let nan = self.nan || other.nan || zero_times_infinity(self, other) || zero_times_infinity(other, self);
        Self { low: a.min(b).min(c).min(d), high: a.max(b).max(c).max(d), nan }
    }

    pub fn square(self) -> Self {
        let Self { low, high, nan } = self.abs();
        Self { low: low * low, high: high * high, nan }
    }

    pub fn quotient(self, divisor: Self) -> Self {
        let reciprocal = match divisor.may_be_zero() {
            true => Self::ANY,
            false => Self::between(1.0 / divisor.high, 1.0 / divisor.low).widened(),
        };
        self.product(Self { nan: divisor.nan, ..reciprocal })
    }

    /// As on GPUs, the greater of a number and NaN is the number.
    pub fn max(self, other: Self) -> Self {
        let low = match (self.nan, other.nan) {
            (false, false) => self.low.max(other.low),
            (false, true) => self.low,
            (true, false) => other.low,
            (true, true) => self.low.min(other.low),
        };
        Self { low, high: self.high.max(other.high), nan: self.nan && other.nan }
    }

    pub fn min(self, other: Self) -> Self {
        self.negated().max(other.negated()).negated()
    }

    pub fn saturate(self) -> Self {
        self.max(Self::ZERO).min(Self::of(1.0))
    }

    /// After rounding to a whole number, in any direction.
    pub fn rounded(self) -> Self {
        Self { low: self.low.floor(), high: self.high.ceil(), ..self }
    }

    pub fn fract(self) -> Self {
        Self::between(0.0, 1.0).or_nan(!self.is_finite())
    }

    /// After a sine or a cosine.
    pub fn wave(self) -> Self {
        Self::UNIT.or_nan(!self.is_finite())
    }

    pub fn exp2(self) -> Self {
        Self { low: self.low.exp2(), high: self.high.exp2(), ..self }.widened()
    }

    pub fn sqrt(self) -> Self {
        self.of_positive(f32::sqrt)
    }

    pub fn inverse_sqrt(self) -> Self {
        self.of_positive(|x| 1.0 / x.sqrt())
    }

    pub fn log2(self) -> Self {
        self.of_positive(f32::log2)
    }

    /// After a monotonic function that is NaN below 0.
    fn of_positive(self, function: fn(f32) -> f32) -> Self {
        let [a, b] = [self.low, self.high].map(|end| function(if end < f32::MIN_POSITIVE { 0.0 } else { end }));
        Self { low: a.min(b), high: a.max(b), nan: self.nan || self.low < 0.0 }.widened()
    }

    fn widened(self) -> Self {
        let (low, high) = ((self.low * SLACK).min(self.low / SLACK), (self.high * SLACK).max(self.high / SLACK));
        Self { low, high, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::Range;

    const MAGNITUDES: [f32; 8] = [0.0, 1e-30, 0.25, 1.0, 3.5, 1e20, f32::MAX, f32::INFINITY];

    /// Every range between two of the magnitudes or their negations, with each number of those that it holds.
    fn members() -> Vec<(Range, f32)> {
        let numbers = || MAGNITUDES.into_iter().flat_map(|number| [number, 0.0 - number]);
        let ranges = numbers().flat_map(|low| numbers().map(move |high| Range::between(low, high)));
        let members = ranges.filter(|range| range.low <= range.high).flat_map(|range| {
            let inside = numbers().filter(move |&number| holds(range, number));
            inside.map(move |number| (range, number)).chain([(range.or_nan(true), f32::NAN)])
        });
        members.collect()
    }

    fn holds(range: Range, number: f32) -> bool {
        if number.is_nan() { range.nan } else { range.low <= number && number <= range.high }
    }

    #[test]
    fn a_result_lies_in_the_range_that_its_operands_give() {
        let members = members();
        for &(a, x) in &members {
            let results = [
                (a.abs(), x.abs()),
                (a.square(), x * x),
                (a.saturate(), if x > 0.0 { x.min(1.0) } else { 0.0 }),
                (a.rounded(), x.round()),
                (a.fract(), x - x.floor()),
                (a.wave(), x.sin()),
                (a.exp2(), x.exp2()),
                (a.sqrt(), x.sqrt()),
                (a.inverse_sqrt(), 1.0 / x.sqrt()),
                (a.log2(), x.log2()),
            ];
            assert!(results.iter().all(|&(range, result)| holds(range, result)), "{x} of {a:?}: {results:?}");
            for &(b, y) in members.iter().step_by(5) {
                let results = [
                    (a.sum(b), x + y),
                    (a.product(b), x * y),
                    (a.quotient(b), x * (1.0 / y)),
                    (a.max(b), x.max(y)),
                    (a.min(b), x.min(y)),
                ];
                let all_hold = results.iter().all(|&(range, result)| holds(range, result));
                assert!(all_hold, "{x} of {a:?} and {y} of {b:?}: {results:?}");
            }
        }
    }
}
