// Sampling, and the texture addressing of shader model 1.

//! texcoord_ps_1_1
ps_1_1
texcoord t0
mov r0, t0

//! tex_ps_1_1
ps_1_1
tex t1
mov r0, t1

//! texbem_ps_1_1
ps_1_1
texcoord t0
texbem t1, t0
mov r0, t1

//! texbeml_ps_1_1
ps_1_1
texcoord t0
texbeml t1, t0
mov r0, t1

//! texreg2ar_ps_1_1
ps_1_1
tex t0
texreg2ar t1, t0
mov r0, t1

//! texreg2gb_ps_1_1
ps_1_1
texcoord t0
texreg2gb t1, t0
mov r0, t1

//! texreg2rgb_ps_1_2
ps_1_2
texcoord t0
texreg2rgb t1, t0
mov r0, t1

//! texdp3_ps_1_2
ps_1_2
texcoord t0
texdp3 t1, t0
mov r0, t1

//! texdp3tex_ps_1_2
ps_1_2
texcoord t0
texdp3tex t1, t0
mov r0, t1

//! texm3x2tex_ps_1_1
ps_1_1
texcoord t0
texm3x2pad t1, t0
texm3x2tex t2, t0
mov r0, t2

//! texm3x2depth_ps_1_3
ps_1_3
texcoord t0
texm3x2pad t1, t0
texm3x2depth t2, t0
mov r0, c0

//! texm3x3_ps_1_2
ps_1_2
texcoord t0
texm3x3pad t1, t0_bx2
texm3x3pad t2, t0_bx2
texm3x3 t3, t0_bx2
mov r0, t3

//! texm3x3tex_ps_1_1
ps_1_1
texcoord t0
texm3x3pad t1, t0
texm3x3pad t2, t0
texm3x3tex t3, t0
mov r0, t3

//! texm3x3spec_ps_1_1
ps_1_1
texcoord t0
texm3x3pad t1, t0
texm3x3pad t2, t0
texm3x3spec t3, t0, c0
mov r0, t3

//! texm3x3vspec_ps_1_1
ps_1_1
texcoord t0
texm3x3pad t1, t0
texm3x3pad t2, t0
texm3x3vspec t3, t0
mov r0, t3

//! texture_as_temporary_ps_1_1
ps_1_1
add t2, c0, c1
mul r0, t2, c2

//! texcrd_ps_1_4
ps_1_4
texcrd r0.rgb, t5
mov r0.a, c3

//! texcrd_xyw_ps_1_4
ps_1_4
texcrd r0.rgb, t0.xyw
mov r0.a, c3

//! texcrd_dw_ps_1_4
ps_1_4
texcrd r0.rg, t0_dw.xyw
mov r0.ba, c3

//! texld_ps_1_4
ps_1_4
texld r5, t1
mov r0, r5

//! texld_dw_ps_1_4
ps_1_4
texld r0, t1_dw.xyw

//! texld_dz_ps_1_4
ps_1_4
texcrd r1.rgb, t1
phase
texld r0, r1_dz

//! dependent_ps_1_4
ps_1_4
mov r1, c0
phase
texld r0, r1

//! bem_ps_1_4
ps_1_4
texcrd r2.rgb, t1
texcrd r3.rgb, t0
bem r1.rg, r2, r3
phase
mov r0.rg, r1
mov r0.ba, c3

//! texdepth_ps_1_4
ps_1_4
mov r5, c0
phase
texdepth r5
mov r0, c0

//! texld_ps_2_0
ps_2_0
dcl t1
dcl_2d s15
texld r0, t1, s15
mov oC0, r0

//! texld_ps_3_0
ps_3_0
dcl_texcoord1 v0
dcl_2d s0
texld r0, v0, s0
mov oC0, r0

//! texld_cube_ps_2_0
ps_2_0
dcl t1
dcl_cube s1
texld r0, t1, s1
mov oC0, r0

//! texld_volume_ps_2_0
ps_2_0
dcl t1
dcl_volume s1
texld r0, t1, s1
mov oC0, r0

//! texld_swizzled_ps_3_0
ps_3_0
dcl_texcoord1 v0
dcl_2d s0
mov r0, c3
texld r0.xyz, v0.yxzw, s0.wxyz
mov oC0, r0

//! texldp_ps_2_0
ps_2_0
dcl t1
dcl_2d s0
texldp r0, t1, s0
mov oC0, r0

//! texldb_ps_2_0
ps_2_0
dcl t7
dcl_2d s0
mov r1, c1
mad r1, t7, c0, r1
texldb r0, r1, s0
mov oC0, r0

//! texldd_ps_2_x
ps_2_x
dcl_2d s0
mov r3, c0
mov r1, c1
mov r2, c2
texldd r0, r3, s0, r1, r2
mov oC0, r0

//! texldd_ps_3_0
ps_3_0
dcl_2d s0
mov r3, c0
mov r1, c1
mov r2, c2
texldd r0, r3, s0, r1, r2
mov oC0, r0

//! texldl_vs_3_0
vs_3_0
dcl_2d s3
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r1, c0
texldl r0, r1, s3
mov o1, r0
mov o0, v0

//! texldl_ps_3_0
ps_3_0
dcl_2d s3
mov r1, c0
texldl r0, r1, s3
mov oC0, r0
