//! The instructions that compute with registers alone.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_6, PI};

use super::machine::{Code, Machine, code};
use crate::prelude::*;

const NAN: f32 = f32::NAN;
const INF: f32 = f32::INFINITY;
const TRUE: u32 = u32::MAX;
const TOP: u32 = 1 << 31;

/// One test for each group. A line has the shader, the tolerance, and rows of operands with their result.
macro_rules! lanes {
    ($($test:ident { $($code:expr, $tolerance:literal: $($operands:expr => $result:expr),+;)+ })+) => {$(
        #[case]
        async fn $test(t: &Context) -> Result {
            let mut machine = Machine::new(t).await?;
            $(machine.lanes($code, $tolerance, &[$(($operands, $result)),+]).await?;)+
            Ok(())
        }
    )+};
}

macro_rules! op {
    ($name:ident) => {
        code!(arithmetic / $name)
    };
    ($code:literal) => {
        Code::assembled("", $code)
    };
}

lanes! {
    float_arithmetic_follows_ieee {
        op!(add), 0.0: [1.5f32, 2.25] => 3.75f32, [INF, -INF] => NAN, [1e8, 1.0] => 1e8, [-INF, 1.0] => -INF;
        op!(mul), 0.0: [1.5f32, -4.0] => -6f32, [0.0, INF] => NAN, [1e30, 1e30] => INF;
        op!(mad), 0.0: [1.5f32, -4.0, 0.5] => -5.5f32, [0.0, INF, 1.0] => NAN, [2.0, 3.0, 4.0] => 10.0;
        op!(div), 1e-6: [1f32, 8.0] => 0.125f32, [-3.0, 0.0] => -INF, [0.0, 0.0] => NAN, [5.0, INF] => 0.0;
    }

    min_and_max_pass_over_nan {
        op!(min), 0.0: [1f32, -2.0] => -2f32, [NAN, 3.0] => 3.0, [3.0, NAN] => 3.0, [-INF, 0.0] => -INF;
        op!(max), 0.0: [1f32, -2.0] => 1f32, [NAN, -3.0] => -3.0, [-3.0, NAN] => -3.0, [INF, 0.0] => INF;
        op!("min o0.xyzw, l(2.0), r1.xyzw"), 0.0: [1f32] => 1f32, [NAN] => 2.0, [INF] => 2.0;
        op!("max o0.xyzw, r1.xyzw, l(-2.0)"), 0.0: [1f32] => 1f32, [NAN] => -2.0, [-INF] => -2.0;
    }

    functions_take_no_absolute_value {
        op!(exp), 1e-5: [3f32] => 8f32, [-1.0] => 0.5, [-INF] => 0.0, [200.0] => INF;
        op!(log), 1e-5: [8f32] => 3f32, [0.25] => -2.0, [0.0] => -INF, [-1.0] => NAN;
        op!(sqrt), 1e-5: [6.25f32] => 2.5f32, [0.0] => 0.0, [-4.0] => NAN, [INF] => INF;
        op!(rsq), 1e-3: [16f32] => 0.25f32, [0.0] => INF, [-4.0] => NAN, [INF] => 0.0;
        op!(sincos), 8e-4: [FRAC_PI_6, 0.0] => 0.5f32, [-FRAC_PI_2, 2.0] => -1.0, [PI, 1.0] => -1.0, [0.0, 0.5] => 0.5;
        op!("sincos null, o0.xyzw, r1.xyzw"), 8e-4: [0f32] => 1f32, [PI] => -1.0, [10.0 * PI] => 1.0;
    }

    each_rounding_has_its_direction {
        op!(round_ne), 0.0: [2.5f32] => 2f32, [3.5] => 4.0, [-1.5] => -2.0, [0.51] => 1.0, [1e20] => 1e20;
        op!(round_ni), 0.0: [2.75f32] => 2f32, [-0.25] => -1.0, [-INF] => -INF;
        op!(round_pi), 0.0: [2.25f32] => 3f32, [-1.75] => -1.0, [4.0] => 4.0;
        op!(round_z), 0.0: [2.75f32] => 2f32, [-1.75] => -1.0, [INF] => INF;
        op!(frc), 0.0: [2.75f32] => 0.75f32, [-0.25] => 0.75, [-3.0] => 0.0;
    }

    modifiers_apply_in_order_and_saturate_nan_to_zero {
        op!(add_sat), 0.0: [-0.25f32, 1.0] => 0.75f32, [0.5, 2.0] => 1.0, [3.0, 1.0] => 0.0, [NAN, 1.0] => 0.0;
        op!("mov o0.xyzw, -r1.xyzw"), 0: [1.5f32] => (-1.5f32).to_bits(), [-INF] => INF.to_bits();
        op!("movc_sat o0.xyzw, r1.xyzw, |r2.xyzw|, -r2.xyzw"), 0.0: [1f32, -0.5] => 0.5f32, [0.0, -3.0] => 1.0;
    }

    only_not_equal_holds_for_nan {
        op!(eq), 0: [1f32, 1.0] => TRUE, [1.0, 2.0] => 0, [0.0, -0.0] => TRUE, [NAN, NAN] => 0;
        op!(ne), 0: [1f32, 1.0] => 0, [1.0, 2.0] => TRUE, [0.0, -0.0] => 0, [NAN, NAN] => TRUE, [NAN, 1.0] => TRUE;
        op!(lt), 0: [1f32, 1.0] => 0, [-2.0, 1.0] => TRUE, [NAN, 1.0] => 0, [1.0, NAN] => 0;
        op!(ge), 0: [1f32, 1.0] => TRUE, [-2.0, 1.0] => 0, [NAN, 1.0] => 0, [INF, 1.0] => TRUE;
    }

    conversions_truncate_and_saturate {
        op!(ftoi), 0: [2.9f32] => 2i32, [-2.9] => -2, [NAN] => 0, [2_147_483_648.0] => i32::MAX, [INF] => i32::MAX,
            [-1e20] => i32::MIN, [2_147_483_520.0] => 2_147_483_520;
        op!(ftou), 0: [2.9f32] => 2u32, [-2.9] => 0, [NAN] => 0, [4_294_967_296.0] => u32::MAX, [3e9] => 3_000_000_000;
        op!(itof), 0.0: [-7i32] => -7f32, [i32::MIN] => -2_147_483_648.0, [16_777_217] => 16_777_216.0;
        op!(utof), 0.0: [7u32] => 7f32, [TOP] => 2_147_483_648.0, [u32::MAX] => 4_294_967_296.0;
    }

    integer_arithmetic_wraps {
        op!(iadd), 0: [5i32, 8] => -3i32, [i32::MIN, 1] => i32::MAX, [0, i32::MIN] => i32::MIN;
        op!(ineg), 0: [5i32] => -5i32, [i32::MIN] => i32::MIN, [0] => 0;
        op!(imul), 0: [-3i32, 7] => -21i32, [0x10001, 0x10001] => 0x20001;
        op!(imad), 0: [-3i32, 7, 1] => -20i32, [i32::MAX, 2, 3] => 1;
        op!("umad o0.xyzw, r1.xyzw, r2.xyzw, r3.xyzw"), 0: [3u32, 7, 1] => 22u32, [TOP + 1, 2, u32::MAX] => 1;
    }

    products_have_an_upper_half {
        op!("imul o0.xyzw, null, r1.xyzw, r2.xyzw"), 0: [-3i32, 7] => -1i32, [-3, -7] => 0, [1 << 30, 12] => 3,
            [i32::MIN, i32::MIN] => 1 << 30, [i32::MAX, i32::MIN] => -(1 << 30);
        op!("umul o0.xyzw, null, r1.xyzw, r2.xyzw"), 0: [u32::MAX, u32::MAX] => u32::MAX - 1, [TOP, 6] => 3,
            [0x1_ffff, 0x1_ffff] => 3;
        // Both halves come from the operands as they were.
        op!("umul r1.xyzw, o0.xyzw, r1.xyzw, r2.xyzw"), 0: [u32::MAX, u32::MAX] => 1u32, [TOP + 3, 6] => 18;
    }

    division_by_zero_gives_all_ones {
        op!(udiv), 0: [17u32, 5, 0] => 3u32, [17, 5, 1] => 2, [17, 0, 0] => u32::MAX, [17, 0, 1] => u32::MAX,
            [u32::MAX, 2, 0] => TOP - 1;
        op!("udiv o0.xyzw, null, r1.xyzw, l(0, 0, 0, 0)"), 0: [17u32] => u32::MAX;
    }

    integers_compare_by_their_sign {
        op!(ieq), 0: [-1i32, -1] => TRUE, [0, i32::MIN] => 0;
        op!(ine), 0: [-1i32, -1] => 0, [0, i32::MIN] => TRUE;
        op!(ilt), 0: [-1i32, 1] => TRUE, [1, 1] => 0, [1, -1] => 0;
        op!(ige), 0: [-1i32, 1] => 0, [1, 1] => TRUE, [1, -1] => TRUE;
        op!(ult), 0: [TOP, 1] => 0, [1, 1] => 0, [1, TOP] => TRUE;
        op!(uge), 0: [TOP, 1] => TRUE, [1, 1] => TRUE, [1, TOP] => 0;
        op!(imin), 0: [-1i32, 1] => -1i32, [5, 3] => 3;
        op!(imax), 0: [-1i32, 1] => 1i32, [5, 3] => 5;
        op!(umin), 0: [TOP, 1] => 1u32, [3, 5] => 3;
        op!(umax), 0: [TOP, 1] => TOP, [3, 5] => 5;
    }

    shifts_take_five_bits_of_their_count {
        op!(ishl), 0: [3i32, 4] => 48i32, [3, 33] => 6, [3, -1] => i32::MIN, [3, 32] => 3;
        op!(ishr), 0: [-64i32, 4] => -4i32, [-64, 33] => -32, [i32::MIN, -1] => -1;
        op!(ushr), 0: [TOP, 4] => 1u32 << 27, [TOP, 33] => 1 << 30, [TOP, u32::MAX] => 1;
        op!("ishl o0.xyzw, r1.xyzw, l(36, 36, 36, 36)"), 0: [3u32] => 48u32, [u32::MAX] => !15;
    }

    bit_operations_are_bitwise {
        op!(and), 0: [0b1100u32, 0b1010] => 0b1000u32, [TRUE, TOP] => TOP;
        op!(or), 0: [0b1100u32, 0b1010] => 0b1110u32, [1, TOP] => TOP + 1;
        op!(xor), 0: [0b1100u32, 0b1010] => 0b0110u32, [TRUE, TOP] => TOP - 1;
        op!(not), 0: [0b1100u32] => !0b1100u32, [TRUE] => 0;
    }

    // Signalling NaNs, denormals and the negative zero are all somebody's integers.
    moves_keep_every_bit {
        op!(mov), 0: [0x7f80_0001u32] => 0x7f80_0001u32, [1] => 1, [TOP] => TOP, [0xffc1_2345] => 0xffc1_2345;
        op!(movc), 0: [TOP, 0x7f80_0001, 2] => 0x7f80_0001u32, [0, 2, 1] => 1, [1, 0xffff_fffe, 2] => 0xffff_fffe;
        op!("nop; movc o0.xyzw, r1.xyzw, l(0x7f800001), l(1)"), 0: [1u32] => 0x7f80_0001u32, [0] => 1;
    }
}

#[case]
async fn dot_products_take_their_own_lanes(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    let operands = [[1f32, 2.0, 3.0, 4.0], [10.0, 100.0, 1000.0, 10000.0]];
    machine.vectors(op!(dp2), 0.0, &[(operands, [21000f32; 4])]).await?;
    machine.vectors(op!(dp3), 0.0, &[(operands, [12300f32; 4])]).await?;
    machine.vectors(op!(dp4), 0.0, &[(operands, [43210f32; 4])]).await
}

#[case]
async fn derivatives_are_differences_within_a_quad(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    // From x = 0.5 to 1.5, x * x grows by 2.
    let factors = [[1f32, 0.0, -3.0, 0.0]];
    machine.vectors(op!(deriv_rtx), 1e-5, &[(factors, [2f32, 0.0, -6.0, 0.0]); 2]).await?;
    machine.vectors(op!(deriv_rty), 1e-5, &[([[1f32, 2.0, 3.0, -4.0]], [0f32, 2.0, 0.0, -4.0])]).await
}

#[case]
async fn a_destination_can_be_its_own_swizzled_source(t: &Context) -> Result {
    let code = op!("iadd r1.xzw, r1.wxxy, r1.zzzx; mov o0.xyzw, r1.xyzw");
    Machine::new(t).await?.vectors(code, 0, &[([[1u32, 20, 300, 4000]], [4300u32, 20, 301, 21])]).await
}
