// Today's assembler needs `dcl`, which the tests take out again. The semantics are not Direct3D 8's on purpose.

//! color_of_v1
vs_1_1
dcl_texcoord3 v0
dcl_position v1
mov oPos, v0
mov oD0, v1

//! color_of_v15
vs_1_1
dcl_position v9
dcl_color v15
mov oPos, v9
mov oD0, v15

//! color_of_c5
vs_1_1
dcl_position v0
mov oPos, v0
mov oD0, c5

//! color_of_indexed
vs_1_1
dcl_position v0
mov oPos, v0
mov a0.x, c0.x
mov oD0, c[a0.x + 4]

//! reciprocal
vs_1_1
dcl_position v0
mov oPos, v0
rcp oD0, c5.w

//! vertex_model_2
vs_2_0
dcl_position v0
mov oPos, v0

//! defined_green
ps_1_1
def c2, 0, 1, 0, 1
mov r0, c2

//! constant_7
ps_1_4
mov r0, c7

//! pixel_model_2
ps_2_0
mov oC0, c0
