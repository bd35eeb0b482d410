//! Instructions that mix components.

use std::f32::consts::FRAC_PI_6;

use super::machine::{KEPT, Machine, Vector, programs};
use crate::prelude::*;

const A: Vector = [0.5, -0.25, 0.75, 1.0];
const B: Vector = [0.25, 0.5, -0.125, 0.5];

/// An operand of which the shader reads y.
const fn y(value: f32) -> Vector {
    [7.0, value, 9.0, 11.0]
}

/// An operand of which the shader reads z.
const fn z(value: f32) -> Vector {
    [7.0, 9.0, value, 11.0]
}

#[case]
async fn reciprocals_and_roots(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.table(programs!(vector/rcp: vs_1_1 ps_2_0), &[(&[y(-4.0)], [-0.25; 4]), (&[y(f32::INFINITY)], [0.0; 4])])?;
    m.table(programs!(vector/rsq: vs_1_1 ps_2_0), &[(&[y(16.0)], [0.25; 4]), (&[y(-4.0)], [0.5; 4])])?;
    m.verify().await
}

#[case]
async fn exponentials_logarithms_and_powers(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let root = 2f32.sqrt();
    m.table(programs!(vector/exp: vs_1_1 ps_2_0), &[(&[y(2.5)], [4.0 * root; 4]), (&[y(-2.0)], [0.25; 4])])?;
    m.check(programs!(vector/expp: vs_2_0), &[y(2.5)], [4.0 * root; 4])?;
    let parts: &[(&[Vector], _)] =
        &[(&[y(2.5)], [4.0, 0.5, 4.0 * root, 1.0]), (&[y(-0.5)], [0.5, 0.5, root / 2.0, 1.0])];
    m.table(programs!(vector/expp: vs_1_1), parts)?;
    let logarithms: &[(&[Vector], _)] = &[(&[y(8.0)], [3.0; 4]), (&[y(-0.25)], [-2.0; 4])];
    m.table(programs!(vector/log: vs_1_1 ps_2_0), logarithms)?;
    m.table(programs!(vector/logp: vs_1_1 vs_2_0), logarithms)?;
    let powers: &[(&[Vector], _)] = &[
        (&[y(4.0), z(1.5)], [8.0; 4]),
        (&[y(-2.0), z(3.0)], [8.0; 4]),
        (&[y(2.0), z(-2.0)], [0.25; 4]),
        (&[y(0.0), z(2.0)], [0.0; 4]),
        (&[y(0.0), z(0.0)], [1.0; 4]),
        (&[y(f32::INFINITY), z(0.0)], [1.0; 4]),
    ];
    m.table(programs!(vector/pow: vs_2_0 ps_2_0), powers)?;
    m.verify().await
}

#[case]
async fn sines_and_cosines(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let both = [0.75f32.sqrt(), -0.5, KEPT[2], KEPT[3]];
    m.check(programs!(vector/sincos: vs_2_0 ps_2_0 vs_3_0 ps_3_0), &[y(-FRAC_PI_6)], both)?;
    m.check(programs!(vector/sine: vs_3_0 ps_3_0), &[y(5.0 * FRAC_PI_6)], [KEPT[0], 0.5, KEPT[2], KEPT[3]])?;
    m.verify().await
}

#[case]
async fn dot_and_cross_products(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(vector/dp2add: ps_2_0), &[[2.0, 3.0, 5.0, 7.0], B, z(10.0)], [12.0; 4])?;
    m.check(programs!(vector/dp3: vs_1_1 ps_1_1 ps_2_0), &[A, B], [-0.09375; 4])?;
    m.check(programs!(vector/dp4: vs_1_1 ps_1_2 ps_2_0), &[A, B], [0.40625; 4])?;
    let factors = [[1.0, 2.0, 3.0, 9.0], [4.0, 5.0, 7.0, 9.0]];
    m.check(programs!(vector/crs: vs_2_0 ps_2_0), &factors, [-1.0, 5.0, -3.0, KEPT[3]])?;
    let units: &[(&[Vector], _)] = &[(&[[0.0, -3.0, 4.0, 10.0]], [0.0, -0.6, 0.8, 2.0]), (&[[0.0; 4]], [0.0; 4])];
    m.table(programs!(vector/nrm: vs_2_0 ps_2_0), units)?;
    m.verify().await
}

#[case]
async fn distance_vectors_and_lighting_coefficients(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(vector/dst: vs_1_1), &[[9.0, 2.0, 3.0, 9.0], [9.0, 5.0, 9.0, 7.0]], [1.0, 10.0, 3.0, 7.0])?;
    let rows: &[(&[Vector], _)] = &[
        (&[[0.5, 0.25, 9.0, 2.0]], [1.0, 0.5, 0.0625, 1.0]),
        (&[[-0.5, 0.25, 9.0, 2.0]], [1.0, 0.0, 0.0, 1.0]),
        (&[[0.5, -0.25, 9.0, 2.0]], [1.0, 0.5, 0.0, 1.0]),
        (&[[0.5, 0.0, 9.0, 0.0]], [1.0, 0.5, 0.0, 1.0]),
        (&[[0.5, 0.99, 9.0, 1000.0]], [1.0, 0.5, 0.99f32.powf(127.9961), 1.0]),
    ];
    m.table(programs!(vector/lit: vs_1_1), rows)?;
    m.verify().await
}

#[case]
async fn matrices_of_every_shape(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.set(8, &[[1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0], [9.0, 0.0, 1.0, 2.0], [3.0, 4.0, 5.0, 6.0]])?;
    let digits = [[1.0, 10.0, 100.0, 1000.0]];
    m.check(programs!(vector/m4x4: vs_1_1 ps_2_0), &digits, [4321.0, 8765.0, 2109.0, 6543.0])?;
    m.check(programs!(vector/m4x3: vs_1_1 ps_2_0), &digits, [4321.0, 8765.0, 2109.0, KEPT[3]])?;
    m.check(programs!(vector/m3x4: vs_1_1 ps_2_0), &digits, [321.0, 765.0, 109.0, 543.0])?;
    m.check(programs!(vector/m3x3: vs_1_1 ps_2_0), &digits, [321.0, 765.0, 109.0, KEPT[3]])?;
    m.check(programs!(vector/m3x2: vs_1_1 ps_2_0), &digits, [321.0, 765.0, KEPT[2], KEPT[3]])?;
    m.verify().await
}
