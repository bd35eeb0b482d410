//! Blocks of 4x4 texels, as D3DX reads them: in floats, and with DXT1's three-colour mode in every format.
//!
//! The encoder starts from the ends of the colours' principal axis, and moves them by least squares for as long as
//! the error falls. Every channel counts equally.

use glam::{Vec3A, Vec4};

type Block = [Vec4; 16];

const STEPS: Vec3A = Vec3A::new(31.0, 63.0, 31.0);
const REFINEMENTS: usize = 3;
/// From here on, floats are whole numbers, which are their lowest bits.
const WHOLE: f32 = (1 << 23) as f32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// DXT1.
    Cutout,
    /// DXT2 and DXT3.
    Explicit,
    /// DXT4 and DXT5.
    Interpolated,
    /// ATI1.
    Red,
    /// ATI2.
    GreenRed,
}

impl Kind {
    /// The highest value of each channel of an end point.
    pub fn steps(self) -> Vec4 {
        match self {
            Self::Cutout | Self::Interpolated => STEPS.extend(255.0),
            Self::Explicit => STEPS.extend(15.0),
            Self::Red | Self::GreenRed => Vec4::splat(255.0),
        }
    }
}

pub(super) fn decode(kind: Kind, bytes: &[u8]) -> Block {
    let half = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
    let with_alpha = |alpha: [f32; 16]| {
        let colors = decode_colors(half(1));
        std::array::from_fn(|at| colors[at].with_w(alpha[at]))
    };
    match kind {
        Kind::Cutout => decode_colors(half(0)),
        Kind::Explicit => with_alpha(std::array::from_fn(|at| (half(0) >> (4 * at) & 15) as f32 * 15_f32.recip())),
        Kind::Interpolated => with_alpha(decode_values(half(0))),
        Kind::Red => decode_values(half(0)).map(|red| Vec4::ONE.with_x(red)),
        Kind::GreenRed => {
            let (green, red) = (decode_values(half(0)), decode_values(half(1)));
            std::array::from_fn(|at| Vec4::new(red[at], green[at], 1.0, 1.0))
        }
    }
}

/// Every channel must be from 0 to 1.
pub(super) fn encode(kind: Kind, block: &Block, bytes: &mut [u8]) {
    let values = |channel: usize| encode_values(&block.map(|texel| texel[channel] * 255.0));
    let nibbles = || block.iter().rev().fold(0, |bits, texel| bits << 4 | (texel.w * 15.0 + 0.5) as u64);
    let halves = match kind {
        Kind::Cutout => [encode_cutout(block), 0],
        Kind::Explicit => [nibbles(), encode_opaque(block)],
        Kind::Interpolated => [values(3), encode_opaque(block)],
        Kind::Red => [values(0), 0],
        Kind::GreenRed => [values(1), values(0)],
    };
    bytes.as_chunks_mut().0.iter_mut().zip(halves).for_each(|(bytes, half)| *bytes = half.to_le_bytes());
}

fn decode_colors(bits: u64) -> Block {
    let ends = [bits as u16, (bits >> 16) as u16];
    let [first, second] =
        ends.map(|end| (Vec3A::from([end >> 11, end >> 5 & 63, end & 31].map(f32::from)) * STEPS.recip()).extend(1.0));
    let between = |share: f32| first + (second - first) * share;
    let colors = match ends[0] > ends[1] {
        true => [first, second, between(1.0 / 3.0), between(2.0 / 3.0)],
        false => [first, second, between(0.5), Vec4::ZERO],
    };
    std::array::from_fn(|at| colors[(bits >> (32 + 2 * at) & 3) as usize])
}

fn decode_values(bits: u64) -> [f32; 16] {
    let ends = [bits as u8, (bits >> 8) as u8];
    let [first, second] = ends.map(|end| f32::from(end) * 255_f32.recip());
    let intervals = if ends[0] > ends[1] { 7.0_f32 } else { 5.0 };
    let values: [f32; 8] = std::array::from_fn(|index| match index {
        0 => first,
        1 => second,
        6 | 7 if ends[0] <= ends[1] => index as f32 - 6.0,
        _ => (first * (intervals + 1.0 - index as f32) + second * (index as f32 - 1.0)) * intervals.recip(),
    });
    std::array::from_fn(|at| values[(bits >> (16 + 3 * at) & 7) as usize])
}

/// Rounds a value that is not negative, without the call that `round` is on plain x86-64.
#[inline]
fn nearest(value: f32) -> f32 {
    value + WHOLE - WHOLE
}

/// Unlike `clamp`, this is two instructions.
#[inline]
fn within(value: f32, least: f32, most: f32) -> f32 {
    let value = if value > least { value } else { least };
    if value < most { value } else { most }
}

/// The index of the colour or value that is `step` of `intervals` from the first end.
#[inline]
fn index(step: f32, intervals: f32) -> u32 {
    let index = if step == intervals { 1.0 } else { step + within(step, 0.0, 1.0) };
    (index + WHOLE).to_bits() & 7
}

/// Up to 16 colours, channel by channel so that the loops over them become vector code.
struct Colors {
    channels: [[f32; 16]; 3],
    /// 1 for a texel that shows, and 0 for a hole.
    weights: [f32; 16],
}

/// Two end points of 5, 6 and 5 bits, and where each texel lies between them.
struct Fit {
    ends: [Vec3A; 2],
    steps: [f32; 16],
    error: f32,
}

#[inline]
fn sum(term: impl Fn(usize) -> f32) -> f32 {
    let terms: [f32; 16] = std::array::from_fn(term);
    terms.as_chunks().0.iter().map(|four| Vec4::from(*four)).sum::<Vec4>().element_sum()
}

/// The least of the first values and the greatest of the second.
#[inline]
fn bounds(low: &[f32; 16], high: &[f32; 16]) -> [f32; 2] {
    let [low, high] = [low, high].map(|values| values.as_chunks().0.iter().map(|four| Vec4::from(*four)));
    [low.fold(Vec4::INFINITY, Vec4::min).min_element(), high.fold(Vec4::NEG_INFINITY, Vec4::max).max_element()]
}

fn snap(color: Vec3A) -> Vec3A {
    (color.clamp(Vec3A::ZERO, Vec3A::ONE) * STEPS).map(nearest)
}

impl Colors {
    fn new(block: &Block, weights: [f32; 16]) -> Self {
        Self { channels: [0, 1, 2].map(|channel| block.map(|texel| texel[channel])), weights }
    }

    #[inline]
    fn weighted(&self, factors: &[f32; 16]) -> Vec3A {
        self.channels.each_ref().map(|channel| sum(|at| channel[at] * factors[at])).into()
    }

    /// Each colour's offset from `origin`, times `axis`.
    #[inline]
    fn project(&self, origin: Vec3A, axis: Vec3A) -> [f32; 16] {
        let ([red, green, blue], offset, [x, y, z]) = (&self.channels, origin.dot(axis), axis.to_array());
        std::array::from_fn(|at| (red[at] * x + green[at] * y + blue[at] * z - offset) * self.weights[at])
    }

    fn place(&self, ends: [Vec3A; 2], intervals: f32) -> Fit {
        let (origin, step) = (ends[0] / STEPS, (ends[1] - ends[0]) / STEPS / intervals);
        let axis = step / step.length_squared().max(f32::MIN_POSITIVE);
        let steps = self.project(origin, axis).map(|along| nearest(within(along, 0.0, intervals)));
        let (origin, step) = (origin.to_array(), step.to_array());
        let miss = |channel: usize, at: usize| origin[channel] + step[channel] * steps[at] - self.channels[channel][at];
        let error = sum(|at| (miss(0, at).powi(2) + miss(1, at).powi(2) + miss(2, at).powi(2)) * self.weights[at]);
        Fit { ends, steps, error }
    }

    /// The best end points if each texel keeps its step. They are rounded together: the error that rounding one
    /// leaves is partly made up by the other.
    fn solve(&self, steps: &[f32; 16], intervals: f32) -> Option<[Vec3A; 2]> {
        let far: [f32; 16] = std::array::from_fn(|at| steps[at] * intervals.recip() * self.weights[at]);
        let near: [f32; 16] = std::array::from_fn(|at| self.weights[at] - far[at]);
        let (nn, nf, ff) = (sum(|at| near[at] * near[at]), sum(|at| near[at] * far[at]), sum(|at| far[at] * far[at]));
        let determinant = nn * ff - nf * nf;
        if determinant < 1e-3 {
            return None;
        }
        let (by_near, by_far) = (self.weighted(&near) * STEPS, self.weighted(&far) * STEPS);
        let below = ((by_near * ff - by_far * nf) / determinant - 0.5).clamp(Vec3A::ZERO, STEPS - 1.0).map(nearest);
        let [low, high] = [below, below + 1.0].map(|first| {
            let second = ((by_far - first * nf) / ff).clamp(Vec3A::ZERO, STEPS).map(nearest);
            let error = first * (first * nn + 2.0 * (second * nf - by_near)) + second * (second * ff - 2.0 * by_far);
            (error, [first, second])
        });
        Some([0, 1].map(|end| Vec3A::select(low.0.cmple(high.0), low.1[end], high.1[end])))
    }

    fn fit(&self, intervals: f32) -> Fit {
        let count = sum(|at| self.weights[at]);
        let mean = self.weighted(&self.weights) / count;
        let offsets = Vec3A::AXES.map(|axis| self.project(mean, axis));
        let covariance =
            offsets.each_ref().map(|row| Vec3A::from(offsets.each_ref().map(|it| sum(|at| row[at] * it[at]))));
        let widest = covariance.into_iter().reduce(|a, b| if a.length_squared() < b.length_squared() { b } else { a });
        let turn = |axis: Vec3A, _| Vec3A::from(covariance.map(|row| row.dot(axis))).normalize_or_zero();
        let axis = (0..3).fold(widest.unwrap_or_default(), turn);
        let along = self.project(mean, axis);
        let [least, most] = bounds(&along, &along);

        let mut best = self.place([snap(mean + axis * least), snap(mean + axis * most)], intervals);
        for _ in 0..REFINEMENTS {
            let ends = self.solve(&best.steps, intervals).filter(|ends| *ends != best.ends);
            match ends.map(|ends| self.place(ends, intervals)) {
                Some(next) if next.error < best.error => best = next,
                _ => break,
            }
        }
        // Nearly equal colours are met best by a point between two ends.
        if most - least < 2.0 / 31.0 {
            let total = (mean * STEPS * intervals).map(nearest);
            let first = (total / intervals).map(nearest);
            let second = (total - first * (intervals - 1.0)).clamp(Vec3A::ZERO, STEPS);
            let flat = self.place([first, second], intervals);
            if flat.error < best.error {
                return flat;
            }
        }
        best
    }

    /// The order of the ends says how many intervals there are.
    fn pack(&self, Fit { ends, mut steps, .. }: Fit, intervals: f32) -> u64 {
        let mut ends = ends.map(|end| end.dot(Vec3A::new(2048.0, 32.0, 1.0)) as u16);
        if ends[0] != ends[1] && (ends[0] > ends[1]) != (intervals == 3.0) {
            ends.reverse();
            steps = steps.map(|step| intervals - step);
        }
        let indices: [u32; 16] =
            std::array::from_fn(|at| if self.weights[at] == 0.0 { 3 } else { index(steps[at], intervals) });
        join(indices, 2) << 32 | u64::from(ends[1]) << 16 | u64::from(ends[0])
    }
}

#[inline]
fn join(indices: [u32; 16], bits: u32) -> u64 {
    indices.into_iter().rfold(0, |all, index| all << bits | u64::from(index))
}

fn encode_opaque(block: &Block) -> u64 {
    let colors = Colors::new(block, [1.0; 16]);
    colors.pack(colors.fit(3.0), 3.0)
}

fn encode_cutout(block: &Block) -> u64 {
    const ALL_HOLES: u64 = 0xFFFF_FFFF_FFFF_0000;
    let weights = block.map(|texel| if texel.w < 0.5 { 0.0 } else { 1.0 });
    match sum(|at| weights[at]) {
        0.0 => ALL_HOLES,
        16.0 => encode_opaque(block),
        _ => {
            let colors = Colors::new(block, weights);
            colors.pack(colors.fit(2.0), 2.0)
        }
    }
}

/// One channel, of values from 0 to 255. With five intervals, 0 and 255 have indices of their own.
fn encode_values(values: &[f32; 16]) -> u64 {
    let [least, most] = bounds(values, values).map(nearest);
    if least == most {
        return least as u64 * 0x101;
    }
    let eight = fit_values(values, [least, most], 7.0);
    if least > 0.0 && most < 255.0 {
        return eight.1;
    }
    let inner = |instead: f32| values.map(|value| if (0.5..254.5).contains(&value) { value } else { instead });
    let [least, most] = bounds(&inner(255.0), &inner(0.0)).map(nearest);
    let six = fit_values(values, [least.min(most), most], 5.0);
    if six.0 < eight.0 { six.1 } else { eight.1 }
}

/// The error and the bits of the best fit from these ends.
fn fit_values(values: &[f32; 16], mut ends: [f32; 2], intervals: f32) -> (f32, u64) {
    let mut best = (f32::INFINITY, ends, [0.0; 16], [0.0; 16]);
    let to_extreme = values.map(|value| if intervals == 5.0 { value.min(255.0 - value) } else { f32::INFINITY });
    for _ in 0..REFINEMENTS {
        let step = (ends[1] - ends[0]) / intervals;
        let per_step = step.max(1e-3).recip();
        let steps = values.map(|value| nearest(within((value - ends[0]) * per_step, 0.0, intervals)));
        let misses: [f32; 16] = std::array::from_fn(|at| (ends[0] + step * steps[at] - values[at]).abs());
        let error = sum(|at| within(misses[at], 0.0, to_extreme[at]).powi(2));
        if error >= best.0 {
            break;
        }
        let weights: [f32; 16] = std::array::from_fn(|at| if to_extreme[at] < misses[at] { 0.0 } else { 1.0 });
        best = (error, ends, steps, weights);

        let (count, by_step) = (sum(|at| weights[at]), sum(|at| weights[at] * steps[at]));
        let (total, moment) = (sum(|at| weights[at] * values[at]), sum(|at| weights[at] * values[at] * steps[at]));
        let slope =
            (count * moment - by_step * total) / (count * sum(|at| weights[at] * steps[at].powi(2)) - by_step.powi(2));
        let start = (total - slope * by_step) / count;
        ends = [start, start + slope * intervals].map(|end| nearest(end.clamp(0.0, 255.0)));
        if !slope.is_finite() || ends[0] >= ends[1] || ends == best.1 {
            break;
        }
    }
    let (error, [least, most], steps, weights) = best;
    let indices = std::array::from_fn(|at| match intervals {
        7.0 => index(intervals - steps[at], intervals),
        _ if weights[at] == 0.0 => 6 + u32::from(values[at] > 127.5),
        _ => index(steps[at], intervals),
    });
    let [first, second] = if intervals == 7.0 { [most, least] } else { [least, most] };
    (error, join(indices, 3) << 16 | (second as u64) << 8 | first as u64)
}
