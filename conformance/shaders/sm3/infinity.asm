// Ways for an infinity or a NaN to reach a product. c1 is the other factor.

//! eighth_power_vs_2_0
vs_2_0
dcl_position v0
mul r0, c0, c0
mul r0, r0, r0
mul r0, r0, r0
mul r0, r0, c1
mov oT0, r0
mov oPos, v0

//! eighth_power_ps_2_0
ps_2_0
mul r0, c0, c0
mul r0, r0, r0
mul r0, r0, r0
mul r0, r0, c1
mov oC0, r0

//! scaled_reciprocal_vs_2_0
vs_2_0
dcl_position v0
rcp r0, c0.x
mad r0, r0, c0.y, c0.z
mul r0, r0, c1
mov oT0, r0
mov oPos, v0

//! scaled_reciprocal_ps_2_0
ps_2_0
rcp r0, c0.x
mad r0, r0, c0.y, c0.z
mul r0, r0, c1
mov oC0, r0

//! exponential_vs_2_0
vs_2_0
dcl_position v0
exp r0, c0.x
mul r0, r0, c1
mov oT0, r0
mov oPos, v0

//! exponential_ps_2_0
ps_2_0
exp r0, c0.x
mul r0, r0, c1
mov oC0, r0

//! saturated_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c0
mul_sat r0, r0, c1
mov o1, r0
mov o0, v0

//! saturated_ps_2_0
ps_2_0
mov r0, c0
mul_sat r0, r0, c1
mov oC0, r0

//! attribute_vs_2_0
vs_2_0
dcl_position v0
dcl_texcoord v1
mul r0, v1, c1
mov oT0, r0
mov oPos, v0

//! varying_ps_2_0
ps_2_0
dcl t0
mul r0, t0, c1
mov oC0, r0

//! texel_ps_2_0
ps_2_0
dcl t0
dcl_2d s0
texld r0, t0, s0
mul r0, r0, c1
mov oC0, r0

//! in_branch_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
if_gt c0.y, r0.x
rcp r0, c0.x
endif
mul r0, r0, c1
mov o1, r0
mov o0, v0

//! in_branch_ps_3_0
ps_3_0
mov r0, c3
if_gt c0.y, r0.x
rcp r0, c0.x
endif
mul r0, r0, c1
mov oC0, r0

//! past_branch_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
rcp r0, c0.x
if_lt c0.y, r0.x
else
mov r0, c3
endif
mul r0, r0, c1
mov o1, r0
mov o0, v0

//! past_branch_ps_3_0
ps_3_0
rcp r0, c0.x
if_lt c0.y, r0.x
else
mov r0, c3
endif
mul r0, r0, c1
mov oC0, r0

//! next_round_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
defi i0, 2, 0, 0, 0
mov r1, c3
rep i0
mul r0, r1, c1
rcp r1, c0.x
endrep
mov o1, r0
mov o0, v0

//! next_round_ps_3_0
ps_3_0
defi i0, 2, 0, 0, 0
mov r1, c3
rep i0
mul r0, r1, c1
rcp r1, c0.x
endrep
mov oC0, r0

//! second_call_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
call l0
mov r1, c3
call l0
mul r0, r1, c1
mov o1, r0
mov o0, v0
ret
label l0
rcp r1, c0.x
ret

//! second_call_ps_3_0
ps_3_0
call l0
mov r1, c3
call l0
mul r0, r1, c1
mov oC0, r0
ret
label l0
rcp r1, c0.x
ret

//! normalized_vs_2_0
vs_2_0
dcl_position v0
mov r0, c0
dp3 r1.x, r0, r0
rsq r1.x, r1.x
mul r0.xyz, r0, r1.x
mul r0, r0, c1
mov oT0, r0
mov oPos, v0

//! normalized_ps_2_0
ps_2_0
mov r0, c0
dp3 r1.x, r0, r0
rsq r1.x, r1.x
mul r0.xyz, r0, r1.x
mul r0, r0, c1
mov oC0, r0

//! transformed_vs_2_0
vs_2_0
dcl_position v0
m4x4 oPos, v0, c8
mov oT0, c0
