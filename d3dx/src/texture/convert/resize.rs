//! The filters. Each is separable: along every axis, a texel is a weighted sum of a few of the source's.

use glam::Vec4;

use super::{Reader, Writer};
use crate::texture::{Filter, Size};

/// Rows that are kept after their horizontal pass, by the low bits of their `y` and `z`.
const KEPT: u32 = 4;

/// For each texel along one axis of the destination, the source's that make it and their weights.
struct Taps {
    taps: Vec<(u32, f32)>,
    starts: Vec<usize>,
}

impl Taps {
    fn new(kind: Filter, from: u32, to: u32, mirrors: bool) -> Self {
        let (mut taps, mut starts) = (Vec::new(), vec![0]);
        let scale = f64::from(from) / f64::from(to);
        let inside =
            |at: i64| if mirrors { at.clamp(0, i64::from(from) - 1) } else { at.rem_euclid(from.into()) } as u32;
        for at in 0..to {
            // Where the texel begins, counted from the centre of the source's first.
            let start = f64::from(at) * scale - 0.5;
            match kind {
                Filter::NONE => taps.extend((at < from).then_some((at, 1.0))),
                Filter::POINT => {
                    let step = (u64::from(from) << 16) / u64::from(to);
                    taps.push((((u64::from(at) * step) >> 16) as u32, 1.0));
                }
                _ if from == 1 => taps.push((0, 1.0)),
                Filter::BOX => taps.extend([(2 * at, 0.5), (2 * at + 1, 0.5)]),
                Filter::LINEAR => {
                    let centre = start + scale / 2.0;
                    let (left, share) = (centre.floor() as i64, (centre - centre.floor()) as f32);
                    taps.extend([(inside(left), 1.0 - share), (inside(left + 1), share)]);
                }
                _ => taps.extend((start.floor() as i64..=(start + scale).ceil() as i64).map(|texel| {
                    let area = tent_area(start + scale - texel as f64) - tent_area(start - texel as f64);
                    (inside(texel), (area / scale) as f32)
                })),
            }
            starts.push(taps.len());
        }
        Self { taps, starts }
    }

    #[inline]
    fn of(&self, at: u32) -> &[(u32, f32)] {
        &self.taps[self.starts[at as usize]..self.starts[at as usize + 1]]
    }
}

/// The area up to `x` under a tent from -1 to 1. The triangle filter is the mean, over a texel of the destination, of
/// the source with linear interpolation.
fn tent_area(x: f64) -> f64 {
    let x = x.clamp(-1.0, 1.0);
    0.5 + x - x * x.abs() / 2.0
}

pub(super) fn resize(mut reader: Reader, from: Size, writer: Writer, to: Size, kind: Filter, filter: Filter) {
    let [across, down, deep] = [0, 1, 2].map(|axis| Taps::new(kind, from[axis], to[axis], filter.mirrors(axis)));
    let mut kept = vec![(None, Vec::new()); (KEPT * KEPT) as usize];
    writer.write(|y, z, row| {
        row.fill(Vec4::ZERO);
        for &(z, z_weight) in deep.of(z) {
            for &(y, y_weight) in down.of(y) {
                let (place, narrowed) = &mut kept[(z % KEPT * KEPT + y % KEPT) as usize];
                if place.replace((y, z)) != Some((y, z)) {
                    let texels = reader.row(y, z);
                    let texel = |x| across.of(x).iter().map(|&(x, weight)| texels[x as usize] * weight).sum::<Vec4>();
                    narrowed.clear();
                    narrowed.extend((0..to[0]).map(texel));
                }
                row.iter_mut().zip(narrowed).for_each(|(sum, texel)| *sum += *texel * (y_weight * z_weight));
            }
        }
    });
}
