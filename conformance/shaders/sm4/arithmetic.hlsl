// One shader for each instruction that computes with registers alone.

#include "operands.hlsli"

#define MASK(condition) ((condition) ? 0xffffffff : 0)

float4 sine(float4 angle, float4 weight)
{
    float4 s, c;
    sincos(angle, s, c);
    return s + weight * c;
}

// Floats.
//! ps_4_0 op_add as add
FLOAT(op_add, a + b)
//! ps_4_0 op_mul as mul
FLOAT(op_mul, a * b)
//! ps_4_0 op_mad as mad
FLOAT(op_mad, a * b + c)
//! ps_4_0 op_div as div
FLOAT(op_div, a / b)
//! ps_4_0 op_min as min
FLOAT(op_min, min(a, b))
//! ps_4_0 op_max as max
FLOAT(op_max, max(a, b))
//! ps_4_0 op_dp2 as dp2
FLOAT(op_dp2, dot(a.xy, b.zw).xxxx)
//! ps_4_0 op_dp3 as dp3
FLOAT(op_dp3, dot(a.xyz, b.wzy).xxxx)
//! ps_4_0 op_dp4 as dp4
FLOAT(op_dp4, dot(a, b).xxxx)
//! ps_4_0 op_exp as exp
FLOAT(op_exp, exp2(a))
//! ps_4_0 op_log as log
FLOAT(op_log, log2(a))
//! ps_4_0 op_sqrt as sqrt
FLOAT(op_sqrt, sqrt(a))
//! ps_4_0 op_rsq as rsq
FLOAT(op_rsq, rsqrt(a))
//! ps_4_0 op_frc as frc
FLOAT(op_frc, frac(a))
//! ps_4_0 op_round_ne as round_ne
FLOAT(op_round_ne, round(a))
//! ps_4_0 op_round_ni as round_ni
FLOAT(op_round_ni, floor(a))
//! ps_4_0 op_round_pi as round_pi
FLOAT(op_round_pi, ceil(a))
//! ps_4_0 op_round_z as round_z
FLOAT(op_round_z, trunc(a))
//! ps_4_0 op_sincos as sincos
FLOAT(op_sincos, sine(a, b))
//! ps_4_0 op_add_sat as add_sat
FLOAT(op_add_sat, saturate(-abs(a) + b))
//! ps_4_0 op_eq as eq
FLOAT(op_eq, MASK(a == b))
//! ps_4_0 op_ne as ne
FLOAT(op_ne, MASK(a != b))
//! ps_4_0 op_lt as lt
FLOAT(op_lt, MASK(a < b))
//! ps_4_0 op_ge as ge
FLOAT(op_ge, MASK(a >= b))
//! ps_4_0 op_ftoi as ftoi
FLOAT(op_ftoi, (int4)a)
//! ps_4_0 op_ftou as ftou
FLOAT(op_ftou, (uint4)a)
//! ps_4_0 op_deriv_rtx as deriv_rtx
FLOAT(op_deriv_rtx, ddx(position.xyxy * position.xxxx * asfloat(operands[0])))
//! ps_4_0 op_deriv_rty as deriv_rty
FLOAT(op_deriv_rty, ddy(position.xyxy * asfloat(operands[0])))

// Signed integers.
//! ps_4_0 op_iadd as iadd
INT(op_iadd, a - b)
//! ps_4_0 op_imul as imul
INT(op_imul, a * b)
//! ps_4_0 op_imad as imad
INT(op_imad, a * b + c)
//! ps_4_0 op_imin as imin
INT(op_imin, min(a, b))
//! ps_4_0 op_imax as imax
INT(op_imax, max(a, b))
//! ps_4_0 op_ineg as ineg
INT(op_ineg, -a)
//! ps_4_0 op_ishl as ishl
INT(op_ishl, a << b)
//! ps_4_0 op_ishr as ishr
INT(op_ishr, a >> b)
//! ps_4_0 op_ieq as ieq
INT(op_ieq, MASK(a == b))
//! ps_4_0 op_ine as ine
INT(op_ine, MASK(a != b))
//! ps_4_0 op_ilt as ilt
INT(op_ilt, MASK(a < b))
//! ps_4_0 op_ige as ige
INT(op_ige, MASK(a >= b))
//! ps_4_0 op_itof as itof
INT(op_itof, (float4)a)

// Unsigned integers and bits.
//! ps_4_0 op_udiv as udiv
UINT(op_udiv, c ? a % b : a / b)
//! ps_4_0 op_umin as umin
UINT(op_umin, min(a, b))
//! ps_4_0 op_umax as umax
UINT(op_umax, max(a, b))
//! ps_4_0 op_ushr as ushr
UINT(op_ushr, a >> b)
//! ps_4_0 op_ult as ult
UINT(op_ult, MASK(a < b))
//! ps_4_0 op_uge as uge
UINT(op_uge, MASK(a >= b))
//! ps_4_0 op_utof as utof
UINT(op_utof, (float4)a)
//! ps_4_0 op_and as and
UINT(op_and, a & b)
//! ps_4_0 op_or as or
UINT(op_or, a | b)
//! ps_4_0 op_xor as xor
UINT(op_xor, a ^ b)
//! ps_4_0 op_not as not
UINT(op_not, ~a)
//! ps_4_0 op_mov as mov
UINT(op_mov, a)
//! ps_4_0 op_movc as movc
UINT(op_movc, a ? b : c)
