//! Zero times a factor that is not finite is zero, wherever the factor comes from.

use d3d_wgpu::d3d9::*;

use super::machine::{Machine, UNDRAWN, Vector, programs};
use crate::prelude::*;

const INFINITY: f32 = f32::INFINITY;
const ZERO: Vector = [0.0; 4];
const UNUSUAL: Vector = [INFINITY, -INFINITY, f32::NAN, 1.5];
/// Times [`UNUSUAL`] it gives [`PRODUCT`].
const FACTOR: Vector = [0.0, -0.0, 0.0, 2.0];
const PRODUCT: Vector = [0.0, 0.0, 0.0, 3.0];

#[case]
async fn from_arithmetic_on_ordinary_constants(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let overflowing = [[1e9, -1e9, 2.0, 0.0], [0.0, 0.0, 3.0, 5.0]];
    m.check(programs!(infinity/eighth_power: vs_2_0 ps_2_0), &overflowing, [0.0, 0.0, 768.0, 0.0])?;
    m.check(programs!(infinity/scaled_reciprocal: vs_2_0 ps_2_0), &[[0.0, 5.0, 1.0, 0.0], ZERO], ZERO)?;
    m.check(programs!(infinity/exponential: vs_2_0 ps_2_0), &[[200.0; 4], ZERO], ZERO)?;
    m.verify().await
}

#[case]
async fn from_a_constant_that_comes_and_goes(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let (ordinary, large) = ([1.0, 2.0, 3.0, 1.5], [3e38, -3e38, 1e20, 1.5]);
    let rows = [ordinary, UNUSUAL, ordinary, large].map(|constant| [constant, FACTOR]);
    m.table(programs!(componentwise/mul: vs_1_1 ps_2_0), &rows.each_ref().map(|row| (&row[..], PRODUCT)))?;
    m.check(
        programs!(componentwise/mul: vs_1_1 ps_2_0),
        &[large, [1e-37, 1e-37, 1e-19, 2.0]],
        [30.0, -30.0, 10.0, 3.0],
    )?;
    m.check(programs!(infinity/saturated: vs_3_0 ps_2_0), &[UNUSUAL, FACTOR], [0.0, 0.0, 0.0, 1.0])?;
    m.verify().await
}

#[case]
async fn from_a_vertex_a_varying_or_a_texture(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.quad.iter_mut().for_each(|vertex| vertex[1] = UNUSUAL);
    m.check(programs!(infinity/attribute: vs_2_0), &[ZERO, FACTOR], PRODUCT)?;
    let texture = m.texture(1, 1, Format::A32B32G32R32F, &[UNUSUAL])?;
    m.set_texture(0, Some(&texture))?;
    m.check(programs!(infinity/texel: ps_2_0), &[ZERO, FACTOR], PRODUCT)?;
    m.feed_coordinates(0, &[UNUSUAL])?;
    m.check(programs!(infinity/varying: ps_2_0), &[ZERO, FACTOR], PRODUCT)?;
    m.verify().await
}

#[case]
async fn through_branches_loops_and_calls(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let constants = [[0.0, 1.0, 0.0, 0.0], ZERO];
    m.check(programs!(infinity/in_branch: vs_3_0 ps_3_0), &constants, ZERO)?;
    m.check(programs!(infinity/past_branch: vs_3_0 ps_3_0), &constants, ZERO)?;
    m.check(programs!(infinity/next_round: vs_3_0 ps_3_0), &constants, ZERO)?;
    m.check(programs!(infinity/second_call: vs_3_0 ps_3_0), &constants, ZERO)?;
    m.verify().await
}

#[case]
async fn from_normalising_a_vector_of_no_length_or_of_no_end(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let rows: &[(&[Vector], _)] = &[
        (&[[0.0, -3.0, 4.0, 7.0], [1.0; 4]], [0.0, -0.6, 0.8, 7.0]),
        (&[[0.0, -3e-18, 4e-18, 7.0], [1.0; 4]], [0.0, -0.6, 0.8, 7.0]),
        (&[ZERO, [1.0; 4]], ZERO),
        (&[[INFINITY, 1.0, 0.0, 0.0], [1.0; 4]], ZERO),
        (&[UNUSUAL, FACTOR], PRODUCT),
    ];
    m.table(programs!(infinity/normalized: vs_2_0 ps_2_0), rows)?;
    m.verify().await
}

#[case]
async fn a_transformed_position_of_nan_draws_nothing(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.set(8, &glam::Mat4::IDENTITY.to_cols_array_2d())?;
    m.check(programs!(infinity/transformed: vs_2_0), &[PRODUCT], PRODUCT)?;
    m.quad[0][0][0] = f32::NAN;
    m.run(&[PRODUCT], UNDRAWN)?;
    m.verify().await
}
