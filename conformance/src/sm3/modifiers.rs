//! Swizzles, masks, source and result modifiers, co-issue and predication.

use super::machine::{KEPT, Machine, Vector, programs};
use crate::prelude::*;

const SIGNED: Vector = [0.5, -0.25, 0.75, -1.0];
const UNSIGNED: Vector = [0.0, 0.25, 0.625, 1.0];
/// Less than, equal to, greater than and less than [`RIGHT`].
const LEFT: Vector = [1.0, 2.0, 3.0, -4.0];
const RIGHT: Vector = [2.0; 4];

#[case]
async fn swizzles_and_masks_pick_components(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(modifiers/swizzle: vs_1_1 ps_2_x), &[SIGNED], [-1.0, 0.5, 0.75, 0.5])?;
    m.check(programs!(modifiers/write_mask: vs_1_1 ps_1_4 ps_2_0), &[SIGNED], [KEPT[0], -0.25, KEPT[2], -1.0])?;
    m.check(programs!(modifiers/overlap: vs_1_1 ps_2_x), &[[1.0, 2.0, 4.0, 8.0]], [6.0, 5.0, 3.0, 8.0])?;
    m.check(programs!(modifiers/replicate_blue: ps_1_1), &[UNSIGNED], [1.0, 1.0, 1.0, 0.625])?;
    m.verify().await
}

#[case]
async fn sources_are_modified(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(modifiers/negate: vs_1_1 ps_1_1 ps_2_0), &[SIGNED], SIGNED.map(|x| -x))?;
    m.check(programs!(modifiers/absolute: vs_3_0 ps_3_0), &[SIGNED], SIGNED.map(f32::abs))?;
    m.check(programs!(modifiers/negate_absolute: vs_3_0 ps_3_0), &[SIGNED], SIGNED.map(|x| -x.abs()))?;
    m.check(programs!(modifiers/bias: ps_1_1), &[UNSIGNED], UNSIGNED.map(|x| x - 0.5))?;
    m.check(programs!(modifiers/negate_bias: ps_1_1), &[UNSIGNED], UNSIGNED.map(|x| 0.5 - x))?;
    m.check(programs!(modifiers/signed_scale: ps_1_1), &[UNSIGNED], UNSIGNED.map(|x| 2.0 * x - 1.0))?;
    m.check(programs!(modifiers/negate_signed_scale: ps_1_1), &[UNSIGNED], UNSIGNED.map(|x| 1.0 - 2.0 * x))?;
    m.check(programs!(modifiers/complement: ps_1_1), &[UNSIGNED], UNSIGNED.map(|x| 1.0 - x))?;
    m.check(programs!(modifiers/double: ps_1_4), &[SIGNED], SIGNED.map(|x| 2.0 * x))?;
    m.check(programs!(modifiers/negate_double: ps_1_4), &[SIGNED], SIGNED.map(|x| -2.0 * x))?;
    m.verify().await
}

#[case]
async fn results_are_scaled_and_then_saturated(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let small = SIGNED.map(|x| x / 8.0);
    for (scaled, factor) in [
        (programs!(modifiers/x2: ps_1_1), 2.0),
        (programs!(modifiers/x4: ps_1_1), 4.0),
        (programs!(modifiers/x8: ps_1_4), 8.0),
        (programs!(modifiers/d2: ps_1_1), 0.5),
        (programs!(modifiers/d4: ps_1_4), 0.25),
        (programs!(modifiers/d8: ps_1_4), 0.125),
    ] {
        m.check(scaled, &[small], small.map(|x| x * factor))?;
    }
    let terms = [SIGNED, [0.25, 0.125, 0.75, 0.0]];
    m.check(programs!(modifiers/saturate: vs_3_0 ps_1_1 ps_2_0), &terms, [0.75, 0.0, 1.0, 0.0])?;
    m.check(programs!(modifiers/partial_precision: ps_2_0), &terms, [0.75, -0.125, 1.5, -1.0])?;
    m.check(programs!(modifiers/scale_then_saturate: ps_1_1), &[[0.25, -0.25, 0.75, 0.0]], [0.5, 0.0, 1.0, 0.0])?;
    m.verify().await
}

#[case]
async fn co_issued_instructions_write_color_and_alpha(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let constants = [[0.0, 0.0, 0.25, 0.5], [1.0, 0.5, 0.25, 0.0], [0.125; 4]];
    // The second reads the blue that the first has written, as on wined3d and DXVK.
    m.check(programs!(modifiers/co_issue: ps_1_1 ps_1_4), &constants, [0.5, 0.25, 0.125, 0.25])?;
    // Before ps_1_4, hardware takes the first choice of a co-issued colour `cnd`, whatever the condition.
    let constants = [[0.25; 4], [0.5; 4], [0.75; 4]];
    m.check(programs!(modifiers/co_issued_cnd: ps_1_1), &constants, [0.5, 0.5, 0.5, 0.25])?;
    m.check(programs!(modifiers/co_issued_cnd: ps_1_4), &constants, [0.75, 0.75, 0.75, 0.25])?;
    m.verify().await
}

#[case]
async fn setp_makes_each_comparison(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(modifiers/setp_gt: vs_3_0 ps_3_0), &[LEFT, RIGHT], [0.0, 0.0, 1.0, 0.0])?;
    m.check(programs!(modifiers/setp_eq: vs_3_0 ps_3_0), &[LEFT, RIGHT], [0.0, 1.0, 0.0, 0.0])?;
    m.check(programs!(modifiers/setp_ge: vs_3_0 ps_3_0), &[LEFT, RIGHT], [0.0, 1.0, 1.0, 0.0])?;
    m.check(programs!(modifiers/setp_lt: vs_3_0 ps_3_0), &[LEFT, RIGHT], [1.0, 0.0, 0.0, 1.0])?;
    m.check(programs!(modifiers/setp_le: vs_3_0 ps_3_0), &[LEFT, RIGHT], [1.0, 1.0, 0.0, 1.0])?;
    let unequal: &[(&[Vector], _)] = &[(&[LEFT, RIGHT], [1.0, 0.0, 1.0, 1.0]), (&[[f32::NAN; 4], RIGHT], [1.0; 4])];
    m.table(programs!(modifiers/setp_ne: vs_3_0 ps_3_0), unequal)?;
    m.verify().await
}

#[case]
async fn a_predicate_masks_a_write(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    m.check(programs!(modifiers/predicate: vs_2_x ps_2_x), &[LEFT, RIGHT], [LEFT[0], KEPT[1], KEPT[2], LEFT[3]])?;
    m.check(programs!(modifiers/predicate_not: vs_3_0 ps_3_0), &[LEFT, RIGHT], [KEPT[0], LEFT[1], LEFT[2], KEPT[3]])?;
    let replicated = [KEPT[0], LEFT[1], KEPT[2], LEFT[3]];
    m.check(programs!(modifiers/predicate_replicate: vs_3_0 ps_3_0), &[LEFT, RIGHT], replicated)?;
    m.verify().await
}
