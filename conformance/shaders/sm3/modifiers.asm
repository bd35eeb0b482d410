// Swizzles, masks, source and result modifiers, and co-issue. What is not written keeps c3.

//! swizzle_vs_1_1
vs_1_1
dcl_position v0
mov r0, c0.wxzx
mov oT0, r0
mov oPos, v0

//! swizzle_ps_2_x
ps_2_x
mov r0, c0.wxzx
mov oC0, r0

//! write_mask_vs_1_1
vs_1_1
dcl_position v0
mov r0, c3
mov r0.yw, c0
mov oT0, r0
mov oPos, v0

//! write_mask_ps_1_4
ps_1_4
mov r0, c3
mov r0.yw, c0

//! write_mask_ps_2_0
ps_2_0
mov r0, c3
mov r0.yw, c0
mov oC0, r0

//! overlap_vs_1_1
vs_1_1
dcl_position v0
mov r0, c0
add r0.xyz, r0.yzxw, r0.zxyw
mov oT0, r0
mov oPos, v0

//! overlap_ps_2_x
ps_2_x
mov r0, c0
add r0.xyz, r0.yzxw, r0.zxyw
mov oC0, r0

//! replicate_blue_ps_1_1
ps_1_1
mov r1, c0
mov r0.rgb, r1.a
+mov r0.a, r1.b

//! negate_vs_1_1
vs_1_1
dcl_position v0
mov r0, -c0
mov oT0, r0
mov oPos, v0

//! negate_ps_2_0
ps_2_0
mov r0, -c0
mov oC0, r0

//! negate_ps_1_1
ps_1_1
mov r1, c0
mov r0, -r1

//! absolute_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c0_abs
mov o1, r0
mov o0, v0

//! absolute_ps_3_0
ps_3_0
mov r0, c0_abs
mov oC0, r0

//! negate_absolute_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, -c0_abs
mov o1, r0
mov o0, v0

//! negate_absolute_ps_3_0
ps_3_0
mov r0, -c0_abs
mov oC0, r0

//! bias_ps_1_1
ps_1_1
mov r1, c0
mov r0, r1_bias

//! negate_bias_ps_1_1
ps_1_1
mov r1, c0
mov r0, -r1_bias

//! signed_scale_ps_1_1
ps_1_1
mov r1, c0
mov r0, r1_bx2

//! negate_signed_scale_ps_1_1
ps_1_1
mov r1, c0
mov r0, -r1_bx2

//! complement_ps_1_1
ps_1_1
mov r1, c0
mov r0, 1-r1

//! double_ps_1_4
ps_1_4
mov r1, c0
mov r0, r1_x2

//! negate_double_ps_1_4
ps_1_4
mov r1, c0
mov r0, -r1_x2

//! saturate_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r1, c1
add_sat r0, c0, r1
mov o1, r0
mov o0, v0

//! saturate_ps_1_1
ps_1_1
mov r1, c1
add_sat r0, c0, r1

//! saturate_ps_2_0
ps_2_0
mov r1, c1
add_sat r0, c0, r1
mov oC0, r0

//! partial_precision_ps_2_0
ps_2_0
mov r1, c1
add_pp r0, c0, r1
mov oC0, r0

//! x2_ps_1_1
ps_1_1
mov_x2 r0, c0

//! x4_ps_1_1
ps_1_1
mov_x4 r0, c0

//! x8_ps_1_4
ps_1_4
mov_x8 r0, c0

//! d2_ps_1_1
ps_1_1
mov_d2 r0, c0

//! d4_ps_1_4
ps_1_4
mov_d4 r0, c0

//! d8_ps_1_4
ps_1_4
mov_d8 r0, c0

//! scale_then_saturate_ps_1_1
ps_1_1
mov_x2_sat r0, c0

//! co_issue_ps_1_1
ps_1_1
mov r0, c0
mul r0.rgb, c1, r0.a
+add r0.a, r0.b, c2

//! co_issue_ps_1_4
ps_1_4
mov r0, c0
mul r0.rgb, c1, r0.a
+add r0.a, r0.b, c2

//! co_issued_cnd_ps_1_1
ps_1_1
mov r0, c0
mov r0.a, c0
+cnd r0.rgb, r0.a, c1, c2

//! co_issued_cnd_ps_1_4
ps_1_4
mov r0, c0
mov r0.a, c0
+cnd r0.rgb, r0.a, c1, c2

//! predicate_vs_2_x
vs_2_x
dcl_position v0
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
(p0) mov r0, c0
mov oT0, r0
mov oPos, v0

//! predicate_ps_2_x
ps_2_x
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
(p0) mov r0, c0
mov oC0, r0

//! predicate_not_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
(!p0) mov r0, c0
mov o1, r0
mov o0, v0

//! predicate_not_ps_3_0
ps_3_0
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
(!p0) mov r0, c0
mov oC0, r0

//! predicate_replicate_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
(p0.y) mov r0.xz, c0
(p0.x) mov r0.yw, c0
mov o1, r0
mov o0, v0

//! predicate_replicate_ps_3_0
ps_3_0
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
(p0.y) mov r0.xz, c0
(p0.x) mov r0.yw, c0
mov oC0, r0

//! setp_gt_vs_3_0
vs_3_0
def c4, 0, 1, 0, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
mov r1, c1
setp_gt p0, c0, r1
(p0) mov r0, c4.y
mov o1, r0
mov o0, v0

//! setp_gt_ps_3_0
ps_3_0
def c4, 0, 1, 0, 0
mov r0, c4.x
mov r1, c1
setp_gt p0, c0, r1
(p0) mov r0, c4.y
mov oC0, r0

//! setp_eq_vs_3_0
vs_3_0
def c4, 0, 1, 0, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
mov r1, c1
setp_eq p0, c0, r1
(p0) mov r0, c4.y
mov o1, r0
mov o0, v0

//! setp_eq_ps_3_0
ps_3_0
def c4, 0, 1, 0, 0
mov r0, c4.x
mov r1, c1
setp_eq p0, c0, r1
(p0) mov r0, c4.y
mov oC0, r0

//! setp_ge_vs_3_0
vs_3_0
def c4, 0, 1, 0, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
mov r1, c1
setp_ge p0, c0, r1
(p0) mov r0, c4.y
mov o1, r0
mov o0, v0

//! setp_ge_ps_3_0
ps_3_0
def c4, 0, 1, 0, 0
mov r0, c4.x
mov r1, c1
setp_ge p0, c0, r1
(p0) mov r0, c4.y
mov oC0, r0

//! setp_lt_vs_3_0
vs_3_0
def c4, 0, 1, 0, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
mov r1, c1
setp_lt p0, c0, r1
(p0) mov r0, c4.y
mov o1, r0
mov o0, v0

//! setp_lt_ps_3_0
ps_3_0
def c4, 0, 1, 0, 0
mov r0, c4.x
mov r1, c1
setp_lt p0, c0, r1
(p0) mov r0, c4.y
mov oC0, r0

//! setp_ne_vs_3_0
vs_3_0
def c4, 0, 1, 0, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
mov r1, c1
setp_ne p0, c0, r1
(p0) mov r0, c4.y
mov o1, r0
mov o0, v0

//! setp_ne_ps_3_0
ps_3_0
def c4, 0, 1, 0, 0
mov r0, c4.x
mov r1, c1
setp_ne p0, c0, r1
(p0) mov r0, c4.y
mov oC0, r0

//! setp_le_vs_3_0
vs_3_0
def c4, 0, 1, 0, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
mov r1, c1
setp_le p0, c0, r1
(p0) mov r0, c4.y
mov o1, r0
mov o0, v0

//! setp_le_ps_3_0
ps_3_0
def c4, 0, 1, 0, 0
mov r0, c4.x
mov r1, c1
setp_le p0, c0, r1
(p0) mov r0, c4.y
mov oC0, r0
