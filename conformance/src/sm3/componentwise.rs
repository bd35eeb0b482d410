//! Instructions that treat each component on its own.

use super::machine::{KEPT, Machine, Vector, programs};
use crate::prelude::*;

const A: Vector = [0.5, -0.25, 0.75, 0.0];
const B: Vector = [0.25, 0.5, -0.125, 0.0];
const C: Vector = [0.125, -0.5, 0.25, 0.75];
const INFINITY: f32 = f32::INFINITY;

#[case]
async fn moves_sums_and_products(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(componentwise/mov: vs_1_1 ps_1_1 ps_2_0), &[C], C)?;
    m.check(programs!(componentwise/nop: vs_1_1 ps_1_1 ps_2_0), &[C], C)?;
    m.check(programs!(componentwise/add: vs_1_1 ps_1_1 ps_2_0), &[A, C], [0.625, -0.75, 1.0, 0.75])?;
    m.check(programs!(componentwise/sub: vs_1_1 ps_1_1 ps_2_0), &[A, C], [0.375, 0.25, 0.5, -0.75])?;
    m.check(programs!(componentwise/mul: vs_1_1 ps_1_1 ps_2_0), &[A, C], [0.0625, 0.125, 0.1875, 0.0])?;
    m.check(programs!(componentwise/mad: vs_1_1 ps_1_4 ps_2_0), &[A, B, C], [0.25, -0.625, 0.15625, 0.75])?;
    let weights = [0.5, 0.25, 1.0, 0.0];
    m.check(programs!(componentwise/lrp: vs_2_0 ps_1_4 ps_2_0), &[weights, B, C], [0.1875, -0.25, -0.125, 0.75])?;
    m.verify().await
}

#[case]
async fn extremes_signs_and_fractions(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(componentwise/min: vs_1_1 ps_2_0), &[A, B], [0.25, -0.25, -0.125, 0.0])?;
    m.check(programs!(componentwise/max: vs_1_1 ps_2_0), &[A, B], [0.5, 0.5, 0.75, 0.0])?;
    m.check(programs!(componentwise/abs: vs_2_0 ps_2_0), &[A], [0.5, 0.25, 0.75, 0.0])?;
    m.check(programs!(componentwise/sgn: vs_2_0 vs_3_0), &[A], [1.0, -1.0, 1.0, 0.0])?;
    let numbers = [2.75, -1.25, -3.0, 0.5];
    m.check(programs!(componentwise/frc: vs_2_0 ps_2_0), &[numbers], [0.75, 0.75, 0.0, 0.5])?;
    m.check(programs!(componentwise/frc_xy: vs_1_1), &[numbers], [0.75, 0.75, KEPT[2], KEPT[3]])?;
    m.verify().await
}

#[case]
async fn a_product_less_its_fraction_is_whole(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    for step in 0..8 {
        let factor = 0.7 + step as f32 * 0.03;
        let constants = [[factor, -factor, 0.0, 0.0], [3.0; 4], [2.0, -3.0, -2.0, 3.0]];
        m.check(programs!(componentwise/rounded: ps_2_0), &constants, [0.0; 4])?;
    }
    m.verify().await
}

#[case]
async fn comparisons_and_choices(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(componentwise/slt: vs_1_1), &[A, B], [0.0, 1.0, 0.0, 0.0])?;
    m.check(programs!(componentwise/sge: vs_1_1), &[A, B], [1.0, 0.0, 1.0, 1.0])?;
    m.check(programs!(componentwise/cmp: ps_1_2 ps_1_4 ps_2_0), &[A, B, C], [B[0], C[1], B[2], B[3]])?;
    m.check(programs!(componentwise/cnd: ps_1_4), &[A, B, C], [C[0], C[1], B[2], C[3]])?;
    let (above, half) = ([0.0, 0.0, 0.0, 0.625], [1.0, 1.0, 1.0, 0.5]);
    m.table(programs!(componentwise/cnd_alpha: ps_1_1), &[(&[above, B, C], B), (&[half, B, C], C)])?;
    m.verify().await
}

#[case]
async fn zero_times_anything_is_zero(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let (left, right) = ([0.0, INFINITY, f32::NAN, -0.0], [-INFINITY, 0.0, 0.0, INFINITY]);
    m.check(programs!(componentwise/mul: vs_1_1 ps_2_0), &[left, right], [0.0; 4])?;
    m.check(programs!(componentwise/mad: vs_1_1 ps_2_0), &[left, right, C], C)?;
    m.check(programs!(componentwise/lrp: vs_2_0 ps_2_0), &[[0.0; 4], [INFINITY; 4], C], C)?;
    m.check(programs!(vector/dp3: vs_1_1 ps_2_0), &[left, right], [0.0; 4])?;
    m.check(programs!(vector/dp4: vs_1_1 ps_2_0), &[left, right], [0.0; 4])?;
    m.check(programs!(vector/dp2add: ps_2_0), &[left, right, C], [C[2]; 4])?;
    m.check(programs!(vector/times_infinities: vs_2_0 ps_2_0), &[[0.0; 4], [0.0; 4]], [0.0; 4])?;
    m.check(programs!(vector/defined_infinity: vs_2_0 ps_2_0), &[[0.0, 0.0, 0.0, 3.0]], [0.0, 0.0, 0.0, 6.0])?;
    m.verify().await
}

#[case]
async fn infinity_survives_any_other_factor(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let product = [INFINITY, -INFINITY, 0.0, 6.0];
    m.check(programs!(vector/defined_infinity: ps_2_0), &[[2.0, 0.5, 0.0, 3.0]], product)?;
    m.check(programs!(vector/is_huge: vs_2_0), &[[0.0; 4], [1e37; 4]], [1.0, 1.0, 1.0, 0.0])?;
    m.verify().await
}
