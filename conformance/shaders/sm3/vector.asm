// Instructions that mix components. The operands begin at c0; what is not written keeps c3.

//! rcp_vs_1_1
vs_1_1
dcl_position v0
rcp r0, c0.y
mov oT0, r0
mov oPos, v0

//! rcp_ps_2_0
ps_2_0
rcp r0, c0.y
mov oC0, r0

//! rsq_vs_1_1
vs_1_1
dcl_position v0
rsq r0, c0.y
mov oT0, r0
mov oPos, v0

//! rsq_ps_2_0
ps_2_0
rsq r0, c0.y
mov oC0, r0

//! exp_vs_1_1
vs_1_1
dcl_position v0
exp r0, c0.y
mov oT0, r0
mov oPos, v0

//! exp_ps_2_0
ps_2_0
exp r0, c0.y
mov oC0, r0

//! log_vs_1_1
vs_1_1
dcl_position v0
log r0, c0.y
mov oT0, r0
mov oPos, v0

//! log_ps_2_0
ps_2_0
log r0, c0.y
mov oC0, r0

//! expp_vs_1_1
vs_1_1
dcl_position v0
expp r0, c0.y
mov oT0, r0
mov oPos, v0

//! expp_vs_2_0
vs_2_0
dcl_position v0
expp r0, c0.y
mov oT0, r0
mov oPos, v0

//! logp_vs_1_1
vs_1_1
dcl_position v0
logp r0, c0.y
mov oT0, r0
mov oPos, v0

//! logp_vs_2_0
vs_2_0
dcl_position v0
logp r0, c0.y
mov oT0, r0
mov oPos, v0

//! pow_vs_2_0
vs_2_0
dcl_position v0
mov r1, c1
pow r0, c0.y, r1.z
mov oT0, r0
mov oPos, v0

//! pow_ps_2_0
ps_2_0
mov r1, c1
pow r0, c0.y, r1.z
mov oC0, r0

//! sincos_vs_2_0
vs_2_0
def c6, -1.5500992e-6, -2.1701389e-5, 0.0026041667, 0.00026041668
def c7, -0.020833334, -0.125, 1, 0.5
dcl_position v0
mov r1, c0
sincos r0.xy, r1.y, c6, c7
mov r0.zw, c3
mov oT0, r0
mov oPos, v0

//! sincos_ps_2_0
ps_2_0
def c6, -1.5500992e-6, -2.1701389e-5, 0.0026041667, 0.00026041668
def c7, -0.020833334, -0.125, 1, 0.5
mov r1, c0
sincos r0.xy, r1.y, c6, c7
mov r0.zw, c3
mov oC0, r0

//! sincos_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
sincos r0.xy, c0.y
mov o1, r0
mov o0, v0

//! sincos_ps_3_0
ps_3_0
mov r0, c3
sincos r0.xy, c0.y
mov oC0, r0

//! sine_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
sincos r0.y, c0.y
mov o1, r0
mov o0, v0

//! sine_ps_3_0
ps_3_0
mov r0, c3
sincos r0.y, c0.y
mov oC0, r0

//! dp2add_ps_2_0
ps_2_0
mov r1, c1
mov r2, c2
dp2add r0, c0, r1, r2.z
mov oC0, r0

//! dp3_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
dp3 r0, c0, r1
mov oT0, r0
mov oPos, v0

//! dp3_ps_1_1
ps_1_1
mov r1, c1
dp3 r0, c0, r1

//! dp3_ps_2_0
ps_2_0
mov r1, c1
dp3 r0, c0, r1
mov oC0, r0

//! dp4_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
dp4 r0, c0, r1
mov oT0, r0
mov oPos, v0

//! dp4_ps_1_2
ps_1_2
mov r1, c1
dp4 r0, c0, r1

//! dp4_ps_2_0
ps_2_0
mov r1, c1
dp4 r0, c0, r1
mov oC0, r0

//! crs_vs_2_0
vs_2_0
dcl_position v0
mov r0, c3
mov r1, c1
crs r0.xyz, c0, r1
mov oT0, r0
mov oPos, v0

//! crs_ps_2_0
ps_2_0
mov r0, c3
mov r1, c1
crs r0.xyz, c0, r1
mov oC0, r0

//! nrm_vs_2_0
vs_2_0
dcl_position v0
nrm r0, c0
mov oT0, r0
mov oPos, v0

//! nrm_ps_2_0
ps_2_0
nrm r0, c0
mov oC0, r0

//! dst_vs_1_1
vs_1_1
dcl_position v0
mov r1, c1
dst r0, c0, r1
mov oT0, r0
mov oPos, v0

//! lit_vs_1_1
vs_1_1
dcl_position v0
lit r0, c0
mov oT0, r0
mov oPos, v0

//! m4x4_vs_1_1
vs_1_1
dcl_position v0
mov r1, c0
m4x4 r0, r1, c8
mov oT0, r0
mov oPos, v0

//! m4x4_ps_2_0
ps_2_0
mov r1, c0
m4x4 r0, r1, c8
mov oC0, r0

//! m4x3_vs_1_1
vs_1_1
dcl_position v0
mov r0, c3
mov r1, c0
m4x3 r0.xyz, r1, c8
mov oT0, r0
mov oPos, v0

//! m4x3_ps_2_0
ps_2_0
mov r0, c3
mov r1, c0
m4x3 r0.xyz, r1, c8
mov oC0, r0

//! m3x4_vs_1_1
vs_1_1
dcl_position v0
mov r1, c0
m3x4 r0, r1, c8
mov oT0, r0
mov oPos, v0

//! m3x4_ps_2_0
ps_2_0
mov r1, c0
m3x4 r0, r1, c8
mov oC0, r0

//! m3x3_vs_1_1
vs_1_1
dcl_position v0
mov r0, c3
mov r1, c0
m3x3 r0.xyz, r1, c8
mov oT0, r0
mov oPos, v0

//! m3x3_ps_2_0
ps_2_0
mov r0, c3
mov r1, c0
m3x3 r0.xyz, r1, c8
mov oC0, r0

//! m3x2_vs_1_1
vs_1_1
dcl_position v0
mov r0, c3
mov r1, c0
m3x2 r0.xy, r1, c8
mov oT0, r0
mov oPos, v0

//! m3x2_ps_2_0
ps_2_0
mov r0, c3
mov r1, c0
m3x2 r0.xy, r1, c8
mov oC0, r0

//! times_infinities_vs_2_0
vs_2_0
dcl_position v0
rcp r1.x, c0.x
rsq r1.y, c0.x
log r1.z, c0.x
rcp r1.w, -c0.x
mul r0, r1, c1
mov oT0, r0
mov oPos, v0

//! times_infinities_ps_2_0
ps_2_0
rcp r1.x, c0.x
rsq r1.y, c0.x
log r1.z, c0.x
rcp r1.w, -c0.x
mul r0, r1, c1
mov oC0, r0

//! is_huge_vs_2_0
vs_2_0
dcl_position v0
rcp r1.x, c0.x
rsq r1.y, c0.x
log r1.z, c0.x
mov r1.z, -r1.z
mov r1.w, c0.x
sge r0, r1, c1
mov oT0, r0
mov oPos, v0

//! defined_infinity_vs_2_0
vs_2_0
def c4, 1.#INF, -1.#INF, 1.#QNAN, 2
dcl_position v0
mov r1, c0
mul r0, r1, c4
mov oT0, r0
mov oPos, v0

//! defined_infinity_ps_2_0
ps_2_0
def c4, 1.#INF, -1.#INF, 1.#QNAN, 2
mov r1, c0
mul r0, r1, c4
mov oC0, r0
