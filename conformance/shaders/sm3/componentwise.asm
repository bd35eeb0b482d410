// Instructions that treat each component on its own. The operands are c0, c1 and c2.

//! mov_vs_1_1
vs_1_1
dcl_position v0
mov r0, c0
mov oT0, r0
mov oPos, v0

//! mov_ps_1_1
ps_1_1
mov r0, c0

//! mov_ps_2_0
ps_2_0
mov r0, c0
mov oC0, r0

//! nop_vs_1_1
vs_1_1
dcl_position v0
mov r0, c0
nop
mov oT0, r0
mov oPos, v0

//! nop_ps_1_1
ps_1_1
mov r0, c0
nop

//! nop_ps_2_0
ps_2_0
mov r0, c0
nop
mov oC0, r0

//! add_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
add r0, c0, r1
mov oT0, r0
mov oPos, v0

//! add_ps_1_1
ps_1_1
mov r1, c1
add r0, c0, r1

//! add_ps_2_0
ps_2_0
mov r1, c1
add r0, c0, r1
mov oC0, r0

//! sub_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
sub r0, c0, r1
mov oT0, r0
mov oPos, v0

//! sub_ps_1_1
ps_1_1
mov r1, c1
sub r0, c0, r1

//! sub_ps_2_0
ps_2_0
mov r1, c1
sub r0, c0, r1
mov oC0, r0

//! mul_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
mul r0, c0, r1
mov oT0, r0
mov oPos, v0

//! mul_ps_1_1
ps_1_1
mov r1, c1
mul r0, c0, r1

//! mul_ps_2_0
ps_2_0
mov r1, c1
mul r0, c0, r1
mov oC0, r0

//! mad_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
mov r2, c2
mad r0, c0, r1, r2
mov oT0, r0
mov oPos, v0

//! mad_ps_1_4
ps_1_4
mov r1, c1
mov r2, c2
mad r0, c0, r1, r2

//! mad_ps_2_0
ps_2_0
mov r1, c1
mov r2, c2
mad r0, c0, r1, r2
mov oC0, r0

//! lrp_vs_2_0
vs_2_0
dcl_position v0
mov r1, c1
mov r2, c2
lrp r0, c0, r1, r2
mov oT0, r0
mov oPos, v0

//! lrp_ps_1_4
ps_1_4
mov r1, c1
mov r2, c2
lrp r0, c0, r1, r2

//! lrp_ps_2_0
ps_2_0
mov r1, c1
mov r2, c2
lrp r0, c0, r1, r2
mov oC0, r0

//! min_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
min r0, c0, r1
mov oT0, r0
mov oPos, v0

//! min_ps_2_0
ps_2_0
mov r1, c1
min r0, c0, r1
mov oC0, r0

//! max_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
max r0, c0, r1
mov oT0, r0
mov oPos, v0

//! max_ps_2_0
ps_2_0
mov r1, c1
max r0, c0, r1
mov oC0, r0

//! abs_vs_2_0
vs_2_0
dcl_position v0
abs r0, c0
mov oT0, r0
mov oPos, v0

//! abs_ps_2_0
ps_2_0
abs r0, c0
mov oC0, r0

//! frc_vs_2_0
vs_2_0
dcl_position v0
frc r0, c0
mov oT0, r0
mov oPos, v0

//! frc_ps_2_0
ps_2_0
frc r0, c0
mov oC0, r0

//! frc_xy_vs_1_1
vs_1_1
dcl_position v0
mov r0, c3
frc r0.xy, c0
mov oT0, r0
mov oPos, v0

//! slt_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
slt r0, c0, r1
mov oT0, r0
mov oPos, v0

//! sge_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
sge r0, c0, r1
mov oT0, r0
mov oPos, v0

//! sgn_vs_2_0
vs_2_0
dcl_position v0
sgn r0, c0, r1, r2
mov oT0, r0
mov oPos, v0

//! sgn_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
sgn r0, c0, r1, r2
mov o1, r0
mov o0, v0

//! cmp_ps_1_2
ps_1_2
mov r1, c1
cmp r0, c0, r1, c2

//! cmp_ps_1_4
ps_1_4
mov r1, c1
mov r2, c2
cmp r0, c0, r1, r2

//! cmp_ps_2_0
ps_2_0
mov r1, c1
mov r2, c2
cmp r0, c0, r1, r2
mov oC0, r0

//! cnd_ps_1_4
ps_1_4
mov r1, c1
mov r2, c2
cnd r0, c0, r1, r2

//! cnd_alpha_ps_1_1
ps_1_1
mov r0, c0
cnd r0, r0.a, c1, c2

// The floor and the ceiling of c0.xy * c1.xy as compilers write them, less c2, and magnified.
//! rounded_ps_2_0
ps_2_0
def c4, 1e6, 0, 0, 0
mov r0, c0
mul r0.xy, r0, c1
frc r1.xy, r0
add r2.xy, r0, -r1
frc r1.xy, -r0
add r1.xy, r1, r0
mov r2.zw, r1.wzyx
add r2, r2, -c2
mul r2, r2, c4.x
mov oC0, r2
