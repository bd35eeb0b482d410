//! Branches, loops and subroutines.

use super::machine::{KEPT, Machine, Vector, programs};
use crate::prelude::*;

const A: Vector = [1.0, 2.0, 3.0, 4.0];
const B: Vector = [10.0, 20.0, 30.0, 40.0];
/// Only x of [`A`] is not less than this.
const BOUND: Vector = [0.0, 9.0, 9.0, 9.0];

/// b0 is true and b1 false. i0 counts 3 rounds from 2 in steps of 5, i1 none, i2 2 from 4 in steps of -3, and i3 10.
pub async fn machine(t: &Context) -> Result<Machine> {
    let mut m = Machine::new(t).await?;
    let integers = [[3, 2, 5, 0], [0, 0, 1, 0], [2, 4, -3, 0], [10, 0, 0, 0]];
    m.set_vertex_shader_constant_i(0, &integers)?;
    m.set_pixel_shader_constant_i(0, &integers)?;
    m.set_vertex_shader_constant_b(0, &[true, false])?;
    m.set_pixel_shader_constant_b(0, &[true, false])?;
    Ok(m)
}

#[case]
async fn branches_follow_booleans_comparisons_and_predicates(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.check(programs!(flow/if_bool: vs_2_0 ps_2_x), &[A, B], [A[0], B[1], KEPT[2], KEPT[3]])?;
    m.check(programs!(flow/defb: vs_2_0 ps_3_0), &[A], [KEPT[0], A[1], KEPT[2], KEPT[3]])?;
    // Each component counts 1 for >, >= or !=, and 2 for ==, < or <=.
    let rows: &[(&[Vector], _)] =
        &[(&[B, A], [1.0, 1.0, 1.0, 0.0]), (&[A, A], [2.0, 1.0, 2.0, 0.0]), (&[A, B], [0.0, 2.0, 3.0, 0.0])];
    m.table(programs!(flow/if_compare: vs_2_x ps_2_x), rows)?;
    m.check(programs!(flow/if_predicate: vs_3_0 ps_3_0), &[A, BOUND], [A[0], A[1], KEPT[2], KEPT[3]])?;
    m.verify().await
}

#[case]
async fn loops_go_round_as_often_as_their_constant_says(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.check(programs!(flow/rep: vs_2_0 ps_2_x), &[], [3.0, 0.0, 255.0, 10.0])?;
    m.check(programs!(flow/nested_loops: vs_3_0 ps_3_0), &[], [36.0, 18.0, 6.0, 3.0])?;
    m.check(programs!(flow/loops_through_calls: vs_3_0 ps_3_0), &[], [6.0, 6.0, 3.0, 0.0])?;
    m.verify().await
}

#[case]
async fn a_count_out_of_range_does_not_hang(t: &Context) -> Result {
    let mut m = machine(t).await?;
    let counts = [[i32::MAX, 0, 0, 0], [-1, 0, 0, 0]];
    m.set_vertex_shader_constant_i(0, &counts)?;
    m.set_pixel_shader_constant_i(0, &counts)?;
    m.check(programs!(flow/rep: vs_2_0 ps_2_x), &[], [255.0, 0.0, 255.0, 10.0])?;
    m.verify().await
}

#[case]
async fn a_break_leaves_the_innermost_loop(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.check(programs!(flow/break: vs_2_x ps_2_x), &[], [1.0, 0.0, 0.0, 0.0])?;
    m.check(programs!(flow/break_compare: vs_3_0 ps_3_0), &[[4.0; 4]], [5.0, 3.0, 2.0, 0.0])?;
    m.check(programs!(flow/break_predicate: vs_3_0 ps_3_0), &[[4.0; 4]], [4.0, 3.0, 0.0, 0.0])?;
    m.verify().await
}

#[case]
async fn subroutines_share_the_registers(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.check(programs!(flow/call: vs_2_0 ps_2_x), &[A, B], [32.0, 64.0, 96.0, 128.0])?;
    m.check(programs!(flow/callnz_bool: vs_2_x ps_2_x), &[A], [A[0], KEPT[1], A[2], KEPT[3]])?;
    m.check(programs!(flow/callnz_predicate: vs_3_0 ps_3_0), &[A, BOUND], [KEPT[0], A[1], KEPT[2], KEPT[3]])?;
    m.verify().await
}
